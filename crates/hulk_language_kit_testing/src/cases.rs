//! Golden files that hold many small programs, each followed by what it gives.
//!
//! ```text
//! === rule 7: a title
//! the program
//! <<< a line of its input
//! ---
//! its transcript, which `UPDATE_EXPECT=1` writes
//! ```

use std::collections::BTreeSet;

use hulk_source::parse_explanations;
use hulk_testing::{check_goldens, samples};

use crate::Subject;

pub(crate) struct Case<'a> {
    title: &'a str,
    /// The program and its input, as written.
    given: &'a str,
    pub(crate) transcript: &'a str,
}

impl Case<'_> {
    pub(crate) fn program(&self) -> &str {
        self.given.split("\n<<< ").next().unwrap_or_default()
    }

    fn input(&self) -> String {
        self.given.split("\n<<< ").skip(1).map(|line| format!("{line}\n")).collect()
    }
}

pub(crate) fn cases(text: &str) -> impl Iterator<Item = Case<'_>> {
    text.strip_prefix("=== ").expect("a file starts with a case").split("\n=== ").map(|case| {
        let (title, rest) = case.split_once('\n').expect("a case has a program");
        let (given, transcript) = rest.split_once("\n---\n").unwrap_or((rest.trim_end(), ""));
        Case { title, given, transcript }
    })
}

impl Subject {
    /// Compares each case of `test_data/NAME/{area}/*.cases` with what it gives now.
    pub fn check_cases(&self, area: &str) {
        check_goldens(&format!("{}/{area}", self.name), "cases", "cases", |text| {
            let rewrite = |case: Case<'_>| {
                let transcript = self.transcript(case.program(), &case.input());
                format!("=== {}\n{}\n---\n{transcript}", case.title, case.given)
            };
            cases(text).map(rewrite).collect::<Vec<_>>().join("\n")
        });
    }

    /// Compares the tokens, tree and types of each program in `test_data/NAME/dumps`.
    pub fn check_dumps(&self) {
        let stages =
            [("tokens", self.dump_tokens), ("tree", self.dump_syntax), ("types", self.dump_types)];
        for (stage, dump) in stages {
            check_goldens(&format!("{}/dumps", self.name), self.name, stage, |text| {
                self.with_file(text, |db, file| dump(db, file))
            });
        }
    }

    /// The text of every file of cases.
    pub(crate) fn all_cases(&self) -> Vec<String> {
        let areas = ["syntax", "rules", "running"].map(|area| format!("{}/{area}", self.name));
        areas.iter().flat_map(|area| samples(area, "cases")).map(|(_, text)| text).collect()
    }

    /// Asserts that the definition's rules and run-time errors each have a case, and that the
    /// codes of the cases are those that are explained. `untested` have tests of another sort.
    pub fn check_coverage(&self, rules: usize, run_time_errors: usize, untested: &[&str]) {
        let files = self.all_cases();
        let cases: Vec<Case<'_>> = files.iter().flat_map(|text| cases(text)).collect();
        let rules = (1..=rules).map(|number| format!("rule {number}: "));
        for prefix in rules.chain((1..=run_time_errors).map(|number| format!("error {number}: "))) {
            assert!(
                cases.iter().any(|case| case.title.starts_with(&prefix)),
                "no case for {prefix}"
            );
        }
        let lines = cases.iter().flat_map(|case| case.transcript.lines());
        let headlines =
            lines.filter_map(|line| line.strip_prefix("error[").or(line.strip_prefix("warning[")));
        let codes = headlines.map(|rest| &rest[..5]).filter(|code| !code.starts_with("R00"));
        let seen: BTreeSet<&str> = codes.chain(untested.iter().copied()).collect();
        assert_eq!(seen, parse_explanations(self.explanations).map(|entry| entry.code.0).collect());
    }
}
