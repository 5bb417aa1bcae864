//! `hulk build`, and `hulk FILE`, which is the same in the way that the course's grader asks.

use std::fs;
use std::path::{Path, PathBuf};

use hulk_project::{Compiled, Language};

use super::Warnings;
use crate::arguments::{Build, Engine, Shared};
use crate::engine;
use crate::executable::Payload;
use crate::exit::{Exit, Failure};

const COURSE_OUTPUT: &str = "output";

pub(super) fn for_course(file: &Path, shared: &Shared) -> Result<Exit, Failure> {
    if file.extension().is_none()
        && !file.exists()
        && !super::is_standard_input(file)
        && let Some(correction) = crate::guess::correction()
    {
        return Err(correction);
    }
    let output = Some(COURSE_OUTPUT.into());
    execute(
        &Build { paths: vec![file.to_owned()], output, engine: None, no_optimize: false },
        shared,
    )
}

pub(super) fn execute(options: &Build, shared: &Shared) -> Result<Exit, Failure> {
    let (workspace, program) = super::check_program(&options.paths, shared, Warnings::Show)?;
    let output = options.output.clone().unwrap_or_else(|| default_output(&options.paths[0]));
    if let Ok(real_output) = fs::canonicalize(&output) {
        let is_own_source =
            options.paths.iter().flat_map(fs::canonicalize).any(|path| path == real_output);
        if real_output.is_file() && (is_own_source || Language::of_path(&real_output).is_some()) {
            let headline =
                format!("the executable would replace the source `{}`", output.display());
            return Err(Failure::usage(headline).with_help("give it another name with `-o FILE`"));
        }
    }
    let db = workspace.db();
    let payload = match super::compile(workspace, program, options.no_optimize) {
        Compiled::Module(module) => match Engine::or_default(options.engine)? {
            Engine::Native => Payload::MachineCode(engine::pack(&module, Engine::Native)),
            Engine::Vm => Payload::Module(engine::pack(&module, Engine::Vm)),
        },
        Compiled::Script(file) => Payload::Script {
            path: file.path(db).display().to_string(),
            text: file.text(db).to_owned(),
        },
    };
    payload.write_executable(&output)?;
    Ok(Exit::Success)
}

fn default_output(path: &Path) -> PathBuf {
    let real = fs::canonicalize(path).unwrap_or_default();
    let (directory, name) = match path.is_dir() {
        true => (path, real.file_name()),
        false => (Path::new(""), path.file_stem().filter(|_| !super::is_standard_input(path))),
    };
    let mut name = name.unwrap_or(COURSE_OUTPUT.as_ref()).to_owned();
    name.push(std::env::consts::EXE_SUFFIX);
    directory.join(name)
}
