//! Whole frames, from one buffer to another.

use crate::buffer::{Input, Output, advise_huge_pages, new_bytes};
use crate::error::{DamagedError, OutputTooSmallError, exception};
use crate::options::{Options, count};
use huffman_core::io::{Reader, Writer};
use huffman_core::{BlockSize, Error};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::{panic, thread};

/// The most threads that decompress, which is the core's limit for compressing.
const MAX_THREADS: usize = 64;

/// `data` as one frame, which is built elsewhere and then copied.
#[pyfunction]
pub fn compress<'py>(
    data: &Bound<'py, PyMemoryView>,
    options: &Options,
    threads: i64,
) -> PyResult<Bound<'py, PyBytes>> {
    let (input, threads) = (Input::new(data)?, thread_count(threads)?);
    let mut frame = Vec::new();
    let bound = options.0.compress_bound(input.len());
    frame.try_reserve_exact(bound).map_err(|_| exception(Error::OutOfMemory))?;
    data.py().detach(|| encode(&input, &mut frame, options, threads)).map_err(exception)?;
    new_bytes(data.py(), frame.len() as u64, move |bytes| {
        bytes.copy_from_slice(&frame);
        Ok(())
    })
}

/// The most bytes that the frame of `length` bytes takes.
#[pyfunction]
pub fn compress_bound(length: usize, options: &Options) -> usize {
    options.0.compress_bound(length)
}

/// Puts the frame of `data` at the start of `out`, which is new memory, and returns its length.
#[pyfunction]
pub fn compress_into(
    data: &Bound<'_, PyMemoryView>,
    out: &Bound<'_, PyMemoryView>,
    options: &Options,
    threads: i64,
) -> PyResult<usize> {
    let (input, threads) = (Input::new(data)?, thread_count(threads)?);
    let mut output = Output::new(out, Some(&input))?;
    advise_huge_pages(output.bytes());
    let mut frame = io::Cursor::new(output.bytes());
    data.py().detach(|| encode(&input, &mut frame, options, threads)).map_err(exception)?;
    Ok(frame.position() as usize)
}

/// The content of the frames in `data`.
#[pyfunction]
pub fn decompress<'py>(
    data: &Bound<'py, PyMemoryView>,
    max_size: Option<i64>,
    threads: i64,
) -> PyResult<Bound<'py, PyBytes>> {
    let (input, threads) = (Input::new(data)?, thread_count(threads)?);
    let len = data.py().detach(|| content_len(&input, max_size))?;
    new_bytes(data.py(), len, |content| decode(&input, content, threads))
}

/// Puts the content of the frames in `data` at the start of `out`, and returns its length.
#[pyfunction]
pub fn decompress_into(
    data: &Bound<'_, PyMemoryView>,
    out: &Bound<'_, PyMemoryView>,
    max_size: Option<i64>,
    threads: i64,
) -> PyResult<u64> {
    let (input, threads) = (Input::new(data)?, thread_count(threads)?);
    let mut output = Output::new(out, Some(&input))?;
    let room = output.bytes();
    data.py().detach(|| {
        let len = content_len(&input, max_size)?;
        check_fit(len, "out holds", room.len() as u64)?;
        decode(&input, &mut room[..len as usize], threads).map(|()| len)
    })
}

/// 0 stands for one thread on each core.
fn thread_count(threads: i64) -> PyResult<NonZeroUsize> {
    Ok(NonZeroUsize::new(count("threads", threads)?)
        .or_else(|| thread::available_parallelism().ok())
        .unwrap_or(NonZeroUsize::MIN))
}

fn encode(
    input: &Input,
    frame: impl Write + Send,
    &Options(options): &Options,
    threads: NonZeroUsize,
) -> io::Result<()> {
    if threads.get() > 1 {
        return huffman_core::io::compress(input.copier(), frame, options, threads).map(drop);
    }
    let mut writer = Writer::new(frame, options);
    input.write_to(&mut writer)?;
    writer.finish().map(drop)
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
///
/// Each thread decodes one share of it in place. Shares are multiples of the largest block, so that
/// in a frame of full blocks none is decoded twice.
fn decode(input: &Input, content: &mut [u8], threads: NonZeroUsize) -> PyResult<()> {
    let total = content.len();
    let even_share = total.div_ceil(threads.get().min(MAX_THREADS));
    let share_len = even_share.next_multiple_of(BlockSize::MAX.bytes());
    if share_len >= total {
        return match input.immutable() {
            Some(frames) => huffman_core::decompress(frames, content).map(drop).map_err(exception),
            None => decode_share(input, 0, content, total),
        };
    }
    let shares = Mutex::new((0..).step_by(share_len).zip(content.chunks_mut(share_len)));
    let next_share = || shares.lock().ok()?.next();
    let first_failure = || {
        std::iter::from_fn(next_share).find_map(|(start, share)| {
            decode_share(input, start, share, total).err().map(|error| (start, error))
        })
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, first_failure).ok();
        let others: Vec<_> = (1..total.div_ceil(share_len)).map_while(spawn).collect();
        let own = first_failure();
        let joined = others.into_iter().map(|other| other.join());
        let failures = joined.filter_map(|it| it.unwrap_or_else(|why| panic::resume_unwind(why)));
        // The earliest failure is the one that a single thread would have met.
        failures.chain(own).min_by_key(|&(start, _)| start).map_or(Ok(()), |(_, error)| Err(error))
    })
}

/// Fills `share` with the content from `start`. All the content is `total` bytes long.
fn decode_share(input: &Input, start: usize, mut share: &mut [u8], total: usize) -> PyResult<()> {
    let is_last = start + share.len() == total;
    let mut reader = Reader::new(input.copier());
    reader.seek(SeekFrom::Start(start as u64)).map_err(exception)?;
    while let len @ 1.. = reader.read(share).map_err(exception)? {
        share = &mut share[len..];
    }
    if !share.is_empty() || (is_last && !reader.fill_buf().map_err(exception)?.is_empty()) {
        return Err(DamagedError::new_err("the input changed while it was being read"));
    }
    Ok(())
}
