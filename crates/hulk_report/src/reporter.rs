//! The third step of a report: words one mistake, by handing it to the module for its topic.

use std::rc::Rc;

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{ExprId, ExprKind, LocalId, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_sema::{Namespace, Tracked, View};
use hulk_source::{Certainty, Diagnostic, Edit, Fix, Phase, Span};
use hulk_types::check::type_body;
use hulk_types::infer::Evidence;
use hulk_types::problem::{Problem, ProblemKind, codes};
use la_arena::ArenaMap;

use crate::cache::Cache;
use crate::finding::{Finding, Subject};
use crate::mistakes::Mistake;
use crate::results::Need;
use crate::surroundings::{Node, Tree};
use crate::suspects::{Culprit, Suspect};
use crate::{mismatch, words};

/// Of the other places that have the same cause, this many get a label.
const MOST_REPEATS_SHOWN: usize = 4;

pub(crate) struct Reporter<'a> {
    pub(crate) view: &'a View<'a>,
    /// Whether the searches that make a diagnostic more helpful are worth their time.
    pub(crate) is_detailed: bool,
    // One mistake may cause a thousand problems, which all ask the same questions.
    pub(crate) miswritten: Cache<(Slot, Name), Option<Diagnostic>>,
    pub(crate) closest_names: Cache<(Namespace, Name), Option<Name>>,
    pub(crate) demands: Cache<Slot, Option<Evidence>>,
    pub(crate) forgotten_results: Cache<(Def, Need), Option<Span>>,
    pub(crate) feeding_results: Cache<Slot, Vec<Slot>>,
    pub(crate) generic_uses: Cache<Def, bool>,
    types: Cache<DeclarationPlace, Rc<BodyTypes>>,
    /// Mistakes are worded in order of position, so the next is often in the same body.
    last_tree: Option<(DeclarationPlace, Rc<Tracked<Tree<'a>>>)>,
}

/// The checker keeps no types, so a body is typed again when a report asks about it.
struct BodyTypes {
    exprs: ArenaMap<ExprId, Ty>,
    locals: ArenaMap<LocalId, Ty>,
}

/// The problem that is being examined or worded.
#[derive(Clone, Copy)]
pub(crate) struct At<'a> {
    pub(crate) declaration: DeclarationPlace,
    pub(crate) problem: &'a Problem,
    pub(crate) span: Span,
    /// The body that it is in.
    pub(crate) tree: &'a Tree<'a>,
    /// The expression that it is at, if it is at one.
    pub(crate) node: Option<Node<'a>>,
    /// The expression that cannot use `node` for its type: in `1 + true`, the sum.
    pub(crate) user: Option<Node<'a>>,
}

impl<'a> At<'a> {
    pub(crate) fn new(
        declaration: DeclarationPlace,
        problem: &'a Problem,
        span: Span,
        tree: &'a Tree<'a>,
    ) -> At<'a> {
        let (node, user) = tree.locate(problem);
        At { declaration, problem, span, tree, node, user }
    }

    pub(crate) fn user_kind(&self) -> Option<&'a ExprKind> {
        self.user.map(Node::kind)
    }

    /// If the problem is a value that cannot be assigned, the left side of that `:=`.
    pub(crate) fn assigned_place(&self) -> Option<Node<'a>> {
        let ExprKind::Assign { place, .. } = self.user_kind()? else { return None };
        Some(self.user?.at(*place))
    }

    pub(crate) fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        let kind = &self.problem.kind;
        Diagnostic::error(kind.code(), Phase::Semantic, self.span, message)
            .with_severity(kind.severity())
    }
}

