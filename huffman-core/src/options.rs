//! The choices a caller has when compressing.

/// How to trade speed for size. One decoder reads every level.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Level 1: sampled counts, and codes bent toward speed.
    Fastest = 1,
    /// Level 2: also recognises numeric data, and codes the coded bits again where that pays.
    #[default]
    Default = 2,
    /// Level 3: exact counts, optimal codes, and a new code wherever the statistics change.
    Smallest = 3,
}

impl Level {
    /// The level with this number, from 1 to 3.
    pub const fn new(number: u8) -> Option<Self> {
        match number {
            1 => Some(Self::Fastest),
            2 => Some(Self::Default),
            3 => Some(Self::Smallest),
            _ => None,
        }
    }
}

/// What an array holds. A wrong choice costs size, never correctness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Element {
    /// 8-bit samples.
    U8,
    /// 16-bit integers, signed or not.
    I16,
    /// 32-bit integers, signed or not.
    I32,
    /// Pixels of three 8-bit channels.
    Rgb,
    /// Brain floating point.
    Bf16,
    /// IEEE half precision.
    F16,
    /// IEEE single precision.
    F32,
    /// IEEE double precision.
    F64,
    /// 24-bit integers, signed or not.
    I24,
    /// 64-bit integers, signed or not.
    I64,
}

impl Element {
    /// Each element with its names in the command and in Python, the usual one first.
    pub const NAMES: &[(Self, &[&str])] = &[
        (Self::U8, &["u8", "i8"]),
        (Self::I16, &["i16", "u16"]),
        (Self::I24, &["i24", "u24"]),
        (Self::I32, &["i32", "u32"]),
        (Self::I64, &["i64", "u64"]),
        (Self::Rgb, &["rgb"]),
        (Self::Bf16, &["bf16"]),
        (Self::F16, &["f16"]),
        (Self::F32, &["f32"]),
        (Self::F64, &["f64"]),
    ];
}

/// The order of a number's bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ByteOrder {
    /// The least significant byte comes first.
    #[default]
    Little,
    /// The most significant byte comes first.
    Big,
}

impl ByteOrder {
    /// The order of the CPU that this is compiled for.
    pub const NATIVE: Self = if cfg!(target_endian = "big") { Self::Big } else { Self::Little };

    /// Each order with its name in the command and in Python.
    pub const NAMES: &[(Self, &[&str])] = &[(Self::Little, &["little"]), (Self::Big, &["big"])];
}

/// A release of this library, as a reader of frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Release {
    /// Release 1.0.0.
    V1_0,
    /// Release 1.1.0, which reads more kinds of array.
    V1_1,
    /// Release 1.2.0, which reads mapped numbers and elements of over 32 bytes.
    V1_2,
}

impl Release {
    /// Each release with its names in the command and in Python, the usual one first.
    pub const NAMES: &[(Self, &[&str])] = &[
        (Self::V1_0, &["1.0", "1.0.0"]),
        (Self::V1_1, &["1.1", "1.1.0"]),
        (Self::V1_2, &["1.2", "1.2.0"]),
    ];
}

/// The most content that one block holds. It bounds the memory of both writer and reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockSize {
    log2: u8,
}

impl BlockSize {
    /// 256 bytes.
    pub const MIN: Self = Self { log2: 8 };
    /// 128 KiB.
    pub const DEFAULT: Self = Self { log2: 17 };
    /// 1 MiB.
    pub const MAX: Self = Self { log2: 20 };

    /// The block size of `bytes`, if that is a power of two from [`Self::MIN`] to [`Self::MAX`].
    pub const fn new(bytes: usize) -> Option<Self> {
        if bytes.is_power_of_two() { Self::from_log2(bytes.ilog2() as u8) } else { None }
    }

    /// The size in bytes.
    pub const fn bytes(self) -> usize {
        1 << self.log2
    }

    pub(crate) const fn from_log2(log2: u8) -> Option<Self> {
        if Self::MIN.log2 <= log2 && log2 <= Self::MAX.log2 { Some(Self { log2 }) } else { None }
    }

    pub(crate) const fn log2(self) -> u8 {
        self.log2
    }
}

impl Default for BlockSize {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// How to compress. The same input and options give the same bytes on every CPU.
///
/// A [`Level`] serves wherever options are asked for.
///
/// ```
/// use huffman_core::{Element, Level, Options};
///
/// const WEIGHTS: Options = Options::new().level(Level::Fastest).element(Element::Bf16);
/// let frame = huffman_core::compress_to_vec(&[0x80, 0x3f].repeat(1000), WEIGHTS)?;
/// assert!(frame.len() < 40);
/// # Ok::<(), huffman_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Options {
    pub(crate) level: Level,
    pub(crate) element: Option<Element>,
    pub(crate) byte_order: ByteOrder,
    pub(crate) channels: usize,
    pub(crate) row_length: usize,
    pub(crate) readable_by: Release,
    pub(crate) block_size: BlockSize,
    pub(crate) bit_stream_only: bool,
}

impl Options {
    /// The default level and block size, with no element type given.
    pub const fn new() -> Self {
        Self {
            level: Level::Default,
            element: None,
            byte_order: ByteOrder::Little,
            channels: 0,
            row_length: 0,
            readable_by: Release::V1_2,
            block_size: BlockSize::DEFAULT,
            bit_stream_only: false,
        }
    }

    /// Sets the level.
    pub const fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Says what the input holds. Level 1 then serves arrays too. Levels 2 and 3 guess for each
    /// block in any case, and follow the hint where it does better.
    pub const fn element(self, element: Element) -> Self {
        Self { element: Some(element), ..self }
    }

    /// Says in which order the bytes of an [element](Self::element) come. The default is little.
    pub const fn byte_order(self, byte_order: ByteOrder) -> Self {
        Self { byte_order, ..self }
    }

    /// Says how many series of [elements](Self::element) are interleaved: 2 for stereo sound, 3 for
    /// points in space. The default, 0, leaves that to be found.
    pub const fn channels(self, channels: usize) -> Self {
        Self { channels, ..self }
    }

    /// Says how many [elements](Self::element) of each channel make a row of a picture or a grid.
    /// The default, 0, leaves that to be found.
    pub const fn row_length(self, row_length: usize) -> Self {
        Self { row_length, ..self }
    }

    /// Writes only what that release reads, for devices that are already in the field. The default
    /// is this release.
    pub const fn readable_by(self, release: Release) -> Self {
        Self { readable_by: release, ..self }
    }

    /// Sets the block size. Small blocks suit readers with little memory.
    pub const fn block_size(self, block_size: BlockSize) -> Self {
        Self { block_size, ..self }
    }

    /// Codes with ordinary bit streams only, which a CPU without vector units decodes fastest.
    ///
    /// Blocks are then split into planes only if an [element](Self::element) is given, and numbers
    /// are never [mapped](crate::Map).
    pub const fn bit_stream_only(self, bit_stream_only: bool) -> Self {
        Self { bit_stream_only, ..self }
    }

    /// The most bytes that a frame of `len` bytes takes under these options.
    ///
    /// Saturates at `usize::MAX`.
    pub const fn compress_bound(self, len: usize) -> usize {
        crate::frame::bound(len, self.block_size)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl From<Level> for Options {
    fn from(level: Level) -> Self {
        Self::new().level(level)
    }
}
