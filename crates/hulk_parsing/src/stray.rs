//! Names a character that belongs to no token, and the one that it was probably meant to be.

use std::fmt;

/// Shown as "`“` (left double quotation mark, U+201C)", and never as a raw control character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StrayCharacter(pub char);

/// What word processors, PDFs and other keyboard layouts put in place of ASCII.
const LOOK_ALIKES: &[(char, &str, &str)] = &[
    ('“', "left double quotation mark", "\""),
    ('”', "right double quotation mark", "\""),
    ('„', "low double quotation mark", "\""),
    ('«', "left angle quotation mark", "\""),
    ('»', "right angle quotation mark", "\""),
    ('″', "double prime", "\""),
    ('¨', "diaeresis", "\""),
    ('‘', "left single quotation mark", "'"),
    ('’', "right single quotation mark", "'"),
    ('´', "acute accent", "'"),
    ('′', "prime", "'"),
    ('\u{2010}', "hyphen", "-"),
    ('\u{2011}', "non-breaking hyphen", "-"),
    ('–', "en dash", "-"),
    ('—', "em dash", "-"),
    ('−', "minus sign", "-"),
    ('×', "multiplication sign", "*"),
    ('·', "middle dot", "*"),
    ('⋅', "dot operator", "*"),
    ('∗', "asterisk operator", "*"),
    ('÷', "division sign", "/"),
    ('⁄', "fraction slash", "/"),
    ('∕', "division slash", "/"),
    ('ˆ', "modifier circumflex", "^"),
    ('˜', "small tilde", "~"),
    ('∼', "tilde operator", "~"),
    ('≤', "less-than or equal sign", "<="),
    ('≥', "greater-than or equal sign", ">="),
    ('≠', "not-equal sign", "!="),
    ('≔', "colon-equals sign", ":="),
    ('⇒', "double arrow", "=>"),
    ('→', "right arrow", "->"),
    ('←', "left arrow", "<-"),
    ('¬', "not sign", "!"),
    ('¡', "inverted exclamation mark", "!"),
    ('∧', "logical and", "&"),
    ('∨', "logical or", "|"),
    ('∣', "divides sign", "|"),
    ('¦', "broken bar", "|"),
    ('∶', "ratio sign", ":"),
    ('‚', "low single quotation mark", ","),
    ('\u{37e}', "Greek question mark", ";"),
];

const INVISIBLES: &[(char, &str)] = &[
    ('\0', "null character"),
    ('\u{1b}', "escape character"),
    ('\u{ad}', "soft hyphen"),
    ('\u{200b}', "zero-width space"),
    ('\u{200c}', "zero-width non-joiner"),
    ('\u{200d}', "zero-width joiner"),
    ('\u{2060}', "word joiner"),
    ('\u{feff}', "byte-order mark"),
];

/// The full-width forms of East Asian keyboards repeat these characters from U+FF01 on.
const PRINTABLE_ASCII: &str = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`\
                               abcdefghijklmnopqrstuvwxyz{|}~";

impl StrayCharacter {
    /// The ASCII that this character resembles.
    pub fn look_alike(self) -> Option<&'static str> {
        self.known_look_alike().map(|(_, meant)| meant)
    }

    /// Whether an editor shows nothing for it.
    pub fn is_invisible(self) -> bool {
        self.0.is_control()
            || matches!(self.0, '\u{ad}' | '\u{61c}' | '\u{feff}' | '\u{fe00}'..='\u{fe0f}')
            || matches!(self.0, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
            || matches!(self.0, '\u{2060}'..='\u{206f}')
    }

    fn known_look_alike(self) -> Option<(&'static str, &'static str)> {
        if let '\u{ff01}'..='\u{ff5e}' = self.0 {
            let index = self.0 as usize - 0xff01;
            return Some(("full-width form", &PRINTABLE_ASCII[index..=index]));
        }
        let entry = LOOK_ALIKES.iter().find(|entry| entry.0 == self.0)?;
        Some((entry.1, entry.2))
    }
}

impl fmt::Display for StrayCharacter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (character, code) = (self.0, u32::from(self.0));
        if self.is_invisible() {
            let name = INVISIBLES.iter().find(|entry| entry.0 == character);
            write!(f, "U+{code:04X} ({})", name.map_or("invisible", |entry| entry.1))
        } else if let Some((name, _)) = self.known_look_alike() {
            write!(f, "`{character}` ({name}, U+{code:04X})")
        } else if character == '`' {
            f.write_str("` (backtick)")
        } else if character.is_ascii() {
            write!(f, "`{character}`")
        } else {
            write!(f, "`{character}` (U+{code:04X})")
        }
    }
}
