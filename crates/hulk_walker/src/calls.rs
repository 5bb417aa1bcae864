//! Calls of functions, macros and methods, and the making of instances.

use std::collections::HashMap;

use hulk_generator::Feature;
use hulk_syntax::ast::{self, AstNode, Expr, Item, Member, Sigil};

use crate::Stop;
use crate::machine::{Machine, Meaning, Object, Result, Scope, Value, name_of, part};
use crate::unsettled::{Access, Operands, Place};

impl Machine {
    /// `operands` may already hold the receiver.
    fn arguments(
        &mut self,
        list: Option<ast::ArgList>,
        mut operands: Operands,
        scope: Scope,
    ) -> Result<Vec<Value>> {
        let arguments = list.iter().flat_map(ast::ArgList::args);
        arguments.map(|it| self.one_of_operands(&it, &mut operands, scope)).collect()
    }

    fn pass(&mut self, list: Option<ast::ParamList>, arguments: Vec<Value>, outer: Scope) -> Scope {
        let parameters = list.iter().flat_map(ast::ParamList::params).zip(arguments);
        parameters
            .fold(outer, |scope, (it, value)| self.declare(&name_of(it.syntax()), value, scope))
    }

    pub(crate) fn call(&mut self, call: &ast::CallExpr, scope: Scope) -> Result<Value> {
        let (callee, mut operands) = (part(call.callee())?, self.begin_operands());
        if let Expr::NameExpr(name) = &callee {
            match (self.meaning(name.text(), scope), self.items.get(name.text())) {
                (None, Some(Item::MacroDecl(called))) => {
                    return self.run_macro(&called.clone(), call, scope);
                }
                (Some(Meaning::Method { receiver, owner, name }), _) => {
                    let arguments = self.arguments(call.arg_list(), operands, scope)?;
                    let ancestry = self.ancestry(&receiver);
                    let above = part(ancestry.iter().position(|class| *class == owner))? + 1;
                    return self.run_method(&receiver, &ancestry[above..], &name, arguments);
                }
                _ => {}
            }
        }
        let callee = self.one_of_operands(&callee, &mut operands, scope)?;
        let arguments = self.arguments(call.arg_list(), operands, scope)?;
        self.send(&callee, "invoke", arguments)
    }

    pub(crate) fn method_call(
        &mut self,
        call: &ast::MethodCallExpr,
        scope: Scope,
    ) -> Result<Value> {
        let mut operands = self.begin_operands();
        let receiver = self.operand(&part(call.receiver())?, scope)?;
        let name = part(call.name_ref())?.text().to_owned();
        let attribute = (self.attribute(&receiver, &name, scope))
            .filter(|_| self.find_method(&self.ancestry(&receiver), &name).is_none());
        let (receiver, name) = match attribute {
            Some(cell) => {
                self.rely_on(Feature::Extensions)?;
                (self.read(cell), "invoke")
            }
            None => (receiver, &*name),
        };
        self.end_operand(&mut operands)?;
        let arguments = self.arguments(call.arg_list(), operands, scope)?;
        self.send(&receiver, name, arguments)
    }

    fn run_macro(
        &mut self,
        called: &ast::MacroDecl,
        call: &ast::CallExpr,
        caller: Scope,
    ) -> Result<Value> {
        let block = call.trailing_block().and_then(|it| it.block_expr()).map(Expr::BlockExpr);
        let arguments = part(call.arg_list())?.args().chain(block);
        let mut scope = None;
        for (parameter, argument) in part(called.param_list())?.params().zip(arguments) {
            let meaning = match (parameter.sigil(), argument) {
                (Some(Sigil::Placeholder), name) => Meaning::Chosen(name.syntax().to_string()),
                (_, Expr::SymbolExpr(it)) => Meaning::Argument(part(it.operand())?, caller),
                (_, argument) => Meaning::Argument(argument, caller),
            };
            scope = self.bind(&name_of(parameter.syntax()), meaning, scope);
        }
        self.evaluate(&part(called.body())?, scope)
    }

