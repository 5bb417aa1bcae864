//! LIS against its definition. The golden cases are in `test_data/lis`.

mod incremental;
mod limits;

use hulk_language_kit_testing::{MAX_HEAP, Run, Subject, render};
use hulk_lis::RunError;
use hulk_source::{Db, SourceFile};

const LIS: Subject = Subject {
    name: "lis",
    check: hulk_lis::check,
    dump_tokens: hulk_lis::dump_tokens,
    dump_syntax: hulk_lis::dump_syntax,
    dump_types: hulk_lis::dump_types,
    explanations: hulk_lis::EXPLANATIONS,
    loop_words: &["while", "repeat"],
    // The evaluator runs the checked body as it is.
    compile: |_, _| {},
    run: |db, file, _| run(db, file),
};

fn run(db: &dyn Db, file: SourceFile) -> Run {
    let mut output = Vec::new();
    let error = hulk_lis::run(db, file, MAX_HEAP, &mut output).err().map(|error| match error {
        RunError::Failed(diagnostic) => render(db, &diagnostic),
        RunError::Output(error) => panic!("{error}"),
    });
    Run { output: String::from_utf8(output).unwrap(), error }
}

const EXAMPLE: &str = include_str!("../../../../examples/primes.lis");

#[test]
fn syntax() {
    LIS.check_cases("syntax");
}

#[test]
fn rules() {
    LIS.check_cases("rules");
}

#[test]
fn running() {
    LIS.check_cases("running");
}

#[test]
fn dumps() {
    LIS.check_dumps();
}

#[test]
fn every_rule_run_time_error_and_code_has_a_case() {
    LIS.check_coverage(17, 8, &["L0203"]);
}

#[test]
fn a_slip_of_one_token_nearly_always_gives_one_error() {
    let share = LIS.share_of_slips_reported_once(EXAMPLE, 200);
    assert!(share >= 95, "{share}%");
}

#[test]
fn is_told_from_the_other_languages() {
    let mut recognised =
        hulk_language_kit_testing::SPECIMENS.iter().filter(|(_, text)| hulk_lis::looks_like(text));
    assert_eq!(recognised.next().map(|(name, _)| *name), Some("lis"));
    assert_eq!(recognised.next(), None);
    assert!(hulk_lis::looks_like(&EXAMPLE.replacen(';', "", 3)));
}

#[test]
fn property_any_text_is_kept_whole_and_checked_without_a_panic() {
    LIS.check_any_text(150);
}
