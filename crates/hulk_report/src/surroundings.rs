//! Finds the expression that a problem is at, and what stands around it.
//!
//! A problem says what is wrong. Which mistake made it so often shows only in the code nearby.

use hulk_hir::collect::{Body, ExprId, ExprKind, Local, LocalKind, Site};
use hulk_hir::name::Name;
use hulk_types::problem::{Because, Problem, ProblemKind};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// What is further out than this is no part of a problem's story.
const MOST_ANCESTORS: usize = 64;

/// A body with the ways up and back, which its expressions do not keep.
pub(crate) struct Tree<'a> {
    body: &'a Body,
    parents: ArenaMap<ExprId, Parent>,
    /// A macro's argument has a copy for each use. A member's name leads to the whole access.
    at_site: FxHashMap<Site, SmallVec<[ExprId; 1]>>,
    /// The first of each name, and one of the body's own text before a macro's.
    pub(crate) locals: FxHashMap<Name, Local>,
    /// Whose each annotation of a local is.
    pub(crate) annotated: FxHashMap<Site, Name>,
    pub(crate) loop_variables: FxHashSet<Site>,
    /// The names on the left of a `:=` that are no local's.
    pub(crate) assigned: FxHashSet<Name>,
}

#[derive(Clone, Copy)]
struct Parent {
    id: ExprId,
    /// Whether the child's value is the parent's, as a branch's is that of its `if`.
    hands_on: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Node<'a> {
    tree: &'a Tree<'a>,
    id: ExprId,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(body: &'a Body) -> Tree<'a> {
        let mut tree = Tree {
            body,
            parents: ArenaMap::default(),
            at_site: FxHashMap::default(),
            locals: FxHashMap::default(),
            annotated: FxHashMap::default(),
            loop_variables: FxHashSet::default(),
            assigned: FxHashSet::default(),
        };
        for (id, expr) in body.exprs.iter() {
            tree.link_children(id, &expr.kind);
            tree.at_site.entry(expr.site).or_default().push(id);
            match &expr.kind {
                ExprKind::MethodCall(call) => {
                    tree.at_site.entry(call.method.site).or_default().push(id)
                }
                ExprKind::Attribute { attribute, .. } => {
                    tree.at_site.entry(attribute.site).or_default().push(id)
                }
                ExprKind::For(each) | ExprKind::Comprehension(each) => {
                    tree.loop_variables.insert(body.locals[each.variable].site);
                }
                ExprKind::Assign { place, .. }
                    if let ExprKind::Global(name) = body.exprs[*place].kind =>
                {
                    tree.assigned.insert(name);
                }
                _ => {}
            }
        }
        for &local in body.locals.values().filter(|it| it.kind != LocalKind::Receiver) {
            tree.annotated.extend(local.annotation.map(|it| (it.site, local.name)));
            let first = tree.locals.entry(local.name).or_insert(local);
            if first.site.expansion.is_some() && local.site.expansion.is_none() {
                *first = local;
            }
        }
        tree
    }

    fn link_children(&mut self, id: ExprId, kind: &ExprKind) {
        let mut link = |child, hands_on| _ = self.parents.insert(child, Parent { id, hands_on });
        kind.for_each_child(|child| link(child, false));
        match kind {
            ExprKind::Block(items) => items.last().into_iter().for_each(|&it| link(it, true)),
            ExprKind::Let { body, .. } | ExprKind::While { body, .. } => link(*body, true),
            ExprKind::For(each) => link(each.body, true),
            ExprKind::If { arms, otherwise } => {
                arms.iter().map(|arm| arm.1).chain([*otherwise]).for_each(|it| link(it, true));
            }
            ExprKind::Ascribed(it) if it.annotation.is_none() => link(it.expr, true),
            _ => {}
        }
    }

    /// The expression at the problem's site and, if its type is wrong, the one that objects to it.
    pub(crate) fn locate(&'a self, problem: &Problem) -> (Option<Node<'a>>, Option<Node<'a>>) {
        let copies = self.at_site.get(&problem.site).into_iter().flatten();
        let mut copies = copies.map(|&id| Node { tree: self, id });
        let with_user = |node: Node<'a>| {
            Some((node, node.user().filter(|user| objects(user.kind(), &problem.kind))?))
        };
        match copies.clone().find_map(with_user) {
            Some((node, user)) => (Some(node), Some(user)),
            None => (copies.next(), None),
        }
    }
}

