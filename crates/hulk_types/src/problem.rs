//! What expansion and checking can find wrong, as data without wording or positions.

use hulk_hir::build::Misfit;
use hulk_hir::collect::{Ident, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::{ExpansionProblem, Limit};
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Code, Severity};
use hulk_syntax::ast::{BinaryOp, PrefixOp, Sigil};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub site: Site,
    pub kind: ProblemKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProblemKind {
    UndefinedVariable(Name),
    UndefinedFunction(Name),
    UndefinedType(Name),
    MissingNew(Name),
    RepeatedParam {
        name: Name,
        first: Site,
    },
    ReservedType(Name),
    SelfOutsideMethod,
    NotAssignable(Unassignable),
    NoBase,
    NoMethod {
        receiver: Found,
        name: Name,
    },
    NoAttribute {
        receiver: Found,
        name: Name,
    },
    PrivateAttribute {
        receiver: Ty,
        attribute: Def,
    },

    InvalidParent(Ty),
    Cycle(Vec<Name>),
    ParentArity {
        parent: Ty,
        expected: usize,
        found: usize,
    },
    OverrideMismatch {
        overridden: Def,
        misfit: Misfit,
    },
    UnannotatedProtocolParam(Name),
    BadRestatement {
        original: Def,
        misfit: Misfit,
    },
    ClashingParents([Def; 2]),
    CannotInstantiate(Ty),

    Mismatch {
        found: Found,
        expected: Found,
        because: Because,
    },
    Arity {
        callee: Callee,
        expected: usize,
        found: usize,
    },
    NotCallable(Found),
    NotIterable(Found),
    NotIndexable(Found),
    Incomparable {
        op: BinaryOp,
        sides: Box<[(Site, Found); 2]>,
    },
    ImpossibleCast {
        found: Found,
        target: Ty,
    },
    EmptyVector,
    /// An expression has the error type. Nearly always some other error is the cause, and then
    /// this one is not shown. It makes sure that a program with such an expression never runs.
    Untyped,

    MacroArgument {
        macro_name: Name,
        index: usize,
        sigil: Option<Sigil>,
    },
    NoMatchingCase {
        macro_name: Name,
        subject: Site,
    },
    ExpansionLimit {
        macro_name: Name,
        limit: Limit,
    },
    MatchOutsideMacro,
    MacroAsValue(Name),
    /// A `@name` or a block is passed to what is not a macro.
    NotAMacro(Sigil),
    BlockParamNotLast(Name),

    BoolAlias,
    BareAttribute(Name),
    NarrowerOverride {
        overridden: Def,
        inherited: Ty,
        written: Ty,
    },
    OpaqueText(Ty),
    /// The type's `method` overrides nothing, but is one slip away from an inherited name. It is
    /// only reported if nothing calls it, which no single body can tell.
    NearOverride {
        method: Name,
        inherited: Def,
    },
}

/// The type of an expression, and where that type came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub ty: Ty,
    /// The variable that the expression names, where it is declared.
    pub variable: Option<Ident>,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The expression itself shows it, as a literal does.
    Evident,
    Annotation(Site),
    /// The first value of a variable.
    Initialiser(Site),
    /// Inference.
    Slot(Slot),
    /// The common type of several branches or elements. These are two that differ.
    Join([(Site, Ty); 2]),
}

impl From<Ty> for Found {
    fn from(ty: Ty) -> Found {
        Found { ty, variable: None, origin: Origin::Evident }
    }
}

