//! What the writer and the reader of arrays agree on.
//!
//! An array is a row of *elements*, and an element has a number from each *channel*. A channel is
//! transformed on its own, and then coded as a *plane* for each byte of its numbers.
//!
//! The planes node of release 1.0 is an array that has a shorter head, and one transform for all.

use crate::ByteOrder;
use crate::simd::{Shape, low_bits};
use core::ops::Range;

/// The sizes that a number can have.
pub(super) const SIZES: [u8; 5] = [1, 2, 3, 4, 8];
pub(super) const MAX_DISTANCES: usize = 3;

/// How a string of bytes is seen as an array.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Layout {
    /// Bytes in an element, up to 32.
    pub width: u8,
    /// Bytes in a number. It divides the width.
    pub size: u8,
    pub order: ByteOrder,
    /// Bytes before the first whole element, fewer than the width.
    pub skip: u8,
}

/// A reversible change to a channel's numbers that makes their planes easier to code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Transform {
    None,
    /// Rotates left by a bit, which brings a float's exponent into one byte.
    Rotate,
    /// Takes differences at each distance that is not 0, subtracts the centre, and may zigzag.
    Residual {
        distances: [u32; MAX_DISTANCES],
        centre: u64,
        zigzag: bool,
    },
}

impl Transform {
    /// Differences between neighbours: the one residual that a planes node can have.
    pub const DIFFERENCE: Self = Self::Residual { distances: [1, 0, 0], centre: 0, zigzag: true };

    // The byte that begins a channel. For a residual, it is a sum of the last three.
    pub const NONE: u8 = 0;
    pub const ROTATE: u8 = 16;
    pub const DISTANCES: u8 = 3;
    /// Says that a residual's centre follows. Otherwise it is 0.
    pub const CENTRE: u8 = 4;
    pub const ZIGZAG: u8 = 8;
}

/// The `distances` of a residual at which differences are taken.
pub(super) fn in_use(distances: [u32; MAX_DISTANCES]) -> impl Iterator<Item = usize> + Clone {
    distances.into_iter().filter(|&distance| distance > 0).map(|distance| distance as usize)
}

impl Layout {
    /// One channel of little-endian numbers of `size` bytes.
    pub fn of_column(size: usize) -> Self {
        Self { width: size as u8, size: size as u8, order: ByteOrder::Little, skip: 0 }
    }

    pub fn to_bytes(self) -> [u8; 2] {
        let big = u8::from(self.order == ByteOrder::Big);
        [(self.width - 1) | (self.size - 1) << 5, self.skip | big << 7]
    }

    /// `None` for a reserved value.
    pub fn from_bytes([shape, place]: [u8; 2]) -> Option<Self> {
        let (width, size, skip) = ((shape & 31) + 1, (shape >> 5) + 1, place & 127);
        let order = if place >> 7 == 1 { ByteOrder::Big } else { ByteOrder::Little };
        let known = SIZES.contains(&size) && width % size == 0 && skip < width;
        let known = known && (size > 1 || order == ByteOrder::Little);
        known.then_some(Self { width, size, order, skip })
    }

    /// The head of the planes node that gives every channel this `transform`, if there is one.
    pub fn to_planes_bytes(self, transform: Transform) -> Option<[u8; 2]> {
        let name = match transform {
            Transform::None => 0,
            Transform::Rotate => 1,
            Transform::Residual { .. } => 2 + self.size.ilog2() as u8,
        };
        let bytes = [self.width | self.skip << 4, name];
        let (read, read_transform) = Self::from_planes_bytes(bytes)?;
        // Numbers that are left as they are may have any size.
        let size = if transform == Transform::None { self.size } else { read.size };
        (Self { size, ..read } == self && read_transform == transform).then_some(bytes)
    }

    /// `None` for a reserved value.
    pub fn from_planes_bytes([shape, name]: [u8; 2]) -> Option<(Self, Transform)> {
        let (width, skip) = (shape & 15, shape >> 4);
        let (size, transform) = match name {
            0 if width > 1 => (width, Transform::None),
            1 if width % 2 == 0 => (width, Transform::Rotate),
            2..6 => (1 << (name - 2), Transform::DIFFERENCE),
            _ => return None,
        };
        let known = SIZES.contains(&width) && width % size == 0 && skip < width;
        known.then_some((Self { width, size, order: ByteOrder::Little, skip }, transform))
    }

    pub fn channels(self) -> usize {
        usize::from(self.width / self.size)
    }

    pub fn can_rotate(self) -> bool {
        self.size.is_multiple_of(2)
    }

    /// Where the whole elements lie in `len` bytes, of which there are at least `skip`.
    pub fn elements(self, len: usize) -> Range<usize> {
        let skip = usize::from(self.skip);
        skip..len - (len - skip) % usize::from(self.width)
    }

    /// A bit for each plane of the `channel`.
    pub fn planes_of(self, channel: usize) -> u32 {
        (low_bits(self.size.into()) as u32) << (channel * usize::from(self.size))
    }

    /// What the kernels need to know, with a bit for each plane that is `rotated`.
    pub fn shape(self, rotated: u32) -> Shape {
        Shape { width: self.width.into(), size: self.size.into(), order: self.order, rotated }
    }
}
