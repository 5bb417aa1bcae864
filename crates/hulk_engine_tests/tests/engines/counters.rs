//! Random loops over floats, which the optimiser may turn into loops over integers.

use fastrand::Rng;
use hulk_ir::Primitive::*;
use hulk_ir::{FunctionBuilder, Type, Value};

use crate::support::{function, print, program, run_both_ways, when};

const NUMBERS: [f64; 16] = [
    0.0,
    -0.0,
    1.0,
    1.0,
    2.0,
    3.0,
    5.0,
    -1.0,
    -2.0,
    0.5,
    2.5,
    -2.5,
    9_007_199_254_740_990.0,
    1e300,
    f64::NEG_INFINITY,
    f64::NAN,
];

#[test]
fn property_counters_behave_as_floats_whatever_they_are_compiled_to() {
    hulk_testing::for_each_seed(60, |random| {
        let module = program(|module, main| {
            let class = module.declare_vector_class("V", Type::Float);
            let holder = module.declare_class("Holder");
            let field = module.add_field(holder, "number", Type::Float);
            let signature = (&[Type::Float, Type::Any, Type::Any, Type::Bool][..], Type::Float);
            let loops = function(module, "loops", signature, |body, itself| {
                let [given, vector, object, recurs] = [0, 1, 2, 3].map(|at| body.parameter(at));
                let length = body.length(vector);
                let length = body.primitive(IntToFloat, &[length]);
                let scope = vec![body.get_field(object, field), length, given];
                let mut generator = Generator { random, vector, scope };
                let recurs = if generator.random.bool() { recurs } else { body.bool(false) };
                when(body, recurs, |body| {
                    let [stored, passed] = [(); 2].map(|()| generator.number(body, 1));
                    body.set_field(object, field, stored);
                    let no = body.bool(false);
                    let result = body.call(itself, &[passed, vector, object, no]);
                    generator.scope.push(result);
                    generator.counted_loop(body, 0);
                    generator.scope.pop();
                });
                generator.counted_loop(body, 1)
            });
            let elements = [1.0, 2.0, 3.0, 4.0].map(|number| main.float(number));
            let (vector, held) = (main.vector_of(class, &elements), any_number(random, main));
            let object = main.new_object(holder, &[held]);
            for _ in 0..random.u8(1..3) {
                let (given, recurs) = (any_number(random, main), main.bool(random.bool()));
                let last = main.call(loops, &[given, vector, object, recurs]);
                print(main, last);
            }
        });
        run_both_ways(&module, &Default::default());
    });
}

fn any_number(random: &mut Rng, body: &mut FunctionBuilder) -> Value {
    let usual = if random.bool() { NUMBERS.len() } else { 7 };
    body.float(NUMBERS[random.usize(..usual)])
}

struct Generator<'a> {
    random: &'a mut Rng,
    vector: Value,
    scope: Vec<Value>,
}

impl Generator<'_> {
    fn number(&mut self, body: &mut FunctionBuilder, depth: u8) -> Value {
        match self.random.u8(..if depth == 0 { 4 } else { 8 }) {
            0 | 1 => any_number(self.random, body),
            2 => self.scope[self.random.usize(..self.scope.len())],
            3 => self.scope[self.scope.len() - 1],
            choice => {
                let operations = [FloatAdd, FloatSubtract, FloatMultiply, FloatRemainder];
                let operands = [self.number(body, depth - 1), self.number(body, depth - 1)];
                body.primitive(operations[usize::from(choice - 4)], &operands)
            }
        }
    }

    /// Gives the counter's last value.
    fn counted_loop(&mut self, body: &mut FunctionBuilder, depth: u8) -> Value {
        let [start, limit] = [0, 1].map(|depth| self.number(body, depth));
        let step = if self.random.bool() { body.float(1.0) } else { self.number(body, 0) };
        let (all, one) = (body.int(6), body.int(1));
        let (counter, fuel) = (body.variable_with(start), body.variable_with(all));
        let [test, fueled, inside, after] = [(); 4].map(|()| body.new_block());
        body.jump(test);
        body.switch_to(test);
        let now = body.get(counter);
        let operands = if self.random.u8(..5) == 0 { [limit, now] } else { [now, limit] };
        let comparison = if self.random.bool() { FloatLess } else { FloatLessEqual };
        let goes_on = body.primitive(comparison, &operands);
        body.branch(goes_on, fueled, after);
        body.switch_to(fueled);
        let left = body.get(fuel);
        let (left, is_spent) = (body.primitive(IntSubtract, &[left, one]), body.equal(left, one));
        body.set(fuel, left);
        body.branch(is_spent, after, inside);
        body.switch_to(inside);
        print(body, left);
        self.scope.push(now);
        (0..self.random.u8(..3)).for_each(|_| self.statement(body, depth));
        self.scope.pop();
        let next = body.primitive(
            if self.random.u8(..4) == 0 { FloatSubtract } else { FloatAdd },
            &[now, step],
        );
        body.set(counter, next);
        body.jump(test);
        body.switch_to(after);
        if self.random.bool() { now } else { start }
    }

    fn statement(&mut self, body: &mut FunctionBuilder, depth: u8) {
        let number = self.number(body, 2);
        match self.random.u8(..4) {
            0 if depth > 0 => {
                let last = self.counted_loop(body, depth - 1);
                print(body, last);
            }
            1 => {
                let element = body.get_element(Type::Float, self.vector, number);
                print(body, element);
            }
            2 => {
                let other = self.number(body, 1);
                let comparison = [FloatLess, FloatLessEqual, FloatEqual][self.random.usize(..3)];
                let holds = body.primitive(comparison, &[number, other]);
                when(body, holds, |body| print(body, holds));
            }
            // The inverse tells the two zeros apart.
            _ => {
                let one = body.float(1.0);
                let inverse = body.primitive(FloatDivide, &[one, number]);
                print(body, number);
                print(body, inverse);
            }
        }
    }
}
