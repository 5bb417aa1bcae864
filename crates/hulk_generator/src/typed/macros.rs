//! Macros with each kind of parameter, and macros that match.

use super::scope::{Role, Scope};
use super::types::Type;
use super::{Generator, in_signature, on_variable};
use crate::Feature;

#[derive(Clone)]
pub(super) struct Macro {
    name: String,
    rank: u8,
    is_pure: bool,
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
        if !self.has(Feature::Macros) && !self.has(Feature::DefMacros) {
            return None;
        }
        let fits = |it: &Macro| {
            it.rank < scope.rank && it.result == *result && (it.is_pure || !scope.is_pure)
        };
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
        let chosen = chosen.as_str();
        let scope = &if placeholder.is_some() { scope.without(chosen) } else { scope.clone() };
        let mut arguments = Vec::new();
        if let Some(ty) = symbol {
            let places = self.places(scope).into_iter();
            let (place, ..) =
                self.pick(places.filter(|it| it.1 == *ty && it.2 == Role::Assignable))?;
            arguments.push(format!("@{place}"));
        }
        // An argument with an effect shows how often it is evaluated.
        let by_name_scope = if self.chance(30) { scope.clone() } else { self.unordered(scope) };
        arguments.extend(by_name.iter().map(|ty| self.exactly(ty, &by_name_scope)));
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
            1 if self.has(Feature::NumberFormatting) => {
                format!("cos({})", self.expression(&Type::Number, &self.unordered(scope)))
            }
            1 | 2 => self.expression(&Type::Number, &Scope::new(0, 0, 0)),
            3 => format!("(-{})", self.arithmetic(depth - 1, scope)),
            _ => {
                let [left, right] = [(); 2].map(|()| self.arithmetic(depth - 1, scope));
                format!("({left} {} {right})", self.one_of(&["+", "*", "-"]))
            }
        }
    }

    fn declare_macro(&mut self, result: &Type, caller: &Scope) -> Option<Macro> {
        let has_room = self.macros.len() < self.habits.most_declarations;
        let rank = caller.rank.checked_sub(1).filter(|_| has_room)?;
        let (limit, is_pure) = (caller.class_limit, caller.is_pure);
        let is_def = !self.has(Feature::Macros) || self.has(Feature::DefMacros) && self.chance(70);
        let form = if !is_def {
            let by_name = self.types(limit, 1);
            Form::Plain { symbol: None, by_name, placeholder: None, block: None }
        } else if self.chance(30) {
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
        let name = self.fresh_name("expand");
        let declared = Macro { name: name.clone(), rank, is_pure, result: result.clone(), form };
        self.macros.push(declared.clone());
        let scope = Scope::new(rank, limit, 1).pure_if(is_pure);
        let (parameters, body) = self.afresh(|it| it.macro_parts(&declared, scope));
        let header = format!("{name}({parameters}){}", in_signature(result));
        self.declarations.push(if is_def {
            format!("def {header} => {body};")
        } else if body.starts_with('{') {
            format!("define {header} {body}")
        } else {
            format!("define {header} -> {body};")
        });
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
            let name = self.variable_name();
            let shown = self.show("body", ty, &scope.without(&name));
            statements.push(format!("let {name} = 1 in {shown}"));
        }
        if statements.is_empty() && self.chance(40) {
            return (parameters.join(", "), self.exactly(&declared.result, &scope));
        }
        statements.extend([self.statement(&scope), self.exactly(&declared.result, &scope)]);
        (parameters.join(", "), format!("{binding}{{ {}; }}", statements.join("; ")))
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
                let call = format!("{}({binder})", declared.name);
                recursions += &(self.show(&call, &declared.result, &inner) + "; ");
            }
            let value = self.exactly(&declared.result, &inner.deeper());
            text += &format!(" case ({pattern}) => {{ {recursions}{value}; }};");
        }
        format!("{text} default => {}; }}", self.exactly(&declared.result, &scope))
    }
}
