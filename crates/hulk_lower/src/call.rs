//! Lowers calls of functions, built-ins, methods, functors and constructors.

use hulk_hir::build::Callee;
use hulk_hir::collect::ExprId;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_ir::{Builtin, Primitive, Value};
use hulk_types::check::CallTarget;

use crate::Routine;
use crate::frame::Frame;

const PRIMITIVES: [(Name, Primitive); 5] = [
    (Name::SQRT.built_in(), Primitive::Sqrt),
    (Name::SIN.built_in(), Primitive::Sin),
    (Name::COS.built_in(), Primitive::Cos),
    (Name::EXP.built_in(), Primitive::Exp),
    (Name::LOG.built_in(), Primitive::Log),
];

impl Frame<'_, '_> {
    pub(crate) fn call(&mut self, expr: ExprId, callee: ExprId, args: &[ExprId]) -> Value {
        let def = match self.typing.call_target(callee) {
            CallTarget::Named(_, Callee::Direct(def, _)) => def,
            CallTarget::Named(_, Callee::Print) => {
                let value = self.expr(args[0]);
                self.at_expr(expr).builtin(Builtin::Print, &[value]);
                return value;
            }
            CallTarget::Named(_, Callee::Other(_)) | CallTarget::Functor => {
                return self.method_call(expr, callee, Name::INVOKE, args);
            }
        };
        let receiver =
            def.owner().and(self.typing.body.receiver()).map(|receiver| self.load(receiver));
        let args: Vec<Value> = receiver.into_iter().chain(self.exprs(args)).collect();
        if let Some((_, primitive)) =
            PRIMITIVES.iter().find(|(name, _)| Def::Function(*name) == def)
        {
            return self.code.primitive(*primitive, &args);
        }
        if def == Def::Function(Name::RAND.built_in()) {
            return self.code.builtin(Builtin::Random, &[]);
        }
        let function = self.lowerer.routine(Routine::Body(def));
        self.at_expr(expr).call(function, &args)
    }

    pub(crate) fn method_call(
        &mut self,
        expr: ExprId,
        receiver: ExprId,
        name: Name,
        args: &[ExprId],
    ) -> Value {
        let (ty, receiver, args) =
            (self.typing.expr(receiver), self.expr(receiver), self.exprs(args));
        self.at_expr(expr);
        if let (Ty::Vector(_), Name::SIZE) = (ty, name) {
            let length = self.code.length(receiver);
            return self.code.primitive(Primitive::IntToFloat, &[length]);
        }
        self.dispatch(ty, receiver, name, &args)
    }

    /// Calls a method of a value whose static type is `ty`.
    pub(crate) fn dispatch(
        &mut self,
        ty: Ty,
        receiver: Value,
        name: Name,
        args: &[Value],
    ) -> Value {
        self.lowerer.note_call_of(name);
        let within = match ty {
            Ty::Class(class) => Some(self.lowerer.class(class)),
            _ => None,
        };
        self.code.call_method(
            self.lowerer.module.selector(name.as_str(), args.len()),
            within,
            receiver,
            args,
        )
    }

    pub(crate) fn new_object(&mut self, expr: ExprId, args: &[ExprId]) -> Value {
        let args = self.exprs(args);
        match self.typing.expr(expr) {
            Ty::Class(class) => {
                let constructor = self.lowerer.routine(Routine::Constructor(class));
                self.at_expr(expr).call(constructor, &args)
            }
            _ => {
                let object = self.lowerer.class(Name::OBJECT);
                self.at_expr(expr).new_object(object, &[])
            }
        }
    }
}
