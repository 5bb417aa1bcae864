//! The words of a trace, for slots, types, summaries, facts and values.

use std::cell::RefCell;

use hulk_hir::build::{World, type_text};
use hulk_hir::collect::{Body, ExprKind, LocalId};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{LambdaId, Part, Position, Slot};
use hulk_hir::ty::{Shape, Signature, Source, Synthesised, Ty};
use rustc_hash::FxHashMap;

use crate::infer::rules::{Epoch, Fact, Firmness, Value, Want, is_implementers_slot};
use crate::infer::summary::{Operand, Shadowed, Summary, Term, TermId, Use};

/// A list of methods or wants can have thousands of items, and be shown in as many rounds.
const LONGEST_LIST: usize = 8;

pub(super) fn epoch_heading(epoch: Epoch) -> &'static str {
    match epoch {
        Epoch::Demands => "Epoch Demands: uses settle parameters",
        Epoch::Callers => "Epoch Callers: arguments settle the other parameters",
        Epoch::Wishes => "Epoch Wishes: parameters that nothing calls gather wishes",
        Epoch::Defaults => "Epoch Defaults: parameters that nothing calls are settled",
        Epoch::Loops => "Epoch Loops: a loop that waits for its own type is an Object",
        Epoch::GiveUp => "Epoch GiveUp: results that are still open get the error type",
    }
}

pub(super) struct Wording<'a> {
    world: &'a World<'a>,
    body_of: &'a dyn Fn(Def) -> Option<&'a Body>,
    /// The parameters of each lambda, for the bodies that have been searched.
    lambdas: RefCell<FxHashMap<Def, FxHashMap<LambdaId, &'a [LocalId]>>>,
}

impl<'a> Wording<'a> {
    pub(super) fn new(world: &'a World<'a>, body_of: &'a dyn Fn(Def) -> Option<&'a Body>) -> Self {
        Wording { world, body_of, lambdas: RefCell::default() }
    }

    pub(super) fn unit(&self, summary: &Summary) -> String {
        match summary.piece {
            Some(piece) => format!("{} (piece {})", summary.def, piece + 1),
            None => summary.def.to_string(),
        }
    }

    /// The path to it: `area.shape`, `area.<result>`, `area.shape.width().<result>`.
    pub(super) fn slot(&self, slot: Slot) -> String {
        let def = slot.def;
        match (slot.part, def) {
            _ if is_implementers_slot(slot) => format!("{def}.<implementers>"),
            (Part::Own(Position::Result), Def::Attribute { .. }) => def.to_string(),
            (Part::Own(position), Def::Type(_)) => {
                format!("{def}.<new>.{}", self.position(def, None, position))
            }
            (Part::Own(position), _) => format!("{def}.{}", self.position(def, None, position)),
            (Part::Lambda(id, position), _) => {
                format!("{def}.<lambda {}>.{}", id.0 + 1, self.position(def, Some(id), position))
            }
            (Part::Synthesised(member), _) => {
                let skipped = match member.depth {
                    0..=2 => String::new(),
                    depth => format!(".<{} more>", depth - 2),
                };
                let outer = member.outer_method.map(|it| format!(".{it}()")).unwrap_or_default();
                let (root, position) = (self.slot(slot.root()), numbered(member.position));
                format!("{root}{skipped}{outer}.{}().{position}", member.method)
            }
        }
    }

    fn position(&self, def: Def, lambda: Option<LambdaId>, position: Position) -> String {
        let name = || {
            let (body, Position::Param(index)) = ((self.body_of)(def)?, position) else {
                return None;
            };
            let local = match lambda {
                Some(id) => *self.lambda_params(def, body, id)?.get(index as usize)?,
                None => body.params().nth(index as usize)?.0,
            };
            Some(body.locals[local].name)
        };
        name().map_or_else(|| numbered(position), |name| name.to_string())
    }

