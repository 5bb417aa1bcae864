//! The rules about classes and signatures, which need no look inside a body.

use hulk_source::{Db, SourceFile, TextRange};
use rustc_hash::FxHashMap;

use crate::class_table::{Classes, may_change_signature};
use crate::hierarchy::{BadType, ClassId, Type, TypeUse};
use crate::items::{Class, MemberId, PlacedMember};

pub(crate) enum DeclarationProblem {
    DuplicateClass { first: ClassId },
    ReservedClassName,
    ForbiddenParent,
    Cycle(Vec<ClassId>),
    NoMainClass,
    NoMainMethod,
    MainHasParameters,
    BadType(BadType),
    BadOverride { inherited: MemberId, difference: Difference },
    RedeclaredAttribute { inherited: MemberId },
    DuplicateMember { first: MemberId },
    DuplicateParameter { first: TextRange },
    NamedSelf,
}

/// The first thing in which a method differs from the one that it redefines.
#[derive(Clone, Copy)]
pub(crate) enum Difference {
    ParameterCount,
    Parameter(usize),
    Result,
}

pub(crate) fn check_declarations(
    db: &dyn Db,
    file: SourceFile,
) -> Vec<(TextRange, DeclarationProblem)> {
    let classes = Classes::of(db, file);
    let mut checker = Checker { classes, problems: Vec::new() };
    for (id, class) in classes.items.written_classes() {
        checker.class(id, class);
    }
    for cycle in &classes.hierarchy.cycles {
        if let Some(parent) = &classes.items.class(cycle[0]).parent {
            checker.problems.push((parent.range, DeclarationProblem::Cycle(cycle.clone())));
        }
    }
    for (id, placed) in classes.items.written_members() {
        checker.annotations(placed);
        checker.member(id, placed);
    }
    checker.problems.extend(entry_point(classes));
    checker.problems
}

struct Checker<'db> {
    classes: Classes<'db>,
    problems: Vec<(TextRange, DeclarationProblem)>,
}

impl Checker<'_> {
    fn class(&mut self, id: ClassId, class: &Class) {
        let hierarchy = self.classes.hierarchy;
        let problem = match hierarchy.class_named(&class.name.text) {
            Some(first) if first == id => None,
            Some(first) if !first.is_built_in() => {
                Some(DeclarationProblem::DuplicateClass { first })
            }
            _ => Some(DeclarationProblem::ReservedClassName),
        };
        self.problems.extend(problem.map(|problem| (class.name.range, problem)));
        let Some(parent) = &class.parent else { return };
        let problem = match hierarchy.resolve(&parent.text, TypeUse::Storage) {
            Ok(Type::Class(parent)) if !parent.is_basic() => return,
            Ok(_) => DeclarationProblem::ForbiddenParent,
            Err(bad) => DeclarationProblem::BadType(bad),
        };
        self.problems.push((parent.range, problem));
    }

    fn annotations(&mut self, placed: &PlacedMember) {
        let PlacedMember { member, map, .. } = placed;
        let parameters = member.parameters().iter().map(|local| &member.locals[*local]);
        let usage = if member.is_method() { TypeUse::Result } else { TypeUse::Storage };
        let types = parameters.clone().map(|parameter| (&parameter.ty, TypeUse::Parameter));
        for (ty, usage) in types.chain([(&member.ty, usage)]) {
            if let Some(ty) = ty
                && let Err(bad) = self.classes.hierarchy.resolve(&ty.text, usage)
            {
                self.problems.push((map[ty.spot], DeclarationProblem::BadType(bad)));
            }
        }
        let mut seen = FxHashMap::default();
        for name in parameters.map(|parameter| &parameter.name) {
            let range = map[name.spot];
            let first = *seen.entry(&name.text).or_insert(range);
            if name.text == "self" {
                self.problems.push((range, DeclarationProblem::NamedSelf));
            } else if first != range {
                self.problems.push((range, DeclarationProblem::DuplicateParameter { first }));
            }
        }
    }

    fn member(&mut self, id: MemberId, placed: &PlacedMember) {
        let Classes { hierarchy, table, .. } = self.classes;
        let (name, is_method) = (&placed.member.name.text, placed.member.is_method());
        let find = |class| table.namespace_of(placed).find(hierarchy, class, name);
        let first = find(placed.class).filter(|first| *first != id);
        let problem = match (first, hierarchy.parent(placed.class).and_then(find)) {
            _ if !is_method && name == "self" => DeclarationProblem::NamedSelf,
            (Some(first), _) => DeclarationProblem::DuplicateMember { first },
            (None, Some(inherited)) if is_method => return self.redefinition(id, inherited),
            (None, Some(inherited)) => DeclarationProblem::RedeclaredAttribute { inherited },
            (None, None) => return,
        };
        self.problems.push((placed.name_range(), problem));
    }

    fn redefinition(&mut self, id: MemberId, inherited: MemberId) {
        let placed = self.classes.member(id);
        let (own, required) = (self.classes.signature(id), self.classes.signature(inherited));
        let differ = |(a, b): (&Type, &Type)| a != b && *a != Type::Unknown && *b != Type::Unknown;
        let parameter = own.parameters.iter().zip(&required.parameters).position(differ);
        let difference = match parameter {
            _ if may_change_signature(&placed.member.name.text) => return,
            _ if own.parameters.len() != required.parameters.len() => Difference::ParameterCount,
            Some(position) => Difference::Parameter(position),
            None if differ((&own.result, &required.result)) => Difference::Result,
            None => return,
        };
        let problem = DeclarationProblem::BadOverride { inherited, difference };
        self.problems.push((difference.range_in(placed), problem));
    }
}

impl Difference {
    /// The part of a method that this is about.
    pub(crate) fn range_in(self, placed: &PlacedMember) -> TextRange {
        let member = &placed.member;
        let ty = match self {
            Difference::ParameterCount => &None,
            Difference::Parameter(position) => &member.locals[member.parameters()[position]].ty,
            Difference::Result => &member.ty,
        };
        placed.map[ty.as_ref().unwrap_or(&member.name).spot]
    }
}

fn entry_point(classes: Classes<'_>) -> Option<(TextRange, DeclarationProblem)> {
    let Some(class) = classes.hierarchy.class_named("Main") else {
        let first = classes.items.written_classes().next();
        let range = first.map(|(_, class)| class.name.range).unwrap_or_default();
        return Some((range, DeclarationProblem::NoMainClass));
    };
    match classes.method(class, "main").map(|main| classes.member(main)) {
        Some(main) if main.member.parameters().is_empty() => None,
        Some(main) => Some((main.name_range(), DeclarationProblem::MainHasParameters)),
        None if classes.hierarchy.is_uncertain(class) => None,
        None => Some((classes.items.class(class).name.range, DeclarationProblem::NoMainMethod)),
    }
}
