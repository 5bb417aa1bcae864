//! Checking ends, on the usual stack, however long the chains and however fast things grow.

use hulk_source::with_deep_stack;

use crate::fixture::Fixture;

const CHAIN: usize = 20_000;
const CYCLE: usize = 5_000;

/// A line for each number from 1 to `count`, which takes the place of `#`. `%` is the one before.
pub(crate) fn lines(count: usize, template: &str) -> String {
    let line = |n: usize| template.replace('#', &n.to_string()).replace('%', &(n - 1).to_string());
    (1..=count).map(|n| line(n) + "\n").collect()
}

fn codes(text: &str) -> Vec<&'static str> {
    with_deep_stack(|| Fixture::new(&[("a", text)]).check().iter().map(|it| it.code.0).collect())
}

/// Each version of the small file gives the large one a signature, cold and then after an edit.
#[track_caller]
fn check_versions(large: &str, versions: [(&str, &str); 2]) {
    let mut fixture = Fixture::new(&[("large", large)]);
    for (small, signature) in versions {
        fixture.write("small", small);
        assert_eq!(fixture.report(), "");
        assert!(fixture.types().contains(signature), "no `{signature}`");
    }
}

#[test]
fn a_result_flows_up_a_long_chain() {
    check_versions(
        &lines(CHAIN, "function f#() => f%();"),
        [
            ("function f0() => 1;", "f20000(): Number"),
            ("function f0() => true;", "f20000(): Boolean"),
        ],
    );
}

#[test]
fn an_argument_flows_down_a_long_chain() {
    check_versions(
        &(lines(CHAIN, "function f#(x) => f%(x);") + "function f0(x) => 0;"),
        [("f20000(1);", "f0(x: Number)"), ("f20000(true);", "f0(x: Boolean)")],
    );
}

#[test]
fn a_type_flows_round_a_long_cycle() {
    let start = "function f0(x) => if (rand() < 1) x else f5000(x);";
    check_versions(
        &(lines(CYCLE, "function f#(x) => f%(x);") + start),
        [("f0(1);", "f1(x: Number): Number"), ("f0(true);", "f1(x: Boolean): Boolean")],
    );
}

#[test]
fn a_long_cycle_of_parents_is_one_error() {
    let text = lines(2000, "type T# inherits T% {}") + "type T0 inherits T2000 {}";
    assert_eq!(codes(&text), ["E0402"]);
}

#[test]
fn a_macro_that_doubles_sixty_times_is_refused_once() {
    let by_calls = lines(60, "def m#(x) => m%(x) + m%(x);") + "def m0(x) => x; m60(1);";
    let by_arguments = format!("def m(x) => x + x; {}1{};", "m(".repeat(60), ")".repeat(60));
    for text in [by_calls, by_arguments] {
        assert_eq!(codes(&text), ["E0603"]);
    }
}

#[test]
fn types_that_grow_without_bound_stop() {
    for text in [
        "function f(x) => { f([x]); 0 }; f(1);",
        "function f(x) => { f(() => x); 0 }; f(1);",
        "function f(x) => let g = (a, b) => x in { g(x, x); f(g); 0 }; f(1);",
        "function f(x) => { x(x); 0 }; f(f);",
        "type A { m(x) => { x.m([x]); 0 }; } new A().m(new A());",
    ] {
        // Each may check or not, but a type that it shows has a size that a person can read.
        let mut fixture = Fixture::new(&[("a", text)]);
        let said = fixture.report() + &fixture.types();
        assert!(said.len() < 5000, "{text}\n{said}");
    }
}

#[test]
fn a_type_that_doubles_sixty_times_is_not_spelt_out() {
    let text = lines(60, "function p#(x) => p%(p%(x));") + "function p0(x) => (f) => f(x, x);";
    let report = Fixture::new(&[("a", &(text + "p60(1) + 1;"))]).report();
    assert!((1..5000).contains(&report.len()), "{report}");
}

#[test]
fn protocols_that_branch_forty_times_are_compared_once_each() {
    let text = lines(40, "protocol P# { a(): P%; b(): P%; }")
        + &lines(40, "type T# { a(): T% => new T%(); b(): T% => new T%(); }")
        + "protocol P0 { z(): Number; } type T0 { z() => 1; } let p: P40 = new T40() in p;";
    assert_eq!(codes(&text), [""; 0]);
}
