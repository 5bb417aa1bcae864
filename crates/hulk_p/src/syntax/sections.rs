//! The grammar of a program's sections, of declarations and of subprograms.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{TokenSet, token_set};

use super::expressions::expression;
use super::statements::block;
use super::{OwnMistake, Parser, at_keyword};
use crate::generated::kinds::SyntaxKind::{self, *};

pub(super) const TYPES: TokenSet = token_set![NUM_KW, LOG_KW, SEQ_KW];

pub(super) fn program(p: &mut Parser<'_>) {
    if at_keyword(p, PROGRAMA_KW) {
        p.bump_misspelt(PROGRAMA_KW);
        if p.at(IDENT) && !p.at_line_start() && !at_declaration(p) {
            p.drop_superfluous();
        }
    }
    variables(p);
    if at_keyword(p, SUBPROGRAMAS_KW) || subprogram_kind(p).is_some() {
        p.expect(SUBPROGRAMAS_KW);
        let is_over = |p: &Parser<'_>| at_keyword(p, INSTRUCCIONES_KW);
        p.repeat(
            |p| !is_over(p),
            |p| match subprogram_kind(p) {
                Some(kind) => subprogram(p, kind),
                None => {
                    p.fail_unless_shaken(unexpected(
                        p,
                        Wanted::Either(SUBPROGRAM, INSTRUCCIONES_KW),
                    ));
                    p.skip_to(|p| is_over(p) || subprogram_kind(p).is_some());
                }
            },
        );
    }
    // A subprogram that lost its way may have taken this keyword.
    if !(p.is_shaken() && p.at_end()) {
        p.begin_declaration();
    }
    instructions(p);
    p.repeat(
        |_| true,
        |p| {
            p.fail_unless_shaken(unexpected(p, Wanted::Statement));
            p.skip_to(|_| false);
        },
    );
}

fn unexpected(p: &Parser<'_>, wanted: Wanted<SyntaxKind>) -> Mistake<SyntaxKind> {
    match p.current() {
        _ if p.at_declaration_or_end() => Mistake::Own(OwnMistake::MisplacedSection),
        FFUNCION_KW | FPROCEDIMIENTO_KW => Mistake::Unopened,
        _ => p.unexpected(wanted),
    }
}

fn subprogram_kind(p: &Parser<'_>) -> Option<SyntaxKind> {
    [FUNCION_KW, PROCEDIMIENTO_KW].into_iter().find(|kind| at_keyword(p, *kind))
}

fn instructions(p: &mut Parser<'_>) {
    p.expect(INSTRUCCIONES_KW);
    block(p, &[]);
}

fn variables(p: &mut Parser<'_>) {
    if !at_keyword(p, VARIABLES_KW) && !at_declaration(p) {
        return;
    }
    p.node(VARIABLES, |p| {
        p.expect(VARIABLES_KW);
        let next_sections = [SUBPROGRAMAS_KW, INSTRUCCIONES_KW, FUNCION_KW, PROCEDIMIENTO_KW];
        let goes_on = |p: &Parser<'_>| {
            let at_section = next_sections.into_iter().any(|keyword| at_keyword(p, keyword));
            let ends = token_set![FFUNCION_KW, FPROCEDIMIENTO_KW];
            let lacks_keyword =
                || at_statement(p) && p.distance_to(INSTRUCCIONES_KW, ends).is_none();
            !(at_section || p.at_awaited() || lacks_keyword())
        };
        p.repeat(goes_on, |p| match p.current() {
            SEMICOLON => p.drop_superfluous(),
            _ => declaration(p),
        });
    });
}

/// Whether a declaration starts here, well formed or not.
pub(super) fn at_declaration(p: &Parser<'_>) -> bool {
    let is_list = || p.nth(1) == COMMA && p.distance_to(COLON, token_set![EQ, SEMICOLON]).is_some();
    p.at(IDENT) && (p.nth(1) == COLON || is_list()) || p.at_any(TYPES) && !p.nth_at_line_start(1)
}

fn at_statement(p: &Parser<'_>) -> bool {
    match p.current() {
        SI_KW | MIENTRAS_KW | DEV_KW | L_BRACE => !matches!(p.nth(1), COLON | COMMA),
        IDENT if p.nth(1) == COMMA => p.distance_to(EQ, token_set![COLON, SEMICOLON]).is_some(),
        IDENT => matches!(p.nth(1), EQ | L_PAREN | L_BRACKET) && !TYPES.contains(p.nth(2)),
        _ => false,
    }
}

