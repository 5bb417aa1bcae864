//! Compiles a module to an image: each function on its own, on every core, and then links them.

mod abi;
mod call_graph;
mod class_sets;
mod frame_plan;
mod link;
mod liveness;
mod loops;
mod target;
mod translate;

use std::cmp::Reverse;
use std::sync::atomic::{AtomicUsize, Ordering};

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use hulk_ir::{DispatchTable, Function, FunctionId, Hierarchy, Module, Verified};

use self::abi::Symbol;
use self::call_graph::Usage;
use self::class_sets::ClassTest;
use self::link::Compiled;
pub(crate) use self::target::Processor;
use self::target::{Effort, Target};
use self::translate::Translation;
use crate::image::{Image, StackNeeds};
use crate::machine::Service;

/// A thread is worth starting for this many instructions.
const WORK_FOR_A_THREAD: usize = 100;

/// What the compilation of every function reads.
struct Program<'a> {
    module: &'a Module,
    hierarchy: Hierarchy,
    dispatch: DispatchTable,
    class_tests: Vec<ClassTest>,
    target: Target,
    treat_as_huge: bool,
}

pub(crate) fn compile(module: Verified<'_>, processor: Processor, treat_as_huge: bool) -> Image {
    let module = &*module;
    let hierarchy = Hierarchy::new(module);
    let dispatch = DispatchTable::new(module, &hierarchy);
    let (class_tests, class_sets) = class_sets::class_tests(module, &hierarchy);
    let functions = call_graph::reachable(module, &hierarchy);
    let target = Target::new(processor);
    let program = Program { module, hierarchy, dispatch, class_tests, target, treat_as_huge };

    let mut pieces = compile_functions(&program, &functions);
    let mut is_called = [false; Service::ALL.len()];
    for symbol in pieces.iter().flat_map(Compiled::callees) {
        if let Symbol::Stub(service) = symbol {
            is_called[service as usize] = true;
        }
    }
    let mut compiler = Compiler::new(&program);
    let services = Service::ALL.into_iter().filter(|&service| is_called[service as usize]);
    pieces.extend(services.map(|service| compiler.stub(service)));

    let stack = stack_needs(&program, &functions, &pieces);
    Image { stack, class_sets, ..link::link(&program, &pieces) }
}

/// The number of instructions, terminators included.
fn size(function: &Function) -> usize {
    function.blocks.iter().map(|block| block.instructions.len() + 1).sum()
}

/// In the order of `functions`, whichever thread compiles each.
fn compile_functions(program: &Program<'_>, functions: &[(FunctionId, Usage)]) -> Vec<Compiled> {
    let sizes: Vec<usize> =
        functions.iter().map(|&(id, _)| size(&program.module.functions[id])).collect();
    let mut queue: Vec<usize> = (0..functions.len()).collect();
    queue.sort_by_key(|&index| Reverse(sizes[index]));
    let next = AtomicUsize::new(0);
    let work = || {
        let mut compiler = Compiler::new(program);
        let taken = std::iter::from_fn(|| queue.get(next.fetch_add(1, Ordering::Relaxed)));
        let compile =
            |&index: &usize| (index, compiler.function(functions[index].0, functions[index].1));
        taken.map(compile).collect::<Vec<_>>()
    };
    let work_to_share = sizes.iter().sum::<usize>() - sizes[queue[0]];
    let helpers = match (work_to_share / WORK_FOR_A_THREAD).min(functions.len() - 1) {
        0 => 0,
        useful => useful.min(std::thread::available_parallelism().map_or(1, usize::from) - 1),
    };
    let mut compiled = std::thread::scope(|scope| {
        // Where the system refuses a thread, the others do its share.
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let threads: Vec<_> = (0..helpers).filter_map(spawn).collect();
        let mut compiled = work();
        for thread in threads {
            compiled.extend(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        compiled
    });
    compiled.sort_by_key(|&(index, _)| index);
    compiled.into_iter().map(|(_, function)| function).collect()
}

/// `pieces` has the code of `functions`, and then the stubs.
fn stack_needs(
    program: &Program<'_>,
    functions: &[(FunctionId, Usage)],
    pieces: &[Compiled],
) -> StackNeeds {
    let mut needs = StackNeeds::default();
    let mut innermost = 0;
    for (&(id, usage), piece) in functions.iter().zip(pieces) {
        if usage.deepest.is_some() {
            needs.fixed += piece.frame_size;
            continue;
        }
        innermost = innermost.max(piece.frame_size);
        for instruction in program.module.functions[id].instructions() {
            if instruction.operation.effect() == hulk_ir::Effect::Calls {
                let is_hidden = instruction.site.is_none();
                let largest =
                    if is_hidden { &mut needs.per_hidden_call } else { &mut needs.per_call };
                *largest = piece.frame_size.max(*largest);
            }
        }
    }
    let stub = pieces[functions.len()..].iter().map(|stub| stub.frame_size).max();
    needs.fixed += innermost + stub.unwrap_or(0);
    needs
}

/// One thread's memory for Cranelift, used again for each function.
struct Compiler<'a> {
    program: &'a Program<'a>,
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl<'a> Compiler<'a> {
    fn new(program: &'a Program<'a>) -> Compiler<'a> {
        Compiler {
            program,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
        }
    }

    fn function(&mut self, id: FunctionId, usage: Usage) -> Compiled {
        let program = self.program;
        self.compile(Symbol::Function(id), |builder| {
            translate::translate(program, &program.module.functions[id], usage, builder)
        })
    }

    fn stub(&mut self, service: Service) -> Compiled {
        self.compile(Symbol::Stub(service), |builder| {
            abi::build_stub(builder, service);
            Translation { effort: Effort::Least, frame: None, calls: Vec::new(), roots: Vec::new() }
        })
    }

    fn compile(
        &mut self,
        symbol: Symbol,
        build: impl FnOnce(&mut FunctionBuilder<'_>) -> Translation,
    ) -> Compiled {
        self.context.clear();
        let mut builder = FunctionBuilder::new(&mut self.context.func, &mut self.builder_context);
        let translation = build(&mut builder);
        let isa = self.program.target.isa(translation.effort);
        builder.finalize(isa.frontend_config());
        if let Err(error) = self.context.compile(isa, &mut ControlPlane::default()) {
            panic!("Cranelift cannot compile {symbol:?}: {:?}", error.inner);
        }
        Compiled::new(symbol, &self.context, translation)
    }
}
