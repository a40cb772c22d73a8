//! The primitives on NEON: one lane.
//!
//! A lookup reaches up to four registers here. Bits are counted only in vectors, so a word's bytes
//! are all counted at once.

pub(super) use super::vector::always_enabled as enable;
use super::vector::{Isa, Lane, Shuffles, loads_and_stores, primitives};
use crate::tabulate::tabulate;
use bytemuck::cast;
use core::arch::aarch64::*;
use core::ops::Range;

type V = uint8x16_t;

/// This file is compiled only for targets that always have NEON.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

impl Isa for Neon {
    type Vector = V;
    type Narrow = Self;

    loads_and_stores!();

    primitives! {
        fn narrow() -> Self { Self }
        fn and(a: V, b: V) -> V { vandq_u8(a, b) }
        fn or(a: V, b: V) -> V { vorrq_u8(a, b) }
        fn xor(a: V, b: V) -> V { veorq_u8(a, b) }
        fn add(a: V, b: V) -> V { vaddq_u8(a, b) }
        fn sub(a: V, b: V) -> V { vsubq_u8(a, b) }
        fn add_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => vaddq_u8(a, b),
                2 => cast(vaddq_u16(cast(a), cast(b))),
                4 => cast(vaddq_u32(cast(a), cast(b))),
                _ => cast(vaddq_u64(cast(a), cast(b))),
            }
        }
        fn sub_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => vsubq_u8(a, b),
                2 => cast(vsubq_u16(cast(a), cast(b))),
                4 => cast(vsubq_u32(cast(a), cast(b))),
                _ => cast(vsubq_u64(cast(a), cast(b))),
            }
        }
        fn shift_left(a: V, bits: u32) -> V { cast(vshlq_u64(cast(a), vdupq_n_s64(bits.into()))) }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            match SIZE {
                2 => cast(vshlq_u16(cast(a), vdupq_n_s16(-(bits as i16)))),
                _ => cast(vshlq_u64(cast(a), vdupq_n_s64(-i64::from(bits)))),
            }
        }
        fn low_to_top(a: V) -> V { vshlq_n_u8(a, 7) }
        fn negative(a: V) -> V { vcltzq_s8(cast(a)) }
        fn blend(choice: V, a: V, b: V) -> V { vbslq_u8(choice, b, a) }
        fn shuffle(table: V, indices: V) -> V { vqtbl1q_u8(table, indices) }
        fn zip(size: usize, a: V, b: V) -> [V; 2] {
            match size {
                1 => [vzip1q_u8(a, b), vzip2q_u8(a, b)],
                2 => cast([vzip1q_u16(cast(a), cast(b)), vzip2q_u16(cast(a), cast(b))]),
                4 => cast([vzip1q_u32(cast(a), cast(b)), vzip2q_u32(cast(a), cast(b))]),
                _ => cast([vzip1q_u64(cast(a), cast(b)), vzip2q_u64(cast(a), cast(b))]),
            }
        }
        fn pack_fours(a: V, bits: u32) -> V {
            // even + (odd << bits) is (even + odd) + odd * (2^bits - 1).
            let pairs = vmlaq_n_u16(vpaddlq_u8(a), vshrq_n_u16(cast(a), 8), (1 << bits) - 1);
            let odd = vshrq_n_u32(cast(pairs), 16);
            cast(vmlaq_n_u32(vpaddlq_u16(pairs), odd, (1 << (2 * bits)) - 1))
        }
    }
}

impl Shuffles for Neon {
    primitives! {
        fn add_pairs(a: V, b: V) -> V { cast(vaddq_u16(cast(a), cast(b))) }
        fn mul<SIZE>(a: V, b: V) -> V {
            match SIZE {
                2 => cast(vmulq_u16(cast(a), cast(b))),
                _ => cast(vmulq_u32(cast(a), cast(b))),
            }
        }
        fn at_least(bytes: &[u8; 64], pivot: u8) -> u64 {
            const WEIGHTS: Lane = tabulate![i in 16 => 1 << (i % 8)];
            let bits = |a: V| vandq_u8(vcgeq_u8(a, vdupq_n_u8(pivot)), cast(WEIGHTS));
            let [a, b, c, d] = cast::<_, [V; 4]>(*bytes);
            let fours = vpaddq_u8(vpaddq_u8(bits(a), bits(b)), vpaddq_u8(bits(c), bits(d)));
            cast(vget_low_u8(vpaddq_u8(fours, fours)))
        }
        fn count_ones(word: &[u8; 8], bytes: Range<usize>) -> usize {
            // The calls for one word share this.
            let counts = cast::<_, u64>(vcnt_u8(cast(*word))).to_le_bytes();
            counts[bytes].iter().map(|&count| usize::from(count)).sum()
        }
        fn ones_in_byte(word: u64, byte: usize, _isolated: usize) -> usize {
            Self.count_ones(&word.to_le_bytes(), byte..byte + 1)
        }
        fn shuffle_into(others: V, table: V, indices: V) -> V { vqtbx1q_u8(others, table, indices) }
        fn look_up<ROWS>(rows: &[V; ROWS], indices: V) -> V {
            match rows[..] {
                [a, b, c, d] => vqtbl4q_u8(uint8x16x4_t(a, b, c, d), indices),
                [a, b] => vqtbl2q_u8(uint8x16x2_t(a, b), indices),
                _ => vqtbl1q_u8(rows[0], indices),
            }
        }
    }
}
