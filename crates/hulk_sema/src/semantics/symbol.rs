//! Anything that a name can stand for.

use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Span, SymbolKind};

/// Two symbols are equal if they stand for the same thing. A symbol is valid until the next check.
#[derive(Clone, Copy, Debug)]
pub struct Symbol {
    pub(super) identity: Identity,
    pub(super) name: Name,
    pub(super) kind: SymbolKind,
    /// The type of a local or a constant. Any other symbol has its types in its signature.
    pub(super) ty: Ty,
    /// Set for a parameter whose type is inferred.
    pub(super) slot: Option<Slot>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Declared(Def),
    /// A parameter or variable, told by where its name is declared. A `LocalId` would not do: each
    /// attribute has its own copy of its type's parameters, and a macro copies its arguments.
    Local(Span),
    /// `self` in the methods of a type.
    Receiver(Name),
    /// A method of a vector, functor, `T*` or synthesised protocol.
    Undeclared(Ty, Name),
    /// A type or constant that not even the prelude declares, such as `Number` or `PI`.
    Primitive(Name),
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        self.identity == other.identity
    }
}

impl Symbol {
    pub(super) fn new(identity: Identity, name: Name, kind: SymbolKind) -> Symbol {
        Symbol { identity, name, kind, ty: Ty::Error, slot: None }
    }

    pub fn name(self) -> &'static str {
        self.name.as_str()
    }

    pub fn kind(self) -> SymbolKind {
        self.kind
    }

    /// The type or protocol that declares this member.
    pub fn owner(self) -> Option<&'static str> {
        self.def()?.owner().map(Name::as_str)
    }

    /// `None` unless it is a parameter without an annotation.
    pub fn slot(self) -> Option<Slot> {
        self.slot
    }

    pub fn is_built_in(self) -> bool {
        match self.identity {
            Identity::Declared(def) => def.top_level_name().is_built_in(),
            Identity::Undeclared(Ty::Synthesised(_), _) | Identity::Local(_) => false,
            Identity::Undeclared(..) | Identity::Receiver(_) | Identity::Primitive(_) => true,
        }
    }

    pub(super) fn def(self) -> Option<Def> {
        match self.identity {
            Identity::Declared(def) => Some(def),
            _ => None,
        }
    }
}
