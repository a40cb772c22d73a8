//! Reading bits, a field or a symbol at a time.

use core::fmt;

use super::{BitOrder, Decoder};
use crate::code::{CodeError, MAX_CODE_LEN};

/// Reads codewords and raw bits from a byte slice.
///
/// After an error it stands at the start of the symbol or field at fault.
///
/// ```
/// use huffman_core::bits::{BitOrder, BitReader, Decoder, TableSize};
/// use huffman_core::code::Codebook;
///
/// let mut book = [0; Codebook::import_workspace_len(3)];
/// let book = Codebook::from_lengths_in(&[1, 2, 2], &mut book)?;
/// let mut tables = [0; Decoder::workspace_len(3, TableSize::Small)];
/// let decoder = Decoder::new_in(&book, TableSize::Small, &mut tables)?;
///
/// let mut reader = BitReader::new(&[0b10_0110_11], BitOrder::MsbFirst);
/// assert_eq!(reader.read_symbol(&decoder)?, 1);
/// assert_eq!(reader.read_bits(4)?, 6);
/// assert_eq!(reader.remaining(), 2);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
#[derive(Clone)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    order: BitOrder,
    /// The last eight bytes, or all if there are fewer, at the bottom of a word.
    tail: u64,
    /// In bits. It never passes `end`.
    pub(super) position: u64,
    pub(super) end: u64,
}

impl<'a> BitReader<'a> {
    /// Starts at the beginning of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8], order: BitOrder) -> Self {
        let last = bytes.last_chunk().copied().unwrap_or_else(|| {
            let mut last = [0; 8];
            last[8 - bytes.len()..].copy_from_slice(bytes);
            last
        });
        Self { bytes, order, tail: order.load(last), position: 0, end: bytes.len() as u64 * 8 }
    }

    /// Ends the stream after at most `bits` more bits, so that padding is not read.
    #[inline]
    #[must_use]
    pub fn take(mut self, bits: u64) -> Self {
        self.end = self.position + bits.min(self.remaining());
        self
    }

    /// The number of bits read.
    #[inline]
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The number of bits left.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.end - self.position
    }

    /// Reads a field of `count` bits, at most [`MAX_CODE_LEN`].
    #[inline]
    pub fn read_bits(&mut self, count: u8) -> Result<u64, CodeError> {
        if count > MAX_CODE_LEN {
            return Err(CodeError::TooLong);
        }
        let field = self.window(self.position) & !(u64::MAX >> count);
        self.advance(count)?;
        Ok(match self.order {
            BitOrder::MsbFirst => field.rotate_left(count.into()),
            BitOrder::LsbFirst => field.reverse_bits(),
        })
    }

    /// Reads one codeword and returns its symbol.
    #[inline]
    pub fn read_symbol(&mut self, decoder: &Decoder<'_>) -> Result<u32, CodeError> {
        let (window, position) = (self.window(self.position), self.position);
        match decoder.find(window) {
            Some((symbol, length)) => self.advance(length).map(|()| symbol),
            None if decoder.could_continue(window, self.remaining()) => {
                Err(CodeError::OutOfBits { position })
            }
            None => Err(CodeError::InvalidBits { position }),
        }
    }

    /// Skips the rest of the current byte.
    #[inline]
    pub fn align(&mut self) {
        self.position = self.position.next_multiple_of(8).min(self.end);
    }

    #[inline]
    fn advance(&mut self, count: u8) -> Result<(), CodeError> {
        if u64::from(count) > self.remaining() {
            return Err(CodeError::OutOfBits { position: self.position });
        }
        self.position += u64::from(count);
        Ok(())
    }

    /// At least 57 bits from `position` on, at the top of a word, then zeros. Past the slice, zeros.
    #[inline(always)]
    pub(super) fn window(&self, position: u64) -> u64 {
        self.whole_window(position).unwrap_or_else(|| {
            let left = (self.bytes.len() as u64 * 8).saturating_sub(position);
            self.tail << 1 << (63 - left)
        })
    }

    /// The same, if a whole word is left in the slice.
    #[inline(always)]
    pub(super) fn whole_window(&self, position: u64) -> Option<u64> {
        let at = (position / 8) as usize;
        let bytes = self.bytes.get(at..at + 8)?.first_chunk()?;
        Some(self.order.load(*bytes) << (position % 8))
    }
}

impl fmt::Debug for BitReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut reader = f.debug_struct("BitReader");
        reader.field("order", &self.order).field("position", &self.position);
        reader.field("end", &self.end).finish_non_exhaustive()
    }
}
