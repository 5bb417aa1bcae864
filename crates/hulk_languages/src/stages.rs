//! What can be had from a program besides its diagnostics: its stages as text, and its code.

use hulk_ir::Module;
use hulk_source::{Database, SourceFile};

use crate::Compilation;

/// A step on the way from a file's text to its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Tokens,
    Syntax,
    /// Of the whole program, whichever of its files is asked for.
    Inference,
    Types,
    Expanded,
}

pub enum Compiled {
    /// Not yet optimised.
    Module(Box<Module>),
    /// A LIS program, for [`evaluate`](crate::evaluate).
    Script(SourceFile),
}

impl Compilation {
    /// One of its files at a stage, or `None` if its language has no such stage. Those after
    /// [`Stage::Syntax`] need a check first.
    pub fn dump(&self, db: &Database, file: SourceFile, stage: Stage) -> Option<String> {
        if let Some(front_end) = self.language().front_end() {
            return match stage {
                Stage::Tokens => Some((front_end.dump_tokens)(db, file)),
                Stage::Syntax => Some((front_end.dump_syntax)(db, file)),
                Stage::Types => Some((front_end.dump_types)(db, file)),
                Stage::Inference | Stage::Expanded => None,
            };
        }
        Some(match stage {
            Stage::Tokens => hulk_syntax::dump_tokens(file.text(db)),
            Stage::Syntax => hulk_syntax::parse(file.text(db)).dump(),
            Stage::Inference => self.hulk()?.dump_inference(db),
            Stage::Types => self.hulk()?.dump_types(db, file),
            Stage::Expanded => self.hulk()?.dump_expanded(db, file),
        })
    }

    /// Only for a program whose last check found no error.
    pub fn compile(&self, db: &Database) -> Compiled {
        if let Some(hulk) = self.hulk() {
            return Compiled::Module(Box::new(hulk_lower::lower(&hulk.view(db))));
        }
        let Some(file) = self.only_file() else {
            let joined = self.joined.as_ref().expect("P and LIS have only programs of one file");
            return Compiled::Module(Box::new(joined.lower(db)));
        };
        match self.language().front_end().and_then(|front_end| front_end.lower) {
            Some(lower) => Compiled::Module(Box::new(lower(db, file))),
            None => Compiled::Script(file),
        }
    }
}
