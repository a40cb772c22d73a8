//! Finds the width of an element.
//!
//! In an array, a byte resembles the one that is an element away far more than one at an unrelated
//! distance. That test is cheap, and turns most other data away.

use super::Guesser;
use crate::histogram;
use crate::simd::MAX_WIDTH;

/// The sample is runs of this many bytes, of which the first are only compared with.
const RUN: usize = 192;
const START: usize = 64;
const MAX_RUNS: usize = 12;
/// With this percentage of zeros, likeness says little.
const SPARSE_ZEROS: usize = 94;
/// A distance that has nothing to do with any width.
const UNRELATED: usize = 61;

/// The widths that are worth a closer look.
pub struct Widths {
    /// The narrowest that explains most of the likeness. Then twice that, since two channels are
    /// often much alike, and the narrowest that leaves about as little unexplained as any. A 0
    /// stands for none.
    pub list: [u8; 3],
    /// Whether there is likeness enough to suspect an array unasked.
    pub are_evident: bool,
    /// Whether the sample has none of the control characters that text lacks.
    pub is_text: bool,
    /// The share of its bytes that are zeros, in percent.
    pub zeros: usize,
}

impl Guesser<'_> {
    /// Looks among the multiples of `size`. `None` if the content is too short to tell.
    pub fn widths(&self, size: u8) -> Option<Widths> {
        let len = self.content.len();
        let mut runs = [&[0; RUN]; MAX_RUNS];
        let runs = &mut runs[..(len / (8 * RUN)).min(MAX_RUNS)];
        if runs.is_empty() {
            return None;
        }
        for (start, run) in histogram::spread(len, runs.len(), RUN).zip(&mut *runs) {
            *run = self.content[start..].first_chunk()?;
        }
        let widths = self.encoder.cpu.accelerate(
            #[inline(always)]
            || self.compare(runs, size),
        )?;
        let is_sparse = widths.zeros >= SPARSE_ZEROS && size == 1;
        Some(match is_sparse.then(|| self.sparse_width()).flatten() {
            Some(width) => Widths { list: [width, 0, 0], are_evident: true, ..widths },
            None => widths,
        })
    }

    /// Among zeros, no distance is much better than another. But if the few bytes that are not zero
    /// are small counts, nearly all of them stand at one place in their numbers.
    fn sparse_width(&self) -> Option<u8> {
        /// Words in each run of the sample, and the runs.
        const WORDS: usize = 32;
        const RUNS: usize = 16;
        let (words, mut by_place) = (self.content.as_chunks::<8>().0, [0_u16; 8]);
        let runs = RUNS.min(words.len() / WORDS);
        for start in histogram::spread(words.len(), runs, WORDS) {
            for word in &words[start..][..WORDS] {
                by_place.iter_mut().zip(word).for_each(|(sum, &byte)| *sum += u16::from(byte != 0));
            }
        }
        let total: u16 = by_place.iter().sum();
        [8, 4, 2].into_iter().filter(|_| total >= 12).find(|&width: &u8| {
            let at = |place: u8| by_place[place.into()..].iter().step_by(width.into()).sum::<u16>();
            (0..width).any(|place| at(place) >= total - total / 8)
        })
    }

    #[inline(always)]
    fn compare(&self, runs: &[&[u8; RUN]], size: u8) -> Option<Widths> {
        // Text has columns and runs too, but nesting serves those better than planes do.
        let is_text =
            sum_pairs(runs, 0, |byte, _| u8::from(byte < 9 || (14..27).contains(&byte))) == 0;
        // Short planes cannot repay their headers.
        let widest = if is_text { 8 } else { (self.content.len() / 1024).clamp(8, MAX_WIDTH) };
        let widths = (size..=widest as u8).step_by(size.into()).filter(|&width| self.allows(width));

        let zeros = || sum_pairs(runs, 0, |byte, _| u8::from(byte == 0)) as usize;
        let baseline = sum_pairs(runs, UNRELATED, unlikeness);
        let (mut sums, mut least) = ([0; MAX_WIDTH + 1], u32::MAX);
        for width in widths.clone() {
            sums[usize::from(width)] = sum_pairs(runs, width.into(), unlikeness);
            least = least.min(sums[usize::from(width)]);
        }
        let gain = baseline.saturating_sub(least);
        let within =
            |slack| widths.clone().find(|&width| sums[usize::from(width)] - least <= slack);
        let (narrowest, closest) = (within(gain / 4)?, within(least / 24 + baseline / 128)?);
        let twice = if narrowest <= 4 && self.allows(2 * narrowest) { 2 * narrowest } else { 0 };
        Some(Widths {
            list: [
                narrowest,
                twice,
                if closest > narrowest && closest != twice { closest } else { 0 },
            ],
            is_text,
            zeros: if is_text { 0 } else { 100 * zeros() / (runs.len() * (RUN - START)) },
            are_evident: gain
                > baseline
                    / match narrowest {
                        _ if is_text => 2,
                        ..=8 => 32,
                        // Among so many widths, one may look good by chance.
                        _ => 12,
                    },
        })
    }
}

/// From 0 for equal bytes to 15 for any two that are far apart.
#[inline(always)]
fn unlikeness(a: u8, b: u8) -> u8 {
    a.wrapping_sub(b).min(b.wrapping_sub(a)).min(15)
}

/// Sums `term` over the bytes of each run and the bytes `distance` before them.
#[inline(always)]
fn sum_pairs(runs: &[&[u8; RUN]], distance: usize, term: impl Fn(u8, u8) -> u8) -> u32 {
    // The terms of four runs fit a byte.
    let mut total = 0;
    for runs in runs.chunks(4) {
        let mut sums = [0_u8; 32];
        for run in runs {
            let pairs = run[START..].chunks_exact(32).zip(run[START - distance..].chunks_exact(32));
            for (now, before) in pairs {
                for ((sum, &a), &b) in sums.iter_mut().zip(now).zip(before) {
                    *sum += term(a, b);
                }
            }
        }
        total += sums.iter().map(|&sum| u32::from(sum)).sum::<u32>();
    }
    total
}
