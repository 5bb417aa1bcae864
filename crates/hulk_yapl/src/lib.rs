//! The YAPL language.
