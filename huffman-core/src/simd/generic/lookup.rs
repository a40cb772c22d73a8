//! Byte tables of more than the 16 entries that one shuffle reaches.

use crate::simd::portable;
use crate::simd::vector::{Isa, lane};
use crate::table::table;

/// A table of `16 * ROWS` entries, and its indices are below that.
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

    #[inline(always)]
    pub fn get(&self, s: S, mut indices: S::Vector) -> S::Vector {
        let mut entries = s.shuffle(self.0[0], indices);
        for &row in &self.0[1..] {
            indices = s.sub::<1>(indices, s.splat::<1>(16));
            entries = s.xor(entries, s.shuffle(row, indices));
        }
        entries
    }
}

/// A table that leaves the upper 128 bytes alone, as it does for ASCII text, costs half as much.
#[inline(always)]
pub fn translate<S: Isa>(s: S, table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    const UPPER: [u8; 128] = table![i in 128 => 128 + i as u8];
    let (first, second) = (Lookup::<S, 4>::new(s, table), Lookup::<S, 4>::new(s, &table[64..]));
    let vectors = input.chunks_exact(S::BYTES).zip(output.chunks_exact_mut(S::BYTES));
    if table[128..] == UPPER {
        for (input, output) in vectors {
            let bytes = s.load(input);
            s.store(s.select(bytes, half(s, [&first, &second], bytes), bytes), output);
        }
    } else {
        let (third, fourth) = (Lookup::new(s, &table[128..]), Lookup::new(s, &table[192..]));
        for (input, output) in vectors {
            let bytes = s.load(input);
            let (lower, upper) =
                (half(s, [&first, &second], bytes), half(s, [&third, &fourth], bytes));
            s.store(s.select(bytes, lower, upper), output);
        }
    }
    let done = input.len() - input.len() % S::BYTES;
    portable::translate(table, &input[done..], &mut output[done..]);
}

/// Looks up the low seven bits. All quarters use the same six, and so share the subtractions.
#[inline(always)]
fn half<S: Isa>(s: S, quarters: [&Lookup<S, 4>; 2], bytes: S::Vector) -> S::Vector {
    let indices = s.and(bytes, s.splat::<1>(63));
    s.select(s.add::<1>(bytes, bytes), quarters[0].get(s, indices), quarters[1].get(s, indices))
}
