//! The `pretty` format: a headline, the source with its labels, and help.

use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle, Severity};
use codespan_reporting::term::{self, Config};

use crate::excerpt::{CONTEXT_LINES, Excerpts};
use crate::{Message, Page, printable};

/// The most labels, notes, and lines in a note. A cycle of inheritance can have thousands of members.
const MOST_DETAILS: usize = 30;

pub(crate) fn add_message(page: &mut Page, message: &Message<'_>) {
    // A file that could not be decoded has no text to show.
    let marks = message.marks.iter().filter(|mark| !mark.source.text.is_empty());
    let marks: Vec<_> = marks.take(MOST_DETAILS).collect();
    let excerpts = Excerpts::new(&marks);
    let labels = marks.iter().enumerate().map(|(index, mark)| {
        let style = if index == 0 { LabelStyle::Primary } else { LabelStyle::Secondary };
        let (file, range) = excerpts.locate(mark);
        Label::new(style, file, range).with_message(printable::line(mark.label))
    });

    let notes = message.notes.iter().take(MOST_DETAILS);
    let mut notes: Vec<_> = notes.map(|text| note("note: ", text.lines())).collect();
    if message.call_stack.len() > 1 {
        let frames =
            message.call_stack.iter().map(|frame| format!("\n  {}", printable::line(frame)));
        notes.push(format!("call stack:{}", frames.collect::<String>()));
    }
    notes.extend(message.help.iter().map(|text| note("help: ", text.lines())));

    let diagnostic = Diagnostic {
        severity: if message.is_warning { Severity::Warning } else { Severity::Error },
        code: message.code.clone(),
        message: printable::line(&message.headline).into_owned(),
        labels: labels.collect(),
        notes,
    };
    let config = Config {
        start_context_lines: CONTEXT_LINES as usize,
        end_context_lines: CONTEXT_LINES as usize,
        ..Config::default()
    };
    term::emit_to_write_style(&mut page.buffer, &config, &excerpts, &diagnostic)
        .expect("the excerpts hold every labelled line");
}

fn note<'a>(heading: &str, lines: impl Iterator<Item = &'a str>) -> String {
    let lines: Vec<_> = lines.take(MOST_DETAILS).map(printable::line).collect();
    format!("{heading}{}", lines.join(&format!("\n{:1$}", "", heading.len())))
}
