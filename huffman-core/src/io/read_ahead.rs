//! A buffer in front of a reader. It stands in for [`BufReader`](std::io::BufReader), which aborts
//! the process if its memory cannot be allocated.

use super::{retry, room};
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::vec::Vec;

/// A buffered reader that repeats interrupted calls, and allocates when it first reads.
pub(super) struct ReadAhead<R> {
    pub inner: R,
    capacity: usize,
    bytes: Vec<u8>,
    /// The part of `bytes` that the caller has yet to take.
    unread: Range<usize>,
}

impl<R> ReadAhead<R> {
    pub fn new(inner: R, capacity: usize) -> Self {
        Self { inner, capacity, bytes: Vec::new(), unread: 0..0 }
    }

    /// What has been read ahead.
    pub fn buffer(&self) -> &[u8] {
        &self.bytes[self.unread.clone()]
    }

    /// Passes the first `len` bytes of the [`buffer`](Self::buffer).
    pub fn consume(&mut self, len: usize) {
        self.unread.start += len;
    }
}

impl<R: Read> ReadAhead<R> {
    /// Reads once if the buffer is empty, and returns it. It stays empty only at the end.
    pub fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unread.is_empty() {
            let bytes = room(&mut self.bytes, 0, self.capacity)?;
            self.unread = 0..retry(|| self.inner.read(bytes))?;
        }
        Ok(self.buffer())
    }

    /// As [`Read::read`]. A long read bypasses the buffer, which saves a copy.
    pub fn read(&mut self, output: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && output.len() >= self.capacity {
            return retry(|| self.inner.read(output));
        }
        let len = self.fill_buf()?.read(output)?;
        self.consume(len);
        Ok(len)
    }
}

impl<R: Seek> ReadAhead<R> {
    /// Moves `distance` bytes on or back, and keeps the buffer if the new place is within it.
    pub fn seek_relative(&mut self, distance: i64) -> io::Result<()> {
        let start = (self.unread.start as u64).checked_add_signed(distance);
        if let Some(start) = start.filter(|&start| start <= self.unread.end as u64) {
            self.unread.start = start as usize;
        } else {
            let from_inner = distance.saturating_sub(self.unread.len() as i64);
            retry(|| self.inner.seek(SeekFrom::Current(from_inner)))?;
            self.unread = 0..0;
        }
        Ok(())
    }

    /// How many bytes the caller has yet to take before the input ends.
    pub fn remaining(&mut self) -> io::Result<u64> {
        let here = retry(|| self.inner.stream_position())?;
        let end = retry(|| self.inner.seek(SeekFrom::End(0)))?;
        retry(|| self.inner.seek(SeekFrom::Start(here)))?;
        Ok(end.saturating_add(self.unread.len() as u64).saturating_sub(here))
    }
}
