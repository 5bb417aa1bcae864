//! The layout of expressions, other than chains of operators and calls.
//!
//! Each function writes exactly the tokens of its node. A tree without errors has every part, so
//! an absent one is simply an optional one.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, Expr};

use crate::declarations::{function, parameter, type_};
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
fn alone(w: &mut Writer<'_>, expr: Option<Expr>) {
    match expr {
        Some(Expr::BinaryExpr(it)) => operations::binary(w, it, Continuation::Level),
        _ => expression(w, expr),
    }
}

fn is_block(expr: &Option<Expr>) -> bool {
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
fn breaks_inside(expr: &Option<Expr>) -> bool {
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

/// Two brackets, with what is `inside` them on lines of its own if it does not fit.
fn bracketed(w: &mut Writer<'_>, inside: impl FnOnce(&mut Writer<'_>)) {
    w.group(|w| {
        w.token();
        w.indented(|w| {
            w.soft_line();
            inside(w);
            w.comments_above();
        });
        w.soft_line();
        w.token();
    });
}

/// One expression between brackets.
pub(crate) fn enclosed(w: &mut Writer<'_>, expr: Option<Expr>) {
    if matches!(expr, Some(Expr::NameExpr(_) | Expr::Literal(_))) {
        w.token();
        w.token();
        return w.token();
    }
    bracketed(w, |w| {
        if opens_block(&expr) {
            w.hug();
        }
        alone(w, expr);
    });
}

/// Items with commas between brackets: all on one line, or each on its own.
pub(crate) fn list<T>(
    w: &mut Writer<'_>,
    items: impl Iterator<Item = T>,
    mut item: impl FnMut(&mut Writer<'_>, T),
) {
    let mut items = items.peekable();
    if items.peek().is_none() {
        w.token();
        w.indented(Writer::comments_above);
        return w.token();
    }
    bracketed(w, |w| {
        for next in items {
            item(w, next);
            if w.eat(COMMA) {
                w.line();
            }
        }
    });
}

pub(crate) fn arguments(w: &mut Writer<'_>, arguments: Option<ast::ArgList>) {
    let Some(arguments) = arguments else { return };
    let last = arguments.args().last();
    let is_single = arguments.args().nth(1).is_none();
    list(w, arguments.args(), |w, argument| {
        let argument = Some(argument);
        if argument == last && opens_block(&argument) {
            w.hug();
        }
        if is_single { alone(w, argument) } else { expression(w, argument) }
    });
}

/// Numbers fill their lines; other elements get one each.
fn vector(w: &mut Writer<'_>, vector: &ast::VectorExpr) {
    let is_number = |element: Expr| {
        let text = element.syntax().last_token();
        matches!(element, Expr::Literal(_) | Expr::PrefixExpr(_))
            && text.is_some_and(|token| token.kind() == NUMBER)
    };
    if vector.elements().next().is_none() || !vector.elements().all(is_number) {
        return list(w, vector.elements(), |w, element| expression(w, Some(element)));
    }
    bracketed(w, |w| {
        for element in vector.elements() {
            expression(w, Some(element));
            if w.eat(COMMA) {
                w.group(Writer::line);
            }
        }
    });
}

/// Lines between braces, each with its `;` if it has one.
pub(crate) fn braced_lines<T>(
    w: &mut Writer<'_>,
    lines: impl Iterator<Item = T>,
    mut line: impl FnMut(&mut Writer<'_>, T),
) {
    w.group(|w| {
        w.token();
        if w.at(R_BRACE) && !w.has_comments_above() {
            return w.token();
        }
        w.indented(|w| {
            for next in lines {
                w.next_paragraph();
                line(w, next);
                w.eat(SEMICOLON);
            }
            w.all_comments();
        });
        w.new_line();
        w.token();
    });
}

/// `let`s that are each other's bodies stand one below the other.
fn let_chain(w: &mut Writer<'_>, first: ast::LetExpr) {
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
fn if_chain(w: &mut Writer<'_>, mut if_: ast::IfExpr) {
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
fn generator(w: &mut Writer<'_>, variable: Option<ast::Param>, iterable: Option<Expr>) {
    parameter(w, variable);
    w.space();
    w.keyword();
    expression(w, iterable);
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

fn match_(w: &mut Writer<'_>, match_: &ast::MatchExpr) {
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
