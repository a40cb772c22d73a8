//! Estimates how long a plane, or the whole block as plain bytes, is when coded.
//!
//! An estimate is the entropy of a sample's histogram, plus a table. It builds no code and writes
//! nothing, so many can be made in the time that one coding takes.

use super::Guesser;
use super::sample::{PIECE_LEN, SCORED};
use crate::block::arena::Arena;
use crate::block::array::Layout;
use crate::histogram::entropy::{self, POINT};

/// Elements of more bytes than this skip the early test for planes: bytes that are alike at so long
/// a distance are no accident, and the test takes longer the wider the element.
const MAX_TESTED_WIDTH: u8 = 8;
/// The most pieces in that test, over all planes. More turn fewer arrays away, and slow down every
/// block that only looks like one.
const MAX_TESTED_PIECES: usize = 64;
/// Planes pass the test if they save one part in this many. A larger value searches more blocks.
const PLANES_MARGIN: usize = 64;

/// The bytes in a run node: its tag and its byte.
const RUN_NODE_LEN: usize = 2;
/// About the bytes in the headers of any other node, besides half a byte for each symbol.
const HEADERS_LEN: usize = 8;
/// Nesting is taken to fit at most this many bytes in a bit, however low their entropy.
const MAX_BYTES_PER_BIT: u64 = 32;

/// The pieces that are searched for elements that are all zero. More tell more surely.
const ZEROS_PIECES: usize = 12;
/// Zeros are scattered if they begin or end more often than once in this many elements. A larger
/// value writes plain bytes beside more arrays.
const ZEROS_SPACING: usize = 12;

/// How often each byte occurs in a sample.
pub(super) type Histogram = [u16; 256];

impl Guesser<'_> {
    /// Whether planes of this `width`, as they are or as differences of bytes, are at all shorter
    /// than plain bytes. If not, no layout of this width will be, and the search can stop.
    pub(super) fn may_gain_by_planes(&self, width: u8, mut arena: Arena<'_>) -> bool {
        if width > MAX_TESTED_WIDTH || !self.can_sample(width) {
            return self.can_sample(width);
        }
        let ([plain, bytes, differences], mut planes_len) = (arena.one::<[Histogram; 3]>(), 0);
        let stride = usize::from(width);
        let pieces = self.piece_count(width).min(MAX_TESTED_PIECES / stride);
        let count = self.content.len() / stride;
        plain.fill(0);
        for plane in 0..stride {
            bytes.fill(0);
            differences.fill(0);
            for start in self.starts(width, pieces) {
                let piece = &self.content[start * stride + plane..][..=SCORED * stride];
                for at in (0..SCORED).map(|index| index * stride) {
                    bytes[usize::from(piece[at])] += 1;
                    differences[usize::from(piece[at + stride].wrapping_sub(piece[at]))] += 1;
                }
            }
            plain.iter_mut().zip(&*bytes).for_each(|(sum, count)| *sum += count);
            let len = |histogram| self.coded_len(histogram, pieces * SCORED, count);
            planes_len += len(bytes).min(len(differences));
        }
        let plain_len = self.coded_len(plain, pieces * SCORED * stride, self.content.len());
        planes_len + planes_len / PLANES_MARGIN < plain_len
    }

    /// About how many bytes the content takes as plain bytes. It samples the same elements as the
    /// estimate for an array of this `layout`, so that an untypical sample skews both alike.
    pub(super) fn plain_len(&self, layout: Layout, mut arena: Arena<'_>) -> usize {
        let (histogram, width) = (arena.one::<Histogram>(), usize::from(layout.width));
        let mut total = 0;
        histogram.fill(0);
        for start in self.starts(layout.width, self.piece_count(layout.width)) {
            let piece = &self.content[(start + PIECE_LEN - SCORED) * width..][..SCORED * width];
            piece.iter().for_each(|&byte| histogram[usize::from(byte)] += 1);
            total += piece.len();
        }
        self.coded_len(histogram, total, self.content.len())
    }

    /// About how many bytes it takes to code `len` bytes, from the histogram of `total` of them.
    pub(super) fn coded_len(&self, histogram: &Histogram, total: usize, len: usize) -> usize {
        let (symbols, top) = self.encoder.cpu.accelerate(
            #[inline(always)]
            || {
                histogram
                    .iter()
                    .fold((0, 0), |(symbols, top), &n| (symbols + u16::from(n > 0), n.max(top)))
            },
        );
        if symbols == 1 {
            return RUN_NODE_LEN;
        }
        let total = total as u32;
        let ideal = entropy::source_bits(histogram, total);
        let bits = match self.nests() {
            true => ideal.max((u64::from(total) << POINT) / MAX_BYTES_PER_BIT),
            // Without nesting, even the commonest byte takes a whole bit.
            false => entropy::with_whole_bits(ideal, top.into(), total),
        };
        let bytes = (bits / u64::from(total) * len as u64) >> (POINT + 3);
        (bytes as usize + HEADERS_LEN + usize::from(symbols) / 2).min(len)
    }

    /// Whether whole elements are zero here and there. Every plane then pays to say where they are,
    /// while nesting in plain bytes pays once, so the estimates favour the array too much.
    pub(super) fn has_scattered_zeros(&self, layout: Layout) -> bool {
        let (width, skip) = (usize::from(layout.width), usize::from(layout.skip));
        let (mut edges, mut pairs) = (0, 0);
        for start in self.starts(layout.width, ZEROS_PIECES) {
            let piece = &self.content[skip + start * width..][..PIECE_LEN * width];
            let zeros = |element: &[u8]| element.iter().filter(|&&byte| byte == 0).count();
            let mut before = zeros(&piece[..width]);
            for now in piece.chunks_exact(width).skip(1).map(zeros) {
                // One element is all zeros, and its neighbour has two bytes or more that are not.
                edges += usize::from(now.max(before) == width && now.abs_diff(before) > 1);
                (before, pairs) = (now, pairs + 1);
            }
        }
        edges > pairs / ZEROS_SPACING
    }
}
