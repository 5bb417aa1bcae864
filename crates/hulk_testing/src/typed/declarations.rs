//! The text of the planned types, and the main expression. The rest is declared when it is needed.

use super::scope::{MAIN_RANK, Role, Scope};
use super::types::{Signature, Type};
use super::{Generator, in_signature, on_variable};

impl Generator {
    pub(super) fn declare_all(&mut self) {
        (0..self.protocols.len()).for_each(|protocol| self.declare_protocol(protocol));
        (0..self.classes.len()).for_each(|class| self.declare_class(class));

        let mut scope = Scope::new(MAIN_RANK, self.classes.len(), 3);
        let mut main = String::new();
        for _ in 0..3 {
            let (binding, inner) = self.binding(&scope);
            main += &format!("let {binding} in ");
            scope = inner;
        }
        let mut statements: Vec<_> = (0..5).map(|_| self.statement(&scope)).collect();
        statements.extend(scope.variables().map(|it| format!("print({})", it.name)));
        self.declarations.push(format!("{main}{{ {}; }}", statements.join("; ")));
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
        let mut scope = Scope::new(0, index, 1);
        let mut text = format!("type C{index}");
        if !class.inherits_parameters {
            text +=
                &format!("({})", self.bind_parameters(&class.parameters, &mut scope).join(", "));
        }
        if let Some(parent) = class.parent {
            text += &format!(" inherits C{parent}");
            if !class.inherits_parameters {
                text += &self.arguments(&self.classes[parent].parameters.clone(), &scope);
            }
        }
        text += " {";
        for (position, ty) in class.attributes.iter().enumerate() {
            text += &format!(" x{position}{} = {};", on_variable(ty), self.expression(ty, &scope));
        }

        let inherited = class.parent.map_or(0, |it| self.methods(&Type::Class(it)).len());
        for (position, (selector, signature)) in
            self.methods(&Type::Class(index)).into_iter().enumerate()
        {
            let is_override = position < inherited;
            if !is_override || self.chance(60) {
                let mut scope = Scope::new(self.selectors[selector].rank, self.classes.len(), 2)
                    .with("self", &Type::Class(index), Role::Constant);
                scope.owner = Some(index);
                scope.base = is_override.then(|| signature.clone());
                text += &format!(" m{selector}{}", self.definition(&signature, scope));
            }
        }
        self.declarations.push(text + " }");
    }

    /// What follows the name of a function or a method.
    pub(super) fn definition(&mut self, signature: &Signature, mut scope: Scope) -> String {
        let parameters = self.bind_parameters(&signature.parameters, &mut scope).join(", ");
        let result = &signature.result;
        let body = if self.chance(40) {
            self.block(result, &scope)
        } else {
            format!("=> {};", self.expression(result, &scope))
        };
        format!("({parameters}){} {body}", in_signature(result))
    }
}
