//! What inference keeps of a body: where its values come from, and where they go.
//!
//! Whatever the written signatures decide is decided here, once: arithmetic shrinks to a constant,
//! and a call of a known function to the passing of its arguments.

use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::prefetch::prefetch;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Signature, Source, Ty};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;

pub(super) type TermId = Idx<Term>;
pub(super) type Operands = SmallVec<[Operand; 2]>;

#[derive(Debug, PartialEq, Eq)]
pub struct Summary {
    pub(super) def: Def,
    /// A term comes after those that it is made of.
    pub(super) terms: Arena<Term>,
    pub(super) uses: Box<[Use]>,
    pub(super) result: Option<OwnResult>,
}

impl Summary {
    pub(super) fn is_idle(&self) -> bool {
        let is_plain = |term: &Term| matches!(term, Term::Known(_) | Term::Slot(_));
        self.result.is_none() && self.uses.is_empty() && self.terms.values().all(is_plain)
    }

    /// Roughly what one evaluation costs.
    pub(super) fn size(&self) -> usize {
        self.terms.len() + self.uses.len()
    }
}

/// The body's value, where it has no annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OwnResult {
    pub(super) slot: Slot,
    pub(super) body: Operand,
    /// The result of the method that it overrides.
    pub(super) inherited: Option<Source>,
}

/// One use of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Operand {
    pub(super) term: TermId,
    pub(super) site: Site,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Term {
    Known(Ty),
    Slot(Slot),
    Lambda(Box<LambdaTerm>),
    /// Has its initialiser's type. Unlike the initialiser, it never takes an expected type.
    Variable(TermId),
    Branches(Box<Operands>),
    /// The value of a loop with this body, where it does not run.
    SkippedLoop(TermId),
    /// A literal or a comprehension.
    Vector(Box<Operands>),
    /// On a receiver whose type is inferred.
    MethodCall(Box<MethodCall>),
    /// What a loop over the operand binds.
    Element(Operand),
    Indexed(Operand),
}

impl Term {
    pub(super) fn prefetch_parts(&self) {
        match self {
            Term::MethodCall(call) => prefetch(&**call),
            Term::Branches(parts) | Term::Vector(parts) => prefetch(&**parts),
            _ => {}
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct LambdaTerm {
    pub(super) signature: Signature,
    /// Of the lambda as a value.
    pub(super) ty: Ty,
    pub(super) body: Operand,
    pub(super) site: Site,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct MethodCall {
    pub(super) receiver: Operand,
    pub(super) name: Name,
    pub(super) args: Operands,
    pub(super) site: Site,
    /// For a call of a local: what takes it if that turns out to be a number, string or boolean.
    pub(super) namesake: Option<Box<Namesake>>,
    /// Whether the enclosing type has an attribute of that name, and no such method.
    pub(super) may_call_attribute: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Namesake {
    Print,
    Function(Signature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// For a parameter, to an operator, or to a place with an annotation.
    Passed {
        value: Operand,
        to: Source,
    },
    Assigned {
        value: Operand,
        place: TermId,
    },
    /// An attribute of `owner` is read from it.
    Opened {
        value: Operand,
        owner: Name,
    },
    /// The call at `site` has the wrong number of arguments.
    Miscalled {
        param: Slot,
        site: Site,
    },
    /// An override annotates a parameter that the method it overrides does not.
    Annotated {
        param: Slot,
        ty: Ty,
        site: Site,
    },
}
