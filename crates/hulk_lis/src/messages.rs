//! The wording of every LIS diagnostic.

use hulk_frontend::{Report, Site, SourceMap, Wanted, quote};
use hulk_source::{Code, Diagnostic, Phase};

use crate::body::{Body, Command, Type, Use};
use crate::check::{Doubt, Types};
use crate::generated::kinds::SyntaxKind;
use crate::run::Failure;
use crate::syntax::OwnMistake;

pub(crate) const NAME: &str = "a name";

/// How many of an object's fields a message lists.
const FIELDS_LISTED: usize = 8;

pub(crate) fn advice_for(stray: char) -> Option<&'static str> {
    Some(match stray {
        '%' => "there is no remainder operator: write `a - a / b * b`",
        '#' => "a comment starts with `//`",
        '[' | ']' => "LIS has no arrays: nest objects, as in `{head: 1, tail: rest}`",
        '^' => "there is no power operator: multiply in a loop",
        '\'' => "a string goes between double quotes",
        _ => return None,
    })
}

pub(crate) fn hint(
    wanted: Wanted<SyntaxKind>,
    previous: &str,
    found: &str,
) -> Option<&'static str> {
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

pub(crate) fn syntax(mistake: OwnMistake, site: Site<'_>) -> Diagnostic {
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

fn type_name(ty: Type) -> &'static str {
    match ty {
        Type::Integer => "an integer",
        Type::Boolean => "a boolean",
        Type::String => "a string",
        Type::Object => "an object",
    }
}

pub(crate) fn type_names(types: Types) -> String {
    let names: Vec<_> = types.iter().map(type_name).collect();
    if names.is_empty() { "no value".to_owned() } else { names.join(" or ") }
}

/// The headline for a value of the wrong type, and a note.
fn wrong_type(usage: Use, found: &str) -> (String, &'static str) {
    let (subject, note) = match usage {
        Use::Arithmetic => ("arithmetic", "only integers have `+`, `-`, `*` and `/`"),
        Use::Comparison => ("a comparison", "only integers can be compared, even for equality"),
        Use::Condition => ("a condition", "nothing is converted: compare, as in `n != 0`"),
        Use::Logic => ("a logical operator", "nothing is converted: compare, as in `n != 0`"),
        Use::Access => ("access to a field", "only objects have fields"),
    };
    (format!("{subject} needs {}, found {found}", type_name(usage.needs())), note)
}

const SWAP_NOTE: &str = "`swap` exchanges two values of the same type";

pub(crate) fn doubt(report: &Report<'_>, site: Site<'_>, body: &Body, doubt: Doubt) -> Diagnostic {
    let written = site.quoted();
    let warning =
        |code, message: &str| site.warning(Code(code), message).with_label("this fails if it runs");
    match doubt {
        Doubt::NeverAssigned => {
            let targets = body.commands.values().filter_map(|command| match command {
                Command::Assign { target, .. } => Some(body.symbols[*target].as_str()),
                _ => None,
            });
            let warning = warning("L0301", &format!("the variable {written} is never assigned"));
            report.suggest(warning, targets.chain(["true", "false"]))
        }
        Doubt::NoSuchField => {
            let fields = body.shapes.values().flat_map(|shape| &shape.fields);
            let warning = warning("L0302", &format!("no object has a field {written}"));
            report.suggest(warning, fields.map(|field| body.symbols[*field].as_str()))
        }
        Doubt::WrongType { usage, found } => {
            let (message, note) = wrong_type(usage, &type_names(found));
            warning("L0303", &message).with_note(note)
        }
        Doubt::SwapOfDifferentTypes(types) => {
            let [first, second] = types.map(type_names);
            warning("L0303", &format!("cannot swap {first} with {second}")).with_note(SWAP_NOTE)
        }
    }
}

/// Words the error that stopped a run.
pub(crate) struct RunTime<'a> {
    pub(crate) report: &'a Report<'a>,
    pub(crate) body: &'a Body,
    pub(crate) map: &'a SourceMap,
    /// The variables that had a value.
    pub(crate) defined: Vec<&'a str>,
}

impl RunTime<'_> {
    pub(crate) fn word(self, site: Site<'_>, failure: Failure) -> Diagnostic {
        let written = site.quoted();
        let error = |code, message: &str| site.error(Code(code), Phase::Runtime, message);
        match failure {
            Failure::UndefinedVariable => {
                let error = error("R0301", &format!("the variable {written} is not defined"))
                    .with_label("nothing has been assigned to it yet");
                self.report.suggest(error, self.defined)
            }
            Failure::DivisionByZero => error("R0302", "division by zero"),
            Failure::WrongType { usage, found } => {
                let code = match usage {
                    Use::Arithmetic => "R0303",
                    Use::Comparison => "R0304",
                    Use::Condition | Use::Logic => "R0305",
                    Use::Access => "R0306",
                };
                let (message, note) = wrong_type(usage, type_name(found));
                error(code, &message)
                    .with_label(format!("this is {}", type_name(found)))
                    .with_note(note)
            }
            Failure::NoSuchField(shape) => {
                let fields = &self.body.shapes[shape].fields;
                let names = fields.iter().map(|field| self.body.symbols[*field].as_str());
                let listed: Vec<_> = names.clone().take(FIELDS_LISTED).map(quote).collect();
                let note = match fields.len() {
                    0 => "it is empty".to_owned(),
                    1..=FIELDS_LISTED => format!("it has {}", listed.join(", ")),
                    all => format!("it has {} and {} more", listed.join(", "), all - FIELDS_LISTED),
                };
                let error = error("R0307", &format!("the object has no field {written}"));
                self.report.suggest(error.with_note(note), names)
            }
            Failure::SwapOfDifferentTypes(variables) => {
                let [first, second] = variables.map(|(_, ty)| type_name(ty));
                let [here, there] = variables.map(|(spot, _)| site.at(self.map[spot]).quoted());
                error("R0308", &format!("cannot swap {first} with {second}"))
                    .with_label(format!("{here} is {first}, and {there} is {second}"))
                    .with_note(SWAP_NOTE)
            }
            Failure::OutOfMemory { limit } => {
                error("R0309", &format!("out of memory: the program needs more than {limit} bytes"))
                    .with_help(
                        "look for a loop that never stops growing a value, or raise `--max-heap`",
                    )
            }
        }
    }
}
