//! The ways to make a program smaller. Each is a list of edits, and may well give a wrong program.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, Expr};
use hulk_syntax::{SyntaxNode, TextRange};
use hulk_walker::Constant;

use crate::fair::FairProgram;
use crate::rewrite::{
    Edit, all, annotation_of, delete, delete_annotation, delete_from_list, followed_by, name_of,
    range, replace, tails, tokens,
};

type Reduction = Vec<Edit>;

/// In a longer program, trying each expression as the whole of it would cost more than it gains.
const MOST_TOKENS_TO_ISOLATE: usize = 100;

/// Large cuts come before small ones, and uses before what they use: the main expression first, and
/// the body of a `let` before its variables.
pub(super) fn of(program: &FairProgram) -> Vec<Reduction> {
    let root = program.checked.root();
    let mut reductions = vec![unused_declarations(&root)];
    if tokens(&root).count() <= MOST_TOKENS_TO_ISOLATE {
        reductions.extend(isolations(program));
    }
    let mut pending = vec![root];
    while let Some(node) = pending.pop() {
        reductions.extend(deletions(&node).unwrap_or_default());
        reductions
            .extend(Expr::cast(node.clone()).into_iter().flat_map(|it| replacements(&it, program)));
        reductions.extend(inlining(&node));
        reductions.extend(simplifications(&node));
        pending.extend(node.children());
    }
    reductions.retain(|edits| !edits.is_empty());
    reductions
}

/// Deletes the declarations and members that the main expression does not lead to by their names.
pub(super) fn unused_declarations(root: &SyntaxNode) -> Reduction {
    let is_declaration =
        |it: &SyntaxNode| ast::Item::can_cast(it.kind()) || ast::Member::can_cast(it.kind());
    let mut unused: Vec<SyntaxNode> = root.descendants().filter(is_declaration).collect();
    loop {
        let is_live = |it: &SyntaxNode| !it.ancestors().any(|it| unused.contains(&it));
        let mentions =
            root.descendants().filter(|it| matches!(it.kind(), NAME_EXPR | NAME_REF | NAME_TYPE));
        let mut used: Vec<String> = mentions.filter(is_live).map(|it| it.to_string()).collect();
        // Loops and calls use these without naming them.
        used.extend(["next", "current", "iter", "invoke"].map(String::from));
        if unused.extract_if(.., |it| used.contains(&name_of(it))).count() == 0 {
            return unused.iter().map(|it| delete(it.text_range())).collect();
        }
    }
}

/// Makes one expression the whole main expression. An operation is also tried on the values that it
/// met, which takes `i <= n` out of its loop as `3 <= 3`.
fn isolations(program: &FairProgram) -> Vec<Reduction> {
    let Some(main) = program.checked.parse.tree().exprs().next() else { return Vec::new() };
    let is_compound =
        |it: &Expr| !matches!(it, Expr::Literal(_) | Expr::NameExpr(_) | Expr::ParenExpr(_));
    let mut mains = Vec::new();
    for expr in all::<Expr>(&program.checked.root()).filter(is_compound) {
        let written = expr.syntax().to_string();
        let show = |text: &String| match program.checked.type_of(&expr) {
            Some("Boolean") => format!("print(if ({text}) \"yes\" else \"no\")"),
            _ => format!("print({text})"),
        };
        mains.extend(on_values(&expr, program).iter().flatten().chain([&written]).map(show));
        mains.push(written);
    }
    mains.iter().map(|text| vec![replace_expression(&main, text)]).collect()
}

fn on_values(expr: &Expr, program: &FairProgram) -> Option<Vec<String>> {
    let Expr::BinaryExpr(operation) = expr else { return None };
    let values = |operand: Option<Expr>| program.run.first_values.get(&range(&operand?));
    let operator = operation.op_token()?;
    let pairs = values(operation.left())?.iter().zip(values(operation.right())?);
    Some(
        pairs
            .map(|(left, right)| format!("({}) {operator} ({})", literal(left), literal(right)))
            .collect(),
    )
}

/// Rust's escapes are HULK's, for the text that a fair program can hold.
fn literal(value: &Constant) -> String {
    match value {
        Constant::Number(number) => number.to_string(),
        Constant::String(text) => format!("{text:?}"),
        Constant::Boolean(truth) => truth.to_string(),
    }
}

