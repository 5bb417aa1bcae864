//! Shapes that the solver and the expander treat specially, lest they take too long.
//!
//! These tests hold the results, at sizes that just pass the thresholds. The benchmark has the times.

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_testing::for_each_seed;

use crate::edits::replay;
use crate::fixture::Fixture;
use crate::limits::lines;

#[track_caller]
fn assert_infers(fixture: &mut Fixture, signatures: &[&str]) {
    assert_eq!(fixture.report(), "");
    let types = fixture.types();
    for signature in signatures {
        assert!(types.contains(signature), "no `{signature}` in\n{types}");
    }
}

fn handed_down(length: usize) -> String {
    lines(length, "function f#(x) => x.m#() + f%(x);") + "function f0(x) => 0;\n"
}

fn with_methods(header: &str, count: usize, method: &str) -> String {
    format!("{header} {{\n{}}}\n", lines(count, method))
}

#[test]
fn an_object_is_handed_down_a_chain_that_calls_each_of_its_methods() {
    let types =
        with_methods("type A", 100, "m#() => #;") + &with_methods("type B", 99, "m#() => #;");
    let mut fixture = Fixture::new(&[("chain", &handed_down(100)), ("types", &types)]);
    fixture.write("main", "f100(new A());");
    assert_infers(&mut fixture, &["f100(x: A)", "f50(x: A)", "f0(x: A)"]);

    // Two unrelated types make it a protocol, whose results are demanded from the far end.
    fixture.write("main", "f100(new A()) + f99(new B());");
    assert_infers(&mut fixture, &["f100(x: A)", "f99(x: { m1(): Number; m10(): Number;"]);

    fixture.write("main", "f100(new B());");
    assert_eq!(fixture.report(), "chain:100: E0502 `B` has no method `m100`\n");
}

#[test]
fn a_type_flows_down_and_up_a_chain_of_lambdas_in_one_body() {
    let chain = lines(300, "f# = (x) => f%(x),");
    let mut fixture = Fixture::default();
    for (end, signature) in [("x", "run(v: String): String"), ("x == x", "run(v: String): Boolean")]
    {
        let body = format!("let f0 = (x) => {end},\n{chain} last = f300 in last(v)");
        fixture.write("main", &format!("function run(v) => {body};\nrun(\"text\");"));
        assert_infers(&mut fixture, &[signature]);
    }
    fixture.write(
        "main",
        &format!("function run(v) => let f0 = (x) => -x, {chain} g = f300 in g(v);"),
    );
    assert_infers(&mut fixture, &["run(v: Number): Number"]);
}

#[test]
fn a_very_wide_protocol_passes_its_arguments_to_the_types_that_are_used_as_it() {
    let protocol = with_methods("protocol P", 70, "m#(x: String): Object;");
    let types = ["type Used", "type Unused"].map(|header| with_methods(header, 70, "m#(x) => x;"));
    let mut fixture = Fixture::new(&[("protocol", &protocol), ("types", &types.concat())]);
    fixture.write("uses", &lines(5, "function u#(): P => new Used();"));
    assert_infers(&mut fixture, &["m70(x: String): String;\n}\ntype Unused {\n    m1(x: Object)"]);

    // The reason for a type is the use, although the protocol has spoken for it.
    fixture.write("main", "new Used().m7(1) + 1;");
    let diagnostics = fixture.check();
    let files = diagnostics[0].secondary.iter().map(|label| label.span.file);
    assert!(files.collect::<Vec<_>>().contains(&fixture.file("uses")), "{diagnostics:?}");

    fixture.remove("uses");
    assert_infers(&mut fixture, &["m7(x: Number): Number", "m70(x: Object)"]);
}

#[test]
fn a_runaway_macro_is_refused_at_every_call_but_a_large_one_is_not() {
    let doubling = lines(30, "def m#(x) => m%(x) + m%(x);") + "def m0(x) => x;\n";
    let others =
        "def pick(x) => match (x) { case (a: Number + b: Number) => m10(x); default => m30(x); };
        function large() => m10(1) + pick(1 + 2);";
    let text = doubling + &lines(200, "function f#() => m30(#);") + others;
    let diagnostics = with_deep_stack(|| Fixture::new(&[("a", &text)]).check());
    let places = diagnostics.iter().flat_map(|it| it.secondary.iter().chain([&it.primary]));
    let large = text.find("def pick").unwrap() as u32;
    assert!(places.into_iter().all(|label| u32::from(label.span.range.start()) < large));
    assert_eq!(diagnostics.iter().map(|it| it.code.0).collect::<Vec<_>>(), ["E0603"; 200]);
}

/// Another version of one file of a program that has all the shapes.
fn random_file(rng: &mut Rng, file: usize) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let value = pick(&["1", "\"s\"", "new A()", "new B()", "(y) => y", "missing"]);
    let end = pick(&["x", "0", "x + 1", "x.m1(x)", "f45(x)", "f20(x)", "[x]"]);
    let (class, ty) = (pick(&["A", "B"]), pick(&["Number", "String", "P", "A"]));
    match file {
        0 => {
            lines(45, "function f#(x) => x.m#(1) + f%(x);") + &format!("function f0(x) => {end};\n")
        }
        1 => format!(
            "function g(v) => let h0 = (x) => {end},\n{} z = v in h70(z);\n",
            lines(70, "h# = (x) => h%(x),")
        ),
        2 => with_methods("protocol P", 65, &format!("m#(x: {ty}): Object;")),
        3 => {
            with_methods("type A", 65, "m#(x) => 1;")
                + &format!("type B inherits A {{ m9(x) => {end}; }}\n")
        }
        4 => format!(
            "{}function u(): P => new {class}();\n",
            pick(&["", "\n", "function w(): P => new A();\n"])
        ),
        _ => format!("{{ f45(new {class}()); g({value}); new A().m60({value}); }}\n"),
    }
}

#[test]
fn property_edits_to_these_shapes_leave_no_trace() {
    with_deep_stack(|| {
        for_each_seed(1, |rng| {
            let mut script = String::new();
            for step in 0..9 {
                let file = if step < 6 { step } else { rng.usize(..6) };
                script += &format!("== write {file}\n{}", random_file(rng, file));
                match rng.u8(..4) {
                    _ if step < 5 => {}
                    0 => script += &format!("== interrupt {}\n", rng.usize(..200)),
                    _ => script += "== check\n",
                }
            }
            replay(&script);
        });
    });
}
