//! `new`: an object gets its defaults, and then its initialisers run, its ancestors' first.

use hulk_ir::Type::Any;
use hulk_ir::{FunctionBuilder, FunctionId, SelectorId, Value};
use hulk_language_kit::define_function;

use super::expressions::BodyLowering;
use super::{Program, representation};
use crate::hierarchy::{ClassId, Type};
use crate::member::ExprKind;

/// The functions that prepare an instance. Each calls the parent's, and a class that adds nothing
/// to one shares it.
#[derive(Clone, Copy, Default)]
struct Preparation {
    /// Empties the strings: every other default is what a new object has anyway.
    defaults: Option<FunctionId>,
    initialisers: Option<FunctionId>,
}

/// The value of a variable that has not been assigned.
pub(super) fn default_value(code: &mut FunctionBuilder, ty: Type) -> Value {
    match ty {
        Type::STRING => code.string(""),
        _ => code.constant(hulk_ir::Constant::zero(representation(ty))),
    }
}

impl Program<'_> {
    pub(super) fn new_instance(&self, code: &mut FunctionBuilder, class: ClassId) -> Value {
        match self.layout(class).constructor {
            Some(constructor) => code.call(constructor, &[]),
            None => default_value(code, Type::Class(class)),
        }
    }

    /// Answers `new SELF_TYPE`. It is a keyword, so no method has its name.
    pub(super) fn new_of_same_class(&self) -> SelectorId {
        self.module.selector("new", 0)
    }

    pub(super) fn define_constructors(&self) {
        let hierarchy = self.classes.hierarchy;
        let members = self.classes.items.written_members();
        let needs_own_class = members
            .flat_map(|(_, it)| it.member.exprs.values())
            .any(|expr| matches!(&expr.kind, ExprKind::New(class) if class.text == "SELF_TYPE"));
        let mut preparations = vec![Preparation::default(); self.layouts.len()];
        for &class in &hierarchy.preorder {
            let Some(constructor) = self.layout(class).constructor else { continue };
            let inherited = preparations[hierarchy.parent(class).unwrap_or(class).index()];
            let preparation = Preparation {
                defaults: self.define_defaults(class, inherited.defaults),
                initialisers: self.define_initialisers(class, inherited.initialisers),
            };
            preparations[class.index()] = preparation;
            self.define_constructor(class, constructor, preparation);
            if needs_own_class && !class.is_built_in() {
                let name = format!("{}.another", hierarchy.name(class));
                let build =
                    |code: &mut FunctionBuilder, [_]: [Value; 1]| code.call(constructor, &[]);
                let method = define_function(&self.module, &name, ([Any], Any), build);
                self.module.add_method(self.layout(class).class, self.new_of_same_class(), method);
            }
        }
    }

    fn define_constructor(&self, class: ClassId, function: FunctionId, preparation: Preparation) {
        let mut code = self.module.define_function(function);
        let object = code.new_object(self.layout(class).class, &[]);
        if let Some(order) = &self.order {
            order.stamp(&mut code, object);
        }
        for step in [preparation.defaults, preparation.initialisers].into_iter().flatten() {
            code.call(step, &[object]);
        }
        code.return_value(object);
        code.finish();
    }

    fn define_defaults(&self, class: ClassId, inherited: Option<FunctionId>) -> Option<FunctionId> {
        let members = self.classes.items.members_of(class).map(|(id, _)| id);
        let strings = members.filter(|id| self.classes.signature(*id).result == Type::STRING);
        let fields: Vec<_> = strings.filter_map(|id| self.fields.get(id).copied()).collect();
        if fields.is_empty() {
            return inherited;
        }
        let name = format!("{}.defaults", self.classes.hierarchy.name(class));
        Some(define_function(&self.module, &name, ([Any], Any), |code, [object]| {
            let empty = default_value(code, Type::STRING);
            for field in fields {
                code.set_field(object, field, empty);
            }
            inherited.map_or(object, |inherited| code.call(inherited, &[object]))
        }))
    }

    fn define_initialisers(
        &self,
        class: ClassId,
        inherited: Option<FunctionId>,
    ) -> Option<FunctionId> {
        let members = self.classes.items.members_of(class);
        let attributes =
            members.filter(|(_, it)| !it.member.is_method() && it.member.body.is_some());
        let attributes: Vec<_> = attributes.collect();
        if attributes.is_empty() {
            return inherited;
        }
        let name = format!("new {}", self.classes.hierarchy.name(class));
        Some(define_function(&self.module, &name, ([Any], Any), |code, [object]| {
            if let Some((inherited, parent)) =
                inherited.zip(self.classes.items.class(class).parent.as_ref())
            {
                code.at(self.place(parent.range)).call(inherited, &[object]);
            }
            for (id, placed) in attributes {
                let value =
                    BodyLowering::lower(self, code, placed, self.classes.signature(id).result);
                code.set_field(object, self.fields[id], value);
            }
            object
        }))
    }
}
