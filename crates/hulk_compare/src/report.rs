//! What a comparison found, for people and as JSON.

mod json;
mod wording;

use std::collections::{BTreeMap, BTreeSet};

use hulk_render::{Page, Tone, count, printable};

use crate::Comparison;
use crate::case::Topic;
use crate::difference::{Fault, lines};
use crate::findings::Finding;
use crate::trials::{Score, Trials};

const MOST_PROGRAM_LINES: usize = 40;
const MOST_OUTPUT_LINES: usize = 12;
/// Further compilers go to another table below.
const TABLE_WIDTH: usize = 100;
const TOPIC_WIDTH: usize = 20;

pub struct Report {
    pub(crate) results: Vec<CompilerResult>,
    seed: u64,
    /// Cases of the user's suites that have features which were not asked for.
    left_out: usize,
}

pub(crate) struct CompilerResult {
    pub(crate) name: String,
    pub(crate) findings: Vec<Finding>,
    scores: BTreeMap<Topic, Score>,
    total: Score,
    was_given_up: bool,
}

impl Report {
    pub(crate) fn new(
        comparison: &Comparison<'_>,
        trials: Vec<Trials>,
        findings: Vec<Vec<Finding>>,
        left_out: usize,
    ) -> Report {
        let results = comparison.compilers.iter().zip(trials).zip(findings).map(
            |((compiler, trials), findings)| CompilerResult {
                name: compiler.name.display().to_string(),
                findings,
                total: trials.total(),
                was_given_up: trials.was_given_up,
                scores: trials.scores,
            },
        );
        Report { results: results.collect(), seed: comparison.seed, left_out }
    }

    pub fn has_differences(&self) -> bool {
        self.results.iter().any(|it| !it.findings.is_empty())
    }

    pub fn cases_run(&self) -> usize {
        self.results.iter().map(|it| it.total.total).max().unwrap_or(0)
    }

    /// Shows at most `most_shown` findings of each compiler, and then the table.
    pub fn add_to(&self, page: &mut Page, most_shown: usize) {
        for result in &self.results {
            for finding in result.findings.iter().take(most_shown) {
                add_finding(page, &result.name, finding);
            }
            if let Some(rest @ 1..) = result.findings.len().checked_sub(most_shown) {
                let rest = count(rest, "more finding");
                page.line(
                    Tone::Faint,
                    &format!("{} has {rest}; `--max-errors 0` shows them all", result.name),
                );
                page.line(Tone::Plain, "");
            }
        }
        self.add_tables(page);
        for result in &self.results {
            let tone = if result.findings.is_empty() { Tone::Good } else { Tone::Bad };
            page.line(tone, &wording::verdict(result));
        }
        if self.left_out > 0 {
            page.line(
                Tone::Faint,
                &format!("`--features` left out {} of the suites", count(self.left_out, "case")),
            );
        }
        page.line(Tone::Faint, &format!("to repeat this run, add `--seed {}`", self.seed));
    }

    fn add_tables(&self, page: &mut Page) {
        let topics: BTreeSet<Topic> =
            self.results.iter().flat_map(|it| it.scores.keys().copied()).collect();
        let cell = |score: Score| format!("{}/{}", score.passed, score.total);
        let name = |result: &CompilerResult| printable::line(&result.name).into_owned();
        let widths =
            self.results.iter().map(|it| name(it).chars().count().max(cell(it.total).len()));
        let width = widths.max().unwrap_or(0) + 2;
        for results in self.results.chunks(((TABLE_WIDTH - TOPIC_WIDTH) / width).max(1)) {
            page.text(Tone::Strong, &format!("{:TOPIC_WIDTH$}", "passed"));
            for result in results {
                page.text(Tone::Strong, &format!("{:>width$}", name(result)));
            }
            page.line(Tone::Plain, "");
            for topic in &topics {
                page.text(Tone::Plain, &format!("{:TOPIC_WIDTH$}", topic.name()));
                for result in results {
                    let (tone, text) = match result.scores.get(topic) {
                        Some(&score) if score.passed == score.total => (Tone::Good, cell(score)),
                        Some(&score) => (Tone::Bad, cell(score)),
                        None => (Tone::Faint, "-".to_owned()),
                    };
                    page.text(tone, &format!("{text:>width$}"));
                }
                page.line(Tone::Plain, "");
            }
            page.line(Tone::Plain, "");
        }
    }
}

fn add_finding(page: &mut Page, compiler: &str, finding: &Finding) {
    let (case, outcome) = (&finding.example.case, &finding.example.observation.outcome);
    page.text(Tone::Bad, wording::title(finding.example.fault));
    page.line(Tone::Strong, &format!(": {compiler}"));
    page.line(Tone::Faint, &format!("  {}", wording::provenance(finding)));
    add_excerpt(page, &case.text, 0, MOST_PROGRAM_LINES);

    let expected = case.expected.output.as_deref().filter(|_| case.expected.refusal().is_none());
    let is_wrong_output = finding.example.fault == Fault::WrongOutput;
    // Of a long output, the part where the two begin to differ is shown.
    let agreeing = lines(expected.unwrap_or_default())
        .zip(lines(&outcome.output))
        .take_while(|(a, b)| a == b)
        .count();
    let skipped = if is_wrong_output && agreeing >= MOST_OUTPUT_LINES { agreeing - 2 } else { 0 };
    page.text(Tone::Good, "  expected: ");
    page.line(Tone::Plain, &wording::expectation(case));
    add_excerpt(page, expected.unwrap_or_default(), skipped, MOST_OUTPUT_LINES);
    page.text(Tone::Bad, "  happened: ");
    page.line(Tone::Plain, &wording::event(&finding.example));
    add_excerpt(page, &outcome.output, skipped, MOST_OUTPUT_LINES);
    if !outcome.errors.trim().is_empty() {
        page.line(Tone::Plain, "  on standard error:");
        add_excerpt(page, &outcome.errors, 0, MOST_OUTPUT_LINES);
    }
    page.line(Tone::Plain, "");
}

/// The page escapes control characters, and clips a long line.
fn add_excerpt(page: &mut Page, text: &str, skipped: usize, most: usize) {
    if skipped > 0 {
        page.line(Tone::Faint, &format!("    │ … {} alike", count(skipped, "line")));
    }
    let mut lines = lines(text).skip(skipped);
    for line in lines.by_ref().take(most) {
        page.text(Tone::Faint, if line.is_empty() { "    │" } else { "    │ " });
        page.line(Tone::Plain, line);
    }
    if lines.next().is_some() {
        page.line(Tone::Faint, "    │ …");
    }
}
