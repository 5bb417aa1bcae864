//! The grammar of commands, in both styles.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{TextRange, TokenSet, token_set};

use super::expressions::{EXPRESSION_START, access, expression};
use super::{OwnMistake, Parser};
use crate::generated::kinds::SyntaxKind::{self, *};

const COMMAND_START: TokenSet =
    token_set![IDENT, SKIP_KW, SWAP_KW, IF_KW, REPEAT_KW, WHILE_KW, L_PAREN];
const ASSIGNMENTS: TokenSet = token_set![COLON_EQ, EQ, PLUS_EQ, MINUS_EQ];
const BLOCK_ENDS: TokenSet = token_set![R_BRACE, R_PAREN, END_KW, ELSE_KW, UNTIL_KW];

/// What is around a list of commands, which decides whose an `end` or an `else` is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    Keywords,
    /// Braces, parentheses, or the ends of the file.
    Brackets,
}

pub(super) fn program(p: &mut Parser<'_>) {
    p.node(BLOCK, |p| commands(p, Enclosure::Brackets));
}

fn commands(p: &mut Parser<'_>, enclosure: Enclosure) {
    if at_block_end(p, enclosure) {
        let after = if p.position() == 0 { p.current_range() } else { p.previous_range() };
        p.mend(after, Mistake::Own(OwnMistake::NoCommand));
    }
    p.repeat(
        |p| !at_block_end(p, enclosure),
        |p| {
            p.begin_statement(token_set![SEMICOLON]);
            if p.at(SEMICOLON) {
                return p.drop_superfluous();
            }
            if !p.at_any(COMMAND_START) {
                return junk(p, Wanted::Statement);
            }
            p.awaiting(token_set![SEMICOLON], |p| command(p, enclosure));
            if p.eat(SEMICOLON) || at_block_end(p, enclosure) {
                // The command is over.
            } else if p.at_any(COMMAND_START) && p.at_line_start() {
                p.mend_missing(SEMICOLON);
            } else {
                junk(p, Wanted::One(SEMICOLON));
            }
        },
    );
}

fn at_block_end(p: &Parser<'_>, enclosure: Enclosure) -> bool {
    let is_misspelt = |kind| enclosure == Enclosure::Keywords && at_misspelt(p, kind);
    p.at_awaited() && !p.at(SEMICOLON) || [END_KW, ELSE_KW, UNTIL_KW].into_iter().any(is_misspelt)
}

/// Whether the current name misspells `keyword`, and does not start an assignment.
fn at_misspelt(p: &Parser<'_>, keyword: SyntaxKind) -> bool {
    p.at(IDENT) && !ASSIGNMENTS.contains(p.nth(1)) && p.nth_is_misspelt(0, keyword)
}

/// Skips to the next command, or to a keyword whose `end` must not be left without it.
fn junk(p: &mut Parser<'_>, wanted: Wanted<SyntaxKind>) {
    if p.at_any(BLOCK_ENDS) {
        p.fail_unless_shaken(Mistake::Unopened);
    } else {
        p.fail_expecting(wanted);
    }
    let compounds = token_set![IF_KW, REPEAT_KW, WHILE_KW];
    if !p.at_any(compounds) {
        p.skip_to(|p| {
            p.previous() == SEMICOLON || p.at_any(compounds) || p.at_awaited() && !p.at(SEMICOLON)
        });
    }
}

fn command(p: &mut Parser<'_>, enclosure: Enclosure) {
    let mut keywords = [IF_KW, REPEAT_KW, WHILE_KW, SWAP_KW, SKIP_KW].into_iter();
    match keywords.find(|keyword| at_misspelt(p, *keyword)).unwrap_or(p.current()) {
        SKIP_KW => p.node(SKIP, |p| p.bump_misspelt(SKIP_KW)),
        SWAP_KW => p.node(SWAP, swap),
        IF_KW => p.node(IF, |p| conditional(p, enclosure)),
        REPEAT_KW => p.node(REPEAT, |p| repeat(p, enclosure)),
        WHILE_KW => p.node(WHILE, while_loop),
        L_PAREN => p.node(GROUP, |p| {
            p.enclosed(L_PAREN, R_PAREN, |p| {
                _ = p.node(BLOCK, |p| commands(p, Enclosure::Brackets))
            });
        }),
        _ if p.current_text() == "case" && p.nth(1) == L_BRACE => p.node(CASE, case),
        _ => p.node(ASSIGN, assignment),
    };
}

fn assignment(p: &mut Parser<'_>) {
    let (name, word) = (p.current_range(), p.current_text());
    if let Some(field) = target(p) {
        if !p.at_any(ASSIGNMENTS) && !p.at(PLUS_PLUS) {
            return p.fail(field, Mistake::Own(OwnMistake::FieldAsCommand));
        }
        p.mend(field, Mistake::Own(OwnMistake::FieldAsTarget));
    }
    if p.at_any(ASSIGNMENTS) {
        p.bump();
    } else if p.at(PLUS_PLUS) {
        p.mend(name.cover(p.current_range()), Mistake::Own(OwnMistake::IncrementAsCommand));
        return p.bump();
    } else if matches!(word, "print" | "input" | "goto" | "switch" | "return" | "for" | "var") {
        return p.fail(name, Mistake::Own(OwnMistake::ForeignCommand));
    } else if !p.eat_misspelt(COLON_EQ) {
        return p.fail_expecting(Wanted::One(COLON_EQ));
    }
    expression(p);
}

