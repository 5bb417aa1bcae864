//! Checks the statements of one subprogram, or of the main block.

mod calls;
mod expressions;
mod problem;

use hulk_language_kit::{ItemKey, SmolStr, Spot};
use hulk_source::{Db, SourceFile};
use la_arena::ArenaMap;
use rustc_hash::FxHashSet;

pub(crate) use problem::{Demand, Problem};

use crate::body::{Block, Body, BodyKind, BuiltIn, ExprId, ExprKind, Quantifier, Role};
use crate::body::{Statement, Type};
use crate::items::body;
use crate::scope::{Scope, VariableId};

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Typed {
    pub(crate) scope: Scope,
    pub(crate) types: ArenaMap<ExprId, Type>,
    /// What each variable expression means.
    pub(crate) bindings: ArenaMap<ExprId, Binding>,
    /// Its own variables that it passes to a procedure.
    pub(crate) lent: FxHashSet<VariableId>,
    /// The variables of the program that a subprogram uses.
    pub(crate) program_variables: FxHashSet<SmolStr>,
    pub(crate) problems: Vec<(Spot, Problem)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Own(VariableId),
    /// A variable of the program, seen from a subprogram.
    Program,
    Quantified,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn check_body<'db>(db: &'db dyn Db, key: ItemKey<'db>) -> Typed {
    let mut typed = Typed::default();
    let Some(body) = body(db, key).as_deref() else { return typed };
    typed.scope = Scope::of(body, &mut typed.problems);
    let mut checker = Checker {
        db,
        file: key.file(db),
        body,
        outputs: body.types_of(Role::Output),
        is_in_assertion: false,
        quantifiers: Vec::new(),
        undeclared: FxHashSet::default(),
        typed,
    };
    if BuiltIn::named(&body.name.text).is_some() {
        checker.report(body.name.spot, Problem::ReservedName);
    } else if key.occurrence(db) > 0 {
        checker.report(body.name.spot, Problem::DuplicateSubprogram);
    }
    let returns = body.statements.values().any(|it| matches!(it, Statement::Return { .. }));
    if body.kind == BodyKind::Function && !returns {
        checker.report(body.name.spot, Problem::MissingReturn);
    }
    checker.block(&body.block);
    checker.typed
}

struct Checker<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    body: &'db Body,
    outputs: Vec<Type>,
    is_in_assertion: bool,
    /// Those whose last part is being checked. More than one is an error.
    quantifiers: Vec<&'db Quantifier>,
    /// One declaration mends every use of a name, so only the first is reported.
    undeclared: FxHashSet<&'db SmolStr>,
    typed: Typed,
}

impl Checker<'_> {
    fn report(&mut self, spot: Spot, problem: Problem) {
        self.typed.problems.push((spot, problem));
    }

    fn spot(&self, id: ExprId) -> Spot {
        self.body.exprs[id].spot
    }

    fn block(&mut self, block: &Block) {
        for &statement in block {
            match &self.body.statements[statement] {
                Statement::Assign { targets, values, spot } => self.assign(targets, values, *spot),
                Statement::Call(call) => _ = self.call(call),
                Statement::If { condition, branches } => {
                    self.condition(*condition);
                    branches.iter().for_each(|branch| self.block(branch));
                }
                Statement::While { condition, progress, block } => {
                    self.condition(*condition);
                    if let Some(progress) = *progress {
                        self.expect(progress, Type::NUM, Demand::Progress);
                    }
                    self.block(block);
                }
                Statement::Break => {}
                Statement::Return { values, spot } => self.give_back(values, *spot),
                Statement::Assertion(condition) => {
                    self.is_in_assertion = true;
                    self.condition(*condition);
                    self.is_in_assertion = false;
                }
            }
        }
    }

    fn assign(&mut self, targets: &[ExprId], values: &[ExprId], spot: Spot) {
        let expected: Vec<Type> = targets.iter().map(|target| self.target(*target)).collect();
        let Some(supplied) = self.supply(values) else { return };
        if supplied.len() != targets.len() {
            let problem =
                Problem::UnevenAssignment { targets: targets.len(), values: supplied.len() };
            return self.report(spot, problem);
        }
        for ((&target, expected), (value, found)) in targets.iter().zip(expected).zip(supplied) {
            self.require(value, [expected, found], Demand::Target(self.spot(target)));
        }
    }

    fn target(&mut self, target: ExprId) -> Type {
        let ty = self.value(target);
        let variable = match self.body.exprs[target].kind {
            ExprKind::Index { sequence, .. } => sequence,
            _ => target,
        };
        if let Some(&Binding::Own(id)) = self.typed.bindings.get(variable)
            && self.typed.scope.variables[id].is_read_only
        {
            let declared = self.typed.scope.variables[id].name.spot;
            self.report(self.spot(variable), Problem::ReadOnly { declared });
        }
        ty
    }

    fn give_back(&mut self, values: &[ExprId], spot: Spot) {
        let outputs = self.outputs.len();
        match self.supply(values) {
            _ if self.body.kind != BodyKind::Function => {
                self.report(spot, Problem::MisplacedReturn)
            }
            Some(supplied) if supplied.len() != outputs => {
                self.report(spot, Problem::UnevenReturn { outputs, values: supplied.len() });
            }
            supplied => {
                for (position, (value, found)) in supplied.into_iter().flatten().enumerate() {
                    self.require(
                        value,
                        [self.outputs[position], found],
                        Demand::Output { position },
                    );
                }
            }
        }
    }

    /// The values of a list in which a call gives all its results, each with the item that it is
    /// from. `None` if an error hides how many there are.
    fn supply(&mut self, items: &[ExprId]) -> Option<Vec<(ExprId, Type)>> {
        let (mut supplied, mut is_known) = (Vec::new(), true);
        for &item in items {
            let ExprKind::Call(call) = &self.body.exprs[item].kind else {
                let ty = self.value(item);
                is_known &= ty != Type::Unknown
                    || !matches!(self.body.exprs[item].kind, ExprKind::Paren(_));
                supplied.push((item, ty));
                continue;
            };
            let results = self.call(call);
            if results.is_some_and(<[Type]>::is_empty) {
                self.report(call.name.spot, Problem::NotOneResult(0));
            }
            let results = results.unwrap_or_default();
            is_known &= !results.is_empty();
            supplied.extend(results.iter().map(|ty| (item, *ty)));
        }
        is_known.then_some(supplied)
    }

    /// Checks a value that must have a type.
    fn expect(&mut self, id: ExprId, expected: Type, demand: Demand) -> bool {
        let found = self.value(id);
        self.require(id, [expected, found], demand)
    }

    fn require(&mut self, id: ExprId, [expected, found]: [Type; 2], demand: Demand) -> bool {
        let matches = found.matches(expected);
        if !matches {
            self.report(self.spot(id), Problem::Mismatch { expected, found, demand });
        }
        matches
    }
}
