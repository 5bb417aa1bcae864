//! The LIS language.
