//! What a REPL remembers between inputs, and what it makes of a new one.
//!
//! A session is only text: its inputs, with their expressions and replaced declarations blanked
//! out. Each input is checked as one more file of that program, and runs as its main expression.
//! So nothing that has run can run again, and an input that is refused leaves no trace.

mod input;

use std::path::{Path, PathBuf};

use hulk_languages::Language;
use hulk_sema::semantics::Semantics;
use hulk_source::{Database, Diagnostic, SourceFile, TextSize};
pub use input::{Input, Progress, progress};

use crate::{Completions, Scratch};

const EARLIER_CALLS: &str = "<earlier calls>";

#[derive(Clone, Default)]
pub struct Session {
    inputs: Vec<Input>,
    /// Expressions without which the declarations that came with them do not check, because they
    /// settle a parameter. They are checked when that is needed, and never run.
    callers: Vec<String>,
}

/// A session with something new, checked.
pub struct Trial {
    /// All errors, and the warnings about what is new.
    pub diagnostics: Vec<Diagnostic>,
    /// The earlier declarations that a replacement has broken, which go if this is accepted.
    pub dropped: Vec<String>,
    scratch: Scratch,
    session: Session,
    /// What was checked: the session's inputs, and perhaps its callers.
    program: Vec<Input>,
    new_files: Vec<SourceFile>,
}

impl Session {
    /// Checks `new` on top of the session, in place of any declarations of the same names.
    pub fn try_out(&self, new: Vec<Input>) -> Trial {
        let replaced: Vec<_> = new.iter().flat_map(Input::declared).collect();
        let mut session = self.without(|declared| replaced.contains(declared));
        session.inputs.retain(|old| new.iter().all(|input| input.name != old.name));
        let is_replacement = session.declared().count() < self.declared().count();
        let trial = session.check_with(&new);
        if is_replacement && trial.errors() > 0 {
            return session.drop_broken(&trial, &new).unwrap_or(trial);
        }
        trial
    }

    /// Drops the declarations in which `trial` has errors, then those that needed them, and so on.
    /// `None` if `new` does not check even so.
    fn drop_broken(mut self, trial: &Trial, new: &[Input]) -> Option<Trial> {
        let mut broken = trial.broken_among(&self.inputs);
        let mut dropped = Vec::new();
        while !broken.is_empty() {
            self = self.without(|declared| broken.contains(declared));
            dropped.extend(broken.into_iter().map(|declared| declared.name));
            let trial = self.check_with(new);
            if trial.errors() == 0 {
                return Some(Trial { dropped, ..trial });
            }
            broken = trial.broken_among(&self.inputs);
        }
        None
    }

    fn check_with(&self, new: &[Input]) -> Trial {
        let mut session = self.clone();
        session.inputs.extend_from_slice(new);
        session.check(self.inputs.len())
    }

    fn declared(&self) -> impl Iterator<Item = input::Declared> {
        self.inputs.iter().flat_map(Input::declared)
    }

    pub fn declares(&self, name: &str) -> bool {
        self.declared().any(|declared| declared.name == name)
    }

    /// Checks the session without the declarations of these names. Fails with a name that none has.
    pub fn try_forgetting<'a>(&self, names: &[&'a str]) -> Result<Trial, &'a str> {
        let declared: Vec<_> = self.declared().collect();
        match names.iter().find(|name| declared.iter().all(|it| it.name != **name)) {
            Some(unknown) => Err(unknown),
            None => {
                let session = self.without(|declared| names.contains(&&*declared.name));
                Ok(session.check(usize::MAX))
            }
        }
    }

    /// Every signature, inferred parts included.
    pub fn signatures(&self) -> String {
        self.clone().check(0).signatures()
    }

    /// What could be typed at `offset` in an input that is under way.
    pub fn completions(&self, text: &str, offset: TextSize) -> Completions {
        let (mut scratch, _) = scratch_of(&self.inputs);
        let file = scratch.add(Path::new(""), text.to_owned());
        scratch.check();
        scratch.analysis().completions(file, offset)
    }

    fn without(&self, is_dropped: impl Fn(&input::Declared) -> bool) -> Session {
        let inputs = self.inputs.iter().filter_map(|it| it.keeping(|name| !is_dropped(name)));
        Session { inputs: inputs.collect(), callers: self.callers.clone() }
    }

    fn check(self, first_new: usize) -> Trial {
        let plain = Trial::new(self.clone(), self.inputs.clone(), first_new);
        if plain.errors() == 0 || self.callers.is_empty() {
            return plain;
        }
        let functions = self.callers.iter().enumerate();
        let functions = functions
            .map(|(index, calls)| format!("function earlierCalls{index}() {{\n{calls}\n}}\n"));
        let mut program = self.inputs.clone();
        program.push(Input { name: PathBuf::from(EARLIER_CALLS), text: functions.collect() });
        let with_callers = Trial::new(self, program, first_new);
        if with_callers.errors() < plain.errors() { with_callers } else { plain }
    }
}

