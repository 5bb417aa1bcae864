//! The typed tree, generated from `hulk.ungram` by `cargo xtask codegen`. Do not edit.

use hulk_parsing::{Cursor, ast, ast_enum, ast_node, token_set};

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
impl<N: Cursor<Kind = SyntaxKind>> File<N> {
    pub fn items(&self) -> ast::Children<N, Item<N>> { ast::children(&self.0) }
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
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
impl<N: Cursor<Kind = SyntaxKind>> FunctionDecl<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList<N>> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl FunctionDecl {
    pub fn function_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCTION_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(TypeDecl = TYPE_DECL);
impl<N: Cursor<Kind = SyntaxKind>> TypeDecl<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList<N>> { ast::child(&self.0) }
    pub fn parent(&self) -> Option<NameRef<N>> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList<N>> { ast::child(&self.0) }
    pub fn member_list(&self) -> Option<MemberList<N>> { ast::child(&self.0) }
}
impl TypeDecl {
    pub fn type_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![TYPE_KW]) }
    pub fn inherits_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![INHERITS_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(ProtocolDecl = PROTOCOL_DECL);
impl<N: Cursor<Kind = SyntaxKind>> ProtocolDecl<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn parents(&self) -> ast::Children<N, NameRef<N>> { ast::children(&self.0) }
    pub fn member_list(&self) -> Option<MemberList<N>> { ast::child(&self.0) }
}
impl ProtocolDecl {
    pub fn protocol_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PROTOCOL_KW]) }
    pub fn extends_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EXTENDS_KW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(MacroDecl = MACRO_DECL);
