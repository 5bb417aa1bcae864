//! The last stage: with every slot settled, each body is checked by itself.
//!
//! The checker trusts nothing that inference concluded. It treats inferred types as annotations
//! and verifies them, so a program that passes is sound whatever the solver did.

mod call;
mod declaration;
mod expected;
mod expression;
mod names;
mod operation;
mod origin;
mod typing;

use hulk_source::Db;

pub(crate) use typing::{CallTarget, Typing};

use crate::build::{Declared, World};
use crate::collect::{Body, Declaration, Item, LocalId, Site};
use crate::def::Def;
use crate::expand::expanded;
use crate::name::{Name, NameSet};
use crate::problem::{Problem, ProblemKind};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Checked {
    pub(crate) problems: Box<[Problem]>,
    pub(crate) consulted: NameSet,
    /// If not, the body has nothing to tell inference, and nothing to learn from it.
    pub(crate) has_met_slots: bool,
}

/// Keeps no types: they would take much memory, and [`type_body`] makes them again quickly.
#[salsa::tracked]
pub(crate) fn check_body<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Checked {
    let world = declaration.world(db).with_inferred_types();
    let item = declaration.item(db);
    let expanded = expanded(&world, declaration, item);
    let checker = Checker::run(&world, item, expanded.body);
    let untyped = checker.untyped.filter(|_| !checker.is_in_macro());
    let mut problems = checker.problems;
    problems.extend_from_slice(expanded.problems);
    problems.extend(untyped.map(|site| Problem { site, kind: ProblemKind::Untyped }));
    Checked {
        problems: problems.into(),
        consulted: world.take_consulted(),
        has_met_slots: world.has_met_slots(),
    }
}

/// The type of every expression and local of `body`, which is that of `item`, expanded.
pub(crate) fn type_body<'a>(world: &'a World<'a>, item: &'a Item, body: &'a Body) -> Typing<'a> {
    Checker::run(world, item, body).typing
}

struct Checker<'a> {
    world: &'a World<'a>,
    item: &'a Item,
    body: &'a Body,
    typing: Typing<'a>,
    problems: Vec<Problem>,
    /// The variables and lambda parameters in scope, for suggestions.
    scope: Vec<LocalId>,
    /// The first expression that got the error type.
    untyped: Option<Site>,
}

impl<'a> Checker<'a> {
    fn run(world: &'a World<'a>, item: &'a Item, body: &'a Body) -> Checker<'a> {
        let typing = Typing::new(world, item.def, body);
        let mut checker = Checker {
            world,
            item,
            body,
            typing,
            problems: Vec::new(),
            scope: Vec::new(),
            untyped: None,
        };
        checker.declaration();
        checker
    }

    fn report(&mut self, site: Site, kind: ProblemKind) {
        self.problems.push(Problem { site, kind });
    }

    /// Whether a syntax error has cost a declaration its name, which could be any undefined one.
    fn has_nameless(&self, kind: fn(Name) -> Def) -> bool {
        *self.world.declared(kind(Name::MISSING)) != Declared::No
    }

    /// A macro's body is checked as far as it can be without its arguments.
    fn is_in_macro(&self) -> bool {
        self.item.header.is_macro()
    }
}