/// Why a type is expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Because {
    Annotation(Site),
    Result(Site),
    /// The result is inferred, but must conform to that of the overridden method.
    Overrides(Def),
    InferredResult,
    /// An element of a vector, or the result of a lambda, whose whole type is expected.
    Part,
    Param {
        callee: Callee,
        index: usize,
    },
    Binary(BinaryOp),
    Prefix(PrefixOp),
    Condition,
    Index,
    Length,
    Assignment,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    Declared(Def),
    /// A method that has no declaration, of this type. It is `invoke` for a functor.
    Method(Ty, Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unassignable {
    Receiver,
    Constant(Name),
    Function(Name),
    /// A macro's parameter without `@`.
    MacroParam(Name),
}

impl From<ExpansionProblem> for ProblemKind {
    fn from(problem: ExpansionProblem) -> ProblemKind {
        match problem {
            ExpansionProblem::Arity { macro_name, expected, found } => {
                let callee = Callee::Declared(Def::Function(macro_name));
                ProblemKind::Arity { callee, expected, found }
            }
            ExpansionProblem::WrongArgument { macro_name, index, sigil } => {
                ProblemKind::MacroArgument { macro_name, index, sigil }
            }
            ExpansionProblem::UnwantedBlock => ProblemKind::NotAMacro(Sigil::Block),
            ExpansionProblem::AssignedParam(name) => {
                ProblemKind::NotAssignable(Unassignable::MacroParam(name))
            }
            ExpansionProblem::NoMatchingCase { macro_name, subject } => {
                ProblemKind::NoMatchingCase { macro_name, subject }
            }
            ExpansionProblem::OverLimit { macro_name, limit } => {
                ProblemKind::ExpansionLimit { macro_name, limit }
            }
            ExpansionProblem::MatchOutsideMacro => ProblemKind::MatchOutsideMacro,
            ExpansionProblem::BareAttribute(name) => ProblemKind::BareAttribute(name),
        }
    }
}

/// The codes that are not a [`ProblemKind`]'s: they concern several declarations at once.
pub mod codes {
    use hulk_source::Code;

    pub const DECLARED_TWICE: Code = Code("E0305");
    pub const SECOND_MAIN: Code = Code("E0308");
    pub const CONFLICTING_USES: Code = Code("E0509");
    pub const UNSETTLED: Code = Code("E0510");
    pub const UNDEFINED_NAMES: [Code; 3] = [Code("E0301"), Code("E0302"), Code("E0303")];
}

impl ProblemKind {
    pub fn code(&self) -> Code {
        use ProblemKind::*;
        Code(match self {
            UndefinedVariable(_) => "E0301",
            UndefinedFunction(_) => "E0302",
            UndefinedType(_) => "E0303",
            MissingNew(_) => "E0304",
            RepeatedParam { .. } => "E0306",
            ReservedType(_) => "E0307",
            SelfOutsideMethod => "E0309",
            NotAssignable(_) => "E0310",
            NoBase => "E0311",
            NoMethod { .. } => "E0312",
            NoAttribute { .. } => "E0313",
            PrivateAttribute { .. } => "E0314",
            InvalidParent(_) => "E0401",
            Cycle(_) => "E0402",
            ParentArity { .. } => "E0403",
            OverrideMismatch { .. } => "E0404",
            UnannotatedProtocolParam(_) => "E0405",
            BadRestatement { .. } | ClashingParents(_) => "E0406",
            CannotInstantiate(_) => "E0407",
            Mismatch { expected, .. } if expected.ty.is_structural() => "E0502",
            Mismatch { .. } => "E0501",
            Arity { .. } => "E0503",
            NotCallable(_) => "E0504",
            NotIterable(_) => "E0505",
            NotIndexable(_) => "E0506",
            Incomparable { .. } => "E0507",
            ImpossibleCast { .. } => "E0508",
            Untyped => "E0510",
            EmptyVector => "E0511",
            MacroArgument { .. } => "E0601",
            NoMatchingCase { .. } => "E0602",
            ExpansionLimit { .. } => "E0603",
            MatchOutsideMacro => "E0604",
            MacroAsValue(_) => "E0605",
            NotAMacro(_) => "E0606",
            BlockParamNotLast(_) => "E0607",
            BoolAlias => "W0301",
            BareAttribute(_) => "W0302",
            NarrowerOverride { .. } => "W0401",
            NearOverride { .. } => "W0402",
            OpaqueText(_) => "W0501",
        })
    }

    /// The one value whose type is at fault.
    pub fn found(&self) -> Option<&Found> {
        use ProblemKind::*;
        match self {
            Mismatch { found, .. }
            | NoMethod { receiver: found, .. }
            | NoAttribute { receiver: found, .. }
            | NotCallable(found)
            | NotIterable(found)
            | NotIndexable(found)
            | ImpossibleCast { found, .. } => Some(found),
            _ => None,
        }
    }

    pub fn severity(&self) -> Severity {
        use ProblemKind::*;
        match self {
            BoolAlias | BareAttribute(_) | NarrowerOverride { .. } => Severity::Relaxed,
            NearOverride { .. } | OpaqueText(_) => Severity::Warning,
            _ => Severity::Error,
        }
    }
}
