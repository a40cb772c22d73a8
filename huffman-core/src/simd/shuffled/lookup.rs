//! A table with an entry for every byte, in four quarters.

use crate::simd::portable;
use crate::simd::vector::Shuffles;
use crate::tabulate::tabulate;

/// A table that leaves the upper 128 bytes alone, as it does for ASCII text, costs half as much.
#[inline(always)]
pub fn translate<S: Shuffles>(s: S, table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    const UPPER: [u8; 128] = tabulate![i in 128 => 128 + i as u8];
    let lower = [s.rows(table), s.rows(&table[64..])];
    let vectors = input.chunks_exact(S::BYTES).zip(output.chunks_exact_mut(S::BYTES));
    if table[128..] == UPPER {
        for (input, output) in vectors {
            let bytes = s.load(input);
            s.store(s.select(bytes, half(s, &lower, bytes), bytes), output);
        }
    } else {
        let upper = [s.rows(&table[128..]), s.rows(&table[192..])];
        for (input, output) in vectors {
            let bytes = s.load(input);
            s.store(s.select(bytes, half(s, &lower, bytes), half(s, &upper, bytes)), output);
        }
    }
    let done = input.len() - input.len() % S::BYTES;
    portable::translate(table, &input[done..], &mut output[done..]);
}

/// Looks up the low seven bits. All quarters use the same six, and so share the work on them.
#[inline(always)]
fn half<S: Shuffles>(s: S, quarters: &[[S::Vector; 4]; 2], bytes: S::Vector) -> S::Vector {
    let indices = s.and(bytes, s.splat::<1>(63));
    s.select(
        s.add(bytes, bytes),
        s.look_up(&quarters[0], indices),
        s.look_up(&quarters[1], indices),
    )
}
