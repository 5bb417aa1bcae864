//! The editor's questions about a language of one-file programs, answered from the file's [`Index`].

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use hulk_language_kit::index::{
    Candidates, EditorSupport, Index, Mention, Symbol, SymbolId, Token, TokenClass,
};
use hulk_languages::{Compilation, Language};
use hulk_source::{Database, Role, SourceFile, Span, SymbolKind, TextRange, TextSize};

use crate::comments::comment_above;
use crate::cursor::{STAND_IN, Word, open_call};
use crate::{
    Analysis, Completion, Completions, FoundSymbol, Hover, Naming, OutlineEntry, SignatureHelp,
};

pub(crate) struct IndexedAnalysis<'a> {
    db: &'a Database,
    file: SourceFile,
    language: Language,
    support: EditorSupport,
    index: OnceCell<Index>,
}

impl<'a> IndexedAnalysis<'a> {
    pub(crate) fn new(db: &'a Database, program: &Compilation) -> IndexedAnalysis<'a> {
        let (language, file) = (program.language(), program.only_file());
        let (support, file) =
            language.editor_support().zip(file).expect("it is a program of one file");
        IndexedAnalysis { db, file, language, support, index: OnceCell::new() }
    }

    /// With its mentions in order.
    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let mut index = (self.support.index)(self.db, self.file);
            index.mentions.sort_by_key(|mention| mention.range.start());
            index
        })
    }

    fn mention_at(&self, offset: TextSize) -> Option<&Mention> {
        let mentions = &self.index().mentions;
        let last = mentions.partition_point(|it| it.range.start() <= offset).checked_sub(1)?;
        Some(&mentions[last]).filter(|it| it.range.contains_inclusive(offset))
    }

    /// The mentions of every symbol that has the same `key` as the one at `offset`.
    fn mentions_like(&self, offset: TextSize, key: impl Fn(SymbolId) -> SymbolId) -> Vec<Naming> {
        let Some(wanted) = self.mention_at(offset).map(|it| key(it.symbol)) else {
            return Vec::new();
        };
        let mentions = self.index().mentions.iter().filter(|it| key(it.symbol) == wanted);
        mentions.map(|it| self.naming(&Mention { symbol: wanted, ..*it })).collect()
    }

    fn naming(&self, &Mention { range, symbol, role }: &Mention) -> Naming {
        let Symbol { kind, built_in, .. } = self.index().symbols[symbol];
        Naming { span: Span::new(self.file, range), role, kind, is_built_in: built_in.is_some() }
    }

    /// Nearest first.
    fn tokens_before(&self, offset: TextSize) -> impl Iterator<Item = Token> {
        let tokens = &self.index().tokens;
        tokens[..tokens.partition_point(|it| it.range.start() < offset)].iter().rev().copied()
    }

    fn documentation(&self, symbol: &Symbol) -> Option<String> {
        symbol.built_in.map(str::to_owned).or_else(|| {
            let start = symbol.extent?.start();
            comment_above(self.file.text(self.db), start, self.tokens_before(start))
        })
    }

    /// The first declaration of each symbol that is in the outline, in order.
    fn outlined(&self) -> impl Iterator<Item = (&Mention, &Symbol)> {
        let (index, mut seen) = (self.index(), HashSet::new());
        let declarations = index
            .mentions
            .iter()
            .filter(move |it| it.role == Role::Declaration && seen.insert(it.symbol));
        declarations.map(|it| (it, &index.symbols[it.symbol])).filter(|(_, it)| it.extent.is_some())
    }

    /// Whatever has been typed of the word.
    fn candidates(&self, word: &Word<'_>) -> Candidates {
        let mut versions = word.mended_texts().map_while(|text| {
            let db = Database::default();
            let file = SourceFile::new(&db, self.file.path(self.db).to_owned(), text);
            // In a comment or a string, the stand-in is part of a longer token.
            let name = Token { range: word.hole(), class: TokenClass::Name };
            let is_name = (self.support.index)(&db, file).tokens.contains(&name);
            is_name.then(|| (self.support.candidates)(&db, file, name.range))
        });
        versions.find_map(|candidates| candidates).unwrap_or_default()
    }

    fn callee(&self, name: TextRange) -> Option<Symbol> {
        let is_callable =
            |it: &Symbol| matches!(it.kind, SymbolKind::Function | SymbolKind::Method);
        match self.mention_at(name.start()).filter(|it| it.range == name) {
            Some(it) if it.role == Role::Declaration => None,
            Some(it) => Some(self.index().symbols[it.symbol].clone()).filter(is_callable),
            // The parser has given the unfinished call up, but completion copes with that.
            None => {
                let text = self.file.text(self.db);
                let mut symbols = self.candidates(&Word::at(text, name.end())).symbols.into_iter();
                let symbol = symbols.find(|it| it.name == text[name] && is_callable(it))?;
                // Its place is one in the mended copy.
                Some(Symbol { extent: None, ..symbol })
            }
        }
    }
}

