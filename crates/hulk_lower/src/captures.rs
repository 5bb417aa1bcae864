//! Finds the variables that each lambda captures, and which of them are ever assigned.
//!
//! A lambda can outlive the call that made it, so it keeps its own copy of each outer variable that
//! it uses. A copy would miss a later assignment, so a variable that is both captured and assigned
//! lives in a *cell* on the heap, and it is the reference to the cell that is copied:
//!
//! ```text
//! let step = 2, count = 0 in () => count := count + step     `step` is copied, `count` is shared
//! ```

use hulk_hir::build::Callee;
use hulk_hir::collect::{ExprId, ExprKind, LocalId};
use hulk_hir::def::Def;
use hulk_hir::slot::LambdaId;
use hulk_types::check::{CallTarget, Typing};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(crate) struct Captures {
    by_lambda: FxHashMap<LambdaId, Vec<LocalId>>,
    pub(crate) captured: FxHashSet<LocalId>,
    pub(crate) assigned: FxHashSet<LocalId>,
}

impl Captures {
    pub(crate) fn of(typing: &Typing<'_>) -> Captures {
        let mut walk = Walk {
            typing,
            captures: Captures::default(),
            depths: ArenaMap::new(),
            lambdas: Vec::new(),
            seen: FxHashSet::default(),
        };
        if let Some(root) = typing.body.root {
            walk.expr(root);
        }
        walk.captures
    }

    pub(crate) fn by(&self, lambda: LambdaId) -> &[LocalId] {
        self.by_lambda.get(&lambda).map_or(&[], |locals| locals)
    }

    /// Whether the local needs a cell.
    pub(crate) fn is_shared(&self, local: LocalId) -> bool {
        self.captured.contains(&local) && self.assigned.contains(&local)
    }
}

struct Walk<'a> {
    typing: &'a Typing<'a>,
    captures: Captures,
    /// How many lambdas are around each local's declaration.
    depths: ArenaMap<LocalId, usize>,
    /// The lambdas around the current expression, outermost first.
    lambdas: Vec<LambdaId>,
    /// The captures that are recorded already.
    seen: FxHashSet<(LambdaId, LocalId)>,
}

impl Walk<'_> {
    fn declare(&mut self, locals: impl IntoIterator<Item = LocalId>) {
        for local in locals {
            self.depths.insert(local, self.lambdas.len());
        }
    }

    /// Every lambda between the local's declaration and this use captures it.
    fn use_local(&mut self, local: LocalId) {
        let between = &self.lambdas[self.depths.get(local).copied().unwrap_or(0)..];
        for &lambda in between.iter().rev() {
            // If this lambda has the local already, so have those around it.
            if !self.seen.insert((lambda, local)) {
                break;
            }
            self.captures.captured.insert(local);
            self.captures.by_lambda.entry(lambda).or_default().push(local);
        }
    }

    fn expr(&mut self, expr: ExprId) {
        let body = self.typing.body;
        let (kind, depth) = (&body.exprs[expr].kind, self.lambdas.len());
        match kind {
            ExprKind::Local(local) => self.use_local(*local),
            ExprKind::Assign { place, .. }
                if let ExprKind::Local(local) = body.exprs[*place].kind =>
            {
                self.captures.assigned.insert(local);
            }
            // A call of `base` uses `self` without naming it.
            ExprKind::Call { callee, .. } if depth > 0 => {
                if let CallTarget::Named(_, Callee::Direct(Def::Method { .. }, _)) =
                    self.typing.call_target(*callee)
                    && let Some(receiver) = body.receiver()
                {
                    self.use_local(receiver);
                }
            }
            ExprKind::Let { bindings, .. } => {
                self.declare(bindings.iter().map(|(local, _)| *local))
            }
            ExprKind::For(each) | ExprKind::Comprehension(each) => self.declare([each.variable]),
            ExprKind::NewVector(new) => self.declare(new.fill.map(|(index, _)| index)),
            ExprKind::Lambda(lambda) => {
                self.lambdas.push(lambda.id);
                self.declare(lambda.params.iter().copied());
            }
            _ => {}
        }
        kind.for_each_child(|child| self.expr(child));
        self.lambdas.truncate(depth);
    }
}
