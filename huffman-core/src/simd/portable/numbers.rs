//! Arithmetic on numbers that are split into planes, a number at a time.
//!
//! Each `_from` or `_before` function leaves out a part that is done. The vector kernels all
//! finish with those, and share one copy.

use crate::simd::number::{get, put};
use crate::simd::{Residual, with_const, with_size};

struct Numbers<'p, const SIZE: usize> {
    planes: &'p mut [u8],
    count: usize,
}

impl<'p, const SIZE: usize> Numbers<'p, SIZE> {
    fn new(planes: &'p mut [u8]) -> Self {
        Self { count: planes.len() / SIZE, planes }
    }

    #[inline(always)]
    fn get(&self, at: usize) -> u64 {
        // Beside vector kernels these loops only finish off, so vectorising them would be waste.
        #[cfg(vectors)]
        let at = crate::simd::vector::opaque(at);
        (0..SIZE)
            .fold(0, |number, k| number | u64::from(self.planes[k * self.count + at]) << (8 * k))
    }

    #[inline(always)]
    fn set(&mut self, at: usize, number: u64) {
        (0..SIZE).for_each(|k| self.planes[k * self.count + at] = (number >> (8 * k)) as u8);
    }
}

pub fn subtract(planes: &mut [u8], size: usize, distance: usize) {
    with_size!(SIZE = size => subtract_before::<SIZE>(planes.len() / SIZE, planes, distance))
}

#[inline(never)]
pub fn subtract_before<const SIZE: usize>(end: usize, planes: &mut [u8], distance: usize) {
    let mut numbers = Numbers::<SIZE>::new(planes);
    for at in (distance..end).rev() {
        numbers.set(at, numbers.get(at).wrapping_sub(numbers.get(at - distance)));
    }
}

pub fn accumulate(planes: &mut [u8], size: usize, distance: usize) {
    with_size!(SIZE = size => accumulate_from::<SIZE>(0, planes, distance))
}

#[inline(never)]
pub fn accumulate_from<const SIZE: usize>(start: usize, planes: &mut [u8], distance: usize) {
    let mut numbers = Numbers::<SIZE>::new(planes);
    for at in start.max(distance)..numbers.count {
        numbers.set(at, numbers.get(at).wrapping_add(numbers.get(at - distance)));
    }
}

pub fn centre(planes: &mut [u8], size: usize, centre: u64, zigzag: bool) {
    with_size!(SIZE = size => centre_from::<SIZE>(0, planes, centre, zigzag))
}

#[inline(never)]
pub fn centre_from<const SIZE: usize>(start: usize, planes: &mut [u8], centre: u64, zigzag: bool) {
    let mut numbers = Numbers::<SIZE>::new(planes);
    for at in start..numbers.count {
        let value = numbers.get(at).wrapping_sub(centre);
        let sign = (value >> (8 * SIZE - 1) & 1).wrapping_neg();
        numbers.set(at, if zigzag { value << 1 ^ sign } else { value });
    }
}

pub fn restore(planes: &mut [u8], residual: Residual, joined: Option<&mut [u8]>) {
    if residual.size == 1 {
        return restore_bytes(planes, residual);
    }
    with_const!(SIZE = residual.size, in [2, 3, 4] or 8 => restore_as::<SIZE>(planes, residual, joined))
}

/// Single bytes have nothing to gather, and so are faster in one short loop after another.
fn restore_bytes(bytes: &mut [u8], Residual { centre, zigzag, rounds, .. }: Residual) {
    let shift = u8::from(zigzag);
    for byte in &mut *bytes {
        *byte = (*byte >> shift ^ (*byte & shift).wrapping_neg()).wrapping_add(centre as u8);
    }
    for _ in 0..rounds {
        // Eight bytes are read before any is written. A CPU may otherwise take each load for that of
        // the byte just stored, and wait.
        let ((words, rest), mut sum) = (bytes.as_chunks_mut::<8>(), 0_u8);
        let mut add = |byte: u8| {
            sum = sum.wrapping_add(byte);
            sum
        };
        words.iter_mut().for_each(|word| *word = word.map(&mut add));
        rest.iter_mut().for_each(|byte| *byte = add(*byte));
    }
}

#[inline(never)]
fn restore_as<const SIZE: usize>(
    planes: &mut [u8],
    residual: Residual,
    mut joined: Option<&mut [u8]>,
) {
    let Residual { centre, zigzag, rounds, .. } = residual;
    // A round that is not taken keeps nothing of its last sum. So one loop serves, with no branch.
    let kept = [2, 1, 0].map(|round| if round < rounds { u64::MAX } else { 0 });
    let (count, shift, mut sums) = (planes.len() / SIZE, u64::from(zigzag), [0; 3]);
    let mut planes = planes.chunks_exact_mut(count.max(1));
    let mut planes: [&mut [u8]; SIZE] = core::array::from_fn(|_| planes.next().unwrap_or_default());
    for at in 0..count {
        let value = get::<SIZE>(&core::array::from_fn(|k| planes[k][at]));
        let mut value = (value >> shift ^ (value & shift).wrapping_neg()).wrapping_add(centre);
        for (sum, kept) in sums.iter_mut().zip(kept) {
            value = value.wrapping_add(*sum & kept);
            *sum = value;
        }
        match &mut joined {
            Some(joined) => joined.as_chunks_mut().0[at] = put::<SIZE>(value),
            None => {
                planes.iter_mut().zip(put::<SIZE>(value)).for_each(|(plane, byte)| plane[at] = byte)
            }
        }
    }
}

pub fn add_rows(numbers: &mut [u8], size: usize, distance: usize) {
    with_const!(SIZE = size, in [2, 4] or 8 => add_rows_from::<SIZE>(distance, numbers, distance))
}

#[inline(never)]
pub fn add_rows_from<const SIZE: usize>(start: usize, numbers: &mut [u8], distance: usize) {
    let numbers = numbers.as_chunks_mut::<SIZE>().0;
    for at in start..numbers.len() {
        numbers[at] = put(get(&numbers[at]).wrapping_add(get(&numbers[at - distance])));
    }
}
