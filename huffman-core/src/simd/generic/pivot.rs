//! Partitioning by a bitmap, and merging back: where most of the codec's time goes.
//!
//! Both are fast because the two sides share one array, zeros from the front and ones from the
//! back. Sixteen bytes that are arranged in the same way can be stored at both ends as they are,
//! so one shuffle serves both sides. And the part of the array that is still to be filled or taken,
//! the *gap*, shrinks by 16 bytes a step whatever the bits are, so no bitmap can lead out of bounds.

use crate::simd::portable;
use crate::simd::vector::{Isa, Lane, NOTHING};
use crate::table::table;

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

/// The shuffle that arranges a lane is the OR of a part for each of its two bitmap bytes.
#[repr(C, align(64))]
struct Arrangements {
    /// The first eight bytes go to the two ends, and leave a hole of eight between them.
    outer: [Lane; 256],
    /// The other eight fill the hole. Each entry has eight zeros on both sides, so reading from
    /// up to eight bytes before it slides it into place.
    inner: [u8; 16 * 256 + 8],
}

static ARRANGEMENTS: Arrangements = Arrangements {
    outer: table![bits in 256 => table![place in 16 => {
        match place.checked_sub(8 - bits.count_ones() as usize) {
            None => arranged(bits, place),
            Some(..8) => 0,
            Some(_) => arranged(bits, place - 8),
        }
    }]],
    inner: table![i in 16 * 256 + 8 => if i % 16 < 8 { 0 } else { 8 + arranged(i / 16, i % 8) }],
};

#[inline(always)]
pub fn partition<S: Isa>(
    s: S,
    ranks: &[u8],
    pivot: u8,
    bitmap: &mut [u8],
    sides: &mut [u8],
) -> usize {
    const STEP: usize = 64;
    assert_eq!(ranks.len(), sides.len());
    // The two stores of a lane must not overlap, so 16 bytes stay in the gap.
    let done = ranks.len().saturating_sub(16) / STEP * STEP;
    let (bitmap, last_bitmap) = bitmap.split_at_mut(done / 8);
    let steps = ranks[..done].as_chunks::<STEP>().0.iter().zip(bitmap.as_chunks_mut::<8>().0);

    let narrow = s.narrow();
    let (mut front, mut back) = (0, sides.len());
    for (ranks, bitmap) in steps {
        let mut bits = 0;
        for (index, ranks) in ranks.chunks_exact(S::BYTES).enumerate() {
            bits |= u64::from(s.at_least(s.load(ranks), pivot)) << (index * S::BYTES);
        }
        *bitmap = bits.to_le_bytes();
        for (ranks, &[first, second]) in ranks.chunks_exact(16).zip(bitmap.as_chunks().0) {
            let slide = first.count_ones() as usize;
            let outer = narrow.repeat(&ARRANGEMENTS.outer[usize::from(first)]);
            let inner = narrow.load(&ARRANGEMENTS.inner[16 * usize::from(second) + slide..]);
            let arranged = narrow.shuffle(narrow.load(ranks), narrow.or(outer, inner));
            // SAFETY: `front..back` lies in `sides`, and is as long as the ranks that remain:
            // at least 32 bytes.
            unsafe {
                narrow.store(arranged, sides.get_unchecked_mut(front..front + 16));
                narrow.store(arranged, sides.get_unchecked_mut(back - 16..back));
            }
            let ones = slide + second.count_ones() as usize;
            (front, back) = (front + 16 - ones, back - ones);
        }
    }
    let ones = sides.len() - back;
    ones + portable::partition(&ranks[done..], pivot, last_bitmap, &mut sides[front..back])
}

#[inline(always)]
pub fn merge<S: Isa>(s: S, bitmap: &[u8], sides: &[u8], output: &mut [u8]) -> usize {
    /// Turns a place among the zeros into the place among the ones, counted from the back.
    const MIRROR: Lane = table![i in 16 => NOTHING + 15 - i as u8];

    assert_eq!(sides.len(), output.len());
    let (steps, last_output) = output.as_chunks_mut::<128>();
    let (bitmap, last_bitmap) = bitmap.split_at(16 * steps.len());
    let (mut front, mut back) = (0, sides.len());
    for (output, bits) in steps.iter_mut().zip(bitmap.as_chunks::<16>().0) {
        for round in 0..2 / S::LANES {
            for (index, places) in places(s, bits, round).into_iter().enumerate() {
                let first_lane = (4 * round + index) * S::LANES;
                let mut gaps = [(0, 0); 2];
                for (gap, &bits) in
                    gaps[..S::LANES].iter_mut().zip(&bits.as_chunks().0[first_lane..])
                {
                    *gap = (front, back);
                    let ones = u32::from(u16::from_le_bytes(bits)).count_ones() as usize;
                    (front, back) = (front + 16 - ones, back - ones);
                }
                // SAFETY: each gap lies in `sides`, and is as long as the output that remained:
                // at least 16 bytes.
                let read = |start| unsafe { &*sides.as_ptr().add(start).cast::<Lane>() };
                let zeros = s.shuffle(s.load_lanes(|lane| read(gaps[lane].0)), places);
                let places = s.add::<1>(places, s.repeat(&MIRROR));
                let ones = s.shuffle(s.load_lanes(|lane| read(gaps[lane].1 - 16)), places);
                s.store(s.or(zeros, ones), &mut output[16 * first_lane..]);
            }
        }
    }
    sides.len() - back + portable::merge(last_bitmap, &sides[front..back], last_output)
}

/// For each bit of the `round`th four vectors of output: the number of zeros before it in its
/// lane, with the bit itself on top.
///
/// Working this out four bits at a time takes fewer instructions than loading it from a table.
#[inline(always)]
fn places<S: Isa>(s: S, bits: &Lane, round: usize) -> [S::Vector; 4] {
    const ZEROS: Lane = table![nibble in 16 => 4 - nibble.count_ones() as u8];
    const WITHIN: [Lane; 4] = table![bit in 4 => table![nibble in 16 => {
        (!nibble & ((1 << bit) - 1)).count_ones() as u8 | (nibble as u8 >> bit) << 7
    }]];
    // Brings each lane the bitmap bytes of its four outputs, each in a 16-bit integer.
    let widen: &[u8; 32] = &const {
        table![i in 32 => match (i / 16, i % 16 / 4, i % 4) {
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
        *places = s.add::<1>(*places, s.shuffle(s.repeat(within), nibbles));
    }
    let (even, odd) = (s.zip(by_bit[0], by_bit[2]), s.zip(by_bit[1], by_bit[3]));
    let ([a, b], [c, d]) = (s.zip(even[0], odd[0]), s.zip(even[1], odd[1]));
    [a, b, c, d]
}
