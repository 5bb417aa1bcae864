//! What is said of a symbol in prose: the comment above its declaration, or a built-in's description.

use hulk_sema::semantics::Symbol;
use hulk_source::SymbolKind;
use hulk_syntax::SyntaxKind::*;

use super::{HulkAnalysis, tokens};
use crate::comments::comment_above;

impl HulkAnalysis<'_> {
    pub(crate) fn documentation(&self, symbol: Symbol) -> Option<String> {
        if symbol.is_built_in() {
            return built_in(symbol).map(str::to_owned);
        }
        // Finding the methods behind a synthesised protocol's takes a search of the program.
        if symbol.kind() == SymbolKind::Method && symbol.owner().is_none() {
            return None;
        }
        let name = *self.semantics.declaration_spans(symbol).first()?;
        let root = self.parse(name.file).syntax();
        let declaration = tokens::at(&root, name.range.start())?.parent()?.parent()?;
        let declaration = match declaration.parent() {
            // The comment above a `let` speaks of its first variable.
            Some(binding) if binding.kind() == LET_BINDING && binding.prev_sibling().is_none() => {
                binding.parent()?
            }
            _ => declaration,
        };
        let start = declaration.text_range().start();
        let before = tokens::backwards(&root, start).filter_map(tokens::classify);
        comment_above(name.file.text(self.db), start, before)
    }
}

fn built_in(symbol: Symbol) -> Option<&'static str> {
    Some(match symbol.name() {
        "print" => {
            "Writes the value and a line end. The call has the value and type of its argument."
        }
        "sqrt" => "The square root.",
        "sin" => "The sine of an angle in radians.",
        "cos" => "The cosine of an angle in radians.",
        "exp" => "`E` to the power `x`.",
        "log" => "The logarithm of `x` in the given base.",
        "rand" => "A random number between 0 and 1.",
        "range" => "The numbers from `from` in steps of 1, up to `to` and without it.",
        "PI" => "The ratio of a circle's circumference to its diameter.",
        "E" => "The base of the natural logarithm.",
        "Object" => "The type to which every value conforms.",
        "Number" => "A 64-bit floating-point number.",
        "String" => "A text. `@` joins two, and `@@` puts a space between them.",
        "Boolean" => "`true` or `false`.",
        "Range" => "The numbers from `min` in steps of 1, up to `max` and without it.",
        "Iterable" => "What a `for` loop can go through once. It is the same as `Object*`.",
        "Enumerable" => "What a `for` loop can go through again and again.",
        "next" => "Moves to the next element, and says whether there is one.",
        "current" => "The element that `next` has moved to.",
        "iter" => "A new iterator over the elements.",
        "size" => "The number of elements.",
        _ => return None,
    })
}
