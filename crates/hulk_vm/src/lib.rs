//! The register bytecode interpreter.
