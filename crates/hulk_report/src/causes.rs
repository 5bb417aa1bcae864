//! Says of one problem what caused it, and what it spoils in turn. `mistakes` then matches these
//! up across the program.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{AscriptionRole, ExprKind, Site};
use hulk_hir::name::Name;
use hulk_hir::slot::{Position, Slot};
use hulk_hir::ty::Ty;
use hulk_source::Span;
use hulk_types::problem::{Because, Found, Origin, ProblemKind};

use crate::finding::Finding;
use crate::{At, Reporter};

/// What a single edit would mend, however many problems it has caused.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// A variable that is declared in the wrong place, or only assigned.
    Variable(DeclarationPlace, Name),
    /// An attribute that a type's methods rely on.
    Attribute {
        owner: Name,
        name: Name,
    },
    SelfTooEarly(DeclarationPlace),
    /// A declared type that falls short of a protocol.
    Shortfall(DeclarationPlace, [Ty; 2]),
}

/// Something whose type is not what the author meant, because of a mistake that is reported.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Spoilt {
    /// The result of a failed override. It has the inherited type, which is not what its callers
    /// were written for.
    Result(Slot),
    /// A parameter on which a miswritten method is called, so that it asks for that method.
    Parameter(Slot),
    /// The `!a` in `!a == b`, which negates too little and so compares the wrong thing.
    Negation(DeclarationPlace, Site),
    /// The expansion of a macro call with an argument that does not fit its annotation.
    MacroCall(Span),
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
        add_reliances(at, finding);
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
            ProblemKind::UndefinedVariable { name, .. } => {
                self.misplaced_variable(at, name).map(|_| Cause::Variable(at.declaration, name))?
            }
            ProblemKind::NoAttribute { receiver, name }
                if receiver.ty == Ty::Class(owner?) && self.type_param(owner?, name).is_some() =>
            {
                Cause::Attribute { owner: owner?, name }
            }
            ProblemKind::SelfOutsideMethod => Cause::SelfTooEarly(at.declaration),
            _ => return None,
        })
    }

    fn spoilt_by(&self, at: At<'_>) -> Option<Spoilt> {
        let ProblemKind::Mismatch { because, .. } = at.problem.kind else { return None };
        Some(match because {
            Because::Overrides(_) => {
                Spoilt::Result(Slot::own(self.view.item(at.declaration).def, Position::Result))
            }
            Because::Prefix(_) => Spoilt::Negation(at.declaration, at.user?.site()),
            Because::Annotation(site) if is_macro_argument(at) => {
                Spoilt::MacroCall(self.view.span(at.declaration, site))
            }
            _ => return None,
        })
    }
}

/// Lists what would explain the problem away, if it were spoilt.
fn add_reliances(at: At<'_>, finding: &mut Finding) {
    let result_of = |found: &Found| match found.origin {
        Origin::Slot(slot) => Some(Spoilt::Result(slot)),
        _ => None,
    };
    match &at.problem.kind {
        ProblemKind::Mismatch { because: Because::Overrides(_), .. } => {}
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
