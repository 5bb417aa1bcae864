//! Pieces of lexers that are the same in every language.
//!
//! Names, comments and strings are scanned with these functions and not by logos, because the code
//! that logos generates can overflow the stack on a very long token.

/// White space of any script, no-break spaces included.
#[inline]
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
}

/// The length in bytes of the longest prefix whose characters all pass `test`.
#[inline]
pub fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    let ascii = text.bytes().take_while(|&byte| byte.is_ascii() && test(byte.into())).count();
    match text.as_bytes().get(ascii) {
        Some(byte) if !byte.is_ascii() => {
            text[ascii..].find(|character| !test(character)).map_or(text.len(), |end| ascii + end)
        }
        _ => ascii,
    }
}

/// The length of the white space that `text` starts with.
#[inline]
pub fn blank_length(text: &str) -> usize {
    let plain = text.bytes().take_while(|byte| matches!(byte, b' ' | b'\n')).count();
    match text.as_bytes().get(plain) {
        Some(b'!'..=b'~') => plain,
        _ => plain + length_while(&text[plain..], is_blank),
    }
}

/// The length of the letters of any script, digits and `_` that `text` starts with.
#[inline]
pub fn word_length(text: &str) -> usize {
    const IS_PLAIN: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    let plain = text.bytes().take_while(|&byte| IS_PLAIN[usize::from(byte)]).count();
    match text.as_bytes().get(plain) {
        Some(byte) if !byte.is_ascii() => plain + any_word_length(&text[plain..]),
        _ => plain,
    }
}

#[cold]
fn any_word_length(text: &str) -> usize {
    // Text pasted from a PDF often spells `ñ` as `n` and a combining tilde.
    let is_accent = |character| matches!(character, '\u{300}'..='\u{36f}');
    length_while(text, |next| next.is_alphanumeric() || next == '_' || is_accent(next))
}

/// The length of the first line, without its LF, CRLF or CR.
pub fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

pub fn has_line_break(text: &str) -> bool {
    text.bytes().any(|byte| byte == b'\n' || byte == b'\r')
}

/// The width of the blanks that start the line of `offset`, with a tab as four spaces. It is `None`
/// far into a long line, where searching back each time would make a caller quadratic.
pub fn indentation(text: &str, offset: usize) -> Option<usize> {
    const LONGEST_LINE: usize = 200;
    const TAB_WIDTH: usize = 4;
    let before = &text.as_bytes()[..offset];
    let line = before.iter().rev().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    let length = Some(line.take(LONGEST_LINE).count()).filter(|it| *it < LONGEST_LINE)?;
    let widths = before[before.len() - length..].iter().map_while(|byte| match byte {
        b' ' => Some(1),
        b'\t' => Some(TAB_WIDTH),
        _ => None,
    });
    Some(widths.sum())
}

/// The length up to and including the first `closer`, as for a comment that does not nest.
pub fn length_through(text: &str, closer: &str) -> Option<usize> {
    memchr::memmem::find(text.as_bytes(), closer.as_bytes()).map(|start| start + closer.len())
}

/// The start of `text`, short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 32;
    let line = &text[..line_length(text)];
    let mut excerpt: String = line.chars().take(LONGEST).collect();
    if excerpt.len() < text.len() {
        excerpt.push_str("...");
    }
    excerpt
}
