//! A parser that knows which tokens its enclosing constructs wait for, and so can tell a token
//! that was left out from one too many.
//!
//! After a mistake that it cannot mend it is *lost*, and reports nothing until a statement surely
//! starts. Until the next declaration it is also *shaken*: it does not trust its count of brackets.

mod brackets;
mod sequences;

use std::ops::{Deref, DerefMut};

use hulk_parsing::{CompletedMarker, Parser, Search, TextRange, TokenSet, Tokens};
use hulk_source::closest_name;

pub use brackets::Opener;

use crate::{Dialect, Mistake, Parse, SyntaxError, Wanted};

/// How many tokens, from the one that was mended, must parse for the mending to have been right.
const TOKENS_TO_CONFIRM: usize = 3;

/// After this many failures the text is junk, and looking ahead would only take time.
const STUMBLES_IN_JUNK: usize = 5000;

pub struct Cursor<'text, K: Dialect> {
    parser: Parser<'text, K, SyntaxError<K>>,
    awaited: TokenSet,
    is_lost: bool,
    /// A failure before this position only shows that the last mending was a wrong guess.
    mended_until: usize,
    stumbles: usize,
    stumbles_before_declaration: usize,
    /// The last construct whose closer was indented as if it belonged to an outer one.
    suspect: Option<brackets::Suspect<K>>,
}

impl<'text, K: Dialect> Deref for Cursor<'text, K> {
    type Target = Parser<'text, K, SyntaxError<K>>;

    fn deref(&self) -> &Self::Target {
        &self.parser
    }
}

impl<K: Dialect> DerefMut for Cursor<'_, K> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.parser
    }
}

impl<'text, K: Dialect> Cursor<'text, K> {
    /// Parses a whole file with `grammar`, into a node of the kind `root`.
    pub fn parse(
        tokens: Tokens<'text, K, SyntaxError<K>>,
        root: K,
        grammar: impl FnOnce(&mut Self),
    ) -> Parse<K> {
        let mut cursor = Cursor {
            parser: Parser::new(tokens),
            awaited: TokenSet::EMPTY,
            is_lost: false,
            mended_until: 0,
            stumbles: 0,
            stumbles_before_declaration: 0,
            suspect: None,
        };
        grammar(&mut cursor);
        cursor.parser.finish(root)
    }

    /// Wraps whatever `parse` consumes in a node.
    pub fn node(&mut self, kind: K, parse: impl FnOnce(&mut Self)) -> CompletedMarker<K> {
        let marker = self.start();
        parse(self);
        self.complete(marker, kind)
    }

    /// Wraps `first`, and whatever `parse` consumes, in a node.
    pub fn wrap(
        &mut self,
        first: CompletedMarker<K>,
        kind: K,
        parse: impl FnOnce(&mut Self),
    ) -> CompletedMarker<K> {
        let marker = self.precede(first);
        parse(self);
        self.complete(marker, kind)
    }

    /// Runs `parse`, whose recovery will not skip any of `followers`.
    pub fn awaiting<R>(&mut self, followers: TokenSet, parse: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.awaited;
        self.awaited = outer.union(followers);
        let result = parse(self);
        self.awaited = outer;
        result
    }

    /// Whether an enclosing construct can go on from the current token.
    pub fn at_awaited(&self) -> bool {
        self.at_any(self.awaited) || self.at_declaration_or_end()
    }

    pub fn at_declaration_or_end(&self) -> bool {
        self.at_end() || self.nth_starts_declaration(0)
    }

    /// Says that a declaration surely starts here.
    pub fn begin_declaration(&mut self) {
        (self.is_lost, self.mended_until) = (false, 0);
        self.stumbles_before_declaration = self.stumbles;
        self.synchronize();
    }

    /// Says that a statement starts here, which is sure if it starts a line after one of `after`.
    pub fn begin_statement(&mut self, after: TokenSet) {
        if after.contains(self.previous()) && self.at_line_start() {
            (self.is_lost, self.mended_until) = (false, 0);
            self.synchronize();
        }
    }

    /// Whether the parser has been lost since the declaration began.
    pub fn is_shaken(&self) -> bool {
        self.stumbles > self.stumbles_before_declaration
    }

    /// Reports a mistake that the parser has mended, so that it goes on as if there were none.
    pub fn mend(&mut self, range: TextRange, mistake: Mistake<K>) {
        match self.is_lost || self.is_recovering() {
            true => self.warning(SyntaxError { range, mistake: Mistake::FollowOn }),
            false => self.certain_error(SyntaxError { range, mistake }),
        }
        self.mended_until = self.position() + TOKENS_TO_CONFIRM;
    }

    /// Mends a mistake of the language's own at the current token.
    pub fn mend_here(&mut self, mistake: K::OwnMistake) {
        self.mend(self.current_range(), Mistake::Own(mistake));
    }