impl<N: Cursor<Kind = SyntaxKind>> MacroDecl<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList<N>> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl MacroDecl {
    pub fn keyword_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEF_KW, DEFINE_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(ParamList = PARAM_LIST);
impl<N: Cursor<Kind = SyntaxKind>> ParamList<N> {
    pub fn params(&self) -> ast::Children<N, Param<N>> { ast::children(&self.0) }
}
impl ParamList {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(Param = PARAM);
impl<N: Cursor<Kind = SyntaxKind>> Param<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl Param {
    pub fn sigil_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![STAR, AT, DOLLAR]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
}

ast_node!(ArgList = ARG_LIST);
impl<N: Cursor<Kind = SyntaxKind>> ArgList<N> {
    pub fn args(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl ArgList {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(MemberList = MEMBER_LIST);
impl<N: Cursor<Kind = SyntaxKind>> MemberList<N> {
    pub fn members(&self) -> ast::Children<N, Member<N>> { ast::children(&self.0) }
}
impl MemberList {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(Attribute = ATTRIBUTE);
impl<N: Cursor<Kind = SyntaxKind>> Attribute<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn value(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Attribute {
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(Method = METHOD);
impl<N: Cursor<Kind = SyntaxKind>> Method<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn param_list(&self) -> Option<ParamList<N>> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl Method {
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
impl<N: Cursor<Kind = SyntaxKind>> VectorType<N> {
    pub fn element(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl VectorType {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(IterableType = ITERABLE_TYPE);
impl<N: Cursor<Kind = SyntaxKind>> IterableType<N> {
    pub fn element(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl IterableType {
    pub fn star_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![STAR, STAR_STAR]) }
}

ast_node!(FunctionType = FUNCTION_TYPE);
impl<N: Cursor<Kind = SyntaxKind>> FunctionType<N> {
    pub fn param_type_list(&self) -> Option<ParamTypeList<N>> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl FunctionType {
    pub fn thin_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THIN_ARROW]) }
}

ast_node!(ParenType = PAREN_TYPE);
impl<N: Cursor<Kind = SyntaxKind>> ParenType<N> {
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl ParenType {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ErrorType = ERROR_TYPE);
impl<N: Cursor<Kind = SyntaxKind>> ErrorType<N> {
    pub fn types(&self) -> ast::Children<N, Type<N>> { ast::children(&self.0) }
}

ast_node!(ParamTypeList = PARAM_TYPE_LIST);
impl<N: Cursor<Kind = SyntaxKind>> ParamTypeList<N> {
    pub fn types(&self) -> ast::Children<N, Type<N>> { ast::children(&self.0) }
}
impl ParamTypeList {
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
impl<N: Cursor<Kind = SyntaxKind>> BinaryExpr<N> {
    pub fn left(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl BinaryExpr {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE, AMP, AMP_AMP, EQ_EQ, BANG_EQ, LT, GT, LT_EQ, GT_EQ, AT, AT_AT, PLUS, MINUS, STAR, SLASH, PERCENT, CARET, STAR_STAR]) }
}

ast_node!(CallExpr = CALL_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> CallExpr<N> {
    pub fn callee(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList<N>> { ast::child(&self.0) }
    pub fn trailing_block(&self) -> Option<TrailingBlock<N>> { ast::child(&self.0) }
}

ast_node!(MethodCallExpr = METHOD_CALL_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> MethodCallExpr<N> {
    pub fn receiver(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn name_ref(&self) -> Option<NameRef<N>> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList<N>> { ast::child(&self.0) }
    pub fn trailing_block(&self) -> Option<TrailingBlock<N>> { ast::child(&self.0) }
}
impl MethodCallExpr {
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
}

ast_node!(FieldExpr = FIELD_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> FieldExpr<N> {
    pub fn receiver(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn name_ref(&self) -> Option<NameRef<N>> { ast::child(&self.0) }
}
impl FieldExpr {
    pub fn dot_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DOT]) }
}

ast_node!(BlockExpr = BLOCK_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> BlockExpr<N> {
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl BlockExpr {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(LetExpr = LET_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> LetExpr<N> {
    pub fn bindings(&self) -> ast::Children<N, LetBinding<N>> { ast::children(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl LetExpr {
    pub fn let_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LET_KW]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
}

ast_node!(IfExpr = IF_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> IfExpr<N> {
    pub fn arms(&self) -> ast::Children<N, IfArm<N>> { ast::children(&self.0) }
    pub fn else_branch(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl IfExpr {
    pub fn else_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![ELSE_KW]) }
}

ast_node!(AssignExpr = ASSIGN_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> AssignExpr<N> {
    pub fn place(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn value(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl AssignExpr {
    pub fn colon_eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON_EQ]) }
}

ast_node!(ParenExpr = PAREN_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> ParenExpr<N> {
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl ParenExpr {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(PrefixExpr = PREFIX_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> PrefixExpr<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl PrefixExpr {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, PLUS, BANG]) }
}

ast_node!(IndexExpr = INDEX_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> IndexExpr<N> {
    pub fn vector(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn index(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl IndexExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(WhileExpr = WHILE_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> WhileExpr<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl WhileExpr {
    pub fn while_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![WHILE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ForExpr = FOR_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> ForExpr<N> {
    pub fn param(&self) -> Option<Param<N>> { ast::child(&self.0) }
    pub fn iterable(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl ForExpr {
    pub fn for_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FOR_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(NewExpr = NEW_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> NewExpr<N> {
    pub fn name_ref(&self) -> Option<NameRef<N>> { ast::child(&self.0) }
    pub fn arg_list(&self) -> Option<ArgList<N>> { ast::child(&self.0) }
}
impl NewExpr {
    pub fn new_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NEW_KW]) }
}

ast_node!(NewVectorExpr = NEW_VECTOR_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> NewVectorExpr<N> {
    pub fn element(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn length(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn vector_fill(&self) -> Option<VectorFill<N>> { ast::child(&self.0) }
}
impl NewVectorExpr {
    pub fn new_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![NEW_KW]) }
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(VectorExpr = VECTOR_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> VectorExpr<N> {
    pub fn elements(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}
impl VectorExpr {
    pub fn open_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET, L_BRACE]) }
    pub fn close_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET, R_BRACE]) }
}

ast_node!(ComprehensionExpr = COMPREHENSION_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> ComprehensionExpr<N> {
    pub fn element(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn param(&self) -> Option<Param<N>> { ast::child(&self.0) }
    pub fn iterable(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl ComprehensionExpr {
    pub fn l_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACKET]) }
    pub fn bar_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE]) }
    pub fn in_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IN_KW]) }
    pub fn r_bracket_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACKET]) }
}

ast_node!(LambdaExpr = LAMBDA_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> LambdaExpr<N> {
    pub fn param_list(&self) -> Option<ParamList<N>> { ast::child(&self.0) }
    pub fn result(&self) -> Option<Type<N>> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl LambdaExpr {
    pub fn function_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FUNCTION_KW]) }
    pub fn colon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![COLON]) }
    pub fn arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW, THIN_ARROW]) }
}

ast_node!(IsExpr = IS_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> IsExpr<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl IsExpr {
    pub fn is_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IS_KW]) }
}

ast_node!(AsExpr = AS_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> AsExpr<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn ty(&self) -> Option<Type<N>> { ast::child(&self.0) }
}
impl AsExpr {
    pub fn as_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AS_KW]) }
}

ast_node!(SymbolExpr = SYMBOL_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> SymbolExpr<N> {
    pub fn operand(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl SymbolExpr {
    pub fn at_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![AT]) }
}

ast_node!(MatchExpr = MATCH_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> MatchExpr<N> {
    pub fn subject(&self) -> Option<Expr<N>> { ast::child(&self.0) }
    pub fn cases(&self) -> ast::Children<N, MatchCase<N>> { ast::children(&self.0) }
    pub fn default(&self) -> Option<MatchDefault<N>> { ast::child(&self.0) }
}
impl MatchExpr {
    pub fn match_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MATCH_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(ErrorExpr = ERROR_EXPR);
impl<N: Cursor<Kind = SyntaxKind>> ErrorExpr<N> {
    pub fn exprs(&self) -> ast::Children<N, Expr<N>> { ast::children(&self.0) }
}

ast_node!(TrailingBlock = TRAILING_BLOCK);
impl<N: Cursor<Kind = SyntaxKind>> TrailingBlock<N> {
    pub fn block_expr(&self) -> Option<BlockExpr<N>> { ast::child(&self.0) }
}

ast_node!(LetBinding = LET_BINDING);
impl<N: Cursor<Kind = SyntaxKind>> LetBinding<N> {
    pub fn param(&self) -> Option<Param<N>> { ast::child(&self.0) }
    pub fn value(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl LetBinding {
    pub fn let_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![LET_KW]) }
    pub fn eq_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![EQ]) }
}

ast_node!(IfArm = IF_ARM);
impl<N: Cursor<Kind = SyntaxKind>> IfArm<N> {
    pub fn condition(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::nth_child(&self.0, 1) }
}
impl IfArm {
    pub fn keyword_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![IF_KW, ELIF_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(VectorFill = VECTOR_FILL);
impl<N: Cursor<Kind = SyntaxKind>> VectorFill<N> {
    pub fn name(&self) -> Option<Name<N>> { ast::child(&self.0) }
    pub fn expr(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl VectorFill {
    pub fn l_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_BRACE]) }
    pub fn thin_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![THIN_ARROW]) }
    pub fn r_brace_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_BRACE]) }
}

ast_node!(MatchCase = MATCH_CASE);
impl<N: Cursor<Kind = SyntaxKind>> MatchCase<N> {
    pub fn pattern(&self) -> Option<Pattern<N>> { ast::child(&self.0) }
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl MatchCase {
    pub fn case_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![CASE_KW]) }
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(MatchDefault = MATCH_DEFAULT);
impl<N: Cursor<Kind = SyntaxKind>> MatchDefault<N> {
    pub fn body(&self) -> Option<Expr<N>> { ast::child(&self.0) }
}
impl MatchDefault {
    pub fn default_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![DEFAULT_KW]) }
    pub fn fat_arrow_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![FAT_ARROW]) }
    pub fn semicolon_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![SEMICOLON]) }
}

ast_node!(LiteralPattern = LITERAL_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> LiteralPattern<N> {
    pub fn literal(&self) -> Option<Literal<N>> { ast::child(&self.0) }
}

ast_node!(BinderPattern = BINDER_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> BinderPattern<N> {
    pub fn param(&self) -> Option<Param<N>> { ast::child(&self.0) }
}

ast_node!(PrefixPattern = PREFIX_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> PrefixPattern<N> {
    pub fn operand(&self) -> Option<Pattern<N>> { ast::child(&self.0) }
}
impl PrefixPattern {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![MINUS, PLUS, BANG]) }
}

ast_node!(BinaryPattern = BINARY_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> BinaryPattern<N> {
    pub fn left(&self) -> Option<Pattern<N>> { ast::nth_child(&self.0, 0) }
    pub fn right(&self) -> Option<Pattern<N>> { ast::nth_child(&self.0, 1) }
}
impl BinaryPattern {
    pub fn op_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![PIPE, PIPE_PIPE, AMP, AMP_AMP, EQ_EQ, BANG_EQ, LT, GT, LT_EQ, GT_EQ, AT, AT_AT, PLUS, MINUS, STAR, SLASH, PERCENT, CARET, STAR_STAR]) }
}

ast_node!(ParenPattern = PAREN_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> ParenPattern<N> {
    pub fn pattern(&self) -> Option<Pattern<N>> { ast::child(&self.0) }
}
impl ParenPattern {
    pub fn l_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![L_PAREN]) }
    pub fn r_paren_token(&self) -> Option<SyntaxToken> { ast::token(&self.0, token_set![R_PAREN]) }
}

ast_node!(ErrorPattern = ERROR_PATTERN);
impl<N: Cursor<Kind = SyntaxKind>> ErrorPattern<N> {
    pub fn patterns(&self) -> ast::Children<N, Pattern<N>> { ast::children(&self.0) }
}
