//! The wording for a variable or subprogram that is not there.

use hulk_language_kit::{Report, Site, quote};
use hulk_source::{Code, Diagnostic};

use super::Wording;
use crate::body::BuiltIn;

impl Wording<'_> {
    pub(super) fn undeclared_variable(&self, report: &Report<'_>, site: Site<'_>) -> Diagnostic {
        let (name, written) = (site.text(), site.quoted());
        let error = site
            .semantic_error(Code("P0401"), format!("the variable {written} is not declared"))
            .with_label("not declared");
        let literal = match name.to_lowercase().as_str() {
            "true" | "verdadero" => Some("T"),
            "false" => Some("F"),
            _ => None,
        };
        if let Some(literal) = literal {
            let help = "the values of `LOG` are `T` and `F`";
            return error.with_help(help).with_suggestion(site.span, literal);
        }
        let bodies = [self.placed, self.items.main()];
        let names =
            bodies.iter().flat_map(|it| &it.body.declarations).map(|it| it.name.text.as_str());
        let declaration = quote(&format!("{name}: NUM;"));
        let help = match self.items.subprogram(name) {
            Some(_) => format!("{written} is a subprogram: call it with parentheses"),
            None => format!("declare it under `VARIABLES`, as in {declaration}"),
        };
        report.suggest(error.with_help(help), names)
    }

    pub(super) fn undefined_subprogram(&self, report: &Report<'_>, site: Site<'_>) -> Diagnostic {
        let error = site
            .semantic_error(Code("P0402"), format!("there is no subprogram {}", site.quoted()))
            .with_label("not defined");
        let is_variable =
            || self.placed.body.declarations.iter().any(|it| it.name.text == site.text());
        match site.text() {
            "print" | "imprimir" | "escribir" => error
                .with_help("values are printed with `mostrar`")
                .with_suggestion(site.span, "mostrar"),
            "longitud" | "len" | "length" | "size" | "tamaño" => error.with_help(
                "the length of a sequence that is not empty is `ultima_posicion(s) + 1`",
            ),
            "leer" | "read" | "input" => error.with_note("P has no input"),
            _ if is_variable() => error.with_help("it is a variable: an element is written `s[i]`"),
            _ => {
                let written = self.items.subprograms().iter().map(|it| it.body.name.text.as_str());
                report.suggest(error, written.chain(BuiltIn::ALL.map(|(name, _)| name)))
            }
        }
    }
}
