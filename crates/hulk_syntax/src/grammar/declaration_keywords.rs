//! Recognises a declaration whose keyword is another language's, is misspelt, or is left out.

use hulk_parsing::{Token, token_set};
use hulk_source::closest_name;

use super::habits::looks_like_type;
use super::{NAMES, Parser, patterns, recovery};
use crate::SyntaxKind::{self, *};

/// The keyword meant by the first of two names, as in `class Point {`.
#[cold]
pub(super) fn misspelt(p: &Parser<'_>) -> Option<SyntaxKind> {
    let opens = token_set![L_PAREN, L_BRACE, INHERITS_KW, EXTENDS_KW, COLON, LT, EOF];
    if !opens.contains(p.nth(2)) && !matches!(p.nth_text(2), "implements" | "hereda" | "extiende")
        || p.nth_at_line_start(1)
    {
        return None;
    }
    match p.current_text() {
        "class" | "struct" | "record" | "clase" | "tipo" => Some(TYPE_KW),
        "interface" | "trait" | "interfaz" => Some(PROTOCOL_KW),
        "fn" | "fun" | "func" | "void" | "procedure" | "función" | "funcion" => Some(FUNCTION_KW),
        word => {
            closest_name(word, ["function", "type", "protocol"]).and_then(SyntaxKind::from_keyword)
        }
    }
}

/// The keyword that is missing before the name here, as in `double(x) => 2 * x;`.
pub(super) fn omitted(p: &Parser<'_>) -> Option<SyntaxKind> {
    if !p.at(IDENT) {
        return None;
    }
    let is_type_name = looks_like_type(p.current_text());
    match p.nth(1) {
        INHERITS_KW => Some(TYPE_KW),
        EXTENDS_KW => Some(PROTOCOL_KW),
        L_BRACE if is_type_name => Some(TYPE_KW),
        L_PAREN if p.nth(2) != R_PAREN && !matches!(p.nth(3), R_PAREN | COMMA | COLON) => None,
        L_PAREN if let Some(closer) = recovery::matching_closer(p, 1) => match p.nth(closer + 1) {
            INHERITS_KW => Some(TYPE_KW),
            FAT_ARROW | THIN_ARROW | COLON => Some(FUNCTION_KW),
            L_BRACE if is_type_name && starts_attribute(p, closer + 2) => Some(TYPE_KW),
            L_BRACE if !patterns::at_match(p) && !may_call_macro(p) => {
                Some(if is_type_name { TYPE_KW } else { FUNCTION_KW })
            }
            _ => None,
        },
        _ => None,
    }
}

/// Whether `name =` or `name:` is `n` ahead, with which no block can start.
fn starts_attribute(p: &Parser<'_>, n: usize) -> bool {
    NAMES.contains(p.nth(n)) && matches!(p.nth(n + 1), EQ | COLON)
}

/// Whether the `name(a, b) {` here can be a call with a trailing block. The macro may be in another
/// file, but there is none if a parameter has a type, or if a call nearby has no room for the block.
#[cold]
fn may_call_macro(p: &Parser<'_>) -> bool {
    const NEARBY: usize = 10_000;
    let inside = || (2..).map(|n| p.nth(n)).take_while(|kind| !matches!(kind, R_PAREN | EOF));
    if let Some(other) = inside().find(|kind| !matches!(kind, IDENT | COMMA)) {
        return other != COLON;
    }
    let (tokens, here) = p.look_across_fences(NEARBY);
    let text = |index: usize| &p.text()[tokens[index].range];
    let count = inside().filter(|kind| *kind == IDENT).count();
    let mut is_called = false;
    for index in 0..tokens.len() - 1 {
        if text(index) == text(here) {
            match index.checked_sub(1).map(text) {
                Some("def" | "define") => return true,
                Some("." | "function") => {}
                // It may be a variable, which then takes that call.
                _ if tokens[index + 1].kind != L_PAREN => return true,
                _ => is_called |= plain_call_arguments(&tokens[index + 2..]) == Some(count),
            }
        }
    }
    !is_called
}

/// How many arguments follow a `(`, unless a block or the rest of a method comes after them.
fn plain_call_arguments(tokens: &[Token<SyntaxKind>]) -> Option<usize> {
    const LONGEST_ARGUMENTS: usize = 200;
    let (mut depth, mut commas) = (0usize, 0);
    for (index, pair) in tokens.windows(2).take(LONGEST_ARGUMENTS).enumerate() {
        match pair[0].kind {
            R_PAREN if depth == 0 => {
                let is_plain = !matches!(pair[1].kind, L_BRACE | FAT_ARROW | THIN_ARROW | COLON);
                return is_plain.then_some(commas + usize::from(index > 0));
            }
            L_PAREN | L_BRACKET | L_BRACE => depth += 1,
            R_PAREN | R_BRACKET | R_BRACE => depth = depth.checked_sub(1)?,
            COMMA if depth == 0 => commas += 1,
            _ => {}
        }
    }
    None
}