/// Whether an expression of this kind can be what raised `problem` about one of its parts.
fn objects(user: &ExprKind, problem: &ProblemKind) -> bool {
    use ExprKind::*;
    let because = match problem {
        ProblemKind::Mismatch { because, .. } => *because,
        ProblemKind::NotCallable(_) => return matches!(user, Call { .. }),
        ProblemKind::NotIterable(_) => return matches!(user, For(_) | Comprehension(_)),
        ProblemKind::NotIndexable(_) => return matches!(user, Index { .. }),
        _ => return false,
    };
    match (because, user) {
        (Because::Binary(wanted), Binary(op, ..)) => wanted == *op,
        (Because::Annotation(site), Ascribed(it)) => {
            it.annotation.is_some_and(|it| it.site == site)
        }
        (Because::Prefix(_), Prefix(..))
        | (Because::Condition, If { .. } | While { .. })
        | (Because::Index, Index { .. })
        | (Because::Length, NewVector(_))
        | (Because::Assignment, Assign { .. })
        | (Because::Param { .. }, Call { .. } | MethodCall(_) | New(_) | ParentCall(_))
        | (Because::Annotation(_), Let { .. } | NewVector(_))
        | (Because::Annotation(_) | Because::Part, Vector(_) | Comprehension(_) | Lambda(_))
        | (Because::Result(_), Lambda(_)) => true,
        _ => false,
    }
}

impl<'a> Node<'a> {
    pub(crate) fn kind(self) -> &'a ExprKind {
        &self.tree.body.exprs[self.id].kind
    }

    pub(crate) fn site(self) -> Site {
        self.tree.body.exprs[self.id].site
    }

    pub(crate) fn is(self, id: ExprId) -> bool {
        self.id == id
    }

    /// Another expression of the same body.
    pub(crate) fn at(self, id: ExprId) -> Node<'a> {
        Node { id, ..self }
    }

    pub(crate) fn parent(self) -> Option<Node<'a>> {
        self.tree.parents.get(self.id).map(|parent| self.at(parent.id))
    }

    /// Innermost first.
    pub(crate) fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::successors(self.parent(), |node| node.parent()).take(MOST_ANCESTORS)
    }

    /// Whether it is the left side of a `:=`.
    pub(crate) fn is_assigned(self) -> bool {
        let parent = self.parent().map(Node::kind);
        matches!(parent, Some(ExprKind::Assign { place, .. }) if self.is(*place))
    }

    pub(crate) fn left_side(self) -> Option<Node<'a>> {
        let ExprKind::Binary(_, left, _) = self.kind() else { return None };
        Some(self.at(*left))
    }

    /// The object of a method call or an attribute.
    pub(crate) fn receiver(self) -> Option<Node<'a>> {
        match self.kind() {
            ExprKind::MethodCall(call) => Some(self.at(call.receiver)),
            ExprKind::Attribute { receiver, .. } => Some(self.at(*receiver)),
            _ => None,
        }
    }

    /// The expression that does something with its value, past those that only hand it on.
    fn user(self) -> Option<Node<'a>> {
        let parents = &self.tree.parents;
        let way_up = std::iter::successors(parents.get(self.id), |parent| parents.get(parent.id));
        way_up.take(MOST_ANCESTORS).find(|parent| !parent.hands_on).map(|parent| self.at(parent.id))
    }
}
