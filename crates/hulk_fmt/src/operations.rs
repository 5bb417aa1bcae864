//! The layout of chains: of operators, and of calls, members and indexes.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, BinaryOp, Expr, Pattern, Precedence};

use crate::brackets::{arguments, enclosed};
use crate::declarations::parameter;
use crate::expressions::{expression, opens_block};
use crate::writer::Writer;

/// Where the later lines of a broken chain of operators start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Continuation {
    Level,
    Indented,
}

/// Operators of one precedence break together, each before itself. Text joined by `@` fills lines.
pub(crate) fn binary(w: &mut Writer<'_>, last: ast::BinaryExpr, continuation: Continuation) {
    let precedence = |expr: &ast::BinaryExpr| expr.op().map(BinaryOp::precedence);
    let level = precedence(&last);
    let mut operands = Vec::new();
    let mut first = Some(Expr::BinaryExpr(last));
    while let Some(Expr::BinaryExpr(link)) = &first
        && precedence(link) == level
    {
        operands.push(link.right());
        first = link.left();
    }
    let mut rest = |w: &mut Writer<'_>| {
        while let Some(operand) = operands.pop() {
            if w.previous() == R_BRACE {
                // On a new line, a `+` or `-` would start another expression.
                w.space();
            } else if level == Some(Precedence::Concatenation) {
                w.group(|w| {
                    w.line();
                    w.keyword();
                    expression(w, operand);
                });
                continue;
            } else {
                w.line();
            }
            w.keyword();
            if operands.is_empty() && opens_block(&operand) {
                w.hug();
            }
            expression(w, operand);
        }
    };
    w.group(|w| {
        expression(w, first);
        match continuation {
            Continuation::Level => rest(w),
            Continuation::Indented => w.indented(rest),
        }
    });
}

/// With two method calls or more, a chain that does not fit breaks before each of them.
pub(crate) fn postfix(w: &mut Writer<'_>, last: Expr) {
    let mut links = Vec::new();
    let mut first = Some(last);
    loop {
        let inner = match &first {
            Some(Expr::CallExpr(it)) => it.callee(),
            Some(Expr::MethodCallExpr(it)) => it.receiver(),
            Some(Expr::FieldExpr(it)) => it.receiver(),
            Some(Expr::IndexExpr(it)) => it.vector(),
            _ => break,
        };
        links.extend(std::mem::replace(&mut first, inner));
    }
    links.reverse();
    let is_method_call = |link: &Expr| matches!(link, Expr::MethodCallExpr(_));
    let head = match links.iter().filter(|link| is_method_call(link)).count() {
        0 | 1 => links.len(),
        _ => links.iter().take_while(|link| !is_method_call(link)).count(),
    };
    let (head, tail) = links.split_at(head);
    let write_head = |w: &mut Writer<'_>| {
        expression(w, first);
        head.iter().for_each(|next| link(w, next));
    };
    if tail.is_empty() {
        return write_head(w);
    }
    w.group(|w| {
        write_head(w);
        w.indented(|w| {
            for (index, next) in tail.iter().enumerate() {
                if is_method_call(next) {
                    w.soft_line();
                }
                if index + 1 == tail.len() {
                    w.hug();
                }
                link(w, next);
            }
        });
    });
}

/// What a postfix expression adds to its operand.
fn link(w: &mut Writer<'_>, link: &Expr) {
    if w.eat(DOT) {
        w.token();
    }
    let (list, block) = match link {
        Expr::CallExpr(it) => (it.arg_list(), it.trailing_block()),
        Expr::MethodCallExpr(it) => (it.arg_list(), it.trailing_block()),
        Expr::IndexExpr(it) => return enclosed(w, it.index()),
        _ => return,
    };
    arguments(w, list);
    if let Some(block) = block {
        w.space();
        expression(w, block.block_expr().map(Expr::from));
    }
}

/// A pattern is never broken.
pub(crate) fn pattern(w: &mut Writer<'_>, node: Option<Pattern>) {
    match node {
        Some(Pattern::BinderPattern(it)) => parameter(w, it.param()),
        Some(Pattern::PrefixPattern(it)) => {
            w.token();
            pattern(w, it.operand());
        }
        Some(Pattern::BinaryPattern(it)) => {
            pattern(w, it.left());
            w.space();
            w.keyword();
            pattern(w, it.right());
        }
        Some(Pattern::ParenPattern(it)) => {
            w.token();
            pattern(w, it.pattern());
            w.token();
        }
        Some(Pattern::LiteralPattern(_) | Pattern::ErrorPattern(_)) | None => w.token(),
    }
}
