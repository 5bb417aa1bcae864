//! Scores diagnostics and fixes on the corpus in `test_data/mistakes`, which its README describes.

use std::fmt;
use std::fs;

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_testing::samples;

use crate::fixture::Fixture;
use crate::mistake::Mistake;

/// How many of each program's tokens the quick tests delete.
const SAMPLED_DELETIONS: usize = 25;

/// The scores that one half of the corpus has reached. Raise them when it does better.
struct Half {
    directory: &'static str,
    one_diagnostic: usize,
    mended: usize,
    miswritten: usize,
    sampled_deletions: usize,
    all_deletions: usize,
    dialects: usize,
}

const FIRST: Half = Half {
    directory: "mistakes/first",
    one_diagnostic: 183,
    mended: 172,
    miswritten: 0,
    sampled_deletions: 187,
    all_deletions: 3850,
    dialects: 11,
};

const SECOND: Half = Half {
    directory: "mistakes/second",
    one_diagnostic: 174,
    mended: 152,
    miswritten: 1,
    sampled_deletions: 189,
    all_deletions: 3362,
    dialects: 11,
};

const HALVES: [Half; 2] = [FIRST, SECOND];

/// The mistakes whose first suggestion does make things worse, and is stopped only by its trial.
const KNOWN_BAD_SUGGESTIONS: [&str; 1] = ["[[1, 1], [1, 0]«]→»"];

/// One row of the table of scores.
struct Score {
    title: String,
    hits: usize,
    total: usize,
    /// The cases that a reader should look at.
    notes: Vec<String>,
}

impl Score {
    fn new(half: &Half, title: &str) -> Score {
        let title = format!("{}: {title}", half.directory);
        Score { title, hits: 0, total: 0, notes: Vec::new() }
    }

    fn count(&mut self, is_hit: bool) {
        self.total += 1;
        self.hits += usize::from(is_hit);
    }

    /// Counts a case that should be a hit, and notes the diagnostics of one that is not.
    fn expect(&mut self, is_hit: bool, case: &str, fixture: &Fixture) {
        self.count(is_hit);
        if !is_hit {
            self.notes.push(format!("{case}\n{}", fixture.report()));
        }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Score { title, hits, total, notes } = self;
        let percent = 100.0 * *hits as f64 / *total as f64;
        write!(f, "== {title}: {hits} of {total} ({percent:.1}%)\n{}", notes.concat())
    }
}

/// Prints all the scores, and then holds each to its bounds.
fn conclude(scores: &[(Score, std::ops::RangeInclusive<usize>)]) {
    for (score, _) in scores {
        println!("{score}");
    }
    for (Score { title, hits, .. }, bounds) in scores {
        assert!(bounds.contains(hits), "{title}: {hits} is not in {bounds:?}");
    }
}

struct Program {
    name: String,
    text: String,
    mistakes: Vec<Mistake>,
}

fn programs(half: &Half) -> Vec<Program> {
    let read = |(path, text): (std::path::PathBuf, String)| {
        let lines = fs::read_to_string(path.with_extension("mistakes")).unwrap();
        let mistakes = lines.lines().map(|line| Mistake::of_line(&text, line)).collect();
        Program { name: path.file_stem().unwrap().display().to_string(), text, mistakes }
    };
    samples(half.directory, "hulk").into_iter().map(read).collect()
}

fn has_one_diagnostic_there(fixture: &Fixture, mistake: &Mistake) -> bool {
    matches!(&fixture.diagnostics[..], [only] if mistake.is_shown_by(only))
}

#[test]
fn mistakes_get_one_diagnostic_and_are_mended() {
    let mut scores = Vec::new();
    for half in &HALVES {
        let mut one = Score::new(half, "exactly one diagnostic, at the mistake");
        let mut mended = Score::new(half, "mended, to print what the original does");
        let mut miswritten = Score::new(half, "mended into a program that prints something else");
        with_deep_stack(|| {
            for Program { name, text, mistakes } in programs(half) {
                let original = Fixture::new(&text);
                assert_eq!(original.report(), "", "{name}");
                let expected = original.output();
                for mistake in mistakes {
                    let case = format!("{name}, {}", mistake.description);
                    let broken = Fixture::new(&mistake.text);
                    one.expect(has_one_diagnostic_there(&broken, &mistake), &case, &broken);

                    let output = match broken.mended() {
                        result if result == text => expected.clone(),
                        result if result == mistake.text => None,
                        result => {
                            let fixed = Fixture::new(&result);
                            assert!(
                                fixed.errors() <= broken.errors(),
                                "{case}\n{}",
                                fixed.report()
                            );
                            fixed.output()
                        }
                    };
                    mended.expect(output == expected, &case, &broken);
                    let prints_something_else = output.is_some() && output != expected;
                    miswritten.count(prints_something_else);
                    miswritten.notes.extend(prints_something_else.then(|| format!("{case}\n")));
                }
            }
        });
        scores.push((one, half.one_diagnostic..=usize::MAX));
        scores.push((mended, half.mended..=usize::MAX));
        scores.push((miswritten, 0..=half.miswritten));
    }
    conclude(&scores);
}

