//! Finds the type of every expression of one method or initialiser.

mod members;
mod operators;
mod problem;

use hulk_language_kit::{Comparison, ItemKey, Name, Operator, Scopes, Spot};
use hulk_source::{Db, SourceFile};
use la_arena::ArenaMap;
use rustc_hash::FxHashMap;

pub(crate) use problem::{Demand, Origin, Problem};

use crate::hierarchy::{ClassId, Hierarchy, Type, TypeUse, hierarchy};
use crate::items::member;
use crate::member::{ExprId, ExprKind, LocalId, Member};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Typed {
    pub(crate) types: ArenaMap<ExprId, Type>,
    pub(crate) local_types: ArenaMap<LocalId, Type>,
    /// The local that each variable means. The others are attributes of `self`.
    pub(crate) locals: ArenaMap<ExprId, LocalId>,
    pub(crate) problems: Vec<(Spot, Problem)>,
}

/// `None` for an attribute without an initialiser.
#[salsa::tracked(returns(ref))]
pub(crate) fn check_body<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Option<Typed> {
    let (file, member) = (key.file(db), member(db, key).as_deref()?);
    let (hierarchy, body) = (hierarchy(db, file), member.body?);
    let class = hierarchy.class_named(key.owner(db))?;
    let (scopes, typed) = (Scopes::default(), Typed::default());
    let mut checker = Checker { db, file, hierarchy, class, member, scopes, typed };
    for &parameter in member.parameters() {
        let ty = hierarchy.declared(member.locals[parameter].ty.as_ref(), TypeUse::Parameter);
        checker.bind(parameter, ty);
    }
    let usage = if member.is_method() { TypeUse::Result } else { TypeUse::Storage };
    checker.infer(body);
    checker.require_fit(body, hierarchy.declared(member.ty.as_ref(), usage), Demand::Member);
    Some(checker.typed)
}

struct Checker<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    hierarchy: &'db Hierarchy,
    class: ClassId,
    member: &'db Member,
    scopes: Scopes<LocalId>,
    typed: Typed,
}

