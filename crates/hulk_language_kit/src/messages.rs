//! The wording of the shared mistakes, and the phrases that every language's messages use.

use hulk_parsing::{MAX_DEPTH, StrayCharacter, TextRange, scan};
use hulk_source::{Diagnostic, Phase};

use crate::{Dialect, Mistake, Site, Wanted};

/// Source text in backticks, cut to one short line.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let start = &text[..text.floor_char_boundary(LONGEST)];
    let shown = &start[..scan::line_length(start)];
    format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
}

/// "no arguments", "1 argument", "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// `None` for a mistake that is not shown.
pub(crate) fn word<K: Dialect>(mistake: &Mistake<K>, site: Site<'_>) -> Option<Diagnostic> {
    let (codes, written) = (K::CODES, site.quoted());
    let lexical = |code, message: String| site.error(code, Phase::Lexical, message);
    let syntactic = |code, message: String| site.error(code, Phase::Syntactic, message);
    Some(match *mistake {
        Mistake::Stray(character) => stray::<K>(character, site),
        Mistake::UnclosedComment { closer, holds_another } => {
            let error = lexical(codes.unclosed_comment, "this comment is never closed".into())
                .with_label("it runs to the end of the file")
                .with_help(format!("end it with `{closer}`"));
            match holds_another {
                true => error.with_note(format!(
                    "comments nest: each {written} inside this one needs a `{closer}` of its own"
                )),
                false => error,
            }
        }
        Mistake::UnclosedString => {
            lexical(codes.unclosed_string, "this string is not closed on its line".into())
                .with_label("it starts here")
                .with_help("end it with `\"`, and write a line break inside it as `\\n`")
        }
        Mistake::WrongQuotes(quote) => {
            let mut inside = site.text().chars();
            inside.next();
            inside.next_back();
            lexical(codes.stray_character, format!("a string cannot be quoted with {quote}"))
                .with_help("put it between plain double quotes, `\"`")
                .with_suggestion(site.span, format!("\"{}\"", inside.as_str()))
        }
        Mistake::IntegerTooLarge { largest } => {
            lexical(codes.integer_too_large, format!("the integer {written} is too large"))
                .with_note(format!("the largest that can be written is {largest}"))
        }
        Mistake::Expected { wanted, previous, found } => {
            let hint = K::hint(wanted, site.at(previous).text(), site.at(found).text());
            with_hint(expected(wanted, site, site.at(found)), hint)
        }
        Mistake::Missing(kind) => syntactic(codes.expected, format!("missing {}", name_of(kind)))
            .with_label(format!("add {} here", name_of(kind)))
            .with_suggestion(site.span, insertion(kind)),
        Mistake::Superfluous => syntactic(codes.expected, format!("unexpected {written}"))
            .with_label("remove it")
            .with_suggestion(site.span, ""),
        Mistake::Unopened => syntactic(codes.unclosed, format!("this {written} has no opening"))
            .with_label("nothing that it could belong to is open here"),
        Mistake::Unclosed { closer, found } => {
            let hint = K::hint(Wanted::One(closer), "", "");
            let (closer, found) = (name_of(closer), site.at(found));
            let error = syntactic(codes.unclosed, format!("this {written} has no {closer}"))
                .with_label("it is never closed");
            let error = with_hint(error, hint);
            match found.span.range.is_empty() {
                true => error.with_note("the file ends while it is still open"),
                false => error.with_secondary(found.span, format!("expected {closer} before this")),
            }
        }
        Mistake::TooDeep => {
            syntactic(codes.too_deep, format!("the program nests more than {MAX_DEPTH} deep"))
                .with_note("each operator of a chain counts as a level")
                .with_help("keep a part of it in a variable")
        }
        Mistake::ChainedComparison { first } => {
            syntactic(codes.chained_comparison, "comparisons cannot be chained".into())
                .with_label("second comparison")
                .with_secondary(site.at(first).span, "first comparison")
                .with_help("compare twice and join the results, as in `a < b && b < c`")
        }
        Mistake::Misspelt(kind) => {
            syntactic(codes.misspelt, format!("expected {}, found {written}", name_of(kind)))
                .with_label(format!("write {} here", name_of(kind)))
                .with_suggestion(site.span, kind.fixed_text().unwrap_or_default())
        }
        Mistake::Own(ref own) => K::word(own, site),
        Mistake::FollowOn => return None,
    })
}

fn with_hint(error: Diagnostic, hint: Option<&str>) -> Diagnostic {
    match hint {
        Some(hint) => error.with_help(hint),
        None => error,
    }
}

fn stray<K: Dialect>(character: StrayCharacter, site: Site<'_>) -> Diagnostic {
    let message = format!("unexpected character {character}");
    let error = site.error(K::CODES.stray_character, Phase::Lexical, message);
    let meant = character.look_alike().filter(|text| K::symbol(text).is_some());
    if let Some(advice) = K::advice_for(character.0) {
        error.with_help(advice)
    } else if let Some(meant) = meant {
        error.with_help(format!("write `{meant}`")).with_suggestion(site.span, meant)
    } else if character.is_invisible() {
        error.with_help("remove it").with_suggestion(site.span, "")
    } else {
        error
    }
}

fn expected<K: Dialect>(wanted: Wanted<K>, site: Site<'_>, found: Site<'_>) -> Diagnostic {
    let description = match wanted {
        Wanted::One(kind) => name_of(kind),
        Wanted::Either(first, second) => format!("{} or {}", name_of(first), name_of(second)),
        Wanted::Expression => "an expression".to_owned(),
        Wanted::Statement => K::STATEMENT.to_owned(),
    };
    let message = match found.text() {
        "" => format!("expected {description}, but the file ends"),
        _ => format!("expected {description}, found {}", found.quoted()),
    };
    let error = site.error(K::CODES.expected, Phase::Syntactic, message);
    if site.span != found.span {
        let is_at_start = site.span.range == TextRange::default();
        return if is_at_start { error } else { error.with_label("it belongs after this") };
    }
    let is_word = found.text().starts_with(char::is_alphabetic);
    match wanted == Wanted::One(K::NAME) && is_word {
        true => error.with_label("this is a reserved word").with_help("choose another name"),
        false => error.with_label(format!("expected {description}")),
    }
}

fn name_of<K: Dialect>(kind: K) -> String {
    kind.fixed_text().map_or_else(|| kind.describe().to_owned(), quote)
}

/// The text that adds a token after another.
fn insertion<K: Dialect>(kind: K) -> String {
    let text = kind.fixed_text().unwrap_or_default();
    if text.starts_with(char::is_alphabetic) { format!(" {text}") } else { text.to_owned() }
}
