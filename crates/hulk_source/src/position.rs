//! Lines and columns as people count them: from 1, in characters, with LF, CRLF or CR line ends.

use std::fmt;

use text_size::{TextRange, TextSize};

use crate::{Db, SourceFile, Span};

/// The index stores how many characters precede each block of this many bytes, so that finding a
/// column never counts more than two blocks, however long the line is.
const BLOCK_SIZE: usize = 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Where the lines of one text start. It keeps no copy of the text, so methods are given it again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    starts: Vec<TextSize>,
    characters_before_block: Vec<u32>,
}

#[salsa::tracked(returns(ref))]
pub fn line_index(db: &dyn Db, file: SourceFile) -> LineIndex {
    LineIndex::new(file.text(db))
}

impl Span {
    pub fn start(self, db: &dyn Db) -> Position {
        line_index(db, self.file).position(self.file.text(db), self.range.start())
    }

    /// The position just after the last character.
    pub fn end(self, db: &dyn Db) -> Position {
        line_index(db, self.file).position(self.file.text(db), self.range.end())
    }
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let line_ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"))
            .map(|at| TextSize::new(at as u32 + 1));
        let totals = bytes.chunks(BLOCK_SIZE).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        LineIndex {
            starts: std::iter::once(TextSize::new(0)).chain(line_ends).collect(),
            characters_before_block: std::iter::once(0).chain(totals).collect(),
        }
    }

    /// A text that ends in a line end has an empty last line.
    pub fn line_count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line_at(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|start| *start <= offset) as u32
    }

    /// The bytes of `line`, counted from 1, without its line end.
    pub fn line_range(&self, text: &str, line: u32) -> Option<TextRange> {
        let start = *self.starts.get((line as usize).checked_sub(1)?)?;
        let end = self.starts.get(line as usize).copied().unwrap_or(TextSize::of(text));
        let content = text[TextRange::new(start, end)].trim_end_matches(['\r', '\n']);
        Some(TextRange::at(start, TextSize::of(content)))
    }

    /// An offset past the end of the text counts as the end.
    pub fn position(&self, text: &str, offset: TextSize) -> Position {
        let offset = offset.min(TextSize::of(text));
        let line = self.line_at(offset);
        let start = self.starts[line as usize - 1];
        let column = self.characters_before(text, offset) - self.characters_before(text, start) + 1;
        Position { line, column }
    }

    fn characters_before(&self, text: &str, offset: TextSize) -> u32 {
        let block = usize::from(offset) / BLOCK_SIZE;
        let rest = &text.as_bytes()[block * BLOCK_SIZE..offset.into()];
        self.characters_before_block[block] + count_characters(rest)
    }
}

/// `new` with its lines ended as those of `text` are. The first line end stands for all of them.
pub fn with_line_ends_of(text: &str, new: &str) -> String {
    let line_end = match text.find(['\r', '\n']).map(|offset| &text.as_bytes()[offset..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    };
    new.replace("\r\n", "\n").replace('\r', "\n").replace('\n', line_end)
}

fn count_characters(bytes: &[u8]) -> u32 {
    let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
    bytes.iter().filter(|byte| !is_continuation(**byte)).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    fn position_of(text: &str, needle: char) -> String {
        let offset = TextSize::new(text.find(needle).unwrap() as u32);
        LineIndex::new(text).position(text, offset).to_string()
    }

    #[test]
    fn counts_characters_and_every_kind_of_line_end() {
        assert_eq!(position_of("x", 'x'), "1:1");
        assert_eq!(position_of("a\nb\r\nc\r\tñ😀x", 'x'), "4:4");
        assert_eq!(position_of("\r\r\n\nx", 'x'), "4:1");
        assert_eq!(position_of(&format!("é\n{}x", "€".repeat(5000)), 'x'), "2:5001");
    }

    #[test]
    fn lines_come_without_their_ends() {
        let text = "one\r\ntwo\r";
        let index = LineIndex::new(text);
        let lines = [0, 1, 2, 3, 4].map(|line| index.line_range(text, line).map(|at| &text[at]));
        assert_eq!(lines, [None, Some("one"), Some("two"), Some(""), None]);
        assert_eq!(index.position(text, TextSize::new(99)), Position { line: 3, column: 1 });
    }
}
