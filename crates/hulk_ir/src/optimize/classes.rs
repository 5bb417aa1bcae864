//! What an `Any` can be: the result of the analysis of the whole program.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{
    Builtin, ClassId, ClassKind, Constant, FunctionId, Hierarchy, Module, Operation, Primitive,
    SelectorId,
};

/// Past this many classes, only their kinds are tracked. That bounds the analysis.
const MOST_TAGS: usize = 6;
/// A call with more methods than this is not looked into.
const MOST_TARGETS: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const UNSET: Kinds = Kinds(1);
    pub(super) const VECTOR: Kinds = Kinds(2);
    const OBJECT: Kinds = Kinds(4);
    const STRING: Kinds = Kinds(8);
    const FLOAT: Kinds = Kinds(16);
    const INT_OR_BOOL: Kinds = Kinds(32);
    /// Values that have no header.
    pub(super) const IMMEDIATE: Kinds = Kinds(Kinds::FLOAT.0 | Kinds::INT_OR_BOOL.0);
    /// Values that can be equal with different bits, or unequal with the same.
    pub(super) const COMPARED_BY_VALUE: Kinds = Kinds(Kinds::FLOAT.0 | Kinds::STRING.0);
}

/// The default is the empty set: no run makes such a value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Classes {
    kinds: Kinds,
    /// More than `MOST_TAGS` if there are too many to list.
    count: u8,
    tags: [u32; MOST_TAGS],
}

/// The methods that a call can run, each with one of the tags that lead to it.
pub(super) type Targets = SmallVec<[(u32, FunctionId); MOST_TARGETS]>;

impl Classes {
    pub(super) const UNSET: Classes =
        Classes { kinds: Kinds::UNSET, count: 0, tags: [0; MOST_TAGS] };

    pub(super) fn exactly(class: ClassId, module: &Module, hierarchy: &Hierarchy) -> Classes {
        let kinds = match module.classes[class].kind {
            ClassKind::Object => Kinds::OBJECT,
            ClassKind::Vector(_) => Kinds::VECTOR,
            ClassKind::Basic if class == ClassId::STRING => Kinds::STRING,
            ClassKind::Basic if class == ClassId::NUMBER => Kinds::FLOAT,
            ClassKind::Basic => Kinds::INT_OR_BOOL,
        };
        Classes { kinds, count: 1, tags: [hierarchy.tag(class); MOST_TAGS] }
    }

    pub(super) fn may_be(&self, kinds: Kinds) -> bool {
        self.kinds.0 & kinds.0 != 0
    }

    pub(super) fn when_set(self) -> Classes {
        Classes { kinds: Kinds(self.kinds.0 & !Kinds::UNSET.0), ..self }
    }

    /// `None` if there are too many.
    pub(super) fn tags(&self) -> Option<&[u32]> {
        self.tags.get(..self.count.into())
    }

    /// Says whether the set grew.
    pub(super) fn include(&mut self, other: &Classes) -> bool {
        let before = (self.kinds, self.count);
        self.kinds.0 |= other.kinds.0;
        if other.tags().is_none() {
            self.count = other.count;
        }
        for &tag in other.tags().unwrap_or_default() {
            if self.tags().is_some_and(|tags| !tags.contains(&tag)) {
                if let Some(slot) = self.tags.get_mut(usize::from(self.count)) {
                    *slot = tag;
                }
                self.count += 1;
            }
        }
        before != (self.kinds, self.count)
    }

    /// The methods that a call on such a receiver can run, unless there are too many.
    pub(super) fn targets(
        &self,
        hierarchy: &Hierarchy,
        selector: SelectorId,
        within: Option<ClassId>,
    ) -> Option<Targets> {
        let allowed: Range<u32> = within.map_or(0..u32::MAX, |class| hierarchy.tags_under(class));
        let Some(tags) = self.tags() else {
            let runs = hierarchy.implementations(selector, within);
            let target = |(run, method): &(Range<u32>, _)| (run.start.max(allowed.start), *method);
            return (runs.len() <= MOST_TARGETS).then(|| runs.iter().map(target).collect());
        };
        let tags = tags.iter().filter(|tag| allowed.contains(tag));
        Some(tags.filter_map(|&tag| Some((tag, hierarchy.method(selector, tag)?))).collect())
    }
}

/// The class of what an operation makes, if that is always the same.
pub(super) fn class_of_result(operation: Operation) -> Option<ClassId> {
    use Builtin::{ClassName, Concatenate, IntText, ReadLine, Substring};
    match operation {
        Operation::New(class) | Operation::NewVector(class) | Operation::VectorOf(class) => {
            Some(class)
        }
        Operation::Primitive(Primitive::BoxFloat) => Some(ClassId::NUMBER),
        Operation::Primitive(Primitive::BoxInt) => Some(ClassId::INTEGER),
        Operation::Primitive(Primitive::BoxBool) => Some(ClassId::BOOLEAN),
        Operation::Constant(Constant::String(_))
        | Operation::Builtin(ClassName | Concatenate | IntText | ReadLine | Substring) => {
            Some(ClassId::STRING)
        }
        _ => None,
    }
}
