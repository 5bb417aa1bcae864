//! What a name stands for and how it is used, in the terms that editors have for every language.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Function,
    Macro,
    Type,
    Protocol,
    Method,
    Attribute,
    Parameter,
    Variable,
    Constant,
    /// `self`
    Receiver,
}

impl SymbolKind {
    pub fn is_member(self) -> bool {
        matches!(self, SymbolKind::Method | SymbolKind::Attribute)
    }
}

/// What a name does at one place in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declaration,
    Use,
    /// A use under another name, as `base` is for the method that it calls. A rename leaves it.
    Alias,
}
