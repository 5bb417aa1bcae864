//! The fixes that depend on the tree around an error.
//!
//! Most fixes change the token at hand, and the grammar attaches those itself. But whether `x = 1`
//! assigns or compares depends on what becomes of its value, and the fix of `let x = 1;` must know
//! where the block ends. Such fixes are made here, once the tree is built.
//!
//! A fix only inserts, and replaces single tokens, wherever it can. So it keeps the comments.

mod brackets;
mod counting_for;
mod equals;
pub(crate) mod layout;
mod returns;
mod statements;
mod value_use;

use hulk_parsing::{Kind, MAX_ERRORS, Parsed, StrayCharacter, TextRange, TextSize, scan};

use crate::SyntaxKind::{self, *};
use crate::error::{Initialized, LetForm, LexicalMistake, Problem, Respelling, SyntaxError};
use crate::sections::{self, Section};
use crate::{SyntaxNode, SyntaxToken};

/// The errors of `tree` as they are to be reported.
pub(crate) fn complete(
    text: &str,
    tree: &Parsed<SyntaxKind, SyntaxError>,
    sections: &[Section],
) -> Vec<SyntaxError> {
    let (root, mut errors) = (tree.syntax(), Vec::new());
    // After an unclosed comment, the rest of its section may be prose.
    let mut commented_section = None;
    // After an unpaired quote, so may the rest of its line.
    let mut quoted_until = None;
    for error in tree.errors().iter() {
        let section = Some(sections::index_at(sections, error.range().start()));
        let start = error.range().start();
        if section == commented_section || Some(start) <= quoted_until {
            continue;
        }
        if error.is_unpaired_quote() {
            quoted_until =
                Some(start + TextSize::new(scan::line_length(&text[start.into()..]) as u32));
        }
        if error.is_unclosed_comment() {
            commented_section = section;
        }
        errors.push(with_fixes(text, &root, error).unwrap_or_else(|| error.clone()));
    }
    errors.sort_by_key(|error| error.range().start());
    // The errors of the grammar and those of `repair` have been counted apart.
    let mut syntactic = 0;
    errors.retain(|error| {
        let is_syntactic = !matches!(error.problem, Problem::Lexical(_) | Problem::Relaxed(_));
        syntactic += usize::from(is_syntactic);
        !is_syntactic || syntactic <= MAX_ERRORS
    });
    errors
}

/// `None` if `error` is to stay as it is.
fn with_fixes(text: &str, root: &SyntaxNode, error: &SyntaxError) -> Option<SyntaxError> {
    let token = |range: TextRange| root.covering_element(range).into_token();
    let here = || token(error.range());
    match &error.problem {
        Problem::Unclosed { opener: L_BRACE, .. } => {
            brackets::unclosed_brace(text, error, &token(error.related?)?)
        }
        Problem::Unclosed { opener: L_PAREN, .. } => {
            brackets::unclosed_parenthesis(error, &token(error.related?)?)
        }
        Problem::MissingIn(LetForm::Statement) => {
            statements::let_without_in(text, error, &token(error.related?)?)
        }
        Problem::ForeignVariable(_)
        | Problem::ForeignSpelling(Respelling { meant: LET_KW, .. }) => {
            statements::let_without_in(text, error, &here()?)
        }
        Problem::MissingElse => statements::if_without_else(text, error, &here()?),
        Problem::CompoundAssignment(operator) if !operator.ends_with('=') => {
            statements::increment(root, error)
        }
        Problem::EqualsForEither => equals::assign_or_compare(error, &here()?),
        Problem::Lexical(LexicalMistake::StrayCharacter(StrayCharacter('?'))) => {
            statements::conditional(text, error, &here()?)
        }
        Problem::MissingValue(Initialized::Attribute) => {
            statements::attribute_without_value(root, error)
        }
        Problem::Return => returns::restructure(text, error, &here()?),
        Problem::CountingFor => counting_for::rewrite(text, root, error),
        _ => None,
    }
}

/// The tokens of `node` that are written in the source and are not trivia.
fn written_tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.kind().is_trivia() && !token.text().is_empty())
}

/// The token of `kind` that is directly in `node`.
fn child_token(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    node.children_with_tokens().filter_map(|child| child.into_token()).find(|it| it.kind() == kind)
}
