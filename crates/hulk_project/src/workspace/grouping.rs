//! Puts files into programs. In a folder, that depends on how many have a main expression.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use hulk_source::{Interrupted, par_map};

use super::{File, Workspace};
use crate::layout::Home;
use crate::program::ProgramId;
use crate::{Language, ProgramKind};

/// A named directory without a manifest.
#[derive(Default)]
pub(super) struct Folder {
    /// The files that end in a main expression.
    pub(super) mains: BTreeSet<Arc<Path>>,
    /// Whether each of its files was a program when they were last placed.
    is_split: bool,
}

impl Workspace {
    /// Reads what has changed and works out the programs, without checking them.
    pub fn find_programs(&mut self) -> Result<(), Interrupted> {
        self.load(&mut |_| {})?;
        self.find_mains()?;
        for (directory, folder) in &mut self.folders {
            let must_split = folder.mains.len() > 1;
            if folder.is_split != must_split {
                folder.is_split = must_split;
                let home = Home::Folder(Arc::clone(directory));
                let members = self.files.iter().filter(|(_, file)| file.home == home);
                self.ungrouped.extend(members.map(|(path, _)| Arc::clone(path)));
            }
        }
        for path in std::mem::take(&mut self.ungrouped) {
            self.place(&path);
        }
        Ok(())
    }

    /// Finds which changed files have a main expression. This parses them, on every core.
    fn find_mains(&mut self) -> Result<(), Interrupted> {
        let files: Vec<_> = self.ungrouped.iter().map(|path| &self.files[path]).collect();
        let mains = par_map(&self.db, &files, |db, file| {
            let may_stand_alone = matches!(file.home, Home::Folder(_) | Home::Alone);
            may_stand_alone
                && file.language == Language::Hulk
                && hulk_sema::has_main(db, file.source)
        })?;
        for (path, has_main) in self.ungrouped.iter().zip(mains) {
            let Some(file) = self.files.get_mut(path) else { continue };
            if has_main != file.main_of.is_some() && file.home != Home::Alone {
                self.outside_names.layout_changed();
            }
            if let Some(folder) = file.main_of.take() {
                self.folders.entry(folder).or_default().mains.remove(path);
            }
            if let (Home::Folder(folder), true) = (&file.home, has_main) {
                self.folders.entry(Arc::clone(folder)).or_default().mains.insert(Arc::clone(path));
                file.main_of = Some(Arc::clone(folder));
            }
        }
        Ok(())
    }

    /// Puts a file into the program that it now belongs to, or tells that program of its change.
    fn place(&mut self, path: &Arc<Path>) {
        let Some(file) = self.files.get_mut(path) else { return };
        let is_split = |folder| self.folders.get(folder).is_some_and(|folder| folder.is_split);
        let joins = self.joins_programs && file.language.has_programs_of_several_files();
        let joined = joins.then(|| Arc::from(Path::new(file.language.name())));
        let program = match &file.home {
            Home::Neighbour | Home::Ignored => None,
            _ if joins => joined.as_ref().map(|name| (ProgramKind::Joined, name)),
            Home::Project(directory) => Some((ProgramKind::Project, directory)),
            Home::Folder(folder) if !is_split(folder) => Some((ProgramKind::Folder, folder)),
            Home::Folder(_) | Home::Alone => Some((ProgramKind::File, path)),
        };
        let program = program.map(|(kind, path)| ProgramId { kind, path: Arc::clone(path) });
        if let Some(old) = file.program.take().filter(|old| Some(old) != program.as_ref()) {
            self.programs.remove(&old, file.source);
            self.memory.discard(file.source.text(&self.db));
        }
        if let Some(program) = &program {
            self.programs.update(program, file.language, file.source);
        }
        let is_outside = file.language == Language::Hulk
            && program.as_ref().is_none_or(|program| program.kind == ProgramKind::File);
        self.outside_names.file_changed(path, is_outside.then_some(file.source));
        file.program = program;
    }

    /// Takes a file that is gone out of its folder and its program.
    pub(super) fn withdraw(&mut self, path: &Arc<Path>, file: File) {
        self.outside_names.file_changed(path, None);
        if let Some(folder) = file.main_of {
            self.folders.entry(folder).or_default().mains.remove(path);
        }
        if let Some(program) = &file.program {
            self.programs.remove(program, file.source);
        }
    }
}
