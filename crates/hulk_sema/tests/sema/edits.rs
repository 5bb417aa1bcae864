//! After any series of edits, a program's diagnostics and types are those of a fresh database.
//!
//! A series is a script, so that a failure can be shrunk and kept. Its commands are `== write PATH`
//! before the file's lines, `== remove PATH`, `== check`, and `== interrupt STEPS` for a check that
//! is stopped after that many steps.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use hulk_source::{Db, Diagnostic, Span, with_deep_stack};
use hulk_testing::{CrowdedProgram, check_and_shrink, for_each_seed};

use crate::fixture::Fixture;

const EDITS_IN_A_SERIES: usize = 40;

fn replay(script: &str) {
    let mut fixture = Fixture::default();
    let mut files = BTreeMap::new();
    for step in format!("\n{script}").split("\n== ") {
        let (command, text) = step.split_once('\n').unwrap_or((step, ""));
        match command.split_whitespace().collect::<Vec<_>>()[..] {
            ["write", path] => {
                fixture.write(path, text);
                files.insert(path.to_owned(), text.to_owned());
            }
            ["remove", path] if files.remove(path).is_some() => fixture.remove(path),
            ["interrupt", steps] => {
                fixture.db.interrupt().raise_after(steps.parse().unwrap_or(0));
                _ = fixture.program.check(&mut fixture.db);
                fixture.db.interrupt().clear();
            }
            ["check"] => {
                let mut fresh = Fixture::default();
                files.iter().for_each(|(path, text)| fresh.write(path, text));
                let (edited, fresh) = (outcome(&mut fixture), outcome(&mut fresh));
                assert!(edited == fresh, "the edits left a trace\n{edited}\n--- fresh:\n{fresh}");
            }
            // What shrinking leaves of a command.
            _ => {}
        }
    }
}

/// Every diagnostic in full, and every signature.
fn outcome(fixture: &mut Fixture) -> String {
    let diagnostics = fixture.check();
    let mut described: Vec<_> = diagnostics.iter().map(|it| describe(&fixture.db, it)).collect();
    described.sort();
    described.concat() + &fixture.types()
}

fn describe(db: &dyn Db, diagnostic: &Diagnostic) -> String {
    let Diagnostic { code, severity, message, primary, secondary, notes, help, .. } = diagnostic;
    let place = |span: Span| {
        let text = &span.file.text(db)[span.range];
        format!("{} {:?} `{text}`", span.file.path(db).display(), span.range)
    };
    let labels = std::iter::once(primary).chain(secondary);
    let details = (labels.map(|label| format!("{}: {}", place(label.span), label.message)))
        .chain(notes.iter().chain(help).cloned())
        .chain(diagnostic.suggestion.iter().map(|it| place(it.span) + &it.replacement));
    details.fold(format!("{severity:?} {code} {message}\n"), |all, it| all + "    " + &it + "\n")
}

fn random_script(rng: &mut Rng) -> String {
    let mut program = CrowdedProgram::new(rng);
    let (mut script, mut old) = (String::new(), BTreeMap::new());
    for _ in 0..EDITS_IN_A_SERIES {
        let new = program.files();
        for path in old.keys().filter(|&path| !new.contains_key(path)) {
            _ = writeln!(script, "== remove {path}");
        }
        for (path, text) in new.iter().filter(|&(path, text)| old.get(path) != Some(text)) {
            _ = write!(script, "== write {path}\n{text}");
        }
        match rng.u8(..10) {
            0 => {}
            1 => _ = writeln!(script, "== interrupt {}", rng.usize(..6)),
            2 => _ = writeln!(script, "== interrupt {}", rng.usize(..60)),
            _ => script += "== check\n",
        }
        program.edit(rng);
        old = new;
    }
    script
}

#[test]
fn property_edits_leave_no_trace() {
    with_deep_stack(|| for_each_seed(12, |rng| check_and_shrink(&random_script(rng), replay)));
}
