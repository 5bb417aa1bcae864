//! Several files that are named as one program.

use std::process::Command;

use crate::sandbox::{Sandbox, finish};

const MAIN: &str = "class Main inherits IO {\n  main() : Object { out_int((new Lib).half(4)).out_int((new Lib).half(0)) };\n};";
const LIBRARY: &str =
    "-- ñ\nclass Lib {\n  half(n : Int) : Int { 8 / (n + 4) };\n}; -- No line end follows.";

fn yapl(library: &str) -> Sandbox {
    Sandbox::new(&[("main.cl", MAIN), ("lib.cl", library)])
}

#[test]
fn yapl_files_run_and_build_as_one_program_in_any_order() {
    let sandbox = yapl(LIBRARY);
    assert_eq!(sandbox.hulk("run main.cl lib.cl").success(), "12");
    assert_eq!(sandbox.hulk("run lib.cl main.cl --engine vm").success(), "12");
    sandbox.hulk("build main.cl lib.cl").success();
    assert_eq!(finish(&mut Command::new(sandbox.path("main")), b"").success(), "12");
    sandbox.hulk("check --together .").says(0, "no errors");
    sandbox.hulk("check main.cl lib.cl").says(3, "`Lib`");
}

#[test]
fn each_error_is_in_its_own_file() {
    let failing = yapl(&LIBRARY.replace("n + 4", "n")).hulk("run main.cl lib.cl");
    failing.says(4, "lib.cl:3:27");
    failing.says(4, "main.cl:2:");

    let sandbox = yapl("class Lib { half(n : String) : Int { 1 }; };");
    let report = sandbox.hulk("check --together main.cl lib.cl");
    report.says(3, "main.cl:2:44");
    report.says(3, "lib.cl:1:");

    // Laid end to end, these two would be a correct program.
    let sandbox = yapl(&format!("{LIBRARY}\n(* open"));
    sandbox.write("main.cl", format!("-- *)\n{MAIN}"));
    sandbox.hulk("run main.cl lib.cl --format short").says(1, "lib.cl:5:1");
}

#[test]
fn hulk_files_are_joined_only_on_request() {
    let sandbox = Sandbox::new(&[
        ("lib/twice.hulk", "function twice(n) => n * 2;"),
        ("one.hulk", "print(twice(1));"),
        ("two.hulk", "print(twice(2));"),
    ]);
    assert_eq!(sandbox.hulk("run two.hulk lib").success(), "4\n");
    sandbox.hulk("check --together one.hulk lib/twice.hulk").says(0, "no errors");
    sandbox.hulk("check one.hulk lib/twice.hulk").says(3, "undefined function `twice`");
    sandbox.hulk("run one.hulk two.hulk lib").says(3, "main expression");
    sandbox.hulk("build one.hulk lib/twice.hulk -o lib/twice.hulk").says(64, "would replace");
}

#[test]
fn files_that_cannot_be_one_program_are_refused() {
    let sandbox =
        Sandbox::new(&[("a.lis", "skip"), ("b.lis", "skip"), ("c.hulk", "1;"), ("d.cl", MAIN)]);
    sandbox.hulk("run a.lis b.lis").says(64, "cannot be one program");
    sandbox.hulk("run c.hulk d.cl").says(64, "cannot be one program");
    sandbox.hulk("run c.hulk missing.hulk").says(66, "cannot read `missing.hulk`");
}
