//! Words the errors of expressions whose types do not fit.

use hulk_source::Diagnostic;
use hulk_syntax::ast::BinaryOp;

use super::words::{count, list};
use super::{At, Reporter, WithLabelAt, type_text};
use crate::build::{Lookup, Misfit, Shortfall};
use crate::collect::Site;
use crate::def::Def;
use crate::infer::Want;
use crate::name::Name;
use crate::problem::{Because, Callee, Found, Origin};
use crate::ty::Ty;

impl Reporter<'_> {
    pub(super) fn mismatch(
        &mut self,
        at: At<'_>,
        found: &Found,
        expected: &Found,
        because: Because,
    ) -> Diagnostic {
        let shortfall = expected
            .ty
            .is_structural()
            .then(|| self.view.world.shortfall(found.ty, expected.ty))
            .flatten();
        let mut diagnostic = at.diagnostic(self.mismatch_headline(at, found.ty, expected, because));
        diagnostic = diagnostic.with_label(format!("this is {}", self.a(found.ty)));
        diagnostic = self.with_expectation(diagnostic, at, expected, because);
        diagnostic = match shortfall {
            Some(shortfall) => self.with_shortfall(diagnostic, found.ty, expected.ty, shortfall),
            None => self.with_advice(diagnostic, found, expected, because),
        };
        if !matches!(expected.ty, Ty::Synthesised(_)) && because != Because::InferredResult {
            diagnostic = self.with_origin(diagnostic, at.home, expected);
        }
        self.with_origin(diagnostic, at.home, found)
    }

    fn mismatch_headline(
        &self,
        at: At<'_>,
        found: Ty,
        expected: &Found,
        because: Because,
    ) -> String {
        let (is, needs) = (self.a(found), self.a(expected.ty));
        match because {
            Because::Annotation(_) => {
                format!("the annotation asks for {needs}, but the value is {is}")
            }
            Because::Result(site)
                if self.view.item(at.home).result.is_none_or(|it| it.site != site) =>
            {
                format!("the lambda must return {needs}, but this is {is}")
            }
            Because::Result(_) | Because::Overrides(_) | Because::InferredResult => {
                match self.view.item(at.home).def {
                    def @ (Def::Function(_) | Def::Method { .. }) => {
                        format!("`{def}` must return {needs}, but this is {is}")
                    }
                    _ => format!("expected {needs}, but this is {is}"),
                }
            }
            Because::Param { callee, index } => {
                let param = match callee {
                    Callee::Declared(def) => {
                        self.param(def, index).map(|(it, _)| format!("for `{}`", it.name))
                    }
                    Callee::Method(..) => None,
                };
                let param = param.unwrap_or(format!("as argument {}", index + 1));
                format!("{} takes {needs} {param}, but is given {is}", self.callee(callee))
            }
            Because::Part => format!("expected {needs}, but this is {is}"),
            Because::Binary(op) => format!("`{op}` takes {needs} on each side, but is given {is}"),
            Because::Prefix(op) => format!("`{op}` takes {needs}, but is given {is}"),
            Because::Condition => format!("a condition must be {needs}, but this is {is}"),
            Because::Index => format!("an index must be {needs}, but this is {is}"),
            Because::Length => format!("the length of a vector must be {needs}, but this is {is}"),
            Because::Assignment => match expected.variable {
                Some(variable) => {
                    format!("cannot assign {is} to `{}`, which is {needs}", variable.name)
                }
                None => format!("cannot assign {is} to a place that holds {needs}"),
            },
        }
    }

    fn with_expectation(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        expected: &Found,
        because: Because,
    ) -> Diagnostic {
        match because {
            Because::Annotation(site) | Because::Result(site) => diagnostic.with_label_at(
                Some(self.view.written_span(at.home, site)),
                "expected because of this annotation",
            ),
            Because::Overrides(def) => diagnostic.with_label_at(
                self.result_span(def),
                format!("it overrides this, which returns {}", self.ty(expected.ty)),
            ),
            Because::Param { callee: Callee::Declared(def), index }
                if expected.origin == Origin::Evident =>
            {
                let span = self.param(def, index).and_then(|(_, span)| span);
                diagnostic.with_label_at(span, "the parameter is declared here")
            }
            _ => diagnostic,
        }
    }

    fn with_advice(
        &self,
        diagnostic: Diagnostic,
        found: &Found,
        expected: &Found,
        because: Because,
    ) -> Diagnostic {
        let world = &self.view.world;
        let target = type_text(world, expected.ty);
        let help = match (found.ty, expected.ty, because) {
            (Ty::String, _, Because::Binary(BinaryOp::Add)) => {
                "to join text, use `@`, or `@@` for a space between".into()
            }
            (Ty::String, Ty::Number, Because::Binary(op))
                if !matches!(
                    op,
                    BinaryOp::Subtract
                        | BinaryOp::Multiply
                        | BinaryOp::Divide
                        | BinaryOp::Remainder
                        | BinaryOp::Power
                ) =>
            {
                "strings have no order: they can only be compared with `==` and `!=`".into()
            }
            (
                Ty::Boolean,
                Ty::Number,
                Because::Binary(
                    BinaryOp::Less
                    | BinaryOp::LessEqual
                    | BinaryOp::Greater
                    | BinaryOp::GreaterEqual,
                ),
            ) => "comparisons do not chain: write `a < b & b < c`".into(),
            (Ty::Number, Ty::Boolean, _) => {
                "a number is not a truth value: compare it, as in `n != 0`".into()
            }
            (Ty::Number | Ty::Boolean, Ty::String, _) if because != Because::Assignment => {
                "`\"\" @ value` gives the text of a value".into()
            }
            (Ty::Function(signature), ..)
                if world.conforms(world.ty(signature.result), expected.ty) =>
            {
                "to use its result, call the function with `(...)`".into()
            }
            (Ty::Vector(from), Ty::Vector(to), _) if world.conforms(*from, *to) => {
                let note = "a vector can be written to, so its element type must be exactly the expected one";
                let iterable = self.ty(Ty::Iterable(to));
                return diagnostic
                    .with_note(note)
                    .with_help(format!("if the elements are only read, ask for {iterable}"));
            }
            (_, _, Because::Assignment)
                if let (Some(variable), false) =
                    (expected.variable, matches!(expected.origin, Origin::Annotation(_))) =>
            {
                let wider = type_text(world, world.join([found.ty, expected.ty]));
                format!(
                    "a variable keeps its type: to hold both, declare it as `{}: {wider}`",
                    variable.name
                )
            }
            // A type that a parameter got from its calls has advice of its own.
            _ if matches!(found.origin, Origin::Slot(_)) => return diagnostic,
            (from, to, _) if world.conforms(to, from) => {
                format!("if the value is sure to be {}, say so with `as {target}`", self.a(to))
            }
            _ => return diagnostic,
        };
        diagnostic.with_help(help)
    }

    fn with_shortfall(
        &mut self,
        mut diagnostic: Diagnostic,
        found: Ty,
        expected: Ty,
        shortfall: Shortfall,
    ) -> Diagnostic {
        let Shortfall { method, required_by, provided_by, misfit } = shortfall;
        let is_function = matches!(found, Ty::Function(_));
        let subject = if is_function { "it".into() } else { format!("its method `{method}`") };
        let reason = match (misfit, method) {
            (Some(misfit), _) => format!("{subject} {}", self.misfit(misfit)),
            (None, Name::INVOKE) => "it cannot be called, as it has no method `invoke`".into(),
            (None, _) => format!("it has no method `{method}`"),
        };
        if let Ty::Synthesised(protocol) = expected {
            let user = format!("{} in `{}`", self.slot(protocol.slot), protocol.slot.def);
            diagnostic.message = format!("{} cannot be {user}: {reason}", self.a(found));
            let is_cause = |want| match want {
                Want::Method { name, .. } => name == method,
                Want::Iterate => [Name::NEXT, Name::CURRENT, Name::ITER].contains(&method),
                _ => false,
            };
            let usage = self.is_detailed.then(|| self.first_use(protocol.slot, is_cause)).flatten();
            diagnostic = (diagnostic.with_label_at(
                usage.map(|it| self.evidence_span(it)),
                format!("`{method}` is needed here"),
            ))
            .with_note(format!(
                "from its uses, {} needs {}",
                self.slot(protocol.slot),
                self.ty(expected)
            ));
        } else {
            diagnostic.message =
                format!("{} does not conform to {}: {reason}", self.ty(found), self.ty(expected));
        }
        let diagnostic = (diagnostic.with_label_at(
            required_by.and_then(|it| self.view.name_span(it)),
            "the protocol asks for this",
        ))
        .with_label_at(provided_by.and_then(|it| self.view.name_span(it)), "this does not fit");
        match (misfit, found) {
            (Some(Misfit::Arity { .. }), _) => diagnostic,
            (Some(_), _) => diagnostic
                .with_note("parameters may be wider than those asked for, and the result narrower"),
            (None, Ty::Class(class)) => {
                diagnostic.with_help(match self.similar_method(found, method) {
                    Some(similar) => {
                        format!("`{class}` has a method `{similar}`: is one of the two misspelt?")
                    }
                    None => format!("add `{}` to `{class}`", self.method_text(expected, method)),
                })
            }
            (None, _) => diagnostic,
        }
    }

    /// "takes 1 argument, not 2".
    pub(super) fn misfit(&self, misfit: Misfit) -> String {
        match misfit {
            Misfit::Arity { required, found } => {
                format!("takes {}, not {required}", count(found, "argument"))
            }
            Misfit::Param { index, required, found } => {
                format!(
                    "takes {} as argument {}, not {}",
                    self.ty(found),
                    index + 1,
                    self.ty(required)
                )
            }
            Misfit::Result { required, found } => {
                format!("returns {}, not {}", self.ty(found), self.ty(required))
            }
        }
    }

    /// "area(scale: Number): Number".
    fn method_text(&self, owner: Ty, name: Name) -> String {
        let world = &self.view.world;
        let Lookup::Found(method) = world.method(owner, name) else { return name.to_string() };
        let params = method.signature.params.iter().enumerate().map(|(index, &source)| {
            let written = method
                .def
                .and_then(|def| self.param(def, index))
                .map(|(it, _)| it.name.to_string());
            format!(
                "{}: {}",
                written.unwrap_or(format!("x{}", index + 1)),
                type_text(world, world.ty(source))
            )
        });
        format!(
            "{name}({}): {}",
            params.collect::<Vec<_>>().join(", "),
            type_text(world, world.ty(method.signature.result))
        )
    }

    pub(super) fn arity(
        &self,
        at: At<'_>,
        callee: Callee,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let given = if found == 0 { "none".into() } else { found.to_string() };
        let message = format!(
            "{} takes {}, but is given {given}",
            self.callee(callee),
            count(expected, "argument")
        );
        let diagnostic =
            at.diagnostic(message).with_label(format!("this passes {}", count(found, "argument")));
        match callee {
            Callee::Declared(def) => self.with_params(diagnostic, def, expected, found),
            Callee::Method(ty, Name::INVOKE) => {
                diagnostic.with_note(format!("its type is {}", self.ty(ty)))
            }
            Callee::Method(..) => diagnostic,
        }
    }

    pub(super) fn with_params(
        &self,
        diagnostic: Diagnostic,
        def: Def,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_label_at(self.view.name_span(def), "it is declared here");
        let missing: Vec<Name> =
            (found..expected).map_while(|index| Some(self.param(def, index)?.0.name)).collect();
        if def == Def::Function(Name::PRINT.built_in()) && found > 1 {
            diagnostic.with_help("join the values with `@@`, as in `print(a @@ b)`")
        } else if def == Def::Function(Name::RANGE.built_in()) && found == 1 {
            diagnostic.with_help("a range needs both ends, as in `range(0, n)`")
        } else if missing.is_empty() {
            diagnostic
        } else {
            diagnostic.with_help(format!("pass a value for {}", list(missing)))
        }
    }

    pub(super) fn not_callable(&mut self, at: At<'_>, found: &Found) -> Diagnostic {
        let message = match found.variable {
            Some(it) => format!("`{}` is {}, which cannot be called", it.name, self.a(found.ty)),
            None => format!("{} cannot be called", self.a(found.ty)),
        };
        let diagnostic = at.diagnostic(message).with_label("this is not a function");
        let diagnostic = match found.ty {
            Ty::Vector(_) => diagnostic.with_help("to get an element, use square brackets: `v[i]`"),
            Ty::Number => diagnostic.with_help("to multiply, write `*` before the parenthesis"),
            _ => diagnostic
                .with_note("functions, lambdas and objects with a method `invoke` can be called"),
        };
        self.with_origin(diagnostic, at.home, found)
    }

    pub(super) fn not_iterable(&mut self, at: At<'_>, found: &Found) -> Diagnostic {
        let diagnostic = (at.diagnostic(format!("cannot loop over {}", self.a(found.ty))))
            .with_label(format!("this is {}", self.a(found.ty)))
            .with_note("a loop needs `next(): Boolean` and `current()`, or an `iter()` that returns something with both");
        let diagnostic = match found.ty {
            Ty::Number => diagnostic.with_help("to count up to a number, loop over `range(0, n)`"),
            _ => diagnostic,
        };
        self.with_origin(diagnostic, at.home, found)
    }

    pub(super) fn not_indexable(&mut self, at: At<'_>, found: &Found) -> Diagnostic {
        let diagnostic = at
            .diagnostic(format!("cannot index {}", self.a(found.ty)))
            .with_label("this is not a vector");
        let diagnostic = match found.ty {
            Ty::Iterable(element) => diagnostic.with_help(format!(
                "it can only be looped over: to index, ask for {}",
                self.ty(Ty::Vector(element))
            )),
            _ => diagnostic,
        };
        self.with_origin(diagnostic, at.home, found)
    }

    pub(super) fn incomparable(
        &mut self,
        at: At<'_>,
        op: BinaryOp,
        sides: &[(Site, Found); 2],
    ) -> Diagnostic {
        let message = format!(
            "`{op}` cannot compare {} with {}",
            self.a(sides[0].1.ty),
            self.a(sides[1].1.ty)
        );
        let mut diagnostic =
            at.diagnostic(message).with_note("values of these types are never equal");
        for (site, found) in sides {
            let span = self.view.written_span(at.home, *site);
            diagnostic =
                diagnostic.with_label_at(Some(span), format!("this is {}", self.a(found.ty)));
        }
        sides
            .iter()
            .fold(diagnostic, |diagnostic, (_, found)| self.with_origin(diagnostic, at.home, found))
    }

    pub(super) fn impossible_cast(&mut self, at: At<'_>, found: &Found, target: Ty) -> Diagnostic {
        let diagnostic =
            (at.diagnostic(format!("{} can never be {}", self.a(found.ty), self.a(target))))
                .with_label("this cast would always fail")
                .with_note("`as` converts nothing: it tests that a value already has a type");
        let diagnostic = match target {
            Ty::String => diagnostic.with_help("`\"\" @ value` gives the text of a value"),
            _ => diagnostic,
        };
        self.with_origin(diagnostic, at.home, found)
    }

    pub(super) fn empty_vector(&self, at: At<'_>) -> Diagnostic {
        (at.diagnostic("cannot infer the element type of `[]`").with_label("nothing says what this will hold"))
            .with_help("annotate the place that it goes to, as in `let v: Number[] = []`, or write `new Number[0]`")
    }

    pub(super) fn untyped(&self, at: At<'_>) -> Diagnostic {
        (at.diagnostic("cannot infer the type of an expression").with_label("its type stays open"))
            .with_help("annotate the parameter, attribute or result that it comes from")
    }

    pub(super) fn opaque_text(&self, at: At<'_>, ty: Ty) -> Diagnostic {
        let shown = match ty {
            Ty::Class(name) => format!("`<{name}>`"),
            Ty::Function(_) => "`<function>`".into(),
            _ => "the name of its type".into(),
        };
        (at.diagnostic(format!("{} has no useful text to join", self.a(ty)))
            .with_label(format!("this will appear as {shown}")))
        .with_help("call a method that returns the text you want")
    }
}
