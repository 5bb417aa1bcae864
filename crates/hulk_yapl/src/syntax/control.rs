//! The grammar of blocks, `if`, `while`, `let` and `case`.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{Brackets, TokenSet, token_set};

use super::classes::{initialised_binding, plain_binding};
use super::expressions::{EXPRESSION_START, expression};
use super::{OwnMistake, Parser};
use crate::generated::kinds::SyntaxKind::{self, *};

/// The one expression that may stand before `closer`. Those who come from other languages end it
/// with `;`, or write several.
pub(super) fn sole_expression(p: &mut Parser<'_>, closer: SyntaxKind) {
    let first = p.awaiting(TokenSet::EMPTY.with(closer), expression);
    let stop = SyntaxKind::CLOSERS.union(token_set![ELSE_KW]);
    let Some(distance) = p.at(SEMICOLON).then(|| p.distance_to(closer, stop)).flatten() else {
        return;
    };
    // In `f() : Int { 1; };` at the end of the file, the brace is the class's.
    if closer == R_BRACE && matches!(p.nth(distance + 2), CLASS_KW | EOF) {
        return;
    }
    if distance == 1 {
        p.drop_superfluous();
    } else if let Some(first) = first {
        p.mend(p.range_from(first), Mistake::Own(OwnMistake::NeedsBlock));
        p.wrap(first, BLOCK, |p| {
            p.awaiting(token_set![SEMICOLON].with(closer), |p| {
                while p.eat(SEMICOLON) && p.at_any(EXPRESSION_START) {
                    expression(p);
                }
            });
        });
    }
}

pub(super) fn block(p: &mut Parser<'_>) {
    p.enclosed(L_BRACE, R_BRACE, |p| {
        if p.at(R_BRACE) {
            p.fail_expecting(Wanted::Expression);
        }
        p.repeat(|p| p.at(SEMICOLON) || !p.at_awaited(), statement);
    });
}

fn statement(p: &mut Parser<'_>) {
    p.begin_statement(token_set![SEMICOLON]);
    if p.at(SEMICOLON) {
        p.drop_superfluous();
    } else if p.at_any(SyntaxKind::CLOSERS) {
        p.fail_unless_shaken(Mistake::Unopened);
        p.skip_token();
    } else {
        expression(p);
        p.expect(SEMICOLON);
    }
}

pub(super) fn conditional(p: &mut Parser<'_>) {
    let keyword = p.current_range();
    let opener = p.open(IF_KW);
    p.awaiting(token_set![ELSE_KW, FI_KW], |p| {
        p.awaiting(token_set![THEN_KW], expression);
        p.expect(THEN_KW);
        sole_expression(p, ELSE_KW);
        if p.at(SEMICOLON) && p.nth(1) == FI_KW {
            p.bump();
        }
        if p.at(FI_KW) {
            p.mend(keyword.cover(p.current_range()), Mistake::Own(OwnMistake::IfWithoutElse));
        } else if p.expect(ELSE_KW) || p.at_any(EXPRESSION_START) {
            sole_expression(p, FI_KW);
        }
    });
    p.close(opener, FI_KW);
}

pub(super) fn while_loop(p: &mut Parser<'_>) {
    let opener = p.open(WHILE_KW);
    p.awaiting(token_set![POOL_KW], |p| {
        p.awaiting(token_set![LOOP_KW], expression);
        p.expect(LOOP_KW);
    });
    sole_expression(p, POOL_KW);
    p.close(opener, POOL_KW);
}

pub(super) fn let_in(p: &mut Parser<'_>) {
    p.bump_misspelt(LET_KW);
    loop {
        p.awaiting(token_set![IN_KW], |p| p.separated(initialised_binding));
        let next = usize::from(p.at(SEMICOLON));
        if p.nth(next) != IDENT || p.nth(next + 1) != COLON {
            break;
        }
        if p.at(SEMICOLON) { p.bump_misspelt(COMMA) } else { p.mend_missing(COMMA) }
    }
    if p.at(SEMICOLON) && p.nth(1) == IN_KW {
        p.drop_superfluous();
    } else if p.at(SEMICOLON) {
        return p.fail(p.current_range(), Mistake::Own(OwnMistake::LetWithoutBody));
    }
    p.expect(IN_KW);
    expression(p);
}

pub(super) fn case(p: &mut Parser<'_>) {
    let opener = p.open(CASE_KW);
    p.awaiting(token_set![ESAC_KW], |p| {
        p.awaiting(token_set![OF_KW], expression);
        p.expect(OF_KW);
        if p.at(ESAC_KW) {
            p.fail_expecting(Wanted::One(BRANCH));
        }
        // What does not look like a branch is one only if the `esac` is still to come.
        let at_branch =
            |p: &Parser<'_>| p.nth(1) == COLON || p.distance_to(ESAC_KW, TokenSet::EMPTY).is_some();
        p.repeat(|p| !p.at_awaited() && at_branch(p), branch);
    });
    p.close(opener, ESAC_KW);
}

fn branch(p: &mut Parser<'_>) {
    p.begin_statement(token_set![SEMICOLON]);
    p.node(BRANCH, |p| {
        p.awaiting(token_set![FAT_ARROW], plain_binding);
        p.expect(FAT_ARROW);
        expression(p);
        p.expect(SEMICOLON);
    });
}
