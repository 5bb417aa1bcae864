//! Builds one function's body. Every operand is boxed or unboxed to the type that its use needs.

use crate::simplify_flow::{Aliases, simplify_flow};
use crate::variables::{Variable, Variables};
use crate::{
    Block, BlockId, Builtin, ClassId, ClassSetId, Constant, Edge, ErrorCode, FieldId, Function,
    FunctionId, GlobalId, Instruction, ModuleBuilder, Operation, PlaceId, Primitive, SelectorId,
    Site, SiteId, StringId, Terminator, Type, UnsetUse, Value, Values,
};

/// A value may be used wherever its definition is sure to have run; a [`Variable`] anywhere.
pub struct FunctionBuilder {
    pub(super) module: ModuleBuilder,
    id: FunctionId,
    name: StringId,
    function: Function,
    variables: Variables,
    current: BlockId,
    place: Option<PlaceId>,
    /// The site of `place`, once an instruction has needed it.
    site: Option<SiteId>,
}

impl FunctionBuilder {
    pub(super) fn new(module: ModuleBuilder, id: FunctionId) -> FunctionBuilder {
        let function = module.with_module(|module| module.functions[id].clone());
        let name = module.intern(&function.name);
        let (variables, current) = (Variables::default(), BlockId::ENTRY);
        FunctionBuilder { module, id, name, function, variables, current, place: None, site: None }
    }

    /// Stores the body in the module. A block that was left open must be one that no run reaches.
    pub fn finish(mut self) {
        self.variables.resolve(&mut self.function, Aliases::default());
        simplify_flow(&mut self.function);
        self.module.with_module(|module| module.functions[self.id] = self.function);
    }

    /// Sets the place of the instructions that follow. A function that never sets one stays out of
    /// call stacks, and its errors point to its caller.
    pub fn at(&mut self, place: PlaceId) -> &mut FunctionBuilder {
        if self.place.replace(place) != Some(place) {
            self.site = None;
        }
        self
    }

    fn site(&mut self) -> Option<SiteId> {
        let site = Site { place: self.place?, function: self.name, inlined_at: None, depth: 1 };
        let add = || self.module.with_module(|module| SiteId::push(&mut module.sites, site));
        Some(*self.site.get_or_insert_with(add))
    }

    pub fn parameter(&self, position: usize) -> Value {
        self.function.parameters()[position]
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.function.types[value]
    }

    pub fn variable(&mut self, ty: Type) -> Variable {
        self.variables.declare(ty)
    }

    /// A new variable with the type of its first value.
    pub fn variable_with(&mut self, value: Value) -> Variable {
        let variable = self.variable(self.type_of(value));
        self.set(variable, value);
        variable
    }

    /// What the variable holds now. Setting it later does not change the value returned.
    pub fn get(&mut self, variable: Variable) -> Value {
        self.variables.get(&mut self.function, self.current, variable)
    }

    pub fn set(&mut self, variable: Variable, value: Value) {
        let value = self.convert(value, variable.ty);
        self.variables.set(self.current, variable, value);
    }

    pub fn new_block(&mut self) -> BlockId {
        BlockId::push(&mut self.function.blocks, Block::default())
    }

    pub fn switch_to(&mut self, block: BlockId) {
        self.current = block;
    }

    /// What follows goes to a block that nothing reaches, until [`FunctionBuilder::switch_to`].
    fn terminate(&mut self, terminator: Terminator) {
        self.function.blocks[self.current].terminator = terminator;
        self.current = self.new_block();
    }

    pub fn jump(&mut self, target: BlockId) {
        self.terminate(Terminator::Jump(Edge::to(target)));
    }

    pub fn branch(&mut self, condition: Value, if_true: BlockId, if_false: BlockId) {
        let condition = self.convert(condition, Type::Bool);
        self.terminate(Terminator::Branch(condition, [if_true, if_false].map(Edge::to)));
    }

    pub fn return_value(&mut self, value: Value) {
        let value = self.convert(value, self.function.result);
        self.terminate(Terminator::Return(value));
    }

    /// Stops the program with a run-time error whose message is the text form of `message`.
    pub fn fail(&mut self, code: ErrorCode, message: Value) {
        let (message, site) = (self.convert(message, Type::Any), self.site());
        self.terminate(Terminator::Fail { code, message, site });
    }

    /// Fails unless `condition` holds. The message is computed only then.
    pub fn require(
        &mut self,
        condition: Value,
        code: ErrorCode,
        message: impl FnOnce(&mut FunctionBuilder) -> Value,
    ) {
        let (passed, failed) = (self.new_block(), self.new_block());
        self.branch(condition, passed, failed);
        self.switch_to(failed);
        let message = message(self);
        self.fail(code, message);
        self.switch_to(passed);
    }

    /// Boxes or unboxes. Unboxing trusts the front end's types.
    pub fn convert(&mut self, value: Value, ty: Type) -> Value {
        let conversion = match (self.type_of(value), ty) {
            (from, to) if from == to => None,
            (from, Type::Any) => from.boxing(),
            (Type::Any, to) => to.unboxing(),
            (from, to) => panic!("`{}` uses a {from:?} as a {to:?}", self.function.name),
        };
        conversion.map_or(value, |conversion| self.primitive(conversion, &[value]))
    }

