//! The classes and members of a file, with their positions, after the built-in ones.

use std::sync::{Arc, LazyLock};

use hulk_language_kit::{ItemKey, Occurrences, SmolStr, SourceMap};
use hulk_parsing::ast::AstNode;
use hulk_source::{Db, SourceFile, TextRange, TextSize};
use la_arena::{Arena, Idx, IdxRange};

use crate::collect::collect_member;
use crate::generated::kinds::{SyntaxKind, SyntaxNode, SyntaxToken};
use crate::generated::nodes as ast;
use crate::hierarchy::ClassId;
use crate::member::Member;
use crate::syntax::{parse, parse_file};

pub(crate) type MemberId = Idx<PlacedMember>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Items {
    /// In the order of [`ClassId`].
    classes: Vec<Class>,
    pub(crate) members: Arena<PlacedMember>,
    keys: Occurrences<MemberId>,
    /// Where each class and member starts.
    pub(crate) boundaries: Vec<TextSize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Class {
    pub(crate) name: ClassName,
    pub(crate) parent: Option<ClassName>,
    /// A syntax error before its `{` may have hidden its parent.
    pub(crate) has_garbled_header: bool,
    pub(crate) members: IdxRange<PlacedMember>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClassName {
    pub(crate) text: SmolStr,
    pub(crate) range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PlacedMember {
    pub(crate) class: ClassId,
    occurrence: u32,
    pub(crate) member: Arc<Member>,
    pub(crate) map: SourceMap,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn items(db: &dyn Db, file: SourceFile) -> Items {
    static BUILT_IN: LazyLock<Items> = LazyLock::new(|| {
        let mut items = Items::default();
        items.add_classes(&parse(include_str!("prelude.yapl")).syntax());
        Items { boundaries: Vec::new(), ..items }
    });
    let mut items = BUILT_IN.clone();
    items.add_classes(&parse_file(db, file).syntax());
    items
}

/// Stands between [`items`], which every edit changes, and the check of one body.
#[salsa::tracked(returns(ref))]
pub(crate) fn member<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Arc<Member>> {
    let items = items(db, key.file(db));
    Some(Arc::clone(&items.members[*items.keys.get(db, key)?].member))
}

impl Items {
    pub(crate) fn class(&self, id: ClassId) -> &Class {
        &self.classes[id.index()]
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        self.classes.iter().enumerate().map(|(index, class)| (ClassId::new(index), class))
    }

    pub(crate) fn written_classes(&self) -> impl Iterator<Item = (ClassId, &Class)> {
        self.classes().filter(|(id, _)| !id.is_built_in())
    }

    pub(crate) fn members_of(
        &self,
        id: ClassId,
    ) -> impl Iterator<Item = (MemberId, &PlacedMember)> {
        self.class(id).members.clone().map(|member| (member, &self.members[member]))
    }

    /// The members of the file's classes, apart from those of a class whose name was taken.
    pub(crate) fn written_members(&self) -> impl Iterator<Item = (MemberId, &PlacedMember)> {
        let mut names = rustc_hash::FxHashSet::default();
        let classes = self.classes().filter(move |(_, class)| names.insert(&class.name.text));
        classes.filter(|(id, _)| !id.is_built_in()).flat_map(|(id, _)| self.members_of(id))
    }

    pub(crate) fn key<'db>(
        &self,
        db: &'db dyn Db,
        file: SourceFile,
        placed: &PlacedMember,
    ) -> ItemKey<'db> {
        let class = self.class(placed.class).name.text.clone();
        ItemKey::new(db, file, class, placed.member.name.text.clone(), placed.occurrence)
    }

    fn add_classes(&mut self, root: &SyntaxNode) {
        for class in root.children().filter_map(ast::Class::cast) {
            let starts = class.members().map(|member| member.syntax().text_range().start());
            self.boundaries.push(class.syntax().text_range().start());
            self.boundaries.extend(starts);
            if let Some(name) = class.type_name_token() {
                self.add_class(&class, class_name(name));
            }
        }
    }

    fn add_class(&mut self, node: &ast::Class, name: ClassName) {
        let class = ClassId::new(self.classes.len());
        let mut attributes = 0;
        let first = self.members.len() as u32;
        for member in node.members() {
            let Some((member, map)) = collect_member(&member, attributes) else { continue };
            attributes += u32::from(!member.is_method());
            let id = Idx::from_raw((self.members.len() as u32).into());
            let occurrence = self.keys.add(&name.text, &member.name.text, id);
            self.members.alloc(PlacedMember { class, occurrence, member: Arc::new(member), map });
        }
        let [first, end] = [first, self.members.len() as u32].map(|raw| Idx::from_raw(raw.into()));
        let parent = node.inherits().and_then(|it| it.type_name_token()).map(class_name);
        let parts = node.syntax().children_with_tokens().map(|part| part.kind());
        let mut header = parts.take_while(|kind| *kind != SyntaxKind::L_BRACE);
        let has_garbled_header = header.any(|kind| kind == SyntaxKind::ERROR)
            || node.inherits().is_some() && parent.is_none();
        let members = IdxRange::new(first..end);
        self.classes.push(Class { name, parent, has_garbled_header, members });
    }
}

impl PlacedMember {
    pub(crate) fn name_range(&self) -> TextRange {
        self.map[self.member.name.spot]
    }
}

fn class_name(token: SyntaxToken) -> ClassName {
    ClassName { text: token.text().into(), range: token.text_range() }
}
