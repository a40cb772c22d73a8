//! Partitioning by a bitmap, and merging back: where most of the codec's time goes.
//!
//! Both are fast because the two sides share one array, zeros from the front and ones from the
//! back. Sixteen bytes that are arranged in the same way can be stored at both ends as they are,
//! so one shuffle serves both sides. And the part of the array that is still to be filled or taken,
//! the *gap*, shrinks by 16 bytes a step whatever the bits are, so no bitmap can lead out of bounds.

use crate::simd::Ahead;
use crate::simd::portable;
use crate::simd::vector::{Isa, Lane, NOTHING, Shuffles, opaque};
use crate::tabulate::tabulate;
use core::ops::Range;

/// Which of eight bytes comes `place`th when those with a 0 in `bits` go first, and those with a 1
/// follow in reverse.
const fn arranged(bits: usize, place: usize) -> u8 {
    let zeros = 8 - bits.count_ones() as usize;
    let (mut side, mut skip) = if place < zeros { (!bits, place) } else { (bits, 7 - place) };
    while skip > 0 {
        side &= side - 1;
        skip -= 1;
    }
    side.trailing_zeros() as u8
}

// The shuffle that arranges a lane is the OR of a part for each of its two bitmap bytes.

#[repr(align(64))]
struct Aligned<T>(T);

/// For the first bitmap byte: its eight ranks go to the lane's two ends, around a hole of eight.
static OUTER: Aligned<[Lane; 256]> = Aligned(tabulate![bits in 256 => tabulate![place in 16 => {
    match place.checked_sub(8 - bits.count_ones() as usize) {
        None => arranged(bits, place),
        Some(..8) => 0,
        Some(_) => arranged(bits, place - 8),
    }
}]]);

/// For the second: its ranks fill the hole. Each entry has eight zeros on both sides, so reading it
/// one byte further on for each 1 of the first bitmap byte slides it into place.
static INNER: Aligned<[u8; 16 * 256 + 8]> = Aligned(tabulate![i in 16 * 256 + 8 => {
    if i % 16 < 8 { 0 } else { 8 + arranged(i / 16, i % 8) }
}]);

#[inline(always)]
pub fn partition<S: Shuffles>(
    s: S,
    ranks: &[u8],
    pivot: u8,
    bitmap: &mut [u8],
    sides: &mut [u8],
) -> usize {
    assert_eq!(ranks.len(), sides.len());
    // The two stores of a lane must not overlap, so 16 bytes stay in the gap.
    let chunks = ranks[..ranks.len().saturating_sub(16)].as_chunks::<64>().0;
    let (bitmap, last_bitmap) = bitmap.split_at_mut(8 * chunks.len());
    // A step of the loop is two chunks of 64 ranks, each with one word of the bitmap.
    let (steps, last_chunk) = chunks.as_chunks::<2>();
    let (step_words, last_word) = bitmap.as_chunks_mut::<8>().0.as_chunks_mut::<2>();
    let Range { start, end } = sides.as_mut_ptr_range();
    let mut gap = Gap { front: start, back: end, offset: 0 };

    // Bits are found 64 ranks early, and stay in a register. A CPU that holds loads back until it
    // knows where earlier stores go would otherwise stall on every lane.
    let mut next_bits = match chunks.first() {
        Some(ranks) => s.at_least(ranks, pivot),
        None => 0,
    };
    for (index, (step, words)) in steps.iter().zip(step_words).enumerate() {
        let next_step = chunks.get(2 * index + 2).unwrap_or(&step[0]);
        for (half, ahead) in [&step[1], next_step].into_iter().enumerate() {
            let bits = core::mem::replace(&mut next_bits, s.at_least(ahead, pivot));
            words[half] = bits.to_le_bytes();
            // SAFETY: the gap is as long as the ranks that remain: at least 80 bytes.
            unsafe { gap.fill(s, &step[half], bits, 4 * half) };
        }
        gap.advance(8);
    }
    if let ([ranks], [word]) = (last_chunk, last_word) {
        *word = next_bits.to_le_bytes();
        // SAFETY: as above.
        unsafe { gap.fill(s, ranks, next_bits, 0) };
    }
    let (done, ones) = (64 * chunks.len(), gap.ones());
    let gap = done - ones..sides.len() - ones;
    ones + portable::partition(&ranks[done..], pivot, last_bitmap, &mut sides[gap])
}

