//! Lays out the code that a fix writes as a person would have.

use hulk_parsing::{TextRange, TextSize, scan};

use crate::error::TextEdit;

pub(crate) const INDENT: &str = "    ";

/// The end of the line of `offset`, if only blanks and comments lie before it.
pub(crate) fn end_of_line(text: &str, offset: TextSize) -> Option<TextSize> {
    let mut rest = text[offset.into()..].trim_start_matches([' ', '\t']);
    while let Some(comment) = rest.strip_prefix("/*") {
        let line = &comment[..scan::line_length(comment)];
        rest = comment[scan::length_through(line, "*/")?..].trim_start_matches([' ', '\t']);
    }
    let length = scan::line_length(rest);
    let is_trivia = length == 0 || rest.starts_with("//") || rest.starts_with('#');
    is_trivia.then(|| TextSize::of(text) - TextSize::of(&rest[length..]))
}

/// The blanks that start the line of `offset`.
pub(super) fn indentation(text: &str, offset: TextSize) -> &str {
    let before = &text[..offset.into()];
    let line = &before[before.rfind(['\n', '\r']).map_or(0, |line_end| line_end + 1)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// Writes `code` after `offset`: on a new line that starts with `indent` if the line ends there,
/// and otherwise after a space.
pub(super) fn append(text: &str, offset: TextSize, indent: &str, code: &str) -> TextEdit {
    match end_of_line(text, offset) {
        Some(end) => TextEdit::insert(end, format!("\n{indent}{code}")),
        None => TextEdit::insert(offset, format!(" {code}")),
    }
}

/// Finishes a block whose `{` a fix writes at the start of `inside`: indents its lines, and adds
/// its `}` under the start of the line of `head`.
pub(super) fn close_block(text: &str, head: TextSize, inside: TextRange) -> Vec<TextEdit> {
    /// Each `let` of a long block has a fix, and together they must not be quadratic.
    const LONGEST_INDENTED: u32 = 8000;
    let (code, is_short) = (&text[inside], inside.len() <= LONGEST_INDENTED.into());
    if is_short && !scan::has_line_break(code) {
        return vec![TextEdit::insert(inside.end(), " }")];
    }
    let mut edits = Vec::new();
    // Indenting the lines of a block comment would change the comment.
    if is_short && !code.contains("/*") {
        for (line_end, _) in code.match_indices(['\n', '\r']) {
            if !code[line_end + 1..].starts_with(['\n', '\r']) {
                edits.push(TextEdit::insert(
                    inside.start() + TextSize::new(line_end as u32 + 1),
                    INDENT,
                ));
            }
        }
    }
    edits.push(append(text, inside.end(), indentation(text, head), "}"));
    edits
}