impl<'a> Reporter<'a> {
    pub(crate) fn new(view: &'a View<'a>) -> Reporter<'a> {
        Reporter {
            view,
            is_detailed: true,
            miswritten: Cache::default(),
            closest_names: Cache::default(),
            demands: Cache::default(),
            forgotten_results: Cache::default(),
            feeding_results: Cache::default(),
            generic_uses: Cache::default(),
            types: Cache::default(),
            last_tree: None,
        }
    }

    pub(crate) fn type_of(&self, declaration: DeclarationPlace, expr: ExprId) -> Ty {
        self.types_in(declaration).exprs[expr]
    }

    pub(crate) fn type_of_local(&self, declaration: DeclarationPlace, local: LocalId) -> Ty {
        self.types_in(declaration).locals[local]
    }

    fn types_in(&self, declaration: DeclarationPlace) -> Rc<BodyTypes> {
        let view = self.view;
        self.types.get(view, declaration, || {
            let body = view.body(declaration);
            let typing = type_body(view.world(), view.item(declaration), body);
            Rc::new(BodyTypes {
                exprs: body.exprs.iter().map(|(id, _)| (id, typing.expr(id))).collect(),
                locals: body.locals.iter().map(|(id, _)| (id, typing.local(id))).collect(),
            })
        })
    }

    pub(crate) fn word_mistake(&mut self, mistake: &Mistake, is_detailed: bool) -> Diagnostic {
        self.is_detailed = is_detailed;
        let (diagnostic, labelled) = match mistake.culprit {
            Some(culprit) => (self.word_traced(mistake, culprit), MOST_REPEATS_SHOWN),
            None => {
                let mut diagnostic = self.word_finding(&mistake.first);
                for other in mistake.others.iter().take(MOST_REPEATS_SHOWN) {
                    diagnostic = diagnostic.with_label_at(Some(other.span), "here too");
                }
                (diagnostic, 1 + MOST_REPEATS_SHOWN)
            }
        };
        // Reports are ordered, and cut short, before anything is worded.
        debug_assert_eq!(diagnostic.primary.span, mistake.span());
        debug_assert_eq!(diagnostic.severity, mistake.first.severity);
        let unshown = mistake.findings().count().saturating_sub(labelled);
        let note = format!("it comes up in {}", words::count(unshown, "more place"));
        diagnostic.with_note_if(unshown > 0, note)
    }

    /// Words a mistake at its culprit. Each finding becomes a label, with the headline that it would
    /// have had by itself.
    fn word_traced(&mut self, mistake: &Mistake, culprit: Culprit) -> Diagnostic {
        let mut clues =
            Vec::from_iter(mistake.findings().filter_map(|it| it.clue_against(culprit)));
        clues.sort_unstable();
        let code = mistake.findings().map(|it| it.code).min().unwrap_or(mistake.first.code);
        let mut diagnostic = self.word_culprit(code, culprit, &clues);
        self.is_detailed = false;
        for finding in mistake.findings().take(MOST_REPEATS_SHOWN) {
            let label = match culprit.suspect {
                Suspect::Name { meant, .. } => format!("this needs `{meant}`"),
                _ => self.word_finding(finding).message,
            };
            if finding.span == culprit.span && diagnostic.primary.message.is_empty() {
                diagnostic = diagnostic.with_label(label);
            } else {
                diagnostic = diagnostic.with_label_at(Some(finding.span), label);
            }
        }
        diagnostic
    }

    fn word_finding(&mut self, finding: &Finding) -> Diagnostic {
        match &finding.subject {
            Subject::Problem(it) => {
                let tree = self.tree(it.declaration);
                self.word(At::new(it.declaration, it.problem(), finding.span, tree.get(self.view)))
            }
            &Subject::Repeated { def, first } => self.repeated(finding, def, first),
            &Subject::Conflict(slot) => self.conflict(finding, slot),
            Subject::Unsettled(cycle) => self.unsettled(finding, cycle),
        }
    }

    fn tree(&mut self, declaration: DeclarationPlace) -> Rc<Tracked<Tree<'a>>> {
        let view = self.view;
        self.last_tree.take_if(|(last, _)| *last != declaration);
        let build = || (declaration, Rc::new(view.track(|| Tree::new(view.body(declaration)))));
        Rc::clone(&self.last_tree.get_or_insert_with(build).1)
    }

    fn word(&self, at: At<'_>) -> Diagnostic {
        use ProblemKind::*;
        let diagnostic = match &at.problem.kind {
            UndefinedVariable(name) => self.undefined_variable(at, *name),
            UndefinedFunction(name) => self.undefined_function(at, *name),
            UndefinedType(name) => self.undefined_type(at, *name),
            MissingNew(name) => self.missing_new(at, *name),
            SelfOutsideMethod => self.self_outside_method(at),
            NotAssignable(what) => self.not_assignable(at, *what),
            NoBase => self.no_base(at),
            NoMethod { receiver, name } => self.no_method(at, receiver, *name),
            NoAttribute { receiver, name } => self.no_attribute(at, receiver, *name),
            PrivateAttribute { attribute, .. } => self.private_attribute(at, *attribute),
            BoolAlias => self.bool_alias(at),
            BareAttribute(name) => self.bare_attribute(at, *name),

            RepeatedParam { name, first } => self.repeated_param(at, *name, *first),
            ReservedType(name) => self.reserved_type(at, *name),
            InvalidParent(parent) => self.invalid_parent(at, *parent),
            Cycle(members) => self.cycle(at, members),
            ParentArity { parent, expected, found } => {
                self.parent_arity(at, *parent, *expected, *found)
            }
            OverrideMismatch { overridden, misfit } => {
                self.override_mismatch(at, *overridden, *misfit)
            }
            NarrowerOverride { overridden, inherited, written } => {
                self.narrower_override(at, *overridden, *inherited, *written)
            }
            NearOverride { method, inherited } => self.near_override(at, *method, *inherited),
            UnannotatedProtocolParam(name) => self.unannotated_protocol_param(at, *name),
            BadRestatement { original, misfit } => self.bad_restatement(at, *original, *misfit),
            ClashingParents(versions) => self.clashing_parents(at, *versions),
            CannotInstantiate(ty) => self.cannot_instantiate(at, *ty),

            &Mismatch { found, expected, because } => {
                self.mismatch(at, mismatch::Mismatch { found, expected, because })
            }
            Arity { callee, expected, found } => self.arity(at, *callee, *expected, *found),
            NotCallable(found) => self.not_callable(at, found),
            NotIterable(found) => self.not_iterable(at, found),
            NotIndexable(found) => self.not_indexable(at, found),
            Incomparable { op, sides } => self.incomparable(at, *op, sides),
            ImpossibleCast { found, target } => self.impossible_cast(at, found, *target),
            EmptyVector => self.empty_vector(at),
            Untyped => self.untyped(at),
            OpaqueText(ty) => self.opaque_text(at, *ty),

            MacroArgument { macro_name, index, sigil } => {
                self.macro_argument(at, *macro_name, *index, *sigil)
            }
            NoMatchingCase { macro_name, subject } => {
                self.no_matching_case(at, *macro_name, *subject)
            }
            ExpansionLimit { macro_name, limit } => self.expansion_limit(at, *macro_name, *limit),
            MatchOutsideMacro => self.match_outside_macro(at),
            MacroAsValue(name) => self.macro_as_value(at, *name),
            NotAMacro(form) => self.not_a_macro(at, *form),
            BlockParamNotLast(name) => self.block_param_not_last(at, *name),
        };
        let diagnostic = self.with_unused_declaration(diagnostic, at);
        let diagnostic = self.with_macro_place(diagnostic, at.declaration, at.problem.site);
        self.with_use_in_macro(diagnostic, at)
    }

    /// An error in a macro's argument stands at the argument. This adds where the macro uses it.
    fn with_use_in_macro(&self, diagnostic: Diagnostic, at: At<'_>) -> Diagnostic {
        let user = at.user.filter(|user| user.site().expansion != at.problem.site.expansion);
        match user.and_then(|user| self.view.span_in_macro(at.declaration, user.site())) {
            Some((name, span)) => {
                diagnostic.with_label_at(Some(span), format!("the macro `{name}` uses it here"))
            }
            None => diagnostic,
        }
    }

    /// Inside an expansion the diagnostic stands at the call, and its label moves into the macro.
    pub(crate) fn with_macro_place(
        &self,
        mut diagnostic: Diagnostic,
        declaration: DeclarationPlace,
        site: Site,
    ) -> Diagnostic {
        let Some((name, span)) = self.view.span_in_macro(declaration, site) else {
            return diagnostic;
        };
        let label = std::mem::replace(
            &mut diagnostic.primary.message,
            "in the expansion of this call".into(),
        );
        // Only a fix that just swaps one name for another can be moved into the macro.
        let (call, is_name) =
            (diagnostic.primary.span, codes::UNDEFINED_NAMES.contains(&diagnostic.code));
        diagnostic.fixes.retain(|fix| {
            is_name && matches!(&fix.edits[..], [edit]
                if edit.span == call && edit.replacement.chars().all(|it| it.is_alphanumeric() || it == '_'))
        });
        for fix in &mut diagnostic.fixes {
            fix.edits[0].span = span;
        }
        let label = if label.is_empty() { format!("here, in the macro `{name}`") } else { label };
        diagnostic.with_secondary(span, label)
    }
}