/// A variable that a command changes. Gives the range of a field that stands in its place.
fn target(p: &mut Parser<'_>) -> Option<TextRange> {
    if !p.at(IDENT) {
        p.fail_expecting(Wanted::One(IDENT));
        return None;
    }
    let variable = p.bump_into(VARIABLE);
    let path = p.at(DOT).then(|| access(p, variable))?;
    Some(p.range_from(path))
}

fn swap(p: &mut Parser<'_>) {
    let operand = |p: &mut Parser<'_>| {
        if let Some(field) = target(p) {
            p.mend(field, Mistake::Own(OwnMistake::FieldAsTarget));
        }
    };
    p.bump_misspelt(SWAP_KW);
    operand(p);
    if p.at(COMMA) {
        p.drop_superfluous();
    }
    operand(p);
}

fn braces(p: &mut Parser<'_>) {
    p.node(BLOCK, |p| {
        let opener = p.expect_open(L_BRACE);
        p.awaiting(token_set![R_BRACE], |p| commands(p, Enclosure::Brackets));
        p.close(opener, R_BRACE);
    });
}

fn between_keywords(p: &mut Parser<'_>, closers: TokenSet) {
    p.node(BLOCK, |p| p.awaiting(closers, |p| commands(p, Enclosure::Keywords)));
}

/// A condition, and then `keyword` unless a brace follows. Gives whether one does.
fn condition_before_braces(p: &mut Parser<'_>, keyword: SyntaxKind) -> bool {
    p.awaiting(token_set![L_BRACE].with(keyword), expression);
    if !p.at(L_BRACE) {
        p.awaiting(token_set![L_BRACE], |p| p.expect(keyword));
        if p.at(L_BRACE) && p.previous() == keyword {
            p.mend(p.previous_range(), Mistake::Superfluous);
        }
    }
    p.at(L_BRACE)
}

fn conditional(p: &mut Parser<'_>, enclosure: Enclosure) {
    let opener = p.open(IF_KW);
    if condition_before_braces(p, THEN_KW) {
        braces(p);
        if p.at(ELSE_KW) && (p.nth(1) == L_BRACE || enclosure == Enclosure::Brackets) {
            p.node(ELSE, brace_else);
        }
        return;
    }
    between_keywords(p, token_set![ELSE_KW, END_KW]);
    if p.at(ELSE_KW) || at_misspelt(p, ELSE_KW) {
        p.node(ELSE, |p| {
            p.bump_misspelt(ELSE_KW);
            between_keywords(p, token_set![END_KW]);
        });
    }
    p.close(opener, END_KW);
}

fn brace_else(p: &mut Parser<'_>) {
    if p.nth(1) == L_BRACE {
        p.bump();
        return braces(p);
    }
    p.fail(p.current_range(), Mistake::Own(OwnMistake::ElseWithoutBraces));
    p.bump();
    if p.at_any(COMMAND_START) {
        p.node(BLOCK, |p| command(p, Enclosure::Brackets));
    }
}

fn repeat(p: &mut Parser<'_>, enclosure: Enclosure) {
    let opener = p.open(REPEAT_KW);
    let has_braces = p.at(L_BRACE);
    if has_braces {
        braces(p)
    } else {
        between_keywords(p, token_set![UNTIL_KW, END_KW])
    }
    p.close(opener, UNTIL_KW);
    p.awaiting(token_set![END_KW], expression);
    if !has_braces {
        p.close(opener, END_KW);
    } else if enclosure == Enclosure::Brackets {
        p.eat(END_KW);
    }
}

fn while_loop(p: &mut Parser<'_>) {
    let opener = p.open(WHILE_KW);
    if condition_before_braces(p, DO_KW) {
        return braces(p);
    }
    between_keywords(p, token_set![END_KW]);
    p.close(opener, END_KW);
}

fn case(p: &mut Parser<'_>) {
    p.bump_as(CASE_KW);
    p.enclosed(L_BRACE, R_BRACE, |p| {
        let is_separator = |p: &Parser<'_>| {
            matches!(p.current(), SEMICOLON | COMMA)
                && p.distance_to(R_BRACE, TokenSet::EMPTY).is_some()
        };
        p.repeat(
            |p| p.at_any(EXPRESSION_START) || is_separator(p),
            |p| match p.current() {
                SEMICOLON | COMMA => p.drop_superfluous(),
                _ => _ = p.node(ARM, arm),
            },
        );
    });
}

fn arm(p: &mut Parser<'_>) {
    p.awaiting(token_set![COLON], expression);
    p.awaiting(token_set![L_BRACE], |p| p.expect(COLON));
    braces(p);
}
