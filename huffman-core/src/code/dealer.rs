//! The codewords that follow from a set of lengths.

use super::{CodeError, Codeword, MAX_CODE_LEN};

/// Deals out canonical codewords: consecutive within a length, the shorter lengths first.
pub(super) struct Dealer {
    /// For each length from 1, the next codeword.
    codewords: [Codeword; MAX_CODE_LEN as usize],
    /// For each length from 1, the next codeword's place in dictionary order.
    ranks: [u32; MAX_CODE_LEN as usize],
}

impl Dealer {
    /// `counts` holds the number of codewords of each length from 1, at most `MAX_SYMBOLS` in all.
    pub(super) fn new(counts: [u32; MAX_CODE_LEN as usize]) -> Result<Self, CodeError> {
        let mut dealer = Self { codewords: [Codeword(0); _], ranks: [0; _] };
        let (mut bits, mut rank) = (0u64, 0);
        let longest = counts.iter().rposition(|&count| count != 0).map_or(0, |index| index + 1);
        for (index, &count) in counts[..longest].iter().enumerate() {
            let length = index as u8 + 1;
            dealer.codewords[index] = Codeword(bits << (64 - length) | u64::from(length));
            dealer.ranks[index] = rank;
            bits += u64::from(count);
            if bits > 1 << length {
                return Err(CodeError::Overfull { length });
            }
            (bits, rank) = (2 * bits, rank + count);
        }
        Ok(dealer)
    }

    #[inline]
    pub(super) fn deal(&mut self, length: u8) -> (usize, Codeword) {
        let index = usize::from(length) - 1;
        let (rank, code) = (self.ranks[index], self.codewords[index]);
        self.ranks[index] += 1;
        self.codewords[index] = Codeword(code.0.wrapping_add(1 << (64 - length)));
        (rank as usize, code)
    }
}
