//! Lowers expressions, other than calls and loops.

use hulk_hir::build::{Global, type_text};
use hulk_hir::collect::{AscriptionRole, ExprId, ExprKind, Ident};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_ir::{BlockId, FieldId, Primitive, Type, Value};
use hulk_syntax::ast::{BinaryOp, PrefixOp};

use crate::frame::Frame;
use crate::representation;

impl Frame<'_, '_> {
    pub(crate) fn exprs(&mut self, exprs: &[ExprId]) -> Vec<Value> {
        exprs.iter().map(|&expr| self.expr(expr)).collect()
    }

    /// Emits the code of `expr`. The value that it returns has the IR type for the expression's type.
    pub(crate) fn expr(&mut self, expr: ExprId) -> Value {
        let (typing, ty) = (self.typing, self.typing.expr(expr));
        let value = match &typing.body.exprs[expr].kind {
            ExprKind::Number(number) => self.code.float(number.value()),
            ExprKind::String(text) => self.code.string(text),
            ExprKind::Boolean(truth) => self.code.bool(*truth),
            ExprKind::Local(local) => self.load(*local),
            ExprKind::Global(name) => self.global(expr, *name),
            ExprKind::Prefix(op, operand) => {
                let operand = self.expr(*operand);
                match op {
                    PrefixOp::Negate => self.code.primitive(Primitive::FloatNegate, &[operand]),
                    PrefixOp::Not => self.code.not(operand),
                    PrefixOp::Plus => operand,
                }
            }
            ExprKind::Binary(op, left, right) => self.binary(expr, *op, *left, *right),
            ExprKind::Is(value, annotation) => {
                let (value, set) = (
                    self.expr(*value),
                    self.lowerer.class_set(typing.world.resolve(annotation.ty)),
                );
                self.code.is_instance(value, set)
            }
            ExprKind::As(value, _) => {
                let (value, set) = (self.expr(*value), self.lowerer.class_set(ty));
                self.at_expr(expr).cast(value, set, &type_text(typing.world, ty))
            }
            ExprKind::Assign { place, value } => self.assignment(*place, *value),
            ExprKind::Call { callee, args } => self.call(expr, *callee, args),
            ExprKind::MethodCall(call) if let Some(attribute) = typing.called_attribute(call) => {
                let (object, field) = (self.expr(call.receiver), self.field(call.method));
                let functor = self.at_expr(expr).get_field(object, field);
                let args = self.exprs(&call.args);
                self.at_expr(expr);
                self.dispatch(typing.world.ty(attribute), functor, Name::INVOKE, &args)
            }
            ExprKind::MethodCall(call) => {
                self.method_call(expr, call.receiver, call.method.name, &call.args)
            }
            ExprKind::New(new) => self.new_object(expr, &new.args),
            ExprKind::Attribute { receiver, attribute } => {
                let (object, field) = (self.expr(*receiver), self.field(*attribute));
                self.at_expr(expr).get_field(object, field)
            }
            ExprKind::Index { vector, index } => {
                let (vector, index) = (self.expr(*vector), self.expr(*index));
                self.at_expr(expr).get_element(representation(ty), vector, index)
            }
            ExprKind::Block(items) => self.exprs(items).pop().unwrap_or_else(|| self.code.unset()),
            ExprKind::Let { bindings, body } => {
                for &(local, initialiser) in bindings {
                    let value = self.expr(initialiser);
                    self.declare(local, value);
                }
                self.expr(*body)
            }
            ExprKind::If { arms, otherwise } => self.if_expr(arms, *otherwise, ty),
            ExprKind::While { condition, body } => self.while_loop(*condition, *body),
            ExprKind::For(each) => self.for_loop(*each),
            ExprKind::Comprehension(each) => self.comprehension(expr, *each),
            ExprKind::Vector(elements) => {
                let (elements, class) = (self.exprs(elements), self.lowerer.vector_class(ty));
                self.at_expr(expr).vector_of(class, &elements)
            }
            ExprKind::NewVector(new) => self.new_vector(expr, new),
            ExprKind::Lambda(lambda) => self.lambda(expr, lambda),
            ExprKind::Ascribed(it) if it.role == AscriptionRole::UnusedArgument => {
                self.code.unset()
            }
            ExprKind::Ascribed(it) => self.expr(it.expr),
            ExprKind::Missing
            | ExprKind::ParentCall(_)
            | ExprKind::Symbol(_)
            | ExprKind::TrailingBlock(_)
            | ExprKind::Match(_) => {
                unreachable!("a checked expression has none of these")
            }
        };
        self.code.convert(value, representation(ty))
    }

    /// A function is one object wherever it is named, so that `f == f`.
    fn global(&mut self, expr: ExprId, name: Name) -> Value {
        let name = match self.typing.world.global(name) {
            Global::Function(name) => name,
            Global::Constant(Name::PI) => return self.code.float(std::f64::consts::PI),
            _ => return self.code.float(std::f64::consts::E),
        };
        let (class, global) = self.lowerer.function_value(name, self.typing.expr(expr));
        let (make, made) = (self.code.new_block(), self.code.new_block());
        let known = self.code.get_global(global);
        let is_first_use = self.code.primitive(Primitive::IsUnset, &[known]);
        self.code.branch(is_first_use, make, made);
        self.code.switch_to(make);
        let object = self.at_expr(expr).new_object(class, &[]);
        self.code.set_global(global, object);
        self.code.jump(made);
        self.code.switch_to(made);
        self.code.get_global(global)
    }

