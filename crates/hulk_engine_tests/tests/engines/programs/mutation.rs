//! A program that nobody meant to write is rejected, or it runs safely.

use std::io::{self, Write};
use std::ops::Range;

use fastrand::Rng;
use hulk_ir::{ErrorCode, Module};
use hulk_runtime::{Console, RunOptions};
use hulk_source::with_deep_stack;
use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::{Kind, SyntaxKind, SyntaxNode, parse};
use hulk_testing::{
    Annotations, CrowdedProgram, TypedProgram, check_and_shrink, for_each_seed, mutate_token,
};

use super::Checked;
use crate::support::{Engine, optimized, verified};

const OUTPUT_LIMIT: usize = 200_000;
const HEAP_LIMIT: u64 = 16 << 20;
/// What a metered program prints at each call and each pass of a loop.
const TICK: &str = "................................................................";

/// The program with a `print` in everything that can repeat, so that closing its output ends it.
fn metered(text: &str) -> String {
    let repeated_part = |node: SyntaxNode| match node.kind() {
        SyntaxKind::FUNCTION_DECL => ast::FunctionDecl::cast(node)?.body(),
        SyntaxKind::METHOD => ast::Method::cast(node)?.body(),
        SyntaxKind::ATTRIBUTE => ast::Attribute::cast(node)?.value(),
        SyntaxKind::LAMBDA_EXPR => ast::LambdaExpr::cast(node)?.body(),
        SyntaxKind::WHILE_EXPR => ast::WhileExpr::cast(node)?.condition(),
        SyntaxKind::FOR_EXPR => ast::ForExpr::cast(node)?.body(),
        SyntaxKind::COMPREHENSION_EXPR => ast::ComprehensionExpr::cast(node)?.element(),
        SyntaxKind::VECTOR_FILL => ast::VectorFill::cast(node)?.expr(),
        _ => None,
    };
    let mut insertions = Vec::new();
    for part in parse(text).syntax().descendants().filter_map(repeated_part) {
        let range = part.syntax().text_range();
        insertions.push((range.start(), format!("{{ print(\"{TICK}\"); ")));
        insertions.push((range.end(), " }".to_owned()));
    }
    insertions.sort();
    let mut text = text.to_owned();
    insertions.iter().rev().for_each(|(offset, piece)| text.insert_str((*offset).into(), piece));
    text
}

/// A reader of the output who leaves after [`OUTPUT_LIMIT`] bytes.
struct Head<'a>(&'a mut Vec<u8>);

impl Write for Head<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match bytes.len().min(OUTPUT_LIMIT - self.0.len()) {
            0 => Err(io::ErrorKind::BrokenPipe.into()),
            room => self.0.write(&bytes[..room]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The output and the error. `None` if memory ran out, which happens sooner in some modes.
fn run_bounded(engine: Engine, module: &Module, collect_always: bool) -> Option<String> {
    let options = RunOptions {
        seed: Some(1),
        max_heap: Some(HEAP_LIMIT),
        collect_always,
        ..RunOptions::default()
    };
    let mut output = Vec::new();
    let error =
        engine(verified(module), &options, Console::new(io::empty(), Head(&mut output))).err();
    let text = String::from_utf8_lossy(&output);
    match error {
        Some(error) if error.code == ErrorCode::OUT_OF_MEMORY => None,
        Some(error) if output.len() < OUTPUT_LIMIT => Some(format!("{text}{error}")),
        _ => Some(text.into()),
    }
}

/// Whether the program checks, and ends after a modest amount of work.
pub(super) fn ends(text: &str) -> bool {
    let checked = Checked::new(&metered(text));
    let output = || run_bounded(hulk_vm::run, &checked.lower(), false);
    checked.errors.is_empty() && output().is_some_and(|it| it.len() < OUTPUT_LIMIT)
}

fn is_rejected_or_runs_safely(text: &str) {
    let checked = Checked::new(&metered(text));
    if !checked.errors.is_empty() {
        return;
    }
    let plain = checked.lower();
    let Some(expected) = run_bounded(hulk_vm::run, &plain, false) else { return };
    let optimized = optimized(&plain);
    let mut outcomes = vec![run_bounded(hulk_vm::run, &optimized, true)];
    if hulk_native::is_supported() {
        outcomes.push(run_bounded(hulk_native::run, &optimized, false));
    }
    for found in outcomes.into_iter().flatten() {
        let [found, expected] = [&found, &expected].map(|it| it.replace(TICK, "."));
        assert!(found == expected, "the modes disagree\n{found:.999}\n---\n{expected:.999}");
    }
}

/// Most mistakes are a name, a type or an expression in place of another, which still parses.
fn mutate(rng: &mut Rng, text: &str) -> String {
    let root = parse(text).syntax();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens = tokens.filter(|token| !token.kind().is_trivia());
    let nodes = |is_wanted: fn(SyntaxKind) -> bool| {
        root.descendants().filter(move |it| is_wanted(it.kind())).map(|it| it.text_range().into())
    };
    let alike: Vec<Range<usize>> = match rng.u8(..6) {
        0 => {
            let tokens: Vec<Range<usize>> = tokens.map(|it| it.text_range().into()).collect();
            let other = &text[tokens[rng.usize(..tokens.len())].clone()];
            return mutate_token(rng, text, &tokens, &[other]);
        }
        1 => nodes(|kind| matches!(kind, SyntaxKind::NAME | SyntaxKind::NAME_REF)).collect(),
        2 | 3 => nodes(ast::Type::can_cast).collect(),
        _ => nodes(ast::Expr::can_cast).collect(),
    };
    let (Some(old), Some(new)) = (rng.choice(&alike), rng.choice(&alike)) else {
        return text.to_owned();
    };
    [&text[..old.start], &text[new.clone()], &text[old.end..]].concat()
}

#[test]
fn property_a_mutated_program_is_rejected_or_runs_safely() {
    with_deep_stack(|| {
        for_each_seed(4, |rng| {
            let program = TypedProgram::new(rng);
            let forms = [Annotations::None, Annotations::Some(0), Annotations::All];
            let mut texts = forms[rng.usize(..forms.len())..].iter().map(|&it| program.text(it));
            let mut text = texts.find(|it| Checked::new(it).errors.is_empty()).expect("one checks");
            // The mistakes that the checker lets through add up.
            for _ in 0..20 {
                let mutated = mutate(rng, &text);
                check_and_shrink(&mutated, |text| _ = Checked::new(text));
                if Checked::new(&mutated).errors.is_empty() {
                    text = mutated;
                }
            }
            check_and_shrink(&text, is_rejected_or_runs_safely);
        });
    });
}

/// Such programs have few annotations, and types that no one would plan.
#[test]
fn property_a_program_edited_until_it_checks_runs_safely() {
    let errors = |program: &CrowdedProgram| Checked::new(&program.text()).errors.len();
    with_deep_stack(|| {
        for_each_seed(3, |rng| {
            let mut program = CrowdedProgram::new(rng);
            let mut fewest = errors(&program);
            for _ in 0..200 {
                let mut edited = program.clone();
                edited.rewrite_part(rng);
                let count = errors(&edited);
                if count <= fewest {
                    (program, fewest) = (edited, count);
                }
                if count == 0 && rng.u8(..8) == 0 {
                    check_and_shrink(&program.text(), is_rejected_or_runs_safely);
                }
            }
        });
    });
}
