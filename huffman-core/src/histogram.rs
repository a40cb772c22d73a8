//! Counts bytes: all of them, or a sample, which is far quicker and nearly as good for a code.

pub(crate) mod entropy;

use crate::simd::{Cpu, Tallies};

/// How often each byte occurs.
pub(crate) type Counts = [u32; 256];

/// Sets `counts` to how often each value occurs in `bytes`, of which there are under 2^32.
pub(crate) fn count(cpu: Cpu, bytes: &[u8], counts: &mut Counts, tallies: &mut Tallies) {
    cpu.accelerate(
        #[inline(always)]
        || {
            tallies.as_flattened_mut().fill(0);
            cpu.count(bytes, tallies);
            for (byte, count) in counts.iter_mut().enumerate() {
                *count = tallies.iter().map(|tally| tally[byte]).sum();
            }
        },
    );
}

/// The bytes in each piece of a sample. Longer pieces are quicker to gather, and fewer of them are
/// less like the whole.
const PIECE_LEN: usize = 16;

/// Counts about as many of the `bytes` as fit the `buffer`, in short pieces from all over.
pub(crate) fn sample(
    cpu: Cpu,
    bytes: &[u8],
    buffer: &mut [u8],
    counts: &mut Counts,
    tallies: &mut Tallies,
) {
    let pieces = buffer.as_chunks_mut::<PIECE_LEN>().0;
    for (start, piece) in spread(bytes.len(), pieces.len(), PIECE_LEN).zip(&mut *pieces) {
        piece.copy_from_slice(&bytes[start..start + PIECE_LEN]);
    }
    count(cpu, pieces.as_flattened(), counts, tallies);
}

/// The counts up to the last 16 that are not all zero. For ASCII, that halves the work on them.
#[inline]
pub(crate) fn occupied(counts: &Counts) -> &[u32] {
    let last = counts.chunks_exact(16).rposition(|row| row.iter().fold(0, |a, b| a | b) > 0);
    &counts[..16 * last.map_or(0, |last| last + 1)]
}

/// Where to begin each of the `pieces` of `piece_len` bytes, one in each equal share of `len` bytes.
///
/// The place within each share is pseudo-random, because any regular stride would see only some
/// fields of records of some length.
pub(crate) fn spread(len: usize, pieces: usize, piece_len: usize) -> impl Iterator<Item = usize> {
    let share = len / pieces;
    let slack = (share - piece_len + 1) as u64;
    let mut fraction = 0_u32;
    (0..pieces).map(move |piece| {
        // The linear congruential generator of Numerical Recipes.
        fraction = fraction.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        piece * share + ((u64::from(fraction) * slack) >> 32) as usize
    })
}
