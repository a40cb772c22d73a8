//! Counting bytes.

pub(crate) mod entropy;

pub(crate) type Counts = [u32; 256];

/// Separate counters for neighbouring bytes, so that equal ones do not wait for each other.
pub(crate) type Lanes = [Counts; 4];

/// Sets `counts` to how often each value occurs in `bytes`, of which there are under 2^32.
pub(crate) fn count(bytes: &[u8], counts: &mut Counts, lanes: &mut Lanes) {
    let (runs, last) = bytes.as_chunks();
    count_runs(runs.iter(), counts, lanes);
    for &byte in last {
        counts[usize::from(byte)] += 1;
    }
}

/// Counts about `size` of the `bytes`, which are at least as many, in short runs from all over.
pub(crate) fn sample(bytes: &[u8], size: usize, counts: &mut Counts, lanes: &mut Lanes) {
    let runs = spread(bytes.len(), size / RUN, RUN).map(|start| &bytes[start..start + RUN]);
    count_runs(runs.map(|run| &run.as_chunks().0[0]), counts, lanes);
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

const RUN: usize = 16;

#[inline(always)]
fn count_runs<'a>(
    runs: impl Iterator<Item = &'a [u8; RUN]>,
    counts: &mut Counts,
    lanes: &mut Lanes,
) {
    lanes.as_flattened_mut().fill(0);
    for run in runs {
        // Whole words, so that no counter waits for a load of its byte.
        for word in run.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)) {
            for index in 0..8 {
                lanes[index % 4][usize::from((word >> (8 * index)) as u8)] += 1;
            }
        }
    }
    for (byte, count) in counts.iter_mut().enumerate() {
        *count = lanes.iter().map(|lane| lane[byte]).sum();
    }
}
