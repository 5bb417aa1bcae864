//! The bytecode that the interpreter runs.

use expect_test::{Expect, expect};
use hulk_ir::Module;

use crate::support::{run_all_ways, verified};

fn check(text: &str, expected: Expect) {
    let module: Module = text.parse().unwrap();
    let bytecode = hulk_vm::disassemble(verified(&module));
    expected.assert_eq(&format!("{bytecode}---\n{}", run_all_ways(&module)));
}

#[test]
fn a_loop_has_no_moves_and_ends_in_its_own_test() {
    check(
        "class V#4 of float
         function main#0() -> any
           v0 = float 1.5
           v1 = vector_of V#4(v0, v0)
           v2 = length(v1)
           v3 = int 0
           v4 = int 1
           jump block1(v3, v0)
         block1(v5: int, v6: float):
           v7 = int.less(v5, v2)
           branch v7, block2, block3
         block2:
           v8 = int.check_index(v1, v5)
           v9 = get_element float(v1, v8)
           v10 = float.multiply(v9, v0)
           v11 = float.add(v6, v10)
           v12 = int.add(v5, v4)
           jump block1(v12, v11)
         block3:
           v13 = float.box(v6)
           print(v13)
           return v13",
        expect![[r#"
            function main (registers: 7)
                 2  Load                    r0 <- 1.5
                 3  Load                    r1 <- 1.5
                 4  Load                    r2 <- 1.5
                 5  VectorOf                r1 <- V, (r1, r2)
                 6  Get                     r2 <- r1, +8
                 7  Load                    r3 <- 0
                 8  Load                    r4 <- 1.5
                 9  IfIntLess               r3, r2, then 10 else 14
                10  GetAtInt                r5 <- r1, r3
                11  FloatMultiplyAdd        r4 <- r5, r0, r4
                12  StepInt                 r3, r2, then 10 else 14
                13  IfIntLess               r3, r2, then 10 else 14
                14  BoxFloat                r0 <- r4
                15  Builtin                 r1 <- print, (r0)
                16  Return                  r0
            ---
            6
        "#]],
    );
}

#[test]
fn arguments_that_trade_places_move_through_a_spare_register() {
    check(
        r#"function main#0() -> any
           v0 = string "a"
           v1 = string "b"
           v2 = string "c"
           v3 = int 4
           v4 = call rotate#1(v0, v1, v2, v3)
           print(v4)
           return v4
         function rotate#1(v0: any, v1: any, v2: any, v3: int) -> any
           jump block1(v0, v1, v2, v3)
         block1(v4: any, v5: any, v6: any, v7: int):
           v8 = int 1
           v9 = int.less_equal(v8, v7)
           branch v9, block2, block3
         block2:
           v10 = int.subtract(v7, v8)
           jump block1(v5, v6, v4, v10)
         block3:
           v11 = concatenate(v4, v5, v6)
           return v11"#,
        expect![[r#"
            function main (registers: 5)
                 2  LoadString              r0 <- "a"
                 3  LoadString              r1 <- "b"
                 4  LoadString              r2 <- "c"
                 5  Load                    r3 <- 4
                 6  Pass                    10, r3
                 7  CallFunction            r0 <- (r0, r1, r2), rotate
                 8  Builtin                 r1 <- print, (r0)
                 9  Return                  r0

            function rotate (registers: 5)
                10  IfIntLessConstant       r3, 1, then 17 else 11
                11  IntAddConstant          r3 <- r3, -1
                12  Move                    r4 <- r0
                13  Move                    r0 <- r1
                14  Move                    r1 <- r2
                15  Move                    r2 <- r4
                16  IfIntLessConstant       r3, 1, then 17 else 11
                17  Builtin                 r0 <- concatenate, (r0, r1, r2)
                18  Return                  r0
            ---
            bca
        "#]],
    );
}
