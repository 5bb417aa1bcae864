//! The wording of lexical and syntactic mistakes.

use hulk_language_kit::{Codes, Site, SyntaxWording, Wanted, codes, quote};
use hulk_source::{Code, Diagnostic, Phase};

use crate::generated::kinds::SyntaxKind;
use crate::syntax::OwnMistake;

impl SyntaxWording for SyntaxKind {
    type OwnMistake = OwnMistake;

    const CODES: Codes = codes!("Y");
    const STATEMENT: &str = "an attribute or a method";

    fn describe(self) -> &'static str {
        match self {
            SyntaxKind::TYPE_NAME => "the name of a class",
            SyntaxKind::CLASS => "a class",
            SyntaxKind::BRANCH => "a branch such as `x : Int => x;`",
            _ => "a name",
        }
    }

    fn advice_for(stray: char) -> Option<&'static str> {
        Some(match stray {
            '!' | '¬' => "negation is written `not`",
            '%' => "there is no remainder operator: write `a - a / b * b`",
            '#' => "a comment starts with `--`",
            '[' | ']' => "YAPL has no arrays: build a list from objects",
            '?' => "a choice is written `if c then a else b fi`",
            '\'' => "a string goes between double quotes",
            _ => return None,
        })
    }

    fn hint(wanted: Wanted<SyntaxKind>, previous: &str, found: &str) -> Option<&'static str> {
        Some(match (wanted, previous, found) {
            (_, "for", _) => "the only loop is `while condition loop body pool`",
            (_, _, "elif" | "elsif" | "elseif") => "write `else if`, and end each `if` with a `fi`",
            (_, ".", _) if found.starts_with(char::is_numeric) => {
                "YAPL has no fractions: an `Int` is a whole number"
            }
            (Wanted::One(SyntaxKind::THEN_KW), ..) => "write `if condition then a else b fi`",
            (Wanted::One(SyntaxKind::LOOP_KW), ..) => "write `while condition loop body pool`",
            (Wanted::One(SyntaxKind::FI_KW), ..) => {
                "each `if` has a `fi` of its own, also one that follows `else`"
            }
            (Wanted::One(SyntaxKind::L_BRACE), _, ",") => "a class has only one parent",
            (Wanted::Expression, "{", "}") => {
                "a body or a block holds at least one expression, if only `0`"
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
    let lexical = |code, message: &str| site.error(Code(code), Phase::Lexical, message);
    let error = |code, message: &str| site.error(Code(code), Phase::Syntactic, message);
    match mistake {
        OwnMistake::NameOutsideAscii => {
            lexical("Y0105", &format!("the name {written} has a character outside ASCII"))
                .with_help("use only `a` to `z`, `A` to `Z`, digits and `_`")
        }
        OwnMistake::NameStartsWithUnderscore => {
            lexical("Y0105", &format!("the name {written} does not start with a letter"))
                .with_help("remove the `_` from its start")
        }
        OwnMistake::NulInString => lexical("Y0106", "a string cannot hold a NUL character")
            .with_help("remove it")
            .with_suggestion(site.span, ""),
        OwnMistake::ForeignComment => {
            error("Y0206", &format!("{written} does not start a comment"))
                .with_help("write `--` before a line's comment, or `(*` and `*)` around any text")
        }
        OwnMistake::Return => error("Y0206", "YAPL has no `return`")
            .with_label("remove it")
            .with_note(
                "a method gives the value of its body, and a block \
                 that of its last expression",
            )
            .with_suggestion(site.span, ""),
        OwnMistake::Cast => error("Y0206", "YAPL has no casts")
            .with_help("find out a value's class with `case x of n : Int => n; esac`"),
        OwnMistake::CompoundAssignment => error("Y0206", &format!("YAPL has no {written}"))
            .with_help(format!("write it out, as in `x <- x {} 1`", &site.text()[..1])),
        OwnMistake::ConstructorArguments => error("Y0206", "`new` takes no parentheses")
            .with_note("YAPL has no constructors: attributes get their initialisers or defaults")
            .with_help("write `new A`, and pass values to a method: `(new A).init(1)`"),
        OwnMistake::TypeBeforeName => error("Y0206", "a type goes after its name")
            .with_help("write `x : Int` for a variable, and `f() : Int` for a method"),
        OwnMistake::MissingType if site.text() == ")" => {
            error("Y0207", "this method has no result type")
                .with_label("add `:` and a type after this")
                .with_help("write `: Object` if the result does not matter")
        }
        OwnMistake::MissingType => error("Y0207", &format!("{written} has no type"))
            .with_label("add `:` and a type after this")
            .with_note("YAPL infers no types: each declaration has one, as in `count : Int`"),
        OwnMistake::CapitalisedName => {
            let message = format!("{written} cannot name a variable or method");
            respelt(error("Y0208", &message), site, str::to_lowercase)
                .with_note("only the names of classes start with a capital letter")
        }
        OwnMistake::LowercaseType => {
            let message = format!("expected the name of a class, found {written}");
            respelt(error("Y0208", &message), site, str::to_uppercase)
                .with_note("the names of classes start with a capital letter")
        }
        OwnMistake::TypeAsValue => error("Y0208", &format!("{written} is not a value"))
            .with_label("a capital letter makes this the name of a class")
            .with_help(
                "put `new` before it to make an object; variables and \
                 methods start in lower case",
            ),
        OwnMistake::NeedsBlock => error("Y0209", "only one expression may stand here")
            .with_label("more expressions follow this one")
            .with_note(
                "the braces of a method do not make a block, and neither \
                 do `then`, `else` and `loop`",
            )
            .with_help("put them in a block, each ending in `;`: `{ first; second; }`"),
        OwnMistake::NotAssignable => error("Y0210", &format!("cannot assign to {written}"))
            .with_note("the target of `<-` is a variable, or a path of attributes such as `a.b.c`")
            .with_help("to compare with a negative number, leave a space: `< -1`"),
        OwnMistake::IfWithoutElse => error("Y0211", "this `if` has no `else`")
            .with_note("an `if` is an expression, so it needs a value in both cases")
            .with_help("where there is nothing to do, write `else 0` before the `fi`"),
        OwnMistake::LetWithoutBody => error("Y0212", "this `let` has no `in`")
            .with_label("expected `in`")
            .with_note(
                "a `let` is not a statement: its names exist only \
                 in the expression after `in`",
            )
            .with_help("write `let x : Int <- 1 in { first; second; }`"),
        OwnMistake::OutsideClass => error("Y0201", &format!("{written} is outside any class"))
            .with_note("a program holds only classes")
            .with_help("move it into a class, or look above for a `};` too many"),
    }
}

/// Suggests the name with its first letter in the other case.
fn respelt(error: Diagnostic, site: Site<'_>, change: fn(&str) -> String) -> Diagnostic {
    let (first, rest) = site.text().split_at(site.text().ceil_char_boundary(1));
    let name = change(first) + rest;
    let label = format!("did you mean {}?", quote(&name));
    error.with_label(label).with_suggestion(site.span, name)
}
