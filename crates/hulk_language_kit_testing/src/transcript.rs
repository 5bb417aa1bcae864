//! A diagnostic as compact text that still shows all of it.

use std::fmt::Write as _;

use hulk_source::{Db, Diagnostic, Label};

pub fn render(db: &dyn Db, diagnostic: &Diagnostic) -> String {
    let Diagnostic { code, message, primary, secondary, notes, help, .. } = diagnostic;
    let severity = if diagnostic.is_error() { "error" } else { "warning" };
    let mut text = format!("{severity}[{code}]: {message}\n");
    for Label { span, message } in std::iter::once(primary).chain(secondary) {
        let marked: String = span.file.text(db)[span.range].chars().take(50).collect();
        let line = format!("  {} {marked:?} {message}", span.start(db));
        _ = writeln!(text, "{}", line.trim_end());
    }
    text.extend(notes.iter().map(|note| format!("  note: {note}\n")));
    text.extend(help.iter().map(|help| format!("  help: {help}\n")));
    text.extend(diagnostic.suggestion().map(|fix| format!("  fix: {:?}\n", fix.replacement)));
    text
}
