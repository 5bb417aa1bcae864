//! Names the block that is never closed, and lists the places where a missing `)` could go.

use hulk_parsing::{Kind, TextRange};

use super::layout;
use super::value_use::ValueUse;
use crate::SyntaxKind::{self, *};
use crate::ast::BinaryOp;
use crate::error::{BlockOwner, Problem, SyntaxError, TextEdit};
use crate::grammar::OPERAND_END;
use crate::{SyntaxNode, SyntaxToken};

pub(super) fn unclosed_brace(
    text: &str,
    error: &SyntaxError,
    opener: &SyntaxToken,
) -> Option<SyntaxError> {
    let braces = opener.parent().filter(|it| matches!(it.kind(), BLOCK_EXPR | MEMBER_LIST))?;
    let (start, gap) = (opener.text_range().start(), error.range().start());
    let mut edits = Vec::new();
    if braces.kind() == MEMBER_LIST && !text[..gap.into()].ends_with([';', '{', '}']) {
        edits.push(TextEdit::insert(gap, ";"));
    }
    edits.push(match layout::end_of_line(text, opener.text_range().end()) {
        Some(_) => layout::append(text, gap, layout::indentation(text, start), "}"),
        None => TextEdit::insert(gap, " }"),
    });
    let problem = Problem::UnclosedBlock(owner(&braces.parent()?));
    Some(problem.at(error.range()).related_to(opener.text_range()).with_edits(edits))
}

/// What to call the braces that are directly in `node`.
fn owner(node: &SyntaxNode) -> BlockOwner {
    let name = node
        .children()
        .find(|child| child.kind() == NAME)
        .map(|it| hulk_parsing::scan::excerpt(&it.to_string()));
    match (node.kind(), name) {
        (FUNCTION_DECL | METHOD | MACRO_DECL, Some(name)) => BlockOwner::Function(name),
        (TYPE_DECL, Some(name)) => BlockOwner::Type(name),
        (PROTOCOL_DECL, Some(name)) => BlockOwner::Protocol(name),
        (IF_EXPR, _) => BlockOwner::Keyword(ELSE_KW),
        (IF_ARM | LET_EXPR | WHILE_EXPR | FOR_EXPR, _) => {
            node.first_token().map_or(BlockOwner::Nothing, |it| BlockOwner::Keyword(it.kind()))
        }
        _ => BlockOwner::Nothing,
    }
}

/// What a `(` opens.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Group {
    Arguments,
    /// The arguments of a call whose value nobody uses, or the head of an `if` or a loop.
    Statement,
    /// A subexpression. `has_operator` tells whether one has been passed inside it.
    Operand {
        has_operator: bool,
    },
    /// A `[` or a `{`.
    Other,
}

/// The grammar puts a missing `)` as late as it can, but `sqrt(a + b * 2;` may as well have lost
/// it after `a` or `b`. Each such place is a fix, so that none is applied if several of them check.
pub(super) fn unclosed_parenthesis(
    error: &SyntaxError,
    opener: &SyntaxToken,
) -> Option<SyntaxError> {
    const MOST_TOKENS: usize = 200;
    const MOST_PLACES: usize = 8;
    let gap = Some(error.range()).filter(|range| range.is_empty())?.start();
    let onwards = std::iter::successors(Some(opener.clone()), SyntaxToken::next_token);
    let tokens: Vec<SyntaxToken> = onwards
        .filter(|token| !token.kind().is_trivia() && !token.text().is_empty())
        .take_while(|token| token.text_range().end() <= gap)
        .take(MOST_TOKENS)
        .collect();

    let (mut open, mut places) = (Vec::<Group>::new(), Vec::new());
    for pair in tokens.windows(2) {
        match pair[0].kind() {
            L_PAREN => open.push(group(&pair[0])),
            L_BRACKET | L_BRACE => open.push(Group::Other),
            R_PAREN | R_BRACKET | R_BRACE => _ = open.pop(),
            kind if is_operator(kind)
                && let Some(Group::Operand { has_operator }) = open.last_mut() =>
            {
                *has_operator = true
            }
            _ => {}
        }
        let follows_operand = OPERAND_END.contains(pair[0].kind());
        let can_close = match open.last()? {
            Group::Arguments => {
                (follows_operand || pair[0].kind() == L_PAREN)
                    && (is_operator(pair[1].kind()) || pair[1].kind() == COMMA && open.len() > 1)
            }
            Group::Operand { has_operator } => {
                *has_operator && follows_operand && is_operator(pair[1].kind())
            }
            Group::Statement | Group::Other => false,
        };
        if can_close && !open.contains(&Group::Other) {
            places.push(TextRange::empty(pair[0].text_range().end()));
        }
    }
    // Nobody puts a whole argument or a whole statement in parentheses.
    let is_needless = |token: &SyntaxToken| {
        let node = token.parent().filter(|it| token.kind() == L_PAREN && it.kind() == PAREN_EXPR);
        let parent = node.filter(|it| it.text_range().end() == gap).and_then(|it| it.parent());
        parent.is_some_and(|it| !matches!(it.kind(), BINARY_EXPR | PREFIX_EXPR))
    };
    let is_doubtful =
        places.len() > MOST_PLACES || !places.is_empty() && tokens.iter().any(is_needless);
    let mut error = error.clone().certain_if(!is_doubtful);
    for &place in places.iter().rev().take(MOST_PLACES) {
        error = error.with_fix(place, ")").certain_if(places.len() <= MOST_PLACES);
    }
    Some(error)
}

fn is_operator(kind: SyntaxKind) -> bool {
    BinaryOp::from_token(kind).is_some() || matches!(kind, IS_KW | AS_KW)
}

fn group(opener: &SyntaxToken) -> Group {
    let Some(node) = opener.parent() else { return Group::Other };
    let is_statement = |call: SyntaxNode| {
        ValueUse::of(&call).is_unused() || call.first_token().is_some_and(|it| it.text() == "print")
    };
    match node.kind() {
        PAREN_EXPR => Group::Operand { has_operator: false },
        ARG_LIST if !node.parent().is_some_and(is_statement) => Group::Arguments,
        _ => Group::Statement,
    }
}
