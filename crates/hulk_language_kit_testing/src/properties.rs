//! What must hold for any text, tried on damaged copies of the golden programs, and for any
//! well-typed program, tried on generated ones.

use std::ops::Range;

use fastrand::Rng;
use hulk_source::{Database, Diagnostic, Phase, SourceFile, with_deep_stack};
use hulk_testing::{for_each_seed, mutate_token};
use salsa::Setter as _;

use crate::cases::cases;
use crate::{Run, Subject};

/// Pieces that start or end a token badly.
const JUNK: &[&str] = &[
    "\"",
    "\\",
    "'",
    "(*",
    "*)",
    "/*",
    "*/",
    "--",
    "//",
    "\0",
    "\r",
    "\r\n",
    "\n",
    "ñ",
    "😀",
    "“",
    "−",
    "\u{a0}",
    "\u{feff}",
    "\u{301}",
    "#",
    "_",
    "99999999999999999999",
];

struct ShownOnPanic<'a>(&'a str);

impl Drop for ShownOnPanic<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("--- the program:\n{}---", self.0);
        }
    }
}

impl Subject {
    /// The ranges of the tokens and trivia in a dump of either tokens or a tree, with their kinds.
    fn leaves(dump: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
        dump.lines().filter_map(|line| {
            let (kind, range) = line.split_once(" \"")?.0.split_once('@')?;
            let (start, end) = range.split_once("..")?;
            Some((kind.trim(), start.parse().ok()?..end.parse().ok()?))
        })
    }

    fn tokens(&self, text: &str) -> Vec<Range<usize>> {
        let db = Database::default();
        let dump = (self.dump_tokens)(&db, self.file(&db, text));
        let tokens =
            Self::leaves(&dump).filter(|(kind, _)| !matches!(*kind, "WHITESPACE" | "COMMENT"));
        tokens.map(|(_, range)| range).collect()
    }

    fn programs(&self) -> Vec<String> {
        let files = self.all_cases();
        files.iter().flat_map(|text| cases(text)).map(|case| case.program().to_owned()).collect()
    }

    /// `text` with a token deleted, added or replaced, taking new ones from the text itself.
    fn mutate(&self, rng: &mut Rng, text: &str) -> String {
        let tokens = self.tokens(text);
        let vocabulary: Vec<&str> = tokens.iter().map(|token| &text[token.clone()]).collect();
        if tokens.is_empty() {
            text.to_owned()
        } else {
            mutate_token(rng, text, &tokens, &vocabulary)
        }
    }

    fn damage(&self, rng: &mut Rng, text: &str, donor: &str) -> String {
        let cut = |rng: &mut Rng, text: &str| text.floor_char_boundary(rng.usize(..=text.len()));
        let (before, after) = text.split_at(cut(rng, text));
        match rng.u8(..8) {
            0 => before.to_owned(),
            1 => format!("{before}{}{after}", JUNK[rng.usize(..JUNK.len())]),
            2 => format!("{before}{}", &donor[cut(rng, donor)..]),
            _ => self.mutate(rng, text),
        }
    }

    /// Any text gives a tree that holds all of it, and checks without a panic to the diagnostics
    /// that a fresh database gives. One without errors compiles and, if it has no loop, runs.
    pub fn check_any_text(&self, rounds: u64) {
        let programs = self.programs();
        with_deep_stack(|| {
            for_each_seed(rounds, |rng| {
                let [mut text, donor] =
                    [(); 2].map(|()| programs[rng.usize(..programs.len())].clone());
                let mut db = Database::default();
                let file = self.file(&db, &text);
                for _ in 0..5 {
                    text = self.damage(rng, &text, &donor);
                    file.set_text(&mut db).to(text.clone());
                    self.assert_sound(&db, file);
                }
                let fresh = self.with_file(&text, |db, file| self.report(db, file));
                assert_eq!(self.report(&db, file), fresh, "after edits to:\n{text}");
            });
        });
    }

    /// Each program that `generate` writes checks, and prints the same in every mode. It stops with
    /// no run-time error but those `tolerated`.
    pub fn check_generated(
        &self,
        rounds: u64,
        generate: fn(&mut Rng) -> String,
        tolerated: &[&str],
    ) {
        for_each_seed(rounds, |rng| {
            let text = generate(rng);
            let _shown = ShownOnPanic(&text);
            self.with_file(&text, |db, file| {
                if let Some(error) = (self.check)(db, file).iter().find(|it| it.is_error()) {
                    panic!("{}", crate::render(db, error));
                }
                let Run { output, error } = (self.run)(db, file, "");
                match error {
                    Some(error) => {
                        assert!(tolerated.iter().any(|it| error.contains(it)), "{error}")
                    }
                    None => assert!(!output.is_empty(), "it shows no value"),
                }
            });
        });
    }

    fn assert_sound(&self, db: &Database, file: SourceFile) {
        let (text, tree) = (file.text(db), (self.dump_syntax)(db, file));
        let lines = tree.lines().filter(|line| line.contains(" \""));
        let mut end = 0;
        for (line, (_, range)) in lines.zip(Self::leaves(&tree)) {
            assert_eq!(range.start, end, "{text}");
            end = range.end;
            assert!(line.ends_with(&format!(" {:?}", &text[range])), "{text}");
        }
        assert_eq!(end, text.len(), "{text}");
        // Rendering slices the text at every label.
        self.report(db, file);
        (self.dump_types)(db, file);
        if !(self.check)(db, file).iter().any(Diagnostic::is_error) {
            let is_flaw = |line: &str| {
                ["ERROR@", "MISSING@", "STRAY@"].iter().any(|kind| line.trim().starts_with(kind))
            };
            assert!(!tree.lines().any(is_flaw), "a mistake went unreported in:\n{text}");
            (self.compile)(db, file);
            if !self.loop_words.iter().any(|word| text.to_lowercase().contains(word)) {
                (self.run)(db, file, "");
            }
        }
    }

    /// Of the one-token changes to a right program that break its syntax, the percentage that give
    /// exactly one diagnostic.
    pub fn share_of_slips_reported_once(&self, text: &str, rounds: u64) -> usize {
        let counts = (0..rounds).filter_map(|seed| {
            let slip = self.mutate(&mut Rng::with_seed(seed), text);
            let diagnostics = self.with_file(&slip, |db, file| (self.check)(db, file));
            diagnostics.iter().any(|it| it.phase < Phase::Semantic).then_some(diagnostics.len())
        });
        let counts: Vec<usize> = counts.collect();
        100 * counts.iter().filter(|count| **count == 1).count() / counts.len()
    }
}
