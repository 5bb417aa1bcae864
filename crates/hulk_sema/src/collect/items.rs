//! Lowers the declarations of a syntax tree to items.

use std::sync::Arc;

use hulk_source::TextRange;
use hulk_syntax::Parse;
use hulk_syntax::ast::{self, AstNode};
use la_arena::Arena;
use rustc_hash::FxHashMap;

use super::{
    Annotation, Body, Expr, ExprId, ExprKind, Header, Ident, Item, Local, LocalId, LocalKind, Site,
    SourceMap, TypeHeader, WrittenSignature,
};
use crate::def::Def;
use crate::name::Name;
use crate::shared::Shared;
use crate::ty::TypeRef;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Namespace {
    Program,
    /// The prelude's own, which a program's declarations cannot disturb.
    BuiltIn,
}

/// A type or protocol comes directly before its members, and the main expression last.
pub(crate) fn lower_file(parse: &Parse, namespace: Namespace) -> Vec<(Item, SourceMap)> {
    let mut lowering = Lowering::new(namespace);
    for item in parse.items() {
        match item {
            ast::Item::FunctionDecl(it) => lowering.function(&it),
            ast::Item::MacroDecl(it) => lowering.macro_declaration(&it),
            ast::Item::TypeDecl(it) => lowering.type_declaration(&it),
            ast::Item::ProtocolDecl(it) => lowering.protocol(&it),
        }
    }
    lowering.main(parse.tree().exprs().collect());
    lowering.items
}

/// Its buffers serve one item after another.
pub(super) struct Lowering {
    namespace: Namespace,
    items: Vec<(Item, SourceMap)>,
    exprs: Vec<Expr>,
    locals: Vec<Local>,
    ranges: Vec<TextRange>,
    type_mentions: Vec<Ident>,
    pub(super) free_names: Vec<Name>,
    pub(super) calls_on_self: Vec<Name>,
    pub(super) lambda_count: u32,
    pub(super) scope: FxHashMap<Name, LocalId>,
    /// For each binding in scope, what it hides.
    hidden: Vec<(Name, Option<LocalId>)>,
}

/// What sets one item apart, beside what [`Lowering`] has gathered.
struct Parts {
    def: Def,
    header: Header,
    root: Option<ExprId>,
    result: Option<Annotation>,
    parents: Box<[Ident]>,
    owner_inherits: bool,
    is_damaged: bool,
}

impl Parts {
    fn new(def: Def, header: Header, root: Option<ExprId>) -> Parts {
        let parents = Box::default();
        Parts { def, header, root, result: None, parents, owner_inherits: false, is_damaged: false }
    }
}

fn is_damaged(params: &Option<ast::ParamList>) -> bool {
    params.as_ref().is_none_or(ast::ParamList::is_damaged)
}

impl Lowering {
    fn new(namespace: Namespace) -> Lowering {
        let (items, exprs, locals, ranges, type_mentions, free_names, scope, hidden) =
            Default::default();
        Lowering {
            namespace,
            items,
            exprs,
            locals,
            ranges,
            type_mentions,
            free_names,
            calls_on_self: Vec::new(),
            lambda_count: 0,
            scope,
            hidden,
        }
    }

    pub(super) fn site(&mut self, range: TextRange) -> Site {
        self.ranges.push(range);
        Site { index: self.ranges.len() as u32 - 1, expansion: None }
    }

    pub(super) fn add(&mut self, kind: ExprKind, range: TextRange) -> ExprId {
        let site = self.site(range);
        self.exprs.push(Expr { kind, site });
        ExprId::from_raw((self.exprs.len() as u32 - 1).into())
    }

    pub(super) fn local_name(&self, expr: ExprId) -> Option<Name> {
        match self.exprs[u32::from(expr.into_raw()) as usize].kind {
            ExprKind::Local(local) => Some(self.locals[u32::from(local.into_raw()) as usize].name),
            _ => None,
        }
    }

    /// The name of a function or type.
    pub(super) fn global(&self, name: Name) -> Name {
        let is_own =
            self.namespace == Namespace::BuiltIn && TypeRef::Named(name).as_fixed().is_none();
        if is_own { name.built_in() } else { name }
    }

    /// A missing name stands at `fallback`.
    fn declared_name(&mut self, name: Option<ast::Name>, fallback: TextRange) -> Ident {
        match name {
            Some(it) => {
                Ident { name: Name::new(it.text()), site: self.site(it.syntax().text_range()) }
            }
            None => Ident { name: Name::MISSING, site: self.site(fallback) },
        }
    }

    pub(super) fn name_ref(&mut self, name: Option<ast::NameRef>, fallback: TextRange) -> Ident {
        match name {
            Some(it) => {
                Ident { name: Name::new(it.text()), site: self.site(it.syntax().text_range()) }
            }
            None => Ident { name: Name::MISSING, site: self.site(fallback) },
        }
    }

    pub(super) fn type_name(&mut self, name: Option<ast::NameRef>, fallback: TextRange) -> Ident {
        let ident = self.name_ref(name, fallback);
        self.mention(ident)
    }

