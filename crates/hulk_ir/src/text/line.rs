//! Reads the words, numbers, strings and references of one line of the text form.

use std::fmt;
use std::str::FromStr;

use super::print::is_name_character;
use crate::Type;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    message: String,
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for ParseError {}

pub(super) type Parsed<T> = Result<T, ParseError>;

/// What is left of a line.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    number: usize,
    rest: &'a str,
}

impl<'a> Line<'a> {
    /// The lines that are neither blank nor comments.
    pub(super) fn all(text: &'a str) -> impl Iterator<Item = Line<'a>> {
        let lines = text.lines().zip(1..).map(|(text, number)| Line { number, rest: text.trim() });
        lines.filter(|line| !line.rest.is_empty() && !line.rest.starts_with("//"))
    }

    pub(super) fn error<T>(&self, message: impl Into<String>) -> Parsed<T> {
        Err(ParseError { line: self.number, message: message.into() })
    }

    pub(super) fn expected<T>(&self, what: &str) -> Parsed<T> {
        match self.rest {
            "" => self.error(format!("expected {what} at the end")),
            rest => self.error(format!("expected {what} at `{rest}`")),
        }
    }

    pub(super) fn end(&self) -> Parsed<()> {
        if self.rest.is_empty() { Ok(()) } else { self.expected("nothing more") }
    }

    fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest.trim_start_matches(accepts);
        let taken = &self.rest[..self.rest.len() - rest.len()];
        self.rest = rest.trim_start();
        taken
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    pub(super) fn expect(&mut self, prefix: &str) -> Parsed<()> {
        if self.eat(prefix) { Ok(()) } else { self.expected(&format!("`{prefix}`")) }
    }

    /// May be empty.
    pub(super) fn word(&mut self) -> &'a str {
        self.take_while(is_name_character)
    }

    /// A number or a truth value.
    pub(super) fn literal<T: FromStr>(&mut self) -> Parsed<T> {
        let start = *self;
        let text = self.take_while(|each| each.is_ascii_alphanumeric() || "+-.".contains(each));
        text.parse().or_else(|_| start.expected("a literal"))
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let start = *self;
        match self.word() {
            "float" => Ok(Type::Float),
            "int" => Ok(Type::Int),
            "bool" => Ok(Type::Bool),
            "any" => Ok(Type::Any),
            _ => start.expected("a type"),
        }
    }

    /// A string, with the escapes that Rust's `{:?}` writes.
    pub(super) fn quoted(&mut self) -> Parsed<String> {
        let Some(inside) = self.rest.strip_prefix('"') else { return self.expected("a string") };
        let (mut characters, mut text) = (inside.chars(), String::new());
        loop {
            let character = match characters.next() {
                Some('"') => break,
                Some('\\') => unescape(&mut characters),
                other => other,
            };
            let Some(character) = character else { return self.expected("a well-formed string") };
            text.push(character);
        }
        self.rest = characters.as_str().trim_start();
        Ok(text)
    }

    /// `name#index`, where the name may be quoted or left out.
    pub(super) fn named(&mut self) -> Parsed<(String, u32)> {
        let name = if self.rest.starts_with('"') { self.quoted()? } else { self.word().into() };
        self.expect("#")?;
        Ok((name, self.literal()?))
    }

    /// A reference into a table of `count` entries.
    pub(super) fn reference(&mut self, count: usize) -> Parsed<u32> {
        match self.named()? {
            (_, index) if (index as usize) < count => Ok(index),
            (name, index) => self.error(format!("`{name}#{index}` is not declared")),
        }
    }

    /// The name of a declaration that must be entry number `count` of its table.
    pub(super) fn declaration(&mut self, count: usize) -> Parsed<String> {
        match self.named()? {
            (name, index) if index as usize == count => Ok(name),
            (name, index) => self.error(format!("`{name}#{index}` should be number {count}")),
        }
    }

    /// Items in parentheses, or none if there are no parentheses.
    pub(super) fn list<T, List: Default + Extend<T>>(
        &mut self,
        mut item: impl FnMut(&mut Line<'a>) -> Parsed<T>,
    ) -> Parsed<List> {
        let mut items = List::default();
        if self.eat("(") && !self.eat(")") {
            items.extend([item(self)?]);
            while !self.eat(")") {
                self.expect(",")?;
                items.extend([item(self)?]);
            }
        }
        Ok(items)
    }
}

fn unescape(characters: &mut std::str::Chars<'_>) -> Option<char> {
    match characters.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        'u' => {
            let (digits, rest) = characters.as_str().strip_prefix('{')?.split_once('}')?;
            *characters = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        other => "\"'\\".contains(other).then_some(other),
    }
}
