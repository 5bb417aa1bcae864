//! What an instruction can do, with the types and effects of each operation.

use std::hash::{Hash, Hasher};

use crate::Type::{self, Any, Bool, Float, Int};
use crate::{ClassId, ClassSetId, FieldId, FunctionId, GlobalId, SelectorId, StringId};

/// The comment on each operation lists its operands. None checks more than it says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Constant(Constant),
    Primitive(Primitive),
    Builtin(Builtin),
    /// `(arguments...)`
    Call(FunctionId),
    /// `(receiver, arguments...)`. The receiver is set, and of a class under `within` if given.
    CallMethod {
        selector: SelectorId,
        within: Option<ClassId>,
    },
    /// `(fields...)`: the first fields in the order of the layout. The rest are zero.
    New(ClassId),
    /// `(object)`
    GetField(FieldId),
    /// `(object, value)`
    SetField(FieldId),
    /// `(length: Int, element)`: a vector that repeats the element. The length is not negative.
    NewVector(ClassId),
    /// `(elements...)`
    VectorOf(ClassId),
    /// `(vector, index: Int)`
    GetElement(Type),
    /// `(vector, index: Int, value)`
    SetElement(Type),
    /// `(vector) -> Int`: 0 in a new vector.
    GetCursor,
    /// `(vector, cursor: Int)`
    SetCursor,
    GetGlobal(GlobalId),
    /// `(value)`
    SetGlobal(GlobalId),
    /// `(value: Any) -> Bool`. The unset value is in no set.
    IsInstance(ClassSetId),
    /// Like `IsInstance`, for a value that is known to be a string, a vector or an object.
    HasClass(ClassSetId),
    /// `(value: Any)`: fails if it is unset.
    CheckSet(UnsetUse),
    /// Fails where a call at this site would nest too deeply. It stands for an inlined call.
    CheckDepth,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    /// The bits of an `f64`.
    Float(u64),
    Int(i64),
    Bool(bool),
    Unset,
    /// Like `Unset`, for an element that is sure to be replaced before anything reads it.
    Placeholder,
    String(StringId),
}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(match *self {
            // Most floats differ only in their high bits, which a quick hash all but ignores.
            Constant::Float(bits) => bits ^ bits.swap_bytes(),
            Constant::Int(number) => number as u64,
            Constant::Bool(truth) => truth.into(),
            Constant::String(string) => string.0.into(),
            Constant::Unset | Constant::Placeholder => 0,
        });
    }
}

impl Constant {
    pub fn float(number: f64) -> Constant {
        Constant::Float(number.to_bits())
    }

    /// The value whose bits are all zero.
    pub fn zero(ty: Type) -> Constant {
        match ty {
            Float => Constant::Float(0),
            Int => Constant::Int(0),
            Bool => Constant::Bool(false),
            Any => Constant::Unset,
        }
    }

    pub fn ty(self) -> Type {
        match self {
            Constant::Float(_) => Float,
            Constant::Int(_) => Int,
            Constant::Bool(_) => Bool,
            Constant::Unset | Constant::Placeholder | Constant::String(_) => Any,
        }
    }
}

/// What the program was about to do with a value, for the message if it is unset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnsetUse {
    Call(SelectorId),
    Field(FieldId),
    Index,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// The result depends on the operands alone.
    Pure,
    /// Like `Pure`, or else a run-time error.
    Checks,
    /// The result depends on memory that can change.
    Reads,
    /// Changes memory.
    Writes,
    /// Makes a value, so the collector may run and memory may run out.
    Allocates,
    /// Touches the outside world, or can both fail and allocate. The collector may run.
    External,
    /// Runs a function of the module.
    Calls,
}

