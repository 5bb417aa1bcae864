//! The comment above a declaration, which is its documentation.

use hulk_language_kit::index::{Token, TokenClass};
use hulk_source::{LineIndex, TextRange, TextSize};

const BLOCK_MARKS: [(&str, &str); 2] = [("/*", "*/"), ("(*", "*)")];

/// The comments that have lines of their own directly above `offset`, without their marks.
/// `before` has the tokens before it, nearest first.
pub(crate) fn comment_above(
    text: &str,
    offset: TextSize,
    before: impl Iterator<Item = Token>,
) -> Option<String> {
    let line_ends = |token: &Token, next: TextSize| {
        LineIndex::new(&text[TextRange::new(token.range.end(), next)]).line_count() - 1
    };
    let (mut comments, mut before, mut next) = (Vec::new(), before.peekable(), offset);
    while let Some(comment) =
        before.next_if(|it| it.class == TokenClass::Comment && line_ends(it, next) == 1)
    {
        next = comment.range.start();
        if before.peek().is_none_or(|previous| line_ends(previous, next) > 0) {
            comments.push(prose(&text[comment.range]));
        }
    }
    comments.reverse();
    Some(comments.join("\n").trim().to_owned()).filter(|text| !text.is_empty())
}

fn prose(comment: &str) -> String {
    let block = BLOCK_MARKS
        .iter()
        .find_map(|(open, close)| Some(comment.strip_prefix(open)?.trim_end_matches(close)));
    let Some(block) = block else {
        let mark = comment.chars().next().unwrap_or_default();
        let line = comment.trim_start_matches(mark);
        return line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
    };
    let block = block.replace("\r\n", "\n");
    let lines = block.split(['\n', '\r']).map(|line| line.trim().trim_start_matches('*').trim());
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
