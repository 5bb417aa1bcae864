//! The workspace with the editor's open documents laid over it.

use gen_lsp_types::{
    DidChangeTextDocumentParams, FileChangeType, FileEvent, PublishDiagnosticsParams,
    TextDocumentItem, Uri,
};
use hulk_project::{ChangeKind, Language, Report, Workspace};
use hulk_source::{Db, Decoded, Encoding, Interrupt, Interrupted};

use crate::capabilities::Client;
use crate::checked::Checked;
use crate::documents::{Document, Documents};
use crate::prover::Prover;
use crate::published::Published;
use crate::{Options, uri};

pub(crate) struct Project {
    workspace: Workspace,
    options: Options,
    pub(crate) client: Client,
    documents: Documents,
    prover: Prover,
    /// `None` if anything has changed since the last check.
    report: Option<Report>,
}

impl Project {
    pub(crate) fn new(options: Options) -> Project {
        let mut workspace = Workspace::new(options.language);
        workspace.set_strict(options.strict);
        Project {
            workspace,
            options,
            client: Client::default(),
            documents: Documents::default(),
            prover: Prover::default(),
            report: None,
        }
    }

    pub(crate) fn interrupt(&self) -> &Interrupt {
        self.workspace.db().interrupt()
    }

    pub(crate) fn documents(&self) -> &Documents {
        &self.documents
    }

    /// For telling the workspace of a change.
    pub(crate) fn change(&mut self) -> &mut Workspace {
        self.report = None;
        &mut self.workspace
    }

    /// Hears of events on disk, and says whether any calls for a check.
    pub(crate) fn hear(&mut self, events: &[FileEvent]) -> bool {
        let mut matters = false;
        for event in events {
            let Some(path) = uri::to_path(&event.uri) else { continue };
            // A directory "changes" with each of its entries, which have events of their own.
            if event.kind != FileChangeType::Changed || !path.is_dir() {
                matters |= self.workspace.path_changed(&path);
            }
        }
        if matters {
            self.report = None;
        }
        matters
    }

    /// A file becomes a root, so it is checked even if it is ignored or outside every folder.
    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let document = Document::new(item, self.options.language.unwrap_or(Language::Hulk));
        if document.is_on_disk() {
            self.change().add_root(&document.path);
        }
        self.store(document);
    }

    pub(crate) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let uri = &params.text_document.text_document_identifier.uri;
        let Some(mut document) = self.documents.take(uri) else { return };
        for change in params.content_changes {
            document.apply(change);
        }
        document.version = params.text_document.version;
        self.store(document);
    }

    fn store(&mut self, document: Document) {
        let text = document.source();
        if document.is_on_disk() {
            self.change().set_buffer(&document.path, text);
        } else {
            self.change().set_text(&document.path, Ok(Decoded { text, encoding: Encoding::Utf8 }));
        }
        self.documents.push(document);
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        if let Some(document) = self.documents.take(uri) {
            self.change().remove_root(&document.path);
            self.change().close_buffer(&document.path);
        }
    }

    /// Checks what has changed, if anything has.
    pub(crate) fn checked(&mut self) -> Result<Checked<'_>, Interrupted> {
        let report = match self.report.take() {
            Some(report) => report,
            None => self.workspace.check()?,
        };
        let report = self.report.insert(report);
        Ok(Checked::new(&self.workspace, report, &self.documents, &self.client, &self.prover))
    }

    /// Checks, and gives the notifications that bring the client's diagnostics up to date.
    pub(crate) fn publish(
        &mut self,
        published: &mut Published,
    ) -> Result<Vec<PublishDiagnosticsParams>, Interrupted> {
        self.checked()?;
        let changes = self.workspace.take_changes().into_iter();
        let modified = changes.filter(|change| change.kind == ChangeKind::Modified);
        let files = modified.flat_map(|change| self.workspace.files_at(&change.path));
        let edited = Vec::from_iter(files.map(|(file, _)| file));
        Ok(published.update(&self.checked()?, &edited))
    }

    /// For when nobody is waiting. Says whether there is a new database.
    pub(crate) fn use_idle_time(&mut self) -> bool {
        let is_new = self.workspace.use_idle_time();
        if is_new {
            (self.report, self.prover) = (None, Prover::default());
        }
        is_new
    }

    /// After a panic, which may have left any database half changed.
    pub(crate) fn restart(&mut self) {
        self.change().restart();
        self.prover = Prover::default();
    }
}
