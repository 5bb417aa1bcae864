//! Each kind of fault is found, and the nearest correct code is accepted.

use super::Event::{Clear, Collect, Copy, Read, Write};
use super::*;

const NUMBER: Value = Value(0);
const OTHER_NUMBER: Value = Value(1);
const OBJECT: Value = Value(2);
const OTHER_OBJECT: Value = Value(3);
const A: Location = Location::Slot(0);
const B: Location = Location::Slot(1);

/// A loop whose exit stands before its body.
fn check_loop(before: &[Event], body: &[Event], after: &[Event]) -> Result<(), String> {
    let blocks = [(before, vec![1]), (&[], vec![2, 3]), (after, vec![]), (body, vec![1])];
    let blocks =
        blocks.map(|(events, successors)| EventBlock { events: events.to_vec(), successors });
    check_frame(&blocks, &[false, false, true, true])
}

#[test]
fn a_slot_that_two_live_values_share() {
    let (before, after) = ([Write(A, NUMBER)], [Read(A, NUMBER)]);
    assert_eq!(check_loop(&before, &[Write(B, OTHER_NUMBER)], &after), Ok(()));
    assert_eq!(
        check_loop(&before, &[Write(A, OTHER_NUMBER)], &after).unwrap_err(),
        "block 2: Slot(0) is read for v0, but may have lost it"
    );
}

#[test]
fn a_copy_that_comes_too_late() {
    let (copy, reuse) = (Copy { from: A, to: B }, Write(A, OTHER_NUMBER));
    let (before, read) = ([Write(A, NUMBER)], Read(B, NUMBER));
    assert_eq!(check_loop(&before, &[], &[copy.clone(), reuse.clone(), read.clone()]), Ok(()));
    assert_eq!(
        check_loop(&before, &[], &[reuse, copy, read]).unwrap_err(),
        "block 2: Slot(1) is read for v0, but holds v1"
    );
}

#[test]
fn a_live_reference_that_is_no_root() {
    let before = [Write(A, OBJECT), Write(B, NUMBER)];
    let after = [Read(B, NUMBER), Read(A, OBJECT)];
    assert_eq!(check_loop(&before, &[Collect(vec![A])], &after), Ok(()));
    assert_eq!(
        check_loop(&before, &[Collect(vec![])], &after).unwrap_err(),
        "block 2: Slot(0) is read for v2, but may have lost it"
    );
}

#[test]
fn a_root_that_the_collector_cannot_follow() {
    let (body, after) = ([Write(A, OTHER_OBJECT)], [Collect(vec![A])]);
    for before in [Clear(A), Write(A, OBJECT)] {
        assert_eq!(check_loop(&[before], &body, &after), Ok(()));
    }
    for before in [Clear(B), Write(A, NUMBER)] {
        assert_eq!(
            check_loop(&[before], &body, &after).unwrap_err(),
            "block 2: Slot(0) is a root, but may hold no reference"
        );
    }
    assert_eq!(
        check_loop(&[Clear(A), Collect(vec![A, A])], &[], &[]).unwrap_err(),
        "block 0: Slot(0) is a root twice"
    );
}