/// As [`partition`] of the `bytes`' entries in `table`.
#[cfg(x86_vectors)]
#[inline(always)]
pub fn translate_and_partition<S: Shuffles>(
    s: S,
    table: &[u8; 256],
    bytes: &[u8],
    pivot: u8,
    bitmap: &mut [u8],
    sides: &mut [u8],
) -> usize {
    assert_eq!(bytes.len(), sides.len());
    let steps = bytes[..bytes.len().saturating_sub(16)].as_chunks::<64>().0;
    let (bitmap, last_bitmap) = bitmap.split_at_mut(8 * steps.len());
    let Range { start, end } = sides.as_mut_ptr_range();
    let mut gap = Gap { front: start, back: end, offset: 0 };

    // Ranks and their bits wait three turns in a ring, so that no load waits for a recent store.
    const RING: usize = 4;
    let (ranks, mut bits) = (&mut Aligned([[0; 64]; RING]).0, [0; RING]);
    let (lookup, words) = (super::lookup::Lookup::new(s, table), bitmap.as_chunks_mut::<8>().0);
    crate::simd::with_const!(SPAN = lookup.span, in [128] or 256 => {
        for turn in 0..steps.len() + RING - 1 {
            let (newest, oldest) = (turn % RING, (turn + 1) % RING);
            if let Some(bytes) = steps.get(turn) {
                lookup.translate::<SPAN>(s, bytes, &mut ranks[newest]);
                bits[newest] = s.at_least(&ranks[newest], pivot);
            }
            if let Some(word) = words.get_mut(turn.wrapping_sub(RING - 1)) {
                *word = bits[oldest].to_le_bytes();
                // SAFETY: the gap is as long as the ranks that remain: at least 80 bytes.
                unsafe { gap.fill(s, &ranks[oldest], bits[oldest], 0) };
                gap.advance(4);
            }
        }
    });
    let (done, ones) = (64 * steps.len(), gap.ones());
    let last_ranks = &mut ranks.as_flattened_mut()[..bytes.len() - done];
    portable::translate(table, &bytes[done..], last_ranks);
    let gap = done - ones..sides.len() - ones;
    ones + portable::partition(last_ranks, pivot, last_bitmap, &mut sides[gap])
}

/// The two ends of the gap. A lane with `n` ones moves the front up by `16 - n` bytes and the back
/// down by `n`. So both are a fixed place less the ones so far, and share one offset.
#[derive(Clone, Copy)]
struct Gap {
    /// Where the front would be, at the start of this step, had all bits been 0.
    front: *mut u8,
    back: *mut u8,
    /// Minus the ones so far.
    offset: usize,
}

impl Gap {
    /// The 16 bytes at each end, as they stand for the `lane`th lane of this step.
    #[inline(always)]
    fn ends(&self, lane: usize) -> [*mut Lane; 2] {
        let (front, back) = (self.front.wrapping_add(16 * lane), self.back.wrapping_sub(16));
        [front.wrapping_add(self.offset).cast(), back.wrapping_add(self.offset).cast()]
    }

    /// The gap once `ones` more bits have been 1.
    #[inline(always)]
    fn after(self, ones: usize) -> Self {
        Self { offset: opaque(self.offset.wrapping_sub(ones)), ..self }
    }

    /// Ends a step of this many `lanes`.
    #[inline(always)]
    fn advance(&mut self, lanes: usize) {
        self.front = self.front.with_addr(opaque(self.front.addr() + 16 * lanes));
    }

    fn ones(&self) -> usize {
        self.offset.wrapping_neg()
    }

    /// Deals `ranks`, the four lanes of this step from the `first` on, to the two ends.
    ///
    /// # Safety
    ///
    /// The gap is at least 80 bytes that may be written.
    #[inline(always)]
    unsafe fn fill<S: Shuffles>(&mut self, s: S, ranks: &[u8; 64], bits: u64, first: usize) {
        let narrow = s.narrow();
        for (lane, ranks) in ranks.as_chunks::<16>().0.iter().enumerate() {
            // A byte of the bits, times 16: where its entry begins in either table.
            let entry = |byte| opaque(bits.rotate_right(8 * byte as u32 + 60) as usize) & 0xff0;
            let (outer, inner) = (entry(2 * lane), entry(2 * lane + 1));
            let slide = opaque(s.ones_in_byte(bits, 2 * lane, outer));
            let ones = slide + s.ones_in_byte(bits, 2 * lane + 1, inner);
            let inner = opaque(inner + slide);
            // SAFETY: `inner` is at most 16 * 255 + 8.
            let inner = narrow.load(unsafe { INNER.0.get_unchecked(inner..inner + 16) });
            let shuffle = narrow.or(narrow.load(&OUTER.0.as_flattened()[outer..]), inner);
            let arranged = narrow.shuffle(narrow.load(ranks), shuffle);
            for end in self.ends(first + lane) {
                // SAFETY: the caller's promise leaves at least 32 bytes for each lane.
                narrow.store(arranged, unsafe { &mut *end });
            }
            *self = self.after(ones);
        }
    }
}

