//! Names that start with `_`, which other languages allow and HULK does not.
//!
//! All uses of such a name in one section are one error, whose fix renames them together. The new
//! name depends only on the old one, so the fixes of different sections and files agree.

use std::collections::{BTreeMap, BTreeSet};

use hulk_parsing::{TextRange, Token, scan};

use super::Tokens;
use crate::SyntaxKind::{self, *};
use crate::error::{LexicalMistake, SyntaxError, TextEdit};
use crate::sections::Section;

pub(crate) fn report_leading_underscores(tokens: &mut Tokens<'_>, sections: &[Section]) {
    if !tokens.significant().iter().any(|token| token.kind == MALFORMED) {
        return;
    }
    for section in sections {
        let all = tokens.significant();
        for error in errors(tokens.text(), &all[section.tokens(all)]) {
            tokens.error(error);
        }
    }
}

fn errors(text: &str, tokens: &[Token<SyntaxKind>]) -> Vec<SyntaxError> {
    let mut uses = BTreeMap::<&str, Vec<TextRange>>::new();
    for (index, token) in tokens.iter().enumerate().filter(|(_, it)| it.kind == MALFORMED) {
        let name = &text[token.range];
        // The grammar reports `case _`, which is no name.
        let is_wildcard = name == "_" && index > 0 && &text[tokens[index - 1].range] == "case";
        if name.starts_with('_') && scan::word_length(name) == name.len() && !is_wildcard {
            uses.entry(name).or_default().push(token.range);
        }
    }
    if uses.is_empty() {
        return Vec::new();
    }
    let taken: BTreeSet<&str> = tokens.iter().map(|token| &text[token.range]).collect();
    let error = |(name, ranges): (&str, Vec<TextRange>)| {
        let new_name = allowed_name(name);
        let edits = ranges.iter().map(|&range| TextEdit::replace(range, &new_name)).collect();
        let error = LexicalMistake::LeadingUnderscore(scan::excerpt(name)).at(ranges[0]);
        error.with_edits(edits).certain_if(!taken.contains(&*new_name))
    };
    uses.into_iter().map(error).collect()
}

/// `_size` becomes `size_`, since plain `size` is often taken by a parameter.
fn allowed_name(name: &str) -> String {
    let rest = name.trim_start_matches('_');
    let underscores = &name[..name.len() - rest.len()];
    match rest.chars().next() {
        Some(first) if first.is_alphabetic() => format!("{rest}{underscores}"),
        _ => format!("unused{}", &name[1..]),
    }
}
