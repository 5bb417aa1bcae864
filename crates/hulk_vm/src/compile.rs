//! From IR to bytecode, a function at a time: select instructions, find where each value is live,
//! give the values registers, and lay out the code.

mod check;
mod emit;
mod liveness;
mod registers;
mod select;
mod select_branch;
mod select_primitive;

use hulk_ir::{
    BlockId, ClassSetId, Constant, DispatchTable, FunctionId, Hierarchy, Module, SiteId, Value,
};

use crate::instruction::Instruction;
use crate::operand::{Call, INLINE_ARGUMENTS, Read, Tags, Target, Write};
use crate::program::{LINK_WORDS, Program};

/// A function whose instructions name values and not yet registers.
struct Selected {
    blocks: Vec<SelectedBlock>,
    /// For each value, the IR's and then the temporaries, whether the collector must see it.
    is_reference: Vec<bool>,
}

#[derive(Default)]
struct SelectedBlock {
    parameters: Vec<Value>,
    /// The last one ends the block, and its targets are numbers of edges.
    steps: Vec<Step>,
    edges: Vec<SelectedEdge>,
}

struct Step {
    instruction: Instruction,
    may_fail: bool,
    site: Option<SiteId>,
}

struct SelectedEdge {
    target: BlockId,
    arguments: Vec<Argument>,
}

#[derive(Clone, Copy)]
enum Argument {
    Value(Value),
    Constant(Constant),
}

struct Compiler<'a> {
    module: &'a Module,
    hierarchy: &'a Hierarchy,
    program: Program,
    known_sets: Vec<Option<Tags>>,
}

pub(crate) fn compile(module: &Module, hierarchy: &Hierarchy, treat_as_huge: bool) -> Program {
    let arguments = [Read(0); INLINE_ARGUMENTS];
    let call = Call { to: Write(0), shift: 1 + LINK_WORDS, weight: 0, count: 0, arguments };
    let start = Instruction::CallFunction { call, entry: Target(module.entry.0 as i32) };
    let program = Program {
        code: vec![start, Instruction::Halt {}],
        functions: Vec::with_capacity(module.functions.len()),
        lists: Vec::new(),
        members: Vec::new(),
        dispatch: DispatchTable::new(module, hierarchy),
        points: Vec::new(),
    };
    let known_sets = vec![None; module.class_sets.len()];
    let mut compiler = Compiler { module, hierarchy, program, known_sets };
    // Emitting turns the values in the lists into registers, and the checker needs both.
    let mut lists_of_values = Vec::new();
    for id in FunctionId::all(module.functions.len()) {
        let mut function = select::select(&mut compiler, &module.functions[id]);
        let program = &mut compiler.program;
        let liveness = liveness::analyse(&mut function, &mut program.lists, treat_as_huge);
        let registers = registers::allocate(&function, &liveness);
        if cfg!(debug_assertions) {
            lists_of_values.extend_from_slice(&program.lists[lists_of_values.len()..]);
        }
        let prologue = emit::emit(program, id, &function, &liveness, &registers);
        debug_assert_eq!(
            check::check(program, id, &function, &registers, prologue, &mut lists_of_values),
            Ok(()),
            "the registers of `{}`",
            module.functions[id].name
        );
    }
    let mut program = compiler.program;
    for instruction in &mut program.code {
        // Until now this was the number of the function.
        if let Instruction::CallFunction { entry, .. } = instruction {
            *entry = Target(program.functions[entry.0 as usize].code.start as i32);
        }
    }
    program
}

impl Compiler<'_> {
    fn tags(&mut self, set: ClassSetId) -> Tags {
        *self.known_sets[set].get_or_insert_with(|| {
            let runs = self.hierarchy.tags_in(&self.module.class_sets[set]);
            let first = runs.first().map_or(0, |run| run.start);
            let count = runs.last().map_or(0, |run| run.end) - first;
            if runs.len() <= 1 {
                return Tags { first, count, members: Tags::ALL };
            }
            let members = &mut self.program.members;
            let start = members.len();
            for run in runs {
                members.resize(start + (run.start - first) as usize, false);
                members.resize(start + (run.end - first) as usize, true);
            }
            Tags { first, count, members: start as u32 }
        })
    }
}

/// The bits that a register holds for a constant, unless it is a string.
fn bits_of(constant: Constant) -> Option<u64> {
    match constant {
        Constant::Float(bits) => Some(bits),
        Constant::Int(number) => Some(number as u64),
        Constant::Bool(truth) => Some(truth.into()),
        Constant::Unset | Constant::Placeholder => Some(0),
        Constant::String(_) => None,
    }
}

fn load(to: Write, constant: Constant) -> Instruction {
    match constant {
        Constant::String(string) => Instruction::LoadString { to, string },
        _ => Instruction::Load { to, bits: crate::operand::Bits(bits_of(constant).unwrap_or(0)) },
    }
}
