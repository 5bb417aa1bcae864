//! Walks the body. It recurses no deeper than the syntax tree, which the parser limits.

mod shortcut;

use hulk_language_kit::{Arithmetic, Logic, Spot};
use la_arena::ArenaMap;

use super::value::{Heap, Value};
use super::{Failure, integer};
use crate::body::{Block, Body, Command, ExprId, ExprKind, Mention, Symbol, Use};

/// Boxed, so that a result stays as small as its value.
type Outcome<T> = Result<T, Box<(Spot, Failure)>>;

#[cold]
fn stop<T>(spot: Spot, failure: Failure) -> Outcome<T> {
    Err(Box::new((spot, failure)))
}

pub(super) struct Machine<'a> {
    body: &'a Body,
    heap: Heap,
    values: ArenaMap<Symbol, Value>,
    /// The variables in the order of their first assignment.
    order: Vec<Symbol>,
    long_literals: ArenaMap<ExprId, Value>,
}

impl<'a> Machine<'a> {
    pub(super) fn new(body: &'a Body, max_heap: usize) -> Machine<'a> {
        let (values, order, long_literals) = Default::default();
        Machine { body, heap: Heap::new(max_heap), values, order, long_literals }
    }

    pub(super) fn state(&self) -> impl Iterator<Item = (&'a str, &Value)> {
        self.order.iter().map(|&symbol| (self.body.symbols[symbol].as_str(), &self.values[symbol]))
    }

    pub(super) fn block(&mut self, block: &Block) -> Outcome<()> {
        block.iter().try_for_each(|command| self.command(&self.body.commands[*command]))
    }

    fn command(&mut self, command: &Command) -> Outcome<()> {
        match command {
            &Command::Assign { target, value } => self.assign(target, value)?,
            &Command::Swap { variables: [first, second], spot } => {
                let values = [self.read(first)?, self.read(second)?];
                if values[0].ty() != values[1].ty() {
                    let types = [(first.spot, values[0].ty()), (second.spot, values[1].ty())];
                    return stop(spot, Failure::SwapOfDifferentTypes(types));
                }
                [self.values[second.symbol], self.values[first.symbol]] = values;
            }
            Command::Choose { arms, otherwise } => {
                for (condition, block) in arms {
                    if self.condition(*condition)? {
                        return self.block(block);
                    }
                }
                self.block(otherwise)?;
            }
            Command::Repeat { block, until } => loop {
                self.block(block)?;
                if self.condition(*until)? {
                    break;
                }
            },
            Command::While { condition, block } => {
                while self.condition(*condition)? {
                    self.block(block)?;
                }
            }
        }
        Ok(())
    }

    fn assign(&mut self, target: Symbol, value: ExprId) -> Outcome<()> {
        if let Some(new) = self.word(value)
            && let Some(Value::Small(old)) = self.values.get_mut(target)
        {
            *old = new;
            return Ok(());
        }
        let value = self.value(value)?;
        if self.values.insert(target, value).is_none() {
            self.order.push(target);
        }
        Ok(())
    }

    fn condition(&mut self, id: ExprId) -> Outcome<bool> {
        self.test(id).map_or_else(|| self.truth(id, Use::Condition), Ok)
    }

    fn read(&self, variable: Mention) -> Outcome<Value> {
        match self.values.get(variable.symbol) {
            Some(value) => Ok(value.clone()),
            None => stop(variable.spot, Failure::UndefinedVariable),
        }
    }

    fn operand(&mut self, id: ExprId, usage: Use) -> Outcome<Value> {
        require_type(self.body.exprs[id].spot, self.value(id)?, usage)
    }

    fn truth(&mut self, id: ExprId, usage: Use) -> Outcome<bool> {
        Ok(matches!(self.operand(id, usage)?, Value::Boolean(true)))
    }

    #[inline]
    fn compute(
        &self,
        spot: Spot,
        operator: Arithmetic,
        left: &Value,
        right: &Value,
    ) -> Outcome<Value> {
        if let (Value::Small(left), Value::Small(right)) = (left, right)
            && let Some(result) = integer::compute_small(operator, *left, *right)
        {
            return Ok(Value::Small(result));
        }
        integer::compute(&self.heap, operator, left, right).or_else(|failure| stop(spot, failure))
    }

    fn value(&mut self, id: ExprId) -> Outcome<Value> {
        let (spot, kind) = (self.body.exprs[id].spot, &self.body.exprs[id].kind);
        Ok(match *kind {
            ExprKind::Missing => unreachable!("the check found no syntax error"),
            ExprKind::Integer(number) => Value::Small(number),
            ExprKind::LongInteger(ref digits) => self.long_literal(id, digits)?,
            ExprKind::Boolean(truth) => Value::Boolean(truth),
            ExprKind::String(string) => Value::String(string),
            ExprKind::Variable(variable) => self.read(variable)?,
            ExprKind::Increment(variable) => {
                let old = require_type(variable.spot, self.read(variable)?, Use::Arithmetic)?;
                let new = self.compute(spot, Arithmetic::Add, &old, &Value::Small(1))?;
                self.values[variable.symbol] = new.clone();
                new
            }
            ExprKind::Object { shape, values: ref fields } => {
                let mut values = Vec::with_capacity(fields.len());
                for &field in fields {
                    values.push(self.value(field)?);
                }
                self.heap.object(shape, values).or_else(|failure| stop(spot, failure))?
            }
            ExprKind::Access { object, field } => self.access(object, field)?,
            ExprKind::Negate(operand) => {
                let operand = self.operand(operand, Use::Arithmetic)?;
                self.compute(spot, Arithmetic::Subtract, &Value::Small(0), &operand)?
            }
            ExprKind::Not(operand) => Value::Boolean(!self.truth(operand, Use::Logic)?),
            ExprKind::Arithmetic(operator, [left, right]) => {
                let left = self.operand(left, Use::Arithmetic)?;
                let right = self.operand(right, Use::Arithmetic)?;
                self.compute(spot, operator, &left, &right)?
            }
            ExprKind::Comparison(comparison, [left, right]) => {
                let left = self.operand(left, Use::Comparison)?;
                let order = match (&left, &self.operand(right, Use::Comparison)?) {
                    (Value::Small(left), Value::Small(right)) => left.cmp(right),
                    (left, right) => integer::compare(left, right),
                };
                Value::Boolean(comparison.holds(order))
            }
            ExprKind::Logic(logic, [left, right]) => {
                let left = self.truth(left, Use::Logic)?;
                let decides = left == (logic == Logic::Or);
                Value::Boolean(if decides { left } else { self.truth(right, Use::Logic)? })
            }
            ExprKind::Conditional { condition, branches: [first, second] } => {
                let chosen = if self.truth(condition, Use::Condition)? { first } else { second };
                self.value(chosen)?
            }
        })
    }

    fn access(&mut self, object: ExprId, field: Mention) -> Outcome<Value> {
        let Value::Object(object) = self.operand(object, Use::Access)? else {
            unreachable!("an access needs an object")
        };
        match object.field(self.body, field.symbol) {
            Some(value) => Ok(value.clone()),
            None => stop(field.spot, Failure::NoSuchField(object.shape)),
        }
    }

    /// Reads the digits only once, however often the literal is evaluated.
    fn long_literal(&mut self, id: ExprId, digits: &str) -> Outcome<Value> {
        if !self.long_literals.contains_idx(id) {
            let room = self.heap.require_room(digits.len());
            let value = room.and_then(|()| self.heap.integer(integer::parse(digits)));
            let value = value.or_else(|failure| stop(self.body.exprs[id].spot, failure))?;
            self.long_literals.insert(id, value);
        }
        Ok(self.long_literals[id].clone())
    }
}

#[inline]
fn require_type(spot: Spot, value: Value, usage: Use) -> Outcome<Value> {
    match value.ty() {
        found if found == usage.needs() => Ok(value),
        found => stop(spot, Failure::WrongType { usage, found }),
    }
}
