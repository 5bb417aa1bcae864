//! Words the errors that no single body shows: repeated declarations, and failures of inference.

use hulk_source::{Code, Diagnostic, Phase, Span};

use super::words::list;
use super::{Decorate, Reporter};
use crate::collect::{Site, collect_file};
use crate::def::Def;
use crate::infer::{Failure, Home, Reason, Want};
use crate::name::Name;
use crate::problem::codes;
use crate::slot::Slot;

fn error(code: Code, span: Span, message: String) -> Diagnostic {
    Diagnostic::error(code, Phase::Semantic, span, message)
}

impl Reporter<'_> {
    pub(super) fn whole_program(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics: Vec<_> =
            self.view.declarations.repeated().flat_map(|def| self.repeated(def)).collect();
        for failure in self.explainer.failures() {
            diagnostics.extend(match failure {
                Failure::Conflict(slot) => self.conflict(slot),
                Failure::Unsettled { cycle, home, site } => {
                    Some(self.unsettled(&cycle, home, site))
                }
            });
        }
        diagnostics
    }

    fn repeated(&self, def: Def) -> Vec<Diagnostic> {
        let view = self.view;
        let has_repeated_owner =
            def.owner().is_some_and(|owner| view.home(Def::Type(owner)).is_none());
        if has_repeated_owner || def.name() == Name::MISSING {
            return Vec::new();
        }
        // What recovery from a syntax error leaves at the top level was not meant as a main.
        let is_meant = |home: &&Home| {
            def != Def::Main
                || !collect_file(view.db, home.file).syntax_errors.iter().any(Diagnostic::is_error)
        };
        let mut spans: Vec<Span> = view
            .declarations
            .homes(def)
            .iter()
            .filter(is_meant)
            .map(|&home| view.span(home, Site::NAME))
            .collect();
        spans.sort_by_key(|&span| view.position(span));
        let Some((&first, rest)) = spans.split_first() else { return Vec::new() };

        let twice = |span, what: String, note: &str| {
            error(codes::DECLARED_TWICE, span, format!("{what} is declared twice"))
                .with_label("declared again here")
                .with_secondary(first, "first declared here")
                .with_note(note)
                .with_help("rename or remove one of them")
        };
        let word = |&span: &Span| match def {
            Def::Main => error(
                codes::SECOND_MAIN,
                span,
                "the program has more than one main expression".into(),
            )
            .with_label("another one starts here")
            .with_secondary(first, "the first is here")
            .with_help("keep one, and move the others into functions or out of the project"),
            Def::Function(name) => twice(
                span,
                format!("the name `{name}`"),
                "functions and macros share their names, and there is no overloading",
            ),
            Def::Type(name) => twice(
                span,
                format!("the type name `{name}`"),
                "types and protocols share their names",
            ),
            Def::Method { .. } => {
                twice(span, format!("the method `{def}`"), "HULK has no overloading")
            }
            Def::Attribute { .. } => {
                twice(span, format!("the attribute `{def}`"), "an attribute has one initialiser")
            }
        };
        rest.iter().map(word).collect()
    }

    fn conflict(&mut self, slot: Slot) -> Option<Diagnostic> {
        let (param, span) = self.slot_param(slot)?;
        let demands = self.evidence(slot, |reason| matches!(reason, Reason::Wanted(Want::Type(_))));
        let demands =
            self.view.world.most_specific(demands.iter().filter_map(|it| match it.reason {
                Reason::Wanted(Want::Type(ty)) => Some(ty),
                _ => None,
            }));
        let uses: Vec<String> = demands.iter().take(2).map(|&ty| self.a(ty)).collect();
        let message =
            format!("{} is used both as {}", self.slot_in_full(slot), uses.join(" and as "));
        let mut diagnostic = error(codes::CONFLICTING_USES, span?, message)
            .with_label("no type fits all its uses")
            .with_help(format!("decide which `{}` is, and change the other use", param.name));
        for &ty in demands.iter().take(2) {
            let usage = self.first_use(slot, |want| want == Want::Type(ty));
            let span = usage.map(|it| self.evidence_span(it));
            diagnostic = diagnostic.with_label_at(span, format!("this needs {}", self.a(ty)));
        }
        Some(diagnostic)
    }

    fn unsettled(&self, cycle: &[Slot], home: Home, site: Site) -> Diagnostic {
        let is_attribute =
            matches!(cycle[0].def, Def::Attribute { .. }) && !cycle[0].is_in_lambda();
        let message = format!(
            "cannot infer {}{}",
            if is_attribute { "the type of " } else { "" },
            self.slot(cycle[0])
        );
        let mut members: Vec<Def> = cycle.iter().map(|slot| slot.def).collect();
        members.dedup();
        let note = format!("{} each wait for another's type", list(&members));
        let diagnostic = error(codes::UNSETTLED, self.view.span(home, site), message)
            .with_label("every way to its value leads back to itself")
            .with_note_if(members.len() > 1, note)
            .with_help("add a case that ends the recursion, or an annotation such as `: Number`");
        self.with_macro_place(diagnostic, home, site)
    }
}
