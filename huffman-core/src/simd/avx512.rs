//! The primitives on AVX-512 with VBMI2, as in Ice Lake, Zen 4 and later: one lane of 64 bytes.
//!
//! Only the merging forms of compress and expand are used, and only between registers. On Zen 4
//! the zeroing forms wait for their destination, and those that touch memory are microcoded.

use super::avx2::Avx2;
use super::vector::{Isa, Masks, Words, loads_and_stores, primitives};
use super::x86::*;
use crate::tabulate::tabulate;
use bytemuck::cast;

type V = __m512i;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        cpufeatures::new!(
            features,
            "fma",
            "avx512f",
            "avx512cd",
            "avx512bw",
            "avx512vl",
            "avx512vbmi",
            "avx512vbmi2",
            "avx512bitalg",
            "gfni"
        );
        Avx2::detect().filter(|_| features::get()).map(|_| Self(()))
    }
}

/// Calls `$kernel`, compiled for AVX-512 with all that is inlined into it.
macro_rules! enable {
    ($isa:expr, $kernel:expr) => {{
        use $crate::simd::avx512::Avx512;
        #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,avx512bitalg")]
        #[target_feature(enable = "avx512cd,gfni,bmi2,popcnt")]
        fn avx512<R>(isa: Avx512, kernel: impl FnOnce(Avx512) -> R) -> R {
            kernel(isa)
        }
        #[inline(always)]
        fn call<R>(isa: Avx512, kernel: impl FnOnce(Avx512) -> R) -> R {
            // SAFETY: `isa` proves that `detect` found these features.
            unsafe { avx512(isa, kernel) }
        }
        call($isa, $kernel)
    }};
}
pub(super) use enable;

/// The two permutations that zip pieces of `1 << k` bytes.
static ZIPS: [[[u8; 64]; 2]; 6] = tabulate![k in 6 => tabulate![half in 2 => tabulate![i in 64 => {
    let (piece, within) = (i >> k, i % (1 << k));
    (64 * (piece % 2) + 32 * half + ((piece / 2) << k) + within) as u8
}]]];

impl Isa for Avx512 {
    type Vector = V;
    type Narrow = Self;
    const LANE: usize = 64;

    loads_and_stores!();

    primitives! {
        fn narrow() -> Self { Self(()) }
        fn and(a: V, b: V) -> V { _mm512_and_si512(a, b) }
        fn or(a: V, b: V) -> V { _mm512_or_si512(a, b) }
        fn xor(a: V, b: V) -> V { _mm512_xor_si512(a, b) }
        fn add(a: V, b: V) -> V { _mm512_add_epi8(a, b) }
        fn sub(a: V, b: V) -> V { _mm512_sub_epi8(a, b) }
        fn add_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm512_add_epi8(a, b),
                2 => _mm512_add_epi16(a, b),
                4 => _mm512_add_epi32(a, b),
                _ => _mm512_add_epi64(a, b),
            }
        }
        fn sub_as<SIZE>(a: V, b: V) -> V {
            match SIZE {
                1 => _mm512_sub_epi8(a, b),
                2 => _mm512_sub_epi16(a, b),
                4 => _mm512_sub_epi32(a, b),
                _ => _mm512_sub_epi64(a, b),
            }
        }
        fn shift_left(a: V, bits: u32) -> V { _mm512_sll_epi64(a, _mm_cvtsi32_si128(bits as i32)) }
        fn shift_right<SIZE>(a: V, bits: u32) -> V {
            let bits = _mm_cvtsi32_si128(bits as i32);
            if SIZE == 2 { _mm512_srl_epi16(a, bits) } else { _mm512_srl_epi64(a, bits) }
        }
        fn low_to_top(a: V) -> V { _mm512_slli_epi16(a, 7) }
        fn negative(a: V) -> V {
            // Every row of this bit matrix picks the top bit. It needs no trip through a mask.
            _mm512_gf2p8affine_epi64_epi8::<0>(a, _mm512_set1_epi8(i8::MIN))
        }
        fn select(choice: V, a: V, b: V) -> V {
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(choice), a, b)
        }
        fn shuffle(table: V, indices: V) -> V {
            // Index 64 is the first of the zeros. LLVM would make a mask cost an instruction more.
            let indices = _mm512_min_epu8(indices, _mm512_set1_epi8(64));
            _mm512_permutex2var_epi8(table, indices, _mm512_setzero_si512())
        }
        fn zip(size: usize, a: V, b: V) -> [V; 2] {
            let [first, last] = ZIPS[size.ilog2() as usize];
            [_mm512_permutex2var_epi8(a, cast(first), b), _mm512_permutex2var_epi8(a, cast(last), b)]
        }
        fn pack_fours(a: V, bits: u32) -> V {
            let pairs = _mm512_maddubs_epi16(a, _mm512_set1_epi16(1 | 1 << (8 + bits)));
            _mm512_madd_epi16(pairs, _mm512_set1_epi32(1 | 1 << (16 + 2 * bits)))
        }
    }
}

impl Masks for Avx512 {
    #[inline(always)]
    fn load_few(self, bytes: &[u8]) -> V {
        // SAFETY: `self` proves the instruction, which touches only the bytes under its mask.
        unsafe { _mm512_maskz_loadu_epi8(super::low_bits(bytes.len()), bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn store_few(self, vector: V, bytes: &mut [u8]) {
        let mask = super::low_bits(bytes.len());
        // SAFETY: as in `load_few`.
        unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), mask, vector) }
    }

    primitives! {
        fn at_least(a: V, b: V) -> u64 { _mm512_cmpge_epu8_mask(a, b) }
        fn compress(rest: V, mask: u64, a: V) -> V { _mm512_mask_compress_epi8(rest, mask, a) }
        fn expand(rest: V, mask: u64, a: V) -> V { _mm512_mask_expand_epi8(rest, mask, a) }
        fn permute(table: V, indices: V) -> V { _mm512_permutexvar_epi8(indices, table) }
        fn permute_pair(table: [V; 2], indices: V) -> V {
            _mm512_permutex2var_epi8(table[0], indices, table[1])
        }
        fn bits_at(words: V, offsets: V) -> V { _mm512_multishift_epi64_epi8(offsets, words) }
        fn count_columns(a: V) -> V {
            // Each eight bytes are a bit matrix, and byte `i` of the constant picks its column `i`.
            let columns = _mm512_set1_epi64(0x8040_2010_0804_0201_u64 as i64);
            _mm512_popcnt_epi8(_mm512_gf2p8affine_epi64_epi8::<0>(columns, a))
        }
    }
}

impl Words for Avx512 {
    primitives! {
        fn add_words(a: V, b: V) -> V { _mm512_add_epi64(a, b) }
        fn mul_low_halves(a: V, b: V) -> V { _mm512_mul_epu32(a, b) }
    }
}
