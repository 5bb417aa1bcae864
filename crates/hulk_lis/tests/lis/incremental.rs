//! A program is one body, which only a change of substance makes the checker look at again.

use crate::LIS;

const PROGRAM: &str = "x := 1; y := x + z";

#[test]
fn layout_and_comments_recheck_nothing() {
    assert_eq!(LIS.rechecked_by_edit(PROGRAM, "; ", "; // one\n\n"), 0);
}

#[test]
fn any_other_edit_rechecks_the_program() {
    assert_eq!(LIS.rechecked_by_edit(PROGRAM, "z", "2"), 1);
}
