//! The samples under `test_data`, and the golden files beside them.

use std::fs;
use std::path::{Path, PathBuf};

/// The path and text of each file in `test_data/{area}` with this `extension`, in order.
pub fn samples(area: &str, extension: &str) -> Vec<(PathBuf, String)> {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../test_data").join(area);
    let entries = fs::read_dir(&directory).unwrap_or_else(|error| panic!("{area}: {error}"));
    let paths = entries.map(|entry| entry.expect("a readable directory").path());
    let mut samples: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|ending| ending == extension))
        .map(|path| (path.clone(), fs::read_to_string(path).expect("a sample in UTF-8")))
        .collect();
    assert!(!samples.is_empty(), "test_data/{area} has no .{extension} files");
    samples.sort();
    samples
}

/// Compares what `render` makes of each sample with the file beside it that ends in `golden`.
/// `UPDATE_EXPECT=1` rewrites those files instead.
pub fn check_goldens(area: &str, extension: &str, golden: &str, render: impl Fn(&str) -> String) {
    for (path, text) in samples(area, extension) {
        expect_test::expect_file![path.with_extension(golden)].assert_eq(&render(&text));
    }
}
