//! Interned identifiers. A name is a number, so comparing and hashing one is cheap.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::LazyLock;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::interner::Interner;

/// An identifier. Its order is alphabetical, so whatever holds names sorts alike on every run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// The bit that tells the built-in `range` from a program's own `range`. The prelude's code goes on
/// using the built-in one when a program declares that name itself.
const BUILT_IN: u32 = 1 << 31;

macro_rules! well_known_names {
    ($($constant:ident = $text:literal,)*) => {
        #[expect(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }

        const WELL_KNOWN: &[&str] = &[$($text,)*];

        impl Name {
            $(pub const $constant: Name = Name(Position::$constant as u32);)*
        }
    };
}

well_known_names! {
    MAIN = "<main>",
    MISSING = "<missing>",
    OBJECT = "Object",
    NUMBER = "Number",
    STRING = "String",
    BOOLEAN = "Boolean",
    BOOL = "Bool",
    RANGE_TYPE = "Range",
    SELF = "self",
    BASE = "base",
    PI = "PI",
    E = "E",
    PRINT = "print",
    RANGE = "range",
    INVOKE = "invoke",
    NEXT = "next",
    CURRENT = "current",
    ITER = "iter",
    SIZE = "size",
    SQRT = "sqrt",
    SIN = "sin",
    COS = "cos",
    EXP = "exp",
    LOG = "log",
    RAND = "rand",
}

/// Its blocks hold one name each, so that names are numbered in the order in which they are read.
static NAMES: LazyLock<Interner<SmolStr, 64, 1>> = LazyLock::new(|| {
    let names = Interner::new();
    for &text in WELL_KNOWN {
        names.intern(None, text);
    }
    names
});

const RECENT_NAMES: usize = 1024;

thread_local! {
    /// A cache of the names that this thread saw last. Most recur within a file, and then need no
    /// lock on `NAMES`.
    static RECENT: RefCell<Vec<(&'static str, Name)>> =
        RefCell::new(vec![(WELL_KNOWN[0], Name(0)); RECENT_NAMES]);
}

impl Name {
    pub fn new(text: &str) -> Name {
        RECENT.with_borrow_mut(|recent| {
            let entry = &mut recent[FxBuildHasher.hash_one(text) as usize % RECENT_NAMES];
            if entry.0 != text {
                let name = Name(NAMES.intern(None, text));
                *entry = (name.as_str(), name);
            }
            entry.1
        })
    }

    #[inline]
    pub fn as_str(self) -> &'static str {
        NAMES.get(self.0 & !BUILT_IN)
    }

    /// Names are numbered from 0, in the order in which they are first seen.
    pub fn number(self) -> usize {
        (self.0 & !BUILT_IN) as usize
    }

    pub const fn built_in(self) -> Name {
        Name(self.0 | BUILT_IN)
    }

    pub fn is_built_in(self) -> bool {
        self.0 & BUILT_IN != 0
    }
}

impl Ord for Name {
    #[inline]
    fn cmp(&self, other: &Name) -> Ordering {
        let key = |name: &Name| (name.as_str(), name.is_built_in());
        if self == other { Ordering::Equal } else { key(self).cmp(&key(other)) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{self}", if self.is_built_in() { "built-in " } else { "" })
    }
}

/// A compact set of names. It iterates in no meaningful order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NameSet(SmallVec<[Name; 4]>);

impl NameSet {
    pub const EMPTY: NameSet = NameSet(SmallVec::new_const());

    pub fn from_unsorted(names: &mut [Name]) -> NameSet {
        names.sort_unstable_by_key(|name| name.0);
        let distinct = || names.chunk_by(Name::eq).map(|run| run[0]);
        let mut set = SmallVec::with_capacity(distinct().count());
        set.extend(distinct());
        NameSet(set)
    }

    pub fn iter(&self) -> impl Iterator<Item = Name> {
        self.0.iter().copied()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, name: Name) -> bool {
        self.0.binary_search_by_key(&name.0, |it| it.0).is_ok()
    }

    pub fn intersects(&self, other: &NameSet) -> bool {
        let (few, many) = if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        few.iter().any(|name| many.contains(name))
    }

    pub fn includes(&self, other: &NameSet) -> bool {
        other.iter().all(|name| self.contains(name))
    }

    pub fn add_all(&mut self, other: NameSet) {
        if self.is_empty() {
            *self = other;
        } else if !self.includes(&other) {
            *self = self.iter().chain(other.iter()).collect();
        }
    }
}

impl FromIterator<Name> for NameSet {
    fn from_iter<I: IntoIterator<Item = Name>>(names: I) -> NameSet {
        NameSet::from_unsorted(&mut names.into_iter().collect::<SmallVec<[Name; 32]>>())
    }
}
