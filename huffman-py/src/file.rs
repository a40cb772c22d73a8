//! The core's reader and writer over a Python file. The interpreter is held only to call the file.

use crate::buffer::{Input, Output};
use crate::error::exception;
use crate::options::{Options, count};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use std::io::{self, Read, Seek, SeekFrom, Write};

/// Reads the content of the frames in a file.
#[pyclass(module = "huffman_codec._native")]
pub struct Reader(huffman_core::io::Reader<File>);

#[pymethods]
impl Reader {
    #[new]
    fn new(file: Py<PyAny>) -> Self {
        Self(huffman_core::io::Reader::new(File(file)).ignore_trailing_zeros(true))
    }

    fn readinto(&mut self, out: &Bound<'_, PyMemoryView>) -> PyResult<usize> {
        let mut output = Output::new(out, None)?;
        let room = output.bytes();
        out.py().detach(|| self.0.read(room)).map_err(exception)
    }

    fn seek(&mut self, py: Python<'_>, offset: i64, whence: i32) -> PyResult<u64> {
        let from = match whence {
            0 => SeekFrom::Start(count("a position", offset)?),
            1 => SeekFrom::Current(offset),
            2 => SeekFrom::End(offset),
            _ => return Err(PyValueError::new_err(format!("whence cannot be {whence}"))),
        };
        py.detach(|| self.0.seek(from)).map_err(exception)
    }

    fn tell(&mut self) -> PyResult<u64> {
        self.0.stream_position().map_err(exception)
    }
}

/// Writes one frame to a file.
#[pyclass(module = "huffman_codec._native")]
pub struct Writer(Option<huffman_core::io::Writer<File>>);

#[pymethods]
impl Writer {
    #[new]
    fn new(file: Py<PyAny>, options: &Options) -> Self {
        Self(Some(huffman_core::io::Writer::new(File(file), options.0)))
    }

    fn write(&mut self, data: &Bound<'_, PyMemoryView>) -> PyResult<()> {
        let input = Input::new(data)?;
        self.step(data.py(), |writer| input.write_to(writer))
    }

    fn flush(&mut self, py: Python<'_>) -> PyResult<()> {
        self.step(py, Write::flush)
    }

    fn finish(&mut self, py: Python<'_>) -> PyResult<()> {
        let writer = self.take()?;
        py.detach(|| writer.finish()).map(drop).map_err(exception)
    }

    /// Whether the frame can take more: it is not finished, and nothing has failed.
    fn is_open(&self) -> bool {
        self.0.is_some()
    }
}

impl Writer {
    /// A step that fails has taken an unknown part of its data. The frame then never gets its end,
    /// so that no reader mistakes it for the whole.
    fn step(
        &mut self,
        py: Python<'_>,
        step: impl FnOnce(&mut huffman_core::io::Writer<File>) -> io::Result<()> + Send,
    ) -> PyResult<()> {
        let mut writer = self.take()?;
        py.detach(|| step(&mut writer)).map_err(exception)?;
        self.0 = Some(writer);
        Ok(())
    }

    fn take(&mut self) -> PyResult<huffman_core::io::Writer<File>> {
        let failed = || PyOSError::new_err("an earlier write failed, so the frame is incomplete");
        self.0.take().ok_or_else(failed)
    }
}

/// A `huffman_codec._underlying.Underlying`.
///
/// The garbage collector is not shown this reference, so it cannot close the file before the frame
/// is finished.
struct File(Py<PyAny>);

impl File {
    /// An exception travels through the core as an error of no kind, which is never retried.
    #[allow(unsafe_code)]
    fn call<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> io::Result<T> {
        let attached = |py: Python<'_>| py.check_signals().and_then(|()| call(self.0.bind(py)));
        // SAFETY: this thread came from the interpreter, and is about to return to it anyway. The
        // checked call panics during shutdown, which is when a file that was left open is finished.
        unsafe { Python::attach_unchecked(attached) }.map_err(io::Error::other)
    }
}

impl Read for File {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.call(|file| {
            let result = file.call_method1(intern!(file.py(), "read"), (into.len(),))?;
            let bytes = result.cast::<PyBytes>()?.as_bytes();
            let excess = || PyOSError::new_err("the file returned more bytes than were asked for");
            into.get_mut(..bytes.len()).ok_or_else(excess)?.copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }
}

impl Seek for File {
    fn seek(&mut self, from: SeekFrom) -> io::Result<u64> {
        let arguments: (i128, i32) = match from {
            SeekFrom::Start(position) => (position.into(), 0),
            SeekFrom::Current(distance) => (distance.into(), 1),
            SeekFrom::End(distance) => (distance.into(), 2),
        };
        self.call(|file| file.call_method1(intern!(file.py(), "seek"), arguments)?.extract())
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call(|file| file.call_method1(intern!(file.py(), "write"), (bytes,))?.extract())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.call(|file| file.call_method0(intern!(file.py(), "flush")).map(drop))
    }
}
