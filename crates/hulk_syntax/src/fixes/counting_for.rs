//! Rewrites C's `for (init; condition; step)`.
//!
//! A loop that counts in ones up to a fixed bound becomes `for (i in range(a, b))`. Any other becomes
//! `let i = a in while (condition) { ...; step; }`, which means the same since HULK has no `continue`.

use hulk_parsing::{Kind, TextRange};

use super::value_use::last_expression;
use super::{child_token, layout, written_tokens};
use crate::SyntaxKind::{self, *};
use crate::error::{SyntaxError, TextEdit};
use crate::{SyntaxNode, SyntaxToken};

/// In bytes. Searching a longer body for assignments would make deeply nested loops quadratic.
const LONGEST_SEARCHED_BODY: u32 = 10_000;

/// The `let i = 0` of a header.
struct Counter<'a> {
    name: &'a str,
    /// The name with its annotation, if it has one.
    declared: &'a str,
    first_value: &'a str,
    /// It is a new variable, and not one from outside that the loop assigns.
    is_own: bool,
}

pub(super) fn rewrite(text: &str, root: &SyntaxNode, error: &SyntaxError) -> Option<SyntaxError> {
    let node = root.covering_element(error.range()).ancestors().find(|it| it.kind() == FOR_EXPR)?;
    let closer = child_token(&node, R_PAREN)?.text_range();
    let body = last_expression(&node).filter(|body| body.text_range().start() >= closer.end())?;
    let head = TextRange::new(node.text_range().start(), closer.end());
    let in_header = |token: &SyntaxToken| token.text_range().end() <= closer.start();
    let header: Vec<SyntaxToken> = written_tokens(&node).take_while(in_header).skip(2).collect();
    let parts: Vec<&[SyntaxToken]> = header.split(|token| token.kind() == SEMICOLON).collect();
    let [init, condition @ [_, ..], step] = parts[..] else { return None };
    let counter = if init.is_empty() { None } else { Some(counter(text, &node, init)?) };
    let step = if step.is_empty() { None } else { Some(assignment(text, step)?) };

    let range = counter.as_ref().zip(step.as_ref()).and_then(|(counter, step)| {
        let bound = fixed_bound(text, counter, condition, step, &body)?;
        Some(format!("for ({} in range({}, {bound}))", counter.name, counter.first_value))
    });
    let edits = match range {
        Some(header) => vec![TextEdit::replace(head, header)],
        None => as_while(text, head, counter, source(text, condition), step, &body)?,
    };
    // The header is written anew, so a comment inside it would be lost.
    let has_comment = ["//", "/*", "#"].iter().any(|start| text[head].contains(start));
    Some(error.clone().with_edits(edits).certain_if(!has_comment))
}

fn source<'a>(text: &'a str, tokens: &[SyntaxToken]) -> &'a str {
    let range = tokens.iter().map(SyntaxToken::text_range).reduce(TextRange::cover);
    &text[range.unwrap_or_default()]
}

fn counter<'a>(text: &'a str, node: &SyntaxNode, init: &[SyntaxToken]) -> Option<Counter<'a>> {
    let equals = init.iter().position(|token| matches!(token.kind(), EQ | COLON_EQ))?;
    let end_of_name =
        init[..equals].iter().position(|token| token.kind() == COLON).unwrap_or(equals);
    let index = end_of_name.checked_sub(1).filter(|&index| init[index].kind() == IDENT)?;
    let name = source(text, &init[index..=index]);
    let has_keyword = index > 0 && init[index - 1].kind() != DOT;
    (has_keyword || index == 0).then(|| Counter {
        name,
        declared: source(text, &init[index..equals]),
        first_value: source(text, &init[equals + 1..]),
        is_own: has_keyword || !is_in_scope(node, name),
    })
}

/// Whether a construct around `node` declares a variable or parameter called `name`.
fn is_in_scope(node: &SyntaxNode, name: &str) -> bool {
    let declares = |part: SyntaxNode| match part.kind() {
        PARAM | PARAM_LIST | LET_BINDING => {
            let mut names = part.descendants().filter(|it| it.kind() == NAME);
            names.any(|it| it.text() == name)
        }
        _ => false,
    };
    let mut around = node.ancestors().skip(1).filter(|it| !matches!(it.kind(), BLOCK_EXPR | FILE));
    around.any(|construct| construct.children().any(declares))
}

