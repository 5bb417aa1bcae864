//! A program that spans files, as COOL's may.
//!
//! A program is a list of classes, in any order. So its files are checked as one text, laid end to
//! end, and each place in that text is then traced back to its file. Every file must parse by itself
//! first, or an unclosed comment in one could swallow the start of the next.

use hulk_ir::Module;
use hulk_source::{Database, Db, Diagnostic, Phase, SourceFile, Span, TextRange, TextSize};
use salsa::Setter;

use crate::syntax::parse_file;

pub struct Joined {
    whole: SourceFile,
    parts: Parts,
}

/// Each file, with the offset at which it starts in the whole text.
pub(crate) struct Parts(Vec<(TextSize, SourceFile)>);

impl Joined {
    pub fn new(db: &dyn Db) -> Joined {
        let whole = SourceFile::new(db, Default::default(), String::new());
        Joined { whole, parts: Parts::only(whole) }
    }

    /// Makes `files` the program, and gives its errors and warnings by file and position.
    pub fn check(&mut self, db: &mut Database, files: &[SourceFile]) -> Vec<Diagnostic> {
        let broken = files.iter().filter(|file| !parse_file(db, **file).errors().is_empty());
        let mut diagnostics = Vec::from_iter(broken.flat_map(|file| crate::check(db, *file)));
        diagnostics.retain(|diagnostic| diagnostic.phase != Phase::Semantic);
        if !diagnostics.is_empty() {
            return diagnostics;
        }

        let (mut text, mut parts) = (String::new(), Vec::new());
        for &file in files {
            parts.push((TextSize::of(&text), file));
            text += file.text(db);
            // It ends a comment on the last line.
            text.push('\n');
        }
        self.parts = Parts(parts);
        self.whole.set_text(db).to(text);
        let mut diagnostics = crate::check(db, self.whole);
        for diagnostic in &mut diagnostics {
            let labels = diagnostic.secondary.iter_mut().chain([&mut diagnostic.primary]);
            let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
            for span in labels.map(|label| &mut label.span).chain(edits.map(|edit| &mut edit.span))
            {
                let (part, range) = self.parts.locate(span.range);
                *span = Span::new(files[part], range);
            }
        }
        diagnostics
    }

    /// Only if the last check found no error.
    pub fn lower(&self, db: &dyn Db) -> Module {
        crate::lower::lower_parts(db, self.whole, &self.parts)
    }
}

impl Parts {
    pub(crate) fn only(file: SourceFile) -> Parts {
        Parts(vec![(TextSize::new(0), file)])
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.0.iter().map(|(_, file)| *file)
    }

    /// The position of the file in which a range of the whole text lies, and the range within it.
    pub(crate) fn locate(&self, range: TextRange) -> (usize, TextRange) {
        let part = self.0.partition_point(|(start, _)| *start <= range.start()) - 1;
        (part, range - self.0[part].0)
    }
}
