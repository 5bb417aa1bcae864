//! Cuts text into tokens: `let x = 1` into `LET_KW`, `IDENT`, `EQ`, `NUMBER` and the spaces.
//!
//! After a mistake the lexer reports it and gives the token that was likely meant, so that the
//! parser has nothing to add: `'hi'` becomes a `STRING`, and `≤` becomes `LT_EQ`. A name or value
//! that is beyond that, such as `8ball`, becomes `MALFORMED`, which the parser accepts as either.

mod comments;
mod strings;
mod underscores;

use hulk_parsing::{StrayCharacter, TextRange, TextSize, scan, token_set};
use logos::Logos;
pub(crate) use strings::string_value;
pub(crate) use underscores::report_leading_underscores;

use crate::SyntaxKind::{self, *};
use crate::error::{LexicalMistake, RelaxedForm, SyntaxError};
use crate::sections;

pub(crate) type Tokens<'text> = hulk_parsing::Tokens<'text, SyntaxKind, SyntaxError>;

/// A whole token, or the start of one that can be long, which [`Lexer`] scans to its end.
#[derive(Logos, Clone, Copy)]
enum Lexeme {
    #[token("(", |_| L_PAREN)]
    #[token(")", |_| R_PAREN)]
    #[token("[", |_| L_BRACKET)]
    #[token("]", |_| R_BRACKET)]
    #[token("{", |_| L_BRACE)]
    #[token("}", |_| R_BRACE)]
    #[token(".", |_| DOT)]
    #[token(",", |_| COMMA)]
    #[token(":", |_| COLON)]
    #[token(";", |_| SEMICOLON)]
    #[token("=", |_| EQ)]
    #[token(":=", |_| COLON_EQ)]
    #[token("=>", |_| FAT_ARROW)]
    #[token("->", |_| THIN_ARROW)]
    #[token("+", |_| PLUS)]
    #[token("-", |_| MINUS)]
    #[token("*", |_| STAR)]
    #[token("/", |_| SLASH)]
    #[token("%", |_| PERCENT)]
    #[token("^", |_| CARET)]
    #[token("**", |_| STAR_STAR)]
    #[token("@", |_| AT)]
    #[token("@@", |_| AT_AT)]
    #[token("<", |_| LT)]
    #[token(">", |_| GT)]
    #[token("<=", |_| LT_EQ)]
    #[token(">=", |_| GT_EQ)]
    #[token("==", |_| EQ_EQ)]
    #[token("!=", |_| BANG_EQ)]
    #[token("&", |_| AMP)]
    #[token("&&", |_| AMP_AMP)]
    #[token("|", |_| PIPE)]
    #[token("||", |_| PIPE_PIPE)]
    #[token("!", |_| BANG)]
    Symbol(SyntaxKind),
    #[regex("[0-9]")]
    Digit,
    #[token("\"")]
    Quote,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
}

pub(crate) fn tokenize(text: &str) -> Tokens<'_> {
    let mut lexer = Lexer {
        text,
        tokens: Tokens::new(text),
        last_dollar: (0, false),
        is_past_last_comment_end: false,
    };
    let mut start = 0;
    while start < text.len() {
        let (kind, length) = lexer.token(start);
        start += length;
        lexer.tokens.push(kind, start);
    }
    lexer.tokens
}

struct Lexer<'text> {
    text: &'text str,
    tokens: Tokens<'text>,
    /// How many tokens came before the last `$`, and whether it was among a macro's parameters.
    last_dollar: (usize, bool),
    /// No `*/` is left, so searching for one again would only take time.
    is_past_last_comment_end: bool,
}

/// A token's kind and its length in bytes.
type Scanned = (SyntaxKind, usize);

