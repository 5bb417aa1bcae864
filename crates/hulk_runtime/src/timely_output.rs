//! A buffer that does not keep what was printed from its reader while the program runs on.
//!
//! Compiled code may loop for ever without calling the runtime, so another thread must send what
//! waits. A lock for each `print` would be slow: the program appends to the buffer and publishes
//! its length, and takes the lock only to empty it.

use std::cell::UnsafeCell;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::console::CHUNK;

/// The longest that output waits in the buffer.
const PATIENCE: Duration = Duration::from_millis(20);
/// This many writes cost less than a thread does, so a program that prints little starts none.
pub(crate) const DIRECT_WRITES: usize = 16;

pub(crate) struct TimelyOutput<W> {
    shared: Arc<Shared<W>>,
    /// How many more writes go straight to the sink.
    direct_writes: usize,
}

struct Shared<W> {
    /// Only the `TimelyOutput` stores here, and only from `filled` on.
    bytes: Box<[UnsafeCell<u8>]>,
    /// Only the `TimelyOutput` changes it, and it falls only while `outlet` is locked.
    filled: AtomicUsize,
    /// Whether the outlet holds a failure.
    has_failed: AtomicBool,
    outlet: Mutex<Outlet<W>>,
}

// SAFETY: bytes below `filled` are only read, under the lock. The others have a single user.
unsafe impl<W: Send> Sync for Shared<W> {}

struct Outlet<W> {
    sink: W,
    /// How many of the bytes the sink has had.
    sent: usize,
    /// What the timer met, which the program has yet to hear of.
    failure: Option<io::Error>,
}

impl<W: Write> Shared<W> {
    fn lock(&self) -> MutexGuard<'_, Outlet<W>> {
        self.outlet.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send_waiting(&self, outlet: &mut Outlet<W>) -> io::Result<()> {
        let waiting = &self.bytes[outlet.sent..self.filled.load(Ordering::Acquire)];
        outlet.sent += waiting.len();
        // SAFETY: these are below `filled`, so nothing stores there while the lock is held.
        outlet.send(unsafe { std::slice::from_raw_parts(waiting.as_ptr().cast(), waiting.len()) })
    }
}

impl<W: Write> Outlet<W> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.sink.write_all(bytes).and_then(|()| self.sink.flush())
    }
}

impl<W: Write + Send + 'static> TimelyOutput<W> {
    /// Buffers after `direct_writes` writes, of which there must be at least one.
    pub(crate) fn new(sink: W, direct_writes: usize) -> TimelyOutput<W> {
        let shared = Shared {
            bytes: Box::default(),
            filled: AtomicUsize::new(0),
            has_failed: AtomicBool::new(false),
            outlet: Mutex::new(Outlet { sink, sent: 0, failure: None }),
        };
        TimelyOutput { shared: Arc::new(shared), direct_writes }
    }

    /// Gets a buffer and a thread that empties it. Without the thread, writes stay direct.
    fn start_buffering(&mut self) {
        let Some(shared) = Arc::get_mut(&mut self.shared) else { return };
        shared.bytes = (0..CHUNK).map(|_| UnsafeCell::new(0)).collect();
        let weak = Arc::downgrade(&self.shared);
        let timer = move || {
            loop {
                std::thread::sleep(PATIENCE);
                let Some(shared) = weak.upgrade() else { return };
                let mut outlet = shared.lock();
                if let Err(error) = shared.send_waiting(&mut outlet) {
                    outlet.failure = Some(error);
                    shared.has_failed.store(true, Ordering::Relaxed);
                    return;
                }
            }
        };
        if std::thread::Builder::new().stack_size(CHUNK).spawn(timer).is_err() {
            self.direct_writes = usize::MAX;
        }
    }

    #[cold]
    fn write_through(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        self.shared.lock().send(bytes)?;
        if self.direct_writes > 0 {
            self.direct_writes -= 1;
            if self.direct_writes == 0 {
                self.start_buffering();
            }
        }
        Ok(())
    }
}

impl<W: Write + Send + 'static> Write for TimelyOutput<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_all(bytes).map(|()| bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        let shared = &*self.shared;
        let start = shared.filled.load(Ordering::Relaxed);
        let end = start + bytes.len();
        match shared.bytes.get(start..end) {
            Some(room) if self.direct_writes == 0 && !shared.has_failed.load(Ordering::Relaxed) => {
                let target = UnsafeCell::raw_get(room.as_ptr());
                // SAFETY: the room has this length, and is past all that the timer may read.
                unsafe { target.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
                shared.filled.store(end, Ordering::Release);
                Ok(())
            }
            _ => self.write_through(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut outlet = self.shared.lock();
        let outcome = match outlet.failure.take() {
            Some(error) => Err(error),
            None => self.shared.send_waiting(&mut outlet),
        };
        outlet.sent = 0;
        self.shared.filled.store(0, Ordering::Relaxed);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{self, Receiver, Sender};

    use super::*;

    /// Passes each write on, and fails like a pipe once nobody listens.
    struct Pipe(Sender<Vec<u8>>);

    impl Write for Pipe {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.send(bytes.to_vec()).map_err(|_| io::ErrorKind::BrokenPipe)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    fn buffering() -> (TimelyOutput<Pipe>, Receiver<Vec<u8>>) {
        let (sender, writes) = mpsc::channel();
        let mut output = TimelyOutput::new(Pipe(sender), 1);
        output.write_all(b"direct").unwrap();
        assert_eq!(writes.try_recv().unwrap(), b"direct");
        (output, writes)
    }

    #[test]
    fn much_output_arrives_whole_and_in_few_writes() {
        let (mut output, writes) = buffering();
        let mut lines: Vec<String> = (0..200_000).map(|number| format!("{number}\n")).collect();
        lines[1234] = "long".repeat(CHUNK);
        lines.iter().for_each(|line| output.write_all(line.as_bytes()).unwrap());
        output.flush().unwrap();
        let writes: Vec<_> = writes.try_iter().collect();
        assert!(writes.len() < 2000, "{} writes", writes.len());
        assert!(writes.concat() == lines.concat().as_bytes());
    }

    #[test]
    fn the_next_write_hears_of_a_failure_that_the_timer_met() {
        let (mut output, writes) = buffering();
        drop(writes);
        output.write_all(b"lost").unwrap();
        while Arc::weak_count(&output.shared) > 0 {
            std::thread::sleep(PATIENCE);
        }
        assert_eq!(output.write_all(b"next").unwrap_err().kind(), io::ErrorKind::BrokenPipe);
    }
}
