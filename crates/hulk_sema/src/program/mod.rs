//! Drives the stages for one program, and remembers which files each change can reach.
//!
//! salsa decides which queries run again. This decides which are even asked: a file is revisited
//! only if it was edited or has consulted a name whose declaration changed. That keeps the cost of
//! an edit apart from the size of the program.

mod changes;
mod declarations;
mod view;
mod visit;

use std::collections::BTreeSet;
use std::sync::Arc;

use hulk_source::{Database, Db, Diagnostic, Interrupted, SourceFile, among_workers, par_map};
use rustc_hash::FxHashMap;
use salsa::Setter;

use declarations::{Declarations, FirstEntry};
pub(crate) use view::View;
use visit::{Checks, Summaries};

use crate::build::{Index, membership};
use crate::collect::{Item, collect_file};
use crate::def::Def;
use crate::infer::{Solver, Unit, UnitId};
use crate::name::NameSet;
use crate::report::{SimilarNames, report};

/// Files that share one namespace. A file is in at most one program.
#[derive(Default)]
pub struct Program {
    index: Option<Index>,
    files: FxHashMap<SourceFile, FileState>,
    declarations: Declarations,
    solver: Solver,
    /// Work that a stage still has to do. It outlasts an interruption. Trees, since a hash
    /// table that was once large stays slow to go through.
    removed: BTreeSet<SourceFile>,
    to_collect: BTreeSet<SourceFile>,
    to_summarise: BTreeSet<SourceFile>,
    to_check: BTreeSet<SourceFile>,
    /// The files that have anything to report, and the declarations in them that do.
    faulty: FxHashMap<SourceFile, Vec<usize>>,
    similar_names: SimilarNames,
}

#[derive(Default)]
struct FileState {
    units: Vec<(Def, UnitId)>,
    consulted_by_summaries: NameSet,
    consulted_by_checks: NameSet,
}

impl Program {
    pub fn add_file(&mut self, file: SourceFile) {
        self.removed.remove(&file);
        self.files.entry(file).or_default();
        self.file_changed(file);
    }

    pub fn remove_file(&mut self, file: SourceFile) {
        self.removed.insert(file);
        for pending in [&mut self.to_collect, &mut self.to_summarise, &mut self.to_check] {
            pending.remove(&file);
        }
    }

    /// Call it after setting the file's text.
    pub fn file_changed(&mut self, file: SourceFile) {
        self.to_collect.insert(file);
    }

    /// Everything that is wrong with the program, in no order. If it is interrupted, the next call
    /// goes on from there.
    pub fn check(&mut self, db: &mut Database) -> Result<Vec<Diagnostic>, Interrupted> {
        // For a single file, starting or waking the threads would cost more than they save.
        if self.to_collect.len() > 1 {
            among_workers(|| self.run_stages(db))
        } else {
            self.run_stages(db)
        }
    }

    fn run_stages(&mut self, db: &mut Database) -> Result<Vec<Diagnostic>, Interrupted> {
        let index = self.collect(db)?;
        self.summarise(db)?;
        self.solver.solve(db, index)?;
        let inferred = self.solver.publish(db, index);
        self.recheck_users_of(&inferred);
        self.check_bodies(db)?;
        let mut similar_names = std::mem::take(&mut self.similar_names);
        let diagnostics = report(&self.view(db), &self.faulty, &mut similar_names);
        self.similar_names = similar_names;
        Ok(diagnostics)
    }

    /// The program as IR, not yet optimised. Its last check must have found no error.
    pub fn lower(&self, db: &Database) -> hulk_ir::Module {
        crate::lower::lower(&self.view(db))
    }

    /// Every signature in `file`, inferred parts included, as of the last check.
    pub fn dump_types(&self, db: &Database, file: SourceFile) -> String {
        crate::dump::signatures(&self.view(db), file)
    }

    /// The declarations of `file` with their macro calls replaced, as of the last check.
    pub fn dump_expanded(&self, db: &Database, file: SourceFile) -> String {
        crate::dump::expanded_source(&self.view(db), file)
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.files.keys().copied()
    }

    pub(crate) fn view<'a>(&'a self, db: &'a dyn Db) -> View<'a> {
        let index = self.index.expect("the program has been checked");
        View::new(db, index, &self.declarations, &self.solver)
    }

