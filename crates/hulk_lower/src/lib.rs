//! Turns a checked program into IR, starting from its main expression and taking only what that
//! can reach. A method is reached once its type is made and some call uses its name.

mod call;
mod captures;
mod classes;
mod constructor;
mod echo;
mod expression;
mod frame;
mod loops;

use classes::Classes;
pub use echo::lower_with_echo;
use frame::{Frame, Unit};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Source, Ty};
use hulk_ir::{FileId, FunctionId, Module, ModuleBuilder, Type};
use hulk_sema::View;
use hulk_source::SourceFile;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Routine {
    /// The main expression, a function or a method.
    Body(Def),
    /// Takes a type's parameters, and returns a new object.
    Constructor(Name),
    /// Takes an object and a type's parameters, and sets the attributes.
    Initialiser(Name),
}

struct Lowerer<'a> {
    view: &'a View<'a>,
    module: ModuleBuilder,
    files: FxHashMap<SourceFile, FileId>,
    routines: FxHashMap<Routine, FunctionId>,
    pending: Vec<(Routine, FunctionId)>,
    classes: Classes,
    called_methods: FxHashSet<Name>,
    /// By method name: the types that are made and have it, while no call uses the name.
    dormant_methods: FxHashMap<Name, Vec<Name>>,
}

/// The IR is not yet optimised. The last check of the program must have found no error.
pub fn lower(view: &View<'_>) -> Module {
    lower_with_entry(view, |_, main| main)
}

/// `entry` is given the main expression, and returns the function at which a run starts.
fn lower_with_entry(
    view: &View<'_>,
    entry: impl FnOnce(&ModuleBuilder, FunctionId) -> FunctionId,
) -> Module {
    let mut lowerer = Lowerer {
        view,
        module: ModuleBuilder::default(),
        files: FxHashMap::default(),
        routines: FxHashMap::default(),
        pending: Vec::new(),
        classes: Classes::default(),
        called_methods: FxHashSet::default(),
        dormant_methods: FxHashMap::default(),
    };
    let main = lowerer.routine(Routine::Body(Def::Main));
    let entry = entry(&lowerer.module, main);
    while let Some((routine, id)) = lowerer.pending.pop() {
        match routine {
            Routine::Body(def) => lowerer.define_body(def, id),
            Routine::Constructor(class) => lowerer.define_constructor(class, id),
            Routine::Initialiser(class) => lowerer.define_initialiser(class, id),
        }
    }
    lowerer.fill_class_sets();
    lowerer.module.finish(entry)
}

/// How values of a type are held.
fn representation(ty: Ty) -> Type {
    match ty {
        Ty::Number => Type::Float,
        Ty::Boolean => Type::Bool,
        _ => Type::Any,
    }
}

impl Lowerer<'_> {
    fn representation(&self, source: Source) -> Type {
        representation(self.view.world().ty(source))
    }

    /// The types of the parameters, without a receiver, and of the result.
    fn signature(&self, def: Def) -> (Vec<Type>, Type) {
        self.view.world().signature(def).map_or((Vec::new(), Type::Any), |it| {
            (
                it.params.iter().map(|&param| self.representation(param)).collect(),
                self.representation(it.result),
            )
        })
    }

    fn routine(&mut self, routine: Routine) -> FunctionId {
        if let Some(&known) = self.routines.get(&routine) {
            return known;
        }
        let (def, name) = match routine {
            Routine::Body(Def::Main) => (Def::Main, "main".into()),
            Routine::Body(def) => (def, def.to_string()),
            Routine::Constructor(class) | Routine::Initialiser(class) => {
                (Def::Type(class), format!("new {class}"))
            }
        };
        let (mut params, result) = self.signature(def);
        if matches!(routine, Routine::Body(Def::Method { .. }) | Routine::Initialiser(_)) {
            params.insert(0, Type::Any);
        }
        let id = self.module.declare_function(&name, &params, result);
        self.routines.insert(routine, id);
        self.pending.push((routine, id));
        id
    }

    fn define_body(&mut self, def: Def, id: FunctionId) {
        let mut code = self.module.define_function(id);
        let value = match Unit::of(self.view, def) {
            Some(unit) => {
                let body = unit.typing.body;
                let params = body.receiver().into_iter().chain(body.params().map(|(id, _)| id));
                let mut frame = Frame::new(self, &unit, &mut code);
                for (position, param) in params.enumerate() {
                    frame.declare(param, frame.code.parameter(position));
                }
                frame.root()
            }
            None => code.unset(),
        };
        code.return_value(value);
        code.finish();
    }

    fn file(&mut self, file: SourceFile) -> FileId {
        let view = self.view;
        *self.files.entry(file).or_insert_with(|| {
            self.module.add_file(&view.path(file).to_string_lossy(), view.whole_text(file))
        })
    }

    fn note_call_of(&mut self, method: Name) {
        if self.called_methods.insert(method) {
            for owner in self.dormant_methods.remove(&method).unwrap_or_default() {
                self.add_method(owner, method);
            }
        }
    }

    /// Makes the methods of a type that has objects reachable.
    fn offer_methods(&mut self, owner: Name) {
        let mut methods: Vec<Name> = self.view.world().own_methods(owner).iter().collect();
        methods.sort_unstable();
        for method in methods {
            if self.called_methods.contains(&method) {
                self.add_method(owner, method);
            } else {
                self.dormant_methods.entry(method).or_default().push(owner);
            }
        }
    }

    fn add_method(&mut self, owner: Name, name: Name) {
        let def = Def::Method { owner, name };
        let selector = self.module.selector(name.as_str(), self.signature(def).0.len());
        let (class, function) = (self.class(owner), self.routine(Routine::Body(def)));
        self.module.add_method(class, selector, function);
    }
}
