//! `hulk dump`: a program at one stage of the compiler.

use std::path::Path;

use hulk_project::{Compiled, Program, Stage, Workspace};
use hulk_render::printable;
use hulk_source::Phase;

use super::Warnings;
use crate::arguments::{self, Dump, Shared, spelling};
use crate::engine;
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

pub(super) fn execute(options: &Dump, shared: &Shared) -> Result<Exit, Failure> {
    let stage = match options.stage {
        arguments::Stage::Tokens => Stage::Tokens,
        arguments::Stage::Syntax => Stage::Syntax,
        arguments::Stage::Inference => Stage::Inference,
        arguments::Stage::Types => Stage::Types,
        arguments::Stage::Expanded => Stage::Expanded,
        arguments::Stage::Ir => return dump_code(options, shared, ToString::to_string),
        arguments::Stage::Bytecode => {
            return dump_code(options, shared, |module| {
                hulk_vm::disassemble(engine::verified(module))
            });
        }
    };
    let workspace = super::open_program(std::slice::from_ref(&options.path), shared)?;
    let mut report = super::check(workspace, shared);
    // A stage is shown in spite of errors, with those that were found on the way to it.
    let last_phase = match stage {
        Stage::Tokens => Phase::Lexical,
        Stage::Syntax => Phase::Syntactic,
        Stage::Inference | Stage::Types | Stage::Expanded => Phase::Semantic,
    };
    report.retain(|diagnostic| diagnostic.phase <= last_phase);
    let verdict = Exit::of_report(&report);
    dump_files(workspace, options, stage)
        .and_then(|()| {
            Reporter::new(&shared.display, Stream::Error).diagnostics(workspace.db(), &report)
        })
        .map_err(|failure| failure.or_verdict(verdict))?;
    Ok(verdict)
}

fn dump_files(workspace: &Workspace, options: &Dump, stage: Stage) -> Result<(), Failure> {
    let db = workspace.db();
    let files: Vec<_> = match stage {
        Stage::Tokens | Stage::Syntax => workspace.requested_files().collect(),
        Stage::Inference => {
            let programs = workspace.programs().into_iter();
            programs.filter_map(|it| Some((it.files().next()?, it))).collect()
        }
        Stage::Types | Stage::Expanded => {
            let programs = workspace.programs().into_iter();
            let mut files: Vec<_> =
                programs.flat_map(|it| it.files().map(move |file| (file, it))).collect();
            files.sort_by_key(|(file, _)| file.path(db));
            files
        }
    };
    for &(file, program) in &files {
        let text = program.dump(db, file, stage).ok_or_else(|| no_such_stage(options, program))?;
        if files.len() > 1 {
            print(&heading(file.path(db)))?;
        }
        print(&text)?;
    }
    Ok(())
}

fn heading(path: &Path) -> String {
    format!("// {}", printable::line(&path.to_string_lossy()))
}

fn dump_code(
    options: &Dump,
    shared: &Shared,
    show: fn(&hulk_ir::Module) -> String,
) -> Result<Exit, Failure> {
    let (workspace, program) =
        super::check_program(std::slice::from_ref(&options.path), shared, Warnings::Show)?;
    match super::compile(workspace, program, options.no_optimize) {
        Compiled::Module(module) => print(&show(&module)).map(|()| Exit::Success),
        Compiled::Script(_) => Err(no_such_stage(options, program)),
    }
}

fn no_such_stage(options: &Dump, program: &Program) -> Failure {
    let (language, stage) = (program.language().title(), spelling(&options.stage));
    Failure::usage(format!("{language} programs have no `{stage}` stage"))
}

fn print(text: &str) -> Result<(), Failure> {
    let lines = text.lines().flat_map(|line| [printable::unclipped_line(line), "\n".into()]);
    Stream::Output.write(lines.collect::<String>().as_bytes())
}
