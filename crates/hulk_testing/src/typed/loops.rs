//! Loops, and the vectors, iterables and enumerables that they go over.

use super::scope::{Role, Scope};
use super::types::Type;
use super::{Generator, in_signature, on_variable};

impl Generator {
    /// Of two or three elements.
    pub(super) fn vector(&mut self, element: &Type, scope: &Scope) -> String {
        let (name, written) = (self.variable_name(), element.as_element());
        match self.rng.u8(..8) {
            0 if element.is_primitive() => format!("(new {written}[2])"),
            1 => {
                let value =
                    self.expression(element, &scope.with(name, &Type::Number, Role::Constant));
                format!("(new {written}[3] {{ {name} -> {value} }})")
            }
            2 | 3 if scope.depth > 0 => {
                let (header, inner) = self.passes_at_least_twice(&scope.deeper());
                let bar = self.one_of(&["|", "||"]);
                format!("[{} {bar} {header}]", self.expression(element, &inner))
            }
            choice => {
                let elements =
                    [(); 2].map(|()| self.expression(element, &scope.deeper())).join(", ");
                if choice == 4 { format!("({{{elements}}})") } else { format!("[{elements}]") }
            }
        }
    }

    pub(super) fn iterable(&mut self, element: &Type, scope: &Scope) -> String {
        match self.rng.u8(..4) {
            0 | 1 if *element == Type::Number => {
                let maker = self.one_of(&["range", "new Range"]);
                format!("({maker}({}, {}))", self.rng.u8(..2), self.one_of(&["0", "2", "2.5"]))
            }
            2 => {
                let name = self.fresh_name("Twice");
                let annotation = in_signature(element);
                self.declarations.push(format!(
                    "type {name}(item{annotation}) {{ item{} = item; left = 2; \
                     next(){} => (self.left := self.left - 1) >= 0; \
                     current(){annotation} => self.item; }}",
                    on_variable(element),
                    in_signature(&Type::Boolean),
                ));
                format!("(new {name}({}))", self.expression(element, &scope.deeper()))
            }
            _ => self.vector(element, scope),
        }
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
        let inner = scope.with(name, element, self.variable_role());
        (format!("{name}{} in {source}", on_variable(element)), inner)
    }

    fn passes_at_least_twice(&mut self, scope: &Scope) -> (String, Scope) {
        if self.chance(40) {
            return self.header(&Type::Number, "range(1, 3)", scope);
        }
        let element = self.random_type(scope.class_limit, 0);
        let source = self.exactly(&element.vector(), scope);
        self.header(&element, &source, scope)
    }

    /// The start of a loop that may never run, and the scope of its body.
    fn any_loop(&mut self, scope: &Scope) -> (String, Scope) {
        let held = scope.variables().filter_map(|it| match &it.ty {
            Type::Vector(element) | Type::Iterable(element) => Some((&**element, &it.name)),
            _ => None,
        });
        let element = self.random_type(scope.class_limit, 0);
        let (element, source) = match (self.rng.u8(..10), self.pick(held)) {
            (0 | 1, _) => {
                let (name, passes) = (self.variable_name(), self.rng.u8(..4));
                let start = format!("let {name} = 0 in while (({name} := {name} + 1) <= {passes})");
                return (start, scope.with(name, &Type::Number, Role::Constant));
            }
            (2, _) => (&element, self.enumerable(&element, scope)),
            (3, _) if self.conforms(&element, &Type::Object) => {
                let bag = self.enumerable(&element, scope);
                (&Type::Object, format!("(let bag: Enumerable = {bag} in bag)"))
            }
            (4, _) => (&element, format!("{}.iter()", self.exactly(&element.vector(), scope))),
            (5, _) => (&element, format!("(let none: {} = [] in none)", element.vector())),
            (_, Some((element, name))) => (element, name.clone()),
            (_, None) => (&element, self.exactly(&element.iterable(), scope)),
        };
        let (header, inner) = self.header(element, &source, scope);
        (format!("for ({header})"), inner)
    }

    /// The operator around a primitive body fixes the loop's default, whatever is inferred.
    pub(super) fn loop_value(&mut self, ty: &Type, scope: &Scope) -> String {
        if !ty.is_primitive() {
            let (header, inner) = self.passes_at_least_twice(scope);
            return format!("(for ({header}) {})", self.exactly(ty, &inner));
        }
        let (start, inner) = self.any_loop(scope);
        let body = self.expression(ty, &inner);
        match ty {
            Type::Number => format!("({start} {body} + 1)"),
            Type::String => format!("({start} {body} @ 1)"),
            _ => format!("({start} !{body})"),
        }
    }

    pub(super) fn loop_statement(&mut self, scope: &Scope) -> String {
        match self.rng.u8(..8) {
            0 => {
                let vector = self.random_type(scope.class_limit, 0).vector();
                let vector = self.exactly(&vector, scope);
                format!("(let all = {vector} in while (all.next()) print(all.current()))")
            }
            1 => format!("print({} [1])", self.any_loop(scope).0),
            2 => format!("print(new {}[2])", self.random_type(scope.class_limit, 1).as_element()),
            _ => {
                let (start, inner) = self.any_loop(scope);
                let [first, second] = [(); 2].map(|()| self.statement(&inner));
                format!("({start} {{ {first}; {second}; }})")
            }
        }
    }
}
