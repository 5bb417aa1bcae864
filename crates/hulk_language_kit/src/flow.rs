//! Structured control flow, comparisons and messages on top of the IR's blocks.

use hulk_ir::{BlockId, FunctionBuilder, FunctionId, ModuleBuilder, Primitive, Type, Value};

use crate::Comparison;

/// A part of a text that is put together at run time.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    Fixed(&'a str),
    /// Its text form. An integer may have all 64 bits.
    Shown(Value),
}

/// Implemented by whatever holds the function that is being built.
pub trait Flow: Sized {
    fn code(&mut self) -> &mut FunctionBuilder;

    fn if_else(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let [if_true, if_false, after] = [(); 3].map(|()| self.code().new_block());
        self.code().branch(condition, if_true, if_false);
        self.code().switch_to(if_true);
        then(self);
        self.code().jump(after);
        self.code().switch_to(if_false);
        otherwise(self);
        self.code().jump(after);
        self.code().switch_to(after);
    }

    fn when(&mut self, condition: Value, then: impl FnOnce(&mut Self)) {
        self.if_else(condition, then, |_| {});
    }

    /// The value of one of two branches, as a `ty`.
    fn choose(
        &mut self,
        condition: Value,
        ty: Type,
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let result = self.code().variable(ty);
        self.if_else(
            condition,
            |this| {
                let value = then(this);
                this.code().set(result, value);
            },
            |this| {
                let value = otherwise(this);
                this.code().set(result, value);
            },
        );
        self.code().get(result)
    }

    /// `body` gets the block that follows the loop, to which it may jump.
    fn while_loop(
        &mut self,
        condition: impl FnOnce(&mut Self) -> Value,
        body: impl FnOnce(&mut Self, BlockId),
    ) {
        let [test, pass, after] = [(); 3].map(|()| self.code().new_block());
        self.code().jump(test);
        self.code().switch_to(test);
        let goes_on = condition(self);
        self.code().branch(goes_on, pass, after);
        self.code().switch_to(pass);
        body(self, after);
        self.code().jump(test);
        self.code().switch_to(after);
    }

    /// Only integers have an order. Equality takes any two values.
    fn compare(&mut self, comparison: Comparison, left: Value, right: Value) -> Value {
        let code = self.code();
        match comparison {
            Comparison::Equal => code.equal(left, right),
            Comparison::NotEqual => {
                let are_equal = code.equal(left, right);
                code.not(are_equal)
            }
            Comparison::Less => code.primitive(Primitive::IntLess, &[left, right]),
            Comparison::LessOrEqual => code.primitive(Primitive::IntLessEqual, &[left, right]),
            Comparison::Greater => code.primitive(Primitive::IntLess, &[right, left]),
            Comparison::GreaterOrEqual => code.primitive(Primitive::IntLessEqual, &[right, left]),
        }
    }

    fn compare_with(&mut self, comparison: Comparison, left: Value, right: i64) -> Value {
        let right = self.code().int(right);
        self.compare(comparison, left, right)
    }

    /// The sum, which wraps at 64 bits.
    fn offset(&mut self, integer: Value, amount: i64) -> Value {
        let amount = self.code().int(amount);
        self.code().primitive(Primitive::IntAdd, &[integer, amount])
    }

    fn text(&mut self, pieces: &[Piece<'_>]) -> Value {
        let code = self.code();
        let part = |piece: &Piece<'_>| match *piece {
            Piece::Fixed(text) => code.string(text),
            Piece::Shown(value) if code.type_of(value) == Type::Int => {
                code.builtin(hulk_ir::Builtin::IntText, &[value])
            }
            Piece::Shown(value) => value,
        };
        let parts: Vec<Value> = pieces.iter().map(part).collect();
        code.concatenate(&parts)
    }
}

impl Flow for FunctionBuilder {
    fn code(&mut self) -> &mut FunctionBuilder {
        self
    }
}

/// Declares a function and builds it at once. `build` gets the parameters and gives the result.
pub fn define_function<const N: usize>(
    module: &ModuleBuilder,
    name: &str,
    (parameters, result): ([Type; N], Type),
    build: impl FnOnce(&mut FunctionBuilder, [Value; N]) -> Value,
) -> FunctionId {
    let function = module.declare_function(name, &parameters, result);
    let mut code = module.define_function(function);
    let parameters = std::array::from_fn(|position| code.parameter(position));
    let value = build(&mut code, parameters);
    code.return_value(value);
    code.finish();
    function
}
