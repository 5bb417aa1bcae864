//! Macros with each kind of parameter, and macros that match.

use super::scope::{Role, Scope};
use super::types::Type;
use super::{Generator, in_signature, on_variable};

/// Past this many, calls go to the macros that there are.
const MOST_MACROS: usize = 4;

#[derive(Clone)]
pub(super) struct Macro {
    name: String,
    rank: u8,
    result: Type,
    form: Form,
}

#[derive(Clone)]
enum Form {
    /// One parameter, a sum or product that it takes apart.
    Matching,
    /// The parameters, in this order.
    Plain {
        symbol: Option<Type>,
        by_name: Vec<Type>,
        placeholder: Option<Type>,
        block: Option<Type>,
    },
}

impl Generator {
    pub(super) fn macro_call(&mut self, result: &Type, scope: &Scope) -> Option<String> {
        let fits = |it: &Macro| it.rank < scope.rank && it.result == *result;
        let called = match self.pick(self.macros.clone().into_iter().filter(fits)) {
            Some(called) => called,
            None => self.declare_macro(result, scope)?,
        };
        // The macro may put its arguments in a lambda.
        let scope = &scope.escaping();
        let Form::Plain { symbol, by_name, placeholder, block } = &called.form else {
            return Some(format!("{}({})", called.name, self.arithmetic(2, scope)));
        };

        let chosen = self.variable_name();
        let scope = &if placeholder.is_some() { scope.without(chosen) } else { scope.clone() };
        let mut arguments = Vec::new();
        if let Some(ty) = symbol {
            let places = self.places(scope).into_iter();
            let (place, ..) =
                self.pick(places.filter(|it| it.1 == *ty && it.2 == Role::Assignable))?;
            arguments.push(format!("@{place}"));
        }
        arguments.extend(by_name.iter().map(|ty| self.exactly(ty, scope)));
        arguments.extend(placeholder.as_ref().map(|_| chosen.to_owned()));
        let block = block.as_ref().map_or(String::new(), |ty| {
            let inner = placeholder.as_ref().map(|it| scope.with(chosen, it, Role::Substituted));
            let inner = inner.as_ref().unwrap_or(scope);
            format!(" {{ {}; {} }}", self.statement(inner), self.exactly(ty, inner))
        });
        Some(format!("({}({}){block})", called.name, arguments.join(", ")))
    }

    fn arithmetic(&mut self, depth: u8, scope: &Scope) -> String {
        match self.rng.u8(if depth == 0 { 0..3 } else { 0..9 }) {
            0 => self.one_of(&["0", "1", "2"]).to_owned(),
            1 => format!("cos({})", self.expression(&Type::Number, scope)),
            2 => self.expression(&Type::Number, &Scope::new(0, 0, 0)),
            3 => format!("(-{})", self.arithmetic(depth - 1, scope)),
            _ => {
                let [left, right] = [(); 2].map(|()| self.arithmetic(depth - 1, scope));
                format!("({left} {} {right})", self.one_of(&["+", "*", "-"]))
            }
        }
    }

    fn declare_macro(&mut self, result: &Type, caller: &Scope) -> Option<Macro> {
        let rank = caller.rank.checked_sub(1).filter(|_| self.macros.len() < MOST_MACROS)?;
        let limit = caller.class_limit;
        let form = if self.chance(30) {
            Form::Matching
        } else {
            let assignable = self.places(caller).into_iter().filter(|it| it.2 == Role::Assignable);
            let block = self.chance(60).then(|| self.random_type(limit, 0));
            Form::Plain {
                symbol: self.pick(assignable).map(|it| it.1).filter(|_| self.chance(60)),
                by_name: self.types(limit, 1),
                placeholder: (block.is_some() && self.chance(60))
                    .then(|| self.random_type(limit, 0)),
                block,
            }
        };
        let declared =
            Macro { name: self.fresh_name("expand"), rank, result: result.clone(), form };
        self.macros.push(declared.clone());
        let (parameters, body) = self.macro_parts(&declared, Scope::new(rank, limit, 1));
        let (keyword, name) = (self.one_of(&["def", "define"]), &declared.name);
        let annotation = in_signature(result);
        self.declarations.push(format!("{keyword} {name}({parameters}){annotation} => {body};"));
        Some(declared)
    }

    /// The parameters and the body.
    fn macro_parts(&mut self, declared: &Macro, mut scope: Scope) -> (String, String) {
        let Form::Plain { symbol, by_name, placeholder, block } = &declared.form else {
            return (format!("e{}", in_signature(&Type::Number)), self.cases(declared, &scope));
        };
        let [symbol_name, names @ ..] = self.distinct_names();
        let (mut parameters, mut statements) = (Vec::new(), Vec::new());
        for (name, ty) in names.into_iter().zip(by_name) {
            parameters.push(format!("{name}{}", in_signature(ty)));
            scope = scope.with(name, ty, Role::Substituted);
        }
        if let Some(ty) = symbol {
            parameters.insert(0, format!("@{symbol_name}{}", in_signature(ty)));
            scope = scope.with(symbol_name, ty, Role::Assignable);
            statements.push(format!("{symbol_name} := {}", self.expression(ty, &scope)));
        }
        let mut binding = String::new();
        if let Some(ty) = placeholder {
            parameters.push(format!("$item{}", in_signature(ty)));
            binding = format!("let item{} = {} in ", on_variable(ty), self.expression(ty, &scope));
            scope = scope.with("item", ty, Role::Assignable);
        }
        if let Some(ty) = block {
            parameters.push(format!("*body{}", in_signature(ty)));
            scope = scope.with("body", ty, Role::Substituted);
            statements.push(format!("let {} = 1 in print(body)", self.variable_name()));
        }
        statements.extend([self.statement(&scope), self.exactly(&declared.result, &scope)]);
        (parameters.join(", "), format!("{binding}{{ {} }}", statements.join("; ")))
    }

    fn cases(&mut self, declared: &Macro, scope: &Scope) -> String {
        let mut patterns = vec!["p: Number + q: Number", "p: Number * 1", "-p: Number", "0"];
        patterns.push("(p: Number * q: Number) - 2");
        self.rng.shuffle(&mut patterns);
        let scope = scope.with("e", &Type::Number, Role::Substituted);
        let mut text = "match (e) {".to_owned();
        for pattern in &patterns[..3] {
            let binders = ["p", "q"].into_iter().filter(|it| pattern.contains(&format!("{it}:")));
            let (mut inner, mut recursions) = (scope.clone(), String::new());
            for binder in binders {
                inner = inner.with(binder, &Type::Number, Role::Substituted);
                recursions += &format!("print({}({binder})); ", declared.name);
            }
            let value = self.exactly(&declared.result, &inner.deeper());
            text += &format!(" case ({pattern}) => {{ {recursions}{value} }};");
        }
        format!("{text} default => {}; }}", self.exactly(&declared.result, &scope))
    }
}
