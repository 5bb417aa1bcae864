//! Whole HULK programs, from their text to their output on both engines.

mod mutation;
mod sizes;
mod soundness;

use hulk_ir::Module;
use hulk_report::ReportedProgram;
use hulk_source::{Database, Diagnostic, SourceFile};

/// A program of one file that has been checked.
struct Checked {
    db: Database,
    program: ReportedProgram,
    file: SourceFile,
    errors: Vec<Diagnostic>,
}

impl Checked {
    fn new(text: &str) -> Checked {
        let (mut db, mut program) = (Database::default(), ReportedProgram::default());
        let file = SourceFile::new(&db, "test".into(), text.to_owned());
        program.add_file(file);
        let mut errors = program.check(&mut db).expect("nothing interrupts");
        errors.retain(Diagnostic::is_error);
        errors.sort_by_key(|error| error.primary.span.range.start());
        // The checker's last resort, where inference failed and nothing was blamed.
        let is_unexplained = |it: &Diagnostic| it.message.ends_with("the type of an expression");
        assert!(!errors.iter().any(is_unexplained), "an error has no cause");
        Checked { db, program, file, errors }
    }

    /// The program must have no error.
    #[track_caller]
    fn lower(&self) -> Module {
        if let Some(Diagnostic { code, message, primary, .. }) = self.errors.first() {
            let text = &self.file.text(&self.db)[primary.span.range];
            let line = primary.span.start(&self.db).line;
            panic!("{code} {message}\nin line {line}, at {text:.200}");
        }
        let module = hulk_lower::lower(&self.program.view(&self.db));
        assert_eq!(hulk_ir::verify(&module), Ok(()));
        module
    }

    fn expanded(&self) -> String {
        self.program.dump_expanded(&self.db, self.file)
    }
}
