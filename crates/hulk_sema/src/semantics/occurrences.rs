//! Finds the names in a declaration, and what each stands for.
//!
//! Macros complicate this. A body is read twice: expanded, which is what the checker typed, and as
//! written, which still has the names of the macros. And an argument for a `$` parameter, like `n` in
//! `each(n) { print(n); }`, declares a variable although it looks like a use. We call it a
//! *placeholder argument*.

use hulk_hir::build::{Callee, DeclarationPlace, World};
use hulk_hir::collect::{Body, ExprId, ExprKind, Header, Ident, LocalId, LocalKind, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::inherits_params;
use hulk_hir::name::Name;
use hulk_source::{Role, SourceFile, Span, TextRange, TextSize};
use hulk_syntax::ast::Sigil;
use hulk_types::check::{CallTarget, Typing, type_body};

use super::{Identity, Semantics, Symbol, SymbolKind};

/// A name in the source.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub role: Role,
}

impl Semantics<'_> {
    /// The names that lie in `range` or touch it, in order. An undefined name is left out.
    pub fn occurrences(&self, file: SourceFile, range: TextRange) -> Vec<Occurrence> {
        let source_maps = self.view.collected(file).source_maps();
        let places = self.view.places_in(file).filter(|it| source_maps[it.position].touches(range));
        let mut all: Vec<_> =
            places.flat_map(|declaration| self.occurrences_in(declaration)).collect();
        all.retain(|it| it.span.file == file && it.span.range.intersect(range).is_some());
        all.sort_by_key(|it| it.span.range.start());
        all.dedup_by_key(|it| it.span);
        all
    }

    /// The names of the file's top-level declarations and their members, in order. It types no body.
    pub fn declarations_in(&self, file: SourceFile) -> Vec<Occurrence> {
        let declarations = self.view.places_in(file).filter_map(|declaration| {
            let symbol = self
                .declared(self.view.item(declaration).def)
                .filter(|it| it.name != Name::MISSING)?;
            Some(Occurrence {
                span: self.view.span(declaration, Site::NAME),
                symbol,
                role: Role::Declaration,
            })
        });
        let mut declarations = Vec::from_iter(declarations);
        declarations.sort_by_key(|it| it.span.range.start());
        declarations
    }

    /// The name that a cursor at `offset` is in, or at either end of.
    pub fn occurrence_at(&self, file: SourceFile, offset: TextSize) -> Option<Occurrence> {
        self.occurrences(file, TextRange::empty(offset)).pop()
    }

    /// One span may come several times, as when a macro copies an argument, and the first counts.
    /// Members named in the body of a called macro come too, since only a call tells which they are.
    pub(super) fn occurrences_in(&self, declaration: DeclarationPlace) -> Vec<Occurrence> {
        let (world, item, expanded) =
            (self.view.world(), self.view.item(declaration), self.view.body(declaration));
        let mut finder = OccurrenceFinder {
            semantics: self,
            declaration,
            found: Vec::new(),
            placeholders: Vec::new(),
        };
        finder.add(Site::NAME, self.declared(item.def), Role::Declaration);
        for &Ident { name, site } in &item.type_mentions {
            let role = if name == Name::BOOL { finder.role_of_bool() } else { Role::Use };
            finder.add(site, self.named_type(name), role);
        }
        if !std::ptr::eq(expanded, &item.body) {
            let typing = type_body(world, item, expanded);
            finder.declare_placeholders(&typing);
            finder.visit_body(&typing);
        }
        // Expansion removes the names of called macros, and the arguments that a `match` takes apart.
        finder.visit_body(&type_body(world, item, &item.body));
        finder.found
    }
}

struct OccurrenceFinder<'a> {
    semantics: &'a Semantics<'a>,
    declaration: DeclarationPlace,
    found: Vec<Occurrence>,
    /// The variables that placeholder arguments declare, each with the range of its macro call.
    placeholders: Vec<(TextRange, Symbol)>,
}

