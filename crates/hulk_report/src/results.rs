//! Finds a body that stops before the expression that was meant as its result.
//!
//! HULK has no `return`, so a forgotten one is no syntax error. The body just has the value of its
//! last statement, and the error shows up wherever that value is used:
//!
//! ```text
//! copy() { let r = new Matrix() in { r.set(1); }; }    `r;` is missing, so this returns a number
//! m.copy().show();                                     `Number` has no method `show`
//! ```
//!
//! We blame the body if it ends in a statement that is there for its effect, and a variable in
//! scope there is just what the user of the result needs.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{Body, ExprId, ExprKind, LocalId, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit, Fix, Span};
use hulk_types::infer::Want;
use hulk_types::problem::{Because, ProblemKind};

use crate::rewrite::{after, before};
use crate::suspects::{Culprit, Suspect, inferred_result};
use crate::{At, Reporter};

/// What is asked of a result.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Need {
    Type(Ty),
    Method(Name),
    Elements,
}

/// The last statement of a body, inside all its blocks and `let`s.
struct Ending {
    declaration: DeclarationPlace,
    statement: ExprId,
    span: Span,
    is_in_block: bool,
    /// The variables of those `let`s.
    variables: Vec<LocalId>,
}

/// Whether `expr` is written for its effect. A method call only counts if it is on `candidate`.
fn is_statement(body: &Body, expr: ExprId, candidate: LocalId) -> bool {
    let kind = |id: ExprId| &body.exprs[id].kind;
    let is_it = |id| is_statement(body, id, candidate);
    match kind(expr) {
        ExprKind::Assign { .. } | ExprKind::While { .. } | ExprKind::For(_) => true,
        ExprKind::Call { callee, .. } => *kind(*callee) == ExprKind::Global(Name::PRINT),
        ExprKind::MethodCall(call) => *kind(call.receiver) == ExprKind::Local(candidate),
        ExprKind::Block(items) => items.last().is_none_or(|&last| is_it(last)),
        ExprKind::Let { body, .. } => is_it(*body),
        ExprKind::If { arms, .. } => arms.iter().all(|arm| is_it(arm.1)),
        _ => false,
    }
}

