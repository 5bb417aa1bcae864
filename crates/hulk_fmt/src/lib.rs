//! The HULK formatter.