    fn binary(&mut self, expr: ExprId, op: BinaryOp, left: ExprId, right: ExprId) -> Value {
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            return self.truth_value(expr);
        }
        let (left, right) = (self.expr(left), self.expr(right));
        let (primitive, operands) = match op {
            BinaryOp::Add => (Primitive::FloatAdd, [left, right]),
            BinaryOp::Subtract => (Primitive::FloatSubtract, [left, right]),
            BinaryOp::Multiply => (Primitive::FloatMultiply, [left, right]),
            BinaryOp::Divide => (Primitive::FloatDivide, [left, right]),
            BinaryOp::Remainder => (Primitive::FloatRemainder, [left, right]),
            BinaryOp::Power => (Primitive::FloatPower, [left, right]),
            BinaryOp::Less => (Primitive::FloatLess, [left, right]),
            BinaryOp::LessEqual => (Primitive::FloatLessEqual, [left, right]),
            BinaryOp::Greater => (Primitive::FloatLess, [right, left]),
            BinaryOp::GreaterEqual => (Primitive::FloatLessEqual, [right, left]),
            BinaryOp::And | BinaryOp::Or => unreachable!("these are lowered as branches"),
            BinaryOp::Equal => return self.code.equal(left, right),
            BinaryOp::NotEqual => {
                (Primitive::BoolEqual, [self.code.equal(left, right), self.code.bool(false)])
            }
            BinaryOp::Concat => return self.at_expr(expr).concatenate(&[left, right]),
            BinaryOp::ConcatSpaced => {
                let space = self.code.string(" ");
                return self.at_expr(expr).concatenate(&[left, space, right]);
            }
        };
        self.code.primitive(primitive, &operands)
    }

    fn truth_value(&mut self, condition: ExprId) -> Value {
        let (outcome, end) = (self.code.variable(Type::Bool), self.code.new_block());
        let targets = [self.code.new_block(), self.code.new_block()];
        self.branch(condition, targets);
        for (target, truth) in targets.into_iter().zip([true, false]) {
            self.code.switch_to(target);
            let truth = self.code.bool(truth);
            self.code.set(outcome, truth);
            self.code.jump(end);
        }
        self.code.switch_to(end);
        self.code.get(outcome)
    }

    /// Jumps to the first block if the condition holds, and else to the second. `&` and `|` skip
    /// their right side when the left decides.
    pub(crate) fn branch(&mut self, condition: ExprId, [if_true, if_false]: [BlockId; 2]) {
        match self.typing.body.exprs[condition].kind {
            ExprKind::Prefix(PrefixOp::Not, operand) => self.branch(operand, [if_false, if_true]),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let undecided = self.code.new_block();
                self.branch(
                    left,
                    if op == BinaryOp::And { [undecided, if_false] } else { [if_true, undecided] },
                );
                self.code.switch_to(undecided);
                self.branch(right, [if_true, if_false]);
            }
            ExprKind::Binary(BinaryOp::NotEqual, left, right) => {
                let (left, right) = (self.expr(left), self.expr(right));
                let is_equal = self.code.equal(left, right);
                self.code.branch(is_equal, if_false, if_true);
            }
            _ => {
                let holds = self.expr(condition);
                self.code.branch(holds, if_true, if_false);
            }
        }
    }

    fn if_expr(&mut self, arms: &[(ExprId, ExprId)], otherwise: ExprId, ty: Ty) -> Value {
        let (outcome, end) = (self.code.variable(representation(ty)), self.code.new_block());
        let conclude = |this: &mut Self, branch| {
            let value = this.expr(branch);
            this.code.set(outcome, value);
            this.code.jump(end);
        };
        for &(condition, branch) in arms {
            let [taken, rest] = [self.code.new_block(), self.code.new_block()];
            self.branch(condition, [taken, rest]);
            self.code.switch_to(taken);
            conclude(self, branch);
            self.code.switch_to(rest);
        }
        conclude(self, otherwise);
        self.code.switch_to(end);
        self.code.get(outcome)
    }

    /// Attributes are private, so the one that a checked body names is always the enclosing type's.
    fn field(&mut self, attribute: Ident) -> FieldId {
        self.lowerer
            .field(Def::Attribute { owner: self.typing.def.top_level_name(), name: attribute.name })
    }

    fn assignment(&mut self, place: ExprId, value: ExprId) -> Value {
        match self.typing.body.exprs[place].kind {
            ExprKind::Local(local) => {
                let value = self.expr(value);
                self.store(local, value);
                value
            }
            ExprKind::Attribute { receiver, attribute } => {
                let (object, value, field) =
                    (self.expr(receiver), self.expr(value), self.field(attribute));
                self.at_expr(place).set_field(object, field, value);
                value
            }
            ExprKind::Index { vector, index } => {
                let (vector, index, value) =
                    (self.expr(vector), self.expr(index), self.expr(value));
                let element = representation(self.typing.expr(place));
                self.at_expr(place).set_element(element, vector, index, value);
                value
            }
            _ => unreachable!("a checked assignment has a place"),
        }
    }
}
