//! What inference keeps of a body: where its values come from, and where they go.
//!
//! It is made from the body alone, with no name looked up, and arithmetic shrinks to a constant.

use la_arena::{Arena, Idx};

use crate::collect::Site;
use crate::def::{Def, LambdaId};
use crate::name::Name;
use crate::ty::{Ty, TypeRef};

pub(super) type TermId = Idx<Term>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub(super) def: Def,
    /// A term comes after those that it is made of.
    pub(super) terms: Arena<Term>,
    pub(super) uses: Vec<Use>,
    /// The body's value, where it has no annotation.
    pub(super) result: Option<Operand>,
    /// Of a method: the annotated parameters, which settle those of the method that it overrides.
    pub(super) annotated_params: Vec<(u32, TypeRef, Site)>,
}

impl Summary {
    pub(crate) fn def(&self) -> Def {
        self.def
    }

    pub(super) fn is_idle(&self) -> bool {
        let is_plain = |term: &Term| matches!(term, Term::Known(_) | Term::Written(_));
        self.result.is_none()
            && self.uses.is_empty()
            && self.annotated_params.is_empty()
            && self.terms.values().all(is_plain)
    }

    /// Roughly what one evaluation costs.
    pub(super) fn size(&self) -> usize {
        self.terms.len() + self.uses.len()
    }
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
    Written(TypeRef),
    Receiver,
    /// An unannotated parameter of the declaration.
    Param(u32),
    /// An unannotated parameter of a lambda.
    LambdaParam(LambdaId, u32),
    Lambda(Box<LambdaTerm>),
    /// A function or constant as a value.
    Global(Name),
    /// Has its initialiser's type. Unlike the initialiser, it never takes an expected type.
    Variable(TermId),
    Branches(Box<[Operand]>),
    /// The value of a loop with this body, where it does not run.
    SkippedLoop(TermId),
    /// A literal or a comprehension.
    Vector(Box<[Operand]>),
    Call(Box<Call>),
    Attribute(Operand, Name),
    /// What a loop over the operand binds.
    Element(Operand),
    Indexed(Operand),
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct LambdaTerm {
    pub(super) id: LambdaId,
    pub(super) params: Box<[Option<TypeRef>]>,
    pub(super) result: Option<TypeRef>,
    pub(super) body: Operand,
    pub(super) site: Site,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Call {
    pub(super) target: Target,
    pub(super) args: Box<[Operand]>,
    pub(super) site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Global(Name),
    /// A local, which yields to the function of its name if it is a number, string or boolean.
    Local(Operand, Name),
    Method(Operand, Name),
    New(Name),
    Parent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// By an operator or an annotation.
    Typed {
        value: Operand,
        ty: TypeRef,
    },
    Assigned {
        value: Operand,
        place: TermId,
    },
}
