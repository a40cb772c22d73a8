//! The primitives of `avx512.rs` in plain loops, so that the logic of the kernels that use them can
//! be tested and fuzzed on a CPU that lacks them.

use super::number::{get, get_any, put, put_any};
pub(super) use super::vector::always_enabled as enable;
use super::vector::{Isa, Masks, loads_and_stores};
use core::array::from_fn;

type V = [u8; 64];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Model;

fn bytewise(a: V, b: V, operation: impl Fn(u8, u8) -> u8) -> V {
    from_fn(|i| operation(a[i], b[i]))
}

fn pairwise<const SIZE: usize>(mut a: V, b: V, operation: impl Fn(u64, u64) -> u64) -> V {
    for (a, b) in a.as_chunks_mut::<SIZE>().0.iter_mut().zip(b.as_chunks::<SIZE>().0) {
        *a = put(operation(get(a), get(b)));
    }
    a
}

/// Changes each little-endian integer of `size` bytes.
fn each_integer(mut a: V, size: usize, change: impl Fn(u64) -> u64) -> V {
    for integer in a.chunks_mut(size) {
        put_any(change(get_any(integer)), integer);
    }
    a
}

fn places_under(mask: u64) -> impl Iterator<Item = usize> {
    (0..64).filter(move |place| mask >> place & 1 == 1)
}

impl Isa for Model {
    type Vector = V;
    type Narrow = Self;
    const LANE: usize = 64;

    fn narrow(self) -> Self {
        self
    }

    loads_and_stores!();

    fn and(self, a: V, b: V) -> V {
        bytewise(a, b, |a, b| a & b)
    }

    fn or(self, a: V, b: V) -> V {
        bytewise(a, b, |a, b| a | b)
    }

    fn xor(self, a: V, b: V) -> V {
        bytewise(a, b, |a, b| a ^ b)
    }

    fn add(self, a: V, b: V) -> V {
        bytewise(a, b, u8::wrapping_add)
    }

    fn sub(self, a: V, b: V) -> V {
        bytewise(a, b, u8::wrapping_sub)
    }

    fn add_as<const SIZE: usize>(self, a: V, b: V) -> V {
        pairwise::<SIZE>(a, b, u64::wrapping_add)
    }

    fn sub_as<const SIZE: usize>(self, a: V, b: V) -> V {
        pairwise::<SIZE>(a, b, u64::wrapping_sub)
    }

    fn shift_left(self, a: V, bits: u32) -> V {
        each_integer(a, 8, |value| value << bits)
    }

    fn shift_right<const SIZE: usize>(self, a: V, bits: u32) -> V {
        each_integer(a, SIZE, |value| value >> bits)
    }

    fn low_to_top(self, a: V) -> V {
        each_integer(a, 2, |value| value << 7)
    }

    fn negative(self, a: V) -> V {
        a.map(|byte| (byte as i8 >> 7) as u8)
    }

    fn shuffle(self, table: V, indices: V) -> V {
        indices.map(|index| if index < 0x80 { table[usize::from(index)] } else { 0 })
    }

    fn zip(self, size: usize, a: V, b: V) -> [V; 2] {
        [0, 32].map(|half| from_fn(|i| [a, b][i / size % 2][half + i / size / 2 * size + i % size]))
    }

    fn pack_fours(self, a: V, bits: u32) -> V {
        each_integer(a, 4, |four| (0..4).map(|k| (four >> (8 * k) & 0xff) << (bits * k)).sum())
    }
}

impl Masks for Model {
    fn load_few(self, bytes: &[u8]) -> V {
        let mut vector = [0; 64];
        vector[..bytes.len()].copy_from_slice(bytes);
        vector
    }

    fn store_few(self, vector: V, bytes: &mut [u8]) {
        bytes.copy_from_slice(&vector[..bytes.len()]);
    }

    fn at_least(self, a: V, b: V) -> u64 {
        (0..64).map(|i| u64::from(a[i] >= b[i]) << i).sum()
    }

    fn compress(self, mut rest: V, mask: u64, a: V) -> V {
        places_under(mask).enumerate().for_each(|(to, from)| rest[to] = a[from]);
        rest
    }

    fn expand(self, mut rest: V, mask: u64, a: V) -> V {
        places_under(mask).enumerate().for_each(|(from, to)| rest[to] = a[from]);
        rest
    }

    fn permute(self, table: V, indices: V) -> V {
        indices.map(|index| table[usize::from(index % 64)])
    }

    fn permute_pair(self, table: [V; 2], indices: V) -> V {
        indices.map(|index| table.as_flattened()[usize::from(index % 128)])
    }

    fn bits_at(self, words: V, offsets: V) -> V {
        from_fn(|i| (u64::from_le_bytes(words.as_chunks().0[i / 8]) >> offsets[i]) as u8)
    }

    fn count_columns(self, a: V) -> V {
        from_fn(|i| a[i / 8 * 8..][..8].iter().map(|byte| byte >> (i % 8) & 1).sum())
    }
}

#[cfg(x86_vectors)]
impl super::vector::Words for Model {
    fn add_words(self, a: V, b: V) -> V {
        let [a, b] = bytemuck::cast::<_, [[u64; 8]; 2]>([a, b]);
        bytemuck::cast::<[u64; 8], V>(from_fn(|i| a[i].wrapping_add(b[i])))
    }

    fn mul_low_halves(self, a: V, b: V) -> V {
        let [a, b] = bytemuck::cast::<_, [[u32; 16]; 2]>([a, b]);
        bytemuck::cast::<[u64; 8], V>(from_fn(|i| u64::from(a[2 * i]) * u64::from(b[2 * i])))
    }
}
