//! The value of each kind of expression.

use hulk_syntax::ast::{self, AstNode, BinaryOp, Expr, LiteralValue, Pattern, PrefixOp};

use super::{Machine, Meaning, Object, Scope, Value, name_of};

impl Machine {
    pub(super) fn evaluate(&mut self, expr: &Expr, scope: Scope) -> Value {
        let (expr, scope) = self.as_written(expr, scope);
        let mut part = |part: Option<Expr>| self.evaluate(&part.unwrap(), scope);
        match &expr {
            Expr::Literal(literal) => match literal.value() {
                LiteralValue::Number(number) => Value::Number(number),
                LiteralValue::String(text) => Value::String(text.into()),
                LiteralValue::Boolean(truth) => Value::Boolean(truth),
            },
            Expr::PrefixExpr(it) => match (it.op().unwrap(), part(it.operand())) {
                (PrefixOp::Not, operand) => Value::Boolean(!operand.truth()),
                (PrefixOp::Negate, operand) => Value::Number(-operand.number()),
                (PrefixOp::Plus, operand) => operand,
            },
            Expr::BinaryExpr(it) => self.binary(it, scope),
            Expr::BlockExpr(it) => it.exprs().fold(Value::Unset, |_, each| part(Some(each))),
            Expr::IfExpr(it) => {
                let chosen = it.arms().find(|arm| part(arm.condition()).truth());
                part(chosen.map_or(it.else_branch(), |arm| arm.body()))
            }
            Expr::WhileExpr(it) => {
                let mut last = default_of(it.body());
                while part(it.condition()).truth() {
                    last = part(it.body());
                }
                last
            }
            Expr::ForExpr(it) => {
                let mut values = self.passes(it.param(), it.iterable(), it.body(), scope);
                values.pop().unwrap_or(default_of(it.body()))
            }
            Expr::ComprehensionExpr(it) => {
                let elements = self.passes(it.param(), it.iterable(), it.element(), scope);
                self.vector(elements)
            }
            Expr::VectorExpr(it) => {
                let elements = it.elements().map(|each| part(Some(each))).collect();
                self.vector(elements)
            }
            Expr::NewVectorExpr(it) => self.new_vector(it, scope),
            Expr::AsExpr(it) => part(it.operand()),
            Expr::IsExpr(it) => {
                let value = part(it.operand());
                Value::Boolean(self.is(&value, &it.ty().unwrap().syntax().to_string()))
            }
            Expr::LetExpr(it) => {
                let inner = it.bindings().fold(scope, |scope, binding| {
                    let value = self.evaluate(&binding.value().unwrap(), scope);
                    self.declare(&name_of(binding.param().unwrap().syntax()), value, scope)
                });
                self.evaluate(&it.body().unwrap(), inner)
            }
            Expr::AssignExpr(it) => {
                let cell = self.place(&it.place().unwrap(), scope);
                self.cells[cell] = self.evaluate(&it.value().unwrap(), scope);
                self.cells[cell].clone()
            }
            Expr::NameExpr(name) if self.meaning(name.text(), scope).is_none() => {
                match name.text() {
                    "PI" => Value::Number(std::f64::consts::PI),
                    function => self.allocate(Object::Function(function.to_owned())),
                }
            }
            Expr::LambdaExpr(it) => self.allocate(Object::Lambda(it.clone(), scope)),
            Expr::NewExpr(it) => self.instantiate(it, scope),
            Expr::CallExpr(it) => self.call(it, scope),
            Expr::MethodCallExpr(it) => {
                let receiver = self.evaluate(&it.receiver().unwrap(), scope);
                let name = it.name_ref().unwrap().text().to_owned();
                let attribute = (self.attribute(&receiver, &name, scope))
                    .filter(|_| self.find_method(&self.ancestry(&receiver), &name).is_none());
                let (receiver, name) = match attribute {
                    Some(cell) => (self.cells[cell].clone(), "invoke"),
                    None => (receiver, &*name),
                };
                let arguments = self.arguments(it.arg_list(), scope);
                self.send(&receiver, name, arguments)
            }
            Expr::MatchExpr(it) => self.choose_case(it, scope),
            _ => {
                let cell = self.place(&expr, scope);
                self.cells[cell].clone()
            }
        }
    }

    /// The cell of an attribute of the type whose method is running.
    fn attribute(&self, receiver: &Value, name: &str, scope: Scope) -> Option<usize> {
        match (self.object(receiver)?, self.meaning("base", scope)?) {
            (Object::Instance { attributes, .. }, Meaning::Method { owner, .. }) => {
                attributes.get(&(owner, name.to_owned())).copied()
            }
            _ => None,
        }
    }

    /// The cell of a variable, an attribute or an element.
    fn place(&mut self, expr: &Expr, scope: Scope) -> usize {
        let (expr, scope) = self.as_written(expr, scope);
        let cell = match &expr {
            Expr::NameExpr(name) => match self.meaning(name.text(), scope) {
                Some(Meaning::Cell(cell)) => Some(cell),
                _ => None,
            },
            Expr::FieldExpr(it) => {
                let receiver = self.evaluate(&it.receiver().unwrap(), scope);
                self.attribute(&receiver, it.name_ref().unwrap().text(), scope)
            }
            Expr::IndexExpr(it) => {
                let vector = self.evaluate(&it.vector().unwrap(), scope);
                let index = self.evaluate(&it.index().unwrap(), scope).number();
                match self.object(&vector) {
                    Some(Object::Vector { cells, .. }) => Some(cells[index as usize]),
                    _ => None,
                }
            }
            _ => None,
        };
        cell.unwrap_or_else(|| panic!("`{}` is no place", expr.syntax()))
    }

