//! Writes down what lets `mistakes` show one error for many problems.
//!
//! Problems with the same [`Cause`] are one mistake, as five uses of an undeclared variable are. A
//! problem may also *spoil* something, by leaving it with a type that the author did not mean.
//! Problems that *rely on* a spoilt thing are only consequences, and are dropped:
//!
//! ```text
//! !a == b     `!` is given a number, which spoils `!a`
//!             `==` compares a boolean with a number, which relies on `!a`
//! ```

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{AscriptionRole, ExprKind, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::Ty;
use hulk_source::Span;
use hulk_types::infer::Reason;
use hulk_types::problem::{Because, Callee, Found, Origin, ProblemKind};

use crate::finding::Finding;
use crate::habits::Habit;
use crate::suspects::Culprit;
use crate::{At, Reporter};

/// How many slots are searched for the results that an `Object` was joined from.
const MOST_FEEDING_SLOTS: usize = 12;

/// What a single edit would mend, however many problems it has caused.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    Culprit(Culprit),
    /// A variable that is not declared, or not in the right place.
    Variable(DeclarationPlace, Name),
    /// An attribute that a type's methods rely on.
    Attribute {
        owner: Name,
        name: Name,
    },
    /// A method that a type lacks.
    Method(Ty, Name),
    SelfTooEarly(DeclarationPlace),
    /// The vector or the call at this site, whose parts are wrong together.
    Parts(DeclarationPlace, Site),
    /// The holder, named here, in which unrelated objects have become an `Object`.
    Mixture(DeclarationPlace, Span),
    /// A declared type that falls short of a protocol.
    Shortfall(DeclarationPlace, [Ty; 2]),
}

/// Something whose type is not what the author meant, because of a mistake that is reported.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Spoilt {
    /// The result of a failed override. It has the inherited type, which is not what its callers
    /// were written for.
    Result(Slot),
    /// The same, by the method's name. In `new Neg(e.accept(v))`, a wrong result of `accept` can
    /// widen `e` to `Object`, which has no `accept`, so that no trace of the call is left.
    ResultOfMethod(Name),
    /// A parameter on which a miswritten method is called, so that it asks for that method.
    Parameter(Slot),
    /// The `!a` in `!a == b`, which negates too little and so compares the wrong thing.
    Negation(DeclarationPlace, Site),
    /// The expansion of a macro call with an argument that does not fit its annotation.
    MacroCall(Span),
    /// A type whose `()` keeps it from taking its parent's parameters.
    Constructor(Def),
    /// A method whose name an error has shown to be wrong, so that it needs no warning too.
    MethodName(Span),
}

