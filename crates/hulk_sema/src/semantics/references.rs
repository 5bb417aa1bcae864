//! Finds every use of a symbol, and the methods that must share one name.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::Span;
use rustc_hash::FxHashSet;

use super::{Identity, Occurrence, Role, Semantics, Symbol, SymbolKind};

impl Semantics<'_> {
    /// Its declarations and uses, by file and position. With a method come those that it overrides
    /// or is overridden by, and those that a protocol ties to it.
    pub fn references(&self, symbol: Symbol) -> Vec<Occurrence> {
        let mut all = self.namesakes(symbol);
        if symbol.kind == SymbolKind::Method {
            let family = self.family(symbol, &all);
            all.retain(|it| family.contains(&self.topmost(it.symbol.identity)));
        } else {
            all.retain(|it| it.symbol == symbol);
        }
        all.sort_by_cached_key(|it| self.view.span_order(it.span));
        all.dedup_by_key(|it| it.span);
        all
    }

    pub(super) fn related_declarations(&self, symbol: Symbol) -> Vec<Span> {
        let references = self.references(symbol).into_iter();
        references.filter(|it| it.role == Role::Declaration).map(|it| it.span).collect()
    }

    /// The occurrences of all symbols with the name of this one.
    fn namesakes(&self, symbol: Symbol) -> Vec<Occurrence> {
        let view = &self.view;
        let is_member = matches!(symbol.kind, SymbolKind::Method | SymbolKind::Attribute);
        let mut all = Vec::new();
        for file in self.view.program.files() {
            let (text, maps) = (file.text(view.db), view.collected(file).source_maps());
            let is_named = match (symbol.identity, symbol.kind) {
                (Identity::Local(span), SymbolKind::Variable) => span.file == file,
                _ => text.contains(symbol.name()),
            };
            let may_use_it = |&declaration: &DeclarationPlace| {
                is_named && maps[declaration.position].spells(text, symbol.name())
                    || is_member && !view.body(declaration).expansions.is_empty()
            };
            for declaration in view.places_in(file).filter(may_use_it) {
                let mut found = self.occurrences_in(declaration);
                // In a macro's text, a member can be another one at each call.
                let mut seen = FxHashSet::default();
                found.retain(|it| seen.insert(it.span) || is_member);
                found.retain(|it| it.symbol.name == symbol.name);
                all.append(&mut found);
            }
        }
        all
    }

    /// A method stands for all its overrides.
    fn topmost(&self, identity: Identity) -> Identity {
        let Identity::Declared(def) = identity else { return identity };
        let overridden = |&def: &Def| self.view.world().overridden(def).found()?.def;
        Identity::Declared(std::iter::successors(Some(def), overridden).last().unwrap_or(def))
    }

    /// Conformance is structural, so a protocol's method is tied to that of every type that
    /// conforms to it, whether or not the program uses the one as the other.
    fn family(&self, method: Symbol, namesakes: &[Occurrence]) -> FxHashSet<Identity> {
        let world = self.view.world();
        let mut unreached = self.holders(method.name, namesakes);
        let mut family = FxHashSet::from_iter([self.topmost(method.identity)]);
        let mut pending = Vec::new();
        let mut known = 0;
        loop {
            if std::mem::replace(&mut known, family.len()) != known {
                pending.extend(unreached.extract_if(.., |(_, method)| family.contains(method)));
            }
            let Some((ty, _)) = pending.pop() else { return family };
            let meets = |from: Ty, to: Ty| to.is_structural() && world.conforms(from, to);
            for &(other, method) in &unreached {
                if meets(ty, other) || meets(other, ty) {
                    family.insert(method);
                }
            }
        }
    }

    /// The program's types and protocols, synthesised ones too, that have a method of this name.
    fn holders(&self, name: Name, namesakes: &[Occurrence]) -> Vec<(Ty, Identity)> {
        let declared = self.view.declarations.defs().filter_map(|def| match def {
            Def::Type(name) => self.view.world().declared_type(name),
            _ => None,
        });
        let synthesised = namesakes.iter().filter_map(|it| match it.symbol.identity {
            Identity::Undeclared(ty @ Ty::Synthesised(_), _) => Some(ty),
            _ => None,
        });
        let types: FxHashSet<Ty> = declared.chain(synthesised).collect();
        let with_method = |ty| Some((ty, self.topmost(self.method(ty, name)?.identity)));
        types.into_iter().filter_map(with_method).collect()
    }
}
