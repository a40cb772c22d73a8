//! A sliding window that gives random access to the recent and the coming bytes of a pipe.

use crate::io::{retry, room};
use std::io::{self, Read};
use std::vec::Vec;

/// The least room that a read is offered, in bytes.
const READ_LEN: usize = 64 << 10;

pub struct Window<R> {
    reader: R,
    buffer: Vec<u8>,
    /// How much of `buffer` holds input.
    filled: usize,
    /// The offset in the input of the buffer's first byte.
    start: u64,
    /// Bytes before this offset are no longer needed.
    needed: u64,
    ended: bool,
    /// A failure looks like the end of the input, until [`Self::check`] is called.
    error: Option<io::Error>,
}

impl<R: Read> Window<R> {
    pub fn new(reader: R) -> Self {
        let buffer = Vec::new();
        Self { reader, buffer, filled: 0, start: 0, needed: 0, ended: false, error: None }
    }

    /// The bytes from `offset` on: at least `len`, unless the input ends first. Empty if they have
    /// been forgotten.
    pub fn at(&mut self, offset: u64, len: usize) -> &[u8] {
        while self.end() < offset + len as u64 && !self.ended {
            if let Err(error) = self.read() {
                self.fail(error);
            }
        }
        let is_held = (self.needed..=self.end()).contains(&offset);
        if is_held { &self.buffer[(offset - self.start) as usize..self.filled] } else { &[] }
    }

    /// How much input has been read.
    pub fn end(&self) -> u64 {
        self.start + self.filled as u64
    }

    pub fn forget_before(&mut self, offset: u64) {
        self.needed = self.needed.max(offset);
    }

    pub fn fail(&mut self, error: io::Error) {
        self.error.get_or_insert(error);
        self.ended = true;
    }

    pub fn check(&mut self) -> io::Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }

    fn read(&mut self) -> io::Result<()> {
        // Sliding only when half of the buffer is spent keeps the copying linear.
        let spent = (self.needed - self.start) as usize;
        if spent > self.filled / 2 {
            self.buffer.copy_within(spent..self.filled, 0);
            (self.start, self.filled) = (self.needed, self.filled - spent);
        }
        let free = room(&mut self.buffer, self.filled, READ_LEN)?;
        let count = retry(|| self.reader.read(free))?;
        self.filled += count;
        self.ended = count == 0;
        Ok(())
    }
}
