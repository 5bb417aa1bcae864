//! What an editor shows of the names that no program declares.

use hulk_language_kit::index::Symbol;
use hulk_source::SymbolKind;

pub(super) fn receiver() -> Symbol {
    let built_in = Some("The object on which the method was called.");
    Symbol { built_in, ..Symbol::new("self", SymbolKind::Receiver, "self : SELF_TYPE".to_owned()) }
}

/// The types that are no classes.
pub(super) fn special_types() -> [Symbol; 2] {
    ["SELF_TYPE", "Void"].map(|name| Symbol {
        built_in: Some(describe(name)),
        ..Symbol::new(name, SymbolKind::Type, name.to_owned())
    })
}

/// Of a class or method of the prelude, or a special type.
pub(super) fn describe(name: &str) -> &'static str {
    match name {
        "Object" => "The class from which every other descends.",
        "IO" => "Reads the program's input and writes its output.",
        "Int" => "A 32-bit integer. Its arithmetic wraps around.",
        "Bool" => "`true` or `false`.",
        "String" => "A text. `+` joins two.",
        "SELF_TYPE" => "The class of `self`, which may be a descendant of this one.",
        "Void" => "The result of a method that gives nothing. A call to it is void.",
        "abort" => "Stops the program with an error.",
        "type_name" => "The name of the object's class.",
        "copy" => "A new object whose attributes have the same values.",
        "out_string" | "out_int" | "out_bool" => {
            "Writes the value with no line end, and gives its receiver."
        }
        "in_string" | "in_int" | "in_bool" => "Reads the value from a line of input.",
        "length" => "The number of characters.",
        "concat" => "This string, followed by `s`.",
        "substr" => "The `n` characters from position `i`, which counts from 0.",
        _ => "",
    }
}
