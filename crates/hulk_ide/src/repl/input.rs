//! One input of a REPL: whether it is finished, what it declares, and what is kept of it.

use std::path::PathBuf;

use hulk_source::TextSize;
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::{Kind, SyntaxNode, parse};

use crate::hulk::tokens;
use crate::{Edit, apply_edits};

/// Between them, these finish whatever can be cut short outside brackets.
const ENDINGS: [&str; 9] =
    ["x;", "in x;", "else x;", "x in x;", "x else x;", "= x in x;", "{}", "() {}", "x {}"];
/// So many constructs may be unfinished at once, as in `let a = 1 in if (a > 0) let b =`.
const MOST_ENDINGS: usize = 2;

/// Typed text, or a file that was loaded.
#[derive(Clone, Debug)]
pub struct Input {
    /// What diagnostics call it.
    pub name: PathBuf,
    pub text: String,
}

#[derive(PartialEq, Eq)]
pub(super) struct Declared {
    pub(super) name: String,
    /// Types and protocols have a namespace of their own.
    is_type: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// There is nothing but white space and comments.
    Blank,
    /// More text could not make it right, if it is not.
    Finished,
    /// A bracket or a comment is open.
    Enclosed,
    /// It stops short, as after an operator or before an `else`.
    Unfinished,
}

pub fn progress(text: &str) -> Progress {
    let root = parse(text).syntax();
    let mut depth = 0;
    let mut is_blank = true;
    for token in tokens::all(&root) {
        is_blank &= matches!(token.kind(), WHITESPACE | COMMENT);
        match token.text() {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" if depth == 0 => return Progress::Finished,
            ")" | "]" | "}" => depth -= 1,
            other if other.strip_prefix("/*").is_some_and(|rest| !rest.ends_with("*/")) => {
                return Progress::Enclosed;
            }
            _ => {}
        }
    }
    if is_blank {
        Progress::Blank
    } else if depth > 0 {
        Progress::Enclosed
    } else if parse(&with_semicolon(text)).has_errors() && can_be_ended(text, MOST_ENDINGS) {
        Progress::Unfinished
    } else {
        Progress::Finished
    }
}

fn can_be_ended(text: &str, endings: usize) -> bool {
    let ends = |ending: &str| !parse(&format!("{text}\n{ending}")).has_errors();
    let goes_on = |ending: &str| {
        ending
            .strip_suffix(';')
            .is_some_and(|open| can_be_ended(&format!("{text}\n{open}"), endings - 1))
    };
    ENDINGS.into_iter().any(ends) || endings > 1 && ENDINGS.into_iter().any(goes_on)
}

/// Adds the last `;` where only that is missing.
fn with_semicolon(text: &str) -> String {
    let parsed = parse(text);
    let last = tokens::all(&parsed.syntax()).filter(|it| !it.kind().is_trivia()).last();
    let closed = last.filter(|_| parsed.has_errors()).map(|last| {
        let (code, trivia) = text.split_at(last.text_range().end().into());
        [code, ";", trivia].concat()
    });
    closed
        .filter(|it| parse(it).errors().len() < parsed.errors().len())
        .unwrap_or_else(|| text.to_owned())
}

fn declared(item: &SyntaxNode) -> Option<Declared> {
    let name = item.children().find_map(ast::Name::cast)?.text().to_owned();
    let is_type = matches!(item.kind(), TYPE_DECL | PROTOCOL_DECL);
    ast::Item::can_cast(item.kind()).then_some(Declared { name, is_type })
}

impl Input {
    /// The `number`th thing that was typed. It needs no `;` at its end.
    pub fn typed(number: usize, text: &str) -> Input {
        Input { name: format!("<input {number}>").into(), text: with_semicolon(text) }
    }

    pub(super) fn declared(&self) -> Vec<Declared> {
        parse(&self.text).syntax().children().filter_map(|item| declared(&item)).collect()
    }

    pub(super) fn declared_at(&self, offset: TextSize) -> Option<Declared> {
        let mut items = parse(&self.text).syntax().children();
        declared(&items.find(|item| item.text_range().contains(offset))?)
    }

    /// As statements of a block.
    pub(super) fn expressions(&self) -> String {
        parse(&self.text).tree().exprs().map(|expr| format!("{};", expr.syntax())).collect()
    }

    /// Only the chosen declarations, each at the line and column that it had. `None` if that is none.
    pub(super) fn keeping(&self, is_kept: impl Fn(&Declared) -> bool) -> Option<Input> {
        let root = parse(&self.text).syntax();
        let code = root.children_with_tokens().filter(|element| !element.kind().is_trivia());
        let (kept, dropped): (Vec<_>, Vec<_>) = code.partition(|element| {
            element.as_node().and_then(declared).is_some_and(|it| is_kept(&it))
        });
        let blanks = dropped.iter().map(|element| {
            let range = element.text_range();
            let blank =
                |character| if matches!(character, '\r' | '\n' | '\t') { character } else { ' ' };
            Edit { range, replacement: self.text[range].chars().map(blank).collect() }
        });
        let text = apply_edits(&self.text, &blanks.collect::<Vec<_>>());
        (!kept.is_empty()).then(|| Input { name: self.name.clone(), text })
    }
}
