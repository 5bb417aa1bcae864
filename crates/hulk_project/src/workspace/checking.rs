//! Checks the programs that have changed, and gathers what is known of all into a report.

use std::path::Path;

use hulk_source::{Encoding, Interrupted, Span, TextRange, TextSize};

use super::Workspace;
use crate::{Language, Problem, Program, ProgramKind, Report, hints, messages};

impl Workspace {
    /// Takes in every change heard of so far. After an interruption, call it again to go on.
    pub fn check(&mut self) -> Result<Report, Interrupted> {
        self.check_and_watch(&mut |_| {})
    }

    /// Calls `watch` on each directory that the report comes to depend on.
    pub(crate) fn check_and_watch(
        &mut self,
        watch: &mut dyn FnMut(&Path),
    ) -> Result<Report, Interrupted> {
        loop {
            self.load(watch)?;
            self.find_programs()?;
            self.programs.check(&mut self.db)?;
            if !self.request_files_for_hints() {
                return self.report();
            }
        }
    }

    fn report(&mut self) -> Result<Report, Interrupted> {
        let mut report = Report { programs: self.programs.len(), ..Report::default() };
        report.activity = self.db.take_activity();
        self.lacks_a_name = self.programs.lacking_a_name().next().is_some();
        if self.programs.diagnostics().next().is_some() {
            self.outside_names.update(&self.db)?;
        }
        let incomplete = self.report_badly_read_files(&mut report);
        for (program, diagnostics) in self.programs.diagnostics() {
            let mut diagnostics = diagnostics.to_vec();
            if incomplete.contains(&program.path()) {
                // The missing names may well be in the file that could not be read.
                diagnostics.retain(|diagnostic| !hulk_report::undefined_name(diagnostic));
            }
            if self.language_is_assumed(program) {
                hints::suggest_language(&self.db, &mut diagnostics);
            }
            for diagnostic in &mut diagnostics {
                if let Some(hint) = self.hint(program, diagnostic) {
                    hint.add_to(&self.db, diagnostic);
                }
            }
            report.add(program.language(), diagnostics);
        }

        report.files = self.programs.file_count();
        report.problems.extend(self.layout.problems.iter().cloned());
        if report.files == 0 && report.problems.is_empty() {
            let roots = self.request.roots.iter();
            report.problems.extend(roots.map(|root| Problem::no_source(&root.typed)));
        }
        // What the hints have read is no part of the check.
        self.db.take_activity();
        report.sort(&self.db);
        Ok(report)
    }

    /// Returns the paths of the programs that lack the text of a file.
    fn report_badly_read_files(&self, report: &mut Report) -> Vec<&Path> {
        let mut incomplete = Vec::new();
        let files = self.badly_read.iter().map(|path| &self.files[path]);
        for file in files.filter(|file| !file.home.is_only_for_hints()) {
            match &file.reading {
                Ok(Encoding::Windows1252 { evidence }) => {
                    let rest = &file.source.text(&self.db)[usize::from(*evidence)..];
                    let length = rest.chars().next().map(TextSize::of).unwrap_or_default();
                    let span = Span::new(file.source, TextRange::at(*evidence, length));
                    report.diagnostics.push(messages::read_as_windows_1252(span));
                }
                Ok(_) => {}
                Err(why) => {
                    let problem = Problem::unreadable(file.source.path(&self.db), why.clone());
                    match problem.as_lexical_error(file.source) {
                        Some(error) => report.diagnostics.push(error),
                        None => report.problems.push(problem),
                    }
                    incomplete.extend(file.program.as_ref().map(|program| &*program.path));
                }
            }
        }
        incomplete
    }

    fn language_is_assumed(&self, program: &Program) -> bool {
        program.kind() == ProgramKind::File
            && self.request.language.is_none()
            && Language::of_path(program.path()).is_none()
    }
}
