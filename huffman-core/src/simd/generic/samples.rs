//! Differences between neighbouring samples, zigzagged so that small ones have zeros on top.

use crate::simd::vector::{Isa, Lane, NOTHING};
use crate::simd::{portable, with_const};
use crate::table::table;

#[inline(always)]
pub fn subtract<S: Isa>(s: S, elements: &[u8], width: usize, size: usize, differences: &mut [u8]) {
    with_const!(SIZE = size, in [1, 2, 4] or 8 => {
        subtract_as::<S, SIZE>(s, elements, width, differences)
    })
}

#[inline(always)]
fn subtract_as<S: Isa, const SIZE: usize>(
    s: S,
    elements: &[u8],
    width: usize,
    differences: &mut [u8],
) {
    let top_byte: &Lane = &const { table![i in 16 => (i | (SIZE - 1)) as u8] };
    let head = width.min(elements.len());
    portable::subtract_from::<SIZE>(0, &elements[..head], width, differences);
    let pairs = elements[head..].chunks_exact(S::BYTES).zip(elements.chunks_exact(S::BYTES));
    for ((now, before), output) in pairs.zip(differences[head..].chunks_exact_mut(S::BYTES)) {
        let difference = s.sub::<SIZE>(s.load(now), s.load(before));
        let sign = s.shuffle(s.negative(difference), s.repeat(top_byte));
        s.store(s.xor(s.add::<SIZE>(difference, difference), sign), output);
    }
    let done = elements.len() - (elements.len() - head) % S::BYTES;
    portable::subtract_from::<SIZE>(done, elements, width, differences);
}

/// Each lane needs the last element of the one before, so wider vectors would gain nothing.
#[inline(always)]
pub fn accumulate<S: Isa>(s: S, elements: &mut [u8], width: usize, size: usize) {
    with_const!(W = width, in [1, 2, 3, 4] or 8 => with_const!(SIZE = size, in [1, 2, 4] or 8 => {
        if const { W.is_multiple_of(SIZE) } {
            accumulate_as::<S::Narrow, W, SIZE>(s.narrow(), elements);
        }
    }))
}

#[inline(always)]
fn accumulate_as<S: Isa, const W: usize, const SIZE: usize>(s: S, elements: &mut [u8]) {
    // Adding the lane to itself, moved up by 1, 2, 4 and 8 elements, gives its running sums.
    let move_up: &[Lane; 4] = &const {
        table![step in 4 => table![i in 16 => match i.checked_sub(W << step) {
            Some(from) => from as u8,
            None => NOTHING,
        }]]
    };
    let last_element: &Lane = &const { table![i in 16 => (16 - W + i % W) as u8] };
    let mut previous = s.splat::<1>(0);
    for lane in elements.chunks_exact_mut(16) {
        let zigzag = s.load(lane);
        let sign = s.sub::<SIZE>(s.splat::<1>(0), s.and(zigzag, s.splat::<SIZE>(1)));
        let half = match SIZE {
            1 => s.and(s.shift_right::<2>(zigzag, 1), s.splat::<1>(0x7f)),
            _ => s.shift_right::<SIZE>(zigzag, 1),
        };
        let mut sums = s.xor(half, sign);
        for shuffle in &move_up[..4 - W.ilog2() as usize] {
            sums = s.add::<SIZE>(sums, s.shuffle(sums, s.repeat(shuffle)));
        }
        previous = s.add::<SIZE>(sums, s.shuffle(previous, s.repeat(last_element)));
        s.store(previous, lane);
    }
    portable::accumulate_from::<SIZE>(elements.len() - elements.len() % 16, elements, W);
}
