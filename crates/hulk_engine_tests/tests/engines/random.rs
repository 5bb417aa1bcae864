//! Random modules that mix loops, calls, methods, allocation and errors.

mod control;

use fastrand::Rng;
use hulk_ir::Primitive::*;
use hulk_ir::{
    BlockId, Builtin, ClassId, FieldId, FunctionBuilder, FunctionId, GlobalId, Module,
    ModuleBuilder, SelectorId, Type, Value, Variable, VectorClass,
};

use crate::support::{line, print, repeat, run_some_way, when};

/// After this many calls, every function returns at once, so that all programs end.
const FUEL: i64 = 60;
const VECTOR_LENGTH: i64 = 3;

#[test]
fn property_random_modules_run_the_same_in_a_random_mode() {
    hulk_testing::for_each_seed(40, |random| {
        run_some_way(&random_module(random), random.u64(..));
    });
}

/// What the generator knows of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Float,
    Int,
    Bool,
    Node,
    Nodes,
    Floats,
    Anything,
}

impl Kind {
    const ALL: [Kind; 7] =
        [Kind::Float, Kind::Int, Kind::Bool, Kind::Node, Kind::Nodes, Kind::Floats, Kind::Anything];

    fn ty(self) -> Type {
        match self {
            Kind::Float => Type::Float,
            Kind::Int => Type::Int,
            Kind::Bool => Type::Bool,
            Kind::Node | Kind::Nodes | Kind::Floats | Kind::Anything => Type::Any,
        }
    }
}

struct Signature {
    parameters: Vec<Kind>,
    result: Kind,
}

/// The tables that have an entry for each kind are in the order of [`Kind::ALL`].
struct Declarations {
    module: ModuleBuilder,
    /// The first is the root, which has all the fields.
    classes: Vec<ClassId>,
    fields: [FieldId; 7],
    globals: [GlobalId; 7],
    functions: Vec<(FunctionId, Signature)>,
    methods: Vec<(SelectorId, Signature)>,
    nodes: VectorClass,
    floats: VectorClass,
    fuel: GlobalId,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn random_module(random: &mut Rng) -> Module {
    let module = ModuleBuilder::new();
    let mut classes = vec![module.declare_class("C0")];
    let fields = Kind::ALL.map(|kind| module.add_field(classes[0], "field", kind.ty()));
    for number in 1..random.usize(1..8) {
        let class = module.declare_class(&format!("C{number}"));
        module.set_parent(class, pick(random, &classes));
        classes.push(class);
    }
    let declare = |name: &str, signature: &Signature| {
        let parameters: Vec<Type> = signature.parameters.iter().map(|kind| kind.ty()).collect();
        module.declare_function(name, &parameters, signature.result.ty())
    };
    let signature = |random: &mut Rng, receiver: Option<Kind>| {
        let count = pick(random, &[0, 1, 1, 2, 3, 9]);
        let others = Vec::from_iter((0..count).map(|_| pick(random, &Kind::ALL)));
        let parameters = receiver.into_iter().chain(others).collect();
        Signature { parameters, result: pick(random, &Kind::ALL) }
    };
    let (mut functions, mut methods, mut implementations) = (Vec::new(), Vec::new(), Vec::new());
    for number in 0..random.usize(1..4) {
        let plain = signature(random, None);
        functions.push((declare(&format!("f{number}"), &plain), plain));
        let method = signature(random, Some(Kind::Node));
        let selector = module.selector(&format!("m{number}"), method.parameters.len() - 1);
        for &class in classes.iter().filter(|&&class| class == classes[0] || random.u8(..3) == 0) {
            let function = declare(&format!("m{number}.{}", class.0), &method);
            module.add_method(class, selector, function);
            implementations.push((function, number));
        }
        methods.push((selector, method));
    }
    let declarations = Declarations {
        globals: Kind::ALL.map(|kind| module.declare_global("global", kind.ty())),
        nodes: module.declare_vector_class("Nodes", Type::Any),
        floats: module.declare_vector_class("Floats", Type::Float),
        fuel: module.declare_global("fuel", Type::Int),
        module,
        classes,
        fields,
        functions,
        methods,
    };
    let (scope, loops) = (Vec::new(), Vec::new());
    let mut generator =
        Generator { declarations: &declarations, random, scope, loops, result: None };
    for (function, signature) in &declarations.functions {
        generator.function(*function, signature);
    }
    for (function, method) in implementations {
        generator.function(function, &declarations.methods[method].1);
    }
    declarations.module.finish(generator.main())
}

struct Generator<'a> {
    declarations: &'a Declarations,
    random: &'a mut Rng,
    scope: Vec<(Kind, Variable)>,
    /// The test and the exit of each open loop that may be left early.
    loops: Vec<[BlockId; 2]>,
    /// What the function returns, if it may do so early.
    result: Option<Kind>,
}

