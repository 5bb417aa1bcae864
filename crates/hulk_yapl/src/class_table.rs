//! Which member a name means in each class, and the signatures that bodies are checked against.

use hulk_language_kit::{ItemKey, Name, SmolStr};
use hulk_source::{Db, SourceFile};
use rustc_hash::FxHashMap;

use crate::hierarchy::{ClassId, Hierarchy, Type, TypeUse, hierarchy};
use crate::items::{Items, MemberId, PlacedMember, items};
use crate::member::MemberKind;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct ClassTable {
    pub(crate) methods: Namespace,
    pub(crate) attributes: Namespace,
}

/// For each name, the places in the hierarchy's preorder at which its meaning changes. A table for
/// each class would be quadratic in a deep hierarchy, and so would walking up for each name.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Namespace(FxHashMap<SmolStr, Vec<(u32, Option<MemberId>)>>);

impl Namespace {
    /// The member that `class` defines or inherits. Of two in one class, the first counts.
    pub(crate) fn find(
        &self,
        hierarchy: &Hierarchy,
        class: ClassId,
        name: &str,
    ) -> Option<MemberId> {
        let (changes, rank) = (self.0.get(name)?, hierarchy.ranks(class).start);
        changes[changes.partition_point(|(from, _)| *from <= rank).checked_sub(1)?].1
    }

    /// A member of some descendant of `class`, which itself has none of that name.
    pub(crate) fn first_below(
        &self,
        hierarchy: &Hierarchy,
        class: ClassId,
        name: &str,
    ) -> Option<MemberId> {
        let (changes, ranks) = (self.0.get(name)?, hierarchy.ranks(class));
        let (from, member) =
            changes.get(changes.partition_point(|(from, _)| *from <= ranks.start))?;
        member.filter(|_| ranks.contains(from))
    }
}

#[salsa::tracked(returns(ref))]
pub(crate) fn class_table(db: &dyn Db, file: SourceFile) -> ClassTable {
    let (items, hierarchy) = (items(db, file), hierarchy(db, file));
    let mut table = ClassTable::default();
    // The definitions in force, each with the rank where it ends and the one that it hides.
    let mut open: Vec<(u32, MemberId, Option<MemberId>)> = Vec::new();
    for &class in &hierarchy.preorder {
        let ranks = hierarchy.ranks(class);
        while let Some((end, member, hidden)) = open.pop_if(|(end, ..)| *end <= ranks.start) {
            table.changes(&items.members[member]).push((end, hidden));
        }
        for (id, placed) in items.members_of(class) {
            let changes = table.changes(placed);
            let hidden = changes.last().and_then(|(_, member)| *member);
            if hidden.is_none_or(|member| items.members[member].class != class) {
                changes.push((ranks.start, Some(id)));
                open.push((ranks.end, id, hidden));
            }
        }
    }
    table
}

impl ClassTable {
    pub(crate) fn namespace_of(&self, placed: &PlacedMember) -> &Namespace {
        if placed.member.is_method() { &self.methods } else { &self.attributes }
    }

    fn changes(&mut self, placed: &PlacedMember) -> &mut Vec<(u32, Option<MemberId>)> {
        let is_method = placed.member.is_method();
        let namespace = if is_method { &mut self.methods } else { &mut self.attributes };
        namespace.0.entry(placed.member.name.text.clone()).or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Type>,
    /// A method's result, or an attribute's type.
    pub(crate) result: Type,
}

impl Signature {
    pub(crate) fn of(hierarchy: &Hierarchy, placed: &PlacedMember) -> Signature {
        let member = &placed.member;
        let parameters = member.parameters().iter().map(|local| member.locals[*local].ty.as_ref());
        let usage = if member.is_method() { TypeUse::Result } else { TypeUse::Storage };
        Signature {
            parameters: parameters.map(|ty| hierarchy.declared(ty, TypeUse::Parameter)).collect(),
            result: hierarchy.declared(member.ty.as_ref(), usage),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Attribute {
    pub(crate) class: ClassId,
    pub(crate) position: u32,
    pub(crate) ty: Type,
}

/// The method that a name means in a class. A body depends on those that it calls and no others.
#[salsa::tracked(returns(ref))]
pub(crate) fn method<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Signature> {
    let placed = find(db, key, |table| &table.methods)?;
    Some(Signature::of(hierarchy(db, key.file(db)), placed))
}

#[salsa::tracked(returns(copy))]
pub(crate) fn attribute<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Attribute> {
    let placed = find(db, key, |table| &table.attributes)?;
    let MemberKind::Attribute { position } = placed.member.kind else { return None };
    let ty = Signature::of(hierarchy(db, key.file(db)), placed).result;
    Some(Attribute { class: placed.class, position, ty })
}

fn find<'db>(
    db: &'db dyn Db,
    key: ItemKey<'db>,
    namespace: fn(&ClassTable) -> &Namespace,
) -> Option<&'db PlacedMember> {
    let (file, hierarchy) = (key.file(db), hierarchy(db, key.file(db)));
    let class = hierarchy.class_named(key.owner(db))?;
    let member = namespace(class_table(db, file)).find(hierarchy, class, key.name(db))?;
    Some(&items(db, file).members[member])
}

/// Programs from before `IO` had these methods use their names for methods of their own.
pub(crate) fn may_change_signature(method: &str) -> bool {
    matches!(method, "out_bool" | "in_bool")
}

/// All that is known of a file's classes, for passes that are not incremental.
#[derive(Clone, Copy)]
pub(crate) struct Classes<'db> {
    pub(crate) items: &'db Items,
    pub(crate) hierarchy: &'db Hierarchy,
    pub(crate) table: &'db ClassTable,
}

impl<'db> Classes<'db> {
    pub(crate) fn of(db: &'db dyn Db, file: SourceFile) -> Classes<'db> {
        let table = class_table(db, file);
        Classes { items: items(db, file), hierarchy: hierarchy(db, file), table }
    }

    pub(crate) fn method(self, class: ClassId, name: &str) -> Option<MemberId> {
        self.table.methods.find(self.hierarchy, class, name)
    }

    pub(crate) fn attribute(self, class: ClassId, name: &str) -> Option<MemberId> {
        self.table.attributes.find(self.hierarchy, class, name)
    }

    pub(crate) fn member(self, id: MemberId) -> &'db PlacedMember {
        &self.items.members[id]
    }

    pub(crate) fn signature(self, id: MemberId) -> Signature {
        Signature::of(self.hierarchy, self.member(id))
    }

    /// A member as it would be declared, without its body: `f(x : Int) : Bool`.
    pub(crate) fn header(self, id: MemberId) -> String {
        let member = &self.member(id).member;
        let typed = |name: &str, ty: &Option<Name>| {
            format!("{name} : {}", ty.as_ref().map_or("?", |ty| &ty.text))
        };
        let locals = member.parameters().iter().map(|local| &member.locals[*local]);
        let parameters: Vec<_> = locals.map(|local| typed(&local.name.text, &local.ty)).collect();
        match member.is_method() {
            true => typed(&format!("{}({})", member.name.text, parameters.join(", ")), &member.ty),
            false => typed(&member.name.text, &member.ty),
        }
    }
}
