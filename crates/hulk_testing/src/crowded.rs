//! Small programs in which a few names meet all the time, and random edits to them.
//!
//! Most have errors. They are for properties that hold of any program, where what matters is that
//! each declaration bears on the types of many others.

mod grammar;

use std::collections::BTreeMap;

use fastrand::Rng;

use grammar::{DECLARATIONS, Grammar, Phrase};

/// With many files most have one declaration, and none is checked again for a neighbour's sake.
const FILE_COUNTS: [u8; 4] = [2, 5, 200, 200];
const STRAY_TOKENS: [&str; 12] =
    ["(", ")", "{", "}", ";", "=>", "let", "function", "type", "\"", "/*", "$"];
const RIVAL_NAMES: [&[&str]; 3] = [
    &["f", "g", "h", "k", "mac", "rec", "range", "print"],
    &["A", "B", "C", "P", "Q", "Range", "Iterable", "Bool", "Number"],
    &["m", "n", "next", "current", "iter", "invoke"],
];

/// A program in several files, which remembers its earlier states so that an edit can undo others.
#[derive(Clone)]
pub struct CrowdedProgram {
    grammar: Grammar,
    file_count: u8,
    declarations: Vec<Declaration>,
    history: Vec<Vec<Declaration>>,
}

#[derive(Clone)]
struct Declaration {
    file: u8,
    phrase: Phrase,
    /// The text in place of the phrase's own, until the next edit of this declaration.
    altered: Option<String>,
}

impl CrowdedProgram {
    pub fn new(rng: &mut Rng) -> CrowdedProgram {
        let grammar = Grammar::random_subset(rng);
        let file_count = FILE_COUNTS[rng.usize(..FILE_COUNTS.len())];
        let mut program =
            CrowdedProgram { grammar, file_count, declarations: Vec::new(), history: Vec::new() };
        for symbol in DECLARATIONS {
            if program.grammar.has(symbol) {
                program.add(rng, symbol);
            }
        }
        program
    }

    /// One declaration on each line, with the main expression last.
    pub fn text(&self) -> String {
        let mut declarations: Vec<_> = self.declarations.iter().collect();
        declarations.sort_by_key(|it| it.phrase.is_main());
        declarations.iter().map(|it| it.text() + "\n").collect()
    }

    /// The text of each file that has a declaration.
    pub fn files(&self) -> BTreeMap<usize, String> {
        let mut files = BTreeMap::<_, String>::new();
        for declaration in &self.declarations {
            *files.entry(declaration.file.into()).or_default() += &(declaration.text() + "\n");
        }
        files
    }

    /// An edit that may break the syntax.
    pub fn edit(&mut self, rng: &mut Rng) {
        if rng.u8(..20) > 0 || self.declarations.is_empty() {
            return self.edit_keeping_syntax(rng);
        }
        self.history.push(self.declarations.clone());
        let index = rng.usize(..self.declarations.len());
        self.declarations[index].alter(|words| {
            let at = rng.usize(..words.len());
            words[at] = if rng.bool() { "" } else { STRAY_TOKENS[rng.usize(..STRAY_TOKENS.len())] };
        });
    }

    pub fn edit_keeping_syntax(&mut self, rng: &mut Rng) {
        // Damage is soon mended, since errors hide the types around them.
        let is_damaged = self.is_damaged();
        if !self.history.is_empty() && rng.u8(..10) < if is_damaged { 5 } else { 1 } {
            let steps = if is_damaged { 1 } else { rng.usize(1..=self.history.len().min(4)) };
            self.history.truncate(self.history.len() + 1 - steps);
            self.declarations = self.history.pop().expect("a step to undo");
            return;
        }
        self.history.push(self.declarations.clone());
        let count = self.declarations.len();
        let (index, file) = (rng.usize(..count.max(1)), rng.u8(..self.file_count));
        match if count == 0 { 0 } else { rng.u8(..30) } {
            0 => {
                let symbol = DECLARATIONS[rng.usize(..DECLARATIONS.len())];
                self.add(rng, symbol);
            }
            1..=5 => _ = self.declarations.remove(index),
            6 => self.declarations.retain(|it| it.file != file),
            7 => self.declarations[index].file = file,
            8 => self.declarations.swap(index, rng.usize(..count)),
            9 | 10 => self.rename(rng, index),
            _ => self.rewrite_part(rng),
        }
    }

    /// Changes a body, an annotation, a member or a parent. There must be a declaration.
    pub fn rewrite_part(&mut self, rng: &mut Rng) {
        let declaration = rng.choice(&mut self.declarations).expect("a declaration");
        declaration.altered = None;
        self.grammar.rewrite_part(rng, &mut declaration.phrase);
    }

    fn is_damaged(&self) -> bool {
        let expected = DECLARATIONS.iter().filter(|symbol| self.grammar.has(symbol)).count();
        self.declarations.len() != expected
            || self.declarations.iter().any(|it| it.altered.is_some())
    }

    fn add(&mut self, rng: &mut Rng, symbol: &'static str) {
        let phrase = self.grammar.declaration(rng, symbol);
        let file = rng.u8(..self.file_count);
        self.declarations.push(Declaration { file, phrase, altered: None });
    }

    /// Gives a name that is declared or used another of its kind, in one declaration or in all.
    fn rename(&mut self, rng: &mut Rng, index: usize) {
        let names = RIVAL_NAMES[rng.usize(..RIVAL_NAMES.len())];
        let words = self.declarations[index].phrase.words();
        let Some(old) = words.into_iter().find(|word| names.contains(word)) else { return };
        let new = names[rng.usize(..names.len())];
        let affected = if rng.bool() { index..index + 1 } else { 0..self.declarations.len() };
        for declaration in &mut self.declarations[affected] {
            declaration.alter(|words| {
                words.iter_mut().filter(|word| **word == old).for_each(|word| *word = new);
            });
        }
    }
}

impl Declaration {
    fn text(&self) -> String {
        self.altered.clone().unwrap_or_else(|| self.phrase.words().join(" "))
    }

    fn alter(&mut self, change: impl FnOnce(&mut [&'static str])) {
        let mut words = self.phrase.words();
        change(&mut words);
        self.altered = Some(words.join(" "));
    }
}
