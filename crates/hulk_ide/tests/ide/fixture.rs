//! A checked program written in one string. `---` on a line starts the next file, and `$0` is the
//! cursor.

use std::path::Path;

use hulk_ide::{Analysis, Edit, Scratch, apply_edits};
use hulk_languages::Language;
use hulk_source::{SourceFile, Span, TextRange, TextSize};

const CURSOR: &str = "$0";
const SEPARATOR: &str = "\n---\n";

pub(crate) struct Fixture {
    pub(crate) scratch: Scratch,
    /// The one with the cursor, or else the first.
    pub(crate) file: SourceFile,
    pub(crate) cursor: TextSize,
    files: Vec<SourceFile>,
}

impl Fixture {
    pub(crate) fn new(source: &str) -> Fixture {
        Fixture::of(Language::Hulk, source)
    }

    pub(crate) fn of(language: Language, source: &str) -> Fixture {
        let mut scratch = Scratch::new(language);
        let (mut files, mut cursor) = (Vec::new(), None);
        for (name, text) in ('a'..).zip(source.split(SEPARATOR)) {
            let file = scratch.add(Path::new(&format!("{name}.hulk")), text.replace(CURSOR, ""));
            cursor = cursor.or(text.find(CURSOR).map(|at| (file, TextSize::new(at as u32))));
            files.push(file);
        }
        scratch.check();
        let (file, cursor) = cursor.unwrap_or((files[0], TextSize::new(0)));
        Fixture { scratch, file, cursor, files }
    }

    pub(crate) fn analysis(&self) -> Box<dyn Analysis + '_> {
        self.scratch.analysis()
    }

    pub(crate) fn text(&self) -> &str {
        self.file.text(self.scratch.db())
    }

    pub(crate) fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.text()))
    }

    /// The program with edits made.
    pub(crate) fn edited(&self, edits: &[(SourceFile, Vec<Edit>)]) -> String {
        let edited = |file: &SourceFile| {
            let own = edits.iter().find(|(edited, _)| edited == file);
            apply_edits(file.text(self.scratch.db()), own.map_or(&[], |(_, edits)| edits))
        };
        self.files.iter().map(edited).collect::<Vec<_>>().join(SEPARATOR)
    }

    /// The program with `«` and `»` around each span.
    pub(crate) fn marked(&self, spans: &[Span]) -> String {
        let mark = |span: &Span| Edit {
            range: span.range,
            replacement: format!("«{}»", &span.file.text(self.scratch.db())[span.range]),
        };
        let files = spans.chunk_by(|a, b| a.file == b.file);
        let edits = files.map(|spans| (spans[0].file, spans.iter().map(mark).collect()));
        self.edited(&edits.collect::<Vec<_>>())
    }
}

/// For a source in which `«` and `»` mark what `find` must give.
#[track_caller]
pub(crate) fn check_marks(source: &str, find: impl Fn(&Fixture) -> Vec<Span>) {
    check_marks_in(Language::Hulk, source, find);
}

#[track_caller]
pub(crate) fn check_marks_in(
    language: Language,
    source: &str,
    find: impl Fn(&Fixture) -> Vec<Span>,
) {
    let fixture = Fixture::of(language, &source.replace(['«', '»'], ""));
    assert_eq!(fixture.marked(&find(&fixture)), source.replace(CURSOR, ""));
}
