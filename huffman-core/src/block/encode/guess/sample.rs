//! Runs of a channel's numbers, and the arithmetic that the guess does on them.

use super::Guesser;
use crate::ByteOrder;
use crate::block::array::{Layout, MAX_DISTANCES};
use crate::histogram;

/// The numbers of a run that are judged.
pub(super) const JUDGED: usize = 16;
/// Those before them are there to be subtracted.
pub(super) const RUN: usize = MAX_DISTANCES + JUDGED;

/// Each number stands at the top of a word, where it wraps and has a sign whatever its size.
pub(super) type Run = [u64; RUN];

/// The most runs in a sample of a channel, for a block of `len` bytes.
pub(super) const fn most_runs(len: usize) -> usize {
    match len / (8 * RUN) {
        ..2 => 2,
        runs @ ..256 => runs,
        _ => 256,
    }
}

/// One channel of a block.
#[derive(Clone, Copy)]
pub(super) struct Channel<'c> {
    /// From the channel's first byte on.
    bytes: &'c [u8],
    layout: Layout,
    /// The bits of a word that lie below its number.
    pub unused: u32,
}

impl<'c> Guesser<'c> {
    pub(super) fn channel(&self, layout: Layout, index: usize) -> Channel<'c> {
        let start = usize::from(layout.skip) + index * usize::from(layout.size);
        Channel { bytes: &self.content[start..], layout, unused: 64 - 8 * u32::from(layout.size) }
    }

    /// The elements from which a whole word can be read, at any skip and in any channel.
    pub(super) fn readable(&self, width: u8) -> usize {
        (self.content.len().saturating_sub(16) / usize::from(width)).saturating_sub(1)
    }

    pub fn can_sample(&self, width: u8) -> bool {
        self.readable(width) >= RUN
    }

    /// The runs in the sample of each channel whose entropy is estimated.
    pub(super) fn runs(&self, width: u8) -> usize {
        let wanted = (self.encoder.effort.array_sample / (JUDGED * usize::from(width))).max(12);
        wanted.min(most_runs(self.content.len())).min(self.readable(width) / RUN)
    }

    /// Where up to `runs` runs begin, in elements.
    pub(super) fn starts(&self, width: u8, runs: usize) -> impl Iterator<Item = usize> + use<> {
        let count = self.readable(width);
        histogram::spread(count, runs.min(count / RUN), RUN)
    }
}

impl Channel<'_> {
    /// Leaves out so many of each number's bytes, but not all.
    pub fn without_low_bytes(self, bytes: usize) -> Self {
        Self { unused: self.unused + 8 * bytes as u32, ..self }
    }

    /// Fills `numbers` from element `start` on.
    #[inline(always)]
    pub fn read(self, start: usize, numbers: &mut [u64]) {
        let (width, beyond) = (usize::from(self.layout.width), 64 - 8 * self.layout.size);
        let bytes = &self.bytes[start * width..][..(numbers.len() - 1) * width + 8];
        for (index, number) in numbers.iter_mut().enumerate() {
            let word = bytes[index * width..][..8].as_chunks().0[0];
            *number = match self.layout.order {
                ByteOrder::Little => u64::from_le_bytes(word) << beyond,
                ByteOrder::Big => u64::from_be_bytes(word),
            } & u64::MAX << self.unused;
        }
    }

    #[inline(always)]
    pub fn run(self, start: usize) -> Run {
        let mut run = [0; RUN];
        self.read(start, &mut run);
        run
    }

    #[inline(always)]
    pub fn rotate(self, number: u64) -> u64 {
        number << 1 | number >> 63 << self.unused
    }

    #[inline(always)]
    pub fn zigzag(self, number: u64) -> u64 {
        number << 1 ^ (number as i64 >> 63 << self.unused) as u64
    }

    /// About the bits that a residual takes in a code made for its like: its length, and one more.
    #[inline(always)]
    pub fn bits(self, residual: u64) -> u32 {
        let zigzag = self.zigzag(residual) >> self.unused;
        64 - zigzag.leading_zeros() + u32::from(zigzag != 0)
    }

    /// The bits that the judged residuals of a run take around `centre`.
    #[inline(always)]
    pub fn run_bits(self, run: &Run, centre: u64) -> u32 {
        judged(run).iter().map(|number| self.bits(number.wrapping_sub(centre))).sum()
    }

    /// The bits that a run takes after one, two and three rounds of differences.
    #[inline(always)]
    pub fn bits_by_order(self, run: &Run) -> [u32; MAX_DISTANCES] {
        let mut bits = [0; MAX_DISTANCES];
        for index in 0..JUDGED {
            let [a, b, c, d] = [run[index], run[index + 1], run[index + 2], run[index + 3]];
            let first = [b.wrapping_sub(a), c.wrapping_sub(b), d.wrapping_sub(c)];
            let second = [first[1].wrapping_sub(first[0]), first[2].wrapping_sub(first[1])];
            bits[0] += self.bits(first[2]);
            bits[1] += self.bits(second[1]);
            bits[2] += self.bits(second[1].wrapping_sub(second[0]));
        }
        bits
    }

    /// The bits that a run takes as differences of rotated numbers, which is few for floats.
    #[inline(always)]
    pub fn bits_as_floats(self, run: &Run) -> u32 {
        let pairs = judged(run).iter().zip(&run[MAX_DISTANCES - 1..]);
        pairs
            .map(|(&now, &before)| self.bits(self.rotate(now).wrapping_sub(self.rotate(before))))
            .sum()
    }
}

#[inline(always)]
pub(super) fn judged(run: &Run) -> &[u64] {
    &run[MAX_DISTANCES..]
}

/// One round of differences. The first number is left as it is.
#[inline(always)]
pub(super) fn differences(run: &Run) -> Run {
    let mut result = *run;
    for index in 1..RUN {
        result[index] = run[index].wrapping_sub(run[index - 1]);
    }
    result
}
