//! XXH3-64 for long inputs on AVX2 and AVX-512, as the xxHash 0.8 specification defines it.
//!
//! The crate `twox-hash` serves every other case, and the tests hold this file to its values. It
//! has no AVX-512 code, and its AVX2 loop is slower: this one sums each block apart from the
//! accumulators, so that the next block need not wait for their scrambling, and it swaps
//! neighbouring words once for each block, where the specification does so for each stripe.

use super::vector::{Isa, NOTHING, Words};
use crate::tabulate::tabulate;

/// XXH3 has other formulas for shorter inputs.
pub(super) const MIN_LEN: usize = 241;

/// The bytes that are mixed in at once: a 64-bit word for each of the eight accumulators.
const STRIPE: usize = 64;
/// The bytes between two scramblings of the accumulators.
const BLOCK: usize = 16 * STRIPE;

type Secret = [u8; 192];
/// The eight accumulators. If one vector holds them all, the second is unused.
type Accumulators<S> = [<S as Isa>::Vector; 2];

/// The specification's default secret, as little-endian words.
#[rustfmt::skip]
const SECRET: [u64; 24] = [
    0xbe4b_a423_396c_feb8, 0x1cad_21f7_2c81_017c, 0xdb97_9083_e96d_d4de, 0x1f67_b3b7_a4a4_4072,
    0x78e5_c0cc_4ee6_79cb, 0x2172_ffcc_7dd0_5a82, 0x8e24_43f7_7446_08b8, 0x4c26_3a81_e690_35e0,
    0xcb00_c391_bb52_283c, 0xa32e_531b_8b65_d088, 0x4ef9_0da2_9748_6471, 0xd8ac_dea9_46ef_1938,
    0x3f34_9ce3_3f76_faa8, 0x1d4f_0bc7_c7bb_dcf9, 0x3159_b4cd_4be0_518a, 0x6473_78d9_c97e_9fc8,
    0xc3eb_d334_83ac_c5ea, 0xeb63_13fa_ffa0_81c5, 0x49da_f0b7_51dd_0d17, 0x9e68_d429_2655_16d3,
    0xfca1_477d_58be_162b, 0xce31_d07a_d1b8_f88f, 0x2804_1695_8f3a_cb45, 0x7e40_4bbb_cafb_d7af,
];

/// Where in the secret the keys begin. Those of a block's stripes begin at 0, 8, 16 and so on.
const SCRAMBLE_KEY: usize = 128;
const LAST_STRIPE_KEY: usize = 121;
const MERGE_KEY: usize = 11;

const PRIME32_1: u64 = 0x9e37_79b1;
const PRIME64_1: u64 = 0x9e37_79b1_85eb_ca87;
const AVALANCHE_PRIME: u64 = 0x1656_6791_9e37_79f9;

#[rustfmt::skip]
const INITIAL_ACCUMULATORS: [u64; 8] = [
    0xc2b2_ae3d, PRIME64_1, 0xc2b2_ae3d_27d4_eb4f, 0x1656_67b1_9e37_79f9,
    0x85eb_ca77_c2b2_ae63, 0x85eb_ca77, 0x27d4_eb2f_1656_67c5, PRIME32_1,
];

/// Hashes at least [`MIN_LEN`] bytes.
#[inline(always)]
pub(super) fn hash<S: Words>(s: S, bytes: &[u8], seed: u64) -> u64 {
    let secret = seeded_secret(seed);
    let mut state: [u8; STRIPE] = bytemuck::cast(INITIAL_ACCUMULATORS);
    let mut accumulators = [s.load(&state), s.load(&state[STRIPE - S::BYTES..])];

    // The last stripe is the last 64 bytes, so it may overlap those before. It is never in a block.
    let (blocks, rest) = bytes[..bytes.len() - 1].as_chunks::<BLOCK>();
    for block in blocks {
        accumulate(s, &mut accumulators, block, &secret);
        scramble(s, &mut accumulators, &secret[SCRAMBLE_KEY..]);
    }
    for (stripes, key) in [(rest, 0), (&bytes[bytes.len() - STRIPE..], LAST_STRIPE_KEY)] {
        accumulate(s, &mut accumulators, stripes, &secret[key..]);
    }

    for (vector, bytes) in accumulators.into_iter().zip(state.chunks_exact_mut(S::BYTES)) {
        s.store(vector, bytes);
    }
    merge(&state, &secret, bytes.len())
}

