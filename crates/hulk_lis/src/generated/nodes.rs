//! The typed tree, generated from `lis.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{Cursor, ast, ast_enum, ast_node, token_set};

use super::kinds::{SyntaxKind, SyntaxKind::*, SyntaxNode, SyntaxToken};

ast_enum! {
    Command = Skip
    | Assign
    | Swap
    | If
    | Repeat
    | While
    | Case
    | Group
}

ast_enum! {
    Expr = Literal
    | Variable
    | Increment
    | Object
    | Access
    | Paren
    | Prefix
    | Binary
    | Conditional
}

ast_node!(Program = PROGRAM);
impl<N: Cursor<Kind = SyntaxKind>> Program<N> {
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}

ast_node!(Block = BLOCK);
impl<N: Cursor<Kind = SyntaxKind>> Block<N> {
    pub fn commands(&self) -> ast::Children<N, Command<N>> { ast::children(&self.0) }
}
impl Block {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Skip = SKIP);
impl Skip {
    pub fn skip_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SKIP_KW]) }
}

ast_node!(Assign = ASSIGN);
impl<N: Cursor<Kind = SyntaxKind>> Assign<N> {
    pub fn target(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn value(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Assign {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON_EQ, EQ, PLUS_EQ, MINUS_EQ]) }
}

ast_node!(Swap = SWAP);
impl<N: Cursor<Kind = SyntaxKind>> Swap<N> {
    pub fn first(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn second(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Swap {
    pub fn swap_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SWAP_KW]) }
}

ast_node!(If = IF);
impl<N: Cursor<Kind = SyntaxKind>> If<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
    pub fn otherwise(&self) -> Option<Else<N>> { ast::child(&self.0) }
}
impl If {
    pub fn if_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IF_KW]) }
    pub fn then_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THEN_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![END_KW]) }
}

ast_node!(Repeat = REPEAT);
impl<N: Cursor<Kind = SyntaxKind>> Repeat<N> {
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Repeat {
    pub fn repeat_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![REPEAT_KW]) }
    pub fn until_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![UNTIL_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![END_KW]) }
}

ast_node!(While = WHILE);
impl<N: Cursor<Kind = SyntaxKind>> While<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl While {
    pub fn while_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![WHILE_KW]) }
    pub fn do_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DO_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![END_KW]) }
}

ast_node!(Case = CASE);
impl<N: Cursor<Kind = SyntaxKind>> Case<N> {
    pub fn arms(&self) -> ast::Children<N, Arm<N>> { ast::children(&self.0) }
}
impl Case {
    pub fn case_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![CASE_KW]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Group = GROUP);
impl<N: Cursor<Kind = SyntaxKind>> Group<N> {
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Group {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Else = ELSE);
impl<N: Cursor<Kind = SyntaxKind>> Else<N> {
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Else {
    pub fn else_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ELSE_KW]) }
}

ast_node!(Arm = ARM);
impl<N: Cursor<Kind = SyntaxKind>> Arm<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Arm {
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
}

ast_node!(Literal = LITERAL);
impl Literal {
    pub fn value_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INT, STRING, TRUE_KW, FALSE_KW]) }
}

ast_node!(Variable = VARIABLE);
impl Variable {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Increment = INCREMENT);
impl Increment {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn plus_plus_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PLUS_PLUS]) }
}

ast_node!(Object = OBJECT);
impl<N: Cursor<Kind = SyntaxKind>> Object<N> {
    pub fn fields(&self) -> ast::Children<N, Field<N>> { ast::children(&self.0) }
}
impl Object {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Access = ACCESS);
impl<N: Cursor<Kind = SyntaxKind>> Access<N> {
    pub fn object(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Access {
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Paren = PAREN);
impl<N: Cursor<Kind = SyntaxKind>> Paren<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Paren {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Prefix = PREFIX);
impl<N: Cursor<Kind = SyntaxKind>> Prefix<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Prefix {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, TILDE, BANG]) }
}

ast_node!(Binary = BINARY);
impl<N: Cursor<Kind = SyntaxKind>> Binary<N> {
    pub fn left(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Binary {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PLUS, MINUS, STAR, SLASH, EQ, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ, AMP, AMP_AMP, PIPE, PIPE_PIPE]) }
}

ast_node!(Conditional = CONDITIONAL);
impl<N: Cursor<Kind = SyntaxKind>> Conditional<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn if_true(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
    pub fn if_false(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 2) }
}
impl Conditional {
    pub fn question_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![QUESTION]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
}

ast_node!(Field = FIELD);
impl<N: Cursor<Kind = SyntaxKind>> Field<N> {
    pub fn value(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Field {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
}
