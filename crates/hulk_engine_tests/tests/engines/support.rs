//! Building small modules, and running them in every mode.

use expect_test::Expect;
use fastrand::Rng;
use hulk_ir::{
    Builtin, FunctionBuilder, FunctionId, Module, ModuleBuilder, PlaceId, Primitive, Type, Value,
    Verified,
};
use hulk_report::ReportedProgram;
use hulk_runtime::{Console, RunOptions, RuntimeError};
use hulk_source::{Database, SourceFile};

/// What a run prints, and then its error.
pub(crate) fn transcript(
    input: &[u8],
    run: impl FnOnce(Console<'_>) -> Result<(), RuntimeError>,
) -> String {
    let mut output = Vec::new();
    let outcome = run(Console::new(input, &mut output));
    let output = String::from_utf8(output).unwrap();
    outcome.map_or_else(|error| format!("{output}{error}\n"), |()| output.clone())
}

pub(crate) type Engine = fn(Verified<'_>, &RunOptions, Console<'_>) -> Result<(), RuntimeError>;

/// Those that this host has, the interpreter first.
pub(crate) fn engines() -> impl Iterator<Item = Engine> {
    let native = hulk_native::is_supported().then_some(hulk_native::run as Engine);
    [hulk_vm::run as Engine].into_iter().chain(native)
}

#[track_caller]
pub(crate) fn verified(module: &Module) -> Verified<'_> {
    Verified::new(module).unwrap()
}

/// The transcript, which must be the same on both engines.
pub(crate) fn run(module: &Module, options: &RunOptions, input: &[u8]) -> String {
    let module = verified(module);
    let mut transcripts =
        engines().map(|run| transcript(input, |console| run(module, options, console)));
    let interpreted = transcripts.next().unwrap();
    transcripts.for_each(|native| assert_eq!(native, interpreted, "the engines disagree"));
    interpreted
}

pub(crate) fn optimized(module: &Module) -> Module {
    let mut module = module.clone();
    hulk_ir::optimize(&mut module);
    assert_eq!(hulk_ir::verify(&module), Ok(()));
    module
}

/// The result, which must be the same with and without the optimiser.
pub(crate) fn run_both_ways(module: &Module, options: &RunOptions) -> String {
    let plain = run(module, options, b"");
    assert_eq!(run(&optimized(module), options, b""), plain, "the optimiser changed the result");
    plain
}

/// The result, which must also be the same when every allocation collects, whatever the order of
/// the blocks, and when the engines take every function for a huge one.
pub(crate) fn run_all_ways(module: &Module) -> String {
    let usual = RunOptions { seed: Some(1), ..RunOptions::default() };
    let stressed = RunOptions { collect_always: true, ..usual };
    let huge = RunOptions { treat_as_huge: true, ..stressed };
    let (optimized, mut shuffled, mut both) = (optimized(module), module.clone(), module.clone());
    hulk_ir::shuffle_blocks(&mut shuffled, 1);
    hulk_ir::optimize_shuffled(&mut both, 2);
    let expected = run(module, &usual, b"");
    for (way, module, options) in [
        ("the optimiser", &optimized, &usual),
        ("collecting", &optimized, &stressed),
        ("the order of blocks", &shuffled, &stressed),
        ("the order of blocks in the optimiser", &both, &stressed),
        ("compiling as for huge functions", module, &huge),
    ] {
        assert_eq!(run(module, options, b""), expected, "{way} changed the result");
    }
    expected
}

/// Like [`run_all_ways`] at a sixth of the cost: both engines run one random mix of the modes, and
/// must print what the interpreter does without any.
pub(crate) fn run_some_way(module: &Module, seed: u64) -> String {
    let usual = RunOptions { seed: Some(1), ..RunOptions::default() };
    let expected = transcript(b"", |console| hulk_vm::run(verified(module), &usual, console));
    let (mut random, mut changed) = (Rng::with_seed(seed), module.clone());
    // What `hulk run` does comes up most often.
    let way = match random.u8(..8) {
        0 => "as it is",
        1 => {
            hulk_ir::shuffle_blocks(&mut changed, seed);
            "shuffled"
        }
        2 | 3 => {
            hulk_ir::optimize_shuffled(&mut changed, seed);
            "optimised and shuffled"
        }
        _ => {
            hulk_ir::optimize(&mut changed);
            "optimised"
        }
    };
    let (collect_always, treat_as_huge) = (random.bool(), random.u8(..8) == 0);
    let options = RunOptions { collect_always, treat_as_huge, ..usual };
    assert_eq!(run(&changed, &options, b""), expected, "{way}, with {options:?}");
    expected
}

