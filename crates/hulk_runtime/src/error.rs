//! A run-time error as the user sees it: worded, placed, and with its call stack.

use std::fmt;
use std::sync::Arc;

use hulk_ir::{ErrorCode, Module, Place, SiteId};

use crate::Fault;

/// The longest cycle of calls that is folded as a recursion.
const LONGEST_CYCLE: usize = 8;
/// A cycle is folded once it runs this many times in a row.
const FEWEST_REPEATS: usize = 4;
/// How many lines a long call stack keeps at its inner and at its outer end.
const INNER_LINES: usize = 20;
const OUTER_LINES: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuntimeError {
    pub code: ErrorCode,
    pub message: String,
    pub help: Option<&'static str>,
    /// Innermost first. Empty if the error has no place, as when the last of the output is lost.
    pub frames: Vec<Frame>,
}

/// A function that was running, and how far it had got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    pub function: Arc<str>,
    pub place: Place,
}

impl RuntimeError {
    pub(crate) fn new(module: &Module, fault: &Fault, sites: &[SiteId]) -> RuntimeError {
        let with_inlined =
            |&site: &SiteId| std::iter::successors(Some(site), |&at| module.sites[at].inlined_at);
        let frames = sites.iter().flat_map(with_inlined).map(|site| {
            let site = &module.sites[site];
            let function = module.strings[site.function].clone();
            Frame { function, place: module.places[site.place].clone() }
        });
        let (code, message, help) = (fault.code(), fault.message(module), fault.help());
        RuntimeError { code, message, help, frames: frames.collect() }
    }

    pub fn place(&self) -> Option<&Place> {
        self.frames.first().map(|frame| &frame.place)
    }

    /// A line for each frame, innermost first, with recursions folded and a bound on the length.
    pub fn call_stack(&self) -> Vec<String> {
        let mut lines = Vec::new();
        let mut rest = &self.frames[..];
        while !rest.is_empty() {
            let (cycle, repeats) = leading_cycle(rest).unwrap_or((1, 1));
            lines.extend(rest[..cycle].iter().map(Line::Frame));
            if repeats > 1 {
                lines.push(Line::Repeats { cycle, times: repeats - 1 });
            }
            rest = &rest[cycle * repeats..];
        }
        if lines.len() > INNER_LINES + OUTER_LINES + 1 {
            let middle = INNER_LINES..lines.len() - OUTER_LINES;
            let calls = lines[middle.clone()].iter().map(Line::calls).sum();
            lines.splice(middle, [Line::Omitted(calls)]);
        }
        lines.iter().map(Line::to_string).collect()
    }
}

/// The length of the shortest cycle that the frames start with, and how many times it runs.
fn leading_cycle(frames: &[Frame]) -> Option<(usize, usize)> {
    (1..=LONGEST_CYCLE).find_map(|cycle| {
        let first = frames.get(..cycle)?;
        let repeats = frames.chunks_exact(cycle).take_while(|&chunk| chunk == first).count();
        (repeats >= FEWEST_REPEATS).then_some((cycle, repeats))
    })
}

enum Line<'a> {
    Frame(&'a Frame),
    Repeats { cycle: usize, times: usize },
    Omitted(usize),
}

impl Line<'_> {
    fn calls(&self) -> usize {
        match *self {
            Line::Frame(_) => 1,
            Line::Repeats { cycle, times } => cycle * times,
            Line::Omitted(calls) => calls,
        }
    }
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Line::Frame(Frame { function, place }) => {
                write!(f, "in `{function}` at {}:{}:{}", place.path, place.line, place.column)
            }
            Line::Repeats { cycle: 1, times } => write!(f, "... the same call {times} more times"),
            Line::Repeats { cycle, times } => {
                write!(f, "... the same {cycle} calls {times} more times")
            }
            Line::Omitted(calls) => write!(f, "... {calls} more calls"),
        }
    }
}

/// The headline and the call stack, without the source.
impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error[{}]: {}", self.code, self.message)?;
        self.call_stack().iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl std::error::Error for RuntimeError {}
