//! The variables that a body's declarations make. A name declared twice is still one variable.

use hulk_language_kit::{Name, SmolStr, Spot};
use la_arena::{Arena, Idx};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::body::{Body, BodyKind, Role, Type};
use crate::check::Problem;

pub(crate) type VariableId = Idx<Variable>;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    /// The inputs come first, in order.
    pub(crate) variables: Arena<Variable>,
    by_name: FxHashMap<SmolStr, VariableId>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Variable {
    /// At its first declaration, which gives its role too.
    pub(crate) name: Name,
    pub(crate) role: Role,
    pub(crate) ty: Type,
    pub(crate) is_read_only: bool,
}

impl Scope {
    pub(crate) fn of(body: &Body, problems: &mut Vec<(Spot, Problem)>) -> Scope {
        let mut scope = Scope::default();
        let mut listed = FxHashSet::default();
        for declaration in &body.declarations {
            let (name, role, ty) = (&declaration.name, declaration.role, declaration.ty);
            let is_twice_in_list = role != Role::Local && !listed.insert((role, &name.text));
            let Some(id) = scope.find(&name.text) else {
                let is_read_only = role == Role::Input && body.kind == BodyKind::Function;
                let variable = Variable { name: name.clone(), role, ty, is_read_only };
                scope.by_name.insert(name.text.clone(), scope.variables.alloc(variable));
                continue;
            };
            let variable = &mut scope.variables[id];
            let first = variable.name.spot;
            variable.is_read_only &= role != Role::Output;
            problems.push((
                name.spot,
                match variable.ty {
                    _ if is_twice_in_list => Problem::RepeatedParameter { first },
                    known if known.matches(ty) => Problem::Redeclared { first, role },
                    known => Problem::Retyped { first, types: [known, ty] },
                },
            ));
            // Its uses may follow either declaration.
            if variable.ty != ty {
                variable.ty = Type::Unknown;
            }
        }
        scope
    }

    pub(crate) fn find(&self, name: &str) -> Option<VariableId> {
        self.by_name.get(name).copied()
    }
}
