//! Declares the parts of a module, in any order, and finishes it.

mod body;
mod places;
mod selectors;
mod vectors;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use body::FunctionBuilder;
pub use places::FileId;
pub use vectors::{Collector, VectorClass};

use crate::{
    Class, ClassId, ClassKind, ClassSet, ClassSetId, Field, FieldId, Function, FunctionId, Global,
    GlobalId, Module, PlaceId, Selector, SelectorId, StringId, Type,
};

/// A shared handle on a module in the making: clones are cheap, and several functions can be under
/// construction at once.
#[derive(Clone, Default)]
pub struct ModuleBuilder(Rc<RefCell<State>>);

#[derive(Default)]
struct State {
    module: Module,
    strings: FxHashMap<Arc<str>, StringId>,
    selectors: FxHashMap<(Arc<str>, usize), SelectorId>,
    places: places::Places,
    all_vectors: Option<ClassSetId>,
}

impl ModuleBuilder {
    pub fn new() -> ModuleBuilder {
        ModuleBuilder::default()
    }

    fn with_module<R>(&self, work: impl FnOnce(&mut Module) -> R) -> R {
        work(&mut self.0.borrow_mut().module)
    }

    /// Registers a source file, so that [`ModuleBuilder::place`] can point into it.
    pub fn add_file(&self, path: &str, text: &str) -> FileId {
        self.0.borrow_mut().places.add_file(path, text)
    }

    /// The place of a range of bytes. Asking is cheap: only those that can fail reach the module.
    pub fn place(&self, file: FileId, bytes: impl Into<Range<usize>>) -> PlaceId {
        self.0.borrow_mut().places.add(file, bytes.into())
    }

    /// Sets what error messages call the unset value.
    pub fn set_unset_phrase(&self, phrase: &str) {
        self.with_module(|module| module.unset_phrase = phrase.into());
    }

    /// Declares a function. Call stacks show `name`. A method's first parameter is its receiver.
    pub fn declare_function(&self, name: &str, parameters: &[Type], result: Type) -> FunctionId {
        let function = Function::new(name.into(), parameters, result);
        self.with_module(|module| FunctionId::push(&mut module.functions, function))
    }

    /// Starts the body of a declared function.
    pub fn define_function(&self, function: FunctionId) -> FunctionBuilder {
        FunctionBuilder::new(self.clone(), function)
    }

    /// Declares a class of objects with no parent. They print as `<name>`.
    pub fn declare_class(&self, name: &str) -> ClassId {
        self.add_class(Class::new(name, ClassKind::Object))
    }

    fn add_class(&self, class: Class) -> ClassId {
        self.with_module(|module| ClassId::push(&mut module.classes, class))
    }

    /// A basic or vector class may have a parent too, whose methods it inherits but not its fields.
    pub fn set_parent(&self, class: ClassId, parent: ClassId) {
        self.with_module(|module| module.classes[class].parent = Some(parent));
    }

    /// Gives a class, such as [`ClassId::BOOLEAN`], the name that the language has for it.
    pub fn rename_class(&self, class: ClassId, name: &str) {
        self.with_module(|module| module.classes[class].name = name.into());
    }

    pub fn add_field(&self, class: ClassId, name: &str, ty: Type) -> FieldId {
        self.with_module(|module| {
            let field = FieldId::push(&mut module.fields, Field { name: name.into(), class, ty });
            module.classes[class].fields.push(field);
            field
        })
    }

    /// The selector with this name and this many arguments besides the receiver.
    pub fn selector(&self, name: &str, arguments: usize) -> SelectorId {
        let State { module, selectors, .. } = &mut *self.0.borrow_mut();
        *selectors.entry((name.into(), arguments)).or_insert_with_key(|(name, _)| {
            let parameters = vec![Type::Any; arguments + 1];
            let selector = Selector { name: name.clone(), parameters, result: Type::Any };
            SelectorId::push(&mut module.selectors, selector)
        })
    }

    /// Makes `function` answer `selector` for a class and its descendants. It may have any types:
    /// where they differ between a selector's methods, the builder adapts them.
    pub fn add_method(&self, class: ClassId, selector: SelectorId, function: FunctionId) {
        self.with_module(|module| module.classes[class].methods.push((selector, function)));
    }

    /// A set of these classes and all their descendants.
    pub fn class_set(&self, roots: &[ClassId]) -> ClassSetId {
        let set = ClassSet { roots: roots.to_vec() };
        self.with_module(|module| ClassSetId::push(&mut module.class_sets, set))
    }

    /// Adds a class and its descendants to a set, even one that is already in use.
    pub fn add_to_set(&self, set: ClassSetId, root: ClassId) {
        self.with_module(|module| module.class_sets[set].roots.push(root));
    }

    /// A global starts as zero, false or unset.
    pub fn declare_global(&self, name: &str, ty: Type) -> GlobalId {
        let global = Global { name: name.into(), ty };
        self.with_module(|module| GlobalId::push(&mut module.globals, global))
    }

    fn intern(&self, text: &str) -> StringId {
        let State { module, strings, .. } = &mut *self.0.borrow_mut();
        if let Some(&known) = strings.get(text) {
            return known;
        }
        let string = StringId::push(&mut module.strings, Arc::from(text));
        strings.insert(module.strings[string].clone(), string);
        string
    }

    /// Ends the building. Running the module calls `entry`, which takes no arguments.
    pub fn finish(&self, entry: FunctionId) -> Module {
        let State { mut module, places, .. } = self.0.take();
        module.entry = entry;
        places.resolve(&mut module);
        selectors::settle_signatures(&mut module);
        debug_assert_eq!(crate::verify(&module), Ok(()));
        module
    }
}
