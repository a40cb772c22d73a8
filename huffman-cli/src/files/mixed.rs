//! `-dcf`: decompressing what is in our formats, and copying the rest as it is.

use super::action::READING;
use super::format::Format;
use super::gunzip::gunzip;
use super::source::{Flaw, Source};
use crate::stream::fault;
use huffman_core::Error;
use std::io::{self, BufReader, Read, Write};
use std::num::NonZeroUsize;

/// Decompresses frames and gzip members for as long as they follow each other, and copies all that
/// comes after them. Returns how many bytes were written.
pub fn decompress_or_copy(
    mut format: Option<Format>,
    source: &mut Source,
    output: &mut (dyn Write + Send),
    threads: NonZeroUsize,
) -> io::Result<u64> {
    let mut output = Counted { output, written: 0 };
    source.remember_reads();
    while let Some(current) = format {
        let Some(tail) = decompress(current, source, &mut output, threads)? else {
            return Ok(output.written);
        };
        let zeros = source.go_back_to(tail);
        io::copy(&mut io::repeat(0).take(zeros), &mut output)?;
        format = if zeros == 0 { Format::of_magic(&source.head()?) } else { None };
    }
    io::copy(&mut BufReader::with_capacity(128 << 10, source), &mut output)?;
    Ok(output.written)
}

/// Returns where other bytes follow the compressed ones, unless they are only padding.
fn decompress(
    format: Format,
    source: &mut Source,
    output: &mut Counted,
    threads: NonZeroUsize,
) -> io::Result<Option<u64>> {
    let start = source.bytes_read;
    if format == Format::Gzip {
        gunzip(source, output)?;
        let Some(Flaw::StrayData(tail)) = source.flaw.take() else { return Ok(None) };
        return Ok(Some(tail));
    }
    READING.decompress(source, output, threads).map(|_| None).or_else(|error| match fault(&error) {
        Some(Error::NotAFrame { offset: offset @ 1.. }) => Ok(Some(start + offset)),
        _ => Err(error),
    })
}

/// A decoder that meets a tail fails, and does not say how much it wrote.
struct Counted<'a> {
    output: &'a mut (dyn Write + Send),
    written: u64,
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).inspect(|&len| self.written += len as u64)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
