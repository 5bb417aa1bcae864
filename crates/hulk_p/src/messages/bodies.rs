//! The wording of problems with declarations, statements and expressions.

use hulk_language_kit::{Report, Site, count, quote};
use hulk_source::{Code, Diagnostic};

use super::syntax::TYPES;
use super::{Wording, type_name};
use crate::body::{BodyKind, Role, Type};
use crate::check::Problem;

impl Wording<'_> {
    /// `None` for a problem that a syntax error may have caused.
    pub(crate) fn word(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        problem: &Problem,
    ) -> Option<Diagnostic> {
        let (written, span_of) = (site.quoted(), |spot| self.at(site, spot).span);
        let error = |code, message: &str| site.semantic_error(Code(code), message);
        let own_name = quote(&self.placed.body.name.text);
        Some(match *problem {
            Problem::Retyped { first, types: [known, ty] } => {
                error("P0301", &format!("{written} is declared with two types"))
                    .with_label(format!("{} here", type_name(ty)))
                    .with_secondary(span_of(first), format!("{} here", type_name(known)))
                    .with_help("a variable's type never changes: rename one of them")
            }
            Problem::RepeatedParameter { first } => {
                error("P0302", &format!("{written} is twice in one list of parameters"))
                    .with_secondary(span_of(first), "first declared here")
                    .with_help("rename one of them")
            }
            Problem::Redeclared { first, role } => site
                .warning(Code("P0501"), format!("{written} is declared twice"))
                .with_secondary(span_of(first), "first declared here")
                .with_note(match role {
                    Role::Output => {
                        "it is one variable: an output that starts as a copy of the argument"
                    }
                    _ => "both declarations mean the same variable, so this one can go",
                }),
            Problem::DuplicateSubprogram => {
                let first = site.at(self.items.subprogram(site.text())?.name_range());
                error("P0303", &format!("the subprogram {written} is defined twice"))
                    .with_label("second definition")
                    .with_secondary(first.span, "first definition")
                    .with_help("rename one of them, even if their parameters differ")
            }
            Problem::ReservedName => {
                error("P0304", &format!("{written} is built in and cannot be defined again"))
                    .with_help("choose another name")
            }
            Problem::UndeclaredVariable | Problem::UndefinedSubprogram
                if report.may_have_lost(site.text()) =>
            {
                return None;
            }
            Problem::UndeclaredVariable => self.undeclared_variable(report, site),
            Problem::UndefinedSubprogram => self.undefined_subprogram(report, site),
            Problem::ProgramVariable if report.may_have_lost(site.text()) => return None,
            Problem::ProgramVariable => site
                .warning(Code("P0502"), format!("{own_name} uses the program's variable {written}"))
                .with_label("not declared in this subprogram")
                .with_help("pass it as a parameter, or declare it in the subprogram's `VARIABLES`"),
            Problem::WrongArgumentCount { expected, given } => {
                let wanted = count(expected, "argument");
                let error = error(
                    "P0403",
                    &format!("{written} takes {wanted}, but this call passes {given}"),
                );
                self.point_at_callee(report, site, error)?
            }
            Problem::NothingToShow => error("P0403", "`mostrar` needs at least one argument"),
            Problem::Mismatch { expected, found, ref demand } => {
                self.mismatch(report, site, demand, [expected, found])?
            }
            Problem::ConditionAsValue => condition_as_value(site),
            Problem::NotACondition(ty) => {
                error("P0407", &format!("expected a condition, found {}", type_name(ty)))
                    .with_label(format!("this is {}", type_name(ty)))
                    .with_help(match ty {
                        Type::NUM => "compare it, as in `n != 0`",
                        _ => "to ask whether it has elements, write `!vacia(s)`",
                    })
            }
            Problem::Incomparable { operands } => {
                let [left, right] = operands.map(|(_, ty)| type_name(ty));
                error("P0408", &format!("cannot compare {left} with {right}"))
                    .with_secondary(span_of(operands[0].0), left)
                    .with_secondary(span_of(operands[1].0), right)
                    .with_note("both sides of a comparison have the same type")
            }
            Problem::Unordered(ty) => {
                error("P0408", &format!("{written} needs `NUM`, found {}", type_name(ty)))
                    .with_note("other types have no order: only `==` and `!=` compare them")
            }
            Problem::NotASequence(ty) => {
                error("P0409", &format!("expected a sequence, found {}", type_name(ty)))
                    .with_label(format!("this is {}", type_name(ty)))
            }
            Problem::NestedSequence => {
                error("P0405", "a sequence cannot hold sequences").with_note(TYPES)
            }
            Problem::QuantifierOutsideAssertion => {
                error("P0410", &format!("{written} can only stand in an assertion"))
                    .with_help("to act on the answer, compute it with a `mientras`")
            }
            Problem::NestedQuantifier { outer } => error("P0410", "quantifiers cannot nest")
                .with_secondary(span_of(outer), "it is inside this one")
                .with_help("compute the inner condition in a function that gives a `LOG`"),
            // How many results a damaged subprogram has is not known.
            Problem::UnevenAssignment { .. } | Problem::UnevenReturn { .. }
                if site.text().contains('(') && report.has_syntax_errors() =>
            {
                return None;
            }
            Problem::UnevenAssignment { targets, values } => {
                let (targets, values) = (count(targets, "target"), count(values, "value"));
                counted_with_calls(
                    site,
                    error("P0411", &format!("this assignment has {targets} but {values}")),
                )
            }
            Problem::UnevenReturn { outputs, values } => {
                let (outputs, values) = (count(outputs, "output"), count(values, "value"));
                let error = error(
                    "P0411",
                    &format!("{own_name} has {outputs}, but this `dev` gives {values}"),
                );
                counted_with_calls(
                    site,
                    error.with_secondary(span_of(self.placed.body.name.spot), "declared here"),
                )
            }
            Problem::ReadOnly { declared } => {
                error("P0412", &format!("cannot change {written}, which is an input of a function"))
                    .with_label("read-only")
                    .with_secondary(span_of(declared), "declared here")
                    .with_help(format!(
                        "copy it to a local variable, or make {own_name} a `PROCEDIMIENTO`"
                    ))
            }
            Problem::NotOneResult(0) => {
                let error =
                    error("P0413", &format!("{written} is a procedure, and gives no value"))
                        .with_help("call it in a statement of its own");
                self.point_at_callee(report, site, error)?
            }
            Problem::NotOneResult(results) => {
                let error = error(
                    "P0413",
                    &format!("{written} gives {results} values where one is needed"),
                )
                .with_help("assign its results to variables first, as in `a, b = f(x);`");
                self.point_at_callee(report, site, error)?
            }
            Problem::MissingReturn if report.is_damaged(self.placed.range) => return None,
            Problem::MissingReturn => {
                let outputs = self.placed.body.declared_as(Role::Output);
                let names: Vec<&str> = outputs.map(|output| output.name.text.as_str()).collect();
                error("P0414", &format!("the function {written} has no `dev`"))
                    .with_note("assigning to the outputs does not return them")
                    .with_help(format!(
                        "end it with {}",
                        quote(&format!("dev {};", names.join(", ")))
                    ))
            }
            Problem::MisplacedReturn => error("P0414", "only a function can have a `dev`")
                .with_help(match self.placed.body.kind {
                    BodyKind::Main => "to print a value, use `mostrar`",
                    _ => "a procedure gives its results by assigning to its parameters",
                }),
        })
    }

    /// Labels the subprogram that `site` names. `None` if its header has a syntax error.
    fn point_at_callee(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        error: Diagnostic,
    ) -> Option<Diagnostic> {
        match self.items.subprogram(site.text()) {
            Some(callee) if callee.has_damaged_header(report) => None,
            Some(callee) => {
                Some(error.with_secondary(site.at(callee.name_range()).span, "declared here"))
            }
            None => Some(error),
        }
    }
}

fn counted_with_calls(site: Site<'_>, error: Diagnostic) -> Diagnostic {
    match site.text().contains('(') {
        true => error.with_note("a call that is a whole item of the list gives all its results"),
        false => error,
    }
}

fn condition_as_value(site: Site<'_>) -> Diagnostic {
    let error = site
        .semantic_error(Code("P0406"), "a condition is not a value")
        .with_label("this can only be tested, by `si`, `mientras` or an assertion");
    let literal = match site.text() {
        "cierto" => "T",
        "falso" => "F",
        _ => return error.with_help("write `si (c) entonces b = T; sino b = F; fsi`, and use `b`"),
    };
    error
        .with_help(format!("the `LOG` value is written `{literal}`"))
        .with_suggestion(site.span, literal)
}
