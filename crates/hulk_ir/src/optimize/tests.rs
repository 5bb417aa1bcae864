//! Runs each pass on the modules in its folder of `test_data/ir`.

use super::class_flow::ClassFlow;
use super::classes::Classes;
use super::inline::Heat;
use super::*;

fn check_module(folder: &str, change: impl Fn(&mut Module)) {
    hulk_testing::check_goldens(&format!("ir/{folder}"), "ir", "after", |text| {
        let mut module: Module = text.parse().unwrap();
        let verify = |module: &Module| crate::verify::verify_functions(module).unwrap();
        verify(&module);
        change(&mut module);
        verify(&module);
        assert_eq!(format!("{module:#}").parse().as_ref(), Ok(&module), "the text is complete");
        if module.sites.is_empty() { format!("{module}") } else { format!("{module:#}") }
    });
}

/// Runs a pass on each function, and tidies what it leaves.
fn check_pass(folder: &str, pass: impl Fn(&mut Context, &mut Function)) {
    check_module(folder, |module| {
        let mut context = Context::new(module);
        for id in FunctionId::all(context.module.functions.len()) {
            context.change(id, |context, function| {
                pass(context, function);
                context.tidy(function);
            });
        }
    });
}

fn check_pass_with_classes(
    folder: &str,
    pass: impl Fn(&mut Context, &mut Function, &[Classes]) -> bool,
) {
    check_module(folder, |module| {
        let mut context = Context::new(module);
        let flow = ClassFlow::new(context.module, &context.hierarchy);
        for id in FunctionId::all(context.module.functions.len()) {
            let classes = flow.of_function(id).unwrap();
            context.change(id, |context, function| _ = pass(context, function, classes));
        }
    });
}

#[test]
fn simplify() {
    check_pass("simplify", |_, _| {});
}

#[test]
fn specialize() {
    check_pass_with_classes("specialize", |context, function, classes| {
        specialize::specialize(context, function, classes)
    });
}

#[test]
fn guards() {
    check_pass_with_classes("guards", |context, function, classes| {
        guards::guard_calls(context, function, classes, Heat::Hot)
    });
}

#[test]
fn concatenation() {
    check_pass_with_classes("concatenation", |_, function, classes| {
        concatenation::join_chains(function, classes)
    });
}

#[test]
fn inline() {
    check_pass("inline", |context, function| {
        inline::inline_calls(context.module, function, Heat::Hot, &mut inline::budget(function));
    });
}

#[test]
fn recursion() {
    check_pass("recursion", |context, function| {
        recursion::unroll_recursion(context.module, FunctionId(0), function);
    });
}

#[test]
fn scalar_replacement() {
    check_pass("scalar_replacement", |context, function| {
        scalar_replacement::replace_objects(context, function);
    });
}

#[test]
fn jump_threading() {
    check_pass("jump_threading", |_, function| _ = jump_threading::thread_jumps(function));
}

#[test]
fn integers() {
    check_pass("integers", |context, function| {
        integers::use_integers(function, vec![None; function.types.len()]);
        context.tidy(function);
        index_checks::remove_index_checks(function);
    });
}

#[test]
fn peel() {
    check_pass("peel", |context, function| _ = peel::peel_loops(context, function));
}

#[test]
fn sink() {
    check_pass("sink", |_, function| sink::sink_conversions(function));
}

#[test]
fn all_passes() {
    check_module("whole", optimize);
}
