//! A body without its text: expressions whose local names are resolved, and no positions.
//!
//! Blank lines, comments and parentheses leave it equal, so they re-run nothing that reads it.

use hulk_syntax::ast::{BinaryOp, PrefixOp};
use la_arena::{Arena, Idx};

use crate::name::Name;
use crate::slot::LambdaId;
use crate::ty::TypeRef;

pub type ExprId = Idx<Expr>;
pub type LocalId = Idx<Local>;

/// Stands for a range of source, which only a [`super::SourceMap`] knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub index: u32,
    /// The macro call whose expansion holds this site. Then `index` is in the macro's source map.
    pub expansion: Option<ExpansionId>,
}

impl Site {
    /// The name of the declaration, which is always its first site.
    pub const NAME: Site = Site { index: 0, expansion: None };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExpansionId(pub std::num::NonZeroU32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Expansion {
    pub macro_name: Name,
    /// The outermost call, which is in the body's own text.
    pub call: Site,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Body {
    pub exprs: Arena<Expr>,
    /// The parameters come first, in order.
    pub locals: Arena<Local>,
    /// Absent for a protocol, its methods, and a type that passes nothing to a parent.
    pub root: Option<ExprId>,
    pub expansions: Vec<Expansion>,
}

impl Body {
    pub fn expansion(&self, id: ExpansionId) -> Expansion {
        self.expansions[id.0.get() as usize - 1]
    }

    pub fn receiver(&self) -> Option<LocalId> {
        let after_params = self.locals.iter().nth(self.params().count());
        after_params.filter(|(_, local)| local.kind == LocalKind::Receiver).map(|(id, _)| id)
    }

    pub fn params(&self) -> impl Iterator<Item = (LocalId, &Local)> {
        self.locals.iter().take_while(|(_, local)| matches!(local.kind, LocalKind::Param(_)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: Name,
    pub site: Site,
    pub kind: LocalKind,
    pub annotation: Option<Annotation>,
}

impl Local {
    /// Whether `name(...)` calls the function of that name if this local turns out to be a number,
    /// string or boolean, as in `let rand = rand() in rand()`.
    pub(crate) fn may_yield_to_function(&self) -> bool {
        self.annotation.is_some() || self.kind == LocalKind::Variable
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    /// Of the function, method or macro; in an attribute's initialiser, of the type.
    Param(u32),
    LambdaParam,
    Receiver,
    /// Bound by `let`, a loop, a comprehension or a pattern.
    Variable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Annotation {
    pub ty: TypeRef,
    pub site: Site,
}

/// A name that is not a local's, and where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub kind: ExprKind,
    pub site: Site,
}

/// A float as its bits. `f64` is not `Eq`, and salsa must compare bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumberLiteral(u64);

impl NumberLiteral {
    pub fn new(value: f64) -> NumberLiteral {
        NumberLiteral(value.to_bits())
    }

    pub fn value(self) -> f64 {
        f64::from_bits(self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExprKind {
    /// A syntax error or a failed expansion, which has been reported.
    Missing,
    Number(NumberLiteral),
    String(Box<str>),
    Boolean(bool),
    Local(LocalId),
    Global(Name),
    Prefix(PrefixOp, ExprId),
    Binary(BinaryOp, ExprId, ExprId),
    Is(ExprId, Box<Annotation>),
    As(ExprId, Box<Annotation>),
    Assign {
        place: ExprId,
        value: ExprId,
    },
    Call {
        callee: ExprId,
        args: Box<[ExprId]>,
    },
    MethodCall(Box<MethodCall>),
    New(Box<New>),
    /// The body of a type: the arguments for its parent.
    ParentCall(Box<[ExprId]>),
    Attribute {
        receiver: ExprId,
        attribute: Ident,
    },
    Index {
        vector: ExprId,
        index: ExprId,
    },
    Block(Box<[ExprId]>),
    Let {
        bindings: Box<[(LocalId, ExprId)]>,
        body: ExprId,
    },
    /// Conditions with their branches, then the `else`.
    If {
        arms: Box<[(ExprId, ExprId)]>,
        otherwise: ExprId,
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    For(Loop),
    Comprehension(Loop),
    Vector(Box<[ExprId]>),
    NewVector(Box<NewVector>),
    Lambda(Box<Lambda>),

    // Expansion removes these three. One that is left is outside a macro call, and is an error.
    /// `@name` as an argument.
    Symbol(ExprId),
    /// The block after a call, as its last argument.
    TrailingBlock(ExprId),
    Match(Box<Match>),

    /// Made by expansion: an expression held to an annotation of a macro.
    Ascribed(Box<Ascription>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MethodCall {
    pub receiver: ExprId,
    pub method: Ident,
    pub args: Box<[ExprId]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct New {
    pub class: Ident,
    pub args: Box<[ExprId]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Loop {
    pub variable: LocalId,
    pub iterable: ExprId,
    pub body: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NewVector {
    pub element: Annotation,
    pub length: ExprId,
    /// The index variable and the element for it.
    pub fill: Option<(LocalId, ExprId)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lambda {
    pub id: LambdaId,
    pub params: Box<[LocalId]>,
    pub result: Option<Annotation>,
    pub body: ExprId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub subject: ExprId,
    pub cases: Box<[(Pattern, ExprId)]>,
    pub default: Option<ExprId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// The parser has reported it.
    Missing,
    Literal(ExprId),
    Binder(LocalId),
    Prefix(PrefixOp, Box<Pattern>),
    Binary(BinaryOp, Box<(Pattern, Pattern)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ascription {
    pub expr: ExprId,
    pub annotation: Option<Annotation>,
    pub role: AscriptionRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AscriptionRole {
    /// Keeps its own type.
    Argument,
    /// Checked and never run, because the macro drops it or only takes it apart.
    UnusedArgument,
    /// Takes the annotated type.
    Result,
}

impl ExprKind {
    /// What is inside `@place` or a trailing block, the arguments that only a macro takes.
    pub fn macro_argument(&self) -> Option<ExprId> {
        match *self {
            ExprKind::Symbol(inner) | ExprKind::TrailingBlock(inner) => Some(inner),
            _ => None,
        }
    }

    /// Visits the operands in the order of evaluation.
    pub fn for_each_child(&self, mut visit: impl FnMut(ExprId)) {
        match self {
            ExprKind::Missing
            | ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Boolean(_)
            | ExprKind::Local(_)
            | ExprKind::Global(_) => {}
            ExprKind::Prefix(_, only)
            | ExprKind::Is(only, _)
            | ExprKind::As(only, _)
            | ExprKind::Attribute { receiver: only, .. }
            | ExprKind::Symbol(only)
            | ExprKind::TrailingBlock(only) => visit(*only),
            ExprKind::Binary(_, first, second)
            | ExprKind::Assign { place: first, value: second }
            | ExprKind::Index { vector: first, index: second }
            | ExprKind::While { condition: first, body: second }
            | ExprKind::For(Loop { iterable: first, body: second, .. })
            | ExprKind::Comprehension(Loop { iterable: first, body: second, .. }) => {
                visit(*first);
                visit(*second);
            }
            ExprKind::Call { callee, args } => {
                [callee].into_iter().chain(args).copied().for_each(visit)
            }
            ExprKind::MethodCall(call) => {
                [&call.receiver].into_iter().chain(&call.args).copied().for_each(visit);
            }
            ExprKind::New(new) => new.args.iter().copied().for_each(visit),
            ExprKind::ParentCall(items) | ExprKind::Block(items) | ExprKind::Vector(items) => {
                items.iter().copied().for_each(visit);
            }
            ExprKind::Let { bindings, body } => {
                bindings.iter().map(|(_, value)| *value).chain([*body]).for_each(visit);
            }
            ExprKind::If { arms, otherwise } => {
                arms.iter().flat_map(|arm| [arm.0, arm.1]).chain([*otherwise]).for_each(visit);
            }
            ExprKind::NewVector(new) => {
                [new.length].into_iter().chain(new.fill.map(|(_, fill)| fill)).for_each(visit);
            }
            ExprKind::Lambda(lambda) => visit(lambda.body),
            ExprKind::Match(node) => {
                let arms = node.cases.iter().map(|(_, arm)| *arm);
                [node.subject].into_iter().chain(arms).chain(node.default).for_each(visit);
            }
            ExprKind::Ascribed(ascription) => visit(ascription.expr),
        }
    }
}
