//! What an expression may use, and the limits that make the program end.

use super::types::{Signature, Type};
use super::{Generator, in_signature};

pub(super) const MAIN_RANK: u8 = 5;
/// No function value ranks higher, and only what ranks higher may call any function value.
pub(super) const VALUE_RANK: u8 = 2;
/// Few, so that variables hide each other, in macros too.
const NAMES: [&str; 5] = ["a", "b", "c", "d", "año"];

#[derive(Clone)]
pub(super) struct Scope {
    variables: Vec<Variable>,
    /// Calls go to lower ranks.
    pub(super) rank: u8,
    /// Only the classes below this may be made.
    pub(super) class_limit: usize,
    /// How much deeper expressions may nest.
    pub(super) depth: u8,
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
    /// A constant from outside the lambda. Its value is older, so calling it cannot be a recursion.
    Captured,
    /// A macro's parameter, which stands for an expression.
    Substituted,
}

impl Scope {
    pub(super) fn new(rank: u8, class_limit: usize, depth: u8) -> Scope {
        Scope { variables: Vec::new(), rank, class_limit, depth, owner: None, base: None }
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

    /// For code that may become part of a function value.
    pub(super) fn escaping(&self) -> Scope {
        let base = self.base.clone().filter(|_| self.rank <= VALUE_RANK);
        Scope { rank: self.rank.min(VALUE_RANK), base, ..self.clone() }
    }

    pub(super) fn in_lambda(&self) -> Scope {
        let mut scope = self.escaping();
        let constants = scope.variables.iter_mut().filter(|it| it.role == Role::Constant);
        constants.for_each(|it| it.role = Role::Captured);
        scope
    }
}

impl Generator {
    pub(super) fn variable_name(&mut self) -> &'static str {
        self.one_of(&NAMES)
    }

    pub(super) fn distinct_names(&mut self) -> [&'static str; NAMES.len()] {
        let mut names = NAMES;
        self.rng.shuffle(&mut names);
        names
    }

    pub(super) fn variable_role(&mut self) -> Role {
        self.one_of(&[Role::Assignable, Role::Constant])
    }

    /// Puts parameters of these types in scope, and gives their text.
    pub(super) fn bind_parameters(&mut self, types: &[Type], scope: &mut Scope) -> Vec<String> {
        let named = self.distinct_names().into_iter().zip(types);
        let bind = |(name, ty)| {
            *scope = scope.with(name, ty, self.variable_role());
            format!("{name}{}", in_signature(ty))
        };
        named.map(bind).collect()
    }
}
