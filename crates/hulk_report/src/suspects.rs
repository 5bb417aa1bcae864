//! Moves the blame from several uses to the one declaration that they all disagree with.
//!
//! The checker believes declarations, so a wrong one makes every right use an error:
//!
//! ```text
//! function copy(items: Number[]): Number => [x | x in items];    gives the result a vector
//! sort(copy(data));                                              uses the result as a vector
//! ```
//!
//! No one of these errors can tell that. So each finding only lists its *suspicions*: the
//! declarations that would explain it if they were wrong, each with the *clue* that it holds against
//! them. `mistakes` then gathers the clues against each suspect, and [`Suspect::is_proven_by`] says
//! whether they are enough. If so, the findings become one mistake at the declaration, which
//! `culprits` words.

use hulk_hir::build::Misfit;
use hulk_hir::collect::{ExprKind, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::Ty;
use hulk_source::Span;
use hulk_types::problem::{Because, Callee, Found, Origin, ProblemKind};
use smallvec::SmallVec;

use crate::habits::Habit;
use crate::holders::{Holder, Role};
use crate::results::Need;
use crate::surroundings::Node;
use crate::{At, Reporter};

/// What may be wrong with a declaration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Suspect {
    /// It is misspelt.
    Name { declared: Name, meant: Name },
    /// The method lists `self` as a parameter, as in Python.
    SelfParam(Def),
    /// A parameter is missing from the list of this declaration, or of a lambda.
    MissingParam(Option<Def>),
    /// The holder's annotation is wrong.
    Annotation(Holder),
    /// The holder has no annotation, and its first value gives it too narrow a type.
    FirstValue(Holder),
    /// The body of a parent's method was never meant to run, but its type binds the overrides.
    Placeholder(Def),
    /// It takes a function, and is called with functions of unrelated results.
    Generic(Def),
    /// The body stops before the expression that was meant as its result.
    LastExpression(Def),
    /// Two arguments, at these spans, have changed places in a call of this name.
    ArgumentOrder(Name, [Span; 2]),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Culprit {
    /// Where the diagnostic will stand, if the suspect is proven wrong.
    pub(crate) span: Span,
    pub(crate) suspect: Suspect,
}

/// What one finding holds against a suspect.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Clue {
    /// Code that reads or calls it does not fit it.
    Use,
    /// It is assigned, or returns, a value of this type.
    Value(Ty),
    /// A call passes it a value of this type.
    Argument(Ty),
    /// It is called with this many arguments.
    ArgumentCount(usize),
    /// Its body uses this name, which nothing declares.
    Undefined(Name),
    /// This is asked of its result.
    Needs(Need),
}

pub(crate) type Suspicions = SmallVec<[(Culprit, Clue); 1]>;

impl Suspect {
    /// `clues` are one from each finding that suspects it.
    pub(crate) fn is_proven_by(self, clues: &[Clue]) -> bool {
        let count = |is_it: fn(&Clue) -> bool| clues.iter().filter(|it| is_it(it)).count();
        let values = count(|it| matches!(it, Clue::Value(_)));
        let arguments = count(|it| matches!(it, Clue::Argument(_)));
        match self {
            Suspect::SelfParam(_) | Suspect::LastExpression(_) | Suspect::ArgumentOrder(..) => {
                !clues.is_empty()
            }
            Suspect::Generic(_) => clues.contains(&Clue::Use),
            Suspect::Name { .. } => clues.len() > 1,
            Suspect::MissingParam(_) => {
                (1..clues.len()).contains(&count(|it| matches!(it, Clue::Undefined(_))))
            }
            // Wrong calls alone prove nothing: all the other calls may be right.
            Suspect::Annotation(_) => {
                values > 1 || values + arguments > 0 && clues.contains(&Clue::Use)
            }
            Suspect::FirstValue(_) | Suspect::Placeholder(_) => values > 0 && clues.len() > 1,
        }
    }
}

fn of_holder(holder: Holder) -> Option<Culprit> {
    let (span, suspect) = match (holder.annotation, holder.role) {
        (Some(span), _) => (span, Suspect::Annotation(holder)),
        (None, Role::Variable | Role::Attribute) => (holder.name_span, Suspect::FirstValue(holder)),
        (None, Role::Result(def)) => (holder.name_span, Suspect::Placeholder(def)),
        (None, Role::Param) => return None,
    };
    Some(Culprit { span, suspect })
}

