//! Prints a file's declarations as the checker sees them.

mod source;

use std::fmt::Write;

use hulk_hir::build::{DeclarationPlace, type_text};
use hulk_hir::collect::{Annotation, Header, Item};
use hulk_hir::def::Def;
use hulk_hir::ty::Ty;
use hulk_source::SourceFile;
use hulk_syntax::ast::Sigil;
use hulk_types::infer::Tracer;

use crate::View;

/// Every signature, inferred parts included.
pub(crate) fn signatures(view: &View<'_>, file: SourceFile) -> String {
    declarations(view, file, |declaration| {
        let item = view.item(declaration);
        (item.def != Def::Main).then(|| header_text(view, item))
    })
}

/// The program with its macro calls replaced. The macros themselves are left out.
pub(crate) fn expanded_source(view: &View<'_>, file: SourceFile) -> String {
    declarations(view, file, |declaration| {
        let (item, body) = (view.item(declaration), view.body(declaration));
        let indent = usize::from(item.def.owner().is_some());
        let value = body.root.map(|root| source::expression(view.world(), body, root, indent));
        let header = header_text(view, item);
        Some(match (item.def, value) {
            _ if item.header.is_macro() => return None,
            (Def::Main, value) => value?,
            (Def::Type(_), value) => header + &value.unwrap_or_default(),
            (Def::Attribute { .. }, Some(value)) => format!("{header} = {value}"),
            (_, Some(value)) => format!("{header} => {value}"),
            (_, None) => header,
        })
    })
}

/// Gives `trace` what it needs to name the parameters of this program.
pub(crate) fn with_tracer(view: &View<'_>, trace: impl FnOnce(&Tracer<'_>) -> String) -> String {
    let body_of = |def| view.place_of(def).map(|place| view.body(place));
    trace(&Tracer::new(view.world(), &body_of))
}

/// Lays out the text of each declaration, with the members inside their type's braces.
fn declarations(
    view: &View<'_>,
    file: SourceFile,
    text_of: impl Fn(DeclarationPlace) -> Option<String>,
) -> String {
    let mut out = String::new();
    let mut places = view.places_in(file).peekable();
    while let Some(declaration) = places.next() {
        let def = view.item(declaration).def;
        let has_more_members =
            places.peek().is_some_and(|&next| view.item(next).def.owner().is_some());
        let Some(text) = text_of(declaration) else { continue };
        _ = match (def, def.owner(), has_more_members) {
            (Def::Type(_), _, true) => writeln!(out, "{text} {{"),
            (Def::Type(_), _, false) => writeln!(out, "{text} {{}}"),
            (_, Some(_), true) => writeln!(out, "    {text};"),
            (_, Some(_), false) => writeln!(out, "    {text};\n}}"),
            (_, None, _) => writeln!(out, "{text};"),
        };
    }
    out
}

/// A declaration up to its body or its parent's arguments, with every type that it has.
pub(crate) fn header_text(view: &View<'_>, item: &Item) -> String {
    let (world, name) = (view.world(), item.def.name());
    let signature = world.signature(item.def);
    let text = |ty: Ty| type_text(world, ty);
    let written = |annotation: Option<Annotation>| annotation.map(|it| world.resolve(it.ty));
    let result =
        text(signature.map(|it| world.ty(it.result)).or(written(item.result)).unwrap_or(Ty::Error));
    let params = || {
        let params = item.body.params().enumerate().map(|(index, (_, param))| {
            let ty = signature.map(|it| world.ty(it.params[index])).or(written(param.annotation));
            format!("{}: {}", param.name, text(ty.unwrap_or(Ty::Error)))
        });
        params.collect::<Vec<_>>().join(", ")
    };
    let parents = |keyword| {
        let names: Vec<&str> = item.parents.iter().map(|it| it.name.as_str()).collect();
        if names.is_empty() { String::new() } else { format!(" {keyword} {}", names.join(", ")) }
    };
    match &*item.header {
        Header::Main => String::new(),
        Header::Attribute(_) => format!("{name}: {result}"),
        Header::Function(_) if item.def.owner().is_some() => {
            format!("{name}({}): {result}", params())
        }
        Header::Function(_) => format!("function {name}({}): {result}", params()),
        Header::Protocol { .. } => format!("protocol {name}{}", parents("extends")),
        Header::Type(header) if header.params.is_some() => {
            format!("type {name}({}){}", params(), parents("inherits"))
        }
        Header::Type(_) => format!("type {name}{}", parents("inherits")),
        Header::Macro(sigils) => {
            let annotation =
                |ty: Option<Ty>| ty.map_or(String::new(), |ty| format!(": {}", text(ty)));
            let params = item.body.params().zip(sigils).map(|((_, param), sigil)| {
                let sigil = sigil.map_or("", Sigil::text);
                format!("{sigil}{}{}", param.name, annotation(written(param.annotation)))
            });
            format!(
                "def {name}({}){}",
                params.collect::<Vec<_>>().join(", "),
                annotation(written(item.result))
            )
        }
    }
}
