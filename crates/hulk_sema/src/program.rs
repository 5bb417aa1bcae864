//! The driver: runs the stages for one program, and remembers which files each change can reach.
//!
//! salsa decides whether a query must run again, but only when it is asked, and asking about every
//! body of a large program takes a good part of a cold check. So the driver decides which files are
//! even asked about. Each body's queries return the top-level names that they consulted, and a file
//! is visited again only if it was edited or has consulted a name that has changed:
//!
//! ```text
//! shapes.hulk   function area(s: Square): Number => ...    its result becomes a String
//! report.hulk   consulted {area, print}                     visited again
//! parser.hulk   consulted {Token, Lexer}                    left alone
//! ```
//!
//! Within a visited file, salsa still re-runs only the bodies that read what changed.

mod visit;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use hulk_hir::build::{Indexer, ProgramFile};
use hulk_hir::collect::collect_file;
use hulk_hir::def::Def;
use hulk_hir::files_by_name::FilesByName;
use hulk_hir::name::NameSet;
use hulk_source::{Database, Db, Interrupted, SourceFile, among_workers, par_map};
use hulk_types::infer::{FailedSlots, Solver, UnitId};
use rustc_hash::FxHashMap;
pub use visit::FaultyBody;
use visit::{Checks, Summaries, Visit};

use crate::name_index::NameIndex;
use crate::{Changes, View};

/// Files that share one namespace.
#[derive(Default)]
pub struct Program {
    /// The files that have been collected.
    files: FxHashMap<SourceFile, FileState>,
    /// The position of each file among all, by path. It is worked out when it is needed.
    file_order: OnceLock<FxHashMap<SourceFile, usize>>,
    /// `None` until the first check.
    indexer: Option<Indexer>,
    name_index: NameIndex,
    solver: Solver,
    consulted_by_summaries: FilesByName,
    consulted_by_checks: FilesByName,
    pending: Pending,
    /// The files that have syntax errors, warnings or faulty bodies.
    faulty: FxHashMap<SourceFile, Vec<FaultyBody>>,
    /// Since the last check that ran to its end.
    changes: Changes,
}

struct FileState {
    key: ProgramFile,
    /// The solver's view of each body that has to do with inference.
    units: Vec<UnitId>,
}

/// The files that each stage has yet to deal with. They are kept here so that an interrupted check
/// can go on. The sets are trees, since a hash table that was once large stays slow to go through.
#[derive(Default)]
struct Pending {
    remove: BTreeSet<SourceFile>,
    collect: BTreeSet<SourceFile>,
    summarise: BTreeSet<SourceFile>,
    check: BTreeSet<SourceFile>,
}

impl Program {
    pub fn add_file(&mut self, file: SourceFile) {
        self.pending.remove.remove(&file);
        self.file_changed(file);
    }

    pub fn remove_file(&mut self, file: SourceFile) {
        self.pending.collect.remove(&file);
        self.pending.remove.insert(file);
    }

    /// Call it after setting the file's text.
    pub fn file_changed(&mut self, file: SourceFile) {
        self.pending.collect.insert(file);
    }

    /// Has the next check ask about every file, and not only those that a change can reach.
    ///
    /// It is for tests. If that makes any query of a body run, the driver had missed a dependency.
    pub fn revisit_all_files(&mut self) {
        self.pending.summarise.extend(self.files.keys());
        self.pending.check.extend(self.files.keys());
    }

    /// Builds the indexes that the first hint would otherwise have to wait for. It is for a watcher
    /// that has nothing else to do, and costs nothing after the first time.
    pub fn prepare_for_hints(&self) {
        if let Some(indexer) = &self.indexer {
            self.name_index.build(indexer.declarations());
        }
    }

    /// Brings every stage up to date, and says what differs from the last check. If it is
    /// interrupted, the next call goes on from there.
    pub fn check(&mut self, db: &mut Database) -> Result<Changes, Interrupted> {
        // For a single file, starting or waking the threads would cost more than they save.
        if self.pending.collect.len() > 1 {
            among_workers(|| self.run_stages(db))
        } else {
            self.run_stages(db)
        }
    }

