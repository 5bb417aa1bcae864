//! The bodies of the methods that `prelude.yapl` declares.

use hulk_ir::{Builtin, FunctionBuilder, Value};
use hulk_language_kit::{Flow, Piece};

use super::Program;
use crate::messages::run_time;

impl Program<'_> {
    pub(super) fn define_built_ins(&self) {
        let members = self.classes.items.members.iter();
        for (id, placed) in members.filter(|(_, placed)| placed.class.is_built_in()) {
            let mut code = self.module.define_function(self.functions[id]);
            let count = placed.member.parameters().len() + 1;
            let operands: Vec<Value> =
                (0..count).map(|position| code.parameter(position)).collect();
            let result = self.built_in(&mut code, &placed.member.name.text, &operands);
            code.return_value(result);
            code.finish();
        }
    }

    /// `operands` are the receiver and the arguments.
    fn built_in(&self, code: &mut FunctionBuilder, name: &str, operands: &[Value]) -> Value {
        match name {
            "abort" => abort(code, operands[0]),
            "type_name" => code.builtin(Builtin::ClassName, operands),
            "copy" => {
                let copy = code.builtin(Builtin::Copy, operands);
                if let Some(order) = &self.order {
                    order.stamp_copy(code, copy);
                }
                copy
            }
            "out_string" | "out_int" | "out_bool" => {
                code.builtin(Builtin::Write, &operands[1..]);
                operands[0]
            }
            "in_string" => code.builtin(Builtin::ReadLine, &[]),
            "in_int" => read_with(code, Builtin::ParseInt),
            "in_bool" => read_with(code, Builtin::ParseBool),
            "length" => code.builtin(Builtin::StringLength, operands),
            "concat" => code.concatenate(operands),
            "substr" => code.builtin(Builtin::Substring, operands),
            _ => unreachable!("the prelude has no method `{name}`"),
        }
    }
}

fn read_with(code: &mut FunctionBuilder, parser: Builtin) -> Value {
    let line = code.builtin(Builtin::ReadLine, &[]);
    code.builtin(parser, &[line])
}

fn abort(code: &mut FunctionBuilder, receiver: Value) -> Value {
    let class = Piece::Shown(code.builtin(Builtin::ClassName, &[receiver]));
    let notice = code.text(&[Piece::Fixed("Abort called from class "), class]);
    code.builtin(Builtin::Print, &[notice]);
    let (error, [before, after]) = run_time::ABORTED;
    let message = code.text(&[Piece::Fixed(before), class, Piece::Fixed(after)]);
    code.fail(error, message);
    code.unset()
}
