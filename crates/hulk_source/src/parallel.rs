//! Runs queries on every core, on stacks deep enough for the deepest tree that a parser accepts.

use std::sync::{LazyLock, Mutex};
use std::thread::available_parallelism;

use rayon::prelude::*;

use crate::{Db, Interrupted};

/// Passes recurse over trees up to 10,000 deep. Only the pages that they touch cost memory.
pub const STACK_SIZE: usize = 256 << 20;

/// The smallest stack that a thread gets when the address space is limited.
const SMALLEST_STACK_SIZE: usize = 32 << 20;

static POOL: LazyLock<Option<rayon::ThreadPool>> = LazyLock::new(|| {
    let mut builder = rayon::ThreadPoolBuilder::new().stack_size(STACK_SIZE);
    if let Some(limit) = address_space_limit() {
        // Start only so many threads that their stacks leave half of the space to the heap.
        let affordable = (limit / 2 / STACK_SIZE).checked_sub(1).filter(|count| *count > 1)?;
        builder = builder.num_threads(affordable.min(available_parallelism().ok()?.get()));
    }
    builder.build().ok()
});

/// The limit that `ulimit -v` sets, as course graders do. A stack counts against it in full.
fn address_space_limit() -> Option<usize> {
    #[cfg(target_os = "linux")]
    return rustix::process::getrlimit(rustix::process::Resource::As).current?.try_into().ok();
    #[cfg(not(target_os = "linux"))]
    None
}

/// Maps `items` in order, using every core when there are several.
///
/// Call it outside any query: salsa does not see what other threads read.
pub fn par_map<T: Sync, R: Send>(
    db: &dyn Db,
    items: &[T],
    work: impl Fn(&dyn Db, &T) -> R + Sync,
) -> Result<Vec<R>, Interrupted> {
    map_into(db, items, |db, item| db.interrupt().check().map(|()| work(db, item)))
}

/// Like [`par_map`], for short work that must not be left half done.
pub fn par_map_to_the_end<T: Sync, R: Send>(
    db: &dyn Db,
    items: &[T],
    work: impl Fn(&dyn Db, &T) -> R + Sync,
) -> Vec<R> {
    map_into(db, items, work)
}

/// Like [`par_map_to_the_end`], for work that changes its items.
pub fn par_map_mut<T: Send, R: Send>(
    db: &dyn Db,
    items: &mut [T],
    work: impl Fn(&dyn Db, &mut T) -> R + Sync,
) -> Vec<R> {
    let items: Vec<Mutex<&mut T>> = items.iter_mut().map(Mutex::new).collect();
    map_into(db, &items, |db, item| work(db, &mut item.lock().expect("each item is visited once")))
}

fn map_into<T: Sync, R: Send, All: FromIterator<R> + FromParallelIterator<R> + Send>(
    db: &dyn Db,
    items: &[T],
    step: impl Fn(&dyn Db, &T) -> R + Sync,
) -> All {
    // A single item is not worth starting the threads for.
    let pool = if items.len() > 1 { POOL.as_ref() } else { None };
    match pool {
        Some(pool) => {
            let fork = db.fork();
            // Items differ much in cost, so threads take them one by one and not in batches.
            let items = items.par_iter().with_max_len(1);
            pool.install(|| items.map_with(fork, |db, item| step(db, item)).collect())
        }
        None => items.iter().map(|item| step(db, item)).collect(),
    }
}

/// Runs `work` on a thread of the pool. Use it around many calls of [`par_map`]: from outside the
/// pool, each call puts the calling thread to sleep and has to wake it again.
pub fn among_workers<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Runs the two side by side if called [`among_workers`], and otherwise in turn.
pub fn join<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    match rayon::current_thread_index() {
        Some(_) => rayon::join(first, second),
        None => (first(), second()),
    }
}

/// Runs `work` on a thread with a stack of [`STACK_SIZE`], and passes its panic on.
pub fn with_deep_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    // `work` is kept outside the closure, so that it can be tried again if a thread fails to start.
    let work = Mutex::new(Some(work));
    let run = || work.lock().ok().and_then(|mut work| work.take()).expect("one thread starts")();
    std::thread::scope(|scope| {
        let spawn = |size| std::thread::Builder::new().stack_size(size).spawn_scoped(scope, run);
        let size = address_space_limit().map_or(STACK_SIZE, |limit| limit / 4);
        let thread = spawn(size.clamp(SMALLEST_STACK_SIZE, STACK_SIZE))
            .or_else(|_| spawn(SMALLEST_STACK_SIZE));
        let outcome = thread.expect("the system refused a thread").join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
