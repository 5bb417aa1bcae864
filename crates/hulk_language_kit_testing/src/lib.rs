//! What the tests of YAPL, P and LIS share: golden cases, properties, and a record of re-checks.

mod cases;
mod engines;
mod properties;
mod transcript;

use hulk_source::{Activity, Database, Db, Diagnostic, SourceFile, with_deep_stack};
use salsa::Setter as _;

pub use engines::run_on_every_engine;
pub use transcript::render;

/// A language under test.
pub struct Subject {
    /// Its file ending, and its directory in `test_data`.
    pub name: &'static str,
    pub check: fn(&dyn Db, SourceFile) -> Vec<Diagnostic>,
    pub dump_tokens: fn(&dyn Db, SourceFile) -> String,
    pub dump_syntax: fn(&dyn Db, SourceFile) -> String,
    pub dump_types: fn(&dyn Db, SourceFile) -> String,
    pub explanations: &'static str,
    /// Words without which a program surely ends soon.
    pub loop_words: &'static [&'static str],
    /// Compiles a checked file, without running it.
    pub compile: fn(&dyn Db, SourceFile),
    /// Runs a checked file with some input.
    pub run: fn(&dyn Db, SourceFile, &str) -> Run,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub output: String,
    /// The text of its run-time error.
    pub error: Option<String>,
}

/// The most memory that a program under test may take.
pub const MAX_HEAP: usize = 32 << 20;

impl Subject {
    fn file(&self, db: &Database, text: &str) -> SourceFile {
        SourceFile::new(db, format!("main.{}", self.name).into(), text.to_owned())
    }

    fn with_file<R: Send>(
        &self,
        text: &str,
        work: impl FnOnce(&Database, SourceFile) -> R + Send,
    ) -> R {
        with_deep_stack(|| {
            let db = Database::default();
            work(&db, self.file(&db, text))
        })
    }

    /// The code of each diagnostic.
    pub fn codes(&self, text: &str) -> Vec<&'static str> {
        self.with_file(text, |db, file| (self.check)(db, file).iter().map(|it| it.code.0).collect())
    }

    /// The diagnostics of a program and, if it has no errors, its output and run-time error.
    pub fn transcript(&self, text: &str, input: &str) -> String {
        self.with_file(text, |db, file| {
            let diagnostics = (self.check)(db, file);
            let mut transcript: String =
                diagnostics.iter().map(|it| transcript::render(db, it)).collect();
            if !diagnostics.iter().any(Diagnostic::is_error) {
                let Run { output, error } = (self.run)(db, file, input);
                transcript.extend(output.lines().map(|line| format!("> {line}\n")));
                transcript.extend(error);
            }
            transcript
        })
    }

    /// How many bodies are checked again when `old` becomes `new` in `text`. The diagnostics must
    /// be those of a fresh check.
    pub fn rechecked_by_edit(&self, text: &str, old: &str, new: &str) -> usize {
        assert_eq!(text.matches(old).count(), 1, "`{old}` must be in the text once");
        let (mut db, edited) = (Database::default(), text.replace(old, new));
        let file = self.file(&db, text);
        (self.check)(&db, file);
        db.take_executions();
        file.set_text(&mut db).to(edited.clone());
        let report = self.report(&db, file);
        let Activity { reparsed, rechecked } = db.take_activity();
        assert_eq!(report, self.with_file(&edited, |db, file| self.report(db, file)));
        assert_eq!(reparsed, 1);
        rechecked
    }

    fn report(&self, db: &Database, file: SourceFile) -> String {
        (self.check)(db, file).iter().map(|it| transcript::render(db, it)).collect()
    }
}

/// A small program in each of several languages.
pub const SPECIMENS: [(&str, &str); 5] = [
    ("yapl", "class Main { main() : Int { 0 }; };"),
    ("p", "INSTRUCCIONES mostrar(1);"),
    ("lis", "x = 1; while x < 3 { x += 1 }"),
    ("hulk", "type A inherits B { f(): Number { 1; }; }; let x = 1 in while (x < 3) x := x + 1;"),
    ("java", "class Main { static void main() { int x = 1; } }"),
];
