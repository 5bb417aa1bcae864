//! Finds the whole numbers that cross calls and fields, which one function alone cannot see.
//!
//! A parameter gets the bounds of its arguments, if all its callers can go first. Beyond that, a
//! float is a *count* if it only ever comes from a bounded whole number by small steps, such as an
//! index that a recursion moves along.

use super::call_graph::CallGraph;
use super::loops::Loops;
use super::whole_numbers::{Bounds, MOST_STEPS, find_bounds};
use crate::{
    Function, FunctionId, Instruction, Module, Operation, Primitive, Terminator, Type, Value,
};

const LARGEST_STEP: i64 = 2;
/// The most that steps can add to a count, and the most that it may start from.
const DRIFT: i64 = LARGEST_STEP * MOST_STEPS;

/// For each function, what is known of each value. Empty for a function that nothing calls.
pub(super) fn find_module_bounds(module: &Module, graph: &CallGraph) -> Vec<Vec<Option<Bounds>>> {
    let mut bounds = bounds_from_callers(module, graph);
    let mut counts = Counts::new(module, &bounds);
    for &id in &graph.callees_first {
        counts.add_function(module, id, &bounds[id], graph.is_dispatched(id));
    }
    counts.spread();
    for &id in &graph.callees_first {
        let values = bounds[id].iter_mut().zip(&module.functions[id].types);
        for ((bounds, &ty), standing) in values.zip(&counts.standings[counts.results[id] + 1..]) {
            *bounds = bounds.or(match standing {
                Standing::Natural if ty == Type::Float => Bounds::new(0, 2 * DRIFT),
                Standing::Signed if ty == Type::Float => Bounds::new(-2 * DRIFT, 2 * DRIFT),
                _ => None,
            });
        }
    }
    bounds
}

fn direct_calls(function: &Function) -> impl Iterator<Item = (FunctionId, &Instruction)> {
    function.instructions().filter_map(|instruction| match instruction.operation {
        Operation::Call(callee) => Some((callee, instruction)),
        _ => None,
    })
}

fn bounds_from_callers(module: &Module, graph: &CallGraph) -> Vec<Vec<Option<Bounds>>> {
    let count = module.functions.len();
    let mut unseen_calls = vec![0; count];
    for &id in &graph.callees_first {
        direct_calls(&module.functions[id]).for_each(|(callee, _)| unseen_calls[callee] += 1);
    }
    let mut arguments: Vec<Vec<Option<Bounds>>> = vec![Vec::new(); count];
    let mut bounds = vec![Vec::new(); count];
    for &id in graph.callees_first.iter().rev() {
        let function = &module.functions[id];
        let mut given = vec![None; function.types.len()];
        if unseen_calls[id] == 0 && !graph.is_dispatched(id) {
            for (&own, &all) in function.parameters().iter().zip(&arguments[id]) {
                given[own] = all;
            }
        }
        let own = find_bounds(function, &Loops::new(function), given);
        for (callee, call) in direct_calls(function) {
            unseen_calls[callee] -= 1;
            let passed = call.operands.iter().map(|&operand| own[operand]);
            if arguments[callee].is_empty() {
                arguments[callee].extend(passed.clone());
            }
            for (all, one) in arguments[callee].iter_mut().zip(passed) {
                *all = all.zip(one).map(|(all, one)| all.union(one));
            }
        }
        bounds[id] = own;
    }
    bounds
}

/// Everything starts as the first, and can only fall.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Natural,
    Signed,
    NoCount,
}

/// The nodes are the fields, and then each function's result and values.
struct Counts {
    standings: Vec<Standing>,
    results: Vec<usize>,
    /// From a node to one that is computed from it.
    edges: Vec<(usize, usize)>,
}

impl Counts {
    fn new(module: &Module, bounds: &[Vec<Option<Bounds>>]) -> Counts {
        let mut count = module.fields.len();
        let mut results = Vec::with_capacity(bounds.len());
        for values in bounds {
            results.push(count);
            count += 1 + values.len();
        }
        Counts { standings: vec![Standing::Natural; count], results, edges: Vec::new() }
    }

