//! A program together with its diagnostics.

use std::ops::Deref;

use hulk_sema::Program;
use hulk_source::{Database, Diagnostic, Interrupted, SourceFile};

use crate::standing::Standing;
use crate::{Report, Wording};

/// A [`Program`] that keeps each diagnostic from one check to the next, for as long as it holds.
#[derive(Default)]
pub struct ReportedProgram {
    program: Program,
    standing: Standing,
}

/// For reading only, since a check that went past the diagnostics would leave them stale.
impl Deref for ReportedProgram {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

impl ReportedProgram {
    pub fn add_file(&mut self, file: SourceFile) {
        self.program.add_file(file);
    }

    pub fn remove_file(&mut self, file: SourceFile) {
        self.program.remove_file(file);
    }

    /// Call it after setting the file's text.
    pub fn file_changed(&mut self, file: SourceFile) {
        self.program.file_changed(file);
    }

    /// See [`Program::revisit_all_files`].
    pub fn revisit_all_files(&mut self) {
        self.program.revisit_all_files();
    }

    /// Checks the program. If that is interrupted, the next call goes on from there.
    pub fn report(&mut self, db: &mut Database, wording: Wording) -> Result<Report, Interrupted> {
        let changes = self.program.check(db)?;
        Ok(self.standing.report(db, &self.program, &changes, wording))
    }

    /// Like [`ReportedProgram::report`], with a copy of every diagnostic, by file and position.
    pub fn check(&mut self, db: &mut Database) -> Result<Vec<Diagnostic>, Interrupted> {
        Ok(self.report(db, Wording::All)?.diagnostics().cloned().collect())
    }
}
