//! Gives each expression its type. An expected type is passed down, so that a mismatch is
//! reported at the branch or element that causes it.

use hulk_hir::build::Lookup;
use hulk_hir::collect::{
    Ascription, AscriptionRole, ExprId, ExprKind, Lambda, Loop, Match, NewVector, Site,
};
use hulk_hir::operators::prefix_type;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::{Source, Ty};
use hulk_syntax::ast::Sigil;
use smallvec::SmallVec;

use super::Checker;
use super::expected::Expected;
use super::typing::LocalSource;
use crate::problem::{Because, Found, Problem, ProblemKind};

impl Checker<'_> {
    /// Checks `expr` and returns its type. After a mismatch that is the expected type, so that the
    /// code around it is not reported too.
    pub(super) fn check(&mut self, expr: ExprId, expected: Option<Expected>) -> Ty {
        let body = self.body;
        let scope = self.scope.len();
        let ty = match &body.exprs[expr].kind {
            ExprKind::Block(items) if let [rest @ .., last] = &items[..] => {
                for &item in rest {
                    self.check(item, None);
                }
                self.check(*last, expected)
            }
            ExprKind::Let { bindings, body } => {
                for &(local, value) in bindings {
                    self.binding(local, value);
                }
                self.check(*body, expected)
            }
            ExprKind::If { arms, otherwise } => self.if_expr(arms, *otherwise, expected),
            ExprKind::While { condition, body } => {
                self.check(*condition, Expected::written(Ty::Boolean, Because::Condition));
                self.check(*body, expected)
            }
            ExprKind::For(each) => self.for_loop(*each, expected),
            ExprKind::Ascribed(it)
                if it.annotation.is_none() && it.role == AscriptionRole::Result =>
            {
                self.check(it.expr, expected)
            }
            _ => {
                let ty = self.own_type(expr, expected);
                self.typing.exprs.insert(expr, ty);
                if ty == Ty::Error {
                    self.first_untyped.get_or_insert(body.exprs[expr].site);
                }
                return self.conform(expr, ty, expected);
            }
        };
        self.scope.truncate(scope);
        self.typing.exprs.insert(expr, ty);
        ty
    }

    /// The type of an expression that does not just pass on the value of one of its parts. `expected`
    /// is only a hint here, for vectors and lambdas: the caller compares the result with it.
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
                self.type_or_report(element, *vector, ProblemKind::NotIndexable)
            }
            ExprKind::Comprehension(each) => {
                let element = self.expected_element(expected);
                let own = self.for_loop(*each, element);
                Ty::vector(element.map_or(own, |it| it.ty))
            }
            ExprKind::Vector(elements) => self.vector(elements, expected, site),
            ExprKind::NewVector(new) => self.new_vector(new),
            ExprKind::Lambda(lambda) => self.lambda(lambda, expected),
            ExprKind::Symbol(inner) => self.stray_macro_argument(Sigil::Symbol, *inner, site),
            ExprKind::TrailingBlock(inner) => self.stray_macro_argument(Sigil::Block, *inner, site),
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

    /// The element type that `lookup` found for the vector or iterable `owner`. If it found none,
    /// reports `problem` at `owner`.
    fn type_or_report(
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
        match expected {
            Some(expected) if !self.world.conforms(joined, expected.ty) => expected.ty,
            _ => joined,
        }
    }

    pub(super) fn is_empty_vector(&self, expr: ExprId) -> bool {
        matches!(&self.body.exprs[expr].kind, ExprKind::Vector(elements) if elements.is_empty())
    }

    /// Checks the branches of an `if` or the elements of a vector, and returns their nearest common
    /// type. If nothing is expected, a `[]` among them comes last and takes the type of the others.
    fn join(&mut self, parts: &[ExprId], expected: Option<Expected>) -> Ty {
        let (empty, rest): (SmallVec<[ExprId; 4]>, SmallVec<[ExprId; 4]>) = parts
            .iter()
            .copied()
            .partition(|&part| expected.is_none() && self.is_empty_vector(part));
        let types: SmallVec<[Ty; 4]> =
            rest.into_iter().map(|part| self.check(part, expected)).collect();
        // In a macro's own body, a parameter has the error type, and may widen the join to anything.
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

    fn for_loop(&mut self, each: Loop, expected: Option<Expected>) -> Ty {
        let lookup = self.world.loop_element(self.check(each.iterable, None));
        let element = self.type_or_report(lookup, each.iterable, ProblemKind::NotIterable);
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

    fn vector(&mut self, elements: &[ExprId], expected: Option<Expected>, site: Site) -> Ty {
        let element = self.expected_element(expected);
        match (elements, expected, element) {
            (_, Some(whole), Some(element)) => self.expected_vector(elements, whole, element),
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

    /// If no element fits, the vector as a whole is the mistake. It then keeps its own type, for the
    /// caller to report once.
    fn expected_vector(&mut self, elements: &[ExprId], whole: Expected, element: Expected) -> Ty {
        let problems_before = self.problems.len();
        for &it in elements {
            self.check(it, Some(element));
        }
        let is_misfit = |(problem, &id): (&Problem, &ExprId)| {
            problem.site == self.body.exprs[id].site
                && matches!(problem.kind, ProblemKind::Mismatch { .. })
        };
        let new = &self.problems[problems_before..];
        if new.len() > 1 && new.len() == elements.len() && new.iter().zip(elements).all(is_misfit) {
            let own = Ty::vector(self.world.join(elements.iter().map(|&it| self.typing.expr(it))));
            if !self.world.conforms(own, whole.ty) {
                self.problems.truncate(problems_before);
                return own;
            }
        }
        Ty::vector(element.ty)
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
            None => self.check(lambda.body, self.expected_result(lambda, expected)),
        };
        Ty::function(lambda.params.iter().map(|&param| self.typing.local(param)), result)
    }

    /// An `@name` or a trailing block that expansion has left, because its call is not a macro's.
    fn stray_macro_argument(&mut self, form: Sigil, inner: ExprId, site: Site) -> Ty {
        self.report(site, ProblemKind::NotAMacro(form));
        self.check(inner, Expected::ANYTHING);
        Ty::Error
    }

    /// Expansion leaves a `match` only in a macro's own body, or where it does not belong.
    fn match_expr(&mut self, node: &Match, site: Site) -> Ty {
        if self.is_in_macro() {
            let arms = node.cases.iter().map(|(_, arm)| *arm).chain(node.default);
            for part in arms.chain([node.subject]) {
                self.check(part, Expected::ANYTHING);
            }
        } else {
            self.report(site, ProblemKind::MatchOutsideMacro);
        }
        Ty::Error
    }

    /// An argument or the result of an expanded macro, with the annotation that the macro gave it.
    fn ascribed(&mut self, ascription: &Ascription) -> Ty {
        let expected = ascription.annotation.and_then(|it| self.annotated(it));
        if ascription.role == AscriptionRole::UnusedArgument {
            let untyped = self.first_untyped;
            self.check(ascription.expr, expected.or(Expected::ANYTHING));
            self.first_untyped = untyped;
            return Ty::Object;
        }
        let own = self.check(ascription.expr, expected);
        match (expected, ascription.role) {
            (Some(expected), AscriptionRole::Result) => expected.ty,
            _ => own,
        }
    }
}
