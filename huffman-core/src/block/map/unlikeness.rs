//! Finds the distance at which bytes are least unlike, which is likely the width of an element.
//!
//! The *unlikeness* at a distance is the sum of how far each sampled byte's value lies from that of
//! the byte so far before it. That is crude, but so fast in vectors that every distance can be tried.

use super::probe::MAX_CHANNELS;
use crate::histogram;
use crate::simd::Cpu;

/// The bytes in each piece of the sample that are compared with earlier ones, and the pieces. A
/// larger sample finds fainter likeness, in proportion to the time.
const PIECE_LEN: usize = 64;
const PIECES: usize = 4;
/// The most that a pair of bytes counts, since any that are further apart are simply unrelated. A
/// term from each piece must fit a byte.
const MAX_UNLIKENESS: u8 = 31;

pub struct Unlikeness<'n> {
    /// Each has `reach` bytes before those that are compared.
    pieces: [&'n [u8]; PIECES],
    /// The greatest distance, in bytes.
    reach: usize,
    /// For a distance of 1 number, of 2, and so on.
    sums: [u32; MAX_CHANNELS],
    /// How many of those are in use.
    distances: usize,
}

impl<'n> Unlikeness<'n> {
    /// Tries each distance from 1 to `distances` numbers of `size` bytes. `None` if there are too
    /// few distances, or too few `numbers` for them.
    pub fn new(cpu: Cpu, numbers: &'n [u8], size: usize, distances: usize) -> Option<Self> {
        let reach = distances * size;
        if distances < 2 || numbers.len() < PIECES * (reach + PIECE_LEN) {
            return None;
        }
        let mut it = Self { pieces: [&[]; _], reach, sums: [0; _], distances };
        for (piece, start) in
            it.pieces.iter_mut().zip(histogram::spread(numbers.len(), PIECES, reach + PIECE_LEN))
        {
            *piece = &numbers[start..][..reach + PIECE_LEN];
        }
        let in_vectors = cpu.if_vectors(
            #[inline(always)]
            || {
                for index in 0..distances {
                    it.sums[index] = it.sum((index + 1) * size);
                }
            },
        );
        if in_vectors.is_none() {
            (0..distances).for_each(|index| it.sums[index] = it.at((index + 1) * size));
        }
        Some(it)
    }

    /// The unlikeness at a distance of so many `bytes`, or at the reach if that is less.
    #[inline(never)]
    pub fn at(&self, bytes: usize) -> u32 {
        self.sum(bytes)
    }

    #[inline(always)]
    fn sum(&self, bytes: usize) -> u32 {
        let mut sums = [0_u8; PIECE_LEN];
        for piece in self.pieces {
            let earlier = &piece[self.reach.saturating_sub(bytes)..][..PIECE_LEN];
            for (sum, (&a, &b)) in
                sums.iter_mut().zip(piece[self.reach..][..PIECE_LEN].iter().zip(earlier))
            {
                *sum += a.wrapping_sub(b).min(b.wrapping_sub(a)).min(MAX_UNLIKENESS);
            }
        }
        // Without this barrier, the compiler fuses the two loops and vectorises neither.
        core::hint::black_box(&sums).iter().map(|&sum| u32::from(sum)).sum()
    }

    /// For a distance of 1 number, of 2, and so on.
    pub fn sums(&self) -> &[u32] {
        &self.sums[..self.distances]
    }

    #[inline(never)]
    pub fn mean(&self) -> u32 {
        self.sums.iter().sum::<u32>() / self.distances as u32
    }

    /// The best distance in numbers, and its unlikeness. `None` if neighbours are the most alike.
    #[inline(never)]
    pub fn least(&self) -> Option<(usize, u32)> {
        let least = *self.sums[..self.distances].iter().min()?;
        let index = self.sums.iter().position(|&sum| sum == least)?;
        (index > 0).then_some((index + 1, least))
    }
}
