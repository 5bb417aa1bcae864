//! Expressions of a wanted type. Each is an operand as it stands, in parentheses if need be.

use super::scope::{Role, Scope};
use super::types::{PRIMITIVES, Type};
use super::{Generator, on_variable};

const NUMBERS: [&str; 10] = ["0", "1", "2", "3", "7", "0.5", "2.5e-3", "1e21", "4294967297", "PI"];
const STRINGS: [&str; 5] =
    ["\"\"", "\"a\"", "\"1\"", "\"ñ \\\"q\\\"\\t\\\\\"", "\"a longer text\""];

impl Generator {
    /// For a place where `ty` is expected. Elsewhere its type could be any.
    pub(super) fn expression(&mut self, ty: &Type, scope: &Scope) -> String {
        if scope.depth == 0 {
            let variable = self.chance(85).then(|| self.variable(ty, scope)).flatten();
            return variable.unwrap_or_else(|| self.literal(ty, scope));
        }
        let inner = &scope.deeper();
        if self.chance(self.widening) && !ty.is_primitive() {
            let narrower = self.subtype(ty, scope.class_limit);
            return self.exactly(&narrower, inner);
        }
        let attempts = std::iter::repeat_with(|| match self.rng.u8(..26) {
            0..=2 => self.variable(ty, inner),
            3..=6 => self.operation(ty, inner),
            7 => Some(self.literal(ty, inner)),
            8 | 9 => Some(self.conditional(ty, inner)),
            10 | 11 => Some(self.let_in(ty, inner)),
            12 => Some(format!("({})", self.block(ty, inner))),
            13 => self.assignment(Some(ty), inner),
            14 => Some(format!("print({})", self.exactly(ty, inner))),
            15 => Some(self.element(ty, inner)),
            16 => self.cast(ty, inner),
            17 => Some(self.loop_value(ty, inner)),
            18 | 19 => self.macro_call(ty, inner),
            _ => self.call(Some(ty), inner),
        });
        attempts.flatten().next().expect("some forms always succeed")
    }

    /// An expression that has just this type, whatever is expected of it.
    pub(super) fn exactly(&mut self, ty: &Type, scope: &Scope) -> String {
        if ty.is_primitive() {
            return self.expression(ty, scope);
        }
        let plain = match (self.rng.u8(..6), ty) {
            (0, _) if scope.depth > 0 => self.function_call(ty, &scope.deeper()),
            (1, _) => None,
            _ => self.variable(ty, scope),
        };
        plain.unwrap_or_else(|| match *ty {
            Type::Class(class) if self.chance(70) => self.instance(class, &scope.deeper()),
            _ => {
                let (name, value) = (self.variable_name(), self.expression(ty, scope));
                format!("(let {name}{} = {value} in {name})", on_variable(ty))
            }
        })
    }

    /// An expression of any type, with an effect.
    pub(super) fn statement(&mut self, scope: &Scope) -> String {
        let inner = &scope.deeper();
        let effect = match self.rng.u8(..10) {
            0 | 1 => self.assignment(None, inner),
            2 if scope.depth > 0 => Some(self.loop_statement(inner)),
            3..=6 if scope.depth > 0 => self.call(None, inner).map(|it| format!("print({it})")),
            _ => None,
        };
        effect.unwrap_or_else(|| {
            let ty = self.random_type(scope.class_limit, 1);
            format!("print({})", self.exactly(&ty, scope))
        })
    }

    /// The variables, and the attributes of those that belong to the enclosing class.
    pub(super) fn places(&self, scope: &Scope) -> Vec<(String, Type, Role)> {
        let mut places: Vec<_> =
            scope.variables().map(|it| (it.name.clone(), it.ty.clone(), it.role)).collect();
        let Some(owner) = scope.owner else { return places };
        for object in scope.variables().filter(|it| it.ty == Type::Class(owner)) {
            for (position, ty) in self.classes[owner].attributes.iter().enumerate() {
                places.push((format!("{}.x{position}", object.name), ty.clone(), Role::Assignable));
            }
        }
        places
    }

    fn variable(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        self.pick(self.places(scope).into_iter().filter(|it| it.1 == *ty)).map(|it| it.0)
    }

    fn literal(&mut self, ty: &Type, scope: &Scope) -> String {
        match ty {
            Type::Number => self.one_of(&NUMBERS).to_owned(),
            Type::String => self.one_of(&STRINGS).to_owned(),
            Type::Boolean => self.rng.bool().to_string(),
            Type::Object => {
                let primitive = self.one_of(&PRIMITIVES);
                self.expression(&primitive, scope)
            }
            Type::Class(class) => self.instance(*class, scope),
            Type::Protocol(_) => {
                let mut classes: Vec<_> = (0..scope.class_limit).collect();
                classes.retain(|&it| self.conforms(&Type::Class(it), ty));
                // The first is sure to need no other value of this protocol.
                let class = if scope.depth == 0 { classes[0] } else { self.one_of(&classes) };
                self.instance(class, &scope.deeper())
            }
            Type::Vector(element) => self.vector(element, scope),
            Type::Iterable(element) => self.iterable(element, scope),
            Type::Function(signature) => self.function_value(signature, scope),
        }
    }

    fn instance(&mut self, class: usize, scope: &Scope) -> String {
        let parameters = self.classes[class].parameters.clone();
        format!("(new C{class}{})", self.arguments(&parameters, scope))
    }

