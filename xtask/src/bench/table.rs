//! Prints figures as an aligned Markdown table, each beside its target.

use std::fmt;
use std::time::Duration;

pub(crate) struct Table {
    /// The first row holds the headings.
    rows: Vec<Vec<String>>,
}

impl Table {
    pub(crate) fn new(headings: &[&str]) -> Table {
        Table { rows: vec![headings.iter().map(|&heading| heading.to_owned()).collect()] }
    }

    /// Adds a row with one cell for each heading.
    pub(crate) fn row(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| self.rows.iter().map(|row| row[column].chars().count()).max();
        let widths: Vec<usize> = (0..self.rows[0].len()).filter_map(width).collect();
        let rule: Vec<String> = widths.iter().map(|&width| "-".repeat(width)).collect();
        for row in [&self.rows[0], &rule].into_iter().chain(&self.rows[1..]) {
            write!(out, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(&widths).skip(1) {
                write!(out, " {cell:>width$} |")?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

pub(crate) fn milliseconds(time: Duration) -> String {
    let milliseconds = time.as_secs_f64() * 1e3;
    let decimals = if milliseconds < 100.0 { 1 } else { 0 };
    format!("{milliseconds:.decimals$} ms")
}

pub(crate) fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

/// The cell for a figure whose target is to be `limit` or less.
pub(crate) fn at_most(figure: f64, limit: f64) -> String {
    format!("at most {limit}: {}", if figure <= limit { "met" } else { "MISSED" })
}

/// The cell for a figure whose target is to be `limit` or more.
pub(crate) fn at_least(figure: f64, limit: f64) -> String {
    format!("at least {limit}: {}", if figure >= limit { "met" } else { "MISSED" })
}
