//! Gives each expression its type. An expected type is passed down, so that a mismatch is
//! reported at the branch or element that causes it.

use hulk_source::closest_name;
use hulk_syntax::ast::{BinaryOp, Sigil};
use smallvec::SmallVec;

use super::Checker;
use super::typing::LocalSource;
use crate::build::{Declared, Global, Lookup};
use crate::collect::{
    Annotation, Ascription, AscriptionRole, ExprId, ExprKind, Ident, Lambda, LocalId, LocalKind,
    Loop, Match, NewVector, Site,
};
use crate::def::Def;
use crate::expand::inherits_params;
use crate::name::Name;
use crate::operators::{Operands, binary_types, prefix_type};
use crate::problem::{Because, Found, Origin, ProblemKind, Unassignable};
use crate::slot::{Part, Position, Slot};
use crate::ty::{Source, Ty};

/// Only this many of the innermost locals are candidates for a misspelt name.
const MOST_CANDIDATES: usize = 200;
/// After this many problems in one body, nobody reads on for a suggestion.
const MOST_SUGGESTIONS: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Expected {
    ty: Ty,
    because: Because,
    from: ExpectedFrom,
}

#[derive(Clone, Copy)]
enum ExpectedFrom {
    Text,
    Slot(Slot),
    Place(ExprId),
}

impl Expected {
    /// After a mistake: anything will do, and nothing is left open.
    pub(super) const ANYTHING: Option<Expected> =
        Expected::written(Ty::Error, Because::InferredResult);

    pub(super) const fn written(ty: Ty, because: Because) -> Option<Expected> {
        Some(Expected { ty, because, from: ExpectedFrom::Text })
    }

    fn part(self, ty: Ty) -> Option<Expected> {
        let is_open = ty == Ty::Error && matches!(self.from, ExpectedFrom::Slot(_));
        let because = match self.because {
            Because::Annotation(site) | Because::Result(site) => Because::Annotation(site),
            _ => Because::Part,
        };
        (!is_open).then_some(Expected { ty, because, ..self })
    }
}

