//! What expansion can find wrong, as data without wording or positions.

use hulk_syntax::ast::Sigil;

use super::Limit;
use crate::collect::Site;
use crate::name::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExpansionProblem {
    /// The counts leave a trailing block out.
    Arity {
        macro_name: Name,
        expected: usize,
        found: usize,
    },
    /// The argument does not have the form that the parameter's `sigil` asks for.
    WrongArgument {
        macro_name: Name,
        index: usize,
        sigil: Option<Sigil>,
    },
    /// A block follows the call of a macro that has no `*` parameter.
    UnwantedBlock,
    /// A macro assigns to a parameter that has no `@`.
    AssignedParam(Name),
    NoMatchingCase {
        macro_name: Name,
        subject: Site,
    },
    OverLimit {
        macro_name: Name,
        limit: Limit,
    },
    MatchOutsideMacro,
    /// An attribute is used without `self.`, which is accepted with a warning.
    BareAttribute(Name),
}
