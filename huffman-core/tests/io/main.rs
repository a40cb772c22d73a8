//! The `Read` and `Write` adapters, and whole streams on threads.

#![cfg(feature = "std")]

mod adapters;
mod frame_ends;
mod mocks;
mod salvage;
mod seek;
mod threads;

use huffman_core::{BlockSize, Error, Options, compress_to_vec};
use std::io;

const KIB: usize = 1 << 10;
const SMALL_BLOCKS: Options = Options::new().block_size(BlockSize::MIN);

/// Stretches of noise, of skewed bytes and of one byte.
fn sample(len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(len as u64);
    let mut content = Vec::new();
    while content.len() < len {
        let mask = [0xff, 0x3f, 0x07, 0][rng.usize(..4)];
        let stretch = rng.usize(1..=len.div_ceil(8));
        content.extend((0..stretch).map(|_| rng.u8(..) & (rng.u8(..) | 0xf0) & mask));
    }
    content.truncate(len);
    content
}

fn frame(content: &[u8], options: Options) -> Vec<u8> {
    compress_to_vec(content, options).unwrap()
}

/// Frames of several block sizes, some of them empty, and their content.
fn joined_frames() -> (Vec<u8>, Vec<u8>) {
    let content = sample(400 * KIB);
    let frames = [
        frame(&[], Options::new()),
        frame(&content[..1000], SMALL_BLOCKS),
        frame(&[], SMALL_BLOCKS),
        frame(&content[1000..140 * KIB], Options::new()),
        frame(&content[140 * KIB..], SMALL_BLOCKS),
    ];
    (frames.concat(), content)
}

/// The fault in the input that `result` reports.
fn fault<T>(result: io::Result<T>) -> Error {
    result.map(drop).unwrap_err().downcast().unwrap()
}

/// What the push-style decoder releases of `input`, and its verdict.
fn reference(mut input: &[u8]) -> (Vec<u8>, Result<(), Error>) {
    let mut stream = huffman_core::StreamDecompressor::new();
    let (mut content, mut buffer) = (Vec::new(), vec![0; 4 * KIB]);
    while let Ok(progress) = stream.push(input, &mut buffer) {
        content.extend(&buffer[..progress.written]);
        input = &input[progress.read..];
        if progress.done {
            break;
        }
    }
    (content, stream.finish())
}
