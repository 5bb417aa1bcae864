//! The run-time errors, whose messages are put together by the running program.

use hulk_ir::{ErrorCode, FunctionBuilder, Value};
use hulk_language_kit::Piece::{self, Fixed, Shown};
use hulk_language_kit::{Flow, quote};

#[derive(Clone, Copy)]
pub(crate) enum Failure<'a> {
    NoValue {
        variable: &'a str,
    },
    NoSuchPosition {
        variable: &'a str,
        position: Value,
        length: Value,
    },
    EmptySequence,
    /// With the text of some variables' values.
    FalseAssertion(&'a [(&'a str, Value)]),
    BadlyDesignedAssertion {
        cause: Value,
    },
    NegativeProgress(Value),
    NoProgress {
        previous: Value,
        current: Value,
    },
    NoReturn {
        function: &'a str,
    },
}

impl Failure<'_> {
    pub(crate) fn code(self) -> ErrorCode {
        ErrorCode(match self {
            Failure::NoValue { .. } => 201,
            Failure::NoSuchPosition { .. } => 202,
            Failure::EmptySequence => 203,
            Failure::FalseAssertion(_) => 204,
            Failure::BadlyDesignedAssertion { .. } => 205,
            Failure::NegativeProgress(_) | Failure::NoProgress { .. } => 206,
            Failure::NoReturn { .. } => 207,
        })
    }

    pub(crate) fn message(self, code: &mut FunctionBuilder) -> Value {
        match self {
            Failure::NoValue { variable } => {
                code.string(&format!("{} has no value yet", quote(variable)))
            }
            Failure::NoSuchPosition { variable, position, length } => {
                let start = format!("{} has no position ", quote(variable));
                code.text(&[
                    Fixed(&start),
                    Shown(position),
                    Fixed(": its length is "),
                    Shown(length),
                ])
            }
            Failure::EmptySequence => code.string("an empty sequence has no last position"),
            Failure::FalseAssertion(values) => {
                let mut pieces: Vec<Piece<'_>> = vec![Fixed("the assertion is false")];
                for (index, &(name, value)) in values.iter().enumerate() {
                    let separator = if index == 0 { " with " } else { ", " };
                    pieces.extend([Fixed(separator), Fixed(name), Fixed(" = "), Shown(value)]);
                }
                code.text(&pieces)
            }
            Failure::BadlyDesignedAssertion { cause } => {
                code.text(&[Fixed("the assertion is badly designed: "), Shown(cause)])
            }
            Failure::NegativeProgress(value) => {
                code.text(&[Fixed("the progress of this loop is negative: "), Shown(value)])
            }
            Failure::NoProgress { previous, current } => code.text(&[
                Fixed("the progress of this loop did not decrease: it went from "),
                Shown(previous),
                Fixed(" to "),
                Shown(current),
            ]),
            Failure::NoReturn { function } => {
                code.string(&format!("the function {} ended without a `dev`", quote(function)))
            }
        }
    }
}
