//! Guesses what was meant where a type does not fit, and says how to write that.

use hulk_hir::build::type_text;
use hulk_hir::collect::ExprKind;
use hulk_hir::slot::{Position, Slot};
use hulk_hir::ty::{Source, Ty};
use hulk_source::Diagnostic;
use hulk_syntax::ast::{BinaryOp, PrefixOp};
use hulk_types::problem::{Because, Found, Origin};

use crate::mismatch::Mismatch;
use crate::surroundings::Node;
use crate::{At, Decorate, Reporter};

pub(crate) const PARENTHESISE_COMPARISON: &str =
    "`@` binds tighter than a comparison: put the comparison in parentheses";

pub(crate) fn is_concatenation(node: Node<'_>) -> bool {
    matches!(node.kind(), ExprKind::Binary(BinaryOp::Concat | BinaryOp::ConcatSpaced, ..))
}

fn is_ordering(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Less | LessEqual | Greater | GreaterEqual)
}

fn is_equality(node: Node<'_>) -> bool {
    matches!(node.kind(), ExprKind::Binary(BinaryOp::Equal | BinaryOp::NotEqual, ..))
}

/// For a slip of the pen or a habit, which the shape of the code gives away.
fn slip(at: At<'_>, Mismatch { found, expected, because }: Mismatch) -> Option<&'static str> {
    let node = at.node?;
    Some(match (found.ty, because) {
        (Ty::String, Because::Binary(BinaryOp::Add)) => {
            "to join text, use `@`, or `@@` for a space between"
        }
        (_, Because::Binary(op)) if is_ordering(op) && is_concatenation(node) => {
            PARENTHESISE_COMPARISON
        }
        (Ty::String, Because::Binary(op)) if is_ordering(op) => {
            "strings have no order: they can only be compared with `==` and `!=`"
        }
        (Ty::Boolean, Because::Binary(op)) if is_ordering(op) => {
            "comparisons do not chain: write `a < b & b < c`"
        }
        (_, Because::Prefix(PrefixOp::Not)) if at.user?.parent().is_some_and(is_equality) => {
            "`!` binds tighter than a comparison: write `!(a == b)`, or `a != b`"
        }
        (_, Because::Binary(BinaryOp::Or)) if at.user?.left_side().is_some_and(is_equality) => {
            "each side of `|` is a test of its own, as in `x == 1 | x == 2`"
        }
        (Ty::Number, _)
            if expected.ty == Ty::Boolean && matches!(node.kind(), ExprKind::Number(_)) =>
        {
            "a number is not a truth value: write `true` or `false`"
        }
        (_, Because::Condition) if matches!(node.kind(), ExprKind::Assign { .. }) => {
            "`:=` assigns: to compare, write `==`"
        }
        _ if matches!(node.kind(), ExprKind::Block(items) if items.is_empty()) => {
            "`{}` has no value to give: put an expression there"
        }
        _ => return None,
    })
}

impl Reporter<'_> {
    pub(crate) fn with_advice(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        mismatch: Mismatch,
    ) -> Diagnostic {
        let (world, Mismatch { found, expected, because }) = (self.view.world(), mismatch);
        if let Some(help) = slip(at, mismatch) {
            return diagnostic.with_help(help);
        }
        // The variable of a loop is no expression, so there is nothing to rewrite.
        if at.node.is_none() {
            return diagnostic;
        }
        let value = self.value_text(at.declaration, at.node);
        let ends_a_block = at.node.and_then(Node::parent).is_some_and(
            |parent| matches!(parent.kind(), ExprKind::Block(items) if items.len() > 1),
        );
        let diagnostic =
            diagnostic.with_note_if(ends_a_block, "a block has the value of its last expression");
        let help = match (found.ty, expected.ty) {
            _ if let Some(help) = self.widening(at, mismatch) => help,
            (Ty::Function(signature), to)
                if !to.is_structural() && world.conforms(world.ty(signature.result), to) =>
            {
                return self.with_missing_call(diagnostic, at, at.node, found.ty);
            }
            (Ty::Vector(from), Ty::Vector(to)) if world.conforms(*from, *to) => {
                let only_read = self.ty(Ty::Iterable(to));
                return diagnostic
                    .with_note("a vector can be written to, so its element type must match exactly")
                    .with_help(format!("if the elements are only read, ask for {only_read}"));
            }
            (from, Ty::Vector(to))
                if world.loop_element(from).found().is_some_and(|it| world.ty(it) == *to) =>
            {
                format!("to collect its elements in a vector, write `[x | x in {value}]`")
            }
            (Ty::Number, Ty::Boolean) => {
                format!("a number is not a truth value: compare it, as in `{value} != 0`")
            }
            (Ty::Number | Ty::Boolean, Ty::String) if because != Because::Assignment => {
                format!("for its text, write `\"\" @ {value}`")
            }
            (from, to) if world.conforms(to, from) => {
                let (diagnostic, tested) = self.with_test(diagnostic, at, at.node);
                // A type that a parameter got from its calls has advice of its own.
                if tested.is_none() && matches!(found.origin, Origin::Slot(_)) {
                    return diagnostic;
                }
                let (sure, target) = (self.a(to), type_text(world, to));
                return diagnostic.with_help(format!(
                    "if it is sure to be {sure}, write `({value} as {target})`"
                ));
            }
            _ => return diagnostic,
        };
        diagnostic.with_help(help)
    }

    /// Where the expected type was itself inferred from one value, and is too narrow for this one.
    fn widening(
        &self,
        at: At<'_>,
        Mismatch { found, expected, because }: Mismatch,
    ) -> Option<String> {
        let world = self.view.world();
        let wider = type_text(world, world.join([found.ty, expected.ty]));
        let is_inferred = !matches!(expected.origin, Origin::Annotation(_) | Origin::Evident);
        let name = match (because, at.assigned_place().map(Node::kind)) {
            (Because::Overrides(def), _) => {
                let result = Source::Inferred(Slot::own(def, Position::Result));
                return (world.signature(def)?.result == result).then(|| {
                    format!("annotate the result of `{def}` with a type that covers its overrides")
                });
            }
            (Because::Assignment, _) if !is_inferred => return None,
            (Because::Assignment, Some(ExprKind::Attribute { attribute, .. })) => attribute.name,
            (Because::Assignment, _) => expected.variable?.name,
            _ => return None,
        };
        Some(format!("its type never changes: to hold both, declare it as `{name}: {wider}`"))
    }

    /// For a function that stands where its result was meant to.
    pub(crate) fn with_missing_call(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        node: Option<Node<'_>>,
        ty: Ty,
    ) -> Diagnostic {
        let named = node.filter(|it| matches!(it.kind(), ExprKind::Global(_) | ExprKind::Local(_)));
        let (Ty::Function(signature), Some(node)) = (ty, named) else { return diagnostic };
        let name = self.value_text(at.declaration, named);
        if !signature.params.is_empty() {
            return diagnostic.with_help(format!("to use its result, call it: `{name}(...)`"));
        }
        diagnostic.with_help(format!("to use its result, call it: `{name}()`")).with_suggestion(
            self.view.written_span(at.declaration, node.site()),
            format!("{name}()"),
        )
    }

    /// Other languages narrow a variable inside `if (x is T)`. Gives that `T`, if there is one.
    pub(crate) fn with_test(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        value: Option<Node<'_>>,
    ) -> (Diagnostic, Option<Ty>) {
        let test = value.and_then(|value| {
            let conditions = value.ancestors().filter_map(|node| match node.kind() {
                ExprKind::If { arms, .. } if self.is_detailed => {
                    let span = |id| self.view.span(at.declaration, value.at(id).site()).range;
                    let arm = arms.iter().find(|arm| span(arm.1).contains_range(at.span.range));
                    arm.map(|arm| arm.0)
                }
                ExprKind::While { condition: first, .. }
                | ExprKind::Binary(BinaryOp::And, first, _) => Some(*first),
                _ => None,
            });
            conditions.map(|id| value.at(id)).find_map(|condition| match condition.kind() {
                ExprKind::Is(tested, ty) if value.at(*tested).kind() == value.kind() => {
                    Some((condition.site(), self.view.world().resolve(ty.ty)))
                }
                _ => None,
            })
        });
        let span = test.map(|(site, _)| self.view.written_span(at.declaration, site));
        let label = "this tests the value, but does not change the variable's type";
        (diagnostic.with_label_at(span, label), test.map(|(_, ty)| ty))
    }

    /// Whether `found` is a function that could be called to get a value like `other`.
    pub(crate) fn is_uncalled(&self, found: &Found, other: Ty) -> bool {
        matches!(found.ty, Ty::Function(it) if self.view.world().ty(it.result) == other)
    }
}
