//! The loop of a lexer, and the tokens that are scanned alike in every language.
//!
//! logos recognises symbols and the first character of each longer token. The rest is scanned
//! here, because its generated code can overflow the stack on a long token.

use hulk_parsing::{StrayCharacter, TextRange, TextSize, Tokens, scan};
use logos::Logos;

use crate::{Dialect, Mistake, SyntaxError};

/// The token being read, which grows to the right.
pub struct Lexeme<'text, K: Dialect> {
    source: &'text str,
    start: usize,
    end: usize,
    tokens: Tokens<'text, K, SyntaxError<K>>,
}

/// Splits `text` into tokens. `classify` gets what logos found at the start of each, if anything,
/// and may extend the lexeme.
pub fn tokenize<'text, K, Start>(
    text: &'text str,
    classify: impl Fn(Option<Start>, &mut Lexeme<'text, K>) -> K,
) -> Tokens<'text, K, SyntaxError<K>>
where
    K: Dialect,
    Start: Logos<'text, Source = str, Extras = ()>,
{
    let mut lexeme = Lexeme { source: text, start: 0, end: 0, tokens: Tokens::new(text) };
    while let Some(first) = lexeme.rest().chars().next() {
        lexeme.start = lexeme.end;
        let kind = if scan::is_blank(first) {
            lexeme.end += scan::blank_length(lexeme.rest());
            K::WHITESPACE
        } else {
            let mut lexer = Start::lexer(lexeme.rest());
            let start = lexer.next().and_then(Result::ok);
            lexeme.end += if start.is_some() { lexer.span().end } else { first.len_utf8() };
            classify(start, &mut lexeme)
        };
        lexeme.tokens.push(kind, lexeme.end);
    }
    lexeme.tokens
}

