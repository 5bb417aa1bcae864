//! Turns many differences into a few findings: shrunk programs, each standing for those like it.
//!
//! Differences are first sorted by their symptom. Two with one symptom may still be two bugs, which
//! shows only once they are shrunk: they are alike if one has all the operators and keywords that the
//! other kept. So `while (i <= 1) ...` goes under `if (1 <= 1) ...`, and `7 % 2` does not.
//!
//! One bug often fails a hundred cases, and shrinking one takes a hundred runs. So a symptom's cases
//! are shrunk two at a time, until a round brings nothing new and each of the rest has the constructs
//! of some finding. Rounds have a fixed size, so that the outcome does not depend on the cores.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use hulk_syntax::SyntaxKind::*;

use crate::difference::{Difference, Fault, Symptom};
use crate::rewrite::tokens;
use crate::shrink::shrink;
use crate::trials::Trials;
use crate::{Comparison, Error, Progress, parallel};

const ROUND: usize = 2;
const MOST_SHRUNK_PER_SYMPTOM: usize = 12;
/// Each step of shrinking these must be waited out.
const MOST_TIMEOUTS_SHRUNK: usize = 2;
/// A compiler with more symptoms than this has the rarer ones shown as they are.
const MOST_SYMPTOMS_SHRUNK: usize = 60;
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(500);

pub(crate) struct Finding {
    pub(crate) example: Difference,
    pub(crate) is_shrunk: bool,
    /// How many differences it stands for, and how many of those were shrunk to something like it.
    pub(crate) count: usize,
    pub(crate) confirmed: usize,
    constructs: Constructs,
}

/// The differences of one compiler that have one symptom.
struct Group<'a> {
    compiler: usize,
    has_one_cause: bool,
    /// Shortest first.
    waiting: Vec<(&'a Difference, Constructs)>,
    findings: Vec<Finding>,
    attempts_left: usize,
    last_round_found_more: bool,
}

/// For each compiler, worst first.
pub(crate) fn gather(
    comparison: &Comparison<'_>,
    trials: &[Trials],
) -> Result<Vec<Vec<Finding>>, Error> {
    let groups = trials
        .iter()
        .enumerate()
        .flat_map(|(compiler, it)| by_symptom(compiler, it, comparison.shrinks_all));
    let mut groups: Vec<Group<'_>> = groups.collect();
    let done = AtomicUsize::new(0);
    loop {
        let take_round = |(index, group): (usize, &mut Group<'_>)| {
            let (compiler, taken) = (group.compiler, group.next_round(comparison.shrinks_all));
            taken
                .into_iter()
                .map(move |difference| (index, compiler, difference.clone()))
                .collect::<Vec<_>>()
        };
        let round: Vec<_> = groups.iter_mut().enumerate().flat_map(take_round).collect();
        if round.is_empty() {
            break;
        }
        let total = done.load(Ordering::Relaxed) + round.len();
        (comparison.on_progress)(Progress::Shrinking { done: total - round.len(), total });
        let shrunk = parallel::map(round.len(), comparison.jobs, |position| {
            let (_, compiler, difference) = &round[position];
            // Many candidates hang a compiler that has a hang, so it is not waited for in full.
            let patience =
                (8 * trials[*compiler].usual_time()).max(SHORTEST_TIMEOUT).min(comparison.timeout);
            let shrunk =
                shrink(comparison, &comparison.compilers[*compiler], difference, patience)?;
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            (comparison.on_progress)(Progress::Shrinking { done, total });
            Ok(shrunk)
        })?;
        for ((index, _, original), shrunk) in round.into_iter().zip(shrunk) {
            let is_shrunk = shrunk.is_some();
            groups[index].add(Finding::new(shrunk.unwrap_or(original), is_shrunk));
        }
    }

    let mut findings: Vec<Vec<Finding>> = trials.iter().map(|_| Vec::new()).collect();
    for group in groups {
        findings[group.compiler].extend(group.finish());
    }
    for findings in &mut findings {
        findings.sort_by_key(|it| {
            (it.example.fault, std::cmp::Reverse(it.count), it.example.case.text.len())
        });
    }
    Ok(findings)
}

fn by_symptom(compiler: usize, trials: &Trials, shrinks_all: bool) -> Vec<Group<'_>> {
    let mut sorted = BTreeMap::<Symptom, Vec<_>>::new();
    for difference in trials.differences.values() {
        let text = &difference.case.text;
        sorted
            .entry(difference.symptom(text))
            .or_default()
            .push((difference, Constructs::of(text)));
    }
    let mut sorted: Vec<_> = sorted.into_iter().collect();
    sorted.sort_by_key(|(_, differences)| std::cmp::Reverse(differences.len()));
    let group = |(rank, (symptom, mut waiting)): (usize, (Symptom, Vec<(_, _)>))| {
        waiting.sort_by_key(|(it, _): &(&Difference, _)| it.case.text.len());
        let has_one_cause = symptom.mistake.is_some();
        let attempts_left = match () {
            () if shrinks_all => usize::MAX,
            () if rank >= MOST_SYMPTOMS_SHRUNK => 0,
            () if has_one_cause || trials.was_given_up => 1,
            () if symptom.fault == Fault::Timeout => MOST_TIMEOUTS_SHRUNK,
            () => MOST_SHRUNK_PER_SYMPTOM,
        };
        Group {
            compiler,
            has_one_cause,
            waiting,
            findings: Vec::new(),
            attempts_left,
            last_round_found_more: true,
        }
    };
    sorted.into_iter().enumerate().map(group).collect()
}

