//! The lowering of one body into one function: its variables, its places and its lambdas.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::{ExprId, Lambda, LocalId, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_ir::{Constant, FunctionBuilder, Type, Value, Variable};
use hulk_sema::View;
use hulk_types::check::{Typing, type_body};
use rustc_hash::FxHashMap;

use crate::captures::Captures;
use crate::{Lowerer, representation};

/// A body, ready to be lowered.
pub(crate) struct Unit<'a> {
    pub(crate) typing: Typing<'a>,
    pub(crate) captures: Captures,
    /// A built-in has none, so its errors point to its caller.
    declaration: Option<DeclarationPlace>,
}

impl<'a> Unit<'a> {
    pub(crate) fn of(view: &'a View<'a>, def: Def) -> Option<Unit<'a>> {
        let (declaration, item) = (view.place_of(def), view.item_of(def)?);
        let typing = type_body(
            view.world(),
            item,
            declaration.map_or(&item.body, |declaration| view.body(declaration)),
        );
        Some(Unit { captures: Captures::of(&typing), typing, declaration })
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Storage {
    Own(Variable),
    /// The variable holds an object whose one field, of this type, lambdas share.
    Interned(Variable, Type),
}

impl Storage {
    pub(crate) fn new(
        lowerer: &mut Lowerer<'_>,
        code: &mut FunctionBuilder,
        ty: Type,
        value: Value,
        is_shared: bool,
    ) -> Storage {
        let value = code.convert(value, ty);
        if !is_shared {
            return Storage::Own(code.variable_with(value));
        }
        let cell = code.new_object(lowerer.cell_class(ty).0, &[value]);
        Storage::Interned(code.variable_with(cell), ty)
    }

    fn variable(self) -> Variable {
        let (Storage::Own(variable) | Storage::Interned(variable, _)) = self;
        variable
    }
}

pub(crate) struct Frame<'f, 'a> {
    pub(crate) lowerer: &'f mut Lowerer<'a>,
    pub(crate) typing: &'f Typing<'f>,
    pub(crate) code: &'f mut FunctionBuilder,
    pub(crate) storage: FxHashMap<LocalId, Storage>,
    unit: &'f Unit<'f>,
}

impl<'f, 'a> Frame<'f, 'a> {
    pub(crate) fn new(
        lowerer: &'f mut Lowerer<'a>,
        unit: &'f Unit<'f>,
        code: &'f mut FunctionBuilder,
    ) -> Self {
        let mut frame =
            Frame { lowerer, typing: &unit.typing, code, storage: FxHashMap::default(), unit };
        frame.at(Site::NAME);
        frame
    }

    pub(crate) fn root(&mut self) -> Value {
        self.expr(self.typing.body.root.expect("only a protocol's method has no body"))
    }

    /// Gives a place to the instructions that follow.
    pub(crate) fn at(&mut self, site: Site) -> &mut FunctionBuilder {
        if let Some(declaration) = self.unit.declaration {
            let (span, file) =
                (self.lowerer.view.span(declaration, site), self.lowerer.file(declaration.file));
            self.code.at(self.lowerer.module.place(file, span.range));
        }
        self.code
    }

    pub(crate) fn at_expr(&mut self, expr: ExprId) -> &mut FunctionBuilder {
        self.at(self.typing.body.exprs[expr].site)
    }

    /// Each time that this runs, it makes a fresh variable.
    pub(crate) fn declare(&mut self, local: LocalId, value: Value) {
        let (ty, is_shared) =
            (representation(self.typing.local(local)), self.unit.captures.is_shared(local));
        let storage = Storage::new(self.lowerer, self.code, ty, value, is_shared);
        self.storage.insert(local, storage);
    }

    pub(crate) fn load(&mut self, local: LocalId) -> Value {
        let storage = self.storage[&local];
        let held = self.code.get(storage.variable());
        match storage {
            Storage::Own(_) => held,
            Storage::Interned(_, ty) => self.code.get_field(held, self.lowerer.cell_class(ty).1),
        }
    }

    pub(crate) fn store(&mut self, local: LocalId, value: Value) {
        match self.storage[&local] {
            Storage::Own(variable) => self.code.set(variable, value),
            Storage::Interned(variable, ty) => {
                let cell = self.code.get(variable);
                self.code.set_field(cell, self.lowerer.cell_class(ty).1, value);
            }
        }
    }

    /// What a loop that never runs yields, and what a new vector holds.
    pub(crate) fn default_value(&mut self, ty: Ty) -> Value {
        match ty {
            Ty::String => self.code.string(""),
            _ => self.code.constant(Constant::zero(representation(ty))),
        }
    }

    /// An object with a field for each captured variable, whose `invoke` is the lambda's body.
    pub(crate) fn lambda(&mut self, expr: ExprId, lambda: &Lambda) -> Value {
        let (unit, module, ty) = (self.unit, self.lowerer.module.clone(), self.typing.expr(expr));
        let Ty::Function(signature) = ty else {
            unreachable!("a checked lambda has a function type")
        };
        let class = self.lowerer.function_class(ty);
        let params = signature.params.iter().map(|&param| self.lowerer.representation(param));
        let params: Vec<Type> = [Type::Any].into_iter().chain(params).collect();
        let invoke = module.declare_function(
            "<lambda>",
            &params,
            self.lowerer.representation(signature.result),
        );
        module.add_method(
            class,
            module.selector(Name::INVOKE.as_str(), lambda.params.len()),
            invoke,
        );

        let mut code = module.define_function(invoke);
        let mut inner = Frame::new(self.lowerer, unit, &mut code);
        inner.at_expr(expr);
        let mut captured = Vec::new();
        for &local in unit.captures.by(lambda.id) {
            let outer = self.storage[&local];
            captured.push(self.code.get(outer.variable()));
            let field = module.add_field(
                class,
                unit.typing.body.locals[local].name.as_str(),
                outer.variable().ty,
            );
            let held = inner.code.get_field(inner.code.parameter(0), field);
            let variable = inner.code.variable_with(held);
            inner.storage.insert(
                local,
                match outer {
                    Storage::Own(_) => Storage::Own(variable),
                    Storage::Interned(_, ty) => Storage::Interned(variable, ty),
                },
            );
        }
        for (position, &param) in (1..).zip(&lambda.params) {
            inner.declare(param, inner.code.parameter(position));
        }
        let value = inner.expr(lambda.body);
        code.return_value(value);
        code.finish();
        self.at_expr(expr).new_object(class, &captured)
    }
}