impl Reporter<'_> {
    pub(crate) fn find_causes(&self, at: At<'_>, finding: &mut Finding) {
        finding.cause = self.cause(at);
        finding.spoils.extend(self.spoilt_by(at));
        if let ProblemKind::Mismatch { found, expected, .. } = at.problem.kind
            && let Some((parameter, error)) = self.miswritten_call(at, found.ty, expected.ty)
        {
            finding.blamed = error.primary.span;
            finding.spoils.push(Spoilt::Parameter(parameter));
        }
        if let ProblemKind::Mismatch { because: Because::Overrides(def), .. } = at.problem.kind {
            finding.spoils.push(Spoilt::ResultOfMethod(def.name()));
        }
        if let Some(operator) = self.operator_on_objects(at) {
            finding.blamed = operator;
        }
        add_reliances(at, finding);
        if let Some(Found { ty: Ty::Object, origin: Origin::Slot(slot), .. }) =
            at.problem.kind.found()
        {
            let results =
                self.feeding_results.get(self.view, *slot, || self.results_feeding(*slot));
            finding.relies_on.extend(results.into_iter().map(Spoilt::Result));
            if let ProblemKind::NoMethod { name, .. } = at.problem.kind {
                finding.relies_on.push(Spoilt::ResultOfMethod(name));
            }
        }
    }

    /// The inferred results whose values reach `slot`. One of a wrong type widens it to `Object`.
    fn results_feeding(&self, slot: Slot) -> Vec<Slot> {
        let mut slots = vec![slot];
        for index in 0..MOST_FEEDING_SLOTS {
            let Some(&slot) = slots.get(index) else { break };
            let given = self.view.evidence(slot, |it| matches!(it, Reason::Given(_)));
            for via in given.iter().filter_map(|it| it.via).take(MOST_FEEDING_SLOTS) {
                if !slots.contains(&via) {
                    slots.push(via);
                }
            }
        }
        slots.retain(|it| it.part == Part::Own(Position::Result));
        slots
    }

    /// `None` for a problem that needs an edit of its own, as each misspelling does.
    fn cause(&self, at: At<'_>) -> Option<Cause> {
        let owner = self.view.item(at.declaration).def.owner();
        Some(match at.problem.kind {
            _ if at.problem.site.expansion.is_some() => return None,
            ProblemKind::Mismatch { found, expected, .. }
                if matches!(found.ty, Ty::Class(_)) && expected.ty.is_structural() =>
            {
                Cause::Shortfall(at.declaration, [found.ty, expected.ty])
            }
            ProblemKind::Mismatch { expected, because, .. } => {
                let user = at.user?;
                let whole = match (because, user.kind()) {
                    (_, ExprKind::Vector(_)) => user,
                    (Because::Param { callee, .. }, _)
                        if matches!(expected.origin, Origin::Slot(_)) =>
                    {
                        self.takes_a_function(callee).map(|_| user)?
                    }
                    _ => return None,
                };
                Cause::Parts(at.declaration, whole.site())
            }
            ProblemKind::UndefinedVariable(name) => {
                let has_own_fix = || {
                    Habit::of_variable(name.as_str()).is_some()
                        || name == Name::BASE
                        || !self.similar_locals(at, name).is_empty()
                };
                let is_one = self.misplaced_variable(at, name).is_some() || !has_own_fix();
                is_one.then_some(Cause::Variable(at.declaration, name))?
            }
            ProblemKind::NoAttribute { receiver, name } if receiver.ty == Ty::Class(owner?) => {
                let owner = owner?;
                let has_own_fix = !self.view.world().method(receiver.ty, name).is_missing()
                    || !self.similar_attributes(owner, name).is_empty();
                let is_one = self.type_param(owner, name).is_some() || !has_own_fix;
                is_one.then_some(Cause::Attribute { owner, name })?
            }
            ProblemKind::NoMethod { receiver, name } => match receiver.ty {
                _ if self.enclosing_test(at, at.node?.receiver()?).is_some() => return None,
                Ty::Class(_) | Ty::Protocol(_)
                    if self.similar_methods(receiver.ty, name).is_empty() =>
                {
                    Cause::Method(receiver.ty, name)
                }
                _ => Cause::Mixture(at.declaration, self.mixture(at, &receiver)?.holder.name_span),
            },
            ProblemKind::SelfOutsideMethod => Cause::SelfTooEarly(at.declaration),
            _ => return None,
        })
    }

    fn spoilt_by(&self, at: At<'_>) -> Option<Spoilt> {
        let def = self.view.item(at.declaration).def;
        let because = match at.problem.kind {
            ProblemKind::Mismatch { because, .. } => because,
            ProblemKind::ParentArity { found: 0, .. } if at.tree.body.params().next().is_none() => {
                return Some(Spoilt::Constructor(def));
            }
            ProblemKind::NoBase => return self.view.name_span(def).map(Spoilt::MethodName),
            _ => return None,
        };
        Some(match because {
            Because::Overrides(_) => Spoilt::Result(Slot::own(def, Position::Result)),
            Because::Prefix(_) => Spoilt::Negation(at.declaration, at.user?.site()),
            Because::Annotation(site) if is_macro_argument(at) => {
                Spoilt::MacroCall(self.view.span(at.declaration, site))
            }
            _ => return None,
        })
    }
}

/// Lists the things whose types the problem relies on.
fn add_reliances(at: At<'_>, finding: &mut Finding) {
    let result_of = |found: &Found| match found.origin {
        Origin::Slot(slot) => Some(Spoilt::Result(slot)),
        _ => None,
    };
    match &at.problem.kind {
        ProblemKind::Mismatch { because: Because::Overrides(_), .. } => {}
        ProblemKind::Arity { callee: Callee::Declared(def @ Def::Type(_)), .. } => {
            finding.relies_on.push(Spoilt::Constructor(*def));
        }
        ProblemKind::NearOverride { .. } => finding.relies_on.push(Spoilt::MethodName(at.span)),
        ProblemKind::Incomparable { sides, .. } => {
            for (site, found) in sides.iter() {
                finding.relies_on.push(Spoilt::Negation(at.declaration, *site));
                finding.relies_on.extend(result_of(found));
            }
        }
        other => finding.relies_on.extend(other.found().and_then(result_of)),
    }
    if let Some(Found { ty: Ty::Synthesised(protocol), .. }) = at.problem.kind.found() {
        finding.relies_on.push(Spoilt::Parameter(protocol.slot.root()));
    }
    if at.problem.site.expansion.is_some() && !is_macro_argument(at) {
        finding.relies_on.push(Spoilt::MacroCall(at.span));
    }
}

fn is_macro_argument(at: At<'_>) -> bool {
    matches!(at.user_kind(), Some(ExprKind::Ascribed(it)) if it.role != AscriptionRole::Result)
}