    /// Reports a mistake that leaves the parser lost.
    pub fn fail(&mut self, range: TextRange, mistake: Mistake<K>) {
        self.is_lost |= self.position() < self.mended_until;
        self.mend(range, mistake);
        self.is_lost = true;
        self.stumbles += 1;
    }

    /// Fails at the current token, in silence if an earlier mistake may have misled the parser.
    pub fn fail_unless_shaken(&mut self, mistake: Mistake<K>) {
        if self.is_shaken() {
            self.is_lost = true;
        }
        self.fail(self.current_range(), mistake);
    }

    /// The mistake of finding the current token.
    pub fn unexpected(&self, wanted: Wanted<K>) -> Mistake<K> {
        Mistake::Expected { wanted, previous: self.previous_range(), found: self.current_range() }
    }

    pub fn fail_expecting(&mut self, wanted: Wanted<K>) {
        let is_cut_short = self.at_end() || self.at_line_start() && self.at_awaited();
        let range = if is_cut_short { self.previous_range() } else { self.current_range() };
        self.fail(range, self.unexpected(wanted));
    }

    /// Reports that a `kind` was left out before the current token, and goes on without it.
    pub fn mend_missing(&mut self, kind: K) {
        self.mend(TextRange::empty(self.previous_range().end()), Mistake::Missing(kind));
    }

    /// Reports the current token as one too many, and skips it.
    pub fn drop_superfluous(&mut self) {
        self.mend(self.current_range(), Mistake::Superfluous);
        self.bump_into(K::ERROR);
    }

    /// Consumes a token of varying text, or fails.
    pub fn expect_token(&mut self, kind: K) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.fail_expecting(Wanted::One(kind));
        }
        is_there
    }

    /// Consumes a keyword or symbol. If it is not here, skips to it or goes on without it.
    pub fn expect(&mut self, kind: K) -> bool {
        if self.eat(kind) || self.eat_misspelt(kind) {
            return true;
        }
        let ends_a_line = self.at_end() || self.at_line_start();
        let distance = self.distance_to(kind, self.awaited);
        if ends_a_line && (kind == K::SEMICOLON || distance.is_none()) {
            self.fail(TextRange::empty(self.previous_range().end()), Mistake::Missing(kind));
            return false;
        }
        self.fail_expecting(Wanted::One(kind));
        let Some(distance) = distance else { return false };
        self.skip_through(distance);
        true
    }

    /// Whether the token `n` ahead is a `kind` that is mistyped, or spelt as in another language.
    pub fn nth_is_misspelt(&self, n: usize, kind: K) -> bool {
        let (found, text) = (self.nth(n), self.nth_text(n));
        let Some(right) = kind.fixed_text().filter(|_| found != K::EOF) else { return false };
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        let may_be_typo = found.fixed_text().is_none() && is_word(text) && is_word(right);
        let mut foreign = kind.foreign_spellings().iter();
        foreign.any(|spelling| spelling.eq_ignore_ascii_case(text))
            || may_be_typo && closest_name(text, [right]).is_some()
    }

    /// Consumes the current token as a `kind`, with an error, if that is what it seems to be.
    pub fn eat_misspelt(&mut self, kind: K) -> bool {
        let is_misspelt = !self.at_any(self.awaited) && self.nth_is_misspelt(0, kind);
        if is_misspelt {
            self.bump_misspelt(kind);
        }
        is_misspelt
    }

    /// Consumes the current token as a `kind`, with an error unless it is one.
    pub fn bump_misspelt(&mut self, kind: K) {
        if !self.at(kind) {
            self.mend(self.current_range(), Mistake::Misspelt(kind));
        }
        self.bump_as(kind);
    }

    /// How far ahead the next `kind` is, unless one of `stop` or a declaration comes first. What
    /// is inside a construct that opens on the way does not count.
    pub fn distance_to(&self, kind: K, stop: TokenSet) -> Option<usize> {
        if self.stumbles > STUMBLES_IN_JUNK {
            return None;
        }
        self.search_ahead(|_, found| match found {
            _ if found == kind => Search::Found,
            _ if stop.contains(found) => Search::GiveUp,
            _ => Search::Continue,
        })
    }

    /// Skips `distance` tokens and consumes the next.
    fn skip_through(&mut self, distance: usize) {
        self.skip_tokens(distance);
        self.bump();
    }

    /// After a failure, skips at least one token, and then up to where `resumes` holds.
    pub fn skip_to(&mut self, resumes: impl Fn(&Self) -> bool) {
        self.node(K::ERROR, |cursor| {
            cursor.bump();
            while !cursor.at_end() && !resumes(cursor) {
                cursor.bump();
            }
        });
    }
}
