//! Makes generated text read as a person would write it.
//!
//! The generator and the shrinker put parentheses around everything. Taking the needless ones away
//! also tests a parser's precedence, so they go only where the language's reference or the course's
//! suite settles it: `(a * b) + c` loses them, and `"n = " @ (a + b)` does not.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, BinaryOp, Expr, Precedence, PrefixOp};
use hulk_syntax::{Kind, SyntaxNode, parse};

use crate::rewrite::{
    self, Edit, all, delete, followed_by, is_tail, range, replace, without_parentheses,
};

/// On one line, without comments. Formatting comes later.
pub(crate) fn tidy(text: &str) -> String {
    let root = parse(text).syntax();
    let mut edits: Vec<Edit> = Vec::new();
    for parentheses in all::<ast::ParenExpr>(&root).filter(are_needless) {
        let both = [parentheses.l_paren_token(), parentheses.r_paren_token()];
        edits.extend(both.into_iter().flatten().map(|it| replace(it.text_range(), " ")));
    }
    for class in all::<ast::TypeDecl>(&root) {
        let parameters = class.param_list().filter(|it| it.params().next().is_none());
        let arguments = class.arg_list().filter(|it| it.args().next().is_none());
        edits.extend(parameters.map(|it| delete(range(&it))));
        edits.extend(arguments.map(|it| delete(range(&it))));
    }
    let main = root.children().filter(|it| Expr::can_cast(it.kind())).last();
    let closes_block = |main: &SyntaxNode| {
        main.last_token().and_then(|it| it.parent()).is_some_and(|it| it.kind() == BLOCK_EXPR)
    };
    edits.extend(
        main.filter(closes_block)
            .and_then(|it| followed_by(&it, SEMICOLON))
            .map(|it| delete(it.text_range())),
    );
    let trivia = root.descendants_with_tokens().filter(|it| it.kind().is_trivia());
    edits.extend(trivia.map(|it| replace(it.text_range(), " ")));
    rewrite::apply(text, edits)
}

fn are_needless(parentheses: &ast::ParenExpr) -> bool {
    let node = parentheses.syntax();
    let (Some(parent), Some(inner)) = (node.parent(), parentheses.expr()) else { return false };
    let inner = without_parentheses(inner);
    let kind = inner.syntax().kind();
    let is_first = node.prev_sibling().is_none();
    let is_body = is_tail(node) || matches!(parent.kind(), BLOCK_EXPR | FILE | LAMBDA_EXPR);
    let has_trailing_block = inner.syntax().children().any(|it| it.kind() == TRAILING_BLOCK);
    let starts_with_brace = inner.syntax().first_token().is_some_and(|it| it.kind() == L_BRACE);
    match (parent.kind(), kind) {
        (PAREN_EXPR, _) => true,
        (_, BLOCK_EXPR) => is_body,
        (LET_BINDING | ATTRIBUTE | ARG_LIST, VECTOR_EXPR) => true,
        _ if starts_with_brace => false,
        (CALL_EXPR, _) => kind == NAME_EXPR,
        (METHOD_CALL_EXPR | FIELD_EXPR, LITERAL) => false,
        (_, NAME_EXPR | LITERAL | METHOD_CALL_EXPR | FIELD_EXPR | INDEX_EXPR) => true,
        (_, VECTOR_EXPR | COMPREHENSION_EXPR) => true,
        (_, CALL_EXPR) if !has_trailing_block => true,
        (IF_ARM, IF_EXPR) => false,
        (LET_BINDING | ASSIGN_EXPR, LET_EXPR | WHILE_EXPR | FOR_EXPR) => false,
        (INDEX_EXPR, _) => !is_first,
        (VECTOR_EXPR, _) => matches!(kind, NEW_EXPR | PREFIX_EXPR),
        (BINARY_EXPR, _) => {
            let outer = ast::BinaryExpr::cast(parent).and_then(|it| it.op());
            outer.is_some_and(|outer| binds_tighter(&inner, outer, is_first))
        }
        (
            ARG_LIST | IF_ARM | WHILE_EXPR | FOR_EXPR | LET_BINDING | ASSIGN_EXPR | ATTRIBUTE
            | FUNCTION_DECL | METHOD | MACRO_DECL | VECTOR_FILL | MATCH_DEFAULT,
            _,
        ) => true,
        _ => is_body,
    }
}

/// Whether everyone agrees that `operand` needs no parentheses beside this operator.
fn binds_tighter(operand: &Expr, outer: BinaryOp, is_left: bool) -> bool {
    use Precedence::*;
    let inner = match operand {
        Expr::BinaryExpr(it) => it.op().map(BinaryOp::precedence),
        Expr::PrefixExpr(it) if it.op() == Some(PrefixOp::Not) => {
            return matches!(outer.precedence(), And | Or);
        }
        Expr::PrefixExpr(_) => return matches!(outer.precedence(), Equality | Comparison),
        _ => None,
    };
    match (inner, outer.precedence()) {
        (Some(inner @ (Or | And | Concatenation | Sum | Product)), outer) if inner == outer => {
            is_left
        }
        (Some(inner @ (Sum | Product | Power)), outer @ (Sum | Product)) => inner > outer,
        (Some(Sum | Product | Power | Concatenation), Equality | Comparison) => true,
        (Some(Equality | Comparison), And | Or) | (Some(And), Or) => true,
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parentheses_stay_where_they_matter_or_where_parsers_differ() {
        let cases = [
            ("print((((a * b) + c) - (d - e)));", "print(a * b + c - (d - e));"),
            (
                "(let x = (if ((a < b)) (1) else (f(x))) in ({ (x := (-x)); }));",
                "let x = if (a < b) 1 else f(x) in { x := -x; };",
            ),
            ("((!a) & ((b == (-1)) | c));", "!a & (b == -1 | c);"),
            ("(\"n\" @ (a + b));", "\"n\" @ (a + b);"),
            ("((2 ^ 3) ^ (-(2 ^ 2)));", "(2 ^ 3) ^ (-(2 ^ 2));"),
            ("((new A()).f() + (if (a) 1 else 2));", "(new A()).f() + (if (a) 1 else 2);"),
            ("type A() inherits B() {} // note\n 1;", "type A inherits B {} 1;"),
        ];
        let words = |text: &str| text.split_whitespace().collect::<String>();
        for (before, after) in cases {
            assert_eq!(words(&tidy(before)), words(after));
        }
    }
}
