//! Small mistakes in source text of any language.

use fastrand::Rng;

/// `text` with one token deleted, or with one of `vocabulary` inserted or put in its place.
/// `tokens` are the byte ranges of the tokens of `text`, and there must be some.
pub fn mutate_token(
    rng: &mut Rng,
    text: &str,
    tokens: &[std::ops::Range<usize>],
    vocabulary: &[&str],
) -> String {
    let token = tokens[rng.usize(..tokens.len())].clone();
    let (before, old, after) = (&text[..token.start], &text[token.clone()], &text[token.end..]);
    let new = vocabulary[rng.usize(..vocabulary.len())];
    // Blanks keep neighbours apart, but must not change the indentation.
    let blank = if before.ends_with(char::is_whitespace) || before.is_empty() { "" } else { " " };
    match rng.u8(..3) {
        0 => format!("{before}{blank}{}", after.trim_start_matches(' ')),
        1 => format!("{before}{blank}{new} {old}{after}"),
        _ => format!("{before}{blank}{new} {after}"),
    }
}
