//! Untrusted frames: every reader and every set of kernels must come to the same verdict.
//!
//! Input that begins as the magic does is frames. Any other is a bare block, with no checksum in
//! the way: three bytes of length, highest first, and a coding.

#![no_main]

use huffman_core::internals::{Kernels, blocks};
use huffman_core::io::{self, Reader};
use huffman_core::{BlockSize, Decompressor, Error, MAGIC, StreamDecompressor};
use huffman_fuzz::{Pieces, Trickle, Workspace, decompress_in_pieces};
use std::io::{Cursor, Read, Seek, SeekFrom};
use std::num::NonZeroUsize;

/// A few bytes can stand for a whole block, and more than this only slows the search.
const MAX_CONTENT: usize = 2 * BlockSize::MAX.bytes();

libfuzzer_sys::fuzz_target!(|input: &[u8]| match *input {
    [high, middle, low, ref coding @ ..] if high != MAGIC[0] => {
        let len = u32::from_be_bytes([0, high, middle, low]) as usize;
        block(coding, 1 + len % BlockSize::MAX.bytes());
    }
    _ => frames(input),
});

fn block(coding: &[u8], len: usize) {
    let mut verdicts = Kernels::available().map(|kernels| kernels.decode_block(coding, len));
    let first = verdicts.next().unwrap();
    assert!(verdicts.all(|verdict| verdict == first), "the kernels disagree");
}

fn frames(input: &[u8]) {
    let blocks = blocks(input);
    let declared = blocks.iter().map(|(len, _)| len).sum();
    if declared > MAX_CONTENT {
        return;
    }
    blocks.iter().for_each(|(len, coding)| block(coding, *len));

    let seed = input.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
    let pieces = || Pieces::new(seed, declared);
    let (content, verdict) = decompress_in_pieces(StreamDecompressor::new(), input, pieces());

    let mut output = vec![seed; declared];
    assert_eq!(in_least_memory(input, &mut output, seed), verdict.map(|()| content.len()));
    assert!(output.starts_with(&content));

    let agrees = |outcome: std::io::Result<()>, output: Vec<u8>| {
        assert_eq!(outcome.map_err(|error| error.downcast::<Error>().unwrap()), verdict);
        assert!(output == content);
    };
    let mut output = Vec::new();
    agrees(Reader::new(Trickle(input, pieces())).read_to_end(&mut output).map(drop), output);
    let (mut output, threads) = (Vec::new(), NonZeroUsize::new(1 + usize::from(seed % 2)).unwrap());
    agrees(io::decompress(Trickle(input, pieces()), &mut output, threads).map(drop), output);

    let sizes = (huffman_core::decompressed_size(input), io::inspect(input));
    if verdict.is_ok() {
        let len = content.len() as u64;
        assert_eq!((sizes.0, sizes.1.unwrap().content_size), (Ok(len), len));
    }
    seek(input, &content, verdict.is_ok(), seed);
}

/// Decompresses in no more workspace than the errors ask for.
fn in_least_memory(input: &[u8], output: &mut [u8], dirt: u8) -> Result<usize, Error> {
    let mut size = 0;
    loop {
        match Decompressor::with_workspace(Workspace::new(size, dirt).bytes())
            .decompress(input, output)
        {
            Err(Error::WorkspaceTooSmall { needed }) => {
                assert!(needed > size);
                size = needed;
            }
            verdict => return verdict,
        }
    }
}

/// Leaps about. Within the `content` that precedes any damage, what is read must be right.
fn seek(input: &[u8], content: &[u8], whole: bool, seed: u8) {
    let mut reader = Reader::new(Cursor::new(input));
    let end = reader.seek(SeekFrom::End(0));
    assert!(!whole || end.unwrap() == content.len() as u64);
    for place in [usize::from(seed), 300, 7].map(|share| content.len() * share / 256) {
        let mut read = Vec::new();
        let outcome = reader
            .seek(SeekFrom::Start(place as u64))
            .and_then(|_| reader.by_ref().take(100).read_to_end(&mut read));
        let rest = content.get(place..).unwrap_or_default();
        assert!(read.starts_with(&rest[..rest.len().min(100)]));
        assert!(!whole || outcome.unwrap() == rest.len().min(100));
    }
}