#[inline(always)]
fn seeded_secret(seed: u64) -> Secret {
    let mut secret = [0; _];
    for (index, word) in secret.as_chunks_mut().0.iter_mut().enumerate() {
        let offset = if index % 2 == 0 { seed } else { seed.wrapping_neg() };
        *word = SECRET[index].wrapping_add(offset).to_le_bytes();
    }
    secret
}

/// Mixes in each whole stripe of `bytes`, of which there are at most a block's.
#[inline(always)]
fn accumulate<S: Words>(s: S, accumulators: &mut Accumulators<S>, bytes: &[u8], keys: &[u8]) {
    let swap_neighbours: &[u8; 64] = &const { tabulate![i in 64 => ((i % S::LANE) ^ 8) as u8] };
    let (mut products, mut sums) = ([s.splat::<1>(0); 2], [s.splat::<1>(0); 2]);
    for (index, stripe) in bytes.as_chunks::<STRIPE>().0.iter().enumerate() {
        for k in 0..STRIPE / S::BYTES {
            let words = s.load(&stripe[k * S::BYTES..]);
            let keyed = s.xor(words, s.load(&keys[8 * index + k * S::BYTES..]));
            let product = s.mul_low_halves(keyed, s.shift_right::<8>(keyed, 32));
            (products[k], sums[k]) =
                (s.add_words(products[k], product), s.add_words(sums[k], words));
        }
    }
    for k in 0..STRIPE / S::BYTES {
        let swapped = s.shuffle(sums[k], s.load(swap_neighbours));
        accumulators[k] = s.add_words(accumulators[k], s.add_words(products[k], swapped));
    }
}

/// Replaces each accumulator `a` by `(a ^ a >> 47 ^ key) * PRIME32_1`.
#[inline(always)]
fn scramble<S: Words>(s: S, accumulators: &mut Accumulators<S>, keys: &[u8]) {
    let shift_left_32: &[u8; 64] =
        &const { tabulate![i in 64 => if i % 8 < 4 { NOTHING } else { (i % S::LANE - 4) as u8 }] };
    let prime = s.splat::<8>(PRIME32_1);
    for (a, keys) in accumulators.iter_mut().zip(keys[..STRIPE].chunks_exact(S::BYTES)) {
        let mixed = s.xor(s.xor(*a, s.load(keys)), s.shift_right::<8>(*a, 47));
        let high = s.mul_low_halves(s.shift_right::<8>(mixed, 32), prime);
        *a = s.add_words(s.mul_low_halves(mixed, prime), s.shuffle(high, s.load(shift_left_32)));
    }
}

/// Folds the accumulators of `len` bytes into their hash.
#[inline(never)]
fn merge(accumulators: &[u8; STRIPE], secret: &Secret, len: usize) -> u64 {
    let word = |bytes: &[u8], index: usize| u64::from_le_bytes(bytes.as_chunks().0[index]);
    let keyed = |index| u128::from(word(accumulators, index) ^ word(&secret[MERGE_KEY..], index));
    let mut hash = (len as u64).wrapping_mul(PRIME64_1);
    for pair in 0..4 {
        let product = keyed(2 * pair) * keyed(2 * pair + 1);
        hash = hash.wrapping_add(product as u64 ^ (product >> 64) as u64);
    }
    hash = (hash ^ hash >> 37).wrapping_mul(AVALANCHE_PRIME);
    hash ^ hash >> 32
}
