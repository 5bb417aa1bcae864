//! The grammar of statements.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{Brackets, TokenSet, token_set};

use super::expressions::{EXPRESSION_START, call, expression, target};
use super::sections::{at_declaration, declaration};
use super::{OwnMistake, Parser, at_keyword};
use crate::generated::kinds::SyntaxKind::{self, *};

/// A statement surely starts on the line after one of these.
const BEFORE_STATEMENT: TokenSet =
    token_set![SEMICOLON, ENTONCES_KW, SINO_KW, FSI_KW, HACER_KW, FMIENTRAS_KW, INSTRUCCIONES_KW];

/// How many tokens are read to tell a misspelt `si` or `mientras` from a call.
const LONGEST_CONDITION: usize = 200;

/// Statements up to one of `closers`, however it is spelt, or to what else is awaited.
pub(super) fn block(p: &mut Parser<'_>, closers: &[SyntaxKind]) {
    let is_over = |p: &Parser<'_>| {
        let mut closers = closers.iter().chain(&[FFUNCION_KW, FPROCEDIMIENTO_KW]);
        p.at_awaited() || p.at(IDENT) && closers.any(|closer| at_keyword(p, *closer))
    };
    p.node(BLOCK, |p| p.repeat(|p| !is_over(p), statement));
}

fn statement(p: &mut Parser<'_>) {
    p.begin_statement(BEFORE_STATEMENT);
    match intended_keyword(p).unwrap_or(p.current()) {
        SI_KW => _ = p.node(IF, conditional),
        MIENTRAS_KW => _ = p.node(WHILE, while_loop),
        RUPTURA_KW => terminated(p, BREAK, |p| p.bump_misspelt(RUPTURA_KW)),
        DEV_KW => terminated(p, RETURN, |p| {
            p.bump_misspelt(DEV_KW);
            values(p);
        }),
        L_BRACE if at_progress(p) => {
            p.mend(p.nth_range(1), Mistake::Own(OwnMistake::MisplacedProgress));
            p.node(PROGRESS, progress);
        }
        L_BRACE => _ = p.node(ASSERTION, assertion),
        _ if at_declaration(p) => {
            p.fail(p.current_range(), Mistake::Own(OwnMistake::MisplacedDeclaration));
            declaration(p);
        }
        IDENT if p.nth(1) == L_PAREN => terminated(p, CALL_STATEMENT, |p| _ = call(p)),
        // A word alone on its line is likely the closer of a construct that P lacks.
        IDENT if is_alone(p) => {
            p.fail_unless_shaken(p.unexpected(Wanted::Statement));
            p.skip_token();
        }
        IDENT => terminated(p, ASSIGN, assignment),
        SEMICOLON => p.drop_superfluous(),
        _ => junk(p),
    }
}

fn is_alone(p: &Parser<'_>) -> bool {
    p.nth(1) == EOF || p.nth_at_line_start(1) && !matches!(p.nth(1), EQ | COMMA | L_BRACKET)
}

fn junk(p: &mut Parser<'_>) {
    let closers = SyntaxKind::CLOSERS.union(token_set![SINO_KW, FFUNCION_KW, FPROCEDIMIENTO_KW]);
    if p.at_any(closers) {
        p.fail_unless_shaken(Mistake::Unopened);
    } else {
        p.fail(p.current_range(), p.unexpected(Wanted::Statement));
    }
    p.skip_to(|p| p.at_awaited() || p.at_line_start() || p.previous() == SEMICOLON);
}

/// The keyword that the current name stands for, where no statement could start with a name.
fn intended_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
    if !p.at(IDENT) {
        return None;
    }
    let takes_parentheses = |keyword| matches!(keyword, SI_KW | MIENTRAS_KW) && p.nth(1) == L_PAREN;
    [SI_KW, MIENTRAS_KW, RUPTURA_KW, DEV_KW].into_iter().find(|&keyword| {
        at_keyword(p, keyword)
            || takes_parentheses(keyword) && p.nth_is_misspelt(0, keyword) && !is_call_statement(p)
    })
}