    fn mention(&mut self, written: Ident) -> Ident {
        let ident = Ident { name: self.global(written.name), ..written };
        if ident.name != Name::MISSING && TypeRef::Named(ident.name).as_fixed().is_none() {
            self.type_mentions.push(ident);
        }
        ident
    }

    pub(super) fn annotation(&mut self, ty: ast::Type) -> Annotation {
        let site = self.site(ty.syntax().text_range());
        Annotation { ty: self.type_ref(Some(ty)), site }
    }

    fn type_ref(&mut self, ty: Option<ast::Type>) -> TypeRef {
        match ty {
            None | Some(ast::Type::ErrorType(_)) => TypeRef::Missing,
            Some(ast::Type::NameType(it)) => {
                let name = Name::new(it.text());
                if TypeRef::Named(name).as_fixed().is_some() {
                    return TypeRef::Named(name);
                }
                let site = self.site(it.syntax().text_range());
                TypeRef::Named(self.mention(Ident { name, site }).name)
            }
            Some(ast::Type::ParenType(it)) => self.type_ref(it.ty()),
            Some(ast::Type::VectorType(it)) => TypeRef::vector(self.type_ref(it.element())),
            Some(ast::Type::IterableType(it)) => {
                TypeRef::Iterable(Shared::new(self.type_ref(it.element())))
            }
            Some(ast::Type::FunctionType(it)) => {
                let params = it.param_type_list().into_iter().flat_map(|list| list.types());
                let params = params.map(|param| self.type_ref(Some(param))).collect();
                TypeRef::Function(Shared::new((params, self.type_ref(it.result()))))
            }
        }
    }

    /// Brings a local into scope, until the enclosing [`Lowering::scoped`] ends.
    pub(super) fn bind(
        &mut self,
        name: Option<ast::Name>,
        ty: Option<ast::Type>,
        kind: LocalKind,
        fallback: TextRange,
    ) -> LocalId {
        let Ident { name, site } = self.declared_name(name, fallback);
        let annotation = ty.map(|ty| self.annotation(ty));
        self.add_local(Local { name, site, kind, annotation })
    }

    pub(super) fn bind_param(
        &mut self,
        param: Option<ast::Param>,
        kind: LocalKind,
        fallback: TextRange,
    ) -> LocalId {
        let (name, ty) = param.map(|it| (it.name(), it.ty())).unwrap_or_default();
        self.bind(name, ty, kind, fallback)
    }

