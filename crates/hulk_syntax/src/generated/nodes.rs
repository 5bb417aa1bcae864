//! The typed tree, generated from `hulk.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{ast, ast_enum, ast_node, token_set};

use super::kinds::{SyntaxKind, SyntaxKind::*, SyntaxNode, SyntaxToken};

ast_enum! {
    Item = FunctionDecl
    | TypeDecl
    | ProtocolDecl
    | MacroDecl
}

ast_enum! {
    Expr = NameExpr
    | Literal
    | BinaryExpr
    | CallExpr
    | MethodCallExpr
    | FieldExpr
    | BlockExpr
    | LetExpr
    | IfExpr
    | AssignExpr
    | ParenExpr
    | PrefixExpr
    | IndexExpr
    | WhileExpr
    | ForExpr
    | NewExpr
    | NewVectorExpr
    | VectorExpr
    | ComprehensionExpr
    | LambdaExpr
    | IsExpr
    | AsExpr
    | SymbolExpr
    | MatchExpr
    | ErrorExpr
}

ast_enum! {
    Type = NameType
    | VectorType
    | IterableType
    | FunctionType
    | ParenType
    | ErrorType
}

ast_enum! {
    Member = Attribute
    | Method
}

ast_enum! {
    Pattern = LiteralPattern
    | BinderPattern
    | PrefixPattern
    | BinaryPattern
    | ParenPattern
    | ErrorPattern
}

