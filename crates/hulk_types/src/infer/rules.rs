//! The language's rules of inference, as two functions that keep no state.
//!
//! [`evaluate()`] goes from the types of slots to facts. It takes one summary, and says what follows
//! from the types that the slots have so far. [`settle()`] goes back from facts to a type, for one
//! slot. For `function same(y) => y;` and the call `same(1)`:
//!
//! ```text
//! evaluate the call      states that `y` is given a Number
//! settle `y`             nothing is demanded of it, so it is the join of what it is given: Number
//! evaluate `same`        `y` is a Number, so it states that the result is given a Number
//! settle the result      Number
//! ```
//!
//! Facts go both ways along the path of a value. Its type goes forward to the place that receives
//! it, and what that place [`Want`]s comes back (`flow`). Where facts of several kinds could settle
//! a slot, the [`Epoch`]s let the stronger kind go first.
//!
//! When to call the two functions is the engine's business. All that the rules see of it is a
//! [`Round`].

mod calls;
mod epoch;
mod evaluate;
mod fact;
mod finalise;
mod flow;
mod protocols;
mod result;
mod settle;

pub(super) use epoch::Epoch;
pub(super) use evaluate::evaluate;
pub use fact::Want;
pub(super) use fact::{Fact, Firmness, Value};
pub(super) use finalise::{TypeFinaliser, is_provisional, slots_in};
use hulk_hir::collect::Site;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
pub(crate) use protocols::gathers_implementers;
pub(super) use protocols::{implementers_slot, is_implementers_slot};
pub(super) use settle::{Settled, settle};

/// The slots as they stand in one round, and where the facts of that round go.
///
/// Every question is remembered, and the summary is evaluated again when its answer changes.
pub(crate) trait Round {
    fn has_reached(&mut self, epoch: Epoch) -> bool;

    /// The opposite of [`Round::has_reached`], and the one question that is not remembered. The
    /// answer may decide what else is asked, but never what is stated.
    fn is_before(&self, epoch: Epoch) -> bool;

    /// The caller may rely on the value's type and on whether that is firm.
    fn read_type(&mut self, slot: Slot) -> Value;

    /// Gives [`Value::for_arguments`].
    fn read_wants(&mut self, slot: Slot) -> Value;

    /// The type that `slot` had at the end of [`Epoch::Callers`], which must be over.
    fn type_by_callers(&mut self, slot: Slot) -> Option<Ty>;

    fn state(&mut self, slot: Slot, fact: Fact, cause: Cause);
}

/// What a diagnostic needs in order to say where a fact came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cause {
    pub(super) site: Site,
    /// The slot that the type or the want was copied from.
    pub(super) via: Option<Slot>,
    /// Set where a protocol's summary speaks for one of its implementers. The real sites are then
    /// those where that type is used as the protocol.
    pub(super) implementer: Option<Ty>,
}

impl Cause {
    fn new(site: Site, via: Option<Slot>) -> Cause {
        Cause { site, via, implementer: None }
    }
}

impl From<Site> for Cause {
    fn from(site: Site) -> Cause {
        Cause::new(site, None)
    }
}
