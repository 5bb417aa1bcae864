//! What an editor or the REPL may ask of a checked program: which symbol a name stands for, its
//! type, where it is used, and what could be written at some place.
//!
//! Nothing is stored for this. An answer types the bodies that it needs once more, so its cost
//! follows the size of the question and not that of the program.

mod catalogue;
mod describe;
mod hole;
mod occurrences;
mod references;
mod symbol;

pub use describe::{CallSignature, TypeText};
pub use hole::Hole;
use hulk_hir::collect::{Header, Item, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Database, Role, SourceFile, Span, SymbolKind};
pub use occurrences::Occurrence;
use symbol::Identity;
pub use symbol::Symbol;

use crate::{Program, View};

/// A program as of its last check, which must have run to its end.
pub struct Semantics<'a> {
    view: View<'a>,
}

impl<'a> Semantics<'a> {
    pub fn new(db: &'a Database, program: &'a Program) -> Semantics<'a> {
        Semantics { view: program.view(db) }
    }

    pub fn view(&self) -> &View<'a> {
        &self.view
    }

    /// In order of path.
    pub fn files(&self) -> Vec<SourceFile> {
        let mut files: Vec<_> = self.view.program.files().collect();
        files.sort_by_key(|file| file.path(self.view.db));
        files
    }

    /// Every function, macro, type, protocol and member of the program, in no order.
    pub fn declarations(&self) -> impl Iterator<Item = Symbol> {
        let defs = self.view.declarations.defs().filter(|def| def.name() != Name::MISSING);
        defs.filter_map(|def| self.declared(def))
    }

    /// The name in the symbol's declaration. A built-in has none, and a repeated one several.
    pub fn declaration_spans(&self, symbol: Symbol) -> Vec<Span> {
        match symbol.identity {
            Identity::Declared(def) => self.name_spans(def),
            Identity::Local(span) => vec![span],
            Identity::Receiver(owner) => self.name_spans(Def::Type(owner)),
            Identity::Undeclared(Ty::Synthesised(_), _) => self.related_declarations(symbol),
            Identity::Undeclared(..) | Identity::Fixed(_) => Vec::new(),
        }
    }

    /// What an annotation means by `name`.
    pub fn type_named(&self, name: &str) -> Option<Symbol> {
        self.named_type(Name::new(name))
    }

    fn name_spans(&self, def: Def) -> Vec<Span> {
        let places = self.view.declarations.places(def).iter();
        places.map(|&declaration| self.view.span(declaration, Site::NAME)).collect()
    }

    /// Of a repeated declaration, any copy.
    fn item(&self, def: Def) -> Option<&'a Item> {
        match self.view.declarations.places(def).first() {
            Some(&declaration) => Some(self.view.item(declaration)),
            None => self.view.item_of(def),
        }
    }

    fn declared(&self, def: Def) -> Option<Symbol> {
        let kind = match &*self.item(def)?.header {
            Header::Main => return None,
            Header::Function(_) if def.owner().is_some() => SymbolKind::Method,
            Header::Function(_) => SymbolKind::Function,
            Header::Macro(_) => SymbolKind::Macro,
            Header::Attribute(_) => SymbolKind::Attribute,
            Header::Type(_) => SymbolKind::Type,
            Header::Protocol { .. } => SymbolKind::Protocol,
        };
        Some(Symbol::new(Identity::Declared(def), def.name(), kind))
    }

    fn named_type(&self, name: Name) -> Option<Symbol> {
        let fixed = |name| Some(Symbol::new(Identity::Fixed(name), name, SymbolKind::Type));
        match self.view.world().type_named(name)? {
            Ty::Class(name) | Ty::Protocol(name) => self.declared(Def::Type(name)),
            Ty::Error => self.declared(Def::Type(name)),
            Ty::Boolean => fixed(Name::BOOLEAN),
            _ => fixed(name),
        }
    }

    /// A function, a macro or a constant.
    fn named_value(&self, name: Name) -> Option<Symbol> {
        let constant = || {
            let symbol = Symbol::new(Identity::Fixed(name), name, SymbolKind::Constant);
            [Name::PI, Name::E].contains(&name).then_some(Symbol { ty: Ty::Number, ..symbol })
        };
        (self.declared(Def::Function(name)))
            .or_else(|| self.declared(Def::Function(name.built_in())))
            .or_else(constant)
    }

    fn method(&self, receiver: Ty, name: Name) -> Option<Symbol> {
        match self.view.world().method(receiver, name).found()?.def {
            Some(def) => self.declared(def),
            None => {
                Some(Symbol::new(Identity::Undeclared(receiver, name), name, SymbolKind::Method))
            }
        }
    }
}