ast_node!(File = FILE);
impl File {
    pub fn items(&self) -> ast::AstChildren<Item> { ast::children(&self.0) }
    pub fn exprs(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
}

ast_node!(Name = NAME);
impl Name {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(NameRef = NAME_REF);
impl NameRef {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(FunctionDecl = FUNCTION_DECL);
impl FunctionDecl {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCTION_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(TypeDecl = TYPE_DECL);
impl TypeDecl {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { ast::child(&self.0) }
    pub fn parent(&self) -> Option<NameRef> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { ast::child(&self.0) }
    pub fn member_list(&self) -> Option<MemberList> { ast::child(&self.0) }
    pub fn type_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_KW]) }
    pub fn inherits_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INHERITS_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(ProtocolDecl = PROTOCOL_DECL);
impl ProtocolDecl {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn parents(&self) -> ast::AstChildren<NameRef> { ast::children(&self.0) }
    pub fn member_list(&self) -> Option<MemberList> { ast::child(&self.0) }
    pub fn protocol_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PROTOCOL_KW]) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EXTENDS_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(MacroDecl = MACRO_DECL);
impl MacroDecl {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn keyword_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEF_KW, DEFINE_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(ParamList = PARAM_LIST);
impl ParamList {
    pub fn params(&self) -> ast::AstChildren<Param> { ast::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Param = PARAM);
impl Param {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn sigil_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![STAR, AT, DOLLAR]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
}

ast_node!(ArgList = ARG_LIST);
impl ArgList {
    pub fn args(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(MemberList = MEMBER_LIST);
impl MemberList {
    pub fn members(&self) -> ast::AstChildren<Member> { ast::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Attribute = ATTRIBUTE);
impl Attribute {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Method = METHOD);
impl Method {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCTION_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(NameType = NAME_TYPE);
impl NameType {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(VectorType = VECTOR_TYPE);
impl VectorType {
    pub fn element(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(IterableType = ITERABLE_TYPE);
impl IterableType {
    pub fn element(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn star_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![STAR, STAR_STAR]) }
}

ast_node!(FunctionType = FUNCTION_TYPE);
impl FunctionType {
    pub fn param_type_list(&self) -> Option<ParamTypeList> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn thin_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THIN_ARROW]) }
}

ast_node!(ParenType = PAREN_TYPE);
impl ParenType {
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ErrorType = ERROR_TYPE);
impl ErrorType {
    pub fn types(&self) -> ast::AstChildren<Type> { ast::children(&self.0) }
}

ast_node!(ParamTypeList = PARAM_TYPE_LIST);
impl ParamTypeList {
    pub fn types(&self) -> ast::AstChildren<Type> { ast::children(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(NameExpr = NAME_EXPR);
impl NameExpr {
    pub fn ident_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IDENT]) }
}

ast_node!(Literal = LITERAL);
impl Literal {
    pub fn value_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NUMBER, STRING, TRUE_KW, FALSE_KW]) }
}

ast_node!(BinaryExpr = BINARY_EXPR);
impl BinaryExpr {
    pub fn left(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE, AMP, AMP_AMP, EQ_EQ, BANG_EQ, LT, GT, LT_EQ, GT_EQ, AT, AT_AT, PLUS, MINUS, STAR, SLASH, PERCENT, CARET, STAR_STAR]) }
}

ast_node!(CallExpr = CALL_EXPR);
impl CallExpr {
    pub fn callee(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { ast::child(&self.0) }
    pub fn trailing_block(&self) -> Option<TrailingBlock> { ast::child(&self.0) }
}

ast_node!(MethodCallExpr = METHOD_CALL_EXPR);
impl MethodCallExpr {
    pub fn receiver(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn name_ref(&self) -> Option<NameRef> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { ast::child(&self.0) }
    pub fn trailing_block(&self) -> Option<TrailingBlock> { ast::child(&self.0) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
}

ast_node!(FieldExpr = FIELD_EXPR);
impl FieldExpr {
    pub fn receiver(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn name_ref(&self) -> Option<NameRef> { ast::child(&self.0) }
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
}

ast_node!(BlockExpr = BLOCK_EXPR);
impl BlockExpr {
    pub fn exprs(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(LetExpr = LET_EXPR);
impl LetExpr {
    pub fn bindings(&self) -> ast::AstChildren<LetBinding> { ast::children(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn let_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LET_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
}

ast_node!(IfExpr = IF_EXPR);
impl IfExpr {
    pub fn arms(&self) -> ast::AstChildren<IfArm> { ast::children(&self.0) }
    pub fn else_branch(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn else_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ELSE_KW]) }
}

ast_node!(AssignExpr = ASSIGN_EXPR);
impl AssignExpr {
    pub fn place(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn value(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn colon_eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON_EQ]) }
}

ast_node!(ParenExpr = PAREN_EXPR);
impl ParenExpr {
    pub fn expr(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(PrefixExpr = PREFIX_EXPR);
impl PrefixExpr {
    pub fn operand(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, PLUS, BANG]) }
}

ast_node!(IndexExpr = INDEX_EXPR);
impl IndexExpr {
    pub fn vector(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn index(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(WhileExpr = WHILE_EXPR);
impl WhileExpr {
    pub fn condition(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn while_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![WHILE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ForExpr = FOR_EXPR);
impl ForExpr {
    pub fn param(&self) -> Option<Param> { ast::child(&self.0) }
    pub fn iterable(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn for_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FOR_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(NewExpr = NEW_EXPR);
impl NewExpr {
    pub fn name_ref(&self) -> Option<NameRef> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList> { ast::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NEW_KW]) }
}

ast_node!(NewVectorExpr = NEW_VECTOR_EXPR);
impl NewVectorExpr {
    pub fn element(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn length(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn vector_fill(&self) -> Option<VectorFill> { ast::child(&self.0) }
    pub fn new_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NEW_KW]) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(VectorExpr = VECTOR_EXPR);
impl VectorExpr {
    pub fn elements(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
    pub fn open_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET, L_BRACE]) }
    pub fn close_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET, R_BRACE]) }
}

ast_node!(ComprehensionExpr = COMPREHENSION_EXPR);
impl ComprehensionExpr {
    pub fn element(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn param(&self) -> Option<Param> { ast::child(&self.0) }
    pub fn iterable(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(LambdaExpr = LAMBDA_EXPR);
impl LambdaExpr {
    pub fn param_list(&self) -> Option<ParamList> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn function_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCTION_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
}

ast_node!(IsExpr = IS_EXPR);
impl IsExpr {
    pub fn operand(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn is_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IS_KW]) }
}

ast_node!(AsExpr = AS_EXPR);
impl AsExpr {
    pub fn operand(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type> { ast::child(&self.0) }
    pub fn as_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AS_KW]) }
}

ast_node!(SymbolExpr = SYMBOL_EXPR);
impl SymbolExpr {
    pub fn operand(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn at_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AT]) }
}

ast_node!(MatchExpr = MATCH_EXPR);
impl MatchExpr {
    pub fn subject(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn cases(&self) -> ast::AstChildren<MatchCase> { ast::children(&self.0) }
    pub fn default(&self) -> Option<MatchDefault> { ast::child(&self.0) }
    pub fn match_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MATCH_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(ErrorExpr = ERROR_EXPR);
impl ErrorExpr {
    pub fn exprs(&self) -> ast::AstChildren<Expr> { ast::children(&self.0) }
}

ast_node!(TrailingBlock = TRAILING_BLOCK);
impl TrailingBlock {
    pub fn block_expr(&self) -> Option<BlockExpr> { ast::child(&self.0) }
}

ast_node!(LetBinding = LET_BINDING);
impl LetBinding {
    pub fn param(&self) -> Option<Param> { ast::child(&self.0) }
    pub fn value(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn let_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LET_KW]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
}

ast_node!(IfArm = IF_ARM);
impl IfArm {
    pub fn condition(&self) -> Option<Expr> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr> { ast::nth_child(&self.0, 1) }
    pub fn keyword_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IF_KW, ELIF_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(VectorFill = VECTOR_FILL);
impl VectorFill {
    pub fn name(&self) -> Option<Name> { ast::child(&self.0) }
    pub fn expr(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn thin_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THIN_ARROW]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(MatchCase = MATCH_CASE);
impl MatchCase {
    pub fn pattern(&self) -> Option<Pattern> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn case_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![CASE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(MatchDefault = MATCH_DEFAULT);
impl MatchDefault {
    pub fn body(&self) -> Option<Expr> { ast::child(&self.0) }
    pub fn default_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEFAULT_KW]) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(LiteralPattern = LITERAL_PATTERN);
impl LiteralPattern {
    pub fn literal(&self) -> Option<Literal> { ast::child(&self.0) }
}

ast_node!(BinderPattern = BINDER_PATTERN);
impl BinderPattern {
    pub fn param(&self) -> Option<Param> { ast::child(&self.0) }
}

ast_node!(PrefixPattern = PREFIX_PATTERN);
impl PrefixPattern {
    pub fn operand(&self) -> Option<Pattern> { ast::child(&self.0) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, PLUS, BANG]) }
}

ast_node!(BinaryPattern = BINARY_PATTERN);
impl BinaryPattern {
    pub fn left(&self) -> Option<Pattern> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Pattern> { ast::nth_child(&self.0, 1) }
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE, AMP, AMP_AMP, EQ_EQ, BANG_EQ, LT, GT, LT_EQ, GT_EQ, AT, AT_AT, PLUS, MINUS, STAR, SLASH, PERCENT, CARET, STAR_STAR]) }
}

ast_node!(ParenPattern = PAREN_PATTERN);
impl ParenPattern {
    pub fn pattern(&self) -> Option<Pattern> { ast::child(&self.0) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ErrorPattern = ERROR_PATTERN);
impl ErrorPattern {
    pub fn patterns(&self) -> ast::AstChildren<Pattern> { ast::children(&self.0) }
}
