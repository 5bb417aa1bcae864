//! The small phrases that many diagnostics share.

use hulk_source::Span;

use super::surroundings::Node;
use super::{Reporter, type_text};
use crate::collect::{ExprKind, Local, Site};
use crate::def::Def;
use crate::infer::Home;
use crate::name::Name;
use crate::problem::Callee;
use crate::slot::{Part, Position, Slot};
use crate::ty::{Source, Ty};

/// A list names this many things, and counts the rest.
const LONGEST_LIST: usize = 8;

/// A longer expression is not quoted in a sentence.
const LONGEST_QUOTE: usize = 32;

/// "1 argument", "no arguments".
pub(super) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

pub(super) fn number_or_none(number: usize) -> String {
    if number == 0 { "none".into() } else { number.to_string() }
}

/// Goes by the sound of a word, or of a letter that stands alone.
fn article(text: &str) -> &'static str {
    let word = text.trim_start_matches('`').split(|it: char| !it.is_alphabetic()).next();
    let word = word.unwrap_or_default().to_lowercase();
    let starts_with_vowel = match word.as_bytes() {
        [letter] => b"aefhilmnorsx".contains(letter),
        [b'u', b'n', b'i', ..] | [b'u', b's', ..] => false,
        other => other.first().is_some_and(|letter| b"aeiou".contains(letter)),
    };
    if starts_with_vowel { "an" } else { "a" }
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
        let (world, text) = (&self.view.world, type_text(&self.view.world, ty));
        match ty {
            Ty::Class(name) | Ty::Protocol(name)
                if name.is_built_in() && world.type_named(Name::new(&text)) != Some(ty) =>
            {
                format!("built-in `{text}`")
            }
            _ => format!("`{text}`"),
        }
    }

    /// "a `Number`", "an `Object`", "a function `() -> Number`".
    pub(super) fn a(&self, ty: Ty) -> String {
        let text = self.ty(ty);
        match ty {
            // A lambda that fits nowhere has no types for its parameters.
            Ty::Function(signature) if signature.params.contains(&Source::Known(Ty::Error)) => {
                format!("a function of {}", count(signature.params.len(), "parameter"))
            }
            Ty::Function(_) => format!("a function {text}"),
            Ty::Synthesised(_) => format!("a value of type {text}"),
            _ => format!("{} {text}", article(&text)),
        }
    }

    pub(super) fn this_is(&self, ty: Ty) -> String {
        format!("this is {}", self.a(ty))
    }

    /// A piece of the source, if it is short enough for a sentence.
    pub(super) fn quote(&self, Span { file, range }: Span) -> Option<&str> {
        let text = &file.text(self.view.db)[range];
        (text.len() <= LONGEST_QUOTE && !text.contains(['\n', '\r', '`'])).then_some(text)
    }

    pub(super) fn source_text(&self, home: Home, node: Node<'_>) -> Option<&str> {
        self.quote(self.view.written_span(home, node.site()))
    }

    /// An expression as an operand in a line of advice: as written, or else a word for it.
    pub(super) fn value_text(&self, home: Home, node: Option<Node<'_>>) -> String {
        let Some((node, text)) = node.and_then(|it| Some((it, self.source_text(home, it)?))) else {
            return "value".into();
        };
        use ExprKind::*;
        match node.kind() {
            Binary(..) | Prefix(..) | Is(..) | As(..) | Assign { .. } => format!("({text})"),
            _ => text.into(),
        }
    }

    /// "`f`", "`Point.norm`", "`new Point`".
    pub(super) fn callee(&self, callee: Callee, home: Home, call: Option<Node<'_>>) -> String {
        let value = call.and_then(|call| match call.kind() {
            ExprKind::Call { callee, .. } => self.source_text(home, call.at(*callee)),
            ExprKind::MethodCall(it) => Some(it.method.name.as_str()),
            _ => None,
        });
        match callee {
            Callee::Declared(Def::Type(name)) => format!("`new {name}`"),
            Callee::Declared(def) => format!("`{def}`"),
            Callee::Method(_, Name::INVOKE) => {
                value.map_or("the function".into(), |it| format!("`{it}`"))
            }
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

    /// "`f`", "`Point`", "the lambda": what a slot belongs to.
    pub(super) fn slot_owner(&self, slot: Slot) -> String {
        if slot.is_in_lambda() { "the lambda".into() } else { format!("`{}`", slot.def) }
    }

    /// Like [`Self::slot`], for a note, which has no place in the source to show whose it is.
    pub(super) fn slot_in_full(&self, slot: Slot) -> String {
        match slot.part {
            Part::Own(Position::Param(_)) | Part::Lambda(_, Position::Param(_)) => {
                format!("the parameter {} of {}", self.slot(slot), self.slot_owner(slot))
            }
            _ => self.slot(slot),
        }
    }

    /// The annotation of the result, or else the name.
    pub(super) fn result_span(&self, def: Def) -> Option<Span> {
        let home = self.view.home(def)?;
        Some(self.view.span(home, self.view.item(home).result.map_or(Site::NAME, |it| it.site)))
    }
}
