//! Prints an expanded body as HULK source. A variable that would capture another name gets a
//! number, which makes hygiene visible.

use std::fmt::Write;

use hulk_hir::build::{World, type_text};
use hulk_hir::collect::{
    Annotation, AscriptionRole, Body, ExprId, ExprKind, LocalId, LocalKind, Loop,
};
use hulk_hir::name::Name;
use hulk_syntax::ast::{BinaryOp, Precedence};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

/// Deeper blocks are not indented further, or the text would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tightness {
    /// It reaches as far right as it can.
    Open,
    Operator(Precedence),
    Postfix,
}

pub(super) fn expression(world: &World<'_>, body: &Body, root: ExprId, indent: usize) -> String {
    let mut printer =
        Printer { world, body, names: distinct_names(body), out: String::new(), indent };
    printer.expr(root);
    printer.out
}

/// The body's own variables keep their names, unless a macro uses a global of that name.
fn distinct_names(body: &Body) -> ArenaMap<LocalId, String> {
    let globals = body.exprs.values().filter_map(|expr| match expr.kind {
        ExprKind::Global(name) => Some((name, expr.site.expansion.is_some())),
        _ => None,
    });
    let globals: FxHashSet<(Name, bool)> = globals.collect();
    let mut taken: FxHashSet<String> = body.locals.values().map(|it| it.name.to_string()).collect();
    taken.extend(globals.iter().map(|(name, _)| name.to_string()));
    let mut counts = FxHashMap::<Name, usize>::default();
    let names = body.locals.iter().map(|(id, local)| {
        let is_in_header = matches!(local.kind, LocalKind::Param(_) | LocalKind::Receiver);
        if is_in_header || local.site.expansion.is_none() && !globals.contains(&(local.name, true))
        {
            return (id, local.name.to_string());
        }
        let count = counts.entry(local.name).or_default();
        loop {
            *count += 1;
            let name = format!("{}_{count}", local.name);
            if !taken.contains(&name) {
                return (id, name);
            }
        }
    });
    names.collect()
}

struct Printer<'a> {
    world: &'a World<'a>,
    body: &'a Body,
    names: ArenaMap<LocalId, String>,
    out: String,
    indent: usize,
}

