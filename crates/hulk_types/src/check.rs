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

use std::sync::Arc;

use hulk_hir::build::{Declaration, Declared, World};
use hulk_hir::collect::{Body, Item, LocalId, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::expanded;
use hulk_hir::name::{Name, NameSet};
use hulk_source::Db;
pub use typing::{CallTarget, Typing};

use crate::problem::{Problem, ProblemKind};

#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    /// `None` if there are none. A report knows an unchanged list by its address.
    pub problems: Option<Arc<[Problem]>>,
    pub consulted: NameSet,
    /// If not, the body has nothing to tell inference, and nothing to learn from it.
    pub has_met_slots: bool,
}

/// Keeps no types: they would take much memory, and [`type_body`] makes them again quickly.
#[salsa::tracked]
pub fn check_body<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Checked {
    let world = declaration.world(db).with_inferred_types();
    let item = declaration.item(db);
    let expanded = expanded(&world, declaration, item);
    let checker = Checker::run(&world, item, expanded.body);
    let untyped = checker.untyped.filter(|_| !checker.is_in_macro());
    let mut problems = checker.problems;
    problems.extend(expanded.problems.iter().map(|&(site, it)| Problem { site, kind: it.into() }));
    problems.extend(untyped.map(|site| Problem { site, kind: ProblemKind::Untyped }));
    Checked {
        problems: (!problems.is_empty()).then(|| problems.into()),
        consulted: world.take_consulted(),
        has_met_slots: world.has_met_slots(),
    }
}

/// The type of every expression and local of `body`, which is that of `item`, expanded.
pub fn type_body<'a>(world: &'a World<'a>, item: &'a Item, body: &'a Body) -> Typing<'a> {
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
