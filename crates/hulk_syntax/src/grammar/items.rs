//! Declarations: functions, macros, and the heads of types and protocols.

use hulk_parsing::{Kind, TextRange, token_set};

use super::expressions::{self, Context, expression};
use super::{
    ARROWS, EXPRESSION_START, NAMES, Parser, declaration_keywords, habits, members, params,
    recovery, statements,
};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Named, Problem, RelaxedForm};

/// Whether a declaration starts here, with its keyword or a word meant as one.
#[inline]
pub(super) fn at_declaration(p: &Parser<'_>) -> bool {
    NAMES.contains(p.nth(1)) && written_keyword(p).is_some()
}

fn written_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
    match p.current() {
        FUNCTION_KW if p.nth(1) == L_PAREN => None,
        FUNCTION_KW | TYPE_KW | PROTOCOL_KW => Some(p.current()),
        IDENT if NAMES.contains(p.nth(1)) => match p.current_text() {
            "def" => Some(DEF_KW),
            "define" => Some(DEFINE_KW),
            _ => declaration_keywords::misspelt(p),
        },
        _ => None,
    }
}

/// The keyword of the declaration that starts here at the top level, even if it was left out.
pub(super) fn declaration_ahead(p: &Parser<'_>) -> Option<SyntaxKind> {
    written_keyword(p).or_else(|| declaration_keywords::omitted(p))
}

pub(super) fn declaration(p: &mut Parser<'_>, keyword: SyntaxKind) {
    let marker = p.start();
    if p.at(IDENT) && !NAMES.contains(p.nth(1)) {
        let text = keyword.fixed_text().unwrap_or_default();
        let start = TextRange::empty(p.current_range().start());
        let error = Problem::MissingKeyword(keyword).at(p.current_range());
        p.error(error.with_fix(start, format!("{text} ")));
    } else if p.at(keyword) || matches!(keyword, DEF_KW | DEFINE_KW) {
        if NAMES.contains(p.nth(1)) {
            p.synchronize();
        }
        p.bump_as(keyword);
    } else {
        habits::respell(p, keyword);
    }
    let kind = match keyword {
        FUNCTION_KW => {
            params::name(p, NAME, Named::Function);
            function(p);
            FUNCTION_DECL
        }
        TYPE_KW => {
            type_declaration(p);
            TYPE_DECL
        }
        PROTOCOL_KW => {
            protocol(p);
            PROTOCOL_DECL
        }
        _ => {
            params::name(p, NAME, Named::Macro);
            params::param_list(p, params::macro_param);
            params::result(p);
            body(p);
            MACRO_DECL
        }
    };
    p.complete(marker, kind);
}

/// A function or a method, after its name.
pub(super) fn function(p: &mut Parser<'_>) {
    habits::skip_type_arguments(p);
    params::param_list(p, params::param);
    params::result(p);
    if p.at(THIN_ARROW) {
        p.warning(RelaxedForm::ThinArrow.at(p.current_range()).replaced_by("=>"));
    }
    body(p);
}

/// `=> expression;` or a block. One that is too deep costs only itself, and not the signature.
pub(super) fn body(p: &mut Parser<'_>) {
    let body = |p: &mut Parser<'_>| {
        if !p.at(L_BRACE) && !p.at_any(ARROWS) && !find_body(p) {
            return;
        }
        if p.at(L_BRACE) {
            statements::block(p);
            p.eat(SEMICOLON);
        } else {
            if p.at_any(ARROWS) {
                p.bump();
            }
            let value = expression(p, Context::Body);
            statements::semicolon(p, Some(value));
        }
    };
    p.contain_depth(body, recovery::skip_statement_from);
}

/// Gets past a mistake before a body, and says whether there is one.
#[cold]
fn find_body(p: &mut Parser<'_>) -> bool {
    if p.at(EQ) && p.nth(1) == GT {
        p.error(habits::misspelling(p, 2, FAT_ARROW));
        p.bump_into(ERROR);
        p.bump_as(FAT_ARROW);
        return true;
    }
    if p.at_any(token_set![EQ, COLON_EQ, GT_EQ]) {
        habits::respell(p, FAT_ARROW);
        return true;
    }
    let start = recovery::distance_to(p, ARROWS.with(L_BRACE));
    if let Some(distance) = start.filter(|&n| (1..n).all(|n| !p.nth_at_line_start(n)) && n <= 4) {
        recovery::report_unexpected(p, Expected::Body);
        p.skip_tokens(distance);
    } else if p.at_any(EXPRESSION_START) && !at_declaration(p) {
        recovery::report_missing(p, Expected::Body, FAT_ARROW);
    } else {
        recovery::report(p, Expected::Body);
        recovery::skip_statement(p);
        return false;
    }
    true
}

fn type_declaration(p: &mut Parser<'_>) {
    params::name(p, NAME, Named::Type);
    habits::skip_type_arguments(p);
    if p.at(L_PAREN) {
        params::param_list(p, params::param);
    }
    if habits::eat_parent_keyword(p, INHERITS_KW) {
        params::name(p, NAME_REF, Named::Type);
        if p.at(L_PAREN) {
            expressions::arguments(p);
        }
        if p.at(COMMA) && p.nth(1) == IDENT {
            p.error(Problem::SeveralParents.at(p.nth_range(1)));
        }
    }
    members::member_list(p, members::type_member);
}

fn protocol(p: &mut Parser<'_>) {
    params::name(p, NAME, Named::Protocol);
    habits::skip_type_arguments(p);
    if habits::eat_parent_keyword(p, EXTENDS_KW) {
        params::name(p, NAME_REF, Named::Protocol);
        while p.eat(COMMA) {
            params::name(p, NAME_REF, Named::Protocol);
        }
    }
    members::member_list(p, members::protocol_member);
}
