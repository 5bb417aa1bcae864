//! Nested scopes in which a look-up costs the same however deep they are.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub struct Scopes<T> {
    visible: FxHashMap<SmolStr, T>,
    /// Each binding in force, with the one that it hides.
    hidden: Vec<(SmolStr, Option<T>)>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Self {
        Scopes { visible: FxHashMap::default(), hidden: Vec::new() }
    }
}

impl<T: Copy> Scopes<T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.visible.get(name).copied()
    }

    pub fn bind(&mut self, name: &SmolStr, meaning: T) {
        let outer = self.visible.insert(name.clone(), meaning);
        self.hidden.push((name.clone(), outer));
    }

    /// The number of bindings in force, to come back to with [`Scopes::leave`].
    pub fn enter(&self) -> usize {
        self.hidden.len()
    }

    pub fn leave(&mut self, entered: usize) {
        for (name, outer) in self.hidden.drain(entered..).rev() {
            match outer {
                Some(meaning) => self.visible.insert(name, meaning),
                None => self.visible.remove(&name),
            };
        }
    }
}
