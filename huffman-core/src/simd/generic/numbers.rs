//! Arithmetic on numbers that are split into planes, the least significant first.
//!
//! A vector from each plane holds a run of numbers, and carries go from one vector to the next as
//! they do between the digits of a sum on paper. So bytewise instructions serve every size.

use crate::simd::vector::{Isa, NOTHING, WIDEST};
use crate::simd::{portable, with_size};
use crate::tabulate::tabulate;

/// Cuts `planes` apart. They are all as long as the count that is returned with them.
#[inline(always)]
pub(super) fn apart<const SIZE: usize>(mut planes: &mut [u8]) -> ([&mut [u8]; SIZE], usize) {
    let count = planes.len() / SIZE;
    (core::array::from_fn(|_| planes.split_off_mut(..count).expect("a whole plane")), count)
}

/// A vector from each plane. All are loaded before any is stored: planes often lie a multiple of
/// 4 KiB apart, and a CPU then takes a load for that of what it has just stored.
#[inline(always)]
fn load<S: Isa, const SIZE: usize>(
    s: S,
    planes: &[&mut [u8]; SIZE],
    at: usize,
) -> [S::Vector; SIZE] {
    let mut digits = [s.splat::<1>(0); SIZE];
    for (digit, plane) in digits.iter_mut().zip(planes) {
        *digit = s.load(&plane[at..]);
    }
    digits
}

/// Returns `a + b` with the `carry` from the plane below, and sets that for the plane above. A
/// carry is 0 or -1.
#[inline(always)]
fn add<S: Isa>(s: S, a: S::Vector, b: S::Vector, carry: &mut S::Vector) -> S::Vector {
    let sum = s.sub(s.add(a, b), *carry);
    *carry = carry_of(s, a, b, sum);
    sum
}

/// Undoes [`add`].
#[inline(always)]
fn sub<S: Isa>(s: S, sum: S::Vector, b: S::Vector, carry: &mut S::Vector) -> S::Vector {
    let a = s.add(s.sub(sum, b), *carry);
    *carry = carry_of(s, a, b, sum);
    a
}

/// Top bits that agree decide the carry. Otherwise there is one if the sum's top bit is clear.
#[inline(always)]
fn carry_of<S: Isa>(s: S, a: S::Vector, b: S::Vector, sum: S::Vector) -> S::Vector {
    s.negative(s.blend(s.xor(a, b), a, s.xor(sum, s.splat::<1>(0xff))))
}

#[inline(always)]
pub fn subtract<S: Isa>(s: S, planes: &mut [u8], size: usize, distance: usize) {
    with_size!(SIZE = size => subtract_as::<S, SIZE>(s, planes, distance))
}

/// Works from the end, so that what it subtracts is still unchanged.
#[inline(always)]
fn subtract_as<S: Isa, const SIZE: usize>(s: S, planes: &mut [u8], distance: usize) {
    let (mut digits, mut end) = apart::<SIZE>(planes);
    while end >= distance + S::BYTES {
        end -= S::BYTES;
        let mut carry = s.splat::<1>(0);
        let (now, before) = (load(s, &digits, end), load(s, &digits, end - distance));
        for (k, plane) in digits.iter_mut().enumerate() {
            s.store(sub(s, now[k], before[k], &mut carry), &mut plane[end..]);
        }
    }
    portable::subtract_before::<SIZE>(end, planes, distance);
}

#[inline(always)]
pub fn accumulate<S: Isa>(s: S, planes: &mut [u8], size: usize, distance: usize) {
    let done = if distance < S::LANE {
        accumulate_near(s.narrow(), planes, size, distance)
    } else if distance < S::BYTES {
        with_size!(SIZE = size => accumulate_far::<_, SIZE>(s.narrow(), planes, distance))
    } else {
        with_size!(SIZE = size => accumulate_far::<_, SIZE>(s, planes, distance))
    };
    with_size!(SIZE = size => portable::accumulate_from::<SIZE>(done, planes, distance))
}

/// What is to be added lies a vector or more before, and so is complete.
#[inline(always)]
fn accumulate_far<S: Isa, const SIZE: usize>(s: S, planes: &mut [u8], distance: usize) -> usize {
    let (mut digits, count) = apart::<SIZE>(planes);
    let mut at = distance;
    while at + S::BYTES <= count {
        let mut carry = s.splat::<1>(0);
        let (now, before) = (load(s, &digits, at), load(s, &digits, at - distance));
        for (k, plane) in digits.iter_mut().enumerate() {
            s.store(add(s, now[k], before[k], &mut carry), &mut plane[at..]);
        }
        at += S::BYTES;
    }
    at
}

