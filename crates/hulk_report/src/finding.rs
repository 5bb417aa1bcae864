//! The first step of a report: what can be said of each problem by itself, short of wording it.

use std::sync::Arc;

use hulk_hir::build::DeclarationPlace;
use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use hulk_sema::View;
use hulk_source::{Code, Severity, SourceFile, Span};
use hulk_types::infer::UnsettledCycle;
use hulk_types::problem::{Problem, ProblemKind, codes};
use itertools::Itertools;
use smallvec::SmallVec;

use crate::causes::{Cause, Spoilt};
use crate::surroundings::Tree;
use crate::suspects::{Clue, Culprit, Suspect, Suspicions};
use crate::{At, Reporter};

/// In a body with more problems than this, the later ones are not traced back to a declaration.
const MOST_TRACED: usize = 100;

/// Something that is wrong, with all that is needed to tell whether it is a mistake of its own.
pub(crate) struct Finding {
    pub(crate) subject: Subject,
    pub(crate) code: Code,
    pub(crate) severity: Severity,
    /// Where it was found.
    pub(crate) span: Span,
    /// Where its diagnostic will stand: at `span`, unless it was traced back to another place.
    pub(crate) blamed: Span,
    /// Findings with equal causes are one mistake.
    pub(crate) cause: Option<Cause>,
    /// The declarations that would explain it, if they were wrong.
    pub(crate) suspicions: Suspicions,
    /// What has a wrong type because of it.
    pub(crate) spoils: SmallVec<[Spoilt; 1]>,
    /// It is only a consequence, and is not shown, if another finding spoils one of these.
    pub(crate) relies_on: SmallVec<[Spoilt; 1]>,
}

pub(crate) enum Subject {
    Problem(BodyProblem),
    /// A further copy of a declaration, whose first copy is at `first`.
    Repeated {
        def: Def,
        first: Span,
    },
    /// A parameter whose uses demand types that nothing has at once.
    Conflict(Slot),
    Unsettled(UnsettledCycle),
}

/// One of the problems that the checker found in a body.
pub(crate) struct BodyProblem {
    pub(crate) declaration: DeclarationPlace,
    pub(crate) def: Def,
    problems: Arc<[Problem]>,
    index: usize,
    /// Where its text is written. Inside a macro's expansion, that is in the macro.
    pub(crate) written: Span,
    /// Whether the body is a macro's own.
    pub(crate) is_in_macro: bool,
}

impl BodyProblem {
    pub(crate) fn problem(&self) -> &Problem {
        &self.problems[self.index]
    }
}

impl Finding {
    /// An error that has nothing to do with any other.
    pub(crate) fn new(subject: Subject, code: Code, span: Span) -> Finding {
        let (cause, suspicions, spoils, relies_on) = Default::default();
        let severity = Severity::Error;
        Finding {
            subject,
            code,
            severity,
            span,
            blamed: span,
            cause,
            suspicions,
            spoils,
            relies_on,
        }
    }

    pub(crate) fn clue_against(&self, culprit: Culprit) -> Option<Clue> {
        self.suspicions.iter().find(|it| it.0 == culprit).map(|it| it.1)
    }

    pub(crate) fn in_body(&self) -> Option<&BodyProblem> {
        if let Subject::Problem(problem) = &self.subject { Some(problem) } else { None }
    }

    /// The files in which it stands or may be blamed, perhaps with repeats.
    pub(crate) fn files(&self) -> impl Iterator<Item = SourceFile> {
        let culprits = self.suspicions.iter().map(|(culprit, _)| culprit.span);
        [self.span, self.blamed].into_iter().chain(culprits).map(|span| span.file).dedup()
    }

    /// Orders findings by position, and those at one place as the checker came to them.
    pub(crate) fn order(&self, view: &View<'_>) -> impl Ord + use<> {
        let in_body = self.in_body().map(|it| (it.declaration.position, it.index));
        (view.span_order(self.span), in_body, self.code)
    }

    /// A key that does not depend on where its declaration is.
    pub(crate) fn order_by_name(&self) -> Option<(Def, usize)> {
        self.in_body().map(|it| (it.def, it.index))
    }

    /// Whether it only says that an expression has the error type.
    pub(crate) fn is_untyped(&self) -> bool {
        self.code == codes::UNSETTLED && self.in_body().is_some()
    }
}

impl Reporter<'_> {
    /// The findings for `problems`, which are all those of the body at `declaration`.
    pub(crate) fn examine_body(
        &self,
        declaration: DeclarationPlace,
        problems: &Arc<[Problem]>,
    ) -> Vec<Finding> {
        let (view, item) = (self.view, self.view.item(declaration));
        let mut tree = None;
        let mut findings = Vec::with_capacity(problems.len());
        for (index, problem) in problems.iter().enumerate() {
            let span = match problem.kind {
                ProblemKind::NearOverride { method: name, .. } => {
                    let method = Def::Method { owner: item.def.name(), name };
                    match view.name_span(method).filter(|_| self.is_never_named(method)) {
                        Some(span) => span,
                        None => continue,
                    }
                }
                _ => view.span(declaration, problem.site),
            };
            let subject = Subject::Problem(BodyProblem {
                declaration,
                def: item.def,
                problems: Arc::clone(problems),
                index,
                written: view.span_in_macro(declaration, problem.site).map_or(span, |it| it.1),
                is_in_macro: item.header.is_macro(),
            });
            let mut finding = Finding::new(subject, problem.kind.code(), span);
            finding.severity = problem.kind.severity();
            if problem.kind != ProblemKind::Untyped {
                let tree = tree.get_or_insert_with(|| Tree::new(view.body(declaration)));
                let at = At::new(declaration, problem, span, tree);
                self.find_causes(at, &mut finding);
                let is_traced = finding.severity == Severity::Error
                    && index < MOST_TRACED
                    && !item.header.is_macro();
                if is_traced && problem.site.expansion.is_some() {
                    // A macro's own text is taken to be right, but not what is passed to it.
                    self.suspect_generic_use(at, &mut finding.suspicions);
                } else if is_traced {
                    finding.suspicions = self.suspicions(at);
                    let names = finding.suspicions.iter().map(|(culprit, _)| culprit);
                    let names = names.filter(|it| matches!(it.suspect, Suspect::Name { .. }));
                    finding.spoils.extend(names.map(|it| Spoilt::MethodName(it.span)));
                }
            }
            findings.push(finding);
        }
        findings
    }
}
