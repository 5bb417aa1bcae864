//! Renames a symbol in the whole program, unless that would change what the program means.
//!
//! There is no list of the ways in which names can clash. The edits are made on a copy of the
//! program, which must then have no new error, and just the same references.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::path::{Path, PathBuf};

use hulk_language_kit::index::TokenClass;
use hulk_source::{Diagnostic, Phase, Role, SourceFile, Span, SymbolKind, TextRange, TextSize};

use crate::{Analysis, Edit, Naming, Scratch, apply_edits};

#[derive(Debug)]
pub enum RenameError {
    NoSymbol,
    BuiltIn(String),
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

pub(crate) type FileEdits = Vec<(SourceFile, Vec<Edit>)>;

pub(crate) fn renamable(
    analysis: &(impl Analysis + ?Sized),
    file: SourceFile,
    offset: TextSize,
) -> Result<Naming, RenameError> {
    match analysis.naming_at(file, offset) {
        Some(found) if found.is_built_in => {
            Err(RenameError::BuiltIn(file.text(analysis.db())[found.span.range].to_owned()))
        }
        Some(found) if found.role != Role::Alias => Ok(found),
        _ => Err(RenameError::NoSymbol),
    }
}

pub(crate) fn rename(
    analysis: &(impl Analysis + ?Sized),
    file: SourceFile,
    offset: TextSize,
    name: &str,
) -> Result<FileEdits, RenameError> {
    let (db, naming) = (analysis.db(), renamable(analysis, file, offset)?);
    let old_name = &file.text(db)[naming.span.range];
    if !is_name(analysis, name) {
        return Err(RenameError::NotAName(name.to_owned()));
    }
    let reach = if naming.kind == SymbolKind::Variable { vec![file] } else { analysis.files() };
    let hides_a_use = |&file: &SourceFile| {
        let text = file.text(db);
        text.contains(old_name)
            && analysis.has_syntax_errors(file)
            && analysis.tokens(file).iter().any(|token| text[token.range] == *old_name)
    };
    if let Some(broken) = reach.into_iter().find(hides_a_use) {
        return Err(RenameError::SyntaxErrors(broken.path(db).to_owned()));
    }

    let references = analysis.references(file, offset);
    if references.iter().any(|it| it.is_built_in) {
        return Err(RenameError::BuiltIn(old_name.to_owned()));
    }
    let edit = |span: &Span| Edit { range: span.range, replacement: name.to_owned() };
    let edits: FileEdits = (spelt_out(references).chunk_by(|a, b| a.file == b.file))
        .map(|spans| (spans[0].file, spans.iter().map(edit).collect()))
        .collect();
    rehearse(analysis, &edits, name)?;
    Ok(edits)
}

fn rehearse(
    analysis: &(impl Analysis + ?Sized),
    edits: &FileEdits,
    name: &str,
) -> Result<(), RenameError> {
    let (db, mut scratch) = (analysis.db(), Scratch::new(analysis.language()));
    let copy = |file: SourceFile| (file, scratch.add(file.path(db), file.text(db).to_owned()));
    let copies: HashMap<_, _> = analysis.files().into_iter().map(copy).collect();
    let before = scratch.check();

    let mut expected = Vec::new();
    for (file, edits) in edits {
        let edited = scratch.replace(copies[file], apply_edits(file.text(db), edits));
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
    let renamed = scratch.analysis();
    let found = spelt_out(renamed.references(first.file, first.range.start()));
    let [found, expected] = [found, expected].map(HashSet::<Span>::from_iter);
    let place = |span: &Span| (span.file.path(renamed.db()), span.start(renamed.db()).line);
    match found.symmetric_difference(&expected).map(place).min() {
        Some((path, line)) => {
            Err(RenameError::Capture { name: name.to_owned(), path: path.to_owned(), line })
        }
        None => Ok(()),
    }
}

fn spelt_out(references: Vec<Naming>) -> Vec<Span> {
    references.into_iter().filter(|it| it.role != Role::Alias).map(|it| it.span).collect()
}

/// Whether the language reads `text` as one name, without a complaint about its letters.
fn is_name(analysis: &(impl Analysis + ?Sized), text: &str) -> bool {
    let mut scratch = Scratch::new(analysis.language());
    let file = scratch.add(Path::new(""), text.to_owned());
    let has_bad_letters = scratch.check().iter().any(|it| it.phase == Phase::Lexical);
    let is_one_name = matches!(scratch.analysis().tokens(file)[..], [token]
        if token.class == TokenClass::Name && token.range.len() == TextSize::of(text));
    is_one_name && !has_bad_letters
}

/// Errors are matched by code alone, since their words may hold the name.
fn new_error(before: Vec<Diagnostic>, after: Vec<Diagnostic>) -> Option<Diagnostic> {
    let mut old_codes: Vec<_> = before.iter().map(|it| it.code).collect();
    after.into_iter().filter(Diagnostic::is_error).find(|error| {
        let old = old_codes.iter().position(|code| *code == error.code);
        old.map(|index| old_codes.swap_remove(index)).is_none()
    })
}
