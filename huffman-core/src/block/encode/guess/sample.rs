//! Samples a channel, and scores its numbers by how many bits they would take.
//!
//! A sample is short *pieces* of consecutive numbers from all over the block. A piece has a fixed
//! length and holds each number in a 64-bit word, so one vectorised loop serves every size and byte
//! order. A *score* is a sum of bit lengths: far quicker than an entropy, and enough to compare by.

use super::Guesser;
use crate::ByteOrder;
use crate::block::array::{Layout, MAX_DISTANCES};
use crate::histogram;
use crate::simd::Cpu;

/// The numbers at the end of each piece that are scored. Longer pieces are quicker to read, and
/// fewer of them are less like the whole.
pub(super) const SCORED: usize = 16;
/// The numbers in a piece. The first few are there only to be subtracted from those that are scored.
pub(super) const PIECE_LEN: usize = MAX_DISTANCES + SCORED;
/// The fewest and the most pieces in a channel's sample, if the block is long enough. More choose
/// transforms better and more slowly, and the most sets the workspace.
const MIN_PIECES: usize = 12;
const MAX_PIECES: usize = 256;

/// Each number stands in the top bits of a word. There it wraps and has a sign whatever its size.
pub(super) type Piece = [u64; PIECE_LEN];

/// The most pieces in a channel's sample, for a block of `len` bytes. They take about as much
/// workspace as the block, at most.
pub(super) const fn most_pieces(len: usize) -> usize {
    match len / size_of::<Piece>() {
        ..2 => 2,
        pieces @ ..MAX_PIECES => pieces,
        _ => MAX_PIECES,
    }
}

/// One channel of a block.
#[derive(Clone, Copy)]
pub(super) struct Channel<'c> {
    cpu: Cpu,
    /// From the channel's first byte on.
    bytes: &'c [u8],
    layout: Layout,
    /// The zero bits below a number in its word.
    pub padding: u32,
}

impl<'c> Guesser<'c> {
    pub(super) fn channel(&self, layout: Layout, index: usize) -> Channel<'c> {
        let start = usize::from(layout.skip) + index * usize::from(layout.size);
        Channel {
            cpu: self.encoder.cpu,
            bytes: &self.content[start..],
            layout,
            padding: 64 - 8 * u32::from(layout.size),
        }
    }

    /// How many elements can be sampled. Each number is read as a whole word, at any skip and in any
    /// channel, so the last element and two words more are left out.
    pub(super) fn readable(&self, width: u8) -> usize {
        (self.content.len().saturating_sub(16) / usize::from(width)).saturating_sub(1)
    }

    pub fn can_sample(&self, width: u8) -> bool {
        self.readable(width) >= PIECE_LEN
    }

    /// How many pieces of each channel are sampled to estimate an entropy.
    pub(super) fn piece_count(&self, width: u8) -> usize {
        let wanted = self.encoder.effort.array_sample / (SCORED * usize::from(width));
        let most = most_pieces(self.content.len()).min(self.readable(width) / PIECE_LEN);
        wanted.max(MIN_PIECES).min(most)
    }

    /// The element at which each piece begins, for up to so many `pieces`.
    pub(super) fn starts(&self, width: u8, pieces: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.readable(width);
        histogram::spread(count, pieces.min(count / PIECE_LEN), PIECE_LEN)
    }
}

// Reading and scoring are unrolled for each instruction set, and so are kept out of line.
impl Channel<'_> {
    /// Leaves out so many of each number's low bytes, which must not be all of them.
    pub fn without_low_bytes(self, bytes: usize) -> Self {
        Self { padding: self.padding + 8 * bytes as u32, ..self }
    }

    /// Fills `numbers` from element `start` on.
    #[inline(never)]
    pub fn read(self, start: usize, numbers: &mut [u64]) {
        let (width, beyond) = (usize::from(self.layout.width), 64 - 8 * self.layout.size);
        let bytes = &self.bytes[start * width..][..(numbers.len() - 1) * width + 8];
        for (index, number) in numbers.iter_mut().enumerate() {
            let word = bytes[index * width..][..8].as_chunks().0[0];
            *number = match self.layout.order {
                ByteOrder::Little => u64::from_le_bytes(word) << beyond,
                ByteOrder::Big => u64::from_be_bytes(word),
            } & u64::MAX << self.padding;
        }
    }

    #[inline(always)]
    pub fn piece(self, start: usize) -> Piece {
        let mut piece = [0; PIECE_LEN];
        self.read(start, &mut piece);
        piece
    }

    /// Moves the sign from a number's top bit to its lowest.
    #[inline(always)]
    pub fn rotate(self, number: u64) -> u64 {
        number << 1 | number >> 63 << self.padding
    }

    /// Turns 0, -1, 1, -2 and so on into 0, 1, 2, 3.
    #[inline(always)]
    pub fn zigzag(self, number: u64) -> u64 {
        number << 1 ^ (number as i64 >> 63 << self.padding) as u64
    }

    /// About the bits that a residual takes when coded: its length, and one more unless it is 0.
    #[inline(always)]
    pub fn bits(self, residual: u64) -> u32 {
        let zigzag = self.zigzag(residual) >> self.padding;
        64 - zigzag.leading_zeros() + u32::from(zigzag != 0)
    }

    /// The score of a piece once `centre` is subtracted from each number.
    #[inline(never)]
    pub fn bits_around(self, piece: &Piece, centre: u64) -> u32 {
        self.cpu.accelerate(
            #[inline(always)]
            || scored(piece).iter().map(|number| self.bits(number.wrapping_sub(centre))).sum(),
        )
    }

    /// The scores of a piece after one, two and three rounds of differences.
    #[inline(never)]
    pub fn bits_by_rounds(self, piece: &Piece) -> [u32; MAX_DISTANCES] {
        self.cpu.accelerate(
            #[inline(always)]
            || {
                let mut bits = [0; MAX_DISTANCES];
                for index in 0..SCORED {
                    let [a, b, c, d] =
                        [piece[index], piece[index + 1], piece[index + 2], piece[index + 3]];
                    let first = [b.wrapping_sub(a), c.wrapping_sub(b), d.wrapping_sub(c)];
                    let second = [first[1].wrapping_sub(first[0]), first[2].wrapping_sub(first[1])];
                    bits[0] += self.bits(first[2]);
                    bits[1] += self.bits(second[1]);
                    bits[2] += self.bits(second[1].wrapping_sub(second[0]));
                }
                bits
            },
        )
    }

    /// The score of a piece as differences of rotated numbers. It is low for floats of either sign
    /// and like magnitude.
    #[inline(never)]
    pub fn bits_as_floats(self, piece: &Piece) -> u32 {
        self.cpu.accelerate(
            #[inline(always)]
            || {
                let pairs = scored(piece).iter().zip(&piece[MAX_DISTANCES - 1..]);
                pairs
                    .map(|(&now, &before)| {
                        self.bits(self.rotate(now).wrapping_sub(self.rotate(before)))
                    })
                    .sum()
            },
        )
    }
}

#[inline(always)]
pub(super) fn scored(piece: &Piece) -> &[u64] {
    &piece[MAX_DISTANCES..]
}

/// One round of differences between neighbours. The first number is left as it is.
#[inline(always)]
pub(super) fn differences(piece: &Piece) -> Piece {
    let mut result = *piece;
    for index in 1..PIECE_LEN {
        result[index] = piece[index].wrapping_sub(piece[index - 1]);
    }
    result
}