/// Each lane needs the end of the one before, so more lanes in a vector would gain nothing.
#[inline(always)]
fn accumulate_near<S: Isa>(s: S, planes: &mut [u8], size: usize, distance: usize) -> usize {
    let count = planes.len() / size;
    let (sums, mut at) = (RunningSums::new(s, distance), 0);
    let previous = &mut [s.splat::<1>(0); size_of::<u64>()][..size];
    // A lane's steps wait for each other, so several lanes are taken side by side.
    while at + 4 * S::LANE <= count {
        sums.take::<4>(s, &mut planes[at..], count, previous);
        at += 4 * S::LANE;
    }
    while at + S::LANE <= count {
        sums.take::<1>(s, &mut planes[at..], count, previous);
        at += S::LANE;
    }
    at
}

/// Adding a lane to itself, moved up by 1, 2, 4 and so on times the distance, gives its running sums.
///
/// Each plane is so much work that one loop serves numbers of every size.
struct RunningSums<S: Isa> {
    slides: [S::Vector; WIDEST.ilog2() as usize],
    /// Gives each place the last sum of the lane before that it continues.
    last: S::Vector,
}

impl<S: Isa> RunningSums<S> {
    #[inline(always)]
    fn new(s: S, distance: usize) -> Self {
        /// Read from `WIDEST - n` on, this moves a lane up by `n` bytes.
        static SLIDE: [u8; 2 * WIDEST] =
            tabulate![i in 2 * WIDEST => if i < WIDEST { NOTHING } else { (i - WIDEST) as u8 }];
        let mut slides = [s.splat::<1>(0); _];
        for (step, slide) in slides.iter_mut().enumerate() {
            *slide = s.load(&SLIDE[WIDEST.saturating_sub(distance << step)..]);
        }
        let (mut last, ends) = ([0; WIDEST], (S::LANE - distance..S::LANE).cycle());
        last.iter_mut().zip(ends).for_each(|(index, end)| *index = end as u8);
        Self { slides, last: s.load(&last) }
    }

    /// Replaces the first `N` lanes of each plane by their sums, which continue its `previous` lane.
    /// The planes begin `count` bytes apart.
    #[inline(always)]
    fn take<const N: usize>(
        &self,
        s: S,
        planes: &mut [u8],
        count: usize,
        previous: &mut [S::Vector],
    ) {
        let mut carries = [s.splat::<1>(0); N];
        for (plane, previous) in previous.iter_mut().enumerate() {
            let lanes = &mut planes[plane * count..][..N * S::LANE];
            let mut sums = carries;
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = s.sub(s.load(&lanes[k * S::LANE..]), carries[k]);
            }
            let steps = sums;
            for &slide in &self.slides[..S::LANE.ilog2() as usize] {
                for sum in &mut sums {
                    *sum = s.add(*sum, s.shuffle(*sum, slide));
                }
            }
            for k in 0..N {
                *previous = s.add(sums[k], s.shuffle(*previous, self.last));
                let (term, before) = (s.add(steps[k], carries[k]), s.sub(*previous, steps[k]));
                carries[k] = carry_of(s, term, before, *previous);
                s.store(*previous, &mut lanes[k * S::LANE..]);
            }
        }
    }
}

#[inline(always)]
fn digits_of<S: Isa, const SIZE: usize>(s: S, number: u64) -> [S::Vector; SIZE] {
    let mut digits = [s.splat::<1>(0); SIZE];
    for (digit, byte) in digits.iter_mut().zip(number.to_le_bytes()) {
        *digit = s.splat::<1>(byte.into());
    }
    digits
}

#[inline(always)]
pub fn centre<S: Isa>(s: S, planes: &mut [u8], size: usize, centre: u64, zigzag: bool) {
    with_size!(SIZE = size => centre_as::<S, SIZE>(s, planes, centre, zigzag))
}

#[inline(always)]
fn centre_as<S: Isa, const SIZE: usize>(s: S, planes: &mut [u8], centre: u64, zigzag: bool) {
    let ((mut digits, count), centres) = (apart::<SIZE>(planes), digits_of::<S, SIZE>(s, centre));
    let done = count - count % S::BYTES;
    for at in (0..done).step_by(S::BYTES) {
        let (mut values, mut carry) = (load(s, &digits, at), s.splat::<1>(0));
        for (value, centre) in values.iter_mut().zip(centres) {
            *value = sub(s, *value, centre, &mut carry);
        }
        let (sign, mut carry) = (s.negative(values[SIZE - 1]), s.splat::<1>(0));
        for (value, plane) in values.into_iter().zip(&mut digits) {
            let zigzagged = s.xor(s.sub(s.add(value, value), carry), sign);
            s.store(if zigzag { zigzagged } else { value }, &mut plane[at..]);
            carry = s.negative(value);
        }
    }
    portable::centre_from::<SIZE>(done, planes, centre, zigzag);
}
