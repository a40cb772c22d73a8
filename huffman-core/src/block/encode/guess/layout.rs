//! Given a few likely widths of an element, finds the layout: which width is right, and the size,
//! the byte order and the alignment of the numbers in it.
//!
//! *Width* is the bytes in an element, *size* the bytes in each of its numbers, and *skip* the bytes
//! before the block's first whole element. Read in the right layout, a number is close to the one an
//! element earlier. So each candidate gets a *score*, the bits in the differences of a sample, and
//! the lowest wins. A sample is a few *pieces*, which are short series of consecutive elements.
//!
//! Scoring every skip would be slow. But from one element to the next, a number's high byte changes
//! little and its low byte much, which shows where numbers begin. So for each size and byte order,
//! only the skip that fits this best is scored, and perhaps a skip of 0.

use super::Guesser;
use super::sample::{PIECE_LEN, SCORED};
use crate::ByteOrder;
use crate::block::array::{Layout, MAX_DISTANCES, SIZES};
use crate::simd::MAX_WIDTH;

/// The sample is this many times smaller than the one that chooses transforms, since it is scored
/// under many layouts. A larger value is faster, and wrong more often.
const SAMPLE_DIVISOR: usize = 5;
/// The fewest and the most pieces in it. More are slower, and wrong less often.
const MIN_PIECES: usize = 3;
const MAX_PIECES: usize = 32;
/// Beyond its first piece, it holds at most one element in this many, which keeps short blocks fast.
const MIN_ELEMENTS_PER_SAMPLED: usize = 8;

/// A wider element must score lower by one part in this many, since each of its bytes needs a
/// code of its own. A larger value takes it more often: smaller, and slower both ways.
const WIDER_MARGIN: u32 = 48;
/// Each unusual trait of a layout adds one part in this many to its score, so that a near tie goes to
/// the usual one. A larger value follows the sample more, and its noise too.
const UNUSUAL_PENALTY: u32 = 256;
/// Bits that are added to a score for each number. Cutting numbers in two loses more than the lengths
/// of their differences show, so a larger value favours larger sizes.
const NUMBER_PRICE: usize = 1;
/// The most that one change of a byte counts. Bytes that are further apart are simply unrelated.
const MAX_CHANGE: u8 = 31;

/// For each byte of an element at a skip of 0, the sum of its changes from one element to the next.
type Variation = [i32; MAX_WIDTH];

