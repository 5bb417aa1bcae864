//! The sentences of a report.

use std::io::ErrorKind;

use hulk_render::count;
use hulk_source::Phase;

use super::CompilerResult;
use crate::case::{Case, Origin};
use crate::compiler::{Ending, Observation, Stage};
use crate::difference::{Difference, Fault};
use crate::findings::Finding;

pub(super) fn title(fault: Fault) -> &'static str {
    match fault {
        Fault::WrongOutput => "wrong output",
        Fault::Crash => "crash",
        Fault::Timeout => "time-out",
        Fault::Flood => "endless output",
        Fault::FalseRejection => "false rejection",
        Fault::FalseAcceptance => "false acceptance",
        Fault::WrongExitCode => "wrong exit code",
        Fault::NoExecutable => "no executable",
        Fault::ReadsInput => "input is read",
        Fault::LeavesProcesses => "processes are left",
    }
}

pub(super) fn origin(origin: &Origin) -> String {
    match origin {
        Origin::File(path) => path.clone(),
        Origin::BuiltIn(title) => format!("built-in case \"{title}\""),
        Origin::Generated(number) => format!("generated program {number}"),
    }
}

pub(super) fn provenance(finding: &Finding) -> String {
    let origin = origin(&finding.example.case.origin);
    match (finding.is_shrunk, finding.count - 1) {
        (true, 0) => format!("shrunk from {origin}"),
        (false, 0) => origin,
        (true, others) => format!("shrunk from {origin}; {others} more like it"),
        (false, others) => format!("{origin}; {others} more like it"),
    }
}

pub(super) fn expectation(case: &Case) -> String {
    let code = case.expected.exit_code;
    match (case.expected.refusal(), case.mistake(), case.expected.output.as_deref().map(str::trim))
    {
        (Some(_), Some(mistake), _) => format!("exit code {code}, because {mistake}"),
        (Some(Phase::Lexical), ..) => "exit code 1, for a lexical error".to_owned(),
        (Some(Phase::Syntactic), ..) => "exit code 2, for a syntactic error".to_owned(),
        (Some(_), ..) => "exit code 3, for a semantic error".to_owned(),
        (None, _, None | Some("")) if code != 0 => {
            "the program stops with a run-time error".to_owned()
        }
        (None, ..) if code != 0 => {
            "the program prints this, and stops with a run-time error".to_owned()
        }
        (None, _, None) => "the program runs to its end".to_owned(),
        (None, _, Some("")) => "the program runs to its end, and prints nothing".to_owned(),
        (None, _, Some(_)) => "the program prints".to_owned(),
    }
}

pub(super) fn event(difference: &Difference) -> String {
    let Observation { stage, outcome, missing_output } = &difference.observation;
    let process = match stage {
        Stage::Compiler => "the compiler",
        Stage::Output => "`./output`",
        Stage::Interpreter => "the interpreter",
    };
    match (difference.fault, outcome.ending) {
        (Fault::WrongOutput, _) if outcome.output.trim().is_empty() => {
            format!("{process} printed nothing")
        }
        (Fault::WrongOutput, _) => format!("{process} printed"),
        (Fault::ReadsInput, _) => {
            format!("{process} read its standard input, where nobody types anything")
        }
        (Fault::LeavesProcesses, _) => format!("{process} ended, and left other processes running"),
        (Fault::NoExecutable, _) => match missing_output {
            Some(ErrorKind::NotFound) => {
                "the compiler exited with 0, but `./output` is missing, or its interpreter is; \
                 if it runs programs itself, add `--interpreter`"
            }
            _ => "the compiler exited with 0, but its `./output` cannot be executed",
        }
        .to_owned(),
        (_, Ending::Exit(code)) => format!("{process} exited with {code}"),
        (_, Ending::Killed(status)) => format!("{process} was ended by {status}"),
        (_, Ending::TimedOut(time)) => {
            format!("{process} was still running after {} s", time.as_secs_f64())
        }
        (_, Ending::Flooded) => format!("{process} printed more than a megabyte, and was stopped"),
    }
}

pub(super) fn verdict(result: &CompilerResult) -> String {
    let (name, cases) = (&result.name, count(result.total.total, "case"));
    let differences = count(result.total.total - result.total.passed, "difference");
    match result.findings.len() {
        0 => format!("{name}: no difference in {cases}"),
        _ if result.was_given_up => {
            format!(
                "{name}: out of time on each of the first {cases}, so the rest were not run; see `--timeout`"
            )
        }
        findings => {
            format!("{name}: {differences} in {cases}, grouped into {}", count(findings, "finding"))
        }
    }
}
