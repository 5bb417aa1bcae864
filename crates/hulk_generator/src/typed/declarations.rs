//! The text of the planned types, and the main expression. The rest is declared when it is needed.

use super::scope::{MAIN_RANK, Role, Scope};
use super::statements::yes_or_no;
use super::types::{Selector, Signature, Type};
use super::{Generator, in_signature, on_variable};
use crate::Feature;

impl Generator {
    pub(super) fn declare_all(&mut self) {
        for protocol in 0..self.protocols.len() {
            self.declare_protocol(protocol);
        }
        for class in 0..self.classes.len() {
            self.declare_class(class);
        }
        let main = self.main_expression(&Scope::new(MAIN_RANK, self.classes.len(), 3));
        self.declarations.push(main);
    }

    fn declare_protocol(&mut self, index: usize) {
        let protocol = self.protocols[index].clone();
        let parents: Vec<_> = protocol.extends.iter().map(|it| format!("P{it}")).collect();
        let keyword = if parents.is_empty() { "" } else { " extends " };
        let mut text = format!("protocol P{index}{keyword}{} {{", parents.join(", "));
        for (selector, Signature { parameters, result }) in self.methods(&Type::Protocol(index)) {
            let has = |&parent: &usize| self.protocols[parent].selectors.contains(&selector);
            if !protocol.extends.iter().any(has) || self.chance(20) {
                let named = self.distinct_names().into_iter().zip(parameters);
                let parameters: Vec<_> = named.map(|(name, ty)| format!("{name}: {ty}")).collect();
                text += &format!(" m{selector}({}): {result};", parameters.join(", "));
            }
        }
        self.declarations.push(text + " }");
    }

    fn declare_class(&mut self, index: usize) {
        let class = self.classes[index].clone();
        let mut text = format!("type C{index}");
        let mut scope = Scope::new(0, index, 1);
        let writes_empty_lists = self.has(Feature::Extensions) && self.chance(50);
        if !class.inherits_parameters && (writes_empty_lists || !class.parameters.is_empty()) {
            text +=
                &format!("({})", self.bind_parameters(&class.parameters, &mut scope).join(", "));
        }
        // The language's reference leaves the order of initialisers open.
        let scope = self.unordered(&scope);
        if let Some(parent) = class.parent {
            text += &format!(" inherits C{parent}");
            let parameters = self.classes[parent].parameters.clone();
            if !class.inherits_parameters && (writes_empty_lists || !parameters.is_empty()) {
                text += &self.afresh(|it| it.arguments(&parameters, &scope));
            }
        }
        text += " {";
        for (number, ty) in (class.first_attribute..).zip(&class.attributes) {
            let value = self.afresh(|it| it.expression(ty, &scope));
            text += &format!(" x{number}{} = {value};", on_variable(ty));
        }
        text += &self.describe_method(index);

        let inherited = class.parent.map_or(0, |it| self.methods(&Type::Class(it)).len());
        for (position, (selector, signature)) in
            self.methods(&Type::Class(index)).into_iter().enumerate()
        {
            let is_override = position < inherited;
            if !is_override || self.chance(60) {
                let Selector { rank, is_pure, .. } = self.selectors[selector];
                let mut scope = Scope::new(rank, self.classes.len(), 2).pure_if(is_pure).with(
                    "self",
                    &Type::Class(index),
                    Role::Constant,
                );
                scope.owner = Some(index);
                scope.base = is_override.then(|| signature.clone());
                text += &format!(" m{selector}{}", self.definition(&signature, scope));
            }
        }
        self.declarations.push(text + " }");
    }

    /// Every class has `describe`, which gives its plain attributes as text to be shown.
    fn describe_method(&self, index: usize) -> String {
        let class = &self.classes[index];
        let mut parts = vec![format!("\"{}\"", ["Ash", "Birch", "Cedar", "Elm"][index % 4])];
        for (number, ty) in (class.first_attribute..).zip(&class.attributes) {
            match ty {
                Type::Number | Type::String => parts.push(format!("self.x{number}")),
                Type::Boolean => parts.push(yes_or_no(&format!("self.x{number}"))),
                _ => {}
            }
        }
        parts.extend(class.parent.map(|_| "base()".to_owned()));
        format!(" describe(){} => {};", in_signature(&Type::String), parts.join(" @@ "))
    }

    /// What follows the name of a function or a method.
    pub(super) fn definition(&mut self, signature: &Signature, mut scope: Scope) -> String {
        let parameters = self.bind_parameters(&signature.parameters, &mut scope).join(", ");
        let result = &signature.result;
        // Pure code has little use for statements.
        let body = self.afresh(|it| match it.rng.u8(..if scope.is_pure { 25 } else { 10 }) {
            0..=2 => it.block(result, &scope),
            3 | 4 => format!("{{ {}; }}", it.procedure(Some(result), &scope)),
            _ => format!("=> {};", it.expression(result, &scope)),
        });
        format!("({parameters}){} {body}", in_signature(result))
    }
}
