//! The `.gitignore` files that apply at a place, by git's rule: those from the top of its
//! repository down, and none outside a repository.

use std::path::Path;
use std::sync::Arc;

use ignore::gitignore::Gitignore;

pub(crate) const IGNORE_FILE: &str = ".gitignore";

/// Marks the top of a repository. It is a file in a submodule or a second work tree.
pub(crate) const REPOSITORY_MARK: &str = ".git";

/// Outermost first. `None` outside any repository.
#[derive(Clone, Default)]
pub(super) struct IgnoreRules(Option<Vec<Arc<Gitignore>>>);

impl IgnoreRules {
    /// The rules that reach `directory` from above, in the repository that starts at `top`. If they
    /// exclude it, it was asked for by name all the same, and so is free of them.
    pub(super) fn inherited(directory: &Path, top: &Path) -> IgnoreRules {
        let mut rules = IgnoreRules::default();
        rules.enter_repository();
        let chain: Vec<_> = directory.ancestors().take_while(|it| it.starts_with(top)).collect();
        for pair in chain.windows(2).rev() {
            let (inner, outer) = (pair[0], pair[1]);
            rules.read(outer);
            if rules.ignore_directory(inner) {
                rules.enter_repository();
            }
        }
        rules
    }

    /// Drops the rules of any repository around this one.
    pub(super) fn enter_repository(&mut self) {
        self.0 = Some(Vec::new());
    }

    /// Adds the `.gitignore` of `directory`, if it has one.
    pub(super) fn read(&mut self, directory: &Path) {
        let path = directory.join(IGNORE_FILE);
        if let Some(files) = self.0.as_mut().filter(|_| path.is_file()) {
            files.push(Arc::new(Gitignore::new(path).0));
        }
    }

    pub(super) fn ignore_file(&self, path: &Path) -> bool {
        self.ignore(path, false)
    }

    pub(super) fn ignore_directory(&self, path: &Path) -> bool {
        self.ignore(path, true)
    }

    /// The innermost file that has a rule for the path decides.
    fn ignore(&self, path: &Path, is_directory: bool) -> bool {
        let files = self.0.iter().flatten().rev();
        let mut verdicts = files.map(|rules| rules.matched(path, is_directory));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}
