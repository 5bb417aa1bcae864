//! The small phrases that many diagnostics share.

use hulk_source::Span;

use super::{Reporter, type_text};
use crate::collect::{ExprKind, Local, Site};
use crate::def::{Def, Part, Position, Slot};
use crate::name::Name;
use crate::problem::Callee;
use crate::ty::Ty;

/// A list names this many things, and counts the rest.
const LONGEST_LIST: usize = 8;

/// "1 argument", "no arguments".
pub(super) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// "`a`, `b` and `c`".
pub(super) fn list(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> =
        items.by_ref().take(LONGEST_LIST).map(|it| format!("`{it}`")).collect();
    shown.extend(Some(items.count()).filter(|&rest| rest > 0).map(|rest| format!("{rest} more")));
    match shown.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

impl Reporter<'_> {
    /// "`Number`".
    pub(super) fn ty(&self, ty: Ty) -> String {
        let is_hidden = matches!(ty, Ty::Class(name) | Ty::Protocol(name)
            if name.is_built_in() && self.view.world.type_named(Name::new(name.as_str())) != Some(ty));
        format!("{}`{}`", if is_hidden { "built-in " } else { "" }, type_text(&self.view.world, ty))
    }

    /// "a `Number`", "an `Object`", "a function `() -> Number`".
    pub(super) fn a(&self, ty: Ty) -> String {
        let text = self.ty(ty);
        match ty {
            Ty::Function(_) => format!("a function {text}"),
            Ty::Synthesised(_) => format!("a value of type {text}"),
            _ if text[1..].starts_with(['A', 'E', 'I', 'O']) => format!("an {text}"),
            _ => format!("a {text}"),
        }
    }

    /// "`f`", "`Point.norm`", "`new Point`".
    pub(super) fn callee(&self, callee: Callee) -> String {
        match callee {
            Callee::Declared(Def::Type(name)) => format!("`new {name}`"),
            Callee::Declared(def) => format!("`{def}`"),
            Callee::Method(_, Name::INVOKE) => "this function".into(),
            Callee::Method(_, name) => format!("`{name}`"),
        }
    }

    /// A parameter as it is written, and where, unless it is a built-in's.
    pub(super) fn param(&self, def: Def, index: usize) -> Option<(Local, Option<Span>)> {
        let def = match def {
            Def::Type(class) if self.view.world.declared_type(class).is_some() => {
                Def::Type(self.view.world.constructor_params(class)?.0)
            }
            other => other,
        };
        let (_, param) = self.view.item_of(def)?.body.params().nth(index)?;
        Some((*param, self.view.home(def).map(|home| self.view.span(home, param.site))))
    }

    /// The parameter that a slot is, or was synthesised for.
    pub(super) fn slot_param(&self, slot: Slot) -> Option<(Local, Option<Span>)> {
        match slot.root().part {
            Part::Own(Position::Param(index)) => self.param(slot.def, index as usize),
            Part::Lambda(id, Position::Param(index)) => {
                let home = self.view.home(slot.def)?;
                let body = self.view.body(home);
                let param = body.exprs.values().find_map(|expr| match &expr.kind {
                    ExprKind::Lambda(lambda) if lambda.id == id => {
                        lambda.params.get(index as usize)
                    }
                    _ => None,
                })?;
                Some((
                    body.locals[*param],
                    Some(self.view.written_span(home, body.locals[*param].site)),
                ))
            }
            _ => None,
        }
    }

    /// "`x`", "the result of `f`", "the attribute `x`".
    pub(super) fn slot(&self, slot: Slot) -> String {
        let param = || {
            self.slot_param(slot).map_or("a parameter".into(), |(it, _)| format!("`{}`", it.name))
        };
        match (slot.as_member(), slot.part, slot.def) {
            (Some((Name::CURRENT, Position::Result)), ..) => format!("an element of {}", param()),
            (Some((Name::INVOKE, Position::Result)), ..) => {
                format!("the result of calling {}", param())
            }
            (Some((method, Position::Result)), ..) => {
                format!("the result of `{method}` on {}", param())
            }
            (Some((method, Position::Param(index))), ..) => {
                format!("argument {} of `{method}` on {}", index + 1, param())
            }
            (None, Part::Own(Position::Result), Def::Attribute { name, .. }) => {
                format!("the attribute `{name}`")
            }
            (None, Part::Own(Position::Result), def) => format!("the result of `{def}`"),
            (None, Part::Lambda(_, Position::Result), _) => "the result of the lambda".into(),
            _ => param(),
        }
    }

    /// The annotation of the result, or else the name.
    pub(super) fn result_span(&self, def: Def) -> Option<Span> {
        let home = self.view.home(def)?;
        Some(self.view.span(home, self.view.item(home).result.map_or(Site::NAME, |it| it.site)))
    }
}
