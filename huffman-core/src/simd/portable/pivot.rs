//! Partitioning and merging eight bytes at a time, without a branch on any bit.

use crate::simd::Ahead;
use crate::tabulate::tabulate;

/// Where each of eight bytes belongs in a window that holds eight bytes from the front of the gap
/// and eight from its back. Modulo 8, these are its places in one word that serves both ends.
static PLACES: [[u8; 8]; 256] = tabulate![bits in 256 => tabulate![i in 8 => {
    let ones = (bits & ((1 << i) - 1)).count_ones() as u8;
    if bits >> i & 1 == 0 { i as u8 - ones } else { 15 - ones }
}]];

static ONES: [u8; 256] = tabulate![bits in 256 => bits.count_ones() as u8];

/// A bit for each of eight ranks, set if it is at least `pivot`.
fn at_least(ranks: [u8; 8], pivot: u8) -> u8 {
    const TOPS: u64 = u64::from_ne_bytes([0x80; 8]);
    // A rank is at least the pivot if rank + (256 - pivot) carries. That carry is the top bit of
    // their average, which cannot spill into the next byte. The product gathers the eight top bits.
    let (a, b) = (u64::from_le_bytes(ranks), u64::from_ne_bytes([pivot.wrapping_neg(); 8]));
    let carries = ((a & b) + ((a ^ b) >> 1 & !TOPS)) & TOPS;
    (carries.wrapping_mul(0x0002_0408_1020_4081) >> 56) as u8
}

pub fn partition(ranks: &[u8], pivot: u8, bitmap: &mut [u8], sides: &mut [u8]) -> usize {
    const STEP: usize = 8;
    // The two stores of a word must not overlap, so 8 bytes stay in the gap.
    let words = ranks[..ranks.len().saturating_sub(8)].as_chunks::<8>().0;
    let (bitmap, last_bitmap) = bitmap.split_at_mut(words.len());
    for (bits, &word) in bitmap.iter_mut().zip(words) {
        *bits = at_least(word, pivot);
    }
    let (mut front, mut back) = (0, sides.len());
    for (words, bitmap) in words.chunks(STEP).zip(bitmap.chunks(STEP)) {
        // Several words are arranged before any is read back, so that the read need not wait.
        let mut arranged = [[0; 8]; STEP];
        for ((arranged, word), &bits) in arranged.iter_mut().zip(words).zip(bitmap) {
            let places = u64::from_le_bytes(PLACES[usize::from(bits)]);
            for (index, &rank) in word.iter().enumerate() {
                arranged[(places >> (8 * index)) as usize % 8] = rank;
            }
        }
        for (arranged, &bits) in arranged.iter().zip(bitmap) {
            sides[front..front + 8].copy_from_slice(arranged);
            sides[back - 8..back].copy_from_slice(arranged);
            let ones = usize::from(ONES[usize::from(bits)]);
            (front, back) = (front + 8 - ones, back - ones);
        }
    }
    let mut bits = 0_u16;
    for (index, &rank) in ranks[8 * words.len()..].iter().enumerate() {
        let bit = usize::from(rank >= pivot);
        // The store at the wrong end lands in the gap, where a later one covers it.
        (sides[front], sides[back - 1]) = (rank, rank);
        (front, back) = (front + 1 - bit, back - bit);
        bits |= (bit as u16) << index;
    }
    last_bitmap.iter_mut().zip(bits.to_le_bytes()).for_each(|(byte, bits)| *byte = bits);
    sides.len() - back
}

pub fn merge(
    bitmap: &[u8],
    run: Option<u8>,
    sides: &[u8],
    output: &mut [u8],
    _: &mut Ahead<'_>,
) -> usize {
    let (mut front, mut back) = (0, sides.len());
    let (words, last) = output.as_chunks_mut::<8>();
    // Only 16 bytes are used. With 256, an index needs no mask, but small devices lack the stack.
    const WINDOW: usize = if usize::BITS < 64 { 16 } else { 256 };
    let mut window = [run.unwrap_or(0); WINDOW];
    for (word, &bits) in words.iter_mut().zip(bitmap) {
        if run.is_none() {
            window[..8].copy_from_slice(&sides[front..front + 8]);
        }
        window[8..16].copy_from_slice(&sides[back - 8..back]);
        for (byte, &place) in word.iter_mut().zip(&PLACES[usize::from(bits)]) {
            *byte = window[usize::from(place) % WINDOW];
        }
        let ones = usize::from(ONES[usize::from(bits)]);
        (front, back) = (front + 8 - ones, back - ones);
    }
    for (index, byte) in last.iter_mut().enumerate() {
        let bit = usize::from(bitmap[words.len()] >> index & 1);
        *byte = [run.unwrap_or(sides[front]), sides[back - 1]][bit];
        (front, back) = (front + 1 - bit, back - bit);
    }
    sides.len() - back
}
