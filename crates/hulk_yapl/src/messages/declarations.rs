//! The wording of problems with classes and signatures.

use hulk_language_kit::{Report, Site, count, quote};
use hulk_source::{Code, Diagnostic};

use super::{Wording, defined_twice, named_self};
use crate::declarations::{DeclarationProblem, Difference};
use crate::hierarchy::ClassId;
use crate::items::MemberId;

/// A longer cycle is shown only in part.
const LONGEST_CYCLE: usize = 8;

impl Wording<'_> {
    pub(crate) fn declaration(
        &self,
        report: &Report<'_>,
        site: Site<'_>,
        problem: &DeclarationProblem,
    ) -> Option<Diagnostic> {
        let written = site.quoted();
        let error = |code, message: &str| site.semantic_error(Code(code), message);
        Some(match *problem {
            DeclarationProblem::DuplicateClass { first } => {
                let first = site.at(self.classes.items.class(first).name.range);
                error("Y0301", &format!("the class {written} is defined twice"))
                    .with_label("second definition")
                    .with_secondary(first.span, "first definition")
                    .with_help("rename one of them")
            }
            DeclarationProblem::ReservedClassName => {
                error("Y0302", &format!("{written} is built in and cannot be defined again"))
                    .with_help("choose another name")
            }
            DeclarationProblem::ForbiddenParent => {
                error("Y0303", &format!("a class cannot inherit from {written}"))
                    .with_note("`Int`, `String`, `Bool` and `SELF_TYPE` have no subclasses")
                    .with_help("keep the value in an attribute instead")
            }
            DeclarationProblem::Cycle(ref cycle) => self.cycle(site, cycle),
            DeclarationProblem::NoMainClass if report.has_syntax_errors() => return None,
            DeclarationProblem::NoMainClass => error("Y0305", "the program has no class `Main`")
                .with_note("running a program evaluates `(new Main).main()`")
                .with_help("add `class Main inherits IO { main() : Object { ... }; };`"),
            DeclarationProblem::NoMainMethod if report.has_syntax_errors() => return None,
            DeclarationProblem::NoMainMethod => error("Y0305", "`Main` has no method `main`")
                .with_note("running a program evaluates `(new Main).main()`")
                .with_help("add `main() : Object { ... };` to it"),
            DeclarationProblem::MainHasParameters => {
                error("Y0305", "`main` cannot have parameters")
                    .with_note("running a program evaluates `(new Main).main()`")
                    .with_help("read input with `in_string()` or `in_int()`")
            }
            DeclarationProblem::BadType(bad) => self.bad_type(report, site, bad)?,
            DeclarationProblem::BadOverride { inherited, .. }
                if self.is_damaged(report, inherited) =>
            {
                return None;
            }
            DeclarationProblem::BadOverride { inherited, difference } => {
                self.bad_override(site, inherited, difference)
            }
            DeclarationProblem::RedeclaredAttribute { inherited } => {
                let owner = self.class(self.classes.member(inherited).class);
                let message = format!("the attribute {written} is already inherited from {owner}");
                let error = error("Y0309", &message)
                    .with_label("declared again")
                    .with_help("remove this declaration: the inherited attribute can be used here");
                self.point_at(error, inherited, "first declared here")
            }
            DeclarationProblem::DuplicateMember { first } => {
                let first = self.classes.member(first);
                let scope = format!("the class {}", self.class(first.class));
                let error = defined_twice(site, first.name_range(), &scope);
                match first.member.is_method() {
                    true => error.with_note("methods cannot be overloaded"),
                    false => error,
                }
            }
            DeclarationProblem::DuplicateParameter { first } => {
                defined_twice(site, first, "one list of parameters")
            }
            DeclarationProblem::NamedSelf => named_self(site),
        })
    }

    fn cycle(&self, site: Site<'_>, cycle: &[ClassId]) -> Diagnostic {
        let first = self.class(cycle[0]);
        let mut error = site
            .semantic_error(Code("Y0304"), format!("{first} inherits from itself"))
            .with_help("remove one `inherits` of the cycle");
        let mut names = Vec::new();
        for &class in cycle.iter().take(LONGEST_CYCLE) {
            names.push(self.class(class));
            let Some(parent) = &self.classes.items.class(class).parent else { continue };
            let label = format!("{} inherits from {}", self.class(class), quote(&parent.text));
            error = match class == cycle[0] {
                true => error.with_label(label),
                false => error.with_secondary(site.at(parent.range).span, label),
            };
        }
        if cycle.len() > LONGEST_CYCLE {
            names.push(format!("{} more", cycle.len() - LONGEST_CYCLE));
        }
        error.with_note(format!("the cycle is {} -> {first}", names.join(" -> ")))
    }

    fn bad_override(&self, site: Site<'_>, id: MemberId, difference: Difference) -> Diagnostic {
        let (inherited, required) = (self.classes.member(id), self.classes.signature(id));
        let (name, owner) = (quote(&inherited.member.name.text), self.class(inherited.class));
        let (part, expected) = match difference {
            Difference::ParameterCount => {
                ("the number of parameters", count(required.parameters.len(), "parameter"))
            }
            Difference::Parameter(at) => {
                ("the type of a parameter", self.ty(required.parameters[at]))
            }
            Difference::Result => ("the result type", self.ty(required.result)),
        };
        let error = site
            .semantic_error(Code("Y0308"), format!("{name} changes {part} that it has in {owner}"))
            .with_label(format!("expected {expected}"))
            .with_help(
                "a redefinition keeps the types exactly; for another method, use another name",
            );
        self.point_into(error, (id, difference.range_in(inherited)), "the inherited method")
    }
}
