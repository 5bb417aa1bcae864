//! Words the errors of macros and their calls.

use hulk_hir::collect::Site;
use hulk_hir::def::Def;
use hulk_hir::expand::{Limit, MAX_LEVELS, MAX_NODES};
use hulk_hir::name::Name;
use hulk_source::Diagnostic;
use hulk_syntax::ast::Sigil;

use crate::{At, Decorate, Reporter};

impl Reporter<'_> {
    pub(crate) fn macro_argument(
        &self,
        at: At<'_>,
        macro_name: Name,
        index: usize,
        sigil: Option<Sigil>,
    ) -> Diagnostic {
        let (param, span) = self
            .param(Def::Function(macro_name), index)
            .map_or((Name::MISSING, None), |(it, span)| (it.name, span));
        // The call was not expanded, so the body has no trace of its arguments.
        let place =
            self.quote(self.view.written_span(at.declaration, at.problem.site)).filter(|text| {
                text.starts_with(char::is_alphabetic)
                    && text.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '.')
            });
        let takes = |what: String| {
            at.diagnostic(format!("the macro `{macro_name}` takes {what}"))
                .with_label_at(span, "the parameter is declared here")
        };
        match sigil {
            Some(Sigil::Block) => takes(format!("a block for `*{param}`"))
                .with_label("no block follows this")
                .with_help(format!("put it after the call: `{macro_name}(...) {{ ... }}`")),
            Some(Sigil::Symbol) => {
                let diagnostic = takes(format!("a variable or attribute for `@{param}`"));
                match place {
                    Some(place) => diagnostic
                        .with_label("this passes only its value")
                        .with_help(format!("to let the macro change it, write `@{place}`"))
                        .with_correction(at.span, format!("@{place}")),
                    None => diagnostic
                        .with_label("this is neither")
                        .with_help("keep the value in a variable, and pass that as `@name`"),
                }
            }
            Some(Sigil::Placeholder) => takes(format!("a name for `${param}`"))
                .with_label("this is not a name")
                .with_help("pass the bare name that the other arguments use"),
            None => takes(format!("an expression for `{param}`, without `@`"))
                .with_label("this offers the variable itself")
                .with_help(format!("leave the `@` out, or declare the parameter as `@{param}`")),
        }
    }

    pub(crate) fn no_matching_case(
        &self,
        at: At<'_>,
        macro_name: Name,
        subject: Site,
    ) -> Diagnostic {
        let subject = self.view.written_span(at.declaration, subject);
        at.diagnostic(format!("no case of the macro `{macro_name}` matches its argument"))
            .with_label("this has no `default`")
            .with_label_at(Some(subject), "no pattern has this shape")
            .with_help("add a `case` for it, or `default => ...;`")
    }

    pub(crate) fn expansion_limit(&self, at: At<'_>, macro_name: Name, limit: Limit) -> Diagnostic {
        let reason = match limit {
            Limit::Levels => format!("goes more than {MAX_LEVELS} levels deep"),
            Limit::Nodes => format!("grows past {MAX_NODES} nodes"),
            Limit::Depth => "nests too deeply".into(),
        };
        let diagnostic = at
            .diagnostic(format!("the expansion of the macro `{macro_name}` {reason}"))
            .with_label("in this call")
            .with_label_at(self.view.name_span(Def::Function(macro_name)), "it is declared here");
        match limit {
            Limit::Levels => diagnostic
                .with_note("macros expand before the program runs: `if` cannot end their recursion")
                .with_help("for recursion on values, declare a `function`"),
            Limit::Nodes | Limit::Depth => diagnostic
                .with_note("an argument is copied to each of its uses")
                .with_help("keep the argument in a `let`, or declare a `function`"),
        }
    }

    pub(crate) fn match_outside_macro(&self, at: At<'_>) -> Diagnostic {
        at.diagnostic("`match` can only be used in a macro")
            .with_label("this is not in the body of a `def`")
            .with_note("`match` looks at how an argument is written, not at its value")
            .with_help("to choose by value, use `if` and `elif`; by type, use `is`")
    }

    pub(crate) fn macro_as_value(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("the macro `{name}` is not a value"))
            .with_label("a macro can only be called")
            .with_label_at(self.view.name_span(Def::Function(name)), "it is declared here")
            .with_help(format!("wrap the call in a lambda, as in `(x) => {name}(x)`"))
    }

    pub(crate) fn not_a_macro(&self, at: At<'_>, form: Sigil) -> Diagnostic {
        match form {
            Sigil::Block => at
                .diagnostic("this call takes no block")
                .with_label("only a macro with a `*` parameter takes one")
                .with_help("if the block is the next expression, put a `;` before it"),
            Sigil::Symbol | Sigil::Placeholder => at
                .diagnostic("only a macro takes an argument with `@`")
                .with_label("this call is not a macro's")
                .with_help("leave the `@` out: a function cannot change its caller's variable"),
        }
    }

    pub(crate) fn block_param_not_last(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("the block parameter `*{name}` must be the last one"))
            .with_label("more parameters follow this")
            .with_help("move it to the end: it stands for the one block after the call")
    }
}
