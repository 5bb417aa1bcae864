//! The code samples of the README and the docs, and the examples, do what they claim.
//!
//! A fence named for a language must run, or with the word `wrong` fail. A `text output` fence
//! after it holds what it prints or, for a wrong one, what is reported. A `text inference` fence
//! holds what `hulk dump inference` shows.

use std::fs;

use hulk_project::Language;

use crate::sandbox::{Sandbox, files_in, finish, hulk_in, repository};

/// Each fence's opening words and its contents.
fn fences(markdown: &str) -> Vec<(&str, &str)> {
    let fenced = markdown.split("\n```").skip(1).step_by(2);
    fenced.map(|fence| fence.split_once('\n').unwrap_or((fence, ""))).collect()
}

fn tidy<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    lines.map(str::trim_end).collect::<Vec<_>>().join("\n").trim_end().to_owned()
}

#[test]
fn every_code_sample_does_what_it_claims() {
    let readme = [repository().join("README.md")];
    let pages = files_in(&repository().join("docs"), "md").into_iter().chain(readme);
    let mut samples = 0;
    // That page is made of the examples of `hulk explain`, which have their own test.
    for page in pages.filter(|page| !page.ends_with("errors.md")) {
        let markdown = fs::read_to_string(&page).unwrap();
        let fences = fences(&markdown);
        for (index, (info, source)) in fences.iter().enumerate() {
            let (language, verdict) = info.split_once(' ').unwrap_or((info, ""));
            if !Language::ALL.map(Language::name).contains(&language) {
                continue;
            }
            samples += 1;
            let name = format!("main.{language}");
            let outcome = Sandbox::new(&[(&name, source)]).hulk(&format!("run {name}"));
            let context = format!("in {}:\n{source}\n{}", page.display(), outcome.transcript());
            let (codes, shown) = match verdict {
                "wrong" => (1..=4, &outcome.stderr),
                _ => (0..=0, &outcome.stdout),
            };
            assert!(codes.contains(&outcome.code), "{context}");
            if let Some(("text inference", expected)) = fences.get(index + 1) {
                let trace =
                    Sandbox::new(&[(&name, source)]).hulk(&format!("dump inference {name}"));
                assert_eq!(tidy(trace.stdout.lines()), tidy(expected.lines()), "{context}");
            }
            if let Some(("text output", expected)) = fences.get(index + 1) {
                let is_summary = |line: &&str| verdict == "wrong" && line.contains(" · 1 file · ");
                let lines = shown.lines().filter(|line| !is_summary(line));
                assert_eq!(tidy(lines), tidy(expected.lines()), "{context}");
            }
        }
    }
    assert!(samples > 0);
}

#[test]
fn the_examples_pass_their_tests() {
    finish(&mut hulk_in(repository(), "test examples"), b"").says(0, " passed, 0 failed");
}
