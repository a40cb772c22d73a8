//! Counting bytes.

pub(crate) mod entropy;

use crate::simd::{Cpu, Tallies};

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

/// Counts about as many of the `bytes` as fit the `buffer`, in short runs from all over.
pub(crate) fn sample(
    cpu: Cpu,
    bytes: &[u8],
    buffer: &mut [u8],
    counts: &mut Counts,
    tallies: &mut Tallies,
) {
    const RUN: usize = 16;
    let runs = buffer.as_chunks_mut::<RUN>().0;
    for (start, run) in spread(bytes.len(), runs.len(), RUN).zip(&mut *runs) {
        run.copy_from_slice(&bytes[start..start + RUN]);
    }
    count(cpu, runs.as_flattened(), counts, tallies);
}

/// The counts without most of the zeros at their end, as the upper half is for ASCII.
#[inline]
pub(crate) fn occupied(counts: &Counts) -> &[u32] {
    let last = counts.chunks_exact(16).rposition(|row| row.iter().fold(0, |a, b| a | b) > 0);
    &counts[..16 * last.map_or(0, |last| last + 1)]
}

/// Where to begin `runs` runs of `run_len` bytes, one in each equal share of `len` bytes.
///
/// The place within each share is pseudo-random. Any regular stride keeps step with some record length.
pub(crate) fn spread(len: usize, runs: usize, run_len: usize) -> impl Iterator<Item = usize> {
    let share = len / runs;
    let slack = (share - run_len + 1) as u64;
    let mut fraction = 0_u32;
    (0..runs).map(move |run| {
        fraction = fraction.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        run * share + ((u64::from(fraction) * slack) >> 32) as usize
    })
}
