//! Any text checks, and what has no error lowers to valid IR that stays valid when optimised.

#![no_main]

use std::ops::Range;

use hulk_report::ReportedProgram;
use hulk_source::{Database, Diagnostic, SourceFile, with_deep_stack};

libfuzzer_sys::fuzz_target!(|text: &str| with_deep_stack(|| check(text)));

fn check(text: &str) {
    let (mut db, mut program) = (Database::default(), ReportedProgram::default());
    let file = SourceFile::new(&db, "input".into(), text.to_owned());
    program.add_file(file);
    let diagnostics = program.check(&mut db).expect("nothing interrupts");
    for label in diagnostics.iter().flat_map(|it| it.secondary.iter().chain([&it.primary])) {
        assert!(text.get(Range::<usize>::from(label.span.range)).is_some(), "a label is outside the text");
    }
    program.dump_types(&db, file);
    program.dump_expanded(&db, file);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        let mut module = hulk_lower::lower(&program.view(&db));
        assert_eq!(hulk_ir::verify(&module), Ok(()));
        hulk_ir::optimize(&mut module);
        assert_eq!(hulk_ir::verify(&module), Ok(()));
    }
}
