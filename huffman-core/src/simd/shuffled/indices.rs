//! Indices of 1 to 6 bits, packed end to end. A lane of 16 indices fills `2 * bits` bytes.

use crate::simd::vector::{Lane, NOTHING, Shuffles, lane};
use crate::simd::{Ahead, MAX_INDEX_BITS, Symbols, portable, with_const};
use crate::tabulate::tabulate;

const _: () = assert!(MAX_INDEX_BITS == 6, "a pair of 7-bit indices can span three bytes");

/// Indices in a step of the loops.
const STEP: usize = 64;

/// The packed bytes that a step touches: each of its lanes is moved as a whole.
const fn reach(bits: usize) -> usize {
    (STEP - 16) * bits / 8 + 16
}

/// How many steps stay within the bytes that `count` indices fill.
const fn steps(count: usize, bits: usize) -> usize {
    ((count + STEP) * bits / 8).saturating_sub(reach(bits)) / (STEP * bits / 8)
}

#[inline(always)]
pub fn pack<S: Shuffles>(s: S, ranks: &[u8], first: u8, bits: u32, packed: &mut [u8]) {
    with_const!(BITS = bits, in [1, 2, 3, 4, 5] or 6 => pack_as::<S, BITS>(s, ranks, first, packed))
}

#[inline(always)]
fn pack_as<S: Shuffles, const BITS: usize>(s: S, ranks: &[u8], first: u8, packed: &mut [u8]) {
    // Moves the bytes that the second 64-bit word has filled up against those of the first.
    let close_up: &Lane = &const {
        tabulate![i in 16 => if i < 2 * BITS { (i / BITS * 8 + i % BITS) as u8 } else { NOTHING }]
    };
    let (ranks, last_ranks) = ranks.split_at(STEP * steps(ranks.len(), BITS));
    let (first_rank, mut packed) = (s.repeat(&[first; 16]), packed);
    for ranks in ranks.as_chunks::<STEP>().0 {
        let window = &mut packed[..reach(BITS)];
        for (vector, ranks) in ranks.chunks_exact(S::BYTES).enumerate() {
            let eights = s.pack_eights(s.sub(s.load(ranks), first_rank), BITS as u32);
            let bytes = s.shuffle(eights, s.repeat(close_up));
            for index in 0..S::LANES {
                s.store_lane(bytes, index, &mut window[2 * BITS * (vector * S::LANES + index)..]);
            }
        }
        packed = &mut packed[STEP * BITS / 8..];
    }
    portable::pack(last_ranks, first, BITS as u32, packed);
}

#[inline(always)]
pub fn unpack<S: Shuffles>(
    s: S,
    packed: &[u8],
    bits: u32,
    symbols: &Symbols,
    output: &mut [u8],
    _: &mut Ahead<'_>,
) {
    with_const!(BITS = bits, in [1, 2, 3, 4, 5] or 6 => {
        unpack_as::<S, BITS, { (1_usize << BITS).div_ceil(16) }>(s, packed, symbols, output)
    })
}

/// Works on pairs of indices, each pair in a 16-bit integer.
#[inline(always)]
fn unpack_as<S: Shuffles, const BITS: usize, const ROWS: usize>(
    s: S,
    packed: &[u8],
    symbols: &Symbols,
    output: &mut [u8],
) {
    // The two bytes that hold each pair, and the factor that lifts the pair to their top.
    let spread: &Lane = &const { tabulate![i in 16 => (i / 2 * 2 * BITS / 8 + i % 2) as u8] };
    let lift: &Lane = &const {
        tabulate![i in 16 => (1_u16 << (16 - 2 * BITS - i / 2 * 2 * BITS % 8)).to_le_bytes()[i % 2]]
    };
    let rows = s.rows::<ROWS>(symbols);
    let (output, last_output) = output.split_at_mut(STEP * steps(output.len(), BITS));
    let mut packed = packed;
    for output in output.as_chunks_mut::<STEP>().0 {
        let window = &packed[..reach(BITS)];
        for (vector, output) in output.chunks_exact_mut(S::BYTES).enumerate() {
            let bytes = s.load_lanes(|index| lane(window, 2 * BITS * (vector * S::LANES + index)));
            let lifted = s.mul::<2>(s.shuffle(bytes, s.repeat(spread)), s.repeat(lift));
            let pairs = s.shift_right::<2>(lifted, 16 - 2 * BITS as u32);
            // Moves the second index from just above the first into the upper byte.
            let second = s.shift_right::<2>(lifted, 16 - BITS as u32);
            let indices = s.add_pairs(pairs, s.mul::<2>(second, s.splat::<2>(256 - (1 << BITS))));
            s.store(s.look_up(&rows, indices), output);
        }
        packed = &packed[STEP * BITS / 8..];
    }
    portable::unpack(packed, BITS as u32, symbols, last_output, &mut Ahead::default());
}