impl<'text, K: Dialect> Lexeme<'text, K> {
    pub fn text(&self) -> &'text str {
        &self.source[self.start..self.end]
    }

    /// The source after the lexeme.
    pub fn rest(&self) -> &'text str {
        &self.source[self.end..]
    }

    pub fn extend(&mut self, bytes: usize) {
        self.end += bytes;
    }

    /// Reports a mistake in the whole lexeme, which is still the token that was meant.
    pub fn report(&mut self, mistake: Mistake<K>) {
        self.report_last(self.end - self.start, mistake);
    }

    /// Reports a mistake in the last `bytes` of the lexeme.
    pub fn report_last(&mut self, bytes: usize, mistake: Mistake<K>) {
        self.tokens.error(SyntaxError { range: range(self.end - bytes, self.end), mistake });
    }

    /// Reports, at the first `bytes` of the lexeme, a mistake that may have swallowed tokens.
    fn disrupt(&mut self, bytes: usize, mistake: Mistake<K>) {
        let range = range(self.start, self.start + bytes);
        self.tokens.disruptive_error(SyntaxError { range, mistake });
    }

    pub fn symbol(&self) -> K {
        K::symbol(self.text()).expect("the grammar names each symbol of the lexer")
    }

    pub fn word(&mut self) -> &'text str {
        self.extend(scan::word_length(self.rest()));
        self.text()
    }

    /// Reads decimal digits, and reports a value above `largest`.
    pub fn integer(&mut self, largest: Option<i64>) {
        self.extend(scan::length_while(self.rest(), |next| next.is_ascii_digit()));
        if let Some(largest) = largest
            && !self.text().parse().is_ok_and(|value: i64| value <= largest)
        {
            self.report(Mistake::IntegerTooLarge { largest });
        }
    }

    pub fn line_comment(&mut self) -> K {
        self.extend(scan::line_length(self.rest()));
        K::COMMENT
    }

    /// Reads a comment that ends at the first `closer`.
    pub fn block_comment(&mut self, closer: &'static str) -> K {
        match scan::length_through(self.rest(), closer) {
            Some(length) => self.extend(length),
            None => self.unclosed_comment(closer, false),
        }
        K::COMMENT
    }

    /// Reads a comment in which the opener just read may appear again.
    pub fn nesting_comment(&mut self, closer: &'static str) -> K {
        let (opener, rest) = (self.text().as_bytes(), self.rest().as_bytes());
        let (mut depth, mut length, mut holds_another) = (1usize, 0, false);
        while depth > 0 && length < rest.len() {
            if rest[length..].starts_with(closer.as_bytes()) {
                (depth, length) = (depth - 1, length + closer.len());
            } else if rest[length..].starts_with(opener) {
                (depth, length, holds_another) = (depth + 1, length + opener.len(), true);
            } else {
                length += 1;
            }
        }
        match depth {
            0 => self.extend(length),
            _ => self.unclosed_comment(closer, holds_another),
        }
        K::COMMENT
    }

    fn unclosed_comment(&mut self, closer: &'static str, holds_another: bool) {
        self.disrupt(self.text().len(), Mistake::UnclosedComment { closer, holds_another });
        self.end = self.source.len();
    }

    /// Reads a string after its opening `"`. `special` is called after each backslash and NUL, and
    /// consumes what belongs with it.
    pub fn string(&mut self, special: impl Fn(&mut Self, char)) {
        loop {
            let plain = self.rest().find(['"', '\\', '\0', '\n', '\r']);
            self.extend(plain.unwrap_or(self.rest().len()));
            match self.rest().chars().next() {
                Some('"') => return self.extend(1),
                Some(character @ ('\\' | '\0')) => {
                    self.extend(1);
                    special(self, character);
                }
                _ => return self.unclosed_string(),
            }
        }
    }

    /// If the next line seems to close the string, its quote must not open a second bad one.
    fn unclosed_string(&mut self) {
        self.disrupt(1, Mistake::UnclosedString);
        let next = self.rest().trim_start_matches(['\r', '\n']);
        let line = &next[..scan::line_length(next)];
        let quotes: Vec<usize> = line.match_indices('"').map(|(offset, _)| offset).collect();
        if let [only] = quotes[..]
            && !line[only + 1..].starts_with(char::is_alphanumeric)
        {
            self.extend(self.rest().len() - next.len() + only + 1);
        }
    }

    /// Reads a string in single or typographic quotes, if one starts here and ends on its line.
    pub fn misquoted_string(&mut self) -> bool {
        /// How far the closing quote is sought, so that a line of junk takes linear time.
        const LONGEST: usize = 400;
        let is_quote = |character| {
            let meant = StrayCharacter(character).look_alike();
            character == '\'' || matches!(meant, Some("\"" | "'"))
        };
        let Some(opener) = self.text().chars().next().filter(|first| is_quote(*first)) else {
            return false;
        };
        let near = &self.rest()[..self.rest().floor_char_boundary(LONGEST)];
        let mut line = near[..scan::line_length(near)].char_indices();
        let Some((offset, closer)) = line.find(|(_, next)| is_quote(*next) || *next == '"') else {
            return false;
        };
        self.extend(offset + closer.len_utf8());
        self.report(Mistake::WrongQuotes(StrayCharacter(opener)));
        true
    }

    /// Reports a character that starts no token. It stands for the symbol that it resembles.
    pub fn stray(&mut self) -> K {
        let first = StrayCharacter(self.text().chars().next().unwrap_or_default());
        if let Some(meant) = first.look_alike().and_then(K::symbol) {
            self.report(Mistake::Stray(first));
            return meant;
        }
        let is_junk = |next: char| {
            let is_exotic = !(next.is_ascii_graphic() || next.is_alphabetic());
            next == first.0 || is_exotic && !scan::is_blank(next)
        };
        self.extend(scan::length_while(self.rest(), is_junk));
        self.disrupt(self.text().len(), Mistake::Stray(first));
        K::STRAY
    }

    /// Reports the opener of another language's comment, and reads that comment through `closer`
    /// or else to the end of the line.
    pub fn foreign_comment(&mut self, closer: Option<&str>, mistake: K::OwnMistake) -> K {
        self.report(Mistake::Own(mistake));
        match closer {
            Some(closer) => {
                self.extend(scan::length_through(self.rest(), closer).unwrap_or(self.rest().len()));
                K::COMMENT
            }
            None => self.line_comment(),
        }
    }

    /// Reports the lexeme as a mistake of the language's own, and hides it from the parser.
    pub fn reject(&mut self, mistake: K::OwnMistake) -> K {
        self.disrupt(self.text().len(), Mistake::Own(mistake));
        K::STRAY
    }
}

fn range(start: usize, end: usize) -> TextRange {
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
