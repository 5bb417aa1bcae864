//! Checks where an engine keeps a function's values, in every build with debug assertions.
//!
//! An engine shares registers and frame slots between values, and tells the collector which of them
//! hold references. A mistake in either shows only in the odd program, as a wrong answer. So each
//! engine also describes the code that it made as a list of [`Event`]s, and this module runs those
//! along every path, with the names of values in place of their contents:
//!
//! ```text
//! Write(slot 0, v1)      slot 0 holds v1
//! Write(slot 0, v2)      slot 0 holds v2
//! Read(slot 0, v1)       error: v1 and v2 share the slot while both are live
//! ```
//!
//! A collection moves objects, so it wipes each reference that is not among its roots, and reading
//! that one later is an error too. The checker uses no liveness and no order of blocks, and so
//! cannot repeat an engine's mistake about them. The idea is that of regalloc2's checker.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use hulk_ir::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Location {
    Register(u32),
    Slot(u32),
}

#[derive(Clone, Debug)]
pub enum Event {
    Write(Location, Value),
    /// The code takes the location to hold this value.
    Read(Location, Value),
    Copy {
        from: Location,
        to: Location,
    },
    /// Stores the unset value, so that the location may be a root before its first write.
    Clear(Location),
    /// A safepoint, with its roots.
    Collect(Vec<Location>),
}

/// Events that run one after another, and the blocks that can run next.
#[derive(Clone, Debug, Default)]
pub struct EventBlock {
    pub events: Vec<Event>,
    pub successors: Vec<usize>,
}

/// Runs the events from the first block on. `is_reference` tells, for each value, whether the
/// collector must see it. The error describes the first fault found.
pub fn check_frame(blocks: &[EventBlock], is_reference: &[bool]) -> Result<(), String> {
    // What is known at the start of each block can only shrink, so the loop ends.
    let mut starts: Vec<Option<State>> = vec![None; blocks.len()];
    starts[0] = Some(State::default());
    let mut pending = BTreeSet::from([0]);
    while let Some(block) = pending.pop_first() {
        let mut state = starts[block].clone().expect("a pending block has been reached");
        for event in &blocks[block].events {
            state.apply(event, is_reference).map_err(|fault| format!("block {block}: {fault}"))?;
        }
        for &successor in &blocks[block].successors {
            let met = match &starts[successor] {
                Some(known) => known.meet(&state, is_reference),
                None => state.clone(),
            };
            if starts[successor].as_ref() != Some(&met) {
                starts[successor] = Some(met);
                pending.insert(successor);
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Content {
    Value(Value),
    /// The collector can follow it, but which value it is depends on the path.
    SomeReference,
}

impl Content {
    fn is_reference(self, is_reference: &[bool]) -> bool {
        match self {
            Content::Value(value) => is_reference[value.index()],
            Content::SomeReference => true,
        }
    }
}

/// What locations hold on every path to a point, sorted by location. The others hold garbage.
#[derive(Clone, Default, PartialEq, Eq)]
struct State(Vec<(Location, Content)>);

impl State {
    fn position(&self, location: Location) -> Result<usize, usize> {
        self.0.binary_search_by_key(&location, |&(location, _)| location)
    }

    fn get(&self, location: Location) -> Option<Content> {
        self.position(location).ok().map(|position| self.0[position].1)
    }

    fn set(&mut self, location: Location, content: Option<Content>) {
        match (self.position(location), content) {
            (Ok(position), Some(content)) => self.0[position].1 = content,
            (Ok(position), None) => _ = self.0.remove(position),
            (Err(position), Some(content)) => self.0.insert(position, (location, content)),
            (Err(_), None) => {}
        }
    }

    fn apply(&mut self, event: &Event, is_reference: &[bool]) -> Result<(), String> {
        match *event {
            Event::Write(location, value) => self.set(location, Some(Content::Value(value))),
            Event::Copy { from, to } => self.set(to, self.get(from)),
            Event::Clear(location) => self.set(location, Some(Content::SomeReference)),
            Event::Read(location, value) => match self.get(location) {
                Some(Content::Value(held)) if held == value => {}
                Some(Content::Value(held)) => {
                    return Err(format!("{location:?} is read for {value}, but holds {held}"));
                }
                _ => return Err(format!("{location:?} is read for {value}, but may have lost it")),
            },
            Event::Collect(ref roots) => return self.collect(roots, is_reference),
        }
        Ok(())
    }

    fn collect(&mut self, roots: &[Location], is_reference: &[bool]) -> Result<(), String> {
        let mut is_root = vec![false; self.0.len()];
        for &root in roots {
            let position = self.position(root).ok();
            let Some(position) = position.filter(|&at| self.0[at].1.is_reference(is_reference))
            else {
                return Err(format!("{root:?} is a root, but may hold no reference"));
            };
            if std::mem::replace(&mut is_root[position], true) {
                return Err(format!("{root:?} is a root twice"));
            }
        }
        let mut is_root = is_root.into_iter();
        self.0
            .retain(|&(_, held)| is_root.next() == Some(true) || !held.is_reference(is_reference));
        Ok(())
    }

    /// What holds whichever of two paths was taken.
    fn meet(&self, other: &State, is_reference: &[bool]) -> State {
        let common = |&(location, own): &(Location, Content)| match other.get(location)? {
            same if same == own => Some((location, own)),
            different => (own.is_reference(is_reference) && different.is_reference(is_reference))
                .then_some((location, Content::SomeReference)),
        };
        State(self.0.iter().filter_map(common).collect())
    }
}
