//! Calls of every kind, and the functions, lambdas and functors that they need.

use super::scope::{Role, Scope, VALUE_RANK};
use super::types::{Signature, Type};
use super::{Generator, in_signature, on_variable};

/// Past this many, calls go to the functions that there are.
const MOST_FUNCTIONS: usize = 8;

#[derive(Clone)]
pub(super) struct Function {
    name: String,
    rank: u8,
    signature: Signature,
    /// It then takes how deep to go before its other parameters.
    is_recursive: bool,
}

impl Generator {
    /// A call whose result conforms to `wanted`.
    pub(super) fn call(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<String> {
        let any = self.random_type(scope.class_limit, 1);
        let result = wanted.unwrap_or(&any);
        match self.rng.u8(..10) {
            0..=3 => self.method_call(wanted, scope),
            4..=6 => self.call_in_scope(wanted, scope),
            7 if scope.rank > VALUE_RANK => {
                let parameters = self.types(scope.class_limit, 0);
                let signature =
                    Signature { parameters: parameters.clone(), result: result.clone() };
                let callee = self.exactly(&Type::Function(Box::new(signature)), scope);
                Some(callee + &self.arguments(&parameters, scope))
            }
            _ => None,
        }
        .or_else(|| self.function_call(result, scope))
    }

    pub(super) fn arguments(&mut self, parameters: &[Type], scope: &Scope) -> String {
        let arguments: Vec<_> = parameters.iter().map(|ty| self.expression(ty, scope)).collect();
        format!("({})", arguments.join(", "))
    }

    fn gives(&self, signature: &Signature, wanted: Option<&Type>) -> bool {
        let result = &signature.result;
        wanted.is_none_or(|it| result == it || self.widening > 0 && self.conforms(result, it))
    }

    fn method_call(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<String> {
        let mut receivers = self.declared_types(scope.class_limit);
        let held = scope.variables().map(|it| &it.ty);
        receivers.extend(held.flat_map(|ty| std::iter::repeat_n(ty.clone(), 3)));
        let mut methods = Vec::new();
        for receiver in &receivers {
            for (selector, signature) in self.methods(receiver) {
                if self.selectors[selector].rank < scope.rank && self.gives(&signature, wanted) {
                    methods.push((receiver, selector, signature));
                }
            }
        }
        let (receiver, selector, signature) = self.pick(methods)?;
        let receiver = self.exactly(receiver, scope);
        Some(format!("{receiver}.m{selector}{}", self.arguments(&signature.parameters, scope)))
    }

    /// A call of `base`, or of a variable.
    fn call_in_scope(&mut self, wanted: Option<&Type>, scope: &Scope) -> Option<String> {
        let mut callees: Vec<_> = scope.base.iter().map(|it| ("base".to_owned(), it)).collect();
        for variable in scope.variables() {
            if let Type::Function(signature) = &variable.ty
                && (scope.rank > VALUE_RANK || variable.role == Role::Captured)
            {
                let method = if self.chance(20) { ".invoke" } else { "" };
                callees.push((format!("{}{method}", variable.name), signature));
            }
        }
        callees.retain(|(_, signature)| self.gives(signature, wanted));
        let (callee, signature) = self.pick(callees)?;
        Some(callee + &self.arguments(&signature.parameters, scope))
    }

    /// A call whose result has just this type.
    pub(super) fn function_call(&mut self, result: &Type, scope: &Scope) -> Option<String> {
        let fits = |it: &Function| it.rank < scope.rank && it.signature.result == *result;
        let function = match self.pick(self.functions.clone().into_iter().filter(fits)) {
            Some(function) if self.chance(70) => function,
            _ => {
                let parameters = self.types(scope.class_limit, 1);
                let is_recursive = self.chance(20);
                let signature = Signature { parameters, result: result.clone() };
                self.declare_function(signature, scope.rank, is_recursive)?
            }
        };
        let levels = function.is_recursive.then(|| self.rng.u8(..3).to_string());
        Some(self.call_of(&function, levels, scope))
    }

    fn call_of(&mut self, function: &Function, levels: Option<String>, scope: &Scope) -> String {
        let arguments = function.signature.parameters.iter().map(|ty| self.expression(ty, scope));
        let arguments: Vec<_> = levels.into_iter().chain(arguments).collect();
        format!("{}({})", function.name, arguments.join(", "))
    }

    fn declare_function(
        &mut self,
        signature: Signature,
        rank_above: u8,
        is_recursive: bool,
    ) -> Option<Function> {
        let rank = rank_above.checked_sub(1).filter(|_| self.functions.len() < MOST_FUNCTIONS)?;
        let function = Function { name: self.fresh_name("f"), rank, signature, is_recursive };
        self.functions.push(function.clone());
        let scope = Scope::new(rank, self.classes.len(), 2);
        let definition = if is_recursive {
            self.recursive_definition(&function, scope.deeper())
        } else {
            self.definition(&function.signature, scope)
        };
        self.declarations.push(format!("function {}{definition}", function.name));
        Some(function)
    }

    fn recursive_definition(&mut self, function: &Function, scope: Scope) -> String {
        let Signature { parameters, result } = &function.signature;
        let mut scope = scope.with("n", &Type::Number, Role::Constant);
        let mut parameters = self.bind_parameters(parameters, &mut scope);
        parameters.insert(0, format!("n{}", in_signature(&Type::Number)));
        let last = self.expression(result, &scope);
        let call = self.call_of(function, Some("n - 1".to_owned()), &scope);
        let step = self.expression(result, &scope.with("rest", result, Role::Constant));
        format!(
            "({}){} => if (n <= 0) {last} else let rest{} = {call} in {step};",
            parameters.join(", "),
            in_signature(result),
            on_variable(result),
        )
    }

    pub(super) fn function_value(&mut self, signature: &Signature, scope: &Scope) -> String {
        let is_numeric = signature.parameters == [Type::Number] && signature.result == Type::Number;
        let named = match self.rng.u8(..10) {
            0 | 1 if is_numeric => Some(self.one_of(&["sqrt", "cos"]).to_owned()),
            2 | 3 => {
                let rank_above = scope.rank.min(VALUE_RANK + 1);
                self.declare_function(signature.clone(), rank_above, false).map(|it| it.name)
            }
            4 if scope.depth > 0 => Some(self.functor(signature, scope)),
            _ => None,
        };
        named.unwrap_or_else(|| self.lambda(signature, scope))
    }

    fn functor(&mut self, signature: &Signature, scope: &Scope) -> String {
        let name = self.fresh_name("Functor");
        let inner = Scope::new(scope.escaping().rank, scope.class_limit, scope.depth - 1);
        let inner = inner.with("self.state", &Type::Number, Role::Assignable);
        let invoke = self.definition(signature, inner);
        self.declarations.push(format!("type {name} {{ state = 1; invoke{invoke} }}"));
        format!("(new {name}())")
    }

    fn lambda(&mut self, signature: &Signature, scope: &Scope) -> String {
        let mut inner = scope.in_lambda();
        let parameters = self.bind_parameters(&signature.parameters, &mut inner).join(", ");
        let header = format!("({parameters}){}", in_signature(&signature.result));
        let result = &signature.result;
        // A counter, which shows whether the lambda shares its variable or has a copy.
        let numbers = inner.variables().filter(|it| it.ty == Type::Number);
        let counter = self.pick(numbers.filter(|it| it.role == Role::Assignable));
        match (self.rng.u8(..6), counter.map(|it| &it.name)) {
            (0, _) => format!("(function {header} -> {})", self.expression(result, &inner)),
            (1, _) if scope.depth > 0 => {
                format!("(function {header} {})", self.block(result, &inner.deeper()))
            }
            (2 | 3, Some(name)) => {
                let value = self.expression(result, &inner);
                format!("({header} => {{ print({name} := {name} + 1); {value} }})")
            }
            _ => format!("({header} => {})", self.expression(result, &inner)),
        }
    }
}