impl OccurrenceFinder<'_> {
    fn span(&self, site: Site) -> Span {
        self.semantics.view.written_span(self.declaration, site)
    }

    fn add(&mut self, site: Site, symbol: Option<Symbol>, role: Role) {
        let Some(symbol) = symbol else { return };
        let is_member = symbol.kind().is_member();
        if site.expansion.is_some() && !is_member {
            return;
        }
        // A name that was not written, like the `self` implied by a bare attribute, has the site of
        // other text.
        if role == Role::Alias || self.text(site) == symbol.name() {
            self.found.push(Occurrence { span: self.span(site), symbol, role });
        }
    }

    fn text(&self, site: Site) -> &str {
        let span = self.span(site);
        &span.file.text(self.semantics.view.db)[span.range]
    }

    /// Whether `name` is at `site`, in the arguments of the macro call with this range.
    fn is_written_in_call(&self, site: Site, name: Name, call: TextRange) -> bool {
        site.expansion.is_none()
            && call.contains_range(self.span(site).range)
            && self.text(site) == name.as_str()
    }

    fn role_of_bool(&self) -> Role {
        if self.semantics.item(Def::Type(Name::BOOL)).is_some() { Role::Use } else { Role::Alias }
    }

    fn declare_placeholders(&mut self, expanded: &Typing<'_>) {
        let view = &self.semantics.view;
        for (call, Ident { name, site }) in
            placeholder_arguments(view.world(), &view.item(self.declaration).body)
        {
            let range = self.span(call).range;
            let mut symbol =
                Symbol::new(Identity::Local(self.span(site)), name, SymbolKind::Variable);
            let mention = expanded.body.exprs.iter().find(|(_, expr)| {
                let is_the_macros = |id: LocalId| expanded.body.locals[id].site.expansion.is_some();
                matches!(expr.kind, ExprKind::Local(id) if is_the_macros(id))
                    && self.is_written_in_call(expr.site, name, range)
            });
            symbol.ty = mention.map_or(symbol.ty, |(id, _)| expanded.expr(id));
            self.add(site, Some(symbol), Role::Declaration);
            self.placeholders.push((range, symbol));
        }
    }

    fn visit_body(&mut self, typing: &Typing<'_>) {
        let (semantics, body) = (self.semantics, typing.body);
        for (id, local) in body.locals.iter().filter(|(_, local)| local.site != Site::NAME) {
            self.add(local.site, self.local(typing, id, local.site), Role::Declaration);
        }
        let mut direct_callees = Vec::new();
        // An expression is numbered after its operands, so in reverse a call comes before its callee.
        // The call decides what that name means, and the callee is then skipped.
        for (id, expr) in body.exprs.iter().rev() {
            if direct_callees.pop_if(|callee| *callee == id).is_some() {
                continue;
            }
            match &expr.kind {
                ExprKind::Local(local) => {
                    self.add(expr.site, self.local(typing, *local, expr.site), Role::Use);
                }
                ExprKind::Global(name) => {
                    self.add(expr.site, semantics.named_value(*name), Role::Use);
                }
                ExprKind::Call { callee, .. } => {
                    let CallTarget::Named(name, target) = typing.call_target(*callee) else {
                        continue;
                    };
                    let (symbol, role) = match target {
                        Callee::Direct(def @ Def::Method { .. }, _) => {
                            (semantics.declared(def), Role::Alias)
                        }
                        _ => (semantics.named_value(name), Role::Use),
                    };
                    self.add(body.exprs[*callee].site, symbol, role);
                    direct_callees.push(*callee);
                }
                ExprKind::MethodCall(call) if typing.called_attribute(call).is_some() => {
                    let (owner, Ident { name, site }) = (typing.def.top_level_name(), call.method);
                    self.add(site, semantics.declared(Def::Attribute { owner, name }), Role::Use);
                }
                ExprKind::MethodCall(call) => {
                    let Ident { name, site } = call.method;
                    let method = semantics.method(typing.expr(call.receiver), name).or_else(|| {
                        let owner = owner_if_self(typing, call.receiver)?;
                        semantics.declared(Def::Method { owner, name })
                    });
                    self.add(site, method, Role::Use);
                }
                &ExprKind::Attribute { receiver, attribute: Ident { name, site } } => {
                    let (world, ty) = (typing.world, typing.expr(receiver));
                    let is_own = owner_if_self(typing, receiver).is_some()
                        || !world.attribute(ty, name, typing.def).is_missing();
                    let own = typing.def.owner().filter(|_| is_own);
                    let attribute = own
                        .and_then(|owner| semantics.declared(Def::Attribute { owner, name }))
                        .or_else(|| {
                            semantics.declared(world.attribute_anywhere(ty, name).found()?)
                        });
                    self.add(site, attribute, Role::Use);
                }
                _ => {}
            }
        }
    }

    /// The symbol of a local that is named at `mention`.
    fn local(&self, typing: &Typing<'_>, id: LocalId, mention: Site) -> Option<Symbol> {
        let view = &self.semantics.view;
        let (item, local) = (view.item(self.declaration), typing.body.locals[id]);
        if local.site.expansion.is_some() {
            let is_it =
                |it: &&(TextRange, Symbol)| self.is_written_in_call(mention, it.1.name, it.0);
            return self.placeholders.iter().find(is_it).map(|(_, symbol)| *symbol);
        }
        let declaration = match (local.kind, &*item.header) {
            (LocalKind::Param(index), _) if inherits_params(view.world(), item) => {
                let (owner, _) = view.world().constructor_params(item.def.top_level_name())?;
                let declaration = view.place_of(Def::Type(owner))?;
                view.span(
                    declaration,
                    view.item(declaration).body.params().nth(index as usize)?.1.site,
                )
            }
            // Inside a macro, a `$` parameter and the variables that take its name are one symbol.
            (_, Header::Macro(sigils)) => {
                let placeholder = item.body.params().zip(sigils).find(|((_, param), sigil)| {
                    param.name == local.name && **sigil == Some(Sigil::Placeholder)
                });
                self.span(placeholder.map_or(local.site, |((_, param), _)| param.site))
            }
            _ => self.span(local.site),
        };
        Some(local_symbol(typing, id, declaration))
    }
}

