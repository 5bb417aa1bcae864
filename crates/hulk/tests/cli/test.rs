//! `hulk test`.

use expect_test::expect;
use hulk_source::Encoding;

use crate::sandbox::Sandbox;

#[test]
fn every_kind_of_test_is_found() {
    let sandbox = Sandbox::new(&[
        ("output.hulk", "{ print(\"a  \"); print(1); }"),
        ("output.expected", "a\r\n1 \r\n\r\n"),
        ("v1.2.hulk", "print(x);"),
        ("v1.2.exit", "3"),
        ("notepad.hulk", "print(\"ñ\");"),
        ("untested.hulk", "print("),
        ("project/hulk.toml", ""),
        ("project/main.hulk", "print(one());"),
        ("project/one.hulk", "function one() => 1;"),
        ("project/main.expected", "1"),
        ("project.expected", "1"),
    ]);
    sandbox.write("notepad.expected", Encoding::Utf16LittleEndian.encode("ñ\r\n"));
    assert_eq!(sandbox.hulk("test").success(), "5 passed, 0 failed\n");
    assert_eq!(sandbox.hulk("test v1.2.hulk").success(), "1 passed, 0 failed\n");
    sandbox.hulk("test untested.hulk").says(66, "no tests were found");
    sandbox.hulk("test . missing").says(66, "cannot read `missing`");
}

#[test]
fn a_folder_is_one_test_unless_several_files_have_results() {
    let sandbox = Sandbox::new(&[
        ("main.hulk", "print(one());"),
        ("main.expected", "1"),
        ("one.hulk", "function one() => 1;"),
    ]);
    assert_eq!(sandbox.hulk("test").success(), "1 passed, 0 failed\n");
    sandbox.write("one.exit", "0");
    sandbox.hulk("test").says(1, "1 passed, 1 failed");
}

#[test]
fn each_failure_says_what_differs() {
    let sandbox = Sandbox::new(&[
        ("a.hulk", "for (i in range(0, 3)) print(i);"),
        ("a.expected", "0\none\n2\n"),
        ("b.hulk", "print(1);"),
        ("b.exit", "3"),
        ("c.hulk", "print(1);"),
        ("c.exit", "three"),
    ]);
    expect![[r#"
        FAIL a.hulk: the output differs
        --- expected
        +++ printed
        @@ -1,3 +1,3 @@
         0
        -one
        +1
         2

        FAIL b.hulk: exit code 0, expected 3

        FAIL c.hulk: `c.exit` must hold one number

        0 passed, 3 failed
        [exit 1]
    "#]]
    .assert_eq(&sandbox.hulk("test").transcript());
    assert_eq!(sandbox.hulk("test --format json").json()[3]["failed"], 3);
}

#[test]
fn right_output_does_not_excuse_a_crash_or_a_hang() {
    let sandbox = Sandbox::new(&[
        ("crash.hulk", "{ print(1); [1][1]; }"),
        ("crash.expected", "1"),
        ("hang.hulk", "while (true) 1;"),
        ("hang.expected", ""),
    ]);
    sandbox.hulk("test crash.hulk").says(1, "exit code 4, expected 0\n  error[R0002]");
    sandbox.hulk("test hang.hulk --timeout 1").says(1, "still running after 1 second");
}
