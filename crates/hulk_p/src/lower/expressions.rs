//! Values and conditions. No operator skips an operand.

use hulk_ir::{self as ir, Builtin, Primitive, Value};
use hulk_language_kit::{Arithmetic, Comparison, Flow, Logic, Operator, Spot};

use super::{BodyLowering, support};
use crate::body::{ExprId, ExprKind, Quantifier};
use crate::messages::run_time::Failure;

impl BodyLowering<'_, '_> {
    /// A value that stays the same until the end of the statement's evaluation. A sequence may be
    /// that of a variable.
    pub(super) fn value(&mut self, id: ExprId) -> Value {
        let (expr, ty) = (&self.body.exprs[id], self.typed.types[id]);
        match &expr.kind {
            ExprKind::Missing => unreachable!("the check found no syntax error"),
            ExprKind::Num(number) => self.code.int(*number),
            ExprKind::Log(truth) | ExprKind::Truth(truth) => self.code.bool(*truth),
            ExprKind::Variable(_) if self.is_exposed(id) => self.owned_value(id),
            ExprKind::Variable(_) => self.read(id),
            &ExprKind::Index { sequence, position } => {
                let position = self.value(position);
                let sequence = self.sequence_with(sequence, position, expr.spot);
                support::element(&mut self.code, ty, sequence, position)
            }
            ExprKind::Call(call) => self.call(call)[0],
            ExprKind::Sequence(elements) => {
                let elements: Vec<Value> = elements.iter().map(|it| self.value(*it)).collect();
                let class = self.program.support.sequence_class(ty);
                self.at(expr.spot).vector_of(class, &elements)
            }
            ExprKind::Paren(inner) => self.value(*inner),
            ExprKind::Quantifier(quantifier) => self.quantifier(quantifier).0,
            &ExprKind::Negate { operator_spot, operand } => {
                let operands = [self.code.int(0), self.value(operand)];
                self.at(operator_spot).primitive(Primitive::CheckedSubtract, &operands)
            }
            ExprKind::Not(operand) => {
                let operand = self.value(*operand);
                self.code.not(operand)
            }
            &ExprKind::Binary { operator, operator_spot, operands } => {
                self.binary(operator, operator_spot, operands)
            }
        }
    }

    /// A value that no variable holds, and that one may therefore be given.
    pub(super) fn owned_value(&mut self, id: ExprId) -> Value {
        match self.body.exprs[id].kind {
            ExprKind::Paren(inner) => self.owned_value(inner),
            ExprKind::Variable(_) => {
                let value = self.read(id);
                self.copy(value, self.typed.types[id])
            }
            _ => self.value(id),
        }
    }

    /// The sequence in `variable`, which must have `position`.
    pub(super) fn sequence_with(&mut self, variable: ExprId, position: Value, spot: Spot) -> Value {
        let sequence = self.read(variable);
        let length = self.code.primitive(Primitive::Length, &[sequence]);
        let bounds = [
            self.compare_with(Comparison::GreaterOrEqual, position, 0),
            self.compare(Comparison::Less, position, length),
        ];
        let exists = self.code.primitive(Primitive::And, &bounds);
        let failure =
            Failure::NoSuchPosition { variable: self.name_of(variable), position, length };
        let support = &self.program.support;
        support.require_defined(self.at(spot), exists, failure);
        sequence
    }

    fn binary(&mut self, operator: Operator, spot: Spot, ids: [ExprId; 2]) -> Value {
        let operands = [self.value(ids[0]), self.value(ids[1])];
        let primitive = match operator {
            Operator::Arithmetic(Arithmetic::Add) => Primitive::CheckedAdd,
            Operator::Arithmetic(Arithmetic::Subtract) => Primitive::CheckedSubtract,
            Operator::Arithmetic(Arithmetic::Multiply) => Primitive::CheckedMultiply,
            Operator::Arithmetic(Arithmetic::Divide) => unreachable!("P has no division"),
            Operator::Logic(Logic::And) => Primitive::And,
            Operator::Logic(Logic::Or) => Primitive::Or,
            Operator::Comparison(comparison) if self.typed.types[ids[0]].is_sequence() => {
                let are_equal = self.code.builtin(Builtin::SameElements, &operands);
                return if comparison == Comparison::Equal {
                    are_equal
                } else {
                    self.code.not(are_equal)
                };
            }
            Operator::Comparison(comparison) => {
                return self.compare(comparison, operands[0], operands[1]);
            }
        };
        self.at(spot).primitive(primitive, &operands)
    }

    /// Whether it holds, and the first value of its variable that decided so, if one did.
    pub(super) fn quantifier(&mut self, quantifier: &Quantifier) -> (Value, Value) {
        let [low, high] = quantifier.bounds.map(|bound| self.value(bound));
        let (no, is_in_range) =
            (self.code.bool(false), self.compare(Comparison::LessOrEqual, low, high));
        let (is_decided, witness) =
            (self.code.variable_with(no), self.code.variable(ir::Type::Int));
        let (next, goes_on) = (self.code.variable_with(low), self.code.variable_with(is_in_range));
        self.while_loop(
            |this| this.code.get(goes_on),
            |this, _| {
                let current = this.code.get(next);
                this.quantified = Some(current);
                let holds = this.maybe_skipped(|this| this.value(quantifier.condition));
                let decides = if quantifier.is_universal { this.code.not(holds) } else { holds };
                let was_decided = this.code.get(is_decided);
                this.if_else(
                    was_decided,
                    |_| {},
                    |this| {
                        this.code.set(is_decided, decides);
                        this.code.set(witness, current);
                    },
                );
                // Tested before the step, which may wrap at the largest integer.
                let is_before_end = this.compare(Comparison::Less, current, high);
                this.code.set(goes_on, is_before_end);
                let following = this.offset(current, 1);
                this.code.set(next, following);
            },
        );
        let is_decided = self.code.get(is_decided);
        let holds = if quantifier.is_universal { self.code.not(is_decided) } else { is_decided };
        (holds, self.code.get(witness))
    }
}
