//! Turns the types that only inference knows into types of the language.
//!
//! Two kinds of type are *provisional*, since they are needed before their parts are known:
//!
//! | Value | During inference | Final |
//! |---|---|---|
//! | `(x) => x + 1` | A set of signatures, here one, with a slot for `x` and one for the result | `(Number) -> Number` |
//! | `v` in `v[0] + 1` | A synthesised protocol, with a slot for the element | `Number[]` |
//!
//! A provisional type stays the same while its slots change. That is also why a function which
//! returns itself does not get a longer type in every round.

use hulk_hir::build::World;
use hulk_hir::name::NameSet;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Shape, Signature, Source, Ty};
use rustc_hash::FxHashMap;

pub(crate) fn is_provisional(ty: Ty) -> bool {
    match ty.innermost().0 {
        Ty::Callables(_) => true,
        Ty::Synthesised(protocol) => protocol.shape == Shape::Vector,
        _ => false,
    }
}

/// The slots that a provisional type names.
pub(crate) fn slots_in(world: &World<'_>, ty: Ty) -> Vec<Slot> {
    match ty.innermost().0 {
        Ty::Callables(callables) => callables.iter().flat_map(|it| it.get().slots()).collect(),
        other => world.vector_element(other).found().and_then(Source::slot).into_iter().collect(),
    }
}

pub(crate) struct TypeFinaliser<'a> {
    world: &'a World<'a>,
    type_of_slot: &'a dyn Fn(Slot) -> Ty,
    /// What [`TypeFinaliser::fill_in`] has given, and the declarations that it looked at for that.
    /// A type is entered as `None` while it is under way, which is how one finds itself.
    known: FxHashMap<Ty, (Option<Ty>, NameSet)>,
}

impl<'a> TypeFinaliser<'a> {
    pub(crate) fn new(world: &'a World<'a>, type_of_slot: &'a dyn Fn(Slot) -> Ty) -> Self {
        TypeFinaliser { world, type_of_slot, known: FxHashMap::default() }
    }

    pub(crate) fn finalise(&mut self, ty: Ty) -> Ty {
        self.fill_in(ty).unwrap_or(match ty {
            // A function type that contains itself keeps its slots, for the checker to follow.
            Ty::Callables(callables) if callables.len() == 1 => Ty::Function(callables[0]),
            _ => Ty::Object,
        })
    }

    /// Replaces the slots in `ty` by their types. `None` if that would never end.
    fn fill_in(&mut self, ty: Ty) -> Option<Ty> {
        if !is_provisional(ty) {
            return Some(ty);
        }
        if let Some((known, consulted)) = self.known.get(&ty) {
            self.world.note_all(consulted);
            return *known;
        }
        self.known.insert(ty, (None, NameSet::EMPTY));
        let consulted_before = self.world.take_consulted();
        let filled = match ty {
            Ty::Callables(callables) => self.function(callables.iter().map(|it| it.get())),
            _ => self.vector(ty),
        };
        let consulted = self.world.take_consulted();
        self.world.note_all(&consulted_before);
        self.world.note_all(&consulted);
        self.known.insert(ty, (filled, consulted));
        filled
    }

    fn source(&mut self, source: Source) -> Option<Ty> {
        match source {
            Source::Known(ty) => self.fill_in(ty),
            Source::Inferred(slot) => self.fill_in((self.type_of_slot)(slot)),
        }
    }

    fn vector(&mut self, ty: Ty) -> Option<Ty> {
        let element = self.source(self.world.vector_element(ty).found()?)?;
        // The element has the error type where an argument is no vector. A vector of that would be
        // the error type too, and would hide the argument from the checker.
        Some(Ty::vector(if element == Ty::Error { Ty::Object } else { element }))
    }

    /// The function type that all of `signatures` conform to, if there is one.
    fn function(
        &mut self,
        signatures: impl Iterator<Item = &'static Signature> + Clone,
    ) -> Option<Ty> {
        let mut params = Vec::new();
        for index in 0..signatures.clone().next()?.params.len() {
            let all = signatures.clone().map(|it| self.source(it.params[index]));
            let all: Vec<Ty> = all.collect::<Option<_>>()?;
            let sound = all.into_iter().filter(|ty| *ty != Ty::Error);
            params.push(self.world.most_specific(sound).first().copied().unwrap_or(Ty::Error));
        }
        let results: Vec<Ty> =
            signatures.map(|it| self.source(it.result)).collect::<Option<_>>()?;
        Some(Ty::function(params, self.world.join(results)))
    }
}