    fn collect(&mut self, db: &mut Database) -> Result<Index, Interrupted> {
        let files: Vec<SourceFile> = self.to_collect.iter().copied().collect();
        let is_first = self.index.is_none();
        let index = self.index.unwrap_or_else(|| Index::empty(db));
        let collected = par_map(db, &files, |db, &file| {
            let declarations = collect_file(db, file).declarations.iter();
            let items: Vec<Arc<Item>> = declarations.map(|it| Arc::clone(it.item(db))).collect();
            // Here, while the items are still in this core's cache.
            let entries = if is_first { FirstEntry::all_of(db, index, &items) } else { Vec::new() };
            (membership(db, file), items, entries)
        })?;
        self.to_collect.clear();
        self.index = Some(index);

        let (mut edits, mut first_entries) = (Vec::with_capacity(files.len()), Vec::new());
        for file in std::mem::take(&mut self.removed) {
            let units = self.files.remove(&file).unwrap_or_default().units;
            for (_, unit) in units {
                self.solver.remove_unit(unit);
            }
            self.faulty.remove(&file);
            edits.push((file, Vec::new()));
        }
        for (&file, (membership, items, entries)) in files.iter().zip(collected) {
            if membership.index(db) != Some(index) {
                membership.set_index(db).with_durability(Index::WRITTEN).to(Some(index));
            }
            edits.push((file, items));
            first_entries.push((file, entries));
        }
        self.to_summarise.extend(&files);
        self.to_check.extend(&files);

        if is_first {
            self.declarations.start(db, index, edits, first_entries);
            return Ok(index);
        }
        let changed = self.declarations.apply(db, index, edits);
        if !changed.is_empty() {
            let stale =
                self.files.iter().filter(|(_, it)| it.consulted_by_summaries.intersects(&changed));
            self.to_summarise.extend(stale.map(|(file, _)| file));
            self.solver.invalidate(&changed);
            self.recheck_users_of(&changed);
            self.similar_names = SimilarNames::default();
        }
        Ok(index)
    }

    fn recheck_users_of(&mut self, changed: &NameSet) {
        if !changed.is_empty() {
            let stale =
                self.files.iter().filter(|(_, it)| it.consulted_by_checks.intersects(changed));
            self.to_check.extend(stale.map(|(file, _)| file));
        }
    }

    fn summarise(&mut self, db: &Database) -> Result<(), Interrupted> {
        let files: Vec<SourceFile> = self.to_summarise.iter().copied().collect();
        let outcomes = par_map(db, &files, |db, &file| {
            visit::summarise(db, file, self.declarations.items_in(file))
        })?;
        self.to_summarise.clear();
        self.solver.reserve(outcomes.iter().map(Summaries::count).sum());
        for (file, outcome) in files.into_iter().zip(outcomes) {
            let (units, consulted) = match outcome {
                Summaries::Found { units, consulted } => (units, consulted),
                Summaries::NotNeeded(checks) => {
                    let consulted = checks.consulted.clone();
                    self.record_checks(file, checks);
                    (Vec::new(), consulted)
                }
            };
            let state = self.files.entry(file).or_default();
            state.consulted_by_summaries = consulted;
            state.units = replace_units(&mut self.solver, &state.units, units);
        }
        Ok(())
    }

    fn check_bodies(&mut self, db: &Database) -> Result<(), Interrupted> {
        let files: Vec<SourceFile> = self.to_check.iter().copied().collect();
        let outcomes = par_map(db, &files, |db, &file| {
            visit::check(db, file, self.declarations.items_in(file))
        })?;
        for (file, checks) in files.into_iter().zip(outcomes) {
            self.record_checks(file, checks);
        }
        Ok(())
    }

    fn record_checks(&mut self, file: SourceFile, checks: Checks) {
        self.to_check.remove(&file);
        self.files.entry(file).or_default().consulted_by_checks = checks.consulted;
        match checks.faulty {
            Some(faulty) => self.faulty.insert(file, faulty),
            None => self.faulty.remove(&file),
        };
    }
}

/// A declaration keeps its unit, so that the solver replays only what its new summary changes.
fn replace_units(
    solver: &mut Solver,
    old: &[(Def, UnitId)],
    new: Vec<(Def, Unit)>,
) -> Vec<(Def, UnitId)> {
    let mut unclaimed = FxHashMap::default();
    for &(def, unit) in old {
        if let Some(repeated) = unclaimed.insert(def, unit) {
            solver.remove_unit(repeated);
        }
    }
    let units = new.into_iter().map(|(def, unit)| match unclaimed.remove(&def) {
        Some(id) => {
            solver.update_unit(id, unit);
            (def, id)
        }
        None => (def, solver.add_unit(unit)),
    });
    let units = units.collect();
    unclaimed.into_values().for_each(|unit| solver.remove_unit(unit));
    units
}
