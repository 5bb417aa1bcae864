//! Calls of functions, macros and methods, and the making of instances.

use std::collections::HashMap;

use hulk_syntax::ast::{self, AstNode, Expr, Item, Member, Sigil};

use super::{Machine, Meaning, Object, Scope, Value, name_of};

impl Machine {
    pub(super) fn arguments(&mut self, list: Option<ast::ArgList>, scope: Scope) -> Vec<Value> {
        list.iter().flat_map(ast::ArgList::args).map(|it| self.evaluate(&it, scope)).collect()
    }

    fn pass(&mut self, list: Option<ast::ParamList>, arguments: Vec<Value>, outer: Scope) -> Scope {
        let parameters = list.iter().flat_map(ast::ParamList::params).zip(arguments);
        parameters
            .fold(outer, |scope, (it, value)| self.declare(&name_of(it.syntax()), value, scope))
    }

    pub(super) fn call(&mut self, call: &ast::CallExpr, scope: Scope) -> Value {
        let callee = call.callee().unwrap();
        if let Expr::NameExpr(name) = &callee {
            if let Some(Item::MacroDecl(called)) = self.items.get(name.text()) {
                return self.run_macro(&called.clone(), call, scope);
            }
            if let Some(Meaning::Method { receiver, owner, name }) =
                self.meaning(name.text(), scope)
            {
                let arguments = self.arguments(call.arg_list(), scope);
                let ancestry = self.ancestry(&receiver);
                let above = ancestry.iter().position(|class| *class == owner).unwrap() + 1;
                return self.run_method(&receiver, &ancestry[above..], &name, arguments);
            }
        }
        let callee = self.evaluate(&callee, scope);
        let arguments = self.arguments(call.arg_list(), scope);
        self.send(&callee, "invoke", arguments)
    }

    fn run_macro(&mut self, called: &ast::MacroDecl, call: &ast::CallExpr, caller: Scope) -> Value {
        let block = call.trailing_block().and_then(|it| it.block_expr()).map(Expr::BlockExpr);
        let arguments = call.arg_list().unwrap().args().chain(block);
        let mut scope = None;
        for (parameter, argument) in called.param_list().unwrap().params().zip(arguments) {
            let meaning = match (parameter.sigil(), argument) {
                (Some(Sigil::Placeholder), name) => Meaning::Chosen(name.syntax().to_string()),
                (_, Expr::SymbolExpr(it)) => Meaning::Argument(it.operand().unwrap(), caller),
                (_, argument) => Meaning::Argument(argument, caller),
            };
            scope = self.bind(&name_of(parameter.syntax()), meaning, scope);
        }
        self.evaluate(&called.body().unwrap(), scope)
    }

    pub(super) fn send(&mut self, receiver: &Value, name: &str, arguments: Vec<Value>) -> Value {
        let &Value::Object(index) = receiver else { panic!("{receiver:?} has no `{name}`") };
        match (&mut self.objects[index], name) {
            (Object::Instance { .. }, _) => {
                self.run_method(receiver, &self.ancestry(receiver), name, arguments)
            }
            (Object::Vector { cells, .. }, "size") => Value::Number(cells.len() as f64),
            (Object::Vector { cells, cursor }, "next") => {
                *cursor = (*cursor + 1) % (cells.len() + 1);
                Value::Boolean(*cursor > 0)
            }
            (Object::Vector { cells, cursor }, "current") => self.cells[cells[*cursor - 1]].clone(),
            (Object::Vector { .. }, _) => receiver.clone(),
            (Object::Lambda(lambda, outer), _) => {
                let (lambda, outer) = (lambda.clone(), *outer);
                let scope = self.pass(lambda.param_list(), arguments, outer);
                self.evaluate(&lambda.body().unwrap(), scope)
            }
            (Object::Function(function), _) => {
                let function = function.clone();
                self.run_function(&function, arguments)
            }
        }
    }

    fn run_function(&mut self, name: &str, mut arguments: Vec<Value>) -> Value {
        if let Some(Item::FunctionDecl(function)) = self.items.get(name).cloned() {
            let scope = self.pass(function.param_list(), arguments, None);
            return self.evaluate(&function.body().unwrap(), scope);
        }
        let argument = arguments.remove(0);
        let function = match name {
            "print" => {
                self.output += &(self.text(&argument) + "\n");
                return argument;
            }
            "sqrt" => f64::sqrt,
            "sin" => f64::sin,
            "cos" => f64::cos,
            "exp" => f64::exp,
            _ => panic!("`{name}` is no function"),
        };
        Value::Number(function(argument.number()))
    }

    /// The first of `classes` that declares the method, and its declaration.
    pub(super) fn find_method(
        &self,
        classes: &[String],
        name: &str,
    ) -> Option<(String, ast::Method)> {
        classes.iter().find_map(|class| {
            let members = self.class(class).member_list()?.syntax().children();
            let mut methods = members.filter_map(ast::Method::cast);
            Some((class.clone(), methods.find(|it| name_of(it.syntax()) == name)?))
        })
    }

    fn run_method(
        &mut self,
        receiver: &Value,
        classes: &[String],
        name: &str,
        arguments: Vec<Value>,
    ) -> Value {
        let (owner, method) = self.find_method(classes, name).unwrap();
        let running = Meaning::Method { receiver: receiver.clone(), owner, name: name.to_owned() };
        let scope = self.bind("base", running, None);
        let scope = self.declare("self", receiver.clone(), scope);
        let scope = self.pass(method.param_list(), arguments, scope);
        self.evaluate(&method.body().unwrap(), scope)
    }

    pub(super) fn instantiate(&mut self, expr: &ast::NewExpr, scope: Scope) -> Value {
        let class = expr.name_ref().unwrap().text().to_owned();
        let arguments = self.arguments(expr.arg_list(), scope);
        let attributes = self.initialise(&class, arguments);
        self.allocate(Object::Instance { class, attributes })
    }

    fn initialise(
        &mut self,
        name: &str,
        arguments: Vec<Value>,
    ) -> HashMap<(String, String), usize> {
        let class = self.class(name);
        let scope = self.pass(class.param_list(), arguments.clone(), None);
        let mut attributes = HashMap::new();
        if let Some(parent) = class.parent() {
            let own = class.arg_list().map(|list| self.arguments(Some(list), scope));
            attributes = self.initialise(parent.text(), own.unwrap_or(arguments));
        }
        for member in class.member_list().unwrap().members() {
            if let Member::Attribute(attribute) = member {
                let value = self.evaluate(&attribute.value().unwrap(), scope);
                attributes.insert((name.to_owned(), name_of(attribute.syntax())), self.cell(value));
            }
        }
        attributes
    }
}