impl Reporter<'_> {
    pub(crate) fn forgotten_result(&self, at: At<'_>) -> Option<(Culprit, Need)> {
        let own = self.view.item(at.declaration).def;
        let (def, need) = match &at.problem.kind {
            ProblemKind::Mismatch { found, expected, because } => {
                let need = Need::Type(expected.ty);
                let is_own_result = matches!(because, Because::Result(_) | Because::Overrides(_));
                if is_own_result && at.user.is_none() {
                    (own, need)
                } else if let Some(usage) = self.demand_for_sibling(*expected, found.ty) {
                    // A last statement that has to be the result makes demands that nobody meant.
                    let def = self.view.item(usage.declaration).def;
                    let is_last =
                        self.ending(def).is_some_and(|it| it.span == self.evidence_span(usage));
                    (if is_last { def } else { inferred_result(found)? }, need)
                } else {
                    (inferred_result(found)?, need)
                }
            }
            ProblemKind::NoMethod { receiver, name } => {
                (inferred_result(receiver)?, Need::Method(*name))
            }
            ProblemKind::NotIndexable(found) | ProblemKind::NotIterable(found) => {
                (inferred_result(found)?, Need::Elements)
            }
            _ => return None,
        };
        self.ending_without(def, need)
    }

    /// A last statement such as `n := n - 1` demands of `n` the type of the result too.
    pub(crate) fn result_behind_conflict(&self, slot: Slot) -> Option<(Culprit, Need)> {
        let result = self.declared_holder(slot.def).filter(|it| it.annotation.is_some())?.ty;
        let demand = self.evidence_span(self.first_use(slot, |it| it == Want::Type(result))?);
        let (culprit, need) = self.ending_without(slot.def, Need::Type(result))?;
        let is_in_it =
            culprit.span.file == demand.file && culprit.span.range.contains_range(demand.range);
        is_in_it.then_some((culprit, need))
    }

    /// The last statement of `def`, if a variable in scope there meets the need.
    fn ending_without(&self, def: Def, need: Need) -> Option<(Culprit, Need)> {
        let span = self.forgotten_results.get(self.view, (def, need), || {
            let ending = self.ending(def)?;
            (!self.candidates(&ending, need).is_empty()).then_some(ending.span)
        })?;
        Some((Culprit { span, suspect: Suspect::LastExpression(def) }, need))
    }

    fn ending(&self, def: Def) -> Option<Ending> {
        let declaration = self.view.place_of(def)?;
        let body = self.view.body(declaration);
        let (mut statement, mut is_in_block, mut variables) = (body.root?, false, Vec::new());
        loop {
            (statement, is_in_block) = match &body.exprs[statement].kind {
                ExprKind::Block(items) => (*items.last()?, true),
                ExprKind::Let { bindings, body } => {
                    variables.extend(bindings.iter().map(|(local, _)| *local));
                    (*body, false)
                }
                _ => break,
            };
        }
        let span = self.own_span(declaration, body.exprs[statement].site)?;
        Some(Ending { declaration, statement, span, is_in_block, variables })
    }

    /// What could be the result: the variables that fit, or else the parameters, or else `self`.
    fn candidates(&self, ending: &Ending, need: Need) -> Vec<Name> {
        let (world, body) = (self.view.world(), self.view.body(ending.declaration));
        let fits = |&local: &LocalId| {
            let ty = self.type_of_local(ending.declaration, local);
            let is_plain_param =
                body.locals[local].kind != LocalKind::Variable && ty.is_primitive();
            // `area() => self.width()` is a mistake of another kind.
            let is_whole_body = body.root == Some(ending.statement)
                && !matches!(body.exprs[ending.statement].kind, ExprKind::Assign { .. });
            ty != Ty::Error
                && !is_plain_param
                && !is_whole_body
                && is_statement(body, ending.statement, local)
                && match need {
                    Need::Type(wanted) => world.conforms(ty, wanted),
                    Need::Method(name) => !world.method(ty, name).is_missing(),
                    Need::Elements => !world.loop_element(ty).is_missing(),
                }
        };
        let params = body.params().map(|(id, _)| id).collect();
        let groups = [ending.variables.clone(), params, Vec::from_iter(body.receiver())];
        let names = |group: Vec<LocalId>| {
            Vec::from_iter(group.into_iter().filter(fits).map(|it| body.locals[it].name))
        };
        groups.into_iter().map(names).find(|it| !it.is_empty()).unwrap_or_default()
    }

    pub(crate) fn last_expression(&self, blank: Diagnostic, def: Def, need: Need) -> Diagnostic {
        let message = match need {
            Need::Type(ty) => format!("`{def}` should end with {}, but ends with this", self.a(ty)),
            Need::Method(name) => {
                format!("`{def}` should end with a value that has `{name}`, but ends with this")
            }
            Need::Elements => format!("`{def}` should end with a vector, but ends with this"),
        };
        let mut diagnostic = Diagnostic { message, ..blank }
            .with_label(format!("this is the last expression of `{def}`, so it is its result"));
        let Some(ending) = self.ending(def) else { return diagnostic };
        for name in self.candidates(&ending, need) {
            let help = format!("to return `{name}`, end the body with `{name};`");
            if let Some(edits) = self.end_with(&ending, name) {
                diagnostic = diagnostic.with_fix(Fix::certain(edits).with_title(&help));
            }
            diagnostic.help.get_or_insert(help);
        }
        diagnostic
    }

    fn end_with(&self, ending: &Ending, name: Name) -> Option<Vec<Edit>> {
        let span = ending.span;
        if ending.is_in_block {
            self.append_in_braces(span, &format!("{}{name};", self.spacing_at(span)))
        } else {
            Some(vec![before(span, "{ "), after(span, format!("; {name}; }}"))])
        }
    }
}