    /// Like [`Program::check`], and also tells what the solver replayed since the last check.
    pub fn check_and_trace_replay(
        &mut self,
        db: &mut Database,
    ) -> Result<(Changes, String), Interrupted> {
        let before = self.solver.history();
        self.solver.note_evaluations();
        let changes = self.check(db);
        let after = self.solver.take_history();
        Ok((
            changes?,
            crate::dump::with_tracer(&self.view(db), |it| it.trace_replay(&before, &after)),
        ))
    }

    fn run_stages(&mut self, db: &mut Database) -> Result<Changes, Interrupted> {
        self.collect_and_build(db)?;
        self.summarise(db)?;
        let index = self.indexer().index();
        self.solver.solve(db, index)?;
        let published = self.solver.publish(db, index);
        add_files_with(&published.types, &mut self.consulted_by_checks, &mut self.pending.check);
        self.changes.add_inference(published);
        self.check_bodies(db)?;
        Ok(std::mem::take(&mut self.changes).seal())
    }

    fn collect_and_build(&mut self, db: &mut Database) -> Result<(), Interrupted> {
        let files: Vec<SourceFile> = self.pending.collect.iter().copied().collect();
        if self.indexer.is_some() {
            self.apply_edits(db, &files)?;
        } else {
            self.indexer = Some(Indexer::new(db, &files)?);
        }
        self.pending.collect.clear();
        self.pending.remove.clear();

        let index = self.indexer().index();
        for file in files {
            self.files.entry(file).or_insert_with(|| {
                self.file_order.take();
                FileState { key: ProgramFile::of(db, file, index), units: Vec::new() }
            });
            self.pending.summarise.insert(file);
            self.pending.check.insert(file);
        }
        Ok(())
    }

    /// Indexes the edited and removed files, and notes the others that those changes reach.
    fn apply_edits(&mut self, db: &mut Database, edited: &[SourceFile]) -> Result<(), Interrupted> {
        let collect = |db: &dyn Db, &file: &_| (file, Some(Arc::clone(collect_file(db, file))));
        let mut edits = par_map(db, edited, collect)?;
        for file in std::mem::take(&mut self.pending.remove) {
            edits.extend(self.forget(file).then_some((file, None)));
        }
        let indexer = self.indexer.as_mut().expect("the program has been checked");
        self.changes.searches.add_all(self.name_index.update_mentions(&edits));
        let changes = indexer.apply(db, edits);
        for &def in &changes.added_or_removed {
            self.name_index.update(def, indexer.declarations());
        }
        let (names, pending) = (&changes.names, &mut self.pending);
        add_files_with(names, &mut self.consulted_by_summaries, &mut pending.summarise);
        add_files_with(names, &mut self.consulted_by_checks, &mut pending.check);
        if !names.is_empty() {
            self.solver.invalidate(names);
        }
        self.changes.add_declarations(changes, indexer.declarations());
        Ok(())
    }

    /// Returns whether the file had been collected.
    fn forget(&mut self, file: SourceFile) -> bool {
        let Some(state) = self.files.remove(&file) else { return false };
        self.solver.replace_units(&state.units, Vec::new());
        self.consulted_by_summaries.set(file, NameSet::EMPTY);
        self.consulted_by_checks.set(file, NameSet::EMPTY);
        self.pending.summarise.remove(&file);
        self.pending.check.remove(&file);
        self.faulty.remove(&file);
        true
    }

