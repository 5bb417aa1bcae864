//! `for` loops, and the vectors, iterables and enumerables that they go over.

use super::scope::{Role, Scope};
use super::types::Type;
use super::{Generator, in_signature, on_variable};
use crate::Feature;

impl Generator {
    /// Of two or three elements.
    pub(super) fn vector(&mut self, element: &Type, scope: &Scope) -> String {
        let (name, written) = (self.variable_name(), element.as_element());
        let is_array = !self.has(Feature::Vectors) || self.has(Feature::Arrays) && self.chance(40);
        let has_extensions = self.has(Feature::Extensions);
        match (is_array, self.rng.u8(..6)) {
            (true, 0) if element.is_primitive() && has_extensions => format!("(new {written}[2])"),
            (true, 1) => {
                let inner = scope.repeated().with(&name, &Type::Number, Role::Constant);
                let value = self.vector_element(element, &self.unordered(&inner));
                format!("(new {written}[3] {{ {name} -> {value} }})")
            }
            (true, 2) if scope.depth > 0 => {
                let (name, annotation) = (self.fresh_name("items"), on_variable(&element.vector()));
                let [a, b] = [(); 2].map(|()| self.expression(element, &scope.deeper()));
                format!(
                    "(let {name}{annotation} = new {written}[2] in \
                     {{ {name}[0] := {a}; {name}[1] := {b}; {name}; }})"
                )
            }
            (false, 0 | 1) if scope.depth > 0 => {
                let (header, inner) = self.passes_at_least_twice(&scope.deeper());
                let bar = if has_extensions && self.chance(50) { "||" } else { "|" };
                format!("[{} {bar} {header}]", self.vector_element(element, &inner))
            }
            _ => {
                let inner = &self.unordered(&scope.deeper());
                let elements = [(); 2].map(|()| self.vector_element(element, inner)).join(", ");
                if is_array { format!("({{{elements}}})") } else { format!("[{elements}]") }
            }
        }
    }

    /// Only this implementation lets the expected type of a vector widen its elements.
    fn vector_element(&mut self, ty: &Type, scope: &Scope) -> String {
        if self.has(Feature::Extensions) {
            self.expression(ty, scope)
        } else {
            self.exactly(ty, scope)
        }
    }

    pub(super) fn iterable(&mut self, element: &Type, scope: &Scope) -> String {
        match self.rng.u8(..4) {
            0 | 1 if *element == Type::Number => self.range(),
            1 | 2 if self.has(Feature::Vectors) => self.vector(element, scope),
            _ => {
                let name = self.fresh_name("Twice");
                let annotation = in_signature(element);
                self.declarations.push(format!(
                    "type {name}(item{annotation}) {{ item{} = item; left{} = 2; \
                     next(){} => (self.left := self.left - 1) >= 0; \
                     current(){annotation} => self.item; }}",
                    on_variable(element),
                    on_variable(&Type::Number),
                    in_signature(&Type::Boolean),
                ));
                format!("(new {name}({}))", self.expression(element, &scope.deeper()))
            }
        }
    }

    fn range(&mut self) -> String {
        let is_odd = self.has(Feature::Extensions) && self.chance(40);
        let maker = if is_odd && self.chance(50) { "new Range" } else { "range" };
        let end = if is_odd { "2.5" } else { self.one_of(&["0", "2", "2", "3", "3"]) };
        format!("({maker}({}, {end}))", self.rng.u8(..2))
    }

    fn enumerable(&mut self, element: &Type, scope: &Scope) -> String {
        let (name, items) = (self.fresh_name("Bag"), element.iterable());
        let annotation = in_signature(&items);
        self.declarations.push(format!(
            "type {name}(items{annotation}) {{ items = items; iter(){annotation} => self.items; }}"
        ));
        format!("(new {name}({}))", self.expression(&items, scope))
    }

    /// `name in source`, and the scope of the body.
    fn header(&mut self, element: &Type, source: &str, scope: &Scope) -> (String, Scope) {
        let name = self.variable_name();
        let inner = scope.repeated().with(&name, element, self.variable_role());
        let annotation =
            if self.has(Feature::Extensions) { on_variable(element) } else { String::new() };
        (format!("{name}{annotation} in {source}"), inner)
    }

