//! Rewrites the forms of other languages that parse as HULK, and fail only on a name or a type.
//!
//! `habits` knows the words. This module holds the rewrites that move more than one word, such as
//! `len(v)` to `v.size()`, or `"a" + x + y` to `"a" @ x @ y`.

use hulk_hir::collect::{ExprId, ExprKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Edit, Span, TextRange, TextSize};
use hulk_syntax::ast::BinaryOp;

use crate::advice::is_concatenation;
use crate::habits::Rewrite;
use crate::holders::Role;
use crate::rewrite::{after, before, can_be_joined, covering, is_atom};
use crate::surroundings::Node;
use crate::{At, Reporter};

fn is_sum(node: Node<'_>) -> bool {
    matches!(node.kind(), ExprKind::Binary(BinaryOp::Add, ..))
}

/// Whether an operation can stand where `node` does without parentheses around it.
fn stands_free(node: Node<'_>) -> bool {
    node.parent().is_none_or(|parent| match parent.kind() {
        ExprKind::Binary(..) | ExprKind::Prefix(..) | ExprKind::Is(..) | ExprKind::As(..) => false,
        ExprKind::Index { vector: first, .. } | ExprKind::Call { callee: first, .. } => {
            !node.is(*first)
        }
        _ => parent.receiver().is_none_or(|receiver| !node.is(receiver.id)),
    })
}

