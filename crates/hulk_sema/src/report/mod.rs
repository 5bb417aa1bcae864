//! Turns what the stages found into diagnostics: one for each mistake, worded and placed.
//!
//! All of HULK's semantic wording is in this folder.

mod declarations;
mod macros;
mod members;
mod mismatch;
mod names;
mod origin;
mod type_text;
mod whole_program;
mod words;

use hulk_source::{Code, Diagnostic, Phase, SourceFile, Span, line_index};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use names::SimilarNames;
pub(crate) use type_text::type_text;

use crate::check::check_body;
use crate::collect::{Site, collect_file};
use crate::def::Slot;
use crate::infer::{Explainer, Home};
use crate::problem::{Problem, ProblemKind};
use crate::program::View;

/// With more problems than this, the searches that make a diagnostic more helpful are left out.
/// Each can take as long as the program is large, and nobody reads that many.
const MOST_DETAILED: usize = 1_000;

struct Reporter<'a> {
    view: &'a View<'a>,
    explainer: Explainer<'a>,
    similar_names: &'a mut SimilarNames,
    is_detailed: bool,
}

/// The problem that is being worded.
#[derive(Clone, Copy)]
struct At<'a> {
    home: Home,
    problem: &'a Problem,
    span: Span,
}

impl At<'_> {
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
        problems.map(move |problem| At { home, problem, span: view.span(home, problem.site) })
    });
    let (mut untyped, mut found): (Vec<_>, Vec<_>) =
        found.partition(|it| it.problem.kind == ProblemKind::Untyped);
    found.sort_by_cached_key(|at| view.position(at.span));
    drop_repetitions(view, &mut found);

    let is_detailed = found.len() <= MOST_DETAILED;
    let mut reporter = Reporter { view, explainer: view.explainer(), similar_names, is_detailed };
    let mut diagnostics = reporter.whole_program();
    diagnostics.extend(found.into_iter().map(|at| reporter.word(at)));

    let syntax_errors =
        || faulty.keys().flat_map(|&file| &collect_file(view.db, file).syntax_errors);
    let broken = BrokenLines::new(view, syntax_errors());
    diagnostics.retain(|diagnostic| !broken.touches(diagnostic.primary.span));
    diagnostics.extend(syntax_errors().cloned());
    if !diagnostics.iter().any(Diagnostic::is_error) {
        untyped.sort_by_key(|at| view.item(at.home).def);
        diagnostics.extend(untyped.first().map(|&at| reporter.word(at)));
    }
    diagnostics
}

/// An empty diagnostic at `span`, with the labels and notes that say why `slot` has its type.
pub(crate) fn slot_origin(view: &View<'_>, slot: Slot, span: Span) -> Diagnostic {
    let similar_names = &mut SimilarNames::default();
    let mut reporter =
        Reporter { view, explainer: view.explainer(), similar_names, is_detailed: true };
    reporter.with_slot_origin(Diagnostic::error(Code(""), Phase::Semantic, span, ""), slot)
}

/// An argument of a macro is copied to each use, and the macro's own mistakes to each call.
fn drop_repetitions(view: &View<'_>, found: &mut Vec<At<'_>>) {
    let written =
        |at: &At<'_>| (view.written_span(at.home, at.problem.site), at.problem.kind.code());
    let is_in_definition = |at: &At<'_>| view.item(at.home).header.is_macro();
    let in_definitions: FxHashSet<_> =
        found.iter().filter(|at| is_in_definition(at)).map(written).collect();
    let in_calls: FxHashSet<_> =
        found.iter().filter(|at| at.problem.site.expansion.is_some()).map(written).collect();
    let mut seen = FxHashSet::default();
    found.retain(|at| {
        let key = written(at);
        let call = (!in_definitions.contains(&key)).then_some(at.span);
        !(is_in_definition(at) && in_calls.contains(&key)) && seen.insert((key, call))
    });
}

/// The lines that have a syntax error. What the parser made of them is a guess, so a semantic
/// error that touches one is likely to be no mistake of its own.
struct BrokenLines<'a> {
    view: &'a View<'a>,
    lines: FxHashMap<SourceFile, Vec<u32>>,
}

impl<'a> BrokenLines<'a> {
    fn new(view: &'a View<'a>, errors: impl Iterator<Item = &'a Diagnostic>) -> BrokenLines<'a> {
        let mut lines = FxHashMap::<_, Vec<u32>>::default();
        for Span { file, range } in errors.filter(|it| it.is_error()).map(|it| it.primary.span) {
            lines.entry(file).or_default().push(line_index(view.db, file).line_at(range.start()));
        }
        lines.values_mut().for_each(|lines| lines.sort_unstable());
        BrokenLines { view, lines }
    }

    fn touches(&self, Span { file, range }: Span) -> bool {
        self.lines.get(&file).is_some_and(|lines| {
            let [first, last] =
                [range.start(), range.end()].map(|at| line_index(self.view.db, file).line_at(at));
            lines.get(lines.partition_point(|&line| line < first)).is_some_and(|&line| line <= last)
        })
    }
}

impl Reporter<'_> {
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

            Mismatch { found, expected, because } => self.mismatch(at, found, expected, *because),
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
        self.with_macro_place(diagnostic, at.home, at.problem.site)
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

/// Adds a label where there is a place for it: a built-in has none.
trait WithLabelAt {
    fn with_label_at(self, span: Option<Span>, message: impl Into<String>) -> Diagnostic;
}

impl WithLabelAt for Diagnostic {
    fn with_label_at(self, span: Option<Span>, message: impl Into<String>) -> Diagnostic {
        let is_taken =
            |span: &Span| self.secondary.iter().chain([&self.primary]).any(|it| it.span == *span);
        match span.filter(|span| !is_taken(span)) {
            Some(span) => self.with_secondary(span, message),
            None => self,
        }
    }
}