    fn passes_at_least_twice(&mut self, scope: &Scope) -> (String, Scope) {
        if !self.has(Feature::Vectors) || self.chance(40) {
            return self.header(&Type::Number, "range(1, 3)", scope);
        }
        let element = self.random_type(scope.class_limit, 0);
        let source = self.exactly(&element.vector(), scope);
        self.header(&element, &source, scope)
    }

    /// The start of a `for` loop that may never run, and the scope of its body.
    fn any_for(&mut self, scope: &Scope) -> (String, Scope) {
        let (has_vectors, has_iterables) =
            (self.has(Feature::Vectors), self.has(Feature::Iterables));
        let has_extensions = self.has(Feature::Extensions);
        // A loop uses an iterable up, which is an effect.
        let held = scope.variables().filter_map(|it| match &it.ty {
            Type::Vector(element) if has_vectors => Some((&**element, &it.name)),
            Type::Iterable(element) if !scope.is_pure => Some((&**element, &it.name)),
            _ => None,
        });
        let element = self.random_type(scope.class_limit, 0);
        let (element, source) = match (self.rng.u8(..10), self.pick(held)) {
            (0 | 1, _) => (&Type::Number, self.range()),
            (2, _) if has_extensions => (&element, self.enumerable(&element, scope)),
            (3, _) if has_extensions && self.conforms(&element, &Type::Object) => {
                let bag = self.enumerable(&element, scope);
                (&Type::Object, format!("(let bag: Enumerable = {bag} in bag)"))
            }
            (4, _) if has_extensions && has_vectors => {
                (&element, format!("{}.iter()", self.exactly(&element.vector(), scope)))
            }
            (5, _) if has_extensions && has_vectors => {
                (&element, format!("(let none: {} = [] in none)", element.vector()))
            }
            (_, Some((element, name))) => (element, name.clone()),
            _ if has_iterables => (&element, self.exactly(&element.iterable(), scope)),
            _ if has_vectors => (&element, self.exactly(&element.vector(), scope)),
            _ => (&Type::Number, self.range()),
        };
        let (header, inner) = self.header(element, &source, scope);
        (format!("for ({header})"), inner)
    }

    /// The operator around a primitive body fixes the loop's default, whatever is inferred.
    pub(super) fn loop_value(&mut self, ty: &Type, scope: &Scope) -> String {
        if !ty.is_primitive() || !self.has(Feature::Extensions) {
            if self.chance(50) {
                let (header, inner) = self.passes_at_least_twice(scope);
                return format!("(for ({header}) {})", self.exactly(ty, &inner));
            }
            let name = self.fresh_name("i");
            let value =
                self.exactly(ty, &scope.repeated().with(&name, &Type::Number, Role::ReadOnly));
            let test = self.one_of(&["<", "!="]);
            return format!(
                "(let {name} = 0 in while ({name} {test} 2) {{ {name} := {name} + 1; {value}; }})"
            );
        }
        let (start, inner) =
            if self.chance(40) { self.self_counting_loop(scope) } else { self.any_for(scope) };
        let body = self.expression(ty, &inner);
        match ty {
            Type::Number => format!("({start} {body} + 1)"),
            Type::String => format!("({start} {body} @ 1)"),
            _ => format!("({start} !{body})"),
        }
    }

    pub(super) fn for_statement(&mut self, scope: &Scope) -> String {
        let is_odd = self.has(Feature::Extensions) && self.has_vectors() && !scope.is_pure;
        match self.rng.u8(..12) {
            0 if is_odd => {
                let vector = self.random_type(scope.class_limit, 0).vector();
                let vector = self.exactly(&vector, scope);
                format!("(let all = {vector} in while (all.next()) print(all.current()))")
            }
            1 if is_odd => format!("print({} [1])", self.any_for(scope).0),
            2 if is_odd => {
                format!("print(new {}[2])", self.random_type(scope.class_limit, 1).as_element())
            }
            _ => {
                let (start, inner) = self.any_for(scope);
                format!("({start} {{ {}; }})", self.statements(&inner).join("; "))
            }
        }
    }
}
