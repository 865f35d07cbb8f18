//! Exit codes, and the one place where errors become them.

use std::io;

use kbctl_core::Diagnostic;

use crate::console::Console;
use crate::show::plain;

/// How a command ended, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done,
    No,
    Limit,
    BadInput,
    BadStore,
}

impl From<Exit> for u8 {
    fn from(exit: Exit) -> Self {
        match exit {
            Exit::Done => 0,
            Exit::No => 1,
            Exit::BadInput => 2,
            Exit::Limit => 3,
            Exit::BadStore => 4,
        }
    }
}

#[derive(Debug)]
pub enum Failure {
    Error {
        exit: Exit,
        message: String,
        hint: Option<String>,
    },
    /// Standard output takes no more. [`Output`](crate::output::Output) knows why.
    ClosedPipe,
}

pub type Result<T = Exit> = std::result::Result<T, Failure>;

impl Failure {
    pub fn new(exit: Exit, message: impl ToString) -> Self {
        Failure::Error { exit, message: plain(&message.to_string()), hint: None }
    }

    /// Bad input, described in several lines. The names in them must be without line ends.
    pub fn in_lines(message: impl ToString) -> Self {
        Failure::Error { exit: Exit::BadInput, message: message.to_string(), hint: None }
    }

    pub fn input(message: impl ToString) -> Self {
        Failure::new(Exit::BadInput, message)
    }

    #[must_use]
    pub fn hint(mut self, text: impl ToString) -> Self {
        if let Failure::Error { hint, .. } = &mut self {
            *hint = Some(text.to_string());
        }
        self
    }

    pub fn message(&self) -> &str {
        match self {
            Failure::Error { message, .. } => message,
            Failure::ClosedPipe => "standard output is closed",
        }
    }

    /// Tells the user, and gives the exit code.
    pub fn report(&self, console: &Console) -> Exit {
        let Failure::Error { exit, message, hint } = self else { return Exit::Done };
        console.lines(format_args!("error: {message}"));
        hint.iter().for_each(|hint| console.hint(hint));
        *exit
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Failure::in_lines(diagnostic)
    }
}

impl From<kbctl_core::Error> for Failure {
    fn from(error: kbctl_core::Error) -> Self {
        match error {
            kbctl_core::Error::Storage(_) => Failure::new(Exit::BadStore, error),
            kbctl_core::Error::Ambiguous { .. } => {
                Failure::in_lines(error).hint("give one of these names instead")
            }
            _ => Failure::input(error),
        }
    }
}

impl From<kbctl_store::Error> for Failure {
    fn from(error: kbctl_store::Error) -> Self {
        match error {
            kbctl_store::Error::Invalid(_) => Failure::input(error),
            kbctl_store::Error::Missing(_) => {
                Failure::new(Exit::BadStore, error).hint("`kbctl init` makes one")
            }
            _ => Failure::new(Exit::BadStore, error),
        }
    }
}

/// For errors in writing to standard output. Any other should name its file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            io::ErrorKind::InvalidInput => Failure::input(error),
            _ => Failure::input(format!("cannot write the output: {error}")),
        }
    }
}
