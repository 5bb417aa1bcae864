//! In which rounds a unit may be evaluated. For nearly all units the answer is "in any".
//!
//! Along a chain of functions, news travels one link a round. Two kinds of unit would be evaluated
//! again for every link, at a high price each time, so they are made to wait and take their news in
//! batches. Both rules depend only on the unit and the time, so a replay waits just as a fresh start
//! does.
//!
//! **A large summary**, such as one vector of calls to every link, has a *period* in proportion to
//! its size, and is evaluated only in rounds that are multiples of that.
//!
//! **A unit that states many facts**, round after round, is *staggered*. Take
//!
//! ```text
//! function f1(x) => x.m1() + f2(x);    function f2(x) => x.m2() + f3(x);    ...
//! ```
//!
//! In each of n rounds, each of the n parameters hears of one more method, and passes its whole list
//! on: n³ in all. It would not help to slow all links alike, as they would still move in step. So
//! each gets a level, as in a skip list: half have level 0, a quarter level 1, and so on. A link
//! waits three times as long as one of the level below. That is about long enough for all the lower
//! links behind it to finish, so it passes their news on at once. Each link is then evaluated about
//! log n times.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::time::Time;
use crate::infer::summary::Summary;

/// A summary gets a round of period for each this many terms and uses.
const SIZE_PER_ROUND: usize = 128;
/// Keeps the clock far from overflowing.
const LONGEST_PERIOD: usize = 1 << 12;

const FEWEST_STAGGERED_FACTS: usize = 32;
/// A unit is staggered once it would have stated this many facts by being evaluated in every round.
const UNSTAGGERED_WORK: usize = 1024;
/// Keeps the clock from overflowing.
const FIRST_ROUND_WITHOUT_STAGGER: u32 = 1 << 27;
const HIGHEST_LEVEL: u32 = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pace {
    /// A power of two.
    period: u32,
}

impl Pace {
    pub(super) fn of(summary: &Summary) -> Pace {
        let period = (summary.size() / SIZE_PER_ROUND).next_power_of_two().min(LONGEST_PERIOD);
        Pace { period: period as u32 }
    }

    /// The first time from `time` on that the period allows.
    pub(super) fn next_turn(self, time: Time) -> Time {
        // This is the distance to the next multiple, without a division.
        time.after(time.round().wrapping_neg() & (self.period - 1))
    }

    /// Whether a unit that states this many `facts` is staggered at `time`.
    pub(super) fn staggers(facts: usize, time: Time) -> bool {
        facts >= FEWEST_STAGGERED_FACTS
            && facts.saturating_mul(time.round() as usize) >= UNSTAGGERED_WORK
            && time.round() < FIRST_ROUND_WITHOUT_STAGGER
    }

    /// Like [`Pace::next_turn`], for a unit that is staggered at `time`.
    pub(super) fn next_staggered_turn(self, summary: &Summary, time: Time) -> Time {
        // A hash of the name is as good as a toss of coins, and the same on every run.
        let mut hasher = DefaultHasher::new();
        (summary.def.to_string(), summary.piece).hash(&mut hasher);
        let level = hasher.finish().trailing_zeros().min(HIGHEST_LEVEL);
        let turn = time.round().next_multiple_of(self.period * 3_u32.pow(level));
        time.after(turn.min(FIRST_ROUND_WITHOUT_STAGGER) - time.round())
    }
}
