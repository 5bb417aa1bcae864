//! Why a program stops early, and the wording of each reason.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hulk_ir::{ErrorCode, Module, SiteId, UnsetUse};

use crate::text::write_float;

#[derive(Debug)]
pub enum Fault {
    FloatIndex {
        index: f64,
        length: i64,
    },
    IntIndex {
        index: i64,
        length: i64,
    },
    BadLength(f64),
    Unset(UnsetUse),
    StackOverflow,
    OutOfMemory,
    DivisionByZero,
    IntegerOverflow,
    BadSubstring {
        start: i64,
        count: i64,
        length: i64,
    },
    Input(io::Error),
    Output(io::Error),
    /// An error that the program's front end has worded.
    Raised {
        code: ErrorCode,
        message: String,
    },
    /// The reader of the output has gone, which ends the program quietly.
    OutputClosed,
    /// A bug in `hulk`, on its way past compiled code.
    Panic(Box<dyn std::any::Any + Send>),
}

/// A fault, and where it happened.
#[derive(Debug)]
pub struct Failure {
    pub fault: Fault,
    /// The site of the instruction that failed, then that of each open call, innermost first.
    pub sites: Vec<SiteId>,
}

impl Fault {
    /// Keeps a panic from unwinding into compiled code, which has no tables for it.
    #[inline]
    pub fn catch<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(Fault::Panic(payload)))
    }

    pub(crate) fn code(&self) -> ErrorCode {
        match self {
            Fault::FloatIndex { .. } | Fault::IntIndex { .. } => ErrorCode::BAD_INDEX,
            Fault::BadLength(_) => ErrorCode::BAD_LENGTH,
            Fault::Unset(_) => ErrorCode::UNSET_VALUE,
            Fault::StackOverflow => ErrorCode::STACK_OVERFLOW,
            Fault::OutOfMemory => ErrorCode::OUT_OF_MEMORY,
            Fault::DivisionByZero => ErrorCode::DIVISION_BY_ZERO,
            Fault::IntegerOverflow => ErrorCode::INTEGER_OVERFLOW,
            Fault::BadSubstring { .. } => ErrorCode::BAD_SUBSTRING,
            Fault::Input(_) | Fault::Output(_) => ErrorCode::INPUT_OUTPUT,
            Fault::Raised { code, .. } => *code,
            Fault::OutputClosed | Fault::Panic(_) => unreachable!("{self:?} is not reported"),
        }
    }

    pub(crate) fn message(&self, module: &Module) -> String {
        match *self {
            Fault::FloatIndex { index, .. } if index.is_nan() || index.trunc() != index => {
                format!("index {} is not a whole number", number(index))
            }
            Fault::FloatIndex { index, length } => out_of_range(&number(index), length),
            Fault::IntIndex { index, length } => out_of_range(&index.to_string(), length),
            Fault::BadLength(length) => {
                let flaw = if length < 0.0 { "is negative" } else { "is not a whole number" };
                format!("cannot make a vector of length {}, which {flaw}", number(length))
            }
            Fault::Unset(usage) => module.unset_message(usage),
            Fault::StackOverflow => "stack overflow: more than 100,000 nested calls".into(),
            Fault::OutOfMemory => "out of memory".into(),
            Fault::DivisionByZero => "division by zero".into(),
            Fault::IntegerOverflow => "integer overflow: the result does not fit in 64 bits".into(),
            Fault::BadSubstring { start, count, length } => format!(
                "a substring of length {count} from position {start} is outside a string of length \
                 {length}"
            ),
            Fault::Input(ref error) => format!("cannot read the input: {error}"),
            Fault::Output(ref error) => format!("cannot write the output: {error}"),
            Fault::Raised { ref message, .. } => message.clone(),
            Fault::OutputClosed | Fault::Panic(_) => unreachable!("{self:?} is not reported"),
        }
    }

    pub(crate) fn help(&self) -> Option<&'static str> {
        match self {
            Fault::StackOverflow => {
                Some("check that the recursion has a case that ends it, or use a loop")
            }
            Fault::OutOfMemory => {
                Some("the program needs more than the heap's limit, which `--max-heap` sets")
            }
            _ => None,
        }
    }
}

fn number(value: f64) -> String {
    let mut text = Vec::new();
    write_float(value, &mut text);
    String::from_utf8_lossy(&text).into()
}

fn out_of_range(index: &str, length: i64) -> String {
    match length {
        0 => format!("index {index} is out of range: there are no elements"),
        1 => format!("index {index} is out of range: the only index is 0"),
        _ => format!("index {index} is out of range: the indices go from 0 to {}", length - 1),
    }
}
