//! The value of each kind of expression.

use hulk_generator::Feature;
use hulk_syntax::ast::{self, AstNode, BinaryOp, Expr, LiteralValue, Pattern, PrefixOp};

use crate::Stop;
use crate::machine::{Machine, Meaning, Object, Result, Scope, Value, name_of, part};
use crate::unsettled::Operands;

const MOST_VALUES_KEPT: usize = 8;

impl Machine {
    /// For an expression whose value is dropped or passed on.
    pub(crate) fn evaluate(&mut self, expr: &Expr, scope: Scope) -> Result<Value> {
        let value = self.nested(|it| {
            let (written, scope) = it.as_written(expr, scope)?;
            it.value_of(&written, scope)
        })?;
        if let Some(constant) = value.constant() {
            let values = self.first_values.entry(expr.syntax().text_range()).or_default();
            if values.len() < MOST_VALUES_KEPT {
                values.push(constant);
            }
        }
        Ok(value)
    }

    /// For an expression whose value is used.
    pub(crate) fn operand(&mut self, expr: &Expr, scope: Scope) -> Result<Value> {
        self.evaluate(expr, scope)?.usable()
    }

    pub(crate) fn one_of_operands(
        &mut self,
        expr: &Expr,
        operands: &mut Operands,
        scope: Scope,
    ) -> Result<Value> {
        let value = self.operand(expr, scope)?;
        self.end_operand(operands)?;
        Ok(value)
    }

    fn value_of(&mut self, expr: &Expr, scope: Scope) -> Result<Value> {
        match expr {
            Expr::Literal(literal) => match literal.value() {
                LiteralValue::Number(number) => self.number(number),
                LiteralValue::String(text) => Ok(Value::String(text.into())),
                LiteralValue::Boolean(truth) => Ok(Value::Boolean(truth)),
            },
            Expr::PrefixExpr(it) => {
                Ok(match (part(it.op())?, self.operand(&part(it.operand())?, scope)?) {
                    (PrefixOp::Not, operand) => Value::Boolean(!operand.truth()?),
                    (PrefixOp::Negate, operand) => Value::Number(-operand.number()?),
                    (PrefixOp::Plus, operand) => operand,
                })
            }
            Expr::BinaryExpr(it) => self.binary(it, scope),
            Expr::BlockExpr(it) => it
                .exprs()
                .try_fold(self.extension(Value::Unset), |_, each| self.evaluate(&each, scope)),
            Expr::IfExpr(it) => {
                for arm in it.arms() {
                    if self.operand(&part(arm.condition())?, scope)?.truth()? {
                        return self.evaluate(&part(arm.body())?, scope);
                    }
                }
                self.evaluate(&part(it.else_branch())?, scope)
            }
            Expr::WhileExpr(it) => {
                let (condition, body) = (part(it.condition())?, part(it.body())?);
                let mut last = self.default_of(&body);
                while self.operand(&condition, scope)?.truth()? {
                    last = self.evaluate(&body, scope)?;
                }
                Ok(last)
            }
            Expr::ForExpr(it) => {
                let body = part(it.body())?;
                let mut values = self.passes(it.param(), it.iterable(), &body, scope)?;
                Ok(values.pop().unwrap_or_else(|| self.default_of(&body)))
            }
            Expr::ComprehensionExpr(it) => {
                let elements =
                    self.passes(it.param(), it.iterable(), &part(it.element())?, scope)?;
                Ok(self.vector(elements.into_iter().map(Value::usable).collect::<Result<_>>()?))
            }
            Expr::VectorExpr(it) => {
                let mut operands = self.begin_operands();
                let elements =
                    it.elements().map(|it| self.one_of_operands(&it, &mut operands, scope));
                let elements = elements.collect::<Result<_>>()?;
                Ok(self.vector(elements))
            }
            Expr::NewVectorExpr(it) => self.new_vector(it, scope),
            Expr::AsExpr(it) => {
                let value = self.operand(&part(it.operand())?, scope)?;
                if self.is(&value, &part(it.ty())?)? { Ok(value) } else { Err(Stop::RunTimeError) }
            }
            Expr::IsExpr(it) => {
                let value = self.operand(&part(it.operand())?, scope)?;
                Ok(Value::Boolean(self.is(&value, &part(it.ty())?)?))
            }
            Expr::LetExpr(it) => {
                let mut inner = scope;
                for binding in it.bindings() {
                    let value = self.operand(&part(binding.value())?, inner)?;
                    inner = self.declare(&name_of(part(binding.param())?.syntax()), value, inner);
                }
                self.evaluate(&part(it.body())?, inner)
            }
            Expr::AssignExpr(it) => {
                let mut operands = self.begin_operands();
                let cell = self.place(&part(it.place())?, scope)?;
                self.end_operand(&mut operands)?;
                let value = self.one_of_operands(&part(it.value())?, &mut operands, scope)?;
                self.write(cell, value.clone())?;
                Ok(value)
            }
            Expr::NameExpr(name) if self.meaning(name.text(), scope).is_none() => match name.text()
            {
                "PI" => self.number(std::f64::consts::PI),
                "E" => self.number(std::f64::consts::E),
                function => Ok(self.allocate(Object::Function(function.to_owned()))),
            },
            Expr::LambdaExpr(it) => {
                self.capture(it, scope)?;
                Ok(self.allocate(Object::Lambda(it.clone(), scope)))
            }
            Expr::NewExpr(it) => self.instantiate(it, scope),
            Expr::CallExpr(it) => self.call(it, scope),
            Expr::MethodCallExpr(it) => self.method_call(it, scope),
            Expr::MatchExpr(it) => self.choose_case(it, scope),
            _ => {
                let cell = self.place(expr, scope)?;
                Ok(self.read(cell))
            }
        }
    }

