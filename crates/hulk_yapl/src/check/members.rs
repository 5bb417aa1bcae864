//! The rules for variables, attributes, assignments and calls.

use hulk_language_kit::{ItemKey, Name};

use super::{Checker, Demand, Problem};
use crate::class_table::{Attribute, Signature, attribute, method};
use crate::hierarchy::{ClassId, Type, TypeUse};
use crate::member::{Call, ExprId, ExprKind, MemberKind};

impl<'db> Checker<'db> {
    fn key(&self, class: ClassId, name: &Name) -> ItemKey<'db> {
        ItemKey::new(self.db, self.file, self.hierarchy.name(class).clone(), name.text.clone(), 0)
    }

    fn attribute(&self, class: ClassId, name: &Name) -> Option<Attribute> {
        attribute(self.db, self.key(class, name))
    }

    /// Reports that `class` lacks a member, unless an error may have cost it some.
    fn lacks(&mut self, class: ClassId, name: &Name, problem: Problem) -> Type {
        if !self.hierarchy.is_uncertain(class) {
            self.report(name.spot, problem);
        }
        Type::Unknown
    }

    pub(super) fn variable(&mut self, id: ExprId, name: &Name) -> Type {
        if let Some(local) = self.scopes.get(&name.text) {
            self.typed.locals.insert(id, local);
            return self.typed.local_types[local];
        }
        let Some(attribute) = self.attribute(self.class, name) else {
            return self.lacks(self.class, name, Problem::UndefinedVariable);
        };
        if let MemberKind::Attribute { position } = self.member.kind
            && attribute.class == self.class
            && attribute.position > position
        {
            self.report(name.spot, Problem::LaterAttribute);
        }
        attribute.ty
    }

    pub(super) fn field(&mut self, receiver: ExprId, name: &Name) -> Type {
        let owner = self.infer(receiver);
        let Some(class) = owner.class(self.class) else { return Type::Unknown };
        match self.attribute(class, name) {
            Some(Attribute { ty: Type::SelfType, .. }) => owner,
            Some(attribute) => attribute.ty,
            None => self.lacks(class, name, Problem::NoSuchAttribute(class)),
        }
    }

    pub(super) fn assign(&mut self, target: ExprId, value: ExprId) -> Type {
        let (declared, found) = (self.infer(target), self.infer(value));
        let Some(demand) = self.target(target) else { return Type::Unknown };
        self.require_fit(value, declared, demand);
        match self.conforms(found, declared) {
            true => found,
            false if found.converts_to(declared) => declared,
            false => Type::Unknown,
        }
    }

    /// The declaration of an inferred target, if it may be assigned.
    fn target(&mut self, target: ExprId) -> Option<Demand> {
        let exprs = &self.member.exprs;
        let (class, name) = match &exprs[target].kind {
            ExprKind::Variable(name) => match self.typed.locals.get(target) {
                Some(&local) => return Some(Demand::Local(local)),
                None => (self.class, name),
            },
            ExprKind::Field { receiver, name } => {
                let class = self.typed.types[*receiver].class(self.class)?;
                let is_own = exprs[*receiver].kind == ExprKind::SelfValue;
                if self.attribute(class, name)?.ty == Type::SelfType && !is_own {
                    self.report(name.spot, Problem::ForeignSelfTypeAttribute);
                    return None;
                }
                (class, name)
            }
            ExprKind::SelfValue => {
                self.report(self.spot(target), Problem::AssignedSelf);
                return None;
            }
            _ => return None,
        };
        Some(Demand::Attribute { class, name: name.text.clone() })
    }

    pub(super) fn call(&mut self, call: &Call) -> Type {
        for &argument in &call.arguments {
            self.infer(argument);
        }
        let receiver = call.receiver.map_or(Type::SelfType, |receiver| self.infer(receiver));
        let Some((class, signature)) = self.callee(call, receiver) else { return Type::Unknown };
        let given = call.arguments.len();
        if given == signature.parameters.len() {
            for (position, &argument) in call.arguments.iter().enumerate() {
                let demand = Demand::Argument { class, method: call.name.text.clone(), position };
                self.require_fit(argument, signature.parameters[position], demand);
            }
        } else {
            self.report(call.name.spot, Problem::WrongArgumentCount { class, given });
        }
        match signature.result {
            Type::SelfType => receiver,
            Type::Void => Type::OBJECT,
            result => result,
        }
    }

    /// The class in which the method is looked up, and what is found there.
    fn callee(&mut self, call: &Call, receiver: Type) -> Option<(ClassId, &'db Signature)> {
        let class = match call.ancestor.as_ref().zip(call.receiver) {
            Some((name, id)) => {
                let ancestor = self.resolve(Some(name), TypeUse::Ancestor);
                if !self.conforms(receiver, ancestor) {
                    let problem =
                        Problem::NotAnAncestor { receiver: self.spot(id), found: receiver };
                    self.report(name.spot, problem);
                    return None;
                }
                ancestor.class(self.class)?
            }
            None => receiver.class(self.class)?,
        };
        if let Some(signature) = method(self.db, self.key(class, &call.name)) {
            return Some((class, signature));
        }
        let has_receiver = call.receiver.is_some();
        if !has_receiver && let Some(signature) = method(self.db, self.key(ClassId::IO, &call.name))
        {
            self.lacks(class, &call.name, Problem::IoWithoutInheriting);
            return Some((ClassId::IO, signature));
        }
        self.lacks(class, &call.name, Problem::NoSuchMethod { class, has_receiver });
        None
    }
}
