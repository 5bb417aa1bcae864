//! The rules for values and for conditions.

use hulk_language_kit::{Comparison, Name, Operator, Spot};

use super::{Binding, Checker, Demand, Problem};
use crate::body::{BodyKind, ExprId, ExprKind, Quantifier, Type};
use crate::items::{name_key, program_variable};

impl<'db> Checker<'db> {
    pub(super) fn value(&mut self, id: ExprId) -> Type {
        let ty = self.infer(id);
        if ty != Type::Condition {
            return ty;
        }
        self.report(self.spot(id), Problem::ConditionAsValue);
        Type::Unknown
    }

    pub(super) fn condition(&mut self, id: ExprId) {
        let ty = self.infer(id);
        if !matches!(ty, Type::Condition | Type::LOG | Type::Unknown) {
            self.report(self.spot(id), Problem::NotACondition(ty));
        }
    }

    fn infer(&mut self, id: ExprId) -> Type {
        let ty = match &self.body.exprs[id].kind {
            ExprKind::Missing => Type::Unknown,
            ExprKind::Num(_) => Type::NUM,
            ExprKind::Log(_) => Type::LOG,
            ExprKind::Truth(_) => Type::Condition,
            ExprKind::Variable(name) => self.variable(id, name),
            &ExprKind::Index { sequence, position } => self.index(sequence, position),
            ExprKind::Call(call) => match self.call(call) {
                Some(&[result]) => result,
                Some(results) => {
                    self.report(call.name.spot, Problem::NotOneResult(results.len()));
                    Type::Unknown
                }
                None => Type::Unknown,
            },
            ExprKind::Sequence(elements) => self.sequence(elements),
            ExprKind::Paren(inner) => self.infer(*inner),
            ExprKind::Quantifier(quantifier) => self.quantifier(quantifier),
            &ExprKind::Negate { operator_spot, operand } => {
                self.arithmetic(operator_spot, &[operand])
            }
            ExprKind::Not(operand) => self.conditions(&[*operand]),
            ExprKind::Binary { operator, operator_spot, operands } => match operator {
                Operator::Arithmetic(_) => self.arithmetic(*operator_spot, operands),
                Operator::Comparison(it) => self.comparison(*it, *operator_spot, *operands),
                Operator::Logic(_) => self.conditions(operands),
            },
        };
        self.typed.types.insert(id, ty);
        ty
    }

    fn variable(&mut self, id: ExprId, name: &'db Name) -> Type {
        let in_program = || match self.body.kind {
            BodyKind::Main => None,
            _ => program_variable(self.db, name_key(self.db, self.file, &name.text)),
        };
        let (binding, ty) = if self.quantifiers.iter().any(|it| it.variable.text == name.text) {
            (Binding::Quantified, Type::NUM)
        } else if let Some(variable) = self.typed.scope.find(&name.text) {
            (Binding::Own(variable), self.typed.scope.variables[variable].ty)
        } else if let Some(ty) = in_program() {
            if self.typed.program_variables.insert(name.text.clone()) {
                self.report(name.spot, Problem::ProgramVariable);
            }
            (Binding::Program, ty)
        } else {
            if self.undeclared.insert(&name.text) {
                self.report(name.spot, Problem::UndeclaredVariable);
            }
            return Type::Unknown;
        };
        self.typed.bindings.insert(id, binding);
        ty
    }

    fn index(&mut self, sequence: ExprId, position: ExprId) -> Type {
        let ty = self.value(sequence);
        self.expect(position, Type::NUM, Demand::Position);
        match ty {
            Type::Sequence(element) => return Type::Scalar(element),
            Type::Scalar(_) => self.report(self.spot(sequence), Problem::NotASequence(ty)),
            _ => {}
        }
        Type::Unknown
    }

    fn sequence(&mut self, elements: &[ExprId]) -> Type {
        let types: Vec<Type> = elements.iter().map(|element| self.value(*element)).collect();
        let Some(&first) = types.first() else { return Type::EmptySequence };
        if let Some(nested) = types.iter().position(|ty| ty.is_sequence()) {
            self.report(self.spot(elements[nested]), Problem::NestedSequence);
            return Type::Unknown;
        }
        let demand = Demand::Element(self.spot(elements[0]));
        let mut pairs = elements.iter().zip(types);
        let is_uniform = pairs.all(|(id, found)| self.require(*id, [first, found], demand.clone()));
        match first {
            Type::Scalar(element) if is_uniform => Type::Sequence(element),
            _ => Type::Unknown,
        }
    }

    fn quantifier(&mut self, quantifier: &'db Quantifier) -> Type {
        if let Some(outer) = self.quantifiers.last() {
            self.report(quantifier.keyword, Problem::NestedQuantifier { outer: outer.keyword });
        } else if !self.is_in_assertion {
            self.report(quantifier.keyword, Problem::QuantifierOutsideAssertion);
        }
        for bound in quantifier.bounds {
            self.expect(bound, Type::NUM, Demand::Bound);
        }
        self.quantifiers.push(quantifier);
        self.condition(quantifier.condition);
        self.quantifiers.pop();
        if self.is_in_assertion { Type::Condition } else { Type::Unknown }
    }

    fn conditions(&mut self, operands: &[ExprId]) -> Type {
        operands.iter().for_each(|operand| self.condition(*operand));
        Type::Condition
    }

    fn arithmetic(&mut self, operator: Spot, operands: &[ExprId]) -> Type {
        let mut result = Type::NUM;
        for &operand in operands {
            // After a misfit anything goes, so that one operator is one error.
            if !self.expect(operand, result, Demand::Operand { operator }) {
                result = Type::Unknown;
            }
        }
        result
    }

    fn comparison(&mut self, comparison: Comparison, spot: Spot, ids: [ExprId; 2]) -> Type {
        let operands @ [(_, left), (_, right)] = ids.map(|id| (self.spot(id), self.value(id)));
        if !left.matches(right) {
            self.report(spot, Problem::Incomparable { operands });
        } else if comparison.needs_order() && !left.matches(Type::NUM) {
            self.report(spot, Problem::Unordered(left));
        }
        Type::Condition
    }
}
