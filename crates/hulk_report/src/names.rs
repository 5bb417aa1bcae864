//! Words the errors of names that are undefined, or cannot be used that way.

use hulk_hir::build::Lookup;
use hulk_hir::collect::{ExprKind, Local, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_sema::Namespace;
use hulk_source::{Diagnostic, Edit, Span};
use hulk_types::problem::Unassignable;

use crate::habits::{Habit, Rewrite};
use crate::misspellings::suggest;
use crate::surroundings::Node;
use crate::{At, Decorate, Reporter};

/// Why an undefined variable is not just a misspelling: the program has that name, but not here.
#[derive(Clone, Copy)]
pub(crate) enum Misplaced {
    /// An attribute of an ancestor or, in an initialiser, any attribute.
    Attribute(Def),
    /// A parameter of the type, in a method.
    TypeParam(Option<Span>),
    /// A variable of this body, outside its scope.
    OutOfScope(Local),
    /// A variable of a macro that this body calls.
    InMacro(Name, Span),
    /// A variable of the main expression.
    InMain(Span),
    OnlyAssigned,
}

impl Reporter<'_> {
    pub(crate) fn misplaced_variable(&self, at: At<'_>, name: Name) -> Option<Misplaced> {
        let (view, item) = (self.view, self.view.item(at.declaration));
        if at.problem.site.expansion.is_some() {
            return None;
        }
        if let ty @ Ty::Class(owner) = view.world().receiver(item.def) {
            if let Lookup::Found(attribute) = view.world().attribute_anywhere(ty, name) {
                return Some(Misplaced::Attribute(attribute));
            }
            if let Some(span) = self.type_param(owner, name) {
                return Some(Misplaced::TypeParam(span));
            }
        }
        if let Some(&local) = at.tree.locals.get(&name) {
            return Some(match view.span_in_macro(at.declaration, local.site) {
                Some((macro_name, span)) => Misplaced::InMacro(macro_name, span),
                None => Misplaced::OutOfScope(local),
            });
        }
        let is_function = matches!(item.def, Def::Function(_)) && !item.header.is_macro();
        if is_function && let Some(span) = view.main_variable(name) {
            return Some(Misplaced::InMain(span));
        }
        at.tree.assigned.contains(&name).then_some(Misplaced::OnlyAssigned)
    }

    /// `Some` if the type has this parameter. It holds the parameter's place, unless that is built in.
    pub(crate) fn type_param(&self, owner: Name, name: Name) -> Option<Option<Span>> {
        let (_, names) = self.view.world().constructor_params(owner)?;
        Some(self.param(Def::Type(owner), names.iter().position(|&it| it == name)?)?.1)
    }

    fn with_misplacement(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        name: Name,
        why: Misplaced,
    ) -> Diagnostic {
        let item = self.view.item(at.declaration);
        match why {
            Misplaced::Attribute(attribute) if matches!(item.def, Def::Attribute { .. }) => {
                diagnostic
                    .with_label_at(
                        self.view.name_span(attribute),
                        "initialisers do not see attributes",
                    )
                    .with_help("compute the value from the type's parameters, or in a method")
            }
            Misplaced::Attribute(attribute) => {
                let label =
                    format!("this attribute is private to `{}`", attribute.top_level_name());
                let diagnostic = diagnostic.with_label_at(self.view.name_span(attribute), label);
                self.with_accessor(diagnostic, at, attribute)
            }
            Misplaced::TypeParam(span) => {
                let keep = || self.add_attribute(item.def.owner()?, &format!("{name} = {name};"));
                diagnostic
                    .with_label_at(span, "methods do not see this parameter")
                    .with_help(format!(
                        "keep it in an attribute with `{name} = {name};`, and use `self.{name}`"
                    ))
                    .with_certain(keep().map(|it| [it]))
            }
            Misplaced::OutOfScope(local) => {
                let help = match local.kind {
                    LocalKind::LambdaParam => "a parameter lives only in the body of its lambda",
                    _ if at.tree.loop_variables.contains(&local.site) => {
                        "a loop's variable lives only in its body: use `{ ... }` for a longer one"
                    }
                    _ => {
                        "a variable lives only in the expression after its `in`: use `{ ... }` for several"
                    }
                };
                let span = self.view.span(at.declaration, local.site);
                diagnostic
                    .with_label_at(Some(span), format!("this `{name}` is not in scope there"))
                    .with_help(help)
            }
            Misplaced::InMacro(macro_name, span) => diagnostic
                .with_label_at(Some(span), "a macro's variables are hidden from its arguments")
                .with_help(format!("to share it, give `{macro_name}` a parameter `${name}`")),
            Misplaced::InMain(span) => diagnostic
                .with_label_at(Some(span), "functions do not see the main expression's variables")
                .with_help(format!("pass `{name}` to `{}` as an argument", item.def)),
            Misplaced::OnlyAssigned => diagnostic
                .with_help(format!(
                    "`:=` changes a variable that exists: declare it with `let {name} = ... in`"
                ))
                .with_certain(self.declare_assigned(at)),
        }
    }

    pub(crate) fn undefined_variable(&self, at: At<'_>, name: Name) -> Diagnostic {
        let (world, item) = (self.view.world(), self.view.item(at.declaration));
        let diagnostic = at
            .diagnostic(format!("undefined variable `{name}`"))
            .with_label("not found in this scope");
        let (similar, habit) = (self.similar_locals(at, name), Habit::of_variable(name.as_str()));
        match self.misplaced_variable(at, name) {
            None if let Some(habit) = habit => {
                return self.with_habit(diagnostic, at, name.as_str(), habit);
            }
            None if name == Name::BASE => {}
            Some(Misplaced::OnlyAssigned | Misplaced::InMain(_)) | None if !similar.is_empty() => {
                return suggest(diagnostic, &similar);
            }
            Some(why) => return self.with_misplacement(diagnostic, at, name, why),
            None => {}
        }
        let help = match item.def {
            Def::Method { name: method, .. } if name == Name::BASE => {
                let help = format!(
                    "`base` is called like a function: `base(...)` runs the parent's `{method}`"
                );
                return diagnostic.with_help(help).with_certain(self.rewrite(at, Rewrite::Base));
            }
            Def::Method { .. }
                if let Lookup::Found(method) = world.method(world.receiver(item.def), name) =>
            {
                let call = Edit::replace(at.span, format!("self.{name}()"));
                return diagnostic
                    .with_help(format!("a method is called on its object: `self.{name}(...)`"))
                    .with_certain(method.signature.params.is_empty().then_some([call]));
            }
            Def::Method { owner, .. }
                if let [attribute] = self.similar_attributes(owner, name)[..] =>
            {
                return diagnostic
                    .with_help(format!("did you mean `self.{attribute}`?"))
                    .with_correction(at.span, format!("self.{attribute}"));
            }
            _ if let Some(Ty::Class(_)) = world.type_named(name) => {
                format!("`{name}` is a type: `new {name}(...)` makes one of its objects")
            }
            _ if let Some(similar) = self.similar_global(Namespace::Values, name) => {
                return suggest(diagnostic, &[similar]);
            }
            _ if at.problem.site.expansion.is_some() || item.header.is_macro() => {
                "a macro does not see its caller's variables: pass this one as an argument".into()
            }
            Def::Type(owner) | Def::Attribute { owner, .. } => {
                format!("to take it as an argument of `new`, declare `type {owner}({name})`")
            }
            _ => return diagnostic,
        };
        diagnostic.with_help(help)
    }

    pub(crate) fn undefined_function(&self, at: At<'_>, name: Name) -> Diagnostic {
        let (world, def) = (self.view.world(), self.view.item(at.declaration).def);
        let diagnostic = at
            .diagnostic(format!("undefined function `{name}`"))
            .with_label("no function has this name");
        let call = at.node.and_then(Node::call);
        let args = call.map_or(&[][..], Node::arguments);
        let has_block = call.zip(args.last()).is_some_and(|(call, &last)| {
            matches!(call.at(last).kind(), ExprKind::TrailingBlock(_))
        });
        if has_block && let Some(habit) = Habit::of_statement(name.as_str()) {
            return self.with_habit(diagnostic, at, name.as_str(), habit);
        }
        if let (Def::Method { .. }, Lookup::Found(method)) =
            (def, world.method(world.receiver(def), name))
            && method.signature.params.len() + 1 != args.len()
        {
            let declared = method.def.and_then(|it| self.view.name_span(it));
            return diagnostic
                .with_label_at(declared, "this is a method")
                .with_help(format!("a method is called on its object: `self.{name}(...)`"))
                .with_correction(at.span, format!("self.{name}"));
        }
        let mut similar = self.similar_locals(at, name);
        if similar.is_empty() {
            similar.extend(self.similar_global(Namespace::Values, name));
        }
        if has_block && similar.is_empty() {
            return diagnostic.with_help("to declare it here, write `function` before the name");
        }
        let owner = self.is_detailed.then(|| self.view.method_owners(name).min()).flatten();
        let as_method = owner.and_then(|_| self.call_as_method(at, name));
        match (owner, Habit::of_function(name.as_str())) {
            (_, Some(habit)) if as_method.is_none() && self.misspelt_declaration(at).is_none() => {
                self.with_habit(diagnostic, at, name.as_str(), habit)
            }
            (Some(owner), _) if as_method.is_some() || similar.is_empty() => {
                let first = call.zip(args.first()).map(|(call, &first)| call.at(first));
                let object = self.value_text(at.declaration, first);
                diagnostic
                    .with_label_at(
                        self.view.name_span(Def::Method { owner, name }),
                        "this is a method",
                    )
                    .with_help(format!("a method is called on its object: `{object}.{name}(...)`"))
                    .with_certain(as_method)
            }
            _ => suggest(diagnostic, &similar),
        }
    }

    pub(crate) fn undefined_type(&self, at: At<'_>, name: Name) -> Diagnostic {
        let diagnostic = at
            .diagnostic(format!("undefined type `{name}`"))
            .with_label("no type or protocol has this name");
        match (self.similar_global(Namespace::Types, name), Habit::of_type(name.as_str())) {
            (None, Some(habit)) => self.with_habit(diagnostic, at, name.as_str(), habit),
            (similar, _) => suggest(diagnostic, similar.as_slice()),
        }
    }

    pub(crate) fn missing_new(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("`{name}` is a type, not a function"))
            .with_label("`new` is missing before this")
            .with_help(format!("make an object with `new {name}(...)`"))
            .with_correction(at.span, format!("new {name}"))
    }

    pub(crate) fn self_outside_method(&self, at: At<'_>) -> Diagnostic {
        let item = self.view.item(at.declaration);
        let diagnostic = at
            .diagnostic("`self` exists only inside a method")
            .with_label("there is no object here");
        match item.def {
            _ if at.problem.site.expansion.is_some() || item.header.is_macro() => diagnostic
                .with_help("a macro does not see its caller's `self`: pass it as an argument"),
            Def::Attribute { .. } | Def::Type(_) => diagnostic
                .with_note("the object does not exist until all its attributes have a value")
                .with_help("compute the value from the type's parameters, or in a method")
                .with_certain(self.param_instead_of_attribute(at).map(|it| [it])),
            _ => {
                diagnostic.with_help("move the code into a type, or pass the object as an argument")
            }
        }
    }

    /// In an initialiser, `self.x` becomes `x` if the type declares `x = x;`.
    fn param_instead_of_attribute(&self, at: At<'_>) -> Option<Edit> {
        let (access, owner) =
            (at.node?.parent()?, self.view.item(at.declaration).def.top_level_name());
        let ExprKind::Attribute { attribute, .. } = access.kind() else { return None };
        let body =
            self.view.body(self.view.place_of(Def::Attribute { owner, name: attribute.name })?);
        let ExprKind::Local(param) = body.exprs[body.root?].kind else { return None };
        Some(Edit::replace(self.span_of(at, access)?, body.locals[param].name.as_str()))
    }

    pub(crate) fn not_assignable(&self, at: At<'_>, what: Unassignable) -> Diagnostic {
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

    pub(crate) fn no_base(&self, at: At<'_>) -> Diagnostic {
        let diagnostic = match self.view.item(at.declaration).def {
            def @ Def::Method { owner, name } => {
                let diagnostic = at
                    .diagnostic(format!(
                        "`base` has nothing to call: no ancestor of `{owner}` has a method `{name}`"
                    ))
                    .with_label(format!("`{name}` overrides nothing"));
                let own = self.view.world().own_methods(owner);
                let mut inherited = self.similar_methods(self.view.world().receiver(def), name);
                inherited.retain(|&it| !own.contains(it));
                match (&inherited[..], self.view.name_span(def)) {
                    (&[meant], Some(span)) if self.is_never_named(def) => diagnostic
                        .with_label_at(Some(span), format!("this is nearly `{meant}`"))
                        .with_help(format!("to override `{meant}`, rename the method"))
                        .with_correction(span, meant.as_str()),
                    _ => diagnostic.with_help("any other inherited method is called on `self`"),
                }
            }
            _ => at
                .diagnostic("`base` can only be called inside a method")
                .with_label("this is not in a method"),
        };
        diagnostic.with_note("`base(...)` calls the method that the enclosing one overrides")
    }

    pub(crate) fn bool_alias(&self, at: At<'_>) -> Diagnostic {
        at.diagnostic("`Bool` is not standard HULK")
            .with_label("taken as `Boolean`")
            .with_help("write `Boolean`")
            .with_correction(at.span, "Boolean")
    }

    pub(crate) fn bare_attribute(&self, at: At<'_>, name: Name) -> Diagnostic {
        at.diagnostic(format!("the attribute `{name}` is used without `self`"))
            .with_label(format!("taken as `self.{name}`"))
            .with_help(format!("write `self.{name}`"))
            .with_correction(at.span, format!("self.{name}"))
    }
}
