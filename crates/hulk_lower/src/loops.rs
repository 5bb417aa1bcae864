//! Lowers loops, comprehensions and filled vectors. Ranges and vectors become counted loops.

use hulk_hir::build::{Callee, Iteration, Lookup};
use hulk_hir::collect::{ExprId, ExprKind, Loop, NewVector};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_ir::{BlockId, Primitive, Type, Value, Variable};
use hulk_types::check::CallTarget;

use crate::frame::Frame;
use crate::representation;

/// Where a loop takes its elements from, once its iterable has been evaluated.
#[derive(Clone, Copy)]
enum Elements {
    Range { from: Value, to: Value },
    Vector { vector: Value, length: Value, element: Ty },
    Iterator { iterator: Value, ty: Ty },
}

impl Frame<'_, '_> {
    /// Emits a loop. `test` must branch to the first block that it is given to run `body`, and to the
    /// second to leave.
    fn repeat(&mut self, test: impl FnOnce(&mut Self, [BlockId; 2]), body: impl FnOnce(&mut Self)) {
        let [head, inside, after] = [(); 3].map(|()| self.code.new_block());
        self.code.jump(head);
        self.code.switch_to(head);
        test(self, [inside, after]);
        self.code.switch_to(inside);
        body(self);
        self.code.jump(head);
        self.code.switch_to(after);
    }

    /// Counts in steps of one, in floats or in integers, whichever the bounds are.
    fn count(&mut self, from: Value, to: Value, body: impl FnOnce(&mut Self, Value)) {
        let (less, add, one) = match self.code.type_of(from) {
            Type::Int => (Primitive::IntLess, Primitive::IntAdd, self.code.int(1)),
            _ => (Primitive::FloatLess, Primitive::FloatAdd, self.code.float(1.0)),
        };
        let counter = self.code.variable_with(from);
        let test = |this: &mut Self, [inside, after]: [_; 2]| {
            let current = this.code.get(counter);
            let goes_on = this.code.primitive(less, &[current, to]);
            this.code.branch(goes_on, inside, after);
        };
        self.repeat(test, |this| {
            let current = this.code.get(counter);
            body(this, current);
            let next = this.code.primitive(add, &[current, one]);
            this.code.set(counter, next);
        });
    }

    /// The variable for what a loop yields: its body's last value, or the default.
    fn result_variable(&mut self, body: ExprId) -> Variable {
        let default = self.default_value(self.typing.expr(body));
        self.code.variable_with(default)
    }

    fn lower_into(&mut self, body: ExprId, outcome: Variable) {
        let value = self.expr(body);
        self.code.set(outcome, value);
    }

    pub(crate) fn while_loop(&mut self, condition: ExprId, body: ExprId) -> Value {
        let outcome = self.result_variable(body);
        self.repeat(
            |this, targets| this.branch(condition, targets),
            |this| this.lower_into(body, outcome),
        );
        self.code.get(outcome)
    }

    pub(crate) fn for_loop(&mut self, each: Loop) -> Value {
        let (elements, outcome) = (self.elements(each.iterable), self.result_variable(each.body));
        self.for_each(each, elements, |this| this.lower_into(each.body, outcome));
        self.code.get(outcome)
    }

    pub(crate) fn comprehension(&mut self, expr: ExprId, each: Loop) -> Value {
        let (elements, class) =
            (self.elements(each.iterable), self.lowerer.vector_class(self.typing.expr(expr)));
        let collector = self.at_expr(expr).begin_collecting(class);
        self.for_each(each, elements, |this| {
            let element = this.expr(each.body);
            this.at_expr(expr).collect(collector, element);
        });
        self.at_expr(expr).finish_collecting(collector)
    }

