//! Keeps the client's diagnostics equal to the last report, for open files and all others.

use std::collections::HashMap;

use gen_lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Range,
    Uri,
};
use hulk_project::{FileDiagnostics, Problem};
use hulk_source::{Code, Label};

use crate::checked::{Checked, Locator};
use crate::uri;

/// More would only slow the editor down.
const MOST_IN_A_FILE: usize = 1_000;

/// What the client was last told.
#[derive(Default)]
pub(crate) struct Published {
    diagnostics: HashMap<Uri, Vec<Diagnostic>>,
    versions: HashMap<Uri, i32>,
}

impl Published {
    /// The notifications that bring the client up to date. An edited document gets one even if its
    /// diagnostics are the same, since the client has moved them along with the text.
    pub(crate) fn update(&mut self, project: &Checked<'_>) -> Vec<PublishDiagnosticsParams> {
        let versions = project.documents.latest_first().map(|it| (it.uri.clone(), it.version));
        let now = Published { diagnostics: by_file(project), versions: versions.collect() };
        let before = std::mem::replace(self, now);
        let known =
            self.versions.keys().chain(self.diagnostics.keys()).chain(before.diagnostics.keys());
        let mut changed: Vec<&Uri> = known
            .filter(|uri| {
                let version = self.versions.get(uri);
                self.diagnostics.get(uri) != before.diagnostics.get(uri)
                    || version.is_some() && version != before.versions.get(uri)
            })
            .collect();
        // A client may take two spellings of a URI for one, so clearing either must come first.
        changed.sort_by_key(|uri| (self.diagnostics.contains_key(uri), &uri.0));
        changed.dedup();
        let notification = |uri: &Uri| PublishDiagnosticsParams {
            uri: uri.clone(),
            version: self.versions.get(uri).copied(),
            diagnostics: self.diagnostics.get(uri).cloned().unwrap_or_default(),
        };
        changed.into_iter().map(notification).collect()
    }

    pub(crate) fn open_documents(&self) -> usize {
        self.versions.len()
    }
}

fn by_file(project: &Checked<'_>) -> HashMap<Uri, Vec<Diagnostic>> {
    let mut locator = project.locator();
    let mut files = HashMap::new();
    for &FileDiagnostics { file, diagnostics: ref all, .. } in &project.report.by_file {
        let converted = all.iter().take(MOST_IN_A_FILE).map(|it| convert(it, &mut locator));
        let converted: Vec<_> = converted.collect();
        let others = project.documents_of(file).iter().skip(1).map(|it| it.uri.clone());
        for uri in others.chain([locator.file(file).0.clone()]) {
            // Programs that share the file may agree on its mistakes.
            let known: &mut Vec<Diagnostic> = files.entry(uri).or_default();
            let new = Vec::from_iter(converted.iter().filter(|it| !known.contains(it)).cloned());
            known.extend(new);
        }
    }
    // A folder without sources is no mistake in an editor.
    for problem in project.report.problems.iter().filter(|problem| problem.path.is_file()) {
        files.insert(uri::from_path(&problem.path), vec![unreadable(problem)]);
    }
    files
}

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

fn unreadable(problem: &Problem) -> Diagnostic {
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
