//! Chooses the instruction that ends a block. A branch takes in the comparison that feeds it.

use hulk_ir::{Operation, Primitive, Terminator, Type, Value};

use super::bits_of;
use super::select::Selector;
use crate::instruction::Instruction;
use crate::operand::{Bits, Branch, Tags, Target};

impl Branch {
    fn inverted(self) -> Branch {
        Branch { yes: self.no, no: self.yes }
    }
}

impl Selector<'_, '_> {
    pub(super) fn terminator(&mut self, terminator: &Terminator) -> Instruction {
        match *terminator {
            Terminator::Jump(_) => Instruction::Jump { target: Target(0) },
            Terminator::Branch(condition, _) => self.branch(condition),
            Terminator::Return(value) => match self.bits(value) {
                Some(bits) => Instruction::ReturnConstant { bits: Bits(bits) },
                None => Instruction::Return { value: self.read(value) },
            },
            Terminator::Fail { code, message, .. } => {
                Instruction::Fail { code, message: self.read(message) }
            }
            Terminator::Unreachable => Instruction::Unreachable {},
        }
    }

    fn bits(&self, value: Value) -> Option<u64> {
        self.constant(value).and_then(bits_of)
    }

    fn branch(&mut self, mut condition: Value) -> Instruction {
        let mut branch = Branch { yes: Target(0), no: Target(1) };
        while let Some((Operation::Primitive(Primitive::Not | Primitive::IsUnset), &[operand])) =
            self.nearby(condition)
        {
            (condition, branch) = (operand, branch.inverted());
        }
        // Comparing numbers again costs no more than testing the result, wherever that was made.
        let is_of_numbers = |(_, operands): &(_, &[Value])| {
            operands.iter().all(|&operand| self.function.types[operand] != Type::Any)
        };
        let folded = match self
            .nearby(condition)
            .or(self.definition(condition).filter(is_of_numbers))
        {
            Some((Operation::Primitive(primitive), &[left, right])) => {
                self.comparison(primitive, left, right, branch)
            }
            Some((test @ (Operation::IsInstance(set) | Operation::HasClass(set)), &[value])) => {
                let (tags, value) = (self.compiler.tags(set), self.read(value));
                Some(if test == Operation::HasClass(set) && tags.members == Tags::ALL {
                    Instruction::IfClass { value, first: tags.first, count: tags.count, branch }
                } else {
                    Instruction::IfInstance { value, tags, branch }
                })
            }
            _ => None,
        };
        folded.unwrap_or_else(|| Instruction::IfNotZero { value: self.read(condition), branch })
    }

    fn comparison(
        &mut self,
        primitive: Primitive,
        left: Value,
        right: Value,
        branch: Branch,
    ) -> Option<Instruction> {
        macro_rules! registers {
            ($name:ident) => {
                Instruction::$name { left: self.read(left), right: self.read(right), branch }
            };
        }
        macro_rules! floats {
            ($registers:ident, $constant_on_right:ident, $constant_on_left:ident) => {
                match (self.float(left), self.float(right)) {
                    (_, Some(right)) => {
                        Instruction::$constant_on_right { left: self.read(left), right, branch }
                    }
                    (Some(left), _) => Instruction::$constant_on_left {
                        left: self.read(right),
                        right: left,
                        branch,
                    },
                    _ => registers!($registers),
                }
            };
        }
        Some(match primitive {
            Primitive::FloatEqual => {
                floats!(IfFloatEqual, IfFloatEqualConstant, IfFloatEqualConstant)
            }
            Primitive::FloatLess => {
                floats!(IfFloatLess, IfFloatLessConstant, IfFloatGreaterConstant)
            }
            Primitive::FloatLessEqual => {
                floats!(IfFloatLessEqual, IfFloatLessEqualConstant, IfFloatGreaterEqualConstant)
            }
            Primitive::IntLess => self.int_less(left, right, branch),
            Primitive::IntLessEqual => self.int_less(right, left, branch.inverted()),
            Primitive::IntEqual | Primitive::BoolEqual | Primitive::Identical => {
                match (self.bits(left).zip(Some(right))).or(self.bits(right).zip(Some(left))) {
                    Some((bits, other)) => {
                        let (left, right) = (self.read(other), bits as i64);
                        Instruction::IfSameConstant { left, right, branch }
                    }
                    None => registers!(IfSame),
                }
            }
            Primitive::Equal => registers!(IfEqual),
            _ => return None,
        })
    }

    fn int_less(&mut self, left: Value, right: Value, branch: Branch) -> Instruction {
        let above_left = self.int(left).and_then(|left| left.checked_add(1));
        let (left, right, branch) = match (self.int(right), above_left) {
            (Some(right), _) => (left, right, branch),
            (_, Some(above_left)) => (right, above_left, branch.inverted()),
            _ => {
                let (left, right) = (self.read(left), self.read(right));
                return Instruction::IfIntLess { left, right, branch };
            }
        };
        Instruction::IfIntLessConstant { left: self.read(left), right, branch }
    }
}
