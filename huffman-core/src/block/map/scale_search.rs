//! Finds the scale of some floats, by trying scales on a sample and counting the bits that each saves.
//!
//! A fine enough scale fits any float, but its integers are then as long as the floats were. So a
//! scale is judged by how much shorter its integers and corrections are than the significands.
//!
//! The search is fast because it goes from coarse scales to fine ones and stops once a finer one
//! cannot win, and because it picks where to start on just a few floats.

use super::scale::Scale;
use super::value_counts::{MAX_SAMPLE, ValueCounts};
use super::with_float_size;
use crate::block::arena::Arena;
use crate::simd::number::{float_format, get, get_any, put, signed};
use crate::simd::{Cpu, EXCEPTION, low_bits};

/// The floats that pick the scale from which the whole sample is tried. More are misled less often,
/// and slow down every column of floats that has no scale.
const FEW: usize = 8;
/// Savings are counted in quarters of a bit.
const QUARTERS: i32 = 4;
/// What a scale must save on each float in a quick survey, in quarters. A larger value scales fewer
/// columns: faster, and larger.
const MIN_SAVING: i32 = 6;
/// A rise in the saving, in quarters for each float, that only several overflows can bring.
const OVERFLOW_RISE: i32 = 16;
/// What each bit in a correction takes when coded, in quarters. A larger value favours finer scales.
const CORRECTION_PRICE: i32 = 5;
/// What an exception loses against an unmapped float, in quarters: it must be marked, and is coded
/// away from its neighbours. A larger value favours finer scales, or none.
const EXCEPTION_PRICE: i32 = 24;

/// The distinct floats of a sample, and room to scale them.
pub struct ScaleSearch<'a> {
    cpu: Cpu,
    size: usize,
    /// The first `count` are the normal floats: any scale suits a zero, and none suits a NaN.
    floats: &'a mut [u8],
    count: usize,
    integers: &'a mut [u8],
    corrections: &'a mut [u8],
    /// The bits that a float takes unmapped: its significand, less low bits that are 0 in all.
    plain_bits: i32,
}

impl<'a> ScaleSearch<'a> {
    pub const SCRATCH_LEN: usize =
        2 * Arena::room::<u64>(MAX_SAMPLE) + Arena::room::<u8>(MAX_SAMPLE);

    pub fn new(cpu: Cpu, size: usize, sample: &ValueCounts<'_>, arena: &mut Arena<'a>) -> Self {
        let (values, fraction_bits) = (sample.values(), float_format(size).0);
        let (floats, mut count, mut used_bits) =
            (arena.take::<u8>(size * MAX_SAMPLE), 0, 1 << fraction_bits);
        // The values are taken in strides, so that the first few come from all over the column.
        let stride = values.len().div_ceil(FEW);
        with_float_size!(SIZE = size => for first in 0..stride {
            for &value in values[first..].iter().step_by(stride) {
                let is_normal = is_normal(value, SIZE);
                floats.as_chunks_mut::<SIZE>().0[count] = put(value);
                count += usize::from(is_normal);
                used_bits |= if is_normal { value } else { 0 };
            }
        });
        let (integers, corrections) = (arena.take(size * MAX_SAMPLE), arena.take(MAX_SAMPLE));
        let plain_bits = (fraction_bits + 1 - used_bits.trailing_zeros()) as i32;
        Self { cpu, size, floats, count, integers, corrections, plain_bits }
    }

    /// The power of 10 or of 2 that saves most, if that is enough.
    pub fn best_scale(&mut self, is_thorough: bool) -> Option<Scale> {
        let (count, few) = (self.count, self.count.min(FEW));
        if !self.are_in_reach(few) {
            return None;
        }
        // A short significand gives integers of half the size, which are faster to code than the
        // floats even where they save little.
        let are_short = self.plain_bits <= 4 * self.size as i32;
        let least_saving = if is_thorough || are_short { 1 } else { MIN_SAVING };
        let (mut best, mut most) = (None, least_saving * count.max(1) as i32 - 1);
        let tens = (0..).map_while(Scale::power_of_ten);
        let twos = Scale::power_of_two(self.binary_places()).into_iter();
        let families: [&mut dyn Iterator<Item = Scale>; 2] = [&mut { tens }, &mut { twos }];
        for scales in families {
            let mut first = None;
            self.search(scales, few, &mut first, &mut 0);
            // The other floats may have more digits, so finer scales are tried on them too.
            self.search(
                &mut core::iter::successors(first, |it| it.finer()),
                count,
                &mut best,
                &mut most,
            );
        }
        best
    }

