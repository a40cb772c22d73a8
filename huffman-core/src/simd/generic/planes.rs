//! Between elements and byte planes.
//!
//! Take `P` planes, a power of two. A shuffle sorts the bytes of each lane of elements by plane,
//! into `P` pieces. With `P` such lanes that is a square of pieces, and transposing it gives a
//! lane of each plane. Other widths take the next `P`, and leave some pieces unused. Elements that
//! are wider than a lane take two passes: one for their first bytes, and one for their last.

use crate::simd::vector::{Isa, NOTHING, WIDEST};
use crate::simd::{MAX_WIDTH, Shape, portable, with_const};
use core::ops::Range;

#[inline(always)]
fn transpose<S: Isa, const P: usize>(s: S, mut vectors: [S::Vector; P]) -> [S::Vector; P] {
    for _ in 0..P.ilog2() {
        let from = vectors;
        for k in 0..P / 2 {
            [vectors[2 * k], vectors[2 * k + 1]] = s.zip(S::LANE / P, from[k], from[k + P / 2]);
        }
    }
    vectors
}

/// One pass, over the bytes of each element from `first` on.
#[derive(Clone, Copy)]
struct Pass {
    shape: Shape,
    first: usize,
    planes: usize,
    count: usize,
}

impl Pass {
    fn all<S: Isa>(shape: Shape, len: usize) -> impl Iterator<Item = Self> {
        let (planes, count) = (shape.width.min(S::LANE), len / shape.width);
        let firsts = [0, shape.width - planes].into_iter().take(shape.width.div_ceil(S::LANE));
        firsts.map(move |first| Self { shape, first, planes, count })
    }

    /// Where in a step's elements the `k`th vector has its `lane`.
    #[inline(always)]
    fn lane<S: Isa, const P: usize>(self, k: usize, lane: usize) -> Range<usize> {
        let start = (lane * P + k) * (S::LANE / P) * self.shape.width + self.first;
        start..start + S::LANE
    }

    /// The bytes of elements that a step touches, and the elements that the steps cover.
    #[inline(always)]
    fn reach<S: Isa, const P: usize>(self) -> (usize, usize) {
        let reach = self.lane::<S, P>(P - 1, S::LANES - 1).end;
        let step = S::BYTES * self.shape.width;
        let steps = (self.count * self.shape.width + step).saturating_sub(reach.max(step)) / step;
        (reach, steps * S::BYTES)
    }
}

/// A shuffle for one lane: `entry` gives the place and the index for each byte of each element.
#[inline(always)]
fn lane_of<S: Isa, const P: usize>(
    s: S,
    pass: Pass,
    entry: impl Fn(usize, usize) -> (usize, usize),
) -> S::Vector {
    let mut indices = [0; WIDEST];
    for byte in 0..pass.planes {
        for element in 0..S::LANE / P {
            let (place, index) = entry(byte, element);
            indices[place] = index as u8;
        }
    }
    s.repeat(&indices)
}

#[inline(always)]
pub fn split<S: Isa>(s: S, elements: &[u8], shape: Shape, planes: &mut [u8]) {
    let mut done = usize::MAX;
    for pass in Pass::all::<S>(shape, elements.len()) {
        done =
            done.min(with_const!(P = pass.planes.next_power_of_two(), in [2, 4, 8, 16] or 32 => {
                if const { P <= S::LANE } { split_as::<S, P>(s, elements, pass, planes) } else { 0 }
            }));
    }
    portable::split_from(done, elements, shape, planes);
}