    /// The cell of an attribute of the type whose method is running.
    pub(crate) fn attribute(&self, receiver: &Value, name: &str, scope: Scope) -> Option<usize> {
        match (self.object(receiver)?, self.meaning("base", scope)?) {
            (Object::Instance { attributes, .. }, Meaning::Method { owner, .. }) => {
                attributes.get(&(owner, name.to_owned())).copied()
            }
            _ => None,
        }
    }

    /// The cell of a variable, an attribute or an element.
    fn place(&mut self, expr: &Expr, scope: Scope) -> Result<usize> {
        let (expr, scope) = self.as_written(expr, scope)?;
        match &expr {
            Expr::NameExpr(name) => match self.meaning(name.text(), scope) {
                Some(Meaning::Cell(cell)) => Ok(cell),
                _ => Err(Stop::Unknown),
            },
            Expr::FieldExpr(it) => {
                let receiver = self.operand(&part(it.receiver())?, scope)?;
                part(self.attribute(&receiver, part(it.name_ref())?.text(), scope))
            }
            Expr::IndexExpr(it) => {
                let mut operands = self.begin_operands();
                let vector = self.one_of_operands(&part(it.vector())?, &mut operands, scope)?;
                let index =
                    self.one_of_operands(&part(it.index())?, &mut operands, scope)?.count()?;
                match self.object(&vector) {
                    Some(Object::Vector { cells, .. }) if index < cells.len() => Ok(cells[index]),
                    _ => Err(Stop::RunTimeError),
                }
            }
            _ => Err(Stop::Unknown),
        }
    }

    fn binary(&mut self, expr: &ast::BinaryExpr, scope: Scope) -> Result<Value> {
        use BinaryOp::*;
        let (op, right, mut operands) =
            (part(expr.op())?, part(expr.right())?, self.begin_operands());
        let left = self.one_of_operands(&part(expr.left())?, &mut operands, scope)?;
        if matches!((op, &left), (And, Value::Boolean(false)) | (Or, Value::Boolean(true))) {
            self.skip(&right, scope)?;
            return Ok(left);
        }
        if matches!(op, And | Or) && self.allowed.has(Feature::ShortCircuit) {
            return self.operand(&right, scope);
        }
        let right = self.one_of_operands(&right, &mut operands, scope)?;
        match op {
            And | Or => Ok(right),
            Equal => Ok(Value::Boolean(left == right)),
            NotEqual => Ok(Value::Boolean(left != right)),
            Concat => Ok(Value::String(self.text(&left)? + &self.text(&right)?)),
            ConcatSpaced => Ok(Value::String(self.text(&left)? + " " + &self.text(&right)?)),
            _ => self.on_numbers(op, left.number()?, right.number()?),
        }
    }

    fn on_numbers(&self, op: BinaryOp, left: f64, right: f64) -> Result<Value> {
        use BinaryOp::*;
        self.require_settled_operands(op, left, right)?;
        match op {
            Less => Ok(Value::Boolean(left < right)),
            Greater => Ok(Value::Boolean(left > right)),
            LessEqual => Ok(Value::Boolean(left <= right)),
            GreaterEqual => Ok(Value::Boolean(left >= right)),
            Add => self.number(left + right),
            Subtract => self.number(left - right),
            Multiply => self.number(left * right),
            Divide => self.number(left / right),
            Remainder => self.number(left % right),
            Power => self.number(hulk_ir::arithmetic::power(left, right)),
            _ => Err(Stop::Unknown),
        }
    }

