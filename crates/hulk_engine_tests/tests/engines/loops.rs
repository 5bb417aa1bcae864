//! Values that outlive a loop, whichever way its test is written.

use crate::support::prints;

/// A negated test puts the loop's exit before its body.
#[test]
fn a_number_outlives_a_loop() {
    for test in ["n != 0", "n > 0", "!(n <= 0)", "n != 0 & k != 0", "!(n == 0 | k == 0)"] {
        let function =
            format!("function f(n, k) {{ while ({test}) {{ n := n - 1; print(n); }}; k; }}");
        prints(&format!("{function} print(f(2, 100));"), "1 0 100");
    }
}

#[test]
fn a_string_outlives_a_loop() {
    prints(
        r#"function gcd(a, b, label) {
               while (b != 0) let t = b in { b := a % b; a := t; print(a); };
               label @ a;
           }
           print(gcd(12, 18, "gcd="));"#,
        "18 12 6 gcd=6",
    );
}

#[test]
fn a_vector_outlives_a_loop() {
    prints(
        "let i = 0, a = [7] in { while (i != 2) { i := i + 1; print(i); }; print(a[0]); }",
        "1 2 7",
    );
}

#[test]
fn an_outer_counter_outlives_an_inner_loop() {
    prints(
        "for (x in range(0, 3)) let i = 2 in while (i != 5) { i := i + 1; print(i); };",
        "3 4 5 3 4 5 3 4 5",
    );
}

/// In a huge function, the search for where `k` is live gives up before it gets back to the loop.
#[test]
fn a_number_outlives_a_loop_that_is_far_from_its_use() {
    let detours = "if (n > 5) print(n) else 0;".repeat(20);
    let body = format!("while (n != 0) {{ n := n - 1; print(n); }}; {detours} k;");
    prints(&format!("function f(n, k) {{ {body} }} print(f(2, 100));"), "1 0 100");
}
