//! Makes the edits of one file, and says where its old positions have gone.

use hulk_source::{Edit, TextRange, TextSize, with_line_ends_of};

/// `text` with `edits` made in it. `None` if they overlap, or lie outside it.
pub fn apply(text: &str, edits: &[Edit]) -> Option<String> {
    Some(Patch::new(text, edits.iter())?.text)
}

pub(crate) struct Patch {
    pub(crate) text: String,
    /// In order of position.
    changes: Vec<Change>,
}

/// What one edit replaced in the old text, and what it wrote in the new.
struct Change {
    old: TextRange,
    new: TextRange,
    replaced: String,
}

impl Patch {
    pub(crate) fn new<'a>(old: &str, edits: impl Iterator<Item = &'a Edit>) -> Option<Patch> {
        let mut edits: Vec<&Edit> = edits.collect();
        // A stable sort, since insertions at one offset keep their order.
        edits.sort_by_key(|edit| (edit.span.range.start(), edit.span.range.end()));
        let mut patch = Patch { text: String::with_capacity(old.len()), changes: Vec::new() };
        let mut copied = 0;
        for edit in edits {
            let [start, end] = [edit.span.range.start(), edit.span.range.end()]
                .map(|offset| outside_line_end(old, offset.into()));
            let replaced = old.get(start..end)?.to_owned();
            patch.text += old.get(copied..start)?;
            let written = TextSize::of(&patch.text);
            patch.text += &with_line_ends_of(old, &edit.replacement);
            let new = TextRange::new(written, TextSize::of(&patch.text));
            let old = TextRange::new(start.try_into().ok()?, end.try_into().ok()?);
            patch.changes.push(Change { old, new, replaced });
            copied = end;
        }
        patch.text += &old[copied..];
        Some(patch)
    }

    /// Where a range of the old text is in the new one. It grows over whatever was written in it or
    /// right beside it.
    pub(crate) fn moved(&self, range: TextRange) -> TextRange {
        let first = self.changes.partition_point(|it| it.old.end() < range.start());
        let past_last = self.changes.partition_point(|it| it.old.start() <= range.end());
        let shifted = |offset: TextSize, changes_before: usize| {
            let Some(before) = self.changes[..changes_before].last() else { return offset };
            before.new.end() + offset.checked_sub(before.old.end()).unwrap_or_default()
        };
        let start = self.changes.get(first).map_or(range.start(), |it| it.old.start());
        TextRange::new(shifted(start.min(range.start()), first), shifted(range.end(), past_last))
    }

    /// Whether a range of the new text holds something that was written, or a place where something
    /// was deleted.
    pub(crate) fn wrote_in(&self, range: TextRange) -> bool {
        self.changes_in(range).next().is_some()
    }

    /// Whether the author wrote all that is in a range of the new text, though perhaps in another
    /// spelling (`and` for `&`) or another place. Not so if a token was added or taken away.
    pub(crate) fn only_respelt(&self, range: TextRange) -> bool {
        self.changes_in(range).all(|Change { new, replaced, .. }| {
            let is_carried_over = || replaced.contains(&self.text[range]);
            !new.is_empty()
                && !replaced.trim().is_empty()
                && (range.contains_range(*new) || is_carried_over())
        })
    }

    fn changes_in(&self, range: TextRange) -> impl Iterator<Item = &Change> {
        self.changes.iter().filter(move |Change { new, replaced, .. }| {
            // Deleting a word joins what stood before it to what follows, as `f(1) if (c)` becomes
            // the call `f(1)(c)`.
            let is_joined = || {
                new.is_empty()
                    && replaced.contains(char::is_alphanumeric)
                    && self.text[..new.start().into()].trim_end().len() == usize::from(range.end())
            };
            match range.is_empty() {
                true => new.contains_inclusive(range.start()),
                false => (range.start() < new.end() && new.start() < range.end()) || is_joined(),
            }
        })
    }
}

/// Moves an offset that would split a CRLF to before it.
fn outside_line_end(text: &str, offset: usize) -> usize {
    let splits = offset > 0 && text.as_bytes().get(offset - 1..=offset) == Some(b"\r\n");
    offset - usize::from(splits)
}

#[cfg(test)]
mod tests {
    use hulk_source::{Database, SourceFile, Span};

    use super::*;

    fn range(start: u32, end: u32) -> TextRange {
        TextRange::new(start.into(), end.into())
    }

    fn patch(text: &str, edits: &[(u32, u32, &str)]) -> Option<Patch> {
        let file = SourceFile::new(&Database::default(), "a".into(), String::new());
        let edit = |&(start, end, new)| Edit::replace(Span::new(file, range(start, end)), new);
        Patch::new(text, Vec::from_iter(edits.iter().map(edit)).iter())
    }

    #[test]
    fn edits_are_made_in_order_of_position_and_then_as_given() {
        let edits = [(4, 5, "yy"), (4, 4, "("), (4, 4, "-"), (0, 1, ""), (5, 5, ")")];
        assert_eq!(patch("a + x;", &edits).unwrap().text, " + (-yy);");
    }

    #[test]
    fn edits_that_overlap_or_stray_are_refused() {
        assert!(patch("abcd", &[(0, 2, ""), (1, 3, "")]).is_none());
        assert!(patch("abcd", &[(3, 5, "")]).is_none());
        assert!(patch("ñ", &[(0, 1, "")]).is_none());
    }

    #[test]
    fn new_lines_end_as_the_old_ones_do() {
        assert_eq!(patch("a\r\nb", &[(2, 2, "\nc\r\nd")]).unwrap().text, "a\r\nc\r\nd\r\nb");
        assert_eq!(patch("a\rb", &[(1, 1, "\nc")]).unwrap().text, "a\rc\rb");
    }

    #[test]
    fn ranges_follow_their_text() {
        let patch = patch("one two three four", &[(4, 7, "2"), (14, 14, "and ")]).unwrap();
        let moved = |start, end| &patch.text[patch.moved(range(start, end))];
        assert_eq!([moved(0, 3), moved(5, 6), moved(8, 13)], ["one", "2", "three"]);
        assert_eq!([moved(2, 10), moved(14, 18)], ["e 2 th", "and four"]);
        assert!(patch.wrote_in(range(0, 5)) && !patch.wrote_in(range(5, 12)));
    }
}
