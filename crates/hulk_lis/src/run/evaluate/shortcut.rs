//! Evaluates in registers an expression that changes nothing and needs only machine words.
//!
//! Anything else gives `None`, errors too, and is then evaluated in full. Only commands try this,
//! so no expression is visited more than twice.

use hulk_language_kit::Logic;

use super::Machine;
use crate::body::{ExprId, ExprKind};
use crate::run::integer::compute_small;
use crate::run::value::Value;

impl Machine<'_> {
    #[inline]
    pub(super) fn word(&self, id: ExprId) -> Option<i64> {
        let value = match self.body.exprs[id].kind {
            ExprKind::Integer(number) => return Some(number),
            ExprKind::Variable(variable) => self.values.get(variable.symbol)?,
            ExprKind::Access { .. } => self.stored(id)?,
            ref other => return self.computed_word(other),
        };
        if let Value::Small(number) = *value { Some(number) } else { None }
    }

    fn computed_word(&self, kind: &ExprKind) -> Option<i64> {
        match *kind {
            ExprKind::Arithmetic(operator, [left, right]) => {
                compute_small(operator, self.word(left)?, self.word(right)?)
            }
            ExprKind::Negate(operand) => self.word(operand)?.checked_neg(),
            _ => None,
        }
    }

    pub(super) fn test(&self, id: ExprId) -> Option<bool> {
        match self.body.exprs[id].kind {
            ExprKind::Comparison(comparison, [left, right]) => {
                Some(comparison.holds(self.word(left)?.cmp(&self.word(right)?)))
            }
            ExprKind::Logic(Logic::And, [left, right]) => {
                Some(self.test(left)? && self.test(right)?)
            }
            ExprKind::Logic(Logic::Or, [left, right]) => {
                Some(self.test(left)? || self.test(right)?)
            }
            ExprKind::Not(operand) => Some(!self.test(operand)?),
            ExprKind::Boolean(truth) => Some(truth),
            _ => {
                if let Value::Boolean(truth) = *self.stored(id)? {
                    Some(truth)
                } else {
                    None
                }
            }
        }
    }

    /// The value at a path such as `a.b.c`.
    fn stored(&self, id: ExprId) -> Option<&Value> {
        match self.body.exprs[id].kind {
            ExprKind::Variable(variable) => self.values.get(variable.symbol),
            ExprKind::Access { object, field } => match self.stored(object)? {
                Value::Object(object) => object.field(self.body, field.symbol),
                _ => None,
            },
            _ => None,
        }
    }
}
