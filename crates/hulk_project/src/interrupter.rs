//! Lets a change interrupt a check that it has made stale, but not for ever.
//!
//! If saves come faster than checks end, and each interrupts, there is never a report. So whoever
//! checks sets a deadline, counted from the first change that is still unreported. After it, the
//! running check is left to finish, and newer changes wait for the next.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use hulk_source::Interrupt;

#[derive(Clone)]
pub struct Interrupter {
    interrupt: Interrupt,
    deadline: Arc<Mutex<Option<Instant>>>,
}

impl Interrupter {
    /// How long a change may go unreported before a check is left to finish. With up to a second for
    /// that check, there is a report every two.
    pub const PATIENCE: Duration = Duration::from_secs(1);

    pub fn new(interrupt: Interrupt) -> Interrupter {
        Interrupter { interrupt, deadline: Arc::default() }
    }

    /// For the thread that hears of a change.
    pub fn interrupt(&self) {
        let deadline = self.deadline.lock().unwrap_or_else(PoisonError::into_inner);
        if deadline.is_none_or(|deadline| Instant::now() < deadline) {
            self.interrupt.raise();
        }
    }

    /// For the thread that checks. With `None`, every change interrupts.
    pub fn allow_until(&self, deadline: Option<Instant>) {
        *self.deadline.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
    }
}
