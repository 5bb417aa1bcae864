//! Words the errors of declarations: parameters, parents, overrides and protocols.

use hulk_hir::build::{Misfit, type_text};
use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Position, Slot};
use hulk_hir::ty::{Source, Ty};
use hulk_source::{Diagnostic, Edit};

use crate::rewrite::{between, covering};
use crate::words::{count, list, number_or_none};
use crate::{At, Decorate, Reporter};

/// Of a longer cycle, only this many members get a label.
const MOST_LABELS: usize = 8;

impl Reporter<'_> {
    pub(crate) fn repeated_param(&self, at: At<'_>, name: Name, first: Site) -> Diagnostic {
        at.diagnostic(format!("the parameter `{name}` is declared twice"))
            .with_label("declared again here")
            .with_label_at(
                Some(self.view.written_span(at.declaration, first)),
                "first declared here",
            )
            .with_help("give each parameter a name of its own")
    }

    pub(crate) fn reserved_type(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("the built-in type `{name}` cannot be declared again"))
            .with_label("this name is taken")
            .with_note("only `Object`, `Number`, `String` and `Boolean` cannot be replaced")
            .with_help("choose another name")
    }

    pub(crate) fn invalid_parent(&self, at: At<'_>, parent: Ty) -> Diagnostic {
        let item = self.view.item(at.declaration);
        let (name, text) = (item.def.name(), self.ty(parent));
        match parent {
            _ if item.header.is_protocol() => at
                .diagnostic(format!("the protocol `{name}` cannot extend the type {text}"))
                .with_label("this is not a protocol")
                .with_help("a protocol extends only protocols: list the methods that it needs"),
            Ty::Protocol(_) => at
                .diagnostic(format!("`{name}` cannot inherit from the protocol {text}"))
                .with_label("this is a protocol")
                .with_help("leave `inherits` out: a type conforms just by having the methods")
                .with_certain(self.remove_parent(at).map(|it| [it])),
            _ => at
                .diagnostic(format!("`{name}` cannot inherit from {text}"))
                .with_label("this type can have no subtypes")
                .with_help(format!("keep {} in an attribute instead", self.a(parent))),
        }
    }

    fn remove_parent(&self, at: At<'_>) -> Option<Edit> {
        let name = self.view.span(at.declaration, Site::NAME);
        let header = self.param_list(name).unwrap_or(name);
        Some(Edit::delete(covering(between(header, at.span)?, at.span)))
    }

    pub(crate) fn cycle(&self, at: At<'_>, members: &[Name]) -> Diagnostic {
        let verb = if self.view.item(at.declaration).header.is_protocol() {
            ["extends", "extend"]
        } else {
            ["inherits from", "inherit from"]
        };
        let message = match members {
            [only] => format!("`{only}` {} itself", verb[0]),
            _ => format!("{} {} each other in a cycle", list(members), verb[1]),
        };
        let help = if members.len() == 1 {
            "name another parent, or none"
        } else {
            "remove one of these parents"
        };
        let mut diagnostic = at.diagnostic(message).with_help(help);
        for &member in members.iter().take(MOST_LABELS) {
            let Some(declaration) = self.view.place_of(Def::Type(member)) else { continue };
            let Some(parent) =
                self.view.item(declaration).parents.iter().find(|it| members.contains(&it.name))
            else {
                continue;
            };
            let label = format!("`{member}` {} `{}`", verb[0], parent.name);
            diagnostic = match declaration == at.declaration {
                true => diagnostic.with_label(label),
                false => diagnostic.with_secondary(self.view.span(declaration, parent.site), label),
            };
        }
        diagnostic
    }

    pub(crate) fn parent_arity(
        &self,
        at: At<'_>,
        parent: Ty,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let name = self.view.item(at.declaration).def.name();
        let (takes, passes) = (count(expected, "argument"), number_or_none(found));
        let diagnostic = at
            .diagnostic(format!(
                "{} takes {takes}, but `{name}` passes it {passes}",
                self.ty(parent)
            ))
            .with_label(format!("this passes {}", count(found, "argument")));
        let Ty::Class(parent) = parent else { return diagnostic };
        let diagnostic = self.with_params(diagnostic, Def::Type(parent), expected, found);
        let (Some((_, wanted)), 0) = (self.view.world().constructor_params(parent), found) else {
            return diagnostic;
        };
        let diagnostic =
            diagnostic.with_note("only a type without a parameter list takes its parent's");
        let own: Vec<Name> = at.tree.body.params().map(|(_, param)| param.name).collect();
        if own.is_empty() {
            let list = self.param_list(self.view.span(at.declaration, Site::NAME));
            let bare_parent = self.view.text(at.span) == parent.as_str();
            return diagnostic
                .with_label_at(list, "even an empty list counts as its own")
                .with_help(format!("to take those of `{parent}`, remove the `()` after `{name}`"))
                .with_certain(list.filter(|_| bare_parent).map(|it| [Edit::delete(it)]));
        }
        // Only the type's own parameters are in scope there.
        let has_all = wanted.iter().all(|it| own.contains(it));
        let args = wanted.iter().map(|it| if own.contains(it) { it.as_str() } else { "..." });
        let call = format!("{parent}({})", Vec::from_iter(args).join(", "));
        match has_all {
            true => diagnostic
                .with_help(format!("pass them on: `inherits {call}`"))
                .with_correction(at.span, call),
            false => diagnostic
                .with_help(format!("pass a value for {}: `inherits {call}`", list(wanted))),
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

    pub(crate) fn override_mismatch(
        &self,
        at: At<'_>,
        overridden: Def,
        misfit: Misfit,
    ) -> Diagnostic {
        let def = self.view.item(at.declaration).def;
        let diagnostic = at.diagnostic(format!(
            "`{def}` cannot override `{overridden}`: it {}",
            self.misfit(misfit)
        ));
        let diagnostic = (self.with_sides(diagnostic, overridden, misfit))
            .with_help("give it the same signature, or another name: HULK has no overloading");
        let result = Slot::own(overridden, Position::Result);
        let is_inferred = self
            .view
            .world()
            .signature(overridden)
            .is_some_and(|it| it.result == Source::Inferred(result));
        match misfit {
            Misfit::Result { found, .. } if is_inferred => {
                let diagnostic = self.with_better_placeholder(diagnostic, overridden, &[found]);
                self.with_slot_origin(diagnostic, result)
            }
            _ => diagnostic,
        }
    }

    pub(crate) fn narrower_override(
        &self,
        at: At<'_>,
        overridden: Def,
        inherited: Ty,
        written: Ty,
    ) -> Diagnostic {
        let (def, standard) =
            (self.view.item(at.declaration).def, type_text(self.view.world(), inherited));
        let message =
            format!("`{def}` has a narrower result than `{overridden}`, which it overrides");
        let misfit = Misfit::Result { required: inherited, found: written };
        self.with_sides(at.diagnostic(message), overridden, misfit)
            .with_help(format!(
                "in standard HULK an override repeats the result: write `{standard}`"
            ))
            .with_correction(at.span, standard)
    }

    pub(crate) fn unannotated_protocol_param(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("the parameter `{name}` of a protocol's method needs a type"))
            .with_label("there is no body to infer this from")
            .with_help(format!("annotate it, as in `{name}: Number`"))
    }

    pub(crate) fn bad_restatement(&self, at: At<'_>, original: Def, misfit: Misfit) -> Diagnostic {
        let def = self.view.item(at.declaration).def;
        let message = format!("`{def}` cannot restate `{original}`: it {}", self.misfit(misfit));
        self.with_sides(at.diagnostic(message), original, misfit)
            .with_note("a restated method may have wider parameters and a narrower result")
    }

    pub(crate) fn clashing_parents(&self, at: At<'_>, [first, second]: [Def; 2]) -> Diagnostic {
        let (name, method) = (self.view.item(at.declaration).def.name(), first.name());
        at.diagnostic(format!("`{name}` inherits both `{first}` and `{second}`, which disagree"))
            .with_label(format!("this gets two versions of `{method}`"))
            .with_label_at(self.view.name_span(first), "one version")
            .with_label_at(self.view.name_span(second), "the other")
            .with_help(format!(
                "restate `{method}` in `{name}` so that it fits both, or rename one"
            ))
    }

    pub(crate) fn cannot_instantiate(&self, at: At<'_>, ty: Ty) -> Diagnostic {
        match ty {
            Ty::Protocol(_) => at
                .diagnostic(format!("`new` cannot make the protocol {}", self.ty(ty)))
                .with_label("a protocol has no values of its own")
                .with_help("make an object of a type that has its methods"),
            _ => at
                .diagnostic(format!("`new` cannot make {}", self.a(ty)))
                .with_label("this type has no constructor")
                .with_help("write a literal, such as `0`, `\"\"` or `false`"),
        }
    }
}
