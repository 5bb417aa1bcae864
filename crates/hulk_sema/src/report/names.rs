//! Words the errors of names that are undefined, or cannot be used that way.

use hulk_source::{Diagnostic, closest_name};
use rustc_hash::FxHashMap;

use super::{At, Reporter, WithLabelAt};
use crate::build::{Lookup, built_in_items};
use crate::collect::{ExprId, ExprKind, LocalKind};
use crate::def::Def;
use crate::name::Name;
use crate::problem::Unassignable;
use crate::ty::Ty;

/// The nearest declared name to each undefined one. It holds until a declaration changes.
#[derive(Default)]
pub(crate) struct SimilarNames(FxHashMap<Def, Option<&'static str>>);

/// How HULK says what another language says with this name.
enum Habit {
    Spelt(&'static str),
    Explained(&'static str),
}

fn value_habit(name: &str) -> Option<Habit> {
    Some(match name {
        "this" => Habit::Spelt("self"),
        "True" | "TRUE" => Habit::Spelt("true"),
        "False" | "FALSE" => Habit::Spelt("false"),
        "println" | "printf" | "puts" | "echo" | "write" | "writeln" => Habit::Spelt("print"),
        "random" => Habit::Spelt("rand"),
        "null" | "nil" | "None" | "undefined" | "NULL" | "nullptr" => Habit::Explained(
            "HULK has no null: give the empty case a type of its own, as in `type Empty inherits List {}`",
        ),
        "return" => {
            Habit::Explained("HULK has no `return`: a body's value is that of its last expression")
        }
        "break" | "continue" => Habit::Explained(
            "HULK has no `break` or `continue`: put the test in the condition of a `while`",
        ),
        "super" => {
            Habit::Explained("`base(...)` calls the parent's version of the enclosing method")
        }
        "pass" => Habit::Explained("`{}` is the expression that does nothing"),
        "len" | "length" | "size" => Habit::Explained("the length of a vector is `v.size()`"),
        "pow" => Habit::Explained("a power is written `a ^ b`"),
        "str" | "toString" => Habit::Explained("`\"\" @ value` gives the text of a value"),
        "abs" | "floor" | "ceil" | "round" | "min" | "max" | "tan" | "input" => Habit::Explained(
            "the built-in functions are `print`, `sqrt`, `sin`, `cos`, `exp`, `log`, `rand` and `range`",
        ),
        _ => return None,
    })
}

fn type_habit(name: &str) -> Option<Habit> {
    Some(match name.to_lowercase().as_str() {
        "int" | "integer" | "float" | "double" | "real" | "num" | "long" => Habit::Spelt("Number"),
        "str" | "char" | "text" => Habit::Spelt("String"),
        "bool" => Habit::Spelt("Boolean"),
        "any" | "void" | "unit" => Habit::Spelt("Object"),
        "vector" | "array" => Habit::Explained(
            "the type of a vector is written with its element type, as in `Number[]`",
        ),
        "function" => {
            Habit::Explained("the type of a function is written like `(Number) -> Boolean`")
        }
        _ => return None,
    })
}

pub(super) fn suggest(diagnostic: Diagnostic, similar: Option<&str>) -> Diagnostic {
    let Some(similar) = similar else { return diagnostic };
    let span = diagnostic.primary.span;
    diagnostic.with_help(format!("did you mean `{similar}`?")).with_suggestion(span, similar)
}

fn with_habit(diagnostic: Diagnostic, habit: Habit) -> Diagnostic {
    let span = diagnostic.primary.span;
    match habit {
        Habit::Spelt(word) => {
            diagnostic.with_help(format!("in HULK this is `{word}`")).with_suggestion(span, word)
        }
        Habit::Explained(help) => diagnostic.with_help(help),
    }
}

impl Reporter<'_> {
    fn similar_global(&mut self, wanted: Def) -> Option<&'static str> {
        let fixed: &[&str] = match wanted {
            Def::Type(_) => &["Object", "Number", "String", "Boolean"],
            _ => &["PI", "E"],
        };
        let search = || {
            let all =
                self.view.declarations.defs().chain(built_in_items().iter().map(|item| item.def));
            let alike =
                all.filter(|def| std::mem::discriminant(def) == std::mem::discriminant(&wanted));
            closest_name(
                wanted.name().as_str(),
                alike.map(|def| def.name().as_str()).chain(fixed.iter().copied()),
            )
        };
        self.is_detailed
            .then(|| *self.similar_names.0.entry(wanted).or_insert_with(search))
            .flatten()
    }

    pub(super) fn undefined_variable(
        &mut self,
        at: At<'_>,
        name: Name,
        similar: Option<Name>,
    ) -> Diagnostic {
        let diagnostic = at
            .diagnostic(format!("undefined variable `{name}`"))
            .with_label("not found in this scope");
        if let Some((span, label, help)) = self.member_out_of_reach(at, name) {
            return diagnostic.with_label_at(span, label).with_help(help);
        }
        let body = &self.view.item(at.home).body;
        let elsewhere =
            || body.locals.values().find(|it| it.name == name && it.kind != LocalKind::Receiver);
        if let Some(local) =
            (self.is_detailed && at.problem.site.expansion.is_none()).then(elsewhere).flatten()
        {
            return diagnostic
                .with_label_at(Some(self.view.span(at.home, local.site)), format!("this `{name}` is not in scope there"))
                .with_help("a variable lives only in the expression after its `in`: use `{ ... }` to put several there");
        }
        if let Some(similar) = similar {
            return suggest(diagnostic, Some(similar.as_str()));
        }
        if let Some(Ty::Class(_)) = self.view.world.type_named(name) {
            return diagnostic.with_help(format!(
                "`{name}` is a type: `new {name}(...)` makes one of its values"
            ));
        }
        let is_assigned = || {
            let is_here = |place: ExprId| body.exprs[place].site == at.problem.site;
            body.exprs
                .values()
                .any(|expr| matches!(expr.kind, ExprKind::Assign { place, .. } if is_here(place)))
        };
        match (value_habit(name.as_str()), self.similar_global(Def::Function(name))) {
            (Some(habit), _)
                if !["min", "max", "size", "length", "len", "input"].contains(&name.as_str()) =>
            {
                with_habit(diagnostic, habit)
            }
            _ if self.is_detailed && is_assigned() => diagnostic.with_help(format!(
                "`:=` changes a variable that exists: declare it with `let {name} = ... in`"
            )),
            (_, None)
                if at.problem.site.expansion.is_some()
                    || self.view.item(at.home).header.is_macro() =>
            {
                diagnostic.with_help(
                    "a macro does not see its caller's variables: pass this one as an argument",
                )
            }
            (_, similar) => suggest(diagnostic, similar),
        }
    }

    pub(super) fn undefined_function(
        &mut self,
        at: At<'_>,
        name: Name,
        similar: Option<Name>,
    ) -> Diagnostic {
        let (world, def) = (&self.view.world, self.view.item(at.home).def);
        let diagnostic = at
            .diagnostic(format!("undefined function `{name}`"))
            .with_label("no function has this name");
        if let (Def::Method { .. }, Lookup::Found(_)) =
            (def, world.method(world.receiver(def), name))
        {
            let call = format!("self.{name}");
            return diagnostic
                .with_help(format!("a method is called on its object: `{call}(...)`"))
                .with_suggestion(at.span, call);
        }
        match (value_habit(name.as_str()), similar) {
            (Some(habit), None) => with_habit(diagnostic, habit),
            _ => suggest(
                diagnostic,
                similar.map(Name::as_str).or_else(|| self.similar_global(Def::Function(name))),
            ),
        }
    }

    pub(super) fn undefined_type(&mut self, at: At<'_>, name: Name) -> Diagnostic {
        let diagnostic = at
            .diagnostic(format!("undefined type `{name}`"))
            .with_label("no type or protocol has this name");
        match (self.similar_global(Def::Type(name)), type_habit(name.as_str())) {
            (None, Some(habit)) => with_habit(diagnostic, habit),
            (similar, _) => suggest(diagnostic, similar),
        }
    }

    pub(super) fn missing_new(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("`{name}` is a type, not a function"))
            .with_label("`new` is missing before this"))
        .with_help(format!("make an object with `new {name}(...)`"))
        .with_suggestion(at.span, format!("new {name}"))
    }

    pub(super) fn self_outside_method(&self, at: At<'_>) -> Diagnostic {
        let item = self.view.item(at.home);
        let diagnostic = at
            .diagnostic("`self` exists only inside a method")
            .with_label("there is no object here");
        match item.def {
            _ if at.problem.site.expansion.is_some() || item.header.is_macro() => diagnostic
                .with_help("a macro does not see its caller's `self`: pass it as an argument"),
            Def::Attribute { .. } | Def::Type(_) => diagnostic
                .with_note("the object does not exist until all its attributes have a value")
                .with_help("compute the value from the type's parameters, or in a method"),
            _ => diagnostic,
        }
    }

    pub(super) fn not_assignable(&self, at: At<'_>, what: Unassignable) -> Diagnostic {
        let (subject, help) = match what {
            Unassignable::Receiver => {
                ("`self`".into(), "assign to its attributes instead: `self.name := ...`".into())
            }
            Unassignable::Constant(name) => (
                format!("the constant `{name}`"),
                format!("`let {name} = ... in` hides it with a variable"),
            ),
            Unassignable::Function(name) => (
                format!("the function `{name}`"),
                format!("`let {name} = ... in` hides it with a variable"),
            ),
            Unassignable::MacroParam(name) => (
                format!("the macro parameter `{name}`"),
                format!("to change a variable of the caller, declare the parameter as `@{name}`"),
            ),
        };
        at.diagnostic(format!("cannot assign to {subject}"))
            .with_label("this cannot change")
            .with_help(help)
    }

    pub(super) fn no_base(&self, at: At<'_>) -> Diagnostic {
        let message = match self.view.item(at.home).def {
            Def::Method { owner, name } => format!(
                "`base` has nothing to call: no ancestor of `{owner}` has a method `{name}`"
            ),
            _ => "`base` can only be called inside a method".into(),
        };
        at.diagnostic(message)
            .with_note("`base(...)` calls the version of the enclosing method that it overrides")
    }

    pub(super) fn bool_alias(&self, at: At<'_>) -> Diagnostic {
        (at.diagnostic("`Bool` is not standard HULK").with_label("taken as `Boolean`"))
            .with_help("write `Boolean`")
            .with_suggestion(at.span, "Boolean")
    }

    pub(super) fn bare_attribute(&self, at: At<'_>, name: Name) -> Diagnostic {
        (at.diagnostic(format!("the attribute `{name}` is used without `self`"))
            .with_label(format!("taken as `self.{name}`")))
        .with_help(format!("write `self.{name}`"))
        .with_suggestion(at.span, format!("self.{name}"))
    }
}
