//! The wording of lexical and syntactic mistakes.

use hulk_language_kit::{Codes, Site, SyntaxWording, Wanted, codes};
use hulk_source::{Code, Diagnostic, Phase};

use crate::generated::kinds::SyntaxKind;
use crate::syntax::OwnMistake;

pub(super) const TYPES: &str = "the types are `NUM`, `LOG`, `SEQ(NUM)` and `SEQ(LOG)`";

impl SyntaxWording for SyntaxKind {
    type OwnMistake = OwnMistake;

    const CODES: Codes = codes!("P");
    const STATEMENT: &str = "a statement";

    fn describe(self) -> &'static str {
        match self {
            SyntaxKind::TYPE => "a type",
            SyntaxKind::SUBPROGRAM => "a subprogram",
            _ => "a name",
        }
    }

    fn advice_for(stray: char) -> Option<&'static str> {
        Some(match stray {
            '/' | '%' | '÷' => "P has no division: subtract in a loop",
            '&' | '∧' => "conjunction is written `&&`",
            '|' | '∨' => "disjunction is written `||`",
            '#' => "a comment starts with `//`",
            '.' => "P has no fields; the last position of a sequence is `ultima_posicion(s)`",
            '\'' | '“' | '‘' => "P has no strings",
            _ => return None,
        })
    }

    fn hint(wanted: Wanted<SyntaxKind>, previous: &str, found: &str) -> Option<&'static str> {
        Some(match (wanted, previous, found) {
            (_, "para" | "for" | "repetir", _) => {
                "the only loop is `mientras (c) hacer ... fmientras`"
            }
            (_, "no" | "not", _) => "negation is written `!`",
            (_, "mostrar", _) => "a call has parentheses: `mostrar(x);`",
            (Wanted::Either(SyntaxKind::EQ, _), _, "-") => "P has no `--`: write `i = i - 1;`",
            (Wanted::Either(SyntaxKind::EQ, _), "]", "[") => "sequences do not nest",
            (Wanted::Expression, "dev", ";") => {
                "`dev` lists the results of a function, and a procedure has no `dev`"
            }
            (Wanted::Expression, _, "{") => "a sequence is written in square brackets: `[1, 2, 3]`",
            (Wanted::One(SyntaxKind::ENTONCES_KW), ..) => {
                "write `si (c) entonces ... sino ... fsi`"
            }
            (Wanted::One(SyntaxKind::HACER_KW), ..) => "write `mientras (c) hacer ... fmientras`",
            (Wanted::One(SyntaxKind::FSI_KW), ..) => {
                "each `si` has a `fsi` of its own, also one that follows `sino`"
            }
            _ => return None,
        })
    }

    fn word(mistake: &OwnMistake, site: Site<'_>) -> Diagnostic {
        own_mistake(*mistake, site)
    }
}

fn own_mistake(mistake: OwnMistake, site: Site<'_>) -> Diagnostic {
    let written = site.quoted();
    let lexical = |message: &str| site.error(Code("P0105"), Phase::Lexical, message);
    let error = |code, message: &str| site.error(Code(code), Phase::Syntactic, message);
    match mistake {
        OwnMistake::String => lexical("P has no strings")
            .with_help("`mostrar(total)` needs no text: it prints `total = ` before the value"),
        OwnMistake::Fraction => {
            lexical(&format!("{written} is not an integer")).with_note("a `NUM` is a whole number")
        }
        OwnMistake::CompoundAssignment => error("P0206", &format!("P has no {written}"))
            .with_help(format!("write it out, as in `i = i {} 1;`", &site.text()[..1])),
        OwnMistake::TypeBeforeName => error("P0206", "a variable's type goes after its name")
            .with_help("write `x, y: NUM;`")
            .with_note("only a parameter has its type first"),
        OwnMistake::TypeAfterParameter => {
            error("P0206", &format!("the parameter {written} needs a type before its name"))
                .with_help("give each parameter its own, as in `(NUM a, NUM b)`")
        }
        OwnMistake::InitialValue => error("P0206", "a declaration cannot give a value")
            .with_help("assign the variable after `INSTRUCCIONES`"),
        OwnMistake::UnknownType => {
            error("P0207", &format!("there is no type {written}")).with_note(TYPES)
        }
        OwnMistake::NestedSequence => {
            error("P0207", "a sequence cannot hold sequences").with_note(TYPES)
        }
        OwnMistake::FunctionWithoutOutputs => error("P0208", "this function declares no outputs")
            .with_help(
                "list them after the inputs, as in `dev (NUM r)`, \
                 or make it a `PROCEDIMIENTO`",
            ),
        OwnMistake::ProcedureWithOutputs => error("P0208", "a procedure has no outputs")
            .with_help("make it a `FUNCION`, or assign the results to its parameters"),
        OwnMistake::MisplacedDeclaration => {
            error("P0209", "a declaration cannot stand among statements")
                .with_help("move it to the `VARIABLES` section, above `INSTRUCCIONES`")
        }
        OwnMistake::MisplacedSection => error("P0209", &format!("{written} cannot stand here"))
            .with_note(
                "a program is `VARIABLES`, `SUBPROGRAMAS` and \
                 `INSTRUCCIONES`, once each and in that order",
            ),
        OwnMistake::MisplacedProgress => error("P0209", "a progress expression cannot stand here")
            .with_help("put it right after the `hacer` of its loop"),
    }
}
