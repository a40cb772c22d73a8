//! The primitives on NEON: one lane.

use super::vector::{Isa, Lane, primitives, single_lane};
use crate::table::table;
use bytemuck::cast;
use core::arch::aarch64::*;

type V = uint8x16_t;

/// This file is compiled only for targets that always have NEON.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

impl Isa for Neon {
    type Vector = V;
    type Narrow = Self;
    const LANES: usize = 1;

    #[inline(always)]
    fn enable<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        kernel(self)
    }

    single_lane!();

    primitives! {
        fn and(a: V, b: V) -> V { vandq_u8(a, b) }
        fn or(a: V, b: V) -> V { vorrq_u8(a, b) }
        fn xor(a: V, b: V) -> V { veorq_u8(a, b) }
        fn add<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => vaddq_u8(a, b),
                2 => cast(vaddq_u16(cast(a), cast(b))),
                4 => cast(vaddq_u32(cast(a), cast(b))),
                _ => cast(vaddq_u64(cast(a), cast(b))),
            }
        }
        fn sub<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => vsubq_u8(a, b),
                2 => cast(vsubq_u16(cast(a), cast(b))),
                4 => cast(vsubq_u32(cast(a), cast(b))),
                _ => cast(vsubq_u64(cast(a), cast(b))),
            }
        }
        fn mul<SIZE>(a: V, b: V) -> V {
            match SIZE {
                2 => cast(vmulq_u16(cast(a), cast(b))),
                _ => cast(vmulq_u32(cast(a), cast(b))),
            }
        }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            match SIZE {
                2 => cast(vshlq_u16(cast(a), vdupq_n_s16(-(bits as i16)))),
                4 => cast(vshlq_u32(cast(a), vdupq_n_s32(-(bits as i32)))),
                _ => cast(vshlq_u64(cast(a), vdupq_n_s64(-i64::from(bits)))),
            }
        }
        fn shift_left<SIZE>(a: V, bits: u32) -> V {
            match SIZE {
                2 => cast(vshlq_u16(cast(a), vdupq_n_s16(bits as i16))),
                4 => cast(vshlq_u32(cast(a), vdupq_n_s32(bits as i32))),
                _ => cast(vshlq_u64(cast(a), vdupq_n_s64(bits.into()))),
            }
        }
        fn negative(a: V) -> V { vcltzq_s8(cast(a)) }
        fn shuffle(table: V, indices: V) -> V {
            vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8f)))
        }
        fn zip(a: V, b: V) -> [V; 2] { [vzip1q_u8(a, b), vzip2q_u8(a, b)] }
        fn at_least(a: V, pivot: u8) -> u32 {
            const WEIGHTS: Lane = table![i in 16 => 1 << (i % 8)];
            let bits = vandq_u8(vcgeq_u8(a, vdupq_n_u8(pivot)), cast(WEIGHTS));
            u32::from(vaddv_u8(vget_low_u8(bits))) | u32::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
        fn pack_fours(a: V, bits: u32) -> V {
            // even + (odd << bits) is (even + odd) + odd * (2^bits - 1).
            let pairs = vmlaq_n_u16(vpaddlq_u8(a), vshrq_n_u16(cast(a), 8), (1 << bits) - 1);
            let odd = vshrq_n_u32(cast(pairs), 16);
            cast(vmlaq_n_u32(vpaddlq_u16(pairs), odd, (1 << (2 * bits)) - 1))
        }
    }
}
