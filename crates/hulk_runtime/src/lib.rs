//! The heap, collector, strings and built-ins of running programs.
