//! A validated prefix code, and the questions it answers.

use core::fmt;

use super::memory::{Buffer, words};
use super::{Codeword, capped, lengths_workspace_len};

/// A prefix code: a codeword for some of the symbols from 0 up, none the start of another.
///
/// A [`BitWriter`](crate::bits::BitWriter) encodes with it, and a [`Decoder`](crate::bits::Decoder)
/// is made from it. It never changes, so threads can share it. The lifetime is that of the
/// workspace; a codebook that owns its memory is a `Codebook<'static>`.
pub struct Codebook<'a> {
    /// For each symbol, a packed [`Codeword`] or `NO_CODE`.
    pub(crate) codewords: Buffer<'a, u64>,
    /// The symbols that have a codeword, in the order of their codewords.
    pub(crate) order: Buffer<'a, u32>,
}

impl Codebook<'_> {
    /// Stands for the codeword of a symbol that has none. Its length byte exceeds any real one.
    pub(crate) const NO_CODE: u64 = super::MAX_CODE_LEN as u64 + 1;

    /// The workspace that suits every `_in` constructor, in `u64`s. `alphabet_len` is the largest
    /// symbol plus 1, however few symbols have a codeword.
    pub const fn workspace_len(alphabet_len: usize) -> usize {
        // The codebook itself reuses the room in which its lengths were worked out.
        words::<u8>(capped(alphabet_len)) + lengths_workspace_len(alphabet_len)
    }

    /// The smaller workspace that is enough where the lengths or codewords are given.
    pub const fn import_workspace_len(alphabet_len: usize) -> usize {
        capped(alphabet_len) + words::<u32>(capped(alphabet_len))
    }

    /// The size of the alphabet, including symbols that have no codeword.
    pub fn alphabet_len(&self) -> usize {
        self.codewords.len()
    }

    /// The codeword of a symbol, if it has one.
    #[inline]
    pub fn get(&self, symbol: u32) -> Option<Codeword> {
        self.codewords
            .get(symbol as usize)
            .filter(|&&code| code != Self::NO_CODE)
            .map(|&code| Codeword(code))
    }

    /// The symbols that have a codeword, in dictionary order of the codewords, which is the
    /// left-first order of the code's tree.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, Codeword)> + Clone {
        let codewords = &*self.codewords;
        self.order.iter().map(|&symbol| (symbol, Codeword(codewords[symbol as usize])))
    }

    /// The length of the longest codeword, or 0 if there is none.
    pub fn max_length(&self) -> u8 {
        self.iter().map(|(_, code)| code.length()).max().unwrap_or(0)
    }

    /// Whether every long enough string of bits starts with a codeword.
    pub fn is_complete(&self) -> bool {
        self.iter().map(|(_, code)| 1u64 << (63 - code.length())).sum::<u64>() == 1 << 63
    }
}

impl PartialEq<Codebook<'_>> for Codebook<'_> {
    fn eq(&self, other: &Codebook<'_>) -> bool {
        *self.codewords == *other.codewords
    }
}

impl Eq for Codebook<'_> {}

impl fmt::Debug for Codebook<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
