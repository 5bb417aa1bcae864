//! Expressions of a wanted type. Each is an operand as it stands, in parentheses if need be.

use super::habits::ExpressionForm as Form;
use super::scope::{Role, Scope};
use super::types::{PRIMITIVES, Type};
use super::{Generator, on_variable};
use crate::Feature;

/// Few, so that a comparison often finds its two sides equal.
const SMALL_NUMBERS: [&str; 8] = ["0", "1", "1", "2", "2", "3", "7", "10"];
const ODD_NUMBERS: [&str; 4] = ["0.5", "0.1", "4294967297", "PI"];
const EXPONENT_NUMBERS: [&str; 2] = ["2.5e-3", "1e21"];
const PLAIN_STRINGS: [&str; 6] =
    [r#""""#, r#""a""#, r#""a""#, r#""b""#, r#""a longer text""#, r#""say \"hi\"\tnow\nthen""#];
const ODD_STRINGS: [&str; 2] = [r#""1""#, r#""ñ \"q\"\t\\""#];

impl Generator {
    /// For a place where `ty` is expected. Elsewhere its type could be any.
    pub(super) fn expression(&mut self, ty: &Type, scope: &Scope) -> String {
        if scope.depth == 0 || self.allowance == 0 {
            let variable = self.chance(85).then(|| self.variable(ty, scope)).flatten();
            return variable.unwrap_or_else(|| self.literal(ty, &scope.at_most(0)));
        }
        self.allowance -= 1;
        let inner = &scope.deeper();
        if self.chance(self.habits.widening) && !ty.is_primitive() {
            let narrower = self.subtype(ty, scope.class_limit);
            return self.exactly(&narrower, inner);
        }
        loop {
            let form = self.habits.expressions[self.rng.usize(..self.habits.expressions.len())];
            if let Some(text) = self.in_form(form, ty, inner) {
                return text;
            }
        }
    }

    fn in_form(&mut self, form: Form, ty: &Type, scope: &Scope) -> Option<String> {
        let has_extensions = self.has(Feature::Extensions);
        match form {
            Form::Variable => self.variable(ty, scope),
            Form::Operation => self.operation(ty, scope),
            Form::Literal => Some(self.literal(ty, scope)),
            Form::Conditional if self.has(Feature::Conditionals) => {
                Some(self.conditional(ty, scope))
            }
            Form::Let if self.has(Feature::Variables) => Some(self.let_in(ty, scope)),
            Form::Block if has_extensions => Some(format!("({})", self.block(ty, scope))),
            Form::Assignment => self.assignment(Some(ty), scope),
            Form::Print if has_extensions && !scope.is_pure => {
                Some(format!("print({})", self.exactly(ty, scope)))
            }
            Form::Element if self.has_vectors() && self.can_be_element(ty) => {
                Some(self.element(ty, scope))
            }
            Form::Cast if self.has(Feature::Casts) => self.cast(ty, scope),
            Form::Loop if self.has(Feature::Loops) => Some(self.loop_value(ty, scope)),
            Form::Macro => self.macro_call(ty, scope),
            Form::Call => self.call(Some(ty), scope).map(|(call, _)| call),
            _ => None,
        }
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

    /// One of several values whose types are joined. Only this implementation checks each against
    /// the expected type instead, which matters where they have no common ancestor that fits it.
    pub(super) fn branch(&mut self, ty: &Type, scope: &Scope) -> String {
        if self.has(Feature::Extensions) || matches!(ty, Type::Class(_) | Type::Object) {
            self.expression(ty, scope)
        } else {
            self.exactly(ty, scope)
        }
    }

    /// The variables, and the attributes of those that belong to the enclosing class.
    pub(super) fn places(&self, scope: &Scope) -> Vec<(String, Type, Role)> {
        let mut places: Vec<_> =
            scope.variables().map(|it| (it.name.clone(), it.ty.clone(), it.role)).collect();
        let Some(owner) = scope.owner else { return places };
        let class = &self.classes[owner];
        let role = if scope.is_pure { Role::ReadOnly } else { Role::Assignable };
        for object in scope.variables().filter(|it| it.ty == Type::Class(owner)) {
            for (number, ty) in (class.first_attribute..).zip(&class.attributes) {
                places.push((format!("{}.x{number}", object.name), ty.clone(), role));
            }
        }
        places
    }

    pub(super) fn variable(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        self.pick(self.places(scope).into_iter().filter(|it| it.1 == *ty)).map(|it| it.0)
    }

    pub(super) fn literal(&mut self, ty: &Type, scope: &Scope) -> String {
        let is_odd = self.chance(35);
        let has_extensions = self.has(Feature::Extensions);
        match ty {
            Type::Number if is_odd && self.has(Feature::NumberFormatting) => {
                let has_exponent = has_extensions && self.chance(35);
                self.one_of(if has_exponent { &EXPONENT_NUMBERS[..] } else { &ODD_NUMBERS })
                    .to_owned()
            }
            Type::Number => self.one_of(&SMALL_NUMBERS).to_owned(),
            Type::String if is_odd && has_extensions => self.one_of(&ODD_STRINGS).to_owned(),
            Type::String => self.one_of(&PLAIN_STRINGS).to_owned(),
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

    pub(super) fn can_test(&self, ty: &Type) -> bool {
        self.habits.inspects_signatures
            || ty.is_primitive()
            || matches!(ty, Type::Class(_) | Type::Object)
    }

    /// A cast that succeeds, since the value has just been widened or tested.
    fn cast(&mut self, ty: &Type, scope: &Scope) -> Option<String> {
        if !self.can_test(ty) || !self.conforms(ty, &Type::Object) {
            return None;
        }
        let wider = match *ty {
            Type::Class(class) if self.chance(70) => self.classes[class].parent.map(Type::Class),
            _ => None,
        };
        let (name, wider) = (self.variable_name(), wider.unwrap_or(Type::Object));
        let (value, body) = if self.chance(50) {
            let otherwise = self.expression(ty, &scope.without(&name));
            let body = format!("if ({name} is {ty}) ({name} as {ty}) else {otherwise}");
            (self.expression(&wider, scope), body)
        } else {
            (self.exactly(ty, scope), format!("{name} as {ty}"))
        };
        Some(format!("(let {name}: {wider} = {value} in {body})"))
    }

    fn conditional(&mut self, ty: &Type, scope: &Scope) -> String {
        let arms = (0..self.one_of(&[1, 1, 2, 3])).map(|_| {
            let condition = self.condition(scope);
            format!("({condition}) {}", self.branch(ty, scope))
        });
        let arms = arms.collect::<Vec<_>>().join(" elif ");
        format!("(if {arms} else {})", self.branch(ty, scope))
    }

    fn let_in(&mut self, ty: &Type, scope: &Scope) -> String {
        let (mut bindings, mut scope) = self.binding(scope);
        if self.chance(30) {
            let (second, inner) = self.binding(&scope);
            (bindings, scope) = (format!("{bindings}, {second}"), inner);
        }
        let has_statement = self.chance(if scope.is_pure { 15 } else { 50 });
        let body = if has_statement { self.block(ty, &scope) } else { self.expression(ty, &scope) };
        format!("(let {bindings} in {body})")
    }

    /// `name = value`, and the scope after it.
    fn binding(&mut self, scope: &Scope) -> (String, Scope) {
        let name = self.variable_name();
        self.binding_of(&name, scope, scope.depth)
    }

    pub(super) fn binding_of(&mut self, name: &str, scope: &Scope, depth: u8) -> (String, Scope) {
        let type_depth = self.one_of(&[1, 1, 2]);
        let ty = self.random_type(scope.class_limit, type_depth);
        let value = self.expression(&ty, &scope.at_most(depth));
        (
            format!("{name}{} = {value}", on_variable(&ty)),
            scope.with(name, &ty, self.variable_role()),
        )
    }

    pub(super) fn block(&mut self, ty: &Type, scope: &Scope) -> String {
        let (statement, value) = (self.statement(scope), self.expression(ty, scope));
        let end = if self.has(Feature::Extensions) && self.chance(50) { "" } else { ";" };
        format!("{{ {statement}; {value}{end} }}")
    }

    pub(super) fn assignment(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<String> {
        let mut targets = Vec::new();
        for (text, ty, role) in self.places(scope) {
            if let Type::Vector(element) = &ty
                && self.has(Feature::Arrays)
                && !scope.is_pure
            {
                targets.push((format!("{text}[{}]", self.rng.u8(..2)), (**element).clone()));
            }
            targets.extend((role == Role::Assignable).then_some((text, ty)));
        }
        targets.retain(|(_, ty)| wanted.is_none_or(|wanted| wanted == ty));
        let (place, ty) = self.pick(targets)?;
        // The vector or the object may be evaluated before the value, or after.
        let scope = if place.contains(['[', '.']) { &self.unordered(scope) } else { scope };
        Some(format!("({place} := {})", self.expression(&ty, scope)))
    }

    /// Every vector that can be named has at least two elements.
    fn element(&mut self, ty: &Type, scope: &Scope) -> String {
        let scope = &self.unordered(scope);
        let index = if self.chance(30) {
            format!("if ({}) 0 else 1", self.condition(scope))
        } else {
            self.rng.u8(..2).to_string()
        };
        format!("{}[{index}]", self.exactly(&ty.vector(), scope))
    }
}
