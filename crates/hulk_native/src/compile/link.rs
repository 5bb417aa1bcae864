//! Takes what the image needs from Cranelift's output, and joins the pieces.

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::{Context, FinalizedRelocTarget};
use hulk_ir::FunctionId;
use hulk_runtime::layout::WORD;
use rustc_hash::FxHashMap;

use super::Program;
use super::abi::Symbol;
use super::target::Effort;
use super::translate::Translation;
use crate::image::{CallSite, Image};

/// The return address and the caller's frame pointer.
const FRAME_RECORD: u32 = 2 * WORD as u32;
/// Processors fetch and predict best from the start of such a block.
const FUNCTION_ALIGNMENT: u32 = 32;

/// The code of a function or a stub. Its tables are those of an image that holds it alone.
pub(super) struct Compiled {
    symbol: Symbol,
    code: Vec<u8>,
    relocations: Vec<Relocation>,
    calls: Vec<CallSite>,
    roots: Vec<u32>,
    pub(super) frame_size: u32,
}

struct Relocation {
    offset: u32,
    kind: Reloc,
    addend: i64,
    target: Symbol,
}

impl Compiled {
    pub(super) fn new(symbol: Symbol, context: &Context, translation: Translation) -> Compiled {
        let buffer = &context.compiled_code().expect("the function is compiled").buffer;
        let relocations = buffer.relocs().iter().map(|relocation| {
            let FinalizedRelocTarget::ExternalName(ExternalName::User(name)) = relocation.target
            else {
                panic!("{symbol:?} needs {:?}, which is not in the image", relocation.target);
            };
            let target = Symbol::named(&context.func.params.user_named_funcs()[name]);
            let (offset, kind, addend) = (relocation.offset, relocation.kind, relocation.addend);
            Relocation { offset, kind, addend, target }
        });

        // The source location of a call is its position among the translation's calls.
        let locations = buffer.get_srclocs_sorted();
        let calls = buffer.call_sites().filter_map(|call| {
            let location = locations.get(locations.partition_point(|at| at.end < call.ret_addr))?;
            let is_recorded = location.start < call.ret_addr && !location.loc.is_default();
            let recorded = is_recorded.then(|| translation.calls[location.loc.bits() as usize])?;
            Some(CallSite { return_offset: call.ret_addr, ..recorded })
        });

        let layout = buffer.frame_layout().expect("Cranelift describes the frame");
        let first_slot = translation.frame.map_or(0, |frame| layout.stackslots[frame].offset);
        let distance = |slot: &u32| layout.frame_to_fp_offset - first_slot - slot * WORD as u32;
        Compiled {
            symbol,
            code: buffer.data().to_vec(),
            relocations: relocations.collect(),
            calls: calls.collect(),
            roots: translation.roots.iter().map(distance).collect(),
            frame_size: layout.frame_to_fp_offset + FRAME_RECORD,
        }
    }

    pub(super) fn callees(&self) -> impl Iterator<Item = Symbol> {
        self.relocations.iter().map(|relocation| relocation.target)
    }
}

pub(super) fn link(program: &Program<'_>, pieces: &[Compiled]) -> Image {
    let positions: FxHashMap<Symbol, usize> =
        pieces.iter().enumerate().map(|(position, piece)| (piece.symbol, position)).collect();
    let mut text = program.target.isa(Effort::Least).text_section_builder(pieces.len());
    let control = &mut ControlPlane::default();
    let mut image = Image::default();
    let mut starts = Vec::with_capacity(pieces.len());
    for piece in pieces {
        let start = text.append(true, &piece.code, FUNCTION_ALIGNMENT, control);
        for &Relocation { offset, kind, addend, target } in &piece.relocations {
            let at = start + u64::from(offset);
            assert!(text.resolve_reloc(at, kind, addend, positions[&target]), "cannot link {kind}");
        }
        let first_root = image.roots.len() as u32;
        image.calls.extend(piece.calls.iter().map(|call| CallSite {
            return_offset: start as u32 + call.return_offset,
            site: call.site,
            roots_start: first_root + call.roots_start,
            roots_end: first_root + call.roots_end,
        }));
        image.roots.extend(&piece.roots);
        starts.push(start as u32);
    }
    let start = |function: FunctionId| Some(starts[*positions.get(&Symbol::Function(function))?]);
    image.code = text.finish(control);
    image.entry = start(program.module.entry).expect("the entry is reachable");
    // No call reads a gap, or the cell of a method that was not compiled.
    let methods = program.dispatch.methods.iter();
    image.methods = methods.map(|method| method.and_then(start).unwrap_or(0)).collect();
    image
}
