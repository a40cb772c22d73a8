//! The primitives on SSSE3: one lane.

use super::vector::{Isa, Shuffles, loads_and_stores, opaque, primitives};
use super::x86::{self, *};

type V = __m128i;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ssse3(());

impl Ssse3 {
    pub(super) fn detect() -> Option<Self> {
        cpufeatures::new!(features, "sse3", "ssse3", "popcnt");
        features::get().then_some(Self(()))
    }
}

/// Calls `$kernel`, compiled for SSSE3 with all that is inlined into it.
macro_rules! enable {
    ($isa:expr, $kernel:expr) => {{
        use $crate::simd::ssse3::Ssse3;
        #[target_feature(enable = "ssse3,popcnt")]
        fn ssse3<R>(isa: Ssse3, kernel: impl FnOnce(Ssse3) -> R) -> R {
            kernel(isa)
        }
        #[inline(always)]
        fn call<R>(isa: Ssse3, kernel: impl FnOnce(Ssse3) -> R) -> R {
            // SAFETY: `isa` proves that `detect` found these features.
            unsafe { ssse3(isa, kernel) }
        }
        call($isa, $kernel)
    }};
}
pub(super) use enable;

impl Isa for Ssse3 {
    type Vector = V;
    type Narrow = Self;

    loads_and_stores!();

    primitives! {
        fn narrow() -> Self { Self(()) }
        fn and(a: V, b: V) -> V { _mm_and_si128(a, b) }
        fn or(a: V, b: V) -> V { _mm_or_si128(a, b) }
        fn xor(a: V, b: V) -> V { _mm_xor_si128(a, b) }
        fn add(a: V, b: V) -> V { _mm_add_epi8(a, b) }
        fn sub(a: V, b: V) -> V { _mm_sub_epi8(a, b) }
        fn add_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm_add_epi8(a, b),
                2 => _mm_add_epi16(a, b),
                4 => _mm_add_epi32(a, b),
                _ => _mm_add_epi64(a, b),
            }
        }
        fn sub_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm_sub_epi8(a, b),
                2 => _mm_sub_epi16(a, b),
                4 => _mm_sub_epi32(a, b),
                _ => _mm_sub_epi64(a, b),
            }
        }
        fn shift_left(a: V, bits: u32) -> V { _mm_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            let bits = _mm_cvtsi32_si128(bits as i32);
            if SIZE == 2 { _mm_srl_epi16(a, bits) } else { _mm_srl_epi64(a, bits) }
        }
        fn low_to_top(a: V) -> V { _mm_slli_epi16(a, 7) }
        fn negative(a: V) -> V { _mm_cmpgt_epi8(_mm_setzero_si128(), a) }
        fn shuffle(table: V, indices: V) -> V { _mm_shuffle_epi8(table, indices) }
        fn zip(size: usize, a: V, b: V) -> [V; 2] {
            match size {
                1 => [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)],
                2 => [_mm_unpacklo_epi16(a, b), _mm_unpackhi_epi16(a, b)],
                4 => [_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b)],
                _ => [_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)],
            }
        }
        fn pack_fours(a: V, bits: u32) -> V {
            let pairs = _mm_maddubs_epi16(a, _mm_set1_epi16(1 | 1 << (8 + bits)));
            _mm_madd_epi16(pairs, _mm_set1_epi32(1 | 1 << (16 + 2 * bits)))
        }
    }
}

impl Shuffles for Ssse3 {
    primitives! {
        fn add_pairs(a: V, b: V) -> V { _mm_add_epi16(a, b) }
        fn mul<SIZE>(a: V, b: V) -> V {
            if SIZE == 2 {
                return _mm_mullo_epi16(a, b);
            }
            let even = _mm_mul_epu32(a, b);
            let odd = _mm_mul_epu32(_mm_srli_epi64(a, 32), _mm_srli_epi64(b, 32));
            _mm_unpacklo_epi32(_mm_shuffle_epi32(even, 0b1000), _mm_shuffle_epi32(odd, 0b1000))
        }
        fn at_least(bytes: &[u8; 64], pivot: u8) -> u64 {
            let mut bits = 0;
            for (index, a) in bytemuck::cast::<_, [V; 4]>(*bytes).into_iter().enumerate() {
                let reached = _mm_cmpeq_epi8(_mm_max_epu8(a, _mm_set1_epi8(pivot as i8)), a);
                bits |= (opaque(_mm_movemask_epi8(reached) as u32 as usize) as u64) << (16 * index);
            }
            bits
        }
    }

    #[inline(always)]
    fn rows<const ROWS: usize>(self, entries: &[u8]) -> [V; ROWS] {
        x86::rows(self, entries)
    }

    #[inline(always)]
    fn look_up<const ROWS: usize>(self, rows: &[V; ROWS], indices: V) -> V {
        x86::look_up(self, rows, indices)
    }
}
