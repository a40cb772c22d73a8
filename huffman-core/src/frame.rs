//! The container: a header, checksummed blocks, and an end marker. `docs/format.md` specifies it.

mod buffer;
mod compress;
mod decompress;
pub(crate) mod layout;
pub(crate) mod parser;
mod stream;

pub use compress::Compressor;
pub use decompress::{Decompressor, decompressed_size};
pub use layout::MAGIC;
pub(crate) use layout::bound;
pub use stream::{Progress, StreamCompressor, StreamDecompressor};

use crate::BlockSize;
#[cfg(feature = "alloc")]
use {
    crate::{Error, Options},
    alloc::vec::Vec,
};

/// The most bytes that a frame of `len` bytes takes at the default block size, at any level.
///
/// Saturates at `usize::MAX`. For other block sizes, see
/// [`Options::compress_bound`](crate::Options::compress_bound).
pub const fn compress_bound(len: usize) -> usize {
    bound(len, BlockSize::DEFAULT)
}

/// Compresses `input` into `output` as one frame, and returns the frame's length.
///
/// Needs the feature `alloc`.
///
/// ```
/// use huffman_core::{Level, compress, compress_bound, decompress};
///
/// let text = b"abracadabra, abracadabra";
/// let mut frame = [0; compress_bound(24)];
/// let len = compress(text, &mut frame, Level::Default)?;
///
/// let mut back = [0; 24];
/// assert_eq!(decompress(&frame[..len], &mut back)?, 24);
/// assert_eq!(&back, text);
/// # Ok::<(), huffman_core::Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn compress(
    input: &[u8],
    output: &mut [u8],
    options: impl Into<Options>,
) -> Result<usize, Error> {
    Compressor::new(options).compress(input, output)
}

/// Compresses `input` into a new vector, as one frame.
///
/// Needs the feature `alloc`.
#[cfg(feature = "alloc")]
pub fn compress_to_vec(input: &[u8], options: impl Into<Options>) -> Result<Vec<u8>, Error> {
    Compressor::new(options).compress_to_vec(input)
}

/// Decompresses one or more joined frames into `output`, and returns the content's length.
///
/// Needs the feature `alloc`.
#[cfg(feature = "alloc")]
pub fn decompress(input: &[u8], output: &mut [u8]) -> Result<usize, Error> {
    Decompressor::new().decompress(input, output)
}

/// Decompresses one or more joined frames into a new vector of at most `limit` bytes.
///
/// Needs the feature `alloc`.
///
/// ```
/// use huffman_core::{Error, Level, compress_to_vec, decompress_to_vec};
///
/// let frame = compress_to_vec(&[7; 5000], Level::Default)?;
/// assert_eq!(decompress_to_vec(&frame, 5000)?, [7; 5000]);
/// assert_eq!(decompress_to_vec(&frame, 4999), Err(Error::OutputTooSmall));
/// # Ok::<(), Error>(())
/// ```
#[cfg(feature = "alloc")]
pub fn decompress_to_vec(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Decompressor::new().decompress_to_vec(input, limit)
}
