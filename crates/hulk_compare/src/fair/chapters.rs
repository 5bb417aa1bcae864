//! Which chapters of the language a program uses, as far as its syntax shows.

use hulk_generator::Feature::{self, *};
use hulk_generator::Features;
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::SyntaxNode;
use hulk_syntax::ast::{self, AstNode, Precedence};

use crate::rewrite::{all, name_of};

/// The program may have errors.
pub(crate) fn chapters_of(root: &SyntaxNode) -> Features {
    let functions: Vec<String> =
        all::<ast::FunctionDecl>(root).map(|it| name_of(it.syntax())).collect();
    root.descendants()
        .filter_map(|node| chapter_of(&node, &functions))
        .chain([Expressions])
        .collect()
}

fn chapter_of(node: &SyntaxNode, functions: &[String]) -> Option<Feature> {
    let first = node.first_token()?;
    Some(match node.kind() {
        FUNCTION_DECL => Functions,
        ASSIGN_EXPR if node.first_child()?.kind() == INDEX_EXPR => Arrays,
        LET_EXPR | ASSIGN_EXPR => Variables,
        IF_EXPR => Conditionals,
        LITERAL | PREFIX_EXPR if matches!(first.kind(), TRUE_KW | FALSE_KW | BANG) => Conditionals,
        BINARY_EXPR
            if ast::BinaryExpr::cast(node.clone())?.op()?.precedence()
                <= Precedence::Comparison =>
        {
            Conditionals
        }
        WHILE_EXPR | FOR_EXPR => Loops,
        TYPE_DECL | NEW_EXPR => Types,
        NAME_TYPE => TypeChecking,
        IS_EXPR | AS_EXPR => Casts,
        PROTOCOL_DECL => Protocols,
        ITERABLE_TYPE => Iterables,
        METHOD if name_of(node) == "next" => Iterables,
        NEW_VECTOR_EXPR => Arrays,
        VECTOR_EXPR if first.kind() == L_BRACE => Arrays,
        VECTOR_EXPR | COMPREHENSION_EXPR => Vectors,
        LAMBDA_EXPR if first.kind() == FUNCTION_KW => Lambdas,
        LAMBDA_EXPR => Functors,
        NAME | NAME_REF if first.text() == "invoke" => Functors,
        NAME_EXPR
            if node.parent()?.kind() != CALL_EXPR
                && functions.iter().any(|it| it == first.text()) =>
        {
            Functors
        }
        MACRO_DECL if first.text() == "define" => Macros,
        MACRO_DECL => DefMacros,
        _ => return None,
    })
}
