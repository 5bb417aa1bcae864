//! What an expression may use, and the limits that make the program end.

use super::types::{Signature, Type};
use super::{Generator, in_signature};
use crate::Feature;

pub(super) const MAIN_RANK: u8 = 5;
/// No function value ranks higher, and only what ranks higher may call any function value.
pub(super) const VALUE_RANK: u8 = 2;
/// Few, so that variables hide each other, in macros too.
const NAMES: [&str; 5] = ["a", "b", "c", "d", "año"];
const ASCII_NAMES: [&str; 5] = ["a", "b", "c", "d", "last_1"];

#[derive(Clone)]
pub(super) struct Scope {
    variables: Vec<Variable>,
    /// Calls go to lower ranks.
    pub(super) rank: u8,
    /// Only the classes below this may be made.
    pub(super) class_limit: usize,
    /// How much deeper expressions may nest.
    pub(super) depth: u8,
    /// The code may not print, nor change anything that was made outside it.
    pub(super) is_pure: bool,
    /// The class whose attributes are in reach.
    pub(super) owner: Option<usize>,
    /// The signature of `base`, in an override.
    pub(super) base: Option<Signature>,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Type,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Assignable,
    Constant,
    /// It changes, but not here: a loop's counter, or an outer variable in pure code.
    ReadOnly,
    /// A constant from outside the lambda. Its value is older, so calling it cannot be a recursion.
    Captured,
    /// A macro's parameter, which stands for an expression.
    Substituted,
}

impl Scope {
    pub(super) fn new(rank: u8, class_limit: usize, depth: u8) -> Scope {
        let variables = Vec::new();
        Scope { variables, rank, class_limit, depth, is_pure: false, owner: None, base: None }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.variables.iter()
    }

    pub(super) fn without(&self, name: &str) -> Scope {
        let mut scope = self.clone();
        scope.variables.retain(|it| it.name != name);
        scope
    }

    pub(super) fn with(&self, name: &str, ty: &Type, role: Role) -> Scope {
        let mut scope = self.without(name);
        scope.variables.push(Variable { name: name.to_owned(), ty: ty.clone(), role });
        scope
    }

    pub(super) fn deeper(&self) -> Scope {
        Scope { depth: self.depth.saturating_sub(1), ..self.clone() }
    }

    pub(super) fn at_most(&self, depth: u8) -> Scope {
        Scope { depth: self.depth.min(depth), ..self.clone() }
    }

    pub(super) fn pure_if(&self, is_pure: bool) -> Scope {
        if !is_pure {
            return self.clone();
        }
        // An override is as pure as its `base`.
        let base = self.base.clone().filter(|_| self.is_pure);
        let mut scope = Scope { is_pure, base, ..self.clone() };
        scope.change_roles(Role::Assignable, Role::ReadOnly);
        scope
    }

    fn change_roles(&mut self, old: Role, new: Role) {
        for variable in self.variables.iter_mut().filter(|it| it.role == old) {
            variable.role = new;
        }
    }

    fn with_rank(&self, rank: u8) -> Scope {
        let base = self.base.clone().filter(|_| (self.rank > VALUE_RANK) == (rank > VALUE_RANK));
        Scope { rank, base, ..self.clone() }
    }

    /// For the body of a loop. It loses a rank, or loops that call loops would take too long.
    pub(super) fn repeated(&self) -> Scope {
        self.with_rank(self.rank.saturating_sub(1))
    }

    /// For code that may become part of a function value.
    pub(super) fn escaping(&self) -> Scope {
        self.with_rank(self.rank.min(VALUE_RANK))
    }
}

impl Generator {
    /// For one of several operands or arguments, whose order a compiler may choose.
    pub(super) fn unordered(&self, scope: &Scope) -> Scope {
        scope.pure_if(!self.has(Feature::EvaluationOrder))
    }

    /// A function value can be called from anywhere, so it is pure if operands must be.
    pub(super) fn values_are_pure(&self) -> bool {
        !self.has(Feature::EvaluationOrder) && !self.has(Feature::CapturedAssignment)
    }

    pub(super) fn in_lambda(&self, outer: &Scope) -> Scope {
        let mut scope = outer.escaping();
        if !self.has(Feature::CapturedAssignment) {
            scope.variables.retain(|it| matches!(it.role, Role::Constant | Role::Captured));
        }
        if !self.has(Feature::Extensions) {
            scope.base = None;
        }
        scope.change_roles(Role::Constant, Role::Captured);
        scope.pure_if(self.values_are_pure())
    }

    pub(super) fn variable_name(&mut self) -> String {
        if self.habits.shadows { self.distinct_names()[0].to_owned() } else { self.fresh_name("v") }
    }

    pub(super) fn distinct_names(&mut self) -> [&'static str; NAMES.len()] {
        let mut names = if self.has(Feature::Extensions) { NAMES } else { ASCII_NAMES };
        self.rng.shuffle(&mut names);
        names
    }

    pub(super) fn variable_role(&mut self) -> Role {
        if self.has(Feature::Variables) && self.chance(60) {
            Role::Assignable
        } else {
            Role::Constant
        }
    }

    /// Puts parameters of these types in scope, and gives their text.
    pub(super) fn bind_parameters(&mut self, types: &[Type], scope: &mut Scope) -> Vec<String> {
        let (names, mut parameters) = (self.distinct_names(), Vec::new());
        for (position, ty) in types.iter().enumerate() {
            let name = names.get(position).map_or(format!("p{position}"), |&it| it.to_owned());
            *scope = scope.with(&name, ty, self.variable_role());
            parameters.push(format!("{name}{}", in_signature(ty)));
        }
        parameters
    }
}
