//! The layout of `let`, `if`, `match` and the head of a loop.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, Expr};

use crate::brackets::{braced_lines, enclosed};
use crate::declarations::parameter;
use crate::expressions::{alone, branch, breaks_inside, expression, is_block, value};
use crate::operations;
use crate::writer::Writer;

/// `let`s that are each other's bodies stand one below the other.
pub(crate) fn let_chain(w: &mut Writer<'_>, first: ast::LetExpr) {
    bindings(w, &first);
    let mut body = first.body();
    let is_chain = matches!(body, Some(Expr::LetExpr(_)));
    while let Some(Expr::LetExpr(next)) = body {
        w.next_paragraph();
        bindings(w, &next);
        body = next.body();
    }
    if !is_chain || is_block(&body) {
        return branch(w, body);
    }
    w.group(|w| {
        w.indented(|w| {
            w.new_line();
            alone(w, body);
        });
    });
}

/// From `let` to `in`.
fn bindings(w: &mut Writer<'_>, let_: &ast::LetExpr) {
    let binding = |w: &mut Writer<'_>, binding: &ast::LetBinding| {
        if w.at(LET_KW) {
            w.keyword();
        }
        parameter(w, binding.param());
        w.spaced_token();
        value(w, binding.value());
    };
    let all: Vec<_> = let_.bindings().collect();
    w.group(|w| {
        w.keyword();
        if let [only] = &all[..] {
            binding(w, only);
            if breaks_inside(&only.value()) { w.space() } else { w.line() }
        } else {
            w.indented(|w| {
                for next in &all {
                    binding(w, next);
                    if w.eat(COMMA) {
                        w.line();
                    }
                }
            });
            w.line();
        }
        w.token();
    });
}

/// With `elif` or `else if`, each branch always starts a line.
pub(crate) fn if_chain(w: &mut Writer<'_>, mut if_: ast::IfExpr) {
    let is_chain =
        if_.arms().nth(1).is_some() || matches!(if_.else_branch(), Some(Expr::IfExpr(_)));
    loop {
        for arm in if_.arms() {
            w.keyword();
            enclosed(w, arm.condition());
            branch(w, arm.body());
            match arm.body() {
                Some(Expr::BlockExpr(block)) if block.exprs().next().is_some() => w.space(),
                _ if is_chain => w.new_line(),
                _ => w.line(),
            }
        }
        w.token();
        match if_.else_branch() {
            Some(Expr::IfExpr(next)) => if_ = next,
            last => return branch(w, last),
        }
        w.space();
    }
}

/// `x in xs`
pub(crate) fn generator(w: &mut Writer<'_>, variable: Option<ast::Param>, iterable: Option<Expr>) {
    parameter(w, variable);
    w.space();
    w.keyword();
    expression(w, iterable);
}

pub(crate) fn match_(w: &mut Writer<'_>, match_: &ast::MatchExpr) {
    w.keyword();
    enclosed(w, match_.subject());
    w.space();
    let cases = match_.cases().map(|case| (case.pattern(), case.body()));
    let default = match_.default().map(|default| (None, default.body()));
    braced_lines(w, cases.chain(default), |w, (pattern, body)| {
        w.token();
        if pattern.is_some() {
            w.spaced_token();
            operations::pattern(w, pattern);
            w.token();
        }
        w.spaced_token();
        branch(w, body);
    });
}
