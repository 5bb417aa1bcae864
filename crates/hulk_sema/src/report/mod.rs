//! Turns what the stages found into diagnostics: one for each mistake, worded and placed.
//!
//! All of HULK's semantic wording is in this folder.

mod advice;
mod calls;
mod causes;
mod declarations;
mod habits;
mod macros;
mod members;
mod mismatch;
mod miswritten;
mod names;
mod operands;
mod origin;
mod protocols;
mod surroundings;
mod type_text;
mod whole_program;
mod words;

use hulk_source::{Code, Diagnostic, Phase, SourceFile, Span};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use names::SimilarNames;
pub(crate) use type_text::type_text;

use self::causes::{BrokenLines, Mistake};
use self::miswritten::MiswrittenCalls;
use self::surroundings::{Node, Tree};
use crate::check::check_body;
use crate::collect::{ExprKind, Site, collect_file};
use crate::def::Def;
use crate::infer::{Explainer, Home};
use crate::problem::{Problem, ProblemKind};
use crate::program::View;
use crate::slot::Slot;

/// After this many mistakes, the searches that make a diagnostic more helpful are left out. Each
/// can take as long as the program is large, and nobody reads further.
const MOST_DETAILED: usize = 100;

/// Of the other places that have the same cause, this many get a label.
const MOST_REPEATS_SHOWN: usize = 4;

struct Reporter<'a> {
    view: &'a View<'a>,
    explainer: Explainer<'a>,
    similar_names: &'a mut SimilarNames,
    /// Of the bodies that have problems, and of the main expression.
    trees: &'a FxHashMap<Home, Tree<'a>>,
    miswritten: MiswrittenCalls,
    is_detailed: bool,
}

/// The problem that is being worded.
#[derive(Clone, Copy)]
struct At<'a> {
    home: Home,
    problem: &'a Problem,
    span: Span,
    /// The expression that it is at, if it is at one.
    node: Option<Node<'a>>,
    /// The expression that objects to the type of `node`.
    user: Option<Node<'a>>,
}

impl<'a> At<'a> {
    fn user_kind(&self) -> Option<&'a ExprKind> {
        self.user.map(Node::kind)
    }

    /// The left side of the `:=` that objects.
    fn assigned_place(&self) -> Option<Node<'a>> {
        let ExprKind::Assign { place, .. } = self.user_kind()? else { return None };
        Some(self.user?.at(*place))
    }

    fn diagnostic(&self, message: impl Into<String>) -> Diagnostic {
        let kind = &self.problem.kind;
        Diagnostic::error(kind.code(), Phase::Semantic, self.span, message)
            .with_severity(kind.severity())
    }
}

/// `faulty` lists the positions of the declarations that have problems.
pub(crate) fn report(
    view: &View<'_>,
    faulty: &FxHashMap<SourceFile, Vec<usize>>,
    similar_names: &mut SimilarNames,
) -> Vec<Diagnostic> {
    let homes = faulty
        .iter()
        .flat_map(|(&file, all)| all.iter().map(move |&position| Home { file, position }));
    let found = homes.flat_map(|home| {
        let problems = check_body(view.db, view.declaration(home)).problems.iter();
        problems.map(move |problem| At {
            home,
            problem,
            span: view.span(home, problem.site),
            node: None,
            user: None,
        })
    });
    let (mut untyped, mut found): (Vec<_>, Vec<_>) =
        found.partition(|it| it.problem.kind == ProblemKind::Untyped);
    found.sort_by_cached_key(|at| view.position(at.span));
    let syntax_errors =
        || faulty.keys().flat_map(|&file| &collect_file(view.db, file).syntax_errors);
    let broken = BrokenLines::new(view, syntax_errors());
    causes::drop_repetitions(view, &mut found);
    found.retain(|at| !broken.touches(at.span));

    let main = view.home(Def::Main).filter(|_| !found.is_empty());
    let homes: FxHashSet<Home> = found.iter().map(|at| at.home).chain(main).collect();
    let trees: FxHashMap<Home, Tree<'_>> =
        homes.into_iter().map(|home| (home, Tree::new(view.body(home)))).collect();
    for at in &mut found {
        (at.node, at.user) = trees[&at.home].locate(at.problem);
    }
    causes::drop_consequences(view, &mut found);

    let mut reporter = Reporter::new(view, similar_names, &trees);
    let mut diagnostics = reporter.whole_program();
    diagnostics.extend(reporter.word_all(found));
    // Several problems may have been traced back to one place.
    let mut seen = FxHashSet::default();
    diagnostics.retain(|it| {
        !broken.touches(it.primary.span) && seen.insert((it.primary.span, it.message.clone()))
    });
    diagnostics.extend(syntax_errors().cloned());
    if !diagnostics.iter().any(Diagnostic::is_error) {
        untyped.sort_by_key(|at| view.item(at.home).def);
        diagnostics.extend(untyped.first().map(|&at| reporter.word(at)));
    }
    diagnostics
}

