//! The forms that `hulk` accepts, but that a correct compiler may refuse or take otherwise.
//!
//! The tree walker sees only what runs. These rules also cover dead code, which a compiler must
//! still parse and type.

use hulk_generator::{Feature, Features};
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::SyntaxNode;
use hulk_syntax::ast::{self, AstNode, BinaryOp, Expr, Precedence};

use super::Checked;
use crate::rewrite::{
    all, annotation_of, called_name, followed_by, is_tail, name_of, tails, token_before, tokens,
};

const BUILT_INS: [&str; 8] = ["print", "sqrt", "sin", "cos", "exp", "log", "rand", "range"];

/// The features beyond its chapters that a program needs. `features` are those of the compiler.
pub(super) fn needs(program: &Checked, features: Features) -> Features {
    let root = program.root();
    let mut needed: Features = all::<Expr>(&root).filter_map(|it| need_of(&it, program)).collect();
    if !has_plain_tokens(&root)
        || all::<ast::ProtocolDecl>(&root).any(|it| it.parents().count() > 1)
    {
        needed = needed.with(Feature::Extensions);
    }
    // A compiler that checks no types has none to infer.
    if features.has(Feature::TypeChecking) {
        needed = needed.union(root.descendants().filter_map(|it| inference_for(&it)).collect());
    }
    needed
}

fn has_plain_tokens(root: &SyntaxNode) -> bool {
    tokens(root).all(|token| match token.kind() {
        NUMBER => !token.text().contains(['e', 'E']),
        STRING if token.text().contains(r"\\") || token.text().contains(r"\r") => false,
        STAR_STAR | PIPE_PIPE => false,
        _ => token.text().is_ascii(),
    })
}

fn need_of(expr: &Expr, program: &Checked) -> Option<Feature> {
    // A part without a type is in a macro that is never expanded.
    let is = |part: Option<Expr>, types: &[&str]| {
        part.and_then(|it| program.type_of(&it)).is_none_or(|ty| types.contains(&ty))
    };
    let is_settled = match expr {
        _ if !is_ended(expr.syntax()) => false,
        Expr::BlockExpr(it) => it.exprs().next().is_some() && is_body(it.syntax()),
        Expr::CallExpr(it) if called_name(it).as_deref() == Some("print") => {
            is(it.arg_list()?.args().next(), &["Number", "String"]) && is_dropped(it.syntax())
        }
        Expr::CallExpr(it) => called_name(it).is_some(),
        Expr::NameExpr(it) if BUILT_INS.contains(&it.text()) => {
            it.syntax().parent()?.kind() == CALL_EXPR
        }
        Expr::BinaryExpr(it) => match it.op()?.precedence() {
            Precedence::Concatenation => {
                is(it.left(), &["String"]) && is(it.right(), &["String", "Number"])
            }
            Precedence::Equality => {
                ["Number", "String"].iter().any(|ty| is(it.left(), &[ty]) && is(it.right(), &[ty]))
            }
            _ => true,
        },
        Expr::IsExpr(_) | Expr::AsExpr(_) => {
            let operand = expr.syntax().children().find_map(Expr::cast)?;
            program.type_of(&operand).is_none_or(|ty| is_class(ty, program))
        }
        Expr::IfExpr(it) => return need_of_branches(it, program),
        Expr::ForExpr(it) if program.type_of(&it.iterable()?)?.ends_with("[]") => {
            return Some(Feature::Vectors);
        }
        Expr::VectorExpr(it) => {
            let element = program.type_of(expr)?.strip_suffix("[]")?;
            it.elements().next().is_some() && it.elements().all(|each| is(Some(each), &[element]))
        }
        Expr::ComprehensionExpr(it) => {
            is(it.element(), &[program.type_of(expr)?.strip_suffix("[]")?])
        }
        _ => true,
    };
    (!is_settled).then_some(Feature::Extensions)
}

/// The reference joins branches at their common ancestor. It does not say what type `print` has.
fn need_of_branches(conditional: &ast::IfExpr, program: &Checked) -> Option<Feature> {
    let is_print = |tail: &SyntaxNode| {
        ast::CallExpr::cast(tail.clone()).and_then(|it| called_name(&it)).as_deref()
            == Some("print")
    };
    let ends = tails(conditional.syntax());
    if ends.iter().any(is_print) {
        return (!ends.iter().all(is_print)).then_some(Feature::Extensions);
    }
    let branches = conditional.arms().filter_map(|it| it.body()).chain(conditional.else_branch());
    let types: Vec<&str> = branches.filter_map(|it| program.type_of(&it)).collect();
    match program.type_of(&Expr::IfExpr(conditional.clone()))? {
        _ if types.windows(2).all(|pair| pair[0] == pair[1]) => None,
        "Object" => Some(Feature::Casts),
        joined if is_class(joined, program) => None,
        _ => Some(Feature::Extensions),
    }
}

