//! The names and keywords that can stand at the cursor.

use hulk_sema::semantics::{Hole, Symbol};
use hulk_source::{SourceFile, SymbolKind, TextRange, TextSize};
use hulk_syntax::SyntaxKind::{self, *};
use hulk_syntax::{Kind, Parse, SyntaxNode, SyntaxToken};

use super::{HulkAnalysis, tokens};
use crate::cursor::Word;
use crate::{Completion, Completions};

/// A large program has more top-level names than anyone scrolls through. Typing narrows them.
const MOST_GLOBALS: usize = 100;

const EXPRESSION_KEYWORDS: &[&str] =
    &["let", "if", "while", "for", "new", "true", "false", "function"];
const DECLARATION_KEYWORDS: &[&str] = &["type", "protocol", "def"];
const MACRO_KEYWORDS: &[&str] = &["match", "case", "default"];
const INFIX_KEYWORDS: &[&str] = &["in", "elif", "else", "is", "as"];

/// A copy of a file, parsed, with the stand-in as one of its tokens.
struct Mended {
    parse: Parse,
    token: SyntaxToken,
}

/// What the tokens before the cursor call for.
enum Expectation {
    Member,
    Type(fn(Symbol) -> bool),
    Keyword(&'static [&'static str]),
    Value {
        /// The expression before may also go on.
        may_continue: bool,
    },
}

/// What could stand at a place, whatever has been typed there.
#[derive(Default)]
pub(crate) struct Candidates {
    /// Each with the name that it has there.
    pub(crate) symbols: Vec<(&'static str, Symbol)>,
    keywords: Vec<&'static str>,
    is_incomplete: bool,
}

impl HulkAnalysis<'_> {
    pub(super) fn complete_word_at(&self, file: SourceFile, offset: TextSize) -> Completions {
        let (typed, candidates) = self.candidates(file, offset);
        let symbols = candidates.symbols.into_iter().map(|(label, symbol)| Completion {
            label: label.to_owned(),
            kind: Some(symbol.kind()),
            signature: Some(self.semantics.signature(symbol)),
        });
        let keywords = candidates.keywords.into_iter().map(Completion::keyword);
        let items = symbols.chain(keywords).collect();
        Completions { typed, items, is_incomplete: candidates.is_incomplete }
    }

    /// Those that start with the word before `offset`, and the range of that word.
    pub(crate) fn candidates(&self, file: SourceFile, offset: TextSize) -> (TextRange, Candidates) {
        let word = Word::at(file.text(self.db), offset);
        let (typed, hole) = (word.typed, word.hole());
        let prefix = &file.text(self.db)[typed];

        let mut versions = word.mended_texts().map_while(|text| {
            let parse = hulk_syntax::parse(&text);
            // It is part of a longer token in a comment or a string.
            let token = tokens::at(&parse.syntax(), hole.start())?;
            (token.text_range() == hole).then_some(Mended { parse, token })
        });
        let Some(first) = versions.next().filter(|_| !word.is_number()) else {
            return (typed, Candidates::default());
        };
        let keywords = leading_keywords(&first.token);
        let expectation = expectation(&first.token);
        let find_hole = || {
            let mut versions = std::iter::once(first).chain(versions);
            // A receiver without members may be one that the parser has misplaced.
            let is_useful = |hole: &Hole| !matches!(hole, Hole::Member(all) if all.is_empty());
            versions.find_map(|it| self.semantics.hole(file, &it.parse, hole).filter(is_useful))
        };

        let mut candidates = Candidates::default();
        match expectation {
            Expectation::Keyword(keywords) => candidates.keywords.extend(keywords),
            Expectation::Type(is_wanted) => {
                let types = self.semantics.types_starting_with(prefix);
                candidates.add_globals(types.filter(|symbol| is_wanted(*symbol)));
            }
            Expectation::Member => {
                if let Some(Hole::Member(members)) = find_hole() {
                    candidates.symbols.extend(members.into_iter().map(|it| (it.name(), it)));
                }
            }
            Expectation::Value { may_continue } => {
                if let Some(Hole::Value { locals, overridden }) = find_hole() {
                    candidates.symbols.extend(locals.into_iter().map(|it| (it.name(), it)));
                    candidates.symbols.extend(overridden.map(|it| ("base", it)));
                }
                let hidden: Vec<_> = candidates.symbols.iter().map(|(name, _)| *name).collect();
                let globals = self.semantics.values_starting_with(prefix);
                candidates.add_globals(globals.filter(|it| !hidden.contains(&it.name())));
                candidates.keywords = keywords;
                candidates.keywords.extend(INFIX_KEYWORDS.iter().filter(|_| may_continue));
            }
        }
        let fits = |name: &str| name.starts_with(char::is_alphabetic) && word.may_become(name);
        candidates.symbols.retain(|(name, _)| fits(name));
        candidates.keywords.retain(|keyword| fits(keyword));
        (typed, candidates)
    }
}

