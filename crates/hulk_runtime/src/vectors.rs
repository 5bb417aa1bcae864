//! Making, copying and comparing vectors.

use std::slice;

use hulk_ir::{ClassId, Type};

use crate::layout::{CURSOR, ELEMENTS, LENGTH, WORD, element_size, vector_header, vector_size};
use crate::object::Object;
use crate::value::Unpacked;
use crate::{Any, Fault, Roots, Runtime};

unsafe fn element_type(vector: Object) -> Type {
    // SAFETY: the vector is live.
    unsafe { vector.kind() }.element().expect("the operand is a vector")
}

pub(crate) unsafe fn element(vector: Object, index: usize) -> Option<Unpacked> {
    // SAFETY: the vector is live, and the index is checked.
    unsafe {
        let word = || vector.get(ELEMENTS + WORD * index);
        (index < vector.length()).then(|| match element_type(vector) {
            Type::Float => Unpacked::Float(f64::from_bits(word())),
            Type::Int => Unpacked::Int(word() as i64),
            Type::Bool => Unpacked::Bool(*vector.pointer::<u8>(ELEMENTS + index) != 0),
            Type::Any => Any(word()).unpack(),
        })
    }
}

/// The bytes of a vector's elements, valid until the next allocation.
pub(crate) unsafe fn contents<'a>(vector: Object) -> &'a [u8] {
    // SAFETY: the vector is live, and its elements are all written.
    unsafe {
        let size = vector.length() * element_size(element_type(vector));
        slice::from_raw_parts(vector.pointer(ELEMENTS), size)
    }
}

impl Runtime<'_> {
    /// A vector whose elements are still to be written.
    #[inline]
    unsafe fn allocate_vector(
        &mut self,
        (tag, element): (u32, Type),
        length: usize,
        held: &mut [Any],
        roots: &mut dyn Roots,
    ) -> Result<Object, Fault> {
        // SAFETY: the roots are complete, and the words written are in the new vector.
        unsafe {
            let vector = self.allocate_holding(vector_size(element, length), held, roots)?;
            vector.set_header(vector_header(tag, element));
            vector.set(LENGTH, length as u64);
            vector.set(CURSOR, 0);
            Ok(vector)
        }
    }

    fn vector_class(&self, class: ClassId) -> (u32, Type) {
        let element = self.classes.module.element_type(class).expect("the class is of vectors");
        (self.classes.hierarchy.tag(class), element)
    }

    /// `length` copies of a value of the class's element type.
    pub unsafe fn new_vector(
        &mut self,
        class: ClassId,
        length: i64,
        element: u64,
        roots: &mut dyn Roots,
    ) -> Result<Any, Fault> {
        let (class @ (_, ty), length) = (self.vector_class(class), checked_length(length)?);
        let mut element = [Any(element)];
        let held = if ty == Type::Any { &mut element[..] } else { &mut [] };
        // SAFETY: an `Any` is held across the allocation, and exactly the elements are written.
        unsafe {
            let vector = self.allocate_vector(class, length, held, roots)?;
            match ty {
                Type::Bool => {
                    vector.pointer::<u8>(ELEMENTS).write_bytes(element[0].0 as u8, length)
                }
                _ => slice::from_raw_parts_mut(vector.pointer(ELEMENTS), length).fill(element[0]),
            }
            Ok(vector.any())
        }
    }

    /// A vector of values of the class's element type.
    pub unsafe fn vector_of(
        &mut self,
        class: ClassId,
        elements: &[u64],
        roots: &mut dyn Roots,
    ) -> Result<Any, Fault> {
        let class @ (_, ty) = self.vector_class(class);
        let mut held = Vec::new();
        if ty == Type::Any && !self.heap.has_room(vector_size(ty, elements.len())) {
            held.extend(elements.iter().map(|&element| Any(element)));
        }
        // SAFETY: `Any` elements are held if they can move, and exactly the elements are written.
        unsafe {
            let vector = self.allocate_vector(class, elements.len(), &mut held, roots)?;
            for (index, &element) in elements.iter().enumerate() {
                let element = held.get(index).map_or(element, |moved| moved.0);
                match ty {
                    Type::Bool => *vector.pointer(ELEMENTS + index) = element as u8,
                    _ => vector.set(ELEMENTS + WORD * index, element),
                }
            }
            Ok(vector.any())
        }
    }

    /// A copy of a vector, cut or filled with zeros.
    pub(crate) unsafe fn resize(
        &mut self,
        vector: Any,
        length: i64,
        roots: &mut dyn Roots,
    ) -> Result<Any, Fault> {
        let (mut held, length) = ([vector], checked_length(length)?);
        // SAFETY: the vector is held across the allocation, and exactly the elements are written.
        unsafe {
            let class @ (_, ty) = (vector.object().tag(), element_type(vector.object()));
            let copy = self.allocate_vector(class, length, &mut held, roots)?;
            let (source, size) = (contents(held[0].object()), length * element_size(ty));
            let (target, kept) = (copy.pointer::<u8>(ELEMENTS), source.len().min(size));
            target.copy_from_nonoverlapping(source.as_ptr(), kept);
            target.add(kept).write_bytes(0, size - kept);
            Ok(copy.any())
        }
    }
}

fn checked_length(length: i64) -> Result<usize, Fault> {
    match usize::try_from(length) {
        Ok(length) => Ok(length),
        Err(_) if length < 0 => Err(Fault::BadLength(length as f64)),
        Err(_) => Err(Fault::OutOfMemory),
    }
}