fn is_class(ty: &str, program: &Checked) -> bool {
    ty == "Object"
        || program.root().children().any(|it| it.kind() == TYPE_DECL && name_of(&it) == ty)
}

/// Whether a statement has its `;`. Only the main expression may do without, after a block.
fn is_ended(node: &SyntaxNode) -> bool {
    let ends_in_brace = node.last_token().is_some_and(|it| it.kind() == R_BRACE);
    match node.parent().map(|it| it.kind()) {
        Some(FILE) if ends_in_brace => true,
        Some(FILE | BLOCK_EXPR) => followed_by(node, SEMICOLON).is_some(),
        _ => true,
    }
}

/// Whether a block stands where blocks are usual, and not as an operand.
fn is_body(block: &SyntaxNode) -> bool {
    match block.parent().map(|it| it.kind()) {
        Some(PAREN_EXPR) => false,
        Some(FUNCTION_DECL | METHOD) => block
            .first_token()
            .and_then(|it| token_before(&it))
            .is_some_and(|it| it.kind() != FAT_ARROW),
        Some(FILE | BLOCK_EXPR | MACRO_DECL | TRAILING_BLOCK | MATCH_CASE | LAMBDA_EXPR) => true,
        _ => is_tail(block),
    }
}

/// Whether nothing uses the value, unless as the inferred result of a function.
fn is_dropped(node: &SyntaxNode) -> bool {
    let Some(parent) = node.parent() else { return true };
    match parent.kind() {
        _ if is_tail(node) => is_dropped(&parent),
        BLOCK_EXPR | FILE => true,
        FUNCTION_DECL | METHOD => annotation_of(&parent).is_none(),
        _ => false,
    }
}

/// What it takes to infer the annotation that this node lacks, if it lacks one.
fn inference_for(node: &SyntaxNode) -> Option<Feature> {
    let is_plain = match node.kind() {
        _ if annotation_of(node).is_some() => return None,
        PARAM if node.parent()?.kind() == PARAM_LIST => is_plainly_a_number(node),
        FUNCTION_DECL => !calls_function(node),
        METHOD => {
            let name = name_of(node);
            let root = node.ancestors().last()?;
            let versions = all::<ast::Method>(&root).filter(|it| name_of(it.syntax()) == name);
            versions.count() == 1 && !calls_function(node)
        }
        LAMBDA_EXPR | MACRO_DECL => false,
        _ => return None,
    };
    Some(if is_plain { Feature::Inference } else { Feature::StrongInference })
}

/// Whether a parameter of a function, whose name nothing hides, is an operand of arithmetic.
pub(crate) fn is_plainly_a_number(parameter: &SyntaxNode) -> bool {
    let function = parameter.ancestors().nth(2).filter(|it| it.kind() == FUNCTION_DECL);
    let (Some(function), name) = (function, name_of(parameter)) else { return false };
    let takes_numbers = |op: BinaryOp| {
        matches!(
            op.precedence(),
            Precedence::Comparison | Precedence::Sum | Precedence::Product | Precedence::Power
        )
    };
    let is_operand = |used: ast::NameExpr| {
        used.syntax()
            .parent()
            .and_then(ast::BinaryExpr::cast)
            .and_then(|it| it.op())
            .is_some_and(takes_numbers)
    };
    all::<ast::Name>(&function).filter(|it| it.text() == name).count() == 1
        && all::<ast::NameExpr>(&function).filter(|it| it.text() == name).any(is_operand)
}

/// Whether a body calls anything but a built-in, so that its type may hang on other bodies.
pub(crate) fn calls_function(node: &SyntaxNode) -> bool {
    let is_built_in =
        |call: ast::CallExpr| called_name(&call).is_some_and(|it| BUILT_INS.contains(&&*it));
    !all::<ast::CallExpr>(node).all(is_built_in)
        || all::<ast::MethodCallExpr>(node).next().is_some()
}
