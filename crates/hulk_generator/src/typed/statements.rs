//! Expressions that are there for their effect, and the printing that makes a wrong value show.

use super::habits::StatementForm as Form;
use super::scope::{Role, Scope, VALUE_RANK};
use super::types::Type;
use super::{Generator, on_variable};
use crate::Feature;

/// A Boolean as text, in a way that every compiler prints alike.
pub(super) fn yes_or_no(condition: &str) -> String {
    format!("(if ({condition}) \"yes\" else \"no\")")
}

impl Generator {
    /// An expression of any type. It has an effect, unless the scope allows none.
    pub(super) fn statement(&mut self, scope: &Scope) -> String {
        let may_nest = scope.depth > 0 && self.allowance > 0;
        self.allowance = self.allowance.saturating_sub(1);
        let (inner, flat) = (&scope.deeper(), &scope.at_most(self.habits.nesting));
        // Forms that the features or the scope rule out are drawn again, a few times.
        for _ in 0..4 {
            let form = self.habits.statements[self.rng.usize(..self.habits.statements.len())];
            let statement = match form {
                Form::Show if !scope.is_pure => break,
                Form::Call if may_nest => {
                    let call = self.call(None, &flat.deeper());
                    call.map(|(call, ty)| self.show(&call, &ty, flat))
                }
                Form::Assignment => self.assignment(None, flat),
                Form::Accumulation => self.accumulation(flat),
                Form::Rotation => self.rotation(scope),
                Form::If if may_nest && self.has(Feature::Conditionals) => {
                    Some(self.if_statement(inner))
                }
                Form::While if may_nest && self.has(Feature::Loops) => {
                    Some(self.while_statement(inner))
                }
                Form::For if may_nest && self.has(Feature::Loops) => {
                    Some(self.for_statement(inner))
                }
                Form::Procedure if may_nest => self
                    .has(Feature::Variables)
                    .then(|| format!("({})", self.procedure(None, inner))),
                _ => None,
            };
            if let Some(statement) = statement {
                return statement;
            }
        }
        let ty = self.random_type(scope.class_limit, 1);
        let value = self.exactly(&ty, flat);
        self.show(&value, &ty, flat)
    }

    /// One to three of them. In pure code, where most would do nothing, one.
    pub(super) fn statements(&mut self, scope: &Scope) -> Vec<String> {
        let count = if self.allowance == 0 || scope.is_pure { 1 } else { self.rng.usize(1..=3) };
        (0..count).map(|_| self.statement(scope)).collect()
    }

    /// Declares variables, works with them, shows them all, and gives a value if one is wanted.
    pub(super) fn procedure(&mut self, result: Option<&Type>, scope: &Scope) -> String {
        let count = self.rng.usize(1..=self.habits.most_variables.div_ceil(2));
        let (bindings, inner) = self.bindings(count, scope);
        let mut statements = self.statements(&inner);
        // An inner procedure shows only its own variables, which come last.
        let outer =
            if result.is_some() { 0 } else { inner.variables().count().saturating_sub(count) };
        statements.extend(self.show_variables_from(outer, &inner));
        statements.extend(result.map(|ty| self.expression(ty, &inner.at_most(1))));
        let statements = statements.join("; ");
        if bindings.is_empty() { statements } else { format!("{bindings}{{ {statements}; }}") }
    }

    pub(super) fn main_expression(&mut self, scope: &Scope) -> String {
        let (bindings, inner) = self.afresh(|it| it.bindings(it.habits.most_variables, scope));
        let count = self.habits.main_statements;
        let mut statements: Vec<_> =
            (0..count).map(|_| self.afresh(|it| it.statement(&inner))).collect();
        statements.extend(self.show_variables(&inner));
        format!("{bindings}{{ {}; }}", statements.join("; "))
    }

    /// `let ... in`, or nothing if there are to be no variables, and the scope after it.
    fn bindings(&mut self, count: usize, scope: &Scope) -> (String, Scope) {
        let (mut text, mut scope) = (String::new(), scope.clone());
        if !self.has(Feature::Variables) {
            return (text, scope);
        }
        for position in 0..count {
            // Past a few, names must be fresh for the variables to stay alive together.
            let name = if position < 3 { self.variable_name() } else { self.fresh_name("v") };
            let (binding, inner) = self.binding_of(&name, &scope, self.habits.nesting.min(2));
            text += if position == 0 { "let " } else { self.one_of(&[", ", " in let "]) };
            text += &binding;
            scope = inner;
        }
        (text + " in ", scope)
    }

