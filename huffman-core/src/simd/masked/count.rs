//! Counts the common bytes in vectors, and only the rest one by one.
//!
//! The first few hundred bytes show which values are common. Each common value is translated to a
//! byte with one bit set, so counting values becomes counting the ones in each bit position, which
//! two instructions do for a whole vector. Other bytes are gathered and counted one by one.

use super::lookup::Lookup;
use crate::simd::vector::Masks;
use crate::simd::{Tallies, portable};
use crate::tabulate::tabulate;

/// How many bytes can be common: a bit for each, in four vectors.
const COMMON: usize = 32;
/// The bytes that are counted one by one, to find the common ones. More choose better, and leave
/// less to the vectors.
const LEAD: usize = 256;
/// Fewer bytes than this do not repay choosing the common ones.
const MIN_LEN: usize = 6 * LEAD;
/// The counts at which a byte is common, tried in turn until at most [`COMMON`] bytes reach one.
const THRESHOLDS: [u64; 5] = [1, 2, 3, 5, 10];
/// The bytes between two flushes of the 8-bit sums. A vector adds up to 8, so 31 cannot overflow.
const BATCH: usize = 31 * 64;

#[inline(always)]
pub fn count<S: Masks>(s: S, bytes: &[u8], tallies: &mut Tallies) {
    static BITS: [[u8; 64]; COMMON / 8] = tabulate![k in COMMON / 8 => tabulate![i in 64 => if i / 8 == k { 1 << (i % 8) } else { 0 }]];

    if bytes.len() < MIN_LEN {
        return portable::count(bytes, tallies);
    }
    let (lead, bytes) = bytes.split_at(LEAD + bytes.len() % 64);
    portable::count(lead, tallies);
    let Some((common, places)) = choose(s, tallies) else { return portable::count(bytes, tallies) };

    let (places, mut rest) = (Lookup::new(s, &places), [0; BATCH]);
    let mut totals = [[0_u32; 8]; COMMON / 8];
    for batch in bytes.chunks(BATCH) {
        let (mut sums, mut len) = ([s.splat::<1>(0); COMMON / 8], 0);
        for bytes in batch.as_chunks::<64>().0 {
            let bytes = s.load(bytes);
            let places = places.get(s, bytes);
            for (sum, bits) in sums.iter_mut().zip(&BITS) {
                *sum = s.add(*sum, s.count_columns(s.permute(s.load(bits), places)));
            }
            let others = s.at_least(places, s.splat::<1>(COMMON as u64));
            s.store(s.compress(bytes, others, bytes), &mut rest[len..]);
            len += others.count_ones() as usize;
        }
        for (totals, sum) in totals.iter_mut().zip(sums) {
            let mut rows = [[0; 8]; 8];
            s.store(sum, rows.as_flattened_mut());
            for row in rows {
                totals.iter_mut().zip(row).for_each(|(total, sum)| *total += u32::from(sum));
            }
        }
        portable::count(&rest[..len], tallies);
    }
    for (&byte, total) in common.iter().zip(totals.as_flattened()) {
        tallies[0][usize::from(byte)] += total;
    }
}

/// The bytes counted most so far, and each byte's place among them or else [`COMMON`]. `None` if
/// they are at most half of those bytes, which is too few to repay the vectors.
#[inline(always)]
fn choose<S: Masks>(s: S, tallies: &Tallies) -> Option<([u8; COMMON], [u8; 256])> {
    let mut counts = [0; 256];
    for (byte, count) in counts.iter_mut().enumerate() {
        *count = tallies.iter().map(|tally| tally[byte]).sum::<u32>().min(255) as u8;
    }
    let mut masks = [0; 4];
    for least in THRESHOLDS {
        for (mask, counts) in masks.iter_mut().zip(counts.as_chunks::<64>().0) {
            *mask = s.at_least(s.load(counts), s.splat::<1>(least));
        }
        if masks.iter().map(|mask| mask.count_ones() as usize).sum::<usize>() <= COMMON {
            break;
        }
    }
    let (mut common, mut places) = ([0; COMMON], [COMMON as u8; 256]);
    let (mut chosen, mut covered) = (0, 0);
    for (mut mask, first) in masks.into_iter().zip([0, 64, 128, 192]) {
        while mask != 0 && chosen < COMMON {
            let byte = first + mask.trailing_zeros() as usize;
            (common[chosen], places[byte]) = (byte as u8, chosen as u8);
            (chosen, covered) = (chosen + 1, covered + usize::from(counts[byte]));
            mask &= mask - 1;
        }
    }
    (covered > LEAD / 2).then_some((common, places))
}