/// Applies what a check suggests without a trial, as a script that reads its JSON would, and each
/// further fix that an editor would offer. With one mistake in the program, no error is hidden.
#[test]
fn no_suggestion_makes_a_program_worse() {
    let mut worse = Vec::new();
    with_deep_stack(|| {
        for Program { name, mistakes, .. } in HALVES.iter().flat_map(programs) {
            for mistake in mistakes {
                let broken = Fixture::new(&mistake.text);
                let mut draft = broken.draft();
                for diagnostic in &broken.diagnostics {
                    for (rank, fix) in diagnostic.fixes.iter().enumerate() {
                        let is_known = |it: &&str| mistake.description.contains(it);
                        let needs_proof = rank > 0 || KNOWN_BAD_SUGGESTIONS.iter().any(is_known);
                        if needs_proof && !draft.proves(&broken.db, diagnostic, fix) {
                            continue;
                        }
                        let fixed = Fixture::new(&broken.with_fix(fix));
                        let casts = fix.edits.iter().any(|it| it.replacement.contains(" as "));
                        let cast_fails =
                            casts && fixed.output().is_some_and(|it| it.ends_with("R0001\n"));
                        if fixed.errors() > broken.errors() || cast_fails {
                            let (case, title) = (&mistake.description, diagnostic.title_of(fix));
                            worse.push(format!("{name}, {case}\n  {title}\n{}", fixed.report()));
                        }
                    }
                }
            }
        }
    });
    assert!(worse.is_empty(), "\n{}", worse.concat());
}

/// A deletion that leaves a correct program, as that of an optional `;` does, is no mistake.
fn score_deletions(half: &Half, per_program: usize) -> Score {
    let mut score = Score::new(half, "exactly one diagnostic, with a token deleted");
    with_deep_stack(|| {
        for Program { name, text, .. } in programs(half) {
            let mut deletions = Mistake::deletions(&text);
            Rng::with_seed(text.len() as u64).shuffle(&mut deletions);
            for mistake in deletions.iter().take(per_program) {
                let broken = Fixture::new(&mistake.text);
                if !broken.diagnostics.is_empty() {
                    let case = format!("{name}, {}", mistake.description);
                    score.expect(has_one_diagnostic_there(&broken, mistake), &case, &broken);
                }
            }
        }
    });
    score
}

#[test]
fn some_deleted_tokens_get_one_diagnostic() {
    conclude(&HALVES.map(|half| {
        (score_deletions(&half, SAMPLED_DELETIONS), half.sampled_deletions..=usize::MAX)
    }));
}

#[test]
#[ignore = "it checks thousands of programs"]
fn all_deleted_tokens_get_one_diagnostic() {
    conclude(
        &HALVES.map(|half| (score_deletions(&half, usize::MAX), half.all_deletions..=usize::MAX)),
    );
}

#[test]
fn dialects_are_brought_over() {
    conclude(&HALVES.map(|half| {
        let mut score = Score::new(&half, "dialects that check once mended");
        with_deep_stack(|| {
            for (path, text) in samples(&format!("{}/dialects", half.directory), "hulk") {
                let name = path.file_stem().unwrap().display().to_string();
                let text = Fixture::new(&text).mended();
                let mended = Fixture::new(&text);
                score.expect(mended.errors() == 0, &name, &mended);
                if let Some(output) = mended.output() {
                    let expected = fs::read_to_string(path.with_extension("expected")).unwrap();
                    assert_eq!(output, expected, "{name} was mended into\n{text}");
                }
            }
        });
        (score, half.dialects..=usize::MAX)
    }));
}
