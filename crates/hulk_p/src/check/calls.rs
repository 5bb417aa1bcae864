//! The rules for calls, to subprograms and to built-ins.

use super::{Binding, Checker, Demand, Problem};
use crate::body::{BodyKind, BuiltIn, Call, Type};
use crate::items::{name_key, signature};

impl<'db> Checker<'db> {
    /// The types of the results, or `None` if there is no such subprogram.
    pub(super) fn call(&mut self, call: &Call) -> Option<&'db [Type]> {
        let arguments: Vec<Type> = call.arguments.iter().map(|id| self.value(*id)).collect();
        if let Some(built_in) = BuiltIn::named(&call.name.text) {
            return Some(self.built_in(built_in, call, &arguments));
        }
        let Some(callee) = signature(self.db, name_key(self.db, self.file, &call.name.text)) else {
            self.report(call.name.spot, Problem::UndefinedSubprogram);
            return None;
        };
        if self.has_arguments(call, callee.inputs.len()) {
            for (position, (&id, found)) in call.arguments.iter().zip(arguments).enumerate() {
                let demand = Demand::Argument { subprogram: call.name.text.clone(), position };
                self.require(id, [callee.inputs[position], found], demand);
                if let Some(&Binding::Own(variable)) = self.typed.bindings.get(id)
                    && callee.kind == BodyKind::Procedure
                    && !self.typed.scope.variables[variable].is_read_only
                {
                    self.typed.lent.insert(variable);
                }
            }
        }
        Some(&callee.outputs)
    }

    fn built_in(&mut self, built_in: BuiltIn, call: &Call, arguments: &[Type]) -> &'static [Type] {
        if built_in == BuiltIn::Show {
            if arguments.is_empty() {
                self.report(call.name.spot, Problem::NothingToShow);
            }
        } else if self.has_arguments(call, 1) && !arguments[0].matches(Type::EmptySequence) {
            self.report(self.spot(call.arguments[0]), Problem::NotASequence(arguments[0]));
        }
        match built_in {
            BuiltIn::IsEmpty => &[Type::LOG],
            BuiltIn::LastPosition => &[Type::NUM],
            BuiltIn::Show => &[],
        }
    }

    fn has_arguments(&mut self, call: &Call, expected: usize) -> bool {
        let given = call.arguments.len();
        if given != expected {
            self.report(call.name.spot, Problem::WrongArgumentCount { expected, given });
        }
        given == expected
    }
}
