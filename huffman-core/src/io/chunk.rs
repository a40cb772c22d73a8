//! Reads content to compress, in chunks of one length.

use super::{retry, room};
use std::io::{self, Read};
use std::vec::Vec;

/// Content to compress, and a count of the bytes taken from it.
pub(super) struct Source<R> {
    reader: R,
    pub read: u64,
}

impl<R> Source<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, read: 0 }
    }
}

/// A stretch of content that is cut by its place in the stream, however the reads fall.
#[derive(Default)]
pub(super) struct Chunk {
    buffer: Vec<u8>,
    len: usize,
    pub position: u64,
    /// Whether the stream ended here. The last chunk is the only short one, and may be empty.
    pub last: bool,
}

impl Chunk {
    /// The buffer begins at this length, so that short input touches little memory.
    const FIRST_READ: usize = 16 << 10;

    /// Reads the next `full_len` bytes, and returns whether more may follow.
    pub fn read(&mut self, source: &mut Source<impl Read>, full_len: usize) -> io::Result<bool> {
        (self.len, self.position, self.last) = (0, source.read, false);
        let mut len = 0;
        while len < full_len && !self.last {
            let end = self.buffer.len().max(2 * len).max(Self::FIRST_READ).min(full_len);
            let rest = room(&mut self.buffer, len, end - len)?;
            let count = retry(|| source.reader.read(rest))?;
            len += count;
            self.last = count == 0;
        }
        self.len = len;
        source.read += len as u64;
        Ok(!self.last)
    }

    /// `None` if the read failed.
    pub fn content(&self) -> Option<&[u8]> {
        (self.len > 0 || self.last).then(|| &self.buffer[..self.len])
    }

    /// The position after the chunk.
    pub fn end(&self) -> u64 {
        self.position + self.len as u64
    }
}
