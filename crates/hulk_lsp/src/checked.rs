//! A project with nothing left to check: from the client's URIs to its files, and back.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::Arc;

use gen_lsp_types::{Location, Uri};
use hulk_ide::Analysis;
use hulk_project::{Program, Report, Workspace};
use hulk_source::{Database, Diagnostic, SourceFile, Span};

use crate::capabilities::Client;
use crate::documents::{Document, Documents};
use crate::positions::Positions;
use crate::prover::Prover;
use crate::uri;

pub(crate) struct Checked<'a> {
    pub(crate) db: &'a Database,
    pub(crate) client: &'a Client,
    pub(crate) report: &'a Report,
    pub(crate) documents: &'a Documents,
    pub(crate) workspace: &'a Workspace,
    pub(crate) prover: &'a Prover,
    /// The documents that hold just the text that a file was checked with. The first speaks for it.
    open: HashMap<SourceFile, Vec<&'a Document>>,
    /// An answer has edits to a file that is not open, and is right only if the disk is as we read it.
    pub(crate) has_edited_a_closed_file: Cell<bool>,
}

impl<'a> Checked<'a> {
    pub(crate) fn new(
        workspace: &'a Workspace,
        report: &'a Report,
        documents: &'a Documents,
        client: &'a Client,
        prover: &'a Prover,
    ) -> Checked<'a> {
        let mut open = HashMap::<_, Vec<&Document>>::new();
        for document in documents.latest_first() {
            for (file, _) in workspace.files_at(&document.path) {
                let same = open.entry(file).or_default();
                if same.first().is_none_or(|latest| latest.text == document.text) {
                    same.push(document);
                }
            }
        }
        let has_edited_a_closed_file = Cell::new(false);
        Checked {
            db: workspace.db(),
            client,
            report,
            documents,
            workspace,
            prover,
            open,
            has_edited_a_closed_file,
        }
    }

    /// Has answers name a file by `uri`, if it is open under that and others.
    pub(crate) fn prefer(&mut self, uri: &Uri) {
        let Some(preferred) = self.documents.get(uri) else { return };
        for documents in self.open.values_mut() {
            documents.sort_by_key(|document| document.uri != preferred.uri);
        }
    }

    /// The file behind `uri`, with its program. A document is no file while another one on the same
    /// file has a later and different text, since its positions would mean nothing.
    pub(crate) fn file(&self, uri: &Uri) -> Option<(SourceFile, &'a Program)> {
        let document = self.documents.get(uri);
        let path = document.map(|it| it.path.clone()).or_else(|| uri::to_path(uri))?;
        let file = self.workspace.file(&path)?;
        let is_shadowed = document.is_some_and(|document| {
            self.documents_of(file).iter().all(|it| it.uri != document.uri)
        });
        Some((file, self.workspace.program_of(&path).filter(|_| !is_shadowed)?))
    }

    pub(crate) fn documents_of(&self, file: SourceFile) -> &[&'a Document] {
        self.open.get(&file).map_or(&[], Vec::as_slice)
    }

    /// Each file that is open, with the URIs of its documents.
    pub(crate) fn open_files(&self) -> impl Iterator<Item = (SourceFile, Vec<Uri>)> {
        self.open.iter().map(|(file, all)| (*file, all.iter().map(|it| it.uri.clone()).collect()))
    }

    /// By position.
    pub(crate) fn diagnostics_of(&self, file: SourceFile) -> &'a [Arc<Diagnostic>] {
        let list = self.report.by_file.iter().find(|list| list.file == file);
        list.map_or(&[], |list| &list.diagnostics)
    }

    /// Notes that an answer edits `file`, and gives its version if it is open.
    pub(crate) fn version_to_edit(&self, file: SourceFile) -> Option<i32> {
        let version = self.documents_of(file).first().map(|document| document.version);
        self.has_edited_a_closed_file.update(|has| has || version.is_none());
        version
    }

    /// `file` as each program has it, itself included. Programs can share a file through links.
    pub(crate) fn in_every_program(&self, file: SourceFile) -> Vec<(SourceFile, &'a Program)> {
        self.workspace.files_at(file.path(self.db))
    }

    pub(crate) fn analysis(&self, program: &'a Program) -> Box<dyn Analysis + 'a> {
        hulk_ide::analyse(self.db, program.compilation())
    }

    pub(crate) fn analyses(&self) -> Vec<Box<dyn Analysis + 'a>> {
        self.workspace.programs().into_iter().map(|it| self.analysis(it)).collect()
    }

    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator { project: self, files: HashMap::new() }
    }
}

/// Turns spans into locations, and prepares each file for that once.
pub(crate) struct Locator<'a> {
    pub(crate) project: &'a Checked<'a>,
    files: HashMap<SourceFile, (Uri, Positions<'a>)>,
}

impl<'a> Locator<'a> {
    /// An open document keeps the URI by which the client knows it.
    pub(crate) fn file(&mut self, file: SourceFile) -> &(Uri, Positions<'a>) {
        let project = self.project;
        self.files.entry(file).or_insert_with(|| {
            let own = project.documents_of(file).first().map(|document| document.uri.clone());
            let uri = own.unwrap_or_else(|| uri::from_path(file.path(project.db)));
            (uri, Positions::of_file(project.db, file))
        })
    }

    pub(crate) fn location(&mut self, span: Span) -> Location {
        let (uri, positions) = self.file(span.file);
        Location { uri: uri.clone(), range: positions.range(span.range) }
    }
}
