//! What a built executable carries: an image, the part of its module that the runtime reads, and
//! the whole module, to compile again on a processor that cannot run the image.

use hulk_ir::{Block, Class, Function, FunctionId, Module, Type, Verified};

use crate::compile::{Processor, compile};
use crate::image::Image;

pub(crate) fn pack(module: Verified<'_>, processor: Processor) -> Vec<u8> {
    let mut bytes = vec![processor as u8];
    let image = compile(module, processor, false).encode();
    let (declarations, whole) = (format!("{:#}", declarations(&module)), format!("{:#}", *module));
    for part in [image, declarations.into(), whole.into()] {
        bytes.extend(part.len().to_le_bytes());
        bytes.extend(part);
    }
    bytes
}

/// An image that `processor` runs, and its module. `None` if the bytes are cut short, or if the
/// module that is read from them does not verify.
pub(crate) fn unpack(bytes: &[u8], processor: Processor) -> Option<(Module, Image)> {
    let (&needed, mut rest) = bytes.split_first()?;
    let mut part = || {
        let (length, after) = rest.split_first_chunk()?;
        rest = after;
        rest.split_off(..usize::from_le_bytes(*length))
    };
    let (image, declarations, whole) = (part()?, part()?, part()?);
    let parse = |text| str::from_utf8(text).ok()?.parse::<Module>().ok();
    let fits = needed <= processor as u8;
    let module = parse(if fits { declarations } else { whole })?;
    let verified = Verified::new(&module).ok()?;
    let image = if fits { Image::decode(image)? } else { compile(verified, processor, false) };
    Some((module, image))
}

/// The module without its code.
fn declarations(module: &Module) -> Module {
    let without_methods = |class: &Class| Class { methods: Vec::new(), ..class.clone() };
    let (name, blocks) = ("main".into(), vec![Block::default()]);
    Module {
        entry: FunctionId(0),
        functions: vec![Function { name, result: Type::Any, blocks, types: Vec::new() }],
        classes: module.classes.iter().map(without_methods).collect(),
        class_sets: Vec::new(),
        fields: module.fields.clone(),
        selectors: module.selectors.clone(),
        globals: module.globals.clone(),
        strings: module.strings.clone(),
        places: module.places.clone(),
        sites: module.sites.clone(),
        unset_phrase: module.unset_phrase.clone(),
    }
}

#[cfg(test)]
mod tests {
    use hulk_runtime::{Console, RunOptions};

    use super::*;

    const REMAINDER: &str = "\
entry main#0

function main#0() -> any
  v0 = float 17.5
  v1 = float 5.0
  v2 = float.remainder(v0, v1)
  v3 = float.box(v2)
  print(v3)
  return v3
";

    #[test]
    #[allow(unsafe_code, reason = "it runs the image")]
    fn an_older_processor_gets_code_of_its_own() {
        let module: Module = REMAINDER.parse().unwrap();
        let module = Verified::new(&module).unwrap();
        let bytes = pack(module, Processor::Extended);
        let (_, extended) = unpack(&bytes, Processor::Extended).unwrap();
        let (unpacked, baseline) = unpack(&bytes, Processor::Baseline).unwrap();
        assert_eq!(extended, compile(module, Processor::Extended, false));
        assert_eq!(baseline, compile(module, Processor::Baseline, false));
        assert_ne!(baseline, extended);

        let mut output = Vec::new();
        let console = Console::new(std::io::empty(), &mut output);
        // SAFETY: every x86-64 processor runs the baseline.
        unsafe { crate::machine::run(&baseline, &unpacked, &RunOptions::default(), console) }
            .unwrap();
        assert_eq!(output, b"2.5\n");
    }

    #[test]
    fn a_bundle_that_is_cut_short_is_refused() {
        let bytes = baseline_bundle();
        assert!((0..bytes.len()).all(|end| unpack(&bytes[..end], Processor::Baseline).is_none()));
    }

    #[test]
    fn a_module_that_does_not_verify_is_not_compiled() {
        let mut bytes = baseline_bundle();
        bytes[0] = Processor::Extended as u8;
        assert!(unpack(&bytes, Processor::Baseline).is_some());
        // `return v3` becomes `return v2`, which is a float.
        let last_digit = bytes.len() - 2;
        bytes[last_digit] = b'2';
        assert!(unpack(&bytes, Processor::Baseline).is_none());
    }

    fn baseline_bundle() -> Vec<u8> {
        pack(Verified::new(&REMAINDER.parse().unwrap()).unwrap(), Processor::Baseline)
    }
}
