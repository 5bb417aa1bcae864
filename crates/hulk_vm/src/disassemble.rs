//! The bytecode as text, for `hulk dump bytecode`.

use std::fmt::{self, Display, Formatter};

use hulk_ir::{Module, UnsetUse};

use crate::instruction::Instruction;
use crate::operand::{Operand, Read, Tags};
use crate::program::Program;

pub(crate) struct Listing<'a> {
    pub(crate) module: &'a Module,
    pub(crate) program: &'a Program,
}

impl Display for Listing<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let functions = self.module.functions.iter().zip(&self.program.functions);
        for (number, (function, compiled)) in functions.enumerate() {
            let gap = if number == 0 { "" } else { "\n" };
            let registers = compiled.register_count;
            writeln!(f, "{gap}function {} (registers: {registers})", function.name)?;
            for index in compiled.code.clone() {
                let instruction = self.program.code[index];
                let line = format!(
                    "{index:>6}  {:<23} {}",
                    instruction.name(),
                    self.operands(instruction)
                );
                writeln!(f, "{}", line.trim_end())?;
            }
        }
        Ok(())
    }
}

impl Listing<'_> {
    fn operands(&self, mut instruction: Instruction) -> String {
        let is_call = matches!(instruction, Instruction::CallFunction { .. });
        let (mut result, mut operands) = (String::new(), Vec::new());
        instruction.for_each_operand(&mut |operand| match operand {
            Operand::Write(to) => result = format!("r{} <- ", to.0),
            Operand::Call(call) => {
                result = format!("r{} <- ", call.to.0);
                operands.push(registers(&call.arguments[..call.count.into()]));
            }
            Operand::Target(entry) if is_call => {
                let functions = &self.program.functions;
                let callee = functions.partition_point(|each| each.code.start < entry.0 as usize);
                operands.push(self.module.functions[callee].name.to_string());
            }
            operand => operands.push(self.operand(operand)),
        });
        result + &operands.join(", ")
    }

    fn operand(&self, operand: Operand<'_>) -> String {
        let module = self.module;
        match operand {
            Operand::Read(register) => format!("r{}", register.0),
            Operand::Write(_) | Operand::Call(_) => unreachable!("a result is shown first"),
            Operand::Target(target) => format!("to {}", target.0),
            Operand::Branch(branch) => format!("then {} else {}", branch.yes.0, branch.no.0),
            Operand::List(list) => registers(&self.program.lists[list.range()]),
            Operand::Tags(&mut Tags { first, count, members }) => {
                let some = if members == Tags::ALL { "" } else { "some " };
                format!("{some}tags {first}..{}", first + count)
            }
            // Bits have no type, but those of a number in use are rarely those of the other kind.
            Operand::Bits(bits) if (bits.0 as i64).unsigned_abs() < 1 << 52 => {
                (bits.0 as i64).to_string()
            }
            Operand::Bits(bits) => format!("{:?}", f64::from_bits(bits.0)),
            Operand::Offset(offset) => format!("+{}", offset.0),
            Operand::Float(number) => format!("{number:?}"),
            Operand::Int(number) => number.to_string(),
            Operand::Count(count) => count.to_string(),
            Operand::Builtin(builtin) => builtin.name().into(),
            Operand::Class(class) => module.classes[*class].name.to_string(),
            Operand::Code(code) => code.to_string(),
            Operand::Global(global) => module.globals[*global].name.to_string(),
            Operand::Selector(selector) | Operand::Use(UnsetUse::Call(selector)) => {
                module.selectors[*selector].name.to_string()
            }
            Operand::Use(UnsetUse::Field(field)) => module.fields[*field].name.to_string(),
            Operand::Use(UnsetUse::Index) => "index".into(),
            Operand::Use(UnsetUse::Other) => "use".into(),
            Operand::String(string) => format!("{:?}", module.strings[*string]),
        }
    }
}

fn registers(registers: &[Read]) -> String {
    let names: Vec<String> = registers.iter().map(|register| format!("r{}", register.0)).collect();
    format!("({})", names.join(", "))
}