    fn binary(&mut self, expr: &ast::BinaryExpr, scope: Scope) -> Value {
        use BinaryOp::*;
        let (op, left) = (expr.op().unwrap(), self.evaluate(&expr.left().unwrap(), scope));
        if matches!((op, &left), (And, Value::Boolean(false)) | (Or, Value::Boolean(true))) {
            return left;
        }
        let right = self.evaluate(&expr.right().unwrap(), scope);
        match op {
            And | Or => right,
            Equal => Value::Boolean(left == right),
            NotEqual => Value::Boolean(left != right),
            Less => Value::Boolean(left.number() < right.number()),
            Greater => Value::Boolean(left.number() > right.number()),
            LessEqual => Value::Boolean(left.number() <= right.number()),
            GreaterEqual => Value::Boolean(left.number() >= right.number()),
            Concat => Value::String(self.text(&left) + &self.text(&right)),
            ConcatSpaced => Value::String(self.text(&left) + " " + &self.text(&right)),
            Add => Value::Number(left.number() + right.number()),
            Subtract => Value::Number(left.number() - right.number()),
            Multiply => Value::Number(left.number() * right.number()),
            Divide => Value::Number(left.number() / right.number()),
            Remainder => Value::Number(left.number() % right.number()),
            Power => Value::Number(hulk_ir::arithmetic::power(left.number(), right.number())),
        }
    }

    fn is(&self, value: &Value, ty: &str) -> bool {
        match value {
            Value::Unset => false,
            _ if ty == "Object" => true,
            Value::Number(_) => ty == "Number",
            Value::String(_) => ty == "String",
            Value::Boolean(_) => ty == "Boolean",
            Value::Object(_) => self.ancestry(value).iter().any(|class| class == ty),
        }
    }

    fn new_vector(&mut self, expr: &ast::NewVectorExpr, scope: Scope) -> Value {
        let length = self.evaluate(&expr.length().unwrap(), scope).number() as u32;
        let element = |index: u32| match expr.vector_fill() {
            Some(fill) => {
                let inner =
                    self.declare(&name_of(fill.syntax()), Value::Number(index.into()), scope);
                self.evaluate(&fill.expr().unwrap(), inner)
            }
            None => match &*expr.element().unwrap().syntax().to_string() {
                "Number" => Value::Number(0.0),
                "String" => Value::String(String::new()),
                "Boolean" => Value::Boolean(false),
                _ => Value::Unset,
            },
        };
        let elements = (0..length).map(element).collect();
        self.vector(elements)
    }

    /// The value of the body in each pass of a loop.
    fn passes(
        &mut self,
        variable: Option<ast::Param>,
        source: Option<Expr>,
        body: Option<Expr>,
        scope: Scope,
    ) -> Vec<Value> {
        let mut source = self.evaluate(&source.unwrap(), scope);
        if self.find_method(&self.ancestry(&source), "iter").is_some() {
            source = self.send(&source, "iter", Vec::new());
        }
        let (name, body) = (name_of(variable.unwrap().syntax()), body.unwrap());
        let pass = |index: usize| {
            let item = match self.object(&source) {
                Some(Object::Vector { cells, .. }) => self.cells[*cells.get(index)?].clone(),
                _ => {
                    let has_more = self.send(&source, "next", Vec::new()).truth();
                    has_more.then(|| self.send(&source, "current", Vec::new()))?
                }
            };
            let inner = self.declare(&name, item, scope);
            Some(self.evaluate(&body, inner))
        };
        (0..).map_while(pass).collect()
    }

    fn choose_case(&mut self, expr: &ast::MatchExpr, scope: Scope) -> Value {
        for case in expr.cases() {
            let mut inner = scope;
            if self.matches(case.pattern(), expr.subject(), scope, &mut inner) {
                return self.evaluate(&case.body().unwrap(), inner);
            }
        }
        self.evaluate(&expr.default().unwrap().body().unwrap(), scope)
    }

    fn matches(
        &mut self,
        pattern: Option<Pattern>,
        subject: Option<Expr>,
        scope: Scope,
        binders: &mut Scope,
    ) -> bool {
        let (subject, scope) = self.as_written(&subject.unwrap(), scope);
        match (pattern.unwrap(), subject) {
            (Pattern::ParenPattern(it), subject) => {
                self.matches(it.pattern(), Some(subject), scope, binders)
            }
            (Pattern::BinderPattern(it), subject) => {
                let name = name_of(it.param().unwrap().syntax());
                *binders = self.bind(&name, Meaning::Argument(subject, scope), *binders);
                true
            }
            (Pattern::LiteralPattern(it), Expr::Literal(found)) => {
                it.literal().unwrap().value() == found.value()
            }
            (Pattern::PrefixPattern(it), Expr::PrefixExpr(found)) => {
                it.op() == found.op() && self.matches(it.operand(), found.operand(), scope, binders)
            }
            (Pattern::BinaryPattern(it), Expr::BinaryExpr(found)) => {
                it.op() == found.op()
                    && self.matches(it.left(), found.left(), scope, binders)
                    && self.matches(it.right(), found.right(), scope, binders)
            }
            _ => false,
        }
    }
}

/// Where a generated loop may never run, the operator around its body shows its type.
fn default_of(body: Option<Expr>) -> Value {
    match body.unwrap() {
        Expr::BinaryExpr(it) if it.op() == Some(BinaryOp::Add) => Value::Number(0.0),
        Expr::BinaryExpr(_) => Value::String(String::new()),
        Expr::PrefixExpr(_) => Value::Boolean(false),
        _ => Value::Unset,
    }
}
