//! `hulk fix`: applies the fixes that are beyond doubt, and then reports what is left.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Instant;

use hulk_project::{Mending, Program, Report, Rewrite, Workspace, read_source, read_stream};
use hulk_render::{Format, Page, Tone};
use hulk_source::decode;
use serde::Serialize;

use super::{NOT_INTERRUPTED, STANDARD_INPUT_NAME, is_standard_input};
use crate::arguments::{Fix, Shared};
use crate::exit::{Exit, Failure};
use crate::files::{self, Access};
use crate::output::{Reporter, Stream};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Record<'a> {
    Fixed { file: String, line: u32, code: &'a str, message: &'a str },
    Diff { file: String, diff: &'a str },
}

pub(super) fn execute(options: &Fix, shared: &Shared) -> Result<Exit, Failure> {
    let started = Instant::now();
    let is_filter = options.paths.iter().any(|path| is_standard_input(path));
    if is_filter && options.paths.len() > 1 {
        return Err(Failure::usage("`-` cannot be fixed together with files"));
    }
    let name = Path::new(STANDARD_INPUT_NAME);
    let input = is_filter.then(|| read_stream(std::io::stdin()));
    let workspace = super::until_exit(match &input {
        Some(_) => Workspace::new(shared.language),
        None => super::open(&options.paths, shared),
    });
    if let Some(input) = &input {
        workspace.set_text(name, input.clone());
    }
    let report = super::check(workspace, shared);
    if options.diff {
        let verdict = Exit::of_report(&report);
        return show(workspace, &report, shared)
            .map(|()| verdict)
            .map_err(|it| it.or_verdict(verdict));
    }

    // A filter's standard output is for the program alone.
    let stream = if is_filter { Stream::Error } else { Stream::Output };
    let mut fixer =
        Fixer { reporter: Reporter::new(&shared.display, stream), shared, has_failed: false };
    let programs = workspace.mendable_programs(&report);
    if let Some(Ok(mut source)) = input {
        if let [program] = programs[..] {
            let mut mending = workspace.mend(program, &[]).expect(NOT_INTERRUPTED);
            source.text = mending.rewrites.pop().map_or(source.text, |rewrite| rewrite.new);
            fixer.list_repairs(&mending);
        }
        Stream::Output.write(&source.encoding.encode(&source.text))?;
        workspace.set_text(name, Ok(source));
    } else {
        for program in programs {
            fixer.fix(workspace, program);
        }
        workspace.rescan();
    }

    let left = super::check(workspace, shared);
    let verdict = if fixer.has_failed { Exit::File } else { Exit::of_report(&left) };
    let sent = fixer.reporter.report(workspace.db(), &left, started);
    sent.map(|()| verdict).map_err(|failure| failure.or_verdict(verdict))
}

/// `--diff`: writes nothing but the differences.
fn show(workspace: &Workspace, report: &Report, shared: &Shared) -> Result<(), Failure> {
    let output = Reporter::new(&shared.display, Stream::Output);
    let mut page = output.page();
    for program in workspace.mendable_programs(report) {
        let mending = workspace.mend(program, &[]).expect(NOT_INTERRUPTED);
        for Rewrite { path, old, new } in mending.rewrites {
            let file = path.display().to_string();
            if output.format == Format::Json {
                let mut diff = Page::plain();
                diff.whole_diff([&file, &file], [&old.text, &new]);
                page.json(&Record::Diff { file, diff: diff.as_str() });
            } else {
                page.whole_diff([&file, &file], [&old.text, &new]);
            }
        }
    }
    // Without a word, an empty diff and a failing exit code would be a riddle.
    if page.as_bytes().is_empty() || !report.problems.is_empty() {
        Reporter::new(&shared.display, Stream::Error).diagnostics(workspace.db(), report)?;
    }
    output.send(&page)
}

struct Fixer<'a> {
    reporter: Reporter,
    shared: &'a Shared,
    /// Some file could not be written.
    has_failed: bool,
}

impl Fixer<'_> {
    /// A fix may span files, and half of one would do harm. So if a file turns out to be
    /// unwritable, the program is mended again without touching it.
    fn fix(&mut self, workspace: &Workspace, program: &Program) {
        let mut frozen = Vec::<PathBuf>::new();
        let mut mending = loop {
            let mending = workspace.mend(program, &frozen).expect(NOT_INTERRUPTED);
            let frozen_before = frozen.len();
            for rewrite in &mending.rewrites {
                if let Err(failure) = ensure_writable(rewrite) {
                    self.fail(failure);
                    frozen.push(rewrite.path.clone());
                }
            }
            if frozen.len() == frozen_before {
                break mending;
            }
        };
        for Rewrite { path, old, new } in &mending.rewrites {
            let bytes = old.encoding.encode(new);
            if let Err(error) = files::replace(path, Access::Unchanged, |it| it.write_all(&bytes)) {
                self.fail(Failure::cannot_write(path, &error));
                mending.repairs.retain(|repair| repair.path != *path);
            }
        }
        self.list_repairs(&mending);
    }

    fn fail(&mut self, failure: Failure) {
        self.has_failed = true;
        self.reporter.failure(failure);
    }

    fn list_repairs(&self, mending: &Mending) {
        // Programs read the lines of these formats, and expect only diagnostics.
        let reporter = match self.reporter.format {
            Format::Short | Format::Course => Reporter::new(&self.shared.display, Stream::Error),
            Format::Pretty | Format::Json => self.reporter,
        };
        let mut page = reporter.page();
        for repair in &mending.repairs {
            let (file, line) = (repair.path.display().to_string(), repair.line);
            let (code, message) = (repair.code.0, &*repair.message);
            if reporter.format == Format::Json {
                page.json(&Record::Fixed { file, line, code, message });
            } else {
                page.text(Tone::Good, "fixed");
                page.line(Tone::Plain, &format!(" {file}:{line}: {message}"));
            }
        }
        // The other programs are mended even if nobody is listening.
        let _ = reporter.send(&page);
    }
}

fn ensure_writable(Rewrite { path, old, new }: &Rewrite) -> Result<(), Failure> {
    let refuse = |headline: String| Err(Failure::new(Exit::File, headline));
    let shown = path.display();
    let metadata = path.metadata().map_err(|error| Failure::cannot_write(path, &error))?;
    if !metadata.is_file() {
        return refuse(format!("cannot write `{shown}`: it is not an ordinary file"));
    }
    if metadata.permissions().readonly() {
        return Err(Failure::cannot_write(path, &std::io::ErrorKind::PermissionDenied.into()));
    }
    // It has the new text already if a link makes it a part of two programs.
    if !read_source(path).is_ok_and(|now| now.text == old.text || now.text == *new) {
        return refuse(format!("cannot write `{shown}`: it has changed since it was read"));
    }
    if !decode(old.encoding.encode(new)).is_ok_and(|saved| saved.text == *new) {
        let headline = format!("cannot write `{shown}`: its encoding cannot hold the mended text");
        return Err(Failure::new(Exit::File, headline).with_help("save it as UTF-8"));
    }
    Ok(())
}
