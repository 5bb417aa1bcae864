//! An event parser that builds lossless rowan trees, for any language.
