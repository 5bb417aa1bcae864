//! What is gathered while one item is lowered: its expressions, its locals and their positions.

use std::sync::Arc;

use hulk_source::TextRange;
use hulk_syntax::ast::{self, Down, Typed};
use la_arena::Arena;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Annotation, Body, Expr, ExprId, ExprKind, Header, Ident, Item, Local, LocalId, LocalKind, Site,
    SourceMap,
};
use crate::def::Def;
use crate::name::Name;
use crate::ty::TypeRef;

/// Whose names a file declares.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Namespace {
    #[default]
    Program,
    /// The prelude's. They are kept apart, so that a program may declare its own `range` without
    /// changing what the prelude means by that name.
    BuiltIn,
}

/// Lowers items one after another. [`Lowering::finish`] empties its buffers into each.
#[derive(Default)]
pub(super) struct Lowering {
    namespace: Namespace,
    pub(super) has_syntax_errors: bool,
    pub(super) items: Vec<(Arc<Item>, SourceMap)>,
    exprs: Vec<Expr>,
    pub(super) locals: Vec<Local>,
    ranges: Vec<TextRange>,
    pub(super) type_mentions: Vec<Ident>,
    pub(super) free_names: Vec<Name>,
    pub(super) lambda_count: u32,
    pub(super) scope: FxHashMap<Name, LocalId>,
    /// For each local in scope, the outer one of the same name that it hides, to restore later.
    hidden: Vec<(Name, Option<LocalId>)>,
    /// The distinct headers so far. Most items have one of a few, so equal ones share their memory.
    headers: FxHashSet<Arc<Header>>,
}

/// The fields of an [`Item`] that its caller supplies to [`Lowering::finish`].
pub(super) struct Parts {
    pub(super) def: Def,
    pub(super) header: Header,
    pub(super) root: Option<ExprId>,
    pub(super) result: Option<Annotation>,
    pub(super) parents: Box<[Ident]>,
    pub(super) owner_inherits: bool,
    pub(super) is_damaged: bool,
}

impl Parts {
    pub(super) fn new(def: Def, header: Header, root: Option<ExprId>) -> Parts {
        let parents = Box::default();
        Parts { def, header, root, result: None, parents, owner_inherits: false, is_damaged: false }
    }
}

impl Lowering {
    pub(super) fn new(namespace: Namespace, has_syntax_errors: bool) -> Lowering {
        Lowering { namespace, has_syntax_errors, ..Lowering::default() }
    }

    pub(super) fn site(&mut self, range: TextRange) -> Site {
        self.ranges.push(range);
        Site { index: self.ranges.len() as u32 - 1, expansion: None }
    }

    pub(super) fn range(&self, site: Site) -> TextRange {
        self.ranges[site.index as usize]
    }

    #[inline]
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

    /// The name of a function or type, marked as built in if it is written in the prelude.
    pub(super) fn global(&self, name: Name) -> Name {
        let is_own =
            self.namespace == Namespace::BuiltIn && TypeRef::Named(name).as_fixed().is_none();
        if is_own { name.built_in() } else { name }
    }

    /// If a syntax error has left the name out, it is [`Name::MISSING`] and stands at `fallback`.
    fn ident(&mut self, written: Option<(Name, TextRange)>, fallback: TextRange) -> Ident {
        let (name, range) = written.unwrap_or((Name::MISSING, fallback));
        Ident { name, site: self.site(range) }
    }

    pub(super) fn declared_name(
        &mut self,
        name: Option<ast::Name<Down<'_>>>,
        fallback: TextRange,
    ) -> Ident {
        self.ident(name.map(|it| (Name::new(it.text()), it.text_range())), fallback)
    }

    pub(super) fn name_ref(
        &mut self,
        name: Option<ast::NameRef<Down<'_>>>,
        fallback: TextRange,
    ) -> Ident {
        self.ident(name.map(|it| (Name::new(it.text()), it.text_range())), fallback)
    }

    /// Brings a local into scope, until the enclosing [`Lowering::scoped`] ends.
    pub(super) fn bind(
        &mut self,
        name: Option<ast::Name<Down<'_>>>,
        ty: Option<ast::Type<Down<'_>>>,
        kind: LocalKind,
        fallback: TextRange,
    ) -> LocalId {
        let Ident { name, site } = self.declared_name(name, fallback);
        let annotation = ty.map(|ty| self.annotation(ty));
        self.add_local(Local { name, site, kind, annotation })
    }

    pub(super) fn bind_param(
        &mut self,
        param: Option<ast::Param<Down<'_>>>,
        kind: LocalKind,
        fallback: TextRange,
    ) -> LocalId {
        let (name, ty) = param.map(|it| (it.name(), it.ty())).unwrap_or_default();
        self.bind(name, ty, kind, fallback)
    }

    /// Declares `self`. A parameter of that name hides it, but it still exists, for `base(...)`.
    pub(super) fn bind_receiver(&mut self) {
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

    fn shared_header(&mut self, header: Header) -> Arc<Header> {
        self.headers.get(&header).cloned().unwrap_or_else(|| {
            let header = Arc::new(header);
            self.headers.insert(Arc::clone(&header));
            header
        })
    }

    pub(super) fn finish(&mut self, parts: Parts) {
        let Parts { def, header, root, result, parents, owner_inherits, is_damaged } = parts;
        let exprs = Arena::from_iter(self.exprs.drain(..));
        let locals = Arena::from_iter(self.locals.drain(..));
        let item = Item {
            def,
            header: self.shared_header(header),
            body: Body { exprs, locals, root, expansions: Vec::new() },
            result,
            parents,
            type_mentions: self.type_mentions.drain(..).collect(),
            free_names: self.free_names.drain(..).collect(),
            owner_inherits,
            is_damaged,
        };
        self.items.push((Arc::new(item), SourceMap::new(&self.ranges)));
        self.ranges.clear();
        for (name, _) in self.hidden.drain(..) {
            self.scope.remove(&name);
        }
        self.lambda_count = 0;
    }
}