/// An empty diagnostic at `span`, with the labels and notes that say why `slot` has its type.
pub(crate) fn slot_origin(view: &View<'_>, slot: Slot, span: Span) -> Diagnostic {
    let (similar_names, trees) = (&mut SimilarNames::default(), &FxHashMap::default());
    let mut reporter = Reporter::new(view, similar_names, trees);
    reporter.with_slot_origin(Diagnostic::error(Code(""), Phase::Semantic, span, ""), slot)
}

impl<'a> Reporter<'a> {
    fn new(
        view: &'a View<'a>,
        similar_names: &'a mut SimilarNames,
        trees: &'a FxHashMap<Home, Tree<'a>>,
    ) -> Reporter<'a> {
        let (explainer, miswritten) = (view.explainer(), MiswrittenCalls::default());
        Reporter { view, explainer, similar_names, trees, miswritten, is_detailed: true }
    }

    fn word_all(&mut self, found: Vec<At<'_>>) -> Vec<Diagnostic> {
        let mut worded = Vec::new();
        for (index, mistake) in self.gather(found).into_iter().enumerate() {
            self.is_detailed = index < MOST_DETAILED;
            worded.push((&mistake.first.problem.kind, self.word_mistake(mistake)));
        }
        worded.retain(|(problem, _)| !self.miswritten.cause(problem));
        worded.into_iter().map(|(_, diagnostic)| diagnostic).collect()
    }

    fn word_mistake(&mut self, Mistake { first, others }: Mistake<'_>) -> Diagnostic {
        let diagnostic = self.word(first);
        let unshown = others.len().saturating_sub(MOST_REPEATS_SHOWN);
        let shown = others.into_iter().take(MOST_REPEATS_SHOWN);
        shown
            .fold(diagnostic, |diagnostic, span| diagnostic.with_label_at(Some(span), "here too"))
            .with_note_if(
                unshown > 0,
                format!("it comes up in {}", words::count(unshown, "more place")),
            )
    }

    fn word(&mut self, at: At<'_>) -> Diagnostic {
        use ProblemKind::*;
        let diagnostic = match &at.problem.kind {
            UndefinedVariable { name, similar } => self.undefined_variable(at, *name, *similar),
            UndefinedFunction { name, similar } => self.undefined_function(at, *name, *similar),
            UndefinedType(name) => self.undefined_type(at, *name),
            MissingNew(name) => self.missing_new(at, *name),
            SelfOutsideMethod => self.self_outside_method(at),
            NotAssignable(what) => self.not_assignable(at, *what),
            NoBase => self.no_base(at),
            NoMethod { receiver, name } => self.no_method(at, receiver, *name),
            NoAttribute { receiver, name } => self.no_attribute(at, receiver, *name),
            PrivateAttribute { receiver, attribute } => {
                self.private_attribute(at, *receiver, *attribute)
            }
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
        let diagnostic = self.with_macro_place(diagnostic, at.home, at.problem.site);
        self.with_use_in_macro(diagnostic, at)
    }

    /// An error in an argument is at the call, though it may be the macro that objects.
    fn with_use_in_macro(&self, diagnostic: Diagnostic, at: At<'_>) -> Diagnostic {
        let user = at.user.filter(|user| user.site().expansion != at.problem.site.expansion);
        match user.and_then(|user| self.view.span_in_macro(at.home, user.site())) {
            Some((name, span)) => {
                diagnostic.with_label_at(Some(span), format!("the macro `{name}` uses it here"))
            }
            None => diagnostic,
        }
    }

    /// Inside an expansion the diagnostic stands at the call, and its label moves into the macro.
    fn with_macro_place(&self, mut diagnostic: Diagnostic, home: Home, site: Site) -> Diagnostic {
        let Some((name, span)) = self.view.span_in_macro(home, site) else { return diagnostic };
        let label = std::mem::replace(
            &mut diagnostic.primary.message,
            "in the expansion of this call".into(),
        );
        diagnostic.suggestion = None;
        let label = if label.is_empty() { format!("here, in the macro `{name}`") } else { label };
        diagnostic.with_secondary(span, label)
    }
}

/// The parts of a diagnostic that only some have.
trait Decorate {
    /// Adds a label where there is a free place for it: a built-in has none.
    fn with_label_at(self, span: Option<Span>, message: impl Into<String>) -> Diagnostic;

    fn with_note_if(self, applies: bool, note: impl Into<String>) -> Diagnostic;
}

impl Decorate for Diagnostic {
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
