//! Habits from other languages, and slips of the hand. Each is reported with HULK's way of saying
//! it, and then parsed as what was meant.

use hulk_parsing::{Kind, TextRange, Token, TokenSet, scan, token_set};
use hulk_source::closest_name;

use super::expressions::{self, Context, expression, operation};
use super::recovery::{self, report_clear_mistake, word_and_spaces};
use super::{
    ARROWS, NAMES, Node, OPERAND_ONLY, Parser, atoms, control, foreign_keywords, patterns, types,
};
use crate::SyntaxKind::{self, *};
use crate::ast::Precedence;
use crate::error::{
    AnnotationMistake, Expected, Parenthesized, Problem, Respelling, SyntaxError, TextEdit,
};

/// Words that other languages put before a member or a variable.
const MODIFIERS: &[&str] = &[
    "abstract",
    "const",
    "def",
    "final",
    "fn",
    "fun",
    "func",
    "let",
    "method",
    "mut",
    "override",
    "private",
    "protected",
    "pub",
    "public",
    "static",
    "val",
    "var",
    "virtual",
    "void",
];

/// The error for the next `count` tokens, which were written for one of kind `meant`.
pub(super) fn misspelling(p: &Parser<'_>, count: usize, meant: SyntaxKind) -> SyntaxError {
    let range = p.current_range().cover(p.nth_range(count - 1));
    let written = scan::excerpt(&p.text()[range]);
    // A symbol such as `:` may touch its neighbours, but the keyword that replaces it may not.
    let space_if = |is_word: bool| if is_word && meant.is_keyword() { " " } else { "" };
    let before = space_if(
        p.text()[..range.start().into()].ends_with(|it: char| it.is_alphanumeric() || it == ')'),
    );
    let after = space_if(p.text()[range.end().into()..].starts_with(char::is_alphanumeric));
    let fix = [before, meant.fixed_text().unwrap_or_default(), after].concat();
    Problem::ForeignSpelling(Respelling { written, meant }).at(range).replaced_by(fix)
}

/// Reports the current token, and consumes it as the one that was `meant`.
#[cold]
pub(super) fn respell(p: &mut Parser<'_>, meant: SyntaxKind) {
    p.error(misspelling(p, 1, meant));
    p.bump_as(meant);
}

/// Consumes a `kind`, or one of the tokens that are often `confused` with it.
#[inline]
pub(super) fn expect(p: &mut Parser<'_>, kind: SyntaxKind, confused: TokenSet) {
    if p.eat(kind) {
    } else if p.nth(1) == kind && !p.at(R_BRACE) {
        recovery::report_unexpected(p, Expected::Token(kind));
        p.skip_token();
        p.bump();
    } else if p.at_any(confused) {
        respell(p, kind);
    } else {
        recovery::report_missing(p, Expected::Token(kind), kind);
    }
}

pub(super) fn looks_like_type(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
        || matches!(word, "int" | "float" | "double" | "bool" | "string" | "number" | "char")
}

/// The keyword meant by the first of two names, as in `class Point {`.
#[cold]
pub(super) fn declaration_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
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
pub(super) fn omitted_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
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

/// Consumes `inherits` or `extends`, whichever is `wanted`, or what was written for it.
pub(super) fn eat_parent_keyword(p: &mut Parser<'_>, wanted: SyntaxKind) -> bool {
    if p.eat(wanted) {
        return true;
    }
    if p.at(IDENT) && p.current_text() == "implements" {
        let error = Problem::Implements.at(p.current_range());
        p.error(match recovery::distance_to(p, token_set![L_BRACE]) {
            Some(distance) => error.with_fix(recovery::range_until(p, distance), ""),
            None => error,
        });
        return false;
    }
    let is_meant = p.at_any(token_set![INHERITS_KW, EXTENDS_KW, COLON, IS_KW, LT, IDENT])
        && p.nth(1) == IDENT
        && matches!(p.nth(2), L_BRACE | L_PAREN | COMMA)
        && !p.nth_at_line_start(1);
    if is_meant {
        respell(p, wanted);
    }
    is_meant
}

/// Skips the `public` or `var` before a member.
#[inline]
pub(super) fn skip_modifiers(p: &mut Parser<'_>) {
    while matches!(p.nth(1), IDENT | FUNCTION_KW) && MODIFIERS.contains(&p.current_text()) {
        skip_needless_word(p);
    }
}

