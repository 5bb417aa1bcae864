//! The workspace on a real file system. The watcher is tested through the `hulk` binary.

mod changes;
mod hints;
mod programs;
mod standing;

use std::fs;
use std::path::PathBuf;

use hulk_project::{Report, Workspace};
use hulk_source::Diagnostic;
use tempfile::TempDir;

const MAIN: &str = "print(1);\n";
const LIBRARY: &str = "// Declares nothing.\n";

struct Tree {
    root: PathBuf,
    _directory: TempDir,
}

impl Tree {
    fn new(files: &[(&str, &str)]) -> Tree {
        let directory = TempDir::with_prefix("hulk-").unwrap();
        let tree = Tree { root: directory.path().canonicalize().unwrap(), _directory: directory };
        for (name, text) in files {
            tree.write(name, text);
        }
        tree
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn open(&self, roots: &[&str]) -> Workspace {
        let mut workspace = Workspace::new(None);
        for root in roots {
            workspace.add_root(&self.path(root));
        }
        workspace
    }

    /// The files of each program, as in `[a.hulk b.hulk] [c.p]`.
    fn programs(&self, workspace: &mut Workspace) -> String {
        workspace.find_programs().unwrap();
        let programs = workspace.programs().into_iter().map(|program| {
            let paths = program.files().map(|file| file.path(workspace.db()));
            let names = paths.map(|path| path.strip_prefix(&self.root).unwrap().to_str().unwrap());
            let mut names: Vec<_> = names.collect();
            names.sort();
            format!("[{}]", names.join(" "))
        });
        programs.collect::<Vec<_>>().join(" ")
    }
}

/// All that a check says, in a form that does not depend on its database.
fn verdict(workspace: &mut Workspace) -> Vec<String> {
    let report = workspace.check().unwrap();
    let Report { problems, files, programs, .. } = &report;
    let diagnostics = report.diagnostics().map(|diagnostic| {
        let span = diagnostic.primary.span;
        let path = span.file.path(workspace.db()).display();
        let Diagnostic { message, notes, help, .. } = diagnostic;
        format!("{path} {:?} {message} {notes:?} {help:?}", span.range)
    });
    let problems = problems.iter().map(|problem| problem.message());
    diagnostics.chain(problems).chain([format!("{files} files, {programs} programs")]).collect()
}
