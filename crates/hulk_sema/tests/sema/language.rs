//! The rules of the language, each with programs that it accepts and programs that it rejects.
//!
//! Outputs, types and codes come from the rules, and are written out. Only wording is a snapshot.

mod combinations;
mod expressions;
mod hierarchy;
mod inference;
mod macros;
mod names;
mod protocols;
mod relaxed;
mod running;
mod synthesis;

use expect_test::Expect;
use hulk_ir::Module;
use hulk_runtime::{Console, RunOptions};
use hulk_source::Severity;

use crate::fixture::Fixture;

/// The lines that a run printed, and the code of the error that ended it.
type Outcome = (Vec<String>, Option<String>);

/// The program must have exactly these diagnostics, none of them an error.
#[track_caller]
fn checked(source: &str, diagnostics: &[(Severity, &str)]) -> Fixture {
    let mut fixture = Fixture::new(&[("main", source)]);
    let found: Vec<_> = fixture.check().iter().map(|it| (it.severity, it.code.0)).collect();
    assert_eq!(found, diagnostics, "{}", fixture.report());
    fixture
}

fn interpret(module: &Module) -> Outcome {
    assert_eq!(hulk_ir::verify(module), Ok(()));
    let mut output = Vec::new();
    let result = hulk_vm::run(module, &RunOptions::default(), Console::new(&[][..], &mut output));
    let lines = String::from_utf8(output).unwrap().lines().map(str::to_owned).collect();
    (lines, result.err().map(|error| error.code.to_string()))
}

/// Runs a checked program with and without the optimiser.
#[track_caller]
fn runs(fixture: &Fixture, lines: &[&str], error: Option<&str>) {
    let expected = (lines.iter().map(|&it| it.to_owned()).collect(), error.map(str::to_owned));
    let mut module = fixture.program.lower(&fixture.db);
    assert_eq!(interpret(&module), expected);
    hulk_ir::optimize(&mut module);
    assert_eq!(interpret(&module), expected, "once optimised");
}

#[track_caller]
fn prints(source: &str, lines: &[&str]) {
    runs(&checked(source, &[]), lines, None);
}

#[track_caller]
fn warns(source: &str, code: &str, lines: &[&str]) {
    runs(&checked(source, &[(Severity::Warning, code)]), lines, None);
}

/// The program has one form that `--strict` rejects.
#[track_caller]
fn tolerates(source: &str, code: &str, lines: &[&str]) {
    runs(&checked(source, &[(Severity::Relaxed, code)]), lines, None);
}

/// The program checks, prints these lines and then stops with a run-time error.
#[track_caller]
fn fails(source: &str, code: &str, lines: &[&str]) {
    runs(&checked(source, &[]), lines, Some(code));
}

/// The program checks, and these are among its signatures.
#[track_caller]
fn infers(source: &str, signatures: &[&str]) {
    let types = checked(source, &[]).types();
    let found: Vec<_> = types.lines().map(|it| it.trim_matches([' ', ';', '{', '}'])).collect();
    for signature in signatures {
        assert!(found.contains(signature), "`{signature}` is not among\n{types}");
    }
}

/// The program has one mistake, so it gets one error.
#[track_caller]
fn rejects(source: &str, code: &str, message: Expect) {
    let mut fixture = Fixture::new(&[("main", source)]);
    match &fixture.check()[..] {
        [only] if only.is_error() && only.code.0 == code => message.assert_eq(&only.message),
        _ => panic!("expected only {code}, found:\n{}", fixture.report()),
    }
}
