//! Moving one source's bytes through a codec.

use super::format::Format;
use super::gunzip::gunzip;
use super::mixed::decompress_or_copy;
use super::salvage::salvage;
use super::source::Source;
use crate::failure::Failure;
use huffman_core::Options;
use huffman_core::io::{ReadOptions, Reader, compress, compress_gzip};
use std::io::{self, BufRead, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;
use std::path::Path;

/// tar and tapes pad an archive with zeros.
pub const READING: ReadOptions = ReadOptions::new().ignore_trailing_zeros(true);

#[derive(Clone, Copy)]
pub enum Action {
    Compress(Format, Options),
    Decompress,
    /// As `Decompress`, but what is not compressed is copied.
    DecompressOrCopy,
    Salvage,
    Extract(Part),
    Test,
}

/// A stretch of the content. It must begin within the content, and is cut short at its end.
#[derive(Clone, Copy)]
pub struct Part {
    pub offset: u64,
    pub length: u64,
}

impl Action {
    /// Whether a file that is met in a folder should be taken.
    pub fn suits(self, path: &Path) -> bool {
        Format::of_name(path).is_none() == matches!(self, Self::Compress(..))
    }

    /// Returns how many bytes were written, and flushes them.
    ///
    /// `format` is that of the compressed side. Only bytes that are to be copied have none.
    pub fn run(
        self,
        format: Option<Format>,
        source: &mut Source,
        output: &mut (dyn Write + Send),
        threads: NonZeroUsize,
    ) -> Result<u64, Failure> {
        let written = self.code(format, source, output, threads);
        let flushed = output.flush();
        written.and_then(|len| flushed.map(|()| len)).map_err(|error| source.stream.blame(error))
    }

    fn code(
        self,
        format: Option<Format>,
        input: &mut Source,
        output: &mut (dyn Write + Send),
        threads: NonZeroUsize,
    ) -> io::Result<u64> {
        match (self, format.unwrap_or_default()) {
            (Self::DecompressOrCopy, _) => decompress_or_copy(format, input, output, threads),
            (Self::Salvage, _) => salvage(input, output),
            (Self::Compress(_, options), Format::Huf) => {
                compress(input, output, options, threads).map(|totals| totals.written)
            }
            (Self::Compress(..), Format::Gzip) => {
                compress_gzip(input, output, threads).map(|totals| totals.written)
            }
            (Self::Decompress | Self::Test, Format::Huf) => {
                READING.decompress(input, output, threads).map(|totals| totals.written)
            }
            (Self::Decompress | Self::Test, Format::Gzip) => gunzip(input, output),
            (Self::Extract(part), Format::Huf) => part.of_frames(input, output),
            (Self::Extract(part), Format::Gzip) => part.of_gzip(input, output),
        }
    }
}

impl Part {
    /// Decodes only the blocks that the part touches.
    fn of_frames(self, source: &mut Source, output: &mut dyn Write) -> io::Result<u64> {
        let can_seek = source.can_seek();
        let mut reader = Reader::new(source).ignore_trailing_zeros(true);
        // A seek past the end succeeds, so the last byte is skipped: that tells whether it is
        // there.
        let leap = if can_seek { self.offset.saturating_sub(1) } else { 0 };
        if leap > 0 {
            reader.seek(SeekFrom::Start(leap))?;
        }
        let reached = leap + reader.skip(self.offset - leap)?;
        if reached < self.offset {
            let size = if can_seek { reader.seek(SeekFrom::End(0))? } else { reached };
            return Err(self.past_the_end(size));
        }
        let mut content = reader.take(self.length);
        while let block @ [_, ..] = content.fill_buf()? {
            output.write_all(block)?;
            let len = block.len();
            content.consume(len);
        }
        Ok(self.length - content.limit())
    }

    /// Decodes everything, because gzip cannot be entered midway and has its checksum at the end.
    fn of_gzip(self, source: &mut Source, output: &mut dyn Write) -> io::Result<u64> {
        let size = gunzip(source, &mut Window { rest: self, output })?;
        let available = size.checked_sub(self.offset).ok_or_else(|| self.past_the_end(size))?;
        Ok(available.min(self.length))
    }

    fn past_the_end(self, size: u64) -> io::Error {
        let offset = self.offset;
        io::Error::other(format!("--offset {offset} is past the end: the content is {size} bytes"))
    }
}

/// Passes on a part of what is written to it.
struct Window<'a> {
    /// The part, as seen from the next byte.
    rest: Part,
    output: &'a mut dyn Write,
}

impl Write for Window<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let skipped = self.rest.offset.min(bytes.len() as u64);
        let kept = self.rest.length.min(bytes.len() as u64 - skipped);
        self.output.write_all(&bytes[skipped as usize..][..kept as usize])?;
        self.rest.offset -= skipped;
        self.rest.length -= kept;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
