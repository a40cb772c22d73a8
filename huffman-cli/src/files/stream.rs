//! An open file, pipe or device that puts its name on its errors.

use crate::failure::Failure;
use crate::message::cause;
use std::fmt::{self, Display};
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt};

/// Reads and writes go straight to the descriptor: the codec brings its own buffers.
pub struct Stream {
    pub file: File,
    /// The name, fit for a terminal.
    pub name: String,
    /// As it was when the stream was opened.
    pub metadata: Metadata,
    is_standard: bool,
}

impl Stream {
    pub fn new(name: String, opened: io::Result<File>) -> Result<Self, Failure> {
        let (metadata, file) = (opened.and_then(|file| Ok((file.metadata()?, file))))
            .map_err(|error| cannot("open", &name, &error))?;
        if metadata.file_type().is_fifo() {
            widen_pipe(&file);
        }
        Ok(Self { file, name, metadata, is_standard: false })
    }

    /// A standard stream, without the buffer and the search for line ends that Rust gives it.
    pub fn standard(name: &str, stream: impl AsFd) -> Result<Self, Failure> {
        let opened = stream.as_fd().try_clone_to_owned().map(File::from);
        Ok(Self { is_standard: true, ..Self::new(name.into(), opened)? })
    }

    pub fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    /// Whether `other` describes the same file, under whatever name.
    pub fn is(&self, other: &Metadata) -> bool {
        (self.metadata.dev(), self.metadata.ino()) == (other.dev(), other.ino())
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
            Err(error) => self.failure(cause(&error)),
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
        self.file.read(buffer).map_err(|error| self.claim("read", error))
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).map_err(|error| self.claim("write", error))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A pipe holds 64 KiB unless asked, which is less than a block and makes its two ends take turns.
#[cfg(target_os = "linux")]
fn widen_pipe(pipe: &File) {
    use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
    const WIDTH: usize = 1 << 20;
    if fcntl_getpipe_size(pipe).is_ok_and(|width| width < WIDTH) {
        // A refusal costs only speed.
        let _ = fcntl_setpipe_size(pipe, WIDTH);
    }
}

#[cfg(not(target_os = "linux"))]
fn widen_pipe(_: &File) {}
