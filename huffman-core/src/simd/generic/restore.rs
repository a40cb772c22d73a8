//! Undoes the zigzag, the centre and the differences between neighbours, in one pass.
//!
//! On planes, each running sum would have to carry from byte to byte. So a vector from each of the
//! `N` planes is first turned into `N` vectors of whole numbers, by transposing each square of `N`
//! by `N` bytes. Vector `k` then holds numbers `k`, `k + N`, `k + 2N` and so on. That order is good
//! for sums: most of the additions are between vectors, and only the last is summed along itself.

use super::numbers::apart;
use crate::simd::vector::{Isa, NOTHING, WIDEST, opaque};
use crate::simd::{Residual, low_bits, portable, with_const, with_size};
use crate::tabulate::tabulate;

/// The most vectors that a step takes.
const STEP_VECTORS: usize = 8;

#[inline(always)]
pub fn restore<S: Isa>(s: S, planes: &mut [u8], residual: Residual, joined: Option<&mut [u8]>) {
    with_size!(SIZE = residual.size => {
        // Three bytes are worked on as four.
        const N: usize = SIZE.next_power_of_two();
        // The additions of a running sum wait for each other, so short numbers come in two groups
        // of `N` vectors, which are summed side by side.
        const GROUPS: usize = if N < 4 { 2 } else { 1 };
        restore_as::<S, SIZE, N, GROUPS>(s, planes, residual, joined)
    })
}

#[inline(always)]
fn restore_as<S: Isa, const SIZE: usize, const N: usize, const GROUPS: usize>(
    s: S,
    planes: &mut [u8],
    residual: Residual,
    mut joined: Option<&mut [u8]>,
) {
    // What is less than a step is copied out and padded to one. The same loop serves both parts.
    let (count, step) = (planes.len() / SIZE, GROUPS * S::BYTES);
    let whole = count - count % step;
    let [padded, padded_joined] = &mut [[0; STEP_VECTORS * WIDEST]; 2];
    let padded = &mut padded[..SIZE * step];
    copy_planes(planes, whole, padded, 0, SIZE, count - whole);
    let mut totals = [s.splat::<1>(0); 3];
    for part in 0..opaque(1 + usize::from(whole < count)) {
        let (planes, joined, count) = match part {
            0 => (&mut *planes, joined.as_deref_mut(), whole),
            _ => (&mut *padded, joined.is_some().then_some(&mut padded_joined[..]), step),
        };
        restore_steps::<S, SIZE, N, GROUPS>(s, planes, count, residual, &mut totals, joined);
    }
    match joined {
        Some(joined) => {
            joined[SIZE * whole..].copy_from_slice(&padded_joined[..SIZE * (count - whole)])
        }
        None => copy_planes(padded, 0, planes, whole, SIZE, count - whole),
    }
}

/// Copies `len` bytes of each of `size` planes.
#[inline(never)]
fn copy_planes(
    from: &[u8],
    from_start: usize,
    to: &mut [u8],
    to_start: usize,
    size: usize,
    len: usize,
) {
    let (from_count, to_count) = (from.len() / size, to.len() / size);
    for k in 0..size {
        to[k * to_count + to_start..][..len]
            .copy_from_slice(&from[k * from_count + from_start..][..len]);
    }
}

/// Restores the first `count` numbers, which fill whole steps. For each round of differences,
/// `totals` has the last sum in every place.
#[inline(always)]
fn restore_steps<S: Isa, const SIZE: usize, const N: usize, const GROUPS: usize>(
    s: S,
    planes: &mut [u8],
    count: usize,
    Residual { centre, zigzag, rounds, .. }: Residual,
    totals: &mut [S::Vector; 3],
    mut joined: Option<&mut [u8]>,
) {
    let (mut planes, step) = (apart::<SIZE>(planes).0, GROUPS * S::BYTES);
    let (zero, centre) = (s.splat::<1>(0), s.splat::<N>(centre));
    // Without a zigzag, these masks and this shift change nothing.
    let (shift, sign_bit) = (u32::from(zigzag), s.splat::<N>(zigzag.into()));
    let kept = s.splat::<N>(low_bits(8 * N) >> shift);
    for at in (0..count).step_by(step) {
        let mut groups = [[zero; N]; GROUPS];
        for (k, plane) in planes.iter().enumerate() {
            let pieces = plane[at..][..step].chunks_exact(S::BYTES);
            for (vectors, bytes) in groups.iter_mut().zip(pieces) {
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
        // A copy of this loop's body for each round would triple the code.
        for round in 0..opaque(rounds) {
            add_up(s, &mut groups, &mut totals[opaque(round)]);
        }
        if let (Some(joined), true) = (&mut joined, const { SIZE == N && N > 1 }) {
            let places = joined[N * at..][..N * step].chunks_exact_mut(N * S::BYTES);
            for (&vectors, place) in groups.iter().zip(places) {
                store_in_order(s, vectors, place);
            }
            continue;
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
}

/// Stores transposed numbers in their order, by taking one from each vector in turn.
#[inline(always)]
fn store_in_order<S: Isa, const N: usize>(s: S, mut vectors: [S::Vector; N], numbers: &mut [u8]) {
    for _ in 0..N.ilog2() {
        let from = vectors;
        for k in 0..N / 2 {
            [vectors[2 * k], vectors[2 * k + 1]] = s.zip(N, from[k], from[k + N / 2]);
        }
    }
    for lane in 0..S::LANES {
        for (k, &vector) in vectors.iter().enumerate() {
            s.store_lane(vector, lane, &mut numbers[(lane * N + k) * S::LANE..]);
        }
    }
}

#[inline(always)]
pub fn add_rows<S: Isa>(s: S, numbers: &mut [u8], size: usize, distance: usize) {
    with_const!(SIZE = size, in [2, 4] or 8 => {
        let (row_len, mut at) = (SIZE * distance, SIZE * distance);
        while at + S::BYTES <= numbers.len() {
            let sum = s.add_as::<SIZE>(s.load(&numbers[at..]), s.load(&numbers[at - row_len..]));
            s.store(sum, &mut numbers[at..]);
            at += S::BYTES;
        }
        portable::add_rows_from::<SIZE>(at / SIZE, numbers, distance)
    })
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
