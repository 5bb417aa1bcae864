//! The optimiser. It changes neither what a program prints nor its errors and their call stacks.
//!
//! This file is the order of the passes. Each takes a function with its blocks in order, takes time
//! about in proportion to its size, and says whether it changed anything.

mod call_graph;
mod class_flow;
mod classes;
mod concatenation;
mod dead_code;
mod duplicate;
mod fold;
mod guards;
mod index_checks;
mod inline;
mod integers;
mod jump_threading;
mod loops;
mod memory;
mod number_flow;
mod peel;
mod recursion;
mod scalar_replacement;
mod simplify;
mod sink;
mod specialize;
#[cfg(test)]
mod tests;
mod whole_numbers;

use fastrand::Rng;
use rustc_hash::FxHashMap;

use self::call_graph::CallGraph;
use self::class_flow::ClassFlow;
use self::guards::Guards;
use self::inline::Heat;
use self::memory::Places;
use self::whole_numbers::Bounds;
use crate::shuffle::shuffle_function;
use crate::simplify_flow::simplify_flow;
use crate::{
    ClassId, ClassSetId, Effect, FieldId, Function, FunctionId, Hierarchy, Module, Operation,
};

/// How often passes that make work for each other take turns on one function.
const TURNS: usize = 4;

/// What the passes know about the whole module.
struct Context<'a> {
    module: &'a mut Module,
    hierarchy: Hierarchy,
    /// The fields that something stores to after their object is made.
    is_mutable: Vec<bool>,
    /// What a call of each function may change.
    writes: Vec<Places>,
    /// The set of each class and its descendants, once a guard has needed it.
    guard_sets: FxHashMap<ClassId, ClassSetId>,
    /// In tests, picks a new order of blocks between passes.
    shuffler: Option<Rng>,
}

pub fn optimize(module: &mut Module) {
    run_passes(Context::new(module));
}

/// For tests: like [`optimize`], but each pass finds the blocks in a random valid order.
pub fn optimize_shuffled(module: &mut Module, seed: u64) {
    crate::shuffle_blocks(module, seed);
    run_passes(Context { shuffler: Some(Rng::with_seed(seed)), ..Context::new(module) });
}

fn run_passes(mut context: Context) {
    // The second round sees through what the first has inlined, and guards the calls still left.
    context.specialize_and_inline(Guards::None);
    if context.module.functions.iter().any(calls_methods) {
        context.specialize_and_inline(Guards::WhereHot);
    }
    let graph = CallGraph::new(context.module, &context.hierarchy);
    let mut bounds = number_flow::find_module_bounds(context.module, &graph);
    for &id in &graph.callees_first {
        context.change(id, |context, function| {
            graph.remove_depth_checks(context.module, id, function);
            context.improve_loops(function, std::mem::take(&mut bounds[id]));
        });
    }
    graph.remove_unreachable(context.module);
    debug_assert_eq!(crate::verify(context.module), Ok(()));
}

fn calls_methods(function: &Function) -> bool {
    function.instructions().any(|each| matches!(each.operation, Operation::CallMethod { .. }))
}