macro_rules! operations {
    ($(#[$meta:meta])* $kind:ident {
        $($(#[$doc:meta])*
        $name:ident $text:literal ($($parameter:ident),*) -> $result:expr, $effect:ident;)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $kind {
            $($(#[$doc])* $name,)*
        }

        impl $kind {
            pub const ALL: &[$kind] = &[$($kind::$name),*];

            /// Its spelling in the text form.
            pub fn name(self) -> &'static str {
                match self { $($kind::$name => $text,)* }
            }

            pub fn parameters(self) -> &'static [Type] {
                match self { $($kind::$name => &[$($parameter),*],)* }
            }

            pub fn result(self) -> Option<Type> {
                match self { $($kind::$name => $result.into(),)* }
            }

            pub fn effect(self) -> Effect {
                match self { $($kind::$name => Effect::$effect,)* }
            }
        }
    };
}

operations! {
    /// An operation that never allocates, and that engines mostly do in line.
    Primitive {
        FloatAdd "float.add" (Float, Float) -> Float, Pure;
        FloatSubtract "float.subtract" (Float, Float) -> Float, Pure;
        FloatMultiply "float.multiply" (Float, Float) -> Float, Pure;
        FloatDivide "float.divide" (Float, Float) -> Float, Pure;
        /// Has the sign of its left operand.
        FloatRemainder "float.remainder" (Float, Float) -> Float, Pure;
        FloatPower "float.power" (Float, Float) -> Float, Pure;
        FloatNegate "float.negate" (Float) -> Float, Pure;
        Sqrt "sqrt" (Float) -> Float, Pure;
        Sin "sin" (Float) -> Float, Pure;
        Cos "cos" (Float) -> Float, Pure;
        Exp "exp" (Float) -> Float, Pure;
        /// `(base, x)`
        Log "log" (Float, Float) -> Float, Pure;
        FloatEqual "float.equal" (Float, Float) -> Bool, Pure;
        FloatLess "float.less" (Float, Float) -> Bool, Pure;
        FloatLessEqual "float.less_equal" (Float, Float) -> Bool, Pure;
        /// Wraps at 64 bits, like the next two.
        IntAdd "int.add" (Int, Int) -> Int, Pure;
        IntSubtract "int.subtract" (Int, Int) -> Int, Pure;
        IntMultiply "int.multiply" (Int, Int) -> Int, Pure;
        /// Truncates toward zero, wraps, and fails on a zero divisor.
        IntDivide "int.divide" (Int, Int) -> Int, Checks;
        /// Has the sign of its left operand. The right one must be positive.
        IntRemainder "int.remainder" (Int, Int) -> Int, Pure;
        /// The low 32 bits, sign-extended: after an operation, it makes that one wrap at 32 bits.
        IntWrap32 "int.wrap32" (Int) -> Int, Pure;
        /// Fails on overflow, like the next two.
        CheckedAdd "checked.add" (Int, Int) -> Int, Checks;
        CheckedSubtract "checked.subtract" (Int, Int) -> Int, Checks;
        CheckedMultiply "checked.multiply" (Int, Int) -> Int, Checks;
        IntEqual "int.equal" (Int, Int) -> Bool, Pure;
        IntLess "int.less" (Int, Int) -> Bool, Pure;
        IntLessEqual "int.less_equal" (Int, Int) -> Bool, Pure;
        Not "not" (Bool) -> Bool, Pure;
        And "and" (Bool, Bool) -> Bool, Pure;
        Or "or" (Bool, Bool) -> Bool, Pure;
        BoolEqual "bool.equal" (Bool, Bool) -> Bool, Pure;
        BoolToInt "bool.to_int" (Bool) -> Int, Pure;
        IntToFloat "int.to_float" (Int) -> Float, Pure;
        /// Toward zero, within plus and minus 2^62. NaN gives the least.
        FloatTruncate "float.truncate" (Float) -> Int, Pure;
        /// Makes an `Any`, with no allocation, like the next two.
        BoxFloat "float.box" (Float) -> Any, Pure;
        BoxInt "int.box" (Int) -> Any, Pure;
        BoxBool "bool.box" (Bool) -> Any, Pure;
        /// Trusts that the operand holds this type, like the next two.
        UnboxFloat "float.unbox" (Any) -> Float, Pure;
        UnboxInt "int.unbox" (Any) -> Int, Pure;
        UnboxBool "bool.unbox" (Any) -> Bool, Pure;
        IsUnset "is_unset" (Any) -> Bool, Pure;
        /// Whether the bits are the same: identity, for operands that are not floats or strings.
        Identical "identical" (Any, Any) -> Bool, Pure;
        /// Numbers, booleans and strings by value, everything else by identity.
        Equal "equal" (Any, Any) -> Bool, Pure;
        /// The number of elements of a vector, which must be set.
        Length "length" (Any) -> Int, Pure;
        /// `(vector, index)`: fails unless the index is whole and in range. The vector must be set.
        CheckFloatIndex "float.check_index" (Any, Float) -> Int, Checks;
        CheckIntIndex "int.check_index" (Any, Int) -> Int, Checks;
        /// Fails unless the operand is whole and not negative. A huge one saturates.
        CheckLength "check_length" (Float) -> Int, Checks;
    }
}

operations! {
    /// An operation that the runtime does for both engines.
    Builtin {
        /// Joins the text forms of any number of operands into a string.
        Concatenate "concatenate" (Any) -> Any, Allocates;
        /// Writes the text form and a line end.
        Print "print" (Any) -> None, External;
        /// Writes the text form.
        Write "write" (Any) -> None, External;
        /// A line of input without its line end; empty at the end of the input.
        ReadLine "read_line" () -> Any, External;
        /// A number in [0, 1).
        Random "random" () -> Float, Writes;
        /// The decimal text of any 64-bit integer.
        IntText "int.text" (Int) -> Any, Allocates;
        /// The 32-bit integer that a string starts with, after blanks; otherwise 0.
        ParseInt "string.parse_int" (Any) -> Int, Pure;
        /// Whether a string, trimmed, is `1` or `true` in any case.
        ParseBool "string.parse_bool" (Any) -> Bool, Pure;
        /// Counts characters.
        StringLength "string.length" (Any) -> Int, Pure;
        /// `(string, start, count)`, in characters. Fails outside the string.
        Substring "string.slice" (Any, Int, Int) -> Any, External;
        /// -1, 0 or 1, by character codes.
        CompareStrings "string.compare" (Any, Any) -> Int, Pure;
        /// The name of the run-time class; `null` for the unset value.
        ClassName "class_name" (Any) -> Any, Allocates;
        /// A shallow copy of an object or vector; any other value itself.
        Copy "copy" (Any) -> Any, Allocates;
        /// `(vector, length)`: a copy, cut or filled with placeholders.
        Resize "resize" (Any, Int) -> Any, Allocates;
        /// Whether two vectors of `Int` or of `Bool` have the same elements.
        SameElements "same_elements" (Any, Any) -> Bool, Reads;
    }
}

impl Type {
    /// The conversion of this type to `Any`.
    pub(crate) fn boxing(self) -> Option<Primitive> {
        match self {
            Float => Some(Primitive::BoxFloat),
            Int => Some(Primitive::BoxInt),
            Bool => Some(Primitive::BoxBool),
            Any => None,
        }
    }

    /// The conversion of `Any` to this type.
    pub(crate) fn unboxing(self) -> Option<Primitive> {
        match self {
            Float => Some(Primitive::UnboxFloat),
            Int => Some(Primitive::UnboxInt),
            Bool => Some(Primitive::UnboxBool),
            Any => None,
        }
    }
}

impl Operation {
    pub fn effect(self) -> Effect {
        use Operation::*;
        match self {
            Primitive(primitive) => primitive.effect(),
            Builtin(builtin) => builtin.effect(),
            Constant(_) | IsInstance(_) | HasClass(_) => Effect::Pure,
            Call(_) | CallMethod { .. } => Effect::Calls,
            New(_) | NewVector(_) | VectorOf(_) => Effect::Allocates,
            GetField(_) | GetElement(_) | GetCursor | GetGlobal(_) => Effect::Reads,
            SetField(_) | SetElement(_) | SetCursor | SetGlobal(_) => Effect::Writes,
            CheckSet(_) | CheckDepth => Effect::Checks,
        }
    }

    /// Whether objects can move while it runs.
    pub fn may_collect(self) -> bool {
        matches!(self.effect(), Effect::Allocates | Effect::External | Effect::Calls)
    }

    /// Whether it can be in the call stack of a run-time error, and so needs a site.
    pub fn may_fail(self) -> bool {
        self.may_collect() || self.effect() == Effect::Checks
    }

    /// The types of its operands, given how many it has, and of its result.
    pub(crate) fn signature(
        self,
        module: &crate::Module,
        count: usize,
    ) -> (smallvec::SmallVec<[Type; 8]>, Option<Type>) {
        use Operation::*;
        let of = |parameters: &[Type], result: Option<Type>| (parameters.into(), result);
        let element = |class| module.element_type(class).unwrap_or(Any);
        match self {
            Constant(constant) => of(&[], Some(constant.ty())),
            Primitive(primitive) => of(primitive.parameters(), primitive.result()),
            Builtin(self::Builtin::Concatenate) => (smallvec::smallvec![Any; count], Some(Any)),
            Builtin(builtin) => of(builtin.parameters(), builtin.result()),
            Call(function) => {
                let function = &module.functions[function];
                (function.parameter_types().collect(), Some(function.result))
            }
            CallMethod { selector, .. } => {
                let selector = &module.selectors[selector];
                of(&selector.parameters, Some(selector.result))
            }
            New(_) if count == 0 => of(&[], Some(Any)),
            New(class) => {
                let fields = module.all_fields(class).into_iter().take(count);
                (fields.map(|field| module.fields[field].ty).collect(), Some(Any))
            }
            GetField(field) => of(&[Any], Some(module.fields[field].ty)),
            SetField(field) => of(&[Any, module.fields[field].ty], None),
            NewVector(class) => of(&[Int, element(class)], Some(Any)),
            VectorOf(class) => (smallvec::smallvec![element(class); count], Some(Any)),
            GetElement(ty) => of(&[Any, Int], Some(ty)),
            SetElement(ty) => of(&[Any, Int, ty], None),
            GetCursor => of(&[Any], Some(Int)),
            SetCursor => of(&[Any, Int], None),
            GetGlobal(global) => of(&[], Some(module.globals[global].ty)),
            SetGlobal(global) => of(&[module.globals[global].ty], None),
            IsInstance(_) | HasClass(_) => of(&[Any], Some(Bool)),
            CheckSet(_) => of(&[Any], None),
            CheckDepth => of(&[], None),
        }
    }
}
