//! Arithmetic on numbers that are split into planes, a number at a time.
//!
//! Each `_from` or `_before` function leaves out a part that is done. The vector kernels all
//! finish with those, and share one copy.

use crate::simd::with_size;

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

pub fn restore(planes: &mut [u8], size: usize, centre: u64, zigzag: bool, rounds: usize) {
    with_size!(SIZE = size => restore_from::<SIZE>(0, planes, centre, zigzag, rounds))
}

#[inline(never)]
pub fn restore_from<const SIZE: usize>(
    start: usize,
    planes: &mut [u8],
    centre: u64,
    zigzag: bool,
    rounds: usize,
) {
    let mut numbers = Numbers::<SIZE>::new(planes);
    let [a, b, c] = [3, 2, 1].map(|back| start.checked_sub(back).map_or(0, |at| numbers.get(at)));
    // The last number, its difference, and the difference of that.
    let (mut last, mut slope) = (c, c.wrapping_sub(b));
    let mut bend = slope.wrapping_sub(b.wrapping_sub(a));
    for at in start..numbers.count {
        let value = numbers.get(at);
        let value = if zigzag { value >> 1 ^ (value & 1).wrapping_neg() } else { value };
        let value = value.wrapping_add(centre);
        bend = if rounds > 2 { bend.wrapping_add(value) } else { value };
        slope = if rounds > 1 { slope.wrapping_add(bend) } else { bend };
        last = if rounds > 0 { last.wrapping_add(slope) } else { slope };
        numbers.set(at, last);
    }
}
