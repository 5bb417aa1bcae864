//! The relaxed forms of a whole file: several main expressions, and declarations after one.
//!
//! Both have the same fix, which gathers the expressions, with their comments, in one block at the
//! end of the file.

use hulk_parsing::{TextRange, TextSize, scan};

use super::Piece;
use crate::error::{RelaxedForm, SyntaxError, TextEdit};
use crate::fixes::layout::{INDENT, end_of_line};

pub(super) fn warnings(text: &str, pieces: &[Piece]) -> Vec<SyntaxError> {
    let is_expression = |piece: &&Piece| piece.expression.is_some();
    let first_token = |piece: &Piece| TextRange::at(piece.range.start(), piece.first_token_length);
    let mut from_main = pieces.iter().skip_while(|piece| !is_expression(piece));
    let Some(first) = from_main.next() else { return Vec::new() };
    let second = from_main.clone().find(is_expression);
    let late = from_main.find(|piece| !is_expression(piece));
    if second.is_none() && late.is_none() {
        return Vec::new();
    }
    let edits = gather(text, pieces, second.is_some());
    let forms = [(RelaxedForm::SeveralExpressions, second), (RelaxedForm::LateDeclaration, late)];
    let warn = |(form, piece): (RelaxedForm, Option<&Piece>)| {
        Some(form.at(first_token(piece?)).related_to(first_token(first)).with_edits(edits.clone()))
    };
    forms.into_iter().filter_map(warn).collect()
}

/// Moves the expressions to the end of the file, in order.
fn gather(text: &str, pieces: &[Piece], needs_block: bool) -> Vec<TextEdit> {
    let (mut edits, mut main) = (Vec::new(), String::new());
    let mut previous_end = None;
    for run in pieces.chunk_by(|a, b| a.expression.is_some() == b.expression.is_some()) {
        let (start, end) = (run[0].range.start(), run[run.len() - 1].range.end());
        // A comment after a piece on its line goes with it, and any other with the next piece.
        let end = end_of_line(text, end).unwrap_or(end);
        if run[0].expression.is_some() {
            let range = TextRange::new(previous_end.unwrap_or(start), end);
            main.push_str(without_leading_blank_lines(&text[range]));
            main.push('\n');
            edits.push(TextEdit::delete(range));
        }
        previous_end = Some(end);
    }
    let main = if needs_block { as_block(&main) } else { main.trim_end().to_owned() };
    let end = previous_end.unwrap_or_default();
    let place =
        edits.pop_if(|last| last.range.end() == end).map_or(TextRange::empty(end), |it| it.range);
    let has_declarations = pieces.iter().any(|piece| piece.expression.is_none());
    // Where the file's first code has moved away, so do the blank lines after it.
    if let Some(first) = edits.first_mut().filter(|it| it.range.start() == pieces[0].range.start())
    {
        let blanks = scan::blank_length(&text[first.range.end().into()..]);
        first.range =
            TextRange::at(first.range.start(), first.range.len() + TextSize::new(blanks as u32));
    }
    edits.push(TextEdit::replace(
        place,
        if has_declarations { format!("\n\n{main}") } else { main },
    ));
    edits
}

fn without_leading_blank_lines(code: &str) -> &str {
    let blanks = &code[..scan::blank_length(code)];
    &code[blanks.rfind(['\n', '\r']).map_or(blanks.len(), |line_end| line_end + 1)..]
}

fn as_block(statements: &str) -> String {
    // Indenting the lines of a block comment would change the comment.
    let indent = if statements.contains("/*") { "" } else { INDENT };
    let mut block = String::from("{\n");
    for line in statements.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
        block.extend([if line.is_empty() { "" } else { indent }, line, "\n"]);
    }
    block + "}"
}