impl Reporter<'_> {
    /// The problem is at the undefined name.
    pub(crate) fn rewrite(&self, at: At<'_>, rewrite: Rewrite) -> Option<Vec<Edit>> {
        let name = at.node?;
        let call = name.call();
        let args: Vec<Node<'_>> =
            call.iter().flat_map(|it| it.arguments()).map(|&it| name.at(it)).collect();
        let replace_call = |text: String| Some(vec![Edit::replace(self.span_of(at, call?)?, text)]);
        match (rewrite, &args[..]) {
            (Rewrite::Size, &[vector]) => {
                replace_call(format!("{}.size()", self.operand_text(at, vector, is_atom)?))
            }
            (Rewrite::Text, &[value]) => Some(vec![self.text_in_place_of(at, call?, value)?]),
            (Rewrite::Power, &[base, exponent]) => {
                let base = self.operand_text(at, base, is_atom)?;
                let power = format!("{base} ^ {}", self.operand_text(at, exponent, is_atom)?);
                replace_call(if stands_free(call?) { power } else { format!("({power})") })
            }
            (Rewrite::NaturalLog, &[value]) => {
                replace_call(format!("log(E, {})", self.text_of(at, value)?))
            }
            (Rewrite::Declare(function), _) => Some(vec![self.add_declaration(at.span, function)]),
            (Rewrite::Negation, [_]) => {
                Some(vec![Edit::replace(self.with_space_after(at.span), "!")])
            }
            (Rewrite::DropQualifier, _) => {
                let (member, span) = self.member_after(at, name)?;
                let member = if member.as_str() == "pi" { Name::PI } else { member };
                Some(vec![Edit::replace(covering(at.span, span), member.as_str())])
            }
            (Rewrite::Print, _) => {
                // `console.log`, or `System.out.println`.
                let is_call = |it: &Node<'_>| matches!(it.kind(), ExprKind::MethodCall(_));
                let call = name.ancestors().take(2).find(is_call)?;
                let (method, span) = self.member_after(at, call.receiver()?)?;
                let prints =
                    ["log", "println", "writeline"].contains(&&*method.as_str().to_lowercase());
                prints.then(|| vec![Edit::replace(covering(at.span, span), "print")])
            }
            (Rewrite::Base, _) if call.is_some() => Some(vec![Edit::replace(at.span, "base")]),
            (Rewrite::Base, _) => Some(vec![self.call_of_parent(at)?]),
            (Rewrite::Return, _) => self.without_return(at),
            _ => None,
        }
    }

    /// The name after the `.` that follows `receiver`, and its span.
    fn member_after(&self, at: At<'_>, receiver: Node<'_>) -> Option<(Name, Span)> {
        let access =
            receiver.parent().filter(|it| it.receiver().is_some_and(|it| it.is(receiver.id)))?;
        let member = match access.kind() {
            ExprKind::MethodCall(call) => call.method,
            ExprKind::Attribute { attribute, .. } => *attribute,
            _ => return None,
        };
        Some((member.name, self.own_span(at.declaration, member.site)?))
    }

    /// `base.m(x)` is `base(x)` inside `m`. Elsewhere it is `self.m(x)`, unless that is overridden.
    fn call_of_parent(&self, at: At<'_>) -> Option<Edit> {
        let Def::Method { owner, name } = self.view.item(at.declaration).def else { return None };
        let Some((method, span)) = self.member_after(at, at.node?) else {
            return at
                .tree
                .body
                .params()
                .next()
                .is_none()
                .then(|| Edit::replace(at.span, "base()"));
        };
        if method == name {
            return Some(Edit::replace(covering(at.span, span), "base"));
        }
        let mut family = self.descendants(owner).into_iter().chain([owner]);
        let is_overridden = family.any(|it| self.view.world().own_methods(it).contains(method));
        (!is_overridden).then(|| Edit::replace(at.span, "self"))
    }

    /// Replaces `whole`, such as `str(x)`, with the text of `value`.
    pub(crate) fn text_in_place_of(
        &self,
        at: At<'_>,
        whole: Node<'_>,
        value: Node<'_>,
    ) -> Option<Edit> {
        let operand = self.operand_text(at, value, can_be_joined)?;
        let text = if whole.parent().is_some_and(is_concatenation) {
            operand
        } else if stands_free(whole) {
            format!("\"\" @ {operand}")
        } else {
            format!("(\"\" @ {operand})")
        };
        Some(Edit::replace(self.span_of(at, whole)?, text))
    }

    /// Turns each `+` into `@`, from the one at the string onwards. Those before it stay sums, as
    /// they are in Java and JavaScript: `1 + 2 + "a"` is `"3a"`.
    pub(crate) fn join_instead_of_adding(&self, at: At<'_>) -> Option<Vec<Edit>> {
        let (mut sum, mut edits) = (at.user.filter(|&it| is_sum(it))?, Vec::new());
        loop {
            let ExprKind::Binary(_, left, right) = sum.kind() else { return None };
            edits.push(Edit::replace(self.separator(at, sum.at(*left), sum.at(*right))?, "@"));
            match sum.parent().filter(|&it| is_sum(it)) {
                Some(outer) if outer.left_side()?.is(sum.id) => sum = outer,
                _ => return Some(edits),
            }
        }
    }

    /// `print(a, b)` becomes `print(a @@ b)`, or `print(a @ b)` where the text has a space already.
    pub(crate) fn join_arguments(&self, at: At<'_>) -> Option<Vec<Edit>> {
        let call = at.node?;
        let args: Vec<Node<'_>> = call.arguments().iter().map(|&it| call.at(it)).collect();
        // In `print(max(a), b)` it is a parenthesis that is in the wrong place.
        let lacks_arguments = |arg: Node<'_>| {
            let Some(Role::Result(def)) =
                self.holder_read_by(at.declaration, arg).map(|it| it.role)
            else {
                return false;
            };
            self.view
                .world()
                .signature(def)
                .is_some_and(|it| it.params.len() > arg.arguments().len())
        };
        if args.iter().any(|&it| lacks_arguments(it)) {
            return None;
        }
        let literal = |node: Node<'_>, test: fn(&str) -> bool| matches!(node.kind(), ExprKind::String(text) if test(text));
        let mut edits = Vec::new();
        for (index, &arg) in args.iter().enumerate() {
            let span = self.span_of(at, arg)?;
            if !can_be_joined(arg) {
                edits.extend([before(span, "("), after(span, ")")]);
            }
            let Some(&next) = args.get(index + 1) else { break };
            let has_space = literal(arg, |it| it.ends_with(char::is_whitespace))
                || literal(next, |it| it.starts_with(char::is_whitespace));
            let comma = self.separator(at, arg, next)?;
            let space = if self.with_space_after(comma) == comma { " " } else { "" };
            let operator = if has_space { "@" } else { "@@" };
            edits.push(Edit::replace(comma, format!(" {operator}{space}")));
        }
        Some(edits)
    }

    /// `return (x)`, `return -1` and `return [1]` parse as a call, a difference and an index.
    fn without_return(&self, at: At<'_>) -> Option<Vec<Edit>> {
        let starts_here = |it: &Node<'_>| {
            self.span_of(at, *it).is_some_and(|it| it.range.start() == at.span.range.start())
        };
        let statement = at.node?.ancestors().take_while(starts_here).last()?;
        let mut edits = vec![Edit::delete(self.with_space_after(at.span))];
        let last = statement.outermost();
        let Some(block) = last.parent() else { return (!statement.is_in_loop()).then_some(edits) };

        // `if (c) return -1 else {}; rest` becomes `if (c) -1 else { rest }`.
        let (ExprKind::If { arms, otherwise }, ExprKind::Block(_)) = (last.kind(), block.kind())
        else {
            return None;
        };
        let is_empty = matches!(last.at(*otherwise).kind(), ExprKind::Block(it) if it.is_empty());
        if arms.len() > 1 || !is_empty || block.user().is_some() || statement.is_in_loop() {
            return None;
        }
        let empty = self.span_of(at, last.at(*otherwise))?;
        let semicolon = self.following(empty).next().filter(|(_, it)| *it == ';');
        edits.push(Edit::replace(covering(empty, semicolon.map_or(empty, |it| it.0)), "{"));
        edits.extend(self.close_before_end(at, block));
        Some(edits)
    }

    /// Closes a new block just before `block` ends.
    fn close_before_end(&self, at: At<'_>, block: Node<'_>) -> Option<Edit> {
        let span = self.span_of(at, block)?;
        let brace =
            TextRange::at(span.range.end().checked_sub(TextSize::of('}'))?, TextSize::of('}'));
        let brace = Some(Span::new(span.file, brace)).filter(|&it| self.view.text(it) == "}")?;
        Some(before(brace, format!("}}{}", self.spacing_at(brace))))
    }

    /// `{ x := 1; rest }` becomes `{ let x = 1 in { rest } }`.
    pub(crate) fn declare_assigned(&self, at: At<'_>) -> Option<Vec<Edit>> {
        let name = at.node.filter(|it| it.is_assigned())?;
        let (assignment, block) = (name.parent()?, name.parent()?.parent()?);
        let (ExprKind::Assign { value, .. }, ExprKind::Block(items)) =
            (assignment.kind(), block.kind())
        else {
            return None;
        };
        // `total := total + 1` has no first value to give.
        let is_inside = |id: ExprId| name.at(id).ancestors().any(|it| it.is(assignment.id));
        let mut uses =
            at.tree.body.exprs.iter().filter(|(id, it)| it.kind == *name.kind() && !name.is(*id));
        if assignment.is(*items.last()?) || uses.any(|(id, _)| is_inside(id)) {
            return None;
        }
        let (semicolon, ';') = self.following(self.span_of(at, assignment)?).next()? else {
            return None;
        };
        Some(vec![
            before(at.span, "let "),
            Edit::replace(self.separator(at, name, name.at(*value))?, "="),
            Edit::replace(semicolon, " in {"),
            self.close_before_end(at, block)?,
        ])
    }

    /// `area(shape, 2)` becomes `shape.area(2)`, if the first argument has that method.
    pub(crate) fn call_as_method(&self, at: At<'_>, method: Name) -> Option<Vec<Edit>> {
        let call = at.node?.call()?;
        let (&first, rest) = call.arguments().split_first()?;
        let ty = Some(self.type_of(at.declaration, first)).filter(|&it| it != Ty::Error)?;
        self.view.world().method(ty, method).found()?;
        let rest = rest.iter().map(|&it| self.text_of(at, call.at(it)));
        let rest = rest.collect::<Option<Vec<_>>>()?.join(", ");
        let object = self.operand_text(at, call.at(first), is_atom)?;
        Some(vec![Edit::replace(self.span_of(at, call)?, format!("{object}.{method}({rest})"))])
    }

    /// `v(i)` and `v.get(i)` become `v[i]`, and `v.set(i, x)` becomes `v[i] := x`.
    pub(crate) fn index_instead(
        &self,
        at: At<'_>,
        call: Node<'_>,
        vector: &str,
    ) -> Option<Vec<Edit>> {
        let text = |id: ExprId| self.text_of(at, call.at(id));
        let element = match *call.arguments() {
            [index] => format!("{vector}[{}]", text(index)?),
            [index, value] if stands_free(call) => {
                format!("{vector}[{}] := {}", text(index)?, text(value)?)
            }
            _ => return None,
        };
        Some(vec![Edit::replace(self.span_of(at, call)?, element)])
    }
}
