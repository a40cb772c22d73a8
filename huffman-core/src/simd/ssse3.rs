//! The primitives on SSSE3: one lane.

use super::vector::{Isa, Lane, primitives, single_lane};
#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

type V = __m128i;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ssse3(());

impl Ssse3 {
    pub(super) fn detect() -> Option<Self> {
        cpufeatures::new!(features, "sse3", "ssse3", "popcnt");
        features::get().then_some(Self(()))
    }
}

impl Isa for Ssse3 {
    type Vector = V;
    type Narrow = Self;
    const LANES: usize = 1;

    #[inline(always)]
    fn enable<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        #[target_feature(enable = "ssse3,popcnt")]
        fn enabled<R>(isa: Ssse3, kernel: impl FnOnce(Ssse3) -> R) -> R {
            kernel(isa)
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(self, kernel) }
    }

    single_lane!();

    primitives! {
        fn and(a: V, b: V) -> V { _mm_and_si128(a, b) }
        fn or(a: V, b: V) -> V { _mm_or_si128(a, b) }
        fn xor(a: V, b: V) -> V { _mm_xor_si128(a, b) }
        fn add<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm_add_epi8(a, b),
                2 => _mm_add_epi16(a, b),
                4 => _mm_add_epi32(a, b),
                _ => _mm_add_epi64(a, b),
            }
        }
        fn sub<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm_sub_epi8(a, b),
                2 => _mm_sub_epi16(a, b),
                4 => _mm_sub_epi32(a, b),
                _ => _mm_sub_epi64(a, b),
            }
        }
        fn mul<SIZE>(a: V, b: V) -> V {
            if SIZE == 2 {
                return _mm_mullo_epi16(a, b);
            }
            let even = _mm_mul_epu32(a, b);
            let odd = _mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(b, 32));
            _mm_unpacklo_epi32(_mm_shuffle_epi32(even, 0b1000), _mm_shuffle_epi32(odd, 0b1000))
        }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            let bits = _mm_cvtsi32_si128(bits as i32);
            match SIZE {
                2 => _mm_srl_epi16(a, bits),
                4 => _mm_srl_epi32(a, bits),
                _ => _mm_srl_epi64(a, bits),
            }
        }
        fn shift_left<SIZE>(a: V, bits: u32) -> V {
            let bits = _mm_cvtsi32_si128(bits as i32);
            match SIZE {
                2 => _mm_sll_epi16(a, bits),
                4 => _mm_sll_epi32(a, bits),
                _ => _mm_sll_epi64(a, bits),
            }
        }
        fn negative(a: V) -> V { _mm_cmpgt_epi8(_mm_setzero_si128(), a) }
        fn shuffle(table: V, indices: V) -> V { _mm_shuffle_epi8(table, indices) }
        fn zip(a: V, b: V) -> [V; 2] { [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)] }
        fn at_least(a: V, pivot: u8) -> u32 {
            let reached = _mm_cmpeq_epi8(_mm_max_epu8(a, _mm_set1_epi8(pivot as i8)), a);
            _mm_movemask_epi8(reached) as u32
        }
        fn pack_fours(a: V, bits: u32) -> V {
            let pairs = _mm_maddubs_epi16(a, _mm_set1_epi16(1 | 1 << (8 + bits)));
            _mm_madd_epi16(pairs, _mm_set1_epi32(1 | 1 << (16 + 2 * bits)))
        }
    }
}
