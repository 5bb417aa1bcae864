//! The typed tree, generated from `p.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{ast, ast_enum, ast_node, token_set};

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
impl Program {
    pub fn variables(&self) -> Option<Variables> { ast::child(&self.0) }
    pub fn subprograms(&self) -> ast::AstChildren<Subprogram> { ast::children(&self.0) }
    pub fn block(&self) -> Option<Block> { ast::child(&self.0) }
    pub fn programa_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PROGRAMA_KW]) }
    pub fn subprogramas_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SUBPROGRAMAS_KW]) }
    pub fn instrucciones_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INSTRUCCIONES_KW]) }
}

ast_node!(Variables = VARIABLES);
impl Variables {
    pub fn declarations(&self) -> ast::AstChildren<Declaration> { ast::children(&self.0) }
    pub fn variables_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![VARIABLES_KW]) }
}

ast_node!(Subprogram = SUBPROGRAM);
impl Subprogram {
    pub fn parameters(&self) -> Option<Parameters> { ast::child(&self.0) }
    pub fn outputs(&self) -> Option<Outputs> { ast::child(&self.0) }
    pub fn variables(&self) -> Option<Variables> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block> { ast::child(&self.0) }
    pub fn kind_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCION_KW, PROCEDIMIENTO_KW]) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn instrucciones_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INSTRUCCIONES_KW]) }
    pub fn end_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FFUNCION_KW, FPROCEDIMIENTO_KW]) }
}

ast_node!(Block = BLOCK);
impl Block {
    pub fn statements(&self) -> ast::AstChildren<Statement> { ast::children(&self.0) }
}

ast_node!(Declaration = DECLARATION);
impl Declaration {
    pub fn names(&self) -> ast::AstChildren<Name> { ast::children(&self.0) }
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Name = NAME);
impl Name {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Type = TYPE);
impl Type {
    pub fn element(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn base_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NUM_KW, LOG_KW, SEQ_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Parameters = PARAMETERS);
impl Parameters {
    pub fn parameters(&self) -> ast::AstChildren<Parameter> { ast::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Outputs = OUTPUTS);
impl Outputs {
    pub fn parameters(&self) -> Option<Parameters> { ast::child(&self.0) }
    pub fn dev_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEV_KW]) }
}

ast_node!(Parameter = PARAMETER);
impl Parameter {
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
}

ast_node!(Assign = ASSIGN);
impl Assign {
    pub fn targets(&self) -> Option<Targets> { ast::child(&self.0) }
    pub fn values(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(CallStatement = CALL_STATEMENT);
impl CallStatement {
    pub fn call(&self) -> Option<Call> { ast::child(&self.0) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(If = IF);
impl If {
    pub fn condition(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block> { ast::child(&self.0) }
    pub fn otherwise(&self) -> Option<Else> { ast::child(&self.0) }
    pub fn si_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SI_KW]) }
    pub fn entonces_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ENTONCES_KW]) }
    pub fn fsi_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FSI_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(While = WHILE);
impl While {
    pub fn condition(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn progress(&self) -> Option<Progress> { ast::child(&self.0) }
    pub fn block(&self) -> Option<Block> { ast::child(&self.0) }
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
impl Return {
    pub fn values(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn dev_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEV_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Assertion = ASSERTION);
impl Assertion {
    pub fn expr(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Targets = TARGETS);
impl Targets {
    pub fn exprs(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
}

ast_node!(Call = CALL);
impl Call {
    pub fn arguments(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Else = ELSE);
impl Else {
    pub fn block(&self) -> Option<Block> { ast::child(&self.0) }
    pub fn sino_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SINO_KW]) }
}

ast_node!(Progress = PROGRESS);
impl Progress {
    pub fn expr(&self) -> Option<Expr> { ast::child(&self.0) }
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
impl Index {
    pub fn sequence(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn position(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(Sequence = SEQUENCE);
impl Sequence {
    pub fn elements(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(Paren = PAREN);
impl Paren {
    pub fn expr(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Quantifier = QUANTIFIER);
impl Quantifier {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn bounds(&self) -> Option<Bounds> { ast::child(&self.0) }
    pub fn condition(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn kind_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PARATODO_KW, EXISTE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COMMA]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Prefix = PREFIX);
impl Prefix {
    pub fn operand(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, BANG]) }
}

ast_node!(Binary = BINARY);
impl Binary {
    pub fn left(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PLUS, MINUS, STAR, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ, AMP_AMP, PIPE_PIPE]) }
}

ast_node!(Bounds = BOUNDS);
impl Bounds {
    pub fn low(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn high(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn comma_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COMMA]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}
