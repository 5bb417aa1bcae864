//! Reads an ungrammar file as tokens, enums, and nodes with accessors.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail, ensure};
use ungrammar::{Grammar, Node, Rule};

/// A `TokenSet` has 128 bits, and five kinds of token are common to all languages.
const MOST_TOKENS: usize = 123;

pub(super) struct Syntax {
    pub(super) tokens: Vec<Token>,
    pub(super) enums: Vec<Enum>,
    pub(super) structs: Vec<Struct>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenClass {
    Varying,
    Symbol,
    Keyword,
    ContextualKeyword,
}

pub(super) struct Token {
    pub(super) class: TokenClass,
    pub(super) kind: String,
    pub(super) text: String,
}

pub(super) struct Enum {
    pub(super) name: String,
    pub(super) variants: Vec<String>,
}

pub(super) struct Struct {
    pub(super) name: String,
    pub(super) tokens: Vec<TokenField>,
    pub(super) children: Vec<ChildField>,
}

pub(super) struct TokenField {
    pub(super) name: String,
    pub(super) kinds: Vec<String>,
}

pub(super) struct ChildField {
    pub(super) name: String,
    pub(super) type_name: String,
    pub(super) access: Access,
    node: Node,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Only,
    Nth(usize),
    All,
}

impl Syntax {
    pub(super) fn new(text: &str, extra_tokens: &[&str]) -> Result<Syntax> {
        let grammar: Grammar = text.parse()?;
        let spellings = grammar.tokens().map(|token| grammar[token].name.as_str());
        let tokens = spellings.chain(extra_tokens.iter().copied()).map(Token::new);
        let tokens = tokens.collect::<Result<Vec<_>>>()?;
        ensure!(tokens.len() <= MOST_TOKENS, "more than {MOST_TOKENS} kinds of token");
        let mut syntax = Syntax { tokens, enums: Vec::new(), structs: Vec::new() };
        for node in grammar.iter() {
            let name = grammar[node].name.clone();
            if let Some(variants) = variants(&grammar, node) {
                let variants = variants.iter().map(|&node| grammar[node].name.clone()).collect();
                syntax.enums.push(Enum { name, variants });
            } else {
                let mut fields = Struct { name, tokens: Vec::new(), children: Vec::new() };
                fields.collect(&grammar, &grammar[node].rule, None, Access::Only)?;
                fields.tell_children_apart(&grammar)?;
                syntax.structs.push(fields);
            }
        }
        Ok(syntax)
    }
}

impl Token {
    fn new(spelling: &str) -> Result<Token> {
        let is_word = |text: &&str| text.starts_with(char::is_alphabetic);
        let keyword = |text: &str| format!("{}_KW", text.to_uppercase());
        let (class, kind, text) = if let Some(text) = spelling.strip_prefix('#').filter(is_word) {
            (TokenClass::Varying, text.to_uppercase(), text)
        } else if let Some(text) = spelling.strip_prefix('?').filter(is_word) {
            (TokenClass::ContextualKeyword, keyword(text), text)
        } else if is_word(&spelling) {
            (TokenClass::Keyword, keyword(spelling), spelling)
        } else {
            (TokenClass::Symbol, symbol_name(spelling)?, spelling)
        };
        Ok(Token { class, kind, text: text.to_owned() })
    }
}

impl Struct {
    fn collect(
        &mut self,
        grammar: &Grammar,
        rule: &Rule,
        label: Option<&str>,
        access: Access,
    ) -> Result<()> {
        match rule {
            Rule::Labeled { label, rule } => self.collect(grammar, rule, Some(label), access)?,
            Rule::Opt(rule) => self.collect(grammar, rule, label, access)?,
            Rule::Rep(rule) => self.collect(grammar, rule, label, Access::All)?,
            Rule::Seq(rules) | Rule::Alt(rules) => {
                for rule in rules {
                    self.collect(grammar, rule, label, access)?;
                }
            }
            // A repeated token is a separator, and its first occurrence is of no use.
            Rule::Token(_) if access == Access::All => {}
            Rule::Token(token) => {
                let kind = Token::new(&grammar[*token].name)?.kind;
                let name = label.unwrap_or(kind.trim_end_matches("_KW")).to_lowercase() + "_token";
                match self.tokens.iter_mut().find(|field| field.name == name) {
                    Some(field) if field.kinds.contains(&kind) => {}
                    Some(field) => field.kinds.push(kind),
                    None => self.tokens.push(TokenField { name, kinds: vec![kind] }),
                }
            }
            &Rule::Node(node) => {
                let type_name = grammar[node].name.clone();
                let name = label.map_or_else(|| snake_case(&type_name), str::to_owned);
                let single = if name == "type" { "ty".to_owned() } else { name.clone() };
                if access == Access::All {
                    // In `A (',' A)*` the first one is part of the list.
                    self.children.retain(|field| field.name != single);
                }
                let name = match (label, access) {
                    (None, Access::All) => name + "s",
                    _ => single,
                };
                let is_repeat = self.children.iter().any(|field| field.name == name);
                ensure!(!is_repeat || access == Access::All, "{} has two `{name}`", self.name);
                if !is_repeat {
                    self.children.push(ChildField { name, type_name, access, node });
                }
            }
        }
        Ok(())
    }

