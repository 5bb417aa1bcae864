//! The IR's built-in operations.

use hulk_ir::Builtin;

use crate::layout::WATCHED;
use crate::strings::{character_count, compare, text_of};
use crate::text::{TextForms, write_integer};
use crate::value::Unpacked;
use crate::{Any, Fault, Roots, Runtime, helpers, vectors};

impl Runtime<'_> {
    /// Runs a built-in on the bits of its operands, and gives the bits of its result, or 0. One
    /// that cannot collect never fails, and never looks at the roots.
    pub unsafe fn builtin(
        &mut self,
        builtin: Builtin,
        operands: &[u64],
        roots: &mut dyn Roots,
    ) -> Result<u64, Fault> {
        let any = |position: usize| Any(operands[position]);
        let int = |position: usize| operands[position] as i64;
        // SAFETY: the operands are live and have the built-in's types, and the roots are complete.
        // An `Any` has the layout of its bits.
        unsafe {
            Ok(match builtin {
                Builtin::Concatenate => {
                    let parts =
                        std::slice::from_raw_parts(operands.as_ptr().cast(), operands.len());
                    self.concatenate(parts, roots)?.0
                }
                Builtin::Print => self.write(any(0), b"\n")?.0,
                Builtin::Write => self.write(any(0), b"")?.0,
                Builtin::ReadLine => {
                    self.scratch = self.console.read_line(self.heap.capacity())?.into_bytes();
                    self.scratch_string(roots)?.0
                }
                Builtin::Random => helpers::random(self).to_bits(),
                Builtin::IntText => {
                    self.clear_scratch();
                    write_integer(int(0), &mut self.scratch);
                    self.scratch_string(roots)?.0
                }
                Builtin::ParseInt => i64::from(parse_int(&text_of(any(0)))) as u64,
                Builtin::ParseBool => {
                    let text = text_of(any(0));
                    u64::from(text.trim() == "1" || text.trim().eq_ignore_ascii_case("true"))
                }
                Builtin::StringLength => character_count(any(0)) as u64,
                Builtin::Substring => self.substring(any(0), int(1), int(2), roots)?.0,
                Builtin::CompareStrings => compare(any(0), any(1)) as i64 as u64,
                Builtin::ClassName => {
                    self.clear_scratch();
                    let name = self.tag_of(any(0)).map_or("null", |tag| self.classes.name(tag));
                    self.scratch.extend_from_slice(name.as_bytes());
                    self.scratch_string(roots)?.0
                }
                Builtin::Copy => self.copy(any(0), roots)?.0,
                Builtin::Resize => self.resize(any(0), int(1), roots)?.0,
                Builtin::SameElements => {
                    let contents = |position| vectors::contents(any(position).object());
                    u64::from(contents(0) == contents(1))
                }
            })
        }
    }

    unsafe fn write(&mut self, value: Any, ending: &[u8]) -> Result<Any, Fault> {
        let forms = TextForms { classes: &self.classes };
        let (pending, output) = self.console.pending_output();
        // SAFETY: the value is live.
        unsafe { forms.write(value, pending, &mut |pending| output.write_if_large(pending))? };
        pending.extend_from_slice(ending);
        self.console.end_write().map(|()| Any::UNSET)
    }

    unsafe fn copy(&mut self, value: Any, roots: &mut dyn Roots) -> Result<Any, Fault> {
        let Unpacked::Object(object) = value.unpack() else { return Ok(value) };
        let mut held = [value];
        // SAFETY: the original is held across the allocation, and the copy has its size.
        unsafe {
            if object.kind().is_string() {
                return Ok(value);
            }
            let size = self.heap.shapes.size(object);
            let copy = self.allocate_holding(size, &mut held, roots)?;
            copy.pointer::<u8>(0).copy_from_nonoverlapping(held[0].object().pointer(0), size);
            copy.set_header(copy.header() & !WATCHED);
            Ok(copy.any())
        }
    }
}

fn parse_int(text: &str) -> i32 {
    let text = text.trim_start();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let rest = unsigned.trim_start_matches(|character: char| character.is_ascii_digit());
    text[..text.len() - rest.len()].parse().unwrap_or(0)
}
