//! The wording of lexical and syntactic mistakes.

use hulk_language_kit::{Codes, Site, SyntaxWording, Wanted, codes, quote};
use hulk_source::{Code, Diagnostic, Phase};

use crate::generated::kinds::SyntaxKind;
use crate::syntax::OwnMistake;

impl SyntaxWording for SyntaxKind {
    type OwnMistake = OwnMistake;

    const CODES: Codes = codes!("L");
    const STATEMENT: &str = "a command";

    fn describe(self) -> &'static str {
        "a name"
    }

    fn advice_for(stray: char) -> Option<&'static str> {
        Some(match stray {
            '%' => "there is no remainder operator: write `a - a / b * b`",
            '#' => "a comment starts with `//`",
            '[' | ']' => "LIS has no arrays: nest objects, as in `{head: 1, tail: rest}`",
            '^' => "there is no power operator: multiply in a loop",
            '\'' => "a string goes between double quotes",
            _ => return None,
        })
    }

    fn hint(wanted: Wanted<SyntaxKind>, previous: &str, found: &str) -> Option<&'static str> {
        Some(match (wanted, previous, found) {
            (_, "elif" | "elsif", _) => "write `else if`, and close each `if` with an `end`",
            (_, ".", _) if found.starts_with(char::is_numeric) => {
                "LIS has no fractions: its numbers are integers"
            }
            (Wanted::One(SyntaxKind::IDENT), ..) if found.starts_with('"') => {
                "the name of a field has no quotes"
            }
            (Wanted::One(SyntaxKind::SEMICOLON), _, ":=") => {
                "an assignment is not an expression: write one command for each variable"
            }
            (Wanted::One(SyntaxKind::END_KW), ..) => {
                "each `if`, `while` and `repeat` has an `end` of its own, also an `if` after `else`"
            }
            _ => return None,
        })
    }

    fn word(mistake: &OwnMistake, site: Site<'_>) -> Diagnostic {
        own_mistake(*mistake, site)
    }
}

fn own_mistake(mistake: OwnMistake, site: Site<'_>) -> Diagnostic {
    let written = site.quoted();
    let error = |code, message: &str| site.error(Code(code), Phase::Syntactic, message);
    match mistake {
        OwnMistake::BadEscape => site
            .error(Code("L0105"), Phase::Lexical, format!("there is no escape {written}"))
            .with_note(r#"the escapes are `\"`, `\\`, `\n`, `\t` and `\r`"#)
            .with_help(r"write a backslash as `\\`"),
        OwnMistake::ForeignCommand => {
            error("L0206", &format!("LIS has no {written}")).with_help(match site.text() {
                "print" | "return" => {
                    "assign the value to a variable: all are printed when the program ends"
                }
                "input" => "assign the data to variables at the top of the program",
                "var" => "a variable exists from its first assignment, such as `x := 1`",
                "switch" => "choose with `if`, or with `case { condition : { ... } }`",
                _ => "repeat with `while c do ... end` or `repeat ... until c end`",
            })
        }
        OwnMistake::Call => error("L0206", &format!("cannot call {written}: LIS has no functions"))
            .with_help("if this is a product, write its `*`"),
        OwnMistake::IncrementAsCommand => {
            let command = format!("{} += 1", site.text().trim_end_matches('+').trim_end());
            error("L0206", &format!("{written} is an expression, not a command"))
                .with_help(format!("write {}", quote(&command)))
                .with_suggestion(site.span, command)
        }
        OwnMistake::FieldAsCommand => {
            error("L0206", &format!("{written} is an expression, not a command"))
                .with_help("assign the value to a variable: all are printed when the program ends")
        }
        OwnMistake::FieldAsTarget => {
            error("L0207", &format!("the field {written} cannot be changed"))
                .with_note("an object never changes: only a variable can be assigned or swapped")
                .with_help("assign a new object, as in `p := {x: 1, y: p.y}`")
        }
        OwnMistake::ElseWithoutBraces => error("L0208", "this `else` needs braces, like its `if`")
            .with_help("write `else { ... }`, even around another `if`"),
        OwnMistake::NoCommand if site.text().is_empty() => error("L0209", "the program is empty")
            .with_help("write at least one command, such as `x := 1`"),
        OwnMistake::NoCommand => error("L0209", &format!("expected a command after {written}"))
            .with_help("a block cannot be empty: `skip` is the command that does nothing"),
    }
}
