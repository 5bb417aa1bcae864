//! The formatter's result as small edits, so that an editor keeps its cursor, marks and folds.

use hulk_source::{TextRange, TextSize};

use crate::Edit;

/// `None` if the text has syntax errors.
pub(super) fn format(text: &str) -> Option<Vec<Edit>> {
    let formatted = hulk_fmt::format(&hulk_syntax::parse(text))?;
    let (mut old, mut new) = (text, formatted.as_str());
    let mut edits = Vec::new();
    while !old.is_empty() || !new.is_empty() {
        // The two differ only in white space, so the same character follows both gaps.
        let (old_rest, new_rest) = (old.trim_start(), new.trim_start());
        let (old_gap, new_gap) =
            (&old[..old.len() - old_rest.len()], &new[..new.len() - new_rest.len()]);
        if old_gap != new_gap {
            let start = TextSize::of(text) - TextSize::of(old);
            let range = TextRange::at(start, TextSize::of(old_gap));
            edits.push(Edit { range, replacement: new_gap.to_owned() });
        }
        let shared = old_rest.chars().next().map_or(0, char::len_utf8);
        (old, new) = (&old_rest[shared..], &new_rest[shared..]);
    }
    Some(edits)
}
