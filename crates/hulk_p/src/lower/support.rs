//! The classes and hidden functions that every P program has.

use hulk_ir::Type::{Any, Bool, Int};
use hulk_ir::{ClassId, FieldId, FunctionBuilder, FunctionId, GlobalId, ModuleBuilder};
use hulk_ir::{Operation, Primitive, Value, VectorClass};
use hulk_language_kit::Piece::{Fixed, Shown};
use hulk_language_kit::{Comparison, Flow, define_function};

use super::representation;
use crate::body::{Scalar, Type};
use crate::messages::run_time::Failure;

pub(super) struct Support {
    /// For `NUM`, for `LOG` and for sequences.
    cells: [Cell; 3],
    /// For `NUM` and for `LOG`.
    sequences: [Sequences; 2],
    /// More than one if an assertion calls a function that has its own.
    pub(super) assertions_under_way: GlobalId,
    /// Takes a message, and fails if an assertion is under way.
    blame_assertion: FunctionId,
}

/// An object that holds a variable, for one that several bodies can reach.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) class: ClassId,
    pub(super) value: FieldId,
    pub(super) is_set: FieldId,
}

#[derive(Clone, Copy)]
struct Sequences {
    class: VectorClass,
    /// `(sequence, from, to)`: the text of the elements between two positions, with commas.
    join: FunctionId,
}

impl Support {
    pub(super) fn define(module: &ModuleBuilder) -> Support {
        let cells = [Int, Bool, Any].map(|ty| {
            let class = module.declare_class("Cell");
            let value = module.add_field(class, "value", ty);
            Cell { class, value, is_set: module.add_field(class, "is_set", Bool) }
        });
        let sequences = [Scalar::Num, Scalar::Log].map(|element| {
            let (name, held) =
                (Type::Sequence(element).name(), representation(Type::Scalar(element)));
            Sequences {
                class: module.declare_vector_class(name, held),
                join: define_join(module, element),
            }
        });
        let assertions_under_way = module.declare_global("assertions_under_way", Int);
        let blame_assertion =
            define_function(module, "blame_assertion", ([Any], Any), |code, [cause]| {
                let count = code.get_global(assertions_under_way);
                let is_in_one = code.compare_with(Comparison::Greater, count, 0);
                code.when(is_in_one, |code| fail(code, Failure::BadlyDesignedAssertion { cause }));
                cause
            });
        Support { cells, sequences, assertions_under_way, blame_assertion }
    }

    pub(super) fn cell(&self, ty: Type) -> Cell {
        self.cells[match ty {
            Type::Scalar(scalar) => scalar as usize,
            _ => 2,
        }]
    }

    /// No sequence ever grows, so the element type of `[]` never matters.
    fn sequences(&self, ty: Type) -> Sequences {
        self.sequences[usize::from(ty == Type::Sequence(Scalar::Log))]
    }

    pub(super) fn sequence_class(&self, ty: Type) -> VectorClass {
        self.sequences(ty).class
    }

    /// Fails unless something is defined. During an assertion, that assertion is at fault.
    pub(super) fn require_defined(
        &self,
        code: &mut FunctionBuilder,
        is_defined: Value,
        failure: Failure<'_>,
    ) {
        code.require(is_defined, failure.code(), |code| {
            let message = failure.message(code);
            code.call(self.blame_assertion, &[message])
        });
    }

    /// A value as `mostrar` writes it, with at most `limit` elements of a sequence.
    pub(super) fn text(
        &self,
        code: &mut FunctionBuilder,
        value: Value,
        ty: Type,
        limit: i64,
    ) -> Value {
        if let Type::Scalar(scalar) = ty {
            return scalar_text(code, value, scalar);
        }
        let (length, limit) = (code.primitive(Primitive::Length, &[value]), code.int(limit));
        let is_cut = code.compare(Comparison::Greater, length, limit);
        let (from, to) = (code.int(0), code.choose(is_cut, Int, |_| limit, |_| length));
        let elements = code.call(self.sequences(ty).join, &[value, from, to]);
        let end = code.choose(is_cut, Any, |code| code.string(",...]"), |code| code.string("]"));
        code.text(&[Fixed("["), Shown(elements), Shown(end)])
    }
}

pub(super) fn fail(code: &mut FunctionBuilder, failure: Failure<'_>) {
    let message = failure.message(code);
    code.fail(failure.code(), message);
}

fn scalar_text(code: &mut FunctionBuilder, value: Value, scalar: Scalar) -> Value {
    match scalar {
        Scalar::Num => code.builtin(hulk_ir::Builtin::IntText, &[value]),
        Scalar::Log => code.choose(value, Any, |code| code.string("T"), |code| code.string("F")),
    }
}

/// The element at a position that exists.
pub(super) fn element(
    code: &mut FunctionBuilder,
    ty: Type,
    sequence: Value,
    position: Value,
) -> Value {
    let element = code.emit(Operation::GetElement(representation(ty)), &[sequence, position]);
    element.expect("reading an element has a result")
}

/// It joins halves, because appending one element at a time takes quadratic time.
fn define_join(module: &ModuleBuilder, scalar: Scalar) -> FunctionId {
    let join = module.declare_function("join", &[Any, Int, Int], Any);
    let mut code = module.define_function(join);
    let [sequence, from, to] = [0, 1, 2].map(|position| code.parameter(position));
    let count = code.primitive(Primitive::IntSubtract, &[to, from]);
    let [has_none, has_one] = [0, 1].map(|few| code.compare_with(Comparison::Equal, count, few));
    code.when(has_none, |code| {
        let nothing = code.string("");
        code.return_value(nothing);
    });
    code.when(has_one, |code| {
        let only = element(code, Type::Scalar(scalar), sequence, from);
        let text = scalar_text(code, only, scalar);
        code.return_value(text);
    });
    let (sum, two) = (code.primitive(Primitive::IntAdd, &[from, to]), code.int(2));
    let middle = code.primitive(Primitive::IntDivide, &[sum, two]);
    let [left, right] =
        [[from, middle], [middle, to]].map(|[from, to]| code.call(join, &[sequence, from, to]));
    let text = code.text(&[Shown(left), Fixed(","), Shown(right)]);
    code.return_value(text);
    code.finish();
    join
}
