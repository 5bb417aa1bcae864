//! `hulk repl`: declarations and expressions, one at a time.

mod evaluation;
mod prompt;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use hulk_ide::repl::{Echo, Input, Session, Trial};
use hulk_project::{Language, Report, Workspace};
use hulk_render::Tone;
use hulk_source::{Phase, SourceFile};

use self::prompt::Prompt;
use crate::arguments::{Repl, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

const COMMANDS: [&str; 7] = [":type", ":load", ":list", ":forget", ":reset", ":help", ":quit"];
const HELP: &str = "\
Enter an expression to see its value and type, or declarations to keep them. A declaration
replaces an earlier one of its name. An unfinished input goes on in the next line.
A variable lasts for one input: to keep a value, declare a function that returns it.

  :type EXPRESSION   show its type without running it
  :load PATH         take in a program's declarations, and run its main expression
  :list              show the signature of every declaration
  :forget NAME...    drop declarations
  :reset             drop all declarations
  :help              show this; so does `help`
  :quit              leave; so do `exit` and Ctrl-D

Tab completes a name. Ctrl-C drops the input, or stops what is running.
";

pub(super) fn execute(options: &Repl, shared: &Shared) -> Result<Exit, Failure> {
    let reporter = Reporter::new(&shared.display, Stream::Error);
    if options.evaluate {
        return evaluation::serve(&options.execution, &reporter);
    }
    if let Some(language) = shared.language.filter(|language| *language != Language::Hulk) {
        return Err(Failure::usage(format!("there is no REPL for {}", language.title())));
    }
    let mut prompt = Prompt::new()?;
    let mut state = State { session: Session::default(), inputs: 0, options, shared, reporter };
    if prompt.is_interactive() {
        let version = env!("CARGO_PKG_VERSION");
        state.show(Tone::Faint, &format!("hulk {version} · `:help` for help, Ctrl-D to leave"))?;
    }
    if let Some(path) = &options.path {
        state.survive(|state| state.load(path))?;
    }
    while let Some(text) = prompt.read(&state.session)? {
        let text = command_for_word(&text, &state.session).unwrap_or(&text);
        if command(text).is_some_and(|(name, _)| name == ":quit") {
            break;
        }
        state.survive(|state| state.enter(text))?;
    }
    Ok(Exit::Success)
}

/// The command's name, in full if its start was typed, and what follows it.
fn command(text: &str) -> Option<(&str, &str)> {
    let text = Some(text.trim()).filter(|text| text.starts_with(':'))?;
    let (typed, argument) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    let known = COMMANDS.into_iter().find(|name| typed.len() > 1 && name.starts_with(typed));
    Some((known.unwrap_or(typed), argument.trim()))
}

/// Takes `exit`, `quit` and `help` as other REPLs do, unless the user has declared such a name.
fn command_for_word(text: &str, session: &Session) -> Option<&'static str> {
    let word = text.trim().trim_end_matches(';').trim_end_matches("()");
    let command = match word {
        "exit" | "quit" | ":exit" => ":quit",
        "help" => ":help",
        _ => return None,
    };
    (!session.declares(word)).then_some(command)
}

struct State<'a> {
    session: Session,
    /// How many have been typed.
    inputs: usize,
    options: &'a Repl,
    shared: &'a Shared,
    reporter: Reporter,
}

