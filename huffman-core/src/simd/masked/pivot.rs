//! Partitioning by a bitmap, and merging back: where most of the codec's time goes.
//!
//! A word of the bitmap is a mask. The two sides share one array, zeros from the front and ones
//! from the back. The part of it that is still to be filled or taken, the *gap*, shrinks by 64
//! bytes a step whatever the bits are, so no bitmap can lead out of bounds.

use crate::simd::Ahead;
use crate::simd::low_bits;
use crate::simd::vector::{Masks, opaque};
use crate::tabulate::tabulate;
use core::ops::Range;

/// The first `len` bytes of `a`, backwards.
#[inline(always)]
fn reverse<S: Masks>(s: S, a: S::Vector, len: usize) -> S::Vector {
    const COUNTDOWN: [u8; 64] = tabulate![i in 64 => !(i as u8)];
    s.permute(a, s.add(s.load(&COUNTDOWN), s.splat::<1>(len as u64)))
}

#[inline(always)]
pub fn partition<S: Masks>(
    s: S,
    ranks: &[u8],
    pivot: u8,
    bitmap: &mut [u8],
    sides: &mut [u8],
) -> usize {
    assert_eq!(ranks.len(), sides.len());
    let pivots = s.splat::<1>(pivot.into());
    // The two stores of a step must not overlap, so 64 bytes stay in the gap.
    let steps = ranks[..ranks.len().saturating_sub(64)].as_chunks::<64>().0;
    let (bitmap, last_bitmap) = bitmap.split_at_mut(8 * steps.len());
    let (mut ones, mut loaded) = (0, [pivots; 2]);
    // Ranks are loaded two steps prefetch. A CPU that holds loads back until it knows where earlier
    // stores go would otherwise stall on every step.
    for (vector, ranks) in loaded.iter_mut().zip(steps) {
        *vector = s.load(ranks);
    }
    for (step, word) in bitmap.as_chunks_mut().0.iter_mut().enumerate() {
        let ranks = loaded[0];
        loaded = [loaded[1], s.load(&steps[(step + 2).min(steps.len() - 1)])];
        let bits = s.at_least(ranks, pivots);
        *word = bits.to_le_bytes();
        let arranged = s.compress(reverse(s, s.compress(ranks, bits, ranks), 64), !bits, ranks);
        for start in [64 * step - ones, sides.len() - ones - 64] {
            // SAFETY: these are the ends of the gap, which is as long as the ranks that remain.
            s.store(arranged, unsafe { sides.get_unchecked_mut(start..start + 64) });
        }
        ones += bits.count_ones() as usize;
    }
    let mut front = 64 * steps.len() - ones;
    for (ranks, word) in ranks[64 * steps.len()..].chunks(64).zip(last_bitmap.chunks_mut(8)) {
        let (len, ranks) = (ranks.len(), s.load_few(ranks));
        let bits = s.at_least(ranks, pivots);
        s.store_few(s.splat::<8>(bits), word);
        let (new_ones, back) = (bits.count_ones() as usize, sides.len() - ones);
        s.store_few(s.compress(ranks, !bits, ranks), &mut sides[front..][..len - new_ones]);
        let reversed = reverse(s, s.compress(ranks, bits, ranks), new_ones);
        s.store_few(reversed, &mut sides[back - new_ones..back]);
        (front, ones) = (front + len - new_ones, ones + new_ones);
    }
    ones
}

#[inline(always)]
pub fn merge<S: Masks>(
    s: S,
    bitmap: &[u8],
    run: Option<u8>,
    sides: &[u8],
    output: &mut [u8],
    ahead: &mut Ahead<'_>,
) -> usize {
    // A copy of the loop for each case.
    match run {
        Some(byte) => merge_with(s, bitmap, Some(s.splat::<1>(byte.into())), sides, output, ahead),
        None => merge_with(s, bitmap, None, sides, output, ahead),
    }
}

