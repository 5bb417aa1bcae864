//! The names that people bring from other languages, and how HULK says the same.

use hulk_source::Diagnostic;

use crate::{At, Decorate, Reporter};

#[derive(Clone, Copy)]
pub(crate) enum Habit {
    /// It only goes by another name.
    Spelt(&'static str),
    /// There is no such thing: this is what to do instead, and how to get there.
    Absent(&'static str, Option<Rewrite>),
    /// Likewise, for a word that nobody takes for a name.
    Keyword(&'static str, Option<Rewrite>),
    /// It is not built in, and this is its declaration.
    Undeclared(&'static str),
}

/// The edits that `dialects` can make for a habit.
#[derive(Clone, Copy)]
pub(crate) enum Rewrite {
    /// `len(v)` to `v.size()`.
    Size,
    /// `str(x)` to `"" @ x`.
    Text,
    /// `pow(a, b)` to `a ^ b`.
    Power,
    /// `ln(x)` to `log(E, x)`.
    NaturalLog,
    /// `not(x)` to `!(x)`.
    Negation,
    /// `Math.sqrt` to `sqrt`.
    DropQualifier,
    /// `console.log` to `print`.
    Print,
    /// `super.m()` to `base()`.
    Base,
    Return,
    Declare(&'static str),
}

impl Habit {
    pub(crate) fn of_variable(name: &str) -> Option<Habit> {
        use Habit::*;
        Some(match name {
            "this" | "Self" | "este" | "esto" => Spelt("self"),
            "True" | "TRUE" | "verdadero" | "Verdadero" | "cierto" => Spelt("true"),
            "False" | "FALSE" | "falso" | "Falso" => Spelt("false"),
            "null" | "nil" | "None" | "undefined" | "NULL" | "nullptr" | "nulo" => Keyword(
                "give the empty case a type of its own, as in `type Empty inherits List {}`",
                None,
            ),
            "break" | "continue" => Keyword("put the test in the condition of a `while`", None),
            "pass" => Spelt("{}"),
            "Math" | "math" => Absent(
                "its functions stand alone, as in `sqrt(x)` and `PI`",
                Some(Rewrite::DropQualifier),
            ),
            "console" | "Console" | "System" => {
                Absent("to show a value, write `print(x)`", Some(Rewrite::Print))
            }
            _ => return Habit::of_any_name(name),
        })
    }

    pub(crate) fn of_function(name: &str) -> Option<Habit> {
        use Habit::*;
        Some(match name {
            "println" | "printf" | "puts" | "echo" | "write" | "writeln" | "imprimir"
            | "imprime" | "escribir" => Spelt("print"),
            "random" | "aleatorio" => Spelt("rand"),
            "rango" => Spelt("range"),
            "raiz" | "raíz" => Spelt("sqrt"),
            "sen" | "seno" => Spelt("sin"),
            "coseno" => Spelt("cos"),
            "len" | "length" | "size" => {
                Absent("the length of a vector is `v.size()`", Some(Rewrite::Size))
            }
            "pow" => Absent("a power is written `a ^ b`", Some(Rewrite::Power)),
            "ln" => Absent("the natural logarithm is `log(E, x)`", Some(Rewrite::NaturalLog)),
            "str" | "String" | "string" | "toString" | "to_string" => {
                Absent("`\"\" @ value` gives the text of a value", Some(Rewrite::Text))
            }
            "not" => Keyword("a negation is written `!`", Some(Rewrite::Negation)),
            "input" | "read" | "readLine" | "leer" => Absent("a program cannot read input", None),
            "abs" => Undeclared("function abs(x) => if (x < 0) -x else x;"),
            "min" => Undeclared("function min(a, b) => if (a < b) a else b;"),
            "max" => Undeclared("function max(a, b) => if (a > b) a else b;"),
            "tan" => Undeclared("function tan(x) => sin(x) / cos(x);"),
            "floor" => Undeclared("function floor(x) => x - x % 1 - (if (x % 1 < 0) 1 else 0);"),
            "ceil" => Undeclared("function ceil(x) => x - x % 1 + (if (x % 1 > 0) 1 else 0);"),
            "round" | "trunc" | "int" => Absent("`x - x % 1` is the whole part of a number", None),
            _ => return Habit::of_any_name(name),
        })
    }

    /// For what is written like a call with a block after it: `mientras (c) { ... }`.
    pub(crate) fn of_statement(name: &str) -> Option<Habit> {
        let name = name.to_lowercase();
        let is_near = |keyword| strsim::osa_distance(&name, keyword) <= 1;
        match name.as_str() {
            _ if name == "mientras" || is_near("while") => Some(Habit::Spelt("while")),
            "si" | "if" | "fi" | "iff" => Some(Habit::Spelt("if")),
            _ => None,
        }
    }

    fn of_any_name(name: &str) -> Option<Habit> {
        Some(match name {
            "return" | "retornar" | "devolver" => {
                Habit::Keyword("a body has the value of its last expression", Some(Rewrite::Return))
            }
            "super" => Habit::Keyword(
                "`base(...)` calls the parent's version of the enclosing method",
                Some(Rewrite::Base),
            ),
            _ => return None,
        })
    }

    pub(crate) fn of_type(name: &str) -> Option<Habit> {
        use Habit::*;
        Some(match name.to_lowercase().as_str() {
            "int" | "integer" | "float" | "double" | "real" | "num" | "long" | "entero"
            | "numero" | "número" => Spelt("Number"),
            "str" | "char" | "text" | "cadena" | "texto" => Spelt("String"),
            "bool" | "booleano" => Spelt("Boolean"),
            "any" | "void" | "unit" | "objeto" => Spelt("Object"),
            "vector" | "array" | "list" => {
                Absent("the type of a vector is written like `Number[]`", None)
            }
            "function" | "func" => {
                Absent("the type of a function is written like `(Number) -> Boolean`", None)
            }
            _ => return None,
        })
    }
}

impl Reporter<'_> {
    /// Explains the habit in the error of the undefined `name`.
    pub(crate) fn with_habit(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        name: &str,
        habit: Habit,
    ) -> Diagnostic {
        let not_built_in = "this is not built into HULK";
        let (diagnostic, rewrite) = match habit {
            Habit::Spelt(word) => {
                let help = format!("in HULK this is `{word}`");
                return diagnostic.with_help(help).with_correction(at.span, word);
            }
            Habit::Absent(help, rewrite) => {
                (diagnostic.with_label(not_built_in).with_help(help), rewrite)
            }
            Habit::Undeclared(function) => (
                diagnostic.with_label(not_built_in).with_help(format!("declare it: `{function}`")),
                Some(Rewrite::Declare(function)),
            ),
            Habit::Keyword(help, rewrite) => {
                let diagnostic =
                    Diagnostic { message: format!("HULK has no `{name}`"), ..diagnostic };
                (diagnostic.with_label("this name means nothing here").with_help(help), rewrite)
            }
        };
        diagnostic.with_certain(rewrite.and_then(|it| self.rewrite(at, it)))
    }
}
