//! Bounds the size and depth of what macros make, so that a runaway one ends in an error.

use hulk_syntax::MAX_DEPTH;

pub const MAX_LEVELS: usize = 256;
pub const MAX_NODES: usize = 1_000_000;
/// For all the calls in one body together, so that many large ones cannot fill the memory.
const MAX_NODES_IN_BODY: usize = 4 * MAX_NODES;
/// A call that has made this many is asked whether it is [bound to run away](super::runaway).
const SUSPICIOUS_NODES: usize = 2_000;
/// Later passes recurse over the result, on stacks sized for what the parser accepts.
const MAX_RESULT_DEPTH: usize = 2 * MAX_DEPTH;

/// A bound that a macro call has run into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// How deep macro calls nest in each other.
    Levels,
    /// How many expressions the call makes.
    Nodes,
    /// How deep those expressions nest.
    Depth,
}

#[derive(Default)]
pub(super) struct Budget {
    depth: usize,
    /// Copied in all calls so far.
    nodes: usize,
    /// What `nodes` was when the outermost call began, while one is under way.
    nodes_before_call: Option<usize>,
    exceeded: Option<Limit>,
}

impl Budget {
    pub(super) fn is_in_call(&self) -> bool {
        self.nodes_before_call.is_some()
    }

    /// Whether earlier calls have used the whole body's share up.
    pub(super) fn is_spent(&self) -> bool {
        self.nodes > MAX_NODES_IN_BODY
    }

    pub(super) fn begin_outermost_call(&mut self) {
        self.nodes_before_call = Some(self.nodes);
    }

    /// Returns the limit that the call has exceeded, if any.
    pub(super) fn end_outermost_call(&mut self) -> Option<Limit> {
        self.nodes_before_call = None;
        self.exceeded.take()
    }

    /// True once in each outermost call that grows large.
    pub(super) fn has_just_grown_suspicious(&self) -> bool {
        self.exceeded.is_none()
            && self.nodes_before_call.is_some_and(|before| self.nodes - before == SUSPICIOUS_NODES)
    }

    /// Ends the outermost call as if it had gone on to the limit.
    pub(super) fn use_up_call(&mut self) {
        self.nodes += MAX_NODES - SUSPICIOUS_NODES;
    }

    /// Whether a call may be nested `level` deep in other calls.
    pub(super) fn admit_level(&mut self, level: usize) -> bool {
        if level > MAX_LEVELS {
            self.exceeded.get_or_insert(Limit::Levels);
        }
        level <= MAX_LEVELS
    }

    /// Whether one more node may be copied. If so, [`Budget::leave`] must follow.
    pub(super) fn enter(&mut self) -> bool {
        if let Some(before) = self.nodes_before_call {
            self.nodes += 1;
            if self.nodes - before > MAX_NODES || self.nodes > MAX_NODES_IN_BODY {
                self.exceeded.get_or_insert(Limit::Nodes);
            } else if self.depth >= MAX_RESULT_DEPTH {
                self.exceeded.get_or_insert(Limit::Depth);
            }
        }
        if self.exceeded.is_some() {
            return false;
        }
        self.depth += 1;
        true
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }
}
