//! Tells whether what a compiler did is a fault, and whether two faults are alike.

use std::collections::BTreeSet;

use hulk_generator::{Feature, Features};

use crate::case::{Case, Expected, phase_of};
use crate::compiler::{Ending, Observation, Stage};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    WrongOutput,
    Crash,
    Timeout,
    Flood,
    FalseRejection,
    FalseAcceptance,
    WrongExitCode,
    NoExecutable,
    ReadsInput,
    LeavesProcesses,
}

/// A case on which a compiler is at fault.
#[derive(Clone, Debug)]
pub(crate) struct Difference {
    pub(crate) case: Case,
    pub(crate) observation: Observation,
    pub(crate) fault: Fault,
}

/// How a fault shows, apart from the program. Shrinking must keep it, or it would slip from the bug
/// that it started with to an easier one.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symptom {
    pub(crate) fault: Fault,
    stage: Stage,
    pub(crate) mistake: Option<&'static str>,
    ending: String,
    message: Vec<String>,
}

impl Difference {
    pub(crate) fn between(
        case: &Case,
        observation: Observation,
        features: Features,
    ) -> Option<Difference> {
        let fault = fault_of(&case.expected, &observation, features)?;
        Some(Difference { case: case.clone(), observation, fault })
    }

    /// A message is reduced to its fixed words: no numbers, and none that may be a name from
    /// `program`, which this case is or was shrunk from.
    pub(crate) fn symptom(&self, program: &str) -> Symptom {
        let Observation { stage, outcome, .. } = &self.observation;
        let (mut ending, mut message) = (String::new(), Vec::new());
        if matches!(self.fault, Fault::Crash | Fault::FalseRejection | Fault::WrongExitCode) {
            ending = format!("{:?}", outcome.ending);
        }
        if matches!(self.fault, Fault::Crash | Fault::FalseRejection) {
            let names: BTreeSet<&str> =
                words(program).chain(["Number", "String", "Boolean", "Object"]).collect();
            let is_fixed = |word: &&str| {
                word.len() > 2 && word.chars().all(char::is_alphabetic) && !names.contains(word)
            };
            message = words(headline(&outcome.errors))
                .filter(is_fixed)
                .take(12)
                .map(str::to_owned)
                .collect();
        }
        Symptom { fault: self.fault, stage: *stage, mistake: self.case.mistake(), ending, message }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

/// The line that says what went wrong. Python puts it last, and the course's interface first.
fn headline(errors: &str) -> &str {
    let mut lines = errors.lines().filter(|line| !line.trim().is_empty());
    let has_phase =
        |line: &&str| ["LEXICAL:", "SYNTACTIC:", "SEMANTIC:"].iter().any(|it| line.contains(it));
    let line = lines.clone().find(has_phase);
    line.or_else(|| if errors.starts_with("Traceback") { lines.next_back() } else { lines.next() })
        .unwrap_or_default()
}

fn fault_of(expected: &Expected, observation: &Observation, features: Features) -> Option<Fault> {
    let Observation { stage, outcome, missing_output } = observation;
    // The course's interface does not say how a run-time error ends a program.
    let must_fail = expected.exit_code != 0 && expected.refusal().is_none();
    let has_run = *stage != Stage::Compiler;
    let fault = match (outcome.ending, expected.refusal()) {
        (Ending::TimedOut(_), _) => Some(Fault::Timeout),
        (Ending::Flooded, _) => Some(Fault::Flood),
        (Ending::Exit(code), Some(_)) if code == expected.exit_code => None,
        (Ending::Exit(0), Some(_)) => Some(Fault::FalseAcceptance),
        (Ending::Exit(code), Some(_)) if phase_of(code).is_some() => Some(Fault::WrongExitCode),
        (Ending::Exit(0), None) if missing_output.is_some() => Some(Fault::NoExecutable),
        (Ending::Exit(0), None) => (must_fail && has_run).then_some(Fault::WrongExitCode),
        (_, None) if must_fail && has_run => None,
        (Ending::Exit(code), None) if phase_of(code).is_some() && *stage != Stage::Output => {
            Some(Fault::FalseRejection)
        }
        _ => Some(Fault::Crash),
    };
    let is_exact = features.has(Feature::NumberFormatting);
    let prints_otherwise =
        expected.output.as_ref().is_some_and(|it| !is_same_output(it, &outcome.output, is_exact));
    fault
        .or(outcome.read_input.then_some(Fault::ReadsInput))
        .or(outcome.left_processes.then_some(Fault::LeavesProcesses))
        .or((has_run && expected.refusal().is_none() && prints_otherwise)
            .then_some(Fault::WrongOutput))
}

/// As for `hulk test`, blanks at the end of a line and empty last lines do not count.
pub(crate) fn lines(output: &str) -> impl Iterator<Item = &str> {
    output.trim_end().lines().map(str::trim_end)
}

pub(crate) fn is_same_output(expected: &str, printed: &str, is_exact: bool) -> bool {
    let is_same = |(expected, printed)| {
        expected == printed || !is_exact && has_only_more_zeros(expected, printed)
    };
    lines(expected).count() == lines(printed).count()
        && lines(expected).zip(lines(printed)).all(is_same)
}

/// Whether `printed` is `expected` with `.0` or `.000000` after some numbers. Numbers may touch, so
/// that `10` is printed `1.00.0`, and each way to read the zeros is followed.
fn has_only_more_zeros(expected: &str, printed: &str) -> bool {
    let printed = printed.as_bytes();
    let mut positions = BTreeSet::from([0]);
    for byte in expected.bytes() {
        let matched: Vec<usize> = positions
            .iter()
            .filter(|&&it| printed.get(it) == Some(&byte))
            .map(|it| it + 1)
            .collect();
        positions = matched.iter().copied().collect();
        for point in matched
            .into_iter()
            .filter(|&it| byte.is_ascii_digit() && printed.get(it) == Some(&b'.'))
        {
            let zeros = printed[point + 1..].iter().take_while(|&&it| it == b'0').count();
            positions.extend((1..=zeros).map(|count| point + 1 + count));
        }
    }
    positions.contains(&printed.len())
}

impl Fault {
    /// In JSON, and in the names of saved files.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Fault::WrongOutput => "wrong-output",
            Fault::Crash => "crash",
            Fault::Timeout => "time-out",
            Fault::Flood => "endless-output",
            Fault::FalseRejection => "false-rejection",
            Fault::FalseAcceptance => "false-acceptance",
            Fault::WrongExitCode => "wrong-exit-code",
            Fault::NoExecutable => "no-executable",
            Fault::ReadsInput => "reads-input",
            Fault::LeavesProcesses => "leaves-processes",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::is_same_output;

    #[test]
    fn decimal_zeros_and_line_ends_are_let_pass() {
        for printed in ["a 10\n-3\n", "a 10.0\r\n-3.000000 \r\n\r\n", "a 1.00.0\n-3"] {
            assert!(is_same_output("a 10\n-3\n", printed, false), "{printed}");
        }
        for printed in
            ["a 10.5\n-3\n", "a 100\n-3\n", "a 10.\n-3\n", "a 10\n", "a.0 10\n-3\n", "\na 10\n-3"]
        {
            assert!(!is_same_output("a 10\n-3\n", printed, false), "{printed}");
        }
        assert!(!is_same_output("1\n", "1.0\n", true));
    }
}
