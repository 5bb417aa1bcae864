//! Keeps the client's diagnostics equal to the last report, for open files and all others.
//!
//! A keystroke leaves nearly all of a report as it was, and the compiler hands back the list of an
//! unaffected file as the same allocation. Its conversion still holds if, besides, no file that it
//! points into has changed before the last place that it points at, or is known by another URI. Such
//! a file costs one comparison of pointers, however many diagnostics it has.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};
use hulk_project::FileDiagnostics;
use hulk_source::{SourceFile, TextSize, common_ends};
use rustc_hash::FxHashMap;

use crate::checked::{Checked, Locator};
use crate::diagnostics::{convert, unreadable};
use crate::uri;

/// More would only slow the editor down.
const MOST_IN_A_FILE: usize = 1_000;

#[derive(Default)]
pub(crate) struct Published {
    /// What the client was last told, where that is not nothing.
    sent: HashMap<Uri, Vec<Diagnostic>>,
    versions: HashMap<Uri, i32>,
    converted: FxHashMap<SourceFile, Converted>,
    /// The errors of the files that could not be read.
    unreadable: HashMap<Uri, Diagnostic>,
    /// The URIs of each open file, and the text of each file that a conversion points into.
    open: HashMap<SourceFile, Vec<Uri>>,
    texts: FxHashMap<SourceFile, String>,
}

/// The diagnostics of one file.
struct Converted {
    source: Arc<[Arc<hulk_source::Diagnostic>]>,
    diagnostics: Vec<Diagnostic>,
    /// Where they are shown: in every document on the file, or else under its path.
    uris: Vec<Uri>,
    /// How far they point into each file.
    reach: Vec<(SourceFile, TextSize)>,
}

impl Published {
    /// The notifications that bring the client up to date, given the files whose text has changed
    /// since the last call.
    pub(crate) fn update(
        &mut self,
        project: &Checked<'_>,
        edited: &[SourceFile],
    ) -> Vec<PublishDiagnosticsParams> {
        let intact = self.intact_lengths(project, edited);
        let mut touched = self.convert_affected(project, &intact);

        // A folder without sources is no mistake in an editor.
        let problems = project.report.problems.iter().filter(|problem| problem.path.is_file());
        let problems = problems.map(|problem| (uri::from_path(&problem.path), unreadable(problem)));
        touched.extend(std::mem::replace(&mut self.unreadable, problems.collect()).into_keys());
        touched.extend(self.unreadable.keys().cloned());

        // An edited document is told even of the same diagnostics, since the client has moved them
        // along with the text.
        let versions = project.documents.latest_first().map(|it| (it.uri.clone(), it.version));
        let old_versions = std::mem::replace(&mut self.versions, versions.collect());
        let is_edited = |uri: &Uri| {
            self.versions.get(uri).is_some_and(|now| old_versions.get(uri) != Some(now))
        };
        touched.extend(self.versions.keys().filter(|uri| is_edited(uri)).cloned());

        let mut notifications = Vec::new();
        for (uri, diagnostics) in self.gather(project, touched) {
            if is_edited(&uri) || self.sent.get(&uri).map_or(&[][..], Vec::as_slice) != diagnostics
            {
                match diagnostics.is_empty() {
                    true => self.sent.remove(&uri),
                    false => self.sent.insert(uri.clone(), diagnostics.clone()),
                };
                let version = self.versions.get(&uri).copied();
                notifications.push(PublishDiagnosticsParams { uri, version, diagnostics });
            }
        }
        // A client may take two spellings of a URI for one, so clearing either must come first.
        notifications.sort_by_cached_key(|it| (!it.diagnostics.is_empty(), it.uri.0.clone()));
        notifications
    }

    pub(crate) fn open_documents(&self) -> usize {
        self.versions.len()
    }

    /// Forgets what it knows of files, whose numbers mean others in a new database.
    pub(crate) fn forget_files(&mut self) {
        self.texts.clear();
        self.open.clear();
    }

