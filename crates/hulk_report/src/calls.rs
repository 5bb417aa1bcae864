//! Words the errors of calls: the wrong number of arguments, or nothing to call.

use hulk_hir::collect::ExprKind;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit};
use hulk_types::problem::{Callee, Found};

use crate::rewrite::before;
use crate::surroundings::Node;
use crate::words::{count, list, number_or_none};
use crate::{At, Decorate, Reporter};

/// What other languages call the method that initialises an object.
const CONSTRUCTOR_NAMES: [&str; 3] = ["constructor", "init", "initialize"];

impl Reporter<'_> {
    pub(crate) fn arity(
        &self,
        at: At<'_>,
        callee: Callee,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let (name, takes) =
            (self.callee(callee, at.declaration, at.node), count(expected, "argument"));
        let diagnostic = at
            .diagnostic(format!("{name} takes {takes}, but is given {}", number_or_none(found)))
            .with_label(format!("this passes {}", count(found, "argument")));
        match callee {
            Callee::Declared(def) => self
                .with_params(diagnostic, def, expected, found)
                .with_certain(self.mend_built_in_call(at, def)),
            Callee::Method(ty, Name::INVOKE) => {
                diagnostic.with_note(format!("its type is {}", self.ty(ty)))
            }
            Callee::Method(..) => diagnostic,
        }
    }

    /// For the calls that mean something in Python: `print()`, `print(a, b)` and `range(n)`.
    fn mend_built_in_call(&self, at: At<'_>, callee: Def) -> Option<Vec<Edit>> {
        let (call, name) = (at.node?, Some(callee.name()).filter(|it| it.is_built_in())?);
        match (name.as_str(), call.arguments()) {
            ("print", []) => Some(vec![Edit::replace(at.span, "print(\"\")")]),
            ("print", _) => self.join_arguments(at),
            ("range", [_]) => {
                let ExprKind::Call { callee, .. } = call.kind() else { return None };
                let (first, _) = self.following(self.span_of(at, call.at(*callee))?).nth(1)?;
                Some(vec![before(first, "0, ")])
            }
            _ => None,
        }
    }

    /// Shows the declaration of what is called, and says what to pass.
    pub(crate) fn with_params(
        &self,
        diagnostic: Diagnostic,
        def: Def,
        expected: usize,
        found: usize,
    ) -> Diagnostic {
        let diagnostic = diagnostic.with_label_at(self.view.name_span(def), "it is declared here");
        match def {
            Def::Function(name) if let Some(help) = built_in_usage(name, found) => {
                diagnostic.with_help(help)
            }
            Def::Type(owner) if expected == 0 && owner != Name::OBJECT => {
                let names = CONSTRUCTOR_NAMES.into_iter().map(Name::new).chain([owner]);
                let mut methods = names.map(|name| Def::Method { owner, name });
                let span = methods.find_map(|method| self.view.name_span(method));
                diagnostic.with_label_at(span, "this is an ordinary method").with_help(format!(
                    "a type's parameters follow its name, as in `type {owner}(x) {{ x = x; }}`"
                ))
            }
            _ if found < expected => {
                let missing = (found..expected).map_while(|it| Some(self.param(def, it)?.0.name));
                diagnostic.with_help(format!("pass a value for {}", list(missing)))
            }
            _ => diagnostic,
        }
    }

    pub(crate) fn not_callable(&self, at: At<'_>, found: &Found) -> Diagnostic {
        let message = match found.variable {
            Some(it) => format!("`{}` is {}, which cannot be called", it.name, self.a(found.ty)),
            None => format!("{} cannot be called", self.a(found.ty)),
        };
        let value = match at.node.map(Node::kind) {
            // The name in `self.name(...)`, rather than a method's result that is called in turn.
            Some(ExprKind::MethodCall(call)) if call.method.site == at.problem.site => {
                format!("self.{}", call.method.name)
            }
            _ => self.value_text(at.declaration, at.node),
        };
        let diagnostic = at.diagnostic(message).with_label("this is not a function");
        let call = at.node.and_then(|it| it.call().or(it.receiver().map(|_| it)));
        let diagnostic = match found.ty {
            _ if call.is_some_and(|it| it.arguments().is_empty()) => {
                let edit = self.param_list(at.span).map(|it| [Edit::delete(it)]);
                diagnostic.with_help("to read it, leave the parentheses out").with_certain(edit)
            }
            Ty::Vector(_) => diagnostic
                .with_help(format!("to get an element, use square brackets: `{value}[i]`"))
                .with_certain(call.and_then(|call| self.index_instead(at, call, &value))),
            Ty::Number => diagnostic
                .with_help("leave the parentheses out or, to multiply, write `*` before them"),
            _ => diagnostic
                .with_note("functions, lambdas and objects with a method `invoke` can be called"),
        };
        self.with_origin(diagnostic, at.declaration, found)
    }
}

/// For a built-in that takes `found` arguments in other languages.
fn built_in_usage(name: Name, found: usize) -> Option<&'static str> {
    Some(match (name.as_str(), found) {
        _ if !name.is_built_in() => return None,
        ("print", 0) => "for an empty line, write `print(\"\")`",
        ("print", _) => "join the values with `@@`, as in `print(a @@ b)`",
        ("range", 1) => "a range needs both ends, as in `range(0, n)`",
        ("range", 3) => "a range counts in ones: for another step, use `while`",
        ("log", 1) => "the base comes first: the natural logarithm is `log(E, x)`",
        ("rand", _) => "`rand()` is between 0 and 1: scale it, as in `rand() * n`",
        _ => return None,
    })
}
