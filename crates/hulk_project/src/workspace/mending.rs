//! Works out what `hulk fix` would write, for all the programs of a workspace.

use std::path::{Path, PathBuf};

use hulk_fix::{Draft, Repair, Scope};
use hulk_source::{Decoded, Diagnostic, Interrupted};
use rustc_hash::FxHashSet;

use super::Workspace;
use crate::{Program, Report};

/// The changes to one program. They were proven together, so all should be written or none.
pub struct Mending {
    pub rewrites: Vec<Rewrite>,
    pub repairs: Vec<Repair>,
}

pub struct Rewrite {
    /// As reports show it.
    pub path: PathBuf,
    pub old: Decoded,
    pub new: String,
}

impl Workspace {
    /// The programs that `report`, which is of the last check, has a certain fix for.
    pub fn mendable_programs(&self, report: &Report) -> Vec<&Program> {
        let mendable = report.diagnostics().filter(|it| it.has_certain_fix());
        let files: FxHashSet<_> = mendable.map(|it| it.primary.span.file).collect();
        let mut programs = self.programs();
        programs.retain(|program| program.files().any(|file| files.contains(&file)));
        programs
    }

    /// Mends the diagnostics in those files of `program` that were asked for. A fix may edit its
    /// other files too, as when a type gets a getter, but never one of the `frozen`.
    pub fn mend(&self, program: &Program, frozen: &[PathBuf]) -> Result<Mending, Interrupted> {
        let mut files = Vec::new();
        let mut requested = FxHashSet::default();
        for source in program.files() {
            let path = source.path(&self.db);
            let known = self.find_entry(path);
            files.extend(known.map(|(_, file)| file));
            if known.is_some_and(|(key, _)| self.layout.files[key].is_requested) {
                requested.insert(path);
            }
        }

        // A name is no misspelling if a file outside declares it, or one that cannot be read may.
        let is_incomplete = files.iter().any(|file| file.reading.is_err());
        let is_wanted = |diagnostic: &Diagnostic, path: &Path, text: &str| {
            let may_be_declared =
                is_incomplete || self.hint_for_missing_name(program, text).is_some();
            requested.contains(path)
                && !(may_be_declared && hulk_report::undefined_name(diagnostic))
        };
        let is_editable = |path: &Path| frozen.iter().all(|it| it != path);

        let mut draft = Draft::new(program.language());
        draft.copy(&self.db, program.files());
        let mended = draft.mend(Scope { is_wanted: &is_wanted, is_editable: &is_editable });
        let rewrite = |(path, new): (PathBuf, String)| {
            let file = files.iter().find(|file| file.source.path(&self.db) == path)?;
            let text = file.source.text(&self.db).to_owned();
            Some(Rewrite { path, old: Decoded { text, encoding: file.reading.clone().ok()? }, new })
        };
        let rewrites = mended.files.into_iter().filter_map(rewrite).collect();
        Ok(Mending { rewrites, repairs: mended.repairs })
    }
}
