//! Compresses one stream into another.

use super::pipeline::{self, BATCH_LEN, Batch};
use super::{Sink, Totals, retry, room};
use crate::frame::layout::Record;
use crate::{Compressor, Error, Options};
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::vec::Vec;

/// Compresses all of `reader` into `writer` as one frame, on up to `threads` [threads](super#threads).
///
/// The bytes are those of [`crate::compress`]. The writer is flushed. After an error, the frame has
/// no end and does not decode.
///
/// ```
/// use huffman_core::{Level, io};
///
/// let threads = std::thread::available_parallelism()?;
/// let mut frame = Vec::new();
/// let totals = io::compress(&b"abracadabra"[..], &mut frame, Level::Default, threads)?;
/// assert_eq!((totals.read, totals.written), (11, frame.len() as u64));
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn compress(
    reader: impl Read + Send,
    writer: impl Write + Send,
    options: impl Into<Options>,
    threads: NonZeroUsize,
) -> io::Result<Totals> {
    let options = options.into();
    let (mut source, mut sink) = (Source::new(reader), Sink::new(writer));
    let outcome = pipeline::run(&mut source, &mut sink, threads, || FrameBatch {
        options,
        compressor: Compressor::new(options),
        chunk: Chunk::default(),
        coded: Vec::new(),
        coded_len: 0,
    });
    sink.close(outcome, source.read)
}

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

    /// Reads the next `full_len` bytes, and returns whether more may follow. An error leaves the
    /// chunk empty and not last.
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

    pub fn content(&self) -> &[u8] {
        &self.buffer[..self.len]
    }

    /// Whether the chunk opens the stream, and was read without an error.
    pub fn first(&self) -> bool {
        self.position == 0 && (self.len > 0 || self.last)
    }
}

struct FrameBatch {
    options: Options,
    compressor: Compressor<'static>,
    chunk: Chunk,
    coded: Vec<u8>,
    coded_len: usize,
}

impl<R: Read, W: Write> Batch<Source<R>, Sink<W>> for FrameBatch {
    fn read(&mut self, source: &mut Source<R>) -> io::Result<bool> {
        // Both are powers of two, so a full chunk is whole blocks.
        const { assert!(BATCH_LEN.is_power_of_two()) };
        self.chunk.read(source, BATCH_LEN.max(self.options.block_size.bytes()))
    }

    fn code(&mut self) -> Result<(), Error> {
        let Self { options, compressor, chunk, coded, coded_len } = self;
        *coded_len = 0;
        let output = room(coded, 0, options.compress_bound(chunk.len))?;
        let put = |record: Record, output: &mut [u8]| {
            output[..record.bytes().len()].copy_from_slice(record.bytes());
            record.bytes().len()
        };
        if chunk.first() {
            *coded_len += put(Record::header(options.block_size), output);
        }
        let mut position = chunk.position;
        for content in chunk.content().chunks(options.block_size.bytes()) {
            *coded_len += compressor.block(content, position, &mut output[*coded_len..])?;
            position += content.len() as u64;
        }
        if chunk.last {
            *coded_len += put(Record::end(position), &mut output[*coded_len..]);
        }
        Ok(())
    }

    fn write(&mut self, sink: &mut Sink<W>) -> io::Result<()> {
        sink.put(&self.coded[..self.coded_len])
    }
}