    fn add_local(&mut self, local: Local) -> LocalId {
        let id = LocalId::from_raw((self.locals.len() as u32).into());
        self.locals.push(local);
        self.hidden.push((local.name, self.scope.insert(local.name, id)));
        id
    }

    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Lowering) -> R) -> R {
        let depth = self.hidden.len();
        let outcome = work(self);
        for (name, hidden) in self.hidden.drain(depth..).rev() {
            match hidden {
                Some(local) => self.scope.insert(name, local),
                None => self.scope.remove(&name),
            };
        }
        outcome
    }

    /// Declares the item's parameters, and returns their annotations.
    fn params(&mut self, list: &Option<ast::ParamList>) -> Box<[Option<TypeRef>]> {
        for (index, param) in (0..).zip(list.iter().flat_map(ast::ParamList::params)) {
            let range = param.syntax().text_range();
            self.bind_param(Some(param), LocalKind::Param(index), range);
        }
        self.locals.iter().map(|param| param.annotation.map(|it| it.ty)).collect()
    }

    fn finish(&mut self, parts: Parts) {
        let Parts { def, header, root, result, parents, owner_inherits, is_damaged } = parts;
        let (exprs, locals) =
            (Arena::from_iter(self.exprs.drain(..)), Arena::from_iter(self.locals.drain(..)));
        let item = Item {
            def,
            header: Arc::new(header),
            body: Body { exprs, locals, root, expansions: Vec::new() },
            result,
            parents,
            type_mentions: self.type_mentions.drain(..).collect(),
            free_names: self.free_names.drain(..).collect(),
            calls_on_self: self.calls_on_self.drain(..).collect(),
            owner_inherits,
            is_damaged,
        };
        self.items.push((item, SourceMap(self.ranges.drain(..).collect())));
        self.hidden.drain(..).for_each(|(name, _)| _ = self.scope.remove(&name));
        self.lambda_count = 0;
    }

    fn top_level_name(&mut self, name: Option<ast::Name>, range: TextRange) -> Name {
        let name = self.declared_name(name, range).name;
        self.global(name)
    }

    fn function(&mut self, node: &ast::FunctionDecl) {
        let (range, list) = (node.syntax().text_range(), node.param_list());
        let def = Def::Function(self.top_level_name(node.name(), range));
        let params = self.params(&list);
        let result = node.result().map(|ty| self.annotation(ty));
        let root = self.expr(node.body(), range);
        let header = Header::Function(WrittenSignature { params, result: result.map(|it| it.ty) });
        self.finish(Parts {
            result,
            is_damaged: is_damaged(&list),
            ..Parts::new(def, header, Some(root))
        });
    }

    fn macro_declaration(&mut self, node: &ast::MacroDecl) {
        let (range, list) = (node.syntax().text_range(), node.param_list());
        let def = Def::Function(self.top_level_name(node.name(), range));
        self.params(&list);
        let sigils = list.iter().flat_map(ast::ParamList::params).map(|it| it.sigil()).collect();
        let result = node.result().map(|ty| self.annotation(ty));
        let root = self.expr(node.body(), range);
        let parts = Parts::new(def, Header::Macro(sigils), Some(root));
        self.finish(Parts { result, is_damaged: is_damaged(&list), ..parts });
    }

    fn type_declaration(&mut self, node: &ast::TypeDecl) {
        let range = node.syntax().text_range();
        let (list, args, members) = (node.param_list(), node.arg_list(), node.member_list());
        let owner = self.top_level_name(node.name(), range);
        self.params(&list);
        let params = self.locals.iter().map(|param| (param.name, param.annotation.map(|it| it.ty)));
        let params = (list.is_some() || args.is_some()).then(|| params.collect());
        let parent = node.inherits_token().map(|it| self.type_name(node.parent(), it.text_range()));
        let root = parent.filter(|_| params.is_some()).map(|parent| {
            let name = self.ranges[parent.site.index as usize];
            let whole = args.as_ref().map_or(name, |args| name.cover(args.syntax().text_range()));
            let args = self.args(args, None);
            self.add(ExprKind::ParentCall(args), whole)
        });
        let header = Header::Type(TypeHeader { parent: parent.map(|it| it.name), params });
        let is_damaged = list.as_ref().is_some_and(ast::ParamList::is_damaged)
            || members.as_ref().is_none_or(ast::MemberList::is_damaged);
        let parents = parent.into_iter().collect();
        self.finish(Parts { parents, is_damaged, ..Parts::new(Def::Type(owner), header, root) });

        for member in members.iter().flat_map(ast::MemberList::members) {
            let parts = match member {
                ast::Member::Attribute(it) => self.attribute(owner, &list, &it),
                ast::Member::Method(it) => self.method(owner, &it, |this, range| {
                    this.receiver();
                    Some(this.expr(it.body(), range))
                }),
            };
            self.finish(Parts { owner_inherits: parent.is_some(), ..parts });
        }
    }

    /// A parameter named `self` hides it, but `base` still needs it.
    fn receiver(&mut self) {
        let local = Local {
            name: Name::SELF,
            site: Site::NAME,
            kind: LocalKind::Receiver,
            annotation: None,
        };
        if self.scope.contains_key(&Name::SELF) {
            self.locals.push(local);
        } else {
            self.add_local(local);
        }
    }

    fn attribute(
        &mut self,
        owner: Name,
        params: &Option<ast::ParamList>,
        node: &ast::Attribute,
    ) -> Parts {
        let range = node.syntax().text_range();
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
        node: &ast::Method,
        body: impl FnOnce(&mut Lowering, TextRange) -> Option<ExprId>,
    ) -> Parts {
        let (range, list) = (node.syntax().text_range(), node.param_list());
        let name = self.declared_name(node.name(), range).name;
        let params = self.params(&list);
        let result = node.result().map(|ty| self.annotation(ty));
        let header = Header::Function(WrittenSignature { params, result: result.map(|it| it.ty) });
        let parts = Parts::new(Def::Method { owner, name }, header, body(self, range));
        Parts { result, is_damaged: is_damaged(&list), ..parts }
    }

    fn protocol(&mut self, node: &ast::ProtocolDecl) {
        let (range, members) = (node.syntax().text_range(), node.member_list());
        let owner = self.top_level_name(node.name(), range);
        let parents: Box<[Ident]> =
            node.parents().map(|it| self.type_name(Some(it), range)).collect();
        let owner_inherits = !parents.is_empty();
        let header = Header::Protocol { parents: parents.iter().map(|it| it.name).collect() };
        let is_damaged = members.as_ref().is_none_or(ast::MemberList::is_damaged);
        self.finish(Parts { parents, is_damaged, ..Parts::new(Def::Type(owner), header, None) });

        for member in members.iter().flat_map(ast::MemberList::members) {
            if let ast::Member::Method(method) = member {
                let parts = self.method(owner, &method, |_, _| None);
                self.finish(Parts { owner_inherits, ..parts });
            }
        }
    }

    fn main(&mut self, exprs: Vec<ast::Expr>) {
        let Some(first) = exprs.first().map(|it| it.syntax().text_range()) else { return };
        self.site(first);
        let exprs: Box<[ExprId]> = exprs.into_iter().map(|it| self.expr(Some(it), first)).collect();
        let root = match exprs[..] {
            [only] => only,
            _ => self.add(ExprKind::Block(exprs), first),
        };
        self.finish(Parts::new(Def::Main, Header::Main, Some(root)));
    }
}
