//! Reading gzip files, whoever wrote them.

use super::format::GZIP_MAGIC;
use super::source::Source;
use super::stream::is_claimed;
use flate2::bufread::GzDecoder;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

const BUFFER_LEN: usize = 128 << 10;

type Input<'a, 'b> = BufReader<&'a mut Source<'b>>;

/// Decompresses every member, and returns the length of their content.
pub fn gunzip(source: &mut Source, output: &mut dyn Write) -> io::Result<u64> {
    let mut input = BufReader::with_capacity(BUFFER_LEN, source);
    let mut buffer = vec![0; BUFFER_LEN];
    let mut total = 0;
    loop {
        let mut member = GzDecoder::new(&mut input);
        loop {
            match member.read(&mut buffer) {
                Ok(0) => break,
                Ok(len) => {
                    output.write_all(&buffer[..len])?;
                    total += len as u64;
                }
                Err(error) => return Err(locate(error, position(member.get_ref()))),
            }
        }
        if input.fill_buf()?.first() != GZIP_MAGIC.first() {
            return skip_padding(input).map(|()| total);
        }
    }
}

/// Tapes pad a file with zeros, which gzip ignores. Anything else may be data, and is an error.
fn skip_padding(input: Input) -> io::Result<()> {
    let end = position(&input);
    match input.bytes().find(|byte| !matches!(byte, Ok(0))).transpose()? {
        Some(_) => {
            Err(io::Error::other(format!("trailing data at byte {end} is not in gzip format")))
        }
        None => Ok(()),
    }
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
