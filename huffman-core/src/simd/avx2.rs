//! The primitives on AVX2: two lanes.

use super::ssse3::Ssse3;
use super::vector::{Isa, Lane, Shuffles, Words, loads_and_stores, opaque, primitives};
use super::x86::{self, *};

type V = __m256i;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(Ssse3);

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        // Every feature that the compiler may use once `enable` has named its own.
        cpufeatures::new!(features, "sse4.1", "sse4.2", "avx", "avx2", "bmi2");
        Ssse3::detect().filter(|_| features::get()).map(Self)
    }
}

/// Calls `$kernel`, compiled for AVX2 with all that is inlined into it.
macro_rules! enable {
    ($isa:expr, $kernel:expr) => {{
        use $crate::simd::avx2::Avx2;
        #[target_feature(enable = "avx2,bmi2,popcnt")]
        fn avx2<R>(isa: Avx2, kernel: impl FnOnce(Avx2) -> R) -> R {
            kernel(isa)
        }
        #[inline(always)]
        fn call<R>(isa: Avx2, kernel: impl FnOnce(Avx2) -> R) -> R {
            // SAFETY: `isa` proves that `detect` found these features.
            unsafe { avx2(isa, kernel) }
        }
        call($isa, $kernel)
    }};
}
pub(super) use enable;

impl Isa for Avx2 {
    type Vector = V;
    type Narrow = Ssse3;
    const LANES: usize = 2;

    #[inline(always)]
    fn narrow(self) -> Ssse3 {
        self.0
    }

    loads_and_stores!();

    #[inline(always)]
    fn load_lanes<'a>(self, lane: impl Fn(usize) -> &'a [u8]) -> V {
        let (low, high) = (self.0.load(lane(0)), self.0.load(lane(1)));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set_m128i(high, low) }
    }

    #[inline(always)]
    fn store_lane(self, vector: V, index: usize, bytes: &mut [u8]) {
        bytes[..16].copy_from_slice(&bytemuck::cast::<V, [Lane; 2]>(vector)[index]);
    }

    primitives! {
        fn and(a: V, b: V) -> V { _mm256_and_si256(a, b) }
        fn or(a: V, b: V) -> V { _mm256_or_si256(a, b) }
        fn xor(a: V, b: V) -> V { _mm256_xor_si256(a, b) }
        fn add(a: V, b: V) -> V { _mm256_add_epi8(a, b) }
        fn sub(a: V, b: V) -> V { _mm256_sub_epi8(a, b) }
        fn add_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm256_add_epi8(a, b),
                2 => _mm256_add_epi16(a, b),
                4 => _mm256_add_epi32(a, b),
                _ => _mm256_add_epi64(a, b),
            }
        }
        fn sub_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm256_sub_epi8(a, b),
                2 => _mm256_sub_epi16(a, b),
                4 => _mm256_sub_epi32(a, b),
                _ => _mm256_sub_epi64(a, b),
            }
        }
        fn shift_left(a: V, bits: u32) -> V { _mm256_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn next_lane(a: V) -> V { _mm256_permute2x128_si256::<0x08>(a, a) }
        fn last_lane(a: V) -> V { _mm256_permute2x128_si256::<0x11>(a, a) }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            let bits = _mm_cvtsi32_si128(bits as i32);
            if SIZE == 2 { _mm256_srl_epi16(a, bits) } else { _mm256_srl_epi64(a, bits) }
        }
        fn low_to_top(a: V) -> V { _mm256_slli_epi16(a, 7) }
        fn negative(a: V) -> V { _mm256_cmpgt_epi8(_mm256_setzero_si256(), a) }
        fn select(choice: V, a: V, b: V) -> V { _mm256_blendv_epi8(a, b, choice) }
        fn shuffle(table: V, indices: V) -> V { _mm256_shuffle_epi8(table, indices) }
        fn zip(size: usize, a: V, b: V) -> [V; 2] {
            match size {
                1 => [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)],
                2 => [_mm256_unpacklo_epi16(a, b), _mm256_unpackhi_epi16(a, b)],
                4 => [_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)],
                _ => [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)],
            }
        }
        fn pack_fours(a: V, bits: u32) -> V {
            let pairs = _mm256_maddubs_epi16(a, _mm256_set1_epi16(1 | 1 << (8 + bits)));
            _mm256_madd_epi16(pairs, _mm256_set1_epi32(1 | 1 << (16 + 2 * bits)))
        }
    }
}

/// `_mm256_avg_epu8`. Where only its top bits are used, LLVM would widen that to 16-bit integers.
#[target_feature(enable = "avx2")]
#[inline]
fn average(a: V, b: V) -> V {
    let average;
    // SAFETY: the instruction is part of AVX2, and touches only these registers.
    unsafe {
        core::arch::asm!(
            "vpavgb {}, {}, {}", lateout(ymm_reg) average, in(ymm_reg) a, in(ymm_reg) b,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    average
}

impl Shuffles for Avx2 {
    primitives! {
        fn add_pairs(a: V, b: V) -> V { _mm256_add_epi16(a, b) }
        fn mul<SIZE>(a: V, b: V) -> V {
            if SIZE == 2 { _mm256_mullo_epi16(a, b) } else { _mm256_mullo_epi32(a, b) }
        }
        fn at_least(bytes: &[u8; 64], pivot: u8) -> u64 {
            // The average, which rounds up, of `a` and `255 - pivot` is 128 or more if `a >= pivot`.
            let (complement, mut bits) = (_mm256_set1_epi8(!pivot as i8), 0);
            for (index, a) in bytemuck::cast::<_, [V; 2]>(*bytes).into_iter().enumerate() {
                let reached = _mm256_movemask_epi8(average(a, complement));
                bits |= (opaque(reached as u32 as usize) as u64) << (32 * index);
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

impl Words for Avx2 {
    primitives! {
        fn add_words(a: V, b: V) -> V { _mm256_add_epi64(a, b) }
        fn mul_low_halves(a: V, b: V) -> V { _mm256_mul_epu32(a, b) }
    }
}
