//! Turns a file's text into items, and after an edit makes only those of the edited declarations.
//!
//! [`Outline::reparse`] parses the part of the file around the change, with or without syntax
//! errors. Here the items of that part replace the old ones. The others are kept, as the same
//! `Arc`s, and their source maps are shifted by however much the text has grown.

use std::sync::Arc;

use hulk_syntax::{Outline, Reparsed, SyntaxError};

use super::declarations::{lower_declarations, lower_main};
use super::{Item, Namespace, Site, SourceMap, lower_file};
use crate::def::Def;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lowered {
    pub(super) items: Vec<Arc<Item>>,
    /// One for each item.
    pub(super) source_maps: Vec<SourceMap>,
    pub(super) errors: Vec<SyntaxError>,
    pub(super) has_main: bool,
    outline: Outline,
}

/// An earlier version of a file, to compare a new one with.
pub(super) struct EarlierParse {
    pub(super) text: String,
    pub(super) lowered: Arc<Lowered>,
}

impl Lowered {
    /// `earlier` only saves work: the outcome is the same without it.
    pub(super) fn new(text: &str, earlier: Option<&EarlierParse>) -> Lowered {
        let (items, outline) = if let Some(EarlierParse { text: old_text, lowered }) = earlier
            && let Some(part) = lowered.outline.reparse(old_text, text)
        {
            (lowered.items_with(&part), part.outline)
        } else {
            let parse = hulk_syntax::parse(text);
            (lower_file(&parse, Namespace::Program), parse.into_outline())
        };
        let (items, source_maps) = items.into_iter().unzip();
        Lowered {
            items,
            source_maps,
            errors: outline.errors(text),
            has_main: outline.has_main(text),
            outline,
        }
    }

    /// These items, with those of `part` in place of the ones that it has replaced.
    fn items_with(&self, part: &Reparsed) -> Vec<(Arc<Item>, SourceMap)> {
        let start_of = |index: usize| self.source_maps[index].range(Site::NAME).start();
        let kept = |index: usize| {
            let (item, map) = (Arc::clone(&self.items[index]), &self.source_maps[index]);
            let is_before = start_of(index) < part.old_range.start();
            (item, if is_before { map.clone() } else { map.shifted(part.shift) })
        };
        let main = self.items.iter().rposition(|item| item.def == Def::Main);
        let declarations = 0..main.unwrap_or(self.items.len());
        let before = declarations.clone().filter(|&it| start_of(it) < part.old_range.start());
        let after = declarations.filter(|&it| start_of(it) >= part.old_range.end());

        let has_errors = part.outline.has_errors();
        let mut items: Vec<_> = before.map(kept).collect();
        items.extend(lower_declarations(part.items(), Namespace::Program, has_errors));
        items.extend(after.map(kept));
        items.extend(match part.touches_main {
            true => lower_main(part.outline.expressions().collect(), has_errors),
            false => main.map(kept),
        });
        items
    }
}

#[cfg(test)]
mod tests;
