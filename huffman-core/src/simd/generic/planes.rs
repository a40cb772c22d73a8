//! Between elements and byte planes.
//!
//! Take `P` planes, a power of two. A shuffle sorts the bytes of each lane of elements by plane,
//! into `P` pieces. With `P` such lanes that is a square of pieces, and transposing it gives a
//! lane of each plane. Other widths take the next `P`, and leave some pieces unused. Elements that
//! are wider than a lane take two passes: one for their first bytes, and one for their last.

use crate::simd::vector::{Isa, WIDEST};
use crate::simd::{MAX_WIDTH, Shape, portable, with_const};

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
    fn offset<S: Isa, const P: usize>(self, k: usize, lane: usize) -> usize {
        (lane * P + k) * (S::LANE / P) * self.shape.width + self.first
    }

    /// The bytes of elements that a step touches, and the elements that the steps cover.
    #[inline(always)]
    fn reach<S: Isa, const P: usize>(self) -> (usize, usize) {
        let reach = self.offset::<S, P>(P - 1, S::LANES - 1) + S::LANE;
        let step = S::BYTES * self.shape.width;
        let steps = (self.count * self.shape.width + step).saturating_sub(reach.max(step)) / step;
        (reach, steps * S::BYTES)
    }
}

/// Moves a lane's bytes between the order of elements and that of planes, and rotates numbers.
struct Sorter<S: Isa> {
    own: S::Vector,
    /// The byte from which a rotation brings a bit.
    beside: S::Vector,
    rotated: S::Vector,
}

impl<S: Isa> Sorter<S> {
    #[inline(always)]
    fn new<const P: usize>(s: S, pass: Pass, splitting: bool) -> Self {
        let (Pass { shape, first, .. }, piece) = (pass, S::LANE / P);
        let [mut own, mut beside, mut rotated] = [[0; WIDEST]; 3];
        for byte in 0..pass.planes {
            let plane = shape.plane(first + byte);
            let neighbour = if splitting { shape.below(plane) } else { shape.above(plane) };
            let is_rotated = shape.is_rotated(plane);
            let other = if is_rotated { shape.plane(neighbour) - first } else { byte };
            for element in 0..piece {
                let in_elements = |byte| element * shape.width + byte;
                let in_planes = |byte| byte * piece + element;
                let (to, from) = match splitting {
                    true => (in_planes(byte), [byte, other].map(in_elements)),
                    false => (in_elements(byte), [byte, other].map(in_planes)),
                };
                [own[to], beside[to]] = from.map(|place| place as u8);
                rotated[to] = if is_rotated { 0xff } else { 0 };
            }
        }
        Self { own: s.repeat(&own), beside: s.repeat(&beside), rotated: s.repeat(&rotated) }
    }

    #[inline(always)]
    fn rotate_left(&self, s: S, vector: S::Vector) -> S::Vector {
        let (own, below) = (s.shuffle(vector, self.own), s.shuffle(vector, self.beside));
        s.add(own, s.and(self.rotated, s.sub(own, s.negative(below))))
    }

    #[inline(always)]
    fn rotate_right(&self, s: S, vector: S::Vector) -> S::Vector {
        let (own, above) = (s.shuffle(vector, self.own), s.shuffle(vector, self.beside));
        s.blend(self.rotated, own, s.halve(own, above))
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
    let (sorter, (reach, count)) = (Sorter::new::<P>(s, pass, true), pass.reach::<S, P>());
    let mut starts = [0; P];
    for (k, start) in starts.iter_mut().enumerate().take(pass.planes) {
        *start = pass.shape.plane(pass.first + k) * pass.count;
    }
    for at in (0..count).step_by(S::BYTES) {
        let window = &elements[at * pass.shape.width..][..reach];
        let mut vectors = [s.splat::<1>(0); P];
        for (k, vector) in vectors.iter_mut().enumerate() {
            let bytes = s.load_lanes(|lane| &window[pass.offset::<S, P>(k, lane)..]);
            *vector = match pass.shape.rotated {
                0 => s.shuffle(bytes, sorter.own),
                _ => sorter.rotate_left(s, bytes),
            };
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
    let (sorter, (reach, count)) = (Sorter::new::<P>(s, pass, false), pass.reach::<S, P>());
    let mut sources: [&[u8]; P] = [&[]; P];
    for (k, source) in sources.iter_mut().enumerate() {
        *source = &planes[pass.shape.plane(pass.first + k.min(pass.planes - 1))][..count];
    }
    for at in (0..count).step_by(S::BYTES) {
        let mut vectors = [s.splat::<1>(0); P];
        for (vector, source) in vectors.iter_mut().zip(sources) {
            *vector = s.load(&source[at..]);
        }
        vectors = transpose(s, vectors);
        for vector in &mut vectors {
            *vector = match pass.shape.rotated {
                0 => s.shuffle(*vector, sorter.own),
                _ => sorter.rotate_right(s, *vector),
            };
        }
        // A lane may end in bytes that mean nothing. The next one covers them.
        let window = &mut elements[at * pass.shape.width..][..reach];
        for lane in 0..S::LANES {
            for (k, &vector) in vectors.iter().enumerate() {
                s.store_lane(vector, lane, &mut window[pass.offset::<S, P>(k, lane)..]);
            }
        }
    }
    count
}
