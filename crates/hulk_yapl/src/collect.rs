//! Turns the tree of a method or attribute into a [`Member`] and its source map.

use hulk_language_kit::{Name, Operator, SourceMap};
use hulk_parsing::TextRange;
use hulk_parsing::ast::AstNode;
use la_arena::Arena;

use crate::generated::kinds::{SyntaxKind, SyntaxToken};
use crate::generated::nodes as ast;
use crate::member::{Call, Expr, ExprId, ExprKind, Local, LocalId, Member, MemberKind, Prefix};
use crate::syntax::string_value;

/// `None` for a member without a name.
pub(crate) fn collect_member(
    node: &ast::Member,
    attributes_above: u32,
) -> Option<(Member, SourceMap)> {
    let mut collector = Collector::default();
    let (name, ty, kind, body) = match node {
        ast::Member::Method(method) => {
            let parameters = method.bindings().filter_map(|it| collector.local(&it)).collect();
            let kind = MemberKind::Method { parameters };
            // After skipped tokens, the first type name need not be the result's.
            let parts = method.syntax().children_with_tokens().map(|part| part.kind());
            let mut header = parts.take_while(|kind| *kind != SyntaxKind::L_BRACE);
            let result =
                method.type_name_token().filter(|_| header.all(|it| it != SyntaxKind::ERROR));
            (method.ident_token(), result, kind, method.body())
        }
        ast::Member::Attribute(attribute) => {
            let binding = attribute.binding()?;
            let kind = MemberKind::Attribute { position: attributes_above };
            (binding.ident_token(), binding.type_name_token(), kind, binding.initialiser())
        }
    };
    let (name, ty) = (collector.name(name)?, collector.name(ty));
    let body = body.map(|body| collector.expr(Some(body)));
    let Collector { exprs, locals, map } = collector;
    Some((Member { name, kind, ty, body, exprs, locals }, map))
}

#[derive(Default)]
struct Collector {
    exprs: Arena<Expr>,
    locals: Arena<Local>,
    map: SourceMap,
}

impl Collector {
    fn name(&mut self, token: Option<SyntaxToken>) -> Option<Name> {
        Some(self.map.name(&token?))
    }

    fn local(&mut self, binding: &ast::Binding) -> Option<LocalId> {
        let name = self.name(binding.ident_token())?;
        let ty = self.name(binding.type_name_token());
        Some(self.locals.alloc(Local { name, ty }))
    }

    fn expr(&mut self, node: Option<ast::Expr>) -> ExprId {
        let range = node.as_ref().map_or(TextRange::default(), |it| it.syntax().text_range());
        let kind = node.and_then(|node| self.kind(node)).unwrap_or(ExprKind::Missing);
        self.exprs.alloc(Expr { spot: self.map.add(range), kind })
    }

    fn exprs(&mut self, nodes: impl Iterator<Item = ast::Expr>) -> Vec<ExprId> {
        nodes.map(|node| self.expr(Some(node))).collect()
    }

    fn kind(&mut self, node: ast::Expr) -> Option<ExprKind> {
        Some(match node {
            ast::Expr::Literal(node) => literal(&node.value_token()?),
            ast::Expr::Variable(node) => match self.name(node.ident_token())? {
                name if name.text == "self" => ExprKind::SelfValue,
                name => ExprKind::Variable(name),
            },
            ast::Expr::Field(node) => ExprKind::Field {
                receiver: self.expr(node.receiver()),
                name: self.name(node.ident_token())?,
            },
            ast::Expr::Call(node) => ExprKind::Call(Call {
                receiver: node.receiver().map(|receiver| self.expr(Some(receiver))),
                ancestor: self.name(node.type_name_token()),
                name: self.name(node.ident_token())?,
                arguments: self.exprs(node.arguments()?.exprs()),
            }),
            ast::Expr::New(node) => ExprKind::New(self.name(node.type_name_token())?),
            ast::Expr::Paren(node) => return self.kind(node.expr()?),
            ast::Expr::Block(node) => ExprKind::Block(self.exprs(node.exprs())),
            ast::Expr::If(node) => ExprKind::If {
                condition: self.expr(node.condition()),
                branches: [self.expr(node.then_branch()), self.expr(node.else_branch())],
            },
            ast::Expr::While(node) => ExprKind::While {
                condition: self.expr(node.condition()),
                body: self.expr(node.body()),
            },
            ast::Expr::Let(node) => self.let_in(&node),
            ast::Expr::Case(node) => self.case(&node),
            ast::Expr::Prefix(node) => {
                let token = node.op_token()?;
                let operator = match token.kind() {
                    SyntaxKind::NOT_KW => Prefix::Not,
                    SyntaxKind::ISVOID_KW => Prefix::IsVoid,
                    _ => Prefix::Negate,
                };
                let operator_spot = self.map.add(token.text_range());
                ExprKind::Prefix { operator, operator_spot, operand: self.expr(node.operand()) }
            }
            ast::Expr::Binary(node) => {
                let token = node.op_token()?;
                ExprKind::Binary {
                    operator: Operator::of(token.kind())?,
                    operator_spot: self.map.add(token.text_range()),
                    operands: [self.expr(node.left()), self.expr(node.right())],
                }
            }
            ast::Expr::Assign(node) => ExprKind::Assign {
                target: self.expr(node.target()),
                value: self.expr(node.value()),
            },
        })
    }

    fn let_in(&mut self, node: &ast::Let) -> ExprKind {
        let bindings = node.bindings().filter_map(|binding| {
            let local = self.local(&binding)?;
            Some((local, binding.initialiser().map(|value| self.expr(Some(value)))))
        });
        ExprKind::Let { bindings: bindings.collect(), body: self.expr(node.body()) }
    }

    fn case(&mut self, node: &ast::Case) -> ExprKind {
        let subject = self.expr(node.subject());
        let branch =
            |branch: ast::Branch| Some((self.local(&branch.binding()?)?, self.expr(branch.expr())));
        ExprKind::Case { subject, branches: node.branches().filter_map(branch).collect() }
    }
}

fn literal(token: &SyntaxToken) -> ExprKind {
    match token.kind() {
        SyntaxKind::INT => token.text().parse().map_or(ExprKind::Missing, ExprKind::Int),
        SyntaxKind::STRING => ExprKind::String(string_value(token.text())),
        kind => ExprKind::Bool(kind == SyntaxKind::TRUE_KW),
    }
}
