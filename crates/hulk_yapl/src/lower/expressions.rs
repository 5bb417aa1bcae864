//! Lowers the expressions of one body. Each value is held as its static type says.

use std::cmp::Reverse;

use hulk_ir::{self as ir, Builtin, FieldId, FunctionBuilder, Operation, Primitive, UnsetUse};
use hulk_ir::{Value, Variable};
use hulk_language_kit::{Comparison, Flow, Name, Piece, Spot};
use la_arena::ArenaMap;

use super::objects::default_value;
use super::{Program, representation};
use crate::check::Typed;
use crate::hierarchy::{ClassId, Type};
use crate::items::PlacedMember;
use crate::member::{Call, ExprId, ExprKind, LocalId};
use crate::messages::run_time;

pub(super) struct BodyLowering<'a, 'db> {
    pub(super) program: &'a Program<'db>,
    pub(super) code: &'a mut FunctionBuilder,
    pub(super) typed: &'db Typed,
    placed: &'db PlacedMember,
    variables: ArenaMap<LocalId, Variable>,
}

impl Flow for BodyLowering<'_, '_> {
    fn code(&mut self) -> &mut FunctionBuilder {
        self.code
    }
}

impl<'a, 'db> BodyLowering<'a, 'db> {
    /// The value of a member's body as a `result`. The function's first parameter is `self`.
    pub(super) fn lower(
        program: &'a Program<'db>,
        code: &'a mut FunctionBuilder,
        placed: &'db PlacedMember,
        result: Type,
    ) -> Value {
        let (typed, body) = program.typed(placed).zip(placed.member.body).expect("it has a body");
        let mut this = BodyLowering { program, code, typed, placed, variables: ArenaMap::new() };
        for (position, &parameter) in placed.member.parameters().iter().enumerate() {
            this.bind(parameter, this.code.parameter(position + 1));
        }
        let value = this.value_as(body, result);
        if result == Type::Void { this.code.unset() } else { value }
    }

    pub(super) fn at(&mut self, spot: Spot) -> &mut FunctionBuilder {
        self.code.at(self.program.place(self.placed.map[spot]))
    }

    fn bind(&mut self, local: LocalId, value: Value) {
        let variable = self.code.variable(representation(self.typed.local_types[local]));
        self.code.set(variable, value);
        self.variables.insert(local, variable);
    }

    fn class_of(&self, ty: Type) -> ClassId {
        ty.class(self.placed.class).expect("a checked expression has a class")
    }

    /// The value of `id`, converted between `Int` and `Bool` if `expected` asks for that.
    pub(super) fn value_as(&mut self, id: ExprId, expected: Type) -> Value {
        let value = self.value(id);
        match (self.typed.types[id], expected) {
            (Type::BOOL, Type::INT) => self.code.primitive(Primitive::BoolToInt, &[value]),
            (Type::INT, Type::BOOL) => self.compare_with(Comparison::NotEqual, value, 0),
            _ => value,
        }
    }

    pub(super) fn value(&mut self, id: ExprId) -> Value {
        let (expr, ty) = (&self.placed.member.exprs[id], self.typed.types[id]);
        let value = match &expr.kind {
            ExprKind::Missing => unreachable!("the check found no syntax error"),
            ExprKind::Int(number) => self.code.int((*number).into()),
            ExprKind::String(text) => self.code.string(text),
            ExprKind::Bool(truth) => self.code.bool(*truth),
            ExprKind::SelfValue => self.code.parameter(0),
            ExprKind::Variable(_) | ExprKind::Field { .. } => match self.location(id) {
                Location::Variable(variable) => self.code.get(variable),
                Location::Field(object, field) => self.code.get_field(object, field),
            },
            ExprKind::Call(call) => self.call(call),
            ExprKind::New(_) => self.instantiate(expr.spot, ty),
            ExprKind::Block(steps) => {
                steps.iter().fold(None, |_, step| Some(self.value(*step))).expect("it has a step")
            }
            &ExprKind::If { condition, branches: [first, second] } => {
                let (condition, held) = (self.value_as(condition, Type::BOOL), representation(ty));
                self.choose(condition, held, |this| this.value(first), |this| this.value(second))
            }
            &ExprKind::While { condition, body } => {
                let goes_on = |this: &mut Self| this.value_as(condition, Type::BOOL);
                self.while_loop(goes_on, |this, _| _ = this.value(body));
                self.code.unset()
            }
            ExprKind::Let { bindings, body } => self.let_in(bindings, *body),
            ExprKind::Case { subject, branches } => self.case(*subject, branches, ty),
            &ExprKind::Prefix { operator, operand, .. } => self.prefix(operator, operand),
            &ExprKind::Binary { operator, operator_spot, operands } => {
                self.binary(operator, operator_spot, operands)
            }
            &ExprKind::Assign { target, value } => {
                let value = self.value_as(value, self.typed.types[target]);
                match self.location(target) {
                    Location::Variable(variable) => self.code.set(variable, value),
                    Location::Field(object, field) => self.code.set_field(object, field, value),
                }
                value
            }
        };
        self.code.convert(value, representation(ty))
    }

