//! Streams that misbehave in the ways that real ones may.

use std::collections::HashSet;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::thread::{self, ThreadId};

/// Moves few bytes at a time, and often fails with an error that asks for another try.
pub struct Fitful<T> {
    pub inner: T,
    error: ErrorKind,
    rng: fastrand::Rng,
}

impl<T> Fitful<T> {
    pub fn new(inner: T, error: ErrorKind) -> Self {
        Self { inner, error, rng: fastrand::Rng::with_seed(7) }
    }

    fn allow(&mut self, len: usize) -> io::Result<usize> {
        match self.rng.u32(..14) {
            0..3 => Err(self.error.into()),
            scale => Ok(len.min(self.rng.usize(1..=1 << (scale - 3)))),
        }
    }
}

impl<T: Read> Read for Fitful<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.allow(buffer.len())?;
        self.inner.read(&mut buffer[..len])
    }
}

impl<T: Write> Write for Fitful<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.allow(bytes.len())?;
        self.inner.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        self.allow(0).map(drop)
    }
}

/// Records its use, and calls `failure` in place of moving more than `limit` bytes.
pub struct Metered<T> {
    pub inner: T,
    pub moved: usize,
    pub longest_write: usize,
    pub threads: HashSet<ThreadId>,
    limit: usize,
    failure: fn() -> io::Error,
}

impl<T> Metered<T> {
    pub fn new(inner: T) -> Self {
        Self::failing(inner, usize::MAX, || unreachable!())
    }

    pub fn failing(inner: T, limit: usize, failure: fn() -> io::Error) -> Self {
        Self { inner, moved: 0, longest_write: 0, threads: HashSet::new(), limit, failure }
    }

    fn meter(
        &mut self,
        len: usize,
        call: impl FnOnce(&mut T, usize) -> io::Result<usize>,
    ) -> io::Result<usize> {
        self.threads.insert(thread::current().id());
        if self.moved == self.limit {
            return Err((self.failure)());
        }
        call(&mut self.inner, len.min(self.limit - self.moved)).inspect(|len| self.moved += len)
    }
}

impl<T: Read> Read for Metered<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.meter(buffer.len(), |inner, len| inner.read(&mut buffer[..len]))
    }
}

impl<T: Write> Write for Metered<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.longest_write = self.longest_write.max(bytes.len());
        self.meter(bytes.len(), |inner, len| inner.write(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<T: Seek> Seek for Metered<T> {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        self.inner.seek(from)
    }
}

/// Repeats `call` for as long as it would block.
pub fn insist<T>(mut call: impl FnMut() -> io::Result<T>) -> T {
    loop {
        match call() {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result.unwrap(),
        }
    }
}
