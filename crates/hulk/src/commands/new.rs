//! `hulk new`: a small project that checks, runs and passes its test.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use hulk_project::{Language, list_sources};
use hulk_render::Tone;

use crate::arguments::Shared;
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

/// The names and texts of some files in one directory of `starter`.
macro_rules! starter {
    ($directory:literal: $($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../starter/", $directory, "/", $name)))),*]
    };
}

fn starter(language: Language) -> &'static [(&'static str, &'static str)] {
    match language {
        Language::Hulk => {
            starter!("hulk": "hulk.toml", "main.hulk", "shapes.hulk", "main.expected")
        }
        Language::Yapl => starter!("yapl": "main.yapl", "main.expected"),
        Language::P => starter!("p": "main.p", "main.expected"),
        Language::Lis => starter!("lis": "main.lis", "main.expected"),
    }
}

const NEXT_STEPS: [(&str, &str); 3] = [
    ("hulk run", "run it"),
    ("hulk check --watch", "see errors as you save"),
    ("hulk test", "compare its output with main.expected"),
];

pub(super) fn execute(directory: &Path, shared: &Shared) -> Result<Exit, Failure> {
    let files = starter(shared.language.unwrap_or(Language::Hulk));
    // A manifest would also change the meaning of any source that is already there.
    let mut taken = files.iter().map(|(name, _)| directory.join(name));
    let sources = || list_sources(&[directory.to_owned()], None).files.into_iter().next();
    if let Some(taken) = taken.find(|path| path.exists()).or_else(|| Some(sources()?.0)) {
        let headline = format!("cannot start a project where `{}` already is", taken.display());
        return Err(Failure::new(Exit::File, headline).with_help("name a new or empty directory"));
    }
    fs::create_dir_all(directory).map_err(|error| Failure::cannot_write(directory, &error))?;
    for (name, text) in files {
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
