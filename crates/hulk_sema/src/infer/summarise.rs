//! Makes the [`Summary`] of a body.

use hulk_syntax::ast::BinaryOp;
use la_arena::ArenaMap;

use super::summary::{Call, LambdaTerm, Operand, Summary, Target, Term, TermId, Use};
use crate::collect::{
    Ascription, AscriptionRole, Body, ExprId, ExprKind, Item, Lambda, LocalId, LocalKind, Loop,
    Site,
};
use crate::def::Def;
use crate::name::Name;
use crate::operators::{Operands, binary_types, prefix_type};
use crate::ty::{Ty, TypeRef};

pub(super) fn summarise(item: &Item, body: &Body) -> Summary {
    let summary = Summary {
        def: item.def,
        terms: Default::default(),
        uses: Vec::new(),
        result: None,
        annotated_params: Vec::new(),
    };
    let mut summariser =
        Summariser { body, summary, locals: ArenaMap::new(), constants: Vec::new() };
    if let Some(root) = body.root {
        let value = summariser.operand(root);
        match (item.result, item.def) {
            (Some(annotation), _) => summariser.expect(value, annotation.ty),
            (None, Def::Main | Def::Type(_)) => {}
            (None, _) => summariser.summary.result = Some(value),
        }
    }
    let mut summary = summariser.summary;
    if item.owner_inherits && matches!(item.def, Def::Method { .. }) {
        summary.annotated_params = (0..)
            .zip(body.params())
            .filter_map(|(index, (_, param))| param.annotation.map(|it| (index, it.ty, it.site)))
            .collect();
    }
    summary.terms.shrink_to_fit();
    summary.uses.shrink_to_fit();
    summary
}

struct Summariser<'a> {
    body: &'a Body,
    summary: Summary,
    locals: ArenaMap<LocalId, TermId>,
    constants: Vec<(Ty, TermId)>,
}

