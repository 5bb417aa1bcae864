//! P against its definition. The golden cases are in `test_data/p`.

mod incremental;
mod limits;

use hulk_language_kit_testing::{Subject, run_on_every_engine};

const P: Subject = Subject {
    name: "p",
    check: hulk_p::check,
    dump_tokens: hulk_p::dump_tokens,
    dump_syntax: hulk_p::dump_syntax,
    dump_types: hulk_p::dump_types,
    explanations: hulk_p::EXPLANATIONS,
    loop_words: &["mientras", "paratodo", "existe"],
    compile: |db, file| assert_eq!(hulk_ir::verify(&hulk_p::lower(db, file)), Ok(())),
    run: |db, file, input| run_on_every_engine(hulk_p::lower(db, file), input),
};

const EXAMPLE: &str = include_str!("../../../../examples/sorting.p");

#[test]
fn syntax() {
    P.check_cases("syntax");
}

#[test]
fn rules() {
    P.check_cases("rules");
}

#[test]
fn running() {
    P.check_cases("running");
}

#[test]
fn dumps() {
    P.check_dumps();
}

#[test]
fn every_rule_run_time_error_and_code_has_a_case() {
    P.check_coverage(22, 8, &["P0203"]);
}

#[test]
fn a_slip_of_one_token_nearly_always_gives_one_error() {
    let share = P.share_of_slips_reported_once(EXAMPLE, 200);
    assert!(share >= 95, "{share}%");
}

#[test]
fn is_told_from_the_other_languages() {
    let mut recognised =
        hulk_language_kit_testing::SPECIMENS.iter().filter(|(_, text)| hulk_p::looks_like(text));
    assert_eq!(recognised.next().map(|(name, _)| *name), Some("p"));
    assert_eq!(recognised.next(), None);
    assert!(hulk_p::looks_like(&EXAMPLE.replacen(';', "", 3)));
}

#[test]
fn property_any_text_is_kept_whole_and_checked_without_a_panic() {
    P.check_any_text(150);
}

#[test]
fn property_a_well_typed_program_prints_the_same_in_every_mode() {
    P.check_generated(8, hulk_testing::random_p_program, &["R0009"]);
}