    /// Whether any of the first `count` floats is of a size that some scale turns into an integer.
    fn are_in_reach(&self, count: usize) -> bool {
        // Those from about 10^-22 to 2^51.
        let bias = float_format(self.size).1;
        let floats = self.floats.chunks_exact(self.size).take(count).map(get_any);
        floats
            .map(|float| exponent(float, self.size))
            .any(|it| (bias - 74..bias + 51).contains(&it))
    }

    /// Tries ever finer `scales` on the first `count` floats, for one that saves more than the `most`
    /// quarters that the `best` does, and updates both.
    fn search(
        &mut self,
        scales: &mut dyn Iterator<Item = Scale>,
        count: usize,
        best: &mut Option<Scale>,
        most: &mut i32,
    ) {
        let mut before = i32::MAX;
        for scale in scales {
            let floats = &self.floats[..count * self.size];
            self.cpu.scale(floats, self.size, scale.factor(), self.integers, self.corrections);
            let (saved, if_exact) =
                with_float_size!(SIZE = self.size => self.savings::<SIZE>(count));
            if saved > *most {
                (*best, *most) = (Some(scale), saved);
            }
            // A finer scale has longer integers, so it cannot save more than this one could have.
            // Integers that seem shorter have overflowed and become 0. One stray's rise is too small.
            let have_overflowed = if_exact.saturating_sub(before) > OVERFLOW_RISE * count as i32;
            if if_exact <= *most || have_overflowed {
                return;
            }
            before = if_exact;
        }
    }

    /// The quarters of a bit that were saved on the first `count` floats, and that would have been
    /// if they had all fitted exactly.
    fn savings<const SIZE: usize>(&self, count: usize) -> (i32, i32) {
        let (integers, mut saved, mut if_exact) = (self.integers.as_chunks::<SIZE>().0, 0, 0);
        for (integer, &correction) in integers.iter().zip(&self.corrections[..count]) {
            let integer_bits = 64 - signed(get(integer), SIZE).unsigned_abs().leading_zeros();
            let shorter = QUARTERS * (self.plain_bits - integer_bits as i32);
            let corrected = shorter - CORRECTION_PRICE * (8 - correction.leading_zeros() as i32);
            saved += if correction == EXCEPTION { -EXCEPTION_PRICE } else { corrected };
            if_exact += shorter;
        }
        (saved, if_exact)
    }

    /// The power of 2 at which to start: how many binary places after the point the first few floats
    /// need, and at least 1. The float that needs most is left out, since it may be a stray.
    fn binary_places(&self) -> u8 {
        let ((fraction_bits, bias), mut most, mut second) = (float_format(self.size), 0, 1);
        with_float_size!(SIZE = self.size => {
            for float in self.floats.as_chunks::<SIZE>().0[..self.count.min(FEW)].iter().map(get) {
                let last_one = exponent(float, SIZE) + (float | 1 << fraction_bits).trailing_zeros();
                let places = (bias + fraction_bits).saturating_sub(last_one);
                (most, second) = (most.max(places), second.max(most.min(places)));
            }
        });
        u8::try_from(second).unwrap_or(u8::MAX)
    }

    /// Replaces the floats of a `sample` by the integers of those that are no exceptions under
    /// `scale`. Also returns whether all the normal floats fit with no correction.
    pub fn integers(self, scale: Scale, sample: &mut [u64]) -> (&[u64], bool) {
        let (mut count, mut is_exact) = (0, true);
        with_float_size!(SIZE = self.size => {
            let floats = &mut self.floats.as_chunks_mut::<SIZE>().0[..sample.len()];
            floats.iter_mut().zip(&*sample).for_each(|(place, &float)| *place = put(float));
            self.cpu.scale(floats.as_flattened(), SIZE, scale.factor(), self.integers, self.corrections);
            let integers = self.integers.as_chunks::<SIZE>().0.iter().take(sample.len());
            for (index, (integer, &correction)) in integers.zip(&*self.corrections).enumerate() {
                is_exact &= correction == 0 || !is_normal(sample[index], SIZE);
                sample[count] = signed(get(integer), SIZE) as u64;
                count += usize::from(correction != EXCEPTION);
            }
        });
        (&sample[..count], is_exact)
    }
}

/// Whether a float is no zero, subnormal, infinity or NaN.
fn is_normal(float: u64, size: usize) -> bool {
    (1..=2 * float_format(size).1).contains(&exponent(float, size))
}

/// The exponent as it is stored, with its bias.
fn exponent(float: u64, size: usize) -> u32 {
    ((float & low_bits(8 * size - 1)) >> float_format(size).0) as u32
}
