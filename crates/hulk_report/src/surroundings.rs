//! Finds the expression that a problem is at, and what stands around it.
//!
//! A problem says what is wrong. Which mistake made it so often shows only in the code nearby.

use hulk_hir::collect::{Body, ExprId, ExprKind, Local, LocalId, LocalKind, Site};
use hulk_hir::name::Name;
use hulk_types::problem::{Because, Problem, ProblemKind};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// A search outwards from an expression stops after this many parents.
const MOST_ANCESTORS: usize = 64;

/// Only this many of the innermost locals count as being in scope.
const MOST_IN_SCOPE: usize = 200;

/// A body with what its expressions do not keep: links to their parents, and tables of its names.
pub(crate) struct Tree<'a> {
    pub(crate) body: &'a Body,
    parents: ArenaMap<ExprId, Parent>,
    /// The expressions at each site. There are several where a macro has copied its argument. The
    /// site of the `x` in `p.x` leads to the whole of `p.x`.
    at_site: FxHashMap<Site, SmallVec<[ExprId; 1]>>,
    /// The first local of each name. One in the body's own text is preferred to a macro's.
    pub(crate) locals: FxHashMap<Name, Local>,
    /// The name of the local that each annotation belongs to.
    pub(crate) annotated: FxHashMap<Site, Name>,
    /// The locals that some expression names.
    pub(crate) used: FxHashSet<LocalId>,
    initialisers: FxHashMap<LocalId, ExprId>,
    pub(crate) loop_variables: FxHashSet<Site>,
    /// The undeclared names that stand on the left of a `:=`.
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
    pub(crate) id: ExprId,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(body: &'a Body) -> Tree<'a> {
        let mut tree = Tree {
            body,
            parents: ArenaMap::default(),
            at_site: FxHashMap::default(),
            locals: FxHashMap::default(),
            annotated: FxHashMap::default(),
            used: FxHashSet::default(),
            initialisers: FxHashMap::default(),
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
                ExprKind::Local(local) => _ = tree.used.insert(*local),
                ExprKind::Let { bindings, .. } => {
                    tree.initialisers.extend(bindings.iter().copied())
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
            ExprKind::Block(items) if let Some(&last) = items.last() => link(last, true),
            ExprKind::Let { body, .. } | ExprKind::While { body, .. } => link(*body, true),
            ExprKind::For(each) => link(each.body, true),
            ExprKind::If { arms, otherwise } => {
                for branch in arms.iter().map(|arm| arm.1).chain([*otherwise]) {
                    link(branch, true);
                }
            }
            ExprKind::Ascribed(it) if it.annotation.is_none() => link(it.expr, true),
            _ => {}
        }
    }

    pub(crate) fn node_at(&'a self, site: Site) -> Option<Node<'a>> {
        Some(Node { tree: self, id: *self.at_site.get(&site)?.first()? })
    }

    /// The expression at the problem's site and, if its type is wrong, the one that cannot use it.
    pub(crate) fn locate(&'a self, problem: &Problem) -> (Option<Node<'a>>, Option<Node<'a>>) {
        let copies = self.at_site.get(&problem.site).into_iter().flatten();
        let mut copies = copies.map(|&id| Node { tree: self, id });
        let with_user = |node: Node<'a>| {
            Some((node, node.user().filter(|user| can_raise(user.kind(), &problem.kind))?))
        };
        match copies.clone().find_map(with_user) {
            Some((node, user)) => (Some(node), Some(user)),
            None => (copies.next(), None),
        }
    }
}

/// Whether an expression of this kind can be what raised `problem` about one of its parts.
fn can_raise(user: &ExprKind, problem: &ProblemKind) -> bool {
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

    /// Empty for what is no call.
    pub(crate) fn arguments(self) -> &'a [ExprId] {
        match self.kind() {
            ExprKind::Call { args, .. } | ExprKind::ParentCall(args) => args,
            ExprKind::MethodCall(call) => &call.args,
            ExprKind::New(new) => &new.args,
            _ => &[],
        }
    }

    /// The call of which it is the callee.
    pub(crate) fn call(self) -> Option<Node<'a>> {
        self.parent()
            .filter(|it| matches!(it.kind(), ExprKind::Call { callee, .. } if self.is(*callee)))
    }

    /// For the name of a `let` variable, the value that the variable starts with.
    pub(crate) fn initialiser(self) -> Option<Node<'a>> {
        let ExprKind::Local(local) = self.kind() else { return None };
        Some(self.at(*self.tree.initialisers.get(local)?))
    }

    pub(crate) fn is_in_loop(self) -> bool {
        self.ancestors().any(|it| matches!(it.kind(), ExprKind::While { .. } | ExprKind::For(_)))
    }

    /// The locals that it can name, innermost first.
    pub(crate) fn scope(self) -> Vec<LocalId> {
        let (mut scope, mut child) = (Vec::new(), self);
        for parent in self.ancestors() {
            match parent.kind() {
                ExprKind::Let { bindings, .. } => {
                    let earlier =
                        bindings.iter().take_while(|(_, value)| !child.is(*value)).count();
                    scope.extend(
                        bindings[..earlier].iter().rev().take(MOST_IN_SCOPE).map(|it| it.0),
                    );
                }
                ExprKind::For(each) | ExprKind::Comprehension(each) if child.is(each.body) => {
                    scope.push(each.variable);
                }
                ExprKind::NewVector(new) => {
                    scope.extend(new.fill.filter(|it| child.is(it.1)).map(|it| it.0));
                }
                ExprKind::Lambda(lambda) => scope.extend(&lambda.params),
                _ => {}
            }
            child = parent;
        }
        scope.extend(self.tree.body.params().map(|(id, _)| id).chain(self.tree.body.receiver()));
        scope.truncate(MOST_IN_SCOPE);
        scope
    }

    /// The largest expression that only hands its value on, as blocks, branches and `let`s do.
    pub(crate) fn outermost(self) -> Node<'a> {
        let hands_on = |node: &Node<'a>| {
            self.tree.parents.get(node.id).filter(|it| it.hands_on).map(|it| self.at(it.id))
        };
        std::iter::successors(Some(self), hands_on).take(MOST_ANCESTORS).last().unwrap_or(self)
    }

    /// The expression that does something with its value. `None` if that is the body's result.
    pub(crate) fn user(self) -> Option<Node<'a>> {
        self.outermost().parent()
    }
}
