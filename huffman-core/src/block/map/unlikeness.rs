//! How unlike bytes are at each distance, which is least at the width of an element.
//!
//! Comparing bytes is crude, but so fast in vectors that every distance can be tried.

use super::probe::MAX_CHANNELS;
use crate::histogram;
use crate::simd::Cpu;

/// Bytes in each run of the sample that are compared with earlier ones, and the runs.
const RUN: usize = 64;
const RUNS: usize = 4;
/// The most that a pair of bytes counts: any two that are so far apart are simply unrelated.
const UNRELATED: u8 = 31;

pub struct Unlikeness<'n> {
    /// Each has `reach` bytes before those that are compared.
    runs: [&'n [u8]; RUNS],
    reach: usize,
    /// For a distance of 1 number, of 2, and so on.
    sums: [u32; MAX_CHANNELS],
    distances: usize,
}

impl<'n> Unlikeness<'n> {
    /// Tries so many `distances` between `numbers` of `size` bytes. `None` if they are too few.
    pub fn new(cpu: Cpu, numbers: &'n [u8], size: usize, distances: usize) -> Option<Self> {
        let reach = distances * size;
        if distances < 2 || numbers.len() < RUNS * (reach + RUN) {
            return None;
        }
        let mut it = Self { runs: [&[]; _], reach, sums: [0; _], distances };
        for (run, start) in
            it.runs.iter_mut().zip(histogram::spread(numbers.len(), RUNS, reach + RUN))
        {
            *run = &numbers[start..][..reach + RUN];
        }
        cpu.accelerate(
            #[inline(always)]
            || {
                for index in 0..distances {
                    it.sums[index] = it.at((index + 1) * size);
                }
            },
        );
        Some(it)
    }

    /// The unlikeness at a distance of so many `bytes`, or at the greatest that was tried.
    #[inline(always)]
    pub fn at(&self, bytes: usize) -> u32 {
        let mut sums = [0_u8; RUN];
        for run in self.runs {
            let earlier = &run[self.reach.saturating_sub(bytes)..][..RUN];
            for (sum, (&a, &b)) in sums.iter_mut().zip(run[self.reach..][..RUN].iter().zip(earlier))
            {
                *sum += a.wrapping_sub(b).min(b.wrapping_sub(a)).min(UNRELATED);
            }
        }
        // Without this barrier, the compiler fuses the two loops and vectorises neither.
        core::hint::black_box(&sums).iter().map(|&sum| u32::from(sum)).sum()
    }

    pub fn mean(&self) -> u32 {
        self.sums.iter().sum::<u32>() / self.distances as u32
    }

    /// The distance in numbers with the least unlikeness, and that. `None` if the distance is 1.
    pub fn least(&self) -> Option<(usize, u32)> {
        let least = *self.sums[..self.distances].iter().min()?;
        let index = self.sums.iter().position(|&sum| sum == least)?;
        (index > 0).then_some((index + 1, least))
    }
}
