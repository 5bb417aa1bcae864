//! The crate's interface, on a host that has a native back end.

use hulk_ir::{Block, Class, Function, FunctionId, Module, Type};
use hulk_runtime::{Console, RunOptions, RuntimeError};

use crate::compile::Processor;
use crate::image::Image;
use crate::machine;

/// Whether the other functions may be called on this host.
pub fn is_supported() -> bool {
    true
}

/// Compiles and runs a module that passes [`hulk_ir::verify`].
pub fn run(
    module: &Module,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    machine::run(&crate::compile::compile(module, Processor::This), module, options, console)
}

/// A whole program for [`run_image`] of the same build of `hulk`: its machine code, and what the
/// runtime reads of the module. The same module always gives the same bytes.
pub fn compile(module: &Module) -> Vec<u8> {
    let without_methods = |class: &Class| Class { methods: Vec::new(), ..class.clone() };
    let (name, blocks) = ("main".into(), vec![Block::default()]);
    let empty_entry = Function { name, result: Type::Any, blocks, types: Vec::new() };
    let declarations = Module {
        entry: FunctionId(0),
        functions: vec![empty_entry],
        classes: module.classes.iter().map(without_methods).collect(),
        class_sets: Vec::new(),
        fields: module.fields.clone(),
        selectors: module.selectors.clone(),
        globals: module.globals.clone(),
        strings: module.strings.clone(),
        places: module.places.clone(),
        sites: module.sites.clone(),
        unset_phrase: module.unset_phrase.clone(),
    };
    let text = format!("{declarations:#}");
    let mut bytes = [&text.len().to_le_bytes(), text.as_bytes()].concat();
    crate::compile::compile(module, Processor::Any).encode(&mut bytes);
    bytes
}

/// Runs what [`compile`] made.
pub fn run_image(
    bytes: &[u8],
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let decode = || {
        let (length, rest) = bytes.split_first_chunk()?;
        let (text, image) = rest.split_at_checked(usize::from_le_bytes(*length))?;
        Some((str::from_utf8(text).ok()?.parse::<Module>().ok()?, Image::decode(image)?))
    };
    let (module, image) = decode().expect("the program in the executable is intact");
    machine::run(&image, &module, options, console)
}
