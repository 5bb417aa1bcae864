//! Arithmetic, logic and comparisons, with the order of values of any class.

use hulk_ir::Type::{Any, Bool, Int};
use hulk_ir::{Builtin, ClassSetId, FieldId, FunctionBuilder, FunctionId, GlobalId};
use hulk_ir::{Primitive, Value};
use hulk_language_kit::{Arithmetic, Comparison, Flow, Logic, Operator, Spot, define_function};

use super::Program;
use super::expressions::BodyLowering;
use crate::hierarchy::{ClassId, Type};
use crate::member::{ExprId, ExprKind, Prefix};

impl BodyLowering<'_, '_> {
    pub(super) fn prefix(&mut self, operator: Prefix, operand: ExprId) -> Value {
        match operator {
            Prefix::Negate => {
                let (zero, operand) = (self.code.int(0), self.value_as(operand, Type::INT));
                self.wrapping(Primitive::IntSubtract, zero, operand)
            }
            Prefix::Not => {
                let operand = self.value_as(operand, Type::BOOL);
                self.code.not(operand)
            }
            Prefix::IsVoid => {
                let operand = self.value(operand);
                self.code.primitive(Primitive::IsUnset, &[operand])
            }
        }
    }

    pub(super) fn binary(&mut self, operator: Operator, spot: Spot, ids: [ExprId; 2]) -> Value {
        match operator {
            Operator::Arithmetic(_) if self.typed.types[ids[0]] == Type::STRING => {
                let parts = [self.value(ids[0]), self.value(ids[1])];
                self.at(spot).concatenate(&parts)
            }
            Operator::Arithmetic(arithmetic) => {
                let left = self.value_as(ids[0], Type::INT);
                let right = self.value_as(ids[1], Type::INT);
                let primitive = match arithmetic {
                    Arithmetic::Add => Primitive::IntAdd,
                    Arithmetic::Subtract => Primitive::IntSubtract,
                    Arithmetic::Multiply => Primitive::IntMultiply,
                    Arithmetic::Divide => Primitive::IntDivide,
                };
                self.at(spot);
                self.wrapping(primitive, left, right)
            }
            Operator::Logic(logic) => {
                let left = self.value_as(ids[0], Type::BOOL);
                let right = |this: &mut Self| this.value_as(ids[1], Type::BOOL);
                match logic {
                    Logic::And => self.choose(left, Bool, right, |this| this.code.bool(false)),
                    Logic::Or => self.choose(left, Bool, |this| this.code.bool(true), right),
                }
            }
            Operator::Comparison(comparison) => self.comparison(comparison, ids),
        }
    }

    fn wrapping(&mut self, primitive: Primitive, left: Value, right: Value) -> Value {
        let wide = self.code.primitive(primitive, &[left, right]);
        self.code.primitive(Primitive::IntWrap32, &[wide])
    }

    fn comparison(&mut self, comparison: Comparison, [left, right]: [ExprId; 2]) -> Value {
        let ty = match self.typed.types[left] {
            Type::BOOL => Type::INT,
            other => other,
        };
        let operands = [self.value_as(left, ty), self.value_as(right, ty)];
        if ty == Type::INT || !comparison.needs_order() {
            return self.compare(comparison, operands[0], operands[1]);
        }
        let sign = match &self.program.order {
            Some(order) if ty != Type::STRING => self.code.call(order.compare, &operands),
            _ => self.code.builtin(Builtin::CompareStrings, &operands),
        };
        self.compare_with(comparison, sign, 0)
    }
}

impl Program<'_> {
    /// Whether `<` or the like has operands of a class type anywhere.
    pub(super) fn compares_objects(&self) -> bool {
        self.classes.items.written_members().any(|(_, placed)| {
            let Some(typed) = self.typed(placed) else { return false };
            placed.member.exprs.values().any(|expr| match expr.kind {
                ExprKind::Binary {
                    operator: Operator::Comparison(it),
                    operands: [left, _],
                    ..
                } => {
                    let class = typed.types[left].class(placed.class);
                    it.needs_order() && !class.is_some_and(ClassId::is_basic)
                }
                _ => false,
            })
        })
    }
}

/// The order of all values: void, booleans, integers, strings, and objects by age.
pub(super) struct Order {
    objects_made: GlobalId,
    birth: FieldId,
    basic_classes: ClassSetId,
    /// Gives a negative number, zero or a positive one.
    compare: FunctionId,
}

/// Each kind of value has its own range of keys, wide enough for 32 bits and a sign.
const KEYS_OF_A_KIND: i64 = 1 << 33;
const STRING_KEY: i64 = 3 * KEYS_OF_A_KIND;

impl Order {
    pub(super) fn define(program: &Program<'_>) -> Order {
        let module = &program.module;
        let birth = module.add_field(program.layout(ClassId::OBJECT).class, "birth", Int);
        let key = define_function(module, "order.key", ([Any], Int), |code, [value]| {
            order_key(program, code, value, birth)
        });
        let compare = define_function(module, "order", ([Any, Any], Int), |code, operands| {
            let keys = operands.map(|operand| code.call(key, &[operand]));
            let are_strings = keys.map(|key| code.compare_with(Comparison::Equal, key, STRING_KEY));
            let are_strings = code.primitive(Primitive::And, &are_strings);
            code.choose(
                are_strings,
                Int,
                |code| code.builtin(Builtin::CompareStrings, &operands),
                |code| code.primitive(Primitive::IntSubtract, &keys),
            )
        });
        let basic =
            [ClassId::INT, ClassId::BOOL, ClassId::STRING].map(|it| program.layout(it).class);
        let objects_made = module.declare_global("objects_made", Int);
        Order { objects_made, birth, basic_classes: module.class_set(&basic), compare }
    }

    pub(super) fn stamp(&self, code: &mut FunctionBuilder, object: Value) {
        let earlier = code.get_global(self.objects_made);
        let count = code.offset(earlier, 1);
        code.set_global(self.objects_made, count);
        code.set_field(object, self.birth, count);
    }

    pub(super) fn stamp_copy(&self, code: &mut FunctionBuilder, copy: Value) {
        let is_basic = code.is_instance(copy, self.basic_classes);
        code.if_else(is_basic, |_| {}, |code| self.stamp(code, copy));
    }
}

/// An integer that orders values, except that all strings have the same.
fn order_key(
    program: &Program<'_>,
    code: &mut FunctionBuilder,
    value: Value,
    birth: FieldId,
) -> Value {
    let is_void = code.primitive(Primitive::IsUnset, &[value]);
    code.when(is_void, |code| {
        let key = code.int(0);
        code.return_value(key);
    });
    for class in [ClassId::BOOL, ClassId::INT, ClassId::STRING] {
        let is_one = code.is_instance(value, program.layout(class).with_descendants);
        code.when(is_one, |code| {
            let key = match class {
                ClassId::BOOL => {
                    let number = code.primitive(Primitive::BoolToInt, &[value]);
                    code.offset(number, KEYS_OF_A_KIND)
                }
                ClassId::INT => code.offset(value, 2 * KEYS_OF_A_KIND),
                _ => code.int(STRING_KEY),
            };
            code.return_value(key);
        });
    }
    let birth = code.get_field(value, birth);
    code.offset(birth, STRING_KEY)
}
