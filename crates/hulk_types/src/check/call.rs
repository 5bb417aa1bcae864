//! Checks calls of functions, methods, functors and constructors.

use hulk_hir::build::{self, CalledMember, Global, Lookup, Method};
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
            // An argument for a `$` parameter is a new name and not an undefined one. Only
            // expansion can tell, so a macro call inside a macro is left unchecked.
            Global::Macro | Global::Unknowable if self.is_in_macro() => return Ty::Error,
            Global::Macro => Some(ProblemKind::MacroAsValue(name)),
            Global::Unknowable if self.has_macro_arguments(args) => return Ty::Error,
            Global::Unknowable | Global::Function(_) => None,
            Global::Undefined if name == Name::BASE => Some(ProblemKind::NoBase),
            Global::Undefined
                if self.may_see_unknown_locals()
                    || self.has_nameless_declaration(Def::Function) =>
            {
                None
            }
            Global::Undefined => Some(match self.world.type_named(name) {
                Some(Ty::Class(_)) => ProblemKind::MissingNew(name),
                _ => ProblemKind::UndefinedFunction(name),
            }),
        };
        if let Some(problem) = problem {
            self.report(self.body.exprs[callee].site, problem);
        }
        // `f(x) { ... }` with an undefined `f` is a misspelt macro call, or a declaration that lacks
        // `function`. Either may declare `x`, so the arguments are not checked.
        if is_undefined && self.has_macro_arguments(args) {
            return Ty::Error;
        }
        self.check_arguments_alone(args)
    }

    fn has_macro_arguments(&self, args: &[ExprId]) -> bool {
        args.iter().any(|&arg| self.body.exprs[arg].kind.macro_argument().is_some())
    }

    /// Checks arguments that have no parameters to be compared with, because the call is wrong.
    /// They can still have mistakes of their own. Returns the error type, for the call.
    fn check_arguments_alone(&mut self, args: &[ExprId]) -> Ty {
        for &arg in args {
            let inner = self.body.exprs[arg].kind.macro_argument().unwrap_or(arg);
            self.check(inner, Expected::ANYTHING);
        }
        Ty::Error
    }

    /// `print` has no ordinary signature, since it returns its argument with that very type.
    fn print(&mut self, args: &[ExprId], site: Site) -> Ty {
        let (args, block) = self.split_off_block(args);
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
                self.check_arguments_alone(args)
            }
        };
        block.map_or(ty, |block| self.check(block, None))
    }

    /// Separates the block of `f(x) { ... }` from the arguments. Only a macro takes one, and that is
    /// reported by itself, so it must not count as an argument too.
    fn split_off_block<'b>(&self, args: &'b [ExprId]) -> (&'b [ExprId], Option<ExprId>) {
        match args {
            [rest @ .., last]
                if matches!(self.body.exprs[*last].kind, ExprKind::TrailingBlock(_)) =>
            {
                (rest, Some(*last))
            }
            _ => (args, None),
        }
    }

    /// Checks the arguments against a signature, and returns the type of its result.
    fn apply(&mut self, callee: Callee, signature: &Signature, args: &[ExprId], site: Site) -> Ty {
        let (args, block) = self.split_off_block(args);
        if args.len() == signature.params.len() {
            for (index, (&arg, &param)) in args.iter().zip(&signature.params).enumerate() {
                self.check(arg, self.expected(param, Because::Param { callee, index }));
            }
        } else {
            self.report(
                site,
                ProblemKind::Arity { callee, expected: signature.params.len(), found: args.len() },
            );
            self.check_arguments_alone(args);
        }
        match block {
            Some(block) => self.check(block, None),
            None => self.world.ty(signature.result),
        }
    }

    fn apply_method(
        &mut self,
        receiver: Ty,
        name: Name,
        method: &Method<'_>,
        args: &[ExprId],
        site: Site,
    ) -> Ty {
        let callee = method.def.map_or(Callee::Method(receiver, name), Callee::Declared);
        self.apply(callee, &method.signature, args, site)
    }

    /// Checks a call of a value of type `ty`. `None` if it has no `invoke`.
    fn invoke(&mut self, ty: Ty, args: &[ExprId], site: Site) -> Option<Ty> {
        match self.world.method(ty, Name::INVOKE) {
            Lookup::Found(method) => Some(self.apply_method(ty, Name::INVOKE, &method, args, site)),
            Lookup::Unknowable => Some(self.check_arguments_alone(args)),
            Lookup::Missing => None,
        }
    }

    fn functor_call(&mut self, callee: ExprId, args: &[ExprId], site: Site) -> Ty {
        let functor = self.check(callee, None);
        self.invoke(functor, args, site).unwrap_or_else(|| {
            self.report(
                self.body.exprs[callee].site,
                ProblemKind::NotCallable(self.typing.found(callee)),
            );
            self.check_arguments_alone(args)
        })
    }

    pub(super) fn method_call(&mut self, call: &MethodCall, site: Site) -> Ty {
        let (receiver, name) = (self.check(call.receiver, None), call.method.name);
        let problem = match self.world.called_member(receiver, name, self.item.def) {
            Lookup::Found(CalledMember::Method(method)) => {
                return self.apply_method(receiver, name, &method, &call.args, site);
            }
            _ if name == Name::MISSING => return self.check_arguments_alone(&call.args),
            Lookup::Found(CalledMember::Attribute(source)) => {
                let ty = self.world.ty(source);
                if let Some(result) = self.invoke(ty, &call.args, site) {
                    return result;
                }
                let origin = source.slot().map_or(Origin::Evident, Origin::Slot);
                let found = Found { origin, ..ty.into() };
                // `self.x()` calls what is no function, but `other.x()` more likely lacks a getter.
                self.typing.is_self(call.receiver).then_some(ProblemKind::NotCallable(found))
            }
            Lookup::Unknowable => return self.check_arguments_alone(&call.args),
            Lookup::Missing => None,
        };
        let no_method =
            || ProblemKind::NoMethod { receiver: self.typing.found(call.receiver), name };
        self.report(call.method.site, problem.unwrap_or_else(no_method));
        self.check_arguments_alone(&call.args)
    }

    pub(super) fn new_object(&mut self, new: &New, site: Site) -> Ty {
        match self.world.type_named(new.class.name) {
            Some(ty @ Ty::Class(class)) => {
                match self.world.signature(Def::Type(class)) {
                    Some(signature) => {
                        self.apply(Callee::Declared(Def::Type(class)), signature, &new.args, site)
                    }
                    None => self.check_arguments_alone(&new.args),
                };
                ty
            }
            Some(Ty::Object) => {
                let callee = Callee::Declared(Def::Type(Name::OBJECT));
                self.apply(callee, &Signature::known([], Ty::Object), &new.args, site)
            }
            None | Some(Ty::Error) => self.check_arguments_alone(&new.args),
            Some(other) => {
                self.report(new.class.site, ProblemKind::CannotInstantiate(other));
                self.check_arguments_alone(&new.args)
            }
        }
    }

    pub(super) fn parent_call(&mut self, args: &[ExprId], site: Site) -> Ty {
        let (world, class) = (self.world, self.item.def.name());
        let Some(signature) =
            world.declared_type(class).and_then(|_| world.parent_constructor(class))
        else {
            return self.check_arguments_alone(args);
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
                self.check_arguments_alone(args)
            }
            Ty::Class(parent) => {
                self.apply(Callee::Declared(Def::Type(parent)), signature, args, site)
            }
            object => object,
        }
    }
}
