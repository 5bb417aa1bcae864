//! Words the errors of macros and their calls.

use hulk_source::Diagnostic;
use hulk_syntax::ast::Sigil;

use super::{At, Reporter, WithLabelAt};
use crate::collect::Site;
use crate::def::Def;
use crate::expand::{MAX_LEVELS, MAX_NODES};
use crate::name::Name;
use crate::problem::Limit;

impl Reporter<'_> {
    pub(super) fn macro_argument(
        &self,
        at: At<'_>,
        macro_name: Name,
        index: usize,
        sigil: Option<Sigil>,
    ) -> Diagnostic {
        let (param, span) = self
            .param(Def::Function(macro_name), index)
            .map_or((Name::MISSING, None), |(it, span)| (it.name, span));
        let (takes, help) = match sigil {
            Some(Sigil::Block) => (
                format!("a block for `*{param}`"),
                format!("put it after the call: `{macro_name}(...) {{ ... }}`"),
            ),
            Some(Sigil::Symbol) => (
                format!("a variable or attribute for `@{param}`"),
                "pass it with `@`, as in `@total`".into(),
            ),
            Some(Sigil::Placeholder) => (
                format!("a name for `${param}`"),
                "pass the bare name that the other arguments use".into(),
            ),
            None => (
                format!("an expression for `{param}`, without `@`"),
                format!("leave the `@` out, or declare the parameter as `@{param}`"),
            ),
        };
        at.diagnostic(format!("the macro `{macro_name}` takes {takes}"))
            .with_label_at(span, "the parameter is declared here")
            .with_help(help)
    }

    pub(super) fn no_matching_case(
        &self,
        at: At<'_>,
        macro_name: Name,
        subject: Site,
    ) -> Diagnostic {
        (at.diagnostic(format!("no case of the macro `{macro_name}` matches its argument")))
            .with_label("this has no `default`")
            .with_label_at(
                Some(self.view.written_span(at.home, subject)),
                "no pattern has this shape",
            )
            .with_help("add a `case` for it, or `default => ...;`")
    }

    pub(super) fn expansion_limit(&self, at: At<'_>, macro_name: Name, limit: Limit) -> Diagnostic {
        let reason = match limit {
            Limit::Levels => format!("goes more than {MAX_LEVELS} levels deep"),
            Limit::Nodes => format!("grows past {MAX_NODES} nodes"),
            Limit::Depth => "nests too deeply".into(),
        };
        (at.diagnostic(format!("the expansion of the macro `{macro_name}` {reason}")).with_label("in this call"))
            .with_label_at(self.view.name_span(Def::Function(macro_name)), "the macro is declared here")
            .with_note("a macro expands before the program runs, so only a `match` can end its recursion, never an `if`")
            .with_help("for recursion on values, declare a `function`")
    }

    pub(super) fn match_outside_macro(&self, at: At<'_>) -> Diagnostic {
        (at.diagnostic("`match` can only be used in a macro")
            .with_label("this is not in the body of a `def`"))
        .with_note("`match` looks at how an argument is written, not at its value")
        .with_help("to choose by value, use `if` and `elif`; by type, use `is`")
    }

    pub(super) fn macro_as_value(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("the macro `{name}` is not a value"))
            .with_label("a macro can only be called"))
        .with_label_at(self.view.name_span(Def::Function(name)), "it is declared here")
        .with_help(format!("wrap the call in a lambda: `(x) => {name}(x)`"))
    }

    pub(super) fn not_a_macro(&self, at: At<'_>, form: Sigil) -> Diagnostic {
        match form {
            Sigil::Block => (at
                .diagnostic("this call takes no block")
                .with_label("only a macro with a `*` parameter takes one"))
            .with_help("if the block is the next expression, put a `;` before it"),
            Sigil::Symbol | Sigil::Placeholder => (at
                .diagnostic("only a macro takes an argument with `@`"))
            .with_label("this call is not a macro's")
            .with_help(
                "leave the `@` out: a function gets the value, and cannot change the variable",
            ),
        }
    }

    pub(super) fn block_param_not_last(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("the block parameter `*{name}` must be the last one"))
            .with_label("more parameters follow this"))
        .with_note("it stands for the block after the call, so there is only one")
    }
}