impl Printer<'_> {
    fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn ty(&mut self, annotation: Annotation) -> &mut Self {
        self.text(&type_text(self.world, self.world.resolve(annotation.ty)))
    }

    fn binder(&mut self, local: LocalId) -> &mut Self {
        self.out.push_str(&self.names[local]);
        match self.body.locals[local].annotation {
            Some(annotation) => self.text(": ").ty(annotation),
            None => self,
        }
    }

    fn separated<T: Copy>(
        &mut self,
        items: &[T],
        print: impl Fn(&mut Self, T) -> &mut Self,
    ) -> &mut Self {
        for (index, &item) in items.iter().enumerate() {
            print(self.text(if index == 0 { "" } else { ", " }), item);
        }
        self
    }

    fn args(&mut self, args: &[ExprId]) -> &mut Self {
        self.text("(").separated(args, Self::expr).text(")")
    }

    fn line(&mut self) -> &mut Self {
        self.out.push('\n');
        self.text(&"    ".repeat(self.indent.min(DEEPEST_INDENT)))
    }

    fn is_dropped(&self, expr: ExprId) -> bool {
        let ExprKind::Ascribed(ascription) = &self.body.exprs[expr].kind else { return false };
        ascription.role == AscriptionRole::UnusedArgument
    }

    /// Looks through what expansion adds for the checker alone.
    fn shown(&self, mut expr: ExprId) -> ExprId {
        loop {
            expr = match &self.body.exprs[expr].kind {
                ExprKind::Ascribed(ascription) => ascription.expr,
                ExprKind::Block(items)
                    if let [first, .., last] = items[..]
                        && self.is_dropped(first) =>
                {
                    last
                }
                _ => return expr,
            };
        }
    }

    fn tightness(&self, expr: ExprId) -> Tightness {
        match self.body.exprs[self.shown(expr)].kind {
            ExprKind::Binary(op, ..) => Tightness::Operator(op.precedence()),
            ExprKind::Prefix(..) => Tightness::Operator(Precedence::Prefix),
            // A `*` after the type would be read as part of it.
            ExprKind::Is(..) | ExprKind::As(..) => Tightness::Operator(Precedence::Comparison),
            ExprKind::Assign { .. }
            | ExprKind::Let { .. }
            | ExprKind::If { .. }
            | ExprKind::While { .. }
            | ExprKind::For(_)
            | ExprKind::NewVector(_)
            | ExprKind::Lambda(_) => Tightness::Open,
            _ => Tightness::Postfix,
        }
    }

    fn operand(&mut self, expr: ExprId, is_tight_enough: impl Fn(Tightness) -> bool) -> &mut Self {
        if is_tight_enough(self.tightness(expr)) {
            self.expr(expr)
        } else {
            self.text("(").expr(expr).text(")")
        }
    }

    fn receiver(&mut self, expr: ExprId) -> &mut Self {
        self.operand(expr, |it| it == Tightness::Postfix)
    }

    fn head(&mut self, each: Loop) -> &mut Self {
        self.binder(each.variable).text(" in ").expr(each.iterable)
    }

    fn expr(&mut self, expr: ExprId) -> &mut Self {
        let body = self.body;
        let comparison = |it| it >= Tightness::Operator(Precedence::Comparison);
        match &body.exprs[self.shown(expr)].kind {
            ExprKind::Missing | ExprKind::Match(_) | ExprKind::Ascribed(_) => self.text("?"),
            ExprKind::Number(number) => self.number(number.value()),
            ExprKind::String(text) => self.string(text),
            ExprKind::Boolean(truth) => self.text(&truth.to_string()),
            ExprKind::Local(local) => {
                self.out.push_str(&self.names[*local]);
                self
            }
            ExprKind::Global(name) => self.text(name.as_str()),
            ExprKind::Prefix(op, operand) => self
                .text(op.spelling())
                .operand(*operand, |it| it > Tightness::Operator(Precedence::Prefix)),
            ExprKind::Binary(op, left, right) => {
                let (own, groups_right) =
                    (Tightness::Operator(op.precedence()), *op == BinaryOp::Power);
                self.operand(*left, |it| it > own || it == own && !groups_right);
                self.text(&format!(" {op} "))
                    .operand(*right, |it| it > own || it == own && groups_right)
            }
            ExprKind::Is(value, ty) => self.operand(*value, comparison).text(" is ").ty(**ty),
            ExprKind::As(value, ty) => self.operand(*value, comparison).text(" as ").ty(**ty),
            ExprKind::Assign { place, value } => self.expr(*place).text(" := ").expr(*value),
            ExprKind::Call { callee, args }
                if matches!(body.exprs[self.shown(*callee)].kind, ExprKind::Attribute { .. }) =>
            {
                self.text("(").expr(*callee).text(")").args(args)
            }
            ExprKind::Call { callee, args } => self.receiver(*callee).args(args),
            ExprKind::MethodCall(call) => self
                .receiver(call.receiver)
                .text(".")
                .text(call.method.name.as_str())
                .args(&call.args),
            ExprKind::New(new) => self.text("new ").text(new.class.name.as_str()).args(&new.args),
            ExprKind::ParentCall(args) => self.args(args),
            ExprKind::Attribute { receiver, attribute } => {
                self.receiver(*receiver).text(".").text(attribute.name.as_str())
            }
            ExprKind::Index { vector, index } => {
                self.receiver(*vector).text("[").expr(*index).text("]")
            }
            ExprKind::Block(items) => self.block(items),
            ExprKind::Let { bindings, body } => {
                self.text("let ").separated(bindings, |this, (local, value)| {
                    this.binder(local).text(" = ").expr(value)
                });
                self.text(" in ").expr(*body)
            }
            ExprKind::If { arms, otherwise } => {
                for (index, &(condition, branch)) in arms.iter().enumerate() {
                    self.text(if index == 0 { "if (" } else { " elif (" })
                        .expr(condition)
                        .text(") ")
                        .expr(branch);
                }
                self.text(" else ").expr(*otherwise)
            }
            ExprKind::While { condition, body } => {
                self.text("while (").expr(*condition).text(") ").expr(*body)
            }
            ExprKind::For(each) => self.text("for (").head(*each).text(") ").expr(each.body),
            ExprKind::Comprehension(each) => {
                self.text("[").operand(each.body, comparison).text(" | ").head(*each).text("]")
            }
            ExprKind::Vector(elements) => self.text("[").separated(elements, Self::expr).text("]"),
            ExprKind::NewVector(new) => {
                self.text("new ").ty(new.element).text("[").expr(new.length).text("]");
                match new.fill {
                    Some((index, fill)) => {
                        self.text("{ ").binder(index).text(" -> ").expr(fill).text(" }")
                    }
                    None => self,
                }
            }
            ExprKind::Lambda(lambda) => {
                self.text("(").separated(&lambda.params, Self::binder).text(")");
                if let Some(result) = lambda.result {
                    self.text(": ").ty(result);
                }
                self.text(" => ").expr(lambda.body)
            }
            ExprKind::Symbol(inner) => self.text("@").expr(*inner),
            ExprKind::TrailingBlock(inner) => self.expr(*inner),
        }
    }

    fn block(&mut self, items: &[ExprId]) -> &mut Self {
        if items.is_empty() {
            return self.text("{}");
        }
        self.text("{");
        self.indent += 1;
        for &item in items {
            self.line().expr(item).text(";");
        }
        self.indent -= 1;
        self.line().text("}")
    }

    fn number(&mut self, number: f64) -> &mut Self {
        _ = match number {
            f64::INFINITY => write!(self.out, "1e999"),
            _ if number == 0.0 || (1e-6..1e21).contains(&number) => write!(self.out, "{number}"),
            _ => write!(self.out, "{number:e}"),
        };
        self
    }

    fn string(&mut self, text: &str) -> &mut Self {
        let escapes = [('\\', "\\\\"), ('"', "\\\""), ('\n', "\\n"), ('\t', "\\t"), ('\r', "\\r")];
        let escaped =
            escapes.iter().fold(text.to_owned(), |text, (raw, escape)| text.replace(*raw, escape));
        self.text("\"").text(&escaped).text("\"")
    }
}
