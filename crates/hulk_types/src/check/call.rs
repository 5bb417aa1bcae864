//! Checks calls of functions, methods, functors and constructors.

use hulk_hir::build::{self, Global, Lookup};
use hulk_hir::collect::{ExprId, ExprKind, MethodCall, New, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Signature, Ty};

use super::expected::Expected;
use super::{CallTarget, Checker};
use crate::problem::{Because, Callee, Found, Origin, ProblemKind};

impl Checker<'_> {
    pub(super) fn call(&mut self, callee: ExprId, args: &[ExprId], site: Site) -> Ty {
        let (name, global) = match self.typing.call_target(callee) {
            CallTarget::Functor => return self.functor_call(callee, args, site),
            CallTarget::Named(_, build::Callee::Direct(def, signature)) => {
                return self.apply(Callee::Declared(def), signature, args, site);
            }
            CallTarget::Named(_, build::Callee::Print) => return self.print(args, site),
            CallTarget::Named(name, build::Callee::Other(global)) => (name, global),
        };
        let is_undefined = matches!(global, Global::Undefined);
        let problem = match global {
            Global::Constant(_) => return self.functor_call(callee, args, site),
            // Which names are placeholders, and so not undefined, only expansion knows.
            Global::Macro | Global::Unknowable if self.is_in_macro() => return Ty::Error,
            Global::Macro => Some(ProblemKind::MacroAsValue(name)),
            Global::Unknowable if self.has_macro_arguments(args) => return Ty::Error,
            Global::Unknowable | Global::Function(_) => None,
            Global::Undefined if name == Name::BASE => Some(ProblemKind::NoBase),
            Global::Undefined
                if self.may_see_unknown_locals() || self.has_nameless(Def::Function) =>
            {
                None
            }
            Global::Undefined => Some(match self.world.type_named(name) {
                Some(Ty::Class(_)) => ProblemKind::MissingNew(name),
                _ => ProblemKind::UndefinedFunction { name, similar: self.similar_local(name) },
            }),
        };
        if let Some(problem) = problem {
            self.report(self.body.exprs[callee].site, problem);
        }
        // The names in what only a macro can take may be its placeholders, or a function's parameters.
        if is_undefined && self.has_macro_arguments(args) {
            return Ty::Error;
        }
        self.loose_arguments(args)
    }

    fn has_macro_arguments(&self, args: &[ExprId]) -> bool {
        args.iter().any(|&arg| self.body.exprs[arg].kind.macro_argument().is_some())
    }

    /// The arguments of a call that is wrong in itself can still have mistakes of their own.
    fn loose_arguments(&mut self, args: &[ExprId]) -> Ty {
        for &arg in args {
            let inner = self.body.exprs[arg].kind.macro_argument().unwrap_or(arg);
            self.check(inner, Expected::ANYTHING);
        }
        Ty::Error
    }

    fn print(&mut self, args: &[ExprId], site: Site) -> Ty {
        let (args, block) = self.without_block(args);
        let def = Def::Function(Name::PRINT.built_in());
        let ty = match args {
            [only] => self.check(*only, None),
            _ => {
                self.report(
                    site,
                    ProblemKind::Arity {
                        callee: Callee::Declared(def),
                        expected: 1,
                        found: args.len(),
                    },
                );
                self.loose_arguments(args)
            }
        };
        block.map_or(ty, |block| self.check(block, None))
    }

    /// A block after a call that is no macro's is a mistake of its own, not an extra argument.
    fn without_block<'b>(&self, args: &'b [ExprId]) -> (&'b [ExprId], Option<ExprId>) {
        match args {
            [rest @ .., last]
                if matches!(self.body.exprs[*last].kind, ExprKind::TrailingBlock(_)) =>
            {
                (rest, Some(*last))
            }
            _ => (args, None),
        }
    }

    fn apply(&mut self, callee: Callee, signature: &Signature, args: &[ExprId], site: Site) -> Ty {
        let (args, block) = self.without_block(args);
        if args.len() == signature.params.len() {
            for (index, (&arg, &param)) in args.iter().zip(&signature.params).enumerate() {
                self.check(arg, self.expected(param, Because::Param { callee, index }));
            }
        } else {
            self.report(
                site,
                ProblemKind::Arity { callee, expected: signature.params.len(), found: args.len() },
            );
            self.loose_arguments(args);
        }
        match block {
            Some(block) => self.check(block, None),
            None => self.world.ty(signature.result),
        }
    }

    /// `None` if the receiver has no such method.
    fn call_on(&mut self, ty: Ty, name: Name, args: &[ExprId], site: Site) -> Option<Ty> {
        match self.world.method(ty, name) {
            Lookup::Found(method) => {
                let callee = method.def.map_or(Callee::Method(ty, name), Callee::Declared);
                Some(self.apply(callee, &method.signature, args, site))
            }
            Lookup::Missing if name != Name::MISSING => None,
            Lookup::Missing | Lookup::Unknowable => Some(self.loose_arguments(args)),
        }
    }

    fn functor_call(&mut self, callee: ExprId, args: &[ExprId], site: Site) -> Ty {
        let functor = self.check(callee, None);
        self.call_on(functor, Name::INVOKE, args, site).unwrap_or_else(|| {
            self.report(
                self.body.exprs[callee].site,
                ProblemKind::NotCallable(self.typing.found(callee)),
            );
            self.loose_arguments(args)
        })
    }

    pub(super) fn method_call(&mut self, call: &MethodCall, site: Site) -> Ty {
        let (receiver, name) = (self.check(call.receiver, None), call.method.name);
        if let Some(result) = self.call_on(receiver, name, &call.args, site) {
            return result;
        }
        let problem = match self.world.attribute(receiver, name, self.item.def) {
            Lookup::Found(source) => {
                let ty = self.world.ty(source);
                if let Some(result) = self.call_on(ty, Name::INVOKE, &call.args, site) {
                    return result;
                }
                let origin = source.slot().map_or(Origin::Evident, Origin::Slot);
                let found = Found { origin, ..ty.into() };
                // Of another object, it is more likely a getter that was meant.
                self.typing.is_self(call.receiver).then_some(ProblemKind::NotCallable(found))
            }
            Lookup::Unknowable => return self.loose_arguments(&call.args),
            Lookup::Missing => None,
        };
        let no_method =
            || ProblemKind::NoMethod { receiver: self.typing.found(call.receiver), name };
        self.report(call.method.site, problem.unwrap_or_else(no_method));
        self.loose_arguments(&call.args)
    }

    pub(super) fn new_object(&mut self, new: &New, site: Site) -> Ty {
        match self.world.type_named(new.class.name) {
            Some(ty @ Ty::Class(class)) => {
                match self.world.signature(Def::Type(class)) {
                    Some(signature) => {
                        self.apply(Callee::Declared(Def::Type(class)), signature, &new.args, site)
                    }
                    None => self.loose_arguments(&new.args),
                };
                ty
            }
            Some(Ty::Object) => {
                let callee = Callee::Declared(Def::Type(Name::OBJECT));
                self.apply(callee, &Signature::known([], Ty::Object), &new.args, site)
            }
            None | Some(Ty::Error) => self.loose_arguments(&new.args),
            Some(other) => {
                self.report(new.class.site, ProblemKind::CannotInstantiate(other));
                self.loose_arguments(&new.args)
            }
        }
    }

    pub(super) fn parent_call(&mut self, args: &[ExprId], site: Site) -> Ty {
        let (world, class) = (self.world, self.item.def.name());
        let Some(signature) =
            world.declared_type(class).and_then(|_| world.parent_constructor(class))
        else {
            return self.loose_arguments(args);
        };
        match world.ty(signature.result) {
            parent if args.len() != signature.params.len() => {
                self.report(
                    site,
                    ProblemKind::ParentArity {
                        parent,
                        expected: signature.params.len(),
                        found: args.len(),
                    },
                );
                self.loose_arguments(args)
            }
            Ty::Class(parent) => {
                self.apply(Callee::Declared(Def::Type(parent)), signature, args, site)
            }
            object => object,
        }
    }
}
