//! The small phrases that many diagnostics share.

use hulk_hir::build::{DeclarationPlace, type_text};
use hulk_hir::collect::{ExprKind, Local, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::Ty;
use hulk_source::Span;
use hulk_types::problem::Callee;

use crate::Reporter;
use crate::surroundings::Node;

/// A list names this many things, and counts the rest.
const LONGEST_LIST: usize = 8;

/// A longer expression is not quoted in a sentence.
const LONGEST_QUOTE: usize = 32;

/// "1 argument", "no arguments".
pub(crate) fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

pub(crate) fn number_or_none(number: usize) -> String {
    if number == 0 { "none".into() } else { number.to_string() }
}

/// "a" or "an", by how the text sounds: "an `Object`", "a `User`", "an `S`".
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
pub(crate) fn list(items: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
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
    pub(crate) fn ty(&self, ty: Ty) -> String {
        let (world, text) = (self.view.world(), type_text(self.view.world(), ty));
        // A part that another mistake has left without a type is left out.
        let text = text.replace('?', "...");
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
    pub(crate) fn a(&self, ty: Ty) -> String {
        let (world, text) = (self.view.world(), self.ty(ty));
        let is_partly_unknown = || type_text(world, ty).contains('?');
        match ty {
            // A lambda that fits nowhere may have no types for its parameters.
            Ty::Function(signature) if is_partly_unknown() => {
                format!("a function of {}", count(signature.params.len(), "parameter"))
            }
            Ty::Function(_) => format!("a function {text}"),
            Ty::Synthesised(_) if is_partly_unknown() => {
                format!("a value with {}", list(world.method_names(ty)))
            }
            Ty::Synthesised(_) => format!("a value of type {text}"),
            _ => format!("{} {text}", article(&text)),
        }
    }

    pub(crate) fn this_is(&self, ty: Ty) -> String {
        format!("this is {}", self.a(ty))
    }

    /// A piece of the source, if it is short enough for a sentence.
    pub(crate) fn quote(&self, span: Span) -> Option<&str> {
        let is_short = usize::from(span.range.len()) <= LONGEST_QUOTE;
        is_short.then(|| self.view.text(span)).filter(|text| !text.contains(['\n', '\r', '`']))
    }

    pub(crate) fn source_text(
        &self,
        declaration: DeclarationPlace,
        node: Node<'_>,
    ) -> Option<&str> {
        self.quote(self.view.written_span(declaration, node.site()))
    }

    /// An expression as an operand in a line of advice: as written, or else a word for it.
    pub(crate) fn value_text(
        &self,
        declaration: DeclarationPlace,
        node: Option<Node<'_>>,
    ) -> String {
        let Some((node, text)) = node.and_then(|it| Some((it, self.source_text(declaration, it)?)))
        else {
            return "value".into();
        };
        use ExprKind::*;
        match node.kind() {
            Binary(..) | Prefix(..) | Is(..) | As(..) | Assign { .. } => format!("({text})"),
            _ => text.into(),
        }
    }

    /// "`f`", "`Point.norm`", "`new Point`".
    pub(crate) fn callee(
        &self,
        callee: Callee,
        declaration: DeclarationPlace,
        call: Option<Node<'_>>,
    ) -> String {
        let value = call.and_then(|call| match call.kind() {
            ExprKind::Call { callee, .. } => self.source_text(declaration, call.at(*callee)),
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

    /// The declaration that has the parameter list of `def`: a type may take an ancestor's.
    pub(crate) fn params_owner(&self, def: Def) -> Def {
        let world = self.view.world();
        match def {
            Def::Type(class) if matches!(world.declared_type(class), Some(Ty::Class(_))) => {
                Def::Type(world.constructor_params(class).map_or(class, |it| it.0))
            }
            other => other,
        }
    }

    /// A parameter as it is written, and where, unless it is a built-in's.
    pub(crate) fn param(&self, def: Def, index: usize) -> Option<(Local, Option<Span>)> {
        let def = self.params_owner(def);
        let (_, param) = self.view.item_of(def)?.body.params().nth(index)?;
        Some((
            *param,
            self.view.place_of(def).map(|declaration| self.view.span(declaration, param.site)),
        ))
    }

    /// The parameter that a slot is, or was synthesised for.
    pub(crate) fn slot_param(&self, slot: Slot) -> Option<(Local, Option<Span>)> {
        match slot.root().part {
            Part::Own(Position::Param(index)) => self.param(slot.def, index as usize),
            Part::Lambda(id, Position::Param(index)) => {
                let declaration = self.view.place_of(slot.def)?;
                let body = self.view.body(declaration);
                let param = body.exprs.values().find_map(|expr| match &expr.kind {
                    ExprKind::Lambda(lambda) if lambda.id == id => {
                        lambda.params.get(index as usize)
                    }
                    _ => None,
                })?;
                Some((
                    body.locals[*param],
                    Some(self.view.written_span(declaration, body.locals[*param].site)),
                ))
            }
            _ => None,
        }
    }

    /// "`x`", "the result of `f`", "the attribute `x`".
    pub(crate) fn slot(&self, slot: Slot) -> String {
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
    pub(crate) fn slot_owner(&self, slot: Slot) -> String {
        if slot.is_in_lambda() { "the lambda".into() } else { format!("`{}`", slot.def) }
    }

    /// Like [`Self::slot`], for a note, which has no place in the source to show whose it is.
    pub(crate) fn slot_in_full(&self, slot: Slot) -> String {
        match slot.part {
            Part::Own(Position::Param(_)) | Part::Lambda(_, Position::Param(_)) => {
                format!("the parameter {} of {}", self.slot(slot), self.slot_owner(slot))
            }
            _ => self.slot(slot),
        }
    }

    /// The annotation of the result, or else the name.
    pub(crate) fn result_span(&self, def: Def) -> Option<Span> {
        let declaration = self.view.place_of(def)?;
        Some(
            self.view.span(
                declaration,
                self.view.item(declaration).result.map_or(Site::NAME, |it| it.site),
            ),
        )
    }
}
