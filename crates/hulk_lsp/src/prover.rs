//! Tries fixes before they are offered.

use std::cell::RefCell;
use std::path::PathBuf;

use hulk_project::{Draft, Language, Program};
use hulk_source::{Database, Diagnostic, Fix};

/// Keeps its copy of the last program, since only the first check of a copy is a slow one.
#[derive(Default)]
pub(crate) struct Prover(RefCell<Option<(PathBuf, Language, Draft)>>);

impl Prover {
    /// Those of `fixes` that remove their diagnostic and cause no new error.
    pub(crate) fn proven<'a>(
        &self,
        db: &Database,
        program: &Program,
        mut fixes: Vec<(&'a Diagnostic, &'a Fix)>,
    ) -> Vec<(&'a Diagnostic, &'a Fix)> {
        if fixes.is_empty() {
            return fixes;
        }
        let (path, language) = (program.path(), program.language());
        let mut last = self.0.borrow_mut();
        last.take_if(|last| (&*last.0, last.1) != (path, language));
        let (.., draft) =
            last.get_or_insert_with(|| (path.to_owned(), language, Draft::new(language)));
        draft.copy(db, program.files());
        fixes.retain(|(diagnostic, fix)| draft.proves(db, diagnostic, fix));
        fixes
    }
}
