//! The choices a caller has when reading a whole stream.

use super::blocks::Blocks;
use std::io::Read;

/// Enough that short frames share a batch, and little beside the coding of a full block.
const READ_AHEAD: usize = 16 << 10;

/// How [`decompress`](Self::decompress) and [`inspect`](Self::inspect) read.
///
/// ```
/// use huffman_core::{Level, compress_to_vec, io::ReadOptions};
///
/// let mut record = compress_to_vec(b"padded", Level::Default)?;
/// record.resize(512, 0);
/// let summary = ReadOptions::new().ignore_trailing_zeros(true).inspect(&record[..])?;
/// assert_eq!((summary.content_size, summary.compressed_size), (6, 512));
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    pub(super) ignore_trailing_zeros: bool,
}

impl ReadOptions {
    /// The input must be whole frames and nothing else.
    pub const fn new() -> Self {
        Self { ignore_trailing_zeros: false }
    }

    /// Allows zeros after the last frame: see [`crate::Decompressor::ignore_trailing_zeros`].
    pub const fn ignore_trailing_zeros(self, ignore_trailing_zeros: bool) -> Self {
        Self { ignore_trailing_zeros }
    }

    pub(super) fn blocks<R: Read>(self, reader: R) -> Blocks<R> {
        Blocks::new(reader, READ_AHEAD).ignore_trailing_zeros(self.ignore_trailing_zeros)
    }
}
