//! A whole program: its functions, classes, constants and places in the source.

use std::fmt;
use std::sync::Arc;

use crate::{
    ClassId, FieldId, Function, FunctionId, PlaceId, SelectorId, SiteId, StringId, UnsetUse,
};

/// How many calls may nest. The languages promise 100,000; the rest is room for the calls that a
/// program makes before its recursion starts and at the bottom of it.
pub const MAX_CALL_DEPTH: u32 = 100_500;

/// How a value is held. Each takes 64 bits, and all zero bits are `0.0`, `0`, false and unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Float,
    /// A signed 64-bit integer. Only one that fits 32 bits can become an `Any`.
    Int,
    Bool,
    /// A value that knows its class: unset, a number, a boolean, a string, a vector or an object.
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    /// Takes no arguments. Its result is dropped.
    pub entry: FunctionId,
    pub functions: Vec<Function>,
    pub classes: Vec<Class>,
    pub class_sets: Vec<ClassSet>,
    pub fields: Vec<Field>,
    pub selectors: Vec<Selector>,
    pub globals: Vec<Global>,
    pub strings: Vec<Arc<str>>,
    pub places: Vec<Place>,
    pub sites: Vec<Site>,
    /// What error messages call the unset value, such as "an unset value" or "void".
    pub unset_phrase: Arc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub name: Arc<str>,
    pub kind: ClassKind,
    pub parent: Option<ClassId>,
    /// Its own fields, which follow the inherited ones.
    pub fields: Vec<FieldId>,
    /// Its own methods, each with exactly its selector's signature.
    pub methods: Vec<(SelectorId, FunctionId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    /// One of the four classes that every module starts with.
    Basic,
    /// Its instances have fields, and their text form is `<name>`.
    Object,
    /// Its instances have a fixed number of elements of this type, and a cursor.
    Vector(Type),
}

/// The listed classes and all their descendants.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ClassSet {
    pub roots: Vec<ClassId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    pub name: Arc<str>,
    pub class: ClassId,
    pub ty: Type,
}

/// A method's name and the signature that all its implementations share.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selector {
    pub name: Arc<str>,
    /// The first is the receiver, which is always an `Any`.
    pub parameters: Vec<Type>,
    pub result: Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Global {
    pub name: Arc<str>,
    pub ty: Type,
}

/// A range of source text, with all that a report needs. Lines and columns start at 1, columns
/// count characters, and the end is exclusive.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub path: Arc<str>,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    /// The text of `line` without its line end, or a part of it if it is very long.
    pub text: Arc<str>,
    /// The column of the first character of `text`.
    pub text_column: u32,
}

/// Where an instruction that calls or can fail stands: one frame of a call stack, and more once
/// its function has been inlined. Code without a site never shows in a call stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub place: PlaceId,
    /// The name of the function that holds `place`.
    pub function: StringId,
    /// The call that inlining replaced with that function's body.
    pub inlined_at: Option<SiteId>,
    /// The length of the chain of `inlined_at`, this site included.
    pub depth: u32,
}

/// The number of a run-time error: `ErrorCode(7)` is `R0007`. Front ends define theirs from 100 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ErrorCode(pub u16);

impl ErrorCode {
    pub const FAILED_CAST: ErrorCode = ErrorCode(1);
    pub const BAD_INDEX: ErrorCode = ErrorCode(2);
    pub const BAD_LENGTH: ErrorCode = ErrorCode(3);
    pub const UNSET_VALUE: ErrorCode = ErrorCode(4);
    pub const NO_CURRENT_ELEMENT: ErrorCode = ErrorCode(5);
    pub const STACK_OVERFLOW: ErrorCode = ErrorCode(6);
    pub const OUT_OF_MEMORY: ErrorCode = ErrorCode(7);
    pub const DIVISION_BY_ZERO: ErrorCode = ErrorCode(8);
    pub const INTEGER_OVERFLOW: ErrorCode = ErrorCode(9);
    pub const BAD_SUBSTRING: ErrorCode = ErrorCode(10);
    pub const INPUT_OUTPUT: ErrorCode = ErrorCode(11);
}

impl fmt::Display for ErrorCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "R{:04}", self.0)
    }
}

impl Default for Module {
    fn default() -> Module {
        let basic = |name| Class::new(name, ClassKind::Basic);
        Module {
            entry: FunctionId(0),
            functions: Vec::new(),
            classes: ["Number", "Int", "Boolean", "String"].map(basic).into(),
            class_sets: Vec::new(),
            fields: Vec::new(),
            selectors: Vec::new(),
            globals: Vec::new(),
            strings: Vec::new(),
            places: Vec::new(),
            sites: Vec::new(),
            unset_phrase: "an unset value".into(),
        }
    }
}

impl Class {
    pub(crate) fn new(name: &str, kind: ClassKind) -> Class {
        Class { name: name.into(), kind, parent: None, fields: Vec::new(), methods: Vec::new() }
    }
}

impl Module {
    /// `class`, its parent, and so on.
    pub fn ancestry(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.classes[class].parent)
    }

    /// The fields of an instance in the order of its layout: inherited ones first.
    pub(crate) fn all_fields(&self, class: ClassId) -> Vec<FieldId> {
        let own_backwards = |class: ClassId| self.classes[class].fields.iter().rev().copied();
        let mut fields: Vec<FieldId> = self.ancestry(class).flat_map(own_backwards).collect();
        fields.reverse();
        fields
    }

    /// The element type of a vector class.
    pub fn element_type(&self, class: ClassId) -> Option<Type> {
        match self.classes[class].kind {
            ClassKind::Vector(element) => Some(element),
            ClassKind::Basic | ClassKind::Object => None,
        }
    }

    /// What a call at `site` adds to the depth that [`MAX_CALL_DEPTH`] limits.
    pub fn call_weight(&self, site: Option<SiteId>) -> u32 {
        site.map_or(0, |site| self.sites[site].depth)
    }

    /// The message for a use of the unset value.
    pub fn unset_message(&self, usage: UnsetUse) -> String {
        let unset = &self.unset_phrase;
        match usage {
            UnsetUse::Call(selector) => match &*self.selectors[selector].name {
                "invoke" => format!("cannot call {unset}"),
                name => format!("cannot call `{name}` on {unset}"),
            },
            UnsetUse::Field(field) => {
                format!("cannot reach the attribute `{}` of {unset}", self.fields[field].name)
            }
            UnsetUse::Index => format!("cannot index {unset}"),
            UnsetUse::Other => format!("cannot use {unset}"),
        }
    }
}
