//! Finds the methods that look like a misspelt override.
//!
//! HULK has no `override` keyword, so this is legal, and `new Node().height()` quietly gives 0:
//!
//! ```text
//! type Nil { height() => 0; }
//! type Node inherits Nil { heigth() => 1; }
//! ```

use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;

use super::Checker;
use crate::problem::ProblemKind;

/// The search compares each own method with each inherited one, so it stops at these sizes.
const MOST_ANCESTORS: usize = 16;
const MOST_PAIRS: usize = 4096;

/// Shorter names are too often one letter apart by design.
const SHORTEST_NAME: usize = 4;

impl Checker<'_> {
    pub(super) fn near_overrides(&mut self, class: Name) {
        let world = self.world;
        let own = world.own_methods(class);
        let mut found = Vec::new();
        for ancestor in world.lineage(class).ancestors().skip(1).take(MOST_ANCESTORS) {
            let theirs = world.own_methods(ancestor.name);
            if own.iter().count() * theirs.iter().count() > MOST_PAIRS {
                continue;
            }
            for method in own.iter().filter(|&it| !theirs.contains(it)) {
                let is_near = |&it: &Name| {
                    !own.contains(it) && is_one_slip_apart(method.as_str(), it.as_str())
                };
                found.extend(theirs.iter().filter(is_near).map(|inherited| (method, inherited)));
            }
        }
        found.sort_unstable();
        found.retain(|&(method, inherited)| self.could_override(class, method, inherited));
        found.dedup_by_key(|(method, _)| *method);
        for (method, name) in found {
            if let Some((inherited, _)) = world.class_method(class, name) {
                self.report(Site::NAME, ProblemKind::NearOverride { method, inherited });
            }
        }
    }

    /// Whether `method` overrides nothing now, and has as many parameters as `inherited`.
    fn could_override(&self, class: Name, method: Name, inherited: Name) -> bool {
        let arity = |name| {
            self.world.method(Ty::Class(class), name).found().map(|it| it.signature.params.len())
        };
        self.world.overridden(Def::Method { owner: class, name: method }).is_missing()
            && arity(method).is_some_and(|it| Some(it) == arity(inherited))
    }
}

/// Whether two names differ only in letter case and `_`, or by one letter that is added, changed or
/// swapped with the next. `getX` and `getZ`, or `step1` and `step2`, differ on purpose.
fn is_one_slip_apart(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|&it| it != '_').map(|it| it.to_ascii_lowercase())
    }
    if a.len().max(b.len()) < SHORTEST_NAME || a.len().abs_diff(b.len()) > 3 {
        return false;
    }
    if letters(a).eq(letters(b)) {
        return true;
    }
    let same_length = |pair: (char, char)| (pair.0 == pair.1).then(|| pair.0.len_utf8());
    let start: usize = a.chars().zip(b.chars()).map_while(same_length).sum();
    let follows_underscore = a[..start].ends_with('_');
    let (a, b) = (&a[start..], &b[start..]);
    let end: usize = a.chars().rev().zip(b.chars().rev()).map_while(same_length).sum();
    let (a, b) = (&a[..a.len() - end], &b[..b.len() - end]);
    let is_own_word = follows_underscore && end == 0;
    if is_own_word || !a.chars().chain(b.chars()).all(char::is_lowercase) {
        return false;
    }
    match (a.chars().count(), b.chars().count()) {
        (0..=1, 0..=1) => true,
        (2, 2) => a.chars().rev().eq(b.chars()),
        _ => false,
    }
}
