//! Finds out, once for each macro, whether every call of it must make too many expressions.
//!
//! Expanding `def m60(x) => m59(x) + m59(x);` up to the limit takes tens of milliseconds, and a
//! program may call it in a thousand bodies. So the first call that grows large has the macro tried
//! on the smallest arguments that there are. If even that runs away, so will any real call, and all
//! of them are refused early.

use hulk_source::Db;

use super::{ExpansionProblem, Limit, expander};
use crate::build::{Index, World};
use crate::collect::{Body, Expr, ExprKind, Header, Site};
use crate::name::{Name, NameSet};

pub(super) fn always_runs_away(world: &World<'_>, macro_name: Name) -> bool {
    let verdict = try_macro(world.db(), MacroName::new(world.db(), world.index(), macro_name));
    world.note_all(&verdict.consulted);
    verdict.runs_away
}

#[salsa::interned(revisions = usize::MAX)]
struct MacroName<'db> {
    #[returns(copy)]
    index: Index,
    #[returns(copy)]
    name: Name,
}

#[derive(PartialEq, Eq)]
struct Verdict {
    runs_away: bool,
    consulted: NameSet,
}

#[salsa::tracked]
fn try_macro<'db>(db: &'db dyn Db, key: MacroName<'db>) -> Verdict {
    let (world, name) = (World::new(db, key.index(db)), key.name(db));
    let runs_away = match world.macro_named(name).map(|item| &*item.header) {
        Some(Header::Macro(sigils)) => {
            expander::try_out(&world, &smallest_call(name, sigils.len())).is_some_and(|problems| {
                matches!(
                    problems[..],
                    [(_, ExpansionProblem::OverLimit { limit: Limit::Nodes, .. })]
                )
            })
        }
        _ => false,
    };
    Verdict { runs_away, consulted: world.take_consulted() }
}

/// A call whose arguments are all missing, which fits any kind of parameter.
fn smallest_call(macro_name: Name, arity: usize) -> Body {
    let mut body = Body::default();
    let mut add = |kind| body.exprs.alloc(Expr { kind, site: Site::NAME });
    let args = (0..arity).map(|_| add(ExprKind::Missing)).collect();
    let callee = add(ExprKind::Global(macro_name));
    body.root = Some(add(ExprKind::Call { callee, args }));
    body
}
