//! The order of declarations, and the files that they are in, change no type and no diagnostic.

use fastrand::Rng;
use hulk_source::{Phase, with_deep_stack};
use hulk_testing::{Annotations, CrowdedProgram, TypedProgram, check_and_shrink, for_each_seed};

use crate::fixture::Fixture;

const ARRANGEMENTS: u64 = 4;

/// `text` has one declaration on each line.
fn check_in_any_order(text: &str) {
    let (mains, declarations): (Vec<&str>, Vec<&str>) = text.lines().partition(|it| is_main(it));
    // Several main expressions would be a relaxed form in one file, and an error in two.
    let main = if mains.len() > 1 { format!("{{ {} }}", mains.join(" ")) } else { mains.concat() };
    let whole = format!("{}\n{main}", declarations.join("\n"));
    let expected = outcome(Fixture::new(&[("all", &whole)]));
    for seed in 0..ARRANGEMENTS {
        let mut rng = Rng::with_seed(seed);
        let mut lines = declarations.clone();
        rng.shuffle(&mut lines);
        // What follows the main expression in its file would be a relaxed form.
        lines.push(&main);
        let mut files = vec![String::new(); 1 << seed];
        for line in lines {
            *rng.choice(&mut files).expect("there is a file") += &format!("{line}\n");
        }
        let mut fixture = Fixture::default();
        for (path, text) in files.iter().enumerate() {
            fixture.write(&path.to_string(), text);
        }
        let found = outcome(fixture);
        assert!(found == expected, "the order matters\n{expected}\n--- {files:#?}\n{found}");
    }
}

fn is_main(line: &str) -> bool {
    !["function ", "type ", "protocol ", "def ", "define "].iter().any(|it| line.starts_with(it))
}

/// The codes, messages and signatures, sorted.
fn outcome(mut fixture: Fixture) -> String {
    let diagnostics = fixture.check();
    let parses = diagnostics.iter().all(|it| it.phase == Phase::Semantic);
    assert!(parses, "each line must be a whole declaration, in any order\n{}", fixture.report());
    let mut lines: Vec<_> =
        diagnostics.iter().map(|it| format!("{} {}", it.code, it.message)).collect();
    let types = fixture.types().replace("\n    ", " ").replace("\n}", " }");
    lines.extend(types.lines().map(str::to_owned));
    lines.sort();
    lines.join("\n")
}

#[test]
fn property_order_changes_nothing_in_broken_programs() {
    with_deep_stack(|| {
        for_each_seed(30, |rng| {
            let mut program = CrowdedProgram::new(rng);
            for _ in 0..rng.usize(..4) {
                program.edit_keeping_syntax(rng);
            }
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