    pub(crate) fn new_vector(&mut self, expr: ExprId, new: &NewVector) -> Value {
        let (length, class) =
            (self.expr(new.length), self.lowerer.vector_class(self.typing.expr(expr)));
        let vector = if new.fill.is_some() {
            self.at_expr(expr).new_vector_to_fill(class, length)
        } else {
            let default = self.default_value(self.typing.world.resolve(new.element.ty));
            self.at_expr(expr).new_vector(class, length, default)
        };
        if let Some((variable, fill)) = new.fill {
            let (zero, length) = (self.code.int(0), self.code.length(vector));
            self.count(zero, length, |this, index| {
                let number = this.code.primitive(Primitive::IntToFloat, &[index]);
                this.declare(variable, number);
                let element = this.expr(fill);
                this.at_expr(expr).set_element(class.element, vector, index, element);
            });
        }
        vector
    }

    /// The bounds, if the iterable is written as `range(a, b)` or `new Range(a, b)`. Nothing else can
    /// refer to that object, so the loop can count without making it.
    fn range_bounds(&self, iterable: ExprId) -> Option<[ExprId; 2]> {
        let args = match &self.typing.body.exprs[iterable].kind {
            ExprKind::Ascribed(ascription) => return self.range_bounds(ascription.expr),
            ExprKind::New(new)
                if self.typing.expr(iterable) == Ty::Class(Name::RANGE_TYPE.built_in()) =>
            {
                &new.args
            }
            ExprKind::Call { callee, args } => match self.typing.call_target(*callee) {
                CallTarget::Named(_, Callee::Direct(def, _))
                    if def == Def::Function(Name::RANGE.built_in()) =>
                {
                    args
                }
                _ => return None,
            },
            _ => return None,
        };
        args[..].try_into().ok()
    }

    fn elements(&mut self, iterable: ExprId) -> Elements {
        if let Some([from, to]) = self.range_bounds(iterable) {
            return Elements::Range { from: self.expr(from), to: self.expr(to) };
        }
        let (world, mut ty, mut value) =
            (self.typing.world, self.typing.expr(iterable), self.expr(iterable));
        self.at_expr(iterable);
        if let Lookup::Found(Iteration::Indirect { iterator }) = world.iteration(ty) {
            (value, ty) = (self.dispatch(ty, value, Name::ITER, &[]), world.ty(iterator));
        }
        match ty {
            Ty::Vector(element) => Elements::Vector {
                vector: value,
                length: self.code.length(value),
                element: *element,
            },
            Ty::Class(_) => Elements::Iterator { iterator: value, ty },
            _ => Elements::Iterator { iterator: self.with_own_cursor(value), ty },
        }
    }

    /// A value of a protocol type may be a vector at run time. If so, the loop takes its `iter()`,
    /// since nested loops over one vector must not share the vector's own cursor.
    fn with_own_cursor(&mut self, iterable: Value) -> Value {
        let (module, code) = (&self.lowerer.module, &mut *self.code);
        let (iterator, wrap, ready) =
            (code.variable_with(iterable), code.new_block(), code.new_block());
        let is_vector = code.is_instance(iterable, module.all_vectors());
        code.branch(is_vector, wrap, ready);
        code.switch_to(wrap);
        let fresh = code.call_method(module.selector(Name::ITER.as_str(), 0), None, iterable, &[]);
        code.set(iterator, fresh);
        code.jump(ready);
        code.switch_to(ready);
        code.get(iterator)
    }

    fn for_each(&mut self, each: Loop, elements: Elements, body: impl FnOnce(&mut Self)) {
        let pass = |this: &mut Self, element| {
            this.declare(each.variable, element);
            body(this);
        };
        match elements {
            Elements::Range { from, to } => self.count(from, to, pass),
            Elements::Vector { vector, length, element } => {
                let zero = self.code.int(0);
                self.count(zero, length, |this, index| {
                    let element = this.at_expr(each.iterable).get_element(
                        representation(element),
                        vector,
                        index,
                    );
                    pass(this, element);
                });
            }
            Elements::Iterator { iterator, ty } => {
                let test = |this: &mut Self, [inside, after]: [_; 2]| {
                    this.at_expr(each.iterable);
                    let has_next = this.dispatch(ty, iterator, Name::NEXT, &[]);
                    this.code.branch(has_next, inside, after);
                };
                self.repeat(test, |this| {
                    let element = this.dispatch(ty, iterator, Name::CURRENT, &[]);
                    pass(this, element);
                });
            }
        }
    }
}
