//! `hulk fmt`: formats files in place, keeping each one's encoding and line ends.

use std::io::Write;
use std::path::{Path, PathBuf};

use hulk_project::{
    Language, Problem, Unreadable, Workspace, list_sources, read_source, read_stream,
};
use hulk_render::Tone;
use hulk_source::{Decoded, Phase};

use super::{STANDARD_INPUT_NAME, is_standard_input};
use crate::arguments::{Fmt, Shared};
use crate::exit::{Exit, Failure};
use crate::files::{self, Access};
use crate::output::{Reporter, Stream};

pub(super) fn execute(options: &Fmt, shared: &Shared) -> Result<Exit, Failure> {
    let reporter = Reporter::new(&shared.display, Stream::Error);
    let formatter = Formatter { only_checks: options.check, shared, reporter };
    if options.paths.iter().any(|path| is_standard_input(path)) {
        return match (options.paths.len(), shared.language.unwrap_or(Language::Hulk)) {
            (1, Language::Hulk) => formatter.filter(),
            (1, _) => Err(Failure::usage("only HULK can be formatted")),
            _ => Err(Failure::usage("`-` cannot be formatted together with files")),
        };
    }

    let listing = list_sources(&options.paths, shared.language);
    let files = listing.files.iter().filter(|(_, language)| *language == Language::Hulk);
    let files: Vec<&PathBuf> = files.map(|(path, _)| path).collect();
    if files.is_empty() && listing.problems.is_empty() {
        return Err(match listing.files.first() {
            None => (&Problem::no_source(&options.paths[0])).into(),
            Some((path, language)) => Failure::usage(format!(
                "only HULK can be formatted, and `{}` is {}",
                path.display(),
                language.title()
            )),
        });
    }
    let unlisted = listing.problems.iter().map(|problem| Err(problem.into()));
    let outcomes = unlisted.chain(files.into_iter().map(|path| formatter.rewrite(path)));
    let exits = outcomes.map(|outcome| outcome.unwrap_or_else(|failure| reporter.failure(failure)));
    let failures = exits.filter(|exit| *exit != Exit::Success);
    // As in a check, trouble with a file outranks the lowest code.
    Ok(failures.min_by_key(|exit| (*exit != Exit::File, exit.code())).unwrap_or(Exit::Success))
}

struct Formatter<'a> {
    only_checks: bool,
    shared: &'a Shared,
    reporter: Reporter,
}

impl Formatter<'_> {
    fn filter(&self) -> Result<Exit, Failure> {
        let name = Path::new(STANDARD_INPUT_NAME);
        let (source, formatted) = self.format(name, read_stream(std::io::stdin()))?;
        if self.only_checks {
            return self.compare(name, &source.text, &formatted);
        }
        Stream::Output.write(&source.encoding.encode(&formatted))?;
        Ok(Exit::Success)
    }

    fn rewrite(&self, path: &Path) -> Result<Exit, Failure> {
        let (source, formatted) = self.format(path, read_source(path))?;
        if self.only_checks || formatted == source.text {
            return self.compare(path, &source.text, &formatted);
        }
        let bytes = source.encoding.encode(&formatted);
        files::replace(path, Access::Unchanged, |file| file.write_all(&bytes))
            .map_err(|error| Failure::cannot_write(path, &error))?;
        let output = Reporter::new(&self.shared.display, Stream::Output);
        let mut page = output.page();
        page.line(Tone::Plain, &format!("formatted {}", path.display()));
        output.send(&page)?;
        Ok(Exit::Success)
    }

    fn format(
        &self,
        path: &Path,
        contents: Result<Decoded, Unreadable>,
    ) -> Result<(Decoded, String), Failure> {
        let formatted =
            contents.as_ref().ok().and_then(|it| hulk_fmt::format(&hulk_syntax::parse(&it.text)));
        match (contents, formatted) {
            (Ok(source), Some(formatted)) => Ok((source, formatted)),
            (contents, _) => Err(self.report_errors(path, contents)),
        }
    }

    /// Says what keeps a file from being formatted, in the words of a check.
    fn report_errors(&self, path: &Path, contents: Result<Decoded, Unreadable>) -> Failure {
        let mut workspace = Workspace::new(self.shared.language);
        workspace.set_text(path, contents);
        let mut report = workspace.check().expect(super::NOT_INTERRUPTED);
        report.retain(|it| it.is_error() && it.phase <= Phase::Syntactic);
        let verdict = Exit::of_report(&report);
        match self.reporter.diagnostics(workspace.db(), &report) {
            Ok(()) => Failure::silent(verdict),
            Err(failure) => failure.or_verdict(verdict),
        }
    }

    fn compare(&self, path: &Path, text: &str, formatted: &str) -> Result<Exit, Failure> {
        if text == formatted {
            return Ok(Exit::Success);
        }
        let output = Reporter::new(&self.shared.display, Stream::Output);
        let mut page = output.page();
        let path = path.display();
        page.diff([&path.to_string(), &format!("{path}, formatted")], [text, formatted]);
        output.send(&page).map_err(|failure| failure.or_verdict(Exit::Difference))?;
        Ok(Exit::Difference)
    }
}
