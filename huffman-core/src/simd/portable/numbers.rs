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
    for k in 0..W {
        let plane = &mut planes[k * elements.len()..][..elements.len()];
        for (byte, element) in plane[start..].iter_mut().zip(&elements[start..]) {
            *byte =
                if rotate { element[k] << 1 | element[(k + W - 1) % W] >> 7 } else { element[k] };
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
    let elements = elements.as_chunks_mut::<W>().0;
    for (index, element) in elements.iter_mut().enumerate().skip(start) {
        for (k, byte) in element.iter_mut().enumerate() {
            let own = planes[k][index];
            *byte = if rotate { own >> 1 | planes[(k + 1) % W][index] << 7 } else { own };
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
    for at in (start..elements.len()).step_by(SIZE) {
        let before = at.checked_sub(width).map_or(0, |at| read::<SIZE>(&elements[at..]));
        let difference = read::<SIZE>(&elements[at..]).wrapping_sub(before);
        write::<SIZE>(difference << 1 ^ (difference as i64 >> 63) as u64, &mut differences[at..]);
    }
}

pub fn accumulate(elements: &mut [u8], width: usize, size: usize) {
    with_const!(SIZE = size, in [1, 2, 4] or 8 => accumulate_from::<SIZE>(0, elements, width))
}

pub fn accumulate_from<const SIZE: usize>(start: usize, elements: &mut [u8], width: usize) {
    for at in (start..elements.len()).step_by(SIZE) {
        let before = at.checked_sub(width).map_or(0, |at| read::<SIZE>(&elements[at..]));
        let zigzag = read::<SIZE>(&elements[at..]);
        let sign = (zigzag >> (64 - 8 * SIZE) & 1).wrapping_neg();
        // `before` has only zeros below the integer, so nothing carries into it.
        write::<SIZE>(before.wrapping_add(zigzag >> 1 ^ sign), &mut elements[at..]);
    }
}
