//! Makes the [`Summary`] of a body, in one walk that gives each expression a term.

use hulk_hir::build::{CallTarget, CalledMember, Callee, Global, Iteration, Lookup, World};
use hulk_hir::collect::{
    Annotation, Ascription, AscriptionRole, Body, ExprId, ExprKind, Ident, Item, Lambda, LocalId,
    LocalKind, Loop, Site,
};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::operators::{self, binary_types, prefix_type};
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::{Signature, Source, Ty};
use hulk_syntax::ast::BinaryOp;
use la_arena::ArenaMap;
use smallvec::{SmallVec, smallvec};

use super::{
    LambdaTerm, MethodCall, Operand, Operands, OwnResult, Shadowed, Summary, Term, TermId, Use,
};
use crate::infer::rules::gathers_implementers;

const ERROR: Source = Source::Known(Ty::Error);

pub(crate) fn summarise(world: &World<'_>, item: &Item, body: &Body) -> Summary {
    let mut summariser = Summariser {
        world,
        def: item.def,
        receiver: world.receiver(item.def),
        body,
        terms: SmallVec::new(),
        uses: SmallVec::new(),
        locals: ArenaMap::with_capacity(body.locals.len()),
        constants: [None; 4],
        joined_text: None,
    };
    let value = body.root.map(|root| summariser.operand(root));
    let result = value.and_then(|value| summariser.own_signature(item, value));
    if gathers_implementers(world, item) {
        summariser.uses.push(Use::Implementers { protocol: item.def.name() });
    }
    let Summariser { mut terms, uses, .. } = summariser;
    Summary {
        def: item.def,
        piece: None,
        terms: terms.drain(..).collect(),
        uses: uses[..].into(),
        result,
    }
}

struct Summariser<'a> {
    world: &'a World<'a>,
    def: Def,
    /// The type of `self`.
    receiver: Ty,
    body: &'a Body,
    terms: SmallVec<[Term; 32]>,
    uses: SmallVec<[Use; 16]>,
    locals: ArenaMap<LocalId, TermId>,
    /// The one term of each primitive type and of the error type, so that equal branches are seen
    /// to be equal.
    constants: [Option<TermId>; 4],
    /// The term of a `+` that was meant to join text.
    joined_text: Option<TermId>,
}

