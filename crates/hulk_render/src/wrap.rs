//! Breaks rendered text into rows that fit a terminal, keeping its colours.
//!
//! Left to itself, a terminal breaks a line in the middle of a word, and the carets under a long
//! line of source end up under the wrong text. Here prose breaks between words. A line of source
//! breaks between words too, and the lines of carets under it are cut at the same columns:
//!
//! ```text
//! 2 │ print(width * height + totl);          2 │ print(width * height +
//!   │       -----            ^^^^ not found    │       -----
//!                                              │ totl);
//!                                              │ ^^^^ not found
//! ```
//!
//! It works on finished text, so a screen can follow a resize without asking the compiler again.

use unicode_width::UnicodeWidthChar;

const RESET: &str = "\x1B[0m";

/// What codespan draws between a line's number and its text.
const BORDER: char = '│';

/// What codespan draws under a line of source, before the words of a label.
const MARKERS: [char; 8] = [' ', '^', '-', '\'', '│', '─', '╭', '╰'];

/// The words of a label stay beside its carets only if they get this many columns there.
const NARROWEST_LABEL: usize = 14;

/// A character on the screen, with the escapes that give it its colour.
#[derive(Clone, Copy)]
struct Cell<'a> {
    character: char,
    style: &'a str,
}

const SPACE: Cell<'static> = Cell { character: ' ', style: "" };

impl Cell<'_> {
    fn width(&self) -> usize {
        self.character.width().unwrap_or(0)
    }

    fn is_space(&self) -> bool {
        self.character == ' '
    }
}

/// The rows of `text`, none wider than `columns`. Each starts and ends without a colour.
pub(crate) fn wrap(text: &str, columns: usize) -> Vec<String> {
    // The widest character takes two.
    let mut rows = Rows { columns: columns.max(2), rows: Vec::new() };
    let lines = parse(text);
    let mut rest = &lines[..];
    while let [line, after @ ..] = rest {
        let Some(gutter) = gutter_length(line).filter(|length| 2 * length <= rows.columns) else {
            rows.add_prose(line);
            rest = after;
            continue;
        };
        let is_annotation = |line: &&Vec<Cell<'_>>| {
            gutter_length(line) == Some(gutter) && line[..gutter - 2].iter().all(Cell::is_space)
        };
        let (annotations, after) = after.split_at(after.iter().take_while(is_annotation).count());
        rows.add_source(line, annotations, gutter);
        rest = after;
    }
    rows.rows
}

struct Rows {
    columns: usize,
    rows: Vec<String>,
}