    fn node(&self, function: FunctionId, value: Value) -> usize {
        self.results[function] + 1 + value.index()
    }

    fn add_function(
        &mut self,
        module: &Module,
        id: FunctionId,
        bounds: &[Option<Bounds>],
        is_dispatched: bool,
    ) {
        let (function, result) = (&module.functions[id], self.results[id]);
        let node = |value: Value| result + 1 + value.index();
        let start = |value: Value| {
            let start =
                bounds[value.index()].filter(|own| -DRIFT <= own.least && own.greatest <= DRIFT)?;
            Some(if start.least < 0 { Standing::Signed } else { Standing::Natural })
        };
        // What has bounds of its own owes nothing to where it came from.
        let flow = |this: &mut Counts, value: Value, target: usize| match start(value) {
            _ if function.types[value] != Type::Float => {}
            Some(standing) => this.standings[target] = this.standings[target].max(standing),
            None => this.edges.push((node(value), target)),
        };
        for &parameter in function.parameters().iter().filter(|_| is_dispatched) {
            self.standings[node(parameter)] = Standing::NoCount;
        }
        for block in &function.blocks {
            for Instruction { result, operation, operands, .. } in &block.instructions {
                let targets: Vec<usize> = match *operation {
                    Operation::Call(callee) => {
                        let parameters = module.functions[callee].parameters().iter();
                        parameters.map(|&parameter| self.node(callee, parameter)).collect()
                    }
                    Operation::New(class) => {
                        module.all_fields(class).iter().map(|field| field.index()).collect()
                    }
                    Operation::SetField(field) => vec![field.index(); 2],
                    _ => Vec::new(),
                };
                for (&operand, target) in operands.iter().zip(targets) {
                    flow(self, operand, target);
                }
                let Some(own) = result.filter(|&own| function.types[own] == Type::Float).map(node)
                else {
                    continue;
                };
                match (*operation, step(*operation, operands, bounds)) {
                    (Operation::Call(callee), _) => self.edges.push((self.results[callee], own)),
                    (Operation::GetField(field), _) => self.edges.push((field.index(), own)),
                    (_, Some(step)) => {
                        self.standings[own] =
                            if step.least < 0 { Standing::Signed } else { Standing::Natural };
                        flow(self, operands[0], own);
                    }
                    _ => self.standings[own] = Standing::NoCount,
                }
            }
            for edge in block.terminator.edges() {
                let pairs = edge.arguments.iter().zip(&function.blocks[edge.target].parameters);
                pairs.for_each(|(&argument, &parameter)| flow(self, argument, node(parameter)));
            }
            if let Terminator::Return(value) = block.terminator {
                flow(self, value, result);
            }
        }
    }

    fn spread(&mut self) {
        self.edges.sort_unstable();
        let has_fallen = |&node: &usize| self.standings[node] != Standing::Natural;
        let mut pending: Vec<usize> = (0..self.standings.len()).filter(has_fallen).collect();
        while let Some(node) = pending.pop() {
            let later = &self.edges[self.edges.partition_point(|&(from, _)| from < node)..];
            for &(_, target) in later.iter().take_while(|&&(from, _)| from == node) {
                if self.standings[target] < self.standings[node] {
                    self.standings[target] = self.standings[node];
                    pending.push(target);
                }
            }
        }
    }
}

/// What an operation adds to its first operand, if that is small.
fn step(operation: Operation, operands: &[Value], bounds: &[Option<Bounds>]) -> Option<Bounds> {
    let step = match operation {
        Operation::Primitive(Primitive::FloatAdd) => bounds[operands[1].index()]?,
        Operation::Primitive(Primitive::FloatSubtract) => bounds[operands[1].index()]?.negated(),
        _ => return None,
    };
    (-LARGEST_STEP <= step.least && step.greatest <= LARGEST_STEP).then_some(step)
}