/// Runs a HULK program in all ways. `expected` has its lines joined by spaces, and then the code of
/// its run-time error if it has one.
#[track_caller]
pub(crate) fn prints(text: &str, expected: &str) {
    assert_eq!(in_brief(&run_all_ways(&lower(text))), expected, "{text}");
}

/// A transcript on one line, with only the code of its error.
pub(crate) fn in_brief(transcript: &str) -> String {
    let (output, error) = transcript.split_once("error[").unwrap_or((transcript, ""));
    let code = error.split_once(']').map(|(code, _)| code);
    Vec::from_iter(output.lines().chain(code)).join(" ")
}

/// The module of a HULK program that has no error.
#[track_caller]
fn lower(text: &str) -> Module {
    let (mut db, mut program) = (Database::default(), ReportedProgram::default());
    program.add_file(SourceFile::new(&db, "test".into(), text.to_owned()));
    let diagnostics = program.check(&mut db).expect("nothing interrupts");
    let error = diagnostics.iter().find(|each| each.is_error());
    assert_eq!(error.map(|error| &error.message), None);
    hulk_lower::lower(&program.view(&db))
}

pub(crate) fn check(build: impl FnOnce(&ModuleBuilder, &mut FunctionBuilder), expected: Expect) {
    expected.assert_eq(&run_all_ways(&program(build)));
}

/// A module whose `main` is what `build` makes, at line 1.
pub(crate) fn program(build: impl FnOnce(&ModuleBuilder, &mut FunctionBuilder)) -> Module {
    let module = ModuleBuilder::new();
    let main = module.declare_function("main", &[], Type::Any);
    let mut body = module.define_function(main);
    build(&module, body.at(line(&module, 1)));
    let nothing = body.unset();
    body.return_value(nothing);
    body.finish();
    module.finish(main)
}

pub(crate) fn line(module: &ModuleBuilder, number: usize) -> PlaceId {
    let file = module.add_file("test", &"\n".repeat(number));
    module.place(file, number - 1..number - 1)
}

pub(crate) fn print(body: &mut FunctionBuilder, value: Value) {
    body.builtin(Builtin::Print, &[value]);
}

/// Runs `pass` with each `Int` from 0 up to `count`.
pub(crate) fn repeat(
    body: &mut FunctionBuilder,
    count: i64,
    pass: impl FnOnce(&mut FunctionBuilder, Value),
) {
    let counter = body.variable(Type::Int);
    let (zero, one, count) = (body.int(0), body.int(1), body.int(count));
    body.set(counter, zero);
    let (test, inside, after) = (body.new_block(), body.new_block(), body.new_block());
    body.jump(test);
    body.switch_to(test);
    let index = body.get(counter);
    let goes_on = body.primitive(Primitive::IntLess, &[index, count]);
    body.branch(goes_on, inside, after);
    body.switch_to(inside);
    pass(body, index);
    let next = body.primitive(Primitive::IntAdd, &[index, one]);
    body.set(counter, next);
    body.jump(test);
    body.switch_to(after);
}

/// Declares and defines a function that returns what `build` gives. Its code is at line 2.
pub(crate) fn function(
    module: &ModuleBuilder,
    name: &str,
    (parameters, result): (&[Type], Type),
    build: impl FnOnce(&mut FunctionBuilder, FunctionId) -> Value,
) -> FunctionId {
    let id = module.declare_function(name, parameters, result);
    let mut body = module.define_function(id);
    let value = build(body.at(line(module, 2)), id);
    body.return_value(value);
    body.finish();
    id
}

/// Runs `then` if the condition holds.
pub(crate) fn when(
    body: &mut FunctionBuilder,
    condition: Value,
    then: impl FnOnce(&mut FunctionBuilder),
) {
    let (inside, after) = (body.new_block(), body.new_block());
    body.branch(condition, inside, after);
    body.switch_to(inside);
    then(body);
    body.jump(after);
    body.switch_to(after);
}
