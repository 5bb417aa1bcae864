//! Reads whole inputs: from a terminal with editing, history and completion, or else line by line.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::Arc;

use hulk_ide::repl::{Progress, Session, progress};
use hulk_source::TextSize;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::{COMMANDS, command};
use crate::exit::{Exit, Failure};

const FIRST_PROMPT: &str = "hulk> ";
const NEXT_PROMPT: &str = "  ... ";
const HISTORY_LENGTH: usize = 1_000;
const UTF_16_MARKS: [&[u8]; 2] = [b"\xFF\xFE", b"\xFE\xFF"];
const INDENTATION: &str = "    ";

pub(super) struct Prompt {
    /// `None` if the input is no terminal.
    editor: Option<Editor<Helper, FileHistory>>,
    history: Option<PathBuf>,
    /// Lines that were read ahead.
    piped: VecDeque<String>,
}

enum Line {
    Text(String),
    Dropped,
    End,
}

fn cannot_read(error: impl std::fmt::Display) -> Failure {
    Failure::new(Exit::File, format!("cannot read the input: {error}"))
}

impl Prompt {
    pub(super) fn new() -> Result<Prompt, Failure> {
        if !io::stdin().is_terminal() {
            return Ok(Prompt { editor: None, history: None, piped: VecDeque::new() });
        }
        // Ctrl-C reaches both the running input's process and this one, which must outlive it.
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::default())
            .map_err(cannot_read)?;
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_LENGTH).map_err(cannot_read)?.build();
        let mut editor = Editor::with_config(config).map_err(cannot_read)?;
        let history = match std::env::var_os("HULK_HISTORY") {
            Some(path) => Some(PathBuf::from(path)).filter(|path| !path.as_os_str().is_empty()),
            None => std::env::home_dir().map(|home| home.join(".hulk_history")),
        };
        if let Some(path) = &history {
            // There is none at first.
            let _ = editor.load_history(path);
        }
        Ok(Prompt { editor: Some(editor), history, piped: VecDeque::new() })
    }

    pub(super) fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next input that is not blank, or `None` at the end.
    pub(super) fn read(&mut self, session: &Session) -> Result<Option<String>, Failure> {
        let mut text = String::new();
        loop {
            let line = match self.line(session, &text)? {
                Line::Text(line) => line,
                Line::Dropped => {
                    text.clear();
                    continue;
                }
                Line::End => return Ok(Some(text).filter(|text| !text.is_empty())),
            };
            text += &line;
            let progress = match command(&text) {
                Some((":type", expression)) if !expression.is_empty() => progress(expression),
                Some(_) => Progress::Finished,
                None => progress(&text),
            };
            match progress {
                Progress::Blank => text.clear(),
                Progress::Enclosed => text.push('\n'),
                Progress::Unfinished if !line.trim().is_empty() => text.push('\n'),
                Progress::Unfinished | Progress::Finished => break,
            }
        }
        text.truncate(text.trim_end().len());
        self.remember(&text);
        Ok(Some(text))
    }

    /// `so_far` is the input's earlier lines.
    fn line(&mut self, session: &Session, so_far: &str) -> Result<Line, Failure> {
        let Some(editor) = &mut self.editor else { return self.piped_line() };
        editor.set_helper(Some(Helper { session: session.clone(), so_far: so_far.to_owned() }));
        match editor.readline(if so_far.is_empty() { FIRST_PROMPT } else { NEXT_PROMPT }) {
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Dropped),
            // The terminal sent bytes that are not UTF-8.
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Line::Dropped)
            }
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(cannot_read(error)),
        }
    }

    /// Decoded as a source file is, but without waiting for more than a line where that is possible.
    fn piped_line(&mut self) -> Result<Line, Failure> {
        if self.piped.is_empty() {
            let (mut input, mut bytes) = (io::stdin().lock(), Vec::new());
            input.read_until(b'\n', &mut bytes).map_err(cannot_read)?;
            if UTF_16_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
                input.read_to_end(&mut bytes).map_err(cannot_read)?;
            }
            // What is no text at all gets the lexer's error, and the lines after it still count.
            let text = hulk_source::decode(bytes.clone())
                .map_or_else(|_| String::from_utf8_lossy(&bytes).into(), |it| it.text);
            let text = text.replace("\r\n", "\n");
            self.piped.extend(text.split_terminator(['\r', '\n']).map(str::to_owned));
        }
        Ok(self.piped.pop_front().map_or(Line::End, Line::Text))
    }

    /// At once, so that a closed terminal loses nothing. A history that cannot be kept is no reason
    /// to stop.
    fn remember(&mut self, text: &str) {
        if let Some(editor) = &mut self.editor
            && editor.add_history_entry(text).is_ok()
            && let Some(path) = &self.history
        {
            let _ = editor.append_history(path);
        }
    }
}

struct Helper {
    session: Session,
    so_far: String,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        if before.trim().is_empty() {
            return Ok((cursor, vec![INDENTATION.to_owned()]));
        }
        let code_start = match command(before).filter(|_| self.so_far.is_empty()) {
            Some(_) if !before.contains(' ') => {
                let commands = COMMANDS.into_iter().filter(|name| name.starts_with(before));
                return Ok((0, commands.map(|name| format!("{name} ")).collect()));
            }
            Some((":load", _)) => {
                let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
                return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
            }
            Some(_) => before.find(' ').unwrap_or_default(),
            None => 0,
        };
        let offset = TextSize::of(&self.so_far) + TextSize::of(&before[code_start..]);
        let found = self.session.completions(&[&self.so_far, &line[code_start..]].concat(), offset);
        let mut labels: Vec<String> = found.items.iter().map(|it| it.label.to_owned()).collect();
        // Offered in another letter case, a name would replace what was typed by a shorter text.
        let start = cursor - usize::from(found.typed.len());
        labels.retain(|label| label.starts_with(&line[start..cursor]));
        labels.sort();
        labels.dedup();
        Ok((start, labels))
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}
