//! The tokens, grammar and syntax tree of HULK.
//!
//! [`parse`] never fails: any text gives a tree that prints back byte for byte, and a list of
//! errors. Parsing, and dropping or comparing a tree, recurse as deep as the tree is, so they
//! need a stack of [`hulk_source::STACK_SIZE`].

pub mod ast;
mod error;
mod grammar;
mod lexer;
mod repair;

#[rustfmt::skip]
mod generated {
    pub(crate) mod kinds;
    pub(crate) mod nodes;
}

use hulk_parsing::{Cursor, Parsed};
use rowan::GreenNode;

pub use error::SyntaxError;
pub use generated::kinds::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use hulk_parsing::{Kind, MAX_DEPTH, MAX_ERRORS, TextRange, TextSize};

use crate::ast::{AstNode, Typed};
use crate::error::Problem;

/// The long form of each lexical and syntactic diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

/// A file's tree and what is wrong with it. Unlike the nodes of the tree, it is `Send`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse(Parsed<SyntaxKind, SyntaxError>);

/// Parses a whole file, which must be shorter than 4 GiB.
pub fn parse(text: &str) -> Parse {
    Parse(repair::improve(text, grammar::parse(lexer::tokenize(text))))
}

impl Parse {
    pub fn tree(&self) -> ast::File {
        ast::File::cast(self.syntax()).expect("the root is a file")
    }

    /// The tree, for a pass that only goes down.
    pub fn downward(&self) -> ast::File<ast::Down<'_>> {
        ast::File::wrap(ast::Down::root(self.green())).expect("the root is a file")
    }

    pub fn syntax(&self) -> SyntaxNode {
        self.0.syntax()
    }

    pub fn green(&self) -> &GreenNode {
        self.0.green()
    }

    /// The errors and the relaxed forms, by position.
    pub fn errors(&self) -> &[SyntaxError] {
        self.0.errors()
    }

    /// Whether anything is wrong other than relaxed forms.
    pub fn has_errors(&self) -> bool {
        self.errors().iter().any(|error| !error.is_relaxed())
    }

    /// Whether the tree of each declaration, and of the main expression, depends on no text beyond
    /// the start of the next. Recovery may look anywhere in a file, and so does the parser to tell
    /// a leading `name(a) { ... }` from a function that lacks its keyword.
    pub fn is_piecewise(&self) -> bool {
        let main = self.downward().exprs().next();
        let mut leading =
            std::iter::successors(main, |expr| hulk_parsing::ast::child(expr.cursor()));
        self.errors().is_empty()
            && !leading
                .any(|it| matches!(it, ast::Expr::CallExpr(it) if it.trailing_block().is_some()))
    }

    /// The declarations, with those wrongly put in a block, so that their uses are no errors.
    pub fn items(&self) -> Vec<ast::Item> {
        self.items_of(&self.tree())
    }

    /// Like [`Parse::items`], from either view of the tree.
    pub fn items_of<N: Cursor<Kind = SyntaxKind>>(&self, file: &ast::File<N>) -> Vec<ast::Item<N>> {
        if self.errors().iter().any(|error| error.problem == Problem::NestedDeclaration) {
            file.cursor().clone().preorder_nodes().filter_map(ast::Item::wrap).collect()
        } else {
            file.items().collect()
        }
    }

    /// The tree, one node or token a line.
    pub fn dump(&self) -> String {
        hulk_parsing::dump_tree(&self.syntax())
    }
}

/// The tokens of `text`, one a line.
pub fn dump_tokens(text: &str) -> String {
    hulk_parsing::dump_tokens(&lexer::tokenize(text))
}
