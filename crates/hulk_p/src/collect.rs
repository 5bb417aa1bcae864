//! Turns the tree of a subprogram or of the main block into a [`Body`] and its source map.

use hulk_language_kit::{Name, Operator, SourceMap, Spot};
use hulk_parsing::ast::AstNode;
use hulk_parsing::{TextRange, TextSize};
use la_arena::Arena;

use crate::body::{Block, Body, BodyKind, Call, Declaration, Expr, ExprId, ExprKind, Quantifier};
use crate::body::{Role, Scalar, Statement, Type};
use crate::generated::kinds::{SyntaxKind, SyntaxToken};
use crate::generated::nodes as ast;

pub(crate) struct Collector<'a> {
    /// Gets the start of each declaration and statement.
    boundaries: &'a mut Vec<TextSize>,
    declarations: Vec<Declaration>,
    statements: Arena<Statement>,
    exprs: Arena<Expr>,
    map: SourceMap,
}

impl<'a> Collector<'a> {
    pub(crate) fn new(boundaries: &'a mut Vec<TextSize>) -> Collector<'a> {
        let (declarations, statements, exprs, map) = Default::default();
        Collector { boundaries, declarations, statements, exprs, map }
    }

    pub(crate) fn main(mut self, program: &ast::Program) -> (Body, SourceMap) {
        let keyword = program.instrucciones_token().map(|token| token.text_range());
        self.boundaries.extend(keyword.map(TextRange::start));
        let name = Name { text: "".into(), spot: self.map.add(keyword.unwrap_or_default()) };
        let end = name.spot;
        self.finish(BodyKind::Main, name, program.variables(), program.block(), end)
    }

    /// `None` for a subprogram without a name.
    pub(crate) fn subprogram(mut self, node: &ast::Subprogram) -> Option<(Body, SourceMap)> {
        self.boundaries.push(node.syntax().text_range().start());
        let kind = match node.kind_token()?.kind() {
            SyntaxKind::FUNCION_KW => BodyKind::Function,
            _ => BodyKind::Procedure,
        };
        let name = self.map.name(&node.ident_token()?);
        let outputs = node.outputs().and_then(|outputs| outputs.parameters());
        for (list, role) in [(node.parameters(), Role::Input), (outputs, Role::Output)] {
            for parameter in list.iter().flat_map(ast::Parameters::parameters) {
                self.declare(parameter.name(), declared_type(parameter.ty()), role);
            }
        }
        let end = node.end_token().map_or(name.spot, |token| self.map.add(token.text_range()));
        Some(self.finish(kind, name, node.variables(), node.block(), end))
    }

    fn finish(
        mut self,
        kind: BodyKind,
        name: Name,
        variables: Option<ast::Variables>,
        block: Option<ast::Block>,
        end: Spot,
    ) -> (Body, SourceMap) {
        for declaration in variables.iter().flat_map(ast::Variables::declarations) {
            self.boundaries.push(declaration.syntax().text_range().start());
            self.declaration(&declaration);
        }
        let block = self.block(block);
        let Collector { declarations, statements, exprs, map, .. } = self;
        (Body { kind, name, declarations, block, end, statements, exprs }, map)
    }

    fn declaration(&mut self, node: &ast::Declaration) {
        let ty = declared_type(node.ty());
        node.names().for_each(|name| self.declare(Some(name), ty, Role::Local));
    }

    fn declare(&mut self, name: Option<ast::Name>, ty: Type, role: Role) {
        if let Some(token) = name.and_then(|name| name.ident_token()) {
            self.declarations.push(Declaration { name: self.map.name(&token), ty, role });
        }
    }

    fn block(&mut self, node: Option<ast::Block>) -> Block {
        let nodes = node.iter().flat_map(ast::Block::statements);
        let statements = nodes.filter_map(|node| {
            let statement = self.statement(node)?;
            Some(self.statements.alloc(statement))
        });
        statements.collect()
    }

    fn statement(&mut self, node: ast::Statement) -> Option<Statement> {
        let range = node.syntax().text_range();
        self.boundaries.push(range.start());
        Some(match node {
            ast::Statement::Assign(node) => Statement::Assign {
                targets: self.exprs(node.targets()?.exprs()),
                values: self.exprs(node.values()),
                spot: self.map.add(range),
            },
            ast::Statement::CallStatement(node) => Statement::Call(self.call(&node.call()?)?),
            ast::Statement::If(node) => Statement::If {
                condition: self.expr(node.condition()),
                branches: [
                    self.block(node.block()),
                    self.block(node.otherwise().and_then(|branch| branch.block())),
                ],
            },
            ast::Statement::While(node) => Statement::While {
                condition: self.expr(node.condition()),
                progress: node.progress().map(|progress| self.expr(progress.expr())),
                block: self.block(node.block()),
            },
            ast::Statement::Break(_) => Statement::Break,
            ast::Statement::Return(node) => {
                Statement::Return { values: self.exprs(node.values()), spot: self.map.add(range) }
            }
            ast::Statement::Assertion(node) => Statement::Assertion(self.expr(node.expr())),
            ast::Statement::Declaration(node) => {
                self.declaration(&node);
                return None;
            }
        })
    }

    fn expr(&mut self, node: Option<ast::Expr>) -> ExprId {
        let range = node.as_ref().map_or(TextRange::default(), |it| it.syntax().text_range());
        let kind = node.and_then(|node| self.kind(node)).unwrap_or(ExprKind::Missing);
        self.exprs.alloc(Expr { spot: self.map.add(range), kind })
    }

    fn exprs(&mut self, nodes: impl Iterator<Item = ast::Expr>) -> Vec<ExprId> {
        nodes.map(|node| self.expr(Some(node))).collect()
    }

    fn call(&mut self, node: &ast::Call) -> Option<Call> {
        let name = self.map.name(&node.ident_token()?);
        Some(Call { name, arguments: self.exprs(node.arguments()) })
    }

    fn kind(&mut self, node: ast::Expr) -> Option<ExprKind> {
        Some(match node {
            ast::Expr::Literal(node) => literal(&node.value_token()?)?,
            ast::Expr::Variable(node) => ExprKind::Variable(self.map.name(&node.ident_token()?)),
            ast::Expr::Index(node) => ExprKind::Index {
                sequence: self.expr(node.sequence()),
                position: self.expr(node.position()),
            },
            ast::Expr::Call(node) => ExprKind::Call(self.call(&node)?),
            ast::Expr::Sequence(node) => ExprKind::Sequence(self.exprs(node.elements())),
            ast::Expr::Paren(node) => ExprKind::Paren(self.expr(node.expr())),
            ast::Expr::Quantifier(node) => ExprKind::Quantifier(self.quantifier(&node)?),
            ast::Expr::Prefix(node) => {
                let (token, operand) = (node.op_token()?, self.expr(node.operand()));
                match token.kind() {
                    SyntaxKind::BANG => ExprKind::Not(operand),
                    _ => ExprKind::Negate {
                        operator_spot: self.map.add(token.text_range()),
                        operand,
                    },
                }
            }
            ast::Expr::Binary(node) => {
                let token = node.op_token()?;
                ExprKind::Binary {
                    operator: Operator::of(token.kind())?,
                    operator_spot: self.map.add(token.text_range()),
                    operands: [self.expr(node.left()), self.expr(node.right())],
                }
            }
        })
    }

    fn quantifier(&mut self, node: &ast::Quantifier) -> Option<Quantifier> {
        let (keyword, bounds) = (node.kind_token()?, node.bounds()?);
        Some(Quantifier {
            is_universal: keyword.kind() == SyntaxKind::PARATODO_KW,
            keyword: self.map.add(keyword.text_range()),
            variable: self.map.name(&node.name()?.ident_token()?),
            bounds: [self.expr(bounds.low()), self.expr(bounds.high())],
            condition: self.expr(node.condition()),
        })
    }
}

fn literal(token: &SyntaxToken) -> Option<ExprKind> {
    Some(match token.kind() {
        SyntaxKind::INT => ExprKind::Num(token.text().parse().ok()?),
        kind @ (SyntaxKind::T_KW | SyntaxKind::F_KW) => ExprKind::Log(kind == SyntaxKind::T_KW),
        kind => ExprKind::Truth(kind == SyntaxKind::CIERTO_KW),
    })
}

fn declared_type(node: Option<ast::Type>) -> Type {
    let base = |node: Option<&ast::Type>| Some(node?.base_token()?.kind());
    let element = node.as_ref().and_then(ast::Type::element);
    let has_parentheses = node.as_ref().is_some_and(|node| node.l_paren_token().is_some());
    match (base(node.as_ref()), base(element.as_ref())) {
        (Some(SyntaxKind::NUM_KW), _) => Type::NUM,
        (Some(SyntaxKind::LOG_KW), _) => Type::LOG,
        (Some(_), Some(SyntaxKind::NUM_KW)) => Type::Sequence(Scalar::Num),
        (Some(_), Some(SyntaxKind::LOG_KW)) => Type::Sequence(Scalar::Log),
        (Some(_), None) if !has_parentheses => Type::Sequence(Scalar::Num),
        _ => Type::Unknown,
    }
}
