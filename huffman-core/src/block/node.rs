//! What the writer and the reader of nodes agree on.

/// How many nodes may stand above a node. It bounds the decoder's stack and its passes per byte.
pub(super) const MAX_DEPTH: u8 = 16;
/// How many of those may be followed through a nested payload.
pub(super) const MAX_NESTING: u8 = 2;

/// The first byte of a node: its kind in bits 0 to 2, `nested` in bit 3, `gap_bits` in bits 4 to 6.
///
/// A `nested` payload is itself coded as a node. `gap_bits` is the Rice parameter of a symbol set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tag {
    /// The bytes themselves.
    Stored,
    /// One byte.
    Run,
    /// A symbol set, its code lengths, and one or four streams of codewords.
    BitStream { gap_bits: u8 },
    /// A bitmap that deals the bytes out to two children.
    Branch { nested: bool },
    /// A symbol set, and an index into it for each byte.
    Group { nested: bool, gap_bits: u8 },
    /// An array with one transform for all its channels, as release 1.0 knows it.
    Planes,
    /// Children for consecutive stretches.
    Parts,
    /// A layout, and for each channel a transform and a child for each byte of its numbers.
    Array,
    /// An array whose channels are mapped to smaller integers first, and may be many.
    Mapped,
}

impl Tag {
    pub fn to_byte(self) -> u8 {
        let (kind, nested, gap_bits) = match self {
            Self::Stored => (0, false, 0),
            Self::Run => (1, false, 0),
            Self::BitStream { gap_bits } => (2, false, gap_bits),
            Self::Branch { nested } => (3, nested, 0),
            Self::Group { nested, gap_bits } => (4, nested, gap_bits),
            Self::Planes => (5, false, 0),
            Self::Parts => (6, false, 0),
            Self::Array => (7, false, 0),
            Self::Mapped => (7, true, 0),
        };
        kind | u8::from(nested) << 3 | gap_bits << 4
    }

    /// `None` for a reserved value.
    #[inline]
    pub fn from_byte(byte: u8) -> Option<Self> {
        Some(match (byte & 7, byte & 8 != 0, byte >> 4) {
            (0, false, 0) => Self::Stored,
            (1, false, 0) => Self::Run,
            (2, false, gap_bits @ ..8) => Self::BitStream { gap_bits },
            (3, nested, 0) => Self::Branch { nested },
            (4, nested, gap_bits @ ..8) => Self::Group { nested, gap_bits },
            (5, false, 0) => Self::Planes,
            (6, false, 0) => Self::Parts,
            (7, false, 0) => Self::Array,
            (7, true, 0) => Self::Mapped,
            _ => return None,
        })
    }
}

/// The bytes in a little-endian field whose value is at most `max`.
pub(crate) const fn field_len(max: usize) -> usize {
    (max | 1).ilog2() as usize / 8 + 1
}

/// The bits in an index into `symbols` symbols.
pub(super) const fn index_bits(symbols: usize) -> u32 {
    symbols.next_power_of_two().ilog2()
}

/// The longest codeword in a bit stream of `len` bytes. It keeps the decoding table in proportion
/// to the content, and within 2 KiB for blocks of up to 4 KiB.
pub(super) const fn max_code_len(len: usize) -> u8 {
    match len {
        ..512 => (len | 1).ilog2() as u8 + 1,
        512..=4096 => 10,
        _ => 11,
    }
}

/// Bits in a stored code length.
pub(super) const LENGTH_BITS: u8 = 4;

/// How many streams share a bit-stream node of `len` bytes, so that they decode side by side.
pub(super) const fn stream_count(len: usize) -> usize {
    if len < 512 { 1 } else { 4 }
}
