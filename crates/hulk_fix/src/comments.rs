//! Keeps a fix from taking a comment away with the code that it replaces.

use hulk_source::{Edit, SourceFile, TextRange};
use hulk_syntax::{SyntaxKind, parse};

/// Whether some comment is in HULK text that `edits` replace, and in none that they write.
pub(crate) fn loses_a_comment<'a>(edits: &[Edit], text_of: impl Fn(SourceFile) -> &'a str) -> bool {
    let is_kept = |comment: &str| {
        let words = comment.trim_matches(['/', '*', '#', ' ', '\t']);
        words.lines().all(|line| edits.iter().any(|it| it.replacement.contains(line.trim())))
    };
    edits.iter().any(|edit| {
        let (text, replaced) = (text_of(edit.span.file), edit.span.range);
        // Most edits replace a word or two, and need no parse to tell.
        text[replaced].contains(['/', '#'])
            && comments(text).any(|it| replaced.contains_range(it) && !is_kept(&text[it]))
    })
}

fn comments(text: &str) -> impl Iterator<Item = TextRange> + use<> {
    let elements = parse(text).syntax().descendants_with_tokens();
    elements.filter(|it| it.kind() == SyntaxKind::COMMENT).map(|it| it.text_range())
}