#[inline(always)]
pub fn merge<S: Shuffles>(
    s: S,
    bitmap: &[u8],
    run: Option<u8>,
    sides: &[u8],
    output: &mut [u8],
    ahead: &mut Ahead<'_>,
) -> usize {
    // A copy of the loop for each case.
    match run {
        Some(byte) => merge_with(s, bitmap, Some(byte), sides, output, ahead),
        None => merge_with(s, bitmap, None, sides, output, ahead),
    }
}

#[inline(always)]
fn merge_with<S: Shuffles>(
    s: S,
    bitmap: &[u8],
    run: Option<u8>,
    sides: &[u8],
    output: &mut [u8],
    ahead: &mut Ahead<'_>,
) -> usize {
    /// Added to the result of [`places`], it flips the top bit, and turns the number of zeros
    /// before a bit into the place of its byte among the ones, which stand in reverse.
    const MIRROR: Lane = tabulate![i in 16 => NOTHING + 15 - i as u8];

    assert_eq!(sides.len(), output.len());
    let (steps, last_output) = output.as_chunks_mut::<128>();
    let (bitmap, last_bitmap) = bitmap.split_at(16 * steps.len());
    let Range { start, end } = sides.as_ptr_range();
    let mut gap = Gap { front: start.cast_mut(), back: end.cast_mut(), offset: 0 };
    for (output, bits) in steps.iter_mut().zip(bitmap.as_chunks::<16>().0) {
        for round in 0..2 / S::LANES {
            for (index, places) in places(s, bits, round).into_iter().enumerate() {
                let first = (4 * round + index) * S::LANES;
                let (word, byte) = (&bits.as_chunks().0[first / 4], 2 * first % 8);
                let after = |lanes: usize| match lanes {
                    0 => gap,
                    _ => gap.after(s.count_ones(word, byte..byte + 2 * lanes)),
                };
                // SAFETY: each lane's gap lies in `sides`, and is as long as the output that
                // remains from that lane on: at least 16 bytes.
                let read =
                    |lane: usize, end: usize| unsafe { &*after(lane).ends(first + lane)[end] };
                let zeros = match run {
                    Some(byte) => s.repeat(&[byte; 16]),
                    None => s.load_lanes(|lane| read(lane, 0)),
                };
                let ones = s.load_lanes(|lane| read(lane, 1));
                let ones = s.shuffle(ones, s.add(places, s.repeat(&MIRROR)));
                s.store(s.shuffle_into(ones, zeros, places), &mut output[16 * first..]);
                gap = after(S::LANES);
            }
        }
        gap.advance(8);
    }
    let (done, ones) = (128 * steps.len(), gap.ones());
    let gap = done - ones..sides.len() - ones;
    ones + portable::merge(last_bitmap, run, &sides[gap], last_output, ahead)
}

/// The shuffles that pick the zeros' bytes, for the `round`th four vectors of output. Each index is
/// `bit << 7 | zeros before it in its lane`, so a 1 selects nothing.
///
/// Working this out four bits at a time takes fewer instructions than loading it from a table.
#[inline(always)]
fn places<S: Shuffles>(s: S, bits: &Lane, round: usize) -> [S::Vector; 4] {
    // For each four bits: how many are 0, and the index of each as if they began a lane.
    const ZEROS: Lane = tabulate![nibble in 16 => 4 - nibble.count_ones() as u8];
    const WITHIN: [Lane; 4] = tabulate![bit in 4 => tabulate![nibble in 16 => {
        (!nibble & ((1 << bit) - 1)).count_ones() as u8 | (nibble as u8 >> bit) << 7
    }]];
    // Brings each lane the bitmap bytes of its four outputs, each in a 16-bit integer.
    let widen: &[u8; 32] = &const {
        tabulate![i in 32 => match (i / 16, i % 16 / 4, i % 4) {
            (_, _, 1 | 3) => NOTHING,
            (round, vector, byte) if S::LANES == 1 => (8 * round + 2 * vector + byte / 2) as u8,
            (lane, vector, byte) => (4 * vector + 2 * lane + byte / 2) as u8,
        }]
    };

    let bytes = s.shuffle(s.repeat(bits), s.load(&widen[round * S::BYTES..]));
    let nibbles = s.and(s.or(bytes, s.mul::<2>(bytes, s.splat::<2>(16))), s.splat::<1>(0x0f));
    // The product adds each nibble's zeros to all the later nibbles of its output lane.
    let before = s.mul::<4>(s.shuffle(s.repeat(&ZEROS), nibbles), s.splat::<4>(0x0101_0100));
    let mut by_bit = [before; 4];
    for (places, within) in by_bit.iter_mut().zip(&WITHIN) {
        *places = s.add(*places, s.shuffle(s.repeat(within), nibbles));
    }
    let (even, odd) = (s.zip(1, by_bit[0], by_bit[2]), s.zip(1, by_bit[1], by_bit[3]));
    let ([a, b], [c, d]) = (s.zip(1, even[0], odd[0]), s.zip(1, even[1], odd[1]));
    [a, b, c, d]
}
