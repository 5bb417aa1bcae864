//! Reporting a mistake once, and getting past it.

use crate::{Kind, MAX_ERRORS, ParseError, Parser, TokenSet};

/// After a mistake, this many tokens must parse before another error is believed.
const TOKENS_TO_REGAIN_TRUST: usize = 3;

/// How well some tokens parsed.
pub struct Trial<E> {
    /// The syntactic errors as they were found, each with the parser's position at that time.
    pub errors: Vec<(usize, E)>,
    /// How many tokens were skipped, and errors held back.
    pub stumbles: usize,
}

pub(crate) struct Reports<E> {
    /// The lexer's errors and warnings, and then the parser's warnings.
    others: Vec<E>,
    /// Each with the position at which it was found.
    errors: Vec<(usize, E)>,
    warning_count: usize,
    stumbles: usize,
    has_lexical_errors: bool,
    /// Errors before this position follow from an earlier one.
    quiet_until: usize,
    /// Lexical errors before this position no longer excuse anything.
    synchronized_at: usize,
}

impl<E: ParseError> Reports<E> {
    pub(crate) fn new(lexical: Vec<E>, lexical_warnings: usize) -> Self {
        Reports {
            has_lexical_errors: lexical.len() > lexical_warnings,
            others: lexical,
            errors: Vec::new(),
            warning_count: 0,
            stumbles: 0,
            quiet_until: 0,
            synchronized_at: 0,
        }
    }

    pub(crate) fn into_sorted(mut self) -> Vec<E> {
        self.others.extend(self.errors.into_iter().map(|(_, error)| error));
        self.others.sort_by_key(|error| error.range().start());
        self.others
    }
}

impl<K: Kind, E: ParseError> Parser<'_, K, E> {
    /// Whether an error here would follow from an earlier one, lexical or syntactic.
    pub fn is_recovering(&self) -> bool {
        let recent = (self.position + 1).saturating_sub(TOKENS_TO_REGAIN_TRUST);
        let nearby = &self.tokens[recent.max(self.reports.synchronized_at)..=self.position];
        self.position < self.reports.quiet_until || nearby.iter().any(|token| token.is_disrupted)
    }

    /// Reports that the parser is lost here, unless it [is recovering](Self::is_recovering).
    #[cold]
    pub fn error(&mut self, error: E) {
        if self.is_recovering() {
            self.reports.stumbles += 1;
        } else {
            self.certain_error(error);
        }
        self.distrust();
    }

    /// Reports a mistake that is understood: it hides no other error, and none hides it.
    #[cold]
    pub fn certain_error(&mut self, error: E) {
        if !self.is_too_deep && self.error_count() < MAX_ERRORS {
            self.reports.errors.push((self.position, error));
        }
    }

    /// Reports a form that is accepted. Warnings never crowd errors out.
    #[cold]
    pub fn warning(&mut self, warning: E) {
        if !self.is_too_deep && self.reports.warning_count < MAX_ERRORS {
            self.reports.warning_count += 1;
            self.reports.others.push(warning);
        }
    }

    /// How many syntactic errors there are so far.
    pub fn error_count(&self) -> usize {
        self.reports.errors.len()
    }

    /// Ends without a tree.
    pub fn into_trial(self) -> Trial<E> {
        Trial { errors: self.reports.errors, stumbles: self.reports.stumbles }
    }

    /// Whether there is no error so far, lexical or syntactic.
    pub fn is_flawless(&self) -> bool {
        self.reports.errors.is_empty() && !self.reports.has_lexical_errors
    }

    /// Whether the lexer reported a disruptive error in or just before the current token.
    pub fn is_disrupted(&self) -> bool {
        self.tokens[self.position].is_disrupted
    }

    /// Says that the parser is surely back on track, as at the keyword of a declaration.
    #[inline]
    pub fn synchronize(&mut self) {
        self.reports.quiet_until = 0;
        self.reports.synchronized_at = self.position;
    }

    fn distrust(&mut self) {
        self.reports.quiet_until = self.position + TOKENS_TO_REGAIN_TRUST;
    }

    /// Puts what `consume` consumes in an error node. The caller reports why.
    pub fn skip(&mut self, consume: impl FnOnce(&mut Self)) {
        let start = self.position;
        self.node(K::ERROR, consume);
        if self.position > start {
            self.reports.stumbles += self.position - start;
            self.distrust();
        }
    }

    pub fn skip_token(&mut self) {
        self.skip(Self::bump);
    }

    /// Runs `element` until a token in `stop`, or the end. It cannot hang: if a round consumes
    /// nothing, for which `element` must have reported an error, a token is skipped.
    #[inline]
    pub fn repeat_until(&mut self, stop: TokenSet, element: impl FnMut(&mut Self)) {
        self.repeat_while(|parser| !parser.at_any(stop), element);
    }

    /// Like [`Parser::repeat_until`], for a condition that a set cannot express.
    #[inline]
    pub fn repeat_while(
        &mut self,
        goes_on: impl Fn(&Self) -> bool,
        mut element: impl FnMut(&mut Self),
    ) {
        while !self.at_end() && goes_on(self) {
            let before = self.position;
            element(self);
            if self.position == before {
                self.skip_token();
            }
        }
    }
}
