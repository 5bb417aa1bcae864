//! Lowering: turns a checked program into the IR that the interpreter and the native compiler run.
//!
//! The IR knows functions, blocks, classes with fields, and little else. So this is where the rest
//! of HULK is spelt out: a loop becomes jumps (`loops`), a lambda becomes an object that holds the
//! variables it uses (`captures`, `frame`), and `new` becomes a function that computes the
//! attributes (`constructor`). Types choose the representation: a `Number` is a bare float, a
//! `Boolean` a bare bit, and anything else a reference.
//!
//! Only what a run can reach is lowered, so the cost follows the code that is used and not the size
//! of the project. We start with the main expression, and keep a worklist of the functions that it
//! calls. A method call does not say which type's method it runs. So a method counts as reached once
//! its type has objects *and* some call uses its name, which is known as rapid type analysis:
//!
//! ```text
//! type Cat { speak() => "miau"; sleep() => 0; }
//! type Dog { speak() => "guau"; }
//! print(new Cat().speak());
//!
//! main          calls `new Cat`, and a method named `speak`
//! new Cat       makes a `Cat`, so `Cat.speak` is reached; `Cat.sleep` waits for a call
//! Cat.speak     the worklist is empty: `Cat.sleep` and all of `Dog` are left out
//! ```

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
use frame::{Frame, TypedBody};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Source, Ty};
use hulk_ir::{FileId, FunctionId, Module, ModuleBuilder, Type};
use hulk_sema::View;
use hulk_source::SourceFile;
use rustc_hash::{FxHashMap, FxHashSet};

/// What an IR function is made from.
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
    /// The worklist: functions that are declared, and whose code is yet to be written.
    pending: Vec<(Routine, FunctionId)>,
    classes: Classes,
    called_methods: FxHashSet<Name>,
    /// For each method name that no call has used so far, the types with objects that declare it.
    uncalled_methods: FxHashMap<Name, Vec<Name>>,
}

/// The IR is not yet optimised. The last check of the program must have found no error.
pub fn lower(view: &View<'_>) -> Module {
    lower_with_entry(view, |_, main| main)
}

/// `entry` is given the function of the main expression, and returns the one at which a run starts.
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
        uncalled_methods: FxHashMap::default(),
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

/// The IR type that holds the values of a HULK type.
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

    /// The IR function for `routine`. The first request declares it and puts it on the worklist.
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
        let value = match TypedBody::of(self.view, def) {
            Some(typed) => {
                let body = typed.typing.body;
                let params = body.receiver().into_iter().chain(body.params().map(|(id, _)| id));
                let mut frame = Frame::new(self, &typed, &mut code);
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

    /// Records that some call uses this name, which reaches the methods that were waiting for one.
    fn note_call_of(&mut self, method: Name) {
        if self.called_methods.insert(method) {
            for owner in self.uncalled_methods.remove(&method).unwrap_or_default() {
                self.add_method(owner, method);
            }
        }
    }

    /// For a type that turns out to have objects: reaches those of its methods whose names are
    /// called, and leaves the others waiting for a call.
    fn reach_called_methods(&mut self, owner: Name) {
        let mut methods: Vec<Name> = self.view.world().own_methods(owner).iter().collect();
        methods.sort_unstable();
        for method in methods {
            if self.called_methods.contains(&method) {
                self.add_method(owner, method);
            } else {
                self.uncalled_methods.entry(method).or_default().push(owner);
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
