//! Which bodies an edit makes the checker look at again.

use crate::YAPL;

const PROGRAM: &str = "
class Counter {
    step : Int <- 1;
    count : Int;
    next() : Int { count <- count + step };
    broken() : String { 0 };
};
class Main inherits IO {
    twice(c : Counter) : Int { c.next() + c.next() };
    main() : Object { out_int(twice(new Counter)) };
};";

fn rechecked(old: &str, new: &str) -> usize {
    YAPL.rechecked_by_edit(PROGRAM, old, new)
}

#[test]
fn layout_and_comments_recheck_nothing() {
    assert_eq!(rechecked("class Counter {", "-- counts\n\nclass Counter {"), 0);
    assert_eq!(rechecked("count + step", "count (* so far *) +\n\n step"), 0);
}

#[test]
fn an_edit_to_a_body_rechecks_it_alone() {
    assert_eq!(rechecked("count + step", "count + 2 * step"), 1);
    assert_eq!(rechecked("count + step", "count + \"wrong\""), 1);
    assert_eq!(rechecked("count + step", "count +"), 1);
    assert_eq!(rechecked("<- 1;", "<- 10;"), 1);
}

#[test]
fn a_new_method_rechecks_only_itself() {
    assert_eq!(rechecked("count : Int;", "count : Int; reset() : Int { count <- 0 };"), 1);
}

#[test]
fn a_changed_signature_rechecks_its_users_too() {
    assert_eq!(rechecked("next() : Int", "next() : Object"), 2);
    assert_eq!(rechecked("twice(c : Counter)", "twice(c : Counter, n : Int)"), 2);
    assert_eq!(rechecked("step : Int", "step : Bool"), 2);
}
