//! Gathers the diagnostics of all programs into a report, doing again only what a change affects.
//!
//! A compiler gives one list for each file. The workspace amends it: with hints about other files,
//! with trouble in reading the file, and for `--strict`. It keeps each amended list beside what it was
//! made from, so a file whose list is as it was costs a look-up, whatever its number of diagnostics.

use std::path::Path;
use std::sync::Arc;

use hulk_source::{
    Diagnostic, Encoding, Interrupted, Phase, SourceFile, Span, TextRange, TextSize,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Workspace;
use crate::hints::{self, Hint};
use crate::report::{FileDiagnostics, make_strict};
use crate::{Language, MAX_ERRORS, Problem, Program, Report, messages};

type List = Arc<[Arc<Diagnostic>]>;

/// The lists of the last report.
#[derive(Default)]
pub(super) struct AmendedLists {
    by_file: FxHashMap<SourceFile, AmendedList>,
    /// The keys of `by_file`, by path.
    order: Vec<SourceFile>,
}

struct AmendedList {
    /// As the compiler gave it.
    original: List,
    circumstances: Circumstances,
    lacks_a_name: bool,
    /// With the position of the diagnostic that each is for.
    hints: Vec<(usize, Hint)>,
    /// The version of the workspace's outside names that `hints` were found in.
    hinted_at: u64,
    amended: FileDiagnostics,
    cutoffs: Vec<Span>,
}

/// All but the hints that decides how a list is amended.
#[derive(Clone, PartialEq)]
struct Circumstances {
    is_strict: bool,
    /// What is to be said about the file's encoding.
    of_reading: Option<Diagnostic>,
    /// Some file of the program gave no text.
    is_incomplete: bool,
    /// For a file that was only assumed to be HULK, the number of its program's last check. Any edit
    /// can make it look like another language.
    assumed_at: Option<u64>,
}

/// What went wrong with the files before any language saw them.
#[derive(Default)]
struct ReadingTrouble<'a> {
    problems: Vec<Problem>,
    diagnostics: FxHashMap<SourceFile, (&'a Program, Diagnostic)>,
    /// The paths of the programs that lack the text of a file.
    incomplete: FxHashSet<&'a Path>,
}

impl AmendedLists {
    pub(super) fn lacks_a_name(&self, file: SourceFile, list: &List) -> bool {
        match self.by_file.get(&file).filter(|known| Arc::ptr_eq(&known.original, list)) {
            Some(known) => known.lacks_a_name,
            None => list.iter().any(|diagnostic| hulk_report::undefined_name(diagnostic)),
        }
    }
}

impl Workspace {
    pub(super) fn report(&mut self) -> Result<Report, Interrupted> {
        let mut report = Report::default();
        (report.files, report.programs) = (self.programs.file_count(), self.programs.len());
        report.activity = self.db.take_activity();
        if self.programs.reports().next().is_some() {
            self.outside_names.update(&self.db)?;
        }
        let mut lists = std::mem::take(&mut self.amended_lists);
        self.amend_all(&mut lists, &mut report);
        for list in lists.order.iter().map(|file| &lists.by_file[file]) {
            report.cutoffs.extend(&list.cutoffs);
            if !list.amended.diagnostics.is_empty() {
                report.by_file.push(list.amended.clone());
            }
        }
        self.lacks_a_name = lists.by_file.values().any(|list| list.lacks_a_name);
        self.amended_lists = lists;

        report.problems.extend(self.layout.problems.iter().cloned());
        if report.files == 0 && report.problems.is_empty() {
            let roots = self.request.roots.iter();
            report.problems.extend(roots.map(|root| Problem::no_source(&root.typed)));
        }
        report.problems.sort_by(|a, b| a.path.cmp(&b.path));
        report.problems.dedup();
        // What the hints have read is no part of the check.
        self.db.take_activity();
        Ok(report)
    }

    /// Brings `lists` up to date, and puts into `report` what is in none of them.
    fn amend_all(&self, lists: &mut AmendedLists, report: &mut Report) {
        let mut trouble = self.reading_trouble();
        report.problems = trouble.problems;
        let mut earlier = std::mem::take(&mut lists.by_file);
        lists.by_file.reserve(earlier.len());
        let mut has_new_file = false;
        let mut add = |program: &Program, file, original: &List, of_reading| {
            let circumstances = Circumstances {
                is_strict: self.is_strict,
                of_reading,
                is_incomplete: trouble.incomplete.contains(program.path()),
                assumed_at: program
                    .is_assumed_to_be_hulk(self.request.language)
                    .then(|| program.last_check()),
            };
            let known = earlier.remove(&file);
            has_new_file |= known.is_none();
            lists.by_file.insert(file, self.amend(program, file, original, circumstances, known));
        };
        for (program, found) in self.programs.reports() {
            for list in &found.files {
                let of_reading = trouble.diagnostics.remove(&list.file).map(|(_, it)| it);
                add(program, list.file, &list.diagnostics, of_reading);
            }
            let (errors, warnings) = (&mut report.unworded_errors, &mut report.unworded_warnings);
            *errors += found.unworded.errors;
            *warnings += found.unworded.warnings;
            *(if self.is_strict { errors } else { warnings }) += found.unworded.relaxed;
        }
        for (file, (program, of_reading)) in trouble.diagnostics {
            add(program, file, &List::default(), Some(of_reading));
        }
        if has_new_file || !earlier.is_empty() {
            // Nearly all are in order already, which the sort makes use of.
            let listed = FxHashSet::from_iter(lists.order.iter().copied());
            lists.order.retain(|file| lists.by_file.contains_key(file));
            lists.order.extend(lists.by_file.keys().filter(|file| !listed.contains(file)));
            lists.order.sort_by_key(|file| file.path(&self.db));
        }
    }

    /// Returns `known`, the file's list in the last report, if that still holds.
    fn amend(
        &self,
        program: &Program,
        file: SourceFile,
        original: &List,
        circumstances: Circumstances,
        known: Option<AmendedList>,
    ) -> AmendedList {
        let hinted_at = self.outside_names.version();
        let known = known.filter(|known| {
            let is_same = Arc::ptr_eq(&known.original, original)
                || (known.original.is_empty() && original.is_empty());
            is_same && known.circumstances == circumstances
        });
        let known = match known {
            Some(known) if known.hinted_at == hinted_at => return known,
            known => known,
        };
        let numbered = original.iter().enumerate();
        let hints =
            Vec::from_iter(numbered.filter_map(|(at, it)| Some((at, self.hint(program, it)?))));
        if let Some(known) = known.filter(|known| known.hints == hints) {
            return AmendedList { hinted_at, ..known };
        }

        let mut list = original.to_vec();
        for (at, hint) in &hints {
            hint.add_to(&self.db, Arc::make_mut(&mut list[*at]));
        }
        if circumstances.is_incomplete {
            // The missing names may well be in the file that could not be read.
            list.retain(|diagnostic| !hulk_report::undefined_name(diagnostic));
        }
        if circumstances.assumed_at.is_some() {
            hints::suggest_language(&self.db, &mut list);
        }
        let cutoffs = cutoffs(program.language(), &list);
        if let Some(diagnostic) = &circumstances.of_reading {
            let at = list.partition_point(|it| it.order_in_file() < diagnostic.order_in_file());
            list.insert(at, Arc::new(diagnostic.clone()));
        }
        for diagnostic in list.iter_mut().filter(|_| circumstances.is_strict) {
            make_strict(diagnostic);
        }
        AmendedList {
            original: Arc::clone(original),
            circumstances,
            lacks_a_name: original.iter().any(|it| hulk_report::undefined_name(it)),
            hints,
            hinted_at,
            amended: FileDiagnostics::new(file, list.into()),
            cutoffs,
        }
    }

    fn reading_trouble(&self) -> ReadingTrouble<'_> {
        let mut trouble = ReadingTrouble::default();
        for file in self.badly_read.iter().map(|path| &self.files[path]) {
            let Some(program) = file.program.as_ref().and_then(|id| self.programs.get(id)) else {
                continue;
            };
            let diagnostic = match &file.reading {
                Ok(Encoding::Windows1252 { evidence }) => {
                    let rest = &file.source.text(&self.db)[usize::from(*evidence)..];
                    let length = rest.chars().next().map(TextSize::of).unwrap_or_default();
                    let span = Span::new(file.source, TextRange::at(*evidence, length));
                    Some(messages::read_as_windows_1252(span))
                }
                Ok(_) => None,
                Err(why) => {
                    trouble.incomplete.insert(program.path());
                    let problem = Problem::unreadable(file.source.path(&self.db), why.clone());
                    let error = problem.as_lexical_error(file.source);
                    trouble.problems.extend(error.is_none().then_some(problem));
                    error
                }
            };
            trouble.diagnostics.extend(diagnostic.map(|it| (file.source, (program, it))));
        }
        trouble
    }
}

/// The diagnostics with which one kind reaches its limit in a file. HULK has none for semantic ones.
fn cutoffs(language: Language, list: &[Arc<Diagnostic>]) -> Vec<Span> {
    let mut counts = FxHashMap::<_, usize>::default();
    let mut cutoffs = Vec::new();
    for diagnostic in list.iter().filter(|_| list.len() >= MAX_ERRORS) {
        if language != Language::Hulk || diagnostic.phase != Phase::Semantic {
            let count = counts.entry((diagnostic.phase, diagnostic.is_error())).or_default();
            *count += 1;
            cutoffs.extend((*count == MAX_ERRORS).then_some(diagnostic.primary.span));
        }
    }
    cutoffs
}
