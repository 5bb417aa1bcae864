//! Guesses what was meant where a type does not fit, and says how to write that.

use hulk_hir::collect::{ExprKind, Site};
use hulk_hir::ty::Ty;
use hulk_source::{Certainty, Diagnostic, Edit};
use hulk_syntax::ast::{BinaryOp, PrefixOp};
use hulk_types::problem::{Because, Found, Origin};

use crate::holders::Holder;
use crate::mismatch::Mismatch;
use crate::rewrite::{after, before};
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

/// The help for a slip or a habit that the code around the mismatch gives away, as `"a" + x` does.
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
            return diagnostic.with_help(help).with_certain(self.mend_slip(at, mismatch));
        }
        // The variable of a loop is no expression, so there is nothing to rewrite.
        let Some(node) = at.node else { return diagnostic };
        let value = self.value_text(at.declaration, at.node);
        let ends_a_block = at.node.and_then(Node::parent).is_some_and(
            |parent| matches!(parent.kind(), ExprKind::Block(items) if items.len() > 1),
        );
        let diagnostic =
            diagnostic.with_note_if(ends_a_block, "a block has the value of its last expression");
        let help = match (found.ty, expected.ty) {
            _ if let Because::Overrides(def) = because
                && self.declared_holder(def).is_some_and(|it| it.annotation.is_none()) =>
            {
                return self.with_better_placeholder(diagnostic, def, &[found.ty]);
            }
            _ if let Some(holder) = self.narrow_holder(at, mismatch) => {
                let label = format!(
                    "{} is {} because of its first value",
                    holder.describe(),
                    self.ty(holder.ty)
                );
                let is_elsewhere = because != Because::Assignment;
                let diagnostic = diagnostic
                    .with_label_at(Some(holder.name_span).filter(|_| is_elsewhere), label);
                return self.with_wider_holder(diagnostic, holder, &[found.ty]);
            }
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
                // A literal, or an argument, is as likely to be the wrong value.
                let is_literal = matches!(node.kind(), ExprKind::Number(_) | ExprKind::Boolean(_));
                let is_result = matches!(because, Because::Result(_)) && !is_literal;
                let certainty = if is_result { Certainty::Certain } else { Certainty::Guess };
                let edit = self
                    .text_in_place_of(at, node, node)
                    .filter(|_| !node.is_in_loop() || !is_result);
                return diagnostic
                    .with_help(format!("for its text, write `\"\" @ {value}`"))
                    .with_edits(certainty, edit.map(|it| [it]));
            }
            (from, to) if world.conforms(to, from) => {
                return self.with_narrowing(diagnostic, at, node, mismatch);
            }
            _ => return diagnostic,
        };
        diagnostic.with_help(help)
    }

    /// The edits for those slips that can only mean one thing.
    fn mend_slip(&self, at: At<'_>, mismatch: Mismatch) -> Option<Vec<Edit>> {
        let node = at.node?;
        match (mismatch.because, node.kind()) {
            (Because::Binary(BinaryOp::Add), _) => {
                // In `total + "5"` it may be the quotes that are wrong.
                let literal = node.initialiser().unwrap_or(node).kind();
                let is_numeral =
                    matches!(literal, ExprKind::String(it) if it.parse::<f64>().is_ok());
                // And in `total + 1` it may be the variable.
                let ExprKind::Binary(_, _, right) = at.user_kind()? else { return None };
                let adds_a_number = matches!(node.at(*right).kind(), ExprKind::Number(_))
                    && !matches!(node.kind(), ExprKind::String(_));
                self.join_instead_of_adding(at).filter(|_| !is_numeral && !adds_a_number)
            }
            (Because::Binary(op), _) if is_ordering(op) && is_concatenation(node) => {
                let ExprKind::Binary(_, _, last) = node.kind() else { return None };
                let comparison =
                    at.user.filter(|it| it.left_side().is_some_and(|it| it.is(node.id)))?;
                let first = self.span_of(at, node.at(*last))?;
                Some(vec![before(first, "("), after(self.span_of(at, comparison)?, ")")])
            }
            (Because::Binary(op), &ExprKind::Binary(inner, _, middle))
                if is_ordering(op) && is_ordering(inner) =>
            {
                // The middle operand is written twice, so it must have no effects.
                let middle =
                    Some(node.at(middle)).filter(|it| matches!(it.kind(), ExprKind::Local(_)))?;
                Some(vec![after(at.span, format!(" & {}", self.text_of(at, middle)?))])
            }
            (Because::Condition, ExprKind::Assign { place, value }) => Some(vec![Edit::replace(
                self.separator(at, node.at(*place), node.at(*value))?,
                "==",
            )]),
            (Because::Binary(_) | Because::Prefix(_), _) => None,
            (_, ExprKind::Number(number)) if [0.0, 1.0].contains(&number.value()) => {
                Some(vec![Edit::replace(at.span, (number.value() == 1.0).to_string())])
            }
            _ => None,
        }
    }

    /// The variable or attribute whose first value is why this one does not fit.
    fn narrow_holder(&self, at: At<'_>, mismatch: Mismatch) -> Option<Holder> {
        match mismatch.because {
            Because::Assignment => (self.holder_read_by(at.declaration, at.assigned_place()?))
                .filter(Holder::is_typed_by_first_value),
            _ if self.is_detailed => self.attribute_fed_by(mismatch.expected, mismatch.found.ty),
            _ => None,
        }
    }

    /// For a value whose type is wider than the one that is needed.
    fn with_narrowing(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        node: Node<'_>,
        Mismatch { found, expected, .. }: Mismatch,
    ) -> Diagnostic {
        let (diagnostic, tested) = self.with_test(diagnostic, at, Some(node));
        if let (Origin::Slot(slot), None) = (found.origin, &diagnostic.help) {
            let advised = self.with_result_annotation(diagnostic.clone(), slot, expected.ty);
            if advised.help.is_some() {
                return advised;
            }
        }
        if !self.is_detailed || diagnostic.help.is_some() || !self.can_cast(at, node, expected.ty) {
            return diagnostic;
        }
        let Some(target) = self.annotation_text(expected.ty) else { return diagnostic };
        let cast = format!("({} as {target})", self.value_text(at.declaration, Some(node)));
        let edit = self.cast(at, node, expected.ty).map(|it| [it]);
        if tested.is_some_and(|it| self.view.world().conforms(it, expected.ty)) {
            return diagnostic.with_help(format!("cast it: `{cast}`")).with_guess(edit);
        }
        match (self.one_type_help(&found, &cast), found.origin) {
            // The parameter itself may hold any of the types, so only what comes back out is cast.
            (Some(help), _) if found.variable.is_none() || node.initialiser().is_some() => {
                diagnostic.with_help(help)
            }
            // For a parameter or a join, the origin of the type has advice of its own.
            (_, Origin::Slot(slot))
                if found.ty == Ty::Object
                    && (slot.is_parameter_like() || self.joined_in(slot).is_some()) =>
            {
                diagnostic
            }
            _ => diagnostic
                .with_help(format!("if it is sure to be {}, write `{cast}`", self.a(expected.ty))),
        }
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
        diagnostic.with_help(format!("to use its result, call it: `{name}()`")).with_correction(
            self.view.written_span(at.declaration, node.site()),
            format!("{name}()"),
        )
    }

    /// Labels an enclosing `if (x is T)`, which in other languages narrows `x`, and gives its `T`.
    pub(crate) fn with_test(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        value: Option<Node<'_>>,
    ) -> (Diagnostic, Option<Ty>) {
        let test = value.and_then(|value| self.enclosing_test(at, value));
        let span = test.map(|(site, _)| self.view.written_span(at.declaration, site));
        let label = "this tests the value, but does not change the variable's type";
        (diagnostic.with_label_at(span, label), test.map(|(_, ty)| ty))
    }

    /// The condition `value is T` that holds where the problem is, and its `T`.
    pub(crate) fn enclosing_test(&self, at: At<'_>, value: Node<'_>) -> Option<(Site, Ty)> {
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
    }

    /// Whether `found` is a function that could be called to get a value like `other`.
    pub(crate) fn is_uncalled(&self, found: &Found, other: Ty) -> bool {
        matches!(found.ty, Ty::Function(it) if self.view.world().ty(it.result) == other)
    }
}
