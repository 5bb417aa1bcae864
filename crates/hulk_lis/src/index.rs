//! Says what each name in a file stands for, and what can be written at a place, for editors.
//!
//! LIS declares nothing. All variables of one name are one variable, whose first assignment counts as
//! its declaration. All fields of one name are one field, which each literal that has it declares.

use hulk_language_kit::SmolStr;
use hulk_language_kit::index::{
    Candidates, EditorSupport, Index, Symbol, SymbolId, TokenClass, token_before, written_tokens,
};
use hulk_parsing::ast::AstNode;
use hulk_source::{Db, Role, SourceFile, SymbolKind, TextRange};
use rustc_hash::FxHashMap;

use crate::check::{Slot, check_body};
use crate::collect::body;
use crate::generated::kinds::SyntaxKind::{self, *};
use crate::generated::kinds::SyntaxNode;
use crate::generated::nodes as ast;
use crate::messages::type_names;
use crate::syntax::parse_file;

pub const EDITOR_SUPPORT: EditorSupport = EditorSupport { index, candidates };

fn index(db: &dyn Db, file: SourceFile) -> Index {
    let (parse, slots) = (parse_file(db, file), &check_body(db, file).slots);
    let numbers =
        FxHashMap::from_iter(body(db, file).symbols.iter().map(|(id, name)| (name.as_str(), id)));
    let mut index = Index::new(parse, classify);
    let mut symbols = FxHashMap::<(SmolStr, SymbolKind), SymbolId>::default();
    for token in written_tokens(&parse.syntax()).filter(|token| token.kind() == IDENT) {
        let Some(node) = token.parent() else { continue };
        let (kind, slot, store): (_, fn(_) -> Slot, _) = match node.kind() {
            VARIABLE | INCREMENT => (SymbolKind::Variable, Slot::Variable, assignment_to(&node)),
            FIELD => (SymbolKind::Attribute, Slot::Field, Some(node.text_range())),
            ACCESS => (SymbolKind::Attribute, Slot::Field, None),
            _ => continue,
        };
        let name = token.text();
        let symbol = *symbols.entry((name.into(), kind)).or_insert_with(|| {
            let types = numbers.get(name).and_then(|number| slots.get(&slot(*number)));
            let signature = format!("{name}: {}", type_names(types.copied().unwrap_or_default()));
            index.symbols.alloc(Symbol::new(name, kind, signature))
        });
        let extent = &mut index.symbols[symbol].extent;
        let declares = store.is_some() && (extent.is_none() || kind == SymbolKind::Attribute);
        *extent = extent.or(store);
        index.mention(
            token.text_range(),
            symbol,
            if declares { Role::Declaration } else { Role::Use },
        );
    }
    index
}

/// The range of the command, if it gives this variable a value without reading it.
fn assignment_to(variable: &SyntaxNode) -> Option<TextRange> {
    let command = ast::Assign::cast(variable.parent()?)?;
    let is_plain = matches!(command.op_token()?.kind(), COLON_EQ | EQ);
    (is_plain && command.target()?.syntax() == variable).then(|| command.syntax().text_range())
}

fn classify(kind: SyntaxKind) -> TokenClass {
    match kind {
        IDENT => TokenClass::Name,
        INT => TokenClass::Number,
        STRING => TokenClass::String,
        _ if kind.is_keyword() => TokenClass::Keyword,
        _ => TokenClass::Punctuation,
    }
}

fn candidates(db: &dyn Db, file: SourceFile, hole: TextRange) -> Option<Candidates> {
    let previous = token_before(&parse_file(db, file).syntax(), hole);
    let place = previous.and_then(|token| Some((token.kind(), token.parent()?.kind())));
    let (wanted, keywords): (_, &[&str]) = match place {
        Some((DOT, _) | (L_BRACE | COMMA, OBJECT)) => (SymbolKind::Attribute, &[]),
        Some((IDENT, _)) if follows_swap(db, file, hole) => (SymbolKind::Variable, &[]),
        Some(
            (IDENT | INT | STRING | TRUE_KW | FALSE_KW | PLUS_PLUS, _)
            | (R_PAREN | R_BRACE | END_KW | SKIP_KW, _),
        ) => {
            return Some(Candidates::keywords(&["then", "do", "else", "until", "end"]));
        }
        None | Some((SEMICOLON | THEN_KW | ELSE_KW | DO_KW | REPEAT_KW, _) | (L_BRACE, BLOCK)) => (
            SymbolKind::Variable,
            &["if", "while", "repeat", "case", "swap", "skip", "else", "until", "end"],
        ),
        _ => (SymbolKind::Variable, &["true", "false"]),
    };
    let all = index(db, file).symbols.into_iter().map(|(_, symbol)| symbol);
    let symbols = all.filter(|symbol| symbol.kind == wanted && symbol.extent.is_some());
    Some(Candidates { symbols: symbols.collect(), keywords })
}

/// Only `swap a b` has two names in a row.
fn follows_swap(db: &dyn Db, file: SourceFile, hole: TextRange) -> bool {
    let root = parse_file(db, file).syntax();
    let previous = token_before(&root, hole).and_then(|it| token_before(&root, it.text_range()));
    previous.is_some_and(|token| token.kind() == SWAP_KW)
}
