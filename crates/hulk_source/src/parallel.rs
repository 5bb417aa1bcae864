//! Runs queries on every core, on stacks deep enough for the deepest tree that a parser accepts.

use std::sync::LazyLock;

use rayon::prelude::*;

use crate::{Db, Interrupted};

/// Passes recurse over trees up to 10,000 deep. Only the pages that they touch cost memory.
pub const STACK_SIZE: usize = 256 << 20;

static POOL: LazyLock<Option<rayon::ThreadPool>> =
    LazyLock::new(|| rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE).build().ok());

/// Maps `items` in order, using every core when there are several.
///
/// Call it outside any query: salsa does not see what other threads read.
pub fn par_map<T: Sync, R: Send>(
    db: &dyn Db,
    items: &[T],
    work: impl Fn(&dyn Db, &T) -> R + Sync,
) -> Result<Vec<R>, Interrupted> {
    let step = |db: &dyn Db, item: &T| db.interrupt().check().map(|()| work(db, item));
    match (items.len() > 1).then(|| POOL.as_ref()).flatten() {
        Some(pool) => {
            let fork = db.fork();
            pool.install(|| items.par_iter().map_with(fork, |db, item| step(db, item)).collect())
        }
        None => items.iter().map(|item| step(db, item)).collect(),
    }
}

/// Runs `work` on a thread with a stack of [`STACK_SIZE`], and passes its panic on.
pub fn with_deep_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work);
        let outcome = thread.expect("the system refused a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
