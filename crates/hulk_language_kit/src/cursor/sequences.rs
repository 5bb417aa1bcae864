//! Repetitions, lists and chains of operators.

use hulk_parsing::{CompletedMarker, TokenSet};

use crate::{Cursor, Dialect, Mistake, Wanted};

impl<K: Dialect> Cursor<'_, K> {
    /// Runs `element` while `goes_on` holds. A round that consumes nothing must have failed, and
    /// is followed by skipping a token.
    pub fn repeat(&mut self, goes_on: impl Fn(&Self) -> bool, mut element: impl FnMut(&mut Self)) {
        while !self.at_end() && goes_on(self) {
            let before = self.position();
            element(self);
            if self.position() == before {
                self.skip_token();
            }
        }
    }

    /// One or more elements with commas between them.
    pub fn separated(&mut self, mut element: impl FnMut(&mut Self)) {
        self.awaiting(TokenSet::EMPTY.with(K::COMMA), |cursor| {
            element(cursor);
            while cursor.eat(K::COMMA) {
                element(cursor);
            }
        });
    }

    /// A list in brackets, which may be empty. Its elements start with one of `first`.
    pub fn list(
        &mut self,
        [opener, closer]: [K; 2],
        first: TokenSet,
        mut element: impl FnMut(&mut Self),
    ) {
        let outer = self.awaited;
        self.enclosed(opener, closer, |cursor| {
            let mut goes_on = cursor.at_any(first) || !cursor.at_awaited();
            while goes_on {
                let before = cursor.position();
                cursor.awaiting(TokenSet::EMPTY.with(K::COMMA), &mut element);
                if cursor.at(K::COMMA) && cursor.nth(1) == closer {
                    return cursor.drop_superfluous();
                }
                goes_on = cursor.eat(K::COMMA)
                    || cursor.position() > before && cursor.assume_comma(first, closer, outer);
            }
        });
    }

    /// Whether another element follows, though no comma announced it.
    fn assume_comma(&mut self, first: TokenSet, closer: K, stop: TokenSet) -> bool {
        let follows = self.at_any(first) && self.distance_to(closer, stop).is_some();
        if follows {
            self.fail_expecting(Wanted::Either(K::COMMA, closer));
        }
        follows
    }

    /// Operands with operators between them, grouped to the left. `operator` gives the kind of the
    /// current token, if it is one.
    pub fn chain(
        &mut self,
        operator: impl Fn(&mut Self) -> Option<K>,
        operand: impl Fn(&mut Self) -> Option<CompletedMarker<K>>,
    ) -> Option<CompletedMarker<K>> {
        let mut left = operand(self)?;
        while let Some(kind) = operator(self) {
            left = self.wrap(left, K::BINARY, |cursor| {
                cursor.bump_as(kind);
                operand(cursor);
            });
        }
        Some(left)
    }

    /// The kind of the current token, if it is one of `kinds`.
    pub fn current_in(&self, kinds: TokenSet) -> Option<K> {
        self.at_any(kinds).then(|| self.current())
    }

    /// Like [`Cursor::current_in`], but another language's spelling of one of `kinds` counts too,
    /// with an error, if one of `operands` follows.
    pub fn operator(&mut self, kinds: &[K], operands: TokenSet) -> Option<K> {
        if kinds.contains(&self.current()) {
            return Some(self.current());
        }
        let is_infix = operands.contains(self.nth(1)) && !self.at_line_start();
        let meant = *kinds.iter().find(|kind| is_infix && self.nth_is_misspelt(0, **kind))?;
        self.mend(self.current_range(), Mistake::Misspelt(meant));
        Some(meant)
    }

    /// An operand, or two that are compared.
    pub fn comparison(
        &mut self,
        operand: impl Fn(&mut Self) -> Option<CompletedMarker<K>>,
    ) -> Option<CompletedMarker<K>> {
        let mut left = operand(self)?;
        let (first, mut operators) = (self.current_range(), 0);
        while self.at_any(K::COMPARISONS) {
            operators += 1;
            if operators == 2 {
                self.fail(self.current_range(), Mistake::ChainedComparison { first });
            }
            left = self.wrap(left, K::BINARY, |cursor| {
                cursor.bump();
                operand(cursor);
            });
        }
        Some(left)
    }
}
