//! The wording of every LIS diagnostic.

mod syntax;

use hulk_language_kit::{Report, Site, SourceMap, quote};
use hulk_source::{Code, Diagnostic, Phase};

use crate::body::{Body, Command, Type, Use};
use crate::check::{Doubt, Types};
use crate::run::Failure;

/// How many of an object's fields a message lists.
const FIELDS_LISTED: usize = 8;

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
        Doubt::ChainedAssignment => site
            .warning(Code("L0304"), "the second `=` compares, and assigns nothing")
            .with_label("this gives `true` or `false`")
            .with_help("write one command for each variable, or `==` if you mean to compare")
            .with_suggestion(site.span, "=="),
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
