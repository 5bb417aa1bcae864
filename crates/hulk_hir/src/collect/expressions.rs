//! Lowers expressions, resolving each local name on the way.

use hulk_source::TextRange;
use hulk_syntax::ast::{self, Down, LiteralValue, Typed};

use super::lowering::Lowering;
use super::{
    ExprId, ExprKind, Lambda, LocalKind, Loop, Match, MethodCall, New, NewVector, NumberLiteral,
    Pattern,
};
use crate::name::Name;
use crate::slot::LambdaId;

impl Lowering {
    /// A missing expression stands at the end of `parent`.
    pub(super) fn expr(&mut self, expr: Option<ast::Expr<Down<'_>>>, parent: TextRange) -> ExprId {
        let Some(expr) = expr else {
            return self.add(ExprKind::Missing, TextRange::empty(parent.end()));
        };
        let range = expr.text_range();
        let kind = match expr {
            _ if self.has_syntax_errors && expr.is_guessed() => ExprKind::Missing,
            ast::Expr::ParenExpr(it) => return self.expr(it.expr(), range),
            ast::Expr::ErrorExpr(_) => ExprKind::Missing,
            ast::Expr::NameExpr(it) => self.name(Name::new(it.text())),
            ast::Expr::Literal(it) => literal(&it),
            ast::Expr::PrefixExpr(it) => {
                let operand = self.expr(it.operand(), range);
                it.op().map_or(ExprKind::Missing, |op| ExprKind::Prefix(op, operand))
            }
            ast::Expr::BinaryExpr(it) => {
                let (left, right) = (self.expr(it.left(), range), self.expr(it.right(), range));
                it.op().map_or(ExprKind::Missing, |op| ExprKind::Binary(op, left, right))
            }
            ast::Expr::IsExpr(it) => ExprKind::Is(
                self.expr(it.operand(), range),
                self.required_type(it.ty(), range).into(),
            ),
            ast::Expr::AsExpr(it) => ExprKind::As(
                self.expr(it.operand(), range),
                self.required_type(it.ty(), range).into(),
            ),
            ast::Expr::AssignExpr(it) => ExprKind::Assign {
                place: self.expr(it.place(), range),
                value: self.expr(it.value(), range),
            },
            ast::Expr::CallExpr(it) => self.call(&it, range),
            ast::Expr::MethodCallExpr(it) => self.method_call(&it, range),
            ast::Expr::NewExpr(it) => ExprKind::New(Box::new(New {
                class: self.type_name(it.name_ref(), range),
                args: self.args(it.arg_list(), None),
            })),
            ast::Expr::FieldExpr(it) => ExprKind::Attribute {
                receiver: self.expr(it.receiver(), range),
                attribute: self.name_ref(it.name_ref(), range),
            },
            ast::Expr::IndexExpr(it) => ExprKind::Index {
                vector: self.expr(it.vector(), range),
                index: self.expr(it.index(), range),
            },
            ast::Expr::BlockExpr(it) => ExprKind::Block(self.exprs(it.exprs(), range)),
            ast::Expr::LetExpr(it) => self.scoped(|this| this.let_expr(&it, range)),
            ast::Expr::IfExpr(it) => self.if_expr(&it, range),
            ast::Expr::WhileExpr(it) => ExprKind::While {
                condition: self.expr(it.condition(), range),
                body: self.expr(it.body(), range),
            },
            ast::Expr::ForExpr(it) => {
                ExprKind::For(self.loop_parts(it.param(), it.iterable(), it.body(), range))
            }
            ast::Expr::ComprehensionExpr(it) => ExprKind::Comprehension(self.loop_parts(
                it.param(),
                it.iterable(),
                it.element(),
                range,
            )),
            ast::Expr::VectorExpr(it) => ExprKind::Vector(self.exprs(it.elements(), range)),
            ast::Expr::NewVectorExpr(it) => self.new_vector(&it, range),
            ast::Expr::LambdaExpr(it) => self.scoped(|this| this.lambda(&it, range)),
            ast::Expr::SymbolExpr(it) => ExprKind::Symbol(self.expr(it.operand(), range)),
            ast::Expr::MatchExpr(it) => self.match_expr(&it, range),
        };
        self.add(kind, range)
    }