impl Checker<'_> {
    /// An inferred error type is no expectation: it may come from the very `[]` to be reported.
    pub(super) fn expected(&self, source: Source, because: Because) -> Option<Expected> {
        match (source, self.world.ty(source)) {
            (Source::Known(_), ty) => Expected::written(ty, because),
            (Source::Inferred(_), Ty::Error) => None,
            (Source::Inferred(slot), ty) => {
                Some(Expected { ty, because, from: ExpectedFrom::Slot(slot) })
            }
        }
    }

    fn annotated(&self, annotation: Annotation) -> Option<Expected> {
        Expected::written(self.world.resolve(annotation.ty), Because::Annotation(annotation.site))
    }

    /// Returns a type that conforms to what is expected, so that no error follows from a mismatch.
    pub(super) fn check(&mut self, expr: ExprId, expected: Option<Expected>) -> Ty {
        let body = self.body;
        let scope = self.scope.len();
        let ty = match &body.exprs[expr].kind {
            ExprKind::Block(items) if let [rest @ .., last] = &items[..] => {
                rest.iter().for_each(|&item| _ = self.check(item, None));
                self.check(*last, expected)
            }
            ExprKind::Let { bindings, body } => {
                bindings.iter().for_each(|&(local, value)| self.binding(local, value));
                self.check(*body, expected)
            }
            ExprKind::If { arms, otherwise } => self.if_expr(arms, *otherwise, expected),
            ExprKind::While { condition, body } => {
                self.check(*condition, Expected::written(Ty::Boolean, Because::Condition));
                self.check(*body, expected)
            }
            ExprKind::For(each) => self.each(*each, expected),
            ExprKind::Ascribed(it)
                if it.annotation.is_none() && it.role == AscriptionRole::Result =>
            {
                self.check(it.expr, expected)
            }
            _ => {
                let ty = self.own_type(expr, expected);
                self.typing.exprs.insert(expr, ty);
                if ty == Ty::Error {
                    self.untyped.get_or_insert(body.exprs[expr].site);
                }
                return self.conform(expr, ty, expected);
            }
        };
        self.scope.truncate(scope);
        self.typing.exprs.insert(expr, ty);
        ty
    }

    fn conform(&mut self, expr: ExprId, ty: Ty, expected: Option<Expected>) -> Ty {
        match expected {
            Some(expected) if !self.world.conforms(ty, expected.ty) => {
                self.mismatch(self.body.exprs[expr].site, self.typing.found(expr), expected);
                expected.ty
            }
            _ => ty,
        }
    }

    fn mismatch(&mut self, site: Site, found: Found, Expected { ty, because, from }: Expected) {
        let expected = match from {
            ExpectedFrom::Text => ty.into(),
            ExpectedFrom::Slot(slot) => Found { origin: Origin::Slot(slot), ..ty.into() },
            ExpectedFrom::Place(place) if self.typing.expr(place) == ty => self.typing.found(place),
            ExpectedFrom::Place(_) => ty.into(),
        };
        self.report(site, ProblemKind::Mismatch { found, expected, because });
    }

    /// The type of an expression that is compared with the expected one as a whole.
    fn own_type(&mut self, expr: ExprId, expected: Option<Expected>) -> Ty {
        let (body, world) = (self.body, self.world);
        let (site, scope) = (body.exprs[expr].site, self.scope.len());
        let ty = match &body.exprs[expr].kind {
            ExprKind::Missing => Ty::Error,
            ExprKind::Number(_) => Ty::Number,
            ExprKind::String(_) => Ty::String,
            ExprKind::Boolean(_) => Ty::Boolean,
            ExprKind::Local(local) => self.typing.local(*local),
            ExprKind::Global(name) => self.global(*name, site),
            ExprKind::Prefix(op, operand) => {
                self.check(*operand, Expected::written(prefix_type(*op), Because::Prefix(*op)));
                prefix_type(*op)
            }
            ExprKind::Binary(op, left, right) => self.binary(*op, [*left, *right], site),
            ExprKind::Is(value, _) => {
                self.check(*value, None);
                Ty::Boolean
            }
            ExprKind::As(value, annotation) => self.cast(*value, **annotation, site),
            ExprKind::Assign { place, value } => self.assignment(*place, *value),
            ExprKind::Call { callee, args } => self.call(*callee, args, site),
            ExprKind::MethodCall(call) => self.method_call(call, site),
            ExprKind::New(new) => self.new_object(new, site),
            ExprKind::ParentCall(args) => self.parent_call(args, site),
            ExprKind::Attribute { receiver, attribute } => self.attribute(*receiver, *attribute),
            ExprKind::Index { vector, index } => {
                let element = world.vector_element(self.check(*vector, None));
                self.check(*index, Expected::written(Ty::Number, Because::Index));
                self.member(element, *vector, ProblemKind::NotIndexable)
            }
            ExprKind::Comprehension(each) => {
                let element = self.expected_element(expected);
                let own = self.each(*each, element);
                Ty::vector(element.map_or(own, |it| it.ty))
            }
            ExprKind::Vector(elements) => self.vector(elements, expected, site),
            ExprKind::NewVector(new) => self.new_vector(new),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expected),
            ExprKind::Symbol(inner) => self.misplaced(Sigil::Symbol, *inner, site),
            ExprKind::TrailingBlock(inner) => self.misplaced(Sigil::Block, *inner, site),
            ExprKind::Match(node) => self.match_expr(node, site),
            ExprKind::Ascribed(ascription) => self.ascribed(ascription),
            // Only `{}` comes here: `check` takes the rest.
            ExprKind::Block(_)
            | ExprKind::Let { .. }
            | ExprKind::If { .. }
            | ExprKind::While { .. }
            | ExprKind::For(_) => Ty::Object,
        };
        self.scope.truncate(scope);
        ty
    }

    /// The type that a lookup in the type of `owner` found, or else an error at `owner`.
    fn member(
        &mut self,
        lookup: Lookup<Source>,
        owner: ExprId,
        problem: fn(Found) -> ProblemKind,
    ) -> Ty {
        if lookup.is_missing() {
            self.report(self.body.exprs[owner].site, problem(self.typing.found(owner)));
        }
        lookup.found().map_or(Ty::Error, |source| self.world.ty(source))
    }

    pub(super) fn declare(&mut self, local: LocalId, ty: Ty, source: LocalSource) {
        self.typing.locals.insert(local, (ty, source));
        self.scope.push(local);
    }

    fn binding(&mut self, local: LocalId, value: ExprId) {
        let expected = self.body.locals[local].annotation.and_then(|it| self.annotated(it));
        let ty = self.check(value, expected);
        match expected {
            Some(expected) => self.declare(local, expected.ty, LocalSource::Annotation),
            None => self.declare(local, ty, LocalSource::Initialiser(value)),
        }
    }

    pub(super) fn similar_local(&self, name: Name) -> Option<Name> {
        if self.problems.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let names =
            self.scope.iter().rev().take(MOST_CANDIDATES).map(|&id| self.body.locals[id].name);
        closest_name(name.as_str(), names.map(Name::as_str)).map(Name::new)
    }

    fn global(&mut self, name: Name, site: Site) -> Ty {
        let world = self.world;
        let problem = match world.global(name) {
            Global::Constant(_) => return Ty::Number,
            Global::Unknowable => return Ty::Error,
            Global::Function(name) => {
                return world
                    .signature(Def::Function(name))
                    .map_or(Ty::Error, |it| world.function_type(it));
            }
            // A macro may pass another one on, for that to call.
            Global::Macro if self.is_in_macro() => return Ty::Error,
            Global::Macro => ProblemKind::MacroAsValue(name),
            Global::Undefined if name == Name::SELF => ProblemKind::SelfOutsideMethod,
            Global::Undefined if self.may_see_unknown_locals() => return Ty::Error,
            Global::Undefined => {
                ProblemKind::UndefinedVariable { name, similar: self.similar_local(name) }
            }
        };
        self.report(site, problem);
        Ty::Error
    }

    /// Whether a mistake elsewhere may hide a variable or parameter that the body uses.
    pub(super) fn may_see_unknown_locals(&self) -> bool {
        let owner = self.item.def.top_level_name();
        let has_unknown_owner = || self.world.signature(Def::Type(owner)).is_none();
        let mut nearest = self.scope.iter().rev().take(MOST_CANDIDATES);
        nearest.any(|&local| self.body.locals[local].name == Name::MISSING)
            || self.item.is_damaged && !matches!(self.item.def, Def::Type(_))
            || matches!(self.item.def, Def::Attribute { .. })
                && (*self.world.declared(Def::Type(owner)) == Declared::Unknowably
                    || inherits_params(self.world, self.item) && has_unknown_owner())
    }

    fn binary(&mut self, op: BinaryOp, sides: [ExprId; 2], site: Site) -> Ty {
        let (operands, result) = binary_types(op);
        match operands {
            Operands::Both(_) if op == BinaryOp::Add => return self.sum(sides),
            Operands::Both(ty) => {
                let expected = Expected::written(ty, Because::Binary(op));
                self.check(sides[0], expected);
                let left = self.typing.expr(sides[0]);
                if self.world.conforms(left, ty) {
                    self.check(sides[1], expected);
                } else if self.check(sides[1], None) != left {
                    // `"a" < "b"` is one wrong operator, not two wrong operands.
                    self.conform(sides[1], self.typing.expr(sides[1]), expected);
                }
            }
            Operands::Text => {
                for side in sides {
                    let ty = self.check(side, None);
                    if matches!(ty, Ty::Class(_)) || ty.is_structural() {
                        self.report(self.body.exprs[side].site, ProblemKind::OpaqueText(ty));
                    }
                }
            }
            Operands::Comparable => {
                let [left, right] = sides.map(|side| self.check(side, None));
                let rejects = |a: Ty, b: Ty| {
                    a.is_primitive() && a != b && !matches!(b, Ty::Object | Ty::Error)
                };
                if rejects(left, right) || rejects(right, left) {
                    let sides = Box::new(
                        sides.map(|side| (self.body.exprs[side].site, self.typing.found(side))),
                    );
                    self.report(site, ProblemKind::Incomparable { op, sides });
                }
            }
        }
        result
    }

    /// A chain of `+` that was meant to join text is one mistake, and gives no number.
    fn sum(&mut self, [left, right]: [ExprId; 2]) -> Ty {
        let expected = Expected::written(Ty::Number, Because::Binary(BinaryOp::Add));
        let kind = |side: ExprId| &self.body.exprs[side].kind;
        let is_chain = matches!(kind(left), ExprKind::Binary(BinaryOp::Add, ..));
        let is_before_text = matches!(kind(right), ExprKind::String(_));
        self.check(left, if is_before_text { Expected::ANYTHING } else { expected });
        let is_reported = match self.typing.expr(left) {
            Ty::Number => false,
            Ty::Error => is_chain,
            _ => !is_before_text,
        };
        self.check(right, if is_reported { Expected::ANYTHING } else { expected });
        let joins_text = [left, right].iter().any(|&side| self.typing.expr(side) == Ty::String);
        if joins_text || is_chain && is_reported { Ty::Error } else { Ty::Number }
    }

    fn cast(&mut self, value: ExprId, annotation: Annotation, site: Site) -> Ty {
        let expected = self.is_empty_vector(value).then(|| self.annotated(annotation)).flatten();
        let (found, target) = (self.check(value, expected), self.world.resolve(annotation.ty));
        let is_related = self.world.conforms(found, target) || self.world.conforms(target, found);
        if !(is_related || found.is_structural() || target.is_structural()) {
            self.report(
                site,
                ProblemKind::ImpossibleCast { found: self.typing.found(value), target },
            );
        }
        target
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) -> Ty {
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
        self.check(
            value,
            Some(Expected { ty, because: Because::Assignment, from: ExpectedFrom::Place(place) }),
        );
        ty
    }

    fn attribute(&mut self, receiver: ExprId, Ident { name, site }: Ident) -> Ty {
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
        // A macro may be meant for the methods of the attribute's own type.
        if !(self.is_in_macro() && matches!(problem, ProblemKind::PrivateAttribute { .. })) {
            self.report(site, problem);
        }
        Ty::Error
    }

    fn if_expr(
        &mut self,
        arms: &[(ExprId, ExprId)],
        otherwise: ExprId,
        expected: Option<Expected>,
    ) -> Ty {
        for &(condition, _) in arms {
            self.check(condition, Expected::written(Ty::Boolean, Because::Condition));
        }
        let branches: SmallVec<[ExprId; 4]> =
            arms.iter().map(|arm| arm.1).chain([otherwise]).collect();
        let joined = self.join(&branches, expected);
        expected.map(|it| it.ty).filter(|&ty| !self.world.conforms(joined, ty)).unwrap_or(joined)
    }

    fn is_empty_vector(&self, expr: ExprId) -> bool {
        matches!(&self.body.exprs[expr].kind, ExprKind::Vector(elements) if elements.is_empty())
    }

    /// A `[]` among the parts takes its type from the others, if nothing else is expected.
    fn join(&mut self, parts: &[ExprId], expected: Option<Expected>) -> Ty {
        let (empty, rest): (SmallVec<[ExprId; 4]>, SmallVec<[ExprId; 4]>) = parts
            .iter()
            .copied()
            .partition(|&part| expected.is_none() && self.is_empty_vector(part));
        let types: SmallVec<[Ty; 4]> =
            rest.into_iter().map(|part| self.check(part, expected)).collect();
        // Without its arguments, a macro cannot tell how wide the join is.
        if self.is_in_macro() && types.contains(&Ty::Error) {
            return Ty::Error;
        }
        let joined = self.world.join(types.iter().copied());
        let has_type = matches!(joined, Ty::Vector(_) | Ty::Error) && !types.is_empty();
        for part in empty {
            self.check(part, Expected::written(joined, Because::Part).filter(|_| has_type));
        }
        joined
    }

    fn each(&mut self, each: Loop, expected: Option<Expected>) -> Ty {
        let lookup = self.world.loop_element(self.check(each.iterable, None));
        let element = self.member(lookup, each.iterable, ProblemKind::NotIterable);
        let variable = self.body.locals[each.variable];
        match variable.annotation.and_then(|it| self.annotated(it)) {
            Some(annotated) => {
                if !self.world.conforms(element, annotated.ty) {
                    self.mismatch(variable.site, element.into(), annotated);
                }
                self.declare(each.variable, annotated.ty, LocalSource::Annotation);
            }
            None => self.declare(each.variable, element, LocalSource::ElementOf(each.iterable)),
        }
        self.check(each.body, expected)
    }

    fn expected_element(&self, expected: Option<Expected>) -> Option<Expected> {
        let expected = expected?;
        let element = self.world.ty(self.world.expected_element(expected.ty)?);
        expected.part(element)
    }

    fn vector(&mut self, elements: &[ExprId], expected: Option<Expected>, site: Site) -> Ty {
        let element = self.expected_element(expected);
        match (elements, expected, element) {
            (_, _, Some(element)) => {
                elements.iter().for_each(|&it| _ = self.check(it, Some(element)));
                Ty::vector(element.ty)
            }
            ([], Some(_), None) => Ty::vector(Ty::Object),
            ([], None, _) => {
                if !self.is_in_macro() {
                    self.report(site, ProblemKind::EmptyVector);
                }
                Ty::Error
            }
            _ => Ty::vector(self.join(elements, expected.filter(|it| it.ty == Ty::Error))),
        }
    }

    fn new_vector(&mut self, new: &NewVector) -> Ty {
        self.check(new.length, Expected::written(Ty::Number, Because::Length));
        if let Some((index, fill)) = new.fill {
            self.declare(index, Ty::Number, LocalSource::Fixed);
            self.check(fill, self.annotated(new.element));
        }
        Ty::vector(self.world.resolve(new.element.ty))
    }

    fn lambda(&mut self, lambda: &Lambda, expected: Option<Expected>) -> Ty {
        let (world, def) = (self.world, self.item.def);
        world.note_slots();
        self.repeated_params(lambda.params.iter().copied());
        for (index, &param) in (0..).zip(&lambda.params) {
            let slot = Slot::new(def, Part::Lambda(lambda.id, Position::Param(index)));
            let has_slots = || !self.is_in_macro() && world.is_declared_once(def);
            self.declare_param(param, has_slots().then_some(Source::Inferred(slot)));
        }
        let result = match lambda.result {
            Some(annotation) => {
                let ty = world.resolve(annotation.ty);
                self.check(lambda.body, Expected::written(ty, Because::Result(annotation.site)));
                ty
            }
            None => {
                let result =
                    expected.and_then(|expected| match world.method(expected.ty, Name::INVOKE) {
                        Lookup::Found(invoke)
                            if invoke.signature.params.len() == lambda.params.len() =>
                        {
                            expected.part(world.ty(invoke.signature.result))
                        }
                        _ => None,
                    });
                self.check(lambda.body, result)
            }
        };
        Ty::function(lambda.params.iter().map(|&param| self.typing.local(param)), result)
    }

    /// `inferred` is where its type comes from if it has no annotation.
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

    fn misplaced(&mut self, form: Sigil, inner: ExprId, site: Site) -> Ty {
        self.report(site, ProblemKind::NotAMacro(form));
        self.check(inner, Expected::ANYTHING);
        Ty::Error
    }

    /// Expansion leaves a `match` only in a macro's own body, or where it does not belong.
    fn match_expr(&mut self, node: &Match, site: Site) -> Ty {
        if self.is_in_macro() {
            let arms = node.cases.iter().map(|(_, arm)| *arm).chain(node.default);
            arms.chain([node.subject]).for_each(|part| _ = self.check(part, Expected::ANYTHING));
        } else {
            self.report(site, ProblemKind::MatchOutsideMacro);
        }
        Ty::Error
    }

    fn ascribed(&mut self, ascription: &Ascription) -> Ty {
        let expected = ascription.annotation.and_then(|it| self.annotated(it));
        if ascription.role == AscriptionRole::UnusedArgument {
            let untyped = self.untyped;
            self.check(ascription.expr, expected.or(Expected::ANYTHING));
            self.untyped = untyped;
            return Ty::Object;
        }
        let own = self.check(ascription.expr, expected);
        expected.filter(|_| ascription.role == AscriptionRole::Result).map_or(own, |it| it.ty)
    }
}
