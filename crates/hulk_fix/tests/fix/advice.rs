//! Follows the advice on the pages of `test_data/language`, and sees that it leads somewhere.

use hulk_source::with_deep_stack;
use hulk_testing::samples;

use crate::fixture::Fixture;

/// The pages show each fix, but not that it works. Guesses are held to that too.
#[test]
fn the_first_fix_of_each_case_gives_a_program_that_runs_to_its_end() {
    let mut followed = 0;
    with_deep_stack(|| {
        for (_, page) in samples("language", "md") {
            for block in page.split("```hulk advice\n").skip(1) {
                let (program, _) = block.split_once("```").unwrap();
                let broken = Fixture::new(program);
                let Some(fix) = broken.diagnostics.first().and_then(|it| it.fixes.first()) else {
                    continue;
                };
                // Rival fixes are told apart by trying them.
                let has_rivals =
                    broken.diagnostics[0].fixes.iter().filter(|it| it.is_certain()).count() > 1;
                let text = if has_rivals { broken.mended() } else { broken.with_fix(fix) };
                let fixed = Fixture::new(&text);
                let output = fixed.output();
                let has_run = output.is_some_and(|it| !it.contains("stops with"));
                assert!(has_run, "{program}became\n{text}{}", fixed.report());
                followed += 1;
            }
        }
    });
    assert!(followed > 60, "only {followed} cases have a fix");
}
