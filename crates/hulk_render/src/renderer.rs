//! Renders one report after another, and keeps the text of each diagnostic for as long as it holds.
//!
//! Every report of a watch is written in full, but a save leaves nearly all of it as it was. The
//! compiler hands back a diagnostic that has not changed as the same allocation. Its text can be used
//! again if, besides, no file that it points into has changed in or before the lines that it quotes.
//!
//! Say `a.hulk` has errors on lines 3 and 90, and line 50 is edited. The first keeps its text. The
//! second is rendered again, since its line may have moved. The other files cost one comparison of
//! pointers each, however many diagnostics they have.

use std::sync::Arc;

use hulk_source::{Db, Diagnostic, SourceFile, Span, common_ends};
use rustc_hash::FxHashMap;

use crate::{Format, Message, Page};

pub struct Renderer {
    style: Style,
    /// Those of the current report, in its order.
    lists: Vec<RenderedList>,
}

struct Style {
    format: Format,
    /// An empty page, which tells whether there are colours.
    blank: Page,
}

/// The diagnostics of one file.
#[derive(Default)]
struct RenderedList {
    file: Option<SourceFile>,
    diagnostics: Arc<[Arc<Diagnostic>]>,
    errors: usize,
    /// For each diagnostic, its text if that has been needed.
    blocks: Vec<Option<Arc<str>>>,
    /// All of those in one piece, if that has been needed.
    joined: Option<String>,
    /// The files that the blocks point into, as they were then.
    quoted: FxHashMap<SourceFile, Arc<str>>,
}

/// A copy of a file's text, which is the same allocation until that text is set again.
#[salsa::tracked(no_eq, returns(ref))]
fn snapshot(db: &dyn Db, file: SourceFile) -> Arc<str> {
    file.text(db).into()
}

impl Renderer {
    /// The text is coloured if `page` is.
    pub fn new(format: Format, page: &Page) -> Renderer {
        Renderer { style: Style { format, blank: page.blank() }, lists: Vec::new() }
    }

    /// Takes the next report, as one list for each file, and drops the text that no longer holds.
    pub fn update<'a>(
        &mut self,
        db: &dyn Db,
        lists: impl IntoIterator<Item = (SourceFile, &'a Arc<[Arc<Diagnostic>]>)>,
    ) {
        let with_file = |list: RenderedList| Some((list.file?, list));
        let mut earlier = FxHashMap::from_iter(self.lists.drain(..).filter_map(with_file));
        for (file, diagnostics) in lists {
            let mut list = earlier.remove(&file).unwrap_or_default();
            list.file = Some(file);
            list.update(db, diagnostics);
            self.lists.push(list);
        }
    }

    /// The text of the first `errors` errors and `warnings` warnings, in the report's order.
    pub fn in_order(&mut self, db: &dyn Db, mut errors: usize, mut warnings: usize) -> Vec<&str> {
        let mut pieces = Vec::new();
        for list in &mut self.lists {
            let shown_errors = list.errors.min(errors);
            let shown_warnings = (list.diagnostics.len() - list.errors).min(warnings);
            (errors, warnings) = (errors - shown_errors, warnings - shown_warnings);
            if shown_errors + shown_warnings == list.diagnostics.len() {
                pieces.push(list.joined(db, &self.style));
                continue;
            }
            let mut shown = Vec::from_iter(list.indices(true).take(shown_errors));
            shown.extend(list.indices(false).take(shown_warnings));
            shown.sort_unstable();
            for &index in &shown {
                list.block(db, &self.style, index);
            }
            pieces.extend(shown.into_iter().filter_map(|index| list.blocks[index].as_deref()));
        }
        pieces
    }

    /// The text of at most `limit` diagnostics, errors first. Each is rendered only when it is taken.
    pub fn errors_first(&mut self, db: &dyn Db, limit: usize) -> impl Iterator<Item = Arc<str>> {
        let of_severity = |is_error: bool| {
            let lists = self.lists.iter().enumerate();
            lists.flat_map(move |(at, list)| list.indices(is_error).map(move |index| (at, index)))
        };
        let chosen = Vec::from_iter(of_severity(true).chain(of_severity(false)).take(limit));
        chosen
            .into_iter()
            .map(move |(at, index)| Arc::clone(self.lists[at].block(db, &self.style, index)))
    }
}

impl RenderedList {
    fn update(&mut self, db: &dyn Db, diagnostics: &Arc<[Arc<Diagnostic>]>) {
        let is_unedited = |(&file, old)| Arc::ptr_eq(old, snapshot(db, file));
        if Arc::ptr_eq(&self.diagnostics, diagnostics) && self.quoted.iter().all(is_unedited) {
            return;
        }
        // Only the files of diagnostics that are still there may be looked at: the others may be
        // from a database that is gone.
        let old_texts = std::mem::take(&mut self.quoted);
        let mut intact_lengths = FxHashMap::default();
        let mut is_intact = |Span { file, range }| {
            let intact = intact_lengths.entry(file).or_insert_with(|| {
                let new = self.quoted.entry(file).or_insert(Arc::clone(snapshot(db, file)));
                length_of_intact_lines(&old_texts[&file], new)
            });
            usize::from(range.end()) < *intact
        };
        let old = self.diagnostics.iter().map(Arc::as_ptr).zip(self.blocks.drain(..));
        let mut old = FxHashMap::from_iter(old);
        for diagnostic in diagnostics.iter() {
            let block = old.remove(&Arc::as_ptr(diagnostic)).flatten();
            self.blocks.push(block.filter(|_| spans(diagnostic).all(&mut is_intact)));
        }
        self.errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        self.diagnostics = Arc::clone(diagnostics);
        self.joined = None;
    }

    /// The positions of its errors, or of its warnings.
    fn indices(&self, of_errors: bool) -> impl Iterator<Item = usize> {
        let count = if of_errors { self.errors } else { self.diagnostics.len() - self.errors };
        let all = 0..self.diagnostics.len();
        all.filter(move |&index| self.diagnostics[index].is_error() == of_errors).take(count)
    }

    fn block(&mut self, db: &dyn Db, style: &Style, index: usize) -> &Arc<str> {
        self.blocks[index].get_or_insert_with(|| {
            let diagnostic = &self.diagnostics[index];
            for Span { file, .. } in spans(diagnostic) {
                self.quoted.entry(file).or_insert_with(|| Arc::clone(snapshot(db, file)));
            }
            let mut page = style.blank.blank();
            style.format.add_message(&mut page, &Message::of_diagnostic(db, diagnostic));
            page.as_str().into()
        })
    }

    fn joined(&mut self, db: &dyn Db, style: &Style) -> &str {
        let joined = self.joined.take().unwrap_or_else(|| {
            let mut joined = String::new();
            for index in 0..self.blocks.len() {
                joined += self.block(db, style, index);
            }
            joined
        });
        self.joined.insert(joined)
    }
}

/// The length in bytes of the whole lines with which both texts start. No limit, if they are one.
fn length_of_intact_lines(old: &Arc<str>, new: &Arc<str>) -> usize {
    if Arc::ptr_eq(old, new) {
        return usize::MAX;
    }
    let (common, _) = common_ends(old, new);
    let line_end = old.as_bytes()[..common].iter().rposition(|byte| b"\r\n".contains(byte));
    line_end.map_or(0, |line_end| line_end + 1)
}

/// Every place whose line and column, or text, is part of the rendered diagnostic.
fn spans(diagnostic: &Diagnostic) -> impl Iterator<Item = Span> {
    let labels = std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary);
    let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
    labels.map(|label| label.span).chain(edits.map(|edit| edit.span))
}
