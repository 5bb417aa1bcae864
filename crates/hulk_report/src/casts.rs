//! Decides whether a cast is worth offering.
//!
//! `new Nil() as Node` checks if `Node` inherits from `Nil`, and fails on every run. So before we
//! suggest a cast, we follow the value back to where it may have been made, and look for one source
//! that could be of the wanted type. Where the trail is lost, we assume that there is one.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{ExprId, ExprKind, LocalId, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::ty::Ty;
use hulk_source::Edit;
use hulk_types::infer::Reason;
use rustc_hash::FxHashSet;

use crate::rewrite::is_atom;
use crate::surroundings::Node;
use crate::{At, Reporter};

/// The search gives up, and allows the cast, after this many expressions.
const MOST_STEPS: usize = 64;

type Value = (DeclarationPlace, ExprId);

impl Reporter<'_> {
    pub(crate) fn can_cast(&self, at: At<'_>, value: Node<'_>, target: Ty) -> bool {
        let world = self.view.world();
        let (mut pending, mut seen) = (vec![(at.declaration, value.id)], FxHashSet::default());
        while let Some((place, id)) = pending.pop() {
            if !seen.insert((place, id)) {
                continue;
            }
            let ty = self.type_of(place, id);
            let is_related = world.conforms(target, ty) || ty.is_structural();
            let is_exact = matches!(self.view.body(place).exprs[id].kind, ExprKind::New(_));
            if world.conforms(ty, target) || seen.len() > MOST_STEPS {
                return true;
            } else if is_related && !is_exact {
                let Some(sources) = self.sources((place, id)) else { return true };
                pending.extend(sources);
            }
        }
        false
    }

    pub(crate) fn cast(&self, at: At<'_>, value: Node<'_>, target: Ty) -> Option<Edit> {
        let (text, target) =
            (self.operand_text(at, value, is_atom)?, self.annotation_text(target)?);
        Some(Edit::replace(self.span_of(at, value)?, format!("({text} as {target})")))
    }

    /// The expressions whose value this one may have, or `None` if we cannot tell.
    fn sources(&self, (place, id): Value) -> Option<Vec<Value>> {
        let body = self.view.body(place);
        let own = |ids: Vec<ExprId>| Some(ids.into_iter().map(|it| (place, it)).collect());
        match &body.exprs[id].kind {
            ExprKind::Block(items) => own(Vec::from_iter(items.last().copied())),
            ExprKind::Let { body: last, .. } | ExprKind::Assign { value: last, .. } => {
                own(vec![*last])
            }
            ExprKind::If { arms, otherwise } => {
                own(arms.iter().map(|arm| arm.1).chain([*otherwise]).collect())
            }
            ExprKind::Local(local) => self.values_of((place, *local)),
            ExprKind::Call { callee, .. } => {
                let ExprKind::Global(name) = body.exprs[*callee].kind else { return None };
                let callee = self.view.place_of(Def::Function(name))?;
                Some(vec![(callee, self.view.body(callee).root?)])
            }
            _ => None,
        }
    }

    /// All that a local starts with or is assigned.
    fn values_of(&self, (place, local): (DeclarationPlace, LocalId)) -> Option<Vec<Value>> {
        let body = self.view.body(place);
        let (mut first, mut later) = (Vec::new(), Vec::new());
        for expr in body.exprs.values() {
            match &expr.kind {
                ExprKind::Let { bindings, .. } => {
                    first
                        .extend(bindings.iter().filter(|it| it.0 == local).map(|it| (place, it.1)));
                }
                ExprKind::Assign { place: target, value }
                    if body.exprs[*target].kind == ExprKind::Local(local) =>
                {
                    later.push((place, *value));
                }
                _ => {}
            }
        }
        if let LocalKind::Param(index) = body.locals[local].kind {
            let signature =
                self.view.world().signature(self.view.item(place).def.parameter_owner())?;
            let slot = signature.params.get(index as usize)?.slot()?;
            for call in self.view.evidence(slot, |it| matches!(it, Reason::Given(_))) {
                let mut exprs = self.view.body(call.declaration).exprs.iter();
                first.push((call.declaration, exprs.find(|(_, it)| it.site == call.site)?.0));
                if first.len() > MOST_STEPS {
                    return None;
                }
            }
        }
        (!first.is_empty()).then(|| [first, later].concat())
    }
}
