//! Decides whether a program is fair: whether every correct compiler must print the same for it.
//!
//! The generator aims at fair programs and the shrinker does not even try, so both pass all that they
//! write through here. A program must check without a warning, use only the [chapters] asked for,
//! have only [forms] that the language's reference or the course's suite settles, and run on the tree
//! walker without leaning on unsettled behaviour.

mod chapters;
mod forms;

use hulk_generator::{Feature, Features};
use hulk_report::ReportedProgram;
use hulk_sema::semantics::Semantics;
use hulk_source::{Database, Diagnostic, Phase, SourceFile};
use hulk_syntax::ast::Expr;
use hulk_syntax::{Parse, SyntaxNode, TextRange, parse};
use hulk_walker::{Run, Stop};
use rustc_hash::FxHashMap;

pub(crate) use chapters::chapters_of;
pub(crate) use forms::{calls_function, is_plainly_a_number};

use crate::rewrite::{range, without_parentheses};

/// Steps of the tree walker. Even a slow interpreter takes these in well under a second.
pub(crate) const FUEL: usize = 50_000;

pub(crate) struct FairProgram {
    pub(crate) checked: Checked,
    pub(crate) run: Run,
    pub(crate) features: Features,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unfair {
    HasDiagnostics,
    Needs(Feature),
    HasNoResult,
}

impl FairProgram {
    pub(crate) fn new(text: &str, features: Features, fuel: usize) -> Result<FairProgram, Unfair> {
        let checked = Checked::new(text).ok_or(Unfair::HasDiagnostics)?;
        let needed = chapters_of(&checked.root()).union(forms::needs(&checked, features));
        if let Some(missing) = needed.iter().find(|&it| !features.has(it)) {
            return Err(Unfair::Needs(missing));
        }
        match hulk_walker::run(&checked.parse.tree(), features, fuel) {
            Ok(run) => Ok(FairProgram { checked, run, features }),
            Err(Stop::ReliesOn(feature)) => Err(Unfair::Needs(feature)),
            Err(_) => Err(Unfair::HasNoResult),
        }
    }
}

/// A program with one main expression and no diagnostic.
pub(crate) struct Checked {
    pub(crate) text: String,
    pub(crate) parse: Parse,
    types: FxHashMap<TextRange, String>,
}

impl Checked {
    pub(crate) fn new(text: &str) -> Option<Checked> {
        let parse = parse(text);
        if !parse.errors().is_empty() || parse.tree().exprs().count() != 1 {
            return None;
        }
        let (db, program, file, diagnostics) = check(text);
        let types =
            diagnostics.is_empty().then(|| Semantics::new(&db, &program).expression_types(file))?;
        Some(Checked { text: text.to_owned(), parse, types: types.into_iter().collect() })
    }

    pub(crate) fn root(&self) -> SyntaxNode {
        self.parse.syntax()
    }

    /// As an annotation would write it. In a macro that nothing calls, there is none.
    pub(crate) fn type_of(&self, expr: &Expr) -> Option<&str> {
        self.types.get(&range(&without_parentheses(expr.clone()))).map(String::as_str)
    }
}

/// The phase whose exit code `hulk` would give, if it refuses the program.
pub(crate) fn refusal_of(text: &str) -> Option<Phase> {
    let (.., diagnostics) = check(text);
    diagnostics.iter().filter(|it| it.is_error()).map(|it| it.phase).min()
}

fn check(text: &str) -> (Database, ReportedProgram, SourceFile, Vec<Diagnostic>) {
    let (mut db, mut program) = (Database::default(), ReportedProgram::default());
    let file = SourceFile::new(&db, "program.hulk".into(), text.to_owned());
    program.add_file(file);
    let diagnostics = program.check(&mut db).expect("only a watcher interrupts a check");
    (db, program, file, diagnostics)
}

#[cfg(test)]
mod tests {
    use hulk_generator::Feature::*;
    use hulk_source::with_deep_stack;

    use super::*;

    fn verdict(text: &str, features: Features) -> Result<(), Unfair> {
        with_deep_stack(|| FairProgram::new(text, features, FUEL).map(drop))
    }

    #[test]
    fn a_program_is_fair_only_with_the_features_that_it_needs() {
        let cases = [
            (Extensions, "if (false) print(true) else print(1);"),
            (Extensions, "function f(): Number => print(1); 1;"),
            (Extensions, "if (true) print(1) else 1;"),
            (Extensions, "print(1 @ 2);"),
            (Extensions, "true == false;"),
            (Extensions, "1 + { 2; };"),
            (Extensions, "{ 1; 2 }"),
            (Extensions, "print(1)"),
            (Extensions, "print(1e3);"),
            (Extensions, "{ sqrt; 1; }"),
            (Extensions, "let año = 1 in año;"),
            (Extensions, "let v: Object[] = [1, 2] in 1;"),
            (ShortCircuit, "let x = 0 in false & (x := 1) > 0;"),
            (StrongInference, "function f(x): Number => 1; f(2);"),
            (StrongInference, "function f(n: Number) => if (n < 1) 1 else f(n - 1); f(2);"),
            (Inference, "function f(x) => x + 1; f(2);"),
            (Casts, "if (true) 1 else \"a\";"),
            (Vectors, "for (x in new Number[1]{ i -> i }) x;"),
            (Arrays, "let v = [1] in v[0] := 2;"),
            (Functors, "function f(): Number => 1; let g = f in 1;"),
            (DefMacros, "def m(x: Number): Number => x; m(1);"),
        ];
        for (feature, text) in cases {
            let with = Features::STANDARD.with(feature);
            assert_eq!(verdict(text, with), Ok(()), "{text}");
            assert_eq!(verdict(text, with.without(feature)), Err(Unfair::Needs(feature)), "{text}");
        }
    }

    #[test]
    fn a_warning_or_an_endless_run_is_never_fair() {
        assert_eq!(verdict("true && false;", Features::ALL), Err(Unfair::HasDiagnostics));
        assert_eq!(verdict("while (true) 1;", Features::ALL), Err(Unfair::HasNoResult));
    }
}
