//! Undoes the zigzag, the centre and the differences between neighbours, in one pass.
//!
//! On planes, each running sum would have to carry from byte to byte. So a vector from each of the
//! `N` planes is first turned into `N` vectors of whole numbers, by transposing each square of `N`
//! by `N` bytes. Vector `k` then holds numbers `k`, `k + N`, `k + 2N` and so on. That order is good
//! for sums: most of the additions are between vectors, and only the last is summed along itself.

use super::numbers::apart;
use crate::simd::vector::{Isa, NOTHING, WIDEST};
use crate::simd::{low_bits, portable, with_size};
use crate::tabulate::tabulate;

#[inline(always)]
pub fn restore<S: Isa>(
    s: S,
    planes: &mut [u8],
    size: usize,
    centre: u64,
    zigzag: bool,
    rounds: usize,
) {
    with_size!(SIZE = size => {
        // Three bytes are worked on as four.
        const N: usize = SIZE.next_power_of_two();
        const GROUPS: usize = if N < 4 { 4 } else { 8 / N };
        let done = restore_as::<S, SIZE, N, GROUPS>(s, planes, centre, zigzag, rounds);
        portable::restore_from::<SIZE>(done, planes, centre, zigzag, rounds)
    })
}

/// Returns how many numbers it has restored. The steps of a running sum wait for each other, so
/// several `GROUPS` of vectors are taken side by side.
#[inline(always)]
fn restore_as<S: Isa, const SIZE: usize, const N: usize, const GROUPS: usize>(
    s: S,
    planes: &mut [u8],
    centre: u64,
    zigzag: bool,
    rounds: usize,
) -> usize {
    let (mut planes, count) = apart::<SIZE>(planes);
    let (zero, centre, step) = (s.splat::<1>(0), s.splat::<N>(centre), GROUPS * S::BYTES);
    // Without a zigzag, these masks and this shift change nothing.
    let (shift, sign_bit) = (u32::from(zigzag), s.splat::<N>(zigzag.into()));
    let kept = s.splat::<N>(low_bits(8 * N) >> shift);
    let (done, mut totals) = (count - count % step, [zero; 3]);
    for at in (0..done).step_by(step) {
        let mut groups = [[zero; N]; GROUPS];
        for (k, plane) in planes.iter().enumerate() {
            for (vectors, bytes) in
                groups.iter_mut().zip(plane[at..][..step].chunks_exact(S::BYTES))
            {
                vectors[k] = s.load(bytes);
            }
        }
        for vectors in &mut groups {
            transpose(s, vectors);
            for vector in vectors {
                let sign = s.sub_as::<N>(zero, s.and(*vector, sign_bit));
                let halved = s.and(s.shift_right::<8>(*vector, shift), kept);
                *vector = s.add_as::<N>(s.xor(halved, sign), centre);
            }
        }
        for total in &mut totals[..rounds] {
            add_up(s, &mut groups, total);
        }
        for vectors in &mut groups {
            transpose(s, vectors);
        }
        for (k, plane) in planes.iter_mut().enumerate() {
            for (vectors, bytes) in
                groups.iter().zip(plane[at..][..step].chunks_exact_mut(S::BYTES))
            {
                s.store(vectors[k], bytes);
            }
        }
    }
    done
}

/// Transposes each square that has `N` bytes from each vector. Each step swaps the two corners of
/// squares that are twice as large as the last step's.
#[inline(always)]
fn transpose<S: Isa, const N: usize>(s: S, vectors: &mut [S::Vector; N]) {
    const FIRST_HALVES: [u64; 3] = [0x00ff_00ff_00ff_00ff, 0x0000_ffff_0000_ffff, 0xffff_ffff];
    for (step, &first_halves) in FIRST_HALVES[..N.ilog2() as usize].iter().enumerate() {
        let (half, first_halves) = (1 << step, s.splat::<8>(first_halves));
        for k in 0..N {
            if k & half == 0 {
                let (upper, lower) = (vectors[k], vectors[k + half]);
                vectors[k] = s.blend(first_halves, s.shift_left(lower, 8 << step), upper);
                vectors[k + half] =
                    s.blend(first_halves, lower, s.shift_right::<8>(upper, 8 << step));
            }
        }
    }
}

/// Replaces transposed numbers by their running sums. These go on from `total`, which has the last
/// sum in every place.
#[inline(always)]
fn add_up<S: Isa, const N: usize, const GROUPS: usize>(
    s: S,
    groups: &mut [[S::Vector; N]; GROUPS],
    total: &mut S::Vector,
) {
    const { assert!(S::LANES <= 2) };
    let mut sums = [*total; GROUPS];
    for (vectors, sums) in groups.iter_mut().zip(&mut sums) {
        for k in 1..N {
            vectors[k] = s.add_as::<N>(vectors[k], vectors[k - 1]);
        }
        *sums = vectors[N - 1];
    }
    // Each step joins the running sums of two halves, by adding the last of one to all of the other.
    for step in N.ilog2()..S::LANE.ilog2() {
        let ends = s.repeat(&const { ends_of_halves(N) }[step as usize]);
        for sums in &mut sums {
            *sums = s.add_as::<N>(*sums, s.shuffle(*sums, ends));
        }
    }
    let last_number = u64::from_le_bytes(core::array::from_fn(|k| (S::LANE - N + k) as u8));
    for (vectors, sums) in groups.iter_mut().zip(sums) {
        let lane_totals = s.shuffle(sums, s.splat::<N>(last_number));
        let lanes_before = s.next_lane(lane_totals);
        let before = s.add_as::<N>(s.sub_as::<N>(sums, vectors[N - 1]), lanes_before);
        let before = s.add_as::<N>(before, *total);
        for vector in vectors {
            *vector = s.add_as::<N>(*vector, before);
        }
        *total = s.add_as::<N>(*total, s.last_lane(s.add_as::<N>(lane_totals, lanes_before)));
    }
}

/// For halves of `1 << step` bytes, the shuffle that fills each second half with the last number of
/// the first, and the first with zeros. Most stay within 16 bytes, which is fastest on AVX-512.
const fn ends_of_halves(size: usize) -> [[u8; WIDEST]; WIDEST.ilog2() as usize] {
    tabulate![step in WIDEST.ilog2() as usize => tabulate![i in WIDEST => match i >> step & 1 {
        0 => NOTHING,
        _ => (i >> step << step).wrapping_sub(size).wrapping_add(i % size) as u8,
    }]]
}
