//! `while` loops whose condition is any Boolean expression, and which still end.
//!
//! Each has a counter that serves as its fuel. The test of the counter is spelt in one of many ways
//! and joined with arbitrary conditions, always so that the whole is false once the fuel is spent:
//! `i != 3`, `!(i >= 3 | f(x))`, `a < b & (i := i + 1) <= 3`. Each spelling gives the compiler another
//! order of blocks, and another set of values that are alive around them.

use super::scope::{Role, Scope};
use super::types::Type;
use super::{Generator, in_signature, on_variable};
use crate::Feature;

/// A value that moves towards `end`, and is sure to land on it.
struct Fuel {
    value: String,
    end: String,
    rises: bool,
}

impl Generator {
    pub(super) fn while_statement(&mut self, scope: &Scope) -> String {
        match self.rng.u8(..10) {
            0 | 1 => {
                let (start, inner) = self.self_counting_loop(scope);
                format!("({start} {{ {}; }})", self.statements(&inner).join("; "))
            }
            2 | 3 => self.loop_with_flag(scope),
            4 if self.has_vectors() => self.loop_over_indices(scope),
            _ => self.counted_loop(scope),
        }
    }

    /// A counter's name and first value, its fuel, and the assignment that moves it.
    fn counter(&mut self, fewest_passes: i8) -> (String, i8, Fuel, String) {
        let name = self.fresh_name("i");
        let (low, stride) = (self.one_of(&[0, 0, 0, 1, -1]), self.one_of(&[1, 1, 1, 2]));
        let high = low + stride * self.one_of(&[0, 1, 2, 2, 3, 3]).max(fewest_passes);
        let rises = self.chance(60);
        let (start, end, sign) = if rises { (low, high, '+') } else { (high, low, '-') };
        let step = format!("{name} := {name} {sign} {stride}");
        (name.clone(), start, Fuel { value: name, end: end.to_string(), rises }, step)
    }

    fn counted_loop(&mut self, scope: &Scope) -> String {
        let (name, start, fuel, step) = self.counter(0);
        let scope = &scope.with(&name, &Type::Number, Role::ReadOnly);
        let whole = self.loop_on(&fuel, &step, scope);
        if scope.is_pure || self.chance(60) {
            format!("(let {name} = {start} in {whole})")
        } else {
            format!("(let {name} = {start} in {{ {whole}; print({name}); }})")
        }
    }

    /// A loop that counts a whole number in scope down to zero.
    pub(super) fn countdown(&mut self, name: &str, scope: &Scope) -> String {
        let fuel = Fuel { value: name.to_owned(), end: "0".to_owned(), rises: false };
        self.loop_on(&fuel, &format!("{name} := {name} - 1"), &scope.deeper())
    }

    fn loop_on(&mut self, fuel: &Fuel, step: &str, scope: &Scope) -> String {
        let scope = &scope.repeated();
        let condition = self.while_fuel_lasts(fuel, scope);
        let mut body = self.statements(scope);
        body.insert(self.rng.usize(..=body.len()), step.to_owned());
        format!("while ({condition}) {{ {}; }}", body.join("; "))
    }

    /// The start of a loop whose condition moves its counter, and the scope of its body.
    pub(super) fn self_counting_loop(&mut self, scope: &Scope) -> (String, Scope) {
        let (name, start, fuel, step) = self.counter(1);
        let fuel = Fuel { value: format!("({step})"), ..fuel };
        // The rest of the condition does not read the counter, so their order does not matter.
        let condition = self.while_fuel_lasts(&fuel, &scope.repeated());
        let inner = scope.repeated().with(&name, &Type::Number, Role::ReadOnly);
        (format!("let {name} = {start} in while ({condition})"), inner)
    }

