//! The solver's clock. Every fact and every type is dated, so that an edit can replay its part of
//! the history and end exactly where a fresh start would.

/// Each epoch runs to a fixpoint, and then the next one admits a weaker kind of evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Epoch {
    /// Parameters are settled by their uses.
    Demands,
    /// The rest are settled by their callers.
    Callers,
    /// Those that nothing calls learn what would suit the code around them.
    Wishes,
    /// They get that, or else `Object`.
    Defaults,
    /// A loop whose body only waits for the loop's own type is an `Object`: it need not run.
    Loops,
    /// Results that are still open get the error type.
    GiveUp,
}

/// An epoch in the high bits, and a round within it in the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(u32);

const ROUND_BITS: u32 = 29;

impl Epoch {
    const ALL: [Epoch; 6] = [
        Epoch::Demands,
        Epoch::Callers,
        Epoch::Wishes,
        Epoch::Defaults,
        Epoch::Loops,
        Epoch::GiveUp,
    ];

    pub(super) const fn start(self) -> Time {
        Time((self as u32) << ROUND_BITS)
    }

    pub(super) const fn end(self) -> Time {
        Time(self.start().0 | ((1 << ROUND_BITS) - 1))
    }

    pub(super) fn next(self) -> Option<Epoch> {
        Epoch::ALL.get(self as usize + 1).copied()
    }
}

impl Time {
    pub(super) const START: Time = Time(0);
    pub(super) const END: Time = Epoch::GiveUp.end();

    pub(super) fn epoch(self) -> Epoch {
        Epoch::ALL[(self.0 >> ROUND_BITS) as usize]
    }

    pub(super) fn next(self) -> Time {
        Time(self.0 + 1)
    }

    /// The first round from this one on that is a multiple of `period`, a power of two.
    pub(super) fn aligned_to(self, period: u32) -> Time {
        Time(self.0.next_multiple_of(period))
    }
}

/// The earlier of two times, where `None` is never.
pub(super) fn earliest(a: Option<Time>, b: Option<Time>) -> Option<Time> {
    a.into_iter().chain(b).min()
}
