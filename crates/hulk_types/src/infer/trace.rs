//! Tells how the solver got to its types: the summaries, then each round, then the outcome.
//!
//! The solver's records already say what was stated and settled in which round. So a trace only
//! sorts and words them, and solving costs no more for being traced.

mod wording;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use hulk_hir::build::{World, type_text};
use hulk_hir::collect::Body;
use hulk_hir::def::Def;
use hulk_hir::ty::{Source, Ty};
use hulk_source::SourceFile;
use wording::{Wording, epoch_heading};

use super::engine::{Change, Event, History, Time};
use super::rules::is_implementers_slot;

pub struct Tracer<'a> {
    world: &'a World<'a>,
    wording: Wording<'a>,
}

/// One line of a round. Their order is that in which a round goes: cells first, and then units.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Line {
    time: Time,
    /// The name of the unit that it is about, or `None` for a cell.
    unit: Option<String>,
    text: String,
}

impl<'a> Tracer<'a> {
    /// `world` knows the inferred types. `body_of` gives the expanded bodies, for their names.
    pub fn new(world: &'a World<'a>, body_of: &'a dyn Fn(Def) -> Option<&'a Body>) -> Tracer<'a> {
        Tracer { world, wording: Wording::new(world, body_of) }
    }

    /// The summaries come in the order of their files, and then of their positions.
    pub fn trace(&self, history: &History, file_order: impl Fn(SourceFile) -> usize) -> String {
        if history.summaries.is_empty() {
            return "There is nothing to infer: no parameter, result or attribute lacks a type.\n"
                .to_owned();
        }
        let mut out = "Summaries\n".to_owned();
        let mut summaries: Vec<_> = history.summaries.iter().collect();
        summaries.sort_by_key(|(place, it)| (file_order(place.file), place.position, it.piece));
        for (_, summary) in summaries {
            _ = writeln!(out, "  {}", self.wording.unit(summary));
            for step in self.wording.summary(summary) {
                _ = writeln!(out, "    {step}");
            }
        }
        let lines = self.lines(history).into_iter().map(|line| (line, ' '));
        write_rounds(&mut out, lines);
        self.write_outcome(&mut out, history);
        out
    }

    /// What a replay has done: the lines that it took from the records (`-`) and added to them
    /// (`+`), and the evaluations that agreed with them (`=`).
    pub fn trace_replay(&self, before: &History, after: &History) -> String {
        let (old, new) = (self.lines(before), self.lines(after));
        let mut marked = BTreeMap::new();
        marked.extend(old.difference(&new).map(|line| (line.clone(), '-')));
        marked.extend(new.difference(&old).map(|line| (line.clone(), '+')));
        let corrected: BTreeSet<_> = marked.keys().map(|it| (it.time, it.unit.clone())).collect();
        for (time, summary) in &after.evaluations {
            let unit = self.wording.unit(summary);
            if !corrected.contains(&(*time, Some(unit.clone()))) {
                let text = format!("{unit} is evaluated, and agrees with its record");
                marked.insert(Line { time: *time, unit: Some(unit), text }, '=');
            }
        }
        let mut lines: Vec<(Line, char)> = marked.into_iter().collect();
        lines.sort_by_key(|(line, mark)| (line.time, line.unit.clone(), *mark != '-'));
        let mut out = String::new();
        write_rounds(&mut out, lines);
        out.trim_start().to_owned()
    }

    fn lines(&self, history: &History) -> BTreeSet<Line> {
        let line = |&Event { time, slot, ref change }: &Event| {
            let (summary, verb, fact) = match change {
                Change::Becomes(value) => {
                    return Line { time, unit: None, text: self.wording.value(slot, *value) };
                }
                Change::Stated(summary, fact) => (summary, "states", fact),
                Change::Withdrawn(summary, fact) => (summary, "withdraws", fact),
            };
            let unit = self.wording.unit(summary);
            let text = format!("{unit} {verb}: {}", self.wording.fact(slot, *fact));
            Line { time, unit: Some(unit), text }
        };
        history.events.iter().map(line).collect()
    }

    fn write_outcome(&self, out: &mut String, history: &History) {
        let mut lines = BTreeMap::new();
        for &slot in history.slots.iter().filter(|slot| !is_implementers_slot(**slot)) {
            let ty = match self.world.ty(Source::Inferred(slot)) {
                Ty::Error => "no type, because of a mistake".to_owned(),
                ty => type_text(self.world, ty),
            };
            lines.insert(self.wording.slot(slot), ty);
        }
        for (slots, failure) in [
            (&history.failed.conflicts, "no type, since its demands conflict"),
            (&history.failed.stuck, "no type, since it waits for a value that never comes"),
        ] {
            lines.extend(slots.iter().map(|&slot| (self.wording.slot(slot), failure.to_owned())));
        }
        out.push_str("\nOutcome\n");
        for (slot, outcome) in lines {
            _ = writeln!(out, "  {slot}: {outcome}");
        }
    }
}

/// `lines` are in order of time. Each has a mark to go in front of it.
fn write_rounds(out: &mut String, lines: impl IntoIterator<Item = (Line, char)>) {
    let mut last: Option<Time> = None;
    for (Line { time, text, .. }, mark) in lines {
        if last.map(Time::epoch) != Some(time.epoch()) {
            _ = writeln!(out, "\n{}", epoch_heading(time.epoch()));
        }
        if last.replace(time) != Some(time) {
            _ = writeln!(out, "  Round {}", time.round());
        }
        _ = writeln!(out, "  {mark} {text}");
    }
}