    fn operation(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        let choice = self.rng.u8(..10);
        let mut binary = |operands: [&Type; 2], operators: &[&str]| {
            let [left, right] = operands.map(|ty| self.exactly(ty, scope));
            format!("({left} {} {right})", self.one_of(operators))
        };
        Some(match (ty, choice) {
            (Type::Number, 0..=4) => binary([ty, ty], &["+", "+", "-", "*"]),
            (Type::Number, 5 | 6) => binary([ty, ty], &["/", "%", "%", "^", "**"]),
            (Type::Number, 7) => format!("(-{})", self.expression(ty, scope)),
            (Type::Number, 8) => {
                let name = self.one_of(&["sqrt", "sin", "cos", "exp"]);
                format!("{name}({})", self.expression(ty, scope))
            }
            (Type::Number, _) => {
                let vector = self.random_type(scope.class_limit, 0).vector();
                format!("{}.size()", self.exactly(&vector, scope))
            }
            // With a string on both sides, a loop could double its length in each pass.
            (Type::String, 0..=5) => binary([ty, &Type::Number], &["@", "@@"]),
            (Type::String, _) => binary([&Type::Boolean, ty], &["@", "@@"]),
            (Type::Boolean, 0..=2) => binary([&Type::Number; 2], &["<", ">", "<=", ">=", "=="]),
            (Type::Boolean, 3 | 4) => binary([ty, ty], &["&", "|"]),
            (Type::Boolean, 5) => format!("(!{})", self.expression(ty, scope)),
            (Type::Boolean, 6 | 7) => self.equality(scope),
            (Type::Boolean, _) => {
                let [operand, target] =
                    [0, 1].map(|depth| self.random_type(scope.class_limit, depth));
                let target = if self.can_test(&target) { target } else { Type::Number };
                format!("({} is {target})", self.exactly(&operand, scope))
            }
            _ => return None,
        })
    }

    fn equality(&mut self, scope: &Scope) -> String {
        let mut types = PRIMITIVES.to_vec();
        types.extend(self.declared_types(scope.class_limit));
        let right = self.one_of(&types);
        let left = if self.chance(self.widening) { &Type::Object } else { &right };
        let (left, right) = (self.exactly(left, scope), self.exactly(&right, scope));
        format!("({left} {} {right})", self.one_of(&["==", "!="]))
    }

    fn can_test(&self, ty: &Type) -> bool {
        self.inspects_signatures || ty.is_primitive() || matches!(ty, Type::Class(_) | Type::Object)
    }

    /// A cast that succeeds, since the value has just been widened or tested.
    fn cast(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        if !self.can_test(ty) || !self.conforms(ty, &Type::Object) {
            return None;
        }
        let name = self.variable_name();
        let (value, body) = if self.chance(self.widening) {
            let otherwise = self.expression(ty, &scope.without(name));
            let body = format!("if ({name} is {ty}) ({name} as {ty}) else {otherwise}");
            (self.expression(&Type::Object, scope), body)
        } else {
            (self.exactly(ty, scope), format!("{name} as {ty}"))
        };
        Some(format!("(let {name}: Object = {value} in {body})"))
    }

    fn conditional(&mut self, ty: &Type, scope: &Scope) -> String {
        let arms = (0..self.one_of(&[1, 1, 1, 2])).map(|_| {
            let condition = self.expression(&Type::Boolean, scope);
            format!("({condition}) {}", self.expression(ty, scope))
        });
        let arms = arms.collect::<Vec<_>>().join(" elif ");
        format!("(if {arms} else {})", self.expression(ty, scope))
    }

    fn let_in(&mut self, ty: &Type, scope: &Scope) -> String {
        let (mut bindings, mut scope) = self.binding(scope);
        if self.chance(30) {
            let (second, inner) = self.binding(&scope);
            (bindings, scope) = (format!("{bindings}, {second}"), inner);
        }
        let body =
            if self.chance(50) { self.block(ty, &scope) } else { self.expression(ty, &scope) };
        format!("(let {bindings} in {body})")
    }

    /// `name = value`, and the scope after it.
    pub(super) fn binding(&mut self, scope: &Scope) -> (String, Scope) {
        let depth = self.one_of(&[1, 1, 2]);
        let (name, ty) = (self.variable_name(), self.random_type(scope.class_limit, depth));
        let text = format!("{name}{} = {}", on_variable(&ty), self.expression(&ty, scope));
        (text, scope.with(name, &ty, self.variable_role()))
    }

    pub(super) fn block(&mut self, ty: &Type, scope: &Scope) -> String {
        let (statement, value) = (self.statement(scope), self.expression(ty, scope));
        format!("{{ {statement}; {value}{} }}", self.one_of(&["", ";"]))
    }

    fn assignment(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<String> {
        let mut targets = Vec::new();
        for (text, ty, role) in self.places(scope) {
            if let Type::Vector(element) = &ty {
                targets.push((format!("{text}[{}]", self.rng.u8(..2)), (**element).clone()));
            }
            targets.extend((role == Role::Assignable).then_some((text, ty)));
        }
        targets.retain(|(_, ty)| wanted.is_none_or(|wanted| wanted == ty));
        let (place, ty) = self.pick(targets)?;
        Some(format!("({place} := {})", self.expression(&ty, scope)))
    }

    /// Every vector that can be named has at least two elements.
    fn element(&mut self, ty: &Type, scope: &Scope) -> String {
        let index = if self.chance(30) {
            format!("if ({}) 0 else 1", self.expression(&Type::Boolean, scope))
        } else {
            self.rng.u8(..2).to_string()
        };
        format!("{}[{index}]", self.exactly(&ty.vector(), scope))
    }
}
