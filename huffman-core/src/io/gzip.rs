//! Compresses one stream into another as a gzip file.

use super::chunk::{Chunk, Source};
use super::pipeline::{self, Batch};
use super::{Sink, Totals, room};
use crate::{Error, gzip};
use crc32fast::Hasher;
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::vec::Vec;

/// Compresses all of `reader` into `writer` as a Huffman-only [gzip] file, on up to `threads`
/// [threads](super#threads).
///
/// The bytes are those of [`gzip::compress`]. The writer is flushed. After an error, the file has
/// no end and does not decode.
///
/// ```
/// use huffman_core::{gzip, io};
///
/// let mut file = Vec::new();
/// io::compress_gzip(&b"abracadabra"[..], &mut file, std::thread::available_parallelism()?)?;
/// assert_eq!(file, gzip::compress_to_vec(b"abracadabra")?);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn compress_gzip(
    reader: impl Read + Send,
    writer: impl Write + Send,
    threads: NonZeroUsize,
) -> io::Result<Totals> {
    let mut source = Source::new(reader);
    let mut member = Member { sink: Sink::new(writer), crc: Hasher::new() };
    let outcome = pipeline::run(&mut source, &mut member, threads, GzipBatch::default);
    member.sink.close(outcome, source.read)
}

/// The file being written, and the checksum of its content so far.
struct Member<W> {
    sink: Sink<W>,
    crc: Hasher,
}

#[derive(Default)]
struct GzipBatch {
    chunk: Chunk,
    crc: Hasher,
    coded: Vec<u8>,
    /// `None` unless the chunk was read and coded.
    coded_len: Option<usize>,
}

impl<R: Read, W: Write> Batch<Source<R>, Member<W>> for GzipBatch {
    fn read(&mut self, source: &mut Source<R>) -> io::Result<bool> {
        self.chunk.read(source, gzip::CHUNK_LEN)
    }

    fn content_len(&self) -> usize {
        self.chunk.content().map_or(0, <[u8]>::len)
    }

    fn code(&mut self) -> Result<(), Error> {
        self.coded_len = None;
        if let Some(content) = self.chunk.content() {
            self.crc.reset();
            self.crc.update(content);
            let output = room(&mut self.coded, 0, gzip::compress_bound(content.len()))?;
            self.coded_len = Some(gzip::compress_chunk(content, output)?);
        }
        Ok(())
    }

    fn write(&mut self, Member { sink, crc }: &mut Member<W>) -> io::Result<()> {
        let Some(coded_len) = self.coded_len else { return Ok(()) };
        if self.chunk.position == 0 {
            sink.put(&gzip::HEADER)?;
        }
        sink.put(&self.coded[..coded_len])?;
        crc.combine(&self.crc);
        if self.chunk.last {
            sink.put(&gzip::trailer(crc.clone().finalize(), self.chunk.end()))?;
        }
        Ok(())
    }
}
