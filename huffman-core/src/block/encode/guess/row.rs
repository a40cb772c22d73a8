//! Finds the length of a row in a picture or a grid, so that the row above can predict each number.
//!
//! The numbers rise and fall in one row much as they do in the row above. So a piece of their
//! differences is compared with the piece at every earlier distance. That is thousands of
//! comparisons, which are fast because each difference is first cut to a *slope* of four bits: a
//! vector then tries a whole batch of distances at once.

use super::Guesser;
use super::sample::Channel;
use crate::block::arena::Arena;
use crate::block::array::Layout;

/// The slopes in the piece that is compared. More tell the row more surely, in proportion to the time.
const PIECE_LEN: usize = 64;
/// The shortest row, in elements. At lesser distances, neighbours in the same row are alike too.
const SHORTEST: usize = 8;
/// The longest row at any effort, in elements. It sets the workspace.
const LONGEST: usize = 8192;
/// A row is found only if the block holds this many. With fewer, too little of it has a row above.
const MIN_ROWS: usize = 4;
/// A row's unlikeness must lie below the mean of all distances by one part in this many. A larger
/// value finds fainter rows, and more false ones.
const ROW_MARGIN: u32 = 4;
/// Where a piece may lie in its share of the block, in sixteenths, in the order of trying. Each
/// further one is another chance to miss a flat background.
const POSITIONS: [usize; 11] = [8, 10, 6, 12, 4, 14, 2, 9, 7, 11, 5];
/// Distances that are tried at once.
const BATCH: usize = 64;
/// The bits in a slope.
const SLOPE_BITS: u32 = 4;

pub(super) const fn scratch_len(len: usize) -> usize {
    let longest = if len / MIN_ROWS < LONGEST { len / MIN_ROWS + BATCH } else { LONGEST };
    Arena::room::<u8>(longest + PIECE_LEN) + Arena::room::<u16>(longest)
}

impl Guesser<'_> {
    /// The distance in elements at which a channel looks most like itself, if any stands out. A
    /// typical difference between its neighbours has `difference_bits`.
    pub(super) fn row(
        &self,
        layout: Layout,
        channel: Channel<'_>,
        difference_bits: u32,
        mut arena: Arena<'_>,
    ) -> Option<usize> {
        let (effort, count) = (self.encoder.effort, self.readable(layout.width));
        let longest = (self.element_count(layout) / MIN_ROWS).min(effort.longest_row).min(LONGEST);
        if longest < BATCH {
            return None;
        }
        let longest = longest.next_multiple_of(BATCH);
        // A window ends with the piece, and begins the longest row before it.
        let window = longest + PIECE_LEN;
        let last_start = count.checked_sub(window + BATCH)?;
        let (slopes, unlikeness) = (arena.take::<u8>(window), arena.take::<u16>(longest));
        unlikeness.fill(0);
        let shift = (channel.padding + difference_bits.saturating_sub(SLOPE_BITS)).min(63);
        let pieces = effort.row_pieces;
        for piece in 0..pieces {
            // A flat piece, as in the background of a scan, matches at any distance, so avoid those.
            let starts = POSITIONS.map(|at| last_start * (16 * piece + at) / (16 * pieces));
            let start = starts.into_iter().find(|start| varies(channel, start + longest));
            let start = start.unwrap_or(starts[0]);
            self.encoder.cpu.accelerate(
                #[inline(always)]
                || {
                    read_slopes(channel, start, shift, slopes);
                    compare(slopes, unlikeness);
                },
            );
        }
        best_distance(unlikeness, count)
    }
}

/// The row among `count` elements, from the `unlikeness` at each distance from the longest down to 1.
fn best_distance(unlikeness: &[u16], count: usize) -> Option<usize> {
    let longest = unlikeness.len();
    let candidates = &unlikeness[..longest + 1 - SHORTEST];
    let least = *candidates.iter().min()?;
    let mean = candidates.iter().map(|&sum| u32::from(sum)).sum::<u32>() / candidates.len() as u32;
    let distance = longest - candidates.iter().rposition(|&sum| sum == least)?;
    // That may be a multiple of the row, which leaves more numbers with none above. So its fractions
    // compete with it, each weighted by the numbers that it can predict.
    let gain = |distance: usize| {
        let likeness = mean.saturating_sub(unlikeness[longest - distance].into());
        u64::from(likeness) * (count - distance) as u64
    };
    let fractions =
        (1..=MIN_ROWS).filter(|rows| distance.is_multiple_of(*rows)).map(|rows| distance / rows);
    let distance = fractions.filter(|&it| it >= SHORTEST).max_by_key(|&it| gain(it))?;
    (u32::from(least) < mean - mean / ROW_MARGIN).then_some(distance)
}

/// Whether most numbers of the piece at `start` differ from the one before.
fn varies(channel: Channel<'_>, start: usize) -> bool {
    let mut numbers = [0; PIECE_LEN];
    channel.read(start, &mut numbers);
    numbers.windows(2).filter(|pair| pair[0] != pair[1]).nth(PIECE_LEN / 2).is_some()
}

/// Fills `slopes` with the differences from `start` on, shifted right and clamped to 0..=14.
#[inline(always)]
fn read_slopes(channel: Channel<'_>, start: usize, shift: u32, slopes: &mut [u8]) {
    const STEEPEST: i64 = (1 << (SLOPE_BITS - 1)) - 1;
    let mut numbers = [0; 2 * BATCH + 1];
    for (index, slopes) in slopes.chunks_mut(2 * BATCH).enumerate() {
        let numbers = &mut numbers[..=slopes.len()];
        channel.read(start + index * 2 * BATCH, numbers);
        for (slope, (&before, &now)) in slopes.iter_mut().zip(numbers.iter().zip(&numbers[1..])) {
            let difference = now.wrapping_sub(before) as i64;
            *slope = ((difference >> shift).clamp(-STEEPEST, STEEPEST) + STEEPEST) as u8;
        }
    }
}

/// Adds to each entry of `unlikeness` the sum of absolute differences between the last piece of
/// `slopes` and the piece that begins at the entry's index.
#[inline(always)]
fn compare(slopes: &[u8], unlikeness: &mut [u16]) {
    let piece = &slopes[unlikeness.len()..][..PIECE_LEN];
    for (index, sums) in unlikeness.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
        // The sum of sixteen terms fits a byte.
        for (part, sixteen) in piece.as_chunks::<16>().0.iter().enumerate() {
            let earlier = &slopes[index * BATCH + 16 * part..][..BATCH + 15];
            let mut partial = [0_u8; BATCH];
            for (offset, &slope) in sixteen.iter().enumerate() {
                for (sum, &other) in partial.iter_mut().zip(&earlier[offset..][..BATCH]) {
                    *sum += slope.saturating_sub(other) | other.saturating_sub(slope);
                }
            }
            sums.iter_mut().zip(partial).for_each(|(sum, partial)| *sum += u16::from(partial));
        }
    }
}
