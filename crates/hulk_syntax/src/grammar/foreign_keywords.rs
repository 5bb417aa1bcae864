//! Keywords in Spanish, in capitals or misspelt: `si`, `While`, `esle`.
//!
//! None of these is reserved, and `si(x)` may be a call of the user's own function. So a word counts
//! as a keyword only where the tokens around it could not be valid otherwise.

use hulk_parsing::{Kind, Search, TextRange, scan};
use hulk_source::closest_name;

use super::expressions::Context;
use super::{EXPRESSION_START, NAMES, OPERAND_ONLY, Parser, habits, recovery};
use crate::SyntaxKind::{self, *};
use crate::error::{Problem, Respelling, TextEdit};

/// The keyword that `word` is a translation of, or a known other spelling of.
fn translation(word: &str) -> Option<SyntaxKind> {
    let word = word.to_lowercase();
    Some(match &*word {
        "si" | "fi" => IF_KW,
        "elseif" | "elsif" | "elsf" | "eif" | "sinosi" | "sino_si" => ELIF_KW,
        "sino" | "si_no" => ELSE_KW,
        "mientras" => WHILE_KW,
        "para" | "foreach" => FOR_KW,
        "sea" => LET_KW,
        "en" | "ni" | "of" | "from" => IN_KW,
        "nuevo" | "nueva" => NEW_KW,
        _ => return SyntaxKind::from_keyword(&word),
    })
}

/// Whether the name `word` is a translation or a misspelling of `keyword`.
pub(super) fn stands_for(word: &str, keyword: SyntaxKind) -> bool {
    match translation(word) {
        Some(meant) => meant == keyword,
        None => closest_name(word, keyword.fixed_text()).is_some(),
    }
}

pub(crate) fn is_return(word: &str) -> bool {
    matches!(
        word,
        "return" | "Return" | "retornar" | "retorna" | "devolver" | "devuelve" | "regresar"
    )
}

/// The keyword meant by the name here, which a `(` follows, if it is no call.
#[inline]
pub(super) fn keyword_before_parenthesis(p: &Parser<'_>, context: Context) -> Option<SyntaxKind> {
    // Every call passes through here, so most must be ruled out at a glance.
    let may_be_keyword = matches!(p.nth(3), IN_KW | IDENT | COLON)
        || matches!(p.current_text().as_bytes(), [_, _] | [b'w' | b'W' | b'm' | b'M', _, _, _, ..]);
    if may_be_keyword && context != Context::BareCondition {
        meant_before_parenthesis(p, context)
    } else {
        None
    }
}

#[cold]
fn meant_before_parenthesis(p: &Parser<'_>, context: Context) -> Option<SyntaxKind> {
    let word = p.current_text();
    if NAMES.contains(p.nth(2))
        && matches!(p.nth(3), IN_KW | IDENT | COLON)
        && stands_for(word, FOR_KW)
    {
        // `let a = foo(x in ...` lacks a `)`.
        let is_header = p.nth(3) == IN_KW && recovery::matching_closer(p, 1).is_some();
        return (is_header || translation(word).is_some()).then_some(FOR_KW);
    }
    // With a `{`, it may be the call of a macro.
    let has_bare_body = || {
        let next = recovery::matching_closer(p, 1).map(|closer| p.nth(closer + 1));
        next.is_some_and(|next| OPERAND_ONLY.contains(next) && next != L_BRACE)
    };
    if word.len() == 2 {
        (translation(word) == Some(IF_KW) && (has_bare_body() || has_later_branch(p, context)))
            .then_some(IF_KW)
    } else {
        (has_bare_body() && stands_for(word, WHILE_KW)).then_some(WHILE_KW)
    }
}

/// Whether an `else` or a `sino` follows that can belong to no other `if`.
fn has_later_branch(p: &Parser<'_>, context: Context) -> bool {
    let found = p.search_ahead(|n, kind| match kind {
        ELSE_KW | ELIF_KW if context.ends_statement() => Search::Found,
        IDENT
            if OPERAND_ONLY.contains(p.nth(n + 1))
                && translation(p.nth_text(n)) == Some(ELSE_KW) =>
        {
            Search::Found
        }
        IF_KW | ELSE_KW | ELIF_KW | SEMICOLON | COMMA | R_PAREN | R_BRACKET | R_BRACE => {
            Search::GiveUp
        }
        _ => Search::Continue,
    });
    found.is_some()
}

/// The `elif` or `else` that is meant by the name `n` ahead, which follows a branch.
pub(super) fn branch_keyword(p: &Parser<'_>, n: usize) -> Option<SyntaxKind> {
    if p.nth(n) != IDENT || !EXPRESSION_START.contains(p.nth(n + 1)) {
        return None;
    }
    let word = p.nth_text(n);
    if p.nth(n + 1) == L_PAREN && stands_for(word, ELIF_KW) {
        Some(ELIF_KW)
    } else {
        stands_for(word, ELSE_KW).then_some(ELSE_KW)
    }
}

/// Whether a word for `in` is here, after a binding or the variable of a loop.
pub(super) fn at_in(p: &Parser<'_>) -> bool {
    p.at(IDENT)
        && EXPRESSION_START.contains(p.nth(1))
        && translation(p.current_text()) == Some(IN_KW)
}

/// Whether `nuevo Point(` is here.
pub(super) fn at_new(p: &Parser<'_>) -> bool {
    p.nth(1) == IDENT
        && matches!(p.nth(2), L_PAREN | L_BRACKET)
        && habits::looks_like_type(p.nth_text(1))
        && stands_for(p.current_text(), NEW_KW)
}

/// Whether `para x en` is here.
pub(super) fn at_bare_for(p: &Parser<'_>) -> bool {
    translation(p.current_text()) == Some(FOR_KW)
        && NAMES.contains(p.nth(1))
        && (p.nth(2) == IN_KW || p.nth_text(2) == "en")
}

/// The words that stand for the keywords of one construct. They are reported as one mistake.
#[derive(Default)]
pub(super) struct Keywords {
    respelled: Vec<(TextRange, SyntaxKind)>,
    was_recovering: bool,
}

impl Keywords {
    /// Consumes the current token, which is `keyword` or stands for it.
    #[inline]
    pub(super) fn bump(&mut self, p: &mut Parser<'_>, keyword: SyntaxKind) {
        if !p.at(keyword) {
            self.was_recovering |= self.respelled.is_empty() && p.is_recovering();
            self.respelled.push((p.current_range(), keyword));
        }
        p.bump_as(keyword);
    }

    /// Reports the words that were not the real keywords, if any.
    #[inline]
    pub(super) fn report(self, p: &mut Parser<'_>) {
        if self.respelled.is_empty() || self.was_recovering {
            return;
        }
        let respelling = |(range, meant): (TextRange, _)| Respelling {
            written: scan::excerpt(&p.text()[range]),
            meant,
        };
        let error = match self.respelled[..] {
            [first, .., last] => Problem::ForeignSpellings(Box::new([first, last].map(respelling)))
                .at(first.0)
                .related_to(last.0),
            _ => Problem::ForeignSpelling(respelling(self.respelled[0])).at(self.respelled[0].0),
        };
        let edit = |&(range, meant): &(_, SyntaxKind)| {
            TextEdit::replace(range, meant.fixed_text().unwrap_or_default())
        };
        p.certain_error(error.with_edits(self.respelled.iter().map(edit).collect()));
    }
}
