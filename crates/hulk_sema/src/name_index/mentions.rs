//! Counts how many declarations use each name.
//!
//! It tells a misspelt declaration from a misspelt use: if three calls say `isEmpty`, and nothing in
//! the whole program says `isEmty`, then the method `isEmty` is the mistake.

use std::sync::Arc;

use hulk_hir::collect::{ExprKind, Item};
use hulk_hir::name::Name;
use hulk_source::SourceFile;
use rustc_hash::FxHashMap;

/// A use of a name. It goes by spelling alone: `a.size()` counts for every method called `size`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mention {
    /// Of a function, macro or constant, or of an attribute without `self`.
    Value(Name),
    Type(Name),
    Method(Name),
    Attribute(Name),
}

impl Mention {
    pub(crate) fn name(self) -> Name {
        let (Mention::Value(name)
        | Mention::Type(name)
        | Mention::Method(name)
        | Mention::Attribute(name)) = self;
        name
    }
}

#[derive(Default)]
pub(crate) struct Mentions {
    counts: FxHashMap<Mention, usize>,
    /// What each file held when it was counted.
    counted: FxHashMap<SourceFile, Vec<Arc<Item>>>,
}

impl Mentions {
    pub(crate) fn contains(&self, mention: Mention) -> bool {
        self.counts.contains_key(&mention)
    }

    /// Counts `items` in place of what `file` held. Returns the names that have gained their first
    /// mention or lost their last.
    pub(crate) fn set_file(&mut self, file: SourceFile, items: &[Arc<Item>]) -> Vec<Name> {
        let old = self.counted.insert(file, items.to_vec()).unwrap_or_default();
        let is_same = |(a, b): &(&Arc<Item>, &Arc<Item>)| Arc::ptr_eq(a, b);
        let same_start = old.iter().zip(items).take_while(is_same).count();
        let (old, new) = (&old[same_start..], &items[same_start..]);
        let same_end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();

        // Adding comes first, so that the count of a name in both versions never touches zero.
        let mut changed = Vec::new();
        for mention in new[..new.len() - same_end].iter().flat_map(|item| mentions_in(item)) {
            let count = self.counts.entry(mention).or_default();
            *count += 1;
            if *count == 1 {
                changed.push(mention.name());
            }
        }
        for mention in old[..old.len() - same_end].iter().flat_map(|item| mentions_in(item)) {
            let count = self.counts.get_mut(&mention).expect("it was counted with its item");
            *count -= 1;
            if *count == 0 {
                self.counts.remove(&mention);
                changed.push(mention.name());
            }
        }
        changed
    }
}

fn mentions_in(item: &Item) -> impl Iterator<Item = Mention> {
    let members = item.body.exprs.values().filter_map(|expr| match &expr.kind {
        ExprKind::MethodCall(call) => Some(Mention::Method(call.method.name)),
        ExprKind::Attribute { attribute, .. } => Some(Mention::Attribute(attribute.name)),
        _ => None,
    });
    let types = item.type_mentions.iter().map(|it| Mention::Type(it.name));
    item.free_names.iter().map(Mention::Value).chain(types).chain(members)
}