    fn tell_children_apart(&mut self, grammar: &Grammar) -> Result<()> {
        for later in 0..self.children.len() {
            let mut position = 0;
            for earlier in 0..later {
                let Ok([first, second]) = self.children.get_disjoint_mut([earlier, later]) else {
                    continue;
                };
                if leaves(grammar, first.node).is_disjoint(&leaves(grammar, second.node)) {
                    continue;
                }
                if first.node != second.node || [first.access, second.access].contains(&Access::All)
                {
                    let (name, first, second) = (&self.name, &first.name, &second.name);
                    bail!("in {name}, wrap `{first}` or `{second}` in a node to tell them apart");
                }
                first.access = Access::Nth(position);
                position += 1;
                second.access = Access::Nth(position);
            }
        }
        Ok(())
    }
}

/// The alternatives of a rule that is only a choice between nodes.
fn variants(grammar: &Grammar, node: Node) -> Option<Vec<Node>> {
    let Rule::Alt(rules) = &grammar[node].rule else { return None };
    rules.iter().map(|rule| if let Rule::Node(node) = rule { Some(*node) } else { None }).collect()
}

/// The kinds of node that can stand where `node` is named.
fn leaves(grammar: &Grammar, node: Node) -> BTreeSet<Node> {
    match variants(grammar, node) {
        Some(variants) => variants.into_iter().flat_map(|node| leaves(grammar, node)).collect(),
        None => BTreeSet::from([node]),
    }
}

pub(super) fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for character in name.chars() {
        if character.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.extend(character.to_lowercase());
    }
    snake
}

fn symbol_name(symbol: &str) -> Result<String> {
    Ok(match symbol {
        "->" => "THIN_ARROW".to_owned(),
        "=>" => "FAT_ARROW".to_owned(),
        "<-" => "LEFT_ARROW".to_owned(),
        _ => {
            let names: Option<Vec<_>> = symbol.chars().map(character_name).collect();
            names.with_context(|| format!("the symbol `{symbol}` has no name"))?.join("_")
        }
    })
}

fn character_name(character: char) -> Option<&'static str> {
    Some(match character {
        '(' => "L_PAREN",
        ')' => "R_PAREN",
        '{' => "L_BRACE",
        '}' => "R_BRACE",
        '[' => "L_BRACKET",
        ']' => "R_BRACKET",
        '<' => "LT",
        '>' => "GT",
        '=' => "EQ",
        '+' => "PLUS",
        '-' => "MINUS",
        '*' => "STAR",
        '/' => "SLASH",
        '%' => "PERCENT",
        '^' => "CARET",
        '&' => "AMP",
        '|' => "PIPE",
        '!' => "BANG",
        '~' => "TILDE",
        '@' => "AT",
        '$' => "DOLLAR",
        '#' => "HASH",
        '?' => "QUESTION",
        '.' => "DOT",
        ',' => "COMMA",
        ':' => "COLON",
        ';' => "SEMICOLON",
        _ => return None,
    })
}
