//! The run-time classes: of objects, vectors, functions and shared variables, and the sets of them
//! that `is` and `as` test.

use hulk_hir::build::{built_in_items, type_text};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::{Signature, Ty};
use hulk_ir::{ClassId, ClassSetId, FieldId, GlobalId, Type, VectorClass};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Lowerer, Routine, representation};

#[derive(Default)]
pub(crate) struct Classes {
    declared: FxHashMap<Name, ClassId>,
    /// The types that have objects, and their ancestors.
    instantiated: FxHashSet<Name>,
    fields: FxHashMap<Def, FieldId>,
    vectors: FxHashMap<Ty, VectorClass>,
    function_values: FxHashMap<Name, (ClassId, GlobalId)>,
    cells: FxHashMap<Type, (ClassId, FieldId)>,
    /// Each class that a value can have, with the type of such a value.
    types: Vec<(ClassId, Ty)>,
    /// The parent of each class that has one. It comes earlier in `types`.
    parents: FxHashMap<ClassId, ClassId>,
    sets: FxHashMap<Ty, ClassSetId>,
    /// The first protocol that asks for each list of methods. Those that ask the same share its set.
    first_protocols: FxHashMap<Vec<(Name, Signature)>, Ty>,
}

impl Lowerer<'_> {
    /// Declares a type's class, after its ancestors', with a field for each attribute.
    pub(crate) fn class(&mut self, name: Name) -> ClassId {
        if let Some(&known) = self.classes.declared.get(&name) {
            return known;
        }
        let class = self.module.declare_class(name.as_str());
        self.classes.declared.insert(name, class);
        if name == Name::OBJECT {
            self.classes.types.push((class, Ty::Object));
            return class;
        }
        if let Some(parent) = &self.view.world().lineage(name).parent {
            let parent = self.class(parent.name);
            self.module.set_parent(class, parent);
            self.classes.parents.insert(class, parent);
        }
        self.classes.types.push((class, Ty::Class(name)));
        for attribute in self.attributes(name) {
            let field = self.module.add_field(
                class,
                attribute.name().as_str(),
                self.signature(attribute).1,
            );
            self.classes.fields.insert(attribute, field);
        }
        class
    }

    /// The type's own attributes, in the order in which they are initialised.
    pub(crate) fn attributes(&self, owner: Name) -> Vec<Def> {
        let declaration = self.view.place_of(Def::Type(owner));
        let members =
            declaration.map_or(built_in_items(), |declaration| self.view.members(declaration));
        let defs = members.iter().map(|item| item.def);
        defs.filter(|def| matches!(def, Def::Attribute { owner: it, .. } if *it == owner)).collect()
    }

    pub(crate) fn field(&mut self, attribute: Def) -> FieldId {
        self.class(attribute.top_level_name());
        self.classes.fields[&attribute]
    }

    /// Records that objects of `class` are made, so that its methods and its ancestors' can run.
    pub(crate) fn note_object_of(&mut self, class: Name) {
        for ancestor in self.view.world().lineage(class).ancestors() {
            if !self.classes.instantiated.insert(ancestor.name) {
                break;
            }
            self.reach_called_methods(ancestor.name);
        }
    }

    pub(crate) fn vector_class(&mut self, vector: Ty) -> VectorClass {
        let Ty::Vector(element) = vector else {
            unreachable!("a checked vector has a vector type")
        };
        *self.classes.vectors.entry(vector).or_insert_with(|| {
            let class = self.module.declare_vector_class(
                &type_text(self.view.world(), vector),
                representation(*element),
            );
            self.classes
                .types
                .extend([(class.class, vector), (class.iterator, Ty::Iterable(element))]);
            class
        })
    }

    /// A new class for a function or lambda of type `ty`.
    pub(crate) fn function_class(&mut self, ty: Ty) -> ClassId {
        let class = self.module.declare_class("function");
        self.classes.types.push((class, ty));
        class
    }

    /// The class of a global function as a value, and the global that keeps its one object.
    pub(crate) fn function_value(&mut self, name: Name, ty: Ty) -> (ClassId, GlobalId) {
        if let Some(&known) = self.classes.function_values.get(&name) {
            return known;
        }
        let (def, class) = (Def::Function(name), self.function_class(ty));
        let (params, result) = self.signature(def);
        let invoke = self.module.declare_function(
            &format!("{name}.invoke"),
            &[&[Type::Any], &params[..]].concat(),
            result,
        );
        let function = self.routine(Routine::Body(def));
        let mut code = self.module.define_function(invoke);
        let args: Vec<_> = (1..=params.len()).map(|position| code.parameter(position)).collect();
        let value = code.call(function, &args);
        code.return_value(value);
        code.finish();
        self.module.add_method(
            class,
            self.module.selector(Name::INVOKE.as_str(), params.len()),
            invoke,
        );
        let global = self.module.declare_global(name.as_str(), Type::Any);
        self.classes.function_values.insert(name, (class, global));
        (class, global)
    }

    /// The class of the object that holds a variable which lambdas share.
    pub(crate) fn cell_class(&mut self, ty: Type) -> (ClassId, FieldId) {
        *self.classes.cells.entry(ty).or_insert_with(|| {
            let class = self.module.declare_class("variable");
            (class, self.module.add_field(class, "value", ty))
        })
    }

    /// The classes whose values conform to `ty`. It is filled once all classes are known.
    pub(crate) fn class_set(&mut self, mut ty: Ty) -> ClassSetId {
        if matches!(ty, Ty::Protocol(_)) && !self.classes.sets.contains_key(&ty) {
            let methods = self.view.world().requirements(ty).into_iter();
            let methods = methods.map(|(name, method)| (name, method.signature.into_owned()));
            ty = *self.classes.first_protocols.entry(methods.collect()).or_insert(ty);
        }
        *self.classes.sets.entry(ty).or_insert_with(|| self.module.class_set(&[]))
    }

    /// Works out which classes pass each `is` and `as`, so that a test at run time is one lookup.
    pub(crate) fn fill_class_sets(&mut self) {
        let basic = [
            (ClassId::NUMBER, Ty::Number),
            (ClassId::STRING, Ty::String),
            (ClassId::BOOLEAN, Ty::Boolean),
        ];
        let (world, all) = (self.view.world(), [&basic, &self.classes.types[..]].concat());
        let mut by_method = FxHashMap::<Name, Vec<(ClassId, Ty)>>::default();
        if self.classes.sets.keys().any(|ty| ty.is_structural()) {
            for &(class, own) in &all {
                for name in world.method_names(own) {
                    by_method.entry(name).or_default().push((class, own));
                }
            }
        }
        for (&ty, &set) in &self.classes.sets {
            if let Ty::Class(name) = ty {
                if let Some(&class) = self.classes.declared.get(&name) {
                    self.module.add_to_set(set, class);
                }
                continue;
            }
            // Only the classes that have the rarest of the required methods need comparing.
            let required = if ty.is_structural() { world.method_names(ty) } else { Vec::new() };
            let owners =
                required.iter().map(|name| by_method.get(name).map_or(&[][..], Vec::as_slice));
            let candidates = owners.min_by_key(|owners| owners.len()).unwrap_or(&all);
            let mut members = FxHashSet::default();
            for &(class, own) in candidates {
                // A set holds the descendants of its classes, so those need no comparing either.
                if self.classes.parents.get(&class).is_some_and(|parent| members.contains(parent)) {
                    members.insert(class);
                } else if world.conforms(own, ty) {
                    members.insert(class);
                    self.module.add_to_set(set, class);
                }
            }
        }
    }
}