impl Summariser<'_> {
    fn add(&mut self, term: Term) -> TermId {
        self.terms.push(term);
        TermId::from_raw((self.terms.len() as u32 - 1).into())
    }

    fn term(&self, id: TermId) -> &Term {
        &self.terms[u32::from(id.into_raw()) as usize]
    }

    fn known(&mut self, ty: Ty) -> TermId {
        let Some(index) =
            [Ty::Number, Ty::Boolean, Ty::String, Ty::Error].iter().position(|it| *it == ty)
        else {
            return self.add(Term::Known(ty));
        };
        let term = self.constants[index].unwrap_or_else(|| self.add(Term::Known(ty)));
        *self.constants[index].insert(term)
    }

    fn source(&mut self, source: Source) -> TermId {
        match source {
            Source::Known(ty) => self.known(ty),
            Source::Inferred(slot) => self.add(Term::Slot(slot)),
        }
    }

    fn known_type(&self, term: TermId) -> Option<Ty> {
        if let Term::Known(ty) = self.term(term) { Some(*ty) } else { None }
    }

    /// Whether both types are known, so that no slot can learn from the value going to the place.
    /// A protocol is the exception: it passes arguments to the methods of the value.
    fn tells_nothing(&self, value: Operand, place: Ty) -> bool {
        self.known_type(value.term)
            .is_some_and(|ty| ty == place || !place.innermost().0.is_structural())
    }

    fn pass(&mut self, value: Operand, to: Source) {
        if !matches!(to, Source::Known(ty) if self.tells_nothing(value, ty)) {
            self.uses.push(Use::Passed { value, to });
        }
    }

    /// `expr` must have the type `ty`, as an operand or a condition must.
    fn demand(&mut self, expr: ExprId, ty: Ty) {
        let value = self.operand(expr);
        self.pass(value, Source::Known(ty));
    }

    /// Holds a value to an annotation, and returns the annotation's type.
    fn annotate(&mut self, value: Operand, annotation: Annotation) -> Ty {
        let ty = self.world.resolve(annotation.ty);
        self.pass(value, Source::Known(ty));
        ty
    }

    fn operands(&mut self, exprs: &[ExprId]) -> Operands {
        exprs.iter().map(|&expr| self.operand(expr)).collect()
    }

    fn operand(&mut self, expr: ExprId) -> Operand {
        let (world, site) = (self.world, self.body.exprs[expr].site);
        let term = match &self.body.exprs[expr].kind {
            ExprKind::Missing
            | ExprKind::Symbol(_)
            | ExprKind::TrailingBlock(_)
            | ExprKind::Match(_) => self.known(Ty::Error),
            ExprKind::Number(_) => self.known(Ty::Number),
            ExprKind::String(_) => self.known(Ty::String),
            ExprKind::Boolean(_) => self.known(Ty::Boolean),
            ExprKind::Local(local) => self.local(*local),
            ExprKind::Global(name) => self.global(*name),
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
                self.known(world.resolve(annotation.ty))
            }
            ExprKind::Assign { place, value } => self.assignment(*place, *value),
            ExprKind::Call { callee, args } => self.call(*callee, args, site),
            ExprKind::MethodCall(call) => {
                let (receiver, args) = (self.operand(call.receiver), self.operands(&call.args));
                self.method_call(receiver, call.method.name, &args, site, None)
            }
            ExprKind::New(new) => self.new_object(new.class.name, &new.args, site),
            ExprKind::ParentCall(args) => {
                let (args, class) = (self.operands(args), self.def.name());
                self.apply(
                    world.declared_type(class).and_then(|_| world.parent_constructor(class)),
                    &args,
                    site,
                )
            }
            ExprKind::Attribute { receiver, attribute } => self.attribute(*receiver, *attribute),
            ExprKind::Index { vector, index } => {
                let vector = self.operand(*vector);
                self.demand(*index, Ty::Number);
                match self.known_type(vector.term) {
                    Some(ty) => self.source(world.vector_element(ty).found().unwrap_or(ERROR)),
                    None => self.add(Term::Indexed(vector)),
                }
            }
            ExprKind::Block(items) => match self.operands(items).last() {
                Some(&last) => return last,
                None => self.known(Ty::Object),
            },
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
                self.add(Term::Vector(Box::new(smallvec![element])))
            }
            ExprKind::Vector(elements) => {
                let elements = self.operands(elements);
                self.add(Term::Vector(elements.into()))
            }
            ExprKind::NewVector(new) => {
                let element = world.resolve(new.element.ty);
                self.demand(new.length, Ty::Number);
                if let Some((index, fill)) = new.fill {
                    let number = self.known(Ty::Number);
                    self.locals.insert(index, number);
                    self.demand(fill, element);
                }
                self.known(Ty::vector(element))
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda, site),
            ExprKind::Ascribed(ascription) => self.ascribed(ascription),
        };
        Operand { term, site }
    }

    fn binary(&mut self, op: BinaryOp, sides: [ExprId; 2]) -> TermId {
        let (sides, (operands, result)) = (sides.map(|side| self.operand(side)), binary_types(op));
        // A `+` that was meant to join text is reported, and says nothing of its other side.
        let is_text = |side: &Operand| {
            self.known_type(side.term) == Some(Ty::String) || Some(side.term) == self.joined_text
        };
        if op == BinaryOp::Add && sides.iter().any(is_text) {
            let term = self.joined_text.unwrap_or_else(|| self.add(Term::Known(Ty::Error)));
            return *self.joined_text.insert(term);
        }
        if let operators::Operands::Both(ty) = operands {
            for side in sides {
                self.pass(side, Source::Known(ty));
            }
        }
        self.known(result)
    }

    fn local(&mut self, id: LocalId) -> TermId {
        if let Some(&term) = self.locals.get(id) {
            return term;
        }
        let (world, local) = (self.world, self.body.locals[id]);
        let term = self.source(match (local.annotation, local.kind) {
            (Some(annotation), _) => Source::Known(world.resolve(annotation.ty)),
            (None, LocalKind::Param(index)) => (world.signature(self.def.parameter_owner()))
                .and_then(|signature| signature.params.get(index as usize).copied())
                .unwrap_or(ERROR),
            (None, LocalKind::Receiver) => Source::Known(self.receiver),
            (None, LocalKind::LambdaParam | LocalKind::Variable) => ERROR,
        });
        self.locals.insert(id, term);
        term
    }

    fn global(&mut self, name: Name) -> TermId {
        self.known(match self.world.global(name) {
            Global::Function(name) => {
                self.world.signature(Def::Function(name)).cloned().map_or(Ty::Error, Ty::callable)
            }
            Global::Constant(_) => Ty::Number,
            Global::Macro | Global::Unknowable | Global::Undefined => Ty::Error,
        })
    }

    fn bind(&mut self, local: LocalId, value: Operand) {
        let term = match self.body.locals[local].annotation {
            Some(annotation) => {
                let ty = self.annotate(value, annotation);
                self.known(ty)
            }
            None => self.variable(value.term),
        };
        self.locals.insert(local, term);
    }

    /// The term of a variable. Unlike a literal, it does not adapt to the type that is expected.
    fn variable(&mut self, initialiser: TermId) -> TermId {
        match self.term(initialiser) {
            Term::Lambda(lambda) => self.known(lambda.ty),
            Term::Branches(_) | Term::Vector(_) => self.add(Term::Variable(initialiser)),
            _ => initialiser,
        }
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) -> TermId {
        let (place, value) = (self.operand(place).term, self.operand(value));
        let is_primitive = self.known_type(value.term).is_some_and(Ty::is_primitive);
        if !is_primitive && !self.known_type(place).is_some_and(|ty| self.tells_nothing(value, ty))
        {
            self.uses.push(Use::Assigned { value, place });
        }
        place
    }

    fn attribute(&mut self, receiver: ExprId, attribute: Ident) -> TermId {
        // Only a value of the enclosing type can have an attribute that this body reaches.
        let (value, owner) = (self.operand(receiver), self.receiver);
        let source = self.world.attribute(owner, attribute.name, self.def).found();
        if let (Some(_), None, Ty::Class(owner)) = (source, self.known_type(value.term), owner) {
            self.uses.push(Use::AttributeRead { value, owner });
        }
        self.source(source.unwrap_or(ERROR))
    }

    fn call(&mut self, callee: ExprId, args: &[ExprId], site: Site) -> TermId {
        let (world, body, def) = (self.world, self.body, self.def);
        let is_global = matches!(body.exprs[callee].kind, ExprKind::Global(_));
        let functor = (!is_global).then(|| self.operand(callee));
        let args = self.operands(args);
        // A local whose type is not known yet may be primitive, so both outcomes are kept for it.
        let known = functor.and_then(|it| self.known_type(it.term));
        let target = world.call_target(body, callee, def, |_| known.is_none_or(Ty::is_primitive));
        let shadowed = match target {
            CallTarget::Named(_, function) if is_global || known.is_some() => {
                return self.named_call(function, &args, site);
            }
            CallTarget::Named(_, Callee::Print) => Some(Shadowed::Print),
            CallTarget::Named(_, Callee::Direct(_, it)) => Some(Shadowed::Function(it.clone())),
            CallTarget::Named(_, Callee::Other(_)) | CallTarget::Functor => None,
        };
        let functor = functor.expect("a global is always called by name");
        self.method_call(functor, Name::INVOKE, &args, site, shadowed)
    }

    fn named_call(&mut self, callee: Callee<'_>, args: &[Operand], site: Site) -> TermId {
        match (callee, args) {
            (Callee::Print, [only]) => self.variable(only.term),
            (Callee::Direct(_, signature), _) => self.apply(Some(signature), args, site),
            (Callee::Print | Callee::Other(_), _) => self.known(Ty::Error),
        }
    }

    fn method_call(
        &mut self,
        receiver: Operand,
        name: Name,
        args: &[Operand],
        site: Site,
        shadowed: Option<Shadowed>,
    ) -> TermId {
        let (world, def) = (self.world, self.def);
        let Some(ty) = self.known_type(receiver.term) else {
            let own_member = world.called_member(self.receiver, name, def).found();
            return self.add(Term::MethodCall(Box::new(MethodCall {
                receiver,
                name,
                args: args.into(),
                site,
                shadowed: shadowed.map(Box::new),
                may_call_attribute: matches!(own_member, Some(CalledMember::Attribute(_))),
            })));
        };
        match world.called_member(ty, name, def).found() {
            Some(CalledMember::Method(method)) => self.apply(Some(&method.signature), args, site),
            Some(CalledMember::Attribute(source)) => {
                let functor = Operand { term: self.source(source), site };
                self.method_call(functor, Name::INVOKE, args, site, None)
            }
            None => self.known(Ty::Error),
        }
    }

    fn new_object(&mut self, class: Name, args: &[ExprId], site: Site) -> TermId {
        let args = self.operands(args);
        match self.world.type_named(class) {
            Some(ty @ Ty::Class(class)) => match self.world.signature(Def::Type(class)) {
                None => self.known(ty),
                constructor => self.apply(constructor, &args, site),
            },
            Some(Ty::Object) => self.known(Ty::Object),
            _ => self.known(Ty::Error),
        }
    }

    /// Passes `args` to the parameters of `signature`, and gives its result.
    fn apply(&mut self, signature: Option<&Signature>, args: &[Operand], site: Site) -> TermId {
        let Some(signature) = signature else { return self.known(Ty::Error) };
        if signature.params.len() == args.len() {
            for (&arg, &param) in args.iter().zip(&signature.params) {
                self.pass(arg, param);
            }
        } else {
            let params = signature.params.iter().filter_map(|param| param.slot());
            self.uses.extend(params.map(|param| Use::WrongArity { param, site }));
        }
        self.source(signature.result)
    }

    fn branches(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId) -> TermId {
        let mut branches = Operands::new();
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
        // In `function f() => while (c) f()` the body waits for the type of the loop. The case in
        // which the loop does not run breaks that circle. Only these terms can be part of one.
        match self.term(body.term) {
            Term::Slot(slot) if !slot.takes_wants() => {}
            Term::MethodCall(_) | Term::Branches(_) | Term::Variable(_) => {}
            _ => return body,
        }
        let skipped = Operand { term: self.add(Term::SkippedLoop(body.term)), ..body };
        Operand { term: self.add(Term::Branches(Box::new([body, skipped].into()))), ..body }
    }

    fn loop_body(&mut self, each: Loop) -> Operand {
        let iterable = self.operand(each.iterable);
        let term = match self.known_type(iterable.term).map(|ty| self.world.iteration(ty)) {
            Some(Lookup::Found(Iteration::Direct { next: Source::Known(_), current })) => {
                self.source(current)
            }
            _ => self.add(Term::Element(iterable)),
        };
        self.bind(each.variable, Operand { term, site: self.body.locals[each.variable].site });
        self.operand(each.body)
    }

    fn lambda(&mut self, lambda: &Lambda, site: Site) -> TermId {
        let (world, def, locals) = (self.world, self.def, &self.body.locals);
        let part = |position, annotation: Option<Annotation>| match annotation {
            Some(annotation) => Source::Known(world.resolve(annotation.ty)),
            None if world.is_declared_once(def) => {
                Source::Inferred(Slot::new(def, Part::Lambda(lambda.id, position)))
            }
            None => ERROR,
        };
        let params = (0..)
            .zip(&lambda.params)
            .map(|(index, &id)| part(Position::Param(index), locals[id].annotation));
        let signature =
            Signature { params: params.collect(), result: part(Position::Result, lambda.result) };
        for (&param, &source) in lambda.params.iter().zip(&signature.params) {
            let term = self.source(source);
            self.locals.insert(param, term);
        }
        let body = self.operand(lambda.body);
        if let Some(result) = lambda.result {
            self.annotate(body, result);
        }
        let ty = Ty::callable(signature.clone());
        self.add(Term::Lambda(Box::new(LambdaTerm { signature, ty, body, site })))
    }

    fn ascribed(&mut self, ascription: &Ascription) -> TermId {
        let value = self.operand(ascription.expr);
        let Some(annotation) = ascription.annotation else { return value.term };
        match (ascription.role, self.annotate(value, annotation)) {
            (AscriptionRole::Result, ty) | (_, ty @ Ty::Vector(_)) => self.known(ty),
            _ => self.variable(value.term),
        }
    }

    /// What the body's value, and an override's annotations, mean for the signature.
    fn own_signature(&mut self, item: &Item, body: Operand) -> Option<OwnResult> {
        let (world, def) = (self.world, self.def);
        if let Some(result) = item.result {
            self.annotate(body, result);
        }
        let own = world.signature(def)?;
        let may_override = item.owner_inherits && matches!(def, Def::Method { .. });
        let overridden = may_override.then(|| world.overridden(def).found()).flatten();
        let inherited =
            overridden.map(|it| it.signature).filter(|it| it.params.len() == own.params.len());
        for (source, (_, own)) in inherited.iter().flat_map(|it| &it.params).zip(self.body.params())
        {
            if let (Some(param), Some(Annotation { ty, site })) = (source.slot(), own.annotation) {
                self.uses.push(Use::Annotated { param, ty: world.resolve(ty), site });
            }
        }
        Some(OwnResult { slot: own.result.slot()?, body, inherited: inherited.map(|it| it.result) })
    }
}
