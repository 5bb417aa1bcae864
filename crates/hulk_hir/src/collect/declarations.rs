//! Lowers the declarations of a syntax tree to items.

use std::sync::Arc;

use hulk_source::TextRange;
use hulk_syntax::Parse;
use hulk_syntax::ast::{self, Down, Typed};

use super::lowering::{Lowering, Namespace, Parts};
use super::{
    Annotation, ExprId, ExprKind, Header, Ident, Item, LocalKind, SourceMap, TypeHeader,
    WrittenSignature,
};
use crate::def::Def;
use crate::name::Name;
use crate::ty::TypeRef;

/// A type or protocol comes directly before its members, and the main expression last.
pub fn lower_file(parse: &Parse, namespace: Namespace) -> Vec<(Arc<Item>, SourceMap)> {
    let (file, has_errors) = (parse.downward(), parse.has_errors());
    let mut items = lower_declarations(parse.items_of(&file), namespace, has_errors);
    items.extend(lower_main(file.exprs().collect(), has_errors));
    items
}

/// `has_errors` must be set if the declarations have a syntax error, and is otherwise only slower.
pub(super) fn lower_declarations(
    nodes: Vec<ast::Item<Down<'_>>>,
    namespace: Namespace,
    has_errors: bool,
) -> Vec<(Arc<Item>, SourceMap)> {
    let mut lowering = Lowering::new(namespace, has_errors);
    for node in nodes {
        match node {
            ast::Item::FunctionDecl(it) => lowering.function(&it),
            ast::Item::MacroDecl(it) => lowering.macro_declaration(&it),
            ast::Item::TypeDecl(it) => lowering.type_declaration(&it),
            ast::Item::ProtocolDecl(it) => lowering.protocol(&it),
        }
    }
    lowering.items
}

/// The one item that all the `expressions` of a file's top level make, if there are any.
pub(super) fn lower_main(
    expressions: Vec<ast::Expr<Down<'_>>>,
    has_errors: bool,
) -> Option<(Arc<Item>, SourceMap)> {
    let mut lowering = Lowering::new(Namespace::Program, has_errors);
    lowering.main(expressions);
    lowering.items.pop()
}

fn is_damaged(params: Option<&ast::ParamList<Down<'_>>>) -> bool {
    params.is_none_or(ast::ParamList::is_damaged)
}

impl Lowering {
    /// Declares the item's parameters, and returns their annotations.
    fn params(&mut self, list: Option<&ast::ParamList<Down<'_>>>) -> Box<[Option<TypeRef>]> {
        for (index, param) in (0..).zip(list.into_iter().flat_map(ast::ParamList::params)) {
            let range = param.text_range();
            self.bind_param(Some(param), LocalKind::Param(index), range);
        }
        self.locals.iter().map(|param| param.annotation.map(|it| it.ty)).collect()
    }

    /// Lowers the parameters and result of a function or method.
    fn signature(
        &mut self,
        params: Option<&ast::ParamList<Down<'_>>>,
        result: Option<ast::Type<Down<'_>>>,
    ) -> (Header, Option<Annotation>) {
        let params = self.params(params);
        let result = result.map(|ty| self.annotation(ty));
        (Header::Function(WrittenSignature { params, result: result.map(|it| it.ty) }), result)
    }

    fn top_level_name(&mut self, name: Option<ast::Name<Down<'_>>>, range: TextRange) -> Name {
        let name = self.declared_name(name, range).name;
        self.global(name)
    }

    fn function(&mut self, node: &ast::FunctionDecl<Down<'_>>) {
        let (range, list) = (node.text_range(), node.param_list());
        let def = Def::Function(self.top_level_name(node.name(), range));
        let (header, result) = self.signature(list.as_ref(), node.result());
        let root = self.expr(node.body(), range);
        self.finish(Parts {
            result,
            is_damaged: is_damaged(list.as_ref()),
            ..Parts::new(def, header, Some(root))
        });
    }

    fn macro_declaration(&mut self, node: &ast::MacroDecl<Down<'_>>) {
        let (range, list) = (node.text_range(), node.param_list());
        let def = Def::Function(self.top_level_name(node.name(), range));
        self.params(list.as_ref());
        let sigils = list.iter().flat_map(ast::ParamList::params).map(|it| it.sigil()).collect();
        let result = node.result().map(|ty| self.annotation(ty));
        let root = self.expr(node.body(), range);
        let parts = Parts::new(def, Header::Macro(sigils), Some(root));
        self.finish(Parts { result, is_damaged: is_damaged(list.as_ref()), ..parts });
    }

