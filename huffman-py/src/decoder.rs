//! Incremental decompression: Python fetches the compressed bytes that the decoder asks for.
//!
//! The core's reader runs over a [`Feed`], which says "would block" when it lacks something. The
//! reader loses nothing by that, so a call is simply repeated once Python has supplied it.

use crate::buffer::Output;
use crate::error::exception;
use huffman_core::Error;
use huffman_core::io::Reader;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyMemoryView;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a call must be given before it can finish.
#[derive(Clone, Copy, IntoPyObject)]
enum Need {
    /// An offset in the compressed input, and about how many bytes from there.
    Bytes(u64, usize),
    /// The length of the compressed input. Python sees `None`.
    Length(Option<()>),
}

#[derive(IntoPyObject)]
enum Outcome {
    Done(u64),
    Needs(Need),
}

/// Decodes joined frames. Each call returns a number, or else what it needs.
///
/// Each call also names its position in the content, so one whose result was lost to a
/// `KeyboardInterrupt` can be made again.
#[pyclass(module = "huffman_codec._native")]
pub struct Decoder(Reader<SharedFeed>);

#[pymethods]
impl Decoder {
    #[new]
    fn new(ignore_trailing_zeros: bool) -> Self {
        Self(Reader::new(SharedFeed::default()).ignore_trailing_zeros(ignore_trailing_zeros))
    }

    /// Puts content from `position` in `out`, up to the end of a block, and returns its length.
    ///
    /// With `keep`, the decoder keeps a copy of the block, so that repeating the call needs no
    /// input. Otherwise a block that fits is decoded straight into `out`.
    fn read(
        &mut self,
        position: u64,
        out: &Bound<'_, PyMemoryView>,
        keep: bool,
    ) -> PyResult<Outcome> {
        let mut output = Output::new(out, None)?;
        let room = output.bytes();
        self.attempt(|reader| {
            reader.seek(SeekFrom::Start(position))?;
            let len = out.py().detach(|| match keep {
                true => reader.fill_buf()?.read(room),
                false => reader.read(room),
            })?;
            Ok(len as u64)
        })
    }

    /// Leaps to `position`, and returns it.
    fn seek(&mut self, position: u64) -> PyResult<Outcome> {
        self.attempt(|reader| reader.seek(SeekFrom::Start(position)))
    }

    /// Leaps to the end, and returns the length of the content.
    fn content_length(&mut self) -> PyResult<Outcome> {
        self.attempt(|reader| reader.seek(SeekFrom::End(0)))
    }

    /// Leaps to the end, and returns where the input stops being frames, or 0 if it never does.
    fn trailing_offset(&mut self) -> PyResult<Outcome> {
        self.attempt(|reader| {
            match reader.seek(SeekFrom::End(0)).map_err(io::Error::downcast::<Error>) {
                Ok(_) => Ok(0),
                Err(Ok(Error::NotAFrame { offset })) => Ok(offset),
                Err(Ok(fault)) => Err(fault.into()),
                Err(Err(other)) => Err(other),
            }
        })
    }

    /// Takes what a file's `read` returned for the offset that was asked for: no bytes at its end.
    /// Returns how many there were, or `None` for the `None` of a file that would block.
    fn supply(&mut self, data: Option<&Bound<'_, PyAny>>) -> PyResult<Option<usize>> {
        let Some(data) = data else { return Ok(None) };
        let bytes: PyBackedBytes = match data.extract() {
            Ok(bytes) => bytes,
            Err(_) => {
                PyMemoryView::from(data)?.call_method0(intern!(data.py(), "tobytes"))?.extract()?
            }
        };
        let (len, mut feed) = (bytes.len(), self.feed());
        (feed.start, feed.bytes, feed.ended) = (feed.offset, Some(bytes), len == 0);
        Ok(Some(len))
    }

    fn supply_length(&mut self, length: u64) {
        self.feed().length = Some(length);
    }

    /// The offset after the bytes that were last supplied.
    fn supplied_to(&self) -> u64 {
        let feed = self.feed();
        feed.start + feed.bytes().len() as u64
    }
}

impl Decoder {
    fn feed(&self) -> MutexGuard<'_, Feed> {
        self.0.get_ref().lock()
    }

    fn attempt(
        &mut self,
        call: impl FnOnce(&mut Reader<SharedFeed>) -> io::Result<u64>,
    ) -> PyResult<Outcome> {
        let result = call(&mut self.0);
        let mut feed = self.feed();
        match (result, feed.need.take()) {
            (Err(error), Some(need)) if error.kind() == ErrorKind::WouldBlock => {
                Ok(Outcome::Needs(need))
            }
            (result, _) => {
                // The file may grow, so the next call looks for its end anew.
                (feed.ended, feed.length) = (false, None);
                result.map(Outcome::Done).map_err(exception)
            }
        }
    }
}

/// The part of the compressed input that Python supplied last.
#[derive(Default)]
struct Feed {
    /// The offset of `bytes` in the input.
    start: u64,
    bytes: Option<PyBackedBytes>,
    /// Whether the input ends at `start`.
    ended: bool,
    length: Option<u64>,
    /// Where the reader is.
    offset: u64,
    /// While this is set, the feed refuses everything. A seek that fails would otherwise go back to
    /// where it began, and its repetition would leap over the same blocks again.
    need: Option<Need>,
}

impl Feed {
    fn bytes(&self) -> &[u8] {
        self.bytes.as_deref().unwrap_or_default()
    }

    fn lack<T>(&mut self, need: Need) -> io::Result<T> {
        self.need = Some(need);
        Err(ErrorKind::WouldBlock.into())
    }
}

/// The reader lends out its input only as `&`, so supplying it takes a lock.
#[derive(Default)]
struct SharedFeed(Mutex<Feed>);

impl SharedFeed {
    fn lock(&self) -> MutexGuard<'_, Feed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn unless_in_need(&self) -> io::Result<MutexGuard<'_, Feed>> {
        Some(self.lock()).filter(|feed| feed.need.is_none()).ok_or(ErrorKind::WouldBlock.into())
    }
}

impl Read for SharedFeed {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut feed = self.unless_in_need()?;
        let offset = feed.offset;
        let index = offset.checked_sub(feed.start).and_then(|index| usize::try_from(index).ok());
        let len = index.and_then(|index| feed.bytes().get(index..)).unwrap_or(&[]).read(into)?;
        if len == 0 && !(feed.ended && offset == feed.start) {
            return feed.lack(Need::Bytes(offset, into.len()));
        }
        feed.offset += len as u64;
        Ok(len)
    }
}

impl Seek for SharedFeed {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let mut feed = self.unless_in_need()?;
        let (origin, distance) = match (from, feed.length) {
            (SeekFrom::Start(offset), _) => (offset, 0),
            (SeekFrom::Current(distance), _) => (feed.offset, distance),
            (SeekFrom::End(distance), Some(length)) => (length, distance),
            (SeekFrom::End(_), None) => return feed.lack(Need::Length(None)),
        };
        feed.offset = origin.checked_add_signed(distance).ok_or(ErrorKind::InvalidInput)?;
        Ok(feed.offset)
    }
}
