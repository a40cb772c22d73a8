//! Partitioning and merging without a branch on any bit.

use crate::table::table;

pub fn partition(ranks: &[u8], pivot: u8, bitmap: &mut [u8], sides: &mut [u8]) -> usize {
    let (mut front, mut back) = (0, sides.len());
    let mut take = |ranks: &[u8]| {
        let mut bits = 0;
        for (index, &rank) in ranks.iter().enumerate() {
            let bit = usize::from(rank >= pivot);
            // The store on the wrong side lands in the gap, where a later one covers it.
            (sides[front], sides[back - 1]) = (rank, rank);
            (front, back) = (front + 1 - bit, back - bit);
            bits |= (bit as u8) << index;
        }
        bits
    };
    let (eights, last) = ranks.as_chunks::<8>();
    for (ranks, bits) in eights.iter().zip(&mut *bitmap) {
        *bits = take(ranks);
    }
    if let Some(bits) = bitmap.get_mut(eights.len()) {
        *bits = take(last);
    }
    sides.len() - back
}

/// Where each of eight outputs is found in a window of eight bytes from the front of the gap and
/// eight from its back.
static SOURCES: [[u8; 8]; 256] = table![bits in 256 => table![i in 8 => {
    let ones = (bits & ((1 << i) - 1)).count_ones() as u8;
    if bits >> i & 1 == 0 { i as u8 - ones } else { 15 - ones }
}]];

static ONES: [u8; 256] = table![bits in 256 => bits.count_ones() as u8];

pub fn merge(bitmap: &[u8], run: Option<u8>, sides: &[u8], output: &mut [u8]) -> usize {
    let (mut front, mut back) = (0, sides.len());
    let (eights, last) = output.as_chunks_mut::<8>();
    let mut window = [run.unwrap_or(0); 16];
    for (output, &bits) in eights.iter_mut().zip(bitmap) {
        if run.is_none() {
            window[..8].copy_from_slice(&sides[front..front + 8]);
        }
        window[8..].copy_from_slice(&sides[back - 8..back]);
        for (output, source) in output.iter_mut().zip(&SOURCES[usize::from(bits)]) {
            *output = window[usize::from(source & 15)];
        }
        let ones = usize::from(ONES[usize::from(bits)]);
        (front, back) = (front + 8 - ones, back - ones);
    }
    for (index, output) in last.iter_mut().enumerate() {
        let bit = usize::from(bitmap[eights.len()] >> index & 1);
        *output = [run.unwrap_or(sides[front]), sides[back - 1]][bit];
        (front, back) = (front + 1 - bit, back - bit);
    }
    sides.len() - back
}
