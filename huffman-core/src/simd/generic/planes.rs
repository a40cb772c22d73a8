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

/// How a pass sorts a lane of elements by plane. Working this out needs no vectors, so all widths
/// and instruction sets share one copy of that code.
struct Sorting {
    /// The shuffle.
    own: [u8; WIDEST],
    /// The same for the byte from which a rotation brings a bit, where there is one.
    below: [u8; WIDEST],
    /// For each byte, where its plane starts.
    starts: [usize; MAX_WIDTH],
}

impl Sorting {
    #[inline(never)]
    fn new(pass: Pass, in_lane: usize) -> Self {
        let Pass { shape, first, .. } = pass;
        let mut sorting = Self { own: [0; _], below: [NOTHING; _], starts: [0; _] };
        for byte in 0..pass.planes {
            let plane = shape.plane(first + byte);
            sorting.starts[byte] = plane * pass.count;
            let below = shape.is_rotated(plane).then(|| shape.plane(shape.below(plane)) - first);
            for k in 0..in_lane {
                let (place, element) = (byte * in_lane + k, k * shape.width);
                sorting.own[place] = (element + byte) as u8;
                sorting.below[place] = below.map_or(NOTHING, |below| (element + below) as u8);
            }
        }
        sorting
    }
}

/// Undoes a [`Sorting`].
struct Unsorting<'p> {
    shuffle: [u8; WIDEST],
    /// For each vector: its plane, and the plane from which a rotation brings a bit.
    owns: [&'p [u8]; MAX_WIDTH],
    aboves: [&'p [u8]; MAX_WIDTH],
    /// For each vector, 0xff if it is rotated.
    turns: [u8; MAX_WIDTH],
}

impl<'p> Unsorting<'p> {
    /// The first planes, up to a power of two, are cut to `count` bytes.
    #[inline(never)]
    fn new(pass: Pass, in_lane: usize, planes: &[&'p [u8]; MAX_WIDTH], count: usize) -> Self {
        let shape = pass.shape;
        let mut it = Self { shuffle: [0; _], owns: [&[]; _], aboves: [&[]; _], turns: [0; _] };
        for byte in 0..pass.planes {
            for k in 0..in_lane {
                it.shuffle[k * shape.width + byte] = (byte * in_lane + k) as u8;
            }
        }
        for k in 0..pass.planes.next_power_of_two() {
            let plane = shape.plane(pass.first + k.min(pass.planes - 1));
            let (above, turn) =
                if shape.is_rotated(plane) { (shape.above(plane), 0xff) } else { (plane, 0) };
            (it.owns[k], it.aboves[k]) = (&planes[plane][..count], &planes[above][..count]);
            it.turns[k] = turn;
        }
        it
    }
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
    let ((reach, count), sorting) = (pass.reach::<S, P>(), Sorting::new(pass, S::LANE / P));
    let (own, below) = (s.repeat(&sorting.own), s.repeat(&sorting.below));
    for at in (0..count).step_by(S::BYTES) {
        let window = &elements[at * pass.shape.width..][..reach];
        let mut vectors = [s.splat::<1>(0); P];
        for (k, vector) in vectors.iter_mut().enumerate() {
            // SAFETY: the last lane of the last vector ends at the reach.
            let read = |lane| unsafe { window.get_unchecked(pass.lane::<S, P>(k, lane)) };
            let bytes = s.load_lanes(read);
            *vector = s.shuffle(bytes, own);
            if pass.shape.rotated != 0 {
                let rotated = s.sub(s.add(*vector, *vector), s.negative(s.shuffle(bytes, below)));
                *vector = s.select(below, rotated, *vector);
            }
        }
        for (k, vector) in transpose(s, vectors).into_iter().enumerate() {
            if k <= P / 2 || k < pass.planes {
                s.store(vector, &mut planes[sorting.starts[k] + at..]);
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
    let (reach, count) = pass.reach::<S, P>();
    let Unsorting { shuffle, owns, aboves, turns } =
        &Unsorting::new(pass, S::LANE / P, planes, count);
    let (sorter, mut choices) = (s.repeat(shuffle), [s.splat::<1>(0); P]);
    for (choice, &turn) in choices.iter_mut().zip(turns) {
        *choice = s.splat::<1>(turn.into());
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
                vectors[k] = s.select(choices[k], vectors[k], s.halve(vectors[k], above));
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
