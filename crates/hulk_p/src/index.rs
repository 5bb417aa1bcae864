//! Says what each name in a file stands for, and what can be written at a place, for editors.

use hulk_language_kit::index::{
    Candidates, EditorSupport, Index, Symbol, SymbolId, TokenClass, enclosing, token_before,
};
use hulk_language_kit::{Name, SmolStr};
use hulk_source::{self as source, Db, SourceFile, SymbolKind, TextRange};
use rustc_hash::FxHashMap;

use crate::body::{Body, BuiltIn, Declaration, ExprKind, Role, Statement};
use crate::check::{Binding, Typed};
use crate::dump::header;
use crate::generated::kinds::SyntaxKind::{self, *};
use crate::generated::kinds::SyntaxNode;
use crate::items::{PlacedBody, items};
use crate::syntax::parse_file;

pub const EDITOR_SUPPORT: EditorSupport = EditorSupport { index, candidates };

const TYPES: &[&str] = &["NUM", "LOG", "SEQ"];
const SECTIONS: &[&str] =
    &["PROGRAMA", "VARIABLES", "SUBPROGRAMAS", "FUNCION", "PROCEDIMIENTO", "INSTRUCCIONES"];
const BEFORE_A_STATEMENT: &[&str] =
    &["si", "sino", "fsi", "mientras", "fmientras", "ruptura", "dev", "FFUNCION", "FPROCEDIMIENTO"];
const BEFORE_AN_OPERAND: &[&str] = &["T", "F", "cierto", "falso", "PARATODO", "EXISTE"];

type Names = FxHashMap<SmolStr, SymbolId>;

fn index(db: &dyn Db, file: SourceFile) -> Index {
    let (parse, items) = (parse_file(db, file), items(db, file));
    let (index, root) = (Index::new(parse, classify), parse.syntax());
    let mut indexer =
        Indexer { index, root, subprograms: Names::default(), program_variables: Names::default() };
    for (name, built_in) in BuiltIn::ALL {
        let symbol = indexer.index.symbols.alloc(built_in_symbol(name, built_in));
        indexer.subprograms.insert(name.into(), symbol);
    }
    indexer.program_variables = indexer.declare_variables(items.main(), None);
    let owners =
        Vec::from_iter(items.subprograms().iter().map(|it| indexer.declare_subprogram(it)));
    for (placed, owner) in items.subprograms().iter().zip(owners) {
        let variables = indexer.declare_variables(placed, Some(owner));
        indexer.uses(placed, placed.typed(db, file), &variables);
    }
    let variables = indexer.program_variables.clone();
    indexer.uses(items.main(), items.main().typed(db, file), &variables);
    indexer.index
}

fn classify(kind: SyntaxKind) -> TokenClass {
    match kind {
        IDENT => TokenClass::Name,
        INT => TokenClass::Number,
        _ if kind.is_keyword() => TokenClass::Keyword,
        _ => TokenClass::Punctuation,
    }
}

struct Indexer {
    index: Index,
    root: SyntaxNode,
    /// The first of each name, after the built-in ones.
    subprograms: Names,
    program_variables: Names,
}

impl Indexer {
    fn declare_subprogram(&mut self, placed: &PlacedBody) -> SymbolId {
        let symbol = Symbol { extent: Some(placed.range), ..subprogram_symbol(&placed.body) };
        let symbol = self.index.declare(placed.name_range(), symbol);
        self.subprograms.entry(placed.body.name.text.clone()).or_insert(symbol);
        symbol
    }

    /// A name that is declared twice, as an input that is also an output, is one variable.
    fn declare_variables(&mut self, placed: &PlacedBody, owner: Option<SymbolId>) -> Names {
        let mut variables = Names::default();
        for declaration in &placed.body.declarations {
            let range = placed.map[declaration.name.spot];
            let symbol = *variables.entry(declaration.name.text.clone()).or_insert_with(|| {
                let extent = enclosing(&self.root, range, &[DECLARATION]);
                self.index.symbols.alloc(Symbol { extent, owner, ..variable_symbol(declaration) })
            });
            self.index.mention(range, symbol, source::Role::Declaration);
        }
        variables
    }