impl Summariser<'_> {
    fn add(&mut self, term: Term) -> TermId {
        self.summary.terms.alloc(term)
    }

    fn known(&mut self, ty: Ty) -> TermId {
        if let Some(&(_, term)) = self.constants.iter().find(|(known, _)| *known == ty) {
            return term;
        }
        let term = self.add(Term::Known(ty));
        self.constants.push((ty, term));
        term
    }

    fn written(&mut self, ty: TypeRef) -> TermId {
        match ty.as_fixed() {
            Some(fixed) => self.known(fixed),
            None => self.add(Term::Written(ty)),
        }
    }

    fn is_constant(&self, term: TermId) -> bool {
        matches!(self.summary.terms[term], Term::Known(_))
    }

    fn expect(&mut self, value: Operand, ty: TypeRef) {
        // A written type may still have methods to infer, but not against these four.
        let is_written = matches!(self.summary.terms[value.term], Term::Written(_));
        if !(self.is_constant(value.term) || is_written && ty.as_fixed().is_some()) {
            self.summary.uses.push(Use::Typed { value, ty });
        }
    }

    fn demand(&mut self, expr: ExprId, ty: Ty) {
        let value = self.operand(expr);
        self.expect_primitive(value, ty);
    }

    fn expect_primitive(&mut self, value: Operand, ty: Ty) {
        let name = if ty == Ty::Number { Name::NUMBER } else { Name::BOOLEAN };
        self.expect(value, TypeRef::Named(name));
    }

    fn operands(&mut self, exprs: &[ExprId]) -> Box<[Operand]> {
        exprs.iter().map(|&expr| self.operand(expr)).collect()
    }

    fn operand(&mut self, expr: ExprId) -> Operand {
        let site = self.body.exprs[expr].site;
        let term = match &self.body.exprs[expr].kind {
            ExprKind::Missing
            | ExprKind::Symbol(_)
            | ExprKind::TrailingBlock(_)
            | ExprKind::Match(_) => self.known(Ty::Error),
            ExprKind::Number(_) => self.known(Ty::Number),
            ExprKind::String(_) => self.known(Ty::String),
            ExprKind::Boolean(_) => self.known(Ty::Boolean),
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Global(name) => self.add(Term::Global(*name)),
            ExprKind::Prefix(op, operand) => {
                self.demand(*operand, prefix_type(*op));
                self.known(prefix_type(*op))
            }
            ExprKind::Binary(op, left, right) => self.binary(*op, [*left, *right]),
            ExprKind::Is(value, _) => {
                self.operand(*value);
                self.known(Ty::Boolean)
            }
            ExprKind::As(value, annotation) => {
                self.operand(*value);
                self.written(annotation.ty)
            }
            ExprKind::Assign { place, value } => self.assignment(*place, *value),
            ExprKind::Call { callee, args } => {
                let target = self.call_target(*callee);
                self.call(target, args, site)
            }
            ExprKind::MethodCall(call) => {
                let target = Target::Method(self.operand(call.receiver), call.method.name);
                self.call(target, &call.args, site)
            }
            ExprKind::New(new) => self.call(Target::New(new.class.name), &new.args, site),
            ExprKind::ParentCall(args) => self.call(Target::Parent, args, site),
            ExprKind::Attribute { receiver, attribute } => {
                let receiver = self.operand(*receiver);
                self.add(Term::Attribute(receiver, attribute.name))
            }
            ExprKind::Index { vector, index } => {
                let vector = self.operand(*vector);
                self.demand(*index, Ty::Number);
                self.add(Term::Indexed(vector))
            }
            ExprKind::Block(items) => {
                match items.iter().map(|&item| self.operand(item)).fold(None, |_, it| Some(it)) {
                    Some(last) => return last,
                    None => self.known(Ty::Object),
                }
            }
            ExprKind::Let { bindings, body } => {
                for &(local, initialiser) in bindings {
                    let value = self.operand(initialiser);
                    self.bind(local, value);
                }
                return self.operand(*body);
            }
            ExprKind::If { arms, otherwise } => self.branches(arms, *otherwise),
            ExprKind::While { condition, body } => {
                self.demand(*condition, Ty::Boolean);
                let body = self.operand(*body);
                return self.loop_value(body);
            }
            ExprKind::For(each) => {
                let body = self.loop_body(*each);
                return self.loop_value(body);
            }
            ExprKind::Comprehension(each) => {
                let element = self.loop_body(*each);
                self.add(Term::Vector(Box::new([element])))
            }
            ExprKind::Vector(elements) => {
                let elements = self.operands(elements);
                self.add(Term::Vector(elements))
            }
            ExprKind::NewVector(new) => {
                self.demand(new.length, Ty::Number);
                if let Some((index, fill)) = new.fill {
                    let number = self.known(Ty::Number);
                    self.locals.insert(index, number);
                    let value = self.operand(fill);
                    self.expect(value, new.element.ty);
                }
                self.written(TypeRef::vector(new.element.ty))
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda, site),
            ExprKind::Ascribed(ascription) => self.ascribed(ascription),
        };
        Operand { term, site }
    }

    fn binary(&mut self, op: BinaryOp, sides: [ExprId; 2]) -> TermId {
        let sides = sides.map(|side| self.operand(side));
        let (Operands::Both(ty), result) = binary_types(op) else {
            return self.known(binary_types(op).1);
        };
        // A `+` that was meant to join text is reported, and says nothing of its other side.
        let is_text = |side: &Operand| {
            matches!(self.summary.terms[side.term], Term::Known(Ty::String | Ty::Error))
        };
        if op == BinaryOp::Add && sides.iter().any(is_text) {
            return self.known(Ty::Error);
        }
        sides.into_iter().for_each(|side| self.expect_primitive(side, ty));
        self.known(result)
    }

    fn local(&mut self, id: LocalId) -> TermId {
        if let Some(&term) = self.locals.get(id) {
            return term;
        }
        let local = self.body.locals[id];
        let term = match (local.annotation, local.kind) {
            (Some(annotation), _) => self.written(annotation.ty),
            (None, LocalKind::Param(index)) => self.add(Term::Param(index)),
            (None, LocalKind::Receiver) => self.add(Term::Receiver),
            (None, LocalKind::LambdaParam | LocalKind::Variable) => self.known(Ty::Error),
        };
        self.locals.insert(id, term);
        term
    }

    fn bind(&mut self, local: LocalId, value: Operand) {
        match self.body.locals[local].annotation {
            Some(annotation) => self.expect(value, annotation.ty),
            None => {
                let term = self.variable(value.term);
                self.locals.insert(local, term);
            }
        }
    }

    fn variable(&mut self, initialiser: TermId) -> TermId {
        match self.summary.terms[initialiser] {
            Term::Branches(_) | Term::Vector(_) | Term::Lambda(_) => {
                self.add(Term::Variable(initialiser))
            }
            _ => initialiser,
        }
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) -> TermId {
        let (place, value) = (self.operand(place).term, self.operand(value));
        if !self.is_constant(value.term) {
            self.summary.uses.push(Use::Assigned { value, place });
        }
        place
    }

    fn call_target(&mut self, callee: ExprId) -> Target {
        match self.body.exprs[callee].kind {
            ExprKind::Global(name) => Target::Global(name),
            ExprKind::Local(local) if self.body.locals[local].may_yield_to_function() => {
                Target::Local(self.operand(callee), self.body.locals[local].name)
            }
            _ => Target::Method(self.operand(callee), Name::INVOKE),
        }
    }

    fn call(&mut self, target: Target, args: &[ExprId], site: Site) -> TermId {
        let args = self.operands(args);
        self.add(Term::Call(Box::new(Call { target, args, site })))
    }

    fn branches(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> TermId {
        let mut branches = Vec::with_capacity(arms.len() + 1);
        for &(condition, branch) in arms {
            self.demand(condition, Ty::Boolean);
            branches.push(self.operand(branch));
        }
        branches.push(self.operand(otherwise));
        let first = branches[0].term;
        if branches.iter().all(|branch| branch.term == first) {
            return first;
        }
        self.add(Term::Branches(branches.into()))
    }

    fn loop_value(&mut self, body: Operand) -> Operand {
        // Only these can lead back to the result that the loop is for.
        if !matches!(
            self.summary.terms[body.term],
            Term::Call(_) | Term::Branches(_) | Term::Variable(_)
        ) {
            return body;
        }
        let skipped = Operand { term: self.add(Term::SkippedLoop(body.term)), ..body };
        Operand { term: self.add(Term::Branches(Box::new([body, skipped]))), ..body }
    }

    fn loop_body(&mut self, each: Loop) -> Operand {
        let iterable = self.operand(each.iterable);
        let term = self.add(Term::Element(iterable));
        self.bind(each.variable, Operand { term, site: self.body.locals[each.variable].site });
        self.operand(each.body)
    }

    fn lambda(&mut self, lambda: &Lambda, site: Site) -> TermId {
        let annotation = |&param: &LocalId| self.body.locals[param].annotation.map(|it| it.ty);
        let params: Box<[_]> = lambda.params.iter().map(annotation).collect();
        for (index, (&param, annotation)) in (0..).zip(lambda.params.iter().zip(&params)) {
            if annotation.is_none() {
                let term = self.add(Term::LambdaParam(lambda.id, index));
                self.locals.insert(param, term);
            }
        }
        let (body, result) = (self.operand(lambda.body), lambda.result.map(|it| it.ty));
        if let Some(result) = result {
            self.expect(body, result);
        }
        self.add(Term::Lambda(Box::new(LambdaTerm { id: lambda.id, params, result, body, site })))
    }

    fn ascribed(&mut self, ascription: &Ascription) -> TermId {
        let value = self.operand(ascription.expr);
        let Some(annotation) = ascription.annotation else { return value.term };
        self.expect(value, annotation.ty);
        match (ascription.role, annotation.ty) {
            (AscriptionRole::Result, _) | (_, TypeRef::Vector(_)) => self.written(annotation.ty),
            _ => self.variable(value.term),
        }
    }
}
