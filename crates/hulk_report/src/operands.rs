//! Words the errors of values that cannot be looped over, indexed, compared, cast or joined.

use hulk_hir::build::Lookup;
use hulk_hir::collect::{ExprKind, Site};
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit};
use hulk_syntax::ast::BinaryOp;
use hulk_types::problem::Found;

use crate::advice::{PARENTHESISE_COMPARISON, is_concatenation};
use crate::{At, Decorate, Reporter};

const STRINGS_ARE_WHOLE: &str = "HULK cannot look inside a string: keep the pieces in a vector";

impl Reporter<'_> {
    pub(crate) fn not_iterable(&self, at: At<'_>, found: &Found) -> Diagnostic {
        let message = format!("cannot loop over {}", self.a(found.ty));
        let diagnostic = at.diagnostic(message).with_label(self.this_is(found.ty));
        let value = self.value_text(at.declaration, at.node);
        let diagnostic = match found.ty {
            Ty::Number => {
                let range = || {
                    Some([Edit::replace(
                        at.span,
                        format!("range(0, {})", self.text_of(at, at.node?)?),
                    )])
                };
                diagnostic
                    .with_help(format!("to count up to it, loop over `range(0, {value})`"))
                    .with_guess(range())
            }
            Ty::String => diagnostic.with_help(STRINGS_ARE_WHOLE),
            ty => self.with_loop_obstacle(diagnostic, ty).with_note(
                "a loop needs `next(): Boolean` and `current()`, or an `iter()` that gives both",
            ),
        };
        self.with_origin(diagnostic, at.declaration, found)
    }

    /// For a type that has some of what a loop needs, says what is wrong with that.
    fn with_loop_obstacle(&self, mut diagnostic: Diagnostic, ty: Ty) -> Diagnostic {
        let world = self.view.world();
        let [next, current, iter] =
            [Name::NEXT, Name::CURRENT, Name::ITER].map(|name| world.method(ty, name).found());
        let (culprit, reason) = match (next, current, iter) {
            (Some(it), ..) | (_, Some(it), _) | (.., Some(it))
                if !it.signature.params.is_empty() =>
            {
                (it.def, "a loop has no arguments to pass to its methods".into())
            }
            (Some(next), Some(_), _) => {
                let result = self.ty(world.ty(next.signature.result));
                (next.def, format!("its method `next` returns {result}, not `Boolean`"))
            }
            (.., Some(iter)) => {
                let result = self.a(world.ty(iter.signature.result));
                (iter.def, format!("its method `iter` returns {result}, which is not iterable"))
            }
            (Some(_), ..) => (None, "it has no method `current`".into()),
            (_, Some(_), _) => (None, "it has no method `next`".into()),
            (None, None, None) => return diagnostic,
        };
        diagnostic.message = format!("{}: {reason}", diagnostic.message);
        diagnostic
            .with_label_at(culprit.and_then(|it| self.view.name_span(it)), "it is declared here")
    }

    pub(crate) fn not_indexable(&self, at: At<'_>, found: &Found) -> Diagnostic {
        let message = format!("cannot index {}", self.a(found.ty));
        let diagnostic = at.diagnostic(message).with_label("this is not a vector");
        let value = self.value_text(at.declaration, at.node);
        let diagnostic = match found.ty {
            Ty::String => diagnostic.with_help(STRINGS_ARE_WHOLE),
            Ty::Iterable(element) => diagnostic.with_help(format!(
                "it can only be looped over: to index, ask for {}",
                self.ty(Ty::Vector(element))
            )),
            ty if let Lookup::Found(_) = self.view.world().loop_element(ty) => diagnostic
                .with_help(format!(
                    "to collect its elements in a vector, write `[x | x in {value}]`"
                )),
            _ => diagnostic,
        };
        self.with_origin(diagnostic, at.declaration, found)
    }

    pub(crate) fn incomparable(
        &self,
        at: At<'_>,
        op: BinaryOp,
        sides: &[(Site, Found); 2],
    ) -> Diagnostic {
        let [left, right] = sides.each_ref().map(|(_, found)| found);
        let message =
            format!("`{op}` cannot compare {} with {}", self.a(left.ty), self.a(right.ty));
        let mut diagnostic = at.diagnostic(message);
        for (site, found) in sides {
            let span = self.view.written_span(at.declaration, *site);
            diagnostic = diagnostic.with_label_at(Some(span), self.this_is(found.ty));
        }
        let [first, second] = match at.node.map(|node| (node, node.kind())) {
            Some((node, ExprKind::Binary(_, a, b))) => [a, b].map(|&id| Some(node.at(id))),
            _ => [None, None],
        };
        let diagnostic = if first.is_some_and(is_concatenation) {
            return diagnostic.with_help(PARENTHESISE_COMPARISON);
        } else if self.is_uncalled(left, right.ty) {
            self.with_missing_call(diagnostic, at, first, left.ty)
        } else if self.is_uncalled(right, left.ty) {
            self.with_missing_call(diagnostic, at, second, right.ty)
        } else {
            diagnostic.with_note(
                "a number, string or boolean compares only with its own type, or with an `Object`",
            )
        };
        let diagnostic = self.with_wider_param(diagnostic, left, right.ty);
        let diagnostic = self.with_origin(diagnostic, at.declaration, left);
        self.with_origin(diagnostic, at.declaration, right)
    }

    pub(crate) fn impossible_cast(&self, at: At<'_>, found: &Found, target: Ty) -> Diagnostic {
        let diagnostic = at
            .diagnostic(format!("{} can never be {}", self.a(found.ty), self.a(target)))
            .with_label("this cast would always fail")
            .with_note("`as` converts nothing: it tests that a value already has a type");
        let value = at.node.and_then(|node| match node.kind() {
            ExprKind::As(value, _) => Some(node.at(*value)),
            _ => None,
        });
        let diagnostic = match target {
            Ty::String => diagnostic.with_help(format!(
                "for its text, write `\"\" @ {}`",
                self.value_text(at.declaration, value)
            )),
            _ => diagnostic,
        };
        let diagnostic = self.with_wider_param(diagnostic, found, target);
        self.with_origin(diagnostic, at.declaration, found)
    }

    pub(crate) fn untyped(&self, at: At<'_>) -> Diagnostic {
        at.diagnostic("cannot infer the type of an expression")
            .with_label("its type stays open")
            .with_help("annotate the parameter, attribute or result that it comes from")
    }

    pub(crate) fn opaque_text(&self, at: At<'_>, ty: Ty) -> Diagnostic {
        let shown = match ty {
            Ty::Class(name) => format!("`<{name}>`"),
            Ty::Function(_) => "`<function>`".into(),
            _ => "the name of its type".into(),
        };
        let diagnostic = at
            .diagnostic(format!("{} has no useful text to join", self.a(ty)))
            .with_label(format!("this will appear as {shown}"));
        let world = self.view.world();
        let gives_text = |name: &Name| {
            let method = world.method(ty, *name).found();
            method.is_some_and(|it| {
                it.signature.params.is_empty() && world.ty(it.signature.result) == Ty::String
            })
        };
        let names = self.methods_of(ty);
        match (ty, names.into_iter().find(gives_text)) {
            (Ty::Function(_), _) => self.with_missing_call(diagnostic, at, at.node, ty),
            (_, Some(name)) => {
                diagnostic.with_help(format!("call a method that returns text, such as `{name}()`"))
            }
            (_, None) => {
                diagnostic.with_help("give it a method that returns its text, and call that")
            }
        }
    }
}
