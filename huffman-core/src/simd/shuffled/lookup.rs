//! A table with an entry for every byte, in four quarters.

use crate::simd::vector::Shuffles;
use crate::simd::{portable, with_const};
use crate::tabulate::tabulate;

pub(super) struct Lookup<S: Shuffles> {
    lower: [[S::Vector; 4]; 2],
    upper: [[S::Vector; 4]; 2],
    /// 128 if the table leaves the bytes from there on alone, as it does for ASCII text, and else
    /// 256. A look-up takes time in proportion.
    pub span: usize,
}

impl<S: Shuffles> Lookup<S> {
    #[inline(always)]
    pub fn new(s: S, table: &[u8; 256]) -> Self {
        const UPPER: [u8; 128] = tabulate![i in 128 => 128 + i as u8];
        Self {
            lower: [s.rows(table), s.rows(&table[64..])],
            upper: [s.rows(&table[128..]), s.rows(&table[192..])],
            span: if table[128..] == UPPER { 128 } else { 256 },
        }
    }

    /// Translates the whole vectors of `input`. `SPAN` is `self.span`.
    #[inline(always)]
    pub fn translate<const SPAN: usize>(&self, s: S, input: &[u8], output: &mut [u8]) {
        for (input, output) in input.chunks_exact(S::BYTES).zip(output.chunks_exact_mut(S::BYTES)) {
            let bytes = s.load(input);
            let upper = if SPAN == 128 { bytes } else { half(s, &self.upper, bytes) };
            s.store(s.select(bytes, half(s, &self.lower, bytes), upper), output);
        }
    }
}

#[inline(always)]
pub fn translate<S: Shuffles>(s: S, table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    let lookup = Lookup::new(s, table);
    with_const!(SPAN = lookup.span, in [128] or 256 => lookup.translate::<SPAN>(s, input, output));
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
