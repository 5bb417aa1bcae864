//! Prints a module. `{}` leaves out places and sites; `{:#}` prints everything.

use std::fmt::{self, Display, Formatter};

use crate::{
    BlockId, ClassId, ClassKind, Constant, Edge, FieldId, Function, FunctionId, GlobalId, Module,
    Operation, Place, SelectorId, SiteId, Terminator, Type, UnsetUse, Value,
};

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Type::Float => "float",
            Type::Int => "int",
            Type::Bool => "bool",
            Type::Any => "any",
        })
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "v{}", self.0)
    }
}

impl Display for Edge {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "block{}", self.target.0)?;
        if self.arguments.is_empty() { Ok(()) } else { write!(f, "({})", list(&self.arguments)) }
    }
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || "_.[]".contains(character)
}

/// A name, quoted if it must be, and the index that identifies its owner.
fn named(name: &str, index: u32) -> String {
    if name.starts_with(char::is_alphabetic) && name.chars().all(is_name_character) {
        format!("{name}#{index}")
    } else {
        format!("{name:?}#{index}")
    }
}

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer(self);
        printer.declarations(f)?;
        if f.alternate() {
            printer.places(f)?;
        }
        writeln!(f, "entry {}", printer.function_name(self.entry))?;
        FunctionId::all(self.functions.len()).try_for_each(|function| {
            writeln!(f)?;
            printer.function(f, function)
        })
    }
}

struct Printer<'a>(&'a Module);

