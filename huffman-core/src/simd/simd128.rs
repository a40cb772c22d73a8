//! The primitives on WebAssembly's 128-bit vectors: one lane.

pub(super) use super::vector::always_enabled as enable;
use super::vector::{Isa, Shuffles, loads_and_stores, primitives};
use core::arch::wasm32::*;

type V = v128;

/// A module either has these instructions or not, so this file is compiled only with them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd128;

impl Isa for Simd128 {
    type Vector = V;
    type Narrow = Self;

    loads_and_stores!();

    primitives! {
        fn narrow() -> Self { Self }
        fn and(a: V, b: V) -> V { v128_and(a, b) }
        fn or(a: V, b: V) -> V { v128_or(a, b) }
        fn xor(a: V, b: V) -> V { v128_xor(a, b) }
        fn add(a: V, b: V) -> V { u8x16_add(a, b) }
        fn sub(a: V, b: V) -> V { u8x16_sub(a, b) }
        fn add_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => u8x16_add(a, b),
                2 => u16x8_add(a, b),
                4 => u32x4_add(a, b),
                _ => u64x2_add(a, b),
            }
        }
        fn sub_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => u8x16_sub(a, b),
                2 => u16x8_sub(a, b),
                4 => u32x4_sub(a, b),
                _ => u64x2_sub(a, b),
            }
        }
        fn shift_left(a: V, bits: u32) -> V { u64x2_shl(a, bits) }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            if SIZE == 2 { u16x8_shr(a, bits) } else { u64x2_shr(a, bits) }
        }
        fn low_to_top(a: V) -> V { u16x8_shl(a, 7) }
        fn negative(a: V) -> V { i8x16_lt(a, i8x16_splat(0)) }
        fn shuffle(table: V, indices: V) -> V { u8x16_swizzle(table, indices) }
        fn zip(size: usize, a: V, b: V) -> [V; 2] {
            match size {
                1 => [
                    u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
                    u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
                ],
                2 => [
                    u16x8_shuffle::<0, 8, 1, 9, 2, 10, 3, 11>(a, b),
                    u16x8_shuffle::<4, 12, 5, 13, 6, 14, 7, 15>(a, b),
                ],
                4 => [u32x4_shuffle::<0, 4, 1, 5>(a, b), u32x4_shuffle::<2, 6, 3, 7>(a, b)],
                _ => [u64x2_shuffle::<0, 2>(a, b), u64x2_shuffle::<1, 3>(a, b)],
            }
        }
        fn pack_fours(a: V, bits: u32) -> V {
            // Each odd byte is worth 256, and should be worth `1 << bits`.
            let excess = u16x8_mul(u16x8_shr(a, 8), u16x8_splat(256 - (1 << bits)));
            i32x4_dot_i16x8(u16x8_sub(a, excess), i32x4_splat(1 | 1 << (16 + 2 * bits)))
        }
    }
}

impl Shuffles for Simd128 {
    primitives! {
        fn add_pairs(a: V, b: V) -> V { u16x8_add(a, b) }
        fn mul<SIZE>(a: V, b: V) -> V { if SIZE == 2 { u16x8_mul(a, b) } else { u32x4_mul(a, b) } }
        fn at_least(bytes: &[u8; 64], pivot: u8) -> u64 {
            let mut bits = 0;
            for (index, a) in bytemuck::cast::<_, [V; 4]>(*bytes).into_iter().enumerate() {
                bits |= u64::from(u8x16_bitmask(u8x16_ge(a, u8x16_splat(pivot)))) << (16 * index);
            }
            bits
        }
        fn look_up<ROWS>(rows: &[V; ROWS], indices: V) -> V {
            // An index past its row gives zero.
            let mut entries = u8x16_swizzle(rows[0], indices);
            for (&row, start) in rows[1..].iter().zip([16, 32, 48]) {
                entries = v128_or(entries, u8x16_swizzle(row, u8x16_sub(indices, u8x16_splat(start))));
            }
            entries
        }
    }
}
