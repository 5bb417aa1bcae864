//! A well-typed program checks, and prints what the definition says however it is compiled.

use hulk_ir::Module;
use hulk_runtime::RunOptions;
use hulk_source::with_deep_stack;
use hulk_testing::{Annotations, Features, TypedProgram, check_and_shrink, for_each_seed};

use super::{Checked, mutation};
use crate::support::{run_all_ways, run_some_way, transcript, verified};

/// Gives `property` the marked text of generated programs.
fn for_each_program(quick_rounds: u64, property: impl Fn(&str, &TypedProgram) + Sync) {
    with_deep_stack(|| {
        for_each_seed(quick_rounds, |rng| {
            let program = TypedProgram::new(rng);
            check_and_shrink(program.marked_text(), |text| {
                // Shrinking can take away the end of a loop.
                if text == program.marked_text() || mutation::ends(&Annotations::All.apply(text)) {
                    property(text, &program);
                }
            });
        });
    });
}

fn interpret(module: &Module) -> String {
    transcript(b"", |console| hulk_vm::run(verified(module), &RunOptions::default(), console))
}

fn output(text: &str) -> String {
    interpret(&Checked::new(text).lower())
}

#[test]
fn property_a_well_typed_program_prints_the_same_in_every_mode() {
    for_each_program(6, |marked, _| {
        let output = run_all_ways(&Checked::new(&Annotations::All.apply(marked)).lower());
        assert!(!output.contains("error["), "a run-time error\n{output}");
    });
}

/// More programs, in one mode each. The whole program picks the mode, so that shrinking keeps it.
#[test]
fn property_a_well_typed_program_prints_the_same_in_a_random_mode() {
    for_each_program(20, |marked, program| {
        let module = Checked::new(&Annotations::All.apply(marked)).lower();
        run_some_way(&module, program.marked_text().len() as u64);
    });
}

#[test]
fn property_a_well_typed_program_prints_what_its_syntax_tree_says() {
    for_each_program(40, |marked, program| {
        let text = Annotations::All.apply(marked);
        let compiled = output(&text);
        if !program.inspects_signatures() {
            let run =
                hulk_walker::run(&hulk_syntax::parse(&text).tree(), Features::ALL, usize::MAX);
            let expected = run.expect("the walker runs all that is generated").output;
            assert!(compiled == expected, "another output\n{compiled}--- expected:\n{expected}");
        }
    });
}

#[test]
fn property_annotations_change_no_output() {
    for_each_program(15, |marked, program| {
        let expected = output(&Annotations::All.apply(marked));
        for annotations in [Annotations::OnVariables, Annotations::Some(0), Annotations::None] {
            let checked = Checked::new(&annotations.apply(marked));
            if checked.errors.is_empty() {
                let found = interpret(&checked.lower());
                assert!(
                    found == expected || program.inspects_signatures(),
                    "another output with {annotations:?}\n{found}--- expected:\n{expected}"
                );
            }
        }
    });
}

#[test]
fn property_the_expanded_program_prints_the_same() {
    for_each_program(15, |marked, _| {
        let checked = Checked::new(&Annotations::All.apply(marked));
        let (expected, expanded) = (interpret(&checked.lower()), checked.expanded());
        let found = output(&expanded);
        assert!(found == expected, "another output\n{found}--- expected:\n{expected}\n{expanded}");
    });
}
