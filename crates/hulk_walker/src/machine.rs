//! The state of a run: variables, objects and the output so far.

use std::collections::HashMap;

use hulk_generator::{Feature, Features};
use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::{SyntaxNode, TextRange, parse};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::unsettled::{Access, Place};
use crate::{Constant, Stop};

const PRELUDE: &str = "
    type Range(min, max) {
        min = min; max = max; passes = 0;
        next() { self.passes := self.passes + 1; self.current() < self.max; }
        current() => self.min + self.passes - 1;
    }
    function range(min, max) => new Range(min, max);
";

pub(crate) type Result<T> = std::result::Result<T, Stop>;

/// Nothing is ever freed, so an index is an identity.
#[derive(Default)]
pub(crate) struct Machine {
    pub(crate) items: HashMap<String, ast::Item>,
    bindings: Vec<Binding>,
    /// The value of every variable, attribute and element.
    pub(crate) cells: Vec<Value>,
    pub(crate) objects: Vec<Object>,
    pub(crate) output: String,
    pub(crate) fuel: usize,
    /// How many evaluations are under way.
    pub(crate) depth: usize,
    pub(crate) allowed: Features,
    pub(crate) accesses: Vec<Access>,
    /// The cells of variables that a lambda names.
    pub(crate) captured: FxHashSet<usize>,
    pub(crate) first_values: FxHashMap<TextRange, Vec<Constant>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Unset,
    Number(f64),
    String(String),
    Boolean(bool),
    Object(usize),
    /// What `print` gives, for one, unless that is allowed. It may be dropped, but not used.
    Unusable(Stop),
}

