//! Cuts the summary of a large body into pieces that the solver evaluates separately.
//!
//! A summary is evaluated whole whenever a slot that it reads has changed. In
//!
//! ```text
//! let f1 = (x) => f0(x), f2 = (x) => f1(x), ..., f5000 = (x) => f4999(x) in f5000(1)
//! ```
//!
//! a type moves one lambda a round, so all 5,000 would be evaluated 5,000 times. But the lambdas
//! meet only in slots, just as separate functions do. In pieces, a round wakes only one or two.
//!
//! Each piece takes some of the things that state facts, with a copy of every term that those are
//! made of. Together the pieces therefore state exactly what the whole would.

use std::sync::Arc;

use la_arena::{Arena, ArenaMap};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{OwnResult, Summary, Term, TermId, Use};

/// Hardly any body that a person writes is this large.
const SMALLEST_SPLIT_SUMMARY: usize = 256;
const SMALLEST_PIECE: usize = 32;

pub(crate) fn split(whole: Summary) -> SmallVec<[Arc<Summary>; 1]> {
    if whole.size() < SMALLEST_SPLIT_SUMMARY {
        return smallvec![Arc::new(whole)];
    }
    let mut splitter = Splitter {
        whole: &whole,
        placed: ArenaMap::new(),
        piece: Piece { result: whole.result, ..Piece::default() },
        finished: SmallVec::new(),
    };
    splitter.add_terms(whole.result.map(|result| result.body.term));
    for &usage in &whole.uses {
        splitter.piece.uses.push(usage);
        splitter.piece.new_size += 1;
        splitter.add_terms(terms_of_use(&mut { usage }).into_iter().map(|term| *term));
    }
    // Backwards, since a later term brings along the earlier ones that it is made of.
    for (id, term) in whole.terms.iter().rev() {
        if states_facts(term) && !splitter.placed.contains_idx(id) {
            splitter.add_terms([id]);
        }
    }
    splitter.finish_piece();
    splitter.finished
}

struct Splitter<'a> {
    whole: &'a Summary,
    /// The terms that are in some piece already.
    placed: ArenaMap<TermId, ()>,
    piece: Piece,
    finished: SmallVec<[Arc<Summary>; 1]>,
}

/// A piece that is being filled. Its ids are still those of the whole summary.
#[derive(Default)]
struct Piece {
    terms: FxHashSet<TermId>,
    uses: Vec<Use>,
    result: Option<OwnResult>,
    /// How many of its terms and uses no earlier piece has.
    new_size: usize,
}

impl Splitter<'_> {
    /// Adds terms and all that they are made of, and then ends the piece if it is full.
    fn add_terms(&mut self, terms: impl IntoIterator<Item = TermId>) {
        let mut pending: Vec<TermId> = terms.into_iter().collect();
        while let Some(id) = pending.pop() {
            if self.piece.terms.insert(id) {
                self.piece.new_size += usize::from(self.placed.insert(id, ()).is_none());
                pending.extend(parts_of(&mut self.whole.terms[id].clone()).iter().map(|it| **it));
            }
        }
        // At least half of a piece is new, so the copies at most double the work.
        let size = self.piece.terms.len() + self.piece.uses.len();
        if self.piece.new_size >= SMALLEST_PIECE.max(size / 2) {
            self.finish_piece();
        }
    }

    fn finish_piece(&mut self) {
        let Piece { terms, mut uses, mut result, .. } = std::mem::take(&mut self.piece);
        let mut old_ids: Vec<TermId> = terms.into_iter().collect();
        old_ids.sort_unstable();
        let (mut terms, mut new_ids) = (Arena::new(), FxHashMap::default());
        for old_id in old_ids {
            let mut term = self.whole.terms[old_id].clone();
            for part in parts_of(&mut term) {
                *part = new_ids[part];
            }
            new_ids.insert(old_id, terms.alloc(term));
        }
        let body = result.as_mut().map(|result| &mut result.body.term);
        for term in uses.iter_mut().flat_map(terms_of_use).chain(body) {
            *term = new_ids[term];
        }
        let (def, piece) = (self.whole.def, Some(self.finished.len() as u32));
        let summary = Summary { def, piece, terms, uses: uses.into(), result };
        if !summary.is_idle() {
            self.finished.push(Arc::new(summary));
        }
    }
}

/// Whether evaluating the term can state a fact even if nothing uses its value.
fn states_facts(term: &Term) -> bool {
    matches!(term, Term::Lambda(_) | Term::MethodCall(_) | Term::Element(_) | Term::Indexed(_))
}

fn parts_of(term: &mut Term) -> Vec<&mut TermId> {
    match term {
        Term::Known(_) | Term::Slot(_) => Vec::new(),
        Term::Lambda(lambda) => vec![&mut lambda.body.term],
        Term::Variable(inner) | Term::SkippedLoop(inner) => vec![inner],
        Term::Branches(parts) | Term::Vector(parts) => {
            parts.iter_mut().map(|part| &mut part.term).collect()
        }
        Term::MethodCall(call) => {
            call.args.iter_mut().chain([&mut call.receiver]).map(|part| &mut part.term).collect()
        }
        Term::Element(collection) | Term::Indexed(collection) => vec![&mut collection.term],
    }
}

fn terms_of_use(usage: &mut Use) -> Vec<&mut TermId> {
    match usage {
        Use::Passed { value, .. } | Use::AttributeRead { value, .. } => vec![&mut value.term],
        Use::Assigned { value, place } => vec![&mut value.term, place],
        Use::WrongArity { .. } | Use::Annotated { .. } | Use::Implementers { .. } => Vec::new(),
    }
}
