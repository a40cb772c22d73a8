//! What the x86 instruction sets share.

use super::vector::{Isa, lane};
#[cfg(target_arch = "x86")]
pub(super) use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
pub(super) use core::arch::x86_64::*;

/// A shuffle reaches 16 entries, and looks only at an index's low four bits and at its top one.
///
/// Row `r` is looked up with `index - 16 * r`, which gives zero once that is negative. An index
/// thus collects every row up to its own, and each row is stored XORed with the one before so
/// that all but the last cancel.
#[inline(always)]
pub(super) fn rows<S: Isa, const ROWS: usize>(s: S, entries: &[u8]) -> [S::Vector; ROWS] {
    let mut rows = [s.repeat(lane(entries, 0)); ROWS];
    for (r, row) in rows.iter_mut().enumerate().skip(1) {
        *row = s.xor(s.repeat(lane(entries, 16 * r)), s.repeat(lane(entries, 16 * r - 16)));
    }
    rows
}

#[inline(always)]
pub(super) fn look_up<S: Isa>(s: S, rows: &[S::Vector], mut indices: S::Vector) -> S::Vector {
    let mut entries = s.shuffle(rows[0], indices);
    for &row in &rows[1..] {
        indices = s.sub(indices, s.splat::<1>(16));
        entries = s.xor(entries, s.shuffle(row, indices));
    }
    entries
}
