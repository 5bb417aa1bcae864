//! Interned values. Each distinct value is stored once and known by its number, so copying, hashing
//! and comparing for equality take one instruction, however large the value is.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Deref;

use crate::interner::Interner;

/// The number of a `T` in its pool. It has 32 bits and not 64, which keeps a whole type in 8 bytes.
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
    /// Compares the values, since the numbers differ from run to run. Equal parts are skipped by
    /// their numbers, or a type that repeats one part many times would take exponential time.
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
