//! Notices when a run depends on something that correct compilers do in different ways.
//!
//! The order of evaluation is the hard one. Every read, write and `print` goes into a log. The order
//! of two operands matters only if one's part of the log writes a place that the other's touches:
//!
//! ```text
//! (x := 1) + x          write x | read x      it matters
//! (x := 1) + y          write x | read y      it does not
//! f(g(), h())           print   | print       it matters, if both print
//! ```
//!
//! Short-circuiting matters if the side that `&` or `|` could skip has an effect or fails. To find
//! out, that side is evaluated all the same.

use hulk_generator::Feature;
use hulk_syntax::ast::{self, AstNode, BinaryOp};

use crate::Stop;
use crate::machine::{Machine, Meaning, Result, Scope, Value};

/// From here on, C's `%g` writes a whole number with an exponent.
const FIRST_LONG_NUMBER: f64 = 1e6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    Cell(usize),
    Output,
}

#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub(crate) place: Place,
    pub(crate) is_write: bool,
}

/// Operands that are being evaluated, as positions in the log.
pub(crate) struct Operands {
    first: usize,
    current: usize,
    /// Later cells belong to one operand alone.
    shared_cells: usize,
}

impl Operands {
    fn is_effect(&self, access: &Access) -> bool {
        access.is_write && !matches!(access.place, Place::Cell(cell) if cell >= self.shared_cells)
    }
}

impl Machine {
    pub(crate) fn rely_on(&self, feature: Feature) -> Result<()> {
        if self.allowed.has(feature) { Ok(()) } else { Err(Stop::ReliesOn(feature)) }
    }

    /// A value that only this implementation promises.
    pub(crate) fn extension(&self, value: Value) -> Value {
        self.rely_on(Feature::Extensions).map_or_else(Value::Unusable, |()| value)
    }

    pub(crate) fn begin_operands(&self) -> Operands {
        let first = self.accesses.len();
        Operands { first, current: first, shared_cells: self.cells.len() }
    }

    /// Stops if the operand that has just been evaluated could not trade places with earlier ones.
    pub(crate) fn end_operand(&self, operands: &mut Operands) -> Result<()> {
        if self.allowed.has(Feature::EvaluationOrder) {
            return Ok(());
        }
        let earlier = &self.accesses[operands.first..operands.current];
        let latest = &self.accesses[operands.current..];
        let disturbs = |writer: &[Access], other: &[Access]| {
            let mut effects = writer.iter().filter(|it| operands.is_effect(it));
            !other.is_empty()
                && effects.any(|effect| other.iter().any(|it| it.place == effect.place))
        };
        if disturbs(earlier, latest) || disturbs(latest, earlier) {
            return Err(Stop::ReliesOn(Feature::EvaluationOrder));
        }
        operands.current = self.accesses.len();
        Ok(())
    }

    pub(crate) fn has_effect(&self, operands: &Operands) -> bool {
        self.accesses[operands.current..].iter().any(|it| operands.is_effect(it))
    }

    /// Stops if it matters that the right side of `&` or `|` is skipped.
    pub(crate) fn skip(&mut self, right: &ast::Expr, scope: Scope) -> Result<()> {
        if self.allowed.has(Feature::ShortCircuit) {
            return Ok(());
        }
        let skipped = self.begin_operands();
        match self.operand(right, scope) {
            Ok(_) if !self.has_effect(&skipped) => Ok(()),
            _ => Err(Stop::ReliesOn(Feature::ShortCircuit)),
        }
    }

    /// Some compilers copy a captured variable, so from now on it must not be assigned.
    pub(crate) fn capture(&mut self, lambda: &ast::LambdaExpr, scope: Scope) -> Result<()> {
        for name in lambda.syntax().descendants().filter_map(ast::NameExpr::cast) {
            match self.meaning(name.text(), scope) {
                Some(Meaning::Cell(cell)) => _ = self.captured.insert(cell),
                Some(Meaning::Argument(..)) => self.rely_on(Feature::CapturedAssignment)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The language's reference gives a number 32 bits, and most compilers 64.
    pub(crate) fn number(&self, number: f64) -> Result<Value> {
        if !number.is_finite() || f64::from(number as f32) != number {
            self.rely_on(Feature::NumberFormatting)?;
        }
        Ok(Value::Number(number))
    }

    /// Languages disagree on `%` and `^` outside the natural numbers, and on `0 ^ 0`.
    pub(crate) fn require_settled_operands(
        &self,
        op: BinaryOp,
        left: f64,
        right: f64,
    ) -> Result<()> {
        let is_natural = |number: f64| number >= 0.0 && number.fract() == 0.0;
        let is_settled = match op {
            BinaryOp::Remainder => is_natural(left) && is_natural(right),
            BinaryOp::Power => is_natural(right) && (left, right) != (0.0, 0.0),
            _ => true,
        };
        if is_settled { Ok(()) } else { self.rely_on(Feature::NumberFormatting) }
    }

    /// Only strings and small whole numbers are written alike everywhere.
    pub(crate) fn require_settled_text(&self, value: &Value) -> Result<()> {
        match *value {
            Value::String(_) => Ok(()),
            Value::Number(number) => {
                let is_negative_zero = number == 0.0 && number.is_sign_negative();
                let is_plain = number.fract() == 0.0 && number.abs() < FIRST_LONG_NUMBER;
                if is_plain && !is_negative_zero {
                    Ok(())
                } else {
                    self.rely_on(Feature::NumberFormatting)
                }
            }
            _ => self.rely_on(Feature::Extensions),
        }
    }
}
