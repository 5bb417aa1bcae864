//! A private copy of a program, and the versions of it that fixes lead to.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use hulk_languages::{Compilation, Language};
use hulk_source::{Database, Db, Diagnostic, Fix, SourceFile, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;

/// A copy of one program, in a database of its own. The first check of it is a cold one, and the
/// rest are incremental, so keep a draft that will be asked again.
pub struct Draft {
    pub(crate) db: Database,
    compilation: Compilation,
    pub(crate) files: BTreeMap<PathBuf, SourceFile>,
    /// The texts as they were copied.
    originals: FxHashMap<SourceFile, Arc<str>>,
    /// Where the database differs from those, as the last trial left it.
    loaded: Texts,
    /// The version with no edits, once it has been checked.
    start: Option<Version>,
    findings_made: u64,
}

/// The files that differ from the originals.
pub(crate) type Texts = BTreeMap<SourceFile, Arc<str>>;

/// One state of the program. A trial makes a new version and leaves the old one as it was, so
/// there is nothing to undo.
#[derive(Clone)]
pub(crate) struct Version {
    pub(crate) texts: Texts,
    /// By file and position.
    pub(crate) findings: Arc<[Finding]>,
}

/// A diagnostic, with an identity that it keeps from one version to the next.
pub(crate) struct Finding {
    pub(crate) id: FindingId,
    pub(crate) diagnostic: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FindingId(u64);

impl Version {
    fn errors(&self) -> usize {
        self.findings.iter().filter(|finding| finding.diagnostic.is_error()).count()
    }

    pub(crate) fn finding(&self, id: FindingId) -> Option<&Finding> {
        self.findings.iter().find(|finding| finding.id == id)
    }
}

impl Draft {
    pub fn new(language: Language) -> Draft {
        Draft {
            db: Database::default(),
            compilation: Compilation::new(language),
            files: BTreeMap::new(),
            originals: FxHashMap::default(),
            loaded: Texts::new(),
            start: None,
            findings_made: 0,
        }
    }

    /// Makes this a copy of the program of `files`, which are in `db`. Only those that differ from
    /// the last copy are read again.
    pub fn copy(&mut self, db: &dyn Db, files: impl IntoIterator<Item = SourceFile>) {
        self.load(&Texts::new());
        let mut gone: FxHashSet<SourceFile> = self.originals.keys().copied().collect();
        for file in files {
            let (path, text) = (file.path(db), file.text(db));
            let own = *(self.files.entry(path.to_owned()))
                .or_insert_with(|| SourceFile::new(&self.db, path.to_owned(), text.to_owned()));
            gone.remove(&own);
            if self.originals.get(&own).is_none_or(|original| **original != *text) {
                self.originals.insert(own, text.into());
                self.set_text(own, text.into());
                self.compilation.update_file(own);
                self.start = None;
            }
        }
        for file in gone {
            self.files.remove(file.path(&self.db));
            self.originals.remove(&file);
            self.compilation.remove_file(file);
            self.start = None;
        }
    }

    /// Whether `fix` removes `diagnostic` and causes no new error. Both belong to `db`, from which
    /// this draft was last copied. A guess must also leave no more errors than there were.
    pub fn proves(&mut self, db: &dyn Db, diagnostic: &Diagnostic, fix: &Fix) -> bool {
        let own = |span: Span| Some(Span::new(*self.files.get(span.file.path(db))?, span.range));
        let mut edits = fix.edits.clone();
        for edit in &mut edits {
            let Some(span) = own(edit.span) else { return false };
            edit.span = span;
        }
        let place = (diagnostic.code, own(diagnostic.primary.span));
        let start = self.start();
        let is_it = |it: &&Finding| (it.diagnostic.code, Some(it.diagnostic.primary.span)) == place;
        let Some(finding) = start.findings.iter().find(is_it) else { return false };
        let Some(outcome) = self.try_fix(&start, finding, &edits) else { return false };
        // A wrong guess at the syntax also brings errors that look as if they had been hidden.
        fix.is_certain() || outcome.version.errors() <= start.errors()
    }

    pub(crate) fn start(&mut self) -> Version {
        if let Some(start) = &self.start {
            return start.clone();
        }
        let diagnostics = self.check(&Texts::new());
        let finding = |diagnostic| Finding { id: self.new_id(), diagnostic };
        let findings = diagnostics.into_iter().map(finding).collect();
        self.start.insert(Version { texts: Texts::new(), findings }).clone()
    }

    pub(crate) fn is_hulk(&self) -> bool {
        self.compilation.language() == Language::Hulk
    }

    pub(crate) fn new_id(&mut self) -> FindingId {
        self.findings_made += 1;
        FindingId(self.findings_made)
    }

    pub(crate) fn text<'a>(&'a self, texts: &'a Texts, file: SourceFile) -> &'a str {
        texts.get(&file).unwrap_or_else(|| &self.originals[&file])
    }

    pub(crate) fn original(&self, file: SourceFile) -> &str {
        &self.originals[&file]
    }

    /// The diagnostics of the program with these texts, by file and position.
    pub(crate) fn check(&mut self, texts: &Texts) -> Vec<Diagnostic> {
        self.load(texts);
        let mut diagnostics =
            self.compilation.check(&mut self.db).expect("nothing interrupts a draft");
        // The database logs its queries until someone asks.
        self.db.take_activity();
        let place = |it: &Diagnostic| {
            let Span { file, range } = it.primary.span;
            (file.path(&self.db), range.start(), range.end(), it.code)
        };
        diagnostics.sort_by(|a, b| (place(a), &a.message).cmp(&(place(b), &b.message)));
        diagnostics
    }

    fn load(&mut self, texts: &Texts) {
        let loaded = std::mem::replace(&mut self.loaded, texts.clone());
        for &file in loaded.keys().chain(texts.keys()) {
            self.set_text(file, Arc::clone(texts.get(&file).unwrap_or(&self.originals[&file])));
        }
    }

    fn set_text(&mut self, file: SourceFile, text: Arc<str>) {
        if *file.text(&self.db) == *text {
            return;
        }
        let text = text.to_string();
        if self.is_hulk() {
            hulk_sema::edit_file(&mut self.db, file, text);
        } else {
            file.set_text(&mut self.db).to(text);
        }
        self.compilation.update_file(file);
    }
}
