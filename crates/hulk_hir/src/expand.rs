//! Rewrites a body with what only the rest of its program can tell, so that inference and checking
//! never meet a macro.
//!
//! ```text
//! def twice(e) => let t = e in t + t;
//! function f(t) => twice(t * 3);
//!
//! f becomes    let t' = t * 3 in t' + t'
//! ```
//!
//! The macro's body is copied into the caller's, with a copy of the argument at each use of a
//! parameter. Locals are already resolved to numbers, and each copy of a `let` gets a new one, so
//! the macro's `t` cannot capture the caller's.
//!
//! Two smaller rewrites use the same copying: a bare attribute name gets its `self.`, and the
//! attributes of a type without parameters see those of its parent. Most bodies need none of this,
//! and are used as they were collected.

mod budget;
mod copy;
mod expander;
mod macro_call;
mod matching;
mod problem;
mod runaway;

pub use budget::{Limit, MAX_LEVELS, MAX_NODES};
use hulk_source::Db;
pub use problem::ExpansionProblem;

use crate::build::{Declaration, Declared, Global, World};
use crate::collect::{Body, Expansion, ExpansionId, Header, Item, Site, TypeHeader};
use crate::def::Def;
use crate::name::{Name, NameSet};

#[derive(Clone, Copy)]
pub struct Expanded<'db> {
    pub body: &'db Body,
    pub problems: &'db [(Site, ExpansionProblem)],
}

#[derive(Debug, PartialEq, Eq)]
struct Rewritten {
    body: Body,
    problems: Vec<(Site, ExpansionProblem)>,
    consulted: NameSet,
}

/// `item` is that of `declaration`. A macro's own body stays as it is written.
pub fn expanded<'db>(
    world: &World<'db>,
    declaration: Declaration<'db>,
    item: &'db Item,
) -> Expanded<'db> {
    if !needs_rewriting(world, item) {
        return Expanded { body: &item.body, problems: &[] };
    }
    let rewritten = expand_body(world.db(), declaration);
    world.note_all(&rewritten.consulted);
    Expanded { body: &rewritten.body, problems: &rewritten.problems }
}

/// The rewritten body of an item that is in no file, if it differs from the written one.
pub fn expanded_copy(world: &World<'_>, item: &Item) -> Option<Body> {
    needs_rewriting(world, item).then(|| expander::rewrite(world, item).0)
}

/// The macro call that `id`, from a site in the expanded body, stands for.
pub fn expansion<'db>(
    db: &'db dyn Db,
    declaration: Declaration<'db>,
    id: ExpansionId,
) -> Expansion {
    expand_body(db, declaration).body.expansion(id)
}

#[salsa::tracked]
fn expand_body<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Rewritten {
    let world = declaration.world(db);
    let (mut body, problems) = expander::rewrite(&world, declaration.item(db));
    // A call that was refused leaves room for a million nodes behind.
    body.exprs.shrink_to_fit();
    body.locals.shrink_to_fit();
    body.expansions.shrink_to_fit();
    Rewritten { body, problems, consulted: world.take_consulted() }
}

fn needs_rewriting(world: &World<'_>, item: &Item) -> bool {
    let is_special = |name| match world.global(name) {
        Global::Macro => true,
        Global::Undefined => is_bare_attribute(world, item.def, name),
        _ => false,
    };
    !item.header.is_macro()
        && (item.free_names.iter().any(is_special)
            || !item.free_names.is_empty() && inherits_params(world, item))
}

/// Whether `name`, which no local has, means `self.name` in the body of `def`.
fn is_bare_attribute(world: &World<'_>, def: Def, name: Name) -> bool {
    matches!(def, Def::Method { owner, .. }
        if world.global(name) == Global::Undefined
            && *world.declared(Def::Attribute { owner, name }) != Declared::No)
}

/// Whether `item` is an attribute of a type that takes its parent's parameters.
pub fn inherits_params(world: &World<'_>, item: &Item) -> bool {
    let Def::Attribute { owner, .. } = item.def else { return false };
    item.owner_inherits
        && matches!(
            world.declared(Def::Type(owner)).header(),
            Some(Header::Type(TypeHeader { params: None, .. }))
        )
}
