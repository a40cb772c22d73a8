//! Huffman coding: the textbook algorithm, any prefix code, and a fast compressor.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod block;
mod error;
mod frame;
pub mod gzip;
mod histogram;
#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "std")]
pub mod io;
mod options;
mod simd;
mod table;

pub use block::BlockKind;
pub use error::{Damage, Error};
pub use frame::{Compressor, Decompressor, Progress, StreamCompressor, StreamDecompressor};
pub use frame::{MAGIC, compress_bound, decompressed_size};
#[cfg(feature = "alloc")]
pub use frame::{compress, compress_to_vec, decompress, decompress_to_vec};
pub use options::{BlockSize, Element, Level, Options};

pub mod bits;
pub mod code;
mod heap;
pub mod tree;
