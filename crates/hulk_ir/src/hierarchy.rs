//! Numbers the classes so that each one's descendants follow it, and answers questions on them.

use std::ops::Range;

use crate::nested_ranges::flatten;
use crate::{ClassId, ClassSet, FieldId, FunctionId, Module, SelectorId};

/// A class's number is its *tag*: what an object holds to say which class it has.
pub struct Hierarchy {
    /// For each class, its tag and those of its descendants.
    tags: Vec<Range<u32>>,
    by_tag: Vec<ClassId>,
    field_counts: Vec<u32>,
    field_positions: Vec<u32>,
    /// For each selector, sorted disjoint runs of tags with the method that they run.
    methods: Vec<Vec<(Range<u32>, FunctionId)>>,
}

impl Hierarchy {
    /// The parents must form no cycle.
    pub fn new(module: &Module) -> Hierarchy {
        let count = module.classes.len();
        let mut children = vec![Vec::new(); count];
        let mut pending = Vec::new();
        for class in ClassId::all(count).rev() {
            match module.classes[class].parent {
                Some(parent) => children[parent].push(class),
                None => pending.push(class),
            }
        }
        let mut hierarchy = Hierarchy {
            tags: vec![0..0; count],
            by_tag: Vec::with_capacity(count),
            field_counts: vec![0; count],
            field_positions: vec![0; module.fields.len()],
            methods: Vec::new(),
        };
        while let Some(class) = pending.pop() {
            let tag = hierarchy.by_tag.len() as u32;
            hierarchy.tags[class] = tag..tag + 1;
            hierarchy.by_tag.push(class);
            pending.append(&mut children[class]);
            let declared = &module.classes[class];
            let mut position = declared.parent.map_or(0, |parent| hierarchy.field_counts[parent]);
            for &field in &declared.fields {
                hierarchy.field_positions[field] = position;
                position += 1;
            }
            hierarchy.field_counts[class] = position;
        }
        let mut declarations = vec![Vec::new(); module.selectors.len()];
        for &class in hierarchy.by_tag.iter().rev() {
            let tags = hierarchy.tags[class].clone();
            if let Some(parent) = module.classes[class].parent {
                hierarchy.tags[parent].end = hierarchy.tags[parent].end.max(tags.end);
            }
            for &(selector, function) in &module.classes[class].methods {
                declarations[selector].push((tags.clone(), function));
            }
        }
        hierarchy.methods = declarations.into_iter().map(flatten).collect();
        hierarchy
    }

    #[inline]
    pub fn tag(&self, class: ClassId) -> u32 {
        self.tags[class].start
    }

    /// The tags of a class and its descendants.
    pub fn tags_under(&self, class: ClassId) -> Range<u32> {
        self.tags[class].clone()
    }

    pub fn class_with_tag(&self, tag: u32) -> ClassId {
        self.by_tag[tag as usize]
    }

    /// The tags in a set, as sorted runs that do not touch.
    pub fn tags_in(&self, set: &ClassSet) -> Vec<Range<u32>> {
        let mut runs: Vec<_> = set.roots.iter().map(|&root| self.tags_under(root)).collect();
        runs.sort_by_key(|run| run.start);
        runs.dedup_by(|next, run| {
            let touches = next.start <= run.end;
            if touches {
                run.end = run.end.max(next.end);
            }
            touches
        });
        runs
    }

    /// How many fields an instance has, inherited ones included.
    pub fn field_count(&self, class: ClassId) -> u32 {
        self.field_counts[class]
    }

    /// How many fields come before this one in an instance.
    pub fn field_position(&self, field: FieldId) -> u32 {
        self.field_positions[field]
    }

    /// The sorted runs of tags that answer a selector, each with its method. Given `within`, only
    /// the runs that reach under that class.
    pub fn implementations(
        &self,
        selector: SelectorId,
        within: Option<ClassId>,
    ) -> &[(Range<u32>, FunctionId)] {
        let tags = within.map_or(0..u32::MAX, |class| self.tags_under(class));
        self.implementations_for(selector, tags)
    }

    /// The method that the class with this tag has, its own or inherited.
    pub(crate) fn method(&self, selector: SelectorId, tag: u32) -> Option<FunctionId> {
        self.implementations_for(selector, tag..tag + 1).first().map(|&(_, method)| method)
    }

    /// The runs of [`Hierarchy::implementations`] that overlap `tags`.
    pub fn implementations_for(
        &self,
        selector: SelectorId,
        tags: Range<u32>,
    ) -> &[(Range<u32>, FunctionId)] {
        let runs = &self.methods[selector];
        let runs = &runs[runs.partition_point(|(run, _)| run.end <= tags.start)..];
        &runs[..runs.partition_point(|(run, _)| run.start < tags.end)]
    }
}
