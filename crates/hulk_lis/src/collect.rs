//! Turns the tree into a [`Body`] and its source map.

use std::sync::Arc;

use hulk_language_kit::{Arithmetic, Operator, SmolStr, SourceMap};
use hulk_parsing::TextRange;
use hulk_parsing::ast::AstNode;
use hulk_source::{Db, SourceFile};
use rustc_hash::FxHashMap;

use crate::body::{Block, Body, Command, Expr, ExprId, ExprKind, Mention, Shape, Symbol};
use crate::generated::kinds::{SyntaxKind, SyntaxToken};
use crate::generated::nodes as ast;
use crate::syntax::{parse_file, string_value};

#[salsa::tracked(returns(ref))]
pub(crate) fn placed_body(db: &dyn Db, file: SourceFile) -> (Arc<Body>, SourceMap) {
    let program = ast::Program::cast(parse_file(db, file).syntax());
    let mut collector = Collector::default();
    collector.body.block = collector.block(program.and_then(|program| program.block()));
    (Arc::new(collector.body), collector.map)
}

/// Stays the same when only the layout changes.
#[salsa::tracked(returns(ref))]
pub(crate) fn body(db: &dyn Db, file: SourceFile) -> Arc<Body> {
    Arc::clone(&placed_body(db, file).0)
}

#[derive(Default)]
struct Collector {
    body: Body,
    map: SourceMap,
    symbols: FxHashMap<SmolStr, Symbol>,
}

impl Collector {
    fn mention(&mut self, token: Option<SyntaxToken>) -> Option<Mention> {
        let name = self.map.name(&token?);
        let entry = self.symbols.entry(name.text);
        let symbol = *entry.or_insert_with_key(|text| self.body.symbols.alloc(text.clone()));
        Some(Mention { symbol, spot: name.spot })
    }

    fn variable(&mut self, node: Option<ast::Expr>) -> Option<Mention> {
        let ast::Expr::Variable(variable) = node? else { return None };
        self.mention(variable.ident_token())
    }

    fn block(&mut self, node: Option<ast::Block>) -> Block {
        let nodes = node.iter().flat_map(ast::Block::commands);
        let commands = nodes.filter_map(|node| {
            let command = self.command(node)?;
            Some(self.body.commands.alloc(command))
        });
        commands.collect()
    }

    /// `None` for a command that does nothing.
    fn command(&mut self, node: ast::Command) -> Option<Command> {
        Some(match node {
            ast::Command::Skip(_) => return None,
            ast::Command::Assign(node) => self.assignment(&node)?,
            ast::Command::Swap(node) => Command::Swap {
                variables: [self.variable(node.first())?, self.variable(node.second())?],
                spot: self.map.add(node.syntax().text_range()),
            },
            ast::Command::If(node) => Command::Choose {
                arms: vec![(self.expr(node.condition()), self.block(node.block()))],
                otherwise: self.block(node.otherwise().and_then(|branch| branch.block())),
            },
            ast::Command::Case(node) => {
                let arm = |arm: ast::Arm| (self.expr(arm.condition()), self.block(arm.block()));
                Command::Choose { arms: node.arms().map(arm).collect(), otherwise: Vec::new() }
            }
            ast::Command::Group(node) => {
                Command::Choose { arms: Vec::new(), otherwise: self.block(node.block()) }
            }
            ast::Command::Repeat(node) => Command::Repeat {
                block: self.block(node.block()),
                until: self.expr(node.condition()),
            },
            ast::Command::While(node) => Command::While {
                condition: self.expr(node.condition()),
                block: self.block(node.block()),
            },
        })
    }