impl Checker<'_> {
    fn report(&mut self, spot: Spot, problem: Problem) {
        self.typed.problems.push((spot, problem));
    }

    fn spot(&self, id: ExprId) -> Spot {
        self.member.exprs[id].spot
    }

    fn infer(&mut self, id: ExprId) -> Type {
        let ty = match &self.member.exprs[id].kind {
            ExprKind::Missing => Type::Unknown,
            ExprKind::Int(_) => Type::INT,
            ExprKind::String(_) => Type::STRING,
            ExprKind::Bool(_) => Type::BOOL,
            ExprKind::SelfValue => Type::SelfType,
            ExprKind::Variable(name) => self.variable(id, name),
            ExprKind::Field { receiver, name } => self.field(*receiver, name),
            ExprKind::Call(call) => self.call(call),
            ExprKind::New(name) => self.resolve(Some(name), TypeUse::Storage),
            ExprKind::Block(steps) => self.block(steps),
            &ExprKind::If { condition, branches: [first, second] } => {
                self.condition(condition);
                let (first, second) = (self.infer(first), self.infer(second));
                self.join(first, second)
            }
            &ExprKind::While { condition, body } => {
                self.condition(condition);
                self.infer(body);
                self.discard(body);
                Type::OBJECT
            }
            ExprKind::Let { bindings, body } => self.let_in(bindings, *body),
            ExprKind::Case { subject, branches } => self.case(*subject, branches),
            &ExprKind::Prefix { operator, operator_spot, operand } => {
                self.prefix(operator, operator_spot, operand)
            }
            &ExprKind::Binary { operator, operator_spot, operands } => {
                self.binary(operator, operator_spot, operands)
            }
            &ExprKind::Assign { target, value } => self.assign(target, value),
        };
        self.typed.types.insert(id, ty);
        ty
    }

    fn block(&mut self, steps: &[ExprId]) -> Type {
        let Some((&last, others)) = steps.split_last() else { return Type::Unknown };
        for &step in others {
            self.infer(step);
            self.discard(step);
        }
        self.infer(last)
    }

    /// Warns of an `x = 1` whose value is dropped, which was surely meant to be `x <- 1`.
    fn discard(&mut self, id: ExprId) {
        let exprs = &self.member.exprs;
        match &exprs[id].kind {
            &ExprKind::Binary {
                operator: Operator::Comparison(Comparison::Equal),
                operator_spot,
                operands: [left, _],
            } if matches!(exprs[left].kind, ExprKind::Variable(_) | ExprKind::Field { .. }) => {
                self.report(operator_spot, Problem::DiscardedComparison);
            }
            ExprKind::Block(steps) => steps.last().into_iter().for_each(|last| self.discard(*last)),
            ExprKind::Let { body, .. } => self.discard(*body),
            ExprKind::If { branches, .. } => branches.iter().for_each(|it| self.discard(*it)),
            _ => {}
        }
    }

    fn let_in(&mut self, bindings: &[(LocalId, Option<ExprId>)], body: ExprId) -> Type {
        let entered = self.scopes.enter();
        let mut seen = FxHashMap::default();
        for &(local, initialiser) in bindings {
            let name = &self.member.locals[local].name;
            let first = *seen.entry(&name.text).or_insert(name.spot);
            if first != name.spot {
                self.report(name.spot, Problem::DuplicateBinding { first });
            }
            let ty = self.declare(local, TypeUse::Storage);
            if let Some(initialiser) = initialiser {
                self.infer(initialiser);
                self.require_fit(initialiser, ty, Demand::Local(local));
            }
            self.bind(local, ty);
        }
        let ty = self.infer(body);
        self.scopes.leave(entered);
        ty
    }

    fn case(&mut self, subject: ExprId, branches: &[(LocalId, ExprId)]) -> Type {
        self.infer(subject);
        let (mut seen, mut joined) = (FxHashMap::default(), None);
        for &(local, body) in branches {
            let ty = self.declare(local, TypeUse::Branch);
            if let (Type::Class(_), Some(name)) = (ty, &self.member.locals[local].ty) {
                let first = *seen.entry(ty).or_insert(name.spot);
                if first != name.spot {
                    self.report(name.spot, Problem::DuplicateBranch { first });
                }
            }
            let entered = self.scopes.enter();
            self.bind(local, ty);
            let result = self.infer(body);
            self.scopes.leave(entered);
            joined = Some(joined.map_or(result, |earlier| self.join(earlier, result)));
        }
        joined.unwrap_or(Type::Unknown)
    }

    /// Checks the name and type of a `let` or `case` variable.
    fn declare(&mut self, local: LocalId, usage: TypeUse) -> Type {
        let local = &self.member.locals[local];
        if local.name.text == "self" {
            self.report(local.name.spot, Problem::NamedSelf);
        }
        self.resolve(local.ty.as_ref(), usage)
    }

    fn bind(&mut self, local: LocalId, ty: Type) {
        self.typed.local_types.insert(local, ty);
        self.scopes.bind(&self.member.locals[local].name.text, local);
    }

    fn resolve(&mut self, name: Option<&Name>, usage: TypeUse) -> Type {
        let Some(name) = name else { return Type::Unknown };
        self.hierarchy.resolve(&name.text, usage).unwrap_or_else(|bad| {
            self.report(name.spot, Problem::BadType(bad));
            Type::Unknown
        })
    }

    fn conforms(&self, found: Type, expected: Type) -> bool {
        match (found.class(self.class), expected) {
            (None, _) | (_, Type::Unknown | Type::Void) => true,
            (Some(_), Type::SelfType) => found == Type::SelfType,
            (Some(class), Type::Class(ancestor)) => {
                self.hierarchy.descends(class, ancestor)
                    || self.hierarchy.is_uncertain(class) && !ancestor.is_basic()
            }
        }
    }

    fn fits(&self, found: Type, expected: Type) -> bool {
        self.conforms(found, expected) || found.converts_to(expected)
    }

    fn join(&self, first: Type, second: Type) -> Type {
        let certain =
            |ty: Type| ty.class(self.class).filter(|it| !self.hierarchy.is_uncertain(*it));
        match certain(first).zip(certain(second)) {
            _ if first == second => first,
            Some((first, second)) => Type::Class(self.hierarchy.common_ancestor(first, second)),
            None => Type::Unknown,
        }
    }

    /// Reports an inferred expression whose type does not fit.
    fn require_fit(&mut self, id: ExprId, expected: Type, demand: Demand) {
        if !self.fits(self.typed.types[id], expected) {
            let (culprit, origin) = self.culprit(id, expected);
            let found = self.typed.types[culprit];
            self.report(self.spot(culprit), Problem::Mismatch { expected, found, demand, origin });
        }
    }

    /// The innermost expression that gives `id` a type that does not fit.
    fn culprit(&self, id: ExprId, expected: Type) -> (ExprId, Origin) {
        let (results, origin) = match &self.member.exprs[id].kind {
            ExprKind::Block(steps) => (steps.last().copied().into_iter().collect(), Origin::Plain),
            ExprKind::Let { body, .. } => (vec![*body], Origin::Plain),
            ExprKind::If { branches, .. } => (branches.to_vec(), Origin::Join),
            ExprKind::Case { branches, .. } => {
                (branches.iter().map(|(_, body)| *body).collect(), Origin::Join)
            }
            ExprKind::While { .. } => (Vec::new(), Origin::Loop),
            ExprKind::Assign { .. } => (Vec::new(), Origin::Assignment),
            _ => (Vec::new(), Origin::Plain),
        };
        let misfit = results.into_iter().find(|it| !self.fits(self.typed.types[*it], expected));
        misfit.map_or((id, origin), |inner| self.culprit(inner, expected))
    }
}
