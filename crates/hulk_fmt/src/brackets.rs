//! The layout of what stands between brackets: single expressions, lists, vectors and blocks.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, Expr};

use crate::expressions::{alone, expression, opens_block};
use crate::writer::Writer;

/// Two brackets, with what is `inside` them on lines of its own if it does not fit.
pub(crate) fn bracketed(w: &mut Writer<'_>, inside: impl FnOnce(&mut Writer<'_>)) {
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
pub(crate) fn vector(w: &mut Writer<'_>, vector: &ast::VectorExpr) {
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
