//! DEFLATE's canonical codes.
//!
//! A `Codebook` would not do: it cannot be a constant, as the fixed code must be with no allocator,
//! and its codewords are not reversed.

use crate::code::{lengths_workspace_len, limited_lengths_in};

/// The symbol after the 256 literals. Those beyond it stand for repeats, and are never used.
pub(super) const END_OF_BLOCK: usize = 256;
/// One less than DEFLATE allows, so that four codewords fit a word.
pub(super) const MAX_CODE_LEN: u8 = 14;
pub(super) const SYMBOLS: usize = END_OF_BLOCK + 1;
/// The fixed code also has codewords for the unused symbols, which shift the others.
const FIXED_SYMBOLS: usize = 288;

/// A canonical code.
pub(super) struct Code<const N: usize = FIXED_SYMBOLS> {
    pub lengths: [u8; N],
    /// Reversed, because a codeword is sent from its top bit.
    codewords: [u16; N],
}

impl Code {
    /// The code that needs no description.
    pub const FIXED: Self = {
        let mut lengths = [0; FIXED_SYMBOLS];
        let mut symbol = 0;
        while symbol < FIXED_SYMBOLS {
            lengths[symbol] = match symbol {
                144..256 => 9,
                256..280 => 7,
                _ => 8,
            };
            symbol += 1;
        }
        Self::from_lengths(lengths)
    };
}

impl<const N: usize> Code<N> {
    /// The best code of at most `limit` bits, which is enough for so many `weights`.
    pub fn optimal(weights: &[u32], limit: u8) -> Self {
        let mut lengths = [0; N];
        let workspace = &mut [0; lengths_workspace_len(SYMBOLS)];
        limited_lengths_in(weights, limit, &mut lengths[..weights.len()], workspace)
            .expect("the limit and the workspace suit the alphabet");
        Self::from_lengths(lengths)
    }

    const fn from_lengths(lengths: [u8; N]) -> Self {
        // Codewords are aligned to the top of 16 bits. `next[length]` first sums the code space
        // that the length before it takes, and then becomes the length's next free codeword.
        let mut next = [0u32; MAX_CODE_LEN as usize + 2];
        let mut symbol = 0;
        while symbol < N {
            if lengths[symbol] > 0 {
                next[lengths[symbol] as usize + 1] += 1 << (16 - lengths[symbol]);
            }
            symbol += 1;
        }
        let mut length = 1;
        while length < next.len() {
            next[length] += next[length - 1];
            length += 1;
        }
        let mut codewords = [0; N];
        let mut symbol = 0;
        while symbol < N {
            let length = lengths[symbol] as usize;
            if length > 0 {
                codewords[symbol] = (next[length] as u16).reverse_bits();
                next[length] += 1 << (16 - length);
            }
            symbol += 1;
        }
        Self { lengths, codewords }
    }

    /// The bits of a symbol's codeword, and how many they are.
    #[inline(always)]
    pub fn get(&self, symbol: usize) -> (u64, u32) {
        (self.codewords[symbol].into(), self.lengths[symbol].into())
    }

    /// The bits that symbols take if they occur this often.
    pub fn bits_for(&self, weights: &[u32]) -> u32 {
        weights.iter().zip(&self.lengths).map(|(&weight, &length)| weight * u32::from(length)).sum()
    }
}
