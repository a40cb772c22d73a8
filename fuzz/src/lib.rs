//! What the fuzzers share: choices drawn from the fuzzer's bytes, and ways to cut up a stream.

#[path = "../../huffman-core/tests/frames/data.rs"]
pub mod data;
pub mod recipe;

use data::Source;
use huffman_core::{Error, StreamDecompressor};
use std::io::{self, Read};

/// The fuzzer's bytes, read as a series of choices. Past their end every choice is the first.
pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn flag(&mut self) -> bool {
        self.byte() % 2 == 1
    }

    /// A little-endian number of so many bytes.
    pub fn number(&mut self, bytes: usize) -> u64 {
        (0..bytes).map(|index| u64::from(self.byte()) << (8 * index)).sum()
    }

    /// A number below `bound`, which is at most 256.
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.byte()) % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}

/// The sizes of the pieces in which a stream is moved.
pub struct Pieces {
    source: Source,
    longest: usize,
}

impl Pieces {
    /// Pieces for a stream of `len` bytes: as small as one byte, but never very many.
    pub fn new(seed: u8, len: usize) -> Self {
        Self { source: Source(seed.into()), longest: (1 << (seed % 18)) + len / 256 }
    }

    /// The size of the next piece, when `left` bytes remain. It is 0 only if they are.
    pub fn next(&mut self, left: usize) -> usize {
        left.min(1 + self.source.below(self.longest))
    }
}

/// A reader that gives its bytes in pieces.
pub struct Trickle<'a>(pub &'a [u8], pub Pieces);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.1.next(buffer.len());
        self.0.read(&mut buffer[..len])
    }
}

/// Memory that is dirty and unaligned, and ends where its allocation does.
pub struct Workspace {
    bytes: Vec<u8>,
    start: usize,
}

impl Workspace {
    pub fn new(len: usize, dirt: u8) -> Self {
        let start = usize::from(dirt % 64);
        Self { bytes: vec![dirt; start + len], start }
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        &mut self.bytes[self.start..]
    }
}

/// Pushes `frames` through `stream`, and returns all that came out and how it ended.
pub fn decompress_in_pieces(
    mut stream: StreamDecompressor<'_>,
    mut frames: &[u8],
    mut pieces: Pieces,
) -> (Vec<u8>, Result<(), Error>) {
    let (mut content, mut buffer) = (Vec::new(), vec![0; pieces.longest]);
    loop {
        let (input, room) = (&frames[..pieces.next(frames.len())], pieces.next(buffer.len()));
        let progress = match stream.push(input, &mut buffer[..room]) {
            Ok(progress) => progress,
            Err(error) => return (content, Err(error)),
        };
        content.extend_from_slice(&buffer[..progress.written]);
        frames = &frames[progress.read..];
        if progress.done && frames.is_empty() {
            return (content, stream.finish());
        }
        assert!(progress.read + progress.written > 0, "the stream is stuck");
    }
}
