//! Checks the programs that have changed, and gathers what is known of all into a report.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use hulk_source::{Encoding, Interrupted, SourceFile, Span, TextRange, TextSize};

use super::Workspace;
use crate::layout::Home;
use crate::{Language, Problem, Program, ProgramKind, Report, hints, messages};

impl Workspace {
    /// Takes in every change heard of so far. After an interruption, call it again to go on.
    pub fn check(&mut self) -> Result<Report, Interrupted> {
        self.check_programs()?;
        while self.invite_neighbours() {
            self.check_programs()?;
        }
        self.report()
    }

    fn check_programs(&mut self) -> Result<(), Interrupted> {
        self.find_programs()?;
        self.programs.check(&mut self.db)
    }

    /// The directories of the files that stand alone and use a name that they do not declare.
    fn lacking_directories(&self) -> impl Iterator<Item = (&Program, &Path)> {
        self.programs.diagnostics().filter_map(|(program, diagnostics)| {
            let lacks_a_name = program.kind() == ProgramKind::File
                && program.language() == Language::Hulk
                && diagnostics.iter().any(hulk_sema::undefined_name);
            let directory = program.path().parent().filter(|path| path.is_absolute());
            Some((program, directory.filter(|_| lacks_a_name)?))
        })
    }

    /// Neighbours are read only once there is something to ask them. Says whether any are due.
    fn invite_neighbours(&mut self) -> bool {
        let directories = self.lacking_directories().map(|(_, directory)| directory);
        let unlisted = directories.filter(|directory| !self.layout.listed.contains(*directory));
        let unlisted: Vec<_> = unlisted.map(Path::to_owned).collect();
        let is_due = !unlisted.is_empty();
        self.request.neighbourhoods.extend(unlisted);
        self.needs_scan |= is_due;
        is_due
    }

    pub(super) fn hulk_files_in(&self, directory: &Path) -> Vec<SourceFile> {
        let below = self.layout.files.range(Arc::<Path>::from(directory)..);
        below
            .take_while(|(path, _)| path.starts_with(directory))
            .filter(|(path, _)| path.parent() == Some(directory))
            .filter(|(path, _)| self.request.language_in_walk(path) == Some(Language::Hulk))
            .filter_map(|(path, _)| Some(self.files.get(path)?.source))
            .collect()
    }

    fn report(&mut self) -> Result<Report, Interrupted> {
        let mut report = Report { programs: self.programs.len(), ..Report::default() };
        report.activity = self.db.take_activity();
        let incomplete = self.report_troubled_files(&mut report);

        let lacking: BTreeMap<_, _> =
            self.lacking_directories().map(|(program, at)| (program.path(), at)).collect();
        let mut declared = BTreeMap::new();
        for directory in lacking.values() {
            if !declared.contains_key(directory) {
                let files = self.hulk_files_in(directory);
                declared.insert(directory, hints::Declarations::of(&self.db, &files)?);
            }
        }
        for (program, diagnostics) in self.programs.diagnostics() {
            let mut diagnostics = diagnostics.to_vec();
            if incomplete.contains(&program.path()) {
                // The missing names may well be in the file that could not be read.
                diagnostics.retain(|diagnostic| !hulk_sema::undefined_name(diagnostic));
            }
            if self.language_is_assumed(program) {
                hints::suggest_language(&self.db, &mut diagnostics);
            }
            if let Some(directory) = lacking.get(program.path()) {
                declared[directory].suggest_manifest(&self.db, &mut diagnostics);
            }
            report.add(program.language(), diagnostics);
        }
        self.consulted_neighbours = !lacking.is_empty();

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
    fn report_troubled_files(&self, report: &mut Report) -> Vec<&Path> {
        let mut incomplete = Vec::new();
        let files = self.troubled.iter().map(|path| &self.files[path]);
        for file in files.filter(|file| file.home != Home::Neighbour) {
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
