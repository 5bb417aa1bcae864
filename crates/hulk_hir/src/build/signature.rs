//! A declaration's signature: annotations resolved, and a slot wherever there is none.

use hulk_source::Db;

use super::{Entry, Lookup, World};
use crate::collect::{Header, Item, TypeHeader};
use crate::def::Def;
use crate::slot::{Position, Slot};
use crate::ty::{Signature, Source, Ty, TypeRef};

/// A type has the signature of its constructor. An attribute has one without parameters, whose
/// result is the attribute's type.
///
/// `None` if `entry` has no signature, or a mistake that is reported elsewhere hides it.
#[salsa::tracked]
pub(super) fn signature(db: &dyn Db, entry: Entry) -> Option<Signature> {
    let world = World::new(db, entry.index(db));
    let def = entry.def(db);
    let source = |written: Option<TypeRef>, position| match written {
        Some(written) => Source::Known(world.resolve(written)),
        None => Source::Inferred(Slot::own(def, position)),
    };
    let param = |(index, written)| source(written, Position::Param(index));
    let owner = match def.owner() {
        Some(owner) => Some(world.declared_type(owner)?),
        None => None,
    };
    Some(match entry.declared(db).header()? {
        Header::Main | Header::Macro(_) | Header::Protocol { .. } => return None,
        Header::Attribute(written) => {
            Signature { params: Default::default(), result: source(*written, Position::Result) }
        }
        Header::Type(header) => {
            let result = Source::Known(world.declared_type(def.name())?);
            let params = match &header.params {
                Some(own) => {
                    (0..).zip(own.iter().map(|(_, written)| *written)).map(param).collect()
                }
                None => world.parent_constructor(def.name())?.params.clone(),
            };
            Signature { params, result }
        }
        Header::Function(written) if matches!(owner, Some(Ty::Protocol(_))) => {
            let known = |ty: &Option<TypeRef>| ty.map_or(Ty::Error, |ty| world.resolve(ty));
            Signature::known(written.params.iter().map(known), known(&written.result))
        }
        Header::Function(written) => {
            let overridden = match def {
                Def::Method { .. } => world.overridden(def),
                _ => Lookup::Missing,
            };
            let params = (0..).zip(written.params.iter().copied()).map(|(index, ty)| {
                match (&overridden, ty) {
                    (Lookup::Missing, _) | (_, Some(_)) => param((index, ty)),
                    // A call can reach any override, so all share the slots of the first version.
                    (Lookup::Found(it), None)
                        if it.signature.params.len() == written.params.len() =>
                    {
                        it.signature.params[index as usize]
                    }
                    (Lookup::Found(_) | Lookup::Unknowable, None) => Source::Known(Ty::Error),
                }
            });
            Signature { params: params.collect(), result: source(written.result, Position::Result) }
        }
    })
}

/// A shortcut for the common case in which the item alone decides its signature: it inherits nothing
/// and names no type of the program. It gives what [`signature`] would, without the cost of a query.
///
/// A member's owner must be a type that is declared once.
pub(super) fn plain_signature(item: &Item) -> Option<Signature> {
    let def = item.def;
    let source = |written: Option<TypeRef>, position| match written {
        Some(written) => written.as_fixed().map(Source::Known),
        None => Some(Source::Inferred(Slot::own(def, position))),
    };
    let param = |(index, written)| source(written, Position::Param(index));
    let is_reserved = || TypeRef::Named(def.top_level_name()).as_fixed().is_some();
    let (params, result) = match &*item.header {
        _ if !matches!(def, Def::Function(_)) && is_reserved() => return None,
        // An override has the slots of the method that it overrides.
        Header::Function(it) if !(item.owner_inherits && it.params.contains(&None)) => {
            let params = (0..).zip(it.params.iter().copied()).map(param).collect::<Option<_>>()?;
            (params, source(it.result, Position::Result)?)
        }
        Header::Attribute(written) => (Default::default(), source(*written, Position::Result)?),
        Header::Type(TypeHeader { params: Some(own), .. }) => {
            let written = own.iter().map(|(_, written)| *written);
            let params = (0..).zip(written).map(param).collect::<Option<_>>()?;
            (params, Source::Known(Ty::Class(def.name())))
        }
        _ => return None,
    };
    Some(Signature { params, result })
}