    fn uses(&mut self, placed: &PlacedBody, typed: &Typed, variables: &Names) {
        let (body, map) = (&placed.body, &placed.map);
        let mut uses: Vec<(&Name, Option<&SymbolId>)> = Vec::new();
        // The quantifiers around the current expression, each with the range of its condition.
        let mut quantifiers: Vec<(TextRange, SymbolId)> = Vec::new();
        // An expression is numbered after its parts, so this goes from the outside in.
        for (id, expr) in body.exprs.iter().rev() {
            match (&expr.kind, typed.bindings.get(id)) {
                (ExprKind::Quantifier(it), _) => {
                    let symbol =
                        self.index.declare(map[it.variable.spot], quantified_symbol(&it.variable));
                    quantifiers.push((map[body.exprs[it.condition].spot], symbol));
                }
                (ExprKind::Variable(name), Some(Binding::Quantified)) => {
                    let binder = quantifiers.iter().rfind(|(scope, symbol)| {
                        scope.contains_range(map[name.spot])
                            && self.index.symbols[*symbol].name == name.text
                    });
                    if let Some(&(_, symbol)) = binder {
                        self.index.mention(map[name.spot], symbol, source::Role::Use);
                    }
                }
                (ExprKind::Variable(name), _) => {
                    let own = variables.get(&name.text);
                    uses.push((name, own.or_else(|| self.program_variables.get(&name.text))));
                }
                (ExprKind::Call(call), _) => {
                    uses.push((&call.name, self.subprograms.get(&call.name.text)))
                }
                _ => {}
            }
        }
        for statement in body.statements.values() {
            if let Statement::Call(call) = statement {
                uses.push((&call.name, self.subprograms.get(&call.name.text)));
            }
        }
        for (name, symbol) in uses {
            if let Some(&symbol) = symbol {
                self.index.mention(map[name.spot], symbol, source::Role::Use);
            }
        }
    }
}

fn subprogram_symbol(body: &Body) -> Symbol {
    Symbol::new(&body.name.text, SymbolKind::Function, header(body))
}

fn variable_symbol(Declaration { name, ty, role }: &Declaration) -> Symbol {
    let (name, ty) = (&name.text, ty.name());
    match role {
        Role::Local => Symbol::new(name, SymbolKind::Variable, format!("{name}: {ty}")),
        Role::Input => Symbol::new(name, SymbolKind::Parameter, format!("{ty} {name}")),
        Role::Output => Symbol::new(name, SymbolKind::Parameter, format!("dev ({ty} {name})")),
    }
}

fn quantified_symbol(name: &Name) -> Symbol {
    Symbol::new(&name.text, SymbolKind::Variable, format!("{}: NUM", name.text))
}

fn built_in_symbol(name: &str, built_in: BuiltIn) -> Symbol {
    let (signature, description) = match built_in {
        BuiltIn::IsEmpty => {
            ("FUNCION vacia(SEQ s) dev (LOG)", "Whether the sequence has no elements.")
        }
        BuiltIn::LastPosition => {
            ("FUNCION ultima_posicion(SEQ s) dev (NUM)", "The length of the sequence minus 1.")
        }
        BuiltIn::Show => {
            ("PROCEDIMIENTO mostrar(...)", "Prints each argument with its value, as `a = 1`.")
        }
    };
    Symbol {
        built_in: Some(description),
        ..Symbol::new(name, SymbolKind::Function, signature.to_owned())
    }
}

fn candidates(db: &dyn Db, file: SourceFile, hole: TextRange) -> Option<Candidates> {
    let Some(previous) = token_before(&parse_file(db, file).syntax(), hole) else {
        return Some(Candidates::keywords(SECTIONS));
    };
    let only = |keywords| Some(Candidates::keywords(keywords));
    let keywords = match (previous.kind(), previous.parent()?.kind()) {
        (COLON, DECLARATION) | (L_PAREN | COMMA, PARAMETERS) => return only(TYPES),
        (L_PAREN, TYPE) => return only(&TYPES[..2]),
        (R_PAREN, PARAMETERS) => return only(&["dev", "VARIABLES", "INSTRUCCIONES"]),
        (SEMICOLON, DECLARATION)
        | (PROGRAMA_KW | VARIABLES_KW | SUBPROGRAMAS_KW | FFUNCION_KW | FPROCEDIMIENTO_KW, _) => {
            return only(SECTIONS);
        }
        // A new name, which only its author knows.
        (FUNCION_KW | PROCEDIMIENTO_KW, _)
        | (_, TYPE)
        | (COMMA, DECLARATION)
        | (L_PAREN, QUANTIFIER) => return only(&[]),
        (IDENT | INT | R_PAREN | R_BRACKET | T_KW | F_KW | CIERTO_KW | FALSO_KW, _) => {
            return only(&["entonces", "hacer"]);
        }
        (SEMICOLON | R_BRACE | INSTRUCCIONES_KW | ENTONCES_KW | SINO_KW | HACER_KW, _)
        | (FSI_KW | FMIENTRAS_KW, _) => BEFORE_A_STATEMENT,
        _ => BEFORE_AN_OPERAND,
    };

    let items = items(db, file);
    let around = items.subprograms().iter().find(|placed| placed.range.contains_range(hole));
    let PlacedBody { body, map, .. } = around.unwrap_or(items.main());
    let mut symbols = Vec::new();
    for expr in body.exprs.values() {
        if let ExprKind::Quantifier(it) = &expr.kind
            && map[body.exprs[it.condition].spot].contains_range(hole)
        {
            symbols.push(quantified_symbol(&it.variable));
        }
    }
    // A subprogram that uses a variable of the program gets a warning, so those are not offered.
    symbols.extend(body.declarations.iter().map(variable_symbol));
    symbols.extend(items.subprograms().iter().map(|placed| subprogram_symbol(&placed.body)));
    symbols.extend(BuiltIn::ALL.map(|(name, built_in)| built_in_symbol(name, built_in)));
    Some(Candidates { symbols, keywords })
}
