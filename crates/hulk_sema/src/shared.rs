//! Interned values: copying, hashing and comparing one for equality cost what a number does.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Deref;

use crate::interner::Interner;

/// Half the size of a pointer, and so are the types and facts that hold one.
pub(crate) struct Shared<T>(NonZeroU32, PhantomData<T>);

pub(crate) type Pool<T> = Interner<T, 8, 8>;

/// Implemented by [`sharable!`].
pub(crate) trait Sharable: Eq + Hash + Sized + 'static {
    fn pool() -> &'static Pool<Self>;
}

macro_rules! sharable {
    ($($value:ty),+) => {$(
        impl $crate::shared::Sharable for $value {
            #[inline]
            fn pool() -> &'static $crate::shared::Pool<Self> {
                static POOL: $crate::shared::Pool<$value> = $crate::shared::Pool::new();
                &POOL
            }
        }
    )+};
}
pub(crate) use sharable;

impl<T: Sharable> Shared<T> {
    pub(crate) fn new(value: T) -> Shared<T> {
        let number = T::pool().intern(None, value);
        Shared(NonZeroU32::MIN.saturating_add(number), PhantomData)
    }

    #[inline]
    pub(crate) fn get(self) -> &'static T {
        T::pool().get(self.0.get() - 1)
    }
}

impl<T: Sharable> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.get()
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Shared<T> {}

impl<T> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Shared<T> {}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Sharable + Ord> Ord for Shared<T> {
    /// By value. Stopping at equal parts keeps it linear where a type repeats a part many times.
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.get().cmp(other.get()) }
    }
}

impl<T: Sharable + Ord> PartialOrd for Shared<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Sharable + fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
