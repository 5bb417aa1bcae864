//! What is being typed at the cursor.
//!
//! Unfinished code rarely parses, and its tree is a guess. So the call around the cursor is found
//! from tokens alone, and the word at the cursor is looked at in a mended copy of the text.

use hulk_language_kit::index::{Token, TokenClass};
use hulk_source::{TextRange, TextSize};

/// A made-up name, which takes the place of the word at the cursor.
pub(crate) const STAND_IN: &str = "nameAtTheCursor";
/// What may be missing after it.
const ENDINGS: [&str; 7] = ["", ";", ")", ");", "));", "];", ";}"];

/// The word that the cursor is in, which may be empty.
pub(crate) struct Word<'a> {
    before: &'a str,
    after: &'a str,
    /// The part before the cursor.
    pub(crate) typed: TextRange,
    /// That part, in lower case.
    prefix: String,
}

impl<'a> Word<'a> {
    pub(crate) fn at(text: &'a str, offset: TextSize) -> Word<'a> {
        let is_name_character = |it: char| it.is_alphanumeric() || it == '_';
        let (before, after) = text.split_at(offset.into());
        let before = before.trim_end_matches(is_name_character);
        let typed = TextRange::new(TextSize::of(before), offset);
        let prefix = text[typed].to_lowercase();
        Word { before, after: after.trim_start_matches(is_name_character), typed, prefix }
    }

    pub(crate) fn is_number(&self) -> bool {
        self.prefix.starts_with(|first: char| first.is_ascii_digit())
    }

    /// Whether what was typed is the start of `name`, in any letter case.
    pub(crate) fn may_become(&self, name: &str) -> bool {
        name.to_lowercase().starts_with(&self.prefix)
    }

    /// Copies of the text with the stand-in at [`Word::hole`], the least mended first.
    pub(crate) fn mended_texts(&self) -> impl Iterator<Item = String> {
        ENDINGS.into_iter().map(|ending| [self.before, STAND_IN, ending, self.after].concat())
    }

    pub(crate) fn hole(&self) -> TextRange {
        TextRange::at(self.typed.start(), TextSize::of(STAND_IN))
    }
}

/// The name before the innermost `(` that is still open, and the number of commas since. `before`
/// has the tokens before the cursor, nearest first.
pub(crate) fn open_call(
    text: &str,
    before: impl Iterator<Item = Token>,
) -> Option<(TextRange, usize)> {
    let mut before = before.filter(|token| token.class != TokenClass::Comment).peekable();
    let (mut depth, mut commas) = (0_usize, 0);
    while let Some(token) = before.next() {
        match (&text[token.range], depth) {
            (")" | "]" | "}", _) => depth += 1,
            ("(" | "[" | "{", 1..) => depth -= 1,
            (",", 0) => commas += 1,
            ("(", 0) => match before.next_if(|it| it.class == TokenClass::Name) {
                Some(name) => return Some((name.range, commas)),
                None => commas = 0,
            },
            ("[", 0) => commas = 0,
            ("{" | ";", 0) => return None,
            _ => {}
        }
    }
    None
}