impl Printer<'_> {
    fn function_name(&self, function: FunctionId) -> String {
        named(&self.0.functions[function].name, function.0)
    }

    fn class(&self, class: ClassId) -> String {
        named(&self.0.classes[class].name, class.0)
    }

    fn field(&self, field: FieldId) -> String {
        named(&self.0.fields[field].name, field.0)
    }

    fn selector(&self, selector: SelectorId) -> String {
        named(&self.0.selectors[selector].name, selector.0)
    }

    fn global(&self, global: GlobalId) -> String {
        named(&self.0.globals[global].name, global.0)
    }

    fn declarations(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (module, empty) = (self.0, Module::default());
        if module.unset_phrase != empty.unset_phrase {
            writeln!(f, "unset {:?}", module.unset_phrase)?;
        }
        for id in SelectorId::all(module.selectors.len()) {
            let selector = &module.selectors[id];
            let parameters = list(&selector.parameters);
            writeln!(f, "selector {}({parameters}) -> {}", self.selector(id), selector.result)?;
        }
        for id in ClassId::all(module.classes.len()) {
            let class = &module.classes[id];
            if empty.classes.get(id.index()) == Some(class) {
                continue;
            }
            write!(f, "class {}", self.class(id))?;
            if let ClassKind::Vector(element) = class.kind {
                write!(f, " of {element}")?;
            }
            if let Some(parent) = class.parent {
                write!(f, " inherits {}", self.class(parent))?;
            }
            writeln!(f)?;
            for &field in &class.fields {
                writeln!(f, "  field {}: {}", self.field(field), module.fields[field].ty)?;
            }
            for &(selector, method) in &class.methods {
                writeln!(
                    f,
                    "  method {} = {}",
                    self.selector(selector),
                    self.function_name(method)
                )?;
            }
        }
        for (index, set) in module.class_sets.iter().enumerate() {
            writeln!(f, "set #{index}({})", list(set.roots.iter().map(|&root| self.class(root))))?;
        }
        GlobalId::all(module.globals.len())
            .try_for_each(|id| writeln!(f, "global {}: {}", self.global(id), module.globals[id].ty))
    }

    fn places(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, text) in self.0.strings.iter().enumerate() {
            writeln!(f, "string #{index} {text:?}")?;
        }
        for (index, place) in self.0.places.iter().enumerate() {
            let Place { path, line, column, end_line, end_column, text, text_column } = place;
            write!(f, "place #{index} {path:?} {line}:{column} to {end_line}:{end_column}")?;
            writeln!(f, " from {text_column} {text:?}")?;
        }
        for (index, site) in self.0.sites.iter().enumerate() {
            let function = &self.0.strings[site.function];
            write!(f, "site #{index} place #{} in {function:?}", site.place.0)?;
            end_line(f, site.inlined_at)?;
        }
        Ok(())
    }

    fn function(&self, f: &mut Formatter<'_>, id: FunctionId) -> fmt::Result {
        let function = &self.0.functions[id];
        let entry = parameters(function, BlockId::ENTRY);
        writeln!(f, "function {}({entry}) -> {}", self.function_name(id), function.result)?;
        for id in function.block_ids() {
            let block = &function.blocks[id];
            match id {
                BlockId::ENTRY => {}
                _ if block.parameters.is_empty() => writeln!(f, "block{}:", id.0)?,
                _ => writeln!(f, "block{}({}):", id.0, parameters(function, id))?,
            }
            for instruction in &block.instructions {
                f.write_str("  ")?;
                if let Some(result) = instruction.result {
                    write!(f, "{result} = ")?;
                }
                f.write_str(&self.operation(instruction.operation))?;
                if !instruction.operands.is_empty() {
                    write!(f, "({})", list(&instruction.operands))?;
                }
                end_line(f, instruction.site)?;
            }
            match &block.terminator {
                Terminator::Jump(edge) => writeln!(f, "  jump {edge}")?,
                Terminator::Branch(test, [yes, no]) => writeln!(f, "  branch {test}, {yes}, {no}")?,
                Terminator::Return(value) => writeln!(f, "  return {value}")?,
                Terminator::Fail { code, message, site } => {
                    write!(f, "  fail {code}({message})")?;
                    end_line(f, *site)?;
                }
                Terminator::Unreachable => writeln!(f, "  unreachable")?,
            }
        }
        Ok(())
    }

    fn operation(&self, operation: Operation) -> String {
        use Operation::*;
        match operation {
            Constant(constant) => self.constant(constant),
            Primitive(primitive) => primitive.name().into(),
            Builtin(builtin) => builtin.name().into(),
            Call(function) => format!("call {}", self.function_name(function)),
            CallMethod { selector, within } => {
                let within = within.map(|class| format!(" within {}", self.class(class)));
                format!("call_method {}{}", self.selector(selector), within.unwrap_or_default())
            }
            New(class) => format!("new {}", self.class(class)),
            GetField(field) => format!("get_field {}", self.field(field)),
            SetField(field) => format!("set_field {}", self.field(field)),
            NewVector(class) => format!("new_vector {}", self.class(class)),
            VectorOf(class) => format!("vector_of {}", self.class(class)),
            GetElement(ty) => format!("get_element {ty}"),
            SetElement(ty) => format!("set_element {ty}"),
            GetCursor => "get_cursor".into(),
            SetCursor => "set_cursor".into(),
            GetGlobal(global) => format!("get_global {}", self.global(global)),
            SetGlobal(global) => format!("set_global {}", self.global(global)),
            IsInstance(set) => format!("is_instance #{}", set.0),
            HasClass(set) => format!("has_class #{}", set.0),
            CheckSet(UnsetUse::Call(selector)) => {
                format!("check_set call {}", self.selector(selector))
            }
            CheckSet(UnsetUse::Field(field)) => format!("check_set field {}", self.field(field)),
            CheckSet(UnsetUse::Index) => "check_set index".into(),
            CheckSet(UnsetUse::Other) => "check_set".into(),
            CheckDepth => "check_depth".into(),
        }
    }

    fn constant(&self, constant: Constant) -> String {
        match constant {
            Constant::Float(bits) => format!("float {:?}", f64::from_bits(bits)),
            Constant::Int(number) => format!("int {number}"),
            Constant::Bool(truth) => format!("bool {truth}"),
            Constant::Unset => "unset".into(),
            Constant::Placeholder => "placeholder".into(),
            Constant::String(string) => format!("string {:?}", self.0.strings[string]),
        }
    }
}

fn parameters(function: &Function, block: BlockId) -> String {
    let parameters = function.blocks[block].parameters.iter();
    list(parameters.map(|&parameter| format!("{parameter}: {}", function.types[parameter])))
}

fn end_line(f: &mut Formatter<'_>, site: Option<SiteId>) -> fmt::Result {
    match site {
        Some(site) if f.alternate() => writeln!(f, " at #{}", site.0),
        _ => writeln!(f),
    }
}