impl<'a> Context<'a> {
    fn new(module: &'a mut Module) -> Context<'a> {
        let mut is_mutable = vec![false; module.fields.len()];
        for instruction in module.functions.iter().flat_map(Function::instructions) {
            if let Operation::SetField(field) = instruction.operation {
                is_mutable[field] = true;
            }
        }
        let (hierarchy, writes) =
            (Hierarchy::new(module), vec![Places::ALL; module.functions.len()]);
        let guard_sets = FxHashMap::default();
        Context { module, hierarchy, is_mutable, writes, guard_sets, shuffler: None }
    }

    fn is_in_set(&self, tag: u32, set: ClassSetId) -> bool {
        let mut roots = self.module.class_sets[set].roots.iter();
        roots.any(|&root| self.hierarchy.tags_under(root).contains(&tag))
    }

    /// Behind a test that is bound to fail, code can ask an object for another class's field.
    fn has_field(&self, class: ClassId, field: FieldId) -> bool {
        let owners = self.hierarchy.tags_under(self.module.fields[field].class);
        owners.contains(&self.hierarchy.tag(class))
    }

    /// Whether running an operation again on the same operands would add nothing.
    fn is_repeatable(&self, operation: Operation) -> bool {
        match operation {
            Operation::GetField(field) => !self.is_mutable[field],
            _ => matches!(operation.effect(), Effect::Pure | Effect::Checks),
        }
    }

    /// Lends a function out of the module, where a body without blocks stands in for it.
    fn change(&mut self, id: FunctionId, work: impl FnOnce(&mut Context<'a>, &mut Function)) {
        let own = &mut self.module.functions[id];
        let (blocks, types) = (std::mem::take(&mut own.blocks), std::mem::take(&mut own.types));
        let mut function = Function { name: own.name.clone(), result: own.result, blocks, types };
        work(self, &mut function);
        self.module.functions[id] = function;
    }

    fn specialize_and_inline(&mut self, guards: Guards) {
        let flow = ClassFlow::new(self.module, &self.hierarchy);
        let before =
            (guards == Guards::WhereHot).then(|| CallGraph::new(self.module, &self.hierarchy));
        let mut is_changed = vec![guards == Guards::None; self.module.functions.len()];
        for id in FunctionId::all(is_changed.len()) {
            let Some(classes) = flow.of_function(id) else {
                // No run calls it, though a table of methods may still name it.
                let dead = &mut self.module.functions[id];
                let parameters: Vec<_> = dead.parameter_types().collect();
                *dead = Function::new(dead.name.clone(), &parameters, dead.result);
                continue;
            };
            self.change(id, |context, function| {
                is_changed[id] |= specialize::specialize(context, function, classes);
                is_changed[id] |= concatenation::join_chains(function, classes);
                if let Some(graph) = &before {
                    is_changed[id] |=
                        guards::guard_calls(context, function, classes, graph.heat(id));
                }
            });
        }
        let graph = CallGraph::new(self.module, &self.hierarchy);
        for &id in graph.callees_first.iter().filter(|&&id| is_changed[id]) {
            self.change(id, |context, function| {
                context.improve_calls(id, function, graph.heat(id));
                context.writes[id] = Places::written_by(context, id, function);
            });
        }
    }

    fn improve_calls(&mut self, id: FunctionId, function: &mut Function, heat: Heat) {
        self.improve(function);
        let mut budget = inline::budget(function);
        for _ in 0..TURNS {
            if !inline::inline_calls(self.module, function, heat, &mut budget) {
                break;
            }
            self.improve(function);
        }
        if recursion::unroll_recursion(self.module, id, function) {
            self.improve(function);
        }
    }

    fn improve_loops(&mut self, function: &mut Function, bounds: Vec<Option<Bounds>>) {
        if integers::use_integers(function, bounds) {
            self.tidy(function);
        }
        index_checks::remove_index_checks(function);
        if peel::peel_loops(self, function) {
            self.tidy(function);
        }
        sink::sink_conversions(function);
    }

    fn improve(&mut self, function: &mut Function) {
        self.tidy(function);
        for _ in 0..TURNS {
            let has_replaced = scalar_replacement::replace_objects(self, function);
            self.shuffle(function);
            if !(jump_threading::thread_jumps(function) | has_replaced) {
                break;
            }
            self.tidy(function);
        }
    }

    fn tidy(&mut self, function: &mut Function) {
        self.shuffle(function);
        simplify::simplify(self, function);
        self.shuffle(function);
        dead_code::remove_dead_code(function);
        simplify_flow(function);
        self.shuffle(function);
    }

    fn shuffle(&mut self, function: &mut Function) {
        if let Some(random) = &mut self.shuffler {
            shuffle_function(function, random);
        }
    }
}