    fn is(&self, value: &Value, ty: &ast::Type) -> Result<bool> {
        let ty = &*ty.syntax().to_string();
        if !["Object", "Number", "String", "Boolean"].contains(&ty) && self.class(ty).is_none() {
            return Err(Stop::Unknown);
        }
        Ok(match value {
            Value::Unset | Value::Unusable(_) => false,
            _ if ty == "Object" => true,
            Value::Number(_) => ty == "Number",
            Value::String(_) => ty == "String",
            Value::Boolean(_) => ty == "Boolean",
            Value::Object(_) => self.ancestry(value).iter().any(|class| class == ty),
        })
    }

    fn new_vector(&mut self, expr: &ast::NewVectorExpr, scope: Scope) -> Result<Value> {
        let length = self.operand(&part(expr.length())?, scope)?.count()?;
        self.spend(length)?;
        let mut operands = self.begin_operands();
        let element = |index: usize| match expr.vector_fill() {
            Some(fill) => {
                let inner =
                    self.declare(&name_of(fill.syntax()), Value::Number(index as f64), scope);
                self.one_of_operands(&part(fill.expr())?, &mut operands, inner)
            }
            None => Ok(self.extension(match &*part(expr.element())?.syntax().to_string() {
                "Number" => Value::Number(0.0),
                "String" => Value::String(String::new()),
                "Boolean" => Value::Boolean(false),
                _ => Value::Unset,
            })),
        };
        let elements = (0..length).map(element).collect::<Result<_>>()?;
        Ok(self.vector(elements))
    }

    /// The value of the body in each pass of a loop.
    fn passes(
        &mut self,
        variable: Option<ast::Param>,
        source: Option<Expr>,
        body: &Expr,
        scope: Scope,
    ) -> Result<Vec<Value>> {
        let mut source = self.operand(&part(source)?, scope)?;
        if self.find_method(&self.ancestry(&source), "iter").is_some() {
            source = self.send(&source, "iter", Vec::new())?;
        }
        let (name, mut values) = (name_of(part(variable)?.syntax()), Vec::new());
        loop {
            let item = if let Some(Object::Vector { cells, .. }) = self.object(&source) {
                let Some(&cell) = cells.get(values.len()) else { return Ok(values) };
                self.read(cell)
            } else if self.send(&source, "next", Vec::new())?.truth()? {
                self.send(&source, "current", Vec::new())?
            } else {
                return Ok(values);
            };
            let inner = self.declare(&name, item.usable()?, scope);
            values.push(self.evaluate(body, inner)?);
        }
    }

    /// The value of a loop that never runs: the default of its type, if the body's form shows that.
    fn default_of(&self, body: &Expr) -> Value {
        use BinaryOp::{Add, Concat};
        self.extension(match body {
            Expr::BinaryExpr(it) if it.op() == Some(Add) => Value::Number(0.0),
            Expr::BinaryExpr(it) if it.op() == Some(Concat) => Value::String(String::new()),
            Expr::PrefixExpr(it) if it.op() == Some(PrefixOp::Not) => Value::Boolean(false),
            Expr::VectorExpr(_) => Value::Unset,
            _ => Value::Unusable(Stop::Unknown),
        })
    }

    fn choose_case(&mut self, expr: &ast::MatchExpr, scope: Scope) -> Result<Value> {
        for case in expr.cases() {
            let mut inner = scope;
            if self.matches(case.pattern(), expr.subject(), scope, &mut inner)? {
                return self.evaluate(&part(case.body())?, inner);
            }
        }
        self.evaluate(&part(part(expr.default())?.body())?, scope)
    }

    fn matches(
        &mut self,
        pattern: Option<Pattern>,
        subject: Option<Expr>,
        scope: Scope,
        binders: &mut Scope,
    ) -> Result<bool> {
        let (subject, scope) = self.as_written(&part(subject)?, scope)?;
        Ok(match (part(pattern)?, subject) {
            (Pattern::ParenPattern(it), subject) => {
                self.matches(it.pattern(), Some(subject), scope, binders)?
            }
            (Pattern::BinderPattern(it), subject) => {
                let name = name_of(part(it.param())?.syntax());
                *binders = self.bind(&name, Meaning::Argument(subject, scope), *binders);
                true
            }
            (Pattern::LiteralPattern(it), Expr::Literal(found)) => {
                part(it.literal())?.value() == found.value()
            }
            (Pattern::PrefixPattern(it), Expr::PrefixExpr(found)) => {
                it.op() == found.op()
                    && self.matches(it.operand(), found.operand(), scope, binders)?
            }
            (Pattern::BinaryPattern(it), Expr::BinaryExpr(found)) => {
                it.op() == found.op()
                    && self.matches(it.left(), found.left(), scope, binders)?
                    && self.matches(it.right(), found.right(), scope, binders)?
            }
            _ => false,
        })
    }
}
