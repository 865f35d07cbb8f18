//! Standard output, buffered.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use serde_json::Value;

use crate::console::Console;
use crate::failure::{Failure, Result};

pub struct Output(BufWriter<Stdout>);

struct Stdout {
    lock: StdoutLock<'static>,
    /// The console, if its progress line may be where the output goes.
    shared: Option<Console>,
    failed: bool,
}

impl Output {
    pub fn new(console: &Console) -> Self {
        let lock = io::stdout().lock();
        let shared = lock.is_terminal().then(|| console.clone());
        Output(BufWriter::with_capacity(1 << 16, Stdout { lock, shared, failed: false }))
    }

    pub fn is_terminal(&self) -> bool {
        self.0.get_ref().shared.is_some()
    }

    /// Writes one object on a line.
    pub fn json(&mut self, object: &Value) -> io::Result<()> {
        serde_json::to_writer(&mut *self, object)?;
        writeln!(self)
    }

    /// Sends on what is buffered. What cannot be sent is dropped, so that it fails only once.
    pub fn finish(&mut self) -> Result<()> {
        let sent = self.flush();
        self.0.get_mut().failed |= sent.is_err();
        Ok(sent?)
    }

    /// Finishes output that was `written` by a command whose exit code is a verdict. That stands
    /// even if the reader has closed the pipe.
    pub fn finish_verdict(&mut self, written: io::Result<()>) -> Result<()> {
        match written.map_err(Failure::from).and(self.finish()) {
            Err(Failure::ClosedPipe) => Ok(()),
            sent => sent,
        }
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
        if self.failed { Ok(bytes.len()) } else { self.lock.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.failed { Ok(()) } else { self.lock.flush() }
    }
}
