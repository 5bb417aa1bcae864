//! The state of lowering one body into one IR function: where each variable is kept, and which place
//! in the source the next instruction comes from. A lambda gets a function, and a frame, of its own.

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

/// A body with its types and captures.
pub(crate) struct TypedBody<'a> {
    pub(crate) typing: Typing<'a>,
    pub(crate) captures: Captures,
    /// `None` for a built-in, which has no source. Its run-time errors point to its caller.
    declaration: Option<DeclarationPlace>,
}

impl<'a> TypedBody<'a> {
    pub(crate) fn of(view: &'a View<'a>, def: Def) -> Option<TypedBody<'a>> {
        let (declaration, item) = (view.place_of(def), view.item_of(def)?);
        let typing = type_body(
            view.world(),
            item,
            declaration.map_or(&item.body, |declaration| view.body(declaration)),
        );
        Some(TypedBody { captures: Captures::of(&typing), typing, declaration })
    }
}

/// Where the value of a HULK variable is kept.
#[derive(Clone, Copy)]
pub(crate) enum Storage {
    /// In this IR variable.
    Own(Variable),
    /// In a cell that lambdas share, whose one field has this type. The IR variable holds the cell.
    Shared(Variable, Type),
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
        Storage::Shared(code.variable_with(cell), ty)
    }

    fn variable(self) -> Variable {
        let (Storage::Own(variable) | Storage::Shared(variable, _)) = self;
        variable
    }
}

pub(crate) struct Frame<'f, 'a> {
    pub(crate) lowerer: &'f mut Lowerer<'a>,
    pub(crate) typing: &'f Typing<'f>,
    pub(crate) code: &'f mut FunctionBuilder,
    pub(crate) storage: FxHashMap<LocalId, Storage>,
    typed: &'f TypedBody<'f>,
}

impl<'f, 'a> Frame<'f, 'a> {
    pub(crate) fn new(
        lowerer: &'f mut Lowerer<'a>,
        typed: &'f TypedBody<'f>,
        code: &'f mut FunctionBuilder,
    ) -> Self {
        let mut frame =
            Frame { lowerer, typing: &typed.typing, code, storage: FxHashMap::default(), typed };
        frame.at(Site::NAME);
        frame
    }

    pub(crate) fn root(&mut self) -> Value {
        self.expr(self.typing.body.root.expect("only a protocol's method has no body"))
    }

    /// Marks the instructions that follow as coming from `site`, for run-time errors to point at.
    pub(crate) fn at(&mut self, site: Site) -> &mut FunctionBuilder {
        if let Some(declaration) = self.typed.declaration {
            let (span, file) =
                (self.lowerer.view.span(declaration, site), self.lowerer.file(declaration.file));
            self.code.at(self.lowerer.module.place(file, span.range));
        }
        self.code
    }

    pub(crate) fn at_expr(&mut self, expr: ExprId) -> &mut FunctionBuilder {
        self.at(self.typing.body.exprs[expr].site)
    }

    /// Starts a variable. In a loop each pass gets a new cell, so that the lambdas of different
    /// passes do not share one.
    pub(crate) fn declare(&mut self, local: LocalId, value: Value) {
        let (ty, is_shared) =
            (representation(self.typing.local(local)), self.typed.captures.is_shared(local));
        let storage = Storage::new(self.lowerer, self.code, ty, value, is_shared);
        self.storage.insert(local, storage);
    }

    pub(crate) fn load(&mut self, local: LocalId) -> Value {
        let storage = self.storage[&local];
        let held = self.code.get(storage.variable());
        match storage {
            Storage::Own(_) => held,
            Storage::Shared(_, ty) => self.code.get_field(held, self.lowerer.cell_class(ty).1),
        }
    }

    pub(crate) fn store(&mut self, local: LocalId, value: Value) {
        match self.storage[&local] {
            Storage::Own(variable) => self.code.set(variable, value),
            Storage::Shared(variable, ty) => {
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

    /// Lowers a lambda to an object of a new class. It has a field for each captured variable, and a
    /// method `invoke` that runs the lambda's body.
    pub(crate) fn lambda(&mut self, expr: ExprId, lambda: &Lambda) -> Value {
        let (typed, module, ty) = (self.typed, self.lowerer.module.clone(), self.typing.expr(expr));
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
        let mut inner = Frame::new(self.lowerer, typed, &mut code);
        inner.at_expr(expr);
        let mut captured = Vec::new();
        for &local in typed.captures.by(lambda.id) {
            let outer = self.storage[&local];
            captured.push(self.code.get(outer.variable()));
            let field = module.add_field(
                class,
                typed.typing.body.locals[local].name.as_str(),
                outer.variable().ty,
            );
            let held = inner.code.get_field(inner.code.parameter(0), field);
            let variable = inner.code.variable_with(held);
            inner.storage.insert(
                local,
                match outer {
                    Storage::Own(_) => Storage::Own(variable),
                    Storage::Shared(_, ty) => Storage::Shared(variable, ty),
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
