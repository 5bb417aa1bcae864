//! Declares locals, and checks the uses of names: globals, attributes and assigned places.

use hulk_hir::build::{Declared, Global, Lookup};
use hulk_hir::collect::{ExprId, ExprKind, Ident, LocalId, LocalKind, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::inherits_params;
use hulk_hir::name::Name;
use hulk_hir::ty::{Source, Ty};

use super::Checker;
use super::expected::Expected;
use super::typing::LocalSource;
use crate::problem::{ProblemKind, Unassignable};

/// Only this many of the innermost locals are searched for one that has lost its name.
const MOST_LOCALS_SEARCHED: usize = 200;

impl Checker<'_> {
    pub(super) fn declare(&mut self, local: LocalId, ty: Ty, source: LocalSource) {
        self.typing.locals.insert(local, (ty, source));
        self.scope.push(local);
    }

    /// Declares a parameter with its annotation, or else with the `inferred` type.
    pub(super) fn declare_param(&mut self, param: LocalId, inferred: Option<Source>) {
        match (self.body.locals[param].annotation, inferred) {
            (Some(annotation), _) => {
                self.declare(param, self.world.resolve(annotation.ty), LocalSource::Annotation)
            }
            (None, Some(source)) => {
                self.declare(
                    param,
                    self.world.ty(source),
                    source.slot().map_or(LocalSource::Fixed, LocalSource::Slot),
                );
            }
            (None, None) => self.declare(param, Ty::Error, LocalSource::Fixed),
        }
    }

    pub(super) fn binding(&mut self, local: LocalId, value: ExprId) {
        let expected = self.body.locals[local].annotation.and_then(|it| self.annotated(it));
        let ty = self.check(value, expected);
        match expected {
            Some(expected) => self.declare(local, expected.ty, LocalSource::Annotation),
            None => self.declare(local, ty, LocalSource::Initialiser(value)),
        }
    }

    pub(super) fn global(&mut self, name: Name, site: Site) -> Ty {
        let world = self.world;
        let problem = match world.global(name) {
            Global::Constant(_) => return Ty::Number,
            Global::Unknowable => return Ty::Error,
            Global::Function(name) => {
                return world
                    .signature(Def::Function(name))
                    .map_or(Ty::Error, |it| world.function_type(it));
            }
            // In a macro, it may be the argument of another macro, which then calls it.
            Global::Macro if self.is_in_macro() => return Ty::Error,
            Global::Macro => ProblemKind::MacroAsValue(name),
            Global::Undefined if name == Name::SELF => ProblemKind::SelfOutsideMethod,
            Global::Undefined if self.may_see_unknown_locals() => return Ty::Error,
            Global::Undefined => ProblemKind::UndefinedVariable(name),
        };
        self.report(site, problem);
        Ty::Error
    }

    /// Whether an error that is reported elsewhere, such as a broken parameter list, may have lost a
    /// variable or parameter. An undefined name could then be that one, and is not reported.
    pub(super) fn may_see_unknown_locals(&self) -> bool {
        let (world, item) = (self.world, self.item);
        let mut nearest = self.scope.iter().rev().take(MOST_LOCALS_SEARCHED);
        if nearest.any(|&local| self.body.locals[local].name == Name::MISSING) {
            return true;
        }
        match item.def {
            Def::Type(_) => false,
            _ if item.is_damaged => true,
            Def::Attribute { owner, .. } => {
                *world.declared(Def::Type(owner)) == Declared::Unknowably
                    || inherits_params(world, item) && world.signature(Def::Type(owner)).is_none()
            }
            Def::Main | Def::Function(_) | Def::Method { .. } => false,
        }
    }

    pub(super) fn attribute(&mut self, receiver: ExprId, Ident { name, site }: Ident) -> Ty {
        let (world, ty) = (self.world, self.check(receiver, None));
        match world.attribute(ty, name, self.item.def) {
            Lookup::Found(source) => return world.ty(source),
            Lookup::Missing if name != Name::MISSING => {}
            Lookup::Missing | Lookup::Unknowable => return Ty::Error,
        }
        let problem = match world.attribute_anywhere(ty, name) {
            Lookup::Found(attribute) => ProblemKind::PrivateAttribute { receiver: ty, attribute },
            Lookup::Unknowable => return Ty::Error,
            Lookup::Missing => {
                ProblemKind::NoAttribute { receiver: self.typing.found(receiver), name }
            }
        };
        // A macro may be called only from the type's own methods, where the attribute is in reach.
        if !(self.is_in_macro() && matches!(problem, ProblemKind::PrivateAttribute { .. })) {
            self.report(site, problem);
        }
        Ty::Error
    }

    pub(super) fn assignment(&mut self, place: ExprId, value: ExprId) -> Ty {
        let unassignable = match self.body.exprs[place].kind {
            ExprKind::Local(local) if self.body.locals[local].kind == LocalKind::Receiver => {
                Some(Unassignable::Receiver)
            }
            ExprKind::Global(name) => match self.world.global(name) {
                Global::Constant(_) => Some(Unassignable::Constant(name)),
                Global::Function(_) | Global::Macro => Some(Unassignable::Function(name)),
                Global::Unknowable | Global::Undefined => None,
            },
            _ => None,
        };
        if let Some(what) = unassignable {
            self.report(self.body.exprs[place].site, ProblemKind::NotAssignable(what));
            self.check(value, Expected::ANYTHING);
            return Ty::Error;
        }
        let ty = self.check(place, None);
        self.check(value, Expected::of_place(place, ty));
        ty
    }
}
