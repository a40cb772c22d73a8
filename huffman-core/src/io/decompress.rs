//! Decompresses one stream into another.

use super::blocks::Blocks;
use super::pipeline::{self, BATCH_LEN, Batch};
use super::{ReadOptions, Sink, Totals, room};
use crate::frame::parser::BlockHead;
use crate::{Decompressor, Error};
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::vec::Vec;

/// Bounds the heads in a batch of very short blocks.
const MAX_BLOCKS: usize = 1024;

/// Decompresses the joined frames of `reader` into `writer`, on up to `threads`
/// [threads](super#threads).
///
/// If a block is damaged or cut, all content before it is written, and none from there on. The
/// writer is flushed either way. A whole frame is written and flushed without waiting for more
/// input. Within a frame, content is written in batches: to have each block as soon as it arrives,
/// use a [`Reader`](super::Reader).
///
/// ```
/// use huffman_core::{Level, compress_to_vec, io};
///
/// let frame = compress_to_vec(b"abracadabra", Level::Default)?;
/// let mut content = Vec::new();
/// io::decompress(&frame[..], &mut content, std::thread::available_parallelism()?)?;
/// assert_eq!(content, b"abracadabra");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn decompress(
    reader: impl Read + Send,
    writer: impl Write + Send,
    threads: NonZeroUsize,
) -> io::Result<Totals> {
    ReadOptions::new().decompress(reader, writer, threads)
}

impl ReadOptions {
    /// As [`decompress`], under these options.
    pub fn decompress(
        self,
        reader: impl Read + Send,
        writer: impl Write + Send,
        threads: NonZeroUsize,
    ) -> io::Result<Totals> {
        let (mut blocks, mut sink) = (self.blocks(reader), Sink::new(writer));
        let outcome = pipeline::run(&mut blocks, &mut sink, threads, BlockBatch::default);
        sink.close(outcome, blocks.offset())
    }
}

#[derive(Default)]
struct BlockBatch {
    decompressor: Decompressor<'static>,
    heads: Vec<BlockHead>,
    /// The coding of each head, end to end.
    codings: Vec<u8>,
    content: Vec<u8>,
    /// How much of `content` has passed its checks.
    checked: usize,
    /// Whether a frame ended in this batch. Its writer may now be waiting for an answer.
    ends_frame: bool,
}

impl<R: Read, W: Write> Batch<Blocks<R>, Sink<W>> for BlockBatch {
    fn read(&mut self, blocks: &mut Blocks<R>) -> io::Result<bool> {
        self.heads.clear();
        self.ends_frame = false;
        let ends = blocks.ends;
        // Content is what is measured: a coding may be far shorter, but is never much longer.
        let (mut content_len, mut coded_len) = (0, 0);
        while content_len < BATCH_LEN && self.heads.len() < MAX_BLOCKS {
            if self.ends_frame && blocks.may_wait() {
                break;
            }
            let Some(head) = blocks.current() else {
                if !blocks.read_record()? {
                    return Ok(false);
                }
                self.ends_frame = blocks.ends > ends;
                continue;
            };
            self.heads.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
            blocks.read_coding(room(&mut self.codings, coded_len, head.coded_len)?)?;
            blocks.advance();
            self.heads.push(head);
            content_len += head.content_len;
            coded_len += head.coded_len;
        }
        Ok(true)
    }

    fn content_len(&self) -> usize {
        self.heads.iter().map(|head| head.content_len).sum()
    }

    fn code(&mut self) -> Result<(), Error> {
        self.checked = 0;
        let mut codings = &self.codings[..];
        for head in &self.heads {
            let (coding, rest) = codings.split_at(head.coded_len);
            let content = room(&mut self.content, self.checked, head.content_len)?;
            self.decompressor.block(head, coding, content)?;
            self.checked += head.content_len;
            codings = rest;
        }
        Ok(())
    }

    fn write(&mut self, sink: &mut Sink<W>) -> io::Result<()> {
        sink.put(&self.content[..self.checked])?;
        if self.ends_frame { sink.flush() } else { Ok(()) }
    }
}