impl Candidates {
    fn add_globals(&mut self, mut globals: impl Iterator<Item = Symbol>) {
        self.symbols.extend(globals.by_ref().take(MOST_GLOBALS).map(|it| (it.name(), it)));
        self.is_incomplete = globals.next().is_some();
    }
}

fn expectation(hole: &SyntaxToken) -> Expectation {
    let kinds_above = |token: &SyntaxToken| {
        let mut kinds = token.parent_ancestors().map(|node| node.kind());
        (kinds.next(), kinds.next())
    };
    let root = hole.parent_ancestors().last().expect("a token has a parent");
    let start = hole.text_range().start();
    let Some(previous) = tokens::previous(&root, start) else {
        return Expectation::Value { may_continue: false };
    };
    let is_on_new_line = tokens::backwards(&root, start)
        .take_while(|token| *token != previous)
        .any(|token| token.text().contains(['\r', '\n']));
    let is_class = |it: Symbol| {
        it.kind() == SymbolKind::Type && !["Number", "String", "Boolean"].contains(&it.name())
    };
    match (previous.kind(), kinds_above(&previous), kinds_above(hole)) {
        (DOT, ..) => Expectation::Member,
        (INHERITS_KW, ..) => Expectation::Type(is_class),
        (EXTENDS_KW, ..) | (COMMA, (Some(PROTOCOL_DECL), _), _) => {
            Expectation::Type(|it| it.kind() == SymbolKind::Protocol)
        }
        // Any type can be the element of a `new T[n]`.
        (COLON | IS_KW | AS_KW | NEW_KW, ..) => Expectation::Type(|_| true),
        (L_PAREN | COMMA | THIN_ARROW, ..) if is_in_function_type(&root, start) => {
            Expectation::Type(|_| true)
        }
        (IDENT | R_PAREN, (Some(NAME | PARAM_LIST), Some(TYPE_DECL)), _) => {
            Expectation::Keyword(&["inherits"])
        }
        (IDENT, (Some(NAME), Some(PROTOCOL_DECL)), _) => Expectation::Keyword(&["extends"]),
        // A new name, which only its author knows.
        (LET_KW | FUNCTION_KW | TYPE_KW | PROTOCOL_KW | DEF_KW | DEFINE_KW, ..)
        | (.., (Some(NAME), _))
        | (L_BRACE, (Some(MEMBER_LIST), _), _)
        | (SEMICOLON, (Some(METHOD | ATTRIBUTE), _), _) => Expectation::Keyword(&[]),
        (R_PAREN, (Some(IF_ARM | WHILE_EXPR | FOR_EXPR), _), _) => {
            Expectation::Value { may_continue: false }
        }
        (kind, ..) if ends_operand(kind) && kind != R_BRACE && !is_on_new_line => {
            Expectation::Keyword(INFIX_KEYWORDS)
        }
        (kind, ..) => Expectation::Value { may_continue: ends_operand(kind) },
    }
}

/// Whether the tokens before `offset` are a `:` and the start of a type like `(A, B) -> R`.
fn is_in_function_type(root: &SyntaxNode, offset: TextSize) -> bool {
    let kinds = tokens::backwards(root, offset).map(|it| it.kind()).filter(|it| !it.is_trivia());
    let mut kinds = kinds.peekable();
    let mut is_unfinished = kinds.peek() == Some(&THIN_ARROW);
    let (mut closed, mut following) = (0, EOF);
    for kind in kinds {
        match kind {
            COLON => return is_unfinished && closed == 0 && following == L_PAREN,
            IDENT if following == L_PAREN => return false,
            R_PAREN => closed += 1,
            L_PAREN if closed > 0 => closed -= 1,
            L_PAREN => is_unfinished = true,
            IDENT | COMMA | THIN_ARROW | L_BRACKET | R_BRACKET | STAR | STAR_STAR => {}
            _ => return false,
        }
        following = kind;
    }
    false
}

fn ends_operand(kind: SyntaxKind) -> bool {
    matches!(kind, IDENT | NUMBER | STRING | TRUE_KW | FALSE_KW | R_PAREN | R_BRACKET | R_BRACE)
}

/// The keywords that can start something at `hole`.
fn leading_keywords(hole: &SyntaxToken) -> Vec<&'static str> {
    let start = hole.text_range().start();
    let outermost = hole.parent_ancestors().filter(|node| node.kind() != FILE).last();
    let extra = match outermost {
        Some(node) if node.kind() == MACRO_DECL => MACRO_KEYWORDS,
        Some(node) if node.text_range().start() < start => &[],
        _ => DECLARATION_KEYWORDS,
    };
    [EXPRESSION_KEYWORDS, extra].concat()
}
