//! Byte offsets and the protocol's positions, which count lines from 0 and columns in UTF-16 units.

use std::borrow::Cow;

use gen_lsp_types::{Position, Range, TextEdit};
use hulk_ide::Edit;
use hulk_source::{Db, LineIndex, SourceFile, TextRange, TextSize, line_index};

pub(crate) struct Positions<'a> {
    pub(crate) text: &'a str,
    lines: Cow<'a, LineIndex>,
    /// Where the characters that take two units are.
    wide: Vec<TextSize>,
}

impl<'a> Positions<'a> {
    pub(crate) fn of_text(text: &'a str) -> Positions<'a> {
        Positions::new(text, Cow::Owned(LineIndex::new(text)))
    }

    pub(crate) fn of_file(db: &'a dyn Db, file: SourceFile) -> Positions<'a> {
        Positions::new(file.text(db), Cow::Borrowed(line_index(db, file)))
    }

    fn new(text: &'a str, lines: Cow<'a, LineIndex>) -> Positions<'a> {
        let characters = if text.is_ascii() { "" } else { text }.char_indices();
        let wide = characters.filter(|(_, character)| character.len_utf16() == 2);
        Positions { text, lines, wide: wide.map(|(at, _)| TextSize::new(at as u32)).collect() }
    }

    /// A position past the end of its line or of the text is that end, and one inside a character
    /// is its start.
    pub(crate) fn offset(&self, Position { line, character }: Position) -> TextSize {
        let Some(line) = self.lines.line_range(self.text, line.saturating_add(1)) else {
            return TextSize::of(self.text);
        };
        let mut units = 0;
        let before = self.text[line].chars().take_while(|next| {
            units += next.len_utf16();
            units <= character as usize
        });
        line.start() + before.map(TextSize::of).sum::<TextSize>()
    }

    /// Its ends may come in either order.
    pub(crate) fn text_range(&self, range: Range) -> TextRange {
        let [start, end] = [range.start, range.end].map(|position| self.offset(position));
        TextRange::new(start.min(end), start.max(end))
    }

    pub(crate) fn position(&self, offset: TextSize) -> Position {
        let hulk_source::Position { line, column } = self.lines.position(self.text, offset);
        let start = self.lines.line_range(self.text, line).map_or(offset, TextRange::start);
        let wide_before = |end| self.wide.partition_point(|at| *at < end) as u32;
        Position {
            line: line - 1,
            character: column - 1 + wide_before(offset) - wide_before(start),
        }
    }

    pub(crate) fn range(&self, range: TextRange) -> Range {
        Range { start: self.position(range.start()), end: self.position(range.end()) }
    }

    pub(crate) fn edits(&self, edits: impl IntoIterator<Item = Edit>) -> Vec<TextEdit> {
        let convert = |it: Edit| TextEdit { range: self.range(it.range), new_text: it.replacement };
        edits.into_iter().map(convert).collect()
    }

    /// The parts of `range` on each line, without line ends.
    pub(crate) fn by_line(&self, range: TextRange) -> impl Iterator<Item = TextRange> {
        let lines = self.lines.line_at(range.start())..=self.lines.line_at(range.end());
        let parts =
            lines.filter_map(move |line| self.lines.line_range(self.text, line)?.intersect(range));
        parts.filter(|part| !part.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units_after_any_line_end() {
        let text = "😀\r\nñ😀x\ry";
        let positions = Positions::of_text(text);
        for (needle, line, character) in [('ñ', 1, 0), ('x', 1, 3), ('y', 2, 0)] {
            let offset = TextSize::new(text.find(needle).unwrap() as u32);
            assert_eq!(positions.position(offset), Position { line, character });
            assert_eq!(positions.offset(Position { line, character }), offset);
        }
    }

    #[test]
    fn a_position_that_is_nowhere_is_moved_back() {
        let positions = Positions::of_text("a😀\r\nb");
        let offset = |line, character| u32::from(positions.offset(Position { line, character }));
        assert_eq!([offset(0, 2), offset(0, 99), offset(u32::MAX, u32::MAX)], [1, 5, 8]);
    }
}
