//! Turns a file's text into items, and after an edit parses only the declarations around it.
//!
//! That is sound only for a [piecewise](Parse::is_piecewise) tree. The part that is parsed again has
//! one untouched declaration at each end, and the last must be found where it was.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use hulk_source::{TextRange, TextSize, common_ends};
use hulk_syntax::ast::{self, AstNode, Typed};
use hulk_syntax::{Parse, SyntaxError};

use super::source_map::Move;
use super::{Item, Namespace, SourceMap, lower_file};
use crate::def::Def;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lowered {
    pub(super) items: Arc<[Arc<Item>]>,
    /// One for each item.
    pub(super) source_maps: Arc<[SourceMap]>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) ends_in_main: bool,
}

/// Remembers one file's last version without errors or warnings. It changes no outcome.
#[derive(Default)]
pub(crate) struct Reparser(Mutex<Option<Flawless>>);

struct Flawless {
    text: Box<str>,
    lowered: Lowered,
    /// The main expression is not among them.
    outlines: Vec<Outline>,
}

/// A top-level declaration.
#[derive(Clone, Copy)]
struct Outline {
    range: TextRange,
    /// It and its members.
    item_count: usize,
}

impl Reparser {
    pub(super) fn lower(&self, text: &str) -> Lowered {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let flawless = match last.as_ref().and_then(|last| last.edited(text)) {
            Some(edited) => edited,
            None => {
                let parse = hulk_syntax::parse(text);
                let lowered = Lowered::new(&parse);
                if !parse.is_piecewise() {
                    return lowered;
                }
                Flawless { text: text.into(), outlines: outlines(&parse, &lowered), lowered }
            }
        };
        last.insert(flawless).lowered.clone()
    }
}

impl Lowered {
    fn new(parse: &Parse) -> Lowered {
        let (items, source_maps): (Vec<_>, Vec<_>) =
            lower_file(parse, Namespace::Program).into_iter().unzip();
        // A stray expression in a broken library is no main. A file without errors may have one early.
        let ends_in_main = if parse.has_errors() {
            parse.syntax().last_child().is_some_and(|last| ast::Expr::can_cast(last.kind()))
        } else {
            has_main(&items)
        };
        let errors = parse.errors().to_vec();
        Lowered { items: items.into(), source_maps: source_maps.into(), errors, ends_in_main }
    }
}

fn has_main(items: &[Arc<Item>]) -> bool {
    items.last().is_some_and(|item| item.def == Def::Main)
}

fn outlines(parse: &Parse, lowered: &Lowered) -> Vec<Outline> {
    let with_members = lowered.items.chunk_by(|_, next| next.def.owner().is_some());
    (parse.downward().items().zip(with_members))
        .map(|(node, items)| Outline { range: node.text_range(), item_count: items.len() })
        .collect()
}

impl Flawless {
    /// `None` if the whole of `text` must be parsed.
    fn edited(&self, text: &str) -> Option<Flawless> {
        let (same_start, same_end) = common_ends(&self.text, text);
        let changed = same_start..self.text.len() - same_end;
        let before =
            self.outlines.partition_point(|it| usize::from(it.range.end()) < changed.start);
        let after =
            self.outlines.partition_point(|it| usize::from(it.range.start()) <= changed.end);
        let first = before.checked_sub(1);

        let tail_move = Move::between(TextSize::of(&*self.text), TextSize::of(text));
        let start = first.map(|first| self.outlines[first].range.start()).unwrap_or_default();
        let last = self.outlines.get(after).map(|last| tail_move.apply(last.range));
        let part = TextRange::new(start, last.map_or(TextSize::of(text), TextRange::end));
        let parse = hulk_syntax::parse(&text[part]);
        if !parse.is_piecewise() {
            return None;
        }
        let (new, part_move) = (Lowered::new(&parse), Move::between(0.into(), start));
        let new_outlines = outlines(&parse, &new);
        let found = new_outlines.last().map(|it| part_move.apply(it.range));
        if last.is_some() && (found != last || new.ends_in_main) {
            return None;
        }

        let (old, moves) = (&self.lowered, [part_move, tail_move]);
        let replaced = first.unwrap_or(0)..self.outlines.len().min(after + 1);
        let item_at = |index| self.outlines[..index].iter().map(|it| it.item_count).sum();
        let end = if last.is_some() { item_at(replaced.end) } else { old.items.len() };
        let places = item_at(replaced.start)..end;
        let items: Arc<[_]> =
            splice(&old.items, places.clone(), &new.items, moves, |it, _| it.clone());
        let lowered = Lowered {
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
        };
        let moved = |it: &Outline, by: Move| Outline { range: by.apply(it.range), ..*it };
        let outlines = splice(&self.outlines, replaced, &new_outlines, moves, moved);
        Some(Flawless { text: text.into(), lowered, outlines })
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
