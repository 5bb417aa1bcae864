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
        Some(code) => add_explanation(&mut page, find(&all, code)?),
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

/// Takes a code as people type or paste it: `E0301`, `e301`, `301` or `error[E0301]:`.
fn find<'a>(all: &'a [Explanation], typed: &str) -> Result<&'a Explanation, Failure> {
    let bare = typed.trim_start_matches("error").trim_start_matches("warning");
    let (letter, number) = split_code(bare.trim_matches(['[', ']', ':', ' ']));
    let has_number = |explanation: &&Explanation| split_code(explanation.code.0).1 == number;
    let mut numbered = all.iter().filter(has_number);
    // Without a letter the error is meant, which sorts before a warning of the same number.
    let has_letter = |explanation: &&Explanation| {
        letter.is_empty() || split_code(explanation.code.0).0.eq_ignore_ascii_case(letter)
    };
    numbered.clone().find(has_letter).ok_or_else(|| {
        let help = match numbered.next() {
            Some(near) => format!("did you mean `hulk explain {}`?", near.code),
            None => "`hulk explain` lists all the codes".to_owned(),
        };
        Failure::usage(format!("no diagnostic has the code `{typed}`")).with_help(help)
    })
}

/// The letters that start a code, and its number without leading zeros.
fn split_code(code: &str) -> (&str, &str) {
    let number = code.trim_start_matches(char::is_alphabetic);
    (&code[..code.len() - number.len()], number.trim_start_matches('0'))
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
