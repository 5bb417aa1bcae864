//! The table of languages: the one place that knows which crate does what for each.

use std::path::Path;
use std::sync::Arc;

use hulk_ir::Module;
use hulk_language_kit::index::EditorSupport;
use hulk_report::{FileReport, Report};
use hulk_source::{Db, Diagnostic, Explanation, SourceFile, parse_explanations};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Hulk,
    Yapl,
    P,
    Lis,
}

/// The entry points of a language whose every program is one file.
#[derive(Clone, Copy)]
pub struct FrontEnd {
    pub check: fn(&dyn Db, SourceFile) -> Vec<Diagnostic>,
    /// Whether a text has the marks of this language, for a file whose ending does not tell.
    pub looks_like: fn(&str) -> bool,
    pub dump_tokens: fn(&dyn Db, SourceFile) -> String,
    pub dump_syntax: fn(&dyn Db, SourceFile) -> String,
    pub dump_types: fn(&dyn Db, SourceFile) -> String,
    /// `None` for a language with an evaluator of its own.
    pub lower: Option<fn(&dyn Db, SourceFile) -> Module>,
    explanations: &'static str,
    editor_support: EditorSupport,
}

impl FrontEnd {
    /// The outcome of `check`, in the form that HULK gives its own.
    pub fn report(&self, db: &dyn Db, file: SourceFile) -> Report {
        report_of((self.check)(db, file))
    }
}

/// Those of each file lie together.
pub(crate) fn report_of(diagnostics: Vec<Diagnostic>) -> Report {
    let mut diagnostics = Vec::from_iter(diagnostics.into_iter().map(Arc::new));
    let files =
        diagnostics.chunk_by_mut(|a, b| a.primary.span.file == b.primary.span.file).map(|own| {
            own.sort_by(|a, b| a.order_in_file().cmp(&b.order_in_file()));
            FileReport { file: own[0].primary.span.file, diagnostics: Arc::from(&*own) }
        });
    Report { files: files.collect(), ..Report::default() }
}

/// The crates of these languages export the same names.
macro_rules! front_end {
    ($language:ident, $lower:expr) => {
        FrontEnd {
            check: $language::check,
            looks_like: $language::looks_like,
            dump_tokens: $language::dump_tokens,
            dump_syntax: $language::dump_syntax,
            dump_types: $language::dump_types,
            lower: $lower,
            explanations: $language::EXPLANATIONS,
            editor_support: $language::EDITOR_SUPPORT,
        }
    };
}

impl Language {
    pub const ALL: [Language; 4] = [Language::Hulk, Language::Yapl, Language::P, Language::Lis];

    /// As `--language` takes it.
    pub fn name(self) -> &'static str {
        self.endings()[0]
    }

    /// As prose writes it.
    pub fn title(self) -> &'static str {
        match self {
            Language::Hulk => "HULK",
            Language::Yapl => "YAPL",
            Language::P => "P",
            Language::Lis => "LIS",
        }
    }

    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Language::Hulk => &["hulk", "hlk"],
            Language::Yapl => &["yapl", "cl"],
            Language::P => &["p"],
            Language::Lis => &["lis"],
        }
    }

    /// `None` for HULK, whose programs span files.
    pub fn front_end(self) -> Option<FrontEnd> {
        match self {
            Language::Hulk => None,
            Language::Yapl => Some(front_end!(hulk_yapl, Some(hulk_yapl::lower))),
            Language::P => Some(front_end!(hulk_p, Some(hulk_p::lower))),
            Language::Lis => Some(front_end!(hulk_lis, None)),
        }
    }

    /// `None` for HULK, whose editor features work on its checked program.
    pub fn editor_support(self) -> Option<EditorSupport> {
        self.front_end().map(|front_end| front_end.editor_support)
    }

    pub fn has_programs_of_several_files(self) -> bool {
        matches!(self, Language::Hulk | Language::Yapl)
    }

    /// The language that a file's ending tells, in any letter case.
    pub fn of_path(path: &Path) -> Option<Language> {
        let ending = path.extension()?;
        let has_it = |language: &Language| {
            language.endings().iter().any(|known| ending.eq_ignore_ascii_case(known))
        };
        Language::ALL.into_iter().find(has_it)
    }
}

/// The long form of every diagnostic that a front end can give, in no particular order.
pub fn explanations() -> impl Iterator<Item = Explanation> {
    let front_ends = Language::ALL.into_iter().filter_map(Language::front_end);
    [hulk_syntax::EXPLANATIONS, hulk_report::EXPLANATIONS]
        .into_iter()
        .chain(front_ends.map(|front_end| front_end.explanations))
        .flat_map(parse_explanations)
}
