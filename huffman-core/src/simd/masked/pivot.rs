//! Partitioning by a bitmap, and merging back: where most of the codec's time goes.
//!
//! A word of the bitmap is a mask. The two sides share one array, zeros from the front and ones
//! from the back. The part of it that is still to be filled or taken, the *gap*, shrinks by 64
//! bytes a step whatever the bits are, so no bitmap can lead out of bounds.

use crate::simd::Ahead;
use crate::simd::low_bits;
use crate::simd::vector::Masks;
use crate::tabulate::tabulate;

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
    // Ranks are loaded two steps early. A CPU that holds loads back until it knows where earlier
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
    let (steps, last_output) = output.as_chunks_mut::<256>();
    let (bitmap, last_bitmap) = bitmap.split_at(32 * steps.len());
    let (mut front, mut back, mut early) = (0, sides.len(), *ahead);
    for (output, words) in steps.iter_mut().zip(bitmap.as_chunks::<32>().0) {
        // All loads come before the stores, for the same reason as in `partition`.
        let mut woven = [s.splat::<1>(0); 4];
        for (woven, &word) in woven.iter_mut().zip(words.as_chunks().0) {
            let bits = u64::from_le_bytes(word);
            // SAFETY: these are the ends of the gap, which is as long as the output that remains.
            let end = |start: usize| unsafe { sides.get_unchecked(start..start + 64) };
            *woven =
                weave(s, bits, run, s.load(end(front)), reverse(s, s.load(end(back - 64)), 64));
            let ones = bits.count_ones() as usize;
            (front, back) = (front + 64 - ones, back - ones);
        }
        early.step();
        for (woven, output) in woven.into_iter().zip(output.as_chunks_mut::<64>().0) {
            s.store(woven, output);
        }
    }
    *ahead = early;
    for (output, word) in last_output.chunks_mut(64).zip(last_bitmap.chunks(8)) {
        let (len, mut bits) = (output.len(), [0; 64]);
        s.store(s.load_few(word), &mut bits);
        let bits = u64::from_le_bytes(bits.as_chunks().0[0]) & low_bits(len);
        let (zeros, ones) =
            (s.load_few(&sides[front..][..len]), s.load_few(&sides[back - len..back]));
        s.store_few(weave(s, bits, run, zeros, reverse(s, ones, len)), output);
        let ones = bits.count_ones() as usize;
        (front, back) = (front + len - ones, back - ones);
    }
    sides.len() - back
}

/// The next of the `ones` for each bit that is set, and else the `run` or the next of the `zeros`.
#[inline(always)]
fn weave<S: Masks>(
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
