//! Each editor feature on small programs, and all of them at every place of large ones.

mod completion;
mod everywhere;
mod fixture;
mod hover;
mod languages;
mod navigation;
mod rename;
mod repl;
mod whole_file;
