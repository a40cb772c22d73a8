//! Reading gzip files (RFC 1952), whoever wrote them.

use super::format::GZIP_MAGIC;
use super::source::{Flaw, Source};
use crate::stream::is_claimed;
use flate2::bufread::DeflateDecoder;
use flate2::{Crc, CrcReader};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

const BUFFER_LEN: usize = 128 << 10;

type Input<'a, 'b> = BufReader<&'a mut Source<'b>>;

/// Decompresses every member, and returns the length of their content.
///
/// What follows the members does not spoil them, so it is only noted in `source`.
pub fn gunzip(source: &mut Source, output: &mut dyn Write) -> io::Result<u64> {
    let mut input = BufReader::with_capacity(BUFFER_LEN, source);
    let mut buffer = vec![0; BUFFER_LEN];
    let mut total = 0;
    loop {
        let start = position(&input);
        let mut magic = Vec::new();
        input.by_ref().take(GZIP_MAGIC.len() as u64).read_to_end(&mut magic)?;
        if magic.is_empty() || !GZIP_MAGIC.starts_with(&magic) {
            // Tapes pad a file with zeros, which gzip ignores. Anything else may be data.
            if !is_zeros(magic.chain(&mut input))? {
                input.get_mut().flaw = Some(Flaw::StrayData(start));
            }
            return Ok(total);
        }
        let len = member(&mut input, &mut buffer, output);
        total += len.map_err(|error| locate(error, position(&input)))?;
    }
}

/// Decompresses and checks a member whose magic number has been read.
fn member(input: &mut Input, buffer: &mut [u8], output: &mut dyn Write) -> io::Result<u64> {
    skip_header(input)?;
    let mut content = CrcReader::new(DeflateDecoder::new(&mut *input));
    let mut total = 0;
    while let len @ 1.. = content.read(buffer)? {
        output.write_all(&buffer[..len])?;
        total += len as u64;
    }
    let expected = [content.crc().sum(), total as u32].map(u32::to_le_bytes);
    if [array(input)?, array(input)?] != expected {
        return Err(io::Error::other("the content does not match its checksum"));
    }
    output.flush().map(|()| total)
}

/// flate2 would keep the name and the comment, and so limits their length.
fn skip_header(input: &mut Input) -> io::Result<()> {
    const DEFLATE: u8 = 8;
    let [has_crc, has_extra, has_name, has_comment, reserved] = [2, 4, 8, 16, 0xe0];
    let mut header = Header { input, crc: Crc::new() };
    header.crc.update(&GZIP_MAGIC);
    let [method, flags, ..] = header.array::<8>()?;
    if method != DEFLATE || flags & reserved != 0 {
        return Err(io::Error::other("the gzip header has an unknown method or flag"));
    }
    if flags & has_extra != 0 {
        let len = u16::from_le_bytes(header.array()?);
        (0..len).try_for_each(|_| header.array::<1>().map(drop))?;
    }
    for has_text in [has_name, has_comment] {
        while flags & has_text != 0 && header.array()? != [0] {}
    }
    let crc = header.crc.sum() as u16;
    if flags & has_crc != 0 && header.array()? != crc.to_le_bytes() {
        return Err(io::Error::other("the gzip header does not match its checksum"));
    }
    Ok(())
}

/// A header that is being read, and its checksum so far.
struct Header<R> {
    input: R,
    crc: Crc,
}

impl<R: Read> Header<R> {
    fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        array(&mut self.input).inspect(|bytes| self.crc.update(bytes))
    }
}

fn array<const N: usize>(input: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    input.read_exact(&mut bytes).map(|()| bytes)
}

fn is_zeros(input: impl BufRead) -> io::Result<bool> {
    Ok(input.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()?.is_none())
}

fn position(input: &Input) -> u64 {
    input.get_ref().bytes_read - input.buffer().len() as u64
}

fn locate(error: io::Error, position: u64) -> io::Error {
    io::Error::other(match error.kind() {
        _ if is_claimed(&error) => return error,
        ErrorKind::UnexpectedEof => {
            format!("truncated: the input ends at byte {position}, inside a gzip member")
        }
        _ => format!("damaged before byte {position}: {error}"),
    })
}