impl Reporter<'_> {
    pub(crate) fn suspicions(&self, at: At<'_>) -> Suspicions {
        let mut all = Suspicions::new();
        all.extend(self.misspelt_declaration(at).map(|it| (it, Clue::Use)));
        all.extend(self.swapped_arguments(at).map(|it| (it, Clue::Use)));
        all.extend(self.forgotten_result(at).map(|(it, need)| (it, Clue::Needs(need))));
        self.suspect_generic_use(at, &mut all);
        self.suspect_param_lists(at, &mut all);
        self.suspect_receiving_holder(at, &mut all);
        for node in misused_values(at) {
            // `let v = copy(data) in v[0] + 1` speaks against `v`, and against the result of `copy`.
            let whole = match node.kind() {
                ExprKind::Index { vector, .. } => node.at(*vector),
                _ => node,
            };
            for node in [whole].into_iter().chain(whole.initialiser()) {
                let culprit = self.holder_read_by(at.declaration, node).and_then(of_holder);
                all.extend(culprit.map(|it| (it, Clue::Use)));
            }
        }
        if let ProblemKind::OverrideMismatch { overridden, misfit } = at.problem.kind {
            for version in [self.view.item(at.declaration).def, overridden] {
                let holder = match misfit {
                    Misfit::Result { .. } => self.declared_holder(version),
                    Misfit::Param { index, .. } => self.param_holder(version, index),
                    Misfit::Arity { .. } => None,
                };
                let culprit = holder.filter(|it| it.annotation.is_some()).and_then(of_holder);
                all.extend(culprit.map(|it| (it, Clue::Use)));
            }
        }
        all.dedup_by_key(|(culprit, _)| *culprit);
        all
    }

    /// The holder that a mismatched value was to go into.
    fn suspect_receiving_holder(&self, at: At<'_>, all: &mut Suspicions) {
        let def = self.view.item(at.declaration).def;
        let (holder, clue) = match at.problem.kind {
            ProblemKind::OverrideMismatch { overridden, misfit: Misfit::Result { found, .. } } => {
                let holder = self.declared_holder(overridden);
                (holder.filter(|it| it.annotation.is_none()), Clue::Value(found))
            }
            ProblemKind::Mismatch { found, expected, because } => match because {
                Because::Param { callee: Callee::Declared(callee), index } => {
                    match self.attribute_fed_by(expected, found.ty) {
                        Some(attribute) => (Some(attribute), Clue::Value(found.ty)),
                        // A missing method is the argument's own fault.
                        None if matches!(expected.ty, Ty::Iterable(_) | Ty::Protocol(_))
                            && !found.ty.is_primitive() =>
                        {
                            return;
                        }
                        None => (self.param_holder(callee, index), Clue::Argument(found.ty)),
                    }
                }
                Because::Overrides(parent) => {
                    let holder = self.declared_holder(parent);
                    (holder.filter(|it| it.annotation.is_none()), Clue::Value(found.ty))
                }
                Because::Result(_) if at.user.is_none() => {
                    (self.declared_holder(def), Clue::Value(found.ty))
                }
                Because::Annotation(_) | Because::Assignment => {
                    (at.node.and_then(|node| self.holder_given(at, node)), Clue::Value(found.ty))
                }
                _ => return,
            },
            _ => return,
        };
        all.extend(holder.and_then(of_holder).map(|it| (it, clue)));
    }

    fn suspect_param_lists(&self, at: At<'_>, all: &mut Suspicions) {
        let (world, own) = (self.view.world(), self.view.item(at.declaration).def);
        let in_lambda = |node: Node<'_>| {
            let span =
                self.span_of(at, node).filter(|_| matches!(node.kind(), ExprKind::Lambda(_)));
            Some(Culprit { span: span?, suspect: Suspect::MissingParam(None) })
        };
        let in_declaration = |def: Def| {
            let def =
                Some(self.params_owner(def.parameter_owner())).filter(|&it| it != Def::Main)?;
            Some(Culprit {
                span: self.view.name_span(def)?,
                suspect: Suspect::MissingParam(Some(def)),
            })
        };
        // `def` has `has` parameters, where the problem's place takes it to have `wanted`.
        let mut disagree = |def: Def, has: usize, wanted: usize| {
            if has == wanted + 1 {
                all.extend(self.self_param(def).map(|it| (it, Clue::Use)));
            } else if has < wanted {
                all.extend(in_declaration(def).map(|it| (it, Clue::ArgumentCount(wanted))));
            }
        };
        match at.problem.kind {
            ProblemKind::Arity { callee: Callee::Declared(def), expected, found } => {
                disagree(def, expected, found);
            }
            ProblemKind::ParentArity { parent: Ty::Class(parent), expected, found } => {
                disagree(Def::Type(parent), expected, found);
            }
            ProblemKind::OverrideMismatch {
                overridden,
                misfit: Misfit::Arity { required, found },
            } => {
                disagree(own, found, required);
                disagree(overridden, required, found);
            }
            ProblemKind::Mismatch { found, expected, .. }
                if expected.ty.is_structural()
                    && let Some(shortfall) = world.shortfall(found.ty, expected.ty)
                    && let Some(Misfit::Arity { required, found }) = shortfall.misfit =>
            {
                let function = match at.node.map(Node::kind) {
                    Some(ExprKind::Global(name)) => Some(Def::Function(*name)),
                    _ => None,
                };
                if let Some(def) = shortfall.provided_by.or(function) {
                    disagree(def, found, required);
                } else if found < required {
                    let lambda = at.node.and_then(in_lambda);
                    all.extend(lambda.map(|it| (it, Clue::ArgumentCount(required))));
                }
            }
            ProblemKind::UndefinedVariable(name) | ProblemKind::UndefinedFunction(name)
                if Habit::of_variable(name.as_str()).is_none()
                    && self.similar_locals(at, name).is_empty() =>
            {
                let lambda = at.node.and_then(|it| it.ancestors().find_map(in_lambda));
                let lists = lambda.into_iter().chain(in_declaration(own));
                all.extend(lists.map(|it| (it, Clue::Undefined(name))));
            }
            _ => {}
        }
        // With such a parameter, `self` is no longer the object, so its own uses go wrong too.
        let receiver = at.node.and_then(Node::receiver).map(Node::kind);
        if let Some(ExprKind::Local(id)) = receiver
            && at.tree.body.locals[*id].kind == LocalKind::Param(0)
        {
            all.extend(self.self_param(own).map(|it| (it, Clue::Use)));
        }
    }

    fn self_param(&self, def: Def) -> Option<Culprit> {
        let (first, span) = self.param(def, 0).filter(|_| matches!(def, Def::Method { .. }))?;
        (first.name == Name::SELF)
            .then_some(Culprit { span: span?, suspect: Suspect::SelfParam(def) })
    }

    /// Whether just two arguments of the call do not fit, and each fits the other's parameter.
    fn swapped_arguments(&self, at: At<'_>) -> Option<Culprit> {
        let ProblemKind::Mismatch { because: Because::Param { callee, .. }, .. } = at.problem.kind
        else {
            return None;
        };
        let (world, call) = (self.view.world(), at.user?);
        let (name, params) = match callee {
            Callee::Declared(def) => (def.name(), world.signature(def)?.params.clone()),
            Callee::Method(ty, name) => {
                (name, world.method(ty, name).found()?.signature.params.clone())
            }
        };
        let args = Some(call.arguments()).filter(|it| it.len() == params.len())?;
        let fits = |arg: usize, param: usize| {
            world.conforms(self.type_of(at.declaration, args[arg]), world.ty(params[param]))
        };
        let misfits: Vec<usize> = (0..args.len()).filter(|&it| !fits(it, it)).collect();
        let [a, b] = misfits[..] else { return None };
        let spans = [self.span_of(at, call.at(args[a]))?, self.span_of(at, call.at(args[b]))?];
        (fits(a, b) && fits(b, a))
            .then_some(Culprit { span: spans[0], suspect: Suspect::ArgumentOrder(name, spans) })
    }
}

