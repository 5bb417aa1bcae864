//! The layout of the file, its declarations, their parameters and their types.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, Expr, Item, Member, Type};

use crate::brackets::{arguments, braced_lines, list};
use crate::expressions::{branch, expression, value};
use crate::writer::Writer;

pub(crate) fn file(w: &mut Writer<'_>, file: &ast::File) {
    let mut follows_tall = false;
    for node in file.syntax().children() {
        let item = Item::cast(node.clone());
        let is_tall = item.as_ref().is_some_and(has_lines_between_braces);
        if is_tall || follows_tall {
            w.empty_line();
        }
        w.next_paragraph();
        match item {
            Some(item) => declaration(w, item),
            None => expression(w, Expr::cast(node)),
        }
        w.eat(SEMICOLON);
        follows_tall = is_tall;
    }
}

fn has_lines_between_braces(item: &Item) -> bool {
    let braces =
        item.syntax().last_child().filter(|last| matches!(last.kind(), BLOCK_EXPR | MEMBER_LIST));
    braces.is_some_and(|braces| braces.first_child().is_some())
}

fn declaration(w: &mut Writer<'_>, item: Item) {
    w.keyword();
    w.token();
    match item {
        Item::FunctionDecl(it) => function(w, it.param_list(), it.result(), it.body()),
        Item::MacroDecl(it) => function(w, it.param_list(), it.result(), it.body()),
        Item::TypeDecl(it) => {
            parameters(w, it.param_list());
            if w.at(INHERITS_KW) {
                w.spaced_token();
                w.spaced_token();
                arguments(w, it.arg_list());
            }
            members(w, it.member_list());
        }
        Item::ProtocolDecl(it) => {
            // Before each parent comes `extends` or a comma.
            for _ in it.parents() {
                if !w.eat(COMMA) {
                    w.spaced_token();
                }
                w.group(|w| {
                    w.indented(|w| {
                        w.line();
                        w.token();
                    });
                });
            }
            members(w, it.member_list());
        }
    }
}

fn members(w: &mut Writer<'_>, list: Option<ast::MemberList>) {
    w.space();
    braced_lines(w, list.iter().flat_map(ast::MemberList::members), |w, member| match member {
        Member::Attribute(it) => {
            w.token();
            annotation(w, it.ty());
            w.spaced_token();
            value(w, it.value());
        }
        Member::Method(it) => {
            if w.at(FUNCTION_KW) {
                w.keyword();
            }
            w.token();
            function(w, it.param_list(), it.result(), it.body());
        }
    });
}

/// A function, method, macro or lambda, from its parameters on.
pub(crate) fn function(
    w: &mut Writer<'_>,
    params: Option<ast::ParamList>,
    result: Option<Type>,
    body: Option<Expr>,
) {
    parameters(w, params);
    annotation(w, result);
    if body.is_some() {
        if !w.at(L_BRACE) {
            w.spaced_token();
        }
        branch(w, body);
    }
}

fn parameters(w: &mut Writer<'_>, params: Option<ast::ParamList>) {
    if let Some(params) = params {
        list(w, params.params(), |w, param| parameter(w, Some(param)));
    }
}

pub(crate) fn parameter(w: &mut Writer<'_>, param: Option<ast::Param>) {
    if !w.at(IDENT) {
        w.token();
    }
    w.token();
    annotation(w, param.and_then(|param| param.ty()));
}

fn annotation(w: &mut Writer<'_>, ty: Option<Type>) {
    if ty.is_some() {
        w.keyword();
        type_(w, ty);
    }
}

/// A type is never broken.
pub(crate) fn type_(w: &mut Writer<'_>, ty: Option<Type>) {
    let Some(ty) = ty else { return };
    let elements = ty.syntax().descendants_with_tokens();
    for kind in elements.filter_map(|element| Some(element.into_token()?.kind())) {
        match kind {
            WHITESPACE | COMMENT => {}
            THIN_ARROW => {
                w.space();
                w.keyword();
            }
            COMMA => w.keyword(),
            _ => w.token(),
        }
    }
}
