//! Lowers the making of an object: the parent's arguments and attributes, then the type's own.

use hulk_hir::collect::ExprKind;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_ir::{FieldId, FunctionBuilder, FunctionId, Value};

use crate::frame::{Frame, Storage, TypedBody};
use crate::{Lowerer, Routine};

/// The constructor of a type with fewer ancestors than this computes their attributes too, and then
/// allocates the object, which is fastest. That copies each ancestor's code into every descendant, so
/// a deeper type calls an initialiser function for each ancestor instead.
const MOST_INLINED_GENERATIONS: usize = 8;

/// Where the attributes' values go.
enum Attributes<'v> {
    /// Into a list, from which the object is made afterwards.
    Gathered(&'v mut Vec<Value>),
    /// Into the fields of this object.
    StoredIn(Value),
}

impl Attributes<'_> {
    fn add(&mut self, code: &mut FunctionBuilder, field: FieldId, value: Value) {
        match self {
            Attributes::Gathered(values) => values.push(value),
            Attributes::StoredIn(object) => code.set_field(*object, field, value),
        }
    }
}

impl Lowerer<'_> {
    pub(crate) fn define_constructor(&mut self, name: Name, id: FunctionId) {
        let (mut code, class) = (self.module.define_function(id), self.class(name));
        let args = self.arguments(&code, name, 0);
        self.note_object_of(name);
        let object = if self
            .view
            .world()
            .lineage(name)
            .ancestors()
            .nth(MOST_INLINED_GENERATIONS)
            .is_none()
        {
            let mut values = Vec::new();
            self.initialise(&mut code, name, &args, &mut Attributes::Gathered(&mut values));
            code.new_object(class, &values)
        } else {
            let object = code.new_object(class, &[]);
            code.call(self.routine(Routine::Initialiser(name)), &[&[object], &args[..]].concat())
        };
        code.return_value(object);
        code.finish();
    }

    pub(crate) fn define_initialiser(&mut self, name: Name, id: FunctionId) {
        let mut code = self.module.define_function(id);
        let (object, args) = (code.parameter(0), self.arguments(&code, name, 1));
        self.initialise(&mut code, name, &args, &mut Attributes::StoredIn(object));
        code.return_value(object);
        code.finish();
    }

    fn arguments(&self, code: &FunctionBuilder, class: Name, first: usize) -> Vec<Value> {
        (0..self.signature(Def::Type(class)).0.len())
            .map(|index| code.parameter(first + index))
            .collect()
    }

    /// Computes the parent's arguments, then the parent's attributes, then those of `class`.
    fn initialise(
        &mut self,
        code: &mut FunctionBuilder,
        class: Name,
        args: &[Value],
        attributes: &mut Attributes<'_>,
    ) {
        let view = self.view;
        let defs = [Def::Type(class)].into_iter().chain(self.attributes(class));
        let bodies: Vec<TypedBody<'_>> = defs.filter_map(|def| TypedBody::of(view, def)).collect();
        let params = self.shared_params(code, class, args, &bodies);
        for typed in &bodies {
            let (def, body) = (typed.typing.def, typed.typing.body);
            let mut frame = Frame::new(self, typed, code);
            frame.storage.extend(body.params().map(|(id, _)| id).zip(params.iter().copied()));
            if def != Def::Type(class) {
                let value = frame.root();
                attributes.add(code, self.field(def), value);
                continue;
            }
            let parent_args = match body.root.map(|root| &body.exprs[root]) {
                Some(call) if let ExprKind::ParentCall(own) = &call.kind => {
                    let values = frame.exprs(own);
                    frame.at(call.site);
                    values
                }
                _ => args.to_vec(),
            };
            match (&view.world().lineage(class).parent, &mut *attributes) {
                (None, _) => {}
                (Some(parent), Attributes::StoredIn(object)) => {
                    code.call(
                        self.routine(Routine::Initialiser(parent.name)),
                        &[&[*object], &parent_args[..]].concat(),
                    );
                }
                (Some(parent), gathered) => {
                    self.initialise(code, parent.name, &parent_args, gathered)
                }
            }
        }
    }

    /// The storage of a type's parameters. All its attributes' initialisers use the same, so one
    /// needs a cell even if one initialiser captures it and another assigns it.
    fn shared_params(
        &mut self,
        code: &mut FunctionBuilder,
        class: Name,
        args: &[Value],
        bodies: &[TypedBody<'_>],
    ) -> Vec<Storage> {
        let (mut captured, mut assigned) = (vec![false; args.len()], vec![false; args.len()]);
        for typed in bodies {
            for (index, (param, _)) in typed.typing.body.params().enumerate() {
                captured[index] |= typed.captures.captured.contains(&param);
                assigned[index] |= typed.captures.assigned.contains(&param);
            }
        }
        let types = self.signature(Def::Type(class)).0;
        (0..args.len())
            .map(|at| Storage::new(self, code, types[at], args[at], captured[at] && assigned[at]))
            .collect()
    }
}
