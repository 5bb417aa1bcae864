//! One declaration as written: the header that other bodies may depend on, and its own body.

use std::sync::Arc;

use hulk_syntax::ast::Sigil;

use super::{Annotation, Body, Ident};
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::prefetch::prefetch_list;
use crate::ty::TypeRef;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    pub(crate) def: Def,
    pub(crate) header: Arc<Header>,
    pub(crate) body: Body,
    /// The result's annotation, or an attribute's.
    pub(crate) result: Option<Annotation>,
    /// What a type inherits from or a protocol extends.
    pub(crate) parents: Box<[Ident]>,
    /// Every name in an annotation, other than the four that cannot be redeclared.
    pub(crate) type_mentions: Box<[Ident]>,
    /// The names that the body calls, or uses and does not bind.
    pub(crate) free_names: NameSet,
    /// For a member: whether its owner has a parent.
    pub(crate) owner_inherits: bool,
    /// A syntax error may have added or lost a parameter or a member.
    pub(crate) is_damaged: bool,
}

impl Item {
    /// For a stage that is about to go through the bodies of `items`.
    pub(crate) fn prefetch_parts(items: &[Arc<Item>]) {
        for item in items {
            prefetch_list(item.body.exprs.values());
            prefetch_list(item.body.locals.values());
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Header {
    Main,
    /// A function, or a method of a type or protocol.
    Function(WrittenSignature),
    /// A parameter without a sigil stands for the argument expression.
    Macro(Box<[Option<Sigil>]>),
    Attribute(Option<TypeRef>),
    Type(TypeHeader),
    Protocol {
        parents: Box<[Name]>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WrittenSignature {
    pub(crate) params: Box<[Option<TypeRef>]>,
    pub(crate) result: Option<TypeRef>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TypeHeader {
    pub(crate) parent: Option<Name>,
    /// `None` where the type takes its parent's parameters.
    pub(crate) params: Option<Box<[TypeParam]>>,
}

/// Its name counts too, since the attributes of a subtype may see it.
pub(crate) type TypeParam = (Name, Option<TypeRef>);

impl Header {
    pub(crate) fn parents(&self) -> &[Name] {
        match self {
            Header::Type(header) => header.parent.as_slice(),
            Header::Protocol { parents } => parents,
            Header::Main | Header::Function(_) | Header::Macro(_) | Header::Attribute(_) => &[],
        }
    }

    /// Whether a parameter or the result has no annotation.
    pub(crate) fn is_open(&self) -> bool {
        match self {
            Header::Function(it) => it.result.is_none() || it.params.contains(&None),
            Header::Attribute(written) => written.is_none(),
            Header::Type(it) => it.params.iter().flatten().any(|(_, written)| written.is_none()),
            Header::Main | Header::Macro(_) | Header::Protocol { .. } => false,
        }
    }

    pub(crate) fn is_protocol(&self) -> bool {
        matches!(self, Header::Protocol { .. })
    }

    pub(crate) fn is_macro(&self) -> bool {
        matches!(self, Header::Macro(_))
    }

    /// Whether an annotation in it has one of the wanted names.
    pub(crate) fn mentions(&self, is_wanted: &impl Fn(Name) -> bool) -> bool {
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