/// The expressions whose values the problem's place cannot use.
fn misused_values(at: At<'_>) -> SmallVec<[Node<'_>; 2]> {
    let Some(node) = at.node else { return SmallVec::new() };
    match (&at.problem.kind, node.kind()) {
        (ProblemKind::NoMethod { .. } | ProblemKind::NoAttribute { .. }, _) => {
            node.receiver().into_iter().collect()
        }
        (ProblemKind::Arity { callee: Callee::Method(..), .. }, ExprKind::Call { callee, .. }) => {
            [node.at(*callee)].into_iter().collect()
        }
        (ProblemKind::Incomparable { .. }, ExprKind::Binary(_, left, right)) => {
            [node.at(*left), node.at(*right)].into()
        }
        (kind, _) => {
            // A variable that refuses a value may have its type from a wrongly annotated one.
            let first_value = at.assigned_place().and_then(Node::initialiser);
            kind.found().map(|_| node).into_iter().chain(first_value).collect()
        }
    }
}

/// The function or method whose inferred result gave `found` its type.
pub(crate) fn inferred_result(found: &Found) -> Option<Def> {
    let Origin::Slot(slot) = found.origin else { return None };
    let is_callable = |it: Slot| matches!(it.def, Def::Function(_) | Def::Method { .. });
    (slot.part == Part::Own(Position::Result) && is_callable(slot)).then_some(slot.def)
}
