//! An open file, pipe or device that puts its name on its errors.

use crate::failure::Failure;
use crate::message::cause;
use crate::os::{Handle, Standard, Status};
use huffman_core::Error;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;

/// The name that stands for standard input or standard output.
pub const STANDARD_NAME: &str = "-";

/// Ends the message about a damaged file.
pub const SALVAGE: &str = "'huffman decompress --salvage' writes what can still be read";

pub fn is_standard_name(path: &Path) -> bool {
    path.as_os_str() == STANDARD_NAME
}

/// Writes all of `bytes` to standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = Stream::stdout()?;
    stdout.write_all(bytes.as_ref()).map_err(|error| stdout.blame(error))
}

/// Reads and writes go straight to the system: the codec brings its own buffers.
pub struct Stream {
    pub handle: Handle,
    /// The name, fit for a terminal.
    pub name: String,
    /// As it was when the stream was opened.
    pub status: Status,
    is_standard: bool,
}

impl Stream {
    pub fn new(name: String, opened: io::Result<File>) -> Result<Self, Failure> {
        Self::from_handle(name, opened.map(Handle::from))
    }

    pub fn standard(which: Standard) -> Result<Self, Failure> {
        let name = match which {
            Standard::Input => "standard input",
            Standard::Output => "standard output",
            Standard::Error => "standard error",
        };
        Ok(Self { is_standard: true, ..Self::from_handle(name.into(), Handle::standard(which))? })
    }

    /// Standard output, unless it is closed.
    pub fn stdout() -> Result<Self, Failure> {
        let stream = Self::standard(Standard::Output)?;
        stream.handle.check_writable().map_err(|error| cannot("write", &stream.name, &error))?;
        Ok(stream)
    }

    fn from_handle(name: String, opened: io::Result<Handle>) -> Result<Self, Failure> {
        let (status, handle) = (opened.and_then(|handle| Ok((handle.status()?, handle))))
            .map_err(|error| cannot("open", &name, &error))?;
        Ok(Self { handle, name, status, is_standard: false })
    }

    pub fn is_terminal(&self) -> bool {
        self.handle.file.is_terminal()
    }

    pub fn failure(&self, problem: impl Display) -> Failure {
        Failure::Data(format!("{}: {problem}", self.name))
    }

    /// Explains an error met while decoding or coding this stream.
    ///
    /// One that no stream has claimed as its own is a fault in this stream's content.
    pub fn blame(&self, error: io::Error) -> Failure {
        match error.downcast::<Claimed>() {
            Ok(Claimed(failure)) => failure,
            Err(error) => self.failure(cause(&error)).hint(is_damage(&error).then_some(SALVAGE)),
        }
    }

    fn claim(&self, verb: &str, error: io::Error) -> io::Error {
        let failure = match error.kind() {
            ErrorKind::Interrupted => return error,
            ErrorKind::BrokenPipe if self.is_standard => Failure::ClosedPipe,
            _ => cannot(verb, &self.name, &error),
        };
        io::Error::other(Claimed(failure))
    }
}

pub fn cannot(verb: &str, name: &str, error: &io::Error) -> Failure {
    Failure::Data(format!("{name}: cannot {verb}: {}", cause(error)))
}

/// The fault in a native frame that `error` stands for.
pub fn fault(error: &io::Error) -> Option<Error> {
    error.get_ref()?.downcast_ref().copied()
}

/// Whether `error` is a fault in input that at least began as a frame.
fn is_damage(error: &io::Error) -> bool {
    matches!(
        fault(error),
        Some(
            Error::Damaged { .. }
                | Error::NewerVersion { .. }
                | Error::Truncated { offset: 1.. }
                | Error::NotAFrame { offset: 1.. }
        )
    )
}

/// Whether `error` comes from a stream, and not from the decoder that reads it.
pub fn is_claimed(error: &io::Error) -> bool {
    error.get_ref().is_some_and(|inner| inner.is::<Claimed>())
}

/// A failure on its way through a codec.
#[derive(Debug)]
struct Claimed(Failure);

impl Display for Claimed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

impl std::error::Error for Claimed {}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.handle.read(buffer).map_err(|error| self.claim("read", error))
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.handle.write(bytes).map_err(|error| self.claim("write", error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Stream {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.handle.file.seek(position).map_err(|error| self.claim("seek", error))
    }
}
