//! What an editor or the REPL may ask of a checked program: which symbol a name stands for, its
//! type, where it is used, and what could be written at some place.
//!
//! The stages below work on declarations without positions, and keep only the problems that they
//! find. An editor starts from a position and wants what the checker knew there. So an answer finds
//! the declaration at that position, types its body once more, and reads off a [`Symbol`]:
//!
//! ```text
//! function area(shape) => shape.width() * 2;
//!                         ^ an occurrence of the parameter `shape`, whose type was inferred as
//!                           `{ width(): Number }`
//! ```
//!
//! Nothing is stored for this, so an answer costs what its question touches, and a check nothing.
//!
//! | Module | Answers |
//! |---|---|
//! | `occurrences` | Which symbol does each name in a range stand for? |
//! | `references`, `family` | Where else is it named, and which methods must share its name? |
//! | `describe` | What is its signature? |
//! | `expression_types` | What type has each expression of a file? |
//! | `hole`, `globals` | Which names could be written here? |

mod describe;
mod expression_types;
mod family;
mod globals;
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

    /// Where the symbol is declared: nowhere if it is built in, and in several places if it is
    /// declared twice. A method of a synthesised protocol leads to the methods that can provide it.
    pub fn declaration_spans(&self, symbol: Symbol) -> Vec<Span> {
        match symbol.identity {
            Identity::Declared(def) => self.name_spans(def),
            Identity::Local(span) => vec![span],
            Identity::Receiver(owner) => self.name_spans(Def::Type(owner)),
            Identity::Undeclared(Ty::Synthesised(_), _) => self.declarations_of_family(symbol),
            Identity::Undeclared(..) | Identity::Primitive(_) => Vec::new(),
        }
    }

    /// The type or protocol that `name` means in an annotation.
    pub fn type_named(&self, name: &str) -> Option<Symbol> {
        self.named_type(Name::new(name))
    }

    fn name_spans(&self, def: Def) -> Vec<Span> {
        let places = self.view.declarations.places(def).iter();
        places.map(|&declaration| self.view.span(declaration, Site::NAME)).collect()
    }

    /// The declaration of `def`. If there are several, which is an error, it is the first.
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
        let primitive = |name| Some(Symbol::new(Identity::Primitive(name), name, SymbolKind::Type));
        match self.view.world().type_named(name)? {
            Ty::Class(name) | Ty::Protocol(name) => self.declared(Def::Type(name)),
            Ty::Error => self.declared(Def::Type(name)),
            Ty::Boolean => primitive(Name::BOOLEAN),
            _ => primitive(name),
        }
    }

    /// The function, macro or constant that `name` means where no local hides it.
    fn named_value(&self, name: Name) -> Option<Symbol> {
        let constant = || {
            let symbol = Symbol::new(Identity::Primitive(name), name, SymbolKind::Constant);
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
