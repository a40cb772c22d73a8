//! The ways a command can fail, and the exit status of each.

use std::fmt::Display;
use std::io;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// Bad data or failed I/O: status 1.
    Data(String),
    /// Wrong usage: status 2.
    Usage(String),
    /// Status 1, with the causes already on standard error.
    Reported,
    /// The reader closed standard output early: a quiet exit.
    ClosedPipe,
}

impl Failure {
    /// Ends the message about bad data with a hint, if there is one.
    pub fn hint(self, hint: Option<impl Display>) -> Self {
        match (self, hint) {
            (Self::Data(message), Some(hint)) => Self::Data(format!("{message}; {hint}")),
            (failure, _) => failure,
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Data(error.to_string()),
        }
    }
}
