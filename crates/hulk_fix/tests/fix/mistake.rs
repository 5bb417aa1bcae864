//! A correct program with one mistake put into it.

use std::ops::Range;

use hulk_source::{Diagnostic, LineIndex, TextSize};
use hulk_syntax::{Kind, parse};

pub(crate) struct Mistake {
    /// How a report names it.
    pub(crate) description: String,
    /// The whole program, with the mistake.
    pub(crate) text: String,
    /// Where that differs from the correct program.
    place: Range<usize>,
}

impl Mistake {
    /// Reads a line of a `.mistakes` file, such as `slip: print(«total→totl»)`.
    pub(crate) fn of_line(program: &str, line: &str) -> Mistake {
        let (_, excerpt) = line.split_once(": ").expect("a kind, and then an excerpt");
        let excerpt = excerpt.replace("\\n", "\n");
        let mut pieces = excerpt.split('«');
        let before = pieces.next().unwrap_or_default();
        let (mut right, mut wrong, mut after) = (before.to_owned(), before.to_owned(), "");
        for piece in pieces {
            let (change, rest) = piece.split_once('»').expect("a `»` for each `«`");
            let (old, new) = change.split_once('→').expect("a `→` in each change");
            right.extend([old, rest]);
            wrong.extend([new, rest]);
            after = rest;
        }
        let [(start, _)] = program.match_indices(&right).collect::<Vec<_>>()[..] else {
            panic!("the program must have this excerpt exactly once: {line}");
        };
        Mistake {
            description: line.to_owned(),
            text: program.replacen(&right, &wrong, 1),
            place: start + before.len()..start + wrong.len() - after.len(),
        }
    }

    /// The program without each of its tokens in turn.
    pub(crate) fn deletions(program: &str) -> Vec<Mistake> {
        let elements = parse(program).syntax().descendants_with_tokens();
        let tokens = elements.filter_map(|it| it.into_token()).filter(|it| !it.kind().is_trivia());
        let delete = |token: Range<usize>| {
            let (before, after) = (&program[..token.start], &program[token.end..]);
            let left = before.rsplit('\n').next().unwrap_or_default().trim_start();
            let right = after.lines().next().unwrap_or_default();
            let line = before.matches('\n').count() + 1;
            Mistake {
                description: format!("line {line}: {left}«{}→»{right}", &program[token.clone()]),
                // The space keeps its neighbours from becoming one token.
                text: format!("{before} {after}"),
                place: token.start..token.start,
            }
        };
        tokens.map(|token| delete(token.text_range().into())).collect()
    }

    /// Whether the diagnostic has a label on a line of the mistake. Something that was left out is
    /// missing anywhere from the token before it to the token after it.
    pub(crate) fn is_shown_by(&self, diagnostic: &Diagnostic) -> bool {
        let Range { mut start, mut end } = self.place;
        if self.text[start..end].trim().is_empty() {
            start = self.text[..start].trim_end().len();
            end = self.text.len() - self.text[end..].trim_start().len();
        }
        let lines = LineIndex::new(&self.text);
        let [first, last] = [start, end].map(|it| lines.line_at(TextSize::try_from(it).unwrap()));
        let labels = diagnostic.secondary.iter().chain([&diagnostic.primary]);
        let mut ranges = labels.map(|label| label.span.range);
        ranges.any(|it| lines.line_at(it.start()) <= last && first <= lines.line_at(it.end()))
    }
}
