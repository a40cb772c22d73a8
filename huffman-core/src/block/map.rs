//! Maps numbers to the small integers that they often are in disguise.
//!
//! Prices are whole cents, times are whole minutes, and a weather field that was stored in 16 bits and then
//! converted to floats has a few thousand values. Their bytes look like noise, but the integers behind them are short and change
//! by little. A *mapped node* gives each channel of an array a [`Map`] to such integers, which are
//! then transformed and coded like any other channel.
//!
//! | File | Holds |
//! |---|---|
//! | [`divisor`], [`scale`], [`lookup`] | Each map, both ways |
//! | [`columns`] | The node's head, and moving numbers between elements and columns |
//! | [`probe`], [`unlikeness`] | Whether a block holds floats, and how many channels it has |
//! | [`survey`], [`value_counts`], [`scale_search`] | Which maps suit a column, judged from a sample |
//!
//! A *column* is the numbers of one channel, little-endian and end to end. What a map keeps aside,
//! a table or exceptions, is a column too, and may have a map of its own. `encode/mapped.rs` and
//! `decode/mapped.rs` put the fields in order.

pub(super) mod columns;
pub(super) mod divisor;
pub(super) mod lookup;
pub(super) mod probe;
pub(super) mod scale;
mod scale_search;
pub(super) mod survey;
mod unlikeness;
mod value_counts;

/// Whether this build reads and writes mapped nodes. Without them, the linker drops this folder.
/// Cargo merges features across crates, so `std` overrules `no-maps`: one crate's wish to save flash
/// must not keep a whole program on a computer from reading frames.
pub(super) const IS_BUILT: bool = cfg!(any(feature = "std", not(feature = "no-maps")));

/// How deeply columns may nest, each kept aside by the map of the one before. A channel's own column
/// has depth 0, and one at this depth keeps nothing aside. It bounds the decoder's stack.
pub(super) const MAX_COLUMN_DEPTH: u8 = 2;

/// How a channel's numbers were turned into smaller integers before they were coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Map {
    /// They were left as they are.
    None = 0,
    /// Integers, less an offset and over a common divisor.
    Divisor = 1,
    /// Floats, times a power of 10 or of 2.
    Scale = 2,
    /// The same, where some floats are a few units in the last place off and have a correction, or
    /// do not fit at all and are kept aside as exceptions.
    CorrectedScale = 3,
    /// Each number's rank among the sorted distinct values.
    Lookup = 4,
    /// The same, for the differences between neighbours.
    DifferenceLookup = 5,
}

impl Map {
    /// The map that `byte` names for numbers of `size` bytes. `None` for a reserved value.
    pub(super) fn from_byte(byte: u8, size: usize) -> Option<Self> {
        Some(match (byte, size) {
            (0, _) => Self::None,
            (1, 2 | 4 | 8) => Self::Divisor,
            (2, 4 | 8) => Self::Scale,
            (3, 4 | 8) => Self::CorrectedScale,
            (4, 2 | 4 | 8) => Self::Lookup,
            (5, 2 | 4 | 8) => Self::DifferenceLookup,
            _ => return None,
        })
    }
}

/// As [`with_size`](crate::simd::with_size), for the sizes that have maps.
macro_rules! with_mapped_size {
    ($name:ident = $size:expr => $body:expr) => {
        $crate::simd::with_const!($name = $size, in [2, 4] or 8 => $body)
    };
}
use with_mapped_size;

/// The same for the sizes of floats.
macro_rules! with_float_size {
    ($name:ident = $size:expr => $body:expr) => {
        $crate::simd::with_const!($name = $size, in [4] or 8 => $body)
    };
}
use with_float_size;
