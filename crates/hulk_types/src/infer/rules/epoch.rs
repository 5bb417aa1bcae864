//! The order in which kinds of evidence count.
//!
//! In `function f(n) => n + 1; f("one");` the mistake is the argument, and not the `+`. So demands
//! must settle `n` before its callers get a say, however many rounds they take to arrive.

/// Each epoch runs until nothing changes, and then the next one admits a weaker kind of evidence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Epoch {
    /// Parameters are settled by what their uses demand.
    Demands,
    /// The other parameters are settled by their arguments.
    Callers,
    /// Parameters that nothing calls learn what would suit the code around them.
    Wishes,
    /// They get that type, or else `Object`.
    Defaults,
    /// A loop whose body only waits for the loop's own type is an `Object`, as it need not run.
    Loops,
    /// Results that are still open get the error type.
    GiveUp,
}

impl Epoch {
    pub(crate) const ALL: [Epoch; 6] = [
        Epoch::Demands,
        Epoch::Callers,
        Epoch::Wishes,
        Epoch::Defaults,
        Epoch::Loops,
        Epoch::GiveUp,
    ];

    pub(crate) fn next(self) -> Option<Epoch> {
        Epoch::ALL.get(self as usize + 1).copied()
    }
}
