//! Constructs that open and close, with brackets or with keywords.

use hulk_parsing::{TextRange, TokenSet, scan};

use crate::{Cursor, Dialect, Mistake, Wanted};

/// The token that opened a construct.
#[derive(Clone, Copy)]
pub struct Opener {
    range: TextRange,
    stumbles_before: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Suspect<K> {
    opener: TextRange,
    closer: K,
    taken: TextRange,
}

impl<K: Dialect> Cursor<'_, K> {
    /// Consumes the current token as the `kind` that opens a construct.
    pub fn open(&mut self, kind: K) -> Opener {
        let opener = self.opener_here();
        self.bump_misspelt(kind);
        opener
    }

    /// Like [`Cursor::open`], where the token may not be there.
    pub fn expect_open(&mut self, kind: K) -> Opener {
        let opener = self.opener_here();
        self.expect(kind);
        opener
    }

    fn opener_here(&self) -> Opener {
        Opener { range: self.current_range(), stumbles_before: self.stumbles }
    }

    /// Parses an `opener`, then `inside`, then a `closer`.
    pub fn enclosed(&mut self, opener: K, closer: K, inside: impl FnOnce(&mut Self)) {
        let opener = self.open(opener);
        self.awaiting(TokenSet::EMPTY.with(closer), inside);
        self.close(opener, closer);
    }

    pub fn close(&mut self, opener: Opener, closer: K) {
        if self.at(closer) {
            self.judge_indentation(opener, closer);
            self.bump();
        } else if self.eat_misspelt(closer) {
            // It was reported as such.
        } else if let Some(distance) = self.distance_to(closer, self.awaited) {
            self.fail_expecting(Wanted::One(closer));
            self.skip_through(distance);
        } else {
            self.fail_unclosed(opener, closer);
        }
    }

    fn fail_unclosed(&mut self, opener: Opener, closer: K) {
        // A mistake inside may have eaten the closer.
        self.is_lost |= self.stumbles > opener.stumbles_before;
        let is_inside = |suspect: &Suspect<K>| suspect.opener.start() > opener.range.start();
        let (range, found) = match self.suspect.take().filter(is_inside) {
            Some(suspect) if suspect.closer == closer => (suspect.opener, suspect.taken),
            _ => (opener.range, self.current_range()),
        };
        self.fail(range, Mistake::Unclosed { closer, found });
    }

    /// An inner construct that lacks its closer takes that of an outer one, and only the layout
    /// tells which of them is to blame.
    fn judge_indentation(&mut self, opener: Opener, closer: K) {
        let taken = self.current_range();
        // The robbed construct takes a closer in its turn, which is no news.
        let is_news = self.suspect.is_none_or(|known| known.opener.start() < opener.range.start());
        if is_news
            && self.at_line_start()
            && let Some(indentation) = scan::indentation(self.text(), taken.start().into())
            && Some(indentation) < scan::indentation(self.text(), opener.range.start().into())
        {
            self.suspect = Some(Suspect { opener: opener.range, closer, taken });
        }
    }
}