#[inline(always)]
fn split_as<S: Isa, const P: usize>(s: S, elements: &[u8], pass: Pass, planes: &mut [u8]) -> usize {
    let (Pass { shape, first, .. }, (reach, count)) = (pass, pass.reach::<S, P>());
    // For each byte: where its plane starts, and the byte from which a rotation brings a bit.
    let (mut starts, mut belows) = ([0; P], [None; P]);
    for byte in 0..pass.planes {
        let plane = shape.plane(first + byte);
        starts[byte] = plane * pass.count;
        belows[byte] = shape.is_rotated(plane).then(|| shape.plane(shape.below(plane)) - first);
    }
    let place = |byte, element| byte * (S::LANE / P) + element;
    let own = lane_of::<S, P>(s, pass, |byte, k| (place(byte, k), k * shape.width + byte));
    let below = lane_of::<S, P>(s, pass, |byte, k| {
        (place(byte, k), belows[byte].map_or(NOTHING.into(), |below| k * shape.width + below))
    });
    for at in (0..count).step_by(S::BYTES) {
        let window = &elements[at * pass.shape.width..][..reach];
        let mut vectors = [s.splat::<1>(0); P];
        for (k, vector) in vectors.iter_mut().enumerate() {
            // SAFETY: the last lane of the last vector ends at the reach.
            let read = |lane| unsafe { window.get_unchecked(pass.lane::<S, P>(k, lane)) };
            let bytes = s.load_lanes(read);
            *vector = s.shuffle(bytes, own);
            if shape.rotated != 0 {
                let rotated = s.sub(s.add(*vector, *vector), s.negative(s.shuffle(bytes, below)));
                *vector = s.select(below, rotated, *vector);
            }
        }
        for (k, vector) in transpose(s, vectors).into_iter().enumerate() {
            if k <= P / 2 || k < pass.planes {
                s.store(vector, &mut planes[starts[k] + at..]);
            }
        }
    }
    count
}

#[inline(always)]
pub fn join<S: Isa>(s: S, planes: &[&[u8]; MAX_WIDTH], shape: Shape, elements: &mut [u8]) {
    let mut done = usize::MAX;
    for pass in Pass::all::<S>(shape, elements.len()) {
        done =
            done.min(with_const!(P = pass.planes.next_power_of_two(), in [2, 4, 8, 16] or 32 => {
                if const { P <= S::LANE } { join_as::<S, P>(s, planes, pass, elements) } else { 0 }
            }));
    }
    portable::join_from(done, planes, shape, elements);
}

#[inline(always)]
fn join_as<S: Isa, const P: usize>(
    s: S,
    planes: &[&[u8]; MAX_WIDTH],
    pass: Pass,
    elements: &mut [u8],
) -> usize {
    let ((reach, count), width) = (pass.reach::<S, P>(), pass.shape.width);
    let sorter = lane_of::<S, P>(s, pass, |byte, k| (k * width + byte, byte * (S::LANE / P) + k));
    // For each vector: its plane, the plane from which a rotation brings a bit, and whether it does.
    let ([mut owns, mut aboves], mut turns) = ([[&[][..]; P]; 2], [s.splat::<1>(0); P]);
    for k in 0..P {
        let (shape, plane) = (pass.shape, pass.shape.plane(pass.first + k.min(pass.planes - 1)));
        (owns[k], aboves[k]) = (&planes[plane][..count], &planes[plane][..count]);
        if shape.is_rotated(plane) {
            (aboves[k], turns[k]) = (&planes[shape.above(plane)][..count], s.splat::<1>(0xff));
        }
    }
    for at in (0..count).step_by(S::BYTES) {
        let mut vectors = [s.splat::<1>(0); P];
        for (vector, plane) in vectors.iter_mut().zip(owns) {
            // SAFETY: the plane has `count` bytes, a multiple of a vector's.
            *vector = s.load(unsafe { plane.get_unchecked(at..at + S::BYTES) });
        }
        if pass.shape.rotated != 0 {
            for k in 0..P {
                // SAFETY: as above.
                let above = s.load(unsafe { aboves[k].get_unchecked(at..at + S::BYTES) });
                vectors[k] = s.select(turns[k], vectors[k], s.halve(vectors[k], above));
            }
        }
        vectors = transpose(s, vectors);
        for vector in &mut vectors {
            *vector = s.shuffle(*vector, sorter);
        }
        // A lane may end in bytes that mean nothing. The next one covers them.
        let window = &mut elements[at * pass.shape.width..][..reach];
        for lane in 0..S::LANES {
            for (k, &vector) in vectors.iter().enumerate() {
                // SAFETY: the last lane of the last vector ends at the reach.
                let place = unsafe { window.get_unchecked_mut(pass.lane::<S, P>(k, lane)) };
                s.store_lane(vector, lane, place);
            }
        }
    }
    count
}
