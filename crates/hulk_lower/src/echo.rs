//! The program as the REPL runs it: its value is shown and not dropped.

use hulk_ir::{Builtin, Module, Type};
use hulk_sema::View;

use crate::lower_with_entry;

/// IR that runs the program, which has no errors, and prints its value between two texts.
pub fn lower_with_echo(view: &View<'_>, before: &str, after: &str) -> Module {
    lower_with_entry(view, |module, main| {
        let echo = module.declare_function("echo", &[], Type::Any);
        let mut code = module.define_function(echo);
        let parts = [code.string(before), code.call(main, &[]), code.string(after)];
        let line = code.concatenate(&parts);
        code.builtin(Builtin::Print, &[line]);
        code.return_value(line);
        code.finish();
        echo
    })
}
