//! The typed tree, generated from `yapl.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{Cursor, ast, ast_enum, ast_node, token_set};

use super::kinds::{SyntaxKind, SyntaxKind::*, SyntaxNode, SyntaxToken};

ast_enum! {
    Member = Method
    | Attribute
}

ast_enum! {
    Expr = Literal
    | Variable
    | Field
    | Call
    | New
    | Paren
    | Block
    | If
    | While
    | Let
    | Case
    | Prefix
    | Binary
    | Assign
}

ast_node!(Program = PROGRAM);
impl<N: Cursor<Kind = SyntaxKind>> Program<N> {
    pub fn classs(&self) -> ast::Children<N, Class<N>> { ast::children(&self.0) }
}

ast_node!(Class = CLASS);
impl<N: Cursor<Kind = SyntaxKind>> Class<N> {
    pub fn inherits(&self) -> Option<Inherits<N>> { ast::child(&self.0) }
    pub fn members(&self) -> ast::Children<N, Member<N>> { ast::children(&self.0) }
}
impl Class {
    pub fn class_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![CLASS_KW]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Inherits = INHERITS);
impl Inherits {
    pub fn inherits_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INHERITS_KW]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
}

ast_node!(Method = METHOD);
impl<N: Cursor<Kind = SyntaxKind>> Method<N> {
    pub fn bindings(&self) -> ast::Children<N, Binding<N>> { ast::children(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Method {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Attribute = ATTRIBUTE);
impl<N: Cursor<Kind = SyntaxKind>> Attribute<N> {
    pub fn binding(&self) -> Option<Binding<N>> { ast::child(&self.0) }
}
impl Attribute {
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Binding = BINDING);
impl<N: Cursor<Kind = SyntaxKind>> Binding<N> {
    pub fn initialiser(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Binding {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
    pub fn left_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LEFT_ARROW]) }
}

ast_node!(Literal = LITERAL);
impl Literal {
    pub fn value_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INT, STRING, TRUE_KW, FALSE_KW]) }
}

ast_node!(Variable = VARIABLE);
impl Variable {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Field = FIELD);
impl<N: Cursor<Kind = SyntaxKind>> Field<N> {
    pub fn receiver(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Field {
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Call = CALL);
impl<N: Cursor<Kind = SyntaxKind>> Call<N> {
    pub fn receiver(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn arguments(&self) -> Option<Arguments<N>> { ast::child(&self.0) }
}
impl Call {
    pub fn at_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AT]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(New = NEW);
impl New {
    pub fn new_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NEW_KW]) }
    pub fn type_name_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_NAME]) }
}

ast_node!(Paren = PAREN);
impl<N: Cursor<Kind = SyntaxKind>> Paren<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Paren {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Block = BLOCK);
impl<N: Cursor<Kind = SyntaxKind>> Block<N> {
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Block {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(If = IF);
impl<N: Cursor<Kind = SyntaxKind>> If<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn then_branch(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
    pub fn else_branch(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 2) }
}
impl If {
    pub fn if_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IF_KW]) }
    pub fn then_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THEN_KW]) }
    pub fn else_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ELSE_KW]) }
    pub fn fi_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FI_KW]) }
}

ast_node!(While = WHILE);
impl<N: Cursor<Kind = SyntaxKind>> While<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl While {
    pub fn while_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![WHILE_KW]) }
    pub fn loop_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LOOP_KW]) }
    pub fn pool_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![POOL_KW]) }
}

ast_node!(Let = LET);
impl<N: Cursor<Kind = SyntaxKind>> Let<N> {
    pub fn bindings(&self) -> ast::Children<N, Binding<N>> { ast::children(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Let {
    pub fn let_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LET_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
}

ast_node!(Case = CASE);
impl<N: Cursor<Kind = SyntaxKind>> Case<N> {
    pub fn subject(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn branches(&self) -> ast::Children<N, Branch<N>> { ast::children(&self.0) }
}
impl Case {
    pub fn case_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![CASE_KW]) }
    pub fn of_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![OF_KW]) }
    pub fn esac_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ESAC_KW]) }
}

ast_node!(Prefix = PREFIX);
impl<N: Cursor<Kind = SyntaxKind>> Prefix<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Prefix {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TILDE, MINUS, ISVOID_KW, NOT_KW]) }
}

ast_node!(Binary = BINARY);
impl<N: Cursor<Kind = SyntaxKind>> Binary<N> {
    pub fn left(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Binary {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PLUS, MINUS, STAR, SLASH, EQ, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ, AND_KW, AMP, AMP_AMP, CARET, OR_KW, PIPE, PIPE_PIPE]) }
}

ast_node!(Assign = ASSIGN);
impl<N: Cursor<Kind = SyntaxKind>> Assign<N> {
    pub fn target(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn value(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Assign {
    pub fn left_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LEFT_ARROW]) }
}

ast_node!(Arguments = ARGUMENTS);
impl<N: Cursor<Kind = SyntaxKind>> Arguments<N> {
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Arguments {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Branch = BRANCH);
impl<N: Cursor<Kind = SyntaxKind>> Branch<N> {
    pub fn binding(&self) -> Option<Binding<N>> { ast::child(&self.0) }
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Branch {
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}
