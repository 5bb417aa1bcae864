//! The typed tree, generated from `p.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{Cursor, ast, ast_enum, ast_node, token_set};

use super::kinds::{SyntaxKind, SyntaxKind::*, SyntaxNode, SyntaxToken};

ast_enum! {
    Statement = Assign
    | CallStatement
    | If
    | While
    | Break
    | Return
    | Assertion
    | Declaration
}

ast_enum! {
    Expr = Literal
    | Variable
    | Index
    | Call
    | Sequence
    | Paren
    | Quantifier
    | Prefix
    | Binary
}

ast_node!(Program = PROGRAM);
impl<N: Cursor<Kind = SyntaxKind>> Program<N> {
    pub fn variables(&self) -> Option<Variables<N>> { ast::child(&self.0) }
    pub fn subprograms(&self) -> ast::Children<N, Subprogram<N>> { ast::children(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Program {
    pub fn programa_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PROGRAMA_KW]) }
    pub fn subprogramas_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SUBPROGRAMAS_KW]) }
    pub fn instrucciones_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INSTRUCCIONES_KW]) }
}

ast_node!(Variables = VARIABLES);
impl<N: Cursor<Kind = SyntaxKind>> Variables<N> {
    pub fn declarations(&self) -> ast::Children<N, Declaration<N>> { ast::children(&self.0) }
}
impl Variables {
    pub fn variables_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![VARIABLES_KW]) }
}

ast_node!(Subprogram = SUBPROGRAM);
impl<N: Cursor<Kind = SyntaxKind>> Subprogram<N> {
    pub fn parameters(&self) -> Option<Parameters<N>> { ast::child(&self.0) }
    pub fn outputs(&self) -> Option<Outputs<N>> { ast::child(&self.0) }
    pub fn variables(&self) -> Option<Variables<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Subprogram {
    pub fn kind_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCION_KW, PROCEDIMIENTO_KW]) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn instrucciones_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INSTRUCCIONES_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FFUNCION_KW, FPROCEDIMIENTO_KW]) }
}

ast_node!(Block = BLOCK);
impl<N: Cursor<Kind = SyntaxKind>> Block<N> {
    pub fn statements(&self) -> ast::Children<N, Statement<N>> { ast::children(&self.0) }
}

ast_node!(Declaration = DECLARATION);
impl<N: Cursor<Kind = SyntaxKind>> Declaration<N> {
    pub fn names(&self) -> ast::Children<N, Name<N>> { ast::children(&self.0) }
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl Declaration {
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Name = NAME);
impl Name {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Type = TYPE);
impl<N: Cursor<Kind = SyntaxKind>> Type<N> {
    pub fn element(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl Type {
    pub fn base_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NUM_KW, LOG_KW, SEQ_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Parameters = PARAMETERS);
impl<N: Cursor<Kind = SyntaxKind>> Parameters<N> {
    pub fn parameters(&self) -> ast::Children<N, Parameter<N>> { ast::children(&self.0) }
}
impl Parameters {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Outputs = OUTPUTS);
impl<N: Cursor<Kind = SyntaxKind>> Outputs<N> {
    pub fn parameters(&self) -> Option<Parameters<N>> { ast::child(&self.0) }
}
impl Outputs {
    pub fn dev_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEV_KW]) }
}

ast_node!(Parameter = PARAMETER);
impl<N: Cursor<Kind = SyntaxKind>> Parameter<N> {
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
}

ast_node!(Assign = ASSIGN);
impl<N: Cursor<Kind = SyntaxKind>> Assign<N> {
    pub fn targets(&self) -> Option<Targets<N>> { ast::child(&self.0) }
    pub fn values(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Assign {
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(CallStatement = CALL_STATEMENT);
impl<N: Cursor<Kind = SyntaxKind>> CallStatement<N> {
    pub fn call(&self) -> Option<Call<N>> { ast::child(&self.0) }
}
impl CallStatement {
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(If = IF);
impl<N: Cursor<Kind = SyntaxKind>> If<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
    pub fn otherwise(&self) -> Option<Else<N>> { ast::child(&self.0) }
}
impl If {
    pub fn si_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SI_KW]) }
    pub fn entonces_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ENTONCES_KW]) }
    pub fn fsi_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FSI_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(While = WHILE);
impl<N: Cursor<Kind = SyntaxKind>> While<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn progress(&self) -> Option<Progress<N>> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl While {
    pub fn mientras_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MIENTRAS_KW]) }
    pub fn hacer_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![HACER_KW]) }
    pub fn fmientras_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FMIENTRAS_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Break = BREAK);
impl Break {
    pub fn ruptura_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![RUPTURA_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Return = RETURN);
impl<N: Cursor<Kind = SyntaxKind>> Return<N> {
    pub fn values(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Return {
    pub fn dev_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEV_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Assertion = ASSERTION);
impl<N: Cursor<Kind = SyntaxKind>> Assertion<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Assertion {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Targets = TARGETS);
impl<N: Cursor<Kind = SyntaxKind>> Targets<N> {
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}

ast_node!(Call = CALL);
impl<N: Cursor<Kind = SyntaxKind>> Call<N> {
    pub fn arguments(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Call {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Else = ELSE);
impl<N: Cursor<Kind = SyntaxKind>> Else<N> {
    pub fn block(&self) -> Option<Block<N>> { ast::child(&self.0) }
}
impl Else {
    pub fn sino_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SINO_KW]) }
}

ast_node!(Progress = PROGRESS);
impl<N: Cursor<Kind = SyntaxKind>> Progress<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Progress {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn avance_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AVANCE_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Literal = LITERAL);
impl Literal {
    pub fn value_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INT, T_KW, F_KW, CIERTO_KW, FALSO_KW]) }
}

ast_node!(Variable = VARIABLE);
impl Variable {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Index = INDEX);
impl<N: Cursor<Kind = SyntaxKind>> Index<N> {
    pub fn sequence(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn position(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Index {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(Sequence = SEQUENCE);
impl<N: Cursor<Kind = SyntaxKind>> Sequence<N> {
    pub fn elements(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl Sequence {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(Paren = PAREN);
impl<N: Cursor<Kind = SyntaxKind>> Paren<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Paren {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Quantifier = QUANTIFIER);
impl<N: Cursor<Kind = SyntaxKind>> Quantifier<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn bounds(&self) -> Option<Bounds<N>> { ast::child(&self.0) }
    pub fn condition(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Quantifier {
    pub fn kind_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PARATODO_KW, EXISTE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COMMA]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Prefix = PREFIX);
impl<N: Cursor<Kind = SyntaxKind>> Prefix<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Prefix {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, BANG]) }
}

ast_node!(Binary = BINARY);
impl<N: Cursor<Kind = SyntaxKind>> Binary<N> {
    pub fn left(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Binary {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PLUS, MINUS, STAR, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ, AMP_AMP, PIPE_PIPE]) }
}

ast_node!(Bounds = BOUNDS);
impl<N: Cursor<Kind = SyntaxKind>> Bounds<N> {
    pub fn low(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn high(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl Bounds {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COMMA]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}
