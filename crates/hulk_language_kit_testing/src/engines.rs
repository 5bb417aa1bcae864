//! Runs a module in every way that there is, all of which must agree.

use hulk_ir::{Module, Verified};
use hulk_runtime::{Console, RunOptions, RuntimeError};

use crate::{MAX_HEAP, Run};

type Engine = fn(Verified<'_>, &RunOptions, Console<'_>) -> Result<(), RuntimeError>;

/// On both engines, with and without the optimiser, and with blocks in a random order. A run that
/// ends well is repeated with a collection at every allocation.
pub fn run_on_every_engine(module: Module, input: &str) -> Run {
    let run = |engine: Engine, module: &Module, collect_always| {
        let options =
            RunOptions { max_heap: Some(MAX_HEAP as u64), collect_always, ..RunOptions::default() };
        let mut output = Vec::new();
        let module = Verified::new(module).expect("the module is well formed");
        let outcome = engine(module, &options, Console::new(input.as_bytes(), &mut output));
        let error = outcome.err().map(|error| format!("{error}\n"));
        Run { output: String::from_utf8(output).expect("output is text"), error }
    };
    let expected = run(hulk_vm::run, &module, false);
    let (mut optimised, mut shuffled) = (module.clone(), module);
    hulk_ir::optimize(&mut optimised);
    hulk_ir::shuffle_blocks(&mut shuffled, 1);
    let collects_always = expected.error.is_none();
    let native = hulk_native::is_supported().then_some(("native", hulk_native::run as Engine));
    for (name, engine) in [("vm", hulk_vm::run as Engine)].into_iter().chain(native) {
        assert_eq!(run(engine, &shuffled, collects_always), expected, "{name}, shuffled");
        assert_eq!(run(engine, &optimised, collects_always), expected, "{name}, optimised");
    }
    expected
}