    fn exprs<'tree>(
        &mut self,
        exprs: impl Iterator<Item = ast::Expr<Down<'tree>>>,
        parent: TextRange,
    ) -> Box<[ExprId]> {
        exprs.map(|expr| self.expr(Some(expr), parent)).collect()
    }

    fn name(&mut self, name: Name) -> ExprKind {
        match self.scope.get(&name) {
            Some(&local) => ExprKind::Local(local),
            None => {
                let name = self.global(name);
                self.free_names.push(name);
                ExprKind::Global(name)
            }
        }
    }

    fn call(&mut self, node: &ast::CallExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let callee = self.expr(node.callee(), range);
        // Even if a local has this name, the call may be of a macro that has it too.
        self.free_names.extend(self.local_name(callee));
        ExprKind::Call { callee, args: self.args(node.arg_list(), node.trailing_block()) }
    }

    fn method_call(&mut self, node: &ast::MethodCallExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let (receiver, method) =
            (self.expr(node.receiver(), range), self.name_ref(node.name_ref(), range));
        let args = self.args(node.arg_list(), node.trailing_block());
        ExprKind::MethodCall(Box::new(MethodCall { receiver, method, args }))
    }

    pub(super) fn args(
        &mut self,
        list: Option<ast::ArgList<Down<'_>>>,
        block: Option<ast::TrailingBlock<Down<'_>>>,
    ) -> Box<[ExprId]> {
        let mut args = Vec::new();
        for arg in list.iter().flat_map(ast::ArgList::args) {
            args.push(self.expr(Some(arg), TextRange::default()));
        }
        if let Some(block) = block {
            let range = block.text_range();
            let inner = self.expr(block.block_expr().map(Into::into), range);
            args.push(self.add(ExprKind::TrailingBlock(inner), range));
        }
        args.into()
    }

    fn let_expr(&mut self, node: &ast::LetExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let bindings = node.bindings().map(|binding| {
            let range = binding.text_range();
            let value = self.expr(binding.value(), range);
            (self.bind_param(binding.param(), LocalKind::Variable, range), value)
        });
        ExprKind::Let { bindings: bindings.collect(), body: self.expr(node.body(), range) }
    }

    fn if_expr(&mut self, node: &ast::IfExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let arms = node
            .arms()
            .map(|arm| (self.expr(arm.condition(), range), self.expr(arm.body(), range)));
        ExprKind::If { arms: arms.collect(), otherwise: self.expr(node.else_branch(), range) }
    }

    fn loop_parts(
        &mut self,
        variable: Option<ast::Param<Down<'_>>>,
        iterable: Option<ast::Expr<Down<'_>>>,
        body: Option<ast::Expr<Down<'_>>>,
        range: TextRange,
    ) -> Loop {
        let iterable = self.expr(iterable, range);
        self.scoped(|this| Loop {
            variable: this.bind_param(variable, LocalKind::Variable, range),
            iterable,
            body: this.expr(body, range),
        })
    }

    fn new_vector(&mut self, node: &ast::NewVectorExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let element = self.required_type(node.element(), range);
        let length = self.expr(node.length(), range);
        let fill = node.vector_fill().map(|fill| {
            self.scoped(|this| {
                (
                    this.bind(fill.name(), None, LocalKind::Variable, range),
                    this.expr(fill.expr(), range),
                )
            })
        });
        ExprKind::NewVector(Box::new(NewVector { element, length, fill }))
    }

    fn lambda(&mut self, node: &ast::LambdaExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let id = LambdaId(self.lambda_count);
        self.lambda_count += 1;
        let params = node.param_list().into_iter().flat_map(|list| list.params());
        let params =
            params.map(|it| self.bind_param(Some(it), LocalKind::LambdaParam, range)).collect();
        let result = node.result().map(|ty| self.annotation(ty));
        ExprKind::Lambda(Box::new(Lambda {
            id,
            params,
            result,
            body: self.expr(node.body(), range),
        }))
    }

    fn match_expr(&mut self, node: &ast::MatchExpr<Down<'_>>, range: TextRange) -> ExprKind {
        let subject = self.expr(node.subject(), range);
        let cases = node.cases().map(|case| {
            self.scoped(|this| (this.pattern(case.pattern()), this.expr(case.body(), range)))
        });
        let cases = cases.collect();
        let default = node.default().map(|default| self.expr(default.body(), range));
        ExprKind::Match(Box::new(Match { subject, cases, default }))
    }

    fn pattern(&mut self, pattern: Option<ast::Pattern<Down<'_>>>) -> Pattern {
        let Some(pattern) = pattern else { return Pattern::Missing };
        let range = pattern.text_range();
        match pattern {
            ast::Pattern::ErrorPattern(_) => Pattern::Missing,
            ast::Pattern::ParenPattern(it) => self.pattern(it.pattern()),
            ast::Pattern::LiteralPattern(it) => {
                Pattern::Literal(self.expr(it.literal().map(Into::into), range))
            }
            ast::Pattern::BinderPattern(it) => {
                Pattern::Binder(self.bind_param(it.param(), LocalKind::Variable, range))
            }
            ast::Pattern::PrefixPattern(it) => {
                let operand = Box::new(self.pattern(it.operand()));
                it.op().map_or(Pattern::Missing, |op| Pattern::Prefix(op, operand))
            }
            ast::Pattern::BinaryPattern(it) => {
                let sides = Box::new((self.pattern(it.left()), self.pattern(it.right())));
                it.op().map_or(Pattern::Missing, |op| Pattern::Binary(op, sides))
            }
        }
    }
}

fn literal(node: &ast::Literal<Down<'_>>) -> ExprKind {
    match node.value() {
        LiteralValue::Number(number) => ExprKind::Number(NumberLiteral::new(number)),
        LiteralValue::String(text) => ExprKind::String(text.into()),
        LiteralValue::Boolean(truth) => ExprKind::Boolean(truth),
    }
}
