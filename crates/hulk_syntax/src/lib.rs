//! The tokens, grammar and syntax tree of HULK.
