//! The source as codespan gets to see it: only the lines near labels, clipped and made printable.
//!
//! Given the real file, codespan would print a line of a megabyte whole, pass control characters on
//! to the terminal, and go through every line of a label that spans thousands. So for each message
//! we build a small stand-in for each file, an `Excerpt`, and move the labels into it. It answers
//! codespan's questions with the line and column numbers of the real file.
//!
//! For a label on `b` in a line of 1,000 characters, the excerpt's line is `…aaa b ccc…`, with 40
//! characters on each side, and the column that it reports is still that of `b` in the file.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use codespan_reporting::files::{Error, Files};

use crate::message::{Mark, Source};
use crate::printable;

/// How many lines are shown inside each end of a label that spans many.
pub(crate) const CONTEXT_LINES: u32 = 1;

/// In characters. A longer line is clipped.
const LONGEST_LINE: usize = 160;

/// How many characters of a clipped line stay on each side of a label's end.
const MARGIN: usize = 40;

pub(crate) struct Excerpts(Vec<Excerpt>);

#[derive(Default)]
struct Excerpt {
    path: String,
    text: String,
    /// The number of each line in its file, and its place in `text`.
    lines: Vec<(usize, Range<usize>)>,
    /// For each end of a label, its offset in the source and in `text`.
    offsets: BTreeMap<usize, usize>,
    /// The column in the file of each offset in `text` at which a label starts.
    columns: BTreeMap<usize, usize>,
}

impl Excerpts {
    pub(crate) fn new(marks: &[&Mark<'_>]) -> Excerpts {
        let mut by_file = BTreeMap::<_, Vec<_>>::new();
        for &mark in marks {
            by_file.entry(&mark.source.path).or_default().push(mark);
        }
        Excerpts(by_file.values().map(|marks| Excerpt::new(marks)).collect())
    }

    /// The file and the range, in codespan's terms, of one of the marks.
    pub(crate) fn locate(&self, mark: &Mark<'_>) -> (usize, Range<usize>) {
        let file = self.0.partition_point(|excerpt| *excerpt.path < *mark.source.path);
        let [start, end] = ends(mark).map(|offset| self.0[file].offsets[&offset]);
        (file, start..end)
    }
}

/// The start and the end of a mark, moved back off any line end, where no caret can be drawn.
fn ends(mark: &Mark<'_>) -> [usize; 2] {
    let text = mark.source.text;
    let [mut start, end] =
        [mark.range.start(), mark.range.end()].map(|at| text.floor_char_boundary(at.into()));
    let length = text[start..end].trim_end_matches(['\r', '\n']).len();
    if length == 0 && text[..start].ends_with('\r') && text[start..].starts_with('\n') {
        start -= 1;
    }
    [start, start + length]
}

impl Excerpt {
    fn new(marks: &[&Mark<'_>]) -> Excerpt {
        let source = &marks[0].source;
        let points: BTreeSet<usize> = marks.iter().flat_map(|mark| ends(mark)).collect();
        // Two lines beyond those that are shown, so that codespan sees a gap where there is one.
        let nearby = points.iter().flat_map(|point| {
            let line = source.lines.line_at((*point as u32).into());
            line.saturating_sub(CONTEXT_LINES)..=line + CONTEXT_LINES + 2
        });
        let mut excerpt = Excerpt { path: source.path.to_string(), ..Excerpt::default() };
        for line in nearby.collect::<BTreeSet<_>>() {
            if let Some(range) = source.lines.line_range(source.text, line) {
                let start = excerpt.text.len();
                excerpt.add_line(source, range.into(), &points);
                let number = (source.origin.line + line - 1) as usize;
                excerpt.lines.push((number, start..excerpt.text.len()));
            }
        }
        // In reverse, so that where two labels start together the primary one's column is kept.
        for mark in marks.iter().rev() {
            excerpt.columns.insert(excerpt.offsets[&ends(mark)[0]], mark.start.column as usize);
        }
        excerpt
    }

    fn add_line(&mut self, source: &Source<'_>, line: Range<usize>, points: &BTreeSet<usize>) {
        let own_points = points.range(line.start..=line.end).map(|point| point - line.start);
        let text = &source.text[line.clone()];
        let mut shown_to = 0;
        for window in windows(text, &own_points.collect::<Vec<_>>()) {
            if window.start > shown_to || (window.start == 0 && source.origin.column > 1) {
                self.text.push('…');
            }
            let characters = text[window.clone()].chars().map(Some).chain([None]);
            let mut offset = line.start + window.start;
            for character in characters {
                if points.contains(&offset) {
                    self.offsets.insert(offset, self.text.len());
                }
                self.text.extend(character.map(printable::source_character));
                offset += character.map_or(0, char::len_utf8);
            }
            shown_to = window.end;
        }
        self.text.push_str(if shown_to < text.len() { "…\n" } else { "\n" });
    }
}

/// The parts of a line to show, given the sorted offsets in it that must be among them.
fn windows(line: &str, points: &[usize]) -> Vec<Range<usize>> {
    let forward = |from: usize, count| {
        line[from..].char_indices().nth(count).map_or(line.len(), |(offset, _)| from + offset)
    };
    let start_of_line = 0..forward(0, LONGEST_LINE);
    if start_of_line.end == line.len() || points.is_empty() {
        return vec![start_of_line];
    }
    let mut windows = Vec::<Range<usize>>::new();
    for &point in points {
        let start = line[..point].char_indices().nth_back(MARGIN - 1).map_or(0, |(start, _)| start);
        let end = forward(point, MARGIN);
        match windows.last_mut() {
            Some(last) if start <= last.end => last.end = end,
            _ => windows.push(start..end),
        }
    }
    windows
}

impl<'a> Files<'a> for Excerpts {
    type FileId = usize;
    type Name = std::borrow::Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, file: usize) -> Result<Self::Name, Error> {
        Ok(printable::line(&self.0[file].path))
    }

    fn source(&'a self, file: usize) -> Result<&'a str, Error> {
        Ok(&self.0[file].text)
    }

    fn line_index(&'a self, file: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines.partition_point(|(_, range)| range.end <= offset))
    }

    fn line_number(&'a self, file: usize, line: usize) -> Result<usize, Error> {
        Ok(self.0[file].lines[line].0)
    }

    fn column_number(&'a self, file: usize, _line: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[file].columns[&offset])
    }

    fn line_range(&'a self, file: usize, line: usize) -> Result<Range<usize>, Error> {
        Ok(self.0[file].lines[line].1.clone())
    }
}
