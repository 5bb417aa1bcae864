//! Remembers what a piece of work has asked of a [`View`], so that its result can be kept until one
//! of the answers changes.
//!
//! This is what makes a standing error free. The message "undefined function `aera`, did you mean
//! `area`?" depends on the declaration that it points into, on `aera` being undeclared, and on no
//! declared name being closer to it. A save that changes none of those leaves it as it is.
//!
//! salsa cannot do this part. A message depends on positions, on the solver's state and on searches
//! of the whole program, and a query that read those would run again after every edit.
//!
//! Each method of the view records its own dependency, so the code that asks cannot forget to.

mod fingerprint;

use std::sync::Arc;

use hulk_hir::build::DeclarationPlace;
use hulk_hir::name::{Name, NameSet};
use hulk_source::{Span, closest_name};
use smallvec::SmallVec;

pub(crate) use self::fingerprint::Fingerprint;
use crate::{Changes, Namespace, View};

/// A value, with what it was computed from. [`View::track`] makes one.
pub struct Tracked<T> {
    value: T,
    dependencies: Arc<Dependencies>,
    fingerprint: Fingerprint,
}

/// The first four fields are compared with the like-named ones of [`Changes`].
#[derive(Default)]
pub(crate) struct Dependencies {
    names: NameSet,
    evidence: NameSet,
    searches: NameSet,
    /// For each file that was looked at, the last declaration in it that was.
    places: SmallVec<[DeclarationPlace; 2]>,
    /// Set if any change of a type, anywhere, may matter.
    pub(crate) any_type: bool,
    pub(crate) quotes: Vec<(Span, Box<str>)>,
    pub(crate) spellings: Vec<Spelling>,
    /// Those of other tracked values that this one was made from.
    parts: Vec<(Arc<Dependencies>, Fingerprint)>,
}

/// A search for the declared name that is closest to a wrong one, and what it found.
pub(crate) struct Spelling {
    pub(crate) namespace: Namespace,
    pub(crate) wrong: Name,
    pub(crate) closest: Option<Name>,
}

/// Dependencies while they are being gathered. Lists are quicker to add to than sets.
#[derive(Default)]
pub(crate) struct Recording {
    pub(crate) evidence: Vec<Name>,
    pub(crate) searches: Vec<Name>,
    pub(crate) rest: Dependencies,
}

impl Recording {
    pub(crate) fn add_place(&mut self, place: DeclarationPlace) {
        match self.rest.places.iter_mut().rfind(|it| it.file == place.file) {
            Some(known) => known.position = place.position.max(known.position),
            None => self.rest.places.push(place),
        }
    }
}

impl View<'_> {
    /// Runs `work`, and records what it asks of this view and of its [`View::world`].
    pub fn track<T>(&self, work: impl FnOnce() -> T) -> Tracked<T> {
        let outer_names = self.world().take_consulted();
        let outer = self.recording.replace(Some(Recording::default()));
        let value = work();
        let Recording { evidence, searches, rest } =
            self.recording.replace(outer).expect("the recording was started above");
        let dependencies = Dependencies {
            names: self.world().take_consulted(),
            evidence: evidence.into_iter().collect(),
            searches: searches.into_iter().collect(),
            ..rest
        };
        self.record(|_| self.world().note_all(&outer_names));
        Tracked {
            value,
            fingerprint: dependencies.fingerprint(),
            dependencies: Arc::new(dependencies),
        }
    }

    /// Does nothing unless some work is being tracked.
    pub(crate) fn record(&self, add: impl FnOnce(&mut Recording)) {
        if let Some(recording) = &mut *self.recording.borrow_mut() {
            add(recording);
        }
    }
}

impl<T> Tracked<T> {
    /// Work that is being tracked comes to depend on all that the value does.
    pub fn get(&self, view: &View<'_>) -> &T {
        view.record(|recording| {
            recording.rest.parts.push((Arc::clone(&self.dependencies), self.fingerprint))
        });
        &self.value
    }

    /// Whether computing the value again might give another. It must be asked after every check,
    /// with the `changes` that the check returned.
    pub fn is_outdated(&self, changes: &Changes, view: &View<'_>) -> bool {
        self.fingerprint.may_meet(changes.fingerprint)
            && self.dependencies.are_affected_by(changes, view)
    }
}

impl Dependencies {
    /// It is made of the same things as [`Changes::seal`] makes its own of.
    fn fingerprint(&self) -> Fingerprint {
        let mut all = if self.any_type { Fingerprint::FULL } else { Fingerprint::default() };
        all.add_all(self.names.iter().chain(self.evidence.iter()).chain(self.searches.iter()));
        all.add_all(self.places.iter().map(|place| place.file));
        all.add_all(self.quotes.iter().map(|(span, _)| span.file));
        all.add_all(self.spellings.iter().map(|spelling| spelling.namespace));
        for &(_, part) in &self.parts {
            all.merge(part);
        }
        all
    }

    fn are_affected_by(&self, changes: &Changes, view: &View<'_>) -> bool {
        let reads_otherwise = |(span, quote): &(Span, Box<str>)| {
            let text = || span.file.text(view.db).get(std::ops::Range::<usize>::from(span.range));
            changes.has_edited(span.file) && text() != Some(quote)
        };
        self.places.iter().any(|&place| changes.disturbs(place))
            || self.names.intersects(&changes.names)
            || self.evidence.intersects(&changes.evidence)
            || self.searches.intersects(&changes.searches)
            || self.any_type && !changes.names.is_empty()
            || self.quotes.iter().any(reads_otherwise)
            || self.spellings.iter().any(|spelling| spelling.is_affected_by(changes))
            || self.parts.iter().any(|(part, _)| part.are_affected_by(changes, view))
    }
}

impl Spelling {
    /// Whether a name that has come or gone is the closest one, or beats it.
    fn is_affected_by(&self, changes: &Changes) -> bool {
        let rivals = changes.top_level.iter().filter(|def| self.namespace.contains(**def));
        rivals.map(|def| def.name().as_str()).any(|rival| {
            let both = [rival].into_iter().chain(self.closest.map(Name::as_str));
            closest_name(self.wrong.as_str(), both) == Some(rival)
        })
    }
}