    /// Appends any operation, with none of the checks that the other methods add.
    pub fn emit(&mut self, operation: Operation, operands: &[Value]) -> Option<Value> {
        let (types, result) =
            self.module.with_module(|module| operation.signature(module, operands.len()));
        assert_eq!(types.len(), operands.len(), "operands of {operation:?}");
        let operands = operands.iter().zip(types).map(|(&each, ty)| self.convert(each, ty));
        let operands = operands.collect();
        let result = result.map(|ty| self.function.new_value(ty));
        let site = if operation.may_fail() { self.site() } else { None };
        let instruction = Instruction { result, operation, operands, site };
        self.function.blocks[self.current].instructions.push(instruction);
        result
    }

    /// The result of an operation, or the unset value if it has none.
    pub(super) fn value(&mut self, operation: Operation, operands: &[Value]) -> Value {
        self.emit(operation, operands).unwrap_or_else(|| self.unset())
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.value(Operation::Constant(constant), &[])
    }

    pub fn float(&mut self, number: f64) -> Value {
        self.constant(Constant::float(number))
    }

    pub fn int(&mut self, number: i64) -> Value {
        self.constant(Constant::Int(number))
    }

    pub fn bool(&mut self, truth: bool) -> Value {
        self.constant(Constant::Bool(truth))
    }

    pub fn unset(&mut self) -> Value {
        self.constant(Constant::Unset)
    }

    pub fn string(&mut self, text: &str) -> Value {
        let string = self.module.intern(text);
        self.constant(Constant::String(string))
    }

    pub fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        self.value(Operation::Primitive(primitive), operands)
    }

    /// A built-in that has no result gives the unset value.
    pub fn builtin(&mut self, builtin: Builtin, operands: &[Value]) -> Value {
        self.value(Operation::Builtin(builtin), operands)
    }

    pub fn not(&mut self, condition: Value) -> Value {
        self.primitive(Primitive::Not, &[condition])
    }

    /// Equality of values of any types: see [`Primitive::Equal`].
    pub fn equal(&mut self, left: Value, right: Value) -> Value {
        let primitive = match (self.type_of(left), self.type_of(right)) {
            (Type::Float, Type::Float) => Primitive::FloatEqual,
            (Type::Int, Type::Int) => Primitive::IntEqual,
            (Type::Bool, Type::Bool) => Primitive::BoolEqual,
            _ => Primitive::Equal,
        };
        self.primitive(primitive, &[left, right])
    }

    /// The text forms of `parts`, joined.
    pub fn concatenate(&mut self, parts: &[Value]) -> Value {
        self.builtin(Builtin::Concatenate, parts)
    }

    pub fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Value {
        self.value(Operation::Call(function), arguments)
    }

    /// Fails if the receiver is unset, and otherwise runs its method, giving an `Any`. Pass the
    /// receiver's static class, if it has one, as `within`: more calls become direct.
    pub fn call_method(
        &mut self,
        selector: SelectorId,
        within: Option<ClassId>,
        receiver: Value,
        arguments: &[Value],
    ) -> Value {
        self.check_set(receiver, UnsetUse::Call(selector));
        let operands: Values = [receiver].iter().chain(arguments).copied().collect();
        self.value(Operation::CallMethod { selector, within }, &operands)
    }

    pub fn check_set(&mut self, value: Value, usage: UnsetUse) {
        if self.type_of(value) == Type::Any {
            self.emit(Operation::CheckSet(usage), &[value]);
        }
    }

    /// An object whose first fields, inherited ones before its own, are `fields`; the rest are
    /// zero, false or unset. Unless `fields` is empty, the ancestors' fields must be declared.
    pub fn new_object(&mut self, class: ClassId, fields: &[Value]) -> Value {
        self.value(Operation::New(class), fields)
    }

    /// Fails if the object is unset.
    pub fn get_field(&mut self, object: Value, field: FieldId) -> Value {
        self.check_set(object, UnsetUse::Field(field));
        self.value(Operation::GetField(field), &[object])
    }

    /// Fails if the object is unset.
    pub fn set_field(&mut self, object: Value, field: FieldId, value: Value) {
        self.check_set(object, UnsetUse::Field(field));
        self.emit(Operation::SetField(field), &[object, value]);
    }

    pub fn get_global(&mut self, global: GlobalId) -> Value {
        self.value(Operation::GetGlobal(global), &[])
    }

    pub fn set_global(&mut self, global: GlobalId, value: Value) {
        self.emit(Operation::SetGlobal(global), &[value]);
    }

    pub fn is_instance(&mut self, value: Value, set: ClassSetId) -> Value {
        self.value(Operation::IsInstance(set), &[value])
    }

    /// Fails unless the value's class is in `set`, which the message calls `type_name`. Gives the
    /// value as an `Any`.
    pub fn cast(&mut self, value: Value, set: ClassSetId, type_name: &str) -> Value {
        let value = self.convert(value, Type::Any);
        let conforms = self.is_instance(value, set);
        self.require(conforms, ErrorCode::FAILED_CAST, |this| {
            let before = this.string("cannot cast `");
            let class = this.builtin(Builtin::ClassName, &[value]);
            let after = this.string(&format!("` to `{type_name}`"));
            this.concatenate(&[before, class, after])
        });
        value
    }
}
