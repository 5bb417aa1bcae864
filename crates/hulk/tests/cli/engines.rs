//! Every way to run a program gives the same output, error text and exit code.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;

use crate::sandbox::{Outcome, Sandbox, finish, repository};

const LIMITS: [&str; 4] = ["--seed", "1", "--max-heap", "32M"];
const RUN_TIME_ERROR: i32 = 4;

/// The projects and the other source files below a directory. There must be some.
fn programs_in(directory: &Path) -> Vec<PathBuf> {
    let mut programs = Vec::new();
    let mut pending = vec![directory.to_owned()];
    while let Some(path) = pending.pop() {
        if hulk_project::Language::of_path(&path).is_some() || path.join("hulk.toml").exists() {
            programs.push(path);
        } else if path.is_dir() {
            pending.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    assert!(!programs.is_empty(), "no programs in {}", directory.display());
    programs
}

fn input_of(program: &Path) -> Vec<u8> {
    fs::read(program.with_extension("in")).unwrap_or_default()
}

fn assert_all_ways_agree(program: &Path) {
    let (sandbox, input) = (Sandbox::new(&[]), input_of(program));
    let run = |way: &str| {
        finish(sandbox.command(&format!("run {way}")).args(LIMITS).arg(program), &input)
    };
    let expected = run("--engine vm --no-optimize");
    if (1..RUN_TIME_ERROR).contains(&expected.code) {
        return;
    }
    assert!(matches!(expected.code, 0 | RUN_TIME_ERROR), "{}: {expected:#?}", program.display());
    // Filling the stack or the heap takes quadratic time when every allocation collects.
    let is_exhausting = ["[R0006]", "[R0007]"].iter().any(|code| expected.stderr.contains(code));
    let collectors = if is_exhausting { &[""][..] } else { &["", "--gc-stress"] };
    let engines = if hulk_native::is_supported() { &["vm", "native"][..] } else { &["vm"] };
    for engine in engines {
        let mut build = sandbox.command(&format!("build -o built --engine {engine}"));
        let warnings = finish(build.arg(program), b"").stderr;
        let built = finish(Command::new(sandbox.path("built")).args(LIMITS), &input);
        let built = Outcome { stderr: warnings + &built.stderr, ..built };
        assert_eq!(
            built.transcript(),
            expected.transcript(),
            "{} built for {engine}",
            program.display()
        );

        for optimiser in ["--no-optimize", ""] {
            for collector in collectors {
                let way = format!("--engine {engine} {optimiser} {collector}");
                assert_eq!(
                    run(&way).transcript(),
                    expected.transcript(),
                    "{} with {way}",
                    program.display()
                );
            }
        }
    }
}

fn assert_all_agree(directory: &Path) {
    programs_in(directory).par_iter().for_each(|program| assert_all_ways_agree(program));
}

#[test]
fn the_examples_run_the_same_in_every_way() {
    assert_all_agree(&repository().join("examples"));
}

#[test]
fn the_golden_programs_run_the_same_in_every_way() {
    assert_all_agree(&repository().join("test_data/cli/programs"));
}

#[test]
#[ignore = "needs the suites in ../shared"]
fn the_suites_run_the_same_in_every_way() {
    assert_all_agree(&repository().join("../shared/suites"));
}

#[test]
#[ignore = "needs the suites in ../shared"]
fn the_course_suite_passes_as_its_grader_runs_it() {
    let programs = programs_in(&repository().join("../shared/suites/hulk-course"));
    assert_eq!(programs.len(), 115);
    programs.par_iter().for_each(|program| {
        let sandbox = Sandbox::new(&[]);
        let beside = |ending| fs::read_to_string(program.with_extension(ending));
        let compiled = finish(sandbox.command("").arg(program), b"");
        if let Ok(code) = beside("exit") {
            let code = code.trim().parse().unwrap();
            compiled
                .says(code, [") LEXICAL: ", ") SYNTACTIC: ", ") SEMANTIC: "][code as usize - 1]);
            assert!(!sandbox.path("output").exists(), "{}", program.display());
        } else {
            compiled.success();
            let output =
                finish(&mut Command::new(sandbox.path("output")), &input_of(program)).success();
            let expected = beside("expected").unwrap();
            let lines = |text: &str| {
                Vec::from_iter(text.trim_end().lines().map(|line| line.trim_end().to_owned()))
            };
            assert_eq!(lines(&output), lines(&expected), "{}", program.display());
        }
    });
}
