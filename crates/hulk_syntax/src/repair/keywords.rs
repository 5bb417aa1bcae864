//! Recognises a keyword that is used as a name, as in `function twice(type) => type + type;`.
//!
//! All its uses in the section are one mistake, and one fix renames them.

use hulk_parsing::{Kind, token_set};

use super::{Repairer, SectionTokens, Trial};
use crate::SyntaxKind::{self, *};
use crate::error::{Problem, TextEdit};
use crate::grammar::{EXPRESSION_START, NAMES, OPERAND_END};
use crate::lexer::Tokens;

impl<'text> Repairer<'_, 'text> {
    pub(super) fn turn_keywords_into_names(&mut self, trial: &mut Trial) {
        let section = self.section();
        let mut uses: Vec<usize> =
            (0..section.tokens.len()).filter(|&it| section.is_used_as_name(it)).collect();
        uses.sort_by_key(|&index| section.kind(index));
        let same_keyword = uses.chunk_by(|&a, &b| section.kind(a) == section.kind(b));
        for uses in same_keyword.map(<[usize]>::to_vec).collect::<Vec<_>>() {
            self.turn_into_name(&uses, trial);
        }
    }

    fn turn_into_name(&mut self, uses: &[usize], trial: &mut Trial) {
        let (section, start) = (self.section(), self.range.start);
        let keyword = section.kind(uses[0]);
        let problem = Problem::KeywordAsName(keyword);
        // One odd use alone is more often a keyword that lacks the token after it.
        if uses.len() < 2 && !trial.errors.iter().any(|(_, error)| error.problem == problem) {
            return;
        }
        let name = format!("{}_", keyword.fixed_text().unwrap_or_default());
        let is_free = section.tokens.iter().all(|token| section.text[token.range] != name);
        let edits = uses.iter().map(|&index| TextEdit::replace(section.tokens[index].range, &name));
        let error = problem.at(section.tokens[uses[0]].range).with_edits(edits.collect());
        let rename = |tokens: &mut Tokens<'text>, start: usize| {
            for index in uses {
                tokens.set_kind(start + index, MALFORMED);
            }
        };
        if let Some(new) = self.trial(|tokens| rename(tokens, 0))
            && new.errors.len() < trial.errors.len()
        {
            self.commit(|tokens| rename(tokens, start), error.certain_if(is_free));
            *trial = new;
        }
    }
}

impl SectionTokens<'_> {
    /// Whether the token at `index` is a keyword whose neighbours do not fit its role.
    fn is_used_as_name(self, index: usize) -> bool {
        let (previous, next) = (self.previous_kind(index), self.kind(index + 1));
        let keyword: SyntaxKind = self.kind(index);
        match keyword {
            _ if !keyword.is_keyword() || next == EOF => false,
            _ if previous == DOT => true,
            FUNCTION_KW | NEW_KW => !NAMES.contains(next) && next != L_PAREN && !next.is_keyword(),
            LET_KW => !NAMES.contains(next) && !next.is_keyword(),
            TYPE_KW | PROTOCOL_KW | INHERITS_KW | EXTENDS_KW => !NAMES.contains(next),
            IF_KW | ELIF_KW | WHILE_KW | FOR_KW | ELSE_KW => !EXPRESSION_START.contains(next),
            IN_KW | IS_KW | AS_KW => {
                let may_end_operand =
                    OPERAND_END.union(token_set![R_BRACE, STAR]).contains(previous);
                !may_end_operand && !matches!(previous, TYPE_KW | NEW_KW)
            }
            _ => false,
        }
    }
}
