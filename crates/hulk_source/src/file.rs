//! A source file as a salsa input, and a place in one.

use std::any::Any;
use std::path::PathBuf;

use text_size::TextRange;

#[salsa::input(debug)]
#[derive(PartialOrd, Ord)]
pub struct SourceFile {
    /// The path as reports show it.
    #[returns(deref)]
    pub path: PathBuf,
    /// Decoded text without a byte-order mark. Line ends are as written: LF, CRLF or CR.
    #[returns(deref)]
    pub text: String,
    /// What the file's language made of an earlier text, so that it need not parse all of this one.
    /// It never changes an outcome.
    #[default]
    pub earlier_parse: Option<Box<dyn Any + Send + Sync>>,
}

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub file: SourceFile,
    pub range: TextRange,
}

impl Span {
    pub fn new(file: SourceFile, range: TextRange) -> Span {
        Span { file, range }
    }
}
