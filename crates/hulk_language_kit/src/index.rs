//! What an editor needs to know of a file, as plain data that is the same for every language.
//!
//! A language lists its symbols, and says which of them each name in the text stands for. For
//! `n := 1; m := n` that is two variables and three mentions, of which the first and the last are of
//! `n`. Hover, definitions, references, the outline, colours and rename are all read off those two
//! lists, so no language has code for any of them.

use hulk_parsing::rowan::{SyntaxNode, SyntaxToken};
use hulk_source::{Db, Role, SourceFile, SymbolKind, TextRange};
use la_arena::{Arena, Idx};
use smol_str::SmolStr;

use crate::{Dialect, Parse};

/// What a language supplies to get every editor feature.
#[derive(Clone, Copy)]
pub struct EditorSupport {
    pub index: fn(&dyn Db, SourceFile) -> Index,
    /// What could be written in place of the name at this range. `None` if the text around it is
    /// too broken to tell.
    pub candidates: fn(&dyn Db, SourceFile, TextRange) -> Option<Candidates>,
}

pub type SymbolId = Idx<Symbol>;

pub struct Index {
    /// An owner comes before what it owns.
    pub symbols: Arena<Symbol>,
    /// A name that stands for nothing has none.
    pub mentions: Vec<Mention>,
    /// In order, without white space.
    pub tokens: Vec<Token>,
    pub has_syntax_errors: bool,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: SmolStr,
    pub kind: SymbolKind,
    /// As its declaration would read, without a body.
    pub signature: String,
    /// The whole declaration. Only a symbol that has one is in the outline.
    pub extent: Option<TextRange>,
    /// The declaration that it is inside of.
    pub owner: Option<SymbolId>,
    /// For a method that redefines others, the topmost of those. All must have one name.
    pub original: Option<SymbolId>,
    /// What it does, if it is built in.
    pub built_in: Option<&'static str>,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub range: TextRange,
    pub symbol: SymbolId,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub range: TextRange,
    pub class: TokenClass,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenClass {
    Keyword,
    Comment,
    String,
    Number,
    Name,
    Punctuation,
}

#[derive(Default)]
pub struct Candidates {
    /// The likeliest first. Of two with one name and kind, the first hides the second.
    pub symbols: Vec<Symbol>,
    pub keywords: &'static [&'static str],
}

impl Symbol {
    pub fn new(name: &str, kind: SymbolKind, signature: String) -> Symbol {
        let name = name.into();
        Symbol { name, kind, signature, extent: None, owner: None, original: None, built_in: None }
    }
}

impl Candidates {
    pub fn keywords(keywords: &'static [&'static str]) -> Candidates {
        Candidates { symbols: Vec::new(), keywords }
    }
}

impl Index {
    /// With the tokens of `parse`, and no symbols yet. `classify` is not asked about trivia.
    pub fn new<K: Dialect>(parse: &Parse<K>, classify: fn(K) -> TokenClass) -> Index {
        let root = parse.syntax();
        let tokens = written_tokens(&root).filter_map(|token| {
            let class = match token.kind() {
                kind if kind == K::COMMENT => TokenClass::Comment,
                kind if kind.is_trivia() => return None,
                kind => classify(kind),
            };
            Some(Token { range: token.text_range(), class })
        });
        Index {
            symbols: Arena::new(),
            mentions: Vec::new(),
            tokens: tokens.collect(),
            has_syntax_errors: !parse.errors().is_empty(),
        }
    }

    /// Adds a symbol whose name is declared at `range`.
    pub fn declare(&mut self, range: TextRange, symbol: Symbol) -> SymbolId {
        let symbol = self.symbols.alloc(symbol);
        self.mention(range, symbol, Role::Declaration);
        symbol
    }

    pub fn mention(&mut self, range: TextRange, symbol: SymbolId, role: Role) {
        self.mentions.push(Mention { range, symbol, role });
    }
}

/// The tokens of the text, without the empty ones that the parser adds where it mends a mistake.
pub fn written_tokens<K: Dialect>(root: &SyntaxNode<K>) -> impl Iterator<Item = SyntaxToken<K>> {
    let tokens = root.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.text().is_empty())
}

/// The last token of the grammar before `range`.
pub fn token_before<K: Dialect>(root: &SyntaxNode<K>, range: TextRange) -> Option<SyntaxToken<K>> {
    let before = written_tokens(root).take_while(|it| it.text_range().end() <= range.start());
    before.filter(|token| !token.kind().is_trivia()).last()
}

/// The range of the innermost node of one of these kinds around `range`.
pub fn enclosing<K: Dialect>(
    root: &SyntaxNode<K>,
    range: TextRange,
    kinds: &[K],
) -> Option<TextRange> {
    let mut nodes = root.covering_element(range).ancestors();
    nodes.find(|node| kinds.contains(&node.kind())).map(|node| node.text_range())
}