    /// For each file that has changed, the length of the start in which locations are as they were.
    fn intact_lengths(
        &mut self,
        project: &Checked<'_>,
        edited: &[SourceFile],
    ) -> FxHashMap<SourceFile, usize> {
        let mut intact = FxHashMap::default();
        for &file in edited {
            if let Some(old) = self.texts.get_mut(&file) {
                let new = file.text(project.db);
                intact.insert(file, common_ends(old, new).0);
                new.clone_into(old);
            }
        }
        let old = std::mem::replace(&mut self.open, project.open_files().collect());
        let all = old.keys().chain(self.open.keys());
        intact
            .extend(all.filter(|file| old.get(file) != self.open.get(file)).map(|file| (*file, 0)));
        intact
    }

    /// Returns the URIs whose diagnostics may differ.
    fn convert_affected(
        &mut self,
        project: &Checked<'_>,
        intact: &FxHashMap<SourceFile, usize>,
    ) -> HashSet<Uri> {
        let (mut touched, mut locator) = (HashSet::new(), project.locator());
        let is_intact = |(file, end): &(SourceFile, TextSize)| {
            intact.get(file).is_none_or(|length| usize::from(*end) < *length)
        };
        for list in &project.report.by_file {
            let still_holds = |old: &Converted| {
                Arc::ptr_eq(&old.source, &list.diagnostics) && old.reach.iter().all(is_intact)
            };
            if self.converted.get(&list.file).is_some_and(still_holds) {
                continue;
            }
            let new = Converted::new(list, &mut locator);
            for &(file, _) in &new.reach {
                self.texts.entry(file).or_insert_with(|| file.text(project.db).to_owned());
            }
            touched.extend(new.uris.iter().cloned());
            touched
                .extend(self.converted.insert(list.file, new).into_iter().flat_map(|old| old.uris));
        }
        if self.converted.len() > project.report.by_file.len() {
            let reported =
                HashSet::<SourceFile>::from_iter(project.report.by_file.iter().map(|it| it.file));
            let mended = self.converted.extract_if(|file, _| !reported.contains(file));
            touched.extend(mended.flat_map(|(_, old)| old.uris));
        }
        touched
    }

    /// All that is to be shown under each of these URIs.
    fn gather(&self, project: &Checked<'_>, uris: HashSet<Uri>) -> FxHashMap<Uri, Vec<Diagnostic>> {
        let with_problem = |uri| (Vec::from_iter(self.unreadable.get(&uri).cloned()), uri);
        let mut all =
            FxHashMap::from_iter(uris.into_iter().map(with_problem).map(|(it, uri)| (uri, it)));
        for converted in project.report.by_file.iter().map(|list| &self.converted[&list.file]) {
            for uri in &converted.uris {
                let Some(shown) = all.get_mut(uri) else { continue };
                // Programs that share a file may agree on its mistakes.
                let new = converted.diagnostics.iter().filter(|it| !shown.contains(it));
                shown.extend(Vec::from_iter(new.cloned()));
            }
        }
        all
    }
}

impl Converted {
    fn new(
        FileDiagnostics { file, diagnostics, .. }: &FileDiagnostics,
        locator: &mut Locator<'_>,
    ) -> Converted {
        let shown = &diagnostics[..diagnostics.len().min(MOST_IN_A_FILE)];
        let mut reach = FxHashMap::<SourceFile, TextSize>::default();
        for label in shown.iter().flat_map(|it| it.secondary.iter().chain([&it.primary])) {
            let end = reach.entry(label.span.file).or_default();
            *end = label.span.range.end().max(*end);
        }
        let others = locator.project.documents_of(*file).iter().skip(1).map(|it| it.uri.clone());
        Converted {
            source: Arc::clone(diagnostics),
            uris: others.chain([locator.file(*file).0.clone()]).collect(),
            diagnostics: shown.iter().map(|diagnostic| convert(diagnostic, locator)).collect(),
            reach: reach.into_iter().collect(),
        }
    }
}
