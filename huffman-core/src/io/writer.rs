//! Compresses behind [`Write`].

use super::{retry, room};
use crate::{Error, Options, Progress, StreamCompressor};
use std::fmt;
use std::io::{self, ErrorKind, Write};
use std::ops::Range;
use std::vec::Vec;

/// Compresses what is written to it into one frame.
///
/// Call [`finish`](Self::finish) at the end. A writer that is merely dropped leaves its frame open,
/// so that half-written content is never mistaken for the whole.
///
/// [`flush`](Write::flush) ends the block early, so that a reader can decode all that was written.
/// Without it, the bytes are those of [`crate::compress`]. A write or flush that meets an error of
/// `W`, such as [`WouldBlock`](ErrorKind::WouldBlock), loses nothing and can be repeated.
///
/// ```
/// use huffman_core::{Level, decompress_to_vec, io::Writer};
/// use std::io::Write;
///
/// let mut writer = Writer::new(Vec::new(), Level::Default);
/// write!(writer, "{} bottles", 99)?;
/// let frame = writer.finish()?;
/// assert_eq!(decompress_to_vec(&frame, 100)?, b"99 bottles");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct Writer<W> {
    inner: W,
    options: Options,
    stream: StreamCompressor<'static>,
    coded: Vec<u8>,
    /// The part of `coded` that `inner` has yet to take.
    pending: Range<usize>,
    /// Content written since the last flush, counted up to one block.
    unflushed: usize,
    /// An allocation that failed and left `stream` unusable.
    failure: Option<Error>,
}

impl<W> Writer<W> {
    /// The underlying writer.
    pub fn get_ref(&self) -> &W {
        &self.inner
    }

    /// The underlying writer. Writing to it damages the frame.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.inner
    }
}

impl<W: Write> Writer<W> {
    /// A writer that puts its frame in `inner`.
    pub fn new(inner: W, options: impl Into<Options>) -> Self {
        let options = options.into();
        let stream = StreamCompressor::new(options);
        let coded = Vec::new();
        Self { inner, options, stream, coded, pending: 0..0, unflushed: 0, failure: None }
    }

    /// Ends the frame, flushes the underlying writer and returns it.
    pub fn finish(mut self) -> io::Result<W> {
        while !self.step(StreamCompressor::finish)?.done {}
        self.flush_inner()?;
        Ok(self.inner)
    }

    /// Writes out what is pending, then lets `call` produce up to a block more.
    fn step(
        &mut self,
        call: impl FnOnce(&mut StreamCompressor<'static>, &mut [u8]) -> Result<Progress, Error>,
    ) -> io::Result<Progress> {
        if let Some(error) = self.failure {
            return Err(error.into());
        }
        self.drain()?;
        let output = room(&mut self.coded, 0, self.options.compress_bound(self.unflushed))?;
        let progress = call(&mut self.stream, output);
        self.failure = progress.err();
        self.pending = 0..progress?.written;
        Ok(progress?)
    }

    fn drain(&mut self) -> io::Result<()> {
        while !self.pending.is_empty() {
            match retry(|| self.inner.write(&self.coded[self.pending.clone()]))? {
                0 => return Err(ErrorKind::WriteZero.into()),
                count => self.pending.start += count,
            }
        }
        Ok(())
    }

    fn flush_inner(&mut self) -> io::Result<()> {
        self.drain()?;
        retry(|| self.inner.flush())
    }
}

impl<W: Write> Write for Writer<W> {
    fn write(&mut self, content: &[u8]) -> io::Result<usize> {
        // This completes one block at most, which is then coded straight into `coded`.
        let block_len = self.options.block_size.bytes();
        let content = &content[..content.len().min(block_len)];
        self.unflushed = block_len.min(self.unflushed + content.len());
        loop {
            let progress = self.step(|stream, output| stream.push(content, output))?;
            if progress.read > 0 || progress.done {
                return Ok(progress.read);
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        while !self.step(StreamCompressor::flush)?.done {}
        self.unflushed = 0;
        self.flush_inner()
    }
}

impl<W: fmt::Debug> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("inner", &self.inner)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
