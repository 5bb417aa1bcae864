//! Answers "which files have to do with this name?" without looking at the other files.

use hulk_source::SourceFile;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::name::{Name, NameSet};

/// A set of names for each file, which can also be searched by name.
#[derive(Default)]
pub struct FilesByName {
    names: FxHashMap<SourceFile, NameSet>,
    /// The inverse of `names`. It is built by the first search, which a batch check never makes.
    files: Option<Inverse>,
}

#[derive(Default)]
struct Inverse(FxHashMap<Name, SmallVec<[SourceFile; 2]>>);

impl FilesByName {
    /// Replaces the names of `file`.
    pub fn set(&mut self, file: SourceFile, names: NameSet) {
        let old = self.names.remove(&file).unwrap_or_default();
        if let Some(files) = &mut self.files {
            files.replace(file, &old, &names);
        }
        if !names.is_empty() {
            self.names.insert(file, names);
        }
    }

    /// The files that have `name`, in no order.
    pub fn files_with(&mut self, name: Name) -> &[SourceFile] {
        let files = self.files.get_or_insert_with(|| {
            let mut files = Inverse::default();
            for (&file, names) in &self.names {
                files.replace(file, &NameSet::EMPTY, names);
            }
            files
        });
        files.0.get(&name).map_or(&[], |files| files)
    }
}

impl Inverse {
    fn replace(&mut self, file: SourceFile, old: &NameSet, new: &NameSet) {
        for lost in old.iter().filter(|&name| !new.contains(name)) {
            self.0.entry(lost).or_default().retain(|it| *it != file);
        }
        for gained in new.iter().filter(|&name| !old.contains(name)) {
            self.0.entry(gained).or_default().push(file);
        }
    }
}
