//! `hulk explain`, and the truth of its examples.

use hulk_source::{Explanation, Verdict, parse_explanations};
use rayon::prelude::*;

use crate::sandbox::Sandbox;

fn explanations() -> Vec<Explanation> {
    hulk_project::explanations().chain(parse_explanations(hulk_runtime::EXPLANATIONS)).collect()
}

#[test]
fn every_code_is_listed_once_and_has_both_examples() {
    let sandbox = Sandbox::new(&[]);
    let list = sandbox.hulk("explain").success();
    for explanation in explanations() {
        let code = explanation.code.0;
        assert_eq!(list.lines().filter(|line| line.starts_with(code)).count(), 1, "{code}");
        let has = |verdict| explanation.examples().any(|example| example.verdict == Some(verdict));
        assert!(has(Verdict::Wrong) && has(Verdict::Right), "{code} lacks an example");
    }
    sandbox.hulk("explain e0001").says(0, "Wrong:\n    hulk check mian.hulk\n\nRight:\n");
    sandbox.hulk("explain error[E0001]").says(0, "E0001: A file");
    for code in ["301", "0301", "e301"] {
        sandbox.hulk(&format!("explain {code}")).says(0, "E0301: Undefined variable");
    }
    sandbox.hulk("explain w301").says(0, "W0301: ");
    sandbox.hulk("explain W0509").says(64, "did you mean `hulk explain E0509`?");
    sandbox.hulk("explain E9999").says(64, "no diagnostic has the code `E9999`");
}

#[test]
fn a_wrong_example_gives_its_code_and_a_right_one_gives_none() {
    let sandbox = Sandbox::new(&[]);
    let examples = explanations().into_iter().flat_map(|explanation| {
        explanation.examples().map(move |example| (explanation.code.0, example))
    });
    let examples: Vec<_> = examples.filter(|(_, example)| example.language != "text").collect();
    assert!(examples.len() > 50);
    let faults = examples.par_iter().filter_map(|(code, example)| {
        let command =
            if code.starts_with('R') { "run --engine vm --max-heap 64M" } else { "check" };
        let arguments = format!("{command} - --format short --language {}", example.language);
        let report = sandbox.hulk_with_input(&arguments, example.source).transcript();
        let holds = match example.verdict {
            Some(Verdict::Wrong) => report.contains(&format!("[{code}]: ")),
            _ => report.ends_with("[exit 0]\n") && !report.contains("<stdin>:"),
        };
        (!holds).then(|| format!("{code}, {:?}:\n{}\n{report}", example.verdict, example.source))
    });
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
