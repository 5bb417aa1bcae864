//! Runs a property on seeded random inputs: a few by default, and many under `cargo xtask fuzz`.

use std::time::{Duration, Instant};

use fastrand::Rng;

/// Runs `property` for `quick_rounds` seeds in a row, or for `HULK_FUZZ_SECONDS` if that is set.
/// The first seed is `HULK_FUZZ_SEED`, or 0. A failure prints its seed.
pub fn for_each_seed(quick_rounds: u64, mut property: impl FnMut(&mut Rng)) {
    let deadline =
        setting("HULK_FUZZ_SECONDS").map(|time| Instant::now() + Duration::from_secs(time));
    let first = setting("HULK_FUZZ_SEED").unwrap_or(0);
    let goes_on = |round: &u64| deadline.map_or(*round < quick_rounds, |end| Instant::now() < end);
    for round in (0..).take_while(goes_on) {
        let seed = ShownOnPanic(first.wrapping_add(round));
        property(&mut Rng::with_seed(seed.0));
    }
}

fn setting(name: &str) -> Option<u64> {
    let value = std::env::var(name).ok()?;
    Some(value.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not {value:?}")))
}

struct ShownOnPanic(u64);

impl Drop for ShownOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("to repeat this failure, set HULK_FUZZ_SEED={}", self.0);
        }
    }
}
