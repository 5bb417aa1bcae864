//! Cuts a program down to the few lines that a compiler still gets wrong.
//!
//! It tries [one reduction](reductions) after another, keeps each after which the compiler has the
//! same symptom, and ends when a whole round keeps none:
//!
//! ```text
//! let a = 2, b = f(a) in { print(b); print(a * 3 % 4); }
//! let a = 2, b = f(a) in print(a * 3 % 4);            a statement goes
//! let a = 2 in print(6 % 4);                          an expression becomes its value
//! print(6 % 4);                                       a `let` becomes its body
//! ```
//!
//! A reduction need not keep the meaning, or even the types. What comes of it is judged afresh as a
//! [fair program](crate::fair), with an expected output of its own. That takes about a millisecond
//! and weeds most candidates out, so the compiler, which may take a second, sees few of them.

mod names;
mod reductions;

use std::time::{Duration, Instant};

use hulk_generator::{Feature, Features};
use hulk_syntax::SyntaxKind::{L_PAREN, NAME_EXPR, R_PAREN};
use hulk_syntax::{SyntaxNode, parse};
use rustc_hash::FxHashSet;

use crate::case::{Case, Origin, Recipe};
use crate::compiler::{Compiler, Limit};
use crate::difference::{Difference, Fault, Symptom, is_same_output};
use crate::fair::{FUEL, FairProgram, chapters_of};
use crate::mistakes::Planted;
use crate::rewrite::{self, tokens};
use crate::tidy::tidy;
use crate::{Comparison, Error};

/// After this long on one difference, the smallest program so far will do.
const PATIENCE: Duration = Duration::from_secs(90);

/// `None` if the case cannot be shrunk, since only its suite knows its result. Each run may take `time`.
pub(crate) fn shrink(
    comparison: &Comparison<'_>,
    compiler: &Compiler,
    original: &Difference,
    time: Duration,
) -> Result<Option<Difference>, Error> {
    let limit = |time| Limit { time, interrupted: comparison.interrupted };
    let observe = |case: &Case, time| {
        Ok(Difference::between(case, compiler.observe(case, limit(time))?, comparison.features))
    };
    let Some(shrunk) = shrink_with(original, comparison.features, |case| observe(case, time))?
    else {
        return Ok(None);
    };
    if shrunk.fault != Fault::Timeout {
        return Ok(Some(shrunk));
    }
    Ok(observe(&shrunk.case, comparison.timeout)?.filter(|it| it.fault == Fault::Timeout))
}

fn shrink_with(
    original: &Difference,
    allowed: Features,
    try_case: impl Fn(&Case) -> Result<Option<Difference>, Error>,
) -> Result<Option<Difference>, Error> {
    let Some((program, mistake)) = starting_point(&original.case, allowed) else { return Ok(None) };
    let mut shrinker = Shrinker {
        original,
        symptom: original.symptom(&original.case.text),
        try_case: &try_case,
        fuel: 2 * program.run.steps + 1000,
        program,
        mistake,
        smallest: original.clone(),
        tried: FxHashSet::default(),
        deadline: Instant::now() + PATIENCE,
    };
    while shrinker.round()? {}
    if matches!(original.case.origin, Origin::Generated(_)) {
        shrinker.attempt(&tidy(&names::simplified(&shrinker.program.checked)))?;
    }
    Ok(Some(shrinker.smallest))
}

fn starting_point(case: &Case, allowed: Features) -> Option<(FairProgram, Option<Planted>)> {
    if let Some(Recipe { valid_text, features, mistake }) = &case.recipe {
        return Some((FairProgram::new(valid_text, *features, FUEL).ok()?, *mistake));
    }
    // A case from a suite must not gain a chapter as it shrinks, nor need inference that it did not.
    let chapters = chapters_of(&parse(&case.text).syntax());
    let is_kept = |&it: &Feature| it == Feature::TypeChecking || !Features::STANDARD.has(it);
    let features = chapters.union(allowed.iter().filter(is_kept).collect());
    let choices = [features, features.with(Feature::Inference)];
    let program = choices.into_iter().find_map(|it| FairProgram::new(&case.text, it, FUEL).ok())?;
    let agrees = is_same_output(case.expected.output.as_ref()?, &program.run.output, true);
    (agrees && case.expected.exit_code == 0).then_some((program, None))
}

struct Shrinker<'a> {
    original: &'a Difference,
    symptom: Symptom,
    try_case: &'a dyn Fn(&Case) -> Result<Option<Difference>, Error>,
    /// A reduction can take the end from a loop. This much more than the original needed tells.
    fuel: usize,
    /// The smallest so far: its valid program, the mistake in it, and what the compiler did.
    program: FairProgram,
    mistake: Option<Planted>,
    smallest: Difference,
    tried: FxHashSet<String>,
    deadline: Instant,
}

