//! Words the errors of declarations: parameters, parents, overrides and protocols.

use hulk_source::{Diagnostic, Span};

use super::words::{count, list};
use super::{At, Reporter, WithLabelAt, type_text};
use crate::build::Misfit;
use crate::collect::Site;
use crate::def::{Def, Position, Slot};
use crate::name::Name;
use crate::ty::{Source, Ty};

/// Of a longer cycle, only this many members get a label.
const MOST_LABELS: usize = 8;

impl Reporter<'_> {
    pub(super) fn repeated_param(&self, at: At<'_>, name: Name, first: Site) -> Diagnostic {
        (at.diagnostic(format!("the parameter `{name}` is declared twice"))
            .with_label("declared again here"))
        .with_label_at(Some(self.view.written_span(at.home, first)), "first declared here")
        .with_help("give each parameter a name of its own")
    }

    pub(super) fn reserved_type(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("the built-in type `{name}` cannot be declared again"))
            .with_label("this name is taken"))
        .with_note(
            "a program may replace any built-in except `Object`, `Number`, `String` and `Boolean`",
        )
    }

    pub(super) fn invalid_parent(&self, at: At<'_>, parent: Ty) -> Diagnostic {
        let item = self.view.item(at.home);
        let (name, parent_text) = (item.def.name(), self.ty(parent));
        if item.header.is_protocol() {
            return (at.diagnostic(format!(
                "the protocol `{name}` cannot extend the type {parent_text}"
            )))
            .with_label("this is not a protocol")
            .with_help(
                "a protocol extends only protocols: list the methods that it needs instead",
            );
        }
        match parent {
            Ty::Protocol(_) => (at
                .diagnostic(format!("`{name}` cannot inherit from the protocol {parent_text}")))
            .with_label("this is a protocol")
            .with_help(
                "leave `inherits` out: a type conforms to a protocol just by having its methods",
            ),
            _ => (at.diagnostic(format!("`{name}` cannot inherit from {parent_text}")))
                .with_label("this type can have no subtypes")
                .with_help(format!("keep {} in an attribute instead", self.a(parent))),
        }
    }

    pub(super) fn cycle(&self, at: At<'_>, members: &[Name]) -> Diagnostic {
        let verb = if self.view.item(at.home).header.is_protocol() {
            ["extends", "extend"]
        } else {
            ["inherits from", "inherit from"]
        };
        let message = match members {
            [only] => format!("`{only}` {} itself", verb[0]),
            _ => format!("{} {} each other in a cycle", list(members), verb[1]),
        };
        let mut diagnostic = at.diagnostic(message).with_help("remove one of these parents");
        for &member in members.iter().take(MOST_LABELS) {
            let Some(home) = self.view.home(Def::Type(member)) else { continue };
            let Some(parent) =
                self.view.item(home).parents.iter().find(|it| members.contains(&it.name))
            else {
                continue;
            };
            let label = format!("`{member}` {} `{}`", verb[0], parent.name);
            diagnostic = match home == at.home {
                true => diagnostic.with_label(label),
                false => diagnostic.with_secondary(self.view.span(home, parent.site), label),
            };
        }
        diagnostic
    }

    pub(super) fn parent_arity(
        &self,
        at: At<'_>,
        parent: Ty,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let name = self.view.item(at.home).def.name();
        let message = format!(
            "{} takes {}, but `{name}` passes it {}",
            self.ty(parent),
            count(expected, "argument"),
            if found == 0 { "none".into() } else { found.to_string() }
        );
        let diagnostic =
            at.diagnostic(message).with_label(format!("this passes {}", count(found, "argument")));
        let Ty::Class(parent) = parent else { return diagnostic };
        let diagnostic = self.with_params(diagnostic, Def::Type(parent), expected, found);
        match found {
            0 => diagnostic.with_note(format!("a type with parameters of its own passes its parent's itself: `inherits {parent}(...)`")),
            _ => diagnostic,
        }
    }

    fn misfit_span(&self, def: Def, misfit: Misfit) -> Option<Span> {
        match misfit {
            Misfit::Arity { .. } => self.view.name_span(def),
            Misfit::Param { index, .. } => self.param(def, index)?.1,
            Misfit::Result { .. } => self.result_span(def),
        }
    }

    fn with_sides(&self, diagnostic: Diagnostic, other: Def, misfit: Misfit) -> Diagnostic {
        let (own, theirs) = match misfit {
            Misfit::Arity { required, found } => (
                format!("this has {}", count(found, "parameter")),
                format!("`{other}` has {}", count(required, "parameter")),
            ),
            Misfit::Param { required, found, .. } => (
                format!("this is {}", self.ty(found)),
                format!("`{other}` takes {}", self.ty(required)),
            ),
            Misfit::Result { required, found } => (
                format!("this returns {}", self.ty(found)),
                format!("`{other}` returns {}", self.ty(required)),
            ),
        };
        diagnostic.with_label(own).with_label_at(self.misfit_span(other, misfit), theirs)
    }

    pub(super) fn override_mismatch(
        &mut self,
        at: At<'_>,
        overridden: Def,
        misfit: Misfit,
    ) -> Diagnostic {
        let def = self.view.item(at.home).def;
        let diagnostic = at.diagnostic(format!(
            "`{def}` cannot override `{overridden}`: it {}",
            self.misfit(misfit)
        ));
        let diagnostic = (self.with_sides(diagnostic, overridden, misfit))
            .with_help("give it the same signature, or another name: HULK has no overloading");
        let result = Slot::own(overridden, Position::Result);
        let is_inferred = self
            .view
            .world
            .signature(overridden)
            .is_some_and(|it| it.result == Source::Inferred(result));
        match misfit {
            Misfit::Result { .. } if is_inferred => {
                let help = format!(
                    "annotate the result of `{overridden}` with a type that covers all its overrides"
                );
                self.with_slot_origin(diagnostic.with_help(help), result)
            }
            _ => diagnostic,
        }
    }

    pub(super) fn narrower_override(
        &self,
        at: At<'_>,
        overridden: Def,
        inherited: Ty,
        written: Ty,
    ) -> Diagnostic {
        let def = self.view.item(at.home).def;
        let diagnostic = at.diagnostic(format!(
            "`{def}` has a narrower result than the `{overridden}` that it overrides"
        ));
        (self.with_sides(
            diagnostic,
            overridden,
            Misfit::Result { required: inherited, found: written },
        ))
        .with_help(format!(
            "in standard HULK an override repeats the result: write {}",
            self.ty(inherited)
        ))
        .with_suggestion(at.span, type_text(&self.view.world, inherited))
    }

    pub(super) fn unannotated_protocol_param(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("the parameter `{name}` of a protocol's method needs a type")))
            .with_label("there is no body to infer this from")
            .with_help(format!("annotate it, as in `{name}: Number`"))
    }

    pub(super) fn bad_restatement(&self, at: At<'_>, original: Def, misfit: Misfit) -> Diagnostic {
        let def = self.view.item(at.home).def;
        let diagnostic = at
            .diagnostic(format!("`{def}` cannot restate `{original}`: it {}", self.misfit(misfit)));
        self.with_sides(diagnostic, original, misfit)
            .with_note("a restated method may have wider parameters and a narrower result")
    }

    pub(super) fn clashing_parents(&self, at: At<'_>, versions: [Def; 2]) -> Diagnostic {
        let name = self.view.item(at.home).def.name();
        (at.diagnostic(format!(
            "`{name}` gets both `{}` and `{}`, and neither serves for the other",
            versions[0], versions[1]
        )))
        .with_label_at(self.view.name_span(versions[0]), "one version")
        .with_label_at(self.view.name_span(versions[1]), "the other")
        .with_help(format!(
            "restate `{}` in `{name}` with a signature that fits both",
            versions[0].name()
        ))
    }

    pub(super) fn cannot_instantiate(&self, at: At<'_>, ty: Ty) -> Diagnostic {
        match ty {
            Ty::Protocol(_) => (at
                .diagnostic(format!("`new` cannot make the protocol {}", self.ty(ty))))
            .with_label("a protocol has no values of its own")
            .with_help("make an object of a type that has its methods"),
            _ => (at
                .diagnostic(format!("`new` cannot make {}", self.a(ty)))
                .with_label("this type has no constructor"))
            .with_help("write a literal, such as `0`, `\"\"` or `false`"),
        }
    }
}
