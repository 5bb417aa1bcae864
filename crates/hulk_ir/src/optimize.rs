//! The optimiser. It changes neither what a program prints nor its errors and their call stacks.

use crate::Module;
use crate::simplify_flow::simplify_flow;

pub fn optimize(module: &mut Module) {
    module.functions.iter_mut().for_each(simplify_flow);
}