#[inline(always)]
fn merge_with<S: Masks>(
    s: S,
    bitmap: &[u8],
    run: Option<S::Vector>,
    sides: &[u8],
    output: &mut [u8],
    ahead: &mut Ahead<'_>,
) -> usize {
    assert_eq!(sides.len(), output.len());
    let mut gap = 0..sides.len();
    // Stores that straddle cache lines are slower. Where whole bytes of the bitmap lead to the
    // start of one, those go first, if the output is long enough to repay the extra step.
    const MIN_ALIGNED_LEN: usize = 1024;
    let head = output.as_ptr().addr().wrapping_neg() % 64;
    let head = if head.is_multiple_of(8) && output.len() > MIN_ALIGNED_LEN { head } else { 0 };
    let ((first_output, output), (first_bitmap, bitmap)) =
        (output.split_at_mut(head), bitmap.split_at(head / 8));
    merge_few(s, first_bitmap, run, sides, &mut gap, first_output);

    let (steps, last_output) = output.as_chunks_mut::<256>();
    let (bitmap, last_bitmap) = bitmap.split_at(32 * steps.len());
    // Each word is loaded twice: into a mask register, and into a general one to count its ones.
    // That is quicker than moving it between them, and `opaque` stops LLVM from sharing the loads.
    let words = bitmap.as_chunks::<32>().0.iter().zip(bitmap[opaque(0)..].as_chunks::<32>().0);
    let mut prefetch = *ahead;
    for (output, (masks, counted)) in steps.iter_mut().zip(words) {
        // All loads come before the stores, for the same reason as in `partition`.
        let mut merged = [s.splat::<1>(0); 4];
        for (k, merged) in merged.iter_mut().enumerate() {
            let word = |words: &[u8; 32]| u64::from_le_bytes(words.as_chunks().0[k]);
            // SAFETY: these are the ends of the gap, which is as long as the output that remains.
            let end = |start: usize| unsafe { sides.get_unchecked(start..start + 64) };
            let (front, back) = (s.load(end(gap.start)), s.load(end(gap.end - 64)));
            *merged = merge_vector(s, word(masks), run, front, reverse(s, back, 64));
            let ones = word(counted).count_ones() as usize;
            gap = gap.start + 64 - ones..gap.end - ones;
        }
        prefetch.step();
        for (merged, output) in merged.into_iter().zip(output.as_chunks_mut::<64>().0) {
            s.store(merged, output);
        }
    }
    *ahead = prefetch;
    merge_few(s, last_bitmap, run, sides, &mut gap, last_output);
    sides.len() - gap.end
}

/// Fills an `output` of any length from the `gap` of `sides`, and narrows that.
#[inline(always)]
fn merge_few<S: Masks>(
    s: S,
    bitmap: &[u8],
    run: Option<S::Vector>,
    sides: &[u8],
    gap: &mut Range<usize>,
    output: &mut [u8],
) {
    for (output, word) in output.chunks_mut(64).zip(bitmap.chunks(8)) {
        let (len, mut bits) = (output.len(), [0; 64]);
        s.store(s.load_few(word), &mut bits);
        let bits = u64::from_le_bytes(bits.as_chunks().0[0]) & low_bits(len);
        let (front, back) = (&sides[gap.start..][..len], &sides[gap.end - len..gap.end]);
        let merged =
            merge_vector(s, bits, run, s.load_few(front), reverse(s, s.load_few(back), len));
        s.store_few(merged, output);
        let ones = bits.count_ones() as usize;
        *gap = gap.start + len - ones..gap.end - ones;
    }
}

/// The next of the `ones` for each bit that is set, and else the `run` or the next of the `zeros`.
#[inline(always)]
fn merge_vector<S: Masks>(
    s: S,
    bits: u64,
    run: Option<S::Vector>,
    zeros: S::Vector,
    ones: S::Vector,
) -> S::Vector {
    match run {
        Some(run) => s.expand(run, bits, ones),
        None => s.expand(s.expand(zeros, !bits, zeros), bits, ones),
    }
}
