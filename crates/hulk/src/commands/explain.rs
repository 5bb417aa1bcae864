//! `hulk explain`: the long form of a diagnostic.

use hulk_render::{Page, Tone};
use hulk_source::{Explanation, Passage, Verdict, parse_explanations};

use crate::arguments::Shared;
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

pub(super) fn execute(code: Option<&str>, shared: &Shared) -> Result<Exit, Failure> {
    let mut all: Vec<_> = hulk_project::explanations().collect();
    all.extend(parse_explanations(hulk_runtime::EXPLANATIONS));
    all.sort_by_key(|explanation| explanation.code);
    let output = Reporter::new(&shared.display, Stream::Output);
    let mut page = output.page();
    match code {
        Some(code) => {
            // People paste it with its brackets.
            let bare = code.trim_start_matches("error").trim_start_matches("warning");
            let bare = bare.trim_matches(['[', ']', ':', ' ']);
            let found =
                all.iter().find(|explanation| explanation.code.0.eq_ignore_ascii_case(bare));
            let unknown = || {
                Failure::usage(format!("no diagnostic has the code `{code}`"))
                    .with_help("`hulk explain` lists all the codes")
            };
            add_explanation(&mut page, found.ok_or_else(unknown)?);
        }
        None => {
            for explanation in all {
                page.text(Tone::Strong, explanation.code.0);
                page.line(Tone::Plain, &format!("  {}", explanation.title));
            }
        }
    }
    output.send(&page)?;
    Ok(Exit::Success)
}

fn add_explanation(page: &mut Page, explanation: &Explanation) {
    page.line(Tone::Strong, &format!("{}: {}", explanation.code, explanation.title));
    for passage in explanation.passages() {
        page.line(Tone::Plain, "");
        let (text, indent) = match passage {
            Passage::Prose(prose) => (prose, ""),
            Passage::Example(example) => {
                match example.verdict {
                    Some(Verdict::Wrong) => page.line(Tone::Bad, "Wrong:"),
                    Some(Verdict::Right) => page.line(Tone::Good, "Right:"),
                    None => {}
                }
                (example.source, "    ")
            }
        };
        for line in text.lines() {
            page.line(Tone::Plain, format!("{indent}{line}").trim_end());
        }
    }
}