    /// Evaluates the path to a variable or an attribute.
    fn location(&mut self, id: ExprId) -> Location {
        let (object, owner, name) = match &self.placed.member.exprs[id].kind {
            ExprKind::Variable(name) => match self.typed.locals.get(id) {
                Some(&local) => return Location::Variable(self.variables[local]),
                None => (self.code.parameter(0), Type::SelfType, name),
            },
            ExprKind::Field { receiver, name } => {
                (self.value(*receiver), self.typed.types[*receiver], name)
            }
            _ => unreachable!("only a path is assigned"),
        };
        let attribute = self.program.classes.attribute(self.class_of(owner), &name.text);
        self.at(name.spot);
        Location::Field(object, self.program.fields[attribute.expect("the check found it")])
    }

    fn call(&mut self, call: &Call) -> Value {
        let (program, Name { text: name, spot }) = (self.program, &call.name);
        let receiver_type = call.receiver.map_or(Type::SelfType, |it| self.typed.types[it]);
        let ancestor = call.ancestor.as_ref();
        let ancestor = ancestor.and_then(|it| program.classes.hierarchy.class_named(&it.text));
        let class = ancestor.unwrap_or(self.class_of(receiver_type));
        let own = program.classes.method(class, name);
        let method = own.or(program.classes.method(ClassId::IO, name)).expect("the check found it");

        let arguments = call.arguments.iter().zip(program.classes.signature(method).parameters);
        let mut operands: Vec<_> = arguments.map(|(id, ty)| self.value_as(*id, ty)).collect();
        let receiver = call.receiver.map_or(self.code.parameter(0), |it| self.value(it));
        operands.insert(0, receiver);

        let shown = program.module.selector(name, call.arguments.len());
        self.at(*spot).check_set(receiver, UnsetUse::Call(shown));
        if ancestor.is_some() || own.is_none() || class.is_basic() {
            return self.code.call(program.functions[method], &operands);
        }
        let (selector, within) = (program.selector(method), Some(program.layout(class).class));
        let result = self.code.emit(Operation::CallMethod { selector, within }, &operands);
        result.expect("a call has a result")
    }

    fn instantiate(&mut self, spot: Spot, ty: Type) -> Value {
        let (program, class, this) = (self.program, self.class_of(ty), self.code.parameter(0));
        let (within, code) = (Some(program.layout(class).class), self.at(spot));
        match ty {
            Type::SelfType => code.call_method(program.new_of_same_class(), within, this, &[]),
            _ => program.new_instance(code, class),
        }
    }

    fn let_in(&mut self, bindings: &[(LocalId, Option<ExprId>)], body: ExprId) -> Value {
        for &(local, initialiser) in bindings {
            let ty = self.typed.local_types[local];
            let value = match initialiser {
                Some(initialiser) => self.value_as(initialiser, ty),
                None => default_value(self.code, ty),
            };
            self.bind(local, value);
        }
        self.value(body)
    }

    fn case(&mut self, subject: ExprId, branches: &[(LocalId, ExprId)], ty: Type) -> Value {
        let (program, spot) = (self.program, self.placed.member.exprs[subject].spot);
        let value = self.value(subject);
        let value = self.code.convert(value, ir::Type::Any);
        let (result, after) = (self.code.variable(representation(ty)), self.code.new_block());

        // In the preorder a class comes after its ancestors, so the last match is the nearest.
        let with_class =
            |&(local, body)| (self.class_of(self.typed.local_types[local]), local, body);
        let mut branches: Vec<(ClassId, LocalId, ExprId)> =
            branches.iter().map(with_class).collect();
        branches.sort_by_key(|(class, ..)| Reverse(program.classes.hierarchy.ranks(*class).start));
        for (class, local, body) in branches {
            let matches = self.code.is_instance(value, program.layout(class).with_descendants);
            self.when(matches, |this| {
                this.bind(local, value);
                let outcome = this.value(body);
                this.code.set(result, outcome);
                this.code.jump(after);
            });
        }
        fail_unmatched(self.at(spot), value);
        self.code.switch_to(after);
        self.code.get(result)
    }
}

enum Location {
    Variable(Variable),
    Field(Value, FieldId),
}

fn fail_unmatched(code: &mut FunctionBuilder, value: Value) {
    let is_void = code.primitive(Primitive::IsUnset, &[value]);
    let is_object = code.not(is_void);
    let (error, message) = run_time::CASE_ON_VOID;
    code.require(is_object, error, |code| code.string(message));
    let (error, [before, after]) = run_time::NO_BRANCH;
    let class = code.builtin(Builtin::ClassName, &[value]);
    let message = code.text(&[Piece::Fixed(before), Piece::Shown(class), Piece::Fixed(after)]);
    code.fail(error, message);
}
