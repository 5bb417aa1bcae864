//! The first stage: from the text of a file to its declarations, each as an [`Item`].
//!
//! An item is the syntax tree with everything taken out that cannot change the program's meaning:
//! white space, comments, parentheses and, above all, positions. Its local names are resolved.
//!
//! ```text
//! function double(x: Number) => (x * 2); // Twice.
//!
//! def     Function("double")
//! header  params: [Number], result: none
//! body    Binary(Multiply, Local(x), Number(2))
//! ```
//!
//! So typing a comment, or a new line at the top of the file, leaves every item equal, and salsa
//! runs nothing that reads one. Where an item would have a position it has a [`Site`], a number that
//! only its [`SourceMap`] can turn into a range of text. No later query reads a source map.
//!
//! A type's members are items of their own, so that an edit to one method leaves the others alone.

mod annotations;
mod body;
mod declarations;
mod expressions;
mod item;
mod lowering;
mod reparse;
mod source_map;

use std::sync::Arc;

pub use body::*;
pub use declarations::lower_file;
use hulk_source::{Database, Db, Diagnostic, SourceFile};
pub use item::*;
pub use lowering::Namespace;
use reparse::{EarlierParse, Lowered};
use salsa::Setter;
pub use source_map::SourceMap;

/// All that is kept of a file. Its syntax tree is not, as trees would outweigh everything else.
pub struct CollectedFile {
    lowered: Arc<Lowered>,
    /// Errors and warnings, in the order of a report.
    pub syntax_diagnostics: Arc<[Arc<Diagnostic>]>,
    pub has_syntax_errors: bool,
}

impl CollectedFile {
    /// A type or protocol comes directly before its members, and the main expression last.
    pub fn items(&self) -> &[Arc<Item>] {
        &self.lowered.items
    }

    /// One for each item.
    pub fn source_maps(&self) -> &[SourceMap] {
        &self.lowered.source_maps
    }

    /// Whether the file has a main expression, as opposed to being a library.
    pub fn ends_in_main(&self) -> bool {
        self.lowered.has_main
    }
}

#[salsa::tracked(no_eq)]
pub fn collect_file(db: &dyn Db, file: SourceFile) -> Arc<CollectedFile> {
    let earlier = file.earlier_parse(db).as_ref().and_then(|parse| parse.downcast_ref());
    let lowered = Lowered::new(file.text(db), earlier);
    let mut diagnostics: Vec<_> =
        lowered.errors.iter().map(|error| Arc::new(error.to_diagnostic(file))).collect();
    diagnostics.sort_by(|a, b| a.order_in_file().cmp(&b.order_in_file()));
    Arc::new(CollectedFile {
        lowered: Arc::new(lowered),
        has_syntax_errors: diagnostics.iter().any(|it| it.is_error()),
        syntax_diagnostics: diagnostics.into(),
    })
}

/// Sets the text of a file, so that only the declarations around the change are parsed again.
///
/// A query cannot see its own last result, so this hands it over as an input. Setting the text
/// directly gives the same outcome, at the cost of parsing the whole file.
pub fn edit_file(db: &mut Database, file: SourceFile, text: String) {
    let lowered = Arc::clone(&collect_file(db, file).lowered);
    let old_text = file.set_text(db).to(text);
    file.set_earlier_parse(db).to(Some(Box::new(EarlierParse { text: old_text, lowered })));
}