/// The step of a header as HULK writes it: `i++` gives `i := i + 1`.
fn assignment(text: &str, step: &[SyntaxToken]) -> Option<String> {
    let kinds: Vec<SyntaxKind> = step.iter().map(SyntaxToken::kind).collect();
    let (name, operator, amount) = match kinds[..] {
        [IDENT, PLUS, PLUS] | [IDENT, MINUS, MINUS] => (&step[0], &step[1], "1".to_owned()),
        [PLUS, PLUS, IDENT] | [MINUS, MINUS, IDENT] => (&step[2], &step[0], "1".to_owned()),
        [IDENT, PLUS | MINUS | STAR | SLASH, EQ, _] => (&step[0], &step[1], step[3].to_string()),
        [IDENT, PLUS | MINUS | STAR | SLASH, EQ, _, ..] => {
            (&step[0], &step[1], format!("({})", source(text, &step[3..])))
        }
        [IDENT, EQ | COLON_EQ, _, ..] => {
            return Some(format!("{} := {}", step[0], source(text, &step[2..])));
        }
        _ => return None,
    };
    Some(format!("{name} := {name} {operator} {amount}"))
}

/// The end of the `range` that the loop runs over, if it counts in ones and `body` can change
/// neither the counter nor the bound.
fn fixed_bound(
    text: &str,
    counter: &Counter<'_>,
    condition: &[SyntaxToken],
    step: &str,
    body: &SyntaxNode,
) -> Option<String> {
    let name = counter.name;
    let [left, comparison, bound @ ..] = condition else { return None };
    let counts_in_ones = step.replace(' ', "") == format!("{name}:={name}+1");
    let is_arithmetic = bound.iter().all(|it| {
        matches!(it.kind(), NUMBER | IDENT | PLUS | MINUS | STAR | SLASH)
            && it.text() != name
            && !matches!(it.text(), "and" | "or")
    });
    if !counter.is_own
        || left.text() != name
        || !counts_in_ones
        || !is_arithmetic
        || body.text_range().len() > LONGEST_SEARCHED_BODY.into()
    {
        return None;
    }
    let tokens: Vec<SyntaxToken> = written_tokens(body).collect();
    let is_watched = |token: &SyntaxToken| {
        token.kind() == IDENT
            && (token.text() == name || bound.iter().any(|it| it.text() == token.text()))
    };
    let assigns = |four: &[SyntaxToken]| {
        let is_compound = four[3].text() == "="
            || matches!((four[2].kind(), four[3].kind()), (PLUS, PLUS) | (MINUS, MINUS));
        // A macro may assign the variable that it is given as `@i`.
        is_watched(&four[1]) && (four[2].kind() == COLON_EQ || is_compound)
            || is_watched(&four[2])
                && four[1].kind() == AT
                && matches!(four[0].kind(), L_PAREN | COMMA)
    };
    let starts_by_assigning = tokens.first().is_some_and(is_watched);
    if starts_by_assigning || tokens.windows(4).any(assigns) {
        return None;
    }
    match (comparison.kind(), bound) {
        (LT, [_, ..]) => Some(source(text, bound).to_owned()),
        // With a fraction in either, one more than the bound could be one pass too many.
        (LT_EQ, [last]) if counter.first_value.parse::<i32>().is_ok() => {
            Some((u64::from(last.text().parse::<u32>().ok()?) + 1).to_string())
        }
        _ => None,
    }
}

fn as_while(
    text: &str,
    head: TextRange,
    counter: Option<Counter<'_>>,
    condition: &str,
    step: Option<String>,
    body: &SyntaxNode,
) -> Option<Vec<TextEdit>> {
    let (start, end) = match counter {
        Some(it) if it.is_own => (format!("let {} = {} in ", it.declared, it.first_value), ""),
        Some(it) => (format!("{{ {} := {}; ", it.name, it.first_value), " }"),
        None => (String::new(), ""),
    };
    let mut edits = vec![TextEdit::replace(head, format!("{start}while ({condition})"))];
    let range = body.text_range();
    match step {
        Some(step) if body.kind() == BLOCK_EXPR => {
            let closer = child_token(body, R_BRACE)?;
            let mut earlier = std::iter::successors(closer.prev_token(), SyntaxToken::prev_token);
            let last = earlier.find(|token| !token.kind().is_trivia())?;
            if !matches!(last.kind(), L_BRACE | R_BRACE | SEMICOLON) {
                edits.push(TextEdit::insert(last.text_range().end(), ";"));
            }
            let indent =
                layout::indentation(text, closer.text_range().start()).to_owned() + layout::INDENT;
            edits.push(layout::append(text, last.text_range().end(), &indent, &format!("{step};")));
        }
        Some(step) => {
            edits.push(TextEdit::insert(range.start(), "{ "));
            edits.push(TextEdit::insert(range.end(), format!("; {step}; }}")));
        }
        None => {}
    }
    edits.extend((!end.is_empty()).then(|| TextEdit::insert(range.end(), end)));
    Some(edits)
}
