//! Chooses the layout of each expression, and places one that is a body or a value.
//!
//! Each function writes exactly the tokens of its node. A tree without errors has every part, so
//! an absent one is simply an optional one.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, Expr};

use crate::brackets::{arguments, braced_lines, bracketed, enclosed, vector};
use crate::control::{generator, if_chain, let_chain, match_};
use crate::declarations::{function, type_};
use crate::operations::{self, Continuation};
use crate::writer::Writer;

pub(crate) fn expression(w: &mut Writer<'_>, expr: Option<Expr>) {
    let Some(expr) = expr else { return };
    match expr {
        Expr::NameExpr(_) | Expr::Literal(_) => w.token(),
        Expr::BinaryExpr(it) => operations::binary(w, it, Continuation::Indented),
        Expr::CallExpr(_) | Expr::MethodCallExpr(_) | Expr::FieldExpr(_) | Expr::IndexExpr(_) => {
            operations::postfix(w, expr);
        }
        Expr::PrefixExpr(it) => prefixed(w, it.operand()),
        Expr::SymbolExpr(it) => prefixed(w, it.operand()),
        Expr::IsExpr(it) => type_test(w, it.operand(), it.ty()),
        Expr::AsExpr(it) => type_test(w, it.operand(), it.ty()),
        Expr::AssignExpr(it) => {
            expression(w, it.place());
            w.spaced_token();
            value(w, it.value());
        }
        Expr::ParenExpr(it) => enclosed(w, it.expr()),
        Expr::BlockExpr(it) => braced_lines(w, it.exprs(), |w, line| expression(w, Some(line))),
        Expr::LetExpr(it) => let_chain(w, it),
        Expr::IfExpr(it) => w.group(|w| if_chain(w, it)),
        Expr::WhileExpr(it) => {
            w.keyword();
            enclosed(w, it.condition());
            branch(w, it.body());
        }
        Expr::ForExpr(it) => {
            w.keyword();
            w.token();
            generator(w, it.param(), it.iterable());
            w.token();
            branch(w, it.body());
        }
        Expr::NewExpr(it) => {
            w.keyword();
            w.token();
            arguments(w, it.arg_list());
        }
        Expr::NewVectorExpr(it) => new_vector(w, &it),
        Expr::VectorExpr(it) => vector(w, &it),
        Expr::ComprehensionExpr(it) => bracketed(w, |w| {
            expression(w, it.element());
            w.line();
            w.keyword();
            generator(w, it.param(), it.iterable());
        }),
        Expr::LambdaExpr(it) => {
            if w.at(FUNCTION_KW) {
                w.keyword();
            }
            function(w, it.param_list(), it.result(), it.body());
        }
        Expr::MatchExpr(it) => match_(w, &it),
        Expr::ErrorExpr(_) => unreachable!("a file with errors is not formatted"),
    }
}

fn prefixed(w: &mut Writer<'_>, operand: Option<Expr>) {
    w.token();
    expression(w, operand);
}

fn type_test(w: &mut Writer<'_>, operand: Option<Expr>, ty: Option<ast::Type>) {
    expression(w, operand);
    w.space();
    w.keyword();
    type_(w, ty);
}

/// An expression that starts its line if it is broken, so that its operators need no indent.
pub(crate) fn alone(w: &mut Writer<'_>, expr: Option<Expr>) {
    match expr {
        Some(Expr::BinaryExpr(it)) => operations::binary(w, it, Continuation::Level),
        _ => expression(w, expr),
    }
}

pub(crate) fn is_block(expr: &Option<Expr>) -> bool {
    matches!(expr, Some(Expr::BlockExpr(_)))
}

/// Whether it is a block, or a short head and a block, which needs no line of its own.
pub(crate) fn opens_block(expr: &Option<Expr>) -> bool {
    match expr {
        Some(Expr::LambdaExpr(it)) => is_block(&it.body()),
        _ => is_block(expr),
    }
}

/// A body. A block starts on the line of its head, and anything else only if all of it fits there.
pub(crate) fn branch(w: &mut Writer<'_>, body: Option<Expr>) {
    if is_block(&body) {
        w.space();
        return expression(w, body);
    }
    w.group(|w| {
        w.indented(|w| {
            w.line();
            alone(w, body);
        });
    });
}

/// Whether it has brackets of its own to break in.
pub(crate) fn breaks_inside(expr: &Option<Expr>) -> bool {
    let has_items = |list: Option<ast::ArgList>| list.is_some_and(|it| it.args().next().is_some());
    match expr {
        Some(Expr::CallExpr(it)) => has_items(it.arg_list()),
        Some(Expr::NewExpr(it)) => has_items(it.arg_list()),
        Some(Expr::MethodCallExpr(it)) => {
            has_items(it.arg_list()) || matches!(it.receiver(), Some(Expr::MethodCallExpr(_)))
        }
        Some(Expr::NewVectorExpr(it)) => it.vector_fill().is_some(),
        Some(Expr::VectorExpr(_) | Expr::ComprehensionExpr(_) | Expr::MatchExpr(_)) => true,
        _ => opens_block(expr),
    }
}

/// What follows `=` or `:=`.
pub(crate) fn value(w: &mut Writer<'_>, value: Option<Expr>) {
    if breaks_inside(&value) && !w.has_comments_above() {
        w.space();
        expression(w, value);
    } else {
        branch(w, value);
    }
}

fn new_vector(w: &mut Writer<'_>, new: &ast::NewVectorExpr) {
    w.keyword();
    type_(w, new.element());
    enclosed(w, new.length());
    let Some(fill) = new.vector_fill() else { return };
    w.group(|w| {
        w.token();
        w.spaced_token();
        w.spaced_token();
        if is_block(&fill.expr()) {
            branch(w, fill.expr());
            w.space();
        } else {
            w.indented(|w| {
                w.line();
                alone(w, fill.expr());
                w.comments_above();
            });
            w.line();
        }
        w.token();
    });
}
