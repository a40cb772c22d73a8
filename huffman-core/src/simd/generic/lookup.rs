//! Byte tables of more than the 16 entries that one shuffle reaches.

use crate::simd::portable;
use crate::simd::vector::{Isa, lane};

/// A table of `16 * ROWS` entries, at most 128.
///
/// Row `r` is looked up with `index - 16 * r`, which gives zero once that is negative. An index
/// thus collects every row up to its own, and each row is stored XORed with the one before so
/// that all but the last cancel.
pub(super) struct Lookup<S: Isa, const ROWS: usize>([S::Vector; ROWS]);

impl<S: Isa, const ROWS: usize> Lookup<S, ROWS> {
    #[inline(always)]
    pub fn new(s: S, entries: &[u8]) -> Self {
        let mut rows = [s.repeat(lane(entries, 0)); ROWS];
        for (r, row) in rows.iter_mut().enumerate().skip(1) {
            *row = s.xor(s.repeat(lane(entries, 16 * r)), s.repeat(lane(entries, 16 * r - 16)));
        }
        Self(rows)
    }

    /// Gives zero for an index of 128 or more.
    #[inline(always)]
    pub fn get(&self, s: S, mut indices: S::Vector) -> S::Vector {
        let mut entries = s.shuffle(self.0[0], indices);
        for &row in &self.0[1..] {
            indices = s.saturating_sub(indices, s.splat::<1>(16));
            entries = s.xor(entries, s.shuffle(row, indices));
        }
        entries
    }
}

/// Looks up what to XOR each byte with, so that a table which leaves the upper 128 bytes alone, as
/// it does for ASCII text, costs half as much.
#[inline(always)]
pub fn translate<S: Isa>(s: S, table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    let mut changes = *table;
    for (byte, change) in changes.iter_mut().enumerate() {
        *change ^= byte as u8;
    }
    let (lower, upper) = changes.split_at(128);
    let lower = Lookup::<S, 8>::new(s, lower);
    let vectors = input.chunks_exact(S::BYTES).zip(output.chunks_exact_mut(S::BYTES));
    if upper == [0; 128] {
        for (input, output) in vectors {
            let bytes = s.load(input);
            s.store(s.xor(bytes, lower.get(s, bytes)), output);
        }
    } else {
        let upper = Lookup::<S, 8>::new(s, upper);
        for (input, output) in vectors {
            let bytes = s.load(input);
            let change = s.xor(lower.get(s, bytes), upper.get(s, s.xor(bytes, s.splat::<1>(128))));
            s.store(s.xor(bytes, change), output);
        }
    }
    let done = input.len() - input.len() % S::BYTES;
    portable::translate(table, &input[done..], &mut output[done..]);
}