impl State<'_> {
    /// Neither a mistake nor a bug ends the REPL. Only losing its output does.
    fn survive(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        match catch_unwind(AssertUnwindSafe(|| step(self))) {
            Ok(Err(failure)) => match self.reporter.failure(failure) {
                Exit::Usage => Ok(()),
                exit => Err(Failure::silent(exit)),
            },
            Ok(Ok(())) | Err(_) => Ok(()),
        }
    }

    fn enter(&mut self, text: &str) -> Result<(), Failure> {
        let mistake = |headline: String| Err(Failure::usage(headline).with_help("see `:help`"));
        match command(text) {
            None => {
                let trial = self.try_typed(text);
                if self.passes(&trial)? {
                    self.show(Tone::Faint, &trial.signatures())?;
                    return self.accept(trial, Echo::ValueAndType);
                }
            }
            Some((name @ (":type" | ":load" | ":forget"), "")) => {
                return mistake(format!("`{name}` needs an argument"));
            }
            Some((":type", expression)) => {
                let trial = self.try_typed(expression);
                if self.passes(&trial)? {
                    self.show(
                        Tone::Plain,
                        &(trial.signatures() + &trial.value_type().unwrap_or_default()),
                    )?;
                }
            }
            Some((":load", path)) => return self.load(Path::new(path.trim_matches('"'))),
            Some((":forget", names)) => {
                let names: Vec<&str> =
                    names.split([' ', ',']).filter(|it| !it.is_empty()).collect();
                match self.session.try_forgetting(&names) {
                    Ok(trial) if self.passes(&trial)? => self.session = trial.accept(),
                    Ok(_) => {}
                    Err(name) => {
                        return Err(Failure::usage(format!("`{name}` is not declared")));
                    }
                }
            }
            Some((":list", "")) => self.show(Tone::Plain, &self.session.signatures())?,
            Some((":reset", "")) => self.session = Session::default(),
            Some((":help", _)) => self.show(Tone::Plain, HELP)?,
            Some((name @ (":list" | ":reset"), _)) => {
                return mistake(format!("`{name}` takes no argument"));
            }
            Some((name, _)) => return mistake(format!("there is no command `{name}`")),
        }
        Ok(())
    }

    fn try_typed(&mut self, text: &str) -> Trial {
        self.inputs += 1;
        self.session.try_out(vec![Input::typed(self.inputs, text)])
    }

    fn load(&mut self, path: &Path) -> Result<(), Failure> {
        let mut workspace = Workspace::new(None);
        workspace.add_root(path);
        workspace.prefer_one_program();
        let mut report = super::check(&mut workspace, self.shared);
        super::refuse_several_programs(&workspace, &[path.to_owned()])?;
        // A file that gave no text. Other errors may depend on the session, so its check tells them.
        if !report.problems.is_empty() || report.failed_phase() == Some(Phase::Lexical) {
            report.retain(|diagnostic| diagnostic.phase == Phase::Lexical);
            return self.reporter.diagnostics(workspace.db(), &report);
        }
        let programs = workspace.programs();
        let Some(program) = programs.first().filter(|it| it.language() == Language::Hulk) else {
            return Err(Failure::usage(format!("`{}` is not a HULK program", path.display())));
        };
        let db = workspace.db();
        let input =
            |file: SourceFile| Input { name: file.path(db).into(), text: file.text(db).into() };
        let mut inputs: Vec<Input> = program.files().map(input).collect();
        inputs.sort_by(|a, b| a.name.cmp(&b.name));

        let trial = self.session.try_out(inputs);
        if !self.passes(&trial)? {
            return Ok(());
        }
        self.show(Tone::Faint, &format!("loaded `{}`", path.display()))?;
        self.accept(trial, Echo::Nothing)
    }

    /// Reports what the check found, and says whether that allows going on.
    fn passes(&self, trial: &Trial) -> Result<bool, Failure> {
        let report = Report::of(&trial.diagnostics, self.shared.strict);
        self.reporter.diagnostics(trial.db(), &report)?;
        Ok(report.errors() == 0)
    }

    /// Keeps the new declarations, even if the expression that came with them then fails.
    fn accept(&mut self, trial: Trial, echo: Echo) -> Result<(), Failure> {
        let mut page = self.reporter.page();
        for name in &trial.dropped {
            page.text(Tone::Warning, "note");
            page.line(Tone::Plain, &format!(": `{name}` no longer checks, and was dropped"));
        }
        self.reporter.send(&page)?;
        let program = trial.value_type().map(|_| trial.program().to_vec());
        self.session = trial.accept();
        let Some(program) = program else { return Ok(()) };
        evaluation::run(program, echo, self.inputs, self.shared, &self.options.execution)
    }

    fn show(&self, tone: Tone, text: &str) -> Result<(), Failure> {
        let output = Reporter::new(&self.shared.display, Stream::Output);
        let mut page = output.page();
        for line in text.lines() {
            page.line(tone, line);
        }
        output.send(&page)
    }
}
