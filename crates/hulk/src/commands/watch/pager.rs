//! Keeps a report on the terminal: draws it, scrolls it, and follows a resize.
//!
//! The watcher's thread hands over finished text. A second thread listens to the keys, so they work
//! during a long check too.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use hulk_render::{Keys, Screen, Scroll, Size};

use super::terminal;
use crate::exit::{Exit, Failure};
use crate::output::Stream;

/// How soon the thread that listens to the keys notices that a program needs them.
const HANDOVER_TIME: Duration = Duration::from_millis(40);

/// Who reads the keyboard during a watch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::commands) enum Keyboard {
    Ours,
    /// The user's program, whenever there is one that checks.
    SharedWithProgram,
}

pub(super) struct Pager {
    view: SharedView,
    keyboard: Keyboard,
    listener: Option<Listener>,
}

struct View {
    stream: Stream,
    /// `None` while something else is on the terminal.
    screen: Option<Screen>,
}

#[derive(Clone)]
struct SharedView(Arc<Mutex<View>>);

struct Listener {
    must_stop: Arc<AtomicBool>,
    thread: JoinHandle<()>,
}

impl Pager {
    pub(super) fn new(stream: Stream, keyboard: Keyboard) -> Pager {
        let view = SharedView(Arc::new(Mutex::new(View { stream, screen: None })));
        terminal::give_back_on_panic();
        #[cfg(unix)]
        follow_signals(view.clone());
        Pager { view, keyboard, listener: None }
    }

    /// Shows a report with keys to scroll it, or without if they cannot be had. `rest` is the
    /// diagnostics beyond the first screen, which are taken once that is drawn.
    pub(super) fn show(
        &mut self,
        screen: Screen,
        rest: impl Iterator<Item = Arc<str>>,
    ) -> Result<(), Failure> {
        let mut view = self.view.lock();
        if !terminal::take_over(view.stream) {
            return terminal::clear_and_print(view.stream, &lasting_rows(&screen));
        }
        view.screen = Some(screen);
        self.listener.get_or_insert_with(|| Listener::start(self.view.clone(), self.keyboard));
        view.draw()?;
        if let Some(screen) = &mut view.screen {
            screen.extend(rest);
        }
        Ok(())
    }

    /// Shows a report as ordinary lines, and leaves the terminal and its keys to a program.
    pub(super) fn print(&mut self, screen: &Screen) -> Result<(), Failure> {
        self.step_aside();
        terminal::clear_and_print(self.view.lock().stream, &lasting_rows(screen))
    }

    /// Gives the terminal back until the next report.
    pub(super) fn step_aside(&mut self) {
        if self.keyboard == Keyboard::SharedWithProgram
            && let Some(Listener { must_stop, thread }) = self.listener.take()
        {
            must_stop.store(true, Ordering::Relaxed);
            // If it panicked, that has been reported.
            let _ = thread.join();
        }
        self.view.lock().screen = None;
        terminal::give_back();
    }
}

impl Drop for Pager {
    fn drop(&mut self) {
        self.step_aside();
    }
}

impl SharedView {
    fn lock(&self) -> MutexGuard<'_, View> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl View {
    fn draw(&self) -> Result<(), Failure> {
        match &self.screen {
            Some(screen) if terminal::take_over(self.stream) => {
                let size = terminal::size();
                terminal::draw(self.stream, size, &screen.frame(size, Keys::Available))
            }
            _ => Ok(()),
        }
    }

    fn change(&mut self, change: impl FnOnce(&mut Screen, Size)) {
        if let Some(screen) = &mut self.screen {
            change(screen, terminal::size());
        }
        // The next report finds out if the terminal is gone.
        let _ = self.draw();
    }

    /// The report stays in sight, above the shell's prompt.
    fn leave(&self) {
        if let (true, Some(screen)) = (terminal::give_back(), &self.screen) {
            let _ = self.stream.write(&terminal::lines(&lasting_rows(screen)));
        }
    }

    fn press(&mut self, key: KeyEvent) {
        let scroll = match (key.code, key.modifiers.contains(KeyModifiers::CONTROL)) {
            (KeyCode::Char('c'), true) => return self.signal(signal_hook::consts::SIGINT),
            #[cfg(unix)]
            (KeyCode::Char('\\' | '4'), true) => return self.signal(signal_hook::consts::SIGQUIT),
            #[cfg(unix)]
            (KeyCode::Char('z'), true) => return self.signal(signal_hook::consts::SIGTSTP),
            (KeyCode::Char('q' | 'Q'), false) => {
                self.leave();
                Exit::Success.now()
            }
            (KeyCode::Up | KeyCode::Char('k'), _) => Scroll::Up,
            (KeyCode::Down | KeyCode::Enter | KeyCode::Char('j'), _) => Scroll::Down,
            (KeyCode::PageUp | KeyCode::Char('b'), _) => Scroll::PageUp,
            (KeyCode::PageDown | KeyCode::Char(' '), _) => Scroll::PageDown,
            (KeyCode::Home | KeyCode::Char('g'), _) => Scroll::Top,
            (KeyCode::End | KeyCode::Char('G'), _) => Scroll::Bottom,
            _ => return self.change(|_, _| {}),
        };
        self.change(|screen, size| screen.scroll(scroll, size));
    }

    /// Sends the signal that a key stands for, as a terminal that is not taken over would.
    fn signal(&self, signal: i32) {
        self.leave();
        #[cfg(unix)]
        if let Some(signal) = rustix::process::Signal::from_named_raw(signal) {
            let _ = rustix::process::kill_current_process_group(signal);
        }
        #[cfg(not(unix))]
        let _ = signal_hook::low_level::emulate_default_handler(signal);
    }
}

/// One row is left for the cursor.
fn lasting_rows(screen: &Screen) -> Vec<String> {
    let size = terminal::size();
    screen.frame(Size { rows: size.rows.saturating_sub(1).max(1), ..size }, Keys::Unavailable)
}

impl Listener {
    fn start(view: SharedView, keyboard: Keyboard) -> Listener {
        let must_stop = Arc::new(AtomicBool::new(false));
        let is_stopped = Arc::clone(&must_stop);
        let thread = std::thread::spawn(move || {
            while !is_stopped.load(Ordering::Relaxed) {
                // If the keys are ours for good, there is no need to wake up between them.
                if keyboard == Keyboard::SharedWithProgram
                    && matches!(event::poll(HANDOVER_TIME), Ok(false))
                {
                    continue;
                }
                match event::read() {
                    Ok(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                        view.lock().press(key);
                    }
                    Ok(Event::Resize(..)) => view.lock().change(Screen::refit),
                    Ok(_) => {}
                    Err(_) => return,
                }
            }
        });
        Listener { must_stop, thread }
    }
}

/// Gives the terminal back before a signal ends or stops the process, and takes it again after.
#[cfg(unix)]
fn follow_signals(view: SharedView) {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP};
    let signals =
        signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGCONT]);
    let Ok(mut signals) = signals else { return };
    std::thread::spawn(move || {
        for signal in &mut signals {
            // Held to the end, so that no report takes the terminal over again meanwhile.
            let mut view = view.lock();
            if signal == SIGCONT {
                view.change(Screen::refit);
            } else {
                view.leave();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    });
}