impl Guesser<'_> {
    /// The best layout with one of the `widths`, which begin with the narrowest and are 0 if unused.
    /// The size and the byte order may be `known`. `None` if no layout fits, or can be sampled.
    pub(super) fn layout(&self, widths: [u8; 3], known: Option<(u8, ByteOrder)>) -> Option<Layout> {
        let widths = widths.into_iter().filter(|&width| width > 0 && self.can_sample(width));
        // Every width gets as many pieces, so that all are sampled in the same parts of the block.
        let pieces = self.layout_pieces(widths.clone().max()?);
        let (known_size, known_order) = known.unzip();
        let mut best: Option<(u32, Layout)> = None;
        for width in widths {
            // An element that holds just two of the numbers found so far is tried only with
            // numbers of that size: the question is whether they are two channels, as in stereo sound.
            let pair = best.map(|(_, it)| it.size).filter(|&size| size > 1 && 2 * size == width);
            let found = self.layout_of_width(width, pieces, known_size.or(pair), known_order);
            let Some((bits, layout)) = found else { continue };
            // A wider element's pieces hold more bytes, so compare per byte, in 1/256 of a bit.
            let bits = 256 * bits / u32::from(width);
            if best.is_none_or(|(least, _)| bits + bits / WIDER_MARGIN < least) {
                best = Some((bits, layout));
            }
        }
        best.map(|(_, layout)| layout)
    }

    /// How many pieces to sample, where the `widest` element has so many bytes.
    fn layout_pieces(&self, widest: u8) -> usize {
        let bytes = self.encoder.effort.array_sample / SAMPLE_DIVISOR;
        // Of each piece, `SCORED` numbers count. Those before them are only there to be subtracted.
        let wanted = (bytes / (SCORED * usize::from(widest))).clamp(MIN_PIECES, MAX_PIECES);
        wanted.min(self.readable(widest) / (MIN_ELEMENTS_PER_SAMPLED * PIECE_LEN) + 1)
    }

    /// The lowest score among the layouts of one width, and that layout.
    fn layout_of_width(
        &self,
        width: u8,
        pieces: usize,
        known_size: Option<u8>,
        known_order: Option<ByteOrder>,
    ) -> Option<(u32, Layout)> {
        let variation = self.variation(width, pieces);
        let mut best = None;
        // Ties go to the first: the largest size, little-endian.
        for size in SIZES.into_iter().rev().filter(|size| width.is_multiple_of(*size)) {
            for order in [ByteOrder::Little, ByteOrder::Big] {
                if !self.allows_numbers(size, order)
                    || known_size.is_some_and(|known| known != size)
                    || known_order.is_some_and(|known| known != order)
                {
                    continue;
                }
                for layout in likely_skips(Layout { width, size, order, skip: 0 }, &variation) {
                    let bits = self.score(layout, pieces, &variation);
                    let bits = bits + bits / UNUSUAL_PENALTY * unusual_traits(layout);
                    if best.is_none_or(|(least, _)| bits < least) {
                        best = Some((bits, layout));
                    }
                }
            }
        }
        best
    }

    /// Whether the format, in the release that must read the frame, has such numbers.
    fn allows_numbers(&self, size: u8, order: ByteOrder) -> bool {
        match order {
            ByteOrder::Little => size != 3 || !self.is_for_release_1_0(),
            ByteOrder::Big => size > 1 && !self.is_for_release_1_0(),
        }
    }

    fn variation(&self, width: u8, pieces: usize) -> Variation {
        let (starts, width) = (self.starts(width, pieces), usize::from(width));
        let mut variation = [0; MAX_WIDTH];
        for start in starts {
            let elements = self.content[start * width..][..PIECE_LEN * width].chunks_exact(width);
            for (before, now) in elements.clone().zip(elements.skip(1)) {
                for (sum, (&a, &b)) in variation.iter_mut().zip(before.iter().zip(now)) {
                    // The shorter way round, so that 255 is next to 0.
                    *sum += i32::from(a.wrapping_sub(b).min(b.wrapping_sub(a)).min(MAX_CHANGE));
                }
            }
        }
        variation
    }

    /// About the bits that the sample takes in this `layout`. Each channel counts under whatever
    /// suits it best: one to three rounds of differences, or differences as floats.
    fn score(&self, layout: Layout, pieces: usize, variation: &Variation) -> u32 {
        // The shape, with no plane rotated, says where each byte of a number lies.
        let (shape, mut total) = (layout.shape(0), 0);
        for index in 0..layout.channels() {
            // Where this channel's bytes lie in `variation`, from its lowest to its highest.
            let planes = index * shape.size..(index + 1) * shape.size;
            let bytes =
                planes.map(|plane| (shape.plane(plane) + usize::from(layout.skip)) % shape.width);
            // Low bytes that never change take no room when coded, and so are not scored.
            let constant_bytes = bytes.take_while(|&byte| variation[byte] == 0).count();
            if constant_bytes == shape.size {
                continue;
            }
            let channel = self.channel(layout, index).without_low_bytes(constant_bytes);
            let (mut by_rounds, mut as_floats) = ([0; MAX_DISTANCES], 0);
            for start in self.starts(layout.width, pieces) {
                let piece = channel.piece(start);
                for (sum, bits) in by_rounds.iter_mut().zip(channel.bits_by_rounds(&piece)) {
                    *sum += bits;
                }
                as_floats += channel.bits_as_floats(&piece);
            }
            // Release 1.0 has one round only, and its transform for floats needs a single channel.
            let rounds = if self.is_for_release_1_0() { 1 } else { MAX_DISTANCES };
            let may_be_floats =
                layout.can_rotate() && (!self.is_for_release_1_0() || layout.channels() == 1);
            let as_floats = if may_be_floats { as_floats } else { u32::MAX };
            let least = by_rounds.into_iter().take(rounds).fold(as_floats, u32::min);
            total += least + (NUMBER_PRICE * pieces * SCORED) as u32;
        }
        total
    }
}

/// The layouts worth scoring among those that differ from `aligned` in their skip: the one with the
/// most contrast, and before it `aligned` itself, unless its high bytes vary more than its low ones.
fn likely_skips(aligned: Layout, variation: &Variation) -> impl Iterator<Item = Layout> + use<> {
    // Backwards, so that a tie goes to the least skip.
    let layouts = (0..aligned.size).rev().map(|skip| Layout { skip, ..aligned });
    let likeliest = layouts.max_by_key(|&layout| contrast(layout, variation)).unwrap_or(aligned);
    let tries_both = likeliest != aligned && contrast(aligned, variation) >= 0;
    [aligned, likeliest].into_iter().skip(usize::from(!tries_both))
}

/// How much more the lowest bytes of the numbers vary than their highest bytes.
fn contrast(layout: Layout, variation: &Variation) -> i32 {
    let (width, size) = (usize::from(layout.width), usize::from(layout.size));
    let firsts = (usize::from(layout.skip)..width).step_by(size);
    let first_less_last: i32 =
        firsts.map(|first| variation[first] - variation[(first + size - 1) % width]).sum();
    if layout.order == ByteOrder::Little { first_less_last } else { -first_less_last }
}

/// Big-endian order, a skip and a size of 3 each count once. A size of 1 counts twice.
fn unusual_traits(Layout { size, order, skip, .. }: Layout) -> u32 {
    [order == ByteOrder::Big, skip > 0, size == 1, size % 2 == 1].into_iter().map(u32::from).sum()
}
