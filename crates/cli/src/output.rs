//! Standard output, buffered.
//!
//! When it takes no more, because its reader is gone or its disk is full, a listing ends but the
//! work and its verdict do not. So every failure looks like a closed pipe to the commands, and the
//! true cause is kept for the end.

use std::fmt::Display;
use std::io::ErrorKind::{BrokenPipe, Interrupted};
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use serde_json::Value;

use crate::console::Console;
use crate::failure::{self, Failure};

pub struct Output(BufWriter<Stdout>);

struct Stdout {
    lock: StdoutLock<'static>,
    /// The console, if its progress line may be where the output goes.
    shared: Option<Console>,
    failure: Option<io::Error>,
}

impl Output {
    pub fn new(console: &Console) -> Self {
        let lock = io::stdout().lock();
        let shared = lock.is_terminal().then(|| console.clone());
        Output(BufWriter::with_capacity(1 << 16, Stdout { lock, shared, failure: None }))
    }

    pub fn is_terminal(&self) -> bool {
        self.0.get_ref().shared.is_some()
    }

    /// Writes one object on a line.
    pub fn json(&mut self, object: &Value) -> io::Result<()> {
        serde_json::to_writer(&mut *self, object)?;
        writeln!(self)
    }

    /// Writes a line, if it can. It is for a command that has work left to do.
    pub fn remark(&mut self, line: impl Display) {
        writeln!(self, "{line}").ok();
    }

    /// Sends on what is buffered, as far as it can.
    pub fn finish(&mut self) {
        self.flush().ok();
    }

    /// Finishes output that was `written` by a command whose exit code is a verdict. That stands
    /// even if the output could not be sent.
    pub fn finish_verdict(
        &mut self,
        written: Result<(), impl Into<Failure>>,
    ) -> failure::Result<()> {
        self.finish();
        match written.map_err(Into::into) {
            Err(Failure::ClosedPipe) => Ok(()),
            written => written,
        }
    }

    /// Why output was lost, unless it is that nobody wanted it.
    pub fn loss(&self) -> Option<&io::Error> {
        self.0.get_ref().failure.as_ref().filter(|error| error.kind() != BrokenPipe)
    }
}

impl Stdout {
    fn attempt<T>(&mut self, act: impl FnOnce(&mut StdoutLock) -> io::Result<T>) -> io::Result<T> {
        if self.failure.is_none() {
            match act(&mut self.lock) {
                Err(error) if error.kind() != Interrupted => self.failure = Some(error),
                result => return result,
            }
        }
        Err(BrokenPipe.into())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.shared.iter().for_each(Console::clear);
        self.attempt(|lock| lock.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(|lock| lock.flush())
    }
}
