//! The relaxed forms of a whole file: several main expressions, and declarations after one.
//!
//! Both have the same fix, which gathers the expressions, with their comments, in one block at the
//! end of the file. So has a global `let x = 1;`, whose block then takes all that follows it.

use hulk_parsing::{TextRange, TextSize, scan};

use super::Piece;
use crate::error::{LetForm, Problem, RelaxedForm, SyntaxError, TextEdit};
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
    let edits =
        gather(text, pieces, if second.is_some() { Braces::AroundAll } else { Braces::None });
    let forms = [(RelaxedForm::SeveralExpressions, second), (RelaxedForm::LateDeclaration, late)];
    let warn = |(form, piece): (RelaxedForm, Option<&Piece>)| {
        Some(form.at(first_token(piece?)).related_to(first_token(first)).with_edits(edits.clone()))
    };
    forms.into_iter().filter_map(warn).collect()
}

/// Mends the fixes of global variables that a declaration parts from later expressions. Made within
/// one section, they would end the variable's block too early.
pub(super) fn fix_global_variables(text: &str, pieces: &[Piece], errors: &mut [SyntaxError]) {
    let Some(last) = pieces.iter().rfind(|piece| piece.expression.is_some()) else { return };
    let parted = errors.iter_mut().filter(|error| {
        error.problem == Problem::MissingIn(LetForm::Global)
            && error.range().start() < last.range.start()
    });
    for (index, error) in parted.enumerate() {
        error.fixes.clear();
        // The fix of the first brings the others together with their expressions.
        if index == 0 {
            *error =
                error.clone().with_edits(gather(text, pieces, Braces::AfterLet(error.range())));
        }
    }
}

/// Where the gathered expressions get a block.
#[derive(Clone, Copy)]
enum Braces {
    None,
    AroundAll,
    /// Around those after the `let` whose `;` is here.
    AfterLet(TextRange),
}

/// Moves the expressions to the end of the file, in order.
fn gather(text: &str, pieces: &[Piece], braces: Braces) -> Vec<TextEdit> {
    let (mut edits, mut main) = (Vec::new(), String::new());
    let (mut previous_end, mut semicolon_in_main) = (None, None);
    for run in pieces.chunk_by(|a, b| a.expression.is_some() == b.expression.is_some()) {
        let (start, end) = (run[0].range.start(), run[run.len() - 1].range.end());
        // A comment after a piece on its line goes with it, and any other with the next piece.
        let end = end_of_line(text, end).unwrap_or(end);
        if run[0].expression.is_some() {
            let range = TextRange::new(previous_end.unwrap_or(start), end);
            main.push_str(without_leading_blank_lines(&text[range]));
            if let Braces::AfterLet(semicolon) = braces
                && range.contains_range(semicolon)
            {
                let offset = |in_text: TextSize| main.len() - usize::from(end - in_text);
                semicolon_in_main = Some(offset(semicolon.start())..offset(semicolon.end()));
            }
            main.push('\n');
            edits.push(TextEdit::delete(range));
        }
        previous_end = Some(end);
    }
    let main = match (braces, semicolon_in_main) {
        (_, Some(semicolon)) => {
            let (line, later) =
                main[semicolon.end..].split_at(scan::line_length(&main[semicolon.end..]));
            format!(
                "{} in {{{line}\n{}}}",
                &main[..semicolon.start],
                indented(without_leading_blank_lines(later))
            )
        }
        (Braces::AroundAll, _) => format!("{{\n{}}}", indented(&main)),
        _ => main.trim_end().to_owned(),
    };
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

fn indented(statements: &str) -> String {
    // Indenting the lines of a block comment would change the comment.
    let indent = if statements.contains("/*") { "" } else { INDENT };
    let mut block = String::new();
    for line in statements.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
        block.extend([if line.is_empty() { "" } else { indent }, line, "\n"]);
    }
    block
}
