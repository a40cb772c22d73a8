//! Whole frames, from one buffer to another.

use crate::buffer::{Input, Output, new_bytes};
use crate::error::{DamagedError, OutputTooSmallError, exception};
use crate::options::{Options, count};
use huffman_core::Error;
use huffman_core::io::{Reader, Writer};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use std::io::{self, BufRead, Read, Seek, SeekFrom};
use std::num::NonZeroUsize;
use std::thread;

/// `data` as one frame. No `threads` means one for each core.
#[pyfunction]
pub fn compress<'py>(
    data: &Bound<'py, PyMemoryView>,
    options: &Options,
    threads: i64,
) -> PyResult<Bound<'py, PyBytes>> {
    let threads = NonZeroUsize::new(count("threads", threads)?)
        .or_else(|| thread::available_parallelism().ok())
        .unwrap_or(NonZeroUsize::MIN);
    let input = Input::new(data)?;
    let frame = data.py().detach(|| encode(&input, options, threads)).map_err(exception)?;
    // The stable ABI cannot shorten a `bytes`, so the frame could not be written in one.
    new_bytes(data.py(), frame.len() as u64, move |bytes| {
        bytes.copy_from_slice(&frame);
        Ok(())
    })
}

/// The content of the frames in `data`.
#[pyfunction]
pub fn decompress<'py>(
    data: &Bound<'py, PyMemoryView>,
    max_size: Option<i64>,
) -> PyResult<Bound<'py, PyBytes>> {
    let input = Input::new(data)?;
    let len = data.py().detach(|| content_len(&input, max_size))?;
    new_bytes(data.py(), len, |content| decode(&input, content))
}

/// Puts the content of the frames in `data` at the start of `out`, and returns its length.
#[pyfunction]
pub fn decompress_into(
    data: &Bound<'_, PyMemoryView>,
    out: &Bound<'_, PyMemoryView>,
    max_size: Option<i64>,
) -> PyResult<u64> {
    let input = Input::new(data)?;
    let mut output = Output::new(out, Some(&input))?;
    let room = output.bytes();
    data.py().detach(|| {
        let len = content_len(&input, max_size)?;
        check_fit(len, "out holds", room.len() as u64)?;
        decode(&input, &mut room[..len as usize]).map(|()| len)
    })
}

fn encode(
    input: &Input,
    &Options(options): &Options,
    threads: NonZeroUsize,
) -> io::Result<Vec<u8>> {
    let mut frame = Vec::new();
    frame.try_reserve_exact(options.compress_bound(input.len())).map_err(|_| Error::OutOfMemory)?;
    if threads.get() > 1 {
        huffman_core::io::compress(input.copier(), &mut frame, options, threads)?;
        return Ok(frame);
    }
    let mut writer = Writer::new(frame, options);
    input.write_to(&mut writer)?;
    writer.finish()
}

/// The length that the heads of the blocks declare, if `max_size` allows it.
fn content_len(input: &Input, max_size: Option<i64>) -> PyResult<u64> {
    let limit = max_size.map_or(Ok(u64::MAX), |size| count("max_size", size))?;
    let len = match input.immutable() {
        Some(frames) => huffman_core::decompressed_size(frames).map_err(exception)?,
        None => Reader::new(input.copier()).seek(SeekFrom::End(0)).map_err(exception)?,
    };
    check_fit(len, "max_size is", limit).map(|()| len)
}

fn check_fit(len: u64, what: &str, limit: u64) -> PyResult<()> {
    if len > limit {
        let message = format!("the content is {len} bytes, but {what} {limit}");
        return Err(OutputTooSmallError::new_err(message));
    }
    Ok(())
}

/// Writes all of `content`, which is as long as [`content_len`] said.
fn decode(input: &Input, mut content: &mut [u8]) -> PyResult<()> {
    if let Some(frames) = input.immutable() {
        return huffman_core::decompress(frames, content).map(drop).map_err(exception);
    }
    let mut reader = Reader::new(input.copier());
    while let len @ 1.. = reader.read(content).map_err(exception)? {
        content = &mut content[len..];
    }
    if !content.is_empty() || !reader.fill_buf().map_err(exception)?.is_empty() {
        return Err(DamagedError::new_err("the input changed while it was being read"));
    }
    Ok(())
}
