//! Counts the distinct values in a sample, to tell whether a lookup could pay.
//!
//! A lookup needs a column with few values, and gaps between them. Both can be estimated from how
//! often a small sample repeats itself, which is far quicker than building the column's table.

use super::divisor::extremes;
use super::lookup::hash;
use crate::block::arena::Arena;

/// The most numbers in a sample, so that an index and a count each fit a byte.
pub const MAX_SAMPLE: usize = 255;
/// Slots in the hash table. More make collisions rarer, and take longer to clear.
const SLOTS: usize = 2048;
/// A very common value, such as a zero or a NaN, counts only this many times. A larger value lets it
/// sway the estimates more.
const MAX_WEIGHT: u8 = 4;
/// The repeats from which the estimates are trusted. A larger value takes a second sample more often.
const ENOUGH_REPEATS: u8 = 16;

/// The distinct values of a sample, and how often each occurs.
///
/// A value that finds its slot taken replaces the one there, which is counted anew if it comes
/// again. That is rare and does no harm to an estimate, and the loop then needs no branch.
pub struct ValueCounts<'a> {
    /// Indices into `values` and `counts`. An empty slot has the last, whose count is 0.
    slots: &'a mut [u8; SLOTS],
    values: &'a mut [u64; MAX_SAMPLE + 1],
    counts: &'a mut [u8; MAX_SAMPLE + 1],
    len: usize,
}

impl<'a> ValueCounts<'a> {
    pub const SCRATCH_LEN: usize =
        Arena::room::<u8>(SLOTS) + Arena::room::<u64>(256) + Arena::room::<u8>(256);

    #[inline(never)]
    pub fn new(sample: &[u64], arena: &mut Arena<'a>) -> Self {
        let mut table =
            Self { slots: arena.one(), values: arena.one(), counts: arena.one(), len: 0 };
        table.slots.fill(MAX_SAMPLE as u8);
        table.counts.fill(0);
        table.values[MAX_SAMPLE] = 0;
        for &value in sample {
            let (slot, next) = (hash(value, SLOTS), table.len as u8);
            let index = table.slots[slot];
            let is_new = (index == MAX_SAMPLE as u8) | (table.values[usize::from(index)] != value);
            let index = core::hint::select_unpredictable(is_new, next, index);
            (table.slots[slot], table.values[usize::from(next)]) = (index, value);
            table.counts[usize::from(index)] += 1;
            table.len += usize::from(is_new);
        }
        table
    }

    /// In the order in which they first occur.
    pub fn values(&self) -> &[u64] {
        &self.values[..self.len]
    }

    fn contains(&self, value: u64) -> bool {
        let index = usize::from(self.slots[hash(value, SLOTS)]);
        (self.values[index] == value) & (self.counts[index] > 0)
    }

    /// About how many distinct values the whole column has, by Chao's estimator (1984): the more
    /// were seen once rather than twice, the more were not seen at all.
    #[inline(never)]
    pub fn estimated_distinct(&self) -> usize {
        let seen =
            |times| usize::from(self.counts.iter().map(|&it| u8::from(it == times)).sum::<u8>());
        self.len + seen(1) * seen(1).saturating_sub(1) / (2 * seen(2) + 2)
    }

    /// Whether too few values repeat for the estimates to be trusted.
    #[inline(never)]
    pub fn has_few_repeats(&self) -> bool {
        let repeats =
            self.counts.iter().map(|&count| count.min(MAX_WEIGHT).saturating_sub(1)).sum::<u8>();
        repeats < ENOUGH_REPEATS && self.len > usize::from(ENOUGH_REPEATS)
    }

    /// How far apart the least and the greatest value lie, as integers of `size` bytes.
    #[inline(never)]
    pub fn span(&self, size: usize) -> u64 {
        let (least, greatest) = extremes(self.values().iter().copied(), self.values[0], size);
        greatest.abs_diff(least)
    }

    /// About what share of the possible values, which lie a `step` apart, occur in the whole column,
    /// in 1/256.
    ///
    /// If all occur, a sampled value's neighbour is as likely to be in the sample as a second copy of
    /// the value itself. So the share is the ratio of the two, halved since there are two neighbours.
    #[inline(never)]
    pub fn density(&self, step: u64) -> u32 {
        let (mut with_neighbour, mut with_copy) = (0, 0);
        for (&value, &count) in self.values().iter().zip(&*self.counts) {
            let weight = u32::from(count.min(MAX_WEIGHT));
            let neighbours = [value.wrapping_sub(step), value.wrapping_add(step)];
            with_neighbour +=
                weight * neighbours.map(|it| u32::from(self.contains(it))).iter().sum::<u32>();
            with_copy += weight * u32::from(count > 1);
        }
        128 * with_neighbour / with_copy.max(1)
    }
}
