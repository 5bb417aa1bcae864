//! The text form of each value, as `print` and `@` give it.

use hulk_ir::arithmetic::exact_integer;
use rustc_hash::FxHashSet;

use crate::object::Object;
use crate::runtime::Classes;
use crate::value::Unpacked;
use crate::{Any, Fault, strings, vectors};

/// Appends a number as JavaScript prints it.
#[inline]
pub(crate) fn write_float(number: f64, text: &mut Vec<u8>) {
    match exact_integer(number) {
        Some(whole) => write_integer(whole, text),
        None => text.extend_from_slice(ryu_js::Buffer::new().format(number).as_bytes()),
    }
}

#[inline]
pub(crate) fn write_integer(number: i64, text: &mut Vec<u8>) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

pub(crate) struct TextForms<'a> {
    pub(crate) classes: &'a Classes<'a>,
}

impl TextForms<'_> {
    /// Appends a value's text form. That of a vector can be far larger than the vector, so
    /// `relieve` gets the text after each element, to write it out or to give up.
    #[inline(always)]
    pub(crate) unsafe fn write(
        &self,
        value: Any,
        text: &mut Vec<u8>,
        relieve: &mut dyn FnMut(&mut Vec<u8>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        // SAFETY: the value is live.
        unsafe {
            if let Some(bytes) = strings::bytes_of(value) {
                text.extend_from_slice(bytes);
            } else if let Some(vector) = self.write_unless_vector(value.unpack(), text) {
                return self.write_vector(vector, text, relieve);
            }
        }
        Ok(())
    }

    /// Fails with a full heap once the text is longer than `limit`.
    #[inline(always)]
    pub(crate) unsafe fn write_within(
        &self,
        value: Any,
        text: &mut Vec<u8>,
        limit: usize,
    ) -> Result<(), Fault> {
        let mut check =
            |text: &mut Vec<u8>| if text.len() > limit { Err(Fault::OutOfMemory) } else { Ok(()) };
        // SAFETY: the value is live.
        unsafe { self.write(value, text, &mut check) }
    }

    #[inline]
    unsafe fn write_unless_vector(&self, value: Unpacked, text: &mut Vec<u8>) -> Option<Object> {
        match value {
            Unpacked::Unset => text.extend_from_slice(b"null"),
            Unpacked::Float(number) => write_float(number, text),
            Unpacked::Int(number) => write_integer(number, text),
            Unpacked::Bool(truth) => text.extend_from_slice(if truth { b"true" } else { b"false" }),
            // SAFETY: the object is live.
            Unpacked::Object(object) => unsafe {
                if object.kind().element().is_some() {
                    return Some(object);
                } else if object.kind().is_string() {
                    for piece in strings::pieces_of(object.any()) {
                        text.extend_from_slice(piece.as_bytes());
                    }
                } else {
                    text.push(b'<');
                    text.extend_from_slice(self.classes.name(object.tag()).as_bytes());
                    text.push(b'>');
                }
            },
        }
        None
    }

    /// Keeps its own stack, as vectors can nest millions deep.
    unsafe fn write_vector(
        &self,
        outermost: Object,
        text: &mut Vec<u8>,
        relieve: &mut dyn FnMut(&mut Vec<u8>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut open = vec![(outermost, 0)];
        let mut is_open = FxHashSet::from_iter([outermost]);
        text.push(b'[');
        while let Some((vector, index)) = open.pop() {
            relieve(text)?;
            // SAFETY: the vector is live, and so are its elements.
            let Some(element) = (unsafe { vectors::element(vector, index) }) else {
                text.push(b']');
                is_open.remove(&vector);
                continue;
            };
            open.push((vector, index + 1));
            if index > 0 {
                text.extend_from_slice(b", ");
            }
            // SAFETY: as above.
            match unsafe { self.write_unless_vector(element, text) } {
                Some(inner) if is_open.insert(inner) => {
                    text.push(b'[');
                    open.push((inner, 0));
                }
                Some(_) => text.extend_from_slice(b"[...]"),
                None => {}
            }
        }
        Ok(())
    }
}