    /// `total := total + x`, which carries a value from one pass of a loop to the next.
    fn accumulation(&mut self, scope: &Scope) -> Option<String> {
        let places = self.places(scope).into_iter();
        let (place, ty, _) =
            self.pick(places.filter(|it| it.2 == Role::Assignable && it.1.is_primitive()))?;
        let (operator, operand) = match ty {
            Type::Boolean => {
                (self.one_of(&["&", "|"]), self.logical_operand(&scope.deeper(), true))
            }
            _ => {
                let operator = if ty == Type::Number { self.one_of(&["+", "+", "-"]) } else { "@" };
                (operator, self.expression(&Type::Number, &self.unordered(&scope.deeper())))
            }
        };
        Some(format!("({place} := {place} {operator} {operand})"))
    }

    /// Two or three variables trade values, which in a loop makes a cycle of register moves.
    fn rotation(&mut self, scope: &Scope) -> Option<String> {
        let mut places = self.places(scope);
        places.retain(|it| it.2 == Role::Assignable);
        self.rng.shuffle(&mut places);
        let ty = places.first()?.1.clone();
        let names: Vec<_> = places.iter().filter(|it| it.1 == ty).map(|it| &it.0).take(3).collect();
        let ([first, ..], [_, .., last]) = (&names[..], &names[..]) else { return None };
        let moves: String =
            names.windows(2).map(|it| format!("{} := {}; ", it[0], it[1])).collect();
        Some(format!("(let held{} = {first} in {{ {moves}{last} := held; }})", on_variable(&ty)))
    }

    /// All its branches end in a `print`, or all in a number, so that their types plainly agree.
    fn if_statement(&mut self, scope: &Scope) -> String {
        let prints = !scope.is_pure && self.chance(60);
        let branch = |this: &mut Generator, number: usize| {
            let mut statements = if this.chance(75) { this.statements(scope) } else { Vec::new() };
            let word = ["first", "second", "third", "else"][number];
            statements.push(if prints { format!("print(\"{word}\")") } else { "0".to_owned() });
            match &statements[..] {
                [only] => only.clone(),
                _ => format!("{{ {}; }}", statements.join("; ")),
            }
        };
        let arms = (0..self.one_of(&[1, 1, 2, 3]))
            .map(|number| format!("({}) {}", self.condition(scope), branch(self, number)));
        let arms = arms.collect::<Vec<_>>().join(" elif ");
        format!("(if {arms} else {})", branch(self, 3))
    }

    pub(super) fn show_variables(&mut self, scope: &Scope) -> Vec<String> {
        self.show_variables_from(0, scope)
    }

    fn show_variables_from(&mut self, first: usize, scope: &Scope) -> Vec<String> {
        let shown = scope.variables().skip(first).filter(|_| !scope.is_pure);
        shown.map(|it| self.show(&it.name, &it.ty, scope)).collect()
    }

    /// Evaluates `value` once, and prints what can be seen of it. Pure code only evaluates it.
    pub(super) fn show(&mut self, value: &str, ty: &Type, scope: &Scope) -> String {
        if scope.is_pure {
            return value.to_owned();
        }
        let scope = &scope.at_most(0);
        let has_own_text = self.has(Feature::Extensions) && self.chance(50);
        let is_name = value.chars().all(|it| it.is_alphanumeric() || it == '_');
        match ty {
            _ if has_own_text => format!("print({value})"),
            Type::Number | Type::String => format!("print({value})"),
            Type::Boolean => format!("print({})", yes_or_no(value)),
            Type::Class(_) => format!("print({value}.describe())"),
            _ if !is_name => {
                let name = self.fresh_name("r");
                format!(
                    "(let {name}{} = {value} in {})",
                    on_variable(ty),
                    self.show(&name, ty, scope)
                )
            }
            Type::Object => format!(
                "(if ({value} is Number) print({value} as Number) \
                 elif ({value} is String) print({value} as String) else print(\"other\"))"
            ),
            Type::Vector(element) if !self.has(Feature::Vectors) || self.chance(50) => {
                let element_text = format!("{value}[{}]", self.rng.u8(..2));
                self.show(&element_text, element, scope)
            }
            Type::Vector(element) | Type::Iterable(element) => {
                let name = self.fresh_name("x");
                format!(
                    "(for ({name} in {value}) {})",
                    self.show(&name, element, &scope.repeated())
                )
            }
            Type::Function(signature) if scope.rank > VALUE_RANK => {
                let call = format!("{value}{}", self.arguments(&signature.parameters, scope));
                self.show(&call, &signature.result, scope)
            }
            Type::Protocol(_) | Type::Function(_) => {
                let mut methods = self.methods(ty);
                methods.retain(|&(selector, _)| self.may_send(selector, scope));
                let Some((selector, signature)) = self.pick(methods) else {
                    return value.to_owned();
                };
                let arguments = self.arguments(&signature.parameters, scope);
                // With a lower rank, showing a method's result by its methods comes to an end.
                self.show(
                    &format!("{value}.m{selector}{arguments}"),
                    &signature.result,
                    &scope.repeated(),
                )
            }
        }
    }
}
