//! Advice that takes more than one program's view: the files beside it, and the other languages.

use std::path::PathBuf;
use std::sync::Arc;

use hulk_source::{Db, Diagnostic, Phase, TextSize};

use crate::{Language, MANIFEST, messages};

/// An error may be due to which files make up the program, and not to their text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    /// A file that was named alone lacks a name that a file beside it declares.
    DeclaredByNeighbour(PathBuf),
    DeclaredInIgnoredFile(PathBuf),
    /// Each file of a directory is a program, because at least the two `mains` end in a main expression.
    DeclaredInPartedFile {
        file: PathBuf,
        mains: [PathBuf; 2],
    },
    /// A name is declared twice in a directory that counts as one program.
    Joined,
}

impl Hint {
    pub(crate) fn add_to(&self, db: &dyn Db, diagnostic: &mut Diagnostic) {
        let span = diagnostic.primary.span;
        let name = &span.file.text(db)[span.range];
        let help = match self {
            Hint::DeclaredByNeighbour(file) => format!(
                "`{}` declares `{name}`, but this file is a program by itself\n\
                 to make the files of a directory one program, put an empty `{MANIFEST}` in it",
                file.display()
            ),
            Hint::DeclaredInIgnoredFile(file) => format!(
                "`{}` declares `{name}`, but a `.gitignore` keeps it out of the program\n\
                 to use it, move the file or change that rule",
                file.display()
            ),
            Hint::DeclaredInPartedFile { file, mains: [first, second] } => {
                diagnostic.notes.push(format!(
                    "each file is a program by itself, because `{}` and `{}` both end in a main \
                     expression",
                    first.display(),
                    second.display()
                ));
                format!(
                    "`{}` declares `{name}`, but is not part of this program\n\
                     to make the files one program, keep a main expression in only one of them\n\
                     an empty `{MANIFEST}` in the directory then keeps them together",
                    file.display()
                )
            }
            Hint::Joined => {
                if diagnostic.secondary.iter().any(|label| label.span.file != span.file) {
                    let note = "the files of this directory are one program, because at most one \
                                of them ends in a main expression";
                    diagnostic.notes.push(note.to_owned());
                    let help = "if they are separate programs, end each in a main expression, \
                                or name just one file to `hulk`";
                    let earlier = diagnostic.help.take().map(|help| help + "\n");
                    diagnostic.help = Some(earlier.unwrap_or_default() + help);
                }
                return;
            }
        };
        // The name exists, so a guess at its spelling would only mislead.
        diagnostic.help = Some(help);
        diagnostic.clear_fixes();
    }
}

/// Says which `--language` to pass, if a file that was only assumed to be HULK is more likely not.
pub(crate) fn suggest_language(db: &dyn Db, diagnostics: &mut Vec<Arc<Diagnostic>>) {
    let Some(first) = diagnostics.iter().filter_map(|it| progress(it)).min() else { return };
    let Some(error) = diagnostics.iter_mut().find(|it| progress(it) == Some(first)) else { return };
    let file = error.primary.span.file;
    let gets_further = |language: &Language| {
        language.front_end().is_some_and(|front_end| {
            (front_end.looks_like)(file.text(db))
                && (front_end.check)(db, file).iter().filter_map(progress).all(|it| it > first)
        })
    };
    let Some(language) = Language::ALL.into_iter().find(gets_further) else { return };
    if error.phase == Phase::Semantic {
        // It parses as both, as `x := 1` does, and may well be HULK that lacks a `let`.
        Arc::make_mut(error).notes.push(messages::perhaps_other_language(language));
    } else {
        *diagnostics = vec![Arc::new(messages::other_language(error, language))];
    }
}

/// For an error, how far a language got before it: whether past parsing, and to what offset.
fn progress(diagnostic: &Diagnostic) -> Option<(bool, TextSize)> {
    let offset = diagnostic.primary.span.range.start();
    diagnostic.is_error().then_some((diagnostic.phase == Phase::Semantic, offset))
}
