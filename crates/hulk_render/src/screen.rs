//! A report as a terminal of a given size shows it: the first diagnostics that fit, whole, then how
//! many more there are, then the status.
//!
//! ```text
//! error[E0301]: undefined variable `totl`
//!   ┌─ main.hulk:2:11
//!   ...
//!
//! 4 more errors and 1 warning below · ↑ ↓ scroll · q quits
//! main.hulk changed · 5 errors, 1 warning · re-checked 1 body · 0.4 ms
//! ```
//!
//! Scrolling moves by whole diagnostics. Only one that is taller than the screen is shown in parts.

use std::sync::Arc;

use crate::wrap::wrap;
use crate::{Page, Tone, count};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub columns: usize,
    pub rows: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scroll {
    Up,
    Down,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

/// Whether the user can scroll, which decides what the screen offers for seeing the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keys {
    Available,
    Unavailable,
}

pub struct Screen {
    /// The text of each diagnostic, errors first. It may stop short of the counts below.
    blocks: Vec<Arc<str>>,
    errors: usize,
    warnings: usize,
    status: Page,
    top: Top,
}

/// What the first row of the screen shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Top {
    block: usize,
    /// Not 0 only within a block that is taller than the screen.
    row: usize,
}

/// The rows that fit from some [`Top`] on, and where the first that does not would come from.
struct Window {
    rows: Vec<String>,
    next: Top,
}

impl Screen {
    pub fn new(errors: usize, warnings: usize, status: Page) -> Screen {
        Screen { blocks: Vec::new(), errors, warnings, status, top: Top::default() }
    }

    /// Adds the text of the next diagnostics.
    pub fn extend(&mut self, blocks: impl IntoIterator<Item = Arc<str>>) {
        self.blocks.extend(blocks);
    }

    /// At most `size.rows` rows, of at most `size.columns` columns.
    pub fn frame(&self, size: Size, keys: Keys) -> Vec<String> {
        let mut rows = self.window(self.top, size, keys).rows;
        // On a tiny screen, the end matters most.
        rows.drain(..rows.len().saturating_sub(size.rows));
        rows
    }

    pub fn scroll(&mut self, scroll: Scroll, size: Size) {
        let next = |top| self.window(top, size, Keys::Available).next;
        let (top, end) = (self.top, Top { block: self.blocks.len(), row: 0 });
        // The earliest start from which all is shown up to `target`, or else the part just before it.
        let page_before = |target: Top| {
            let starts = (0..target.block).rev().map(|block| Top { block, row: 0 });
            let earliest = starts.take_while(|start| next(*start) >= target).last();
            earliest.unwrap_or_else(|| {
                let block = target.block.saturating_sub(usize::from(target.row == 0));
                let parts = std::iter::successors(Some(Top { block, row: 0 }), |part| {
                    Some(next(*part)).filter(|next| next > part && *next < target)
                });
                parts.last().unwrap_or_default()
            })
        };
        self.top = match scroll {
            Scroll::Top => Top::default(),
            Scroll::Bottom => page_before(end),
            Scroll::Down | Scroll::PageDown if next(top) >= end => top,
            Scroll::Down => next(top).min(Top { block: top.block + 1, row: 0 }),
            Scroll::PageDown => next(top),
            Scroll::Up if top.row == 0 => {
                page_before(top).max(Top { block: top.block.saturating_sub(1), row: 0 })
            }
            Scroll::Up | Scroll::PageUp => page_before(top),
        };
    }

    /// After a resize: starts at a whole diagnostic, and leaves no room unused that could be filled.
    pub fn refit(&mut self, size: Size) {
        let top = Top { row: 0, ..self.top };
        self.scroll(Scroll::Bottom, size);
        self.top = self.top.min(top);
    }

    fn window(&self, top: Top, size: Size, keys: Keys) -> Window {
        let status = wrap(self.status.as_str(), size.columns);
        let footer = |next| [self.position(top, next, size, keys), status.clone()].concat();
        let (mut rows, mut next) = (Vec::new(), top);
        for block in self.blocks.iter().skip(top.block) {
            let mut text = wrap(block, size.columns);
            text.drain(..next.row.min(text.len()));
            let after = Top { block: next.block + 1, row: 0 };
            // The empty line that ends a diagnostic may go, if that makes it fit.
            let needed = text.len() - usize::from(text.last().is_some_and(String::is_empty));
            if rows.len() + needed + footer(after).len() <= size.rows {
                rows.append(&mut text);
                next = after;
                continue;
            }
            if next == top {
                let cut = Top { row: top.row + 1, ..top };
                let room = size.rows.saturating_sub(footer(cut).len()).max(1);
                rows.extend(text.into_iter().take(room));
                next = if room < needed { Top { row: top.row + room, ..top } } else { after };
            }
            break;
        }
        let footer = footer(next);
        rows.truncate(size.rows.saturating_sub(footer.len()));
        rows.extend(footer);
        Window { rows, next }
    }

    /// Says what lies above `top` and from `next` on. No rows, if all is on the screen.
    fn position(&self, top: Top, next: Top, size: Size, keys: Keys) -> Vec<String> {
        let first_below = next.block + usize::from(next.row > 0);
        let errors = self.errors.saturating_sub(first_below);
        let warnings = (self.errors + self.warnings).saturating_sub(first_below) - errors;
        let mut facts = Vec::new();
        if top.block > 0 {
            facts.push(format!("{} above", top.block));
        }
        if top.row > 0 || next.row > 0 {
            facts.push("this one is shown in part".to_owned());
        }
        match (errors, warnings) {
            (0, 0) => {}
            (_, 0) => facts.push(count(errors, "more error")),
            (0, _) if first_below <= self.errors => facts.push(count(warnings, "warning")),
            (0, _) => facts.push(count(warnings, "more warning")),
            _ => facts.push(format!(
                "{} and {}",
                count(errors, "more error"),
                count(warnings, "warning")
            )),
        }
        if facts.is_empty() {
            return Vec::new();
        }
        let is_past_limit = next.block == self.blocks.len() && errors + warnings > 0;
        let advice = match keys {
            Keys::Available if is_past_limit => "`--max-errors 0` shows all",
            Keys::Available => "↑ ↓ scroll · q quits",
            Keys::Unavailable => "`--no-clear` shows all",
        };
        let mut page = self.status.blank();
        page.text(Tone::Strong, &facts.join(" · "));
        page.line(Tone::Faint, &format!(" · {advice}"));
        wrap(page.as_str(), size.columns)
    }
}