fn skip_needless_word(p: &mut Parser<'_>) {
    let error = Problem::NeedlessWord(scan::excerpt(p.current_text())).at(p.current_range());
    p.error(error.with_fix(word_and_spaces(p), ""));
    p.skip_token();
}

/// Skips the first of two words where a name is declared, as in `Number x` or `let mut x`.
#[cold]
pub(super) fn word_before_name(p: &mut Parser<'_>) {
    let length = types::end_of_simple_type(p, 0);
    let (word, name) =
        (&p.text()[p.current_range().cover(p.nth_range(length - 1))], p.nth_text(length));
    if p.nth(length) != IDENT {
        return;
    }
    if MODIFIERS.contains(&word) && !looks_like_type(name) {
        skip_needless_word(p);
    } else if p.at(IDENT) && looks_like_type(p.current_text()) && !looks_like_type(name) {
        let range = p.current_range().cover(p.nth_range(length));
        let error = Problem::Annotation(AnnotationMistake::TypeFirst).at(range);
        p.error(match (p.nth(2), recovery::matching_closer(p, 2)) {
            (L_PAREN, Some(closer)) => error.with_edits(vec![
                TextEdit::delete(word_and_spaces(p)),
                TextEdit::insert(p.nth_range(closer).end(), format!(": {word}")),
            ]),
            (L_PAREN, None) => error,
            _ => error.replaced_by(format!("{name}: {word}")),
        });
        p.node(ERROR_TYPE, |p| p.skip_tokens(length));
    }
}

/// Skips the `<T>` after a name.
#[inline]
pub(super) fn skip_type_arguments(p: &mut Parser<'_>) {
    const LONGEST: usize = 16;
    if !p.at(LT) {
        return;
    }
    let inside = token_set![IDENT, COMMA, LT, GT, L_BRACKET, R_BRACKET];
    let tokens = (1..LONGEST).take_while(|&n| inside.contains(p.nth(n)));
    if let Some(end) = tokens.filter(|&n| p.nth(n) == GT).last() {
        let problem = Problem::Annotation(AnnotationMistake::TypeArguments);
        p.error(problem.at(p.current_range().cover(p.nth_range(end))));
        p.skip_tokens(end + 1);
    }
}

/// Whether the `then` or `do` of another language is here.
#[inline]
pub(super) fn at_word_before_body(p: &Parser<'_>) -> bool {
    p.at(IDENT)
        && OPERAND_ONLY.contains(p.nth(1))
        && matches!(p.current_text(), "then" | "do" | "entonces" | "hacer")
}

#[inline]
pub(super) fn skip_word_before_body(p: &mut Parser<'_>) {
    if at_word_before_body(p) || p.at_any(token_set![COLON, FAT_ARROW]) {
        skip_needless_word(p);
    }
}

/// Reports the `for` of `[e for x in xs]`.
pub(super) fn is_for_in_comprehension(p: &mut Parser<'_>) -> bool {
    let is_there = p.at(FOR_KW) && expressions::at_generator(p);
    if is_there {
        p.error(misspelling(p, 1, PIPE));
    }
    is_there
}

/// Reports the point of `1.`.
#[cold]
pub(super) fn is_trailing_decimal_point(p: &mut Parser<'_>) -> bool {
    let is_there = p.previous() == NUMBER && p.nth(1) != NUMBER;
    if is_there {
        let range = p.previous_range().cover(p.current_range());
        p.error(Problem::BareDecimalPoint.at(range).with_fix(p.current_range(), ".0"));
    }
    is_there
}

