//! Calls of every kind, and the functions, lambdas and functors that they need.

use super::scope::{Role, Scope, VALUE_RANK};
use super::types::{Signature, Type};
use super::{Generator, in_signature, on_variable};
use crate::Feature;

#[derive(Clone)]
pub(super) struct Function {
    name: String,
    rank: u8,
    signature: Signature,
    is_pure: bool,
    /// It recurses or loops, and takes how many times before its other parameters.
    repeats: bool,
}

impl Generator {
    /// A call whose result conforms to `wanted`, and the type of that result.
    pub(super) fn call(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<(String, Type)> {
        let result = wanted.cloned().unwrap_or_else(|| self.random_type(scope.class_limit, 1));
        let calls_any_value = self.has(Feature::Extensions) && self.has(Feature::Lambdas);
        match self.rng.u8(..10) {
            0..=3 => self.method_call(wanted, scope),
            4..=6 => self.call_in_scope(wanted, scope),
            7 if scope.rank > VALUE_RANK && calls_any_value => {
                let parameters = self.types(scope.class_limit, 0);
                let signature =
                    Signature { parameters: parameters.clone(), result: result.clone() };
                let ty = Type::Function(Box::new(signature));
                let callee = self.exactly(&ty, &self.unordered(scope));
                Some((callee + &self.arguments(&parameters, scope), result.clone()))
            }
            _ => None,
        }
        .or_else(|| Some((self.function_call(&result, scope)?, result)))
    }

    pub(super) fn arguments(&mut self, parameters: &[Type], scope: &Scope) -> String {
        let scope = &self.unordered(scope);
        let arguments: Vec<_> = parameters.iter().map(|ty| self.expression(ty, scope)).collect();
        format!("({})", arguments.join(", "))
    }

    fn gives(&self, signature: &Signature, wanted: Option<&Type>) -> bool {
        let result = &signature.result;
        wanted
            .is_none_or(|it| result == it || self.habits.widening > 0 && self.conforms(result, it))
    }

    fn method_call(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<(String, Type)> {
        let mut receivers = self.declared_types(scope.class_limit);
        let held = scope.variables().map(|it| &it.ty);
        receivers.extend(held.flat_map(|ty| std::iter::repeat_n(ty.clone(), 3)));
        let mut methods = Vec::new();
        for receiver in &receivers {
            for (selector, signature) in self.methods(receiver) {
                if self.may_send(selector, scope) && self.gives(&signature, wanted) {
                    methods.push((receiver, selector, signature));
                }
            }
        }
        let (receiver, selector, signature) = self.pick(methods)?;
        let receiver = self.exactly(receiver, &self.unordered(scope));
        let arguments = self.arguments(&signature.parameters, scope);
        Some((format!("{receiver}.m{selector}{arguments}"), signature.result))
    }

    pub(super) fn may_send(&self, selector: usize, scope: &Scope) -> bool {
        let selector = &self.selectors[selector];
        selector.rank < scope.rank && (selector.is_pure || !scope.is_pure)
    }

    /// A call of `base`, or of a variable.
    fn call_in_scope(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<(String, Type)> {
        let mut callees: Vec<_> = scope.base.iter().map(|it| ("base".to_owned(), it)).collect();
        for variable in scope.variables() {
            if let Type::Function(signature) = &variable.ty
                && (scope.rank > VALUE_RANK || variable.role == Role::Captured)
            {
                let method =
                    if self.has(Feature::Functors) && self.chance(20) { ".invoke" } else { "" };
                callees.push((format!("{}{method}", variable.name), signature));
            }
        }
        callees.retain(|(_, signature)| self.gives(signature, wanted));
        let (callee, signature) = self.pick(callees)?;
        Some((callee + &self.arguments(&signature.parameters, scope), signature.result.clone()))
    }

    /// A call whose result has just this type.
    pub(super) fn function_call(&mut self, result: &Type, scope: &Scope) -> Option<String> {
        let fits = |it: &&Function| {
            it.rank < scope.rank && it.signature.result == *result && (it.is_pure || !scope.is_pure)
        };
        let fitting: Vec<_> = self.functions.iter().filter(fits).cloned().collect();
        let function = match self.pick(fitting) {
            Some(function) if self.chance(70) => function,
            known => {
                let count = self.rng.usize(..=self.habits.most_parameters);
                let parameters = (0..count).map(|_| self.random_type(scope.class_limit, 1));
                let signature =
                    Signature { parameters: parameters.collect(), result: result.clone() };
                let repeats = self.has(Feature::Conditionals) && self.chance(self.habits.recursion);
                self.declare_function(signature, scope, repeats).or(known)?
            }
        };
        let times = function.repeats.then(|| self.rng.u8(..4).to_string());
        Some(self.call_of(&function, times, scope))
    }

    fn call_of(&mut self, function: &Function, times: Option<String>, scope: &Scope) -> String {
        let scope = &self.unordered(scope);
        let arguments = function.signature.parameters.iter().map(|ty| self.expression(ty, scope));
        let arguments: Vec<_> = times.into_iter().chain(arguments).collect();
        format!("{}({})", function.name, arguments.join(", "))
    }

    fn declare_function(
        &mut self,
        signature: Signature,
        caller: &Scope,
        repeats: bool,
    ) -> Option<Function> {
        let has_room = self.functions.len() < 2 * self.habits.most_declarations;
        let rank =
            caller.rank.checked_sub(1).filter(|_| has_room && self.has(Feature::Functions))?;
        let (name, is_pure) = (self.fresh_name("f"), caller.is_pure);
        let function = Function { name, rank, signature, is_pure, repeats };
        self.functions.push(function.clone());
        let scope = Scope::new(rank, self.classes.len(), 2).pure_if(is_pure);
        if repeats {
            self.afresh(|it| it.declare_repeating(&function, &scope));
        } else {
            let definition = self.definition(&function.signature, scope);
            self.declarations.push(format!("function {}{definition}", function.name));
        }
        Some(function)
    }

    /// A function that counts its parameter `n` down to zero, in a loop or by calls.
    fn declare_repeating(&mut self, function: &Function, scope: &Scope) {
        let Signature { parameters, result } = &function.signature;
        let mut scope = scope.with("n", &Type::Number, Role::ReadOnly);
        let mut parameters = self.bind_parameters(parameters, &mut scope);
        parameters.insert(0, format!("n{}", in_signature(&Type::Number)));
        let header = format!("({}){}", parameters.join(", "), in_signature(result));
        let body = if self.has(Feature::Loops) && self.chance(40) {
            let mut statements = vec![self.countdown("n", &scope)];
            statements.extend(self.show_variables(&scope));
            statements.push(self.expression(result, &scope.at_most(1)));
            format!("{{ {}; }}", statements.join("; "))
        } else {
            let mut callee = function.clone();
            let scope = scope.repeated().deeper();
            if self.chance(25) {
                callee.name = self.fresh_name("f");
                let body = self.recursion(function, &scope);
                self.declarations.push(format!("function {}{header} => {body};", callee.name));
            }
            format!("=> {};", self.recursion(&callee, &scope))
        };
        self.declarations.push(format!("function {}{header} {body}", function.name));
    }

    /// An `if` that ends at zero, and otherwise calls `callee`: last of all, once, or twice.
    fn recursion(&mut self, callee: &Function, scope: &Scope) -> String {
        let result = &callee.signature.result;
        let last = self.branch(result, scope);
        let mut step = self.call_of(callee, Some("n - 1".to_owned()), scope);
        if self.has(Feature::Variables) && self.chance(75) {
            let annotation = on_variable(result);
            let mut bindings = format!("rest{annotation} = {step}");
            let mut inner = scope.with("rest", result, Role::Constant);
            if self.chance(25) {
                let call = self.call_of(callee, Some("n - 2".to_owned()), &inner);
                bindings += &format!(", other{annotation} = {call}");
                inner = inner.with("other", result, Role::Constant);
            }
            let mut statements =
                if self.chance(50) { self.show_variables(&inner) } else { Vec::new() };
            statements.push(self.branch(result, &inner));
            step = format!("(let {bindings} in {{ {}; }})", statements.join("; "));
        }
        if self.chance(50) {
            format!("if ({}) {last} else {step}", self.one_of(&["n <= 0", "n < 1", "!(n > 0)"]))
        } else {
            format!("if ({}) {step} else {last}", self.one_of(&["n > 0", "1 <= n", "!(n < 1)"]))
        }
    }

    pub(super) fn function_value(&mut self, signature: &Signature, scope: &Scope) -> String {
        let is_numeric = signature.parameters == [Type::Number] && signature.result == Type::Number;
        let has_builtins = self.has(Feature::Extensions) && self.has(Feature::NumberFormatting);
        let named = match self.rng.u8(..10) {
            _ if !self.has(Feature::Functors) => None,
            0 | 1 if is_numeric && has_builtins => Some(self.one_of(&["sqrt", "cos"]).to_owned()),
            2 | 3 => {
                let caller = Scope::new(scope.rank.min(VALUE_RANK + 1), scope.class_limit, 0);
                let caller = caller.pure_if(self.values_are_pure());
                self.declare_function(signature.clone(), &caller, false).map(|it| it.name)
            }
            4 if scope.depth > 0 && self.has(Feature::Types) => {
                Some(self.functor(signature, scope))
            }
            _ => None,
        };
        named.unwrap_or_else(|| self.lambda(signature, scope))
    }

    fn functor(&mut self, signature: &Signature, scope: &Scope) -> String {
        let name = self.fresh_name("Functor");
        let inner = Scope::new(scope.escaping().rank, scope.class_limit, scope.depth - 1);
        let inner = inner.with("self.state", &Type::Number, Role::Assignable);
        let invoke = self.definition(signature, inner.pure_if(self.values_are_pure()));
        let annotation = on_variable(&Type::Number);
        self.declarations.push(format!("type {name} {{ state{annotation} = 1; invoke{invoke} }}"));
        format!("(new {name}())")
    }

    fn lambda(&mut self, signature: &Signature, scope: &Scope) -> String {
        let mut inner = self.in_lambda(scope);
        let parameters = self.bind_parameters(&signature.parameters, &mut inner).join(", ");
        let header = format!("({parameters}){}", in_signature(&signature.result));
        let result = &signature.result;
        // A counter, which shows whether the lambda shares its variable or has a copy.
        let numbers = inner.variables().filter(|it| it.ty == Type::Number);
        let counter = self.pick(numbers.filter(|it| it.role == Role::Assignable));
        let has_blocks = self.has(Feature::Extensions) && scope.depth > 0;
        let body = match (self.rng.u8(..6), counter.map(|it| &it.name)) {
            (0, _) if has_blocks => {
                return format!("(function {header} {})", self.block(result, &inner.deeper()));
            }
            (1..=3, Some(name)) if !inner.is_pure => {
                let value = self.expression(result, &inner);
                format!("{{ print({name} := {name} + 1); {value}; }}")
            }
            _ => self.expression(result, &inner),
        };
        if !self.has(Feature::Functors) || self.has(Feature::Lambdas) && self.chance(40) {
            format!("(function {header} -> {body})")
        } else {
            format!("({header} => {body})")
        }
    }
}
