//! What the driver asks of one file's queries. Visits run on all cores, a file to each.

use std::sync::Arc;

use hulk_hir::build::{Declaration, DeclarationPlace, ProgramFile, prefetched_declarations};
use hulk_hir::collect::{Item, collect_file};
use hulk_hir::def::Def;
use hulk_hir::name::{Name, NameSet};
use hulk_source::{Db, SourceFile};
use hulk_types::check::{Checked, check_body};
use hulk_types::infer::{Unit, body_summary};
use hulk_types::problem::Problem;

pub(super) struct Visit {
    pub(super) file: SourceFile,
    pub(super) key: ProgramFile,
}

/// A declaration in which the checker has found something to report.
pub struct FaultyBody {
    pub place: DeclarationPlace,
    pub problems: Arc<[Problem]>,
}

pub(super) enum Summaries {
    Found {
        units: Vec<Unit>,
        consulted: NameSet,
    },
    /// No body has to do with inference, so their checks are final already.
    NotNeeded(Checks),
}

pub(super) struct Checks {
    pub(super) faulty: Vec<FaultyBody>,
    pub(super) consulted: NameSet,
}

/// What the queries of a file's bodies have returned so far.
#[derive(Default)]
struct Gathered {
    faulty: Vec<FaultyBody>,
    consulted: Vec<Name>,
}

impl Gathered {
    fn add(&mut self, place: DeclarationPlace, checked: &Checked) {
        self.consulted.extend(checked.consulted.iter());
        self.faulty.extend(checked.problems.clone().map(|problems| FaultyBody { place, problems }));
    }

    fn finish(mut self) -> Checks {
        Checks { faulty: self.faulty, consulted: NameSet::from_unsorted(&mut self.consulted) }
    }
}

impl Visit {
    /// An annotated body is checked first, and summarised only if that came across a slot. So a
    /// fully annotated program never pays for inference.
    pub(super) fn summarise(&self, db: &dyn Db) -> Summaries {
        let items = collect_file(db, self.file).items();
        let (mut units, mut gathered) = (Vec::new(), Gathered::default());
        let (mut needs_inference, mut is_in_open_type) = (false, false);
        for (place, declaration) in self.declarations(db) {
            let item = &items[place.position];
            if item.def.owner().is_none() {
                is_in_open_type =
                    matches!(item.def, Def::Type(_)) && has_open_state(&items[place.position..]);
            }
            // The others nearly always meet a slot, and would be checked in vain.
            if !(item.header.is_open() || is_in_open_type) {
                let checked = check_body(db, declaration);
                gathered.add(place, checked);
                if !checked.has_met_slots {
                    continue;
                }
            }
            let summarised = body_summary(db, declaration);
            needs_inference = true;
            gathered.consulted.extend(summarised.consulted.iter());
            units.extend(summarised.units(place));
        }
        let checks = gathered.finish();
        if needs_inference {
            Summaries::Found { units, consulted: checks.consulted }
        } else {
            Summaries::NotNeeded(checks)
        }
    }

    pub(super) fn check(&self, db: &dyn Db) -> Checks {
        let mut gathered = Gathered::default();
        for (place, declaration) in self.declarations(db) {
            gathered.add(place, check_body(db, declaration));
        }
        gathered.finish()
    }

    fn declarations<'db>(
        &self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (DeclarationPlace, Declaration<'db>)> {
        let places = (0..).map(|position| DeclarationPlace { file: self.file, position });
        places.zip(prefetched_declarations(db, self.key))
    }
}

/// Whether the type that comes first has a parameter or attribute without an annotation.
fn has_open_state(items: &[Arc<Item>]) -> bool {
    let mut items = items.iter();
    items.next().is_some_and(|it| it.header.is_open())
        || (items.take_while(|it| it.def.owner().is_some()))
            .any(|it| matches!(it.def, Def::Attribute { .. }) && it.header.is_open())
}
