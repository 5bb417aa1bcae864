//! Runs jobs side by side. They mostly wait for processes, which rayon's threads should not do.

use std::num::NonZero;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use hulk_source::with_deep_stack;

use crate::Error;

/// The results of `work` for `0..count`, in order. After an error no further job starts.
pub(crate) fn map<R: Send>(
    count: usize,
    jobs: NonZero<usize>,
    work: impl Fn(usize) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let take_job = || {
        next.try_update(Ordering::Relaxed, Ordering::Relaxed, |it| (it < count).then(|| it + 1))
            .ok()
    };
    let worker = || {
        while let Some(index) = take_job() {
            let result = work(index);
            if result.is_err() {
                next.store(count, Ordering::Relaxed);
            }
            results.lock().expect("no worker panics with the lock").push((index, result));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..jobs.get().min(count) {
            scope.spawn(|| with_deep_stack(worker));
        }
    });
    let mut results = results.into_inner().expect("no worker panics with the lock");
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
