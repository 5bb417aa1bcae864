//! Chooses how to test each class set in constant time.

use std::ops::Range;

use hulk_ir::{ClassId, Hierarchy, Module};

/// Up to this many runs of tags are compared one by one.
const FEW_RUNS: usize = 2;

pub(super) struct ClassTest {
    pub(super) has_floats: bool,
    pub(super) has_integers: bool,
    pub(super) has_booleans: bool,
    /// The test of a value that has a header.
    pub(super) tags: TagTest,
}

pub(super) enum TagTest {
    Runs(Vec<Range<u32>>),
    /// Where its row starts in the table of bits.
    Row(usize),
}

/// The test for each of the module's sets, and the table of bits that some of them read.
pub(super) fn class_tests(module: &Module, hierarchy: &Hierarchy) -> (Vec<ClassTest>, Vec<u32>) {
    let immediates =
        [ClassId::NUMBER, ClassId::INTEGER, ClassId::BOOLEAN].map(|class| hierarchy.tag(class));
    // One more tag stands for the values that have no header.
    let row_words = (module.classes.len() + 1).div_ceil(u32::BITS as usize);
    let mut bits = Vec::new();
    let tests = module.class_sets.iter().map(|set| {
        let mut runs = hierarchy.tags_in(set);
        let [has_floats, has_integers, has_booleans] =
            immediates.map(|tag| runs.iter().any(|run| run.contains(&tag)));
        runs.retain(|run| !run.clone().all(|tag| immediates.contains(&tag)));
        let tags = if runs.len() <= FEW_RUNS {
            TagTest::Runs(runs)
        } else {
            let row = bits.len();
            bits.resize(row + row_words, 0);
            for tag in runs.into_iter().flatten() {
                bits[row + (tag / u32::BITS) as usize] |= 1 << (tag % u32::BITS);
            }
            TagTest::Row(row)
        };
        ClassTest { has_floats, has_integers, has_booleans, tags }
    });
    (tests.collect(), bits)
}
