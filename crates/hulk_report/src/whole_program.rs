//! The errors that no single body shows: repeated declarations, and failures of inference.

use hulk_hir::build::DeclarationPlace;
use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_source::{Diagnostic, Phase, Span};
use hulk_types::infer::{Reason, UnsettledCycle, Want};
use hulk_types::problem::codes;

use crate::finding::{Finding, Subject};
use crate::suspects::Clue;
use crate::words::list;
use crate::{Decorate, Reporter};

fn error(finding: &Finding, message: String) -> Diagnostic {
    Diagnostic::error(finding.code, Phase::Semantic, finding.span, message)
}

impl Reporter<'_> {
    /// One finding for each copy of `def` after the first.
    pub(crate) fn examine_repeated(&self, def: Def) -> Vec<Finding> {
        let view = self.view;
        let has_repeated_owner =
            def.owner().is_some_and(|owner| view.place_of(Def::Type(owner)).is_none());
        if has_repeated_owner || def.name() == Name::MISSING {
            return Vec::new();
        }
        // A syntax error can leave part of a body at the top level. That is no second main.
        let is_meant = |copy: &&DeclarationPlace| {
            def != Def::Main || !view.collected(copy.file).has_syntax_errors
        };
        let copies = view.places(def).iter().filter(is_meant);
        let mut spans: Vec<Span> = copies.map(|&copy| view.span(copy, Site::NAME)).collect();
        // Of two main expressions, the one to blame is the `func` of a declaration to be.
        let is_tentative =
            |span: Span| def == Def::Main && !view.collected(span.file).ends_in_main();
        spans.sort_by_key(|&span| (is_tentative(span), view.span_order(span)));
        let Some((&first, rest)) = spans.split_first() else { return Vec::new() };
        let code = if def == Def::Main { codes::SECOND_MAIN } else { codes::DECLARED_TWICE };
        rest.iter()
            .map(|&span| Finding::new(Subject::Repeated { def, first }, code, span))
            .collect()
    }

    pub(crate) fn examine_conflict(&self, slot: Slot) -> Vec<Finding> {
        let Some((_, Some(span))) = self.slot_param(slot) else { return Vec::new() };
        let mut finding = Finding::new(Subject::Conflict(slot), codes::CONFLICTING_USES, span);
        let result = self.result_behind_conflict(slot);
        finding.suspicions.extend(result.map(|(culprit, need)| (culprit, Clue::Needs(need))));
        vec![finding]
    }

    /// One finding for each cycle among the results that are `stuck`.
    pub(crate) fn examine_stuck(&self, stuck: &[Slot]) -> Vec<Finding> {
        let finding = |cycle: UnsettledCycle| {
            let span = self.view.span(cycle.declaration, cycle.site);
            Finding::new(Subject::Unsettled(cycle), codes::UNSETTLED, span)
        };
        self.view.unsettled_cycles(stuck).into_iter().map(finding).collect()
    }

    pub(crate) fn repeated(&self, finding: &Finding, def: Def, first: Span) -> Diagnostic {
        let twice = |what: String, note: &str| {
            error(finding, format!("{what} is declared twice"))
                .with_label("declared again here")
                .with_secondary(first, "first declared here")
                .with_note(note)
                .with_help("rename or remove one of them")
        };
        match def {
            Def::Main => error(finding, "the program has more than one main expression".into())
                .with_label("another one starts here")
                .with_secondary(first, "the first is here")
                .with_help("keep one, and move the others into functions or out of the project"),
            Def::Function(name) => twice(
                format!("the name `{name}`"),
                "functions and macros share their names, and there is no overloading",
            ),
            Def::Type(name) => {
                twice(format!("the type name `{name}`"), "types and protocols share their names")
            }
            Def::Method { .. } => twice(format!("the method `{def}`"), "HULK has no overloading"),
            Def::Attribute { .. } => {
                twice(format!("the attribute `{def}`"), "an attribute has one initialiser")
            }
        }
    }

    pub(crate) fn conflict(&self, finding: &Finding, slot: Slot) -> Diagnostic {
        let name = self.slot_param(slot).map_or(Name::MISSING, |(param, _)| param.name);
        let demands =
            self.view.evidence(slot, |reason| matches!(reason, Reason::Wanted(Want::Type(_))));
        let demands =
            self.view.world().most_specific(demands.iter().filter_map(|it| match it.reason {
                Reason::Wanted(Want::Type(ty)) => Some(ty),
                _ => None,
            }));
        let uses: Vec<String> = demands.iter().take(2).map(|&ty| self.a(ty)).collect();
        let message =
            format!("{} is used both as {}", self.slot_in_full(slot), uses.join(" and as "));
        let mut diagnostic = error(finding, message)
            .with_label("no type fits all its uses")
            .with_help(format!("decide which `{name}` is, and change the other use"));
        for &ty in demands.iter().take(2) {
            let usage = self.first_use(slot, |want| want == Want::Type(ty));
            let span = usage.map(|it| self.evidence_span(it));
            diagnostic = diagnostic.with_label_at(span, format!("this needs {}", self.a(ty)));
        }
        diagnostic
    }

    pub(crate) fn unsettled(&self, finding: &Finding, cycle: &UnsettledCycle) -> Diagnostic {
        let &UnsettledCycle { slots: ref cycle, declaration, site } = cycle;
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
        let diagnostic = error(finding, message)
            .with_label("every way to its value leads back to itself")
            .with_note_if(members.len() > 1, note)
            .with_help("add a case that ends the recursion, or an annotation such as `: Number`");
        self.with_macro_place(diagnostic, declaration, site)
    }
}
