//! Runs a property on seeded random inputs: a few by default, and many under `cargo xtask fuzz`.

use std::io::Write;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use fastrand::Rng;

/// In a long run, a round that takes this long is taken to hang.
const LONGEST_ROUND: Duration = Duration::from_secs(120);

/// Runs `property` for `quick_rounds` seeds in a row, or for `HULK_FUZZ_SECONDS` if that is set.
/// The first seed is `HULK_FUZZ_SEED`, or 0. A failure prints its seed.
pub fn for_each_seed(quick_rounds: u64, mut property: impl FnMut(&mut Rng)) {
    let first = setting("HULK_FUZZ_SEED").unwrap_or(0);
    let seeds = (0..).map(|round| first.wrapping_add(round));
    let mut run = |seed| {
        let seed = ShownOnPanic(seed);
        property(&mut Rng::with_seed(seed.0));
    };
    let Some(seconds) = setting("HULK_FUZZ_SECONDS") else {
        return seeds.take(quick_rounds as usize).for_each(run);
    };

    let (started, rounds) = mpsc::channel();
    std::thread::spawn(move || end_process_on_hang(&rounds));
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let mut count = 0_u64;
    for seed in seeds.take_while(|_| Instant::now() < deadline) {
        started.send(seed).expect("the watcher outlives the rounds");
        run(seed);
        count += 1;
    }
    eprintln!("{count} rounds from seed {first}");
}

fn end_process_on_hang(rounds: &Receiver<u64>) {
    let Ok(mut seed) = rounds.recv() else { return };
    loop {
        match rounds.recv_timeout(LONGEST_ROUND) {
            Ok(next) => seed = next,
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                // What `eprintln!` writes, the test harness would hold back.
                _ = writeln!(std::io::stderr(), "to repeat this hang, set HULK_FUZZ_SEED={seed}");
                std::process::exit(1);
            }
        }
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
