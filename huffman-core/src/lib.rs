//! Huffman coding: a fast compressor, the textbook algorithm, and any prefix code.
//!
//! ```
//! use huffman_core::{Level, compress_to_vec, decompress_to_vec};
//!
//! let text = "the quick brown fox jumps over the lazy dog. ".repeat(100);
//! let frame = compress_to_vec(text.as_bytes(), Level::Default)?;
//! assert_eq!(decompress_to_vec(&frame, text.len())?, text.as_bytes());
//! # Ok::<(), huffman_core::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Compress a buffer | `compress`, `decompress` and their `_to_vec` forms |
//! | Compress a slice of numbers, and get numbers back | `numbers` |
//! | Compress many, or with no allocator | [`Compressor`], [`Decompressor`] |
//! | Compress a stream, with no I/O | [`StreamCompressor`], [`StreamDecompressor`] |
//! | Use `Read`, `Write`, `Seek` or threads | `io` |
//! | Be the entropy stage of a format of your own | [`bare`] |
//! | Code many short messages with one trained code | [`message`] |
//! | Write what any gunzip opens | [`gzip`] |
//! | Run Huffman's algorithm and watch it | [`tree`] |
//! | Build, import or save a prefix code | [`code`] |
//! | Write and read codewords | [`bits`] |
//!
//! The crate is `no_std`. The feature `alloc` adds the calls that allocate, and `std`, the default,
//! adds `io` and `tree::Figures` to those.
//!
//! Huffman coding finds no repeats: on repetitive text, zstd and gzip compress far smaller.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod bare;
pub mod bits;
mod block;
pub mod code;
mod error;
mod frame;
pub mod gzip;
#[cfg(feature = "alloc")]
mod headroom;
mod heap;
mod histogram;
#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(feature = "std")]
pub mod io;
pub mod message;
#[cfg(feature = "alloc")]
pub mod numbers;
mod options;
mod simd;
mod tabulate;
pub mod tree;

pub use block::{BlockKind, Map};
pub use error::{Damage, Error};
pub use frame::{Compressor, Decompressor, Progress, StreamCompressor, StreamDecompressor};
pub use frame::{MAGIC, compress_bound, decompressed_size};
#[cfg(feature = "alloc")]
pub use frame::{compress, compress_to_vec, decompress, decompress_to_vec};
pub use options::{BlockSize, ByteOrder, Element, Level, Options, Release};
