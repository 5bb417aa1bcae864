//! The file as tokens, each with the comments and line breaks that came before it.

use hulk_syntax::SyntaxKind::{self, *};
use rowan::{GreenNodeData, Language, NodeOrToken};

use crate::printer::Spacing;

pub(crate) struct Token<'tree> {
    pub(crate) kind: SyntaxKind,
    pub(crate) text: &'tree str,
    pub(crate) comments: Vec<Comment<'tree>>,
    /// What the source had just before the token, after any comments.
    pub(crate) before: Spacing,
}

#[derive(Clone, Copy)]
pub(crate) struct Comment<'tree> {
    pub(crate) text: &'tree str,
    pub(crate) before: Spacing,
}

pub(crate) struct Source<'tree> {
    /// The last is `EOF`, which has the comments that end the file.
    pub(crate) tokens: Vec<Token<'tree>>,
    pub(crate) line_end: Option<&'static str>,
}

impl<'tree> Source<'tree> {
    pub(crate) fn new(root: &'tree GreenNodeData) -> Source<'tree> {
        let mut source = Source { tokens: Vec::new(), line_end: None };
        let mut comments = Vec::new();
        let mut before = Spacing::NewLine;
        let mut ancestors = vec![root.children()];
        while let Some(siblings) = ancestors.last_mut() {
            match siblings.next() {
                None => _ = ancestors.pop(),
                Some(NodeOrToken::Node(node)) => ancestors.push(node.children()),
                Some(NodeOrToken::Token(token)) => {
                    let (kind, text) = (SyntaxKind::kind_from_raw(token.kind()), token.text());
                    source.line_end = source.line_end.or_else(|| first_line_end(text));
                    if kind == WHITESPACE {
                        before = before.max(spacing(text));
                        continue;
                    }
                    let before = std::mem::replace(&mut before, Spacing::Blank);
                    if kind == COMMENT {
                        comments.push(Comment { text: text.trim_end(), before });
                    } else {
                        let comments = std::mem::take(&mut comments);
                        source.tokens.push(Token { kind, text, comments, before });
                    }
                }
            }
        }
        source.tokens.push(Token { kind: EOF, text: "", comments, before: Spacing::NewLine });
        source
    }
}

impl Token<'_> {
    /// How many of the comments have a line break between them and the token.
    pub(crate) fn comments_on_earlier_lines(&self) -> usize {
        if self.before >= Spacing::NewLine {
            return self.comments.len();
        }
        self.comments.iter().rposition(Comment::starts_line).unwrap_or(0)
    }
}

impl Comment<'_> {
    pub(crate) fn starts_line(&self) -> bool {
        self.before >= Spacing::NewLine
    }
}

fn spacing(white_space: &str) -> Spacing {
    let line_breaks =
        white_space.matches(['\n', '\r']).count() - white_space.matches("\r\n").count();
    match line_breaks {
        0 => Spacing::Blank,
        1 => Spacing::NewLine,
        _ => Spacing::EmptyLine,
    }
}

fn first_line_end(text: &str) -> Option<&'static str> {
    let rest = &text[text.find(['\n', '\r'])?..];
    ["\r\n", "\r", "\n"].into_iter().find(|end| rest.starts_with(end))
}