    fn summarise(&mut self, db: &Database) -> Result<(), Interrupted> {
        let visits = self.visits(&self.pending.summarise);
        let outcomes = par_map(db, &visits, |db, visit| (visit.file, visit.summarise(db)))?;
        self.pending.summarise.clear();
        for (file, summaries) in outcomes {
            let (units, consulted) = match summaries {
                Summaries::Found { units, consulted } => (units, consulted),
                Summaries::NotNeeded(checks) => {
                    let consulted = checks.consulted.clone();
                    self.record_checks(file, checks);
                    (Vec::new(), consulted)
                }
            };
            self.consulted_by_summaries.set(file, consulted);
            let state = self.files.get_mut(&file).expect("only collected files are visited");
            state.units = self.solver.replace_units(&state.units, units);
        }
        Ok(())
    }

    fn check_bodies(&mut self, db: &Database) -> Result<(), Interrupted> {
        let visits = self.visits(&self.pending.check);
        for (file, checks) in par_map(db, &visits, |db, visit| (visit.file, visit.check(db)))? {
            self.record_checks(file, checks);
        }
        Ok(())
    }

    fn visits(&self, files: &BTreeSet<SourceFile>) -> Vec<Visit> {
        files.iter().map(|&file| Visit { file, key: self.program_file(file) }).collect()
    }

    fn record_checks(&mut self, file: SourceFile, Checks { faulty, consulted }: Checks) {
        self.pending.check.remove(&file);
        self.consulted_by_checks.set(file, consulted);
        let collected = self.indexer().declarations().file(file);
        if faulty.is_empty() && collected.syntax_diagnostics.is_empty() {
            self.faulty.remove(&file);
        } else {
            self.faulty.insert(file, faulty);
        }
    }
}

/// The outcome of the last check, which must have run to its end.
impl Program {
    pub fn view<'a>(&'a self, db: &'a dyn Db) -> View<'a> {
        View::new(db, self)
    }

    /// The files that have syntax errors, warnings or faulty bodies, in no order, with those bodies.
    pub fn faulty_files(&self) -> impl Iterator<Item = (SourceFile, &[FaultyBody])> {
        self.faulty.iter().map(|(&file, bodies)| (file, bodies.as_slice()))
    }

    /// What is declared more than once, in no order.
    pub fn repeated_declarations(&self) -> impl Iterator<Item = Def> {
        self.indexer().declarations().repeated()
    }

    /// The slots for which inference found no type.
    pub fn failed_slots(&self) -> FailedSlots {
        self.solver.failed_slots()
    }

    /// Every signature in `file`, inferred parts included.
    pub fn dump_types(&self, db: &Database, file: SourceFile) -> String {
        crate::dump::signatures(&self.view(db), file)
    }

    /// The declarations of `file`, with their macro calls replaced.
    pub fn dump_expanded(&self, db: &Database, file: SourceFile) -> String {
        crate::dump::expanded_source(&self.view(db), file)
    }

    /// How inference got to its types: the summaries, and what happened in each round.
    pub fn dump_inference(&self, db: &Database) -> String {
        let (view, history) = (self.view(db), self.solver.history());
        crate::dump::with_tracer(&view, |it| it.trace(&history, |file| view.file_order(file)))
    }

    /// In no order.
    pub fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.files.keys().copied()
    }

    pub(crate) fn file_order(&self, db: &dyn Db) -> &FxHashMap<SourceFile, usize> {
        self.file_order.get_or_init(|| {
            let mut files: Vec<SourceFile> = self.files().collect();
            files.sort_by_cached_key(|&file| (file.path(db), file));
            files.into_iter().zip(0..).collect()
        })
    }

    pub(crate) fn program_file(&self, file: SourceFile) -> ProgramFile {
        self.files[&file].key
    }

    pub(crate) fn indexer(&self) -> &Indexer {
        self.indexer.as_ref().expect("the program has been checked")
    }

    pub(crate) fn name_index(&self) -> &NameIndex {
        &self.name_index
    }

    pub(crate) fn solver(&self) -> &Solver {
        &self.solver
    }
}

/// Adds to `files` those that have consulted one of `names`.
fn add_files_with(names: &NameSet, consulted: &mut FilesByName, files: &mut BTreeSet<SourceFile>) {
    for name in names.iter() {
        files.extend(consulted.files_with(name));
    }
}