    pub(crate) fn send(
        &mut self,
        receiver: &Value,
        name: &str,
        arguments: Vec<Value>,
    ) -> Result<Value> {
        let &Value::Object(index) = receiver else { return Err(Stop::RunTimeError) };
        if matches!(self.objects[index], Object::Vector { .. }) && name != "size" {
            self.rely_on(Feature::Extensions)?;
        }
        match (&mut self.objects[index], name) {
            (Object::Instance { .. }, _) => {
                self.run_method(receiver, &self.ancestry(receiver), name, arguments)
            }
            (Object::Vector { cells, .. }, "size") => Ok(Value::Number(cells.len() as f64)),
            (Object::Vector { cells, cursor }, "next") => {
                *cursor = (*cursor + 1) % (cells.len() + 1);
                Ok(Value::Boolean(*cursor > 0))
            }
            (Object::Vector { cells, cursor }, "current") => {
                let cell = cells[cursor.checked_sub(1).ok_or(Stop::RunTimeError)?];
                Ok(self.read(cell))
            }
            (Object::Vector { .. }, _) => Ok(receiver.clone()),
            (Object::Lambda(lambda, outer), _) => {
                let (lambda, outer) = (lambda.clone(), *outer);
                let scope = self.pass(lambda.param_list(), arguments, outer);
                self.evaluate(&part(lambda.body())?, scope)
            }
            (Object::Function(function), _) => {
                let function = function.clone();
                self.run_function(&function, arguments)
            }
        }
    }

    fn run_function(&mut self, name: &str, arguments: Vec<Value>) -> Result<Value> {
        if let Some(Item::FunctionDecl(function)) = self.items.get(name).cloned() {
            let scope = self.pass(function.param_list(), arguments, None);
            return self.evaluate(&part(function.body())?, scope);
        }
        let argument = part(arguments.into_iter().next())?;
        let function = match name {
            "print" => {
                let text = self.text(&argument)?;
                self.output += &(text + "\n");
                self.accesses.push(Access { place: Place::Output, is_write: true });
                return Ok(self.extension(argument));
            }
            "sqrt" => f64::sqrt,
            "sin" => f64::sin,
            "cos" => f64::cos,
            "exp" => f64::exp,
            _ => return Err(Stop::Unknown),
        };
        self.number(function(argument.number()?))
    }

    /// The first of `classes` that declares the method, and its declaration.
    pub(crate) fn find_method(
        &self,
        classes: &[String],
        name: &str,
    ) -> Option<(String, ast::Method)> {
        classes.iter().find_map(|class| {
            let members = self.class(class)?.member_list()?.syntax().children();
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
    ) -> Result<Value> {
        let (owner, method) = part(self.find_method(classes, name))?;
        let running = Meaning::Method { receiver: receiver.clone(), owner, name: name.to_owned() };
        let scope = self.bind("base", running, None);
        let scope = self.declare("self", receiver.clone(), scope);
        let scope = self.pass(method.param_list(), arguments, scope);
        self.evaluate(&part(method.body())?, scope)
    }

    pub(crate) fn instantiate(&mut self, expr: &ast::NewExpr, scope: Scope) -> Result<Value> {
        let class = part(expr.name_ref())?.text().to_owned();
        let arguments = self.arguments(expr.arg_list(), self.begin_operands(), scope)?;
        let initialisers = self.begin_operands();
        let attributes = self.initialise(&class, arguments)?;
        if self.has_effect(&initialisers) {
            self.rely_on(Feature::EvaluationOrder)?;
        }
        Ok(self.allocate(Object::Instance { class, attributes }))
    }

    fn initialise(
        &mut self,
        name: &str,
        arguments: Vec<Value>,
    ) -> Result<HashMap<(String, String), usize>> {
        let class = part(self.class(name))?;
        let scope = self.pass(class.param_list(), arguments.clone(), None);
        let mut operands = self.begin_operands();
        let mut attributes = HashMap::new();
        if let Some(parent) = class.parent() {
            let arguments = match class.arg_list() {
                Some(list) => self.arguments(Some(list), self.begin_operands(), scope)?,
                None => arguments,
            };
            attributes = self.initialise(parent.text(), arguments)?;
            self.end_operand(&mut operands)?;
        }
        for member in part(class.member_list())?.members() {
            if let Member::Attribute(attribute) = member {
                let value =
                    self.one_of_operands(&part(attribute.value())?, &mut operands, scope)?;
                attributes.insert((name.to_owned(), name_of(attribute.syntax())), self.cell(value));
            }
        }
        Ok(attributes)
    }
}
