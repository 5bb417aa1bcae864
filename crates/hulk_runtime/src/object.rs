//! Raw access to anything in the heap: its header, its words, its size and its references.

use std::ptr;

use hulk_ir::{ClassId, Hierarchy, Module, Type};

use crate::Any;
use crate::layout::{ELEMENTS, FIELDS, LENGTH, WORD, object_size, vector_size};
use crate::strings;

const KIND_SHIFT: u32 = 40;
const KIND_MASK: u64 = 15;

/// How the words after a header are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Instance,
    FlatString,
    SharedString,
    SplitString,
    StringBuffer,
    FloatVector,
    IntVector,
    BoolVector,
    AnyVector,
}

impl Kind {
    pub(crate) const fn vector_of(element: Type) -> Kind {
        match element {
            Type::Float => Kind::FloatVector,
            Type::Int => Kind::IntVector,
            Type::Bool => Kind::BoolVector,
            Type::Any => Kind::AnyVector,
        }
    }

    #[inline]
    pub(crate) fn element(self) -> Option<Type> {
        match self {
            Kind::FloatVector => Some(Type::Float),
            Kind::IntVector => Some(Type::Int),
            Kind::BoolVector => Some(Type::Bool),
            Kind::AnyVector => Some(Type::Any),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn is_string(self) -> bool {
        matches!(self, Kind::FlatString | Kind::SharedString | Kind::SplitString)
    }

    #[inline]
    pub(crate) const fn header(self, tag: u32) -> u64 {
        (self as u64) << KIND_SHIFT | tag as u64
    }

    #[inline]
    fn in_header(header: u64) -> Kind {
        match header >> KIND_SHIFT & KIND_MASK {
            0 => Kind::Instance,
            1 => Kind::FlatString,
            2 => Kind::SharedString,
            3 => Kind::SplitString,
            4 => Kind::StringBuffer,
            5 => Kind::FloatVector,
            6 => Kind::IntVector,
            7 => Kind::BoolVector,
            _ => Kind::AnyVector,
        }
    }
}

/// The address of a header. Its methods need a live object there, with the word asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Object(pub(crate) u64);

impl Object {
    #[inline]
    pub(crate) fn at(address: u64) -> Object {
        Object(address)
    }

    #[inline]
    pub(crate) fn any(self) -> Any {
        Any(self.0)
    }

    #[inline]
    pub(crate) fn pointer<T>(self, offset: usize) -> *mut T {
        ptr::with_exposed_provenance_mut(self.0 as usize + offset)
    }

    #[inline]
    pub(crate) unsafe fn get(self, offset: usize) -> u64 {
        // SAFETY: the object has a word at this offset.
        unsafe { *self.pointer(offset) }
    }

    #[inline]
    pub(crate) unsafe fn set(self, offset: usize, word: u64) {
        // SAFETY: the object has a word at this offset.
        unsafe { *self.pointer(offset) = word }
    }

    #[inline]
    pub(crate) unsafe fn header(self) -> u64 {
        // SAFETY: every object starts with a header.
        unsafe { self.get(0) }
    }

    #[inline]
    pub(crate) unsafe fn set_header(self, header: u64) {
        // SAFETY: every object starts with a header.
        unsafe { self.set(0, header) }
    }

    #[inline]
    pub(crate) unsafe fn tag(self) -> u32 {
        // SAFETY: the object is live.
        unsafe { self.header() as u32 }
    }

    #[inline]
    pub(crate) unsafe fn kind(self) -> Kind {
        // SAFETY: the object is live.
        Kind::in_header(unsafe { self.header() })
    }

    /// The words that follow must suit the new kind.
    pub(crate) unsafe fn set_kind(self, kind: Kind) {
        // SAFETY: the object is live.
        unsafe { self.set_header(self.header() & !(KIND_MASK << KIND_SHIFT) | kind.header(0)) }
    }

    /// The elements of a vector, or the bytes of a string or a buffer.
    #[inline]
    pub(crate) unsafe fn length(self) -> usize {
        // SAFETY: all kinds but an instance have a length.
        unsafe { self.get(LENGTH) as usize }
    }
}

/// The size and the references of each class's instances, by tag.
pub(crate) struct Shapes(Vec<Shape>);

#[derive(Clone, Default)]
struct Shape {
    size: usize,
    /// A bit for each of the first 64 fields, set if it holds an `Any`.
    references: u64,
    further_references: Vec<u64>,
}

impl Shapes {
    pub(crate) fn new(module: &Module, hierarchy: &Hierarchy) -> Shapes {
        let mut shapes: Vec<Shape> = Vec::with_capacity(module.classes.len());
        for tag in 0..module.classes.len() as u32 {
            let id: ClassId = hierarchy.class_with_tag(tag);
            let class = &module.classes[id];
            let inherited = class.parent.map(|parent| &shapes[hierarchy.tag(parent) as usize]);
            let mut shape = inherited.cloned().unwrap_or_default();
            shape.size = object_size(hierarchy.field_count(id));
            for &field in class.fields.iter().filter(|&&each| module.fields[each].ty == Type::Any) {
                let position = hierarchy.field_position(field) as usize;
                shape.further_references.resize(position / 64, 0);
                let mask = shape.further_references.last_mut().unwrap_or(&mut shape.references);
                *mask |= 1 << (position % 64);
            }
            shapes.push(shape);
        }
        Shapes(shapes)
    }

    #[inline(always)]
    pub(crate) unsafe fn size(&self, object: Object) -> usize {
        // SAFETY: the object is live, and its kind says which words it has.
        unsafe {
            let kind = object.kind();
            if kind == Kind::Instance {
                return self.0[object.tag() as usize].size;
            }
            match kind.element() {
                Some(element) => vector_size(element, object.length()),
                None if kind == Kind::SplitString => strings::split::size_of(object),
                None => strings::size(kind, object.length()),
            }
        }
    }

    /// Visits each slot of the object that holds an `Any`, and gives the object's size.
    #[inline(always)]
    pub(crate) unsafe fn scan(&self, object: Object, mut visit: impl FnMut(*mut Any)) -> usize {
        // SAFETY: the object is live, and its kind says which words it has.
        unsafe {
            let kind = object.kind();
            if kind == Kind::Instance {
                let shape = &self.0[object.tag() as usize];
                let (mut mask, mut further) = (shape.references, shape.further_references.iter());
                let mut fields = object.pointer::<Any>(FIELDS);
                loop {
                    while mask != 0 {
                        visit(fields.add(mask.trailing_zeros() as usize));
                        mask &= mask - 1;
                    }
                    let Some(&next) = further.next() else { return shape.size };
                    (mask, fields) = (next, fields.add(64));
                }
            }
            let (first, count) = match kind {
                Kind::AnyVector => (ELEMENTS, object.length()),
                Kind::SharedString | Kind::SplitString => (strings::BUFFER, 1),
                _ => (0, 0),
            };
            (0..count).for_each(|index| visit(object.pointer(first + WORD * index)));
            self.size(object)
        }
    }
}
