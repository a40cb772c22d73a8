//! Between elements and planes, a plane at a time. Each `_from` function skips some elements.

use crate::simd::{MAX_WIDTH, Shape};

pub fn split(elements: &[u8], shape: Shape, planes: &mut [u8]) {
    split_from(0, elements, shape, planes);
}

#[inline(never)]
pub fn split_from(start: usize, elements: &[u8], shape: Shape, planes: &mut [u8]) {
    let count = elements.len() / shape.width;
    for plane in 0..shape.width {
        let turn = u32::from(shape.is_rotated(plane));
        let below = if turn == 1 { shape.below(plane) } else { plane };
        let (own, below) = (shape.plane(plane), shape.plane(below));
        let elements = elements[start * shape.width..].chunks_exact(shape.width);
        for (byte, element) in planes[plane * count..][start..count].iter_mut().zip(elements) {
            *byte = (u16::from_le_bytes([element[below], element[own]]) << turn >> 8) as u8;
        }
    }
}

pub fn join(planes: &[&[u8]; MAX_WIDTH], shape: Shape, elements: &mut [u8]) {
    join_from(0, planes, shape, elements);
}

#[inline(never)]
pub fn join_from(start: usize, planes: &[&[u8]; MAX_WIDTH], shape: Shape, elements: &mut [u8]) {
    for plane in 0..shape.width {
        let (byte, own) = (shape.plane(plane), &planes[plane][start..]);
        let elements = elements[start * shape.width..].chunks_exact_mut(shape.width);
        if !shape.is_rotated(plane) {
            elements.zip(own).for_each(|(element, &own)| element[byte] = own);
            continue;
        }
        for (element, (&own, &above)) in
            elements.zip(own.iter().zip(&planes[shape.above(plane)][start..]))
        {
            element[byte] = own >> 1 | above << 7;
        }
    }
}
