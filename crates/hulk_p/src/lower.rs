//! Turns a checked program into IR.

mod calls;
mod expressions;
mod statements;
mod support;
mod variables;

use hulk_ir::{self as ir, BlockId, FileId, FunctionBuilder, FunctionId, GlobalId};
use hulk_ir::{Module, ModuleBuilder, Value};
use hulk_language_kit::{Flow, SmolStr, Spot};
use hulk_source::{Db, SourceFile};
use rustc_hash::FxHashMap;

use self::support::Support;
use self::variables::Variables;
use crate::body::{Body, BodyKind, Role, Type};
use crate::check::Typed;
use crate::items::{PlacedBody, items};
use crate::messages::run_time::Failure;

/// The IR of a file in which [`check`](crate::check()) found no error.
pub fn lower(db: &dyn Db, file: SourceFile) -> Module {
    let (items, module, text) = (items(db, file), ModuleBuilder::new(), file.text(db));
    let mut program = Program {
        text,
        source: module.add_file(&file.path(db).to_string_lossy(), text),
        support: Support::define(&module),
        routines: FxHashMap::default(),
        shared: FxHashMap::default(),
        module: module.clone(),
    };
    for placed in &items.bodies {
        program.routines.insert(&placed.body.name.text, Routine::declare(&module, &placed.body));
        for name in &placed.typed(db, file).program_variables {
            program
                .shared
                .entry(name)
                .or_insert_with(|| module.declare_global(name, ir::Type::Any));
        }
    }
    for placed in &items.bodies {
        BodyLowering::define(&program, placed, placed.typed(db, file));
    }
    module.finish(program.routines[&items.main().body.name.text].function)
}

struct Program<'db> {
    text: &'db str,
    module: ModuleBuilder,
    source: FileId,
    support: Support,
    routines: FxHashMap<&'db SmolStr, Routine>,
    /// The cell of each variable of the program that a subprogram uses.
    shared: FxHashMap<&'db SmolStr, GlobalId>,
}

/// A function takes values and returns its first result. A procedure takes cells.
struct Routine {
    kind: BodyKind,
    function: FunctionId,
    /// Where a function leaves its other results.
    further_results: Vec<GlobalId>,
}

impl Routine {
    fn declare(module: &ModuleBuilder, body: &Body) -> Routine {
        let name = if body.kind == BodyKind::Main { "PROGRAMA" } else { &body.name.text };
        let passed = |ty| match body.kind {
            BodyKind::Function => representation(ty),
            _ => ir::Type::Any,
        };
        let parameters: Vec<_> = body.types_of(Role::Input).into_iter().map(passed).collect();
        let mut outputs = body.declared_as(Role::Output);
        let result = outputs.next().map_or(ir::Type::Any, |first| representation(first.ty));
        let further_results = outputs.map(|output| {
            module
                .declare_global(&format!("{name}.{}", output.name.text), representation(output.ty))
        });
        let function = module.declare_function(name, &parameters, result);
        Routine { kind: body.kind, function, further_results: further_results.collect() }
    }
}

/// How a value of a type is held.
fn representation(ty: Type) -> ir::Type {
    match ty {
        Type::NUM => ir::Type::Int,
        Type::LOG | Type::Condition => ir::Type::Bool,
        _ => ir::Type::Any,
    }
}

struct BodyLowering<'a, 'db> {
    program: &'a Program<'db>,
    placed: &'db PlacedBody,
    body: &'db Body,
    typed: &'db Typed,
    code: FunctionBuilder,
    variables: Variables,
    /// What follows the innermost loop.
    loop_exit: Option<BlockId>,
    /// The variable of the quantifier being evaluated.
    quantified: Option<Value>,
}

impl Flow for BodyLowering<'_, '_> {
    fn code(&mut self) -> &mut FunctionBuilder {
        &mut self.code
    }
}

impl<'a, 'db> BodyLowering<'a, 'db> {
    fn define(program: &'a Program<'db>, placed: &'db PlacedBody, typed: &'db Typed) {
        let body = &*placed.body;
        let code = program.module.define_function(program.routines[&body.name.text].function);
        let (variables, loop_exit, quantified) = Default::default();
        let mut this =
            BodyLowering { program, placed, body, typed, code, variables, loop_exit, quantified };
        this.at(body.name.spot);
        this.declare_variables();
        this.block(&body.block);
        if body.kind == BodyKind::Function {
            support::fail(this.at(body.end), Failure::NoReturn { function: &body.name.text });
        } else {
            let nothing = this.code.unset();
            this.code.return_value(nothing);
        }
        this.code.finish();
    }

    fn at(&mut self, spot: Spot) -> &mut FunctionBuilder {
        self.code.at(self.program.module.place(self.program.source, self.placed.map[spot]))
    }
}
