//! Codebooks from given lengths or codewords. Each way ends in a check that the codewords form a prefix code.

use super::dealer::Dealer;
use super::memory::{Buffer, Memory};
use super::{CodeError, Codebook, Codeword, MAX_CODE_LEN, check_alphabet};

#[cfg(feature = "alloc")]
impl Codebook<'static> {
    /// The canonical code with these lengths, as in DEFLATE and HPACK: shorter codewords come first,
    /// and equal lengths go in symbol order. Length 0 means no codeword. The code may be incomplete.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let book = Codebook::from_lengths(&[2, 1, 0, 2])?;
    /// assert_eq!(format!("{book:?}"), "{1: 0, 0: 10, 3: 11}");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_lengths(lengths: &[u8]) -> Result<Self, CodeError> {
        Self::canonical(lengths.len(), lengths.iter().copied(), Memory::Allocator)
    }

    /// The code with `counts[i]` codewords of `i + 1` bits, dealt in order to `symbols`, as in JPEG.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let book = Codebook::from_length_counts(&[0u8, 2, 1], &[7u8, 3, 5])?;
    /// assert_eq!(format!("{book:?}"), "{7: 00, 3: 01, 5: 100}");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_length_counts<C, S>(counts: &[C], symbols: &[S]) -> Result<Self, CodeError>
    where
        C: Copy + Into<u32>,
        S: Copy + Into<u32>,
    {
        Self::counted(counts, symbols, Memory::Allocator)
    }

    /// The code with exactly these codewords. The alphabet ends at the largest symbol.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let clash = Codebook::from_codewords(&[(0, "01".parse()?), (1, "0".parse()?)]).unwrap_err();
    /// assert_eq!(clash.to_string(), "code 0 of symbol 1 is a prefix of code 01 of symbol 0");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_codewords(codes: &[(u32, Codeword)]) -> Result<Self, CodeError> {
        let alphabet = alphabet_len(codes.iter().map(|code| code.0))?;
        Self::explicit(alphabet, codes.iter().copied().map(Ok), Memory::Allocator)
    }
}

impl<'a> Codebook<'a> {
    /// `from_lengths` in a workspace of [`import_workspace_len`](Self::import_workspace_len).
    pub fn from_lengths_in(lengths: &[u8], workspace: &'a mut [u64]) -> Result<Self, CodeError> {
        Self::canonical(
            lengths.len(),
            lengths.iter().copied(),
            Self::memory(lengths.len(), workspace)?,
        )
    }

    /// `from_length_counts` in a workspace of [`import_workspace_len`](Self::import_workspace_len).
    pub fn from_length_counts_in<C: Copy + Into<u32>, S: Copy + Into<u32>>(
        counts: &[C],
        symbols: &[S],
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        let alphabet = alphabet_len(symbols.iter().map(|&symbol| symbol.into()))?;
        Self::counted(counts, symbols, Self::memory(alphabet, workspace)?)
    }

    /// `from_codewords` in a workspace of [`import_workspace_len`](Self::import_workspace_len).
    pub fn from_codewords_in(
        codes: &[(u32, Codeword)],
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        let alphabet = alphabet_len(codes.iter().map(|code| code.0))?;
        Self::explicit(alphabet, codes.iter().copied().map(Ok), Self::memory(alphabet, workspace)?)
    }

    pub(crate) fn memory(
        alphabet: usize,
        workspace: &'a mut [u64],
    ) -> Result<Memory<'a>, CodeError> {
        check_alphabet(alphabet)?;
        Memory::within(workspace, Self::import_workspace_len(alphabet))
    }

    /// `lengths` yields a length for each symbol of the alphabet.
    pub(crate) fn canonical(
        alphabet: usize,
        lengths: impl Iterator<Item = u8> + Clone,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        check_alphabet(alphabet)?;
        let mut counts = [0u32; MAX_CODE_LEN as usize];
        for length in lengths.clone().filter(|&length| length != 0) {
            *counts.get_mut(usize::from(length) - 1).ok_or(CodeError::TooLong)? += 1;
        }
        let mut dealer = Dealer::new(counts)?;
        let mut codewords = memory.filled(alphabet, Self::NO_CODE)?;
        let mut order = memory.filled(counts.iter().sum::<u32>() as usize, 0)?;
        let ranked = &mut *order;
        for ((symbol, slot), length) in (0..).zip(&mut *codewords).zip(lengths) {
            if length != 0 {
                let (rank, code) = dealer.deal(length);
                (*slot, ranked[rank]) = (code.0, symbol);
            }
        }
        Ok(Self { codewords, order })
    }

    fn counted<C: Copy + Into<u32>, S: Copy + Into<u32>>(
        counts: &[C],
        symbols: &[S],
        memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        let mut padded = [0; MAX_CODE_LEN as usize];
        for (index, &count) in counts.iter().enumerate().filter(|&(_, &count)| count.into() != 0) {
            *padded.get_mut(index).ok_or(CodeError::TooLong)? = count.into();
        }
        let (expected, found) = (padded.into_iter().map(u64::from).sum(), symbols.len() as u64);
        if expected != found {
            return Err(CodeError::CountMismatch { expected, found });
        }
        let symbols = symbols.iter().map(|&symbol| symbol.into());
        let alphabet = alphabet_len(symbols.clone())?;
        let mut dealer = Dealer::new(padded)?;
        let lengths = (1..).zip(padded).flat_map(|(length, count)| (0..count).map(move |_| length));
        let codes =
            symbols.zip(lengths).map(|(symbol, length)| Ok((symbol, dealer.deal(length).1)));
        Self::explicit(alphabet, codes, memory)
    }

    /// `codes` yields only symbols below `alphabet`, which has passed [`check_alphabet`].
    pub(crate) fn explicit(
        alphabet: usize,
        codes: impl Iterator<Item = Result<(u32, Codeword), CodeError>>,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        let mut codewords = memory.filled(alphabet, Self::NO_CODE)?;
        for code in codes {
            let (symbol, code) = code?;
            if core::mem::replace(&mut codewords[symbol as usize], code.0) != Self::NO_CODE {
                return Err(CodeError::DuplicateSymbol { symbol });
            }
        }
        let book = Self { order: sort_by_codeword(&codewords, memory)?, codewords };

        // In dictionary order, whatever starts with a codeword comes straight after it.
        let clashes = |&((_, a), (_, b)): &((u32, Codeword), (u32, Codeword))| {
            a.shared_bits(b.aligned()) == a.length()
        };
        let clash = book.iter().zip(book.iter().skip(1)).find(clashes);
        clash.map_or(Ok(book), |(prefix, other)| Err(CodeError::Clash { prefix, other }))
    }
}

fn sort_by_codeword<'a>(
    codewords: &[u64],
    mut memory: Memory<'a>,
) -> Result<Buffer<'a, u32>, CodeError> {
    let used = (0..).zip(codewords).filter(|&(_, &code)| code != Codebook::NO_CODE);
    let mut order = memory.filled(used.clone().count(), 0)?;
    order.iter_mut().zip(used).for_each(|(slot, (symbol, _))| *slot = symbol);
    order.sort_unstable_by_key(|&symbol| (codewords[symbol as usize], symbol));
    Ok(order)
}

/// The size of the smallest alphabet that holds these symbols.
pub(super) fn alphabet_len(
    symbols: impl ExactSizeIterator<Item = u32>,
) -> Result<usize, CodeError> {
    check_alphabet(symbols.len())?;
    let alphabet = symbols.max().map_or(0, |largest| (largest as usize).saturating_add(1));
    check_alphabet(alphabet).map(|()| alphabet)
}
