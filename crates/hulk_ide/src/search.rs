//! Finds declarations by a part of their name.

use crate::{Analysis, FoundSymbol};

/// How well a name matches, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Whole,
    Start,
    Part,
    Scattered,
}

/// The best `most` declarations, in several programs, whose names hold the letters of `query` in
/// order and in any case.
pub fn search<'a>(
    programs: impl IntoIterator<Item = &'a dyn Analysis>,
    query: &str,
    most: usize,
) -> Vec<FoundSymbol> {
    let query = query.to_lowercase();
    let mut found = Vec::new();
    for analysis in programs {
        for symbol in analysis.declarations(&|name| rank(name, &query).is_some()) {
            let place = (symbol.span.file.path(analysis.db()), symbol.span.range.start());
            found.push((rank(&symbol.name, &query), symbol, place));
        }
    }
    found.sort_by(|a, b| (a.0, &a.1.name, &a.1.owner, a.2).cmp(&(b.0, &b.1.name, &b.1.owner, b.2)));
    found.into_iter().take(most).map(|(_, symbol, _)| symbol).collect()
}

fn rank(name: &str, query: &str) -> Option<Rank> {
    let name = name.to_lowercase();
    let mut letters = name.chars();
    match name.find(query) {
        Some(0) if name.len() == query.len() => Some(Rank::Whole),
        Some(0) => Some(Rank::Start),
        Some(_) => Some(Rank::Part),
        None => query.chars().all(|it| letters.any(|own| own == it)).then_some(Rank::Scattered),
    }
}
