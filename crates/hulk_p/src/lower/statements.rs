//! Statements, with the checks of assertions and of progress.

use hulk_ir::{self as ir, Operation, Value};
use hulk_language_kit::{Comparison, Flow};

use super::{BodyLowering, representation, support};
use crate::body::{Block, ExprId, ExprKind, Statement};
use crate::check::Binding;
use crate::messages::run_time::Failure;

/// How many variables the message of a false assertion shows, and how many elements of each.
const VARIABLES_SHOWN: usize = 6;
const ELEMENTS_SHOWN: i64 = 16;

impl BodyLowering<'_, '_> {
    pub(super) fn block(&mut self, block: &Block) {
        self.maybe_skipped(|this| {
            for &statement in block {
                let statement = &this.body.statements[statement];
                this.statement(statement);
                // Outside a loop, skipping the rest of the block is all that it does.
                if *statement == Statement::Break {
                    break;
                }
            }
        });
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Assign { targets, values, .. } => self.assign(targets, values),
            Statement::Call(call) => _ = self.call(call),
            Statement::If { condition, branches: [first, second] } => {
                let condition = self.value(*condition);
                self.if_else(condition, |this| this.block(first), |this| this.block(second));
            }
            Statement::While { condition, progress, block } => {
                self.repeat(*condition, *progress, block)
            }
            Statement::Break => {
                if let Some(exit) = self.loop_exit {
                    self.code.jump(exit);
                }
            }
            Statement::Return { values, .. } => {
                let values = self.supply(values);
                let further = &self.program.routines[&self.body.name.text].further_results;
                for (global, value) in further.iter().zip(&values[1..]) {
                    self.code.set_global(*global, *value);
                }
                self.code.return_value(values[0]);
            }
            Statement::Assertion(condition) => self.assert(*condition),
        }
    }

    /// The values of a list in which a call gives all its results.
    fn supply(&mut self, items: &[ExprId]) -> Vec<Value> {
        let values = items.iter().flat_map(|&item| match &self.body.exprs[item].kind {
            ExprKind::Call(call) => self.call(call),
            _ => vec![self.owned_value(item)],
        });
        values.collect()
    }

    fn assign(&mut self, targets: &[ExprId], items: &[ExprId]) {
        let (exprs, values) = (&self.body.exprs, self.supply(items));
        let elements = targets.iter().map(|&target| match exprs[target].kind {
            ExprKind::Index { sequence, position } => Some((sequence, self.value(position))),
            _ => None,
        });
        let elements: Vec<_> = elements.collect();
        for ((&target, element), value) in targets.iter().zip(elements).zip(values) {
            let Some((variable, position)) = element else {
                self.write(target, value);
                continue;
            };
            let sequence = self.sequence_with(variable, position, exprs[target].spot);
            let store = Operation::SetElement(representation(self.typed.types[target]));
            self.code.emit(store, &[sequence, position, value]);
        }
    }

    fn repeat(&mut self, condition: ExprId, progress: Option<ExprId>, block: &Block) {
        // No progress is negative, so -1 can stand for none yet.
        let progress = progress.map(|progress| {
            let none = self.code.int(-1);
            (progress, self.code.variable_with(none))
        });
        self.while_loop(
            |this| this.value(condition),
            |this, exit| {
                let outer = this.loop_exit.replace(exit);
                if let Some((progress, record)) = progress {
                    this.maybe_skipped(|this| this.check_progress(progress, record));
                }
                this.block(block);
                this.loop_exit = outer;
            },
        );
    }

    fn check_progress(&mut self, progress: ExprId, record: ir::Variable) {
        let (current, previous) = (self.value(progress), self.code.get(record));
        let code = self.at(self.body.exprs[progress].spot);
        let is_negative = code.compare_with(Comparison::Less, current, 0);
        code.when(is_negative, |code| support::fail(code, Failure::NegativeProgress(current)));
        let stalls = [
            code.compare_with(Comparison::GreaterOrEqual, previous, 0),
            code.compare(Comparison::GreaterOrEqual, current, previous),
        ];
        let stalls = code.primitive(ir::Primitive::And, &stalls);
        code.when(stalls, |code| support::fail(code, Failure::NoProgress { previous, current }));
        code.set(record, current);
    }

    fn assert(&mut self, condition: ExprId) {
        let (expr, under_way) =
            (&self.body.exprs[condition], self.program.support.assertions_under_way);
        let outer = self.code.get_global(under_way);
        let inner = self.offset(outer, 1);
        self.code.set_global(under_way, inner);
        let (holds, counterexample) = match &expr.kind {
            ExprKind::Quantifier(quantifier) if quantifier.is_universal => {
                let (holds, witness) = self.quantifier(quantifier);
                (holds, Some((quantifier.variable.text.as_str(), witness)))
            }
            _ => (self.value(condition), None),
        };
        self.code.set_global(under_way, outer);
        self.if_else(
            holds,
            |_| {},
            |this| {
                this.at(expr.spot);
                let mut mentioned = Vec::new();
                this.find_variables(condition, &mut mentioned);
                let texts = mentioned
                    .iter()
                    .map(|id| (this.name_of(*id).as_str(), this.text_of(*id, ELEMENTS_SHOWN)));
                let values: Vec<_> = counterexample.into_iter().chain(texts).collect();
                support::fail(&mut this.code, Failure::FalseAssertion(&values));
            },
        );
    }

    /// Finds the first few distinct variables of an expression.
    fn find_variables(&self, id: ExprId, found: &mut Vec<ExprId>) {
        let parts: &[ExprId] = match &self.body.exprs[id].kind {
            ExprKind::Variable(name) => {
                let is_new = found.iter().all(|known| *self.name_of(*known) != name.text);
                let is_declared = self.typed.bindings[id] != Binding::Quantified;
                return found.extend(
                    (is_new && is_declared && found.len() < VARIABLES_SHOWN).then_some(id),
                );
            }
            ExprKind::Index { sequence, position } => &[*sequence, *position],
            ExprKind::Call(call) => &call.arguments,
            ExprKind::Sequence(elements) => elements,
            ExprKind::Paren(operand)
            | ExprKind::Not(operand)
            | ExprKind::Negate { operand, .. } => &[*operand],
            ExprKind::Quantifier(it) => &[it.bounds[0], it.bounds[1], it.condition],
            ExprKind::Binary { operands, .. } => operands,
            ExprKind::Missing | ExprKind::Num(_) | ExprKind::Log(_) | ExprKind::Truth(_) => &[],
        };
        parts.iter().for_each(|part| self.find_variables(*part, found));
    }
}
