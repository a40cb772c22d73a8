//! Compression over [`Read`](std::io::Read) and [`Write`]: adapters, and whole streams on threads.
//! Needs the feature `std`.
//!
//! [`Writer`] and [`Reader`] wrap a stream. [`compress`], [`decompress`] and [`compress_gzip`] copy
//! one stream to another, [`inspect`] describes one, and [`ReadOptions::salvage`] reads a damaged
//! one. All work on pipes, in memory that does not grow with the input, and none needs a buffer
//! around files.
//!
//! # Errors
//!
//! A fault in compressed input is an [`io::Error`] that wraps an [`Error`](crate::Error). Errors of
//! the underlying streams pass through unchanged, except that an interrupted call is repeated.
//!
//! ```
//! use huffman_core::Error;
//!
//! let error = huffman_core::io::inspect(&b"plain text"[..]).unwrap_err();
//! assert_eq!(error.downcast::<Error>()?, Error::NotAFrame { offset: 0 });
//! # Ok::<(), std::io::Error>(())
//! ```
//!
//! # Threads
//!
//! A count of threads is an upper limit, and includes the caller's. Fewer are used for short input,
//! or if the system refuses more, and never over 64. Neither the bytes written nor the error
//! reported depend on the count. No thread outlives its call, so a call that fails returns once any
//! read already under way has.

mod blocks;
mod chunk;
mod compress;
mod decompress;
mod gzip;
mod inspect;
mod options;
mod pipeline;
mod read_ahead;
mod reader;
mod salvage;
mod writer;

pub use compress::compress;
pub use decompress::decompress;
pub use gzip::compress_gzip;
pub use inspect::{Summary, Tally, inspect};
pub use options::ReadOptions;
pub use reader::Reader;
pub use salvage::Loss;
pub use writer::Writer;

use std::io::{self, ErrorKind, Write};
use std::vec::Vec;

/// How many bytes a call moved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Totals {
    /// Bytes taken from the reader.
    pub read: u64,
    /// Bytes given to the writer.
    pub written: u64,
}

/// A writer, and a count of the bytes it has taken.
struct Sink<W> {
    writer: W,
    written: u64,
}

impl<W: Write> Sink<W> {
    fn new(writer: W) -> Self {
        Self { writer, written: 0 }
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)?;
        self.written += bytes.len() as u64;
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        retry(|| self.writer.flush())
    }

    /// Flushes the writer, after a failure too. The earlier error wins.
    fn close(mut self, outcome: io::Result<()>, read: u64) -> io::Result<Totals> {
        outcome.and(self.flush())?;
        Ok(Totals { read, written: self.written })
    }
}

/// Repeats `call` for as long as it is interrupted.
fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// The `len` bytes of `buffer` from `start`. It grows to hold them, and never shrinks.
fn room(buffer: &mut Vec<u8>, start: usize, len: usize) -> Result<&mut [u8], crate::Error> {
    if let Some(missing @ 1..) = (start + len).checked_sub(buffer.len()) {
        buffer.try_reserve(missing).map_err(|_| crate::Error::OutOfMemory)?;
        buffer.resize(start + len, 0);
    }
    Ok(&mut buffer[start..][..len])
}
