//! Finds what a misspelt name was meant to be, and on which side the slip is.
//!
//! `s.isEmpty()` does not find the method `isEmty`. Either could be the misspelt one, and we do not
//! know English. But a declaration that nothing in the program uses under its own spelling is
//! suspect, and with two uses against it, it takes the blame (see `suspects`).

use hulk_hir::collect::{ExprKind, LocalId, LocalKind, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_sema::{Mention, Namespace};
use hulk_source::{Diagnostic, Edit, Fix, closest_name};
use hulk_types::problem::ProblemKind;

use crate::suspects::{Culprit, Suspect};
use crate::{At, Decorate, Reporter};

/// This many equally near names each get a fix.
const MOST_RIVALS: usize = 4;

/// A variable that nothing uses is a candidate if it starts with this many letters of the name.
const SHORTEST_COMMON_START: usize = 3;

/// The candidates that are nearest to `wrong`. There are several if they are equally near.
pub(crate) fn nearest(wrong: Name, candidates: impl IntoIterator<Item = Name>) -> Vec<Name> {
    let plain = |name: Name| name.as_str().replace('_', "").to_lowercase();
    let (wanted, mut candidates) = (plain(wrong), Vec::from_iter(candidates));
    candidates.retain(|&it| it != wrong && it != Name::MISSING);
    candidates.sort_unstable();
    candidates.dedup();
    let is_near =
        |&it: &Name| plain(it) == wanted || closest_name(wrong.as_str(), [it.as_str()]).is_some();
    candidates.retain(is_near);
    let distance = |it: Name| strsim::osa_distance(&wanted, &plain(it));
    let least = candidates.iter().map(|&it| distance(it)).min();
    candidates.retain(|&it| Some(distance(it)) == least);
    candidates.truncate(MOST_RIVALS);
    candidates
}

/// Offers each of `names` for the one that the diagnostic stands at. Of several, `hulk fix` takes
/// one only if the others do not check.
pub(crate) fn suggest(mut diagnostic: Diagnostic, names: &[Name]) -> Diagnostic {
    let span = diagnostic.primary.span;
    let help = match names {
        [] => return diagnostic,
        [only] => format!("did you mean `{only}`?"),
        _ => format!("did you mean one of {}?", crate::words::list(names)),
    };
    for name in names {
        let fix = Fix::certain([Edit::replace(span, name.as_str())]);
        let title = format!("write `{name}`");
        diagnostic = diagnostic.with_fix(if names.len() > 1 { fix.with_title(title) } else { fix });
    }
    diagnostic.with_help(help)
}

impl Reporter<'_> {
    /// The locals in scope, and the words like `true`, that are nearest to `wrong`.
    pub(crate) fn similar_locals(&self, at: At<'_>, wrong: Name) -> Vec<Name> {
        let Some(node) = at.node.filter(|_| self.is_detailed) else { return Vec::new() };
        let (locals, scope) = (&at.tree.body.locals, node.scope());
        // In a macro's text its parameters are in scope too, though expansion has replaced them.
        let in_macro = self.view.span_in_macro(at.declaration, node.site());
        let item = in_macro.and_then(|(name, _)| self.view.item_of(Def::Function(name)));
        let params = item.into_iter().flat_map(|it| it.body.params()).map(|(_, it)| it.name);
        let names = scope.iter().map(|&id| locals[id].name).chain(params);
        let near = nearest(wrong, names.chain(["true", "false"].map(Name::new)));
        if !near.is_empty() {
            return near;
        }
        // `radio` for `radius`, or `sum` for `suma_total`.
        let starts_alike = |name: Name| {
            let pairs = name.as_str().chars().zip(wrong.as_str().chars());
            pairs.take_while(|(a, b)| a == b).count() >= SHORTEST_COMMON_START
        };
        let is_candidate = |&id: &LocalId| starts_alike(locals[id].name) && self.is_unused(at, id);
        scope.into_iter().filter(is_candidate).map(|id| locals[id].name).take(MOST_RIVALS).collect()
    }

    pub(crate) fn similar_global(&self, namespace: Namespace, wrong: Name) -> Option<Name> {
        let search = || self.view.closest_name(namespace, wrong);
        self.is_detailed.then(|| self.closest_names.get(self.view, (namespace, wrong), search))?
    }

    pub(crate) fn similar_methods(&self, ty: Ty, wrong: Name) -> Vec<Name> {
        nearest(wrong, self.methods_of(ty))
    }

    pub(crate) fn similar_attributes(&self, owner: Name, wrong: Name) -> Vec<Name> {
        let members = self.view.place_of(Def::Type(owner)).map(|it| self.view.members(it));
        let defs = members.into_iter().flatten().map(|item| item.def);
        nearest(wrong, defs.filter(|it| matches!(it, Def::Attribute { .. })).map(Def::name))
    }

    fn is_unused(&self, at: At<'_>, local: LocalId) -> bool {
        match (at.tree.body.locals[local].kind, self.view.item(at.declaration).def) {
            (LocalKind::Receiver, _) => false,
            // A type's parameter is the same local in its header and in each of its attributes.
            (LocalKind::Param(_), Def::Type(owner) | Def::Attribute { owner, .. }) => {
                let Some(place) = self.view.place_of(Def::Type(owner)) else { return false };
                let members = self.view.members(place).iter().map(|it| &**it);
                let attributes = members.filter(|it| matches!(it.def, Def::Attribute { .. }));
                let items = attributes.chain([self.view.item(place)]);
                let mut exprs = items.flat_map(|it| it.body.exprs.values());
                !exprs.any(|it| it.kind == ExprKind::Local(local))
            }
            _ => !at.tree.used.contains(&local),
        }
    }

    /// Whether nothing in the program says the name of `def`.
    pub(crate) fn is_never_named(&self, def: Def) -> bool {
        let name = def.name();
        let mentions: &[Mention] = match def {
            // Loops and calls of functors use these without naming them.
            Def::Method {
                name: Name::NEXT | Name::CURRENT | Name::ITER | Name::INVOKE, ..
            }
            | Def::Main => return false,
            Def::Function(_) => &[Mention::Value(name)],
            Def::Type(_) => &[Mention::Type(name)],
            Def::Method { .. } => &[Mention::Method(name)],
            Def::Attribute { .. } => &[Mention::Attribute(name), Mention::Method(name)],
        };
        !mentions.iter().any(|&it| self.view.is_mentioned(it))
    }

    /// A declaration that nothing uses, and whose name is nearly the one that the problem misses.
    pub(crate) fn misspelt_declaration(&self, at: At<'_>) -> Option<Culprit> {
        let world = self.view.world();
        let only = |names: Vec<Name>| if let [name] = names[..] { Some(name) } else { None };
        let culprit =
            |span, declared, meant| Culprit { span, suspect: Suspect::Name { declared, meant } };
        let unused = |def: Def, meant: Name| {
            let span = self.is_never_named(def).then(|| self.view.name_span(def))??;
            Some(culprit(span, def.name(), meant))
        };
        let method_of = |ty: Ty, meant: Name| {
            unused(world.method(ty, only(self.similar_methods(ty, meant))?).found()?.def?, meant)
        };
        match at.problem.kind {
            ProblemKind::UndefinedVariable(meant) | ProblemKind::UndefinedFunction(meant) => {
                let Some(name) = only(self.similar_locals(at, meant)) else {
                    let similar = self.similar_global(Namespace::Values, meant)?;
                    return unused(Def::Function(similar), meant);
                };
                let locals = &at.tree.body.locals;
                let id = at.node?.scope().into_iter().find(|&it| locals[it].name == name)?;
                let site = Some(locals[id].site).filter(|&it| it != Site::NAME)?;
                let span =
                    self.own_span(at.declaration, site).filter(|_| self.is_unused(at, id))?;
                Some(culprit(span, name, meant))
            }
            ProblemKind::UndefinedType(meant) => {
                unused(Def::Type(self.similar_global(Namespace::Types, meant)?), meant)
            }
            ProblemKind::NoMethod { receiver, name } => method_of(receiver.ty, name),
            ProblemKind::NoAttribute { receiver, name: meant } => {
                let Ty::Class(owner) = receiver.ty else { return None };
                let name = only(self.similar_attributes(owner, meant))?;
                unused(Def::Attribute { owner, name }, meant)
            }
            ProblemKind::NoBase => {
                let Def::Method { owner, name } = self.view.item(at.declaration).def else {
                    return None;
                };
                let Ty::Class(class) = world.declared_type(owner)? else { return None };
                method_of(Ty::Class(world.lineage(class).parent.as_ref()?.name), name)
            }
            ProblemKind::NotIterable(found) => {
                let is_missing = |&it: &Name| world.method(found.ty, it).is_missing();
                let mut missing = [Name::NEXT, Name::CURRENT].into_iter().filter(is_missing);
                missing.find_map(|meant| method_of(found.ty, meant))
            }
            ProblemKind::Mismatch { found, expected, .. } if expected.ty.is_structural() => {
                let shortfall = world.shortfall(found.ty, expected.ty)?;
                let asked = Some(shortfall.method).filter(|_| shortfall.misfit.is_none())?;
                // The slip is in the type's method, or else in the protocol's.
                let in_protocol =
                    || unused(shortfall.required_by?, only(self.similar_methods(found.ty, asked))?);
                method_of(found.ty, asked).or_else(in_protocol)
            }
            _ => None,
        }
    }

    /// With a single use, either side may be the misspelt one, so this shows the declaration too.
    pub(crate) fn with_unused_declaration(&self, diagnostic: Diagnostic, at: At<'_>) -> Diagnostic {
        let culprit = self.is_detailed.then(|| self.misspelt_declaration(at)).flatten();
        let Some(Culprit { span, suspect: Suspect::Name { declared, meant } }) = culprit else {
            return diagnostic;
        };
        // A slip drops a letter far more often than it adds one.
        if diagnostic.has_certain_fix() && declared.as_str().len() > meant.as_str().len() {
            return diagnostic;
        }
        let label = format!("nothing uses `{declared}`, so the slip may be here");
        let diagnostic = diagnostic.with_label_at(Some(span), label);
        let title = format!("rename `{declared}` to `{meant}`");
        let edits = [Edit::replace(span, meant.as_str())];
        // Where the use is a name too, changing that is the certain fix. Both give the same program.
        match diagnostic.has_certain_fix() {
            true => diagnostic.with_fix(Fix::guess(edits).with_title(title)),
            false => diagnostic.with_fix(Fix::certain(edits)).with_help(title),
        }
    }

    pub(crate) fn near_override(&self, at: At<'_>, method: Name, inherited: Def) -> Diagnostic {
        let (owner, meant) = (self.view.item(at.declaration).def.name(), inherited.name());
        let message =
            format!("`{owner}.{method}` overrides nothing, but nearly spells `{inherited}`");
        at.diagnostic(message)
            .with_label("nothing calls this")
            .with_label_at(self.view.name_span(inherited), "this version is the one that runs")
            .with_help(format!("to override it, name the method `{meant}`"))
            .with_suggestion(at.span, meant.as_str())
    }
}
