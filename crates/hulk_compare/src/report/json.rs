//! The `json` format: one object a line.

use hulk_render::Page;
use serde::Serialize;

use super::{Report, wording};
use crate::compiler::{Ending, Stage};
use crate::findings::Finding;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Record<'a> {
    Finding(FindingRecord<'a>),
    Score { compiler: &'a str, feature: &'a str, passed: usize, total: usize },
    Compiler { compiler: &'a str, passed: usize, total: usize, findings: usize, given_up: bool },
    Summary { seed: u64, cases: usize, left_out: usize, differences: usize },
}

#[derive(Serialize)]
struct FindingRecord<'a> {
    compiler: &'a str,
    fault: &'a str,
    feature: &'a str,
    origin: String,
    count: usize,
    shrunk: usize,
    program: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    mistake: Option<&'a str>,
    expected_exit_code: i32,
    #[serde(skip_serializing_if = "Option::is_none")]
    expected_output: Option<&'a str>,
    message: String,
    stage: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    exit_code: Option<i32>,
    output: &'a str,
    errors: &'a str,
}

impl Report {
    pub fn add_json_to(&self, page: &mut Page) {
        for result in &self.results {
            let compiler = &result.name;
            for finding in &result.findings {
                page.json(&Record::Finding(FindingRecord::new(compiler, finding)));
            }
            for (topic, score) in &result.scores {
                page.json(&Record::Score {
                    compiler,
                    feature: topic.name(),
                    passed: score.passed,
                    total: score.total,
                });
            }
            page.json(&Record::Compiler {
                compiler,
                passed: result.total.passed,
                total: result.total.total,
                findings: result.findings.len(),
                given_up: result.was_given_up,
            });
        }
        let differences = self.results.iter().map(|it| it.total.total - it.total.passed).sum();
        page.json(&Record::Summary {
            seed: self.seed,
            cases: self.cases_run(),
            left_out: self.left_out,
            differences,
        });
    }
}

impl<'a> FindingRecord<'a> {
    fn new(compiler: &'a str, finding: &'a Finding) -> FindingRecord<'a> {
        let (case, observation) = (&finding.example.case, &finding.example.observation);
        FindingRecord {
            compiler,
            fault: finding.example.fault.name(),
            feature: case.topic.name(),
            origin: wording::origin(&case.origin),
            count: finding.count,
            shrunk: finding.confirmed,
            program: &case.text,
            mistake: case.mistake(),
            expected_exit_code: case.expected.exit_code,
            expected_output: case.expected.output.as_deref(),
            message: wording::event(&finding.example),
            stage: match observation.stage {
                Stage::Compiler => "compiler",
                Stage::Output => "output",
                Stage::Interpreter => "interpreter",
            },
            exit_code: if let Ending::Exit(code) = observation.outcome.ending {
                Some(code)
            } else {
                None
            },
            output: &observation.outcome.output,
            errors: &observation.outcome.errors,
        }
    }
}
