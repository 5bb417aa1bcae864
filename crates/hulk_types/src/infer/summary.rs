//! What inference keeps of a body: where its values come from, and where they go.
//!
//! A body may be evaluated many times before its types settle, so whatever the written signatures
//! decide is decided here, once. Arithmetic shrinks to a constant, and a call of a known function
//! to the passing of its arguments. What is left is [`Term`]s, which are values, and [`Use`]s:
//!
//! ```text
//! function cost(shape, n) => shape.area() * half(n + 1);
//!
//! t1 = call area() on cost.shape          a term: its target depends on the type of `shape`
//! pass cost.n to Number                   a use, from `+`
//! pass Number to half.x                   `n + 1` is a Number, whatever `n` is
//! pass t1 to Number                       from `*`, as is the next
//! pass half.<result> to Number
//! return Number
//! ```
//!
//! An edit that leaves the summary equal, such as changing the `1`, costs the solver nothing.

mod split;
mod summarise;

use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Signature, Source, Ty};
use la_arena::{Arena, Idx};
use smallvec::SmallVec;
pub(super) use split::split;
pub(super) use summarise::summarise;

pub(crate) type TermId = Idx<Term>;
pub(crate) type Operands = SmallVec<[Operand; 2]>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(super) def: Def,
    /// Which piece of the body this is, if the body is large enough to be [`split()`].
    pub(super) piece: Option<u32>,
    /// A term comes after those that it is made of.
    pub(super) terms: Arena<Term>,
    pub(super) uses: Box<[Use]>,
    pub(super) result: Option<OwnResult>,
}

impl Summary {
    /// Whether it can never state a fact.
    pub(super) fn is_idle(&self) -> bool {
        let is_plain = |term: &Term| matches!(term, Term::Known(_) | Term::Slot(_));
        self.result.is_none() && self.uses.is_empty() && self.terms.values().all(is_plain)
    }

    /// Roughly what one evaluation costs.
    pub(super) fn size(&self) -> usize {
        self.terms.len() + self.uses.len()
    }
}

/// The value of a body whose result has no annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OwnResult {
    pub(super) slot: Slot,
    pub(super) body: Operand,
    /// The result of the method that this one overrides.
    pub(super) inherited: Option<Source>,
}

/// A term, with the place where it is used. A variable is one term, but many operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operand {
    pub(super) term: TermId,
    pub(super) site: Site,
}

/// A value, described by where its type comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Known(Ty),
    /// Has whatever type the slot gets.
    Slot(Slot),
    Lambda(Box<LambdaTerm>),
    /// Has its initialiser's type. It is a term of its own since a vector literal adapts to the type
    /// that is expected of it, and a variable that holds one does not.
    Variable(TermId),
    /// One of the branches of an `if`.
    Branches(Box<Operands>),
    /// The value of a loop with this body, in the case that the body never runs.
    SkippedLoop(TermId),
    /// A vector literal or a comprehension, with these elements.
    Vector(Box<Operands>),
    /// A call on a receiver whose type is yet to be inferred. `f(x)` is `f.invoke(x)`.
    MethodCall(Box<MethodCall>),
    /// The variable of a `for` loop over the operand.
    Element(Operand),
    /// `operand[i]`.
    Indexed(Operand),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LambdaTerm {
    pub(super) signature: Signature,
    /// The type of the lambda as a value.
    pub(super) ty: Ty,
    pub(super) body: Operand,
    pub(super) site: Site,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MethodCall {
    pub(super) receiver: Operand,
    pub(super) name: Name,
    pub(super) args: Operands,
    pub(super) site: Site,
    /// For `f(x)` with a local `f`: the function of that name, which takes the call if the local
    /// turns out to be a number, string or boolean.
    pub(super) shadowed: Option<Box<Shadowed>>,
    /// Whether the enclosing type has an attribute called `name`, and no such method.
    pub(super) may_call_attribute: bool,
}

/// A function that has the same name as a local.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shadowed {
    Print,
    Function(Signature),
}

/// Something that the body does with a value, or says about a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    /// The value goes to a parameter, an operator, or a place with an annotation.
    Passed { value: Operand, to: Source },
    /// `place := value`.
    Assigned { value: Operand, place: TermId },
    /// `value.x`, where `x` is an attribute of `owner`.
    AttributeRead { value: Operand, owner: Name },
    /// The call at `site` has the wrong number of arguments, so `param` gets none from it.
    WrongArity { param: Slot, site: Site },
    /// An override annotates a parameter that the method it overrides does not.
    Annotated { param: Slot, ty: Ty, site: Site },
    /// The summary is that of a very wide protocol, and speaks for the types that are used as it.
    Implementers { protocol: Name },
}
