//! A table with an entry for every byte, in four registers.

use crate::simd::vector::Masks;

pub(super) struct Lookup<S: Masks>([[S::Vector; 2]; 2]);

impl<S: Masks> Lookup<S> {
    #[inline(always)]
    pub fn new(s: S, table: &[u8; 256]) -> Self {
        Self([
            [s.load(table), s.load(&table[64..])],
            [s.load(&table[128..]), s.load(&table[192..])],
        ])
    }

    #[inline(always)]
    pub fn get(&self, s: S, bytes: S::Vector) -> S::Vector {
        s.select(bytes, s.permute_pair(self.0[0], bytes), s.permute_pair(self.0[1], bytes))
    }
}

#[inline(always)]
pub fn translate<S: Masks>(s: S, table: &[u8; 256], input: &[u8], output: &mut [u8]) {
    let lookup = Lookup::new(s, table);
    let ((inputs, last), (outputs, last_output)) =
        (input.as_chunks::<64>(), output.as_chunks_mut::<64>());
    for (input, output) in inputs.iter().zip(outputs) {
        s.store(lookup.get(s, s.load(input)), output);
    }
    if !last.is_empty() {
        s.store_few(lookup.get(s, s.load_few(last)), last_output);
    }
}
