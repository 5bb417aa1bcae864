//! The words for mistakes inside a token.

use hulk_parsing::StrayCharacter;

use super::{Words, say};
use crate::error::LexicalMistake;

pub(super) fn words(mistake: &LexicalMistake) -> Words {
    match mistake {
        LexicalMistake::StrayCharacter(character) => stray_character(*character),
        LexicalMistake::LookAlike(character) => {
            let meant = character.look_alike().unwrap_or_default();
            say("E0102", format!("{character} looks like `{meant}`, but is another character"))
                .note("word processors and PDFs often make this change")
                .help(format!("write `{meant}`"))
        }
        LexicalMistake::WrongQuotes(quote) => {
            say("E0103", format!("a string is written between `\"`, not {quote}"))
                .help("use straight double quotes")
        }
        LexicalMistake::UnclosedString => say("E0104", "this string is never closed")
            .label("no closing `\"` on this line")
            .help("end the string with `\"`"),
        LexicalMistake::UnpairedQuote => {
            say("E0104", "a string on this line lacks one of its quotes")
                .label("a `\"` is missing in here")
        }
        LexicalMistake::MultilineString => say("E0104", "this string is not closed on its line")
            .label("a string cannot go on to the next line")
            .help("write `\\n` for a line break, or join two strings with `@`"),
        LexicalMistake::UnknownEscape(letter) => {
            let letter = match letter {
                '\'' => letter.to_string(),
                _ => letter.escape_debug().to_string(),
            };
            say("E0105", format!("unknown escape `\\{letter}` in a string"))
                .note("the escapes are `\\\"`, `\\\\`, `\\n`, `\\t` and `\\r`")
                .help(match &*letter {
                    "'" => "a `'` needs no escape",
                    _ => "for a backslash itself, write `\\\\`",
                })
        }
        LexicalMistake::UnclosedComment => say("E0106", "this comment is never closed")
            .label("no `*/` follows in this file")
            .help("end it with `*/`"),
        LexicalMistake::MalformedNumber(text) => {
            say("E0107", format!("`{text}` is neither a number nor a name"))
                .note("numbers look like `12` or `2.5e-3`; names start with a letter")
        }
        LexicalMistake::LeadingUnderscore(name) => {
            say("E0108", format!("the name `{name}` starts with `_`"))
                .help("start the name with a letter")
        }
        LexicalMistake::MisplacedDollar => say("E0109", "`$` outside the parameters of a macro")
            .note("`$` marks a parameter, as in `def times($i, n)`, and never its uses"),
    }
}

fn stray_character(character: StrayCharacter) -> Words {
    let words = say("E0101", format!("unexpected character {character}"));
    match (character.0, character.look_alike()) {
        ('?', _) => words.help("for `c ? a : b`, write `if (c) a else b`"),
        ('~', _) => words.help("negate a number with `-`, and a condition with `!`"),
        ('\\', _) => words.help("divide with `/`; an expression may span lines without a `\\`"),
        ('\'' | '`', _) | (_, Some("\"" | "'")) => words.help("a string is written between `\"`"),
        (_, Some("<-")) => words.help("assign with `:=`"),
        _ if character.is_invisible() => words.help("editors do not show it; remove it"),
        _ => words.label("this is valid only in a string or a comment"),
    }
}
