//! String literals: where they end, even when badly quoted, and what they stand for.

use std::borrow::Cow;

use hulk_parsing::{StrayCharacter, scan, token_set};

use super::{Lexer, Scanned, range};
use crate::SyntaxKind::*;
use crate::error::LexicalMistake;
use crate::sections;

/// How far to look for the end of a string that is already known to be wrong.
const LONGEST_GUESS: usize = 1000;

fn escaped(letter: char) -> Option<char> {
    match letter {
        '"' | '\\' => Some(letter),
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        _ => None,
    }
}

/// The text that a string token stands for. For a string with errors it is a best guess.
pub(crate) fn string_value(token: &str) -> Cow<'_, str> {
    let mut inside = token.chars();
    inside.next();
    inside.next_back();
    if !inside.as_str().contains('\\') {
        return Cow::Borrowed(inside.as_str());
    }
    let mut value = String::with_capacity(token.len());
    while let Some(character) = inside.next() {
        match character {
            '\\' => value.extend(inside.next().map(|letter| escaped(letter).unwrap_or(letter))),
            _ => value.push(character),
        }
    }
    Cow::Owned(value)
}

impl Lexer<'_> {
    pub(super) fn string(&mut self, start: usize) -> Scanned {
        let rest = &self.text[start..];
        let mut bad_escapes = Vec::new();
        let mut length = 1;
        loop {
            let is_special = |byte| matches!(byte, b'"' | b'\\' | b'\n' | b'\r');
            length += rest[length..].bytes().take_while(|&byte| !is_special(byte)).count();
            let mut ahead = rest[length..].chars();
            match (ahead.next(), ahead.next()) {
                (Some('"'), _) => break,
                (Some('\\'), Some(letter)) if !matches!(letter, '\n' | '\r') => {
                    if escaped(letter).is_none() {
                        bad_escapes.push((start + length, letter));
                    }
                    length += 1 + letter.len_utf8();
                }
                _ => return self.unclosed_string(start),
            }
        }
        for (backslash, letter) in bad_escapes {
            let error =
                LexicalMistake::UnknownEscape(letter).at(range(backslash, 1 + letter.len_utf8()));
            let fix = if letter == '\'' { "'".to_owned() } else { format!("\\\\{letter}") };
            self.tokens.error(error.replaced_by(fix));
        }
        (STRING, length + 1)
    }

    #[cold]
    fn unclosed_string(&mut self, start: usize) -> Scanned {
        let rest = &self.text[start..];
        let line = &rest[..scan::line_length(rest)];
        // Each of these guesses ends the token early, which on a long line would be quadratic.
        let is_short = line.len() <= LONGEST_GUESS;
        if is_short && let Some(at) = line.rfind(['”', '“']) {
            let quote = line[at..].chars().next().expect("it was just found");
            let error = LexicalMistake::LookAlike(StrayCharacter(quote));
            self.tokens.error(error.at(range(start + at, quote.len_utf8())).replaced_by("\""));
            return (STRING, at + quote.len_utf8());
        }
        if let Some(length) = end_on_a_later_line(rest, line.len()) {
            self.tokens
                .disruptive_error(LexicalMistake::MultilineString.at(range(start, line.len())));
            return (STRING, length);
        }
        if is_short && let Some(first) = self.start_of_unpaired_text(start, &line[1..]) {
            let text = range(first, start + 1 - first);
            self.tokens.rewind(first);
            let mut error = LexicalMistake::UnpairedQuote.at(text);
            if let Some(offset) = place_of_unpaired_quote(&self.text[first..start]) {
                error = error.with_fix(range(first + offset, 0), "\"");
            }
            self.tokens.disruptive_error(error);
            return (MALFORMED, 1);
        }
        // What closes the call or the statement was hardly meant as text.
        let code = line.trim_end_matches([')', ']', ';', ',', '{', '}', ' ', '\t']);
        let end = start_of_code_in_string(code).filter(|_| is_short).unwrap_or(code.len());
        let error = LexicalMistake::UnclosedString.at(range(start, end));
        self.tokens.disruptive_error(error.with_fix(range(start + end, 0), "\""));
        (MALFORMED, end)
    }

    /// In `print(hello world");` the lone quote ends a string whose opening quote is missing, and
    /// `hello world` has been lexed as code. This gives the offset at which such text seems to begin.
    fn start_of_unpaired_text(&self, quote: usize, after: &str) -> Option<usize> {
        const MOST_TOKENS: usize = 64;
        let tokens = self.tokens.significant();
        let starts_text = token_set![L_PAREN, L_BRACKET, EQ, COLON_EQ, FAT_ARROW, AT, AT_AT, EQ_EQ];
        let is_closing = after.trim_start().starts_with([')', ']', ';', '@'])
            || after.trim_start().starts_with("in ");
        if !is_closing || starts_text.with(COMMA).contains(tokens.last()?.kind) {
            return None;
        }
        let is_on_line = |&index: &usize| {
            let between = &self.text[tokens[index].range.start().into()..quote];
            between.len() <= LONGEST_GUESS && !scan::has_line_break(between)
        };
        let line_start = (0..tokens.len()).rev().take(MOST_TOKENS).take_while(is_on_line).last()?;
        // A string that touches the word after it was cut short by the quote that opens another.
        let is_cut_short = |&index: &usize| {
            let after = &self.text[tokens[index].range.end().into()..];
            tokens[index].kind == STRING && after.starts_with(char::is_alphanumeric)
        };
        let doubtful = (line_start..tokens.len()).find(is_cut_short).unwrap_or(tokens.len() - 1);
        let before =
            (line_start..doubtful).rfind(|&index| starts_text.contains(tokens[index].kind));
        let Some(before) = before else { return Some(tokens[line_start].range.start().into()) };
        let end = usize::from(tokens[before].range.end());
        Some(end + scan::blank_length(&self.text[end..]))
    }

    /// A string between single quotes, backticks or typographic quotes.
    pub(super) fn wrongly_quoted_string(&mut self, start: usize, open: char) -> Option<Scanned> {
        let closers: &[char] = match open {
            '\'' | '‘' | '’' | '´' => &['\'', '‘', '’', '´'],
            '`' => &['`'],
            '“' | '”' | '„' | '«' | '″' | '¨' | '＂' => {
                &['”', '“', '»', '″', '¨', '＂', '"']
            }
            _ => return None,
        };
        let after = nearby(&self.text[start + open.len_utf8()..]);
        let line = &after[..scan::line_length(after)];
        let mut is_escaped = false;
        let (end, close) = line.char_indices().find(|&(_, next)| {
            let is_closer = !is_escaped && (closers.contains(&next) || next == open);
            is_escaped = !is_escaped && next == '\\';
            is_closer
        })?;
        let length = open.len_utf8() + end + close.len_utf8();
        let error = LexicalMistake::WrongQuotes(StrayCharacter(open)).at(range(start, length));
        self.tokens.error(error.replaced_by(double_quoted(&line[..end])));
        Some((STRING, length))
    }
}

