//! Checks binary operators and casts.

use hulk_hir::collect::{Annotation, ExprId, ExprKind, Site};
use hulk_hir::operators::{Operands, binary_types};
use hulk_hir::ty::Ty;
use hulk_syntax::ast::BinaryOp;

use super::Checker;
use super::expected::Expected;
use crate::problem::{Because, ProblemKind};

impl Checker<'_> {
    pub(super) fn binary(&mut self, op: BinaryOp, sides: [ExprId; 2], site: Site) -> Ty {
        let (operands, result) = binary_types(op);
        match operands {
            Operands::Both(_) if op == BinaryOp::Add => return self.sum(sides),
            Operands::Both(ty) => {
                let expected = Expected::written(ty, Because::Binary(op));
                self.check(sides[0], expected);
                let left = self.typing.expr(sides[0]);
                if self.world.conforms(left, ty) {
                    self.check(sides[1], expected);
                } else if self.check(sides[1], None) != left {
                    // `"a" < "b"` is one wrong operator, not two wrong operands.
                    self.conform(sides[1], self.typing.expr(sides[1]), expected);
                }
                if result == Ty::Number && self.has_object_operand(sides) {
                    return Ty::Error;
                }
            }
            Operands::Text => {
                for side in sides {
                    let ty = self.check(side, None);
                    if matches!(ty, Ty::Class(_)) || ty.is_structural() {
                        self.report(self.body.exprs[side].site, ProblemKind::OpaqueText(ty));
                    }
                }
            }
            Operands::Comparable => {
                let [left, right] = sides.map(|side| self.check(side, None));
                let rejects = |a: Ty, b: Ty| {
                    a.is_primitive() && a != b && !matches!(b, Ty::Object | Ty::Error)
                };
                if rejects(left, right) || rejects(right, left) {
                    let sides = Box::new(
                        sides.map(|side| (self.body.exprs[side].site, self.typing.found(side))),
                    );
                    self.report(site, ProblemKind::Incomparable { op, sides });
                }
            }
        }
        result
    }

    /// `+` is checked apart because people join text with it. In `"a" + x + "b"` only the first string
    /// is reported, and the sum gets the error type, so the rest of the chain passes.
    fn sum(&mut self, [left, right]: [ExprId; 2]) -> Ty {
        let expected = Expected::written(Ty::Number, Because::Binary(BinaryOp::Add));
        let kind = |side: ExprId| &self.body.exprs[side].kind;
        let is_chain = matches!(kind(left), ExprKind::Binary(BinaryOp::Add, ..));
        let is_before_text = matches!(kind(right), ExprKind::String(_));
        self.check(left, if is_before_text { Expected::ANYTHING } else { expected });
        let is_reported = match self.typing.expr(left) {
            Ty::Number => false,
            Ty::Error => is_chain,
            _ => !is_before_text,
        };
        self.check(right, if is_reported { Expected::ANYTHING } else { expected });
        let joins_text = [left, right].iter().any(|&side| self.typing.expr(side) == Ty::String);
        let is_no_sum = joins_text || is_chain && is_reported;
        if is_no_sum || self.has_object_operand([left, right]) { Ty::Error } else { Ty::Number }
    }

    /// Whoever does arithmetic on an object does not expect a number back, so the result gets the
    /// error type, and what is done with it is not reported too.
    fn has_object_operand(&self, sides: [ExprId; 2]) -> bool {
        sides.iter().any(|&side| matches!(self.typing.expr(side), Ty::Class(_) | Ty::Vector(_)))
    }

    pub(super) fn cast(&mut self, value: ExprId, annotation: Annotation, site: Site) -> Ty {
        let expected = if self.is_empty_vector(value) { self.annotated(annotation) } else { None };
        let found = self.check(value, expected);
        let target = self.world.resolve(annotation.ty);
        let is_related = self.world.conforms(found, target) || self.world.conforms(target, found);
        if !(is_related || found.is_structural() || target.is_structural()) {
            self.report(
                site,
                ProblemKind::ImpossibleCast { found: self.typing.found(value), target },
            );
        }
        target
    }
}
