//! Where variables live, and whether they have a value.
//!
//! A variable is a pair of registers, unless a procedure or another body can reach it: then it is
//! a cell. No two variables hold the same sequence, except that a read-only input borrows one.

use hulk_ir::{self as ir, Builtin, Value};
use hulk_language_kit::{Flow, SmolStr};
use la_arena::ArenaMap;

use super::support::Cell;
use super::{BodyLowering, representation};
use crate::body::{BodyKind, ExprId, ExprKind, Role, Type};
use crate::check::Binding;
use crate::messages::run_time::Failure;
use crate::scope::VariableId;

#[derive(Clone, Copy)]
pub(super) enum Storage {
    Registers { value: ir::Variable, is_set: ir::Variable },
    Cell { object: Value, layout: Cell },
}

#[derive(Default)]
pub(super) struct Variables {
    storage: ArenaMap<VariableId, Storage>,
    /// Those that surely have a value here, and so need no check. None ever loses its value.
    settled: ArenaMap<VariableId, ()>,
    settling_order: Vec<VariableId>,
}

impl Variables {
    fn settle(&mut self, variable: VariableId) {
        if self.settled.insert(variable, ()).is_none() {
            self.settling_order.push(variable);
        }
    }
}

impl<'db> BodyLowering<'_, 'db> {
    pub(super) fn declare_variables(&mut self) {
        let (program, kind) = (self.program, self.body.kind);
        for (position, (id, variable)) in self.typed.scope.variables.iter().enumerate() {
            let layout = program.support.cell(variable.ty);
            let shared = program.shared.get(&variable.name.text).filter(|_| kind == BodyKind::Main);
            let storage = if variable.role == Role::Input && kind == BodyKind::Procedure {
                Storage::Cell { object: self.code.parameter(position), layout }
            } else if shared.is_some() || self.typed.lent.contains(&id) {
                let object = self.code.new_object(layout.class, &[]);
                if let Some(&global) = shared {
                    self.code.set_global(global, object);
                }
                Storage::Cell { object, layout }
            } else {
                let value = self.code.variable(representation(variable.ty));
                Storage::Registers { value, is_set: self.code.variable(ir::Type::Bool) }
            };
            self.variables.storage.insert(id, storage);
            if variable.role == Role::Input && kind == BodyKind::Function {
                let argument = self.code.parameter(position);
                let is_borrowed = variable.is_read_only;
                let value = if is_borrowed { argument } else { self.copy(argument, variable.ty) };
                self.store(storage, value);
                self.variables.settle(id);
            }
        }
    }

    /// Runs `lower`, which builds code that may be skipped.
    pub(super) fn maybe_skipped<R>(&mut self, lower: impl FnOnce(&mut Self) -> R) -> R {
        let settled_before = self.variables.settling_order.len();
        let result = lower(self);
        for variable in self.variables.settling_order.drain(settled_before..) {
            self.variables.settled.remove(variable);
        }
        result
    }

    pub(super) fn copy(&mut self, value: Value, ty: Type) -> Value {
        if ty.is_sequence() { self.code.builtin(Builtin::Copy, &[value]) } else { value }
    }

    pub(super) fn name_of(&self, variable: ExprId) -> &'db SmolStr {
        match &self.body.exprs[variable].kind {
            ExprKind::Variable(name) => &name.text,
            _ => unreachable!("only a variable has a binding"),
        }
    }

    /// Where the variable that `id` names lives, if it is just a variable's name.
    pub(super) fn storage(&mut self, id: ExprId) -> Option<Storage> {
        match *self.typed.bindings.get(id)? {
            Binding::Own(variable) => Some(self.variables.storage[variable]),
            Binding::Program => Some(Storage::Cell {
                object: self.code.get_global(self.program.shared[self.name_of(id)]),
                layout: self.program.support.cell(self.typed.types[id]),
            }),
            Binding::Quantified => None,
        }
    }

    /// Whether a function that is called later in the same statement could change the variable.
    pub(super) fn is_exposed(&self, id: ExprId) -> bool {
        let Binding::Own(variable) = self.typed.bindings[id] else { return true };
        let (variable, shared) = (&self.typed.scope.variables[variable], &self.program.shared);
        match self.body.kind {
            BodyKind::Main => shared.contains_key(&variable.name.text),
            BodyKind::Procedure => variable.role == Role::Input && !shared.is_empty(),
            BodyKind::Function => false,
        }
    }

    fn is_set(&mut self, storage: Storage) -> Value {
        match storage {
            Storage::Registers { is_set, .. } => self.code.get(is_set),
            Storage::Cell { object, layout } => self.code.get_field(object, layout.is_set),
        }
    }

    fn load(&mut self, storage: Storage) -> Value {
        match storage {
            Storage::Registers { value, .. } => self.code.get(value),
            Storage::Cell { object, layout } => self.code.get_field(object, layout.value),
        }
    }

    fn store(&mut self, storage: Storage, new: Value) {
        let yes = self.code.bool(true);
        match storage {
            Storage::Registers { value, is_set } => {
                self.code.set(value, new);
                self.code.set(is_set, yes);
            }
            Storage::Cell { object, layout } => {
                self.code.set_field(object, layout.value, new);
                self.code.set_field(object, layout.is_set, yes);
            }
        }
    }

    fn is_settled(&self, id: ExprId) -> bool {
        let settled = &self.variables.settled;
        matches!(self.typed.bindings[id], Binding::Own(variable) if settled.contains_idx(variable))
    }

    fn settle(&mut self, id: ExprId) {
        if let Binding::Own(variable) = self.typed.bindings[id] {
            self.variables.settle(variable);
        }
    }

    /// The value of a variable, which must have one. A sequence is not copied.
    pub(super) fn read(&mut self, id: ExprId) -> Value {
        let Some(storage) = self.storage(id) else {
            return self.quantified.expect("a quantifier is being evaluated");
        };
        if !self.is_settled(id) {
            let (is_set, failure) =
                (self.is_set(storage), Failure::NoValue { variable: self.name_of(id) });
            let support = &self.program.support;
            support.require_defined(self.at(self.body.exprs[id].spot), is_set, failure);
            self.settle(id);
        }
        self.load(storage)
    }

    pub(super) fn write(&mut self, id: ExprId, value: Value) {
        let storage = self.storage(id).expect("a target is a variable");
        self.store(storage, value);
        self.settle(id);
    }

    /// The text of a value as `mostrar` writes it, which a variable without one has too.
    pub(super) fn text_of(&mut self, id: ExprId, limit: i64) -> Value {
        let (support, ty) = (&self.program.support, self.typed.types[id]);
        let Some(storage) = self.storage(id).filter(|_| !self.is_settled(id)) else {
            let value = self.value(id);
            return support.text(&mut self.code, value, ty, limit);
        };
        let is_set = self.is_set(storage);
        let text = |this: &mut Self| {
            let value = this.load(storage);
            support.text(&mut this.code, value, ty, limit)
        };
        self.choose(is_set, ir::Type::Any, text, |this| this.code.string("indefinido"))
    }
}
