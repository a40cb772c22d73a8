//! Counts the values in a sample, to tell whether a lookup could pay.

use super::lookup::hash;
use crate::block::arena::Arena;
use crate::simd::number::signed;

/// The most numbers in a sample, so that an index and a count each fit a byte.
pub const MAX_SAMPLE: usize = 255;
const SLOTS: usize = 2048;
/// A very common value, such as a zero or a NaN, counts only this many times.
const MAX_WEIGHT: u8 = 4;

/// The distinct values of a sample, and how often each occurs.
///
/// A value that finds its slot taken replaces the one there, which is counted anew if it comes
/// again. That is rare and does no harm to an estimate, and it spares counting any branch.
pub struct Tally<'a> {
    /// Indices into `values` and `counts`. An empty slot has the last, whose count is 0.
    slots: &'a mut [u8; SLOTS],
    values: &'a mut [u64; MAX_SAMPLE + 1],
    counts: &'a mut [u8; MAX_SAMPLE + 1],
    len: usize,
}

impl<'a> Tally<'a> {
    pub const SCRATCH_LEN: usize =
        Arena::room::<u8>(SLOTS) + Arena::room::<u64>(256) + Arena::room::<u8>(256);

    #[inline(never)]
    pub fn new(sample: &[u64], arena: &mut Arena<'a>) -> Self {
        let mut tally =
            Self { slots: arena.one(), values: arena.one(), counts: arena.one(), len: 0 };
        tally.slots.fill(MAX_SAMPLE as u8);
        tally.counts.fill(0);
        tally.values[MAX_SAMPLE] = 0;
        for &value in sample {
            let (slot, next) = (hash(value, SLOTS), tally.len as u8);
            let index = tally.slots[slot];
            let is_new = (index == MAX_SAMPLE as u8) | (tally.values[usize::from(index)] != value);
            let index = core::hint::select_unpredictable(is_new, next, index);
            (tally.slots[slot], tally.values[usize::from(next)]) = (index, value);
            tally.counts[usize::from(index)] += 1;
            tally.len += usize::from(is_new);
        }
        tally
    }

    /// In the order in which they first occur.
    pub fn values(&self) -> &[u64] {
        &self.values[..self.len]
    }

    fn contains(&self, value: u64) -> bool {
        let index = usize::from(self.slots[hash(value, SLOTS)]);
        (self.values[index] == value) & (self.counts[index] > 0)
    }

    /// About how many values the sample's source has, by Chao's estimator (1984): the more were seen
    /// once rather than twice, the more were not seen at all.
    pub fn source_values(&self) -> usize {
        let seen =
            |times| usize::from(self.counts.iter().map(|&it| u8::from(it == times)).sum::<u8>());
        self.len + seen(1) * seen(1).saturating_sub(1) / (2 * seen(2) + 2)
    }

    /// Whether too few values repeat for the estimates to be trusted.
    pub fn is_vague(&self) -> bool {
        const ENOUGH_REPEATS: u8 = 16;
        let repeats =
            self.counts.iter().map(|&count| count.min(MAX_WEIGHT).saturating_sub(1)).sum::<u8>();
        repeats < ENOUGH_REPEATS && self.len > usize::from(ENOUGH_REPEATS)
    }

    /// How far apart the least and the greatest value lie, as integers of `size` bytes.
    pub fn span(&self, size: usize) -> u64 {
        let distances =
            self.values().iter().map(|value| signed(value.wrapping_sub(self.values[0]), size));
        let (least, greatest) =
            distances.fold((0, 0), |(least, most), it| (it.min(least), it.max(most)));
        greatest.abs_diff(least)
    }

    /// About what share of the places a `step` apart hold one of the source's values, in 1/256.
    ///
    /// If all do, the sample holds a number's neighbour as often as it holds that number again.
    pub fn density(&self, step: u64) -> u32 {
        let (mut with_neighbour, mut with_twin) = (0, 0);
        for (&value, &count) in self.values().iter().zip(&*self.counts) {
            let weight = u32::from(count.min(MAX_WEIGHT));
            let neighbours = [value.wrapping_sub(step), value.wrapping_add(step)];
            with_neighbour +=
                weight * neighbours.map(|it| u32::from(self.contains(it))).iter().sum::<u32>();
            with_twin += weight * u32::from(count > 1);
        }
        128 * with_neighbour / with_twin.max(1)
    }
}
