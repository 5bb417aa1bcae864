//! The salsa database that every language's queries run on, and its record of what ran.
//!
//! A *query* is a function whose result salsa remembers, along with the *inputs* that it read, such
//! as the text of a file. After an input changes, only the queries that read it run again. The
//! database logs each run, so that reports and tests can tell how much work an edit took.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use salsa::{Database as _, DatabaseKeyIndex, EventKind};

/// A query with one of these names reads a file's text into a tree, in any language.
const PARSING_QUERIES: [&str; 2] = ["parse_file", "collect_file"];
/// A query with one of these names works on one body, which is its key.
const BODY_QUERIES: [&str; 2] = ["body_summary", "check_body"];

#[salsa::db]
pub trait Db: salsa::Database {
    /// Another handle on the same data, for another thread. A write waits until all are dropped.
    fn fork(&self) -> Database;

    fn interrupt(&self) -> &Interrupt;
}

#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
    executed: Arc<[Log; LOGS]>,
    interrupt: Interrupt,
}

/// The queries that one thread has run. Each log has a cache line to itself, so that threads do not
/// wait for each other.
#[derive(Default)]
#[repr(align(128))]
struct Log(Mutex<Vec<DatabaseKeyIndex>>);

const LOGS: usize = 16;

impl Log {
    fn keys(&self) -> MutexGuard<'_, Vec<DatabaseKeyIndex>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn fork(&self) -> Database {
        self.clone()
    }

    fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }
}

impl Default for Database {
    fn default() -> Database {
        Database::new(Interrupt::default())
    }
}

/// One run of a query, as salsa reported it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Execution {
    pub query: Arc<str>,
    pub key: salsa::Id,
}

/// How much work a check took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Activity {
    /// Files parsed.
    pub reparsed: usize,
    /// Bodies inferred or checked.
    pub rechecked: usize,
}

impl Database {
    pub fn new(interrupt: Interrupt) -> Database {
        let executed = Arc::<[Log; LOGS]>::default();
        let logs = Arc::clone(&executed);
        let storage = salsa::Storage::new(Some(Box::new(move |event| {
            if let EventKind::WillExecute { database_key } = event.kind {
                logs[rayon::current_thread_index().unwrap_or(0) % LOGS].keys().push(database_key);
            }
        })));
        Database { storage, executed, interrupt }
    }

    /// The queries that ran since the last call. The log grows until this or
    /// [`Database::take_activity`] is called.
    pub fn take_executions(&self) -> Vec<Execution> {
        let keys = self.executed.iter().flat_map(|log| std::mem::take(&mut *log.keys()));
        let mut names = FxHashMap::<_, Arc<str>>::default();
        keys.map(|key| {
            let ingredient = key.ingredient_index();
            let name = names
                .entry(ingredient)
                .or_insert_with(|| self.ingredient_debug_name(ingredient).into());
            Execution { query: Arc::clone(name), key: key.key_index() }
        })
        .collect()
    }

    /// Counts, and forgets, the queries that ran since the last call.
    pub fn take_activity(&self) -> Activity {
        let (mut files, mut bodies) = (FixedBitSet::new(), FixedBitSet::new());
        for log in &*self.executed {
            let keys = std::mem::take(&mut *log.keys());
            let mut names = FxHashMap::default();
            for runs in keys.chunk_by(|a, b| a.ingredient_index() == b.ingredient_index()) {
                let query = runs[0].ingredient_index();
                let name = names.entry(query).or_insert_with(|| self.ingredient_debug_name(query));
                let seen = match &**name {
                    name if PARSING_QUERIES.contains(&name) => &mut files,
                    name if BODY_QUERIES.contains(&name) => &mut bodies,
                    _ => continue,
                };
                for run in runs {
                    seen.grow_and_insert(run.key_index().index() as usize);
                }
            }
        }
        Activity { reparsed: files.count_ones(..), rechecked: bodies.count_ones(..) }
    }
}

/// Lets another thread stop a check whose files have changed. Finished queries keep their results.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    /// 0 if not raised. Otherwise [`Interrupt::check`] counts it down to 1, and then fails.
    countdown: Arc<AtomicUsize>,
}

/// The work stopped early because of an [`Interrupt`]. Asking again resumes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

impl Interrupt {
    pub fn raise(&self) {
        self.raise_after(0);
    }

    /// Lets that many calls of [`Interrupt::check`] pass first, so that a test can stop the work at
    /// a chosen step.
    pub fn raise_after(&self, checks: usize) {
        self.countdown.store(checks.saturating_add(1), Ordering::SeqCst);
    }

    pub fn clear(&self) {
        self.countdown.store(0, Ordering::SeqCst);
    }

    pub fn check(&self) -> Result<(), Interrupted> {
        let count_down = |left: usize| (left > 1).then(|| left - 1);
        match self.countdown.fetch_update(Ordering::SeqCst, Ordering::SeqCst, count_down) {
            Err(1) => Err(Interrupted),
            _ => Ok(()),
        }
    }
}
