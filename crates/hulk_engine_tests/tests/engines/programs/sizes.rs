//! Programs that are very deep, long or wide, yet within the limits, run on both engines.

use hulk_runtime::RunOptions;
use hulk_source::with_deep_stack;

use super::Checked;
use crate::support::{optimized, run};

fn output(text: &str) -> String {
    with_deep_stack(|| run(&optimized(&Checked::new(text).lower()), &RunOptions::default(), b""))
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|index| line(index) + "\n").collect()
}

#[test]
fn nine_thousand_chained_operators() {
    let chain = |first, step: &str| output(&format!("print({first}{});", step.repeat(9000)));
    assert_eq!(chain("0", " + 1"), "9000\n");
    assert_eq!(chain("2", " ^ 1"), "2\n");
    assert_eq!(chain("true", " & true"), "true\n");
    assert_eq!(chain("\"\"", " @ 1"), "1".repeat(9000) + "\n");
}

#[test]
fn three_thousand_nested_lets() {
    let text = format!("let x = 0 in {}print(x);", "let x = x + 1 in ".repeat(3000));
    assert_eq!(output(&text), "3000\n");
}

#[test]
fn a_string_of_ten_megabytes() {
    let long = "ñ12345678".repeat(1 << 20);
    assert!(output(&format!("print(\"{long}\" @ 1);")) == long + "1\n");
}

#[test]
fn a_hierarchy_two_thousand_deep() {
    let text = "type T0(x) { x = x; get() => self.x; }".to_owned()
        + &lines(2000, |n| format!("type T{n} inherits T{} {{}}", n - 1))
        + "let t: T0 = new T2000(7) in print(t.get() @@ (t is T1000) @@ (new T999(1) is T1000));";
    assert_eq!(output(&text), "7 true false\n");
}

#[test]
fn a_live_list_of_three_million_nodes() {
    let text = "
        type List { rest(): List => self; }
        type Node(rest: List) inherits List { rest = rest; rest(): List => self.rest; }
        let list = new List(), length = 0 in {
            for (i in range(0, 3e6)) list := new Node(list);
            while (list is Node) { list := list.rest(); length := length + 1; };
            print(length);
        }";
    assert_eq!(output(text), "3000000\n");
}

#[test]
fn a_vector_that_no_memory_holds_is_a_run_time_error() {
    let output = output("{ print(1); print(new Number[1e15]); }");
    assert!(output.starts_with("1\nerror[") && output.contains("out of memory"), "{output}");
}

/// The sets of classes that `is` tests must not list every pair of a type and a protocol.
#[test]
fn hundreds_of_protocols_that_hundreds_of_types_conform_to() {
    const COUNT: usize = 200;
    let alike =
        lines(COUNT, |n| format!("protocol P{n} {{ m(): Number; }} type T{n} {{ m() => {n}; }}"));
    let inherited = format!("type T0 {{ {} }}", lines(COUNT, |n| format!("m{n}() => {n};")))
        + &lines(COUNT, |n| {
            format!("protocol P{n} {{ m{n}(): Number; }} type T{n} inherits T0 {{}}")
        });
    let tests = lines(COUNT, |n| format!("print(has(new T{n}()) is P{n} & !(has({n}) is P{n}));"));
    for declarations in [alike, inherited] {
        let text = format!("{declarations} function has(x: Object): Object => x; {{ {tests} }}");
        let module = Checked::new(&text).lower();
        assert_eq!(module.class_sets.iter().map(|set| set.roots.len()).sum::<usize>(), COUNT);
        assert_eq!(run(&module, &RunOptions::default(), b""), "true\n".repeat(COUNT));
    }
}
