//! How an element's bytes are dealt out to planes.

use crate::ByteOrder;

/// The most bytes in an element, and so the most planes.
pub(crate) const MAX_WIDTH: usize = 32;

/// An element is a row of numbers. Each has a plane for each byte, the least significant first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shape {
    /// The bytes in an element.
    pub width: usize,
    /// The bytes in a number: 1, 2, 3, 4 or 8. It divides the width.
    pub size: usize,
    pub order: ByteOrder,
    /// A bit for each plane, set for all those of a number that is rotated left by one bit on its
    /// way there. Then the size is 2, 4 or 8.
    pub rotated: u32,
}

impl Shape {
    /// The plane of an element's `byte`, and also the byte of a plane.
    pub fn plane(self, byte: usize) -> usize {
        match self.order {
            ByteOrder::Little => byte,
            ByteOrder::Big => byte + self.size - 1 - 2 * (byte % self.size),
        }
    }

    pub fn is_rotated(self, plane: usize) -> bool {
        self.rotated >> plane & 1 == 1
    }

    /// The next plane of a rotated number. After its last comes its first.
    pub fn above(self, plane: usize) -> usize {
        plane & !(self.size - 1) | (plane + 1) & (self.size - 1)
    }

    /// Undoes [`Self::above`].
    pub fn below(self, plane: usize) -> usize {
        plane & !(self.size - 1) | plane.wrapping_sub(1) & (self.size - 1)
    }
}
