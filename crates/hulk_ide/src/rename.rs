//! Renames a symbol in the whole program, unless that would change what the program means.
//!
//! There is no list of the ways in which names can clash. The edits are made on a copy of the
//! program, which must then have no new error, and just the same references.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::PathBuf;

use hulk_sema::semantics::{Occurrence, Role, SymbolKind};
use hulk_source::{Diagnostic, SourceFile, Span, TextRange, TextSize};
use hulk_syntax::SyntaxKind::IDENT;

use crate::{Analysis, Edit, Scratch, apply_edits, tokens};

#[derive(Debug)]
pub enum RenameError {
    NoSymbol,
    BuiltIn(&'static str),
    NotAName(String),
    /// A use of the name may be hidden in what could not be parsed.
    SyntaxErrors(PathBuf),
    NewError {
        name: String,
        message: String,
    },
    /// A name at this place would stand for something else than it does now.
    Capture {
        name: String,
        path: PathBuf,
        line: u32,
    },
}

impl fmt::Display for RenameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = |path: &PathBuf| path.file_name().unwrap_or_default().display().to_string();
        match self {
            RenameError::NoSymbol => write!(f, "there is nothing to rename here"),
            RenameError::BuiltIn(name) => write!(f, "`{name}` is built in, and cannot be renamed"),
            RenameError::NotAName(name) => write!(f, "`{name}` is not a valid name"),
            RenameError::SyntaxErrors(path) => {
                write!(f, "mend the syntax errors in {} first: they may hide a use", file(path))
            }
            RenameError::NewError { name, message } => {
                write!(f, "renaming it to `{name}` would cause an error: {message}")
            }
            RenameError::Capture { name, path, line } => write!(
                f,
                "`{name}` is taken: the name at {}:{line} would change its meaning",
                file(path)
            ),
        }
    }
}

type FileEdits = Vec<(SourceFile, Vec<Edit>)>;

impl Analysis<'_> {
    /// The name that a rename at `offset` would change.
    pub fn prepare_rename(
        &self,
        file: SourceFile,
        offset: TextSize,
    ) -> Result<TextRange, RenameError> {
        self.renamable(file, offset).map(|it| it.span.range)
    }

    pub fn rename(
        &self,
        file: SourceFile,
        offset: TextSize,
        name: &str,
    ) -> Result<FileEdits, RenameError> {
        let symbol = self.renamable(file, offset)?.symbol;
        if !is_name(name) {
            return Err(RenameError::NotAName(name.to_owned()));
        }
        let mentions = |file: &SourceFile| file.text(self.db).contains(symbol.name());
        let mut reach = match symbol.kind() {
            SymbolKind::Variable => vec![file],
            _ => self.semantics.files(),
        };
        reach.retain(mentions);
        let hides_a_use = |&file: &SourceFile| {
            let parse = self.parse(file);
            parse.has_errors() && tokens::all(&parse.syntax()).any(|it| it.text() == symbol.name())
        };
        if let Some(broken) = reach.into_iter().find(hides_a_use) {
            return Err(RenameError::SyntaxErrors(broken.path(self.db).to_owned()));
        }

        let references = self.semantics.references(symbol);
        if references.iter().any(|it| it.symbol.is_built_in()) {
            return Err(RenameError::BuiltIn(symbol.name()));
        }
        let edit = |span: &Span| Edit { range: span.range, replacement: name.to_owned() };
        let edits: FileEdits = (spelt_out(references).chunk_by(|a, b| a.file == b.file))
            .map(|spans| (spans[0].file, spans.iter().map(edit).collect()))
            .collect();
        self.rehearse(&edits, name)?;
        Ok(edits)
    }

    fn renamable(&self, file: SourceFile, offset: TextSize) -> Result<Occurrence, RenameError> {
        match self.semantics.occurrence_at(file, offset) {
            Some(found) if found.symbol.is_built_in() => {
                Err(RenameError::BuiltIn(found.symbol.name()))
            }
            Some(found) if found.role != Role::Alias => Ok(found),
            _ => Err(RenameError::NoSymbol),
        }
    }

    fn rehearse(&self, edits: &FileEdits, name: &str) -> Result<(), RenameError> {
        let mut scratch = Scratch::default();
        let copy = |file: SourceFile| {
            (file, scratch.add(file.path(self.db), file.text(self.db).to_owned()))
        };
        let copies: HashMap<_, _> = self.semantics.files().into_iter().map(copy).collect();
        let before = scratch.check();

        let mut expected = Vec::new();
        for (file, edits) in edits {
            let edited = scratch.replace(copies[file], apply_edits(file.text(self.db), edits));
            let (mut removed, mut added) = (TextSize::new(0), TextSize::new(0));
            for Edit { range, .. } in edits {
                let start = range.start() - removed + added;
                expected.push(Span::new(edited, TextRange::at(start, TextSize::of(name))));
                (removed, added) = (removed + range.len(), added + TextSize::of(name));
            }
        }
        if let Some(error) = new_error(before, scratch.check()) {
            return Err(RenameError::NewError { name: name.to_owned(), message: error.message });
        }

        let Some(first) = expected.first() else { return Err(RenameError::NoSymbol) };
        let found = spelt_out(scratch.analysis().references(first.file, first.range.start()));
        let [found, expected] = [found, expected].map(HashSet::<Span>::from_iter);
        let place = |span: &Span| (span.file.path(scratch.db()), span.start(scratch.db()).line);
        match found.symmetric_difference(&expected).map(place).min() {
            Some((path, line)) => {
                Err(RenameError::Capture { name: name.to_owned(), path: path.to_owned(), line })
            }
            None => Ok(()),
        }
    }
}

fn spelt_out(references: Vec<Occurrence>) -> Vec<Span> {
    references.into_iter().filter(|it| it.role != Role::Alias).map(|it| it.span).collect()
}

fn is_name(text: &str) -> bool {
    let parse = hulk_syntax::parse(text);
    let is_all = tokens::all(&parse.syntax()).any(|it| it.kind() == IDENT && it.text() == text);
    is_all && parse.errors().is_empty()
}

/// Errors are matched by code alone, since their words may hold the name.
fn new_error(before: Vec<Diagnostic>, after: Vec<Diagnostic>) -> Option<Diagnostic> {
    let mut old_codes: Vec<_> = before.iter().map(|it| it.code).collect();
    after.into_iter().filter(Diagnostic::is_error).find(|error| {
        let old = old_codes.iter().position(|code| *code == error.code);
        old.map(|index| old_codes.swap_remove(index)).is_none()
    })
}
