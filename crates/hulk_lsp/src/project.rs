//! The workspace with the editor's open documents laid over it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::{
    DidChangeTextDocumentParams, Location, TextDocumentContentChangeEvent as Change,
    TextDocumentItem, Uri,
};
use hulk_ide::Analysis;
use hulk_project::{Language, Report, Workspace};
use hulk_source::{Database, Db, Interrupt, Interrupted, SourceFile, Span};

use crate::positions::Positions;
use crate::{Options, uri};

pub(crate) struct Project {
    workspace: Workspace,
    options: Options,
    documents: HashMap<Uri, Document>,
    /// `None` if anything has changed since the last check.
    report: Option<Report>,
}

struct Document {
    path: PathBuf,
    text: String,
    version: i32,
}

impl Project {
    pub(crate) fn new(options: Options) -> Project {
        let workspace = Workspace::new(options.language);
        Project { workspace, options, documents: HashMap::new(), report: None }
    }

    pub(crate) fn interrupt(&self) -> &Interrupt {
        self.workspace.db().interrupt()
    }

    /// For telling the workspace of a change.
    pub(crate) fn change(&mut self) -> &mut Workspace {
        self.report = None;
        &mut self.workspace
    }

    /// The document becomes a root, so it is checked even if it is ignored or outside every folder.
    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        let TextDocumentItem { uri, language_id, version, text } = item;
        self.close(&uri);
        let path = self.path_for(&uri, language_id.as_str());
        self.change().add_root(&path);
        self.change().set_buffer(&path, as_source(&text));
        self.documents.insert(uri, Document { path, text, version });
    }

    /// The workspace knows files by path, and their languages by its ending. So a document that
    /// lacks either gets one that is on no disk.
    fn path_for(&self, uri: &Uri, language_id: &str) -> PathBuf {
        let nowhere = || std::env::temp_dir().join(".hulk-unsaved").join(uri::as_file_name(uri));
        let path = uri::to_path(uri).unwrap_or_else(nowhere);
        let assumed = self.options.language.unwrap_or(Language::Hulk);
        match Language::ALL.into_iter().find(|language| language.name() == language_id) {
            Some(language) if language != assumed && Language::of_path(&path).is_none() => {
                path.with_added_extension(language.name())
            }
            _ => path,
        }
    }

    pub(crate) fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let uri = &params.text_document.text_document_identifier.uri;
        let Some(document) = self.documents.get_mut(uri) else { return };
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(it) => document.text = it.text,
                Change::TextDocumentContentChangePartial(it) => {
                    let range = Positions::of_text(&document.text).text_range(it.range);
                    document.text.replace_range(std::ops::Range::<usize>::from(range), &it.text);
                }
            }
        }
        document.version = params.text_document.version;
        self.workspace.set_buffer(&document.path, as_source(&document.text));
        self.report = None;
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        if let Some(Document { path, .. }) = self.documents.remove(uri) {
            self.change().close_buffer(&path);
            self.change().remove_root(&path);
        }
    }

    /// Checks what has changed, if anything has.
    pub(crate) fn checked(&mut self) -> Result<Checked<'_>, Interrupted> {
        let report = match self.report.take() {
            Some(report) => report,
            None => {
                let mut report = self.workspace.check()?;
                // Only a watcher shows them, and they would pile up.
                self.workspace.take_changes();
                if self.options.strict {
                    report.make_strict();
                }
                report
            }
        };
        let (workspace, documents) = (&self.workspace, &self.documents);
        Ok(Checked { db: workspace.db(), report: self.report.insert(report), workspace, documents })
    }

    /// For when nobody is waiting.
    pub(crate) fn collect_garbage(&mut self) {
        if self.workspace.collect_garbage() {
            self.report = None;
        }
    }
}

/// Some editors pass a byte-order mark on. A space in its place keeps every position.
fn as_source(text: &str) -> String {
    text.strip_prefix('\u{feff}').map_or_else(|| text.to_owned(), |rest| format!(" {rest}"))
}

/// A project with nothing left to check.
pub(crate) struct Checked<'a> {
    pub(crate) db: &'a Database,
    pub(crate) report: &'a Report,
    workspace: &'a Workspace,
    documents: &'a HashMap<Uri, Document>,
}

impl<'a> Checked<'a> {
    /// The file behind `uri`, in any language, with its program's analysis if that is HULK.
    pub(crate) fn file(&self, uri: &Uri) -> Option<(SourceFile, Option<Analysis<'a>>)> {
        let path =
            self.documents.get(uri).map(|it| it.path.clone()).or_else(|| uri::to_path(uri))?;
        let program = self.workspace.program_of(&path)?.hulk();
        Some((self.workspace.file(&path)?, program.map(|it| Analysis::new(self.db, it))))
    }

    pub(crate) fn hulk_programs(&self) -> Vec<Analysis<'a>> {
        let programs = self.workspace.programs().into_iter().filter_map(|it| it.hulk());
        programs.map(|program| Analysis::new(self.db, program)).collect()
    }

    /// Of each open document.
    pub(crate) fn versions(&self) -> HashMap<Uri, i32> {
        self.documents.iter().map(|(uri, document)| (uri.clone(), document.version)).collect()
    }

    pub(crate) fn locator(&self) -> Locator<'a> {
        let file = |path: &Path| self.workspace.file(path);
        let open = self.documents.iter().filter_map(|(uri, it)| Some((file(&it.path)?, uri)));
        Locator { db: self.db, open: open.collect(), files: HashMap::new() }
    }
}

/// Turns spans into locations, and prepares each file for that once.
pub(crate) struct Locator<'a> {
    db: &'a Database,
    /// An open document keeps the URI by which the client knows it.
    open: HashMap<SourceFile, &'a Uri>,
    files: HashMap<SourceFile, (Uri, Positions<'a>)>,
}

impl<'a> Locator<'a> {
    pub(crate) fn file(&mut self, file: SourceFile) -> &(Uri, Positions<'a>) {
        self.files.entry(file).or_insert_with(|| {
            let own = self.open.get(&file).map(|uri| Uri::clone(uri));
            let uri = own.unwrap_or_else(|| uri::from_path(file.path(self.db)));
            (uri, Positions::of_file(self.db, file))
        })
    }

    pub(crate) fn location(&mut self, span: Span) -> Location {
        let (uri, positions) = self.file(span.file);
        Location { uri: uri.clone(), range: positions.range(span.range) }
    }
}
