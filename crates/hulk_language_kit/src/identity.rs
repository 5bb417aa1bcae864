//! Names for bodies, and for the places inside one, that do not change when text moves.
//!
//! A body is checked again only if it differs, so it holds [`Spot`]s in place of positions.

use std::ops::Index;

use hulk_parsing::rowan::SyntaxToken;
use hulk_parsing::{Kind, TextRange};
use hulk_source::{Db, SourceFile};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

/// A declaration of a file, or a name that may be one.
#[salsa::interned(debug)]
pub struct ItemKey<'db> {
    #[returns(copy)]
    pub file: SourceFile,
    /// The declaration that it is inside of. Empty at the top level.
    pub owner: SmolStr,
    pub name: SmolStr,
    /// Tells apart declarations of one name, which is mostly an error.
    #[returns(copy)]
    pub occurrence: u32,
}

/// Numbers the declarations of each name, and finds them again from an [`ItemKey`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Occurrences<T>(FxHashMap<(SmolStr, SmolStr), Vec<T>>);

impl<T> Default for Occurrences<T> {
    fn default() -> Self {
        Occurrences(FxHashMap::default())
    }
}

impl<T> Occurrences<T> {
    /// Gives the new declaration's occurrence.
    pub fn add(&mut self, owner: &str, name: &str, declaration: T) -> u32 {
        let namesakes = self.0.entry((owner.into(), name.into())).or_default();
        namesakes.push(declaration);
        namesakes.len() as u32 - 1
    }

    pub fn all(&self, owner: &str, name: &str) -> &[T] {
        self.0.get(&(owner.into(), name.into())).map_or(&[], Vec::as_slice)
    }

    pub fn get(&self, db: &dyn Db, key: ItemKey<'_>) -> Option<&T> {
        self.all(key.owner(db), key.name(db)).get(key.occurrence(db) as usize)
    }
}

/// A place in a body, which its [`SourceMap`] turns into a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot(u32);

/// A name as it is written at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: SmolStr,
    pub spot: Spot,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SourceMap(Vec<TextRange>);

impl SourceMap {
    pub fn add(&mut self, range: TextRange) -> Spot {
        self.0.push(range);
        Spot(self.0.len() as u32 - 1)
    }

    pub fn name<K: Kind>(&mut self, token: &SyntaxToken<K>) -> Name {
        Name { text: token.text().into(), spot: self.add(token.text_range()) }
    }
}

impl Index<Spot> for SourceMap {
    type Output = TextRange;

    fn index(&self, spot: Spot) -> &TextRange {
        &self.0[spot.0 as usize]
    }
}
