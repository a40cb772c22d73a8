//! Indices of 1 to 6 bits, packed end to end. Eight fill `bits` bytes, and a word holds those.

use crate::simd::vector::Masks;
use crate::simd::{Ahead, MAX_INDEX_BITS, Symbols};
use crate::tabulate::tabulate;

/// A permutation or a list of offsets for each width of index, the narrowest first.
type ByBits = [[u8; 64]; MAX_INDEX_BITS as usize];

/// How many steps of 64 indices can move a whole vector of the `packed` bytes.
fn whole_steps(packed: usize, bits: usize) -> usize {
    (packed + 8 * bits).saturating_sub(64) / (8 * bits)
}

#[inline(always)]
pub fn pack<S: Masks>(s: S, ranks: &[u8], first: u8, bits: u32, packed: &mut [u8]) {
    // Moves the `bits` bytes that each 64-bit word has filled up against those of the word before.
    static CLOSE_UP: ByBits =
        tabulate![k in 6 => tabulate![i in 64 => (i / (k + 1) * 8 + i % (k + 1)) as u8]];
    let (firsts, step) = (s.splat::<1>(first.into()), 8 * bits as usize);
    let close_up = s.load(&CLOSE_UP[bits as usize - 1]);
    let whole = whole_steps(packed.len().saturating_sub(1), bits as usize);
    let (ranks, last_ranks) = ranks.split_at(64 * whole);
    for (index, ranks) in ranks.as_chunks::<64>().0.iter().enumerate() {
        let words = s.pack_eights(s.sub(s.load(ranks), firsts), bits);
        s.store(s.permute(words, close_up), &mut packed[index * step..]);
    }
    for (ranks, packed) in last_ranks.chunks(64).zip(packed[whole * step..].chunks_mut(step)) {
        // The places after the last rank must hold zeros.
        let firsts = s.load_few(&[first; 64][..ranks.len()]);
        let words = s.pack_eights(s.sub(s.load_few(ranks), firsts), bits);
        s.store_few(s.permute(words, close_up), packed);
    }
}

#[inline(always)]
pub fn unpack<S: Masks>(
    s: S,
    packed: &[u8],
    bits: u32,
    symbols: &Symbols,
    output: &mut [u8],
    ahead: &mut Ahead<'_>,
) {
    // `SPREAD` gives each 64-bit word the bytes of its eight indices, and `OFFSETS` says at which
    // bit each index begins there.
    static SPREAD: ByBits =
        tabulate![k in 6 => tabulate![i in 64 => (i / 8 * (k + 1) + i % 8) as u8]];
    static OFFSETS: ByBits = tabulate![k in 6 => tabulate![i in 64 => (i % 8 * (k + 1)) as u8]];
    const PLACES: [u8; 64] = tabulate![i in 64 => i as u8];
    let (spread, offsets) =
        (s.load(&SPREAD[bits as usize - 1]), s.load(&OFFSETS[bits as usize - 1]));
    // With the symbols repeated, the bits above an index do not matter.
    let symbols = s.permute(s.load(symbols), s.and(s.load(&PLACES), s.splat::<1>((1 << bits) - 1)));
    let (step, mut done) = (8 * bits as usize, 0);

    // Stores that straddle cache lines are slower, so the main loop begins at the start of one. The
    // steps before and after it write some of its bytes again.
    let head = output.as_ptr().addr().wrapping_neg() % 64;
    let (start, shift) = (head * bits as usize / 8, head * bits as usize % 8);
    let rounds = whole_steps(packed.len().saturating_sub(start + 2), bits as usize) / 4;
    if rounds > 0 {
        s.store(s.permute(symbols, s.bits_at(s.permute(s.load(packed), spread), offsets)), output);
        let (offsets, mut prefetch) = (s.add(offsets, s.splat::<1>(shift as u64)), *ahead);
        for (index, outputs) in
            output[head..].as_chunks_mut::<256>().0[..rounds].iter_mut().enumerate()
        {
            let window = &packed[start + 4 * index * step..][..3 * step + 64];
            let mut words = [spread; 4];
            for (k, words) in words.iter_mut().enumerate() {
                *words = s.permute(s.load(&window[k * step..]), spread);
            }
            prefetch.step();
            for (words, output) in words.into_iter().zip(outputs.as_chunks_mut::<64>().0) {
                s.store(s.permute(symbols, s.bits_at(words, offsets)), output);
            }
        }
        (*ahead, done) = (prefetch, 4 * rounds);
    }
    for (output, packed) in
        output[64 * done..].chunks_mut(64).zip(packed[done * step..].chunks(step))
    {
        let words = s.permute(s.load_few(packed), spread);
        s.store_few(s.permute(symbols, s.bits_at(words, offsets)), output);
    }
}
