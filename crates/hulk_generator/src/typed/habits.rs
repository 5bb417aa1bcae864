//! The style of one program: which forms it favours, and which it never writes.

use fastrand::Rng;

use super::Size;
use crate::{Feature, Features};

#[derive(Clone, Copy)]
pub(super) enum ExpressionForm {
    Variable,
    Operation,
    Literal,
    Conditional,
    Let,
    Block,
    Assignment,
    Print,
    Element,
    Cast,
    Loop,
    Macro,
    Call,
}

#[derive(Clone, Copy)]
pub(super) enum StatementForm {
    Show,
    Call,
    Assignment,
    Accumulation,
    Rotation,
    If,
    While,
    For,
    Procedure,
}

pub(super) struct Habits {
    /// The forms to draw from. A favoured one is there several times.
    pub(super) expressions: Vec<ExpressionForm>,
    pub(super) statements: Vec<StatementForm>,
    /// The percentage of expressions that have a narrower type than their place.
    pub(super) widening: u8,
    /// The percentage of functions that recurse or loop on a parameter.
    pub(super) recursion: u8,
    /// The percentage of methods that have no effect.
    pub(super) purity: u8,
    /// Variables share a few names, and so hide each other.
    pub(super) shadows: bool,
    pub(super) inspects_signatures: bool,
    /// How deep an expression in a statement nests.
    pub(super) nesting: u8,
    /// About how many expressions a body, or a statement of the main expression, has.
    pub(super) allowance: usize,
    pub(super) main_statements: usize,
    /// Of each kind: types, methods, macros.
    pub(super) most_declarations: usize,
    /// Sometimes more than a processor has registers.
    pub(super) most_variables: usize,
    pub(super) most_parameters: usize,
}

impl Habits {
    pub(super) fn new(rng: &mut Rng, features: Features, size: Size) -> Habits {
        use {ExpressionForm as E, StatementForm as S};
        let is_large = size == Size::Large;
        let mut expressions = vec![E::Variable, E::Variable, E::Literal, E::Operation, E::Call];
        expressions.extend([E::Element, E::Cast, E::Macro]);
        expressions.extend(swarm(rng, &[E::Operation, E::Operation, E::Call, E::Call, E::Macro]));
        expressions.extend(swarm(rng, &[E::Conditional, E::Let, E::Block, E::Assignment]));
        expressions.extend(swarm(rng, &[E::Print, E::Loop]));
        let mut statements = vec![S::Show, S::Show, S::Call, S::While, S::For];
        statements.extend(swarm(rng, &[S::Call, S::Assignment, S::Accumulation, S::Rotation]));
        statements.extend(swarm(rng, &[S::If, S::While, S::While, S::For, S::Procedure]));
        let mut one_of = |choices: [u8; 3]| choices[rng.usize(..3)];
        Habits {
            expressions,
            statements,
            widening: if features.has(Feature::TypeChecking) { one_of([0, 10, 30]) } else { 0 },
            recursion: one_of([0, 25, 60]),
            purity: if features.has(Feature::EvaluationOrder) { 10 } else { 60 },
            nesting: one_of(if is_large { [1, 2, 3] } else { [1, 2, 2] }),
            allowance: one_of(if is_large { [15, 25, 40] } else { [8, 12, 20] }).into(),
            main_statements: if is_large { 5 } else { 4 },
            most_declarations: if is_large { 4 } else { one_of([2, 2, 3]).into() },
            most_variables: one_of(if is_large { [3, 8, 20] } else { [2, 4, 6] }).into(),
            most_parameters: one_of(if is_large { [2, 4, 12] } else { [2, 2, 4] }).into(),
            shadows: rng.bool(),
            inspects_signatures: features.has(Feature::Extensions) && rng.u8(..3) == 0,
        }
    }
}

/// Each of the forms not at all, once, or twice.
fn swarm<T: Copy>(rng: &mut Rng, forms: &[T]) -> Vec<T> {
    forms.iter().flat_map(|&form| std::iter::repeat_n(form, rng.usize(..3))).collect()
}
