//! Types, and the tree of classes that orders them. Nothing here is slower in a deeper tree than
//! the logarithm of its depth.

use hulk_language_kit::{Name, SmolStr};
use hulk_source::{Db, SourceFile};
use rustc_hash::FxHashMap;

use crate::items::{Items, items};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ClassId(u32);

impl ClassId {
    pub(crate) const OBJECT: ClassId = ClassId(0);
    pub(crate) const IO: ClassId = ClassId(1);
    pub(crate) const INT: ClassId = ClassId(2);
    pub(crate) const BOOL: ClassId = ClassId(3);
    pub(crate) const STRING: ClassId = ClassId(4);

    pub(crate) fn new(index: usize) -> ClassId {
        ClassId(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn is_built_in(self) -> bool {
        self <= ClassId::STRING
    }

    pub(crate) fn is_basic(self) -> bool {
        matches!(self, ClassId::INT | ClassId::BOOL | ClassId::STRING)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Class(ClassId),
    #[expect(clippy::enum_variant_names, reason = "the language calls it so")]
    SelfType,
    /// Only ever the declared result of a method.
    Void,
    /// The type of what is already an error. Everything is allowed with it.
    Unknown,
}

impl Type {
    pub(crate) const OBJECT: Type = Type::Class(ClassId::OBJECT);
    pub(crate) const INT: Type = Type::Class(ClassId::INT);
    pub(crate) const BOOL: Type = Type::Class(ClassId::BOOL);
    pub(crate) const STRING: Type = Type::Class(ClassId::STRING);

    /// The class that it counts as in the body of a member of `current`.
    pub(crate) fn class(self, current: ClassId) -> Option<ClassId> {
        match self {
            Type::Class(class) => Some(class),
            Type::SelfType => Some(current),
            Type::Void | Type::Unknown => None,
        }
    }

    /// Whether one is `Int` and the other `Bool`.
    pub(crate) fn converts_to(self, other: Type) -> bool {
        matches!((self, other), (Type::INT, Type::BOOL) | (Type::BOOL, Type::INT))
    }
}

/// Where a type's name is written, which decides what it may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeUse {
    Result,
    /// An attribute, a `let` variable, or after `new`.
    Storage,
    Parameter,
    Branch,
    /// After `@`.
    Ancestor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BadType {
    Undefined,
    MisplacedSelfType(TypeUse),
    MisplacedVoid,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Hierarchy {
    nodes: Vec<Node>,
    by_name: FxHashMap<SmolStr, ClassId>,
    /// Each class after its parent and before its parent's next child.
    pub(crate) preorder: Vec<ClassId>,
    /// Each starts with its first class in the file, whose parent was replaced by `Object`.
    pub(crate) cycles: Vec<Vec<ClassId>>,
}

#[derive(Debug, PartialEq, Eq)]
struct Node {
    name: SmolStr,
    /// `Object` is its own.
    parent: ClassId,
    /// An ancestor, such that jumps reach any other in a logarithmic number of steps.
    jump: ClassId,
    depth: u32,
    /// Its place in the preorder, and the number of classes there that conform to it.
    rank: u32,
    size: u32,
    is_uncertain: bool,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn hierarchy(db: &dyn Db, file: SourceFile) -> Hierarchy {
    let mut hierarchy = Hierarchy::with_parents(items(db, file));
    hierarchy.break_cycles();
    hierarchy.number();
    hierarchy
}

impl Hierarchy {
    fn with_parents(items: &Items) -> Hierarchy {
        let (mut nodes, mut by_name) = (Vec::<Node>::new(), FxHashMap::default());
        for (id, class) in items.classes() {
            let (name, is_uncertain) = (class.name.text.clone(), class.has_garbled_header);
            let first = *by_name.entry(name.clone()).or_insert(id);
            let (parent, jump) = (ClassId::OBJECT, ClassId::OBJECT);
            nodes.push(Node { name, parent, jump, depth: 0, rank: 0, size: 1, is_uncertain });
            nodes[first.index()].is_uncertain |= first != id && !first.is_built_in();
        }
        by_name.remove("SELF_TYPE");
        for ((_, class), node) in items.classes().zip(&mut nodes) {
            match class.parent.as_ref().map(|parent| by_name.get(&parent.text)) {
                Some(Some(&parent)) if !parent.is_basic() => node.parent = parent,
                Some(_) => node.is_uncertain = true,
                None => {}
            }
        }
        Hierarchy { nodes, by_name, preorder: Vec::new(), cycles: Vec::new() }
    }

    fn break_cycles(&mut self) {
        let mut reached_from = vec![None; self.nodes.len()];
        for start in (0..self.nodes.len()).map(ClassId::new) {
            let mut path = Vec::new();
            let mut class = start;
            while reached_from[class.index()].is_none() {
                reached_from[class.index()] = Some(start);
                path.push(class);
                class = self.node(class).parent;
            }
            if class != ClassId::OBJECT && reached_from[class.index()] == Some(start) {
                let mut cycle: Vec<_> = path.into_iter().skip_while(|it| *it != class).collect();
                let first = (0..cycle.len()).min_by_key(|index| cycle[*index]).unwrap_or(0);
                cycle.rotate_left(first);
                let node = &mut self.nodes[cycle[0].index()];
                (node.parent, node.is_uncertain) = (ClassId::OBJECT, true);
                self.cycles.push(cycle);
            }
        }
    }

    fn number(&mut self) {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().skip(1).rev() {
            children[node.parent.index()].push(ClassId::new(index));
        }
        self.preorder.push(ClassId::OBJECT);
        let mut pending = std::mem::take(&mut children[0]);
        while let Some(class) = pending.pop() {
            let parent = self.node(self.node(class).parent);
            let (near, far) = (self.node(parent.jump), self.node(self.node(parent.jump).jump));
            let is_balanced = parent.depth - near.depth == near.depth - far.depth;
            let jump = if is_balanced { near.jump } else { self.node(class).parent };
            let (depth, is_uncertain) = (parent.depth + 1, parent.is_uncertain);
            let node = &mut self.nodes[class.index()];
            (node.jump, node.depth, node.rank) = (jump, depth, self.preorder.len() as u32);
            node.is_uncertain |= is_uncertain;
            self.preorder.push(class);
            pending.append(&mut children[class.index()]);
        }
        for class in self.preorder[1..].iter().rev() {
            let Node { parent, size, .. } = self.nodes[class.index()];
            self.nodes[parent.index()].size += size;
        }
    }

    fn node(&self, class: ClassId) -> &Node {
        &self.nodes[class.index()]
    }

    pub(crate) fn class_named(&self, name: &str) -> Option<ClassId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn name(&self, class: ClassId) -> &SmolStr {
        &self.node(class).name
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().map(|node| node.name.as_str())
    }

    pub(crate) fn type_name(&self, ty: Type) -> &str {
        match ty {
            Type::Class(class) => self.name(class),
            Type::SelfType => "SELF_TYPE",
            Type::Void => "Void",
            Type::Unknown => "?",
        }
    }

    pub(crate) fn parent(&self, class: ClassId) -> Option<ClassId> {
        (class != ClassId::OBJECT).then(|| self.node(class).parent)
    }

    /// `class`, its parent, and so on.
    pub(crate) fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |class| self.parent(*class))
    }

    /// The places in the preorder of `class` and its descendants.
    pub(crate) fn ranks(&self, class: ClassId) -> std::ops::Range<u32> {
        self.node(class).rank..self.node(class).rank + self.node(class).size
    }

    /// Whether an error may have cost it ancestors or members, so that their lack is no news.
    pub(crate) fn is_uncertain(&self, class: ClassId) -> bool {
        self.node(class).is_uncertain
    }

    pub(crate) fn descends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.ranks(ancestor).contains(&self.node(class).rank)
    }

    pub(crate) fn common_ancestor(&self, mut first: ClassId, second: ClassId) -> ClassId {
        while !self.descends(second, first) {
            let Node { jump, parent, .. } = *self.node(first);
            first = if self.descends(second, jump) { parent } else { jump };
        }
        first
    }

    pub(crate) fn resolve(&self, name: &str, usage: TypeUse) -> Result<Type, BadType> {
        match (self.class_named(name), name) {
            (Some(class), _) => Ok(Type::Class(class)),
            (None, "SELF_TYPE") => match usage {
                TypeUse::Result | TypeUse::Storage => Ok(Type::SelfType),
                _ => Err(BadType::MisplacedSelfType(usage)),
            },
            (None, "Void") if usage == TypeUse::Result => Ok(Type::Void),
            (None, "Void") => Err(BadType::MisplacedVoid),
            (None, _) => Err(BadType::Undefined),
        }
    }

    /// The type of an annotation whose errors are reported elsewhere.
    pub(crate) fn declared(&self, name: Option<&Name>, usage: TypeUse) -> Type {
        name.and_then(|name| self.resolve(&name.text, usage).ok()).unwrap_or(Type::Unknown)
    }
}
