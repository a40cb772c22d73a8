//! Between elements and byte planes.
//!
//! Sixteen elements of `W` bytes are `W` lanes, and so are their planes. Each lane on one side is
//! the OR of a shuffle of each lane on the other, which serves every width, 3 included.

use crate::simd::vector::{Isa, Lane, NOTHING, lane, lane_mut};
use crate::simd::{portable, with_const};
use crate::table::table;

/// Gathers each lane of the result from all the lanes of `from`, by `shuffles[result][source]`.
#[inline(always)]
fn transpose<S: Isa, const W: usize>(
    s: S,
    from: [S::Vector; W],
    shuffles: &[[Lane; W]; W],
) -> [S::Vector; W] {
    let mut result = [s.splat::<1>(0); W];
    for (result, shuffles) in result.iter_mut().zip(shuffles) {
        for (&source, shuffle) in from.iter().zip(shuffles) {
            *result = s.or(*result, s.shuffle(source, s.repeat(shuffle)));
        }
    }
    result
}

#[inline(always)]
fn rotate_left<S: Isa, const W: usize>(s: S, elements: &mut [S::Vector; W], bits: u32) {
    for vector in elements {
        *vector = s
            .or(s.shift_left::<W>(*vector, bits), s.shift_right::<W>(*vector, 8 * W as u32 - bits));
    }
}

#[inline(always)]
pub fn split<S: Isa>(s: S, elements: &[u8], width: usize, rotate: bool, planes: &mut [u8]) {
    with_const!(W = width, in [2, 3, 4] or 8 => split_as::<S, W>(s, elements, rotate, planes))
}

#[inline(always)]
fn split_as<S: Isa, const W: usize>(s: S, elements: &[u8], rotate: bool, planes: &mut [u8]) {
    let shuffles: &[[Lane; W]; W] = &const {
        table![plane in W => table![source in W => table![i in 16 => {
            let byte = i * W + plane;
            if byte / 16 == source { (byte % 16) as u8 } else { NOTHING }
        }]]]
    };
    let count = elements.len() / W;
    for (index, elements) in elements.chunks_exact(W * S::BYTES).enumerate() {
        let mut vectors = [s.splat::<1>(0); W];
        for (k, vector) in vectors.iter_mut().enumerate() {
            *vector = s.load_lanes(|index| lane(elements, 16 * (W * index + k)));
        }
        if rotate {
            rotate_left(s, &mut vectors, 1);
        }
        for (k, vector) in transpose(s, vectors, shuffles).into_iter().enumerate() {
            s.store(vector, &mut planes[k * count + index * S::BYTES..]);
        }
    }
    portable::split_from::<W>(count - count % S::BYTES, elements, rotate, planes);
}

#[inline(always)]
pub fn join<S: Isa>(s: S, planes: &[&[u8]], rotate: bool, elements: &mut [u8]) {
    with_const!(W = planes.len(), in [2, 3, 4] or 8 => join_as::<S, W>(s, planes, rotate, elements))
}

#[inline(always)]
fn join_as<S: Isa, const W: usize>(s: S, planes: &[&[u8]], rotate: bool, elements: &mut [u8]) {
    let shuffles: &[[Lane; W]; W] = &const {
        table![result in W => table![plane in W => table![i in 16 => {
            let byte = 16 * result + i;
            if byte % W == plane { (byte / W) as u8 } else { NOTHING }
        }]]]
    };
    let count = elements.len() / W;
    let planes: [&[u8]; W] = core::array::from_fn(|k| &planes[k][..count]);
    for (index, elements) in elements.chunks_exact_mut(W * S::BYTES).enumerate() {
        let mut vectors = [s.splat::<1>(0); W];
        for (vector, plane) in vectors.iter_mut().zip(planes) {
            *vector = s.load(&plane[index * S::BYTES..]);
        }
        if W == 2 {
            [vectors[0], vectors[1]] = s.zip(vectors[0], vectors[1]);
        } else {
            vectors = transpose(s, vectors, shuffles);
        }
        if rotate {
            rotate_left(s, &mut vectors, 8 * W as u32 - 1);
        }
        for index in 0..S::LANES {
            for (k, &vector) in vectors.iter().enumerate() {
                s.store_lane(vector, index, lane_mut(elements, 16 * (W * index + k)));
            }
        }
    }
    portable::join_from::<W>(count - count % S::BYTES, &planes, rotate, elements);
}
