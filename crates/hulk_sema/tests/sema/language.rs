//! Runs the specification in `test_data/language`, whose `README.md` describes the format.
//!
//! Each page is written out again with the results that its programs have now, and must come out
//! as it was. `UPDATE_EXPECT=1` saves the new page instead.

use std::path::Path;

use expect_test::expect_file;
use hulk_ir::Module;
use hulk_runtime::{Console, RunOptions};
use hulk_source::{Diagnostic, Severity, Span, with_deep_stack};
use hulk_testing::samples;

use crate::fixture::Fixture;

const PROGRAM_FENCE: &str = "```hulk";
const RESULT_FENCE: &str = "\n```text\n";
const CLOSING_FENCE: &str = "```\n";

/// What a case claims of its program. An update never changes that, so it cannot turn an accepted
/// program into a rejected one.
#[derive(Clone, Copy, PartialEq)]
enum Claim {
    Runs,
    HasTypes,
    HasOneError,
    GetsAdvice,
}

impl Claim {
    fn of_tag(tag: &str) -> Claim {
        match tag.trim() {
            "" => Claim::Runs,
            "types" => Claim::HasTypes,
            "wrong" => Claim::HasOneError,
            "advice" => Claim::GetsAdvice,
            other => panic!("`{other}` is no kind of case"),
        }
    }

    fn holds_of(self, diagnostics: &[Diagnostic]) -> bool {
        match self {
            Claim::Runs => !diagnostics.iter().any(Diagnostic::is_error),
            Claim::HasTypes => diagnostics.is_empty(),
            Claim::HasOneError => matches!(diagnostics, [only] if only.is_error()),
            Claim::GetsAdvice => diagnostics.len() == 1,
        }
    }
}

#[test]
fn every_case_has_the_result_that_its_page_shows() {
    let pages = samples("language", "md");
    let failures: Vec<String> = std::thread::scope(|scope| {
        let threads: Vec<_> = pages
            .iter()
            .map(|(path, page)| scope.spawn(move || with_deep_stack(|| check_page(path, page))))
            .collect();
        threads.into_iter().flat_map(|it| it.join().expect("a page panicked")).collect()
    });
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// Describes each case that fails, since a difference of whole pages would be too long to read.
fn check_page(path: &Path, page: &str) -> Vec<String> {
    let is_updating = std::env::var_os("UPDATE_EXPECT").is_some();
    let (mut rest, mut updated, mut failures) = (page, String::new(), Vec::new());
    while let Some(start) = rest.find(PROGRAM_FENCE) {
        let line = page[..page.len() - rest.len() + start].lines().count() + 1;
        let place = format!("{}:{line}", path.file_name().expect("a file").display());
        let (block, after) = split_block(&rest[start + PROGRAM_FENCE.len()..]);
        let (tag, program) = block.split_once('\n').expect("a line after the fence");
        updated += &rest[..rest.len() - after.len()];
        // A new case has no result yet.
        let shown = after.strip_prefix(RESULT_FENCE).map(split_block);
        rest = shown.map_or(after, |(_, after)| after);
        let shown = shown.map(|(result, _)| result);

        match result_of(program, Claim::of_tag(tag)) {
            Ok(result) if is_updating || shown == Some(&result) => {
                updated += &format!("{RESULT_FENCE}{result}{CLOSING_FENCE}");
            }
            Ok(result) => {
                let shown = shown.unwrap_or_default();
                failures.push(format!("{place}\n{program}--- shown\n{shown}--- found\n{result}"));
            }
            Err(reason) => failures.push(format!("{place}\n{program}--- {reason}")),
        }
    }
    if failures.is_empty() {
        expect_file![path].assert_eq(&(updated + rest));
    }
    failures
}

/// The text before the fence that closes a block, and the text after it.
fn split_block(text: &str) -> (&str, &str) {
    text.split_once(CLOSING_FENCE).expect("every block is closed")
}

/// What the page should show under a program, or why the case's claim is false.
fn result_of(program: &str, claim: Claim) -> Result<String, String> {
    let files = split_files(program);
    let mut fixture = Fixture::default();
    for (path, text) in &files {
        fixture.write(path, text);
    }
    let diagnostics = fixture.check();
    if !claim.holds_of(&diagnostics) {
        return Err(format!("is not what its fence claims\n{}", fixture.report()));
    }

    let mut result = String::new();
    for diagnostic in &diagnostics {
        if files.len() > 1 {
            let span = diagnostic.primary.span;
            let (path, start) = (span.file.path(&fixture.db), span.start(&fixture.db));
            result += &format!("{}:{}: ", path.display(), start.line);
        }
        result += &headline(diagnostic);
    }
    match claim {
        Claim::Runs => result += &run(&fixture)?,
        Claim::HasTypes => result += &fixture.types(),
        Claim::HasOneError => {}
        Claim::GetsAdvice => result += &advice(&fixture, &diagnostics[0]),
    }
    Ok(result)
}

/// A line such as `// shapes.hulk` starts a file.
fn split_files(program: &str) -> Vec<(&str, String)> {
    let mut files: Vec<(&str, String)> = Vec::new();
    for line in program.lines() {
        let path = line.strip_prefix("// ").filter(|it| it.ends_with(".hulk"));
        match (path, files.last_mut()) {
            (Some(path), _) => files.push((path, String::new())),
            (None, Some((_, text))) => *text += &format!("{line}\n"),
            (None, None) => files.push(("main.hulk", format!("{line}\n"))),
        }
    }
    files
}

fn headline(diagnostic: &Diagnostic) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Relaxed => "relaxed",
        Severity::Warning => "warning",
    };
    format!("{severity}[{}]: {}\n", diagnostic.code, diagnostic.message)
}

/// All that a diagnostic says below its headline.
fn advice(fixture: &Fixture, diagnostic: &Diagnostic) -> String {
    let quote = |span: Span| {
        let text = &span.file.text(&fixture.db)[span.range];
        format!("{} {text:?}", span.start(&fixture.db))
    };
    let mut lines = Vec::new();
    for label in std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary) {
        lines.push(format!("at {} {}", quote(label.span), label.message));
    }
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    for fix in &diagnostic.fixes {
        lines.push(if fix.is_certain() { "fix:" } else { "guess:" }.to_owned());
        for edit in &fix.edits {
            lines.push(format!("  {} becomes {:?}", quote(edit.span), edit.replacement));
        }
    }
    lines.iter().map(|line| format!("  {}\n", line.trim_end())).collect()
}

/// Runs a checked program with and without the optimiser.
fn run(fixture: &Fixture) -> Result<String, String> {
    let mut module = hulk_lower::lower(&fixture.program.view(&fixture.db));
    let plain = interpret(&module);
    hulk_ir::optimize(&mut module);
    let optimised = interpret(&module);
    if plain != optimised {
        return Err(format!("prints\n{plain}--- but once optimised\n{optimised}"));
    }
    Ok(plain)
}

fn interpret(module: &Module) -> String {
    let mut output = Vec::new();
    let module = hulk_ir::Verified::new(module).unwrap();
    let result = hulk_vm::run(module, &RunOptions::default(), Console::new(&[][..], &mut output));
    let printed = String::from_utf8(output).expect("programs print UTF-8");
    match result {
        Ok(_) => printed,
        Err(error) => format!("{printed}stops with {}\n", error.code),
    }
}