    fn assignment(&mut self, node: &ast::Assign) -> Option<Command> {
        let target = self.variable(node.target())?.symbol;
        if let Some(second) = second_equals_sign(node) {
            self.body.chained_assignments.push(self.map.add(second.text_range()));
        }
        let operator = match node.op_token()?.kind() {
            SyntaxKind::PLUS_EQ => Arithmetic::Add,
            SyntaxKind::MINUS_EQ => Arithmetic::Subtract,
            _ => return Some(Command::Assign { target, value: self.expr(node.value()) }),
        };
        let kind =
            ExprKind::Arithmetic(operator, [self.expr(node.target()), self.expr(node.value())]);
        Some(Command::Assign { target, value: self.add(node.syntax().text_range(), kind) })
    }

    fn expr(&mut self, node: Option<ast::Expr>) -> ExprId {
        let range = node.as_ref().map_or(TextRange::default(), |it| it.syntax().text_range());
        let kind = node.and_then(|node| self.kind(node)).unwrap_or(ExprKind::Missing);
        self.add(range, kind)
    }

    fn add(&mut self, range: TextRange, kind: ExprKind) -> ExprId {
        self.body.exprs.alloc(Expr { spot: self.map.add(range), kind })
    }

    fn kind(&mut self, node: ast::Expr) -> Option<ExprKind> {
        Some(match node {
            ast::Expr::Literal(node) => self.literal(&node.value_token()?),
            ast::Expr::Variable(node) => ExprKind::Variable(self.mention(node.ident_token())?),
            ast::Expr::Increment(node) => ExprKind::Increment(self.mention(node.ident_token())?),
            ast::Expr::Object(node) => self.object(&node)?,
            ast::Expr::Access(node) => ExprKind::Access {
                object: self.expr(node.object()),
                field: self.mention(node.ident_token())?,
            },
            ast::Expr::Paren(node) => return self.kind(node.expr()?),
            ast::Expr::Prefix(node) => match node.op_token()?.kind() {
                SyntaxKind::MINUS => ExprKind::Negate(self.expr(node.operand())),
                _ => ExprKind::Not(self.expr(node.operand())),
            },
            ast::Expr::Binary(node) => {
                let operands = [self.expr(node.left()), self.expr(node.right())];
                match Operator::of(node.op_token()?.kind())? {
                    Operator::Arithmetic(operator) => ExprKind::Arithmetic(operator, operands),
                    Operator::Comparison(operator) => ExprKind::Comparison(operator, operands),
                    Operator::Logic(operator) => ExprKind::Logic(operator, operands),
                }
            }
            ast::Expr::Conditional(node) => ExprKind::Conditional {
                condition: self.expr(node.condition()),
                branches: [self.expr(node.if_true()), self.expr(node.if_false())],
            },
        })
    }

    fn literal(&mut self, token: &SyntaxToken) -> ExprKind {
        let text = token.text();
        match token.kind() {
            SyntaxKind::INT => {
                text.parse().map_or_else(|_| ExprKind::LongInteger(text.into()), ExprKind::Integer)
            }
            SyntaxKind::STRING => ExprKind::String(self.body.strings.alloc(string_value(text))),
            kind => ExprKind::Boolean(kind == SyntaxKind::TRUE_KW),
        }
    }

    fn object(&mut self, node: &ast::Object) -> Option<ExprKind> {
        let (mut shape, mut values) = (Shape::default(), Vec::new());
        for field in node.fields() {
            let name = self.mention(field.ident_token())?.symbol;
            shape.positions.entry(name).or_insert(values.len());
            shape.fields.push(name);
            values.push(self.expr(field.value()));
        }
        Some(ExprKind::Object { shape: self.body.shapes.alloc(shape), values })
    }
}

/// Of `x = y = e`. Whoever writes `x := y = e`, `x = y == e` or `x = (y = e)` knows that it compares.
fn second_equals_sign(assignment: &ast::Assign) -> Option<SyntaxToken> {
    let ast::Expr::Binary(value) = assignment.value()? else { return None };
    let (first, second) = (assignment.op_token()?, value.op_token()?);
    let could_be_a_target = matches!(value.left()?, ast::Expr::Variable(_));
    let is_chain = [first.kind(), second.kind()] == [SyntaxKind::EQ; 2] && could_be_a_target;
    is_chain.then_some(second)
}
