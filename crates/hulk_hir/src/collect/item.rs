//! One declaration as written: the header that other bodies may depend on, and its own body.

use std::sync::Arc;

use hulk_syntax::ast::Sigil;

use super::{Annotation, Body, Ident};
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::ty::TypeRef;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub def: Def,
    pub header: Arc<Header>,
    pub body: Body,
    /// The annotation of a function's result, or of an attribute.
    pub result: Option<Annotation>,
    /// What a type inherits from or a protocol extends.
    pub parents: Box<[Ident]>,
    /// Every type name in its annotations, for the checker to look up. `Object`, `Number`, `String`
    /// and `Boolean` are left out, since they always exist.
    pub type_mentions: Box<[Ident]>,
    /// The names in the body that may refer to a top-level declaration: those that it calls, and
    /// those that no local has.
    pub free_names: NameSet,
    /// For a member: whether its owner has a parent.
    pub owner_inherits: bool,
    /// A syntax error may have added or lost a parameter or a member.
    pub is_damaged: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Header {
    Main,
    /// A function, or a method of a type or protocol.
    Function(WrittenSignature),
    /// The sigil (`@`, `$` or `*`) of each parameter. One without stands for the argument expression.
    Macro(Box<[Option<Sigil>]>),
    Attribute(Option<TypeRef>),
    Type(TypeHeader),
    Protocol {
        parents: Box<[Name]>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WrittenSignature {
    pub params: Box<[Option<TypeRef>]>,
    pub result: Option<TypeRef>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeHeader {
    pub parent: Option<Name>,
    /// `None` where the type takes its parent's parameters.
    pub params: Option<Box<[TypeParam]>>,
    /// Each `name` of a member that ends in `name(a, b) { ... }`. Unless it is a macro, that is an
    /// error, and likely a method which the half-typed member before it has taken for its body.
    pub swallowed_methods: Box<[Name]>,
    /// Its `}` is missing, so it may have members that are not written yet.
    pub is_unfinished: bool,
}

/// A type's parameter. Its name is a part of the header, since a subtype that takes its parent's
/// parameters uses them by name.
pub type TypeParam = (Name, Option<TypeRef>);

impl Header {
    pub fn parents(&self) -> &[Name] {
        match self {
            Header::Type(header) => header.parent.as_slice(),
            Header::Protocol { parents } => parents,
            Header::Main | Header::Function(_) | Header::Macro(_) | Header::Attribute(_) => &[],
        }
    }

    /// Whether a parameter or the result has no annotation.
    pub fn is_open(&self) -> bool {
        match self {
            Header::Function(it) => it.result.is_none() || it.params.contains(&None),
            Header::Attribute(written) => written.is_none(),
            Header::Type(it) => it.params.iter().flatten().any(|(_, written)| written.is_none()),
            Header::Main | Header::Macro(_) | Header::Protocol { .. } => false,
        }
    }

    pub fn is_protocol(&self) -> bool {
        matches!(self, Header::Protocol { .. })
    }

    pub fn is_macro(&self) -> bool {
        matches!(self, Header::Macro(_))
    }

    /// Whether an annotation in it has one of the wanted names.
    pub fn mentions(&self, is_wanted: &impl Fn(Name) -> bool) -> bool {
        let mentions = |written: &Option<TypeRef>| written.is_some_and(|ty| ty.mentions(is_wanted));
        match self {
            Header::Function(signature) => {
                signature.params.iter().chain([&signature.result]).any(mentions)
            }
            Header::Attribute(written) => mentions(written),
            Header::Type(header) => header.params.iter().flatten().any(|(_, ty)| mentions(ty)),
            Header::Main | Header::Macro(_) | Header::Protocol { .. } => false,
        }
    }
}