    fn lambda_params(&self, def: Def, body: &'a Body, id: LambdaId) -> Option<&'a [LocalId]> {
        let search = || {
            let lambdas = body.exprs.values().filter_map(|expr| match &expr.kind {
                ExprKind::Lambda(lambda) => Some((lambda.id, &lambda.params[..])),
                _ => None,
            });
            lambdas.collect()
        };
        self.lambdas.borrow_mut().entry(def).or_insert_with(search).get(&id).copied()
    }

    /// A type as it was at the time: the slots in it are named, and not replaced by their outcome.
    fn ty(&self, ty: Ty) -> String {
        match ty.innermost() {
            (Ty::Error, _) => "<error>".to_owned(),
            (Ty::Callables(all), 0) => list(all.iter().map(|it| self.signature(it)), " or "),
            (inner @ Ty::Callables(_), depth) => {
                format!("({}){}", self.ty(inner), "[]".repeat(depth))
            }
            (Ty::Synthesised(protocol), depth) => self.protocol(&protocol) + &"[]".repeat(depth),
            _ => type_text(self.world, ty),
        }
    }

    fn protocol(&self, protocol: &Synthesised) -> String {
        let shape = match protocol.shape {
            Shape::Plain => None,
            Shape::Iterable => Some("iteration".to_owned()),
            Shape::Vector => Some("indexing".to_owned()),
        };
        let methods = protocol.methods.iter().map(|&(name, arity)| method(name, arity));
        let parts = protocol.extends.iter().map(|&it| self.ty(it)).chain(methods).chain(shape);
        format!("{{ {} }} of {}", list(parts, ", "), self.slot(protocol.slot))
    }

    fn signature(&self, signature: &Signature) -> String {
        let params = commas(signature.params.iter().map(|&it| self.source(it)));
        format!("({params}) -> {}", self.source(signature.result))
    }

    fn source(&self, source: Source) -> String {
        match source {
            Source::Known(ty) => self.ty(ty),
            Source::Inferred(slot) => self.slot(slot),
        }
    }

    /// A line for each term that is not a plain type or slot, each use, and the result.
    pub(super) fn summary(&self, summary: &Summary) -> Vec<String> {
        let (mut names, mut lines) = (FxHashMap::<TermId, String>::default(), Vec::new());
        for (id, term) in summary.terms.iter() {
            let text = self.term(term, &names);
            if matches!(term, Term::Known(_) | Term::Slot(_)) {
                names.insert(id, text);
            } else {
                let name = format!("t{}", lines.len() + 1);
                lines.push(format!("{name} = {text}"));
                names.insert(id, name);
            }
        }
        lines.extend(summary.uses.iter().map(|&usage| self.usage(usage, &names)));
        lines.extend(summary.result.map(|result| {
            let body = &names[&result.body.term];
            match result.inherited {
                Some(it) => format!("return {body}, which must conform to {}", self.source(it)),
                None => format!("return {body}"),
            }
        }));
        lines
    }

    fn term(&self, term: &Term, names: &FxHashMap<TermId, String>) -> String {
        let all = |parts: &[Operand]| commas(parts.iter().map(|part| names[&part.term].clone()));
        match term {
            Term::Known(ty) => self.ty(*ty),
            Term::Slot(slot) => self.slot(*slot),
            Term::Lambda(lambda) => {
                let (signature, body) = (self.signature(&lambda.signature), lambda.body.term);
                format!("the lambda {signature}, which returns {}", names[&body])
            }
            Term::Variable(value) => format!("a variable that starts as {}", names[value]),
            Term::Branches(parts) => format!("one of {}", all(parts)),
            Term::SkippedLoop(body) => format!("a loop of {} that does not run", names[body]),
            Term::Vector(parts) => format!("[{}]", all(parts)),
            Term::MethodCall(call) => {
                let (name, receiver) = (call.name, &names[&call.receiver.term]);
                let otherwise = match call.shadowed.as_deref() {
                    None => String::new(),
                    Some(Shadowed::Print) => ", or print if that is primitive".to_owned(),
                    Some(Shadowed::Function(it)) => {
                        format!(", or {} if that is primitive", self.signature(it))
                    }
                };
                format!("call {name}({}) on {receiver}{otherwise}", all(&call.args))
            }
            Term::Element(iterable) => format!("each element of {}", names[&iterable.term]),
            Term::Indexed(vector) => format!("an element of {}, by index", names[&vector.term]),
        }
    }

    fn usage(&self, usage: Use, names: &FxHashMap<TermId, String>) -> String {
        match usage {
            Use::Passed { value, to } => {
                format!("pass {} to {}", names[&value.term], self.source(to))
            }
            Use::Assigned { value, place } => {
                format!("assign {} to {}", names[&value.term], names[&place])
            }
            Use::AttributeRead { value, owner } => {
                format!("read an attribute of {owner} from {}", names[&value.term])
            }
            Use::WrongArity { param, .. } => {
                format!("miss {}, in a call with the wrong number of arguments", self.slot(param))
            }
            Use::Annotated { param, ty, .. } => {
                format!("annotate {} with {}", self.slot(param), self.ty(ty))
            }
            Use::Implementers { protocol } => {
                format!("call the methods of {protocol} on each type that is used as it")
            }
        }
    }

    pub(super) fn fact(&self, slot: Slot, fact: Fact) -> String {
        let slot = self.slot(slot);
        match fact {
            Fact::Given(ty) => format!("{slot} is given {}", self.ty(ty)),
            Fact::GivenFunctor(ty) => format!("{slot} is given a functor {}", self.ty(ty)),
            Fact::EmptyVector => format!("{slot} is given []"),
            Fact::Exact(ty) => format!("{slot} is exactly {}", self.ty(ty)),
            Fact::Want(want) => format!("{slot} has {}", self.want(want)),
            Fact::Firm => format!("{slot} is firm"),
            Fact::Uncalled => format!("{slot} comes from a slot that no caller has settled"),
            Fact::Stuck => format!("{slot} is stuck"),
            Fact::Implementer(ty) => format!("{slot} include {}", self.ty(ty)),
        }
    }

    fn want(&self, want: Want) -> String {
        match want {
            Want::Type(ty) => format!("a demand for {}", self.ty(ty)),
            Want::Method { name, arity } => format!("a need for {}", method(name, arity)),
            Want::OrAttribute { owner, name } => {
                format!("the attribute {owner}.{name} as a way to meet that need")
            }
            Want::Iterate => "a need for iteration".to_owned(),
            Want::Index => "a need for indexing".to_owned(),
            Want::Element(inner) => format!("elements with {}", self.want(*inner)),
            Want::Hint(ty) => format!("a hint of {}", self.ty(ty)),
            Want::Wish(inner) => format!("a wish ({})", self.want(*inner)),
        }
    }

    pub(super) fn value(&self, slot: Slot, value: Value) -> String {
        let name = self.slot(slot);
        if is_implementers_slot(slot) {
            return format!("{name} now number {}", value.wants().len());
        }
        let state = match (value.ty, value.firmness) {
            (None, _) => format!("{name} is open"),
            (Some(ty), Firmness::Open) => format!("{name} becomes {}", self.ty(ty)),
            (Some(ty), Firmness::Firm) => format!("{name} becomes {}, firmly", self.ty(ty)),
            (Some(ty), Firmness::Demanded) => format!("{name} becomes {}, by demand", self.ty(ty)),
        };
        match value.wants {
            Some(wants) => {
                format!("{state}, with {}", list(wants.0.iter().map(|&it| self.want(it)), " and "))
            }
            None => state,
        }
    }
}

fn numbered(position: Position) -> String {
    match position {
        Position::Param(index) => format!("<parameter {}>", index + 1),
        Position::Result => "<result>".to_owned(),
    }
}

/// `move(_, _)`.
fn method(name: Name, arity: u32) -> String {
    format!("{name}({})", vec!["_"; arity as usize].join(", "))
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// Leaves out what comes after the first few items.
fn list(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let shown = items.by_ref().take(LONGEST_LIST).collect::<Vec<_>>().join(separator);
    if items.next().is_some() { format!("{shown}{separator}...") } else { shown }
}
