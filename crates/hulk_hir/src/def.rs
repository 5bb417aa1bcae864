//! The identity of a declaration: its kind and its name, such as the method `Point.norm`.
//!
//! It holds no position and no file, so it stays the same when the text is edited or moved.

use std::fmt;

use crate::name::Name;

/// About as many new names as one file brings.
const NAMES_PER_NEIGHBOURHOOD: usize = 32;
pub(crate) const NEIGHBOURHOODS: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Def {
    Main,
    /// A function or a macro: they share a namespace.
    Function(Name),
    /// A type or a protocol: they share a namespace. As a callee it is the constructor.
    Type(Name),
    Method {
        owner: Name,
        name: Name,
    },
    Attribute {
        owner: Name,
        name: Name,
    },
}

impl Def {
    pub fn name(self) -> Name {
        match self {
            Def::Main => Name::MAIN,
            Def::Function(name)
            | Def::Type(name)
            | Def::Method { name, .. }
            | Def::Attribute { name, .. } => name,
        }
    }

    /// The type or protocol that this is a member of.
    pub fn owner(self) -> Option<Name> {
        match self {
            Def::Method { owner, .. } | Def::Attribute { owner, .. } => Some(owner),
            Def::Main | Def::Function(_) | Def::Type(_) => None,
        }
    }

    /// The name of the top-level declaration that this is, or is inside of.
    pub fn top_level_name(self) -> Name {
        self.owner().unwrap_or(self.name())
    }

    /// A small number that the declarations of one file mostly share, since names are numbered in
    /// the order in which they are first read. Tables use it to keep a file's data close together in
    /// memory. It differs from run to run, so no output may depend on it.
    #[inline]
    pub(crate) fn neighbourhood(self) -> usize {
        self.top_level_name().number() / NAMES_PER_NEIGHBOURHOOD % NEIGHBOURHOODS
    }

    /// The declaration whose parameters this one's body sees. An attribute's initialiser sees those
    /// of its type.
    pub fn parameter_owner(self) -> Def {
        match self {
            Def::Attribute { owner, .. } => Def::Type(owner),
            other => other,
        }
    }
}

impl fmt::Display for Def {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.owner() {
            Some(owner) => write!(f, "{owner}.{}", self.name()),
            None => write!(f, "{}", self.name()),
        }
    }
}
