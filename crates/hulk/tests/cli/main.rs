//! The real `hulk` binary, used as people and graders use it.

mod build;
mod check;
mod commands;
mod compare;
mod docs;
mod engines;
mod explain;
mod fix;
mod fmt;
mod goldens;
mod input;
mod languages;
mod layers;
mod lsp;
mod repl;
mod run;
mod sandbox;
mod screen;
mod several_files;
mod terminal;
mod test;
mod watch;
