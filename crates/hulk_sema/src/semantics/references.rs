//! Finds every use of a symbol.
//!
//! No index of uses is kept. A search for the name's text picks the declarations that may use the
//! symbol, and only those are typed again to see what each namesake stands for.

use hulk_hir::build::DeclarationPlace;
use hulk_source::Span;
use rustc_hash::FxHashSet;

use super::family::Family;
use super::{Identity, Occurrence, Role, Semantics, Symbol, SymbolKind};

impl Semantics<'_> {
    /// Its declarations and uses, by file and position. With a method come those of its [`Family`].
    pub fn references(&self, symbol: Symbol) -> Vec<Occurrence> {
        let mut all = self.namesakes(symbol);
        if symbol.kind == SymbolKind::Method {
            let mut family = Family::of(self, symbol, &all);
            all.retain(|it| family.contains(it.symbol));
        } else {
            all.retain(|it| it.symbol == symbol);
        }
        all.sort_by_cached_key(|it| self.view.span_order(it.span));
        all.dedup_by_key(|it| it.span);
        all
    }

    pub(super) fn declarations_of_family(&self, symbol: Symbol) -> Vec<Span> {
        let references = self.references(symbol).into_iter();
        references.filter(|it| it.role == Role::Declaration).map(|it| it.span).collect()
    }

    /// The occurrences of all symbols with the name of this one.
    fn namesakes(&self, symbol: Symbol) -> Vec<Occurrence> {
        let view = &self.view;
        let is_member = symbol.kind.is_member();
        let mut all = Vec::new();
        for file in self.view.program.files() {
            let (text, maps) = (file.text(view.db), view.collected(file).source_maps());
            let may_name_it = match (symbol.identity, symbol.kind) {
                (Identity::Local(span), SymbolKind::Variable) => span.file == file,
                _ => text.contains(symbol.name()),
            };
            // A call of a macro can use a member without spelling its name.
            let may_use_it = |&declaration: &DeclarationPlace| {
                may_name_it && maps[declaration.position].spells(text, symbol.name())
                    || is_member && !view.body(declaration).expansions.is_empty()
            };
            for declaration in view.places_in(file).filter(may_use_it) {
                let mut found = self.occurrences_in(declaration);
                // A place keeps its first meaning, except that a member which a macro names can be a
                // different one at each call.
                let mut seen = FxHashSet::default();
                found.retain(|it| seen.insert(it.span) || is_member);
                found.retain(|it| it.symbol.name == symbol.name);
                all.append(&mut found);
            }
        }
        all
    }
}