    fn type_declaration(&mut self, node: &ast::TypeDecl<Down<'_>>) {
        let range = node.text_range();
        let (list, args, members) = (node.param_list(), node.arg_list(), node.member_list());
        let owner = self.top_level_name(node.name(), range);
        self.params(list.as_ref());
        let params = self.locals.iter().map(|param| (param.name, param.annotation.map(|it| it.ty)));
        let params = (list.is_some() || args.is_some()).then(|| params.collect());
        let parent = node.inherits_range().map(|it| self.type_name(node.parent(), it));
        let root = parent.filter(|_| params.is_some()).map(|parent| {
            let name = self.range(parent.site);
            let whole = args.as_ref().map_or(name, |args| name.cover(args.text_range()));
            let args = self.args(args, None);
            self.add(ExprKind::ParentCall(args), whole)
        });
        let swallowed_methods = (members.iter().flat_map(ast::MemberList::members))
            .filter_map(|member| Some(Name::new(member.final_block_call()?.text())))
            .collect();
        let header = Header::Type(TypeHeader {
            parent: parent.map(|it| it.name),
            params,
            swallowed_methods,
            is_unfinished: members.as_ref().is_none_or(ast::MemberList::is_unfinished),
        });
        let is_damaged = list.as_ref().is_some_and(ast::ParamList::is_damaged)
            || members.as_ref().is_none_or(ast::MemberList::is_damaged);
        let parents = parent.into_iter().collect();
        self.finish(Parts { parents, is_damaged, ..Parts::new(Def::Type(owner), header, root) });

        for member in members.iter().flat_map(ast::MemberList::members) {
            let parts = match member {
                ast::Member::Attribute(it) => self.attribute(owner, list.as_ref(), &it),
                ast::Member::Method(it) => self.method(owner, &it, |this, range| {
                    this.bind_receiver();
                    Some(this.expr(it.body(), range))
                }),
            };
            self.finish(Parts { owner_inherits: parent.is_some(), ..parts });
        }
    }

    fn attribute(
        &mut self,
        owner: Name,
        params: Option<&ast::ParamList<Down<'_>>>,
        node: &ast::Attribute<Down<'_>>,
    ) -> Parts {
        let range = node.text_range();
        let name = self.declared_name(node.name(), range).name;
        self.params(params);
        // The type's own item answers for the annotations of its parameters.
        self.type_mentions.clear();
        let result = node.ty().map(|ty| self.annotation(ty));
        let root = self.expr(node.value(), range);
        let header = Header::Attribute(result.map(|it| it.ty));
        Parts { result, ..Parts::new(Def::Attribute { owner, name }, header, Some(root)) }
    }

    fn method(
        &mut self,
        owner: Name,
        node: &ast::Method<Down<'_>>,
        body: impl FnOnce(&mut Lowering, TextRange) -> Option<ExprId>,
    ) -> Parts {
        let (range, list) = (node.text_range(), node.param_list());
        let name = self.declared_name(node.name(), range).name;
        let (header, result) = self.signature(list.as_ref(), node.result());
        let parts = Parts::new(Def::Method { owner, name }, header, body(self, range));
        Parts { result, is_damaged: is_damaged(list.as_ref()), ..parts }
    }

    fn protocol(&mut self, node: &ast::ProtocolDecl<Down<'_>>) {
        let (range, members) = (node.text_range(), node.member_list());
        let owner = self.top_level_name(node.name(), range);
        let parents: Box<[Ident]> =
            node.parents().map(|it| self.type_name(Some(it), range)).collect();
        let owner_inherits = !parents.is_empty();
        let header = Header::Protocol { parents: parents.iter().map(|it| it.name).collect() };
        let is_damaged = members.as_ref().is_none_or(|it| it.is_damaged() || it.is_unfinished());
        self.finish(Parts { parents, is_damaged, ..Parts::new(Def::Type(owner), header, None) });

        for member in members.iter().flat_map(ast::MemberList::members) {
            if let ast::Member::Method(method) = member {
                let parts = self.method(owner, &method, |_, _| None);
                self.finish(Parts { owner_inherits, ..parts });
            }
        }
    }

    fn main(&mut self, exprs: Vec<ast::Expr<Down<'_>>>) {
        let Some(first) = exprs.first().map(|it| it.text_range()) else { return };
        self.site(first);
        let exprs: Box<[ExprId]> = exprs.into_iter().map(|it| self.expr(Some(it), first)).collect();
        let root = match exprs[..] {
            [only] => only,
            _ => self.add(ExprKind::Block(exprs), first),
        };
        self.finish(Parts::new(Def::Main, Header::Main, Some(root)));
    }
}