/// Parses `return x`, `var x = 1`, `x => x` and the like: a name that is directly followed by an
/// operand or an arrow. It is `None`, with nothing consumed, if the name is no known habit.
#[cold]
pub(super) fn foreign_construct(p: &mut Parser<'_>, context: Context) -> Option<Node> {
    if p.nth_at_line_start(1) || context == Context::BareCondition && p.nth(1) == L_BRACE {
        return None;
    }
    let (word, here) = (p.current_text(), p.current_range());
    let declares = NAMES.contains(p.nth(1)) && matches!(p.nth(2), EQ | COLON | COLON_EQ);
    let is_declarator = matches!(word, "var" | "const" | "val" | "auto") || looks_like_type(word);
    Some(match word {
        _ if ARROWS.contains(p.nth(1)) => {
            if !matches!(p.previous(), L_PAREN | COMMA | EQ | COLON_EQ | FAT_ARROW) {
                return None;
            }
            let error = Problem::MissingParentheses(Parenthesized::LambdaParam).at(here);
            p.error(error.replaced_by(format!("({word})")));
            p.node(LAMBDA_EXPR, |p| {
                p.node(PARAM_LIST, |p| _ = p.node(PARAM, |p| _ = p.bump_into(NAME)));
                p.bump();
                expression(p, context);
            })
        }
        _ if foreign_keywords::is_return(word) => {
            // Its fix depends on where it stands, and is added by `fixes`.
            report_clear_mistake(p, Problem::Return.at(here));
            p.node(PAREN_EXPR, |p| {
                p.bump_into(ERROR);
                expression(p, context);
            })
        }
        "not" | "NOT" | "no" => negation(p, context),
        "print" if p.nth(1) != L_BRACE => print_statement(p, context),
        "lambda" if p.nth(1) == IDENT => return python_lambda(p, context),
        "match" | "switch" => return patterns::foreign_match(p),
        _ if declares && foreign_keywords::stands_for(word, LET_KW) => control::let_(p, context),
        _ if foreign_keywords::at_new(p) => atoms::new(p),
        _ if foreign_keywords::at_bare_for(p) => control::for_(p, context),
        "si" => control::if_(p, context),
        "mientras" => control::while_(p, context),
        _ if declares && is_declarator && context.ends_statement() => {
            p.error(Problem::ForeignVariable(scan::excerpt(word)).at(here).replaced_by("let"));
            control::reported_let(p, context)
        }
        _ => return None,
    })
}

/// `not a == b`, which unlike `!` applies to the whole comparison.
fn negation(p: &mut Parser<'_>, context: Context) -> Node {
    p.node(PREFIX_EXPR, |p| {
        let (error, word) = (misspelling(p, 1, BANG).without_fixes(), word_and_spaces(p));
        let was_recovering = p.is_recovering();
        p.bump_as(BANG);
        let operand = operation(p, context, Precedence::Equality);
        if !was_recovering {
            let operand_range = TextRange::empty(word.end()).cover(p.previous_range());
            p.certain_error(match operand.kind {
                BINARY_EXPR | IS_EXPR | AS_EXPR => error.with_fix_around(
                    word.cover(operand_range),
                    "!(",
                    &p.text()[operand_range],
                    ")",
                ),
                _ => error.with_fix(word, "!"),
            });
        }
    })
}

/// `lambda a, b: a + b`
fn python_lambda(p: &mut Parser<'_>, context: Context) -> Option<Node> {
    let is_in_params = |&n: &usize| p.nth(n) == if n % 2 == 1 { IDENT } else { COMMA };
    let colon = (1..).find(|n| !is_in_params(n)).filter(|&n| n % 2 == 0 && p.nth(n) == COLON)?;
    let edits = vec![
        TextEdit::replace(word_and_spaces(p), "("),
        TextEdit::replace(p.nth_range(colon), ") =>"),
    ];
    report_clear_mistake(p, Problem::ForeignLambda.at(p.current_range()).with_edits(edits));
    Some(p.node(LAMBDA_EXPR, |p| {
        p.bump_into(ERROR);
        p.node(PARAM_LIST, |p| {
            while p.at(IDENT) {
                p.node(PARAM, |p| _ = p.bump_into(NAME));
                p.eat(COMMA);
            }
        });
        p.bump_as(FAT_ARROW);
        expression(p, context);
    }))
}

/// `print x`
fn print_statement(p: &mut Parser<'_>, context: Context) -> Node {
    p.node(ERROR_EXPR, |p| {
        let (name, was_recovering) = (p.current_range(), p.is_recovering());
        p.skip_token();
        let argument = expression(p, context);
        let argument = p.range_from(argument);
        p.eat(R_PAREN);
        if !was_recovering {
            let written = TextRange::empty(name.end()).cover(p.previous_range());
            let error = Problem::MissingParentheses(Parenthesized::Arguments).at(argument);
            p.certain_error(error.with_fix_around(written, "(", &p.text()[argument], ")"));
        }
    })
}
