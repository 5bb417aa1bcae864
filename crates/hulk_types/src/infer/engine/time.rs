//! The solver's clock. Every fact and every type is dated, so that an edit can replay its part of
//! the history and end exactly where a fresh start would.

use crate::infer::rules::Epoch;

/// A round of an epoch. The epoch is in the high bits, so that times compare as numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Time(u32);

const ROUND_BITS: u32 = 29;
const LAST_ROUND: u32 = (1 << ROUND_BITS) - 1;

impl Time {
    pub(super) const START: Time = Time::start_of(Epoch::Demands);
    pub(super) const END: Time = Time::end_of(Epoch::GiveUp);

    pub(super) const fn start_of(epoch: Epoch) -> Time {
        Time((epoch as u32) << ROUND_BITS)
    }

    pub(super) const fn end_of(epoch: Epoch) -> Time {
        Time(Time::start_of(epoch).0 | LAST_ROUND)
    }

    pub(crate) fn epoch(self) -> Epoch {
        Epoch::ALL[(self.0 >> ROUND_BITS) as usize]
    }

    /// Counts from 0 in each epoch.
    pub(crate) fn round(self) -> u32 {
        self.0 & LAST_ROUND
    }

    pub(super) fn after(self, rounds: u32) -> Time {
        Time(self.0 + rounds)
    }

    pub(super) fn next(self) -> Time {
        self.after(1)
    }
}

/// The earlier of two times, where `None` is never.
pub(super) fn earliest(a: Option<Time>, b: Option<Time>) -> Option<Time> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a.min(b)),
        _ => a.or(b),
    }
}
