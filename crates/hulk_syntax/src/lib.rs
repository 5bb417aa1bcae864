//! The tokens, grammar and syntax tree of HULK.
//!
//! [`parse`] never fails: any text gives a tree that prints back byte for byte, and a list of
//! errors. It takes these steps:
//!
//! | Module | Step |
//! |---|---|
//! | `lexer` | Cuts the text into tokens |
//! | `sections` | Cuts the tokens before each declaration, so that no mistake reaches the next one |
//! | `grammar` | Builds the tree, and reports what is wrong |
//! | `repair` | Looks again at each section with errors, for a simpler explanation |
//! | `fixes` | Gives the errors those fixes that depend on the tree around them |
//! | `outline` | Notes what lies at the top level, so that an edit needs only its own section parsed |
//!
//! Parsing, and dropping or comparing a tree, recurse as deep as the tree is, so they need a stack
//! of [`hulk_source::STACK_SIZE`].

pub mod ast;
mod error;
mod fixes;
mod grammar;
mod lexer;
mod outline;
mod repair;
mod sections;

#[rustfmt::skip]
mod generated {
    pub(crate) mod kinds;
    pub(crate) mod nodes;
}

use hulk_parsing::Cursor;
use rowan::GreenNode;

pub use error::{Shift, SyntaxError};
pub use generated::kinds::{SyntaxElement, SyntaxKind, SyntaxNode, SyntaxToken};
pub use hulk_parsing::{Kind, MAX_DEPTH, MAX_ERRORS, TextRange, TextSize};
pub use outline::{Outline, Reparsed};

use crate::ast::{AstNode, Typed};

/// The long form of each lexical and syntactic diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

/// A file's tree and what is wrong with it. Unlike the nodes of the tree, it is `Send`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    green: GreenNode,
    errors: Vec<SyntaxError>,
    outline: Outline,
}

/// Parses a whole file, which must be shorter than 4 GiB.
pub fn parse(text: &str) -> Parse {
    let (green, outline) = parse_sections(text);
    Parse { green, errors: outline.errors(text), outline }
}

/// Does all that depends on one section at a time, so `text` may be any run of sections.
fn parse_sections(text: &str) -> (GreenNode, Outline) {
    let (tokens, mut sections) = sections::tokenize(text);
    let first = grammar::parse(tokens);
    sections::count_errors(&mut sections, first.errors());
    let mut crossed_fences = first.has_crossed_fences();
    let parser = repair::repair(text, first.errors()).map_or(first, grammar::parse);
    crossed_fences |= parser.has_crossed_fences();
    let tree = parser.finish(SyntaxKind::FILE);
    let errors = fixes::complete(text, &tree, &sections);
    (tree.green().clone(), Outline::new(tree.green(), sections, errors, crossed_fences))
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
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    /// The errors and the relaxed forms, by position.
    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether anything is wrong other than relaxed forms.
    pub fn has_errors(&self) -> bool {
        self.errors().iter().any(|error| !error.is_relaxed())
    }

    /// What is needed to parse only a part of the next version of the text.
    pub fn into_outline(self) -> Outline {
        self.outline
    }

    /// The declarations, with those wrongly put in a block, so that their uses are no errors.
    pub fn items(&self) -> Vec<ast::Item> {
        self.items_of(&self.tree())
    }

    /// Like [`Parse::items`], from either view of the tree.
    pub fn items_of<N: Cursor<Kind = SyntaxKind>>(&self, file: &ast::File<N>) -> Vec<ast::Item<N>> {
        if self.has_errors() {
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
