//! The ordinary bit stream: codewords and raw fields, one after another, in either bit order.
//!
//! A stream has no header and no end mark, and using one allocates nothing. To tell padding from
//! symbols the reader needs the number of symbols or the number of bits.
//!
//! ```
//! use huffman_core::bits::{BitOrder, BitReader, BitWriter, Decoder};
//! use huffman_core::code::Codebook;
//!
//! # #[cfg(feature = "alloc")] {
//! let book = Codebook::from_lengths(&[1, 2, 2])?;
//! let decoder = Decoder::new(&book)?;
//!
//! let mut buffer = [0; 16];
//! let mut writer = BitWriter::new(&mut buffer, BitOrder::MsbFirst);
//! writer.write_symbols(&book, &[2u8, 0, 1, 0])?;
//! let bytes = writer.finish();
//! assert_eq!(bytes, [0b11_0_10_0_00]);
//!
//! let mut symbols = [0u8; 4];
//! BitReader::new(bytes, BitOrder::MsbFirst).read_symbols(&decoder, &mut symbols)?;
//! assert_eq!(symbols, [2, 0, 1, 0]);
//! # }
//! # Ok::<(), huffman_core::code::CodeError>(())
//! ```

mod bulk;
mod burst;
mod decoder;
mod reader;
mod saved;
mod writer;

pub use decoder::{Decoder, TableSize};
pub use reader::BitReader;
pub use writer::BitWriter;

/// How bits fill a byte. Either way a codeword goes first bit first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BitOrder {
    /// Bytes fill from the top, and a raw field starts with its top bit: JPEG, HPACK, fax.
    MsbFirst,
    /// Bytes fill from the bottom, and a raw field starts with its bottom bit: DEFLATE, Brotli.
    LsbFirst,
}

// In registers the stream always runs from the top bit down, whatever its order in memory, so that
// one set of tables serves both orders.
impl BitOrder {
    #[inline(always)]
    fn load(self, bytes: [u8; 8]) -> u64 {
        match self {
            Self::MsbFirst => u64::from_be_bytes(bytes),
            Self::LsbFirst => u64::from_le_bytes(bytes).reverse_bits(),
        }
    }

    #[inline(always)]
    fn store(self, window: u64) -> [u8; 8] {
        match self {
            Self::MsbFirst => window.to_be_bytes(),
            Self::LsbFirst => window.reverse_bits().to_le_bytes(),
        }
    }
}

/// An integer type for slices of symbols: `u8`, `u16` or `u32`.
pub trait Symbol: Copy + From<u8> + Into<u32> + TryFrom<u32> + sealed::Sealed {}

impl Symbol for u8 {}
impl Symbol for u16 {}
impl Symbol for u32 {}

mod sealed {
    pub trait Sealed {}

    impl Sealed for u8 {}
    impl Sealed for u16 {}
    impl Sealed for u32 {}
}
