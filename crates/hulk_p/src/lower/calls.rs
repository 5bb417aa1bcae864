//! Calls: to functions by value, to procedures by reference, and to the built-ins.

use hulk_ir::{Builtin, Primitive, Value};
use hulk_language_kit::{Comparison, Flow, Piece};

use super::BodyLowering;
use super::variables::Storage;
use crate::body::{BodyKind, BuiltIn, Call, ExprId};
use crate::messages::run_time::Failure;
use crate::syntax::lex;

impl BodyLowering<'_, '_> {
    /// All the results. A sequence among them belongs to no variable.
    pub(super) fn call(&mut self, call: &Call) -> Vec<Value> {
        if let Some(built_in) = BuiltIn::named(&call.name.text) {
            return self.built_in(built_in, call).into_iter().collect();
        }
        let callee = &self.program.routines[&call.name.text];
        let is_procedure = callee.kind == BodyKind::Procedure;
        let pass = if is_procedure { Self::cell_for } else { Self::value };
        let arguments: Vec<Value> = call.arguments.iter().map(|id| pass(self, *id)).collect();
        let first = self.at(call.name.spot).call(callee.function, &arguments);
        let further = callee.further_results.iter().map(|global| self.code.get_global(*global));
        (!is_procedure).then_some(first).into_iter().chain(further).collect()
    }

    /// The cell of a variable that can be changed, or a new one with a copy of any other argument.
    fn cell_for(&mut self, id: ExprId) -> Value {
        if let Some(Storage::Cell { object, .. }) = self.storage(id) {
            return object;
        }
        let fields = [self.owned_value(id), self.code.bool(true)];
        self.code.new_object(self.program.support.cell(self.typed.types[id]).class, &fields)
    }

    fn built_in(&mut self, built_in: BuiltIn, call: &Call) -> Option<Value> {
        if built_in == BuiltIn::Show {
            call.arguments.iter().for_each(|argument| self.show(*argument));
            return None;
        }
        let sequence = self.value(call.arguments[0]);
        let length = self.code.primitive(Primitive::Length, &[sequence]);
        if built_in == BuiltIn::IsEmpty {
            return Some(self.compare_with(Comparison::Equal, length, 0));
        }
        let (has_some, support) =
            (self.compare_with(Comparison::Greater, length, 0), &self.program.support);
        support.require_defined(self.at(call.name.spot), has_some, Failure::EmptySequence);
        Some(self.offset(length, -1))
    }

    fn show(&mut self, id: ExprId) {
        let spot = self.body.exprs[id].spot;
        let written = &self.program.text[self.placed.map[spot]];
        let tokens = lex(written);
        let label: String =
            tokens.significant().iter().map(|token| &written[token.range]).collect();
        self.at(spot);
        let value = self.text_of(id, i64::MAX);
        let line = self.text(&[Piece::Fixed(&format!("{label} = ")), Piece::Shown(value)]);
        self.code.builtin(Builtin::Print, &[line]);
    }
}