impl Lexer<'_> {
    #[inline]
    fn token(&mut self, start: usize) -> Scanned {
        let rest = &self.text[start..];
        // Two tokens in three are blanks or words, which are quicker to scan without logos.
        match rest.as_bytes()[0] {
            b' ' | b'\t' | b'\r' | b'\n' => return (WHITESPACE, scan::blank_length(rest)),
            b'a'..=b'z' | b'A'..=b'Z' => {
                let length = scan::word_length(rest);
                return (SyntaxKind::from_keyword(&rest[..length]).unwrap_or(IDENT), length);
            }
            _ => {}
        }
        let mut lexemes = Lexeme::lexer(rest);
        match lexemes.next() {
            Some(Ok(Lexeme::Symbol(kind))) => (kind, lexemes.span().end),
            Some(Ok(Lexeme::Digit)) => self.number(start),
            Some(Ok(Lexeme::Quote)) => self.string(start),
            Some(Ok(Lexeme::LineComment)) => (COMMENT, scan::line_length(rest)),
            Some(Ok(Lexeme::BlockComment)) => self.block_comment(start),
            Some(Err(())) | None => self.uncommon_token(start),
        }
    }

    fn number(&mut self, start: usize) -> Scanned {
        let rest = &self.text[start..];
        let digits_at = |at: usize| scan::length_while(&rest[at..], |next| next.is_ascii_digit());
        let mut length = digits_at(0);
        if let [b'.', b'0'..=b'9', ..] = rest.as_bytes()[length..] {
            length += 1 + digits_at(length + 1);
        }
        match rest.as_bytes()[length..] {
            [b'e' | b'E', b'0'..=b'9', ..] => length += 1 + digits_at(length + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => length += 2 + digits_at(length + 2),
            _ => {}
        }
        let suffix = scan::word_length(&rest[length..]);
        if suffix == 0 {
            return (NUMBER, length);
        }
        let text = &rest[..length + suffix];
        let mut error =
            LexicalMistake::MalformedNumber(scan::excerpt(text)).at(range(start, text.len()));
        if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
            error = error.replaced_by(text.replace('_', ""));
        } else if rest[length..].starts_with(char::is_alphabetic)
            && !text.starts_with('0')
            && self.may_be_product()
        {
            error = error.replaced_by(format!("{} * {}", &text[..length], &text[length..]));
        }
        self.tokens.disruptive_error(error);
        (MALFORMED, text.len())
    }

    /// Whether a `3n` here can be written `3 * n`: it declares no name, and is no divisor or exponent.
    fn may_be_product(&self) -> bool {
        let before = token_set![
            PLUS, MINUS, STAR, EQ, COLON_EQ, FAT_ARROW, L_PAREN, L_BRACKET, ELSE_KW, COLON
        ];
        self.tokens.significant().last().is_some_and(|token| before.contains(token.kind))
    }

    /// A token that starts with a character which is not ASCII, or which HULK does not use.
    #[cold]
    fn uncommon_token(&mut self, start: usize) -> Scanned {
        let rest = &self.text[start..];
        let character = rest.chars().next().expect("the text has not ended");
        let here = range(start, character.len_utf8());
        let look_alike = StrayCharacter(character).look_alike();
        if let Some(string) = self.wrongly_quoted_string(start, character) {
            string
        } else if let Some(kind) = look_alike.and_then(SyntaxKind::from_symbol) {
            let error = LexicalMistake::LookAlike(StrayCharacter(character)).at(here);
            self.tokens.disruptive_error(error.replaced_by(look_alike.unwrap_or_default()));
            (kind, character.len_utf8())
        } else if scan::is_blank(character) {
            (WHITESPACE, scan::blank_length(rest))
        } else if character.is_alphabetic() {
            (IDENT, scan::word_length(rest))
        } else if character == '#' {
            // Without the space, `a /# b` would lose its `/` to the comment.
            let standard = if self.text[..start].ends_with('/') { " //" } else { "//" };
            self.tokens.warning(RelaxedForm::HashComment.at(here).replaced_by(standard));
            (COMMENT, scan::line_length(rest))
        } else if character == '_' {
            // `report_leading_underscores` reports it, together with its other uses.
            (MALFORMED, scan::word_length(rest))
        } else if character == '$' {
            self.dollar(start)
        } else {
            self.stray_characters(start, StrayCharacter(character))
        }
    }

    /// A run of characters that belong to no token is one mistake.
    fn stray_characters(&mut self, start: usize, first: StrayCharacter) -> Scanned {
        let is_stray = |next: char| match next {
            '~' | '?' | '\\' => true,
            _ if next.is_ascii_graphic() || next.is_alphabetic() || scan::is_blank(next) => false,
            _ => StrayCharacter(next).look_alike().is_none(),
        };
        let width = first.0.len_utf8();
        let length = width + scan::length_while(&self.text[start + width..], is_stray);
        let error = LexicalMistake::StrayCharacter(first).at(range(start, length));
        self.tokens.disruptive_error(if first.is_invisible() { error.removed() } else { error });
        (STRAY, length)
    }

    /// A `$` is a token only before a parameter of a macro. Anywhere else it is a lexical error.
    fn dollar(&mut self, start: usize) -> Scanned {
        let is_among_params = self.is_among_macro_params();
        let tokens = self.tokens.significant();
        self.last_dollar = (tokens.len(), is_among_params);
        let previous = tokens.last().map_or(EOF, |token| token.kind);
        if is_among_params && matches!(previous, L_PAREN | COMMA) {
            return (DOLLAR, 1);
        }
        let name_length = scan::word_length(&self.text[start + 1..]);
        let error = LexicalMistake::MisplacedDollar.at(range(start, 1));
        if name_length == 0 {
            self.tokens.disruptive_error(error);
            return (STRAY, 1);
        }
        self.tokens.disruptive_error(error.removed());
        self.tokens.push(STRAY, start + 1);
        (MALFORMED, 1 + name_length)
    }

    /// Whether the innermost open parenthesis follows `def name`. It looks no further back than
    /// the last `$`, which keeps lexing linear.
    fn is_among_macro_params(&self) -> bool {
        let tokens = self.tokens.significant();
        let (known_until, was_among_params) = self.last_dollar;
        let mut depth = 0usize;
        for index in (known_until..tokens.len()).rev() {
            match tokens[index].kind {
                R_PAREN => depth += 1,
                L_PAREN if depth > 0 => depth -= 1,
                L_PAREN => {
                    let keyword = index.checked_sub(2).map(|at| &self.text[tokens[at].range]);
                    return matches!(keyword, Some("def" | "define"))
                        && token_set![IDENT, MALFORMED].contains(tokens[index - 1].kind);
                }
                _ if sections::is_head(self.text, tokens, index) => return false,
                _ => {}
            }
        }
        was_among_params && depth == 0
    }
}

fn range(start: usize, length: usize) -> TextRange {
    TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
}