impl Analysis for IndexedAnalysis<'_> {
    fn db(&self) -> &Database {
        self.db
    }

    fn language(&self) -> Language {
        self.language
    }

    fn files(&self) -> Vec<SourceFile> {
        vec![self.file]
    }

    fn has_syntax_errors(&self, _: SourceFile) -> bool {
        self.index().has_syntax_errors
    }

    fn tokens(&self, _: SourceFile) -> Vec<Token> {
        self.index().tokens.clone()
    }

    fn namings(&self, _: SourceFile) -> Vec<Naming> {
        self.index().mentions.iter().map(|mention| self.naming(mention)).collect()
    }

    fn naming_at(&self, _: SourceFile, offset: TextSize) -> Option<Naming> {
        self.mention_at(offset).map(|mention| self.naming(mention))
    }

    fn namings_in_file(&self, _: SourceFile, offset: TextSize) -> Vec<Naming> {
        self.mentions_like(offset, |symbol| symbol)
    }

    fn definitions(&self, file: SourceFile, offset: TextSize) -> Vec<Span> {
        let namings = self.namings_in_file(file, offset).into_iter();
        namings.filter(|it| it.role == Role::Declaration).map(|it| it.span).collect()
    }

    fn references(&self, _: SourceFile, offset: TextSize) -> Vec<Naming> {
        self.mentions_like(offset, |symbol| self.index().symbols[symbol].original.unwrap_or(symbol))
    }

    fn hover(&self, _: SourceFile, offset: TextSize) -> Option<Hover> {
        let (mention, symbols) = (self.mention_at(offset)?, &self.index().symbols);
        let symbol = &symbols[mention.symbol];
        let signature = match symbol.owner.filter(|_| symbol.kind.is_member()) {
            Some(owner) => format!("{}.{}", symbols[owner].name, symbol.signature),
            None => symbol.signature.clone(),
        };
        let documentation = self.documentation(symbol);
        Some(Hover { range: mention.range, signature, documentation, reason: None })
    }

    fn completions(&self, _: SourceFile, offset: TextSize) -> Completions {
        let word = Word::at(self.file.text(self.db), offset);
        let Candidates { symbols, keywords } =
            if word.is_number() { Candidates::default() } else { self.candidates(&word) };
        // Only a name that can be called hides another such.
        let mut seen = HashSet::new();
        let is_call = |it: &Symbol| matches!(it.kind, SymbolKind::Function | SymbolKind::Method);
        let symbols = symbols
            .into_iter()
            .filter(|it| it.name != STAND_IN && seen.insert((it.name.clone(), is_call(it))));
        let symbols = symbols.map(|it| Completion {
            label: it.name.into(),
            kind: Some(it.kind),
            signature: Some(it.signature),
        });
        let items = symbols.chain(keywords.iter().map(|keyword| Completion::keyword(keyword)));
        let items = items.filter(|item| word.may_become(&item.label)).collect();
        Completions { typed: word.typed, items, is_incomplete: false }
    }

    fn signature_help(&self, _: SourceFile, offset: TextSize) -> Option<SignatureHelp> {
        let (name, active) = open_call(self.file.text(self.db), self.tokens_before(offset))?;
        let callee = self.callee(name)?;
        let (params, documentation) = (parameters(&callee.signature), self.documentation(&callee));
        Some(SignatureHelp { signature: callee.signature, params, active, documentation })
    }

    fn outline(&self, _: SourceFile) -> Vec<OutlineEntry> {
        let (mut entries, mut positions) = (Vec::<OutlineEntry>::new(), HashMap::<_, usize>::new());
        for (mention, symbol) in self.outlined() {
            let entry = OutlineEntry {
                name: symbol.name.to_string(),
                kind: symbol.kind,
                signature: symbol.signature.clone(),
                range: symbol.extent.unwrap_or(mention.range),
                name_range: mention.range,
                members: Vec::new(),
            };
            match symbol.owner.and_then(|owner| positions.get(&owner)) {
                Some(&position) => entries[position].members.push(entry),
                None => {
                    positions.insert(mention.symbol, entries.len());
                    entries.push(entry);
                }
            }
        }
        entries
    }

    fn declarations(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<FoundSymbol> {
        let is_local = |symbol: &Symbol| symbol.owner.is_some() && !symbol.kind.is_member();
        let wanted = self.outlined().filter(|(_, it)| !is_local(it) && is_wanted(&it.name));
        let found = wanted.map(|(mention, symbol)| FoundSymbol {
            name: symbol.name.to_string(),
            kind: symbol.kind,
            owner: symbol.owner.map(|owner| self.index().symbols[owner].name.to_string()),
            span: Span::new(self.file, mention.range),
        });
        found.collect()
    }
}

/// The parts between the commas of the first pair of parentheses.
fn parameters(signature: &str) -> Vec<Range<usize>> {
    let (mut parameters, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, mark) in signature.match_indices(['(', ',', ')']) {
        match (mark, depth) {
            ("(", 0) => (start, depth) = (at + 1, 1),
            ("(", _) => depth += 1,
            (",", 1) => parameters.push(std::mem::replace(&mut start, at + ", ".len())..at),
            (")", 1) => {
                parameters.extend(Some(start..at).filter(|last| !last.is_empty()));
                break;
            }
            (")", _) => depth -= 1,
            _ => {}
        }
    }
    parameters
}
