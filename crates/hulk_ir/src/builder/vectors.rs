//! Vector classes with their built-in methods, and checked access to elements.

use crate::Primitive::{IntAdd, IntLess, IntSubtract};
use crate::{
    Builtin, Class, ClassId, ClassKind, ClassSetId, Constant, ErrorCode, FieldId, FunctionBuilder,
    ModuleBuilder, Operation, Primitive, Type, UnsetUse, Value, Variable,
};

/// How many elements a [`Collector`] has room for at first.
const FIRST_CAPACITY: i64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VectorClass {
    /// Answers `size` (a `Float`), `iter`, `next` and `current`.
    pub class: ClassId,
    /// The class of what `iter` gives, which answers `next` and `current` with a cursor of its own.
    pub iterator: ClassId,
    pub element: Type,
}

/// A vector in the making, whose length is not known in advance.
#[derive(Clone, Copy, Debug)]
pub struct Collector {
    element: Type,
    storage: Variable,
    count: Variable,
}

/// Where the methods `next` and `current` find their vector and their cursor. The cursor counts
/// the elements reached, so 0 is outside the vector.
#[derive(Clone, Copy)]
enum Cursor {
    InVector,
    InIterator { vector: FieldId, cursor: FieldId },
}

impl ModuleBuilder {
    /// Declares a new class of vectors, distinct from every other.
    pub fn declare_vector_class(&self, name: &str, element: Type) -> VectorClass {
        let class = self.add_class(Class::new(name, ClassKind::Vector(element)));
        self.add_to_set(self.all_vectors(), class);
        let iterator = self.declare_class("Iterator");
        let vector = self.add_field(iterator, "vector", Type::Any);
        let cursor = self.add_field(iterator, "cursor", Type::Int);
        self.built_in_method(class, "size", Type::Float, |body, this| {
            let length = body.primitive(Primitive::Length, &[this]);
            body.primitive(Primitive::IntToFloat, &[length])
        });
        self.built_in_method(class, "iter", Type::Any, |body, this| {
            body.new_object(iterator, &[this])
        });
        let in_iterator = Cursor::InIterator { vector, cursor };
        for (owner, cursor) in [(class, Cursor::InVector), (iterator, in_iterator)] {
            self.built_in_method(owner, "next", Type::Bool, |body, this| cursor.next(body, this));
            self.built_in_method(owner, "current", element, |body, this| {
                cursor.current(body, this, element)
            });
        }
        VectorClass { class, iterator, element }
    }

    /// The set of all vector classes, those declared later included.
    pub fn all_vectors(&self) -> ClassSetId {
        let known = self.0.borrow().all_vectors;
        let set = known.unwrap_or_else(|| self.class_set(&[]));
        *self.0.borrow_mut().all_vectors.insert(set)
    }

    fn built_in_method(
        &self,
        class: ClassId,
        name: &str,
        result: Type,
        build: impl FnOnce(&mut FunctionBuilder, Value) -> Value,
    ) {
        let full_name = self.with_module(|module| format!("{}.{name}", module.classes[class].name));
        let function = self.declare_function(&full_name, &[Type::Any], result);
        let mut body = self.define_function(function);
        let this = body.parameter(0);
        let value = build(&mut body, this);
        body.return_value(value);
        body.finish();
        self.add_method(class, self.selector(name, 0), function);
    }
}

impl Cursor {
    fn load(self, body: &mut FunctionBuilder, this: Value) -> [Value; 2] {
        match self {
            Cursor::InVector => [this, body.value(Operation::GetCursor, &[this])],
            Cursor::InIterator { vector, cursor } => {
                [vector, cursor].map(|field| body.value(Operation::GetField(field), &[this]))
            }
        }
    }

    fn next(self, body: &mut FunctionBuilder, this: Value) -> Value {
        let store = match self {
            Cursor::InVector => Operation::SetCursor,
            Cursor::InIterator { cursor, .. } => Operation::SetField(cursor),
        };
        let [vector, reached] = self.load(body, this);
        let length = body.primitive(Primitive::Length, &[vector]);
        let has_more = body.primitive(IntLess, &[reached, length]);
        let (advance, rewind) = (body.new_block(), body.new_block());
        body.branch(has_more, advance, rewind);
        body.switch_to(advance);
        let advanced = body.plus_one(reached);
        body.emit(store, &[this, advanced]);
        let found = body.bool(true);
        body.return_value(found);
        body.switch_to(rewind);
        let outside = body.int(0);
        body.emit(store, &[this, outside]);
        body.bool(false)
    }

