//! Output that is gathered and then written in one piece, so that a screen never flickers.

use std::io::Write;
use std::time::Duration;

use codespan_reporting::term::termcolor::{Buffer, Color, ColorSpec, WriteColor};
use similar::TextDiff;

use crate::printable;

const MOST_DIFF_LINES: usize = 60;

/// After this time, the search for the shortest diff stops and a longer one is shown.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// What a piece of text means, which decides its colour.
#[derive(Clone, Copy)]
pub enum Tone {
    Plain,
    Strong,
    Faint,
    Good,
    Warning,
    Bad,
}

pub struct Page {
    /// Writing to it cannot fail.
    pub(crate) buffer: Buffer,
}

impl Page {
    pub fn plain() -> Page {
        Page { buffer: Buffer::no_color() }
    }

    /// A page whose tones are written as ANSI escapes.
    pub fn coloured() -> Page {
        Page { buffer: Buffer::ansi() }
    }

    /// An empty page that is coloured if this one is.
    pub fn blank(&self) -> Page {
        if self.buffer.supports_color() { Page::coloured() } else { Page::plain() }
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.buffer.as_slice()
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(self.as_bytes()).expect("only text is added to a page")
    }

    /// Adds a piece of a line. Whatever it holds, it cannot command the terminal.
    pub fn text(&mut self, tone: Tone, text: &str) {
        let mut style = ColorSpec::new();
        match tone {
            Tone::Plain => return self.raw(&printable::line(text)),
            Tone::Strong => style.set_bold(true),
            Tone::Faint => style.set_dimmed(true),
            Tone::Good => style.set_fg(Some(Color::Green)),
            Tone::Warning => style.set_fg(Some(Color::Yellow)),
            Tone::Bad => style.set_fg(Some(Color::Red)),
        };
        let _ = self.buffer.set_color(&style);
        self.raw(&printable::line(text));
        let _ = self.buffer.reset();
    }

    pub fn line(&mut self, tone: Tone, text: &str) {
        self.text(tone, text);
        self.raw("\n");
    }

    /// Adds an object as a line of JSON.
    pub fn json(&mut self, object: &impl serde::Serialize) {
        let line = serde_json::to_string(object).expect("our objects have only strings as keys");
        self.raw(&printable::json(&line));
        self.raw("\n");
    }

    /// Adds the first lines in which two texts differ, with a few around them.
    pub fn diff(&mut self, names: [&str; 2], texts: [&str; 2]) {
        self.diff_up_to(MOST_DIFF_LINES, names, texts);
    }

    /// Like [`Page::diff`], however long it gets.
    pub fn whole_diff(&mut self, names: [&str; 2], texts: [&str; 2]) {
        self.diff_up_to(usize::MAX, names, texts);
    }

    fn diff_up_to(&mut self, limit: usize, [old_name, new_name]: [&str; 2], [old, new]: [&str; 2]) {
        self.line(Tone::Bad, &format!("--- {old_name}"));
        self.line(Tone::Good, &format!("+++ {new_name}"));
        let diff = TextDiff::configure().timeout(DIFF_TIME).diff_lines(old, new);
        let diff = diff.unified_diff().to_string();
        let mut lines = diff.split_terminator('\n');
        for line in lines.by_ref().take(limit) {
            let tone = match line.as_bytes().first() {
                Some(b'-') => Tone::Bad,
                Some(b'+') => Tone::Good,
                Some(b'@' | b'\\') => Tone::Faint,
                _ => Tone::Plain,
            };
            self.line(tone, line.trim_end_matches('\r'));
        }
        match lines.count() {
            0 => {}
            rest => self.line(Tone::Faint, &format!("… and {rest} more lines")),
        }
    }

    fn raw(&mut self, text: &str) {
        let _ = self.buffer.write_all(text.as_bytes());
    }
}