/// Takes the node out of the list that it is in.
fn deletions(node: &SyntaxNode) -> Option<Vec<Reduction>> {
    let parent = node.parent()?;
    Some(match (parent.kind(), node.kind()) {
        (FILE, kind) if ast::Item::can_cast(kind) => vec![vec![delete(node.text_range())]],
        (MEMBER_LIST, _) => {
            let versions = versions_of(node).map(|it| delete(it.text_range())).collect();
            vec![versions, vec![delete(node.text_range())]]
        }
        (BLOCK_EXPR, _) => vec![vec![delete(statement_range(node))]],
        (VECTOR_EXPR, _) | (LET_EXPR, LET_BINDING) => vec![vec![delete_from_list(node)]],
        (PARAM_LIST, _) => vec![without_parameter(node)?],
        (MATCH_EXPR, MATCH_CASE) => vec![vec![delete(node.text_range())]],
        (IF_EXPR, IF_ARM) => {
            let (arm, next) = (ast::IfArm::cast(node.clone())?, node.next_sibling()?);
            let keyword = arm.keyword_token()?.to_string();
            let as_else = replace(
                node.text_range().cover(next.text_range()),
                format!("else {}", arm.body()?.syntax()),
            );
            match ast::IfArm::cast(next) {
                Some(next) => vec![vec![replace(
                    node.text_range().cover(next.keyword_token()?.text_range()),
                    keyword,
                )]],
                None => vec![vec![delete(node.text_range())], vec![as_else]],
            }
        }
        _ => return None,
    })
}

fn statement_range(statement: &SyntaxNode) -> TextRange {
    let end = followed_by(statement, SEMICOLON);
    end.map_or(statement.text_range(), |it| it.text_range().cover(statement.text_range()))
}

/// All declarations of this kind and name: a method with its overrides and its places in protocols.
fn versions_of(declaration: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    let (kind, name) = (declaration.kind(), name_of(declaration));
    let everything = declaration.ancestors().last().into_iter().flat_map(|root| root.descendants());
    everything.filter(move |it| it.kind() == kind && name_of(it) == name)
}

/// Deletes a parameter from every version of its owner, and its argument from every call.
fn without_parameter(parameter: &SyntaxNode) -> Option<Reduction> {
    let position = parameter.parent()?.children().position(|it| it == *parameter)?;
    let (owner, root) = (parameter.ancestors().nth(2)?, parameter.ancestors().last()?);
    let mut names = vec![name_of(&owner)];
    // A type without a list of its own takes its parent's parameters.
    for heir in all::<ast::TypeDecl>(&root)
        .filter(|it| it.param_list().is_none() && it.arg_list().is_none())
    {
        if heir.parent().is_some_and(|parent| names.iter().any(|it| it == parent.text())) {
            names.push(name_of(heir.syntax()));
        }
    }
    let is_call = |list: &SyntaxNode| {
        let callee = list.prev_sibling().map(|it| it.to_string()).unwrap_or_default();
        let method = || list.ancestors().find(|it| it.kind() == METHOD).map(|it| name_of(&it));
        names.contains(&callee)
            || callee == "base" && method().is_some_and(|it| names.contains(&it))
    };
    let calls = root.descendants().filter(|it| it.kind() == ARG_LIST && is_call(it));
    let headers =
        versions_of(&owner).filter_map(|it| it.children().find(|it| it.kind() == PARAM_LIST));
    Some(
        headers
            .chain(calls)
            .filter_map(|list| list.children().nth(position))
            .map(|it| delete_from_list(&it))
            .collect(),
    )
}

