//! The identity of a declaration. It holds no position, so it outlives edits around it and moves
//! between files.

use std::fmt;

use crate::name::Name;

/// About as many as a file declares.
const NAMES_PER_NEIGHBOURHOOD: usize = 32;
pub const NEIGHBOURHOODS: usize = 512;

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

    /// A number that declarations written near each other mostly share, since names are numbered
    /// as they are first read. It differs from run to run, so it must not show.
    #[inline]
    pub fn neighbourhood(self) -> usize {
        self.top_level_name().number() / NAMES_PER_NEIGHBOURHOOD % NEIGHBOURHOODS
    }

    /// The declaration whose parameters this one's body sees.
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
