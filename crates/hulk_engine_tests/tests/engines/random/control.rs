//! Control flow of any shape that the IR allows, which is more than a front end writes.

use hulk_ir::Primitive::{IntLess, IntSubtract};
use hulk_ir::{BlockId, FunctionBuilder, Value, Variable};

use super::{Generator, Kind, pick};

impl Generator<'_> {
    /// Branches on a random condition, with `and`, `or` and `not` as jumps.
    fn decide(&mut self, body: &mut FunctionBuilder, [yes, no]: [BlockId; 2], depth: u8) {
        match self.random.u8(..if depth == 0 { 1 } else { 6 }) {
            3 => self.decide(body, [no, yes], depth - 1),
            choice @ (4 | 5) => {
                let second = body.new_block();
                let first = if choice == 4 { [second, no] } else { [yes, second] };
                self.decide(body, first, depth - 1);
                body.switch_to(second);
                self.decide(body, [yes, no], depth - 1);
            }
            _ => {
                let condition = self.expression(body, Kind::Bool, 2);
                self.branch(body, condition, [yes, no]);
            }
        }
    }

    /// Half of the time the test is negated, which puts `no` before `yes`.
    fn branch(&mut self, body: &mut FunctionBuilder, condition: Value, [yes, no]: [BlockId; 2]) {
        if self.random.bool() {
            return body.branch(condition, yes, no);
        }
        let negated = body.not(condition);
        body.branch(negated, no, yes);
    }

    pub(super) fn conditional(&mut self, body: &mut FunctionBuilder, depth: u8) {
        let [yes, no, after] = [(); 3].map(|()| body.new_block());
        self.decide(body, [yes, no], 2);
        for arm in [yes, no] {
            body.switch_to(arm);
            if arm == yes || self.random.bool() {
                self.block(body, depth);
            }
            body.jump(after);
        }
        body.switch_to(after);
    }

    /// Its fuel ends it, unless a random test at its top or its bottom does so first.
    pub(super) fn while_loop(&mut self, body: &mut FunctionBuilder, depth: u8) {
        let (zero, one, passes) = (body.int(0), body.int(1), body.int(self.random.i64(1..4)));
        let fuel = body.variable_with(passes);
        let [test, inside, after] = [(); 3].map(|()| body.new_block());
        body.jump(test);
        body.switch_to(test);
        let left = body.get(fuel);
        let spent = body.primitive(IntSubtract, &[left, one]);
        body.set(fuel, spent);
        let has_fuel = body.primitive(IntLess, &[zero, left]);
        self.branch(body, has_fuel, [inside, after]);
        body.switch_to(inside);
        if self.random.u8(..3) == 0 {
            let passed = body.new_block();
            self.decide(body, [passed, after], 2);
            body.switch_to(passed);
        }
        self.loops.push([test, after]);
        self.block(body, depth);
        self.loops.pop();
        match self.random.u8(..4) {
            0 => self.decide(body, [test, after], 1),
            _ => body.jump(test),
        }
        body.switch_to(after);
    }

    /// On some condition, leaves or restarts any of the open loops, or returns.
    pub(super) fn leave_early(&mut self, body: &mut FunctionBuilder) {
        let (leave, stay) = (body.new_block(), body.new_block());
        self.decide(body, [leave, stay], 1);
        body.switch_to(leave);
        match self.result {
            _ if !self.loops.is_empty() => body.jump(pick(self.random, self.loops.as_flattened())),
            Some(kind) => {
                let result = self.leaf(body, kind);
                body.return_value(result);
            }
            None => body.jump(stay),
        }
        body.switch_to(stay);
    }

    /// Passes the values of one kind around, which in a loop makes a cycle of moves.
    pub(super) fn rotate_variables(&mut self, body: &mut FunctionBuilder) {
        let Some(&(kind, _)) = self.random.choice(&self.scope) else { return };
        let alike = self.scope.iter().filter(|&&(each, _)| each == kind);
        let variables: Vec<Variable> = alike.map(|&(_, variable)| variable).collect();
        let mut values: Vec<Value> = variables.iter().map(|&each| body.get(each)).collect();
        values.rotate_left(1);
        for (variable, value) in variables.into_iter().zip(values) {
            body.set(variable, value);
        }
    }
}
