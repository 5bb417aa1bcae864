//! The wording of what can go wrong with a file before any language has looked at it.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use hulk_source::{
    Code, Diagnostic, Explanation, Phase, Severity, SourceFile, Span, TextRange, Undecodable,
    parse_explanations,
};

use crate::read::SIZE_LIMIT;
use crate::{Language, MANIFEST, Unreadable};

/// The long form of every diagnostic that a check can give, in no particular order.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    parse_explanations(include_str!("../explanations.md")).chain(hulk_languages::explanations())
}

/// An error about a path as a whole, which has no place in any source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub path: PathBuf,
    cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Cause {
    Unreadable(Unreadable),
    NoSource,
}

impl Problem {
    pub fn unreadable(path: &Path, why: impl Into<Unreadable>) -> Problem {
        Problem::new(path, Cause::Unreadable(why.into()))
    }

    pub fn no_source(path: &Path) -> Problem {
        Problem::new(path, Cause::NoSource)
    }

    fn new(path: &Path, cause: Cause) -> Problem {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        Problem { path: path.to_owned(), cause }
    }

    pub(crate) fn is_missing_path(&self) -> bool {
        self.cause == Cause::Unreadable(Unreadable::Io(ErrorKind::NotFound))
    }

    pub fn code(&self) -> Code {
        Code(match self.cause {
            Cause::Unreadable(Unreadable::Io(_)) => "E0001",
            Cause::Unreadable(Unreadable::TooLarge(_)) => "E0002",
            Cause::Unreadable(Unreadable::NotText(_)) => "E0003",
            Cause::NoSource => "E0004",
        })
    }

    pub fn message(&self) -> String {
        let path = self.path.display();
        let limit = SIZE_LIMIT >> 20;
        let Cause::Unreadable(why) = &self.cause else {
            return format!("no source files found in `{path}`");
        };
        match why {
            Unreadable::Io(ErrorKind::NotFound) => {
                format!("cannot read `{path}`: no such file or directory")
            }
            Unreadable::Io(kind) => format!("cannot read `{path}`: {kind}"),
            Unreadable::TooLarge(Some(size)) => format!(
                "`{path}` is {:.1} MiB ({size} bytes), and a source file may have {limit} MiB",
                *size as f64 / f64::from(1 << 20)
            ),
            Unreadable::TooLarge(None) => {
                format!("`{path}` gives more than the {limit} MiB that a source file may have")
            }
            Unreadable::NotText(Undecodable::Binary) => {
                format!("`{path}` is a binary file, not source text")
            }
            Unreadable::NotText(Undecodable::Utf16WithoutMark) => {
                format!("`{path}` seems to be UTF-16 without a byte-order mark")
            }
            Unreadable::NotText(Undecodable::Utf32) => {
                format!("`{path}` is in UTF-32, which is not supported")
            }
            Unreadable::NotText(Undecodable::BrokenUtf8 { line }) => {
                format!("`{path}` is marked as UTF-8, but line {line} is in another encoding")
            }
            Unreadable::NotText(Undecodable::BrokenUtf16) => {
                format!("`{path}` is marked as UTF-16, but is damaged or cut short")
            }
        }
    }

    pub fn help(&self) -> Option<String> {
        match self.cause {
            Cause::Unreadable(Unreadable::Io(_) | Unreadable::NotText(Undecodable::Binary)) => None,
            Cause::Unreadable(Unreadable::TooLarge(_)) => {
                Some(format!("split it into several files, in a directory with a `{MANIFEST}`"))
            }
            Cause::Unreadable(Unreadable::NotText(_)) => Some("save it as UTF-8".to_owned()),
            Cause::NoSource => {
                let endings = Language::ALL.iter().flat_map(|language| language.endings());
                let endings: Vec<_> = endings.map(|ending| format!(".{ending}")).collect();
                Some(format!(
                    "source files end in {}; hidden files and those in `.gitignore` are skipped",
                    endings.join(" ")
                ))
            }
        }
    }

    /// Bytes that were read but are not text are a lexical error, at the start of the file.
    pub(crate) fn as_lexical_error(&self, file: SourceFile) -> Option<Diagnostic> {
        matches!(self.cause, Cause::Unreadable(Unreadable::NotText(_))).then(|| {
            let start = Span::new(file, TextRange::default());
            let error = Diagnostic::error(self.code(), Phase::Lexical, start, self.message());
            Diagnostic { help: self.help(), ..error }
        })
    }
}

pub(crate) fn read_as_windows_1252(evidence: Span) -> Diagnostic {
    let message = "this file is not UTF-8, and was read as Windows-1252";
    Diagnostic::error(Code("W0001"), Phase::Lexical, evidence, message)
        .with_severity(Severity::Warning)
        .with_label("the first character that is not UTF-8")
        .with_help("save it as UTF-8, so that it reads the same everywhere")
}

/// Stands in for all the errors of a file that was taken for HULK, of which `first` is one.
pub(crate) fn other_language(first: &Diagnostic, language: Language) -> Diagnostic {
    let (title, name) = (language.title(), language.name());
    let message = format!("this file looks like {title}, not HULK: pass `--language {name}`");
    Diagnostic::error(Code("E0005"), first.phase, first.primary.span, message)
        .with_label("not valid in HULK")
        .with_note("if it is HULK after all, `--language hulk` shows its errors")
        .with_help(format!("a file that ends in `.{name}` needs no option"))
}

pub(crate) fn perhaps_other_language(language: Language) -> String {
    format!("if this file is {}, pass `--language {}`", language.title(), language.name())
}
