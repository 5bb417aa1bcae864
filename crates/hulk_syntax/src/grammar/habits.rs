//! Habits from other languages, and slips of the hand. Each is reported with HULK's way of saying
//! it, and then parsed as what was meant.

use hulk_parsing::{Kind, TextRange, TokenSet, scan, token_set};

use super::expressions::{self, Context, expression, operation};
use super::recovery::{self, report_clear_mistake, word_and_spaces};
use super::{
    ARROWS, NAMES, Node, OPERAND_ONLY, Parser, atoms, bindings, branches, control,
    foreign_keywords, patterns, types,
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
        "f" | "F" if p.nth(1) == STRING && here.end() == p.nth_range(1).start() => {
            p.error(Problem::FormatString.at(here.cover(p.nth_range(1))));
            p.node(ERROR_EXPR, |p| p.skip_tokens(2))
        }
        "match" | "switch" => return patterns::foreign_match(p),
        _ if declares && foreign_keywords::stands_for(word, LET_KW) => bindings::let_(p, context),
        _ if foreign_keywords::at_new(p) => atoms::new(p),
        _ if foreign_keywords::at_bare_for(p) => control::for_(p, context),
        "si" => branches::if_(p, context),
        "mientras" => control::while_(p, context),
        _ if declares && is_declarator && context.ends_statement() => {
            p.error(Problem::ForeignVariable(scan::excerpt(word)).at(here).replaced_by("let"));
            bindings::reported_let(p, context)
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