impl<'a> Group<'a> {
    /// The finding whose constructs a program has.
    fn explanation(&self, constructs: &Constructs) -> Option<usize> {
        self.findings.iter().position(|it| {
            self.has_one_cause || it.is_shrunk && it.constructs.are_among(constructs)
        })
    }

    fn next_round(&mut self, shrinks_all: bool) -> Vec<&'a Difference> {
        let is_promising = std::mem::take(&mut self.last_round_found_more) || shrinks_all;
        let mut round = Vec::new();
        while self.attempts_left > 0
            && (round.len() < ROUND || shrinks_all)
            && !self.waiting.is_empty()
        {
            let unexplained =
                self.waiting.iter().position(|(_, it)| self.explanation(it).is_none());
            let Some(next) = unexplained.or(is_promising.then_some(0)) else { break };
            round.push(self.waiting.remove(next).0);
            self.attempts_left -= 1;
        }
        round
    }

    fn add(&mut self, mut new: Finding) {
        let is_like = |old: &mut Finding| {
            let (a, b) = (&old.constructs, &new.constructs);
            self.has_one_cause || old.is_shrunk && new.is_shrunk && (a.explain(b) || b.explain(a))
        };
        let like: Vec<Finding> = self.findings.extract_if(.., is_like).collect();
        self.last_round_found_more |= like.is_empty();
        for old in like {
            let (count, confirmed) = (old.count + new.count, old.confirmed + new.confirmed);
            let simpler = std::cmp::min_by_key(old, new, |it| {
                (it.constructs.telling.len(), it.example.case.text.len())
            });
            new = Finding { count, confirmed, ..simpler };
        }
        self.findings.push(new);
    }

    /// Counts each difference that was not shrunk under a finding.
    fn finish(mut self) -> Vec<Finding> {
        for (difference, constructs) in std::mem::take(&mut self.waiting) {
            // A generated program as it stands is too long to be of use, so one of them is enough.
            let is_generated = |it: &Difference| it.case.recipe.is_some();
            let unshrunk =
                self.findings.iter().position(|it| !it.is_shrunk && is_generated(&it.example));
            match self.explanation(&constructs).or(unshrunk.filter(|_| is_generated(difference))) {
                Some(index) => self.findings[index].count += 1,
                None => self.findings.push(Finding::new(difference.clone(), false)),
            }
        }
        self.findings
    }
}

impl Finding {
    fn new(example: Difference, is_shrunk: bool) -> Finding {
        let constructs = Constructs::of(&example.case.text);
        Finding { example, is_shrunk, count: 1, confirmed: is_shrunk.into(), constructs }
    }
}

/// The operators, keywords and built-ins of a program.
struct Constructs {
    /// Those that nearly any program needs to show a value, such as `let` and `if`.
    common: BTreeSet<String>,
    telling: BTreeSet<String>,
}

impl Constructs {
    fn of(text: &str) -> Constructs {
        let (mut common, mut telling) = (BTreeSet::new(), BTreeSet::new());
        for token in tokens(&hulk_syntax::parse(text).syntax()) {
            let is_built_in =
                ["sqrt", "sin", "cos", "exp", "log", "base", "size"].contains(&token.text());
            match token.kind() {
                IDENT if !is_built_in => false,
                STRING if token.text().contains('\\') => telling.insert("\\".to_owned()),
                NUMBER | STRING | TRUE_KW | FALSE_KW | SEMICOLON | COMMA | COLON | EQ => false,
                L_PAREN | R_PAREN | L_BRACE | R_BRACE | FAT_ARROW | IN_KW | ELSE_KW => false,
                LET_KW | IF_KW | FUNCTION_KW => common.insert(token.text().to_owned()),
                _ => telling.insert(token.text().to_owned()),
            };
        }
        Constructs { common, telling }
    }

    /// Whether a program that is not shrunk could have the bug of this shrunk one.
    fn are_among(&self, other: &Constructs) -> bool {
        // No `while` goes without operators, so beside one they tell nothing. Nor does a second loop.
        let is_incidental = |construct: &&String| {
            let is_word = construct.starts_with(char::is_alphabetic);
            self.telling.contains("while") && (!is_word || *construct == "for")
        };
        self.telling.iter().filter(|it| !is_incidental(it)).all(|it| other.telling.contains(it))
    }

    /// Whether this shrunk program seems to show the bug of another.
    fn explain(&self, other: &Constructs) -> bool {
        match (self.telling.is_empty(), other.telling.is_empty()) {
            (false, _) => self.are_among(other),
            (true, true) => self.common.is_subset(&other.common),
            (true, false) => false,
        }
    }
}
