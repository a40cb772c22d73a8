//! Reads a file's content at any position and on many threads at once, compressed or not.
//!
//! The file is the system's, not a Python object, so a read never needs the interpreter.

use crate::buffer::Output;
use crate::error::{TruncatedError, exception};
use huffman_core::MAGIC;
use huffman_core::io::Reader;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What the frames in a file hold, or the file itself if it does not begin with a frame.
#[pyclass(frozen, module = "huffman_codec._native")]
pub struct Content {
    file: Cursor,
    compressed: bool,
    /// The content's length in bytes.
    #[pyo3(get)]
    size: u64,
    /// Readers that no thread is using, each with its position. A reader remembers its last block
    /// and where the blocks that it has passed begin.
    idle: Mutex<Vec<(u64, Reader<Cursor>)>>,
}

#[pymethods]
impl Content {
    /// Opens the file and checks the head of every block, but decodes none.
    #[new]
    fn new(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let named = |error: io::Error| {
            io::Error::new(error.kind(), format!("{error}: {:?}", path.as_os_str()))
        };
        py.detach(|| Self::measure(File::open(&path).map_err(named)?)).map_err(exception)
    }

    /// The `len` bytes from `position`.
    fn read<'py>(
        &self,
        py: Python<'py>,
        position: u64,
        len: usize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(py, len, |room| py.detach(|| self.fill(position, room)))
    }

    /// Fills `out` with the bytes from `position`.
    fn readinto(&self, position: u64, out: &Bound<'_, PyMemoryView>) -> PyResult<()> {
        let mut output = Output::new(out, None)?;
        let room = output.bytes();
        out.py().detach(|| self.fill(position, room))
    }
}

impl Content {
    fn measure(file: File) -> io::Result<Self> {
        let size = file.metadata()?.len();
        let file = Cursor { file: Arc::new(file), len: size, position: 0 };
        let mut start = Vec::new();
        file.clone().take(MAGIC.len() as u64).read_to_end(&mut start)?;
        let mut content = Self { file, compressed: start == MAGIC, size, idle: Mutex::default() };
        if content.compressed {
            let mut reader = content.reader_near(0);
            content.size = reader.seek(SeekFrom::End(0))?;
            content.idle().push((content.size, reader));
        }
        Ok(content)
    }

    fn fill(&self, position: u64, room: &mut [u8]) -> PyResult<()> {
        if !self.compressed {
            return read_exact_at(&mut self.file.clone(), position, room);
        }
        let mut reader = self.reader_near(position);
        read_exact_at(&mut reader, position, room)?;
        self.idle().push((position + room.len() as u64, reader));
        Ok(())
    }

    /// The idle reader that is nearest to `position`, or else a new one.
    fn reader_near(&self, position: u64) -> Reader<Cursor> {
        let mut idle = self.idle();
        match (0..idle.len()).min_by_key(|&index| idle[index].0.abs_diff(position)) {
            Some(index) => idle.swap_remove(index).1,
            None => Reader::new(self.file.clone()).ignore_trailing_zeros(true),
        }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<(u64, Reader<Cursor>)>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn read_exact_at(source: &mut (impl Read + Seek), position: u64, room: &mut [u8]) -> PyResult<()> {
    let read = source.seek(SeekFrom::Start(position)).and_then(|_| source.read_exact(room));
    read.map_err(|error| match error.kind() {
        ErrorKind::UnexpectedEof => TruncatedError::new_err("the file was cut while it was open"),
        _ => exception(error),
    })
}

/// A position of one's own in a shared file.
#[derive(Clone)]
struct Cursor {
    file: Arc<File>,
    /// The file's length when it was opened.
    len: u64,
    position: u64,
}

impl Read for Cursor {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        let len = std::os::unix::fs::FileExt::read_at(&*self.file, into, self.position)?;
        #[cfg(windows)]
        let len = std::os::windows::fs::FileExt::seek_read(&*self.file, into, self.position)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Cursor {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let position = match from {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(distance) => self.position.checked_add_signed(distance),
            SeekFrom::End(distance) => self.len.checked_add_signed(distance),
        };
        self.position = position.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
