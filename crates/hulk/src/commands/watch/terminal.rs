//! Takes the terminal over for a screen with keys, and gives it back however the process ends.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};

use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::style::Print;
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{Command, queue};
use hulk_render::Size;

use crate::exit::Failure;
use crate::output::Stream;

/// For a terminal that does not tell its size.
const USUAL_SIZE: Size = Size { columns: 80, rows: 24 };

/// The stream whose terminal is taken over now. It is global since a panic must find it.
static TAKEN_OVER: Mutex<Option<Stream>> = Mutex::new(None);

pub(super) fn size() -> Size {
    match terminal::size() {
        Ok((columns @ 1.., rows @ 1..)) => Size { columns: columns.into(), rows: rows.into() },
        _ => USUAL_SIZE,
    }
}

/// Switches to the alternate screen and to reading single keys. Fails if the keys are not ours.
pub(super) fn take_over(stream: Stream) -> bool {
    let mut taken_over = TAKEN_OVER.lock().unwrap_or_else(PoisonError::into_inner);
    if taken_over.is_none() && is_in_foreground() && terminal::enable_raw_mode().is_ok() {
        *taken_over = Some(stream);
        // If this cannot be written, neither can the screen, which reports it.
        let _ = stream.write(&[escape(EnterAlternateScreen), escape(Hide)].concat());
    }
    taken_over.is_some()
}

/// Undoes [`take_over`], and says whether there was anything to undo.
pub(super) fn give_back() -> bool {
    let mut taken_over = TAKEN_OVER.lock().unwrap_or_else(PoisonError::into_inner);
    let Some(stream) = taken_over.take() else { return false };
    // These fail only if the terminal is gone.
    let _ = stream.write(&[escape(LeaveAlternateScreen), escape(Show)].concat());
    let _ = terminal::disable_raw_mode();
    true
}

/// Has a panic give the terminal back first, so that its account can be read.
pub(super) fn give_back_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
    }));
}

/// Replaces what a terminal that is taken over shows. Row by row, since clearing it would flicker.
pub(super) fn draw(stream: Stream, size: Size, rows: &[String]) -> Result<(), Failure> {
    let mut bytes = Vec::new();
    for (number, row) in (0..).zip(rows) {
        // Writing to memory cannot fail.
        let _ = queue!(bytes, MoveTo(0, number), Clear(ClearType::CurrentLine), Print(row));
    }
    if rows.len() < size.rows {
        let _ = queue!(bytes, MoveTo(0, rows.len() as u16), Clear(ClearType::FromCursorDown));
    }
    stream.write(&bytes)
}

/// Clears the visible screen and writes ordinary lines. The terminal's scrollback is the user's.
pub(super) fn clear_and_print(stream: Stream, rows: &[String]) -> Result<(), Failure> {
    let clear = [escape(MoveTo(0, 0)), escape(Clear(ClearType::All))].concat();
    stream.write(&[clear, lines(rows)].concat())
}

pub(super) fn lines(rows: &[String]) -> Vec<u8> {
    rows.iter().flat_map(|row| [row, "\n"]).collect::<String>().into_bytes()
}

fn escape(command: impl Command) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = queue!(bytes, command);
    bytes
}

/// A job in the background would be stopped if it touched the keyboard.
fn is_in_foreground() -> bool {
    #[cfg(unix)]
    if rustix::termios::tcgetpgrp(io::stdin()) != Ok(rustix::process::getpgrp()) {
        return false;
    }
    io::stdin().is_terminal()
}
