//! Operators and mathematical built-ins.

use super::Generator;
use super::scope::Scope;
use super::types::{PRIMITIVES, Type};
use crate::Feature;

const COMPARISONS: [&str; 6] = ["<", ">", "<=", ">=", "==", "!="];

impl Generator {
    pub(super) fn operation(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        match ty {
            Type::Number => Some(self.arithmetic_operation(&self.unordered(scope))),
            Type::String => Some(self.concatenation(&self.unordered(scope))),
            Type::Boolean => Some(self.logical_operation(scope)),
            _ => None,
        }
    }

    /// Any Boolean expression, but seldom a bare `true` or `false`, which a compiler folds away.
    pub(super) fn condition(&mut self, scope: &Scope) -> String {
        let scope = &scope.at_most(self.habits.nesting);
        if self.chance(65) {
            self.logical_operation(&scope.deeper())
        } else {
            self.expression(&Type::Boolean, scope)
        }
    }

    fn binary(&mut self, operands: [&Type; 2], operators: &[&str], scope: &Scope) -> String {
        let [left, right] = operands.map(|ty| self.exactly(ty, scope));
        format!("({left} {} {right})", self.one_of(operators))
    }

    fn arithmetic_operation(&mut self, scope: &Scope) -> String {
        let number = &Type::Number;
        match self.rng.u8(..11) {
            0..=3 => self.binary([number; 2], &["+", "+", "-", "*"], scope),
            // A chain shows precedence and grouping.
            4 => {
                let [a, b, c] = [(); 3].map(|()| self.expression(number, scope));
                let [first, second] = [(); 2].map(|()| self.one_of(&["+", "-", "-", "*"]));
                format!("({a} {first} {b} {second} {c})")
            }
            5 => format!("(-{})", self.expression(number, scope)),
            6 if self.has_vectors() => {
                let vector = self.random_type(scope.class_limit, 0).vector();
                format!("{}.size()", self.exactly(&vector, scope))
            }
            _ if !self.has(Feature::NumberFormatting) => self.whole_number_operation(scope),
            6..=8 => {
                let power = if self.has(Feature::Extensions) { "**" } else { "^" };
                self.binary([number; 2], &["/", "%", "%", "^", power], scope)
            }
            _ => {
                let name = self.one_of(&["sqrt", "sin", "cos", "exp"]);
                format!("{name}({})", self.expression(number, scope))
            }
        }
    }

    /// The other operations, on operands for which they give a small whole number.
    fn whole_number_operation(&mut self, scope: &Scope) -> String {
        let name = self.variable(&Type::Number, scope).filter(|_| self.chance(70));
        let leaf = name.unwrap_or_else(|| self.rng.u8(1..20).to_string());
        let (small, factor) = (self.rng.u8(2..5), self.rng.u8(1..4));
        match self.rng.u8(..9) {
            0 | 1 => format!(
                "({} * {} / {small})",
                self.expression(&Type::Number, scope),
                small * factor
            ),
            2 => format!("({} / {small} / {factor})", small * factor * self.rng.u8(1..5)),
            3 => format!("(({leaf} * {leaf} + {factor}) % {small})"),
            4 => format!("({} % {small})", self.rng.u8(..30)),
            5 => format!("({leaf} ^ 2)"),
            6 => format!("({factor} * {small} ^ {})", self.rng.u8(..4)),
            7 => format!("sqrt({leaf} * {leaf})"),
            _ => format!("{}(0)", self.one_of(&["sin", "cos", "exp"])),
        }
    }

    /// With any string on both sides, a loop could double its length in each pass.
    fn concatenation(&mut self, scope: &Scope) -> String {
        let (string, operators) = (&Type::String, &["@", "@@"]);
        match self.rng.u8(..6) {
            0 if self.has(Feature::Extensions) => {
                self.binary([&Type::Boolean, string], operators, scope)
            }
            0..=2 => self.binary([string, &Type::Number], operators, scope),
            _ => {
                let mut sides = [self.expression(string, scope), self.literal(string, scope)];
                self.rng.shuffle(&mut sides);
                format!("({} {} {})", sides[0], self.one_of(operators), sides[1])
            }
        }
    }

    fn logical_operation(&mut self, scope: &Scope) -> String {
        let (boolean, unordered) = (&Type::Boolean, &self.unordered(scope));
        match self.rng.u8(..12) {
            0..=2 => {
                let left = self.logical_operand(scope, false);
                let right = self.logical_operand(scope, true);
                format!("({left} {} {right})", self.one_of(&["&", "|"]))
            }
            3 => format!("(!{})", self.expression(boolean, scope)),
            4 => format!("(!{})", self.comparison(unordered)),
            5 => self.equality(unordered),
            6 | 7 if self.has(Feature::Casts) => self.type_test(scope),
            _ => self.comparison(unordered),
        }
    }

    /// One side of `&` or `|`. Whether the right one is evaluated at all is the compiler's choice.
    pub(super) fn logical_operand(&mut self, scope: &Scope, is_right: bool) -> String {
        let scope = &match (self.has(Feature::ShortCircuit), is_right) {
            (true, _) => scope.clone(),
            (false, true) => scope.pure_if(true),
            (false, false) => self.unordered(scope),
        };
        match self.rng.u8(..6) {
            0 | 1 => self.comparison(&self.unordered(scope)),
            2 if self.has(Feature::ShortCircuit) && !scope.is_pure => {
                let (name, value) = (self.fresh_name("t"), self.expression(&Type::Boolean, scope));
                format!("(let {name} = {value} in {{ print(\"tested\"); {name}; }})")
            }
            _ => self.expression(&Type::Boolean, scope),
        }
    }

    fn comparison(&mut self, scope: &Scope) -> String {
        self.binary([&Type::Number; 2], &COMPARISONS, scope)
    }

    fn equality(&mut self, scope: &Scope) -> String {
        let operators = &["==", "!="];
        if !self.has(Feature::Extensions) {
            return self.binary([&Type::String; 2], operators, scope);
        }
        let mut types = PRIMITIVES.to_vec();
        types.extend(self.declared_types(scope.class_limit));
        let right = self.one_of(&types);
        let left = if self.chance(self.habits.widening) { &Type::Object } else { &right };
        self.binary([left, &right], operators, scope)
    }

    fn type_test(&mut self, scope: &Scope) -> String {
        let limit = scope.class_limit;
        let (operand, target) = if self.has(Feature::Extensions) && self.chance(50) {
            (self.random_type(limit, 0), self.random_type(limit, 1))
        } else if limit > 0 && self.chance(70) {
            (Type::Class(self.rng.usize(..limit)), Type::Class(self.rng.usize(..limit)))
        } else {
            (Type::Object, self.random_type(limit, 0))
        };
        let target = if self.can_test(&target) { target } else { Type::Number };
        format!("({} is {target})", self.exactly(&operand, scope))
    }
}
