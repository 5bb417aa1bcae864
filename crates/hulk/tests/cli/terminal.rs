//! A real terminal, for the tests that need one.

use std::process::Command;
use std::time::{Duration, Instant};

use crate::sandbox::Sandbox;

/// A tmux server of its own, with one pane.
pub(crate) struct Terminal(pub(crate) Sandbox);

impl Terminal {
    pub(crate) fn tmux(&self, arguments: &[&str]) -> String {
        let mut tmux = Command::new("tmux");
        tmux.args(["-u", "-f", "/dev/null", "-S"]).arg(self.0.path("socket")).args(arguments);
        let output = tmux.env("HULK_HISTORY", self.0.path("history")).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    }

    /// Presses keys, and waits for the screen to end in `ending`.
    #[track_caller]
    pub(crate) fn press(&self, keys: &[&str], ending: &str) {
        self.tmux(&[&["send-keys"], keys].concat());
        self.wait_for(|screen| screen.trim_end().ends_with(ending));
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, is_ready: impl Fn(&str) -> bool) -> String {
        let started = Instant::now();
        loop {
            let screen = self.tmux(&["capture-pane", "-p"]);
            if is_ready(&screen) {
                return screen;
            }
            assert!(started.elapsed() < Duration::from_secs(30), "the screen stays at:\n{screen}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
    }
}
