//! Codebooks that are optimal for some counts or probabilities, under a limit on length.

use super::build::alphabet_len;
use super::lengths::fill_lengths;
use super::memory::Memory;
use super::weight::{Kind, Weigh};
use super::{CodeError, Codebook, Limit, Weight, check_alphabet};

#[cfg(feature = "alloc")]
impl Codebook<'static> {
    /// The optimal canonical code with no codeword over `limit` bits, where symbol `i` occurs
    /// `counts[i]` times. [`optimal_lengths`](super::optimal_lengths) has the rules.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let book = Codebook::from_counts(&[9, 0, 2, 3], 15)?;
    /// assert_eq!(format!("{book:?}"), "{0: 0, 2: 10, 3: 11}");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_counts(counts: &[u64], limit: u8) -> Result<Self, CodeError> {
        Self::from_weights(counts, limit)
    }

    /// As [`from_counts`](Self::from_counts), for probabilities, whose sum need not be 1.
    ///
    /// Needs the feature `alloc`.
    ///
    /// They are rounded to 2^-39 of the largest or finer, but never to zero. One that is negative,
    /// infinite or NaN is [`CodeError::BadWeight`].
    ///
    /// ```
    /// # use huffman_core::code::Codebook;
    /// let book = Codebook::from_probabilities(&[0.2, 0.7, 0.1], 15)?;
    /// assert_eq!(format!("{book:?}"), "{1: 0, 0: 10, 2: 11}");
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_probabilities(probabilities: &[f64], limit: u8) -> Result<Self, CodeError> {
        Self::from_weights(probabilities, limit)
    }

    /// As [`from_counts`](Self::from_counts), for `(symbol, count)` pairs such as
    /// [`tree::count`](crate::tree::count) makes. The alphabet ends at the largest symbol.
    ///
    /// Needs the feature `alloc`.
    ///
    /// ```
    /// # use huffman_core::{code::Codebook, tree};
    /// let book = Codebook::from_pairs(&tree::count("banana".bytes()), 15)?;
    /// assert_eq!(book.get(b'a'.into()), Some("0".parse()?));
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn from_pairs<S: Copy + Into<u32>>(
        pairs: &[(S, u64)],
        limit: u8,
    ) -> Result<Self, CodeError> {
        let symbols = pairs.iter().map(|pair| pair.0.into());
        Self::optimal_by_symbol(pairs, symbols, |pair| pair.1, limit, Memory::Allocator)
    }

    /// [`from_counts`](Self::from_counts), [`from_probabilities`](Self::from_probabilities) and
    /// [`from_pairs`](Self::from_pairs) in one, for any type of [`Weight`]. `limit` is a `u8`.
    ///
    /// Needs the feature `alloc`.
    pub fn from_weights<W>(
        weights: &[W],
        limit: Limit<W, impl Kind<W>>,
    ) -> Result<Self, CodeError> {
        Self::optimal(weights, limit, Memory::Allocator)
    }
}

impl<'a> Codebook<'a> {
    /// `from_counts` in a workspace of [`workspace_len`](Self::workspace_len).
    pub fn from_counts_in(
        counts: &[u64],
        limit: u8,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::from_weights_in(counts, limit, workspace)
    }

    /// `from_probabilities` in a workspace of [`workspace_len`](Self::workspace_len).
    pub fn from_probabilities_in(
        probabilities: &[f64],
        limit: u8,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::from_weights_in(probabilities, limit, workspace)
    }

    /// `from_pairs` in a workspace of [`workspace_len`](Self::workspace_len) for the largest symbol
    /// plus 1.
    pub fn from_pairs_in<S: Copy + Into<u32>>(
        pairs: &[(S, u64)],
        limit: u8,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        let symbols = pairs.iter().map(|pair| pair.0.into());
        let needed = Self::workspace_len(alphabet_len(symbols.clone())?.max(pairs.len()));
        let memory = Memory::within(workspace, needed)?;
        Self::optimal_by_symbol(pairs, symbols, |pair| pair.1, limit, memory)
    }

    /// `from_weights` in a workspace of [`workspace_len`](Self::workspace_len). For pairs, the
    /// alphabet ends at the largest symbol.
    pub fn from_weights_in<W>(
        weights: &[W],
        limit: Limit<W, impl Kind<W>>,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        let needed = Self::workspace_len(alphabet_of(weights)?.max(weights.len()));
        Self::optimal(weights, limit, Memory::within(workspace, needed)?)
    }

    fn optimal<K, W: Weight<K>>(
        weights: &[W],
        limit: u8,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        alphabet_of(weights)?;
        let count_of = Weigh::scale(weights.iter())?;
        if W::PAIRED {
            return Self::optimal_by_symbol(weights, symbols_of(weights), count_of, limit, memory);
        }
        let mut lengths = memory.filled(weights.len(), 0)?;
        fill_lengths(weights, count_of, limit, &mut lengths, memory.scratch())?;
        Self::canonical(weights.len(), lengths.iter().copied(), memory)
    }

    /// `symbols` yields the symbol of each of the `items`.
    fn optimal_by_symbol<T>(
        items: &[T],
        symbols: impl ExactSizeIterator<Item = u32> + Clone,
        count_of: impl Fn(&T) -> u64,
        limit: u8,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        const UNLISTED: u8 = u8::MAX;
        let alphabet = alphabet_len(symbols.clone())?;
        let mut by_item = memory.filled(items.len(), 0)?;
        fill_lengths(items, count_of, limit, &mut by_item, memory.scratch())?;

        let mut by_symbol = memory.filled(alphabet, UNLISTED)?;
        for (symbol, &length) in symbols.zip(&*by_item) {
            if core::mem::replace(&mut by_symbol[symbol as usize], length) != UNLISTED {
                return Err(CodeError::DuplicateSymbol { symbol });
            }
        }
        let lengths = by_symbol.iter().map(|&length| if length == UNLISTED { 0 } else { length });
        Self::canonical(alphabet, lengths, memory)
    }
}

fn symbols_of<K>(weights: &[impl Weight<K>]) -> impl ExactSizeIterator<Item = u32> + Clone {
    weights.iter().enumerate().map(|(position, weight)| weight.symbol(position as u32))
}

fn alphabet_of<K, W: Weight<K>>(weights: &[W]) -> Result<usize, CodeError> {
    check_alphabet(weights.len())?;
    if W::PAIRED { alphabet_len(symbols_of(weights)) } else { Ok(weights.len()) }
}
