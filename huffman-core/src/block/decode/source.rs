//! Reads the fields of nodes.

use crate::Damage;
use crate::block::node::field_len;
use crate::simd::number::get_any;

/// The part of a coding that is still to be read.
pub(super) struct Source<'c>(pub &'c [u8]);

impl<'c> Source<'c> {
    pub fn take(&mut self, len: usize) -> Result<&'c [u8], Damage> {
        self.0.split_off(..len).ok_or(Damage::Length)
    }

    pub fn byte(&mut self) -> Result<u8, Damage> {
        self.0.split_off_first().copied().ok_or(Damage::Length)
    }

    /// A number that is at most `max` if it is valid.
    pub fn field(&mut self, max: usize) -> Result<usize, Damage> {
        let bytes = self.take(field_len(max))?;
        Ok(bytes.iter().rfold(0, |value, &byte| value << 8 | usize::from(byte)))
    }

    /// A number of `len` bytes, which are at most 8.
    pub fn number(&mut self, len: usize) -> Result<u64, Damage> {
        self.take(len).map(get_any)
    }

    /// A number that cuts `len` into two parts, neither empty.
    pub fn cut(&mut self, len: usize) -> Result<usize, Damage> {
        let cut = self.field(len)?;
        if (1..len).contains(&cut) { Ok(cut) } else { Err(Damage::Length) }
    }

    /// The bits of a branch or a group, which stand for `len` bytes. If `nested`, they are a node.
    #[inline(always)]
    pub fn payload(&mut self, nested: bool, len: usize) -> Result<&'c [u8], Damage> {
        let coded_len = if nested { self.cut(len)? } else { len };
        self.take(coded_len)
    }

    /// Reads at least two ascending symbols into the start of `symbols`, and returns them.
    ///
    /// They are written as the gaps between them, in a Rice code: `gap >> gap_bits` zeros, a one,
    /// and the low bits of the gap.
    pub fn symbol_set<'s>(
        &mut self,
        gap_bits: u8,
        symbols: &'s mut [u8],
    ) -> Result<&'s [u8], Damage> {
        let count = usize::from(self.byte()?) + 1;
        let symbols = symbols.get_mut(..count).filter(|_| count > 1).ok_or(Damage::Table)?;
        let (mut position, mut next, mut bits, mut loaded) = (0, 0, 0_u64, 0);
        for symbol in &mut *symbols {
            // A window serves until a codeword may reach past what was loaded.
            if position + (bits.leading_zeros() + 8) as usize > loaded {
                bits = window(self.0, position);
                while bits >> 32 == 0 && next < 256 {
                    (position, next) = (position + 32, next + (32 << gap_bits));
                    bits = window(self.0, position);
                }
                loaded = position + 57;
            }
            let zeros = bits.leading_zeros() % 64;
            let low = (bits << zeros >> (63 - gap_bits)) as u32 ^ 1 << gap_bits;
            next += zeros << gap_bits | low;
            *symbol = u8::try_from(next).map_err(|_| Damage::Table)?;
            let len = zeros + 1 + u32::from(gap_bits);
            (next, position, bits) = (next + 1, position + len as usize, bits.wrapping_shl(len));
        }
        let bytes = self.take(position.div_ceil(8))?;
        if ends_at(bytes, position) { Ok(symbols) } else { Err(Damage::Table) }
    }
}

/// At least 57 bits from bit `position` on, first bit highest. Zeros follow the end of `bytes`.
#[inline]
pub(super) fn window(bytes: &[u8], position: usize) -> u64 {
    let rest = bytes.get(position / 8..).unwrap_or_default();
    let word = match rest.first_chunk() {
        Some(&eight) => u64::from_be_bytes(eight),
        None => rest.iter().rfold(0, |word, &byte| word >> 8 | u64::from(byte) << 56),
    };
    word << (position % 8)
}

/// Whether all that `bytes` hold after bit `position` is zeros to fill the last byte.
pub(super) fn ends_at(bytes: &[u8], position: usize) -> bool {
    bytes.len() == position.div_ceil(8) && window(bytes, position) == 0
}
