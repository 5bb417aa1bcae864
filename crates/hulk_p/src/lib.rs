//! The P language.
