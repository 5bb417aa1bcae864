//! `hulk new`: a small project that checks, runs and passes its test.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use hulk_project::{MANIFEST, list_sources};
use hulk_render::Tone;

use crate::arguments::Shared;
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

const FILES: [(&str, &str); 4] = [
    (MANIFEST, include_str!("../../starter/hulk.toml")),
    ("main.hulk", include_str!("../../starter/main.hulk")),
    ("shapes.hulk", include_str!("../../starter/shapes.hulk")),
    ("main.expected", include_str!("../../starter/main.expected")),
];

const NEXT_STEPS: [(&str, &str); 3] = [
    ("hulk run", "run it"),
    ("hulk check --watch", "see errors as you save"),
    ("hulk test", "compare its output with main.expected"),
];

pub(super) fn execute(directory: &Path, shared: &Shared) -> Result<Exit, Failure> {
    // A manifest would also change the meaning of any source that is already there.
    let mut taken = FILES.iter().map(|(name, _)| directory.join(name));
    let sources = || list_sources(&[directory.to_owned()], None).files.into_iter().next();
    if let Some(taken) = taken.find(|path| path.exists()).or_else(|| Some(sources()?.0)) {
        let headline = format!("cannot start a project where `{}` already is", taken.display());
        return Err(Failure::new(Exit::File, headline).with_help("name a new or empty directory"));
    }
    fs::create_dir_all(directory).map_err(|error| Failure::cannot_write(directory, &error))?;
    for (name, text) in FILES {
        let path = directory.join(name);
        File::create_new(&path)
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| Failure::cannot_write(&path, &error))?;
    }

    let output = Reporter::new(&shared.display, Stream::Output);
    let mut page = output.page();
    page.line(Tone::Plain, &format!("Created a project in `{}`. From there:", directory.display()));
    for (command, purpose) in NEXT_STEPS {
        page.text(Tone::Strong, &format!("  {command:<22}"));
        page.line(Tone::Plain, purpose);
    }
    output.send(&page)?;
    Ok(Exit::Success)
}