impl Rows {
    fn add(&mut self, parts: &[&[Cell<'_>]]) {
        let (mut row, mut style) = (String::new(), "");
        for cell in trim_end(&parts.concat()) {
            if cell.style != style {
                style = cell.style;
                row += if style.is_empty() { RESET } else { style };
            }
            row.push(cell.character);
        }
        if !style.is_empty() {
            row += RESET;
        }
        self.rows.push(row);
    }

    /// A headline or a note. Its later rows line up with the words after `= help: `.
    fn add_prose(&mut self, line: &[Cell<'_>]) {
        let (margin, words) = line.split_at(line.iter().take_while(|it| it.is_space()).count());
        let indent = match words.first() {
            Some(Cell { character: '=', .. }) => margin.len() + "= help: ".len(),
            _ => margin.len().max(2),
        };
        let indent = if 2 * indent <= self.columns { indent } else { 0 };
        self.add_words(&margin[..margin.len().min(indent)], &vec![SPACE; indent], words);
    }

    /// Adds `words` in as many rows as they need, the first after `lead` and the others after `indent`.
    fn add_words(&mut self, lead: &[Cell<'_>], indent: &[Cell<'_>], mut words: &[Cell<'_>]) {
        let mut prefix = lead;
        loop {
            let (row, rest) = words.split_at(break_point(words, self.columns - width(prefix)));
            self.add(&[prefix, row]);
            words = &rest[rest.iter().take_while(|cell| cell.is_space()).count()..];
            prefix = indent;
            if words.is_empty() {
                return;
            }
        }
    }

    /// A line of source, and the lines of carets and labels under it.
    fn add_source(&mut self, line: &[Cell<'_>], annotations: &[Vec<Cell<'_>>], gutter: usize) {
        let room = self.columns - gutter;
        let (mut lead, mut source) = line.split_at(gutter.min(line.len()));
        let blank_gutter =
            [&vec![SPACE; gutter - 2], &lead[gutter - 2..=gutter - 2], &[SPACE]].concat();
        // What is still to be shown of each annotation. A marker takes one column.
        let mut pending: Vec<(&[Cell<'_>], &[Cell<'_>])> = Vec::new();
        for annotation in annotations {
            let text = annotation.get(gutter..).unwrap_or_default();
            let markers = text.iter().take_while(|cell| MARKERS.contains(&cell.character)).count();
            pending.push(text.split_at(markers));
        }
        loop {
            let (piece, rest) = source.split_at(break_point(source, room));
            self.add(&[lead, piece]);
            for (markers, label) in &mut pending {
                let count = if rest.is_empty() { markers.len() } else { width(piece) };
                let (under, later) = markers.split_at(count.min(markers.len()));
                // A label follows its last caret. If it has none, it starts at its own column.
                let has_no_caret = under.iter().all(Cell::is_space);
                let is_label_due = rest.is_empty()
                    || (has_no_caret && markers.len() < count)
                    || (!has_no_caret && later.iter().all(Cell::is_space));
                let words = if is_label_due { std::mem::take(label) } else { &[] };
                if !has_no_caret || !words.is_empty() {
                    self.add_annotation(&blank_gutter, under, words);
                }
                *markers = later;
            }
            (lead, source) = (&blank_gutter, rest);
            if source.is_empty() {
                break;
            }
        }
        // The empty row that sets the notes apart.
        if annotations.last().is_some_and(|last| trim_end(last).len() < gutter) {
            self.add(&[&blank_gutter]);
        }
    }

    fn add_annotation(&mut self, gutter: &[Cell<'_>], markers: &[Cell<'_>], label: &[Cell<'_>]) {
        let room = self.columns - gutter.len();
        let carets = trim_end(markers);
        let start =
            if carets.is_empty() { markers.len() } else { markers.len().max(carets.len() + 1) };
        let needed = width(label).min(NARROWEST_LABEL);
        // Upright lines lead to other labels, and go on beside this one.
        let is_upright = |cell: &&Cell<'_>| cell.character == BORDER;
        let indented = |columns: usize| {
            let uprights =
                (0..columns).map(|at| markers.get(at).filter(is_upright).unwrap_or(&SPACE));
            Vec::from_iter(gutter.iter().chain(uprights).copied())
        };
        if !label.is_empty() && start + needed <= room {
            let lead = [gutter, carets, &vec![SPACE; start - carets.len()]].concat();
            return self.add_words(&lead, &indented(start), label);
        }
        if label.is_empty() || carets.iter().any(|cell| !cell.is_space() && !is_upright(&cell)) {
            // A caret just past the end of a full row moves back into it.
            self.add(&[gutter, &carets[carets.len().saturating_sub(room)..]]);
        }
        if !label.is_empty() {
            let indent = indented(room.saturating_sub(width(label)).min(start));
            self.add_words(&indent, &indent, label);
        }
    }
}

/// Splits text into lines of cells. Its only escapes are colours, each run of which starts afresh.
fn parse(text: &str) -> Vec<Vec<Cell<'_>>> {
    let (mut lines, mut line) = (Vec::new(), Vec::new());
    let (mut rest, mut style) = (text, "");
    while let Some(character) = rest.chars().next() {
        let mut after = rest;
        while let Some((_, next)) = after.strip_prefix('\x1B').and_then(|it| it.split_once('m')) {
            after = next;
        }
        if after.len() < rest.len() {
            style = &rest[..rest.len() - after.len()];
            style = if style.ends_with(RESET) { "" } else { style };
            rest = after;
            continue;
        }
        match character {
            '\n' => lines.push(std::mem::take(&mut line)),
            '\t' => line.push(SPACE),
            _ => line.push(Cell { character, style }),
        }
        rest = &rest[character.len_utf8()..];
    }
    lines.extend(Some(line).filter(|line| !line.is_empty()));
    lines
}

/// For a line that starts as `12 │ ` or `   │ ` does, the length of that start.
fn gutter_length(line: &[Cell<'_>]) -> Option<usize> {
    let border = line.iter().position(|it| !it.is_space() && !it.character.is_ascii_digit())?;
    (line[border].character == BORDER).then_some(border + 2)
}

/// How many of `cells` go into a row of `room` columns: whole words, unless one is too long.
fn break_point(cells: &[Cell<'_>], room: usize) -> usize {
    let mut used = 0;
    let overflows = |cell: &Cell<'_>| {
        used += cell.width();
        used > room
    };
    let Some(fitting) = cells.iter().position(overflows) else { return cells.len() };
    if cells[fitting].is_space() {
        return fitting.max(1);
    }
    let indentation = cells.iter().take_while(|cell| cell.is_space()).count();
    let last_space = cells[..fitting].iter().rposition(Cell::is_space);
    last_space.filter(|space| *space >= indentation).map_or(fitting.max(1), |space| space + 1)
}

fn width(cells: &[Cell<'_>]) -> usize {
    cells.iter().map(Cell::width).sum()
}

fn trim_end<'a, 'b>(cells: &'a [Cell<'b>]) -> &'a [Cell<'b>] {
    &cells[..cells.iter().rposition(|cell| !cell.is_space()).map_or(0, |last| last + 1)]
}
