//! Applies certain fixes until none is left that works.
//!
//! Each round takes the diagnostics in the order of their phases, because a syntax error can give
//! the checker a false picture of the program, and tries each on the text that the fixes before it
//! have left. A fix may bring a hidden error to light, or clear the way for one that failed, so the
//! rounds go on until one changes nothing.

use std::hash::BuildHasher;
use std::path::{Path, PathBuf};

use hulk_source::{Code, Diagnostic, Edit, Fix, LineIndex, Phase, Severity, SourceFile};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::Draft;
use crate::draft::{Finding, FindingId, Version};
use crate::trial::{Outcome, meet};

/// With more fixes than this to try, they are tried together, and halved if that fails. A thousand
/// `&&` then take one check, and not a thousand.
const MOST_TRIED_SINGLY: usize = 16;

/// Ends fixes that would go on making the text longer.
const MOST_ROUNDS: usize = 500;

/// What [`Draft::mend`] may change.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    /// Whether to mend a diagnostic, given its file and the text that it points at.
    pub is_wanted: &'a dyn Fn(&Diagnostic, &Path, &str) -> bool,
    /// Whether a file may be changed.
    pub is_editable: &'a dyn Fn(&Path) -> bool,
}

impl Scope<'_> {
    pub const EVERYTHING: Scope<'static> =
        Scope { is_wanted: &|_, _, _| true, is_editable: &|_| true };
}

#[derive(Debug, Default)]
pub struct Mended {
    /// The new text of each file that has changed, by path.
    pub files: Vec<(PathBuf, String)>,
    /// By path and line.
    pub repairs: Vec<Repair>,
}

/// A diagnostic whose fix was applied.
#[derive(Debug)]
pub struct Repair {
    pub path: PathBuf,
    /// As the file was at that moment.
    pub line: u32,
    pub code: Code,
    pub message: String,
}

impl Draft {
    /// The program with all its certain fixes that work. The draft stays a copy of the original.
    pub fn mend(&mut self, scope: Scope<'_>) -> Mended {
        let version = self.start();
        let mut mender = Mender { draft: self, scope, version, repairs: Vec::new() };
        let mut seen = FxHashSet::default();
        // The texts repeat when a round changes nothing, or when fixes go round in a circle.
        while seen.len() < MOST_ROUNDS && seen.insert(FxBuildHasher.hash_one(&mender.version.texts))
        {
            mender.round();
        }
        mender.finish()
    }
}

struct Mender<'a> {
    draft: &'a mut Draft,
    scope: Scope<'a>,
    version: Version,
    repairs: Vec<Repair>,
}

impl Mender<'_> {
    /// Ends at the first phase that gets anywhere, since that may have revealed more of itself.
    fn round(&mut self) {
        let repairs_before = self.repairs.len();
        for severity in [Severity::Error, Severity::Relaxed] {
            for phase in [Phase::Lexical, Phase::Syntactic, Phase::Semantic] {
                let is_due = |it: &Diagnostic| {
                    (it.severity, it.phase) == (severity, phase) && it.has_certain_fix()
                };
                let due = self.version.findings.iter().filter(|it| is_due(&it.diagnostic));
                self.mend_all(&Vec::from_iter(due.map(|finding| finding.id)));
                if self.repairs.len() > repairs_before {
                    return;
                }
            }
        }
    }

    fn mend_all(&mut self, ids: &[FindingId]) {
        if ids.len() <= MOST_TRIED_SINGLY {
            for &id in ids {
                self.mend_one(id);
            }
        } else if !self.mend_together(ids) {
            let (first, second) = ids.split_at(ids.len() / 2);
            self.mend_all(first);
            self.mend_all(second);
        }
    }

    fn mend_one(&mut self, id: FindingId) {
        let version = self.version.clone();
        if let Some(finding) = version.finding(id).filter(|it| self.may_mend(&it.diagnostic)) {
            let outcome = self.draft.try_certain_fixes(&version, finding);
            self.accept(outcome);
        }
    }

    /// Leaves for a later round the diagnostics that have rival fixes, or whose edits meet others.
    fn mend_together(&mut self, ids: &[FindingId]) -> bool {
        let version = self.version.clone();
        let ids: FxHashSet<&FindingId> = ids.iter().collect();
        let (mut targets, mut edits) = (Vec::<&Finding>::new(), Vec::<Edit>::new());
        for finding in version.findings.iter().filter(|it| ids.contains(&it.id)) {
            let mut certain = finding.diagnostic.fixes.iter().filter(|fix| fix.is_certain());
            let (Some(fix), None) = (certain.next(), certain.next()) else { continue };
            let clashes = |edit: &Edit| edits.iter().any(|other| meet(edit.span, other.span));
            if !fix.edits.iter().any(clashes) && self.may_mend(&finding.diagnostic) {
                targets.push(finding);
                edits.extend(fix.edits.iter().cloned());
            }
        }
        if targets.is_empty() {
            return false;
        }
        let outcome = self.draft.try_together(&version, &targets, &edits);
        self.accept(outcome)
    }

    fn may_mend(&self, diagnostic: &Diagnostic) -> bool {
        let span = diagnostic.primary.span;
        let text = &self.draft.text(&self.version.texts, span.file)[span.range];
        (self.scope.is_wanted)(diagnostic, span.file.path(&self.draft.db), text)
            && !self.may_be_an_artefact(diagnostic)
    }

    /// A lost brace can leave the rest of a function at the top level, where it looks like a relaxed
    /// form. To rearrange it would bury the mistake, so that waits until the file has no errors.
    fn may_be_an_artefact(&self, diagnostic: &Diagnostic) -> bool {
        let span = diagnostic.primary.span;
        let is_in_place = |edit: &Edit| {
            edit.span.file == span.file && span.range.contains_inclusive(edit.span.range.start())
        };
        let rearranges = |fix: &Fix| !fix.edits.iter().all(is_in_place);
        let is_an_error_here = |it: &Diagnostic| it.is_error() && it.primary.span.file == span.file;
        diagnostic.severity == Severity::Relaxed
            && diagnostic.fixes.iter().any(rearranges)
            && self.version.findings.iter().any(|it| is_an_error_here(&it.diagnostic))
    }

    fn accept(&mut self, outcome: Option<Outcome>) -> bool {
        let Some(Outcome { version, fixed, .. }) = outcome else { return false };
        let draft = &*self.draft;
        let is_editable = |file: &SourceFile| (self.scope.is_editable)(file.path(&draft.db));
        if !version.texts.keys().all(is_editable) {
            return false;
        }
        // Fixes that were made together share one text, and so one index of its lines.
        let mut indices = FxHashMap::default();
        for (Diagnostic { code, message, primary, .. }, texts) in &fixed {
            let text = draft.text(texts, primary.span.file);
            let lines = indices.entry(text.as_ptr()).or_insert_with(|| LineIndex::new(text));
            self.repairs.push(Repair {
                path: primary.span.file.path(&draft.db).to_owned(),
                line: lines.position(text, primary.span.range.start()).line,
                code: *code,
                message: message.clone(),
            });
        }
        self.version = version;
        true
    }

    fn finish(mut self) -> Mended {
        let mut files = Vec::new();
        for (path, &file) in &self.draft.files {
            let text = self.draft.text(&self.version.texts, file);
            if text != self.draft.original(file) {
                files.push((path.clone(), text.to_owned()));
            }
        }
        self.repairs.retain(|_| !files.is_empty());
        self.repairs.sort_by(|a, b| (&a.path, a.line).cmp(&(&b.path, b.line)));
        Mended { files, repairs: self.repairs }
    }
}
