//! Compresses one stream into another.

use super::chunk::{Chunk, Source};
use super::pipeline::{self, BATCH_LEN, Batch};
use super::{Sink, Totals, room};
use crate::{Compressor, Error, Options};
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::vec::Vec;

/// Compresses all of `reader` into `writer` as one frame, on up to `threads`
/// [threads](super#threads).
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

    fn content_len(&self) -> usize {
        self.chunk.content().map_or(0, <[u8]>::len)
    }

    fn code(&mut self) -> Result<(), Error> {
        let Self { options, compressor, chunk, coded, coded_len } = self;
        *coded_len = 0;
        let Some(content) = chunk.content() else { return Ok(()) };
        let output = room(coded, 0, options.compress_bound(content.len()))?;
        *coded_len = compressor.stretch(content, chunk.position, chunk.last, output)?;
        Ok(())
    }

    fn write(&mut self, sink: &mut Sink<W>) -> io::Result<()> {
        sink.put(&self.coded[..self.coded_len])
    }
}
