//! Runs a generated program straight from its syntax tree, as the definition reads.
//!
//! The engines share the front end, so they agree on its mistakes. This shares only the parser: it
//! knows no types, and treats a macro's argument as a closure where the compiler copies and renames.
//! It handles what [`hulk_testing::TypedProgram`] writes, and panics on anything else.

mod calls;
mod expressions;

use std::collections::HashMap;

use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::parse;

const PRELUDE: &str = "
    type Range(min, max) {
        min = min; max = max; passes = 0;
        next() => self.min + (self.passes := self.passes + 1) - 1 < self.max;
        current() => self.min + self.passes - 1;
    }
    function range(min, max) => new Range(min, max);
";

/// What the program prints.
pub(super) fn run(text: &str) -> String {
    let file = parse(&format!("{PRELUDE}{text}")).tree();
    let named = |item: ast::Item| (name_of(item.syntax()), item);
    let mut machine = Machine { items: file.items().map(named).collect(), ..Machine::default() };
    file.exprs().for_each(|main| _ = machine.evaluate(&main, None));
    machine.output
}

fn name_of(declaration: &hulk_syntax::SyntaxNode) -> String {
    declaration.children().find_map(ast::Name::cast).unwrap().text().to_owned()
}

/// Nothing is ever freed, so an index is an identity.
#[derive(Default)]
struct Machine {
    items: HashMap<String, ast::Item>,
    bindings: Vec<Binding>,
    cells: Vec<Value>,
    objects: Vec<Object>,
    output: String,
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Unset,
    Number(f64),
    String(String),
    Boolean(bool),
    Object(usize),
}

#[derive(Clone)]
enum Object {
    /// The cell of each attribute, by the type that declares it and its name.
    Instance {
        class: String,
        attributes: HashMap<(String, String), usize>,
    },
    Vector {
        cells: Vec<usize>,
        cursor: usize,
    },
    Lambda(ast::LambdaExpr, Scope),
    Function(String),
}

/// The innermost binding.
type Scope = Option<usize>;

struct Binding {
    name: String,
    meaning: Meaning,
    outer: Scope,
}

#[derive(Clone)]
enum Meaning {
    Cell(usize),
    /// What a macro's parameter or a pattern's binder stands for.
    Argument(ast::Expr, Scope),
    /// The name that the caller chose for a placeholder.
    Chosen(String),
    /// Of `base`: the method whose body this is.
    Method {
        receiver: Value,
        owner: String,
        name: String,
    },
}

impl Machine {
    fn bind(&mut self, name: &str, meaning: Meaning, outer: Scope) -> Scope {
        self.bindings.push(Binding { name: name.to_owned(), meaning, outer });
        Some(self.bindings.len() - 1)
    }

    fn cell(&mut self, value: Value) -> usize {
        self.cells.push(value);
        self.cells.len() - 1
    }

    fn declare(&mut self, name: &str, value: Value, outer: Scope) -> Scope {
        let cell = self.cell(value);
        self.bind(name, Meaning::Cell(cell), outer)
    }

    fn visible(&self, scope: Scope) -> impl Iterator<Item = &Binding> {
        std::iter::successors(scope, |&it| self.bindings[it].outer).map(|it| &self.bindings[it])
    }

    fn meaning(&self, name: &str, scope: Scope) -> Option<Meaning> {
        self.visible(scope).find(|it| it.name == name).map(|it| it.meaning.clone())
    }

    /// The expression without its parentheses or, for a macro's parameter, what the caller wrote.
    fn as_written(&mut self, expr: &ast::Expr, scope: Scope) -> (ast::Expr, Scope) {
        let meaning = match expr {
            ast::Expr::ParenExpr(inner) => return self.as_written(&inner.expr().unwrap(), scope),
            ast::Expr::NameExpr(name) => self.meaning(name.text(), scope),
            _ => None,
        };
        let Some(Meaning::Argument(argument, mut caller)) = meaning else {
            return (expr.clone(), scope);
        };
        let placeholders = self.visible(scope).filter_map(|it| match &it.meaning {
            Meaning::Chosen(chosen) => Some((chosen.clone(), self.meaning(&it.name, scope)?)),
            _ => None,
        });
        for (chosen, meaning) in placeholders.collect::<Vec<_>>() {
            if matches!(meaning, Meaning::Cell(_)) {
                caller = self.bind(&chosen, meaning, caller);
            }
        }
        self.as_written(&argument, caller)
    }

    fn allocate(&mut self, object: Object) -> Value {
        self.objects.push(object);
        Value::Object(self.objects.len() - 1)
    }

    fn vector(&mut self, elements: Vec<Value>) -> Value {
        let cells = elements.into_iter().map(|it| self.cell(it)).collect();
        self.allocate(Object::Vector { cells, cursor: 0 })
    }

    fn object(&self, value: &Value) -> Option<&Object> {
        if let Value::Object(index) = value { Some(&self.objects[*index]) } else { None }
    }

    fn class(&self, name: &str) -> ast::TypeDecl {
        ast::TypeDecl::cast(self.items[name].syntax().clone()).unwrap()
    }

    /// The value's class and then its ancestors, if it is an instance.
    fn ancestry(&self, value: &Value) -> Vec<String> {
        let Some(Object::Instance { class, .. }) = self.object(value) else { return Vec::new() };
        let parent = |class: &String| Some(self.class(class).parent()?.text().to_owned());
        std::iter::successors(Some(class.clone()), parent).collect()
    }

    fn text(&self, value: &Value) -> String {
        match value {
            Value::Unset => "null".to_owned(),
            Value::Number(number) => ryu_js::Buffer::new().format(*number).to_owned(),
            Value::String(text) => text.clone(),
            Value::Boolean(truth) => truth.to_string(),
            Value::Object(index) => match &self.objects[*index] {
                Object::Instance { class, .. } => format!("<{class}>"),
                Object::Vector { cells, .. } => {
                    let texts: Vec<_> =
                        cells.iter().map(|&it| self.text(&self.cells[it])).collect();
                    format!("[{}]", texts.join(", "))
                }
                Object::Lambda(..) | Object::Function(_) => "<function>".to_owned(),
            },
        }
    }
}

impl Value {
    fn number(&self) -> f64 {
        if let Value::Number(number) = self { *number } else { panic!("{self:?} is no number") }
    }

    fn truth(&self) -> bool {
        if let Value::Boolean(truth) = self { *truth } else { panic!("{self:?} is no boolean") }
    }
}
