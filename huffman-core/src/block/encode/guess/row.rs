//! Finds the length of a row in a picture or a grid.
//!
//! The numbers rise and fall in one row much as they do in the row above. So a stretch of their
//! differences, each squeezed into a few bits, is compared with every earlier stretch.

use super::Guesser;
use super::sample::Channel;
use crate::block::arena::Arena;
use crate::block::array::Layout;

/// The differences in the stretch that is compared.
const STRETCH: usize = 64;
/// Below this distance, neighbours in the same row are alike too.
const SHORTEST: usize = 8;
const LONGEST: usize = 8192;
/// A row is found only if the block holds this many. With fewer, too little of it has a row above.
const MIN_ROWS: usize = 4;
/// Distances that are tried at once.
const BATCH: usize = 64;

pub(super) const fn scratch_len(len: usize) -> usize {
    let longest = if len / MIN_ROWS < LONGEST { len / MIN_ROWS + BATCH } else { LONGEST };
    Arena::room::<u8>(longest + STRETCH) + Arena::room::<u16>(longest)
}

impl Guesser<'_> {
    /// The distance at which a channel looks most like itself, if any stands out. Its differences
    /// have about `bits` bits.
    pub(super) fn row(
        &self,
        layout: Layout,
        channel: Channel<'_>,
        bits: u32,
        mut arena: Arena<'_>,
    ) -> Option<usize> {
        let (effort, count) = (self.encoder.effort, self.readable(layout.width));
        let longest = (self.count(layout) / MIN_ROWS).min(effort.longest_row).min(LONGEST);
        if longest < BATCH {
            return None;
        }
        let longest = longest.next_multiple_of(BATCH);
        let window = longest + STRETCH;
        if count < window + BATCH {
            return None;
        }
        let (slopes, unlikeness) = (arena.take::<u8>(window), arena.take::<u16>(longest));
        unlikeness.fill(0);
        let shift = (channel.unused + bits.saturating_sub(4)).min(63);
        let stretches = effort.row_stretches;
        for stretch in 0..stretches {
            // A flat stretch, as in the background of a scan, is like any other. So it gives way to
            // one nearby that is not, if there is one.
            let starts = [8, 10, 6, 12, 4, 14, 2, 9, 7, 11, 5]
                .map(|place| (count - window - BATCH) * (16 * stretch + place) / (16 * stretches));
            let start = starts.into_iter().find(|start| is_lively(channel, start + longest));
            let start = start.unwrap_or(starts[0]);
            self.encoder.cpu.accelerate(
                #[inline(always)]
                || {
                    squeeze(channel, start, shift, slopes);
                    compare(slopes, unlikeness);
                },
            );
        }
        // The last entry is for a distance of 1.
        let candidates = &unlikeness[..longest + 1 - SHORTEST];
        let least = *candidates.iter().min()?;
        let mean =
            candidates.iter().map(|&sum| u32::from(sum)).sum::<u32>() / candidates.len() as u32;
        let distance = longest - candidates.iter().rposition(|&sum| sum == least)?;
        // A multiple of the row may be a little more alike, but leaves more numbers with none above.
        let gain = |distance: usize| {
            let likeness = mean.saturating_sub(unlikeness[longest - distance].into());
            u64::from(likeness) * (count - distance) as u64
        };
        let parts =
            (1..=MIN_ROWS).filter(|parts| distance % parts == 0).map(|parts| distance / parts);
        let distance = parts.filter(|&it| it >= SHORTEST).max_by_key(|&it| gain(it))?;
        (u32::from(least) < mean - mean / 4).then_some(distance)
    }
}

/// Whether most numbers of the stretch at `start` differ from the one before.
fn is_lively(channel: Channel<'_>, start: usize) -> bool {
    let mut numbers = [0; STRETCH];
    channel.read(start, &mut numbers);
    2 * numbers.windows(2).filter(|pair| pair[0] != pair[1]).count() > STRETCH
}

/// Fills `slopes` with the differences from `start` on, each as a number from 0 to 14.
#[inline(always)]
fn squeeze(channel: Channel<'_>, start: usize, shift: u32, slopes: &mut [u8]) {
    let mut numbers = [0; BATCH + 1];
    for (index, slopes) in slopes.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
        channel.read(start + index * BATCH, &mut numbers);
        for (i, slope) in slopes.iter_mut().enumerate() {
            let difference = numbers[i + 1].wrapping_sub(numbers[i]) as i64;
            *slope = ((difference >> shift).clamp(-7, 7) + 7) as u8;
        }
    }
}

/// Adds to each entry how unlike the last stretch of `slopes` is to the one that begins there.
#[inline(always)]
fn compare(slopes: &[u8], unlikeness: &mut [u16]) {
    let stretch = &slopes[unlikeness.len()..][..STRETCH];
    for (index, sums) in unlikeness.as_chunks_mut::<BATCH>().0.iter_mut().enumerate() {
        // Sixteen terms fit a byte.
        for (part, stretch) in stretch.as_chunks::<16>().0.iter().enumerate() {
            let earlier = &slopes[index * BATCH + 16 * part..][..BATCH + 15];
            let mut partial = [0_u8; BATCH];
            for (offset, &slope) in stretch.iter().enumerate() {
                for (sum, &other) in partial.iter_mut().zip(&earlier[offset..][..BATCH]) {
                    *sum += slope.saturating_sub(other) | other.saturating_sub(slope);
                }
            }
            sums.iter_mut().zip(partial).for_each(|(sum, partial)| *sum += u16::from(partial));
        }
    }
}
