//! Makes any text safe for a terminal: of bounded length, and without control characters.

use std::borrow::Cow;

/// In characters. A limit is needed since a message can quote a name or a string of any size.
const LONGEST_LINE: usize = 600;

/// Whether a character commands a terminal, reorders the text around it, or cannot be seen.
fn is_unprintable(character: char) -> bool {
    let is_invisible = matches!(
        character,
        '\u{AD}' | '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{2069}' | '\u{FEFF}'
    );
    is_invisible || (character.is_control() && character != '\t')
}

/// Replaces an unprintable character by exactly one visible one, so that carets stay in place.
pub(crate) fn source_character(character: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        _ if !is_unprintable(character) => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or('?'),
        '\x7F' => '␡',
        _ => char::REPLACEMENT_CHARACTER,
    }
}

/// `text` as one line: unprintable characters and line ends are escaped, and the middle of a very
/// long text is left out.
pub fn line(text: &str) -> Cow<'_, str> {
    if text.len() <= LONGEST_LINE || text.chars().nth(LONGEST_LINE).is_none() {
        return unclipped_line(text);
    }
    let start = &text[..text.floor_char_boundary(LONGEST_LINE / 3)];
    let end = &text[text.ceil_char_boundary(text.len() - LONGEST_LINE / 3)..];
    format!("{}…{}", unclipped_line(start), unclipped_line(end)).into()
}

pub fn unclipped_line(text: &str) -> Cow<'_, str> {
    escape(text, |character| character.escape_default().to_string())
}

/// Escapes the unprintable characters in a line of JSON. They can occur only in its strings, where
/// an escape means the same.
pub(crate) fn json(text: &str) -> Cow<'_, str> {
    escape(text, |character| format!("\\u{:04x}", u32::from(character)))
}

fn escape(text: &str, spell: impl Fn(char) -> String) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unprintable(character) {
            escaped += &spell(character);
        } else {
            escaped.push(character);
        }
    }
    escaped.into()
}
