//! Checks that a module is well formed, which the engines and the optimiser take for granted.

use std::fmt;
use std::ops::Deref;

use crate::{
    BlockId, ClassId, ClassKind, Dominators, FieldId, FlowGraph, Function, Instruction, Module,
    Operation, Terminator, Type, Value,
};

/// A fault in a front end or a pass, never in the user's program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VerifyError(String);

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for VerifyError {}

/// A module that has passed [`verify`]. The engines take nothing else.
///
/// That proves its structure, and the [`Type`] of every operand. Which class an `Any` has is for
/// the front end's type checker to prove.
#[derive(Clone, Copy)]
pub struct Verified<'a>(&'a Module);

impl<'a> Verified<'a> {
    pub fn new(module: &'a Module) -> Result<Verified<'a>, VerifyError> {
        verify(module).map(|()| Verified(module))
    }
}

impl Deref for Verified<'_> {
    type Target = Module;

    fn deref(&self) -> &Module {
        self.0
    }
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

pub fn verify(module: &Module) -> Result<(), VerifyError> {
    verify_declarations(module).map_err(VerifyError)?;
    verify_functions(module)
}

pub(crate) fn verify_functions(module: &Module) -> Result<(), VerifyError> {
    module.functions.iter().try_for_each(|function| {
        verify_function(module, function)
            .map_err(|fault| VerifyError(format!("in `{}`: {fault}", function.name)))
    })
}

fn verify_declarations(module: &Module) -> Result<(), String> {
    let entry = module.functions.get(module.entry.index());
    let is_runnable = entry.is_some_and(|entry| entry.parameters().is_empty());
    ensure!(is_runnable, "the entry must be a function without parameters");
    for selector in &module.selectors {
        let has_receiver = selector.parameters.first() == Some(&Type::Any);
        ensure!(has_receiver, "the selector `{}` has no receiver", selector.name);
    }
    let mut listed_fields = Vec::new();
    // For each class, the class from which a walk up the hierarchy first came to it.
    let mut first_walks = vec![None; module.classes.len()];
    for id in ClassId::all(module.classes.len()) {
        let class = &module.classes[id];
        let name = &class.name;
        let met_before = module.ancestry(id).find_map(|ancestor| {
            let walk = first_walks[ancestor];
            first_walks[ancestor].get_or_insert(id);
            walk
        });
        ensure!(met_before != Some(id), "`{name}` is in a cycle");
        let is_basic = class.kind == ClassKind::Basic;
        ensure!(is_basic == (id <= ClassId::STRING), "`{name}` is the wrong kind of class");
        let owns_fields = class.fields.iter().all(|&field| module.fields[field].class == id);
        ensure!(owns_fields, "`{name}` lists another class's field");
        listed_fields.extend_from_slice(&class.fields);
        let is_object = |class: ClassId| module.classes[class].kind == ClassKind::Object;
        ensure!(class.parent.is_none_or(is_object), "the parent of `{name}` has no objects");
        ensure!(is_object(id) || class.fields.is_empty(), "`{name}` cannot have fields");
        for &(selector, method) in &class.methods {
            let (selector, method) = (&module.selectors[selector], &module.functions[method]);
            let fits = method.parameter_types().eq(selector.parameters.iter().copied());
            let fits = fits && method.result == selector.result;
            ensure!(fits, "`{}` lacks the signature of `{}`", method.name, selector.name);
        }
    }
    listed_fields.sort_unstable();
    let are_listed_once = listed_fields.into_iter().eq(FieldId::all(module.fields.len()));
    ensure!(are_listed_once, "a field is not listed exactly once");
    Ok(())
}

fn verify_function(module: &Module, function: &Function) -> Result<(), String> {
    let mut edges = function.blocks.iter().flat_map(|block| block.terminator.edges());
    let targets = 1..function.blocks.len();
    ensure!(edges.all(|edge| targets.contains(&edge.target.index())), "an edge has a bad target");
    let graph = FlowGraph::new(function);
    // With the rule for edges that lead back, this is the order that `Function::blocks` promises.
    for block in function.block_ids().skip(1) {
        let is_reached = graph.predecessors[block].iter().any(|&(source, _)| source < block);
        ensure!(is_reached, "no earlier block leads to block{}", block.0);
    }
    let dominators = Dominators::new(&graph);
    let homes = vec![None; function.types.len()];
    let mut verifier = Verifier { module, function, dominators, homes };
    function.block_ids().try_for_each(|block| {
        verifier.block(block).map_err(|fault| format!("block{}: {fault}", block.0))
    })
}

struct Verifier<'a> {
    module: &'a Module,
    function: &'a Function,
    dominators: Dominators,
    /// The block that defines each value seen so far.
    homes: Vec<Option<BlockId>>,
}

impl Verifier<'_> {
    fn define(&mut self, block: BlockId, value: Value) -> Result<(), String> {
        ensure!(self.homes[value].replace(block).is_none(), "v{} is defined twice", value.0);
        Ok(())
    }

    fn uses(&self, block: BlockId, values: &[Value], types: &[Type]) -> Result<(), String> {
        ensure!(values.len() == types.len(), "{} values for {}", values.len(), types.len());
        for (&value, &expected) in values.iter().zip(types) {
            let home = self.homes.get(value.index()).copied().flatten();
            let is_defined = home.is_some_and(|home| self.dominators.dominates(home, block));
            ensure!(is_defined, "v{} is used where it may be undefined", value.0);
            let found = self.function.types[value];
            ensure!(found == expected, "v{} is {found}, not {expected}", value.0);
        }
        Ok(())
    }

    fn block(&mut self, id: BlockId) -> Result<(), String> {
        let function = self.function;
        let block = &function.blocks[id];
        block.parameters.iter().try_for_each(|&parameter| self.define(id, parameter))?;
        block.instructions.iter().try_for_each(|instruction| self.instruction(id, instruction))?;
        match block.terminator {
            Terminator::Branch(condition, _) => self.uses(id, &[condition], &[Type::Bool])?,
            Terminator::Return(value) => self.uses(id, &[value], &[function.result])?,
            Terminator::Fail { message, .. } => self.uses(id, &[message], &[Type::Any])?,
            Terminator::Jump(_) | Terminator::Unreachable => {}
        }
        block.terminator.edges().iter().try_for_each(|edge| {
            let is_orderly = edge.target > id || self.dominators.dominates(edge.target, id);
            ensure!(is_orderly, "the loop at block{} has a second way in", edge.target.0);
            let parameters = function.blocks[edge.target].parameters.iter();
            let types: Vec<Type> = parameters.map(|&each| function.types[each]).collect();
            self.uses(id, &edge.arguments, &types)
        })
    }

    fn instruction(&mut self, block: BlockId, instruction: &Instruction) -> Result<(), String> {
        let Instruction { result, operation, operands, .. } = instruction;
        let has_right_kind = match *operation {
            Operation::New(class) => self.module.classes[class].kind == ClassKind::Object,
            Operation::NewVector(class) | Operation::VectorOf(class) => {
                self.module.element_type(class).is_some()
            }
            _ => true,
        };
        ensure!(has_right_kind, "{operation:?} names the wrong kind of class");
        let (types, result_type) = operation.signature(self.module, operands.len());
        self.uses(block, operands, &types)?;
        let found = result.map(|result| self.function.types[result]);
        ensure!(found == result_type, "{operation:?} has the wrong result");
        result.map_or(Ok(()), |result| self.define(block, result))
    }
}
