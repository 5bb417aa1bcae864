//! Writes findings as tests, in the layout of `hulk test`.

use std::fs;
use std::hash::BuildHasher;
use std::path::Path;

use rustc_hash::FxBuildHasher;

use crate::Error;
use crate::findings::Finding;
use crate::report::Report;

impl Report {
    /// With several compilers, each has a directory of its own inside `directory`.
    pub fn save(&self, directory: &Path) -> Result<(), Error> {
        for (number, result) in (1..).zip(&self.results) {
            let plain_name = result.name.replace(|it: char| !it.is_alphanumeric(), "-");
            let own = directory.join(format!("{number}-{}", plain_name.trim_matches('-')));
            for finding in &result.findings {
                save_finding(finding, if self.results.len() == 1 { directory } else { &own })?;
            }
        }
        Ok(())
    }
}

fn save_finding(finding: &Finding, directory: &Path) -> Result<(), Error> {
    let case = &finding.example.case;
    // A name comes from the program, so that one run never replaces the tests of another.
    let stem = format!(
        "{}-{:08x}",
        finding.example.fault.name(),
        FxBuildHasher.hash_one(&case.text) as u32
    );
    let exit_code = (case.expected.exit_code != 0 || case.expected.output.is_none())
        .then(|| format!("{}\n", case.expected.exit_code));
    let files = [
        ("hulk", Some(&case.text)),
        ("expected", case.expected.output.as_ref()),
        ("exit", exit_code.as_ref()),
        ("in", case.input.as_ref()),
    ];
    for (ending, text) in files {
        let path = directory.join(&stem).with_extension(ending);
        // The user may have edited one that is there.
        if let Some(text) = text.filter(|_| !path.exists()) {
            let written = fs::create_dir_all(directory).and_then(|()| fs::write(&path, text));
            written.map_err(|cause| Error::CannotWrite { path, cause })?;
        }
    }
    Ok(())
}
