//! Writes the Rust source for a grammar, in terms of the macros of `hulk_parsing`.

use std::fmt::Write as _;

use super::model::{Access, ChildField, Struct, Syntax, TokenClass, snake_case};

fn header(contents: &str, grammar: &str) -> String {
    format!("//! {contents}, generated from `{grammar}` by `cargo xtask codegen`. Do not edit.\n\n")
}

fn node_kind(node: &Struct) -> String {
    snake_case(&node.name).to_uppercase()
}

pub(super) fn kinds(syntax: &Syntax, grammar: &str) -> String {
    let mut code = header("The kinds of token and node", grammar);
    code.push_str("hulk_parsing::syntax_kinds! {\n");
    for (section, class) in [
        ("tokens", TokenClass::Varying),
        ("symbols", TokenClass::Symbol),
        ("keywords", TokenClass::Keyword),
        ("contextual_keywords", TokenClass::ContextualKeyword),
    ] {
        _ = writeln!(code, "    {section} {{");
        for token in syntax.tokens.iter().filter(|token| token.class == class) {
            _ = match class {
                TokenClass::Varying => writeln!(code, "        {},", token.kind),
                _ => writeln!(code, "        {} = {:?},", token.kind, token.text),
            };
        }
        code.push_str("    }\n");
    }
    code.push_str("    nodes {\n");
    for node in &syntax.structs {
        _ = writeln!(code, "        {},", node_kind(node));
    }
    code + "    }\n}\n"
}

pub(super) fn nodes(syntax: &Syntax, grammar: &str) -> String {
    let mut code = header("The typed tree", grammar);
    code.push_str("use hulk_parsing::{Cursor, ast, ast_enum, ast_node, token_set};\n\n");
    code.push_str("use super::kinds::{SyntaxKind, SyntaxKind::*, SyntaxNode, SyntaxToken};\n");
    for choice in &syntax.enums {
        let variants = choice.variants.join("\n    | ");
        _ = writeln!(code, "\nast_enum! {{\n    {} = {variants}\n}}", choice.name);
    }
    for node in &syntax.structs {
        _ = writeln!(code, "\nast_node!({} = {});", node.name, node_kind(node));
        if !node.children.is_empty() {
            _ = writeln!(code, "impl<N: Cursor<Kind = SyntaxKind>> {}<N> {{", node.name);
            node.children.iter().for_each(|field| child_accessor(&mut code, field));
            code.push_str("}\n");
        }
        if !node.tokens.is_empty() {
            _ = writeln!(code, "impl {} {{", node.name);
            for field in &node.tokens {
                let body = format!("token(&self.0, token_set![{}])", field.kinds.join(", "));
                accessor(&mut code, &field.name, "Option<SyntaxToken>", &body);
            }
            code.push_str("}\n");
        }
    }
    code
}

fn child_accessor(code: &mut String, field: &ChildField) {
    let child = format!("{}<N>", field.type_name);
    let (result, body) = match field.access {
        Access::Only => (format!("Option<{child}>"), "child(&self.0)".to_owned()),
        Access::Nth(index) => (format!("Option<{child}>"), format!("nth_child(&self.0, {index})")),
        Access::All => (format!("ast::Children<N, {child}>"), "children(&self.0)".to_owned()),
    };
    accessor(code, &field.name, &result, &body);
}

fn accessor(code: &mut String, name: &str, result: &str, body: &str) {
    _ = writeln!(code, "    pub fn {name}(&self) -> {result} {{ ast::{body} }}");
}
