//! Interned values: copying, hashing and comparing one for equality cost what a number does.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Deref;

use crate::interner::Interner;

/// Half the size of a pointer, and so are the types and facts that hold one.
pub struct Interned<T>(NonZeroU32, PhantomData<T>);

pub type Pool<T> = Interner<T, 8, 8>;

/// Implemented by [`internable!`].
pub trait Internable: Eq + Hash + Sized + 'static {
    fn pool() -> &'static Pool<Self>;
}

/// Gives each of the listed types a pool of its own.
#[macro_export]
macro_rules! internable {
    ($($value:ty),+) => {$(
        impl $crate::interned::Internable for $value {
            #[inline]
            fn pool() -> &'static $crate::interned::Pool<Self> {
                static POOL: $crate::interned::Pool<$value> = $crate::interned::Pool::new();
                &POOL
            }
        }
    )+};
}
pub use crate::internable;

impl<T: Internable> Interned<T> {
    pub fn new(value: T) -> Interned<T> {
        let number = T::pool().intern(None, value);
        Interned(NonZeroU32::MIN.saturating_add(number), PhantomData)
    }

    #[inline]
    pub fn get(self) -> &'static T {
        T::pool().get(self.0.get() - 1)
    }
}

impl<T: Internable> Deref for Interned<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.get()
    }
}

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Interned<T> {}

impl<T> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Interned<T> {}

impl<T> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T: Internable + Ord> Ord for Interned<T> {
    /// By value. Stopping at equal parts keeps it linear where a type repeats a part many times.
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other { Ordering::Equal } else { self.get().cmp(other.get()) }
    }
}

impl<T: Internable + Ord> PartialOrd for Interned<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Internable + fmt::Debug> fmt::Debug for Interned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}
