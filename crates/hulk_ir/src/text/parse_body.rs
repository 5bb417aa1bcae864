//! Reads a function's blocks and instructions.

use super::line::{Line, Parsed};
use super::parse::Parser;
use crate::{
    Block, BlockId, Builtin, ClassId, ClassSetId, Constant, Edge, ErrorCode, FieldId, Function,
    FunctionId, GlobalId, Instruction, Operation, Primitive, SelectorId, Terminator, Type,
    UnsetUse, Value, Values,
};

impl Parser {
    /// The first line is the header, which has been read.
    pub(super) fn body(&mut self, id: FunctionId, lines: &[Line]) -> Parsed<()> {
        let mut function = self.module.functions[id].clone();
        let mut open = Some(BlockId::ENTRY);
        for &(mut line) in &lines[1..] {
            match open {
                None => {
                    line.expect(&format!("block{}", function.blocks.len()))?;
                    let parameters = self.parameters(&mut line, &mut function)?;
                    line.expect(":")?;
                    let block = Block { parameters, ..Block::default() };
                    open = Some(BlockId::push(&mut function.blocks, block));
                }
                Some(block) => match self.terminator(&mut line)? {
                    Some(terminator) => {
                        (function.blocks[block].terminator, open) = (terminator, None)
                    }
                    None => {
                        let instruction = self.instruction(&mut line, &mut function)?;
                        function.blocks[block].instructions.push(instruction);
                    }
                },
            }
            line.end()?;
        }
        if open.is_some() {
            return lines[lines.len() - 1].error("the last block has no terminator");
        }
        self.module.functions[id] = function;
        Ok(())
    }

    fn value(&self, line: &mut Line) -> Parsed<Value> {
        line.expect("v")?;
        match line.literal()? {
            index if index < self.largest_index => Ok(Value::new(index)),
            index => line.error(format!("v{index} has too high a number")),
        }
    }

    fn values(&self, line: &mut Line) -> Parsed<Values> {
        line.list(|line| self.value(line))
    }

    pub(super) fn parameters(&self, line: &mut Line, function: &mut Function) -> Parsed<Values> {
        line.list(|line| {
            let value = self.value(line)?;
            line.expect(":")?;
            set_type(function, value, line.ty()?);
            Ok(value)
        })
    }

    fn edge(&self, line: &mut Line) -> Parsed<Edge> {
        line.expect("block")?;
        Ok(Edge { target: BlockId(line.literal()?), arguments: self.values(line)? })
    }

    fn terminator(&self, line: &mut Line) -> Parsed<Option<Terminator>> {
        Ok(Some(if line.eat("jump ") {
            Terminator::Jump(self.edge(line)?)
        } else if line.eat("branch ") {
            let condition = self.value(line)?;
            let mut edge = || line.expect(",").and_then(|()| self.edge(line));
            Terminator::Branch(condition, [edge()?, edge()?])
        } else if line.eat("return ") {
            Terminator::Return(self.value(line)?)
        } else if line.eat("fail R") {
            let code = ErrorCode(line.literal()?);
            let [message] = self.values(line)?[..] else { return line.expected("one message") };
            Terminator::Fail { code, message, site: self.site(line)? }
        } else if line.eat("unreachable") {
            Terminator::Unreachable
        } else {
            return Ok(None);
        }))
    }

    fn instruction(&mut self, line: &mut Line, function: &mut Function) -> Parsed<Instruction> {
        let mut ahead = *line;
        let result = self.value(&mut ahead).ok().filter(|_| ahead.eat("="));
        if result.is_some() {
            *line = ahead;
        }
        let (operation, operands) = (self.operation(line)?, self.values(line)?);
        match (result, operation.signature(&self.module, operands.len()).1) {
            (Some(result), Some(ty)) => set_type(function, result, ty),
            (None, None) => {}
            (Some(_), None) => return line.error("the operation has no result"),
            (None, Some(_)) => return line.error("the operation's result needs a name"),
        }
        Ok(Instruction { result, operation, operands, site: self.site(line)? })
    }

    fn operation(&mut self, line: &mut Line) -> Parsed<Operation> {
        let (start, module) = (*line, &self.module);
        let class = |line: &mut Line| line.reference(module.classes.len()).map(ClassId);
        let field = |line: &mut Line| line.reference(module.fields.len()).map(FieldId);
        let global = |line: &mut Line| line.reference(module.globals.len()).map(GlobalId);
        let selector = |line: &mut Line| line.reference(module.selectors.len()).map(SelectorId);
        let set = |line: &mut Line| line.reference(module.class_sets.len()).map(ClassSetId);
        Ok(match line.word() {
            "float" => Operation::Constant(Constant::float(line.literal()?)),
            "int" => Operation::Constant(Constant::Int(line.literal()?)),
            "bool" => Operation::Constant(Constant::Bool(line.literal()?)),
            "unset" => Operation::Constant(Constant::Unset),
            "placeholder" => Operation::Constant(Constant::Placeholder),
            "string" => Operation::Constant(Constant::String(self.intern(&line.quoted()?))),
            "call" => Operation::Call(FunctionId(line.reference(module.functions.len())?)),
            "call_method" => Operation::CallMethod {
                selector: selector(line)?,
                within: line.eat("within ").then(|| class(line)).transpose()?,
            },
            "new" => Operation::New(class(line)?),
            "get_field" => Operation::GetField(field(line)?),
            "set_field" => Operation::SetField(field(line)?),
            "new_vector" => Operation::NewVector(class(line)?),
            "vector_of" => Operation::VectorOf(class(line)?),
            "get_element" => Operation::GetElement(line.ty()?),
            "set_element" => Operation::SetElement(line.ty()?),
            "get_cursor" => Operation::GetCursor,
            "set_cursor" => Operation::SetCursor,
            "get_global" => Operation::GetGlobal(global(line)?),
            "set_global" => Operation::SetGlobal(global(line)?),
            "is_instance" => Operation::IsInstance(set(line)?),
            "has_class" => Operation::HasClass(set(line)?),
            "check_set" if line.eat("call ") => {
                Operation::CheckSet(UnsetUse::Call(selector(line)?))
            }
            "check_set" if line.eat("field ") => Operation::CheckSet(UnsetUse::Field(field(line)?)),
            "check_set" if line.eat("index") => Operation::CheckSet(UnsetUse::Index),
            "check_set" => Operation::CheckSet(UnsetUse::Other),
            "check_depth" => Operation::CheckDepth,
            name => {
                let primitive = Primitive::ALL.iter().find(|primitive| primitive.name() == name);
                let builtin = Builtin::ALL.iter().find(|builtin| builtin.name() == name);
                match (primitive, builtin) {
                    (Some(&primitive), _) => Operation::Primitive(primitive),
                    (_, Some(&builtin)) => Operation::Builtin(builtin),
                    _ => return start.expected("an operation"),
                }
            }
        })
    }
}

fn set_type(function: &mut Function, value: Value, ty: Type) {
    function.types.resize(function.types.len().max(value.index() + 1), Type::Any);
    function.types[value] = ty;
}