#[derive(Clone)]
pub(crate) enum Object {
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
pub(crate) type Scope = Option<usize>;

struct Binding {
    name: String,
    meaning: Meaning,
    outer: Scope,
}

#[derive(Clone)]
pub(crate) enum Meaning {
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

/// A part of the tree. Only a program with a syntax error lacks one.
pub(crate) fn part<T>(part: Option<T>) -> Result<T> {
    part.ok_or(Stop::Unknown)
}

pub(crate) fn name_of(declaration: &SyntaxNode) -> String {
    let name = declaration.children().find_map(ast::Name::cast);
    name.map(|it| it.text().to_owned()).unwrap_or_default()
}

impl Machine {
    pub(crate) fn new(file: &ast::File, allowed: Features, fuel: usize) -> Machine {
        let items = parse(PRELUDE).tree().items().chain(file.items());
        let items = items.map(|item| (name_of(item.syntax()), item)).collect();
        Machine { items, allowed, fuel, ..Machine::default() }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<()> {
        self.fuel = self.fuel.checked_sub(steps).ok_or(Stop::OutOfFuel)?;
        Ok(())
    }

    pub(crate) fn bind(&mut self, name: &str, meaning: Meaning, outer: Scope) -> Scope {
        self.bindings.push(Binding { name: name.to_owned(), meaning, outer });
        Some(self.bindings.len() - 1)
    }

    pub(crate) fn cell(&mut self, value: Value) -> usize {
        self.cells.push(value);
        self.cells.len() - 1
    }

    pub(crate) fn read(&mut self, cell: usize) -> Value {
        self.accesses.push(Access { place: Place::Cell(cell), is_write: false });
        self.cells[cell].clone()
    }

    pub(crate) fn write(&mut self, cell: usize, value: Value) -> Result<()> {
        if self.captured.contains(&cell) {
            self.rely_on(Feature::CapturedAssignment)?;
        }
        self.accesses.push(Access { place: Place::Cell(cell), is_write: true });
        self.cells[cell] = value;
        Ok(())
    }

    pub(crate) fn declare(&mut self, name: &str, value: Value, outer: Scope) -> Scope {
        let cell = self.cell(value);
        self.bind(name, Meaning::Cell(cell), outer)
    }

    fn visible(&self, scope: Scope) -> impl Iterator<Item = &Binding> {
        std::iter::successors(scope, |&it| self.bindings[it].outer).map(|it| &self.bindings[it])
    }

    pub(crate) fn meaning(&self, name: &str, scope: Scope) -> Option<Meaning> {
        self.visible(scope).find(|it| it.name == name).map(|it| it.meaning.clone())
    }

    /// The expression without its parentheses or, for a macro's parameter, what the caller wrote.
    pub(crate) fn as_written(
        &mut self,
        expr: &ast::Expr,
        scope: Scope,
    ) -> Result<(ast::Expr, Scope)> {
        let meaning = match expr {
            ast::Expr::ParenExpr(inner) => return self.as_written(&part(inner.expr())?, scope),
            ast::Expr::NameExpr(name) => self.meaning(name.text(), scope),
            _ => None,
        };
        let Some(Meaning::Argument(argument, mut caller)) = meaning else {
            return Ok((expr.clone(), scope));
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

    pub(crate) fn allocate(&mut self, object: Object) -> Value {
        self.objects.push(object);
        Value::Object(self.objects.len() - 1)
    }

    pub(crate) fn vector(&mut self, elements: Vec<Value>) -> Value {
        let cells = elements.into_iter().map(|it| self.cell(it)).collect();
        self.allocate(Object::Vector { cells, cursor: 0 })
    }

    pub(crate) fn object(&self, value: &Value) -> Option<&Object> {
        if let Value::Object(index) = value { Some(&self.objects[*index]) } else { None }
    }

    pub(crate) fn class(&self, name: &str) -> Option<ast::TypeDecl> {
        ast::TypeDecl::cast(self.items.get(name)?.syntax().clone())
    }

    /// The value's class and then its ancestors, if it is an instance.
    pub(crate) fn ancestry(&self, value: &Value) -> Vec<String> {
        let Some(Object::Instance { class, .. }) = self.object(value) else { return Vec::new() };
        let parent = |class: &String| Some(self.class(class)?.parent()?.text().to_owned());
        std::iter::successors(Some(class.clone()), parent).collect()
    }

    /// What `print` and `@` make of a value. A long text takes fuel.
    pub(crate) fn text(&mut self, value: &Value) -> Result<String> {
        self.require_settled_text(value)?;
        let text = match (value, self.object(value).cloned()) {
            (Value::Number(number), _) => ryu_js::Buffer::new().format(*number).to_owned(),
            (Value::String(text), _) => text.clone(),
            (Value::Boolean(truth), _) => truth.to_string(),
            (Value::Unusable(stop), _) => return Err(*stop),
            (_, None) => "null".to_owned(),
            (_, Some(Object::Instance { class, .. })) => format!("<{class}>"),
            (_, Some(Object::Vector { cells, .. })) => {
                let texts = cells.into_iter().map(|cell| {
                    let element = self.read(cell);
                    self.nested(|it| it.text(&element))
                });
                format!("[{}]", texts.collect::<Result<Vec<_>>>()?.join(", "))
            }
            (_, Some(Object::Lambda(..) | Object::Function(_))) => "<function>".to_owned(),
        };
        self.spend(text.len() / 8)?;
        Ok(text)
    }

    /// Takes one step, and keeps an endless recursion from the end of the stack.
    pub(crate) fn nested<T>(&mut self, work: impl FnOnce(&mut Machine) -> Result<T>) -> Result<T> {
        const DEEPEST: usize = 600;
        self.spend(1)?;
        if self.depth == DEEPEST {
            return Err(Stop::OutOfFuel);
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }
}

impl Value {
    pub(crate) fn usable(self) -> Result<Value> {
        if let Value::Unusable(stop) = self { Err(stop) } else { Ok(self) }
    }

    pub(crate) fn number(&self) -> Result<f64> {
        if let Value::Number(number) = self { Ok(*number) } else { Err(Stop::Unknown) }
    }

    pub(crate) fn truth(&self) -> Result<bool> {
        if let Value::Boolean(truth) = self { Ok(*truth) } else { Err(Stop::Unknown) }
    }

    /// As an index or a length.
    pub(crate) fn count(&self) -> Result<usize> {
        let number = self.number()?;
        if number >= 0.0 && number.fract() == 0.0 {
            Ok(number as usize)
        } else {
            Err(Stop::RunTimeError)
        }
    }

    pub(crate) fn constant(&self) -> Option<Constant> {
        match self {
            Value::Number(number) => Some(Constant::Number(*number)),
            Value::String(text) => Some(Constant::String(text.clone())),
            Value::Boolean(truth) => Some(Constant::Boolean(*truth)),
            _ => None,
        }
    }
}
