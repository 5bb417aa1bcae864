//! The names that people bring from other languages, and how HULK says the same.

use hulk_source::Diagnostic;

pub(crate) enum Habit {
    /// It only goes by another name.
    Spelt(&'static str),
    /// There is no such thing, and this is what to do instead.
    Absent(&'static str),
    /// Likewise, for a word that nobody takes for a name.
    Keyword(&'static str),
}

impl Habit {
    pub(crate) fn of_variable(name: &str) -> Option<Habit> {
        Some(match name {
            "this" => Habit::Spelt("self"),
            "True" | "TRUE" => Habit::Spelt("true"),
            "False" | "FALSE" => Habit::Spelt("false"),
            "null" | "nil" | "None" | "undefined" | "NULL" | "nullptr" => Habit::Keyword(
                "give the empty case a type of its own, as in `type Empty inherits List {}`",
            ),
            "break" | "continue" => Habit::Keyword("put the test in the condition of a `while`"),
            "pass" => Habit::Keyword("`{}` is the expression that does nothing"),
            "Math" | "math" => Habit::Absent("its functions stand alone, as in `sqrt(x)` and `PI`"),
            "console" | "Console" | "System" => Habit::Absent("to show a value, write `print(x)`"),
            _ => return Habit::of_any_name(name),
        })
    }

    pub(crate) fn of_function(name: &str) -> Option<Habit> {
        Some(match name {
            "println" | "printf" | "puts" | "echo" | "write" | "writeln" => Habit::Spelt("print"),
            "random" => Habit::Spelt("rand"),
            "len" | "length" | "size" => Habit::Absent("the length of a vector is `v.size()`"),
            "pow" => Habit::Absent("a power is written `a ^ b`"),
            "ln" => Habit::Absent("the natural logarithm is `log(E, x)`"),
            "str" | "toString" => Habit::Absent("`\"\" @ value` gives the text of a value"),
            "input" | "read" | "readLine" => Habit::Absent("a program cannot read input"),
            "abs" => Habit::Absent("declare it: `function abs(x) => if (x < 0) -x else x;`"),
            "min" => Habit::Absent("declare it: `function min(a, b) => if (a < b) a else b;`"),
            "max" => Habit::Absent("declare it: `function max(a, b) => if (a > b) a else b;`"),
            "tan" => Habit::Absent("declare it: `function tan(x) => sin(x) / cos(x);`"),
            "floor" | "ceil" | "round" | "trunc" | "int" => {
                Habit::Absent("`x - x % 1` is the whole part of a number")
            }
            _ => return Habit::of_any_name(name),
        })
    }

    fn of_any_name(name: &str) -> Option<Habit> {
        Some(match name {
            "return" => Habit::Keyword("a body has the value of its last expression"),
            "super" => {
                Habit::Keyword("`base(...)` calls the parent's version of the enclosing method")
            }
            _ => return None,
        })
    }

    pub(crate) fn of_type(name: &str) -> Option<Habit> {
        Some(match name.to_lowercase().as_str() {
            "int" | "integer" | "float" | "double" | "real" | "num" | "long" => {
                Habit::Spelt("Number")
            }
            "str" | "char" => Habit::Spelt("String"),
            "bool" => Habit::Spelt("Boolean"),
            "any" | "void" | "unit" => Habit::Spelt("Object"),
            "vector" | "array" | "list" => {
                Habit::Absent("the type of a vector is written like `Number[]`")
            }
            "function" | "func" => {
                Habit::Absent("the type of a function is written like `(Number) -> Boolean`")
            }
            _ => return None,
        })
    }

    /// Adds itself to the error of the undefined name.
    pub(crate) fn explain(self, diagnostic: Diagnostic, name: &str) -> Diagnostic {
        let span = diagnostic.primary.span;
        match self {
            Habit::Spelt(word) => diagnostic
                .with_help(format!("in HULK this is `{word}`"))
                .with_suggestion(span, word),
            Habit::Absent(help) => {
                diagnostic.with_label("this is not built into HULK").with_help(help)
            }
            Habit::Keyword(help) => {
                let message = format!("HULK has no `{name}`");
                Diagnostic { message, ..diagnostic }
                    .with_label("this name means nothing here")
                    .with_help(help)
            }
        }
    }
}
