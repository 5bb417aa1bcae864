//! The text form of a module, for `hulk dump ir` and for tests.

mod print;
