//! What `hulk dump types` and `hulk dump expanded` show for the samples in `test_data/sema`.

use hulk_testing::check_goldens;

use crate::fixture::Fixture;

fn checked(text: &str) -> Fixture {
    let mut fixture = Fixture::new(&[("main", text)]);
    assert_eq!(fixture.report(), "");
    fixture
}

#[test]
fn inferred_signatures() {
    check_goldens("sema/types", "hulk", "types", |text| checked(text).types());
}

#[test]
fn expansions() {
    check_goldens("sema/expanded", "hulk", "expanded", |text| {
        let expanded = checked(text).expanded();
        // What is shown is a program too.
        checked(&expanded);
        expanded
    });
}
