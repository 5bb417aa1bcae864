//! Finds which classes reach each `Any` of the program, and whether the unset value does.
//!
//! Each value, field, global and result is a node with a set of classes, and sets flow along edges
//! until none grows. A function joins the graph when a call reaches it, and a method call gains
//! edges as its receiver gains classes. The order of instructions is ignored, except that a value
//! is set after its check.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::classes::{Classes, class_of_result};
use crate::{
    BlockId, Builtin, ClassId, Constant, Dominators, FieldId, FlowGraph, Function, FunctionId,
    Hierarchy, Instruction, Module, Operation, SelectorId, Terminator, Type, Value,
};

pub(super) struct ClassFlow {
    classes: Vec<Classes>,
    /// The node of each reachable function's result, which those of its values follow.
    functions: Vec<Option<Node>>,
}

type Node = usize;

impl ClassFlow {
    pub(super) fn new(module: &Module, hierarchy: &Hierarchy) -> ClassFlow {
        let mut solver = Solver::new(module, hierarchy);
        solver.reach(module.entry);
        loop {
            if let Some(node) = solver.grown.pop() {
                solver.propagate(node);
            } else if let Some(function) = solver.unvisited.pop() {
                solver.visit(function);
            } else {
                return solver.flow;
            }
        }
    }

    /// The classes of each of a function's values, if a run can reach the function.
    pub(super) fn of_function(&self, function: FunctionId) -> Option<&[Classes]> {
        self.functions[function].map(|result| &self.classes[result + 1..])
    }
}

/// A use of a node.
#[derive(Clone, Copy)]
struct Source {
    node: Node,
    is_checked: bool,
}

impl From<Node> for Source {
    fn from(node: Node) -> Source {
        Source { node, is_checked: false }
    }
}

#[derive(Clone, Copy)]
enum Listener {
    /// This node includes the source.
    Edge { target: u32, is_checked: bool },
    /// The source is the first operand of the dependent with this index.
    Dependent(u32),
}

/// An instruction whose edges depend on the classes of its first operand.
#[derive(Clone)]
struct Dependent {
    operation: Operation,
    /// `None` for those that are not an `Any`.
    operands: SmallVec<[Option<Source>; 3]>,
    result: Option<Node>,
}

struct Solver<'a> {
    module: &'a Module,
    hierarchy: &'a Hierarchy,
    flow: ClassFlow,
    listeners: Vec<SmallVec<[Listener; 2]>>,
    dependents: Vec<Dependent>,
    /// The edges that dependents have added.
    added: FxHashSet<(Node, Node, bool)>,
    grown: Vec<Node>,
    unvisited: Vec<FunctionId>,
    first_global: Node,
    /// The elements of each class of vectors, by tag.
    first_elements: Node,
    /// What may be stored in any vector, and what may be read from one of an unknown class.
    stored_anywhere: Node,
    any_element: Node,
    /// For a selector whose receiver is unknown somewhere: its result, then its parameters.
    selectors: Vec<Option<Node>>,
    /// The fields of each class, once it has an instance.
    layouts: Vec<Option<Vec<FieldId>>>,
}