    fn current(self, body: &mut FunctionBuilder, this: Value, element: Type) -> Value {
        let [vector, reached] = self.load(body, this);
        let (zero, one) = (body.int(0), body.int(1));
        let is_inside = body.primitive(IntLess, &[zero, reached]);
        body.require(is_inside, ErrorCode::NO_CURRENT_ELEMENT, |body| {
            body.string(
                "`current()` has no element to give: call `next()` first, and stop once \
                 it is false",
            )
        });
        let index = body.primitive(IntSubtract, &[reached, one]);
        body.value(Operation::GetElement(element), &[vector, index])
    }
}

impl FunctionBuilder {
    fn plus_one(&mut self, count: Value) -> Value {
        let one = self.int(1);
        self.primitive(IntAdd, &[count, one])
    }

    /// `length` copies of `element`. A length that is not an `Int` is checked to be whole and not
    /// negative.
    pub fn new_vector(&mut self, class: VectorClass, length: Value, element: Value) -> Value {
        let length = match self.type_of(length) {
            Type::Int => length,
            _ => self.primitive(Primitive::CheckLength, &[length]),
        };
        self.value(Operation::NewVector(class.class), &[length, element])
    }

    /// Like [`FunctionBuilder::new_vector`], where each element will be set before it is read. The
    /// optimiser then knows that none is unset.
    pub fn new_vector_to_fill(&mut self, class: VectorClass, length: Value) -> Value {
        let filler = match class.element {
            Type::Any => self.constant(Constant::Placeholder),
            element => self.constant(Constant::zero(element)),
        };
        self.new_vector(class, length, filler)
    }

    pub fn vector_of(&mut self, class: VectorClass, elements: &[Value]) -> Value {
        self.value(Operation::VectorOf(class.class), elements)
    }

    /// The number of elements, as an `Int`. Fails if the vector is unset.
    pub fn length(&mut self, vector: Value) -> Value {
        let size = self.module.selector("size", 0);
        self.check_set(vector, UnsetUse::Call(size));
        self.primitive(Primitive::Length, &[vector])
    }

    fn checked_index(&mut self, vector: Value, index: Value) -> Value {
        self.check_set(vector, UnsetUse::Index);
        match self.type_of(index) {
            Type::Int => self.primitive(Primitive::CheckIntIndex, &[vector, index]),
            _ => self.primitive(Primitive::CheckFloatIndex, &[vector, index]),
        }
    }

    /// Fails if the vector is unset or the index, an `Int` or a number, is bad. `element` must be
    /// the element type of the vector's class.
    pub fn get_element(&mut self, element: Type, vector: Value, index: Value) -> Value {
        let index = self.checked_index(vector, index);
        self.value(Operation::GetElement(element), &[vector, index])
    }

    /// Checks as [`FunctionBuilder::get_element`] does.
    pub fn set_element(&mut self, element: Type, vector: Value, index: Value, value: Value) {
        let index = self.checked_index(vector, index);
        self.emit(Operation::SetElement(element), &[vector, index, value]);
    }

    pub fn begin_collecting(&mut self, class: VectorClass) -> Collector {
        let capacity = self.int(FIRST_CAPACITY);
        let (storage, zero) = (self.new_vector_to_fill(class, capacity), self.int(0));
        let (storage, count) = (self.variable_with(storage), self.variable_with(zero));
        Collector { element: class.element, storage, count }
    }

    /// Appends an element.
    pub fn collect(&mut self, collector: Collector, value: Value) {
        let (storage, count) = (self.get(collector.storage), self.get(collector.count));
        let capacity = self.primitive(Primitive::Length, &[storage]);
        let has_room = self.primitive(IntLess, &[count, capacity]);
        let (grow, store) = (self.new_block(), self.new_block());
        self.branch(has_room, store, grow);
        self.switch_to(grow);
        let doubled = self.primitive(IntAdd, &[count, count]);
        let grown = self.builtin(Builtin::Resize, &[storage, doubled]);
        self.set(collector.storage, grown);
        self.jump(store);
        self.switch_to(store);
        let storage = self.get(collector.storage);
        self.emit(Operation::SetElement(collector.element), &[storage, count, value]);
        let count = self.plus_one(count);
        self.set(collector.count, count);
    }

    /// The vector of the elements collected.
    pub fn finish_collecting(&mut self, collector: Collector) -> Value {
        let (storage, count) = (self.get(collector.storage), self.get(collector.count));
        self.builtin(Builtin::Resize, &[storage, count])
    }
}