impl Generator<'_> {
    fn main(&mut self) -> FunctionId {
        let Declarations { module, classes, fields, globals, nodes, floats, .. } =
            self.declarations;
        let main = module.declare_function("main", &[], Type::Any);
        let mut builder = module.define_function(main);
        let body = builder.at(line(module, 1));
        let node = body.new_object(classes[0], &[]);
        let (length, number) = (body.int(VECTOR_LENGTH), body.float(1.5));
        for (kind, value) in [
            (Kind::Node, node),
            (Kind::Nodes, body.new_vector(*nodes, length, node)),
            (Kind::Floats, body.new_vector(*floats, length, number)),
        ] {
            body.set_field(node, fields[kind as usize], value);
            body.set_global(globals[kind as usize], value);
        }
        self.scope.clear();
        self.result = None;
        (0..8).for_each(|_| self.statement(body, 3));
        self.show_variables(body);
        body.return_value(node);
        builder.finish();
        main
    }

    fn function(&mut self, function: FunctionId, signature: &Signature) {
        let mut builder = self.declarations.module.define_function(function);
        let body = &mut builder;
        self.result = Some(signature.result);
        let parameters = signature.parameters.iter().enumerate();
        self.scope =
            parameters.map(|(at, &kind)| (kind, body.variable_with(body.parameter(at)))).collect();
        let (used, one, all) =
            (body.get_global(self.declarations.fuel), body.int(1), body.int(FUEL));
        let used = body.primitive(IntAdd, &[used, one]);
        body.set_global(self.declarations.fuel, used);
        let is_spent = body.primitive(IntLess, &[all, used]);
        when(body, is_spent, |body| {
            let result = self.leaf(body, signature.result);
            body.return_value(result);
        });
        (0..self.random.u8(..4)).for_each(|_| self.statement(body, 2));
        let result = self.expression(body, signature.result, 2);
        self.show_variables(body);
        body.return_value(result);
        builder.finish();
    }

    fn block(&mut self, body: &mut FunctionBuilder, depth: u8) {
        let outer = self.scope.len();
        (0..self.random.u8(1..4)).for_each(|_| self.statement(body, depth));
        self.show_variables(body);
        self.scope.truncate(outer);
    }

    fn statement(&mut self, body: &mut FunctionBuilder, depth: u8) {
        let kind = pick(self.random, &Kind::ALL);
        match self.random.u8(..if depth == 0 { 10 } else { 15 }) {
            0 | 1 if !self.scope.is_empty() => {
                let (kind, variable) = pick(self.random, &self.scope);
                let value = self.expression(body, kind, 2);
                body.set(variable, value);
            }
            0..=3 => {
                let value = self.expression(body, kind, 2);
                self.scope.push((kind, body.variable_with(value)));
            }
            4 => {
                let [node, value] = self.operands(body, [Kind::Node, kind], 1);
                body.set_field(node, self.declarations.fields[kind as usize], value);
            }
            5 => {
                let (vector, element) =
                    pick(self.random, &[(Kind::Nodes, Kind::Node), (Kind::Floats, Kind::Float)]);
                let [vector, value] = self.operands(body, [vector, element], 1);
                let index = self.index(body);
                body.set_element(element.ty(), vector, index, value);
            }
            6 => {
                let value = self.expression(body, kind, 1);
                body.set_global(self.declarations.globals[kind as usize], value);
            }
            7 => {
                let value = self.expression(body, kind, 2);
                self.show(body, kind, value);
            }
            8 => self.rotate_variables(body),
            9 => self.leave_early(body),
            10 | 11 => self.conditional(body, depth - 1),
            12 | 13 => self.while_loop(body, depth - 1),
            _ => repeat(body, self.random.i64(..).rem_euclid(5), |body, counter| {
                self.scope.push((Kind::Int, body.variable_with(counter)));
                let outer = self.scope.len() - 1;
                self.block(body, depth - 1);
                self.scope.truncate(outer);
            }),
        }
    }

    fn show(&mut self, body: &mut FunctionBuilder, kind: Kind, value: Value) {
        let shown = match kind {
            Kind::Int => body.builtin(Builtin::IntText, &[value]),
            Kind::Node => {
                let field = pick(self.random, &[Kind::Float, Kind::Floats, Kind::Anything]);
                body.get_field(value, self.declarations.fields[field as usize])
            }
            _ => value,
        };
        print(body, shown);
    }

    /// Shows some of them, so that a value that was lost on the way here is noticed.
    fn show_variables(&mut self, body: &mut FunctionBuilder) {
        for (kind, variable) in self.scope.clone() {
            if self.random.bool() {
                let value = body.get(variable);
                self.show(body, kind, value);
            }
        }
    }

    /// Nearly always inside a vector.
    fn index(&mut self, body: &mut FunctionBuilder) -> Value {
        let kind = pick(self.random, &[Kind::Int, Kind::Float]);
        let number = self.leaf(body, kind);
        if self.random.u8(..60) == 0 {
            return number;
        }
        let number =
            if kind == Kind::Float { body.primitive(FloatTruncate, &[number]) } else { number };
        let length = body.int(VECTOR_LENGTH);
        let rest = body.primitive(IntRemainder, &[number, length]);
        let positive = body.primitive(IntAdd, &[rest, length]);
        let index = body.primitive(IntRemainder, &[positive, length]);
        if self.random.bool() { body.primitive(IntToFloat, &[index]) } else { index }
    }

    fn leaf(&mut self, body: &mut FunctionBuilder, kind: Kind) -> Value {
        let variables = self.scope.iter().filter(|&&(each, _)| each == kind);
        let variables: Vec<Variable> = variables.map(|&(_, variable)| variable).collect();
        if !variables.is_empty() && self.random.u8(..5) > 0 {
            return body.get(pick(self.random, &variables));
        }
        match (kind, self.random.u8(..3)) {
            (Kind::Float, 1..) => {
                body.float(pick(self.random, &[0.0, 1.0, 2.0, 3.0, -7.0, 0.25, 1e9]))
            }
            (Kind::Int, 1..) => body.int(self.random.i64(-3..10)),
            (Kind::Bool, 1..) => body.bool(self.random.bool()),
            (Kind::Anything, 1) => body.string("text"),
            _ => body.get_global(self.declarations.globals[kind as usize]),
        }
    }

    /// Evaluates the operands, and gives the operation on them a place of its own.
    fn arguments(&mut self, body: &mut FunctionBuilder, kinds: &[Kind], depth: u8) -> Vec<Value> {
        let values = kinds.iter().map(|&kind| self.expression(body, kind, depth)).collect();
        body.at(line(&self.declarations.module, self.random.usize(1..100)));
        values
    }

    fn operands<const N: usize>(
        &mut self,
        body: &mut FunctionBuilder,
        kinds: [Kind; N],
        depth: u8,
    ) -> [Value; N] {
        self.arguments(body, &kinds, depth).try_into().unwrap()
    }

    fn expression(&mut self, body: &mut FunctionBuilder, kind: Kind, depth: u8) -> Value {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(body, kind) };
        let Declarations { functions, methods, classes, fields, .. } = self.declarations;
        let fits = |signature: &Signature| signature.result == kind;
        let function = functions.iter().rfind(|(_, signature)| fits(signature));
        let method = methods.iter().rfind(|(_, signature)| fits(signature));
        match (self.random.u8(..9), function, method) {
            (0 | 1, Some((function, signature)), _) => {
                let arguments = self.arguments(body, &signature.parameters, depth);
                body.call(*function, &arguments)
            }
            (2 | 3, _, Some((selector, signature))) => {
                let arguments = self.arguments(body, &signature.parameters, depth);
                let within = self.random.bool().then_some(classes[0]);
                let result = body.call_method(*selector, within, arguments[0], &arguments[1..]);
                body.convert(result, kind.ty())
            }
            (4, ..) => {
                let [node] = self.operands(body, [Kind::Node], depth);
                body.get_field(node, fields[kind as usize])
            }
            (5, ..) => {
                let [condition, first] = self.operands(body, [Kind::Bool, kind], depth);
                let result = body.variable_with(first);
                when(body, condition, |body| {
                    let second = self.expression(body, kind, depth);
                    body.set(result, second);
                });
                body.get(result)
            }
            _ => self.operation(body, kind, depth),
        }
    }

    fn operation(&mut self, body: &mut FunctionBuilder, kind: Kind, depth: u8) -> Value {
        let Declarations { module, classes, nodes, floats, .. } = self.declarations;
        let mut binary = |this: &mut Self, operand: Kind, choices: &[hulk_ir::Primitive]| {
            let operands = this.operands(body, [operand; 2], depth);
            body.primitive(pick(this.random, choices), &operands)
        };
        match (kind, self.random.u8(..4)) {
            (Kind::Float | Kind::Node, 0) => {
                let vector = if kind == Kind::Float { Kind::Floats } else { Kind::Nodes };
                let [vector] = self.operands(body, [vector], depth);
                let index = self.index(body);
                body.get_element(kind.ty(), vector, index)
            }
            (Kind::Float, _) => {
                binary(self, kind, &[FloatAdd, FloatSubtract, FloatMultiply, FloatRemainder])
            }
            // A method's result and arguments pass through an `Any`, which holds 32 bits.
            (Kind::Int, _) => {
                let wide = binary(self, kind, &[IntAdd, IntSubtract, IntMultiply, CheckedAdd]);
                body.primitive(IntWrap32, &[wide])
            }
            (Kind::Bool, 0) => binary(self, Kind::Float, &[FloatLess, FloatLessEqual, FloatEqual]),
            (Kind::Bool, 1) => binary(self, Kind::Int, &[IntLess, IntEqual]),
            (Kind::Bool, 2) => {
                let is_equal = binary(self, Kind::Anything, &[Equal]);
                body.not(is_equal)
            }
            (Kind::Bool, _) => {
                let tested = pick(self.random, &[Kind::Node, Kind::Anything]);
                let [value] = self.operands(body, [tested], depth);
                let roots = [pick(self.random, classes), ClassId(self.random.u32(..4))];
                body.is_instance(value, module.class_set(&roots))
            }
            (Kind::Node, _) => {
                let fields = self.operands(body, Kind::ALL, 0);
                body.new_object(pick(self.random, classes), &fields)
            }
            (Kind::Nodes | Kind::Floats, choice) => {
                let (class, element) =
                    if kind == Kind::Nodes { (*nodes, Kind::Node) } else { (*floats, Kind::Float) };
                if choice == 0 {
                    let ([element], length) =
                        (self.operands(body, [element], depth), body.int(VECTOR_LENGTH));
                    return body.new_vector(class, length, element);
                }
                let elements = self.operands(body, [element; VECTOR_LENGTH as usize], depth);
                body.vector_of(class, &elements)
            }
            (Kind::Anything, 0) => {
                let parts = self.operands(body, [Kind::Anything, Kind::Float, Kind::Node], depth);
                body.concatenate(&parts)
            }
            (Kind::Anything, _) => {
                let boxed = pick(self.random, &Kind::ALL);
                let value = self.expression(body, boxed, depth);
                body.convert(value, Type::Any)
            }
        }
    }
}
