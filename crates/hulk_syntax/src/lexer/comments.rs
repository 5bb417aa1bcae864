//! Block comments, and where one that is never closed was meant to end.
//!
//! If an unclosed `/*` took the rest of the file, every declaration there would vanish, and each
//! use of one would be an error. So it takes only the lines that read as prose.

use hulk_parsing::scan;

use super::{Lexer, Scanned, range};
use crate::SyntaxKind::{self, COMMENT};
use crate::error::LexicalMistake;
use crate::sections;

impl Lexer<'_> {
    pub(super) fn block_comment(&mut self, start: usize) -> Scanned {
        let inside = &self.text[start + 2..];
        if !self.is_past_last_comment_end
            && let Some(length) = scan::length_through(inside, "*/")
        {
            return (COMMENT, 2 + length);
        }
        self.is_past_last_comment_end = true;
        let length = 2 + prose_length(inside);
        let mut error = LexicalMistake::UnclosedComment.at(range(start, 2));
        if length > 2 {
            error = error.with_fix(range(start + length, 0), " */");
        }
        self.tokens.disruptive_error(error);
        (COMMENT, length)
    }
}

/// The length of the lines that `text` starts with and that are not code.
fn prose_length(text: &str) -> usize {
    const LONGEST_LINE: usize = 1000;
    let mut length = 0;
    loop {
        let start = length + scan::blank_length(&text[length..]);
        let rest = &text[start..];
        let line = &rest[..scan::line_length(&rest[..rest.floor_char_boundary(LONGEST_LINE)])];
        let starts_line = text[..start].ends_with(['\n', '\r']);
        if line.is_empty() || starts_line && sections::may_be_head(line) || !is_prose(line) {
            return length;
        }
        length = start + line.trim_end().len();
    }
}

fn is_prose(line: &str) -> bool {
    // Code never has three plain words in a row, outside its strings and comments.
    let is_plain = |word: &&str| {
        word.trim_end_matches(['.', ',']).chars().all(char::is_alphabetic)
            && SyntaxKind::from_keyword(word).is_none()
    };
    let code = line.split(['"', '#']).next().and_then(|it| it.split("//").next()).unwrap_or(line);
    let words: Vec<&str> = code.split_whitespace().collect();
    words.windows(3).any(|three| three.iter().all(is_plain))
        || !line.contains(['(', ')', '{', '}', ';', '=', '@'])
}