impl<'a> Solver<'a> {
    fn new(module: &'a Module, hierarchy: &'a Hierarchy) -> Solver<'a> {
        let first_global = module.fields.len();
        let first_elements = first_global + module.globals.len();
        let stored_anywhere = first_elements + module.classes.len();
        let mut solver = Solver {
            module,
            hierarchy,
            flow: ClassFlow { classes: Vec::new(), functions: vec![None; module.functions.len()] },
            listeners: Vec::new(),
            dependents: Vec::new(),
            added: FxHashSet::default(),
            grown: Vec::new(),
            unvisited: Vec::new(),
            first_global,
            first_elements,
            stored_anywhere,
            any_element: stored_anywhere + 1,
            selectors: vec![None; module.selectors.len()],
            layouts: vec![None; module.classes.len()],
        };
        solver.add_nodes(stored_anywhere + 2);
        solver.flow.classes[first_global..first_elements].fill(Classes::UNSET);
        for class in ClassId::all(module.classes.len()) {
            if module.element_type(class) == Some(Type::Any) {
                let elements = solver.elements(class);
                solver.connect(stored_anywhere.into(), elements);
                solver.connect(elements.into(), solver.any_element);
            }
        }
        solver
    }

    fn add_nodes(&mut self, count: usize) -> Node {
        let first = self.listeners.len();
        self.listeners.resize(first + count, SmallVec::new());
        self.flow.classes.resize(first + count, Classes::default());
        first
    }

    fn elements(&self, class: ClassId) -> Node {
        self.first_elements + self.hierarchy.tag(class) as usize
    }

    /// Gives the node of the function's result.
    fn reach(&mut self, function: FunctionId) -> Node {
        self.flow.functions[function].unwrap_or_else(|| {
            self.unvisited.push(function);
            let result = self.add_nodes(1 + self.module.functions[function].types.len());
            *self.flow.functions[function].insert(result)
        })
    }

    fn include(&mut self, node: Node, classes: Classes) {
        if self.flow.classes[node].include(&classes) {
            self.grown.push(node);
        }
    }

    fn include_class(&mut self, node: Node, class: ClassId) {
        self.include(node, Classes::exactly(class, self.module, self.hierarchy));
    }

    fn send(&mut self, Source { node, is_checked }: Source, target: Node) {
        let classes = self.flow.classes[node];
        self.include(target, if is_checked { classes.when_set() } else { classes });
    }

    fn connect(&mut self, source: Source, target: Node) {
        let edge = Listener::Edge { target: target as u32, is_checked: source.is_checked };
        self.listeners[source.node].push(edge);
        self.send(source, target);
    }

    /// Connects the two if both are an `Any`, and they are not yet connected.
    fn connect_once(&mut self, source: Option<Source>, target: Option<Node>) {
        if let Some((source, target)) = source.zip(target)
            && self.added.insert((source.node, target, source.is_checked))
        {
            self.connect(source, target);
        }
    }

    fn propagate(&mut self, node: Node) {
        for index in 0..self.listeners[node].len() {
            match self.listeners[node][index] {
                Listener::Edge { target, is_checked } => {
                    self.send(Source { node, is_checked }, target as Node);
                }
                Listener::Dependent(dependent) => self.revisit(dependent as usize, node),
            }
        }
    }

    fn visit(&mut self, id: FunctionId) {
        let (function, result) = (&self.module.functions[id], self.reach(id));
        let mut scope = Scope {
            function,
            first_value: result + 1,
            dominators: Dominators::new(&FlowGraph::new(function)),
            checked_in: vec![None; function.types.len()],
            block: BlockId::ENTRY,
        };
        for (id, block) in function.block_ids().zip(&function.blocks) {
            scope.block = id;
            for instruction in &block.instructions {
                self.instruction(&mut scope, instruction);
            }
            for edge in block.terminator.edges() {
                let parameters = &function.blocks[edge.target].parameters;
                for (&argument, parameter) in edge.arguments.iter().zip(parameters) {
                    self.flow_to(&scope, argument, scope.first_value + parameter.index());
                }
            }
            if let Terminator::Return(value) = block.terminator {
                self.flow_to(&scope, value, result);
            }
        }
    }

    fn flow_to(&mut self, scope: &Scope, value: Value, target: Node) {
        if let Some(source) = scope.source(value) {
            self.connect(source, target);
        }
    }

    fn instruction(&mut self, scope: &mut Scope, instruction: &Instruction) {
        let Instruction { operation, ref operands, .. } = *instruction;
        let result = instruction.result.and_then(|value| scope.source(value)).map(|own| own.node);
        match operation {
            Operation::CheckSet(_)
                if scope.source(operands[0]).is_some_and(|each| !each.is_checked) =>
            {
                scope.checked_in[operands[0]] = Some(scope.block);
            }
            Operation::Call(callee) => {
                let callee_result = self.reach(callee);
                let parameters = self.module.functions[callee].parameters();
                for (&operand, parameter) in operands.iter().zip(parameters) {
                    self.flow_to(scope, operand, callee_result + 1 + parameter.index());
                }
                if let Some(result) = result {
                    self.connect(callee_result.into(), result);
                }
            }
            Operation::CallMethod { .. }
            | Operation::GetElement(Type::Any)
            | Operation::SetElement(Type::Any) => {
                let (index, first) =
                    (self.dependents.len(), scope.first_value + operands[0].index());
                let operands = operands.iter().map(|&operand| scope.source(operand)).collect();
                self.dependents.push(Dependent { operation, operands, result });
                self.listeners[first].push(Listener::Dependent(index as u32));
                self.revisit(index, first);
            }
            Operation::New(class) => {
                let known = self.layouts[class].take();
                let fields = known.unwrap_or_else(|| self.module.all_fields(class));
                for (position, field) in fields.iter().enumerate() {
                    match operands.get(position) {
                        Some(&operand) => self.flow_to(scope, operand, field.index()),
                        None => self.include(field.index(), Classes::UNSET),
                    }
                }
                self.layouts[class] = Some(fields);
            }
            Operation::NewVector(class) | Operation::VectorOf(class) => {
                let elements = self.elements(class);
                operands.iter().for_each(|&operand| self.flow_to(scope, operand, elements));
            }
            Operation::SetField(field) => self.flow_to(scope, operands[1], field.index()),
            Operation::SetGlobal(global) => {
                self.flow_to(scope, operands[0], self.first_global + global.index());
            }
            _ => {}
        }
        if let Some(result) = result {
            self.flow_to_result(scope, instruction, result);
        }
    }

    fn flow_to_result(&mut self, scope: &Scope, instruction: &Instruction, result: Node) {
        let Instruction { operation, ref operands, .. } = *instruction;
        match operation {
            Operation::GetField(field) => self.connect(field.index().into(), result),
            Operation::GetGlobal(global) => {
                self.connect((self.first_global + global.index()).into(), result);
            }
            Operation::Builtin(Builtin::Copy | Builtin::Resize) => {
                self.flow_to(scope, operands[0], result);
            }
            Operation::Constant(Constant::Unset) => self.include(result, Classes::UNSET),
            _ => {
                if let Some(class) = class_of_result(operation) {
                    self.include_class(result, class);
                }
            }
        }
    }

    /// Adds the edges that the classes of a dependent's first operand call for.
    fn revisit(&mut self, dependent: usize, first: Node) {
        let (dependent, classes) = (self.dependents[dependent].clone(), self.flow.classes[first]);
        if let Operation::CallMethod { selector, within } = dependent.operation {
            return self.call_method(&dependent, selector, within, classes.when_set());
        }
        let is_read = matches!(dependent.operation, Operation::GetElement(_));
        let elements: SmallVec<[Node; 8]> = match classes.tags() {
            Some(tags) => tags.iter().map(|&tag| self.first_elements + tag as usize).collect(),
            None if is_read => smallvec::smallvec![self.any_element],
            None => smallvec::smallvec![self.stored_anywhere],
        };
        for elements in elements {
            if is_read {
                self.connect_once(Some(elements.into()), dependent.result);
            } else {
                self.connect_once(dependent.operands[2], Some(elements));
            }
        }
    }

    fn call_method(
        &mut self,
        call: &Dependent,
        selector: SelectorId,
        within: Option<ClassId>,
        receivers: Classes,
    ) {
        let Some(targets) = receivers.targets(self.hierarchy, selector, within) else {
            let result = self.any_method(selector);
            self.include(result + 1, receivers);
            return self.pass(call, result, |position| position);
        };
        for (tag, method) in targets {
            let (result, parameters) =
                (self.reach(method), self.module.functions[method].parameters());
            let receiver = result + 1 + parameters[0].index();
            match receivers.tags() {
                Some(_) => self.include_class(receiver, self.hierarchy.class_with_tag(tag)),
                None => self.include(receiver, receivers),
            }
            self.pass(call, result, |position| parameters[position].index());
        }
    }

    /// Connects a call's arguments, but for its receiver, and its result.
    fn pass(&mut self, call: &Dependent, result: Node, parameter: impl Fn(usize) -> usize) {
        for (position, &argument) in call.operands.iter().enumerate().skip(1) {
            self.connect_once(argument, Some(result + 1 + parameter(position)));
        }
        self.connect_once(Some(result.into()), call.result);
    }

    /// A stand-in for all of a selector's methods, so that each call needs no edge to each method.
    fn any_method(&mut self, selector: SelectorId) -> Node {
        if let Some(known) = self.selectors[selector] {
            return known;
        }
        let result = self.add_nodes(1 + self.module.selectors[selector].parameters.len());
        for &(_, method) in self.hierarchy.implementations(selector, None) {
            let own = self.reach(method);
            self.connect(own.into(), result);
            for (position, value) in self.module.functions[method].parameters().iter().enumerate() {
                self.connect((result + 1 + position).into(), own + 1 + value.index());
            }
        }
        *self.selectors[selector].insert(result)
    }
}

/// The function being visited.
struct Scope<'a> {
    function: &'a Function,
    first_value: Node,
    dominators: Dominators,
    checked_in: Vec<Option<BlockId>>,
    block: BlockId,
}

impl Scope<'_> {
    fn source(&self, value: Value) -> Option<Source> {
        let is_checked = self.checked_in[value]
            .is_some_and(|block| self.dominators.dominates(block, self.block));
        let node = self.first_value + value.index();
        (self.function.types[value] == Type::Any).then_some(Source { node, is_checked })
    }
}