/// The placeholder arguments in a body as written, each with its call. Inner calls come first.
pub(super) fn placeholder_arguments(world: &World<'_>, body: &Body) -> Vec<(Site, Ident)> {
    let ident = |expr: ExprId| {
        let name = match body.exprs[expr].kind {
            ExprKind::Global(name) => name,
            ExprKind::Local(local) => body.locals[local].name,
            _ => return None,
        };
        Some(Ident { name, site: body.exprs[expr].site })
    };
    let mut placeholders = Vec::new();
    for call in body.exprs.values() {
        let ExprKind::Call { callee, args } = &call.kind else { continue };
        let called = ident(*callee).and_then(|callee| world.macro_named(callee.name));
        let Some(Header::Macro(sigils)) = called.map(|item| &*item.header) else { continue };
        let arguments = args.iter().zip(sigils).filter(|it| *it.1 == Some(Sigil::Placeholder));
        placeholders.extend(arguments.filter_map(|(&arg, _)| Some((call.site, ident(arg)?))));
    }
    placeholders
}

pub(super) fn local_symbol(typing: &Typing<'_>, id: LocalId, declaration: Span) -> Symbol {
    let local = typing.body.locals[id];
    let (identity, kind) = match local.kind {
        LocalKind::Receiver => {
            (Identity::Receiver(typing.def.top_level_name()), SymbolKind::Receiver)
        }
        LocalKind::Variable => (Identity::Local(declaration), SymbolKind::Variable),
        LocalKind::Param(_) | LocalKind::LambdaParam => {
            (Identity::Local(declaration), SymbolKind::Parameter)
        }
    };
    let mut symbol = Symbol::new(identity, local.name, kind);
    // The annotation comes first, since the checker leaves most parameters of a macro without a type.
    symbol.ty = local.annotation.map_or(typing.local(id), |it| typing.world.resolve(it.ty));
    symbol.slot = typing.local_slot(id);
    symbol
}

/// The enclosing type, if `receiver` is `self`. After a syntax error among a type's members, `self`
/// has the error type, and this still leads to those members.
pub(super) fn owner_if_self(typing: &Typing<'_>, receiver: ExprId) -> Option<Name> {
    typing.def.owner().filter(|_| typing.is_self(receiver))
}