/// The string with the same contents as one that has `inside` between other quotes.
fn double_quoted(inside: &str) -> String {
    let mut string = String::from('"');
    let mut characters = inside.chars();
    while let Some(character) = characters.next() {
        match character {
            '"' => string.push_str("\\\""),
            '\\' => match characters.next() {
                Some(letter) if escaped(letter).is_some() => string.extend(['\\', letter]),
                Some(quote @ ('\'' | '`')) => string.push(quote),
                other => string.extend(['\\', '\\'].into_iter().chain(other)),
            },
            _ => string.push(character),
        }
    }
    string + "\""
}

/// Where code seems to resume in a string that has lost its closing quote, as in `"sum: @ total`.
fn start_of_code_in_string(string: &str) -> Option<usize> {
    let mut open_parentheses = 0usize;
    string.char_indices().map(|(index, _)| index).find(|&index| {
        let rest = &string[index..];
        if rest.starts_with(')') && open_parentheses == 0 {
            return true;
        }
        open_parentheses += usize::from(rest.starts_with('('));
        open_parentheses -= usize::from(rest.starts_with(')'));
        let is_argument = |text: &str| text.trim_end_matches([')', ';']).parse::<f64>().is_ok();
        let is_binding = |text: &str| {
            let name = scan::word_length(text);
            name > 0 && text[name..].starts_with(" = ")
        };
        [" @", "@", " in {", " else "].iter().any(|code| rest.starts_with(code))
            || matches!(rest, " in" | " else")
            || rest.strip_prefix(", ").is_some_and(|next| is_argument(next) || is_binding(next))
    })
}

/// Where the missing quote belongs in `text`, which runs from where a string seems to begin up to
/// the last quote of its line.
fn place_of_unpaired_quote(text: &str) -> Option<usize> {
    if let Some(inside) = text.strip_prefix('"') {
        let first_string = &text[..1 + inside.find('"')?];
        start_of_code_in_string(first_string)
    } else {
        (!text.contains('@')).then_some(0)
    }
}

fn nearby(text: &str) -> &str {
    &text[..text.floor_char_boundary(LONGEST_GUESS)]
}

/// The length of a string that goes on past its first line: the next quote must be followed by
/// what follows a string, and pair with no other on its line.
fn end_on_a_later_line(text: &str, first_line: usize) -> Option<usize> {
    let later = nearby(&text[first_line..]);
    let quote = later.find('"')?;
    if later[..quote].split(['\n', '\r']).any(sections::may_be_head) {
        return None;
    }
    let after = &text[first_line + quote + 1..];
    let after = &after[..scan::line_length(after)];
    let next = after.trim_start();
    let ends_here = next.is_empty() || next.starts_with([')', ';', ',', '@']) || next == "in";
    let is_unpaired = after.matches('"').count().is_multiple_of(2);
    ((ends_here || next.starts_with("in ")) && is_unpaired).then_some(first_line + quote + 1)
}
