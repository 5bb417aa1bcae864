//! The order of declarations, and the files that they are in, change no type and no diagnostic.

use fastrand::Rng;
use hulk_source::{Phase, with_deep_stack};
use hulk_testing::{Annotations, CrowdedProgram, TypedProgram, check_and_shrink, for_each_seed};

use crate::fixture::Fixture;

const ARRANGEMENTS: u64 = 4;

/// `text` has one declaration on each line.
fn check_in_any_order(text: &str) {
    let Some(expected) = outcome(Fixture::new(&[("all", text)])) else { return };
    for seed in 0..ARRANGEMENTS {
        let mut rng = Rng::with_seed(seed);
        let mut lines: Vec<&str> = text.lines().collect();
        rng.shuffle(&mut lines);
        // What follows the main expression in its file would be a relaxed form.
        lines.sort_by_key(|line| is_main(line));
        let mut files = vec![String::new(); 1 << seed];
        for line in lines {
            *rng.choice(&mut files).expect("there is a file") += &format!("{line}\n");
        }
        let mut fixture = Fixture::default();
        files.iter().enumerate().for_each(|(path, text)| fixture.write(&path.to_string(), text));
        let Some(found) = outcome(fixture) else { return };
        assert!(found == expected, "the order matters\n{expected}\n--- {files:#?}\n{found}");
    }
}

fn is_main(line: &str) -> bool {
    !["function ", "type ", "protocol ", "def ", "define "].iter().any(|it| line.starts_with(it))
}

/// The codes, messages and signatures, sorted. `None` if a line is no whole declaration.
fn outcome(mut fixture: Fixture) -> Option<String> {
    let diagnostics = fixture.check();
    if diagnostics.iter().any(|it| it.phase != Phase::Semantic) {
        return None;
    }
    let mut lines: Vec<_> =
        diagnostics.iter().map(|it| format!("{} {}", it.code, it.message)).collect();
    let types = fixture.types().replace("\n    ", " ").replace("\n}", " }");
    lines.extend(types.lines().map(str::to_owned));
    lines.sort();
    Some(lines.join("\n"))
}

#[test]
fn property_order_changes_nothing_in_broken_programs() {
    with_deep_stack(|| {
        for_each_seed(30, |rng| {
            let mut program = CrowdedProgram::new(rng);
            (0..rng.usize(..4)).for_each(|_| program.edit_keeping_syntax(rng));
            check_and_shrink(&program.text(), check_in_any_order);
        });
    });
}

#[test]
fn property_order_changes_nothing_in_well_typed_programs() {
    with_deep_stack(|| {
        for_each_seed(8, |rng| {
            let annotations = if rng.bool() { Annotations::None } else { Annotations::Some(0) };
            check_and_shrink(&TypedProgram::new(rng).text(annotations), check_in_any_order);
        });
    });
}

#[test]
fn the_caller_that_shows_a_macros_own_mistake_is_not_chosen_by_position() {
    check_in_any_order(
        "def m(x) => ((y) => [x]).missing();\nfunction a() => m(1);\nfunction b() => m(true);",
    );
}