/// Puts a literal, or one of its own parts, in the place of an expression.
fn replacements(expr: &Expr, program: &FairProgram) -> Vec<Reduction> {
    let literals = match (
        program.run.first_values.get(&range(expr)).and_then(|it| it.first()),
        program.checked.type_of(expr),
    ) {
        (Some(Constant::Boolean(truth)), _) => vec![truth.to_string(), (!truth).to_string()],
        (Some(Constant::Number(number)), _) => {
            vec![number.to_string(), "1".to_owned(), "0".to_owned()]
        }
        (_, Some("Boolean")) => vec!["true".to_owned()],
        (_, Some("String")) => vec!["\"a\"".to_owned(), "\"b\"".to_owned()],
        _ => vec!["1".to_owned()],
    };
    let parts = parts_of(expr.syntax());
    let deeper: Vec<_> = parts.iter().flat_map(parts_of).collect();
    let is_worth_it = |it: &SyntaxNode| !matches!(it.kind(), LITERAL | PAREN_EXPR);
    let texts = literals
        .into_iter()
        .chain(parts.into_iter().chain(deeper).filter(is_worth_it).map(|it| it.to_string()));
    let mut reductions: Vec<Reduction> = Vec::new();
    if let Expr::BlockExpr(block) = expr {
        let statements: Vec<_> =
            block.exprs().map(|it| delete(statement_range(it.syntax()))).collect();
        let halves = statements.chunks(statements.len().div_ceil(2).max(2));
        reductions.extend(halves.rev().filter(|half| half.len() > 1).map(<[Edit]>::to_vec));
    }
    if let Expr::ForExpr(it) = expr {
        reductions.extend(
            single_passes(it, program)
                .iter()
                .flatten()
                .map(|text| vec![replace_expression(expr, text)]),
        );
    }
    reductions.extend(texts.map(|text| vec![replace_expression(expr, &text)]));
    reductions
}

/// The body of a loop, once for each value that its variable was seen to have.
fn single_passes(whole: &ast::ForExpr, program: &FairProgram) -> Option<Vec<String>> {
    let (name, body) = (name_of(whole.param()?.syntax()), whole.body()?);
    let used = all::<ast::NameExpr>(body.syntax()).find(|it| it.text() == name)?;
    let values = program.run.first_values.get(&range(&used))?;
    Some(
        values
            .iter()
            .map(|it| format!("let {name} = ({}) in ({})", literal(it), body.syntax()))
            .collect(),
    )
}

/// The expressions directly inside a node.
fn parts_of(node: &SyntaxNode) -> Vec<SyntaxNode> {
    let part = |child: SyntaxNode| match child.kind() {
        kind if kind != PAREN_EXPR && Expr::can_cast(kind) => vec![child],
        _ => parts_of(&child),
    };
    node.children().flat_map(part).collect()
}

/// In parentheses, which tidying takes away again wherever it safely can.
fn replace_expression(expr: &Expr, text: &str) -> Edit {
    let node = expr.syntax();
    let is_block = |node: &SyntaxNode| node.kind() == BLOCK_EXPR;
    let replacement = match node.parent().map(|it| it.kind()) {
        Some(FUNCTION_DECL | METHOD | MACRO_DECL | TRAILING_BLOCK) if is_block(node) => {
            format!("{{ ({text}); }}")
        }
        Some(FILE) if followed_by(node, SEMICOLON).is_none() => format!("({text});"),
        _ => format!("({text})"),
    };
    replace(node.text_range(), replacement)
}

