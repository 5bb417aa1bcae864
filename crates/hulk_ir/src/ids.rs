//! Typed indices into the tables of a module and of a function.

use std::ops::{Index, IndexMut};

macro_rules! ids {
    ($($(#[$meta:meta])* $name:ident,)*) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn new(index: usize) -> $name {
                $name(u32::try_from(index).expect("a table has fewer than 2^32 entries"))
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }

            /// Every id of a table with `count` entries.
            pub fn all(count: usize) -> impl DoubleEndedIterator<Item = $name> + Clone {
                (0..$name::new(count).0).map($name)
            }

            /// Appends `entry` and gives its id.
            pub fn push<T>(table: &mut Vec<T>, entry: T) -> $name {
                table.push(entry);
                $name::new(table.len() - 1)
            }
        }

        impl<T> Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    )*};
}

ids! {
    /// A value that one instruction or block parameter defines, and that never changes.
    Value,
    BlockId,
    FunctionId,
    ClassId,
    ClassSetId,
    FieldId,
    SelectorId,
    GlobalId,
    StringId,
    PlaceId,
    SiteId,
}

impl BlockId {
    /// Its parameters are the function's, and no edge leads to it.
    pub const ENTRY: BlockId = BlockId(0);
}

/// Every module starts with the classes of the values that are not objects.
impl ClassId {
    pub const NUMBER: ClassId = ClassId(0);
    pub const INTEGER: ClassId = ClassId(1);
    pub const BOOLEAN: ClassId = ClassId(2);
    pub const STRING: ClassId = ClassId(3);
}
