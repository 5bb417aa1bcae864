//! YAPL against its definition. The golden cases are in `test_data/yapl`.

mod incremental;
mod limits;

use hulk_language_kit_testing::{Subject, run_on_every_engine};

const YAPL: Subject = Subject {
    name: "yapl",
    check: hulk_yapl::check,
    dump_tokens: hulk_yapl::dump_tokens,
    dump_syntax: hulk_yapl::dump_syntax,
    dump_types: hulk_yapl::dump_types,
    explanations: hulk_yapl::EXPLANATIONS,
    loop_words: &["while"],
    compile: |db, file| assert_eq!(hulk_ir::verify(&hulk_yapl::lower(db, file)), Ok(())),
    run: |db, file, input| run_on_every_engine(hulk_yapl::lower(db, file), input),
};

const EXAMPLE: &str = include_str!("../../../../examples/derivatives.yapl");

#[test]
fn syntax() {
    YAPL.check_cases("syntax");
}

#[test]
fn rules() {
    YAPL.check_cases("rules");
}

#[test]
fn running() {
    YAPL.check_cases("running");
}

#[test]
fn dumps() {
    YAPL.check_dumps();
}

#[test]
fn every_rule_run_time_error_and_code_has_a_case() {
    YAPL.check_coverage(30, 6, &["Y0106", "Y0203"]);
}

#[test]
fn a_slip_of_one_token_nearly_always_gives_one_error() {
    let share = YAPL.share_of_slips_reported_once(EXAMPLE, 200);
    assert!(share >= 95, "{share}%");
}

#[test]
fn is_told_from_the_other_languages() {
    let mut recognised =
        hulk_language_kit_testing::SPECIMENS.iter().filter(|(_, text)| hulk_yapl::looks_like(text));
    assert_eq!(recognised.next().map(|(name, _)| *name), Some("yapl"));
    assert_eq!(recognised.next(), None);
    assert!(hulk_yapl::looks_like(&EXAMPLE.replacen(';', "", 3)));
}

#[test]
fn property_any_text_is_kept_whole_and_checked_without_a_panic() {
    YAPL.check_any_text(150);
}

#[test]
fn property_a_well_typed_program_prints_the_same_in_every_mode() {
    YAPL.check_generated(8, hulk_testing::random_yapl_program, &[]);
}
