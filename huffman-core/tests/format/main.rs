//! Holds the library to `docs/format.md`, by way of a second decoder written from that page alone.

mod agreement;
#[allow(dead_code, reason = "shared with the frame tests")]
#[path = "../frames/data.rs"]
mod data;
mod golden;
mod numbers;
mod page;
mod reference;
mod writer;

use huffman_core::Error;
use huffman_core::internals::Kernels;
use reference::{Refusal, Tally};

/// Decodes a file, and checks that every set of kernels agrees with the reference decoder.
fn decode_file(file: &[u8], tally: &mut Tally) -> Result<Vec<u8>, Refusal> {
    let expected = reference::file(file, tally);
    // A refusal must not be for want of room.
    let room = expected.as_ref().map_or(1 << 16, Vec::len);
    for kernels in Kernels::available() {
        let mut content = vec![0; room];
        let result = kernels.decompressor().decompress(file, &mut content);
        assert!(
            result.ok().map(|len| &content[..len]) == expected.as_deref().ok(),
            "{} gives {result:?}, the reference {:?}, for {file:02x?}",
            kernels.name(),
            expected.as_ref().map(Vec::len),
        );
    }
    expected
}

/// Decodes the node of a block of `n` bytes, and checks the same.
fn decode_coding(coding: &[u8], n: usize, tally: &mut Tally) -> Result<Vec<u8>, Refusal> {
    let expected = reference::coding(coding, n, tally);
    for kernels in Kernels::available() {
        let result = kernels.decode_block(coding, n);
        assert!(
            result.as_ref().ok() == expected.as_ref().ok(),
            "{} gives {:?}, the reference {:?}, for {n} bytes from {coding:02x?}",
            kernels.name(),
            result.as_ref().map(Vec::len),
            expected.as_ref().map(Vec::len),
        );
    }
    expected
}

/// Whether `file` holds a reserved value, on which the two decoders must agree.
fn is_reserved(file: &[u8]) -> bool {
    let reserved = decode_file(file, &mut Tally::new()) == Err(Refusal::Reserved);
    let result = huffman_core::decompress_to_vec(file, 1 << 16);
    assert_eq!(matches!(result, Err(Error::NewerVersion { .. })), reserved, "{file:02x?}");
    reserved
}
