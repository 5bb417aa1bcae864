//! The stages of a file as text.

use std::fmt::Write as _;

use hulk_source::{Db, SourceFile};

use crate::body::{Body, BodyKind, Role};
use crate::items::items;
use crate::syntax::{lex, parse_file};

pub fn dump_tokens(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tokens(&lex(file.text(db)))
}

pub fn dump_syntax(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tree(&parse_file(db, file).syntax())
}

/// The program and each subprogram, with their variables.
pub fn dump_types(db: &dyn Db, file: SourceFile) -> String {
    let mut dump = String::new();
    for placed in &items(db, file).bodies {
        _ = writeln!(dump, "{}", header(&placed.body));
        for variable in placed.body.declared_as(Role::Local) {
            _ = writeln!(dump, "  {}: {}", variable.name.text, variable.ty.name());
        }
    }
    dump
}

pub(crate) fn header(body: &Body) -> String {
    let [inputs, outputs] = [Role::Input, Role::Output].map(|role| {
        let parameters =
            body.declared_as(role).map(|it| format!("{} {}", it.ty.name(), it.name.text));
        parameters.collect::<Vec<_>>().join(", ")
    });
    match body.kind {
        BodyKind::Main => "PROGRAMA".to_owned(),
        BodyKind::Function => format!("FUNCION {}({inputs}) dev ({outputs})", body.name.text),
        BodyKind::Procedure => format!("PROCEDIMIENTO {}({inputs})", body.name.text),
    }
}