impl Shrinker<'_> {
    /// Tries every reduction once, and tells whether any was kept.
    fn round(&mut self) -> Result<bool, Error> {
        let (mut reductions, mut next, mut has_shrunk) = (reductions::of(&self.program), 0, false);
        let mut prunes = true;
        while next < reductions.len() && Instant::now() < self.deadline {
            if self.reduce(reductions[next].clone())? {
                // What has just lost its last use would otherwise be shrunk bit by bit.
                let unused = reductions::unused_declarations(&self.program.checked.root());
                prunes = prunes && (unused.is_empty() || self.reduce(unused)?);
                (reductions, has_shrunk) = (reductions::of(&self.program), true);
            } else {
                next += 1;
            }
        }
        Ok(has_shrunk)
    }

    fn reduce(&mut self, edits: Vec<rewrite::Edit>) -> Result<bool, Error> {
        let text = tidy(&rewrite::apply(&self.program.checked.text, edits));
        let root = parse(&text).syntax();
        let is_new = self.tried.insert(tokens(&root).map(|it| format!("{it} ")).collect());
        Ok(is_new && size(&root) < size(&self.program.checked.root()) && self.attempt(&text)?)
    }

    /// Takes `text` as the smallest so far, if it is fair and has the symptom.
    fn attempt(&mut self, text: &str) -> Result<bool, Error> {
        let Ok(program) = FairProgram::new(text, self.program.features, self.fuel) else {
            return Ok(false);
        };
        let mistakes = match self.mistake {
            Some(planted) => planted.moved_to(&program.checked).into_iter().map(Some).collect(),
            None => vec![None],
        };
        let Case { origin, topic, text: original_text, .. } = &self.original.case;
        for mistake in mistakes {
            let Some(case) = Case::from_program(&program, mistake, origin.clone(), *topic) else {
                continue;
            };
            if let Some(found) =
                (self.try_case)(&case)?.filter(|it| it.symptom(original_text) == self.symptom)
            {
                (self.program, self.mistake, self.smallest) = (program, mistake, found);
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Every kept reduction lowers this, so shrinking ends. A name weighs more than a literal, since it
/// keeps a declaration alive.
fn size(root: &SyntaxNode) -> (usize, usize) {
    let (mut weight, mut length) = (0, 0);
    for token in tokens(root) {
        let is_name = token.parent().is_some_and(|it| it.kind() == NAME_EXPR);
        weight += if is_name { 3 } else { usize::from(!matches!(token.kind(), L_PAREN | R_PAREN)) };
        length += token.text().len();
    }
    (weight, length)
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};
    use hulk_source::with_deep_stack;

    use super::*;
    use crate::case::Topic;
    use crate::compiler::{Ending, Observation, Outcome, Stage};

    /// Shrinks `text` for a compiler that reads `old` as `new`.
    fn check(text: &str, (old, new): (&str, &str), expected: Expect) {
        let try_case = |case: &Case| {
            let misread = parse(&case.text.replace(old, new)).tree();
            let output = hulk_walker::run(&misread, Features::ALL, FUEL).map(|it| it.output);
            let outcome = Outcome {
                ending: Ending::Exit(if output.is_ok() { 0 } else { 101 }),
                output: output.unwrap_or_default(),
                errors: String::new(),
                read_input: false,
                left_processes: false,
                elapsed: Duration::ZERO,
            };
            let observation = Observation { stage: Stage::Output, outcome, missing_output: None };
            Ok(Difference::between(case, observation, Features::STANDARD))
        };
        let shrunk = with_deep_stack(|| {
            let program = FairProgram::new(text, Features::STANDARD, FUEL).unwrap();
            let case = Case::from_program(
                &program,
                None,
                Origin::Generated(1),
                Topic::Feature(Feature::Types),
            );
            let original = try_case(&case.unwrap()).unwrap().expect("the fault shows");
            shrink_with(&original, Features::STANDARD, try_case).unwrap().unwrap()
        });
        expected.assert_eq(&shrunk.case.text);
    }

    const PROGRAM: &str = r#"
        type Box(size: Number, label: String) {
            size: Number = size;
            label: String = label;
            text(prefix: String): String => prefix @ self.label;
            fits(other: Number): Boolean => other <= self.size;
        }
        type Crate inherits Box {
            text(prefix: String): String => "big" @ base(prefix);
        }
        function count(box: Box, most: Number): Number => let found = 0 in {
            for (i in range(0, most)) if (box.fits(i)) found := found + 1 elif (i > 3) found := 0 else 0;
            found;
        };
        let crate: Box = new Crate(2, "tools") in { print(crate.text("a")); print(count(crate, 4)); print(count(crate, 6)); }
    "#;

    #[test]
    fn a_wrong_comparison_comes_out_of_its_method_and_loop() {
        check(
            PROGRAM,
            ("<=", "<"),
            expect![[r#"
                print(if (2 <= 2) "b" else "a");
            "#]],
        );
    }

    #[test]
    fn a_lost_branch_keeps_only_the_loop_that_reaches_it() {
        check(
            PROGRAM,
            ("elif (", "elif (false & "),
            expect![[r#"
                print(
                    let a = 0 in {
                        for (b in range(0, 6))
                            if (b <= 2) a := 1
                            elif (true) a := 0
                            else 0;
                        a;
                    }
                );
            "#]],
        );
    }

    #[test]
    fn types_keep_only_the_members_and_parameters_that_matter() {
        check(
            PROGRAM,
            ("base(", "(() => \"\")("),
            expect![[r#"
            type A {
                f(): String => "a";
            }

            type B inherits A {
                f(): String => base();
            }

            print((new B()).f());
        "#]],
        );
    }
}