/// The parts of a diagnostic that only some have.
pub(crate) trait Decorate: Sized {
    /// Adds a label, unless there is no span (as for a built-in), or the span has a label already.
    fn with_label_at(self, span: Option<Span>, message: impl Into<String>) -> Diagnostic;

    fn with_note_if(self, applies: bool, note: impl Into<String>) -> Diagnostic;

    /// Adds a fix, if its edits could be worked out.
    fn with_edits(self, certainty: Certainty, edits: Option<impl Into<Vec<Edit>>>) -> Diagnostic;

    fn with_certain(self, edits: Option<impl Into<Vec<Edit>>>) -> Diagnostic {
        self.with_edits(Certainty::Certain, edits)
    }

    fn with_guess(self, edits: Option<impl Into<Vec<Edit>>>) -> Diagnostic {
        self.with_edits(Certainty::Guess, edits)
    }
}

impl Decorate for Diagnostic {
    fn with_edits(self, certainty: Certainty, edits: Option<impl Into<Vec<Edit>>>) -> Diagnostic {
        match edits {
            Some(edits) => self.with_fix(Fix::new(certainty, edits.into())),
            None => self,
        }
    }

    fn with_note_if(self, applies: bool, note: impl Into<String>) -> Diagnostic {
        if applies { self.with_note(note) } else { self }
    }

    fn with_label_at(self, span: Option<Span>, message: impl Into<String>) -> Diagnostic {
        let is_taken =
            |span: &Span| self.secondary.iter().chain([&self.primary]).any(|it| it.span == *span);
        match span.filter(|span| !is_taken(span)) {
            Some(span) => self.with_secondary(span, message),
            None => self,
        }
    }
}
