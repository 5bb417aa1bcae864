//! Says why a type does not conform to a protocol: which method, and how it falls short.

use hulk_hir::build::{Lookup, Misfit, Shortfall, type_text};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::{Shape, Source, Ty};
use hulk_source::{Diagnostic, Span};
use hulk_types::infer::{Evidence, Want};

use crate::words::{count, list};
use crate::{Decorate, Reporter};

const VARIANCE: &str = "parameters may be wider than those asked for, and the result narrower";

impl Reporter<'_> {
    /// Puts the reason into the headline, unless the two types there already show it.
    pub(crate) fn with_shortfall(
        &self,
        mut diagnostic: Diagnostic,
        found: Ty,
        expected: Ty,
        shortfall: Shortfall,
        param: Option<(Def, usize)>,
    ) -> Diagnostic {
        let reason = self.reason(found, expected, shortfall);
        match (found, expected) {
            (_, Ty::Synthesised(protocol)) => {
                // The protocol may have been made for a parameter of another function.
                let slot = protocol.slot;
                let preposition =
                    if slot.is_synthesised() && param.is_none() { "as" } else { "for" };
                let named =
                    param.and_then(|(def, index)| Some((def, self.param(def, index)?.0.name)));
                let (taker, place) = match named {
                    Some((def, name)) => (format!("`{def}`"), format!("`{name}`")),
                    None => (self.slot_owner(slot), self.slot(slot)),
                };
                let value = self.a(found);
                diagnostic.message =
                    format!("{taker} cannot take {value} {preposition} {place}: {reason}");
                let usage = self.use_of(slot, shortfall.method).map(|it| self.evidence_span(it));
                diagnostic = diagnostic
                    .with_label_at(usage, self.use_label(expected, shortfall.method))
                    .with_note(format!("from its uses, {place} needs {}", self.ty(expected)));
            }
            (Ty::Class(_), _) | (_, Ty::Protocol(_)) => {
                let (found, expected) = (self.ty(found), self.ty(expected));
                diagnostic.message = format!("{found} does not conform to {expected}: {reason}");
            }
            _ => diagnostic = diagnostic.with_note(reason),
        }
        let asked =
            format!("the protocol asks for `{}`", self.method_text(expected, shortfall.method));
        let required_at = shortfall.required_by.and_then(|def| self.view.name_span(def));
        let diagnostic = diagnostic.with_label_at(required_at, asked);
        match shortfall.misfit {
            Some(misfit) => self.with_misfit(diagnostic, shortfall.provided_by, misfit),
            None => self.with_missing(diagnostic, found, expected, shortfall.method),
        }
    }

    fn reason(
        &self,
        found: Ty,
        expected: Ty,
        Shortfall { method, misfit, .. }: Shortfall,
    ) -> String {
        match (misfit, found) {
            (Some(misfit), Ty::Function(_)) => format!("it {}", self.misfit(misfit)),
            (Some(Misfit::Result { required, found }), Ty::Vector(_) | Ty::Iterable(_))
                if method == Name::CURRENT =>
            {
                format!("each element is {}, not {}", self.a(found), self.a(required))
            }
            (Some(misfit), _) => format!("its method `{method}` {}", self.misfit(misfit)),
            (None, _) if method == Name::INVOKE => {
                "it is not a function, and has no method `invoke`".into()
            }
            (None, _)
                if is_for_loops(expected, method)
                    && self.view.world().loop_element(found).is_missing() =>
            {
                format!("it cannot be looped over, as it has no method `{method}`")
            }
            (None, _) => format!("it has no method `{method}`"),
        }
    }

    fn use_label(&self, expected: Ty, method: Name) -> String {
        match method {
            Name::INVOKE => "it is called here".into(),
            _ if is_for_loops(expected, method) => "its elements are used here".into(),
            _ => format!("`{method}` is needed here"),
        }
    }

    /// The use that put `method` into the protocol synthesised for `slot`.
    pub(crate) fn use_of(&self, slot: Slot, method: Name) -> Option<Evidence> {
        let is_cause = |want| match want {
            Want::Method { name, .. } => name == method,
            Want::Iterate => [Name::NEXT, Name::CURRENT, Name::ITER].contains(&method),
            _ => false,
        };
        self.is_detailed.then(|| self.first_use(slot, is_cause)).flatten()
    }

    fn with_misfit(&self, diagnostic: Diagnostic, by: Option<Def>, misfit: Misfit) -> Diagnostic {
        let (world, span) = (self.view.world(), by.and_then(|def| self.misfit_span(def, misfit)));
        let (label, is_related, position) = match misfit {
            Misfit::Arity { found, .. } => {
                (format!("this has {}", count(found, "parameter")), false, None)
            }
            Misfit::Param { index, required, found } => (
                format!("this is {}", self.ty(found)),
                world.conforms(found, required),
                Some(Position::Param(index as u32)),
            ),
            Misfit::Result { required, found } => (
                format!("this returns {}", self.ty(found)),
                world.conforms(required, found),
                Some(Position::Result),
            ),
        };
        let diagnostic = diagnostic.with_label_at(span, label).with_note_if(is_related, VARIANCE);
        let slot = by.and_then(|def| world.signature(def)).zip(position).and_then(|it| match it {
            (signature, Position::Param(index)) => signature.params[index as usize].slot(),
            (signature, Position::Result) => signature.result.slot(),
        });
        let Some(slot) = slot else { return diagnostic };
        let diagnostic = match misfit {
            Misfit::Result { required, .. } => {
                self.with_result_annotation(diagnostic, slot, required)
            }
            _ => diagnostic,
        };
        self.with_slot_origin(diagnostic, slot)
    }

    /// For a result whose branches each conform to `wanted`, though their join does not.
    pub(crate) fn with_result_annotation(
        &self,
        diagnostic: Diagnostic,
        slot: Slot,
        wanted: Ty,
    ) -> Diagnostic {
        let world = self.view.world();
        let advice = || {
            let (slot, branches) = self.joined_in(slot)?;
            let holder = self
                .declared_holder(slot.def)
                .filter(|_| slot.part == Part::Own(Position::Result))?;
            // A recursive protocol holds only once the result is annotated, so the names must do.
            let has_its_methods = |&ty: &Ty| {
                world.method_names(wanted).into_iter().all(|it| !world.method(ty, it).is_missing())
            };
            let text = self.annotation_text(wanted)?;
            (wanted.is_structural() && branches.iter().all(has_its_methods))
                .then_some((holder, text))
        };
        let Some((holder, text)) = self.is_detailed.then(advice).flatten() else {
            return diagnostic;
        };
        diagnostic
            .with_help(format!("annotate {} as `{text}`", holder.describe()))
            .with_certain(self.annotate(holder, &text).map(|it| [it]))
    }

    fn with_missing(
        &self,
        diagnostic: Diagnostic,
        found: Ty,
        expected: Ty,
        name: Name,
    ) -> Diagnostic {
        let (world, Ty::Class(class)) = (self.view.world(), found) else { return diagnostic };
        if matches!(expected, Ty::Iterable(_)) && !world.method(found, Name::ITER).is_missing() {
            return diagnostic.with_help("call its `iter()`, and pass what that returns");
        }
        let wanted = self.methods_of(expected);
        let is_missing = |&other: &Name| other != name && world.method(found, other).is_missing();
        let others: Vec<Name> = wanted.into_iter().filter(is_missing).collect();
        let diagnostic =
            diagnostic.with_note_if(!others.is_empty(), format!("it also lacks {}", list(others)));
        let add = format!("add a method `{}` to `{class}`", self.method_text(expected, name));
        match (world.attribute_anywhere(found, name), self.similar_methods(found, name).first()) {
            (Lookup::Found(attribute), _) => diagnostic
                .with_label_at(self.view.name_span(attribute), "this is an attribute, not a method")
                .with_help(add),
            (_, Some(&similar)) => diagnostic
                .with_label_at(self.method_span(found, similar), "this name is similar")
                .with_help(format!("if `{similar}` is meant to be `{name}`, rename it")),
            _ => diagnostic.with_help(add),
        }
    }

    fn method_span(&self, owner: Ty, name: Name) -> Option<Span> {
        self.view.name_span(self.view.world().method(owner, name).found()?.def?)
    }

    /// "takes 1 argument, not 2".
    pub(crate) fn misfit(&self, misfit: Misfit) -> String {
        match misfit {
            Misfit::Arity { required, found } => {
                format!("takes {}, not {required}", count(found, "argument"))
            }
            Misfit::Param { index, required, found } => {
                let (found, required) = (self.ty(found), self.ty(required));
                format!("takes {found} as argument {}, not {required}", index + 1)
            }
            Misfit::Result { required, found } => {
                format!("returns {}, not {}", self.ty(found), self.ty(required))
            }
        }
    }

    /// The part of a method's declaration that a misfit is about.
    pub(crate) fn misfit_span(&self, def: Def, misfit: Misfit) -> Option<Span> {
        match misfit {
            Misfit::Arity { .. } => self.view.name_span(def),
            Misfit::Param { index, .. } => self.param(def, index)?.1,
            Misfit::Result { .. } => self.result_span(def),
        }
    }

    /// "area(scale: Number): Number".
    fn method_text(&self, owner: Ty, name: Name) -> String {
        let world = self.view.world();
        let Lookup::Found(method) = world.method(owner, name) else { return name.to_string() };
        let text = |source: Source| type_text(world, world.ty(source)).replace('?', "...");
        let params =
            method.signature.params.iter().enumerate().map(|(index, &source)| {
                match method.def.and_then(|def| self.param(def, index)) {
                    Some((param, _)) => format!("{}: {}", param.name, text(source)),
                    None => format!("x{}: {}", index + 1, text(source)),
                }
            });
        let params = params.collect::<Vec<_>>().join(", ");
        format!("{name}({params}): {}", text(method.signature.result))
    }
}

/// Whether `expected` asks for `method` only so that a loop can run.
fn is_for_loops(expected: Ty, method: Name) -> bool {
    let is_iterable = match expected {
        Ty::Synthesised(protocol) => protocol.shape != Shape::Plain,
        other => matches!(other, Ty::Iterable(_)),
    };
    is_iterable && [Name::NEXT, Name::CURRENT].contains(&method)
}
