//! Cuts a file into sections, which are parsed as if each were a file of its own.
//!
//! A section starts at each declaration that begins in the first column:
//!
//! ```text
//! function half(x) { let s =     <- one section, with one error
//! type Point(x) {                <- the next, which that error cannot reach
//!     x = x;
//! }
//! print(new Point(1));           <- still that one
//! ```
//!
//! Layout has no meaning in HULK, so a cut must never split a valid declaration. It could only do
//! so before a method that is written with `function` and is not indented. That is why there is no
//! cut between a `{` and its `}`.

use std::ops::Range;

use hulk_parsing::{Fence, TextRange, TextSize, Token};

use crate::SyntaxKind::{self, *};
use crate::error::SyntaxError;
use crate::lexer::{self, Tokens};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Section {
    /// It reaches to the start of the next, or to the end of the file.
    pub(crate) range: TextRange,
    /// It starts with a declaration in the first column. Only a file's first section may not.
    pub(crate) has_head: bool,
    /// It has a `{` that no `}` of the file closes.
    pub(crate) has_unclosed_brace: bool,
    /// It has a `}` that closes no `{` of the file.
    pub(crate) has_unopened_brace: bool,
    /// How many errors and warnings it had before they were repaired.
    pub(crate) first_error_count: usize,
}

impl Section {
    /// The indexes of its tokens.
    pub(crate) fn tokens(&self, tokens: &[Token<SyntaxKind>]) -> Range<usize> {
        let index = |offset| tokens.partition_point(|token| token.range.start() < offset);
        index(self.range.start())..index(self.range.end())
    }
}

/// The tokens of `text` with a fence before each section, and the sections, of which there is at
/// least one.
pub(crate) fn tokenize(text: &str) -> (Tokens<'_>, Vec<Section>) {
    let mut tokens = lexer::tokenize(text);
    let sections = cut(text, tokens.significant());
    for section in &sections[1..] {
        tokens.add_fence(Fence::Declaration, section.range.start());
    }
    lexer::report_leading_underscores(&mut tokens, &sections);
    (tokens, sections)
}

fn cut(text: &str, tokens: &[Token<SyntaxKind>]) -> Vec<Section> {
    let (mut heads, mut open_braces, mut unopened_braces) = (Vec::new(), Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let start = token.range.start();
        match token.kind {
            L_BRACE => open_braces.push(start),
            R_BRACE => match open_braces.pop() {
                Some(opener) => while heads.pop_if(|head| *head > opener).is_some() {},
                None => unopened_braces.push(start),
            },
            _ if is_head(text, tokens, index) => heads.push(start),
            _ => {}
        }
    }
    let starts_with_head = heads.first() == Some(&TextSize::new(0));
    if !starts_with_head {
        heads.insert(0, TextSize::new(0));
    }
    let ends = heads.iter().skip(1).copied().chain([TextSize::of(text)]);
    let section = |(&start, end)| Section {
        range: TextRange::new(start, end),
        has_head: starts_with_head || start > TextSize::new(0),
        has_unclosed_brace: false,
        has_unopened_brace: false,
        first_error_count: 0,
    };
    let mut sections: Vec<Section> = heads.iter().zip(ends).map(section).collect();
    for brace in open_braces {
        let index = index_at(&sections, brace);
        sections[index].has_unclosed_brace = true;
    }
    for brace in unopened_braces {
        let index = index_at(&sections, brace);
        sections[index].has_unopened_brace = true;
    }
    sections
}

/// Whether the token at `index` is the keyword of a declaration, in the first column and with a
/// name after it on its line.
#[inline]
pub(crate) fn is_head(text: &str, tokens: &[Token<SyntaxKind>], index: usize) -> bool {
    let start = usize::from(tokens[index].range.start());
    (start == 0 || matches!(text.as_bytes()[start - 1], b'\n' | b'\r'))
        && may_be_head(&text[start..])
        && tokens.get(index + 1).is_some_and(|name| {
            let between = &text[TextRange::new(tokens[index].range.end(), name.range.start())];
            name.kind == IDENT && between.bytes().all(|byte| matches!(byte, b' ' | b'\t'))
        })
}

/// Whether a line that starts like `text` may start a section. No guess of the lexer crosses one.
pub(crate) fn may_be_head(text: &str) -> bool {
    let starts_with =
        |keyword| text.strip_prefix(keyword).is_some_and(|it| it.starts_with([' ', '\t']));
    DECLARATION_WORDS.into_iter().any(starts_with)
}

const DECLARATION_WORDS: [&str; 5] = ["function", "type", "protocol", "def", "define"];

/// Whether `word` is what someone has typed so far of a declaration's keyword, such as `func`.
pub(crate) fn is_keyword_prefix(word: &str) -> bool {
    DECLARATION_WORDS.iter().any(|keyword| keyword.starts_with(word))
}

/// The index of the section that holds `offset`.
pub(crate) fn index_at(sections: &[Section], offset: TextSize) -> usize {
    sections.partition_point(|section| section.range.start() <= offset) - 1
}

pub(crate) fn count_errors<'a>(
    sections: &mut [Section],
    errors: impl Iterator<Item = &'a SyntaxError>,
) {
    for error in errors {
        let index = index_at(sections, error.range().start());
        sections[index].first_error_count += 1;
    }
}
