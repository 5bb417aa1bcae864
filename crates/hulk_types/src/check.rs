//! Type checking: gives each expression of one body its type, and lists what does not fit.
//!
//! It runs after inference, and treats each inferred type as if it were an annotation. So it needs
//! to see only one body at a time, and it verifies the solver: a program that passes is sound,
//! whatever inference concluded.
//!
//! It is *bidirectional*. Types come up from the leaves of an expression, and where a place needs a
//! certain type, that *expected* type goes down through blocks, branches and vector elements. A
//! mismatch is thus found at the smallest part that is wrong:
//!
//! ```text
//! function sign(n: Number): String => if (n < 0) "minus" else 0;
//!
//! check(if ..., expected String)
//!   check(n < 0,   expected Boolean)    Boolean
//!   check("minus", expected String)     String
//!   check(0,       expected String)     a problem at `0`, which then counts as a String
//! ```
//!
//! One mistake should not cause more. A mismatched expression takes the expected type, as above, and
//! one whose type cannot be known, such as an undefined name, gets the *error type*, which fits
//! everywhere. A [`Problem`] is only data: `hulk_report` decides where it is shown, and in what words.

mod call;
mod declaration;
mod expected;
mod expression;
mod names;
mod near_override;
mod operation;
mod origin;
mod typing;

use std::sync::Arc;

pub use hulk_hir::build::CallTarget;
use hulk_hir::build::{Declaration, Declared, World};
use hulk_hir::collect::{Body, Item, LocalId, Site};
use hulk_hir::def::Def;
use hulk_hir::expand::expanded;
use hulk_hir::name::{Name, NameSet};
use hulk_source::Db;
pub use typing::Typing;

use crate::infer::gathers_implementers;
use crate::problem::{Problem, ProblemKind};

#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    /// `None` if there are none. The list is shared, so a report can tell by its address that it has
    /// not changed.
    pub problems: Option<Arc<[Problem]>>,
    /// The top-level names that the check looked up. Only a change to one of them can outdate it.
    pub consulted: NameSet,
    /// Whether the body touches any type that has to be inferred. If not, inference can skip it.
    pub has_met_slots: bool,
}

/// Checks one declaration. The result leaves out the types of its expressions: they would take much
/// memory, and [`type_body`] works them out again quickly.
#[salsa::tracked]
pub fn check_body<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Checked {
    let world = declaration.world(db).with_inferred_types();
    let item = declaration.item(db);
    let expanded = expanded(&world, declaration, item);
    let checker = Checker::run(&world, item, expanded.body);
    let untyped = checker.first_untyped.filter(|_| !checker.is_in_macro());
    let mut problems = checker.problems;
    problems.extend(expanded.problems.iter().map(|&(site, it)| Problem { site, kind: it.into() }));
    problems.extend(untyped.map(|site| Problem { site, kind: ProblemKind::Untyped }));
    let has_met_slots = world.has_met_slots() || gathers_implementers(&world, item);
    Checked {
        problems: (!problems.is_empty()).then(|| problems.into()),
        consulted: world.take_consulted(),
        has_met_slots,
    }
}

/// The type of every expression and local. `body` is the body of `item`, with its macros expanded.
pub fn type_body<'a>(world: &'a World<'a>, item: &'a Item, body: &'a Body) -> Typing<'a> {
    Checker::run(world, item, body).typing
}

struct Checker<'a> {
    world: &'a World<'a>,
    item: &'a Item,
    body: &'a Body,
    typing: Typing<'a>,
    problems: Vec<Problem>,
    /// The variables and lambda parameters in scope, innermost last.
    scope: Vec<LocalId>,
    /// The first expression that got the error type. See [`ProblemKind::Untyped`].
    first_untyped: Option<Site>,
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
            first_untyped: None,
        };
        checker.declaration();
        checker
    }

    fn report(&mut self, site: Site, kind: ProblemKind) {
        self.problems.push(Problem { site, kind });
    }

    /// Whether a syntax error has left a function or type without a name, as in `function (x) => x;`.
    /// Any undefined name may be the missing one, so none is reported.
    fn has_nameless_declaration(&self, kind: fn(Name) -> Def) -> bool {
        *self.world.declared(kind(Name::MISSING)) != Declared::No
    }

    /// A macro's body is checked as far as it can be without its arguments.
    fn is_in_macro(&self) -> bool {
        self.item.header.is_macro()
    }
}
