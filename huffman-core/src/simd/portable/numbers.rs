//! Planes and differences, an element at a time. Each `_from` function skips a part already done.

use crate::simd::with_const;

/// Reads a little-endian integer into the top of a word, where it wraps and signs as a word does.
#[inline(always)]
fn read<const SIZE: usize>(bytes: &[u8]) -> u64 {
    let mut word = [0; 8];
    word[..SIZE].copy_from_slice(&bytes[..SIZE]);
    u64::from_le_bytes(word) << (64 - 8 * SIZE)
}

#[inline(always)]
fn write<const SIZE: usize>(word: u64, bytes: &mut [u8]) {
    bytes[..SIZE].copy_from_slice(&(word >> (64 - 8 * SIZE)).to_le_bytes()[..SIZE]);
}

pub fn split(elements: &[u8], width: usize, rotate: bool, planes: &mut [u8]) {
    with_const!(W = width, in [2, 3, 4] or 8 => split_from::<W>(0, elements, rotate, planes))
}

pub fn split_from<const W: usize>(start: usize, elements: &[u8], rotate: bool, planes: &mut [u8]) {
    let elements = elements.as_chunks::<W>().0;
    let turn = u32::from(rotate);
    for k in 0..W {
        let plane = &mut planes[k * elements.len()..][..elements.len()];
        for (byte, element) in plane[start..].iter_mut().zip(&elements[start..]) {
            let pair = u16::from_le_bytes([element[(k + W - 1) % W], element[k]]);
            *byte = (pair << turn >> 8) as u8;
        }
    }
}

pub fn join(planes: &[&[u8]], rotate: bool, elements: &mut [u8]) {
    with_const!(W = planes.len(), in [2, 3, 4] or 8 => join_from::<W>(0, planes, rotate, elements))
}

pub fn join_from<const W: usize>(
    start: usize,
    planes: &[&[u8]],
    rotate: bool,
    elements: &mut [u8],
) {
    let elements = &mut elements.as_chunks_mut::<W>().0[start..];
    let planes: [&[u8]; W] = core::array::from_fn(|k| &planes[k][start..][..elements.len()]);
    let turn = u32::from(rotate);
    for (index, element) in elements.iter_mut().enumerate() {
        for (k, byte) in element.iter_mut().enumerate() {
            *byte =
                (u16::from_le_bytes([planes[k][index], planes[(k + 1) % W][index]]) >> turn) as u8;
        }
    }
}

pub fn subtract(elements: &[u8], width: usize, size: usize, differences: &mut [u8]) {
    with_const!(SIZE = size, in [1, 2, 4] or 8 => {
        subtract_from::<SIZE>(0, elements, width, differences)
    })
}

pub fn subtract_from<const SIZE: usize>(
    start: usize,
    elements: &[u8],
    width: usize,
    differences: &mut [u8],
) {
    let subtract = |now: &[u8], before, output: &mut [u8]| {
        let difference = read::<SIZE>(now).wrapping_sub(before);
        write::<SIZE>(difference << 1 ^ (difference as i64 >> 63) as u64, output);
    };
    // The first element has zeros before it.
    let second = start.max(width).min(elements.len());
    for at in (start..second).step_by(SIZE) {
        subtract(&elements[at..], 0, &mut differences[at..]);
    }
    let (nows, outputs) = (&elements[second..], &mut differences[second..]);
    let pairs =
        nows.chunks_exact(SIZE).zip(elements[second.saturating_sub(width)..].chunks_exact(SIZE));
    for ((now, before), output) in pairs.zip(outputs.chunks_exact_mut(SIZE)) {
        subtract(now, read::<SIZE>(before), output);
    }
}

pub fn accumulate(elements: &mut [u8], width: usize, size: usize) {
    with_const!(SIZE = size, in [1, 2, 4] or 8 => accumulate_from::<SIZE>(0, elements, width))
}

pub fn accumulate_from<const SIZE: usize>(start: usize, elements: &mut [u8], width: usize) {
    // A channel at a time, so that its sum stays in a register.
    for first in (start..elements.len().min(start + width)).step_by(SIZE) {
        let mut sum = first.checked_sub(width).map_or(0, |at| read::<SIZE>(&elements[at..]));
        for integer in elements[first..].as_chunks_mut::<SIZE>().0.iter_mut().step_by(width / SIZE)
        {
            let zigzag = read::<SIZE>(integer);
            let sign = ((zigzag >> (64 - 8 * SIZE)) & 1).wrapping_neg() << (64 - 8 * SIZE);
            let half = zigzag >> (65 - 8 * SIZE) << (64 - 8 * SIZE);
            sum = sum.wrapping_add(half ^ sign);
            write::<SIZE>(sum, integer);
        }
    }
}
