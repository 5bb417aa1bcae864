//! Turns a file's text into items, and after an edit parses only the declarations around it.
//!
//! That is sound only for a [piecewise](Parse::is_piecewise) tree. The part that is parsed again has
//! one untouched declaration at each end, and the last must be found where it was.

use std::ops::Range;
use std::sync::Arc;

use hulk_source::{TextRange, TextSize, common_ends};
use hulk_syntax::ast::{self, AstNode, Typed};
use hulk_syntax::{Parse, SyntaxError};

use super::source_map::Move;
use super::{Item, Namespace, SourceMap, lower_file};
use crate::def::Def;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lowered {
    pub(super) items: Box<[Arc<Item>]>,
    /// One for each item.
    pub(super) source_maps: Box<[SourceMap]>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) ends_in_main: bool,
    /// The top-level declarations, if each can be parsed by itself. The main expression is not
    /// among them.
    outlines: Option<Vec<Outline>>,
}

/// The last version of a file that had no errors or warnings, to compare a new version with.
pub(super) struct LastCleanParse {
    text: String,
    lowered: Arc<Lowered>,
}

/// A top-level declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Outline {
    range: TextRange,
    /// It and its members.
    item_count: usize,
}

impl Lowered {
    /// `earlier` only saves work: the outcome is the same without it.
    pub(super) fn new(text: &str, earlier: Option<&LastCleanParse>) -> Lowered {
        let edited = earlier.and_then(|earlier| earlier.edited(text));
        edited.unwrap_or_else(|| Lowered::of_parse(&hulk_syntax::parse(text)))
    }

    fn of_parse(parse: &Parse) -> Lowered {
        let (items, source_maps): (Vec<_>, Vec<_>) =
            lower_file(parse, Namespace::Program).into_iter().unzip();
        // A stray expression in a broken library is no main. A file without errors may have one early.
        let ends_in_main = if parse.has_errors() {
            parse.syntax().last_child().is_some_and(|last| ast::Expr::can_cast(last.kind()))
        } else {
            has_main(&items)
        };
        let errors = parse.errors().to_vec();
        let outlines = parse.is_piecewise().then(|| outlines(parse, &items));
        Lowered {
            items: items.into(),
            source_maps: source_maps.into(),
            errors,
            ends_in_main,
            outlines,
        }
    }
}

fn has_main(items: &[Arc<Item>]) -> bool {
    items.last().is_some_and(|item| item.def == Def::Main)
}

fn outlines(parse: &Parse, items: &[Arc<Item>]) -> Vec<Outline> {
    let with_members = items.chunk_by(|_, next| next.def.owner().is_some());
    (parse.downward().items().zip(with_members))
        .map(|(node, items)| Outline { range: node.text_range(), item_count: items.len() })
        .collect()
}

impl LastCleanParse {
    /// `None` if no part of `lowered` could be used again.
    pub(super) fn new(text: String, lowered: Arc<Lowered>) -> Option<LastCleanParse> {
        lowered.outlines.is_some().then_some(LastCleanParse { text, lowered })
    }

    /// `None` if the whole of `text` must be parsed.
    fn edited(&self, text: &str) -> Option<Lowered> {
        let outlines = self.lowered.outlines.as_ref()?;
        let (same_start, same_end) = common_ends(&self.text, text);
        let changed = same_start..self.text.len() - same_end;
        let before = outlines.partition_point(|it| usize::from(it.range.end()) < changed.start);
        let after = outlines.partition_point(|it| usize::from(it.range.start()) <= changed.end);
        let first = before.checked_sub(1);

        let tail_move = Move::between(TextSize::of(&*self.text), TextSize::of(text));
        let start = first.map(|first| outlines[first].range.start()).unwrap_or_default();
        let last = outlines.get(after).map(|last| tail_move.apply(last.range));
        let part = TextRange::new(start, last.map_or(TextSize::of(text), TextRange::end));
        let new = Lowered::of_parse(&hulk_syntax::parse(&text[part]));
        let (new_outlines, part_move) = (new.outlines.as_ref()?, Move::between(0.into(), start));
        let found = new_outlines.last().map(|it| part_move.apply(it.range));
        if last.is_some() && (found != last || new.ends_in_main) {
            return None;
        }

        let (old, moves) = (&self.lowered, [part_move, tail_move]);
        let replaced = first.unwrap_or(0)..outlines.len().min(after + 1);
        let item_at = |index| outlines[..index].iter().map(|it| it.item_count).sum();
        let end = if last.is_some() { item_at(replaced.end) } else { old.items.len() };
        let places = item_at(replaced.start)..end;
        let items: Box<[_]> =
            splice(&old.items, places.clone(), &new.items, moves, |it, _| it.clone());
        let moved = |it: &Outline, by: Move| Outline { range: by.apply(it.range), ..*it };
        Some(Lowered {
            source_maps: splice(
                &old.source_maps,
                places,
                &new.source_maps,
                moves,
                SourceMap::moved,
            ),
            errors: Vec::new(),
            ends_in_main: has_main(&items),
            items,
            outlines: Some(splice(outlines, replaced, new_outlines, moves, moved)),
        })
    }
}

/// `old` with `new` in the `replaced` places. `moves` are for `new`, and for what follows it.
fn splice<T: Clone, All: FromIterator<T>>(
    old: &[T],
    replaced: Range<usize>,
    new: &[T],
    moves: [Move; 2],
    moved: impl Fn(&T, Move) -> T,
) -> All {
    (old[..replaced.start].iter().cloned())
        .chain(new.iter().map(|it| moved(it, moves[0])))
        .chain(old[replaced.end..].iter().map(|it| moved(it, moves[1])))
        .collect()
}

#[cfg(test)]
mod tests;
