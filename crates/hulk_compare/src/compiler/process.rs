//! Runs a process that may do anything, and is sure to come back.
//!
//! | It may | So |
//! |---|---|
//! | Hang | It has a deadline |
//! | Start others | It leads a process group, and the whole group is ended |
//! | Print without end | Reading stops at a limit, and it is ended |
//! | Wait for input | Its input is a short file, whose position then tells whether it was read |
//! | Hand its pipes to a process that leaves the group | Their end is waited for only as long as a run may take |

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::Limit;

/// A process that writes this much more than is expected, to its two streams, is ended.
const FLOOD: usize = 1 << 20;
/// How much of a stream is kept to be shown, beyond the length that is expected.
const KEPT: usize = 8 << 10;
/// How long the processes that it started may outlive it, as the `tee` of a pipeline does.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) ending: Ending,
    pub(crate) output: String,
    pub(crate) errors: String,
    /// It read standard input, where none was meant for it.
    pub(crate) read_input: bool,
    pub(crate) left_processes: bool,
    pub(crate) elapsed: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Exit(i32),
    /// By a signal.
    Killed(ExitStatus),
    TimedOut(Duration),
    Flooded,
}

impl Outcome {
    pub(super) fn is_clean_success(&self) -> bool {
        self.ending == Ending::Exit(0) && !self.read_input && !self.left_processes
    }
}

/// `expected_length` is that of the output of a correct run. An interruption is an error of that kind.
pub(super) fn run(
    mut command: Command,
    input: Option<&str>,
    expected_length: usize,
    limit: Limit<'_>,
) -> io::Result<Outcome> {
    let mut input_file = tempfile::tempfile()?;
    input_file.write_all(input.unwrap_or("\n").as_bytes())?;
    input_file.rewind()?;
    command.stdin(input_file.try_clone()?).stdout(Stdio::piped()).stderr(Stdio::piped());

    let mut group = Group::start(&mut command)?;
    let started = Instant::now();
    let mut streams = Streams::of(&mut group.leader, expected_length)?;
    let ending = loop {
        streams.receive();
        if limit.interrupted.load(Ordering::Relaxed) {
            return Err(io::ErrorKind::Interrupted.into());
        } else if streams.is_flooded() {
            break Ending::Flooded;
        } else if let Some(status) = group.leader.try_wait()? {
            break status.code().map_or(Ending::Killed(status), Ending::Exit);
        } else if started.elapsed() > limit.time {
            break Ending::TimedOut(limit.time);
        }
    };
    let elapsed = started.elapsed();

    let has_ended = matches!(ending, Ending::Exit(_) | Ending::Killed(_));
    while has_ended && group.has_members() && started.elapsed() < elapsed + GRACE {
        streams.receive();
    }
    let left_members = has_ended && group.has_members();
    drop(group);
    // On a busy machine the last of its output can take long to arrive, and that is no fault of its own.
    let killed = Instant::now();
    while has_ended && !streams.are_closed && !streams.is_flooded() && killed.elapsed() < limit.time
    {
        streams.receive();
    }
    let left_processes = left_members || has_ended && !streams.are_closed;
    let ending = if streams.is_flooded() { Ending::Flooded } else { ending };
    let [output, errors] = streams.kept.map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let read_input = input.is_none() && input_file.stream_position()? > 0;
    Ok(Outcome { ending, output, errors, read_input, left_processes, elapsed })
}

/// Standard output and standard error, in that order.
struct Streams {
    chunks: Receiver<(usize, Vec<u8>)>,
    kept: [Vec<u8>; 2],
    received: usize,
    expected_length: usize,
    are_closed: bool,
}

impl Streams {
    fn of(child: &mut Child, expected_length: usize) -> io::Result<Streams> {
        let (sender, chunks) = mpsc::channel();
        let most = (2 * expected_length + FLOOD + 1) as u64;
        forward(child.stdout.take().map(|it| it.take(most)), 0, sender.clone())?;
        forward(child.stderr.take().map(|it| it.take(most)), 1, sender)?;
        Ok(Streams {
            chunks,
            kept: Default::default(),
            received: 0,
            expected_length,
            are_closed: false,
        })
    }

    /// Takes what has come, or waits for a moment.
    fn receive(&mut self) {
        match self.chunks.recv_timeout(Duration::from_millis(20)) {
            Ok((stream, chunk)) => {
                self.received += chunk.len();
                // Decimal zeros, which are let pass, can make an output several times longer.
                let room =
                    (8 * self.expected_length + KEPT).saturating_sub(self.kept[stream].len());
                self.kept[stream].extend(&chunk[..chunk.len().min(room)]);
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                // A process closes its streams an instant before it can be waited for.
                std::thread::sleep(Duration::from_micros(if self.are_closed { 1000 } else { 100 }));
                self.are_closed = true;
            }
        }
    }

    fn is_flooded(&self) -> bool {
        self.received > 2 * self.expected_length + FLOOD
    }
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    stream: usize,
    sender: Sender<(usize, Vec<u8>)>,
) -> io::Result<()> {
    let mut pipe = pipe.expect("the stream was asked to be a pipe");
    let read_to_the_end = move || {
        let mut buffer = [0; 16 << 10];
        loop {
            match pipe.read(&mut buffer) {
                Ok(length @ 1..) if sender.send((stream, buffer[..length].to_vec())).is_ok() => {}
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => return,
            }
        }
    };
    std::thread::Builder::new().spawn(read_to_the_end).map(drop)
}

/// A process and all that it starts. Dropping it ends them.
struct Group {
    leader: Child,
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
        // It may have left its own group. If it has ended already, this does nothing.
        let _ = self.leader.kill();
        let _ = self.leader.wait();
    }
}

#[cfg(unix)]
impl Group {
    fn start(command: &mut Command) -> io::Result<Group> {
        use std::os::unix::process::CommandExt;
        Ok(Group { leader: command.process_group(0).spawn()? })
    }

    fn id(&self) -> rustix::process::Pid {
        rustix::process::Pid::from_child(&self.leader)
    }

    fn has_members(&self) -> bool {
        rustix::process::test_kill_process_group(self.id()).is_ok()
    }

    fn kill(&mut self) {
        // Usually there is nobody left.
        let _ = rustix::process::kill_process_group(self.id(), rustix::process::Signal::KILL);
    }
}

/// Without process groups, one that is left behind shows only by the pipes that it holds open.
#[cfg(not(unix))]
impl Group {
    fn start(command: &mut Command) -> io::Result<Group> {
        Ok(Group { leader: command.spawn()? })
    }

    fn has_members(&self) -> bool {
        false
    }

    fn kill(&mut self) {
        if matches!(self.leader.try_wait(), Ok(None)) {
            let id = self.leader.id().to_string();
            let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &id]).output();
        }
    }
}
