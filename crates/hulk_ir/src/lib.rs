//! A small typed intermediate representation and its optimiser.
