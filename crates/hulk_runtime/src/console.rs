//! A program's input and output.

use std::io::{self, BufRead, BufReader, ErrorKind, IsTerminal, Read, Write};

use crate::Fault;
use crate::timely_output::{DIRECT_WRITES, TimelyOutput};

/// Output is written once this much has gathered. It is what a pipe holds on Linux.
pub(crate) const CHUNK: usize = 64 << 10;

pub struct Console<'a> {
    input: BufReader<Box<dyn Read + Send + 'a>>,
    output: Output<'a>,
    pending: Vec<u8>,
    /// Whether the output decides when to send, and so takes each write at once.
    is_output_timely: bool,
}

pub(crate) struct Output<'a>(Box<dyn Write + Send + 'a>);

impl<'a> Console<'a> {
    /// Gathers the output in large chunks.
    pub fn new(input: impl Read + Send + 'a, output: impl Write + Send + 'a) -> Console<'a> {
        Console {
            input: BufReader::new(Box::new(input)),
            output: Output(Box::new(output)),
            pending: Vec::new(),
            is_output_timely: false,
        }
    }

    /// The process's standard streams. A terminal sees each write at once, and a pipe or a file
    /// within moments.
    pub fn standard() -> Console<'a> {
        let direct_writes = if io::stdout().is_terminal() { usize::MAX } else { DIRECT_WRITES };
        let output = TimelyOutput::new(io::stdout(), direct_writes);
        Console { is_output_timely: true, ..Console::new(io::stdin(), output) }
    }

    /// The text to append to, and where it can go if it grows large before [`Console::end_write`].
    pub(crate) fn pending_output(&mut self) -> (&mut Vec<u8>, &mut Output<'a>) {
        (&mut self.pending, &mut self.output)
    }

    #[inline]
    pub(crate) fn end_write(&mut self) -> Result<(), Fault> {
        if self.is_output_timely {
            self.output.hand_over(&mut self.pending)
        } else {
            self.output.write_if_large(&mut self.pending)
        }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Fault> {
        self.output.write(&mut self.pending)
    }

    /// The next line without its line end; empty at the end of the input. Bytes that are not UTF-8
    /// become U+FFFD.
    pub(crate) fn read_line(&mut self, longest: usize) -> Result<String, Fault> {
        if !self.input.buffer().contains(&b'\n') {
            // The read may wait for someone who is waiting for the prompt.
            self.flush()?;
        }
        let mut line = Vec::new();
        let mut input = self.input.by_ref().take(longest as u64);
        if input.read_until(b'\n', &mut line).map_err(Fault::Input)? == longest {
            return Err(Fault::OutOfMemory);
        }
        let line = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(&line);
        Ok(String::from_utf8_lossy(line).into())
    }
}

impl Output<'_> {
    #[inline]
    pub(crate) fn write_if_large(&mut self, pending: &mut Vec<u8>) -> Result<(), Fault> {
        if pending.len() >= CHUNK { self.write(pending) } else { Ok(()) }
    }

    fn write(&mut self, pending: &mut Vec<u8>) -> Result<(), Fault> {
        self.hand_over(pending)?;
        self.0.flush().map_err(output_fault)
    }

    #[inline]
    fn hand_over(&mut self, pending: &mut Vec<u8>) -> Result<(), Fault> {
        let outcome = self.0.write_all(pending);
        pending.clear();
        pending.shrink_to(2 * CHUNK);
        outcome.map_err(output_fault)
    }
}

fn output_fault(error: io::Error) -> Fault {
    match error.kind() {
        ErrorKind::BrokenPipe => Fault::OutputClosed,
        _ => Fault::Output(error),
    }
}