pub(super) fn declaration(p: &mut Parser<'_>) {
    p.begin_statement(token_set![SEMICOLON, VARIABLES_KW]);
    p.node(DECLARATION, |p| {
        p.awaiting(token_set![SEMICOLON], |p| {
            if p.at_any(TYPES) && !matches!(p.nth(1), COLON | COMMA) {
                p.mend_here(OwnMistake::TypeBeforeName);
                type_name(p);
                p.separated(name);
            } else {
                p.awaiting(TYPES.union(token_set![COLON]), |p| p.separated(name));
                p.awaiting(TYPES, |p| p.expect(COLON));
                type_name(p);
            }
            if p.at(EQ) || p.at(COLON_EQ) {
                p.mend_here(OwnMistake::InitialValue);
                p.bump();
                expression(p);
            }
        });
        p.expect(SEMICOLON);
    });
}

pub(super) fn name(p: &mut Parser<'_>) {
    p.node(NAME, |p| {
        if !p.expect_token(IDENT) && p.current().is_keyword() && !p.at_awaited() {
            p.skip_token();
        }
    });
}

fn type_name(p: &mut Parser<'_>) {
    p.node(TYPE, |p| {
        let is_meant = |kind: &SyntaxKind| p.at(*kind) || p.nth_is_misspelt(0, *kind);
        match [NUM_KW, LOG_KW, SEQ_KW].into_iter().find(is_meant) {
            Some(kind) => p.bump_misspelt(kind),
            None if p.at(IDENT) && !matches!(p.nth(1), COMMA | COLON) => {
                p.fail(p.current_range(), Mistake::Own(OwnMistake::UnknownType));
                p.bump();
            }
            None => p.fail_expecting(Wanted::One(TYPE)),
        }
        if p.previous() == SEQ_KW && p.at(L_PAREN) {
            if p.nth(1) == SEQ_KW {
                p.mend(p.nth_range(1), Mistake::Own(OwnMistake::NestedSequence));
            }
            p.enclosed(L_PAREN, R_PAREN, type_name);
        }
    });
}

fn subprogram(p: &mut Parser<'_>, kind: SyntaxKind) {
    p.begin_declaration();
    p.node(SUBPROGRAM, |p| {
        let opener = p.open(kind);
        p.awaiting(token_set![FFUNCION_KW, FPROCEDIMIENTO_KW], |p| {
            p.awaiting(token_set![DEV_KW], |p| {
                if !p.expect_token(IDENT) && p.nth(1) == L_PAREN {
                    p.skip_token();
                }
                parameters(p);
            });
            outputs(p, kind);
            if p.is_shaken() && !p.at_awaited() {
                p.skip_to(Parser::at_awaited);
            }
            variables(p);
            instructions(p);
        });
        p.close(opener, if kind == FUNCION_KW { FFUNCION_KW } else { FPROCEDIMIENTO_KW });
    });
    if p.at(SEMICOLON) {
        p.drop_superfluous();
    }
}

fn outputs(p: &mut Parser<'_>, kind: SyntaxKind) {
    if !(p.at(DEV_KW) || p.at(L_PAREN) || p.nth_is_misspelt(0, DEV_KW)) {
        if kind == FUNCION_KW {
            p.fail(p.previous_range(), Mistake::Own(OwnMistake::FunctionWithoutOutputs));
        }
        return;
    }
    if kind == PROCEDIMIENTO_KW {
        p.mend_here(OwnMistake::ProcedureWithOutputs);
    }
    p.node(OUTPUTS, |p| {
        p.expect(DEV_KW);
        if p.at(L_PAREN) && p.nth(1) == R_PAREN {
            p.mend(p.nth_range(1), Mistake::Own(OwnMistake::FunctionWithoutOutputs));
        }
        parameters(p);
    });
}

fn parameters(p: &mut Parser<'_>) {
    if !p.at(L_PAREN) {
        return p.fail_expecting(Wanted::One(L_PAREN));
    }
    p.node(PARAMETERS, |p| p.list([L_PAREN, R_PAREN], TYPES.with(IDENT), parameter));
}

fn parameter(p: &mut Parser<'_>) {
    p.node(PARAMETER, |p| {
        if p.at(IDENT) && matches!(p.nth(1), COLON | COMMA | R_PAREN) {
            p.mend_here(OwnMistake::TypeAfterParameter);
            name(p);
            if p.eat(COLON) {
                type_name(p);
            }
        } else {
            type_name(p);
            name(p);
        }
    });
}
