//! Reporting a mistake once, and getting past it.
//!
//! One mistake often trips a parser several times: in `f(1 +; 2)` the operand is missing, and then
//! so is the `)`. So after an error the parser is *recovering* until a few tokens have parsed, and
//! errors in that stretch are suppressed. A lexical error that may have hidden a token, such as an
//! unclosed string, has the same effect on the tokens around it.

use crate::{Kind, MAX_ERRORS, ParseError, Parser, TokenSet};

/// After a mistake, this many tokens must parse before another error is reported.
const TOKENS_TO_RECOVER: usize = 3;

/// The outcome of a parse that builds no tree, and only shows how well some tokens parse.
pub struct Trial<E> {
    /// The syntactic errors as they were found, each with the parser's position at that time.
    pub errors: Vec<(usize, E)>,
    /// The number of skipped tokens plus the number of suppressed errors. Fewer is better.
    pub stumbles: usize,
}

pub(crate) struct Reports<E> {
    /// The lexer's errors and warnings, and then the parser's warnings.
    others: Vec<E>,
    /// The syntactic errors, each with the index of the token at which it was found.
    errors: Vec<(usize, E)>,
    warning_count: usize,
    stumbles: usize,
    /// Errors before the token with this index are suppressed, as effects of an earlier one.
    quiet_until: usize,
    /// Lexical errors before the token with this index no longer suppress anything.
    synchronized_at: usize,
}

impl<E: ParseError> Reports<E> {
    pub(crate) fn new(lexical: Vec<E>) -> Self {
        Reports {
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
        let recent = (self.position + 1).saturating_sub(TOKENS_TO_RECOVER);
        let nearby = &self.tokens[recent.max(self.reports.synchronized_at)..=self.position];
        self.position < self.reports.quiet_until || nearby.iter().any(|token| token.is_disrupted)
    }

    /// Reports an error after which the parser may be off track, unless it [is recovering](Self::is_recovering).
    #[cold]
    pub fn error(&mut self, error: E) {
        if self.is_recovering() {
            self.reports.stumbles += 1;
        } else {
            self.certain_error(error);
        }
        self.start_recovering();
    }

    /// Reports a mistake whose meaning is clear. It is never suppressed, and suppresses nothing.
    #[cold]
    pub fn certain_error(&mut self, error: E) {
        if !self.is_too_deep && self.error_count() < MAX_ERRORS {
            self.reports.errors.push((self.position, error));
        }
    }

    /// Reports a form that is accepted. Warnings have their own limit, apart from that of errors.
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

    /// The errors and warnings so far, the lexer's among them, in no order.
    pub fn errors(&self) -> impl Iterator<Item = &E> {
        self.reports.others.iter().chain(self.reports.errors.iter().map(|(_, error)| error))
    }

    /// Ends the parse without building a tree.
    pub fn into_trial(self) -> Trial<E> {
        Trial { errors: self.reports.errors, stumbles: self.reports.stumbles }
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

    fn start_recovering(&mut self) {
        self.reports.quiet_until = self.position + TOKENS_TO_RECOVER;
    }

    /// Puts what `consume` consumes in an error node. The caller reports why.
    pub fn skip(&mut self, consume: impl FnOnce(&mut Self)) {
        let start = self.position;
        self.node(K::ERROR, consume);
        if self.position > start {
            self.reports.stumbles += self.position - start;
            self.start_recovering();
        }
    }

    pub fn skip_token(&mut self) {
        self.skip(Self::bump);
    }

    pub fn skip_tokens(&mut self, count: usize) {
        self.skip(|parser| {
            for _ in 0..count {
                parser.bump();
            }
        });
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