fn scratch_of(program: &[Input]) -> (Scratch, Vec<SourceFile>) {
    let mut scratch = Scratch::new(Language::Hulk);
    let files = program.iter().map(|input| scratch.add(&input.name, input.text.clone())).collect();
    (scratch, files)
}

impl Trial {
    fn new(session: Session, program: Vec<Input>, first_new: usize) -> Trial {
        let (mut scratch, files) = scratch_of(&program);
        let new_files = files.get(first_new..session.inputs.len()).unwrap_or_default().to_vec();
        let mut diagnostics = scratch.check();
        diagnostics.retain(|it| it.is_error() || new_files.contains(&it.primary.span.file));
        Trial { diagnostics, dropped: Vec::new(), scratch, session, program, new_files }
    }

    fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    /// The declarations of `inputs` that have an error.
    fn broken_among(&self, inputs: &[Input]) -> Vec<input::Declared> {
        let mut broken = Vec::new();
        for error in self.diagnostics.iter().filter(|it| it.is_error()) {
            let span = error.primary.span;
            let input = inputs.iter().find(|it| it.name == *span.file.path(self.db()));
            let declared = input.and_then(|it| it.declared_at(span.range.start()));
            broken.extend(declared.filter(|it| !broken.contains(it)));
        }
        broken
    }

    /// The database of the diagnostics' files.
    pub fn db(&self) -> &Database {
        self.scratch.db()
    }

    /// Of the new declarations.
    pub fn signatures(&self) -> String {
        self.new_files
            .iter()
            .map(|&file| self.scratch.program().dump_types(self.db(), file))
            .collect()
    }

    /// The type of the new expression, if there is one.
    pub fn value_type(&self) -> Option<String> {
        Semantics::new(self.db(), self.scratch.program()).main_type()
    }

    /// The files that [`compile`] takes.
    pub fn program(&self) -> &[Input] {
        &self.program
    }

    /// The session that goes on from here. The trial must have had no error.
    pub fn accept(self) -> Session {
        let mut session = self.session.without(|_| false);
        let calls: String = self.session.inputs.iter().map(Input::expressions).collect();
        if !calls.is_empty() && session.clone().check(usize::MAX).errors() > 0 {
            session.callers.push(calls);
        }
        session
    }
}

/// Whether a program's value is printed after it has run.
#[derive(Clone, Copy)]
pub enum Echo {
    ValueAndType,
    Nothing,
}

/// The IR, not yet optimised, of the program of a [`Trial`]. `None` if it has errors.
pub fn compile(program: &[Input], echo: Echo) -> Option<hulk_ir::Module> {
    let (mut scratch, _) = scratch_of(program);
    if scratch.check().iter().any(Diagnostic::is_error) {
        return None;
    }
    let semantics = Semantics::new(scratch.db(), scratch.program());
    Some(match (echo, semantics.main_type()) {
        (Echo::ValueAndType, Some(ty)) => {
            let quote = if ty == "String" { "\"" } else { "" };
            hulk_lower::lower_with_echo(semantics.view(), quote, &format!("{quote} : {ty}"))
        }
        _ => hulk_lower::lower(semantics.view()),
    })
}