/// Deletes a variable, a function, a method or a type, and puts what it stands for where it was used.
fn inlining(node: &SyntaxNode) -> Option<Reduction> {
    let (parent, root) = (node.parent()?, node.ancestors().last()?);
    match node.kind() {
        LET_BINDING => {
            let (binding, whole) =
                (ast::LetBinding::cast(node.clone())?, ast::LetExpr::cast(parent)?);
            let (name, value) = (name_of(binding.param()?.syntax()), binding.value()?);
            let header = whole.let_token()?.text_range().cover(whole.in_token()?.text_range());
            let removal =
                if whole.bindings().count() == 1 { delete(header) } else { delete_from_list(node) };
            let uses = all::<ast::NameExpr>(whole.syntax())
                .filter(|it| it.text() == name && range(it).start() >= node.text_range().end());
            Some(
                uses.map(|it| replace(range(&it), format!("({})", value.syntax())))
                    .chain([removal])
                    .collect(),
            )
        }
        FUNCTION_DECL | MACRO_DECL | METHOD => {
            let (name, body) = (name_of(node), node.children().find_map(Expr::cast)?);
            let is_call = |list: &ast::ArgList| {
                list.syntax().prev_sibling().is_some_and(|it| it.text() == *name)
            };
            let arguments = all::<ast::ArgList>(&root).find(is_call)?;
            let call = Expr::cast(arguments.syntax().parent()?)?;
            let pairs =
                node.children().find_map(ast::ParamList::cast)?.params().zip(arguments.args());
            let bindings: String = pairs
                .map(|(it, value)| format!("let {} = ({}) in ", it.syntax(), value.syntax()))
                .collect();
            let inlined = replace_expression(&call, &format!("{bindings}({})", body.syntax()));
            Some(vec![inlined, delete(node.text_range())])
        }
        TYPE_DECL | PROTOCOL_DECL => {
            let name = name_of(node);
            let other_type =
                all::<ast::TypeDecl>(&root).map(|it| name_of(it.syntax())).find(|it| *it != name);
            let stand_in = node
                .children()
                .find(|it| it.kind() == NAME_REF)
                .map(|it| it.to_string())
                .or(other_type)?;
            let mentions = root
                .descendants()
                .filter(|it| matches!(it.kind(), NAME_REF | NAME_TYPE) && it.text() == *name);
            Some(
                mentions
                    .map(|it| replace(it.text_range(), &stand_in))
                    .chain([delete(node.text_range())])
                    .collect(),
            )
        }
        _ => None,
    }
}

/// Says the same, or nearly, in fewer words.
fn simplifications(node: &SyntaxNode) -> Vec<Reduction> {
    let forms = [
        merged_lets,
        flattened_block,
        short_body,
        numeric_result,
        without_parent,
        |it: &SyntaxNode| Some(vec![delete_annotation(it)?]),
    ];
    forms.into_iter().filter_map(|form| form(node)).collect()
}

/// `let a = 1 in let b = 2 in` becomes `let a = 1, b = 2 in`.
fn merged_lets(node: &SyntaxNode) -> Option<Reduction> {
    let (inner, outer) = (ast::LetExpr::cast(node.clone())?, ast::LetExpr::cast(node.parent()?)?);
    Some(vec![replace(outer.in_token()?.text_range().cover(inner.let_token()?.text_range()), ",")])
}

/// A block in a block loses its braces.
fn flattened_block(node: &SyntaxNode) -> Option<Reduction> {
    let block = ast::BlockExpr::cast(node.clone())
        .filter(|_| node.parent().is_some_and(|it| it.kind() == BLOCK_EXPR))?;
    let statements: Vec<_> = block.exprs().map(|it| it.syntax().to_string()).collect();
    Some(vec![replace(node.text_range(), statements.join("; "))])
}

/// `{ e; }` becomes `=> e;`.
fn short_body(node: &SyntaxNode) -> Option<Reduction> {
    let arrow = match node.parent()?.kind() {
        FUNCTION_DECL | METHOD => "=>",
        MACRO_DECL => "->",
        _ => return None,
    };
    let last = ast::BlockExpr::cast(node.clone())?.exprs().last()?;
    Some(vec![replace(node.text_range(), format!("{arrow} ({});", last.syntax()))])
}

/// Every version of a function gives 1, so that the type that it gave is needed no more.
fn numeric_result(node: &SyntaxNode) -> Option<Reduction> {
    let result = annotation_of(node).filter(|_| matches!(node.kind(), FUNCTION_DECL | METHOD))?;
    let edits = versions_of(node).flat_map(|version| {
        let ends =
            version.children().filter(|it| Expr::can_cast(it.kind())).flat_map(|it| tails(&it));
        let annotation = annotation_of(&version).map(|it| replace(range(&it), "Number"));
        ends.map(|it| replace(it.text_range(), "1")).chain(annotation).collect::<Vec<_>>()
    });
    (result.syntax().text() != "Number").then(|| edits.collect())
}

fn without_parent(node: &SyntaxNode) -> Option<Reduction> {
    let keyword =
        node.children_with_tokens().find(|it| matches!(it.kind(), INHERITS_KW | EXTENDS_KW))?;
    let members = node.children().find(|it| it.kind() == MEMBER_LIST)?;
    Some(vec![delete(TextRange::new(keyword.text_range().start(), members.text_range().start()))])
}
