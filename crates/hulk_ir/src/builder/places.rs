//! Turns ranges of bytes into places that need no source file to be shown.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Module, Place, PlaceId};

/// A line of more bytes than this is clipped around the place.
const LONGEST_LINE: usize = 400;
/// How many characters a clipped line keeps before the place, and from its start on.
const KEPT_BEFORE: usize = 40;
const KEPT_AFTER: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FileId(usize);

#[derive(Default)]
pub(super) struct Places {
    files: Vec<File>,
    ranges: Vec<(FileId, Range<usize>)>,
}

struct File {
    path: Arc<str>,
    text: String,
    line_starts: Vec<usize>,
    /// The offsets of the bytes that start no character, so that a column needs no scan.
    continuations: Vec<usize>,
    lines: FxHashMap<usize, Arc<str>>,
}

impl Places {
    pub(super) fn add_file(&mut self, path: &str, text: &str) -> FileId {
        let bytes = text.as_bytes();
        let (mut line_starts, mut continuations) = (vec![0], Vec::new());
        for (offset, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(offset + 1) != Some(&b'\n')) {
                line_starts.push(offset + 1);
            } else if !text.is_char_boundary(offset) {
                continuations.push(offset);
            }
        }
        let (path, text, lines) = (path.into(), text.into(), FxHashMap::default());
        self.files.push(File { path, text, line_starts, continuations, lines });
        FileId(self.files.len() - 1)
    }

    pub(super) fn add(&mut self, file: FileId, bytes: Range<usize>) -> PlaceId {
        PlaceId::push(&mut self.ranges, (file, bytes))
    }

    /// Gives the module the places that its sites name.
    pub(super) fn resolve(mut self, module: &mut Module) {
        let mut resolved = FxHashMap::default();
        for site in &mut module.sites {
            let (file, bytes) = &self.ranges[site.place];
            site.place = *resolved.entry((file, bytes)).or_insert_with(|| {
                PlaceId::push(&mut module.places, self.files[file.0].place(bytes))
            });
        }
    }
}

impl File {
    fn place(&mut self, bytes: &Range<usize>) -> Place {
        let start = self.text.floor_char_boundary(bytes.start);
        let (line, column) = self.position(start);
        let (end_line, end_column) = self.position(self.text.floor_char_boundary(bytes.end));
        let line_start = self.line_starts[line - 1];
        let line_end = self.line_starts.get(line).copied().unwrap_or(self.text.len());
        let whole = self.text[line_start..line_end].trim_end_matches(['\n', '\r']);
        let (text, text_column) = if whole.len() <= LONGEST_LINE {
            (self.lines.entry(line).or_insert_with(|| whole.into()).clone(), 1)
        } else {
            let (before, after) = whole.split_at((start - line_start).min(whole.len()));
            let from = before.char_indices().nth_back(KEPT_BEFORE - 1).map_or(0, |(at, _)| at);
            let to = after.char_indices().nth(KEPT_AFTER).map_or(after.len(), |(at, _)| at);
            (whole[from..before.len() + to].into(), self.position(line_start + from).1)
        };
        let [line, column, end_line, end_column, text_column] =
            [line, column, end_line, end_column, text_column].map(|number| number as u32);
        Place { path: self.path.clone(), line, column, end_line, end_column, text, text_column }
    }

    fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let characters_before =
            |offset| offset - self.continuations.partition_point(|&byte| byte < offset);
        (line, characters_before(offset) - characters_before(self.line_starts[line - 1]) + 1)
    }
}
