//! A diagnostic as the protocol has it.

use gen_lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range};
use hulk_project::Problem;
use hulk_source::{Code, Label};

use crate::checked::Locator;

pub(crate) fn convert(
    diagnostic: &hulk_source::Diagnostic,
    locator: &mut Locator<'_>,
) -> Diagnostic {
    let label = Some(diagnostic.primary.message.clone()).filter(|label| !label.is_empty());
    let notes = diagnostic.notes.iter().map(|note| format!("note: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let range = locator.location(diagnostic.primary.span).range;
    let (mut related, mut places) = (Vec::new(), Vec::new());
    for Label { span, message } in &diagnostic.secondary {
        if locator.project.client.takes_related_information {
            let location = locator.location(*span);
            related.push(DiagnosticRelatedInformation { location, message: message.clone() });
        } else if !message.is_empty() {
            let db = locator.project.db;
            let name = span.file.path(db).file_name().unwrap_or_default().display();
            places.push(format!("{name}:{}: {message}", span.start(db)));
        }
    }
    let headline = [diagnostic.message.clone()].into_iter();
    let lines = headline.chain(label).chain(places).chain(notes).chain(help);
    let severity =
        if diagnostic.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning };
    Diagnostic {
        related_information: Some(related).filter(|related| !related.is_empty()),
        ..plain(range, severity, diagnostic.code, lines)
    }
}

pub(crate) fn unreadable(problem: &Problem) -> Diagnostic {
    let help = problem.help().map(|help| format!("help: {help}"));
    let lines = [problem.message()].into_iter().chain(help);
    plain(Range::default(), DiagnosticSeverity::Error, problem.code(), lines)
}

fn plain(
    range: Range,
    severity: DiagnosticSeverity,
    code: Code,
    lines: impl Iterator<Item = String>,
) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(severity),
        code: Some(code.to_string().into()),
        code_description: None,
        source: Some("hulk".to_owned()),
        message: lines.collect::<Vec<_>>().join("\n").into(),
        tags: None,
        related_information: None,
        data: None,
    }
}
