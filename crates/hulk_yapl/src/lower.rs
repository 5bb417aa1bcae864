//! Turns a checked program into IR: first its classes and signatures, then each body.

mod built_ins;
mod expressions;
mod objects;
mod operators;

use hulk_ir as ir;
use hulk_ir::{FieldId, FileId, FunctionId, Module, ModuleBuilder, SelectorId};
use hulk_language_kit::define_function;
use hulk_source::{Db, SourceFile, TextRange};
use la_arena::ArenaMap;

use self::expressions::BodyLowering;
use self::operators::Order;
use crate::check::{Typed, check_body};
use crate::class_table::{Classes, may_change_signature};
use crate::hierarchy::{ClassId, Type};
use crate::items::{MemberId, PlacedMember};
use crate::joined::Parts;
use crate::messages::run_time;

/// The IR of a file in which [`check`](crate::check()) found no error.
pub fn lower(db: &dyn Db, file: SourceFile) -> Module {
    lower_parts(db, file, &Parts::only(file))
}

/// Errors at run time name the files of `parts`, of which the text of `file` is made.
pub(crate) fn lower_parts(db: &dyn Db, file: SourceFile, parts: &Parts) -> Module {
    let mut program = Program::declare(db, file, parts);
    program.order = program.compares_objects().then(|| Order::define(&program));
    program.define_built_ins();
    program.define_constructors();
    for (id, placed) in program.classes.items.written_members() {
        if placed.member.is_method() {
            program.define_method(id, placed);
        }
    }
    program.finish()
}

struct Program<'db> {
    db: &'db dyn Db,
    file: SourceFile,
    classes: Classes<'db>,
    module: ModuleBuilder,
    parts: &'db Parts,
    /// One for each of the parts.
    sources: Vec<FileId>,
    /// In the order of [`ClassId`].
    layouts: Vec<Layout>,
    functions: ArenaMap<MemberId, FunctionId>,
    fields: ArenaMap<MemberId, FieldId>,
    /// Objects record when they were made only in a program that asks.
    order: Option<Order>,
}

#[derive(Clone, Copy)]
struct Layout {
    class: ir::ClassId,
    with_descendants: ir::ClassSetId,
    /// Takes nothing and gives a new instance. Basic classes have none.
    constructor: Option<FunctionId>,
}

/// How a value of a static type is held.
fn representation(ty: Type) -> ir::Type {
    match ty {
        Type::INT => ir::Type::Int,
        Type::BOOL => ir::Type::Bool,
        _ => ir::Type::Any,
    }
}

impl<'db> Program<'db> {
    fn place(&self, range: TextRange) -> ir::PlaceId {
        let (part, range) = self.parts.locate(range);
        self.module.place(self.sources[part], range)
    }

    fn declare(db: &'db dyn Db, file: SourceFile, parts: &'db Parts) -> Program<'db> {
        let (classes, module) = (Classes::of(db, file), ModuleBuilder::new());
        let add =
            |file: SourceFile| module.add_file(&file.path(db).to_string_lossy(), file.text(db));
        let sources = parts.files().map(add).collect();
        module.set_unset_phrase(run_time::VOID);
        module.rename_class(ir::ClassId::BOOLEAN, "Bool");
        let layouts = classes.items.classes().map(|(id, class)| {
            let name = &class.name.text;
            let class = match id {
                ClassId::INT => ir::ClassId::INTEGER,
                ClassId::BOOL => ir::ClassId::BOOLEAN,
                ClassId::STRING => ir::ClassId::STRING,
                _ => module.declare_class(name),
            };
            let declare = || module.declare_function(&format!("{name}.new"), &[], ir::Type::Any);
            let constructor = (!id.is_basic()).then(declare);
            Layout { class, with_descendants: module.class_set(&[class]), constructor }
        });
        let layouts = layouts.collect();
        let (functions, fields) = Default::default();
        let mut program = Program {
            db,
            file,
            classes,
            module,
            parts,
            sources,
            layouts,
            functions,
            fields,
            order: None,
        };
        for (id, _) in classes.items.classes() {
            program.declare_members(id);
        }
        program
    }

    fn declare_members(&mut self, id: ClassId) {
        let (class, hierarchy) = (self.layout(id).class, self.classes.hierarchy);
        if let Some(parent) = hierarchy.parent(id) {
            self.module.set_parent(class, self.layout(parent).class);
        }
        for (member, placed) in self.classes.items.members_of(id) {
            let (name, signature) = (&placed.member.name.text, self.classes.signature(member));
            let result = representation(signature.result);
            if placed.member.is_method() {
                let parameters = [Type::SelfType].into_iter().chain(signature.parameters);
                let parameters: Vec<_> = parameters.map(representation).collect();
                let name = format!("{}.{name}", hierarchy.name(id));
                let function = self.module.declare_function(&name, &parameters, result);
                self.module.add_method(class, self.selector(member), function);
                self.functions.insert(member, function);
            } else {
                self.fields.insert(member, self.module.add_field(class, name, result));
            }
        }
    }

    fn layout(&self, class: ClassId) -> Layout {
        self.layouts[class.index()]
    }

    /// A method that may change its signature redefines only those that have the same one.
    fn selector(&self, method: MemberId) -> SelectorId {
        let member = &self.classes.member(method).member;
        let mut name = member.name.text.to_string();
        if may_change_signature(&name) {
            let signature = self.classes.signature(method);
            for ty in signature.parameters.into_iter().chain([signature.result]) {
                name.extend([".", self.classes.hierarchy.type_name(ty)]);
            }
        }
        self.module.selector(&name, member.parameters().len())
    }

    /// `None` for an attribute without an initialiser.
    fn typed(&self, placed: &PlacedMember) -> Option<&'db Typed> {
        check_body(self.db, self.classes.items.key(self.db, self.file, placed)).as_ref()
    }

    fn define_method(&self, id: MemberId, placed: &'db PlacedMember) {
        let mut code = self.module.define_function(self.functions[id]);
        let result =
            BodyLowering::lower(self, &mut code, placed, self.classes.signature(id).result);
        code.return_value(result);
        code.finish();
    }

    fn finish(&self) -> Module {
        let class = self.classes.hierarchy.class_named("Main").expect("the check found `Main`");
        let main = self.classes.method(class, "main").expect("the check found `main`");
        let entry = define_function(&self.module, "start", ([], ir::Type::Any), |code, []| {
            let object = self.new_instance(code, class);
            code.call(self.functions[main], &[object]);
            code.unset()
        });
        self.module.finish(entry)
    }
}
