//! Reads a crate's `explanations.md`: the long form of each of its diagnostics.

use crate::Code;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub code: Code,
    pub title: &'static str,
    /// Markdown: prose and fenced examples.
    body: &'static str,
}

/// A piece of an explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passage {
    Prose(&'static str),
    Example(Example),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    /// The first word after the fence: the name of a language, or `text`.
    pub language: &'static str,
    pub verdict: Option<Verdict>,
    pub source: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It gives the diagnostic.
    Wrong,
    /// It gives none.
    Right,
}

/// The entries of `markdown`, each of which opens with a line `## CODE: Title`.
pub fn parse_explanations(markdown: &'static str) -> impl Iterator<Item = Explanation> {
    let (first, rest) = markdown.split_once("\n## ").unwrap_or((markdown, ""));
    first.strip_prefix("## ").into_iter().chain(rest.split("\n## ")).filter_map(|entry| {
        let (heading, body) = entry.split_once('\n')?;
        let (code, title) = heading.split_once(": ")?;
        Some(Explanation { code: Code(code), title: title.trim(), body })
    })
}

impl Explanation {
    pub fn passages(&self) -> impl Iterator<Item = Passage> + use<> {
        let pieces = self.body.split("\n```").enumerate();
        pieces.filter(|(_, piece)| !piece.trim().is_empty()).map(|(index, piece)| {
            if index % 2 == 0 {
                return Passage::Prose(piece.trim());
            }
            let (info, source) = piece.split_once('\n').unwrap_or((piece, ""));
            let mut words = info.split_whitespace();
            let language = words.next().unwrap_or("text");
            let verdict = match words.next() {
                Some("wrong") => Some(Verdict::Wrong),
                Some("right") => Some(Verdict::Right),
                _ => None,
            };
            Passage::Example(Example { language, verdict, source })
        })
    }

    pub fn examples(&self) -> impl Iterator<Item = Example> + use<> {
        self.passages().filter_map(|passage| match passage {
            Passage::Example(example) => Some(example),
            Passage::Prose(_) => None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_entries_into_prose_and_examples() {
        let markdown = "# Codes\n\n## E1: One: first\n\nWhy.\n\n```hulk wrong\na\nb\n```\n\n\
                        ```text right\nc\n```\n\n## E2: Two\n\nMore.\n";
        let entries: Vec<_> = parse_explanations(markdown).collect();
        let headings: Vec<_> = entries.iter().map(|entry| (entry.code.0, entry.title)).collect();
        assert_eq!(headings, [("E1", "One: first"), ("E2", "Two")]);
        let example = |language, verdict, source| {
            Passage::Example(Example { language, verdict: Some(verdict), source })
        };
        assert_eq!(
            entries[0].passages().collect::<Vec<_>>(),
            [
                Passage::Prose("Why."),
                example("hulk", Verdict::Wrong, "a\nb"),
                example("text", Verdict::Right, "c"),
            ]
        );
        assert_eq!(parse_explanations("## E3: At the top\nText.").count(), 1);
    }
}
