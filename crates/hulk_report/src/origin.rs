//! Adds to a diagnostic where a type came from.

use hulk_hir::build::{DeclarationPlace, type_text};
use hulk_hir::collect::Ident;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};
use hulk_source::{Diagnostic, Span};
use hulk_types::infer::{Evidence, Reason, Want};
use hulk_types::problem::{Found, Origin};

use crate::{Decorate, Reporter};

/// A type is traced back through at most this many slots.
const LONGEST_TRAIL: usize = 30;

impl Reporter<'_> {
    pub(crate) fn with_origin(
        &self,
        diagnostic: Diagnostic,
        declaration: DeclarationPlace,
        found: &Found,
    ) -> Diagnostic {
        let span = |site| Some(self.view.written_span(declaration, site));
        let subject = found.variable.map_or("this".into(), |it| format!("`{}`", it.name));
        match found.origin {
            Origin::Evident => diagnostic,
            Origin::Annotation(site) => diagnostic.with_label_at(
                span(site),
                format!("{subject} is declared as {}", self.ty(found.ty)),
            ),
            Origin::Initialiser(site) => {
                let subject = found.variable.map_or("the variable".into(), |_| subject);
                let label = format!("{subject} is {} because of this value", self.ty(found.ty));
                diagnostic.with_label_at(span(site), label)
            }
            Origin::Join([(first_site, first), (second_site, second)]) => {
                let joined = self.ty(self.view.world().join([first, second]));
                let both = format!("{} and {}", self.ty(first), self.ty(second));
                diagnostic
                    .with_label_at(span(first_site), self.this_is(first))
                    .with_label_at(span(second_site), self.this_is(second))
                    .with_note(format!("the nearest type that covers both {both} is {joined}"))
            }
            Origin::Slot(slot) => self.with_slot_origin(diagnostic, slot),
        }
    }

    /// For a parameter that has its type only from its arguments, while the body also expects it to
    /// be an `other`: suggests an annotation that covers both.
    pub(crate) fn with_wider_param(
        &self,
        diagnostic: Diagnostic,
        found: &Found,
        other: Ty,
    ) -> Diagnostic {
        match (found.origin, found.variable) {
            (Origin::Slot(slot), Some(Ident { name, .. }))
                if slot.is_parameter_like()
                    && !slot.is_synthesised()
                    && self.slot_param(slot).is_some_and(|(it, _)| it.name == name)
                    && !self.view.is_settled_by_uses(slot) =>
            {
                let wider = type_text(self.view.world(), self.view.world().join([found.ty, other]));
                diagnostic
                    .with_help(format!("if it may be either, declare it as `{name}: {wider}`"))
            }
            _ => diagnostic,
        }
    }

    pub(crate) fn evidence_span(&self, evidence: Evidence) -> Span {
        self.view.written_span(evidence.declaration, evidence.site)
    }

    /// The use that first asked for what is wanted, back through the parameters and attributes
    /// between. The search is breadth-first, since some trails only lead round in a circle.
    pub(crate) fn first_use(
        &self,
        slot: Slot,
        is_wanted: impl Fn(Want) -> bool,
    ) -> Option<Evidence> {
        let (mut furthest, mut slots) = (None, vec![slot]);
        for index in 0..LONGEST_TRAIL {
            let Some(&slot) = slots.get(index) else { break };
            let uses = self.view.evidence(slot, |reason| match reason {
                Reason::Wanted(want) => is_wanted(want),
                Reason::Exact(ty) => is_wanted(Want::Type(ty)),
                Reason::Given(_) => false,
            });
            if let Some(&direct) = uses.iter().find(|it| it.via.is_none()) {
                return Some(direct);
            }
            for usage in uses {
                if let Some(via) =
                    usage.via.filter(|it| slots.len() < LONGEST_TRAIL && !slots.contains(it))
                {
                    slots.push(via);
                    furthest = Some(usage);
                }
            }
        }
        furthest
    }

    /// Labels why an inferred type is what it is: the use that demanded it, the one value that gave
    /// it, or two values that were joined.
    pub(crate) fn with_slot_origin(&self, diagnostic: Diagnostic, mut slot: Slot) -> Diagnostic {
        if !self.is_detailed {
            return diagnostic;
        }
        let ty = self.view.world().ty(Source::Inferred(slot));
        let (mut only_source, mut visited) = (None, Vec::new());
        while visited.len() < LONGEST_TRAIL {
            visited.push(slot);
            if self.view.is_settled_by_uses(slot)
                || matches!(ty, Ty::Synthesised(it) if it.slot == slot)
            {
                return self.with_uses(diagnostic, slot, ty);
            }
            let given = self
                .view
                .evidence(slot, |reason| matches!(reason, Reason::Given(it) if it != Ty::Error));
            if given.is_empty() {
                return self.without_callers(diagnostic, slot, ty);
            }
            let exact = given.iter().filter(|it| it.reason == Reason::Given(ty));
            match exact
                .filter(|it| it.via.is_none_or(|via| !visited.contains(&via)))
                .min_by_key(|it| it.via.is_some())
            {
                Some(&evidence) => {
                    only_source = Some((slot, evidence));
                    let Some(via) = evidence.via else { break };
                    slot = via;
                }
                None => return self.with_join(diagnostic, slot, ty, &given),
            }
        }
        let Some((slot, evidence)) = only_source else { return diagnostic };
        let verb = if slot.is_parameter_like() {
            "because this is passed for it"
        } else {
            "because of this value"
        };
        let label = format!("{} is {} {verb}", self.slot(slot), self.ty(ty));
        diagnostic.with_label_at(Some(self.evidence_span(evidence)), label)
    }

    fn with_uses(&self, diagnostic: Diagnostic, slot: Slot, ty: Ty) -> Diagnostic {
        let is_synthesised = matches!(ty, Ty::Synthesised(_));
        let Some(usage) = self.first_use(slot, |want| want == Want::Type(ty) || is_synthesised)
        else {
            return diagnostic;
        };
        let (subject, ty) = (self.slot(slot), self.ty(ty));
        let label = match usage.reason {
            Reason::Exact(_) if slot.is_in_lambda() => {
                format!("{subject} is {ty} because of the type expected of this lambda")
            }
            Reason::Exact(_) => {
                format!("{subject} is {ty} because this version of the method says so")
            }
            _ if self.view.item(usage.declaration).def.top_level_name()
                != slot.def.top_level_name() =>
            {
                format!("{subject} is {ty} because its value reaches this use")
            }
            _ => format!("{subject} is {ty} because of this use"),
        };
        diagnostic.with_label_at(Some(self.evidence_span(usage)), label)
    }

    fn without_callers(&self, diagnostic: Diagnostic, slot: Slot, ty: Ty) -> Diagnostic {
        if ty != Ty::Object || !slot.is_parameter_like() {
            return self.with_uses(diagnostic, slot, ty);
        }
        let span = self.slot_param(slot).and_then(|(_, span)| span);
        let note = format!(
            "{} is `Object` because no use demands a type and no call passes one",
            self.slot_in_full(slot)
        );
        let diagnostic = diagnostic.with_label_at(span, "this has no annotation").with_note(note);
        match (&diagnostic.help, slot.is_synthesised()) {
            (None, false) => {
                diagnostic.with_help(format!("give {} an annotation", self.slot(slot)))
            }
            _ => diagnostic,
        }
    }

    fn with_join(
        &self,
        diagnostic: Diagnostic,
        slot: Slot,
        ty: Ty,
        given: &[Evidence],
    ) -> Diagnostic {
        let type_of = |it: &Evidence| match it.reason {
            Reason::Given(given) => given,
            _ => Ty::Error,
        };
        // A value that has the joined type already, as a recursive call's does, explains nothing.
        let given: Vec<&Evidence> = given.iter().filter(|it| type_of(it) != ty).collect();
        let Some((&first, rest)) = given.split_first() else { return diagnostic };
        let mut others = rest.iter().copied().filter(|it| type_of(it) != type_of(first));
        let explains = |it: &&Evidence| self.view.world().join([type_of(first), type_of(it)]) == ty;
        let Some(second) = others.clone().find(explains).or(others.next()) else {
            return diagnostic;
        };

        let (a, b) = (self.a(type_of(first)), self.a(type_of(second)));
        let (subject, ty) = (self.slot_in_full(slot), self.ty(ty));
        let (verb, note) = if slot.is_parameter_like() {
            (
                "this call passes",
                format!("{subject} is {ty} because one call passes {a} and another {b}"),
            )
        } else {
            ("this is", format!("{subject} is {ty} because one branch is {a} and another {b}"))
        };
        let diagnostic = diagnostic
            .with_label_at(Some(self.evidence_span(*first)), format!("{verb} {a}"))
            .with_label_at(Some(self.evidence_span(*second)), format!("{verb} {b}"))
            .with_note(note);
        match diagnostic.help {
            Some(_) => diagnostic,
            None if slot.is_parameter_like() => diagnostic.with_help(
                "a parameter has one type for all calls: pass one kind of value, or test it with `is`",
            ),
            None => diagnostic.with_help("make the branches agree, or test the value with `is` and then cast it"),
        }
    }
}
