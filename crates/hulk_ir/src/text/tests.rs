//! What the parser and the verifier say about a module that is wrong.

use expect_test::expect;

use crate::{Module, verify};

#[test]
fn each_fault_is_named() {
    let bodies = [
        "v0 = float.fly(v0)",
        "v0 = call g#1\nreturn v0",
        "v0 = string \"open",
        "v0 = print(v0)",
        "v0 = unset",
        "return v99999999",
        "return v0",
        "v0 = int 1\nreturn v0",
        "v0 = unset\nv0 = unset\nreturn v0",
        "jump block7",
        "v0 = bool true\nbranch v0, block2, block1\nblock1:\njump block2\nblock2:\njump block1",
        "jump block2\nblock1:\nunreachable\nblock2:\njump block1",
    ];
    let modules = bodies.map(|body| format!("function f#0() -> any\n{body}"));
    let declarations = ["class A#5", "class A#4 inherits A#4", "field x#0: int", ""];
    let with_entry = [
        "selector m#0() -> any",
        "class Number#0 of float",
        "class A#4\nfield x#0: int\nfield y#0: int",
        "class A#4\nfield x#0: int\nclass B#5\nfield y#0: int",
    ];
    let with_entry = with_entry.map(|text| format!("{text}\nfunction f#0() -> any\nunreachable"));
    let fault = |text: &str| match text.parse::<Module>() {
        Ok(module) => format!("{}\n", verify(&module).unwrap_err()),
        Err(error) => format!("{error}\n"),
    };
    let faults: String = modules
        .iter()
        .chain(&with_entry)
        .map(String::as_str)
        .chain(declarations)
        .map(fault)
        .collect();
    expect![[r#"
        line 2: expected an operation at `float.fly(v0)`
        line 2: `g#1` is not declared
        line 2: expected a well-formed string at `"open`
        line 2: the operation has no result
        line 2: the last block has no terminator
        line 2: v99999999 has too high a number
        in `f`: block0: v0 is used where it may be undefined
        in `f`: block0: v0 is int, not any
        in `f`: block0: v0 is defined twice
        in `f`: an edge has a bad target
        in `f`: block2: the loop at block1 has a second way in
        in `f`: no earlier block leads to block1
        the selector `m` has no receiver
        `Number` is the wrong kind of class
        a field is not listed exactly once
        `A` lists another class's field
        line 1: `A#5` should be number 4
        line 1: the class is its own ancestor
        line 1: expected a declaration at `field x#0: int`
        the entry must be a function without parameters
    "#]]
    .assert_eq(&faults);
}

#[test]
fn property_damaged_text_never_panics() {
    let samples =
        ["whole", "guards"].map(|area| hulk_testing::samples(&format!("ir/{area}"), "ir"));
    let samples = samples.concat();
    hulk_testing::for_each_seed(500, |random| {
        let mut text: Vec<char> = samples[random.usize(..samples.len())].1.chars().collect();
        for _ in 0..random.u8(1..4) {
            let (to, from) = (random.usize(..text.len()), random.usize(..text.len()));
            text[to] = if text[to].is_numeric() { random.digit(10) } else { text[from] };
        }
        if let Ok(module) = String::from_iter(text).parse::<Module>()
            && verify(&module).is_ok()
        {
            assert_eq!(format!("{module:#}").parse(), Ok(module));
        }
    });
}