    /// As HULK has no `break`, people leave a loop early by setting a flag.
    fn loop_with_flag(&mut self, scope: &Scope) -> String {
        let (name, start, fuel, step) = self.counter(1);
        let stops_at = self.rng.bool();
        let flag = self.fresh_name(if stops_at { "done" } else { "going" });
        let inner = scope.repeated().with(&name, &Type::Number, Role::ReadOnly);
        let inner = &inner.with(&flag, &Type::Boolean, Role::ReadOnly);
        let mut body = self.statements(inner);
        body.insert(self.rng.usize(..=body.len()), step);
        let is_up = if stops_at { format!("!{flag}") } else { flag.clone() };
        let condition = if self.chance(50) {
            let found = self.condition(inner);
            let exit = format!("if ({found}) {flag} := {stops_at} else {flag}");
            body.insert(self.rng.usize(..=body.len()), exit);
            let mut tests = [is_up, self.fuel_test(&fuel, false, inner)];
            self.rng.shuffle(&mut tests);
            tests.join(" & ")
        } else {
            let goes_on = self.while_fuel_lasts(&fuel, inner);
            body.push(format!("{flag} := {}({goes_on})", if stops_at { "!" } else { "" }));
            is_up
        };
        let body = body.join("; ");
        format!(
            "(let {name} = {start}, {flag} = {} in while ({condition}) {{ {body}; }})",
            !stops_at
        )
    }

    fn loop_over_indices(&mut self, scope: &Scope) -> String {
        let ty = self.random_type(scope.class_limit, 0);
        let source = self.exactly(&ty.vector(), scope);
        let (vector, index) = (self.fresh_name("items"), self.fresh_name("i"));
        let fuel = Fuel { value: index.clone(), end: format!("{vector}.size()"), rises: true };
        let inner = scope.repeated().with(&vector, &ty.vector(), Role::Constant);
        let inner = &inner.with(&index, &Type::Number, Role::ReadOnly);
        let condition = self.while_fuel_lasts(&fuel, inner);
        let element = format!("{vector}[{index}]");
        let mut body = vec![self.show(&element, &ty, inner), self.statement(inner)];
        if self.has(Feature::Arrays) && !scope.is_pure && self.chance(60) {
            body.push(format!("{element} := {}", self.expression(&ty, &self.unordered(inner))));
        }
        format!(
            "(let {vector}{} = {source}, {index} = 0 in \
             while ({condition}) {{ {}; {index} := {index} + 1; }})",
            on_variable(&ty.vector()),
            body.join("; "),
        )
    }

    /// A condition that is false once the fuel is spent, and perhaps sooner. Whenever it is true,
    /// it has evaluated the fuel exactly once.
    fn while_fuel_lasts(&mut self, fuel: &Fuel, scope: &Scope) -> String {
        let form = self.rng.u8(..12);
        let test = self.fuel_test(fuel, form == 3, scope);
        let others = &scope.at_most(self.habits.nesting).deeper();
        let mut other = || self.logical_operand(others, true);
        // Where the test moves the counter, a compiler must not be free to skip it.
        let is_plain = !fuel.value.contains(":=");
        match form {
            0 => format!("{test} & {}", other()),
            1 if is_plain => format!("{} & {test}", other()),
            2 => format!("{test} & ({} | {})", other(), other()),
            3 => format!("!({test} | {})", other()),
            4 => format!("if ({test}) {} else false", other()),
            5 if is_plain => format!("({test} & {}) | ({} & {test})", other(), other()),
            _ => test,
        }
    }

    /// Whether the fuel lasts or, with `is_spent`, the opposite.
    fn fuel_test(&mut self, fuel: &Fuel, is_spent: bool, scope: &Scope) -> String {
        let Fuel { value, end, rises } = fuel;
        let (low, high) = if *rises { (value, end) } else { (end, value) };
        let is_negated = self.chance(25);
        let test = match (is_spent != is_negated, self.rng.u8(..7)) {
            (false, 0..=2) => format!("{value} != {end}"),
            (false, 3) if self.has(Feature::Functions) && scope.depth > 0 => {
                format!("{}({low}, {high})", self.is_below_function())
            }
            (false, 3..=5) => format!("{low} < {high}"),
            (false, _) => format!("{high} > {low}"),
            (true, 0..=2) => format!("{value} == {end}"),
            (true, 3 | 4) => format!("{low} >= {high}"),
            (true, _) => format!("{high} <= {low}"),
        };
        if is_negated { format!("!({test})") } else { test }
    }

    fn is_below_function(&mut self) -> &'static str {
        let (number, boolean) = (in_signature(&Type::Number), in_signature(&Type::Boolean));
        let declaration = format!("function is_below(a{number}, b{number}){boolean} => a < b;");
        if !self.declarations.contains(&declaration) {
            self.declarations.push(declaration);
        }
        "is_below"
    }
}