/// Whether a `;` follows the parentheses after the current name, unlike in `while (c) ...`.
fn is_call_statement(p: &Parser<'_>) -> bool {
    let mut depth = 0;
    let closes = |n: &usize| {
        depth += i32::from(p.nth(*n) == L_PAREN) - i32::from(p.nth(*n) == R_PAREN);
        depth == 0
    };
    let mut before_end =
        (1..LONGEST_CONDITION).take_while(|n| !matches!(p.nth(*n), SEMICOLON | EOF));
    before_end.find(closes).is_none_or(|closer| p.nth(closer + 1) == SEMICOLON)
}

fn terminated(p: &mut Parser<'_>, kind: SyntaxKind, parse: impl FnOnce(&mut Parser<'_>)) {
    p.node(kind, |p| {
        p.awaiting(token_set![SEMICOLON], parse);
        p.expect(SEMICOLON);
    });
}

fn values(p: &mut Parser<'_>) {
    p.separated(|p| _ = expression(p));
}

fn assignment(p: &mut Parser<'_>) {
    p.node(TARGETS, |p| p.awaiting(token_set![EQ], |p| p.separated(|p| _ = target(p))));
    if p.at_any(token_set![PLUS_EQ, MINUS_EQ, PLUS_PLUS]) {
        p.mend_here(OwnMistake::CompoundAssignment);
        p.bump();
        if p.at_any(EXPRESSION_START) {
            values(p);
        }
    } else if p.at(EQ) || p.nth_is_misspelt(0, EQ) {
        p.bump_misspelt(EQ);
        values(p);
    } else {
        p.fail_expecting(Wanted::Either(EQ, L_PAREN));
    }
}

fn conditional(p: &mut Parser<'_>) {
    let opener = p.open(SI_KW);
    p.awaiting(token_set![FSI_KW], |p| {
        p.awaiting(token_set![SINO_KW], |p| {
            condition(p, ENTONCES_KW);
            block(p, &[SINO_KW, FSI_KW]);
        });
        if at_keyword(p, SINO_KW) {
            p.node(ELSE, |p| {
                p.bump_misspelt(SINO_KW);
                block(p, &[FSI_KW]);
            });
        }
    });
    p.close(opener, FSI_KW);
    p.eat(SEMICOLON);
}

fn while_loop(p: &mut Parser<'_>) {
    let opener = p.open(MIENTRAS_KW);
    p.awaiting(token_set![FMIENTRAS_KW], |p| {
        condition(p, HACER_KW);
        if at_progress(p) {
            p.node(PROGRESS, progress);
        }
        block(p, &[FMIENTRAS_KW]);
    });
    p.close(opener, FMIENTRAS_KW);
    p.eat(SEMICOLON);
}

/// A condition and the `keyword` after it.
fn condition(p: &mut Parser<'_>, keyword: SyntaxKind) {
    p.awaiting(token_set![SEMICOLON], |p| {
        p.awaiting(TokenSet::EMPTY.with(keyword), expression);
        p.expect(keyword);
    });
}

fn at_progress(p: &Parser<'_>) -> bool {
    p.at(L_BRACE) && p.nth(1) == IDENT && p.nth(2) == COLON
}

fn progress(p: &mut Parser<'_>) {
    in_braces(p, |p| {
        if p.current_text() == "avance" {
            p.bump_as(AVANCE_KW)
        } else {
            p.bump_misspelt(AVANCE_KW)
        }
        p.bump();
        expression(p);
    });
}

fn assertion(p: &mut Parser<'_>) {
    in_braces(p, |p| _ = expression(p));
    p.eat(SEMICOLON);
}

fn in_braces(p: &mut Parser<'_>, parse: impl FnOnce(&mut Parser<'_>)) {
    p.enclosed(L_BRACE, R_BRACE, |p| {
        p.awaiting(token_set![SEMICOLON], parse);
        if p.at(SEMICOLON) && p.nth(1) == R_BRACE {
            p.drop_superfluous();
        }
    });
}
