//! The documents that are open in the editor, and where each stands in the workspace.

use std::path::PathBuf;

use gen_lsp_types::{TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use hulk_project::Language;

use crate::positions::Positions;
use crate::uri;

pub(crate) struct Document {
    /// As the client spelt it on opening.
    pub(crate) uri: Uri,
    pub(crate) version: i32,
    pub(crate) text: String,
    /// What the workspace calls it. If the document is on no disk, this is a mere name.
    pub(crate) path: PathBuf,
    /// What the URI leads to, however it is spelt. `None` for a buffer that was never saved.
    file: Option<PathBuf>,
}

impl Document {
    /// `assumed` is the language of a file whose ending does not tell.
    pub(crate) fn new(item: TextDocumentItem, assumed: Language) -> Document {
        let TextDocumentItem { uri, language_id, version, text } = item;
        // Neovim gives a buffer without a name the URI `file://`, which is the root directory.
        let file = uri::to_path(&uri).filter(|path| !path.is_dir());
        let mut path = file.clone().unwrap_or_else(|| uri::as_file_name(&uri).into());
        // The workspace tells a language by the ending, so a document that lacks one is given it.
        let named = Language::ALL.into_iter().find(|it| it.name() == language_id.as_str());
        if let Some(language) =
            named.filter(|it| *it != assumed && Language::of_path(&path).is_none())
        {
            path.add_extension(language.name());
        }
        Document { uri, version, text, path, file }
    }

    pub(crate) fn is_on_disk(&self) -> bool {
        self.file.is_some()
    }

    pub(crate) fn apply(&mut self, change: Change) {
        match change {
            Change::TextDocumentContentChangeWholeDocument(it) => self.text = it.text,
            Change::TextDocumentContentChangePartial(it) => {
                let range = Positions::of_text(&self.text).text_range(it.range);
                self.text.replace_range(std::ops::Range::<usize>::from(range), &it.text);
            }
        }
    }

    /// Some editors pass a byte-order mark on. A space in its place keeps every position.
    pub(crate) fn source(&self) -> String {
        let rest = self.text.strip_prefix('\u{feff}');
        rest.map_or_else(|| self.text.clone(), |rest| format!(" {rest}"))
    }
}

/// In the order in which they were last opened or edited. A file can be open twice, as through a
/// link, and the workspace then checks the text of the later document.
#[derive(Default)]
pub(crate) struct Documents {
    all: Vec<Document>,
    revision: u64,
}

impl Documents {
    pub(crate) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.position(uri).map(|index| &self.all[index])
    }

    pub(crate) fn take(&mut self, uri: &Uri) -> Option<Document> {
        self.revision += 1;
        self.position(uri).map(|index| self.all.remove(index))
    }

    pub(crate) fn push(&mut self, document: Document) {
        self.all.push(document);
    }

    pub(crate) fn latest_first(&self) -> impl Iterator<Item = &Document> {
        self.all.iter().rev()
    }

    /// Grows whenever a document is opened, edited or closed.
    pub(crate) fn revision(&self) -> u64 {
        self.revision
    }

    fn position(&self, uri: &Uri) -> Option<usize> {
        let file = uri::to_path(uri);
        self.all.iter().rposition(|it| it.uri == *uri || (file.is_some() && it.file == file))
    }
}
