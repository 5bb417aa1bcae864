//! The rules for operands and conditions, where a conversion draws a warning.

use hulk_language_kit::{Arithmetic, Operator, Spot};

use super::{Checker, Problem};
use crate::hierarchy::{ClassId, Type};
use crate::member::{ExprId, Prefix};

impl Checker<'_> {
    pub(super) fn condition(&mut self, id: ExprId) {
        let found = self.infer(id);
        if !self.accepts(id, Type::BOOL) {
            self.report(self.spot(id), Problem::BadCondition(found));
        }
    }

    pub(super) fn prefix(&mut self, operator: Prefix, spot: Spot, operand: ExprId) -> Type {
        self.infer(operand);
        match operator {
            Prefix::Negate => self.operands(spot, &[operand], Type::INT),
            Prefix::Not => self.operands(spot, &[operand], Type::BOOL),
            Prefix::IsVoid => Type::BOOL,
        }
    }

    pub(super) fn binary(&mut self, operator: Operator, spot: Spot, ids: [ExprId; 2]) -> Type {
        let types = [self.infer(ids[0]), self.infer(ids[1])];
        let operands = [0, 1].map(|side| (self.spot(ids[side]), types[side]));
        match operator {
            // Either meaning may have been intended.
            Operator::Arithmetic(Arithmetic::Add) if types.contains(&Type::Unknown) => {
                Type::Unknown
            }
            Operator::Arithmetic(Arithmetic::Add) if types == [Type::STRING; 2] => Type::STRING,
            Operator::Arithmetic(Arithmetic::Add) if types.contains(&Type::STRING) => {
                self.report(spot, Problem::MixedSum { operands });
                Type::Unknown
            }
            Operator::Arithmetic(_) => self.operands(spot, &ids, Type::INT),
            Operator::Logic(_) => self.operands(spot, &ids, Type::BOOL),
            Operator::Comparison(_) => {
                if types[0].converts_to(types[1]) {
                    self.operands(spot, &ids, Type::INT);
                } else if !self.are_comparable(types) {
                    self.report(spot, Problem::Incomparable { operands });
                }
                Type::BOOL
            }
        }
    }

    /// Checks the operands of an operator that takes and gives `expected`.
    fn operands(&mut self, operator: Spot, ids: &[ExprId], expected: Type) -> Type {
        let Some(&misfit) = ids.iter().find(|id| !self.accepts(**id, expected)) else {
            return expected;
        };
        let found = self.typed.types[misfit];
        self.report(self.spot(misfit), Problem::BadOperand { operator, expected, found });
        Type::Unknown
    }

    fn accepts(&mut self, id: ExprId, expected: Type) -> bool {
        let found = self.typed.types[id];
        if found.converts_to(expected) {
            self.report(self.spot(id), Problem::Converted { to: expected });
        }
        self.fits(found, expected)
    }

    fn are_comparable(&self, [left, right]: [Type; 2]) -> bool {
        match left.class(self.class).zip(right.class(self.class)) {
            Some((left, right)) if left.is_basic() || right.is_basic() => left == right,
            Some((ClassId::OBJECT, _) | (_, ClassId::OBJECT)) | None => true,
            Some(_) => self.join(left, right) != Type::OBJECT,
        }
    }
}
