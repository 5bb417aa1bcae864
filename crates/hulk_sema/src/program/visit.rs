//! What the driver asks of one file's queries. These run on all cores, a file to each.

use std::sync::Arc;

use hulk_source::{Db, SourceFile};

use crate::build::membership;
use crate::check::check_body;
use crate::collect::{Declaration, Item, collect_file};
use crate::def::Def;
use crate::infer::{Home, Unit, infer_body};
use crate::name::NameSet;
use crate::prefetch::{GROUP, prefetch};

pub(super) enum Summaries {
    Found {
        units: Vec<(Def, Unit)>,
        consulted: NameSet,
    },
    /// No body has to do with inference, so their checks are final already.
    NotNeeded(Checks),
}

impl Summaries {
    pub(super) fn count(&self) -> usize {
        if let Summaries::Found { units, .. } = self { units.len() } else { 0 }
    }
}

pub(super) struct Checks {
    /// The positions of the declarations with problems. `None` if the file has nothing to report.
    pub(super) faulty: Option<Vec<usize>>,
    pub(super) consulted: NameSet,
}

/// An annotated body is checked first, and summarised only if that came across a slot.
pub(super) fn summarise(db: &dyn Db, file: SourceFile, items: &[Arc<Item>]) -> Summaries {
    let (mut units, mut consulted, mut faulty) = (Vec::new(), Vec::new(), Vec::new());
    let (mut needs_inference, mut is_in_open_type) = (false, false);
    for (position, declaration) in declarations(db, file, items) {
        let item = &items[position];
        if item.def.owner().is_none() {
            is_in_open_type =
                matches!(item.def, Def::Type(_)) && has_open_state(&items[position..]);
        }
        // These would nearly always be checked in vain.
        if !(item.header.is_open() || is_in_open_type) {
            let checked = check_body(db, declaration);
            consulted.extend(checked.consulted.iter());
            if !checked.problems.is_empty() {
                faulty.push(position);
            }
            if !checked.has_met_slots {
                continue;
            }
        }
        let summarised = infer_body(db, declaration);
        needs_inference = true;
        consulted.extend(summarised.consulted.iter());
        if let Some(summary) = &summarised.summary {
            units.push((item.def, Unit::new(Arc::clone(summary), Home { file, position })));
        }
    }
    let consulted = NameSet::from_unsorted(&mut consulted);
    if needs_inference {
        Summaries::Found { units, consulted }
    } else {
        Summaries::NotNeeded(Checks::new(db, file, faulty, consulted))
    }
}

/// Whether the type that comes first has a parameter or attribute without an annotation.
fn has_open_state(items: &[Arc<Item>]) -> bool {
    let mut items = items.iter();
    items.next().is_some_and(|it| it.header.is_open())
        || (items.take_while(|it| it.def.owner().is_some()))
            .any(|it| matches!(it.def, Def::Attribute { .. }) && it.header.is_open())
}

pub(super) fn check(db: &dyn Db, file: SourceFile, items: &[Arc<Item>]) -> Checks {
    let (mut faulty, mut consulted) = (Vec::new(), Vec::new());
    for (position, declaration) in declarations(db, file, items) {
        let checked = check_body(db, declaration);
        consulted.extend(checked.consulted.iter());
        if !checked.problems.is_empty() {
            faulty.push(position);
        }
    }
    Checks::new(db, file, faulty, NameSet::from_unsorted(&mut consulted))
}

/// Those of `file` with their positions, which are also those of their `items`.
fn declarations<'db>(
    db: &'db dyn Db,
    file: SourceFile,
    items: &[Arc<Item>],
) -> impl Iterator<Item = (usize, Declaration<'db>)> {
    items.iter().for_each(|item| prefetch(&**item));
    if let Some(index) = membership(db, file).index(db) {
        index.prefetch_entries(db, items);
    }
    let mut groups = items.chunks(GROUP);
    collect_file(db, file).declarations.iter().copied().enumerate().inspect(move |(position, _)| {
        if position % GROUP == 0 {
            Item::prefetch_parts(groups.next().unwrap_or_default());
        }
    })
}

impl Checks {
    fn new(db: &dyn Db, file: SourceFile, faulty: Vec<usize>, consulted: NameSet) -> Checks {
        let has_faults = !faulty.is_empty() || !collect_file(db, file).syntax_errors.is_empty();
        Checks { faulty: has_faults.then_some(faulty), consulted }
    }
}
