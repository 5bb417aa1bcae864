//! After any series of edits, a program's diagnostics and types are those of a fresh database.
//!
//! A series is a script, so that a failure can be shrunk and kept. Its commands are `== write PATH`
//! before the file's lines, `== remove PATH`, `== check`, `== interrupt STEPS` for a check that
//! is stopped after that many steps, and `== lend PATH` to check a file by itself and take it back.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use hulk_report::ReportedProgram;
use hulk_source::{Activity, Db, Diagnostic, Span, with_deep_stack};
use hulk_testing::{Annotations, CrowdedProgram, TypedProgram, check_and_shrink, for_each_seed};

use crate::fixture::Fixture;

const EDITS_IN_A_SERIES: usize = 40;

pub(crate) fn replay(script: &str) {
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
            ["lend", path] if files.contains_key(path) => {
                let (file, mut other) = (fixture.file(path), ReportedProgram::default());
                fixture.program.remove_file(file);
                other.add_file(file);
                _ = (other.check(&mut fixture.db), fixture.program.check(&mut fixture.db));
                fixture.program.add_file(file);
            }
            ["check"] => {
                let mut fresh = Fixture::default();
                files.iter().for_each(|(path, text)| fresh.write(path, text));
                let (edited, fresh) = (outcome(&mut fixture), outcome(&mut fresh));
                assert!(edited == fresh, "the edits left a trace\n{edited}\n--- fresh:\n{fresh}");
                assert_nothing_was_missed(&mut fixture);
            }
            // What shrinking leaves of a command.
            _ => {}
        }
    }
}

/// The driver asks only about the files that a change can reach. If it has overlooked one, salsa
/// finds a body of that file out of date as soon as it is asked.
fn assert_nothing_was_missed(fixture: &mut Fixture) {
    fixture.db.take_activity();
    fixture.program.revisit_all_files();
    fixture.check();
    assert_eq!(fixture.db.take_activity(), Activity::default(), "the driver missed a dependency");
}

/// Every diagnostic in full, every signature, and the solver's record.
fn outcome(fixture: &mut Fixture) -> String {
    let diagnostics = fixture.check();
    let mut described: Vec<_> = diagnostics.iter().map(|it| describe(&fixture.db, it)).collect();
    described.sort();
    // The trace ends with a list of slots, where one that nothing reads any more may linger.
    let trace = fixture.trace();
    described.concat() + &fixture.types() + trace.split("\nOutcome\n").next().unwrap_or_default()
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
        .chain(
            diagnostic
                .fixes
                .iter()
                .flat_map(|fix| &fix.edits)
                .map(|it| place(it.span) + &it.replacement),
        )
        .chain(diagnostic.fixes.iter().map(|fix| format!("{:?} {:?}", fix.certainty, fix.title)));
    details.fold(format!("{severity:?} {code} {message}\n"), |all, it| all + "    " + &it + "\n")
}

/// The script that goes through the versions that `next_version` gives: texts by file.
pub(crate) fn script(
    rng: &mut Rng,
    mut next_version: impl FnMut(&mut Rng) -> BTreeMap<usize, String>,
) -> String {
    let (mut script, mut old) = (String::new(), BTreeMap::new());
    for _ in 0..EDITS_IN_A_SERIES {
        let new = next_version(rng);
        for path in old.keys().filter(|&path| !new.contains_key(path)) {
            _ = writeln!(script, "== remove {path}");
        }
        for (path, text) in new.iter().filter(|&(path, text)| old.get(path) != Some(text)) {
            _ = write!(script, "== write {path}\n{text}");
        }
        match (rng.u8(..20), rng.choice(new.keys())) {
            (0, Some(path)) => _ = writeln!(script, "== lend {path}"),
            (1 | 2, _) => {}
            (3 | 4, _) => _ = writeln!(script, "== interrupt {}", rng.usize(..12)),
            (5 | 6, _) => _ = writeln!(script, "== interrupt {}", rng.usize(..60)),
            _ => script += "== check\n",
        }
        old = new;
    }
    script
}

#[test]
fn property_edits_to_a_crowded_program_leave_no_trace() {
    with_deep_stack(|| {
        for_each_seed(6, |rng| {
            let mut program = CrowdedProgram::new(rng);
            let script = script(rng, |rng| {
                program.edit(rng);
                program.files()
            });
            check_and_shrink(&script, replay);
        });
    });
}

/// Each declaration has a file, and gains or loses annotations, or is gone for a moment.
#[test]
fn property_edits_to_a_well_typed_program_leave_no_trace() {
    with_deep_stack(|| {
        for_each_seed(1, |rng| {
            let program = TypedProgram::new(rng);
            let declarations: Vec<&str> = program.marked_text().lines().collect();
            let mut forms = vec![Annotations::None; declarations.len()];
            let script = script(rng, |rng| {
                let all = [Annotations::All, Annotations::Some(rng.u64(..)), Annotations::None];
                forms[rng.usize(..declarations.len())] = all[rng.usize(..all.len())];
                let texts = forms.iter().zip(&declarations).map(|(form, it)| form.apply(it) + "\n");
                let absent = rng.usize(..3 * declarations.len());
                texts.enumerate().filter(|(path, _)| *path != absent).collect()
            });
            check_and_shrink(&script, replay);
        });
    });
}

#[test]
fn an_override_takes_its_inherited_result_at_one_time_whenever_it_is_woken() {
    for steps in 0..20 {
        replay(&format!(
            "== write a
function g(x) => if (true) new A[][1] {{ y -> g(1) }} else x[0][0];
== write b
type C {{ m(x) => x; }}
== interrupt {steps}
== write b
type C inherits A {{ m() => self.m(); }}
type A {{ m() => g(); }}
== check"
        ));
    }
}

/// Nothing wakes `pick` or `wrap` themselves. Their types are made from those of other slots.
#[test]
fn the_type_of_a_function_value_follows_its_parts_and_their_hierarchy() {
    replay(
        "== write values
function pick() => if (rand() < 1) cat else dog;
function same() => pick();
function wrap() => () => [same()];
function cat() => new Cat();
== write dog
function dog() => new Dog();
== write types
type Pet {} type Cat inherits Pet {} type Dog inherits Pet {}
== check
== write types
type Pet {} type Cat inherits Pet {} type Dog {}
== check
== write dog
function dog() => new Cat();
== check",
    );
}
