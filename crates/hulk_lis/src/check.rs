//! Finds code that must fail if it runs. The language forbids rejecting it, so these are warnings.
//!
//! Each variable and each field name gets the set of types that are stored in it anywhere, in any
//! order. That is more than a run can see, so a type that is not in the set is certainly not there.

use hulk_language_kit::Spot;
use hulk_source::{Db, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::body::{Body, Command, ExprId, ExprKind, Mention, Symbol, Type, Use};
use crate::collect::body;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Types(u8);

impl Types {
    fn of(ty: Type) -> Types {
        Types(1 << ty as u8)
    }

    fn union(self, other: Types) -> Types {
        Types(self.0 | other.0)
    }

    /// Whether both have some types, and none in common.
    fn excludes(self, other: Types) -> bool {
        self.0 != 0 && other.0 != 0 && self.0 & other.0 == 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Type> {
        let all = [Type::Integer, Type::Boolean, Type::String, Type::Object];
        all.into_iter().filter(move |ty| self.0 & Types::of(*ty).0 != 0)
    }
}

/// Where values are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Slot {
    Variable(Symbol),
    Field(Symbol),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    NeverAssigned,
    NoSuchField,
    WrongType { usage: Use, found: Types },
    SwapOfDifferentTypes([Types; 2]),
    ChainedAssignment,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Findings {
    pub(crate) slots: FxHashMap<Slot, Types>,
    pub(crate) doubts: Vec<(Spot, Doubt)>,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn check_body(db: &dyn Db, file: SourceFile) -> Findings {
    let body = body(db, file);
    let chains = body.chained_assignments.iter().map(|spot| (*spot, Doubt::ChainedAssignment));
    let findings = Findings { slots: stored_types(body), doubts: chains.collect() };
    let mut checker = Checker { body, types: Vec::new(), unknown: FxHashSet::default(), findings };
    // Operands come before their operators.
    for expr in body.exprs.values() {
        let types = checker.expr(&expr.kind);
        checker.types.push(types);
    }
    for command in body.commands.values() {
        checker.command(command);
    }
    checker.findings
}

/// Where the value of an expression comes from.
enum Source {
    Made(Type),
    Loaded(Slot),
    Either([ExprId; 2]),
    Nowhere,
}

fn source(kind: &ExprKind) -> Source {
    use ExprKind::*;
    match *kind {
        Integer(_) | LongInteger(_) | Increment(_) | Negate(_) | Arithmetic(..) => {
            Source::Made(Type::Integer)
        }
        Boolean(_) | Not(_) | Comparison(..) | Logic(..) => Source::Made(Type::Boolean),
        String(_) => Source::Made(Type::String),
        Object { .. } => Source::Made(Type::Object),
        Variable(variable) => Source::Loaded(Slot::Variable(variable.symbol)),
        Access { field, .. } => Source::Loaded(Slot::Field(field.symbol)),
        Conditional { branches, .. } => Source::Either(branches),
        Missing => Source::Nowhere,
    }
}

/// Every place where a value is stored, with the expression that gives it.
fn stores(body: &Body) -> Vec<(Slot, ExprId)> {
    let mut stores = Vec::new();
    for command in body.commands.values() {
        if let Command::Assign { target, value } = *command {
            stores.push((Slot::Variable(target), value));
        }
    }
    for expr in body.exprs.values() {
        if let ExprKind::Object { shape, values } = &expr.kind {
            let fields = body.shapes[*shape].fields.iter().map(|field| Slot::Field(*field));
            stores.extend(fields.zip(values.iter().copied()));
        }
    }
    stores
}

/// A `swap` exchanges values of one type, so it adds nothing.
fn stored_types(body: &Body) -> FxHashMap<Slot, Types> {
    let (mut slots, mut stores) = (FxHashMap::<Slot, Types>::default(), stores(body));
    let (mut copies, mut arrivals) = (FxHashMap::<Slot, Vec<Slot>>::default(), Vec::new());
    while let Some((slot, value)) = stores.pop() {
        slots.entry(slot).or_default();
        match source(&body.exprs[value].kind) {
            Source::Made(ty) => arrivals.push((slot, Types::of(ty))),
            Source::Loaded(origin) => copies.entry(origin).or_default().push(slot),
            Source::Either(branches) => stores.extend(branches.map(|branch| (slot, branch))),
            Source::Nowhere => {}
        }
    }
    while let Some((slot, types)) = arrivals.pop() {
        let known = slots.entry(slot).or_default();
        if known.union(types) != *known {
            *known = known.union(types);
            arrivals.extend(copies.get(&slot).into_iter().flatten().map(|copy| (*copy, types)));
        }
    }
    slots
}

struct Checker<'db> {
    body: &'db Body,
    /// Of the expressions so far.
    types: Vec<Types>,
    /// The slots that were reported for having no value.
    unknown: FxHashSet<Slot>,
    findings: Findings,
}

impl Checker<'_> {
    fn type_of(&self, id: ExprId) -> Types {
        self.types[id.into_raw().into_u32() as usize]
    }

    fn stored_in(&self, slot: Slot) -> Types {
        self.findings.slots.get(&slot).copied().unwrap_or_default()
    }

    fn expr(&mut self, kind: &ExprKind) -> Types {
        match *kind {
            ExprKind::Variable(variable) => _ = self.read(variable),
            ExprKind::Increment(variable) => {
                let found = self.read(variable);
                self.needs(variable.spot, found, Use::Arithmetic);
            }
            ExprKind::Access { object, field } if self.operands(&[object], Use::Access) => {
                self.require_value(Slot::Field(field.symbol), field.spot, Doubt::NoSuchField);
            }
            ExprKind::Negate(operand) => _ = self.operands(&[operand], Use::Arithmetic),
            ExprKind::Not(operand) => _ = self.operands(&[operand], Use::Logic),
            ExprKind::Arithmetic(_, operands) => _ = self.operands(&operands, Use::Arithmetic),
            ExprKind::Comparison(_, operands) => _ = self.operands(&operands, Use::Comparison),
            ExprKind::Logic(_, operands) => _ = self.operands(&operands, Use::Logic),
            ExprKind::Conditional { condition, .. } => self.condition(condition),
            _ => {}
        }
        match source(kind) {
            Source::Made(ty) => Types::of(ty),
            Source::Loaded(slot) => self.stored_in(slot),
            Source::Either([first, second]) => self.type_of(first).union(self.type_of(second)),
            Source::Nowhere => Types::default(),
        }
    }

    fn command(&mut self, command: &Command) {
        match *command {
            Command::Assign { .. } => {}
            Command::Swap { variables, spot } => {
                let types = variables.map(|variable| self.read(variable));
                if types[0].excludes(types[1]) {
                    self.findings.doubts.push((spot, Doubt::SwapOfDifferentTypes(types)));
                }
            }
            Command::Choose { ref arms, .. } => arms.iter().for_each(|arm| self.condition(arm.0)),
            Command::Repeat { until: condition, .. } | Command::While { condition, .. } => {
                self.condition(condition);
            }
        }
    }

    fn read(&mut self, variable: Mention) -> Types {
        let slot = Slot::Variable(variable.symbol);
        self.require_value(slot, variable.spot, Doubt::NeverAssigned);
        self.stored_in(slot)
    }

    fn require_value(&mut self, slot: Slot, spot: Spot, doubt: Doubt) {
        if !self.findings.slots.contains_key(&slot) && self.unknown.insert(slot) {
            self.findings.doubts.push((spot, doubt));
        }
    }

    fn condition(&mut self, id: ExprId) {
        self.operands(&[id], Use::Condition);
    }

    /// Whether all may have the type needed. Only the first that cannot is reported.
    fn operands(&mut self, ids: &[ExprId], usage: Use) -> bool {
        ids.iter().all(|id| self.needs(self.body.exprs[*id].spot, self.type_of(*id), usage))
    }

    fn needs(&mut self, spot: Spot, found: Types, usage: Use) -> bool {
        let must_fail = found.excludes(Types::of(usage.needs()));
        if must_fail {
            self.findings.doubts.push((spot, Doubt::WrongType { usage, found }));
        }
        !must_fail
    }
}
