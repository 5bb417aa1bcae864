//! Values, and the account of the memory that they take. None ever changes, so they form no cycle
//! and counting references frees them all.

use std::cell::Cell;
use std::rc::Rc;

use la_arena::Idx;
use num_bigint::BigInt;

use super::Failure;
use crate::body::{Body, Shape, Symbol, Type};

/// What an allocation costs besides its contents: counts, the charge, and the allocator's rounding.
const OVERHEAD: usize = 80;

#[derive(Clone)]
pub(super) enum Value {
    Small(i64),
    /// Never an integer that fits 64 bits.
    Big(Rc<Big>),
    Boolean(bool),
    /// No operator makes a string, so each is one of the program's literals.
    String(Idx<String>),
    Object(Rc<Object>),
}

pub(super) struct Big {
    pub(super) number: BigInt,
    _charge: Charge,
}

pub(super) struct Object {
    pub(super) shape: Idx<Shape>,
    pub(super) values: Vec<Value>,
    _charge: Charge,
}

impl Value {
    pub(super) fn ty(&self) -> Type {
        match self {
            Value::Small(_) | Value::Big(_) => Type::Integer,
            Value::Boolean(_) => Type::Boolean,
            Value::String(_) => Type::String,
            Value::Object(_) => Type::Object,
        }
    }
}

impl Object {
    pub(super) fn field(&self, body: &Body, name: Symbol) -> Option<&Value> {
        Some(&self.values[*body.shapes[self.shape].positions.get(&name)?])
    }
}

/// A loop can nest objects millions deep, so freeing them must not recurse.
impl Drop for Object {
    fn drop(&mut self) {
        while let Some(value) = self.values.pop() {
            if let Value::Object(object) = value
                && let Some(mut orphan) = Rc::into_inner(object)
            {
                self.values.append(&mut orphan.values);
            }
        }
    }
}

pub(super) struct Heap {
    limit: usize,
    in_use: Rc<Cell<usize>>,
}

/// Bytes that count as in use until it is dropped.
struct Charge {
    bytes: usize,
    in_use: Rc<Cell<usize>>,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.in_use.set(self.in_use.get() - self.bytes);
    }
}

impl Heap {
    pub(super) fn new(limit: usize) -> Heap {
        Heap { limit, in_use: Rc::default() }
    }

    pub(super) fn require_room(&self, bytes: usize) -> Result<(), Failure> {
        match bytes <= self.limit - self.in_use.get() {
            true => Ok(()),
            false => Err(Failure::OutOfMemory { limit: self.limit }),
        }
    }

    fn charge(&self, contents: usize) -> Result<Charge, Failure> {
        let bytes = contents + OVERHEAD;
        self.require_room(bytes)?;
        self.in_use.set(self.in_use.get() + bytes);
        Ok(Charge { bytes, in_use: Rc::clone(&self.in_use) })
    }

    pub(super) fn integer(&self, number: BigInt) -> Result<Value, Failure> {
        if let Ok(small) = i64::try_from(&number) {
            return Ok(Value::Small(small));
        }
        Ok(Value::Big(Rc::new(Big { _charge: self.charge(bytes_of(&number))?, number })))
    }

    pub(super) fn object(&self, shape: Idx<Shape>, values: Vec<Value>) -> Result<Value, Failure> {
        let _charge = self.charge(size_of_val(values.as_slice()))?;
        Ok(Value::Object(Rc::new(Object { shape, values, _charge })))
    }
}

pub(super) fn bytes_of(number: &BigInt) -> usize {
    usize::try_from(number.bits().div_ceil(8)).unwrap_or(usize::MAX)
}
