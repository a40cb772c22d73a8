//! Writing bits.
//!
//! Every write stores a whole word and then steps over the bytes it completed, so nothing branches
//! on a length. In bulk, four codewords are joined and stored as one.

mod bytes;

use core::fmt;

use super::{BitOrder, Symbol};
use crate::code::{CodeError, Codebook, Codeword, MAX_CODE_LEN};

/// Writes codewords and raw bits into a byte slice.
///
/// It may overwrite bytes of the slice beyond those that [`finish`](Self::finish) returns. After an
/// error, everything before the symbol or field at fault has been written.
///
/// ```
/// use huffman_core::bits::{BitOrder, BitWriter};
/// use huffman_core::code::Codebook;
///
/// let mut workspace = [0; Codebook::import_workspace_len(3)];
/// let book = Codebook::from_lengths_in(&[1, 2, 2], &mut workspace)?;
/// let mut buffer = [0; 1];
/// let mut writer = BitWriter::new(&mut buffer, BitOrder::MsbFirst);
/// writer.write_symbol(&book, 1)?;
/// writer.write_bits(6, 4)?;
/// writer.align(true);
/// assert_eq!(writer.finish(), [0b10_0110_11]);
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
pub struct BitWriter<'a> {
    bytes: &'a mut [u8],
    order: BitOrder,
    cursor: Cursor,
}

#[derive(Clone, Copy, Default)]
struct Cursor {
    /// The number of whole bytes written.
    at: usize,
    /// The bits of the unfinished byte at the top, then zeros. They are in the slice too.
    pending: u64,
    /// How many bits are pending: 0 to 7 between writes.
    used: u32,
}

impl Cursor {
    /// Appends the top `length` bits of `bits`, whose others are zero, and returns the word to store.
    #[inline(always)]
    fn append(&mut self, bits: u64, length: u32) -> u64 {
        let (word, used) = (self.pending | bits >> self.used, self.used + length);
        *self =
            Self { at: self.at + used as usize / 8, pending: word << (used & 56), used: used % 8 };
        word
    }

    /// Writes the symbols with one store. Writes nothing if one has no code, if together they are too
    /// long, or if there is less than a word of room.
    #[inline(always)]
    fn write_group<S: Symbol>(
        &mut self,
        group: &[S],
        codewords: &[u64],
        bytes: &mut [u8],
        order: BitOrder,
    ) -> Option<()> {
        let (mut bits, mut sum) = (0u64, 0u64);
        for &symbol in group.iter().rev() {
            let code = *codewords.get(symbol.into() as usize)?;
            bits = code | bits.wrapping_shr(code as u32);
            sum = sum.wrapping_add(code);
        }
        let length = u32::from(Codeword(sum).length());
        let slot = bytes.get_mut(self.at..self.at + 8)?;
        // The length bytes were shifted in too, but only ever into the low byte.
        let bits = Codeword(bits).aligned();
        (length <= MAX_CODE_LEN.into())
            .then(|| slot.copy_from_slice(&order.store(self.append(bits, length))))
    }
}

impl<'a> BitWriter<'a> {
    /// Starts at the beginning of `bytes`. [`Codebook::encoded_bits`] says how much room symbols take.
    #[inline]
    pub fn new(bytes: &'a mut [u8], order: BitOrder) -> Self {
        Self { bytes, order, cursor: Cursor::default() }
    }

    /// The number of bits written.
    #[inline]
    pub fn position(&self) -> u64 {
        self.cursor.at as u64 * 8 + u64::from(self.cursor.used)
    }

    /// Writes the low `count` bits of `value`, at most [`MAX_CODE_LEN`].
    #[inline]
    pub fn write_bits(&mut self, value: u64, count: u8) -> Result<(), CodeError> {
        let bits = match (count, self.order) {
            (0, _) => return Ok(()),
            _ if count > MAX_CODE_LEN => return Err(CodeError::TooLong),
            (_, BitOrder::MsbFirst) => value << (64 - count),
            (_, BitOrder::LsbFirst) => value.reverse_bits() & !(u64::MAX >> count),
        };
        self.put(bits, count)
    }

    /// Writes the codeword of one symbol.
    #[inline]
    pub fn write_symbol(&mut self, book: &Codebook<'_>, symbol: u32) -> Result<(), CodeError> {
        let code = book.get(symbol).ok_or(CodeError::NoCode { symbol })?;
        self.put(code.aligned(), code.length())
    }

    /// Writes the codeword of each symbol, several times faster than one by one.
    #[inline]
    pub fn write_symbols<S: Symbol>(
        &mut self,
        book: &Codebook<'_>,
        symbols: &[S],
    ) -> Result<(), CodeError> {
        let rest = self.write_groups(book, symbols);
        if rest.is_empty() { Ok(()) } else { self.write_awkward(book, rest) }
    }

    /// Fills the rest of the current byte with this bit.
    #[inline]
    pub fn align(&mut self, fill: bool) {
        let padded =
            self.write_bits(if fill { u64::MAX } else { 0 }, (8 - self.cursor.used as u8) % 8);
        debug_assert!(padded.is_ok(), "a byte that has been started is inside the slice");
    }

    /// Returns the bytes written, the last padded with zeros.
    #[inline]
    pub fn finish(self) -> &'a [u8] {
        &self.bytes[..self.cursor.at + usize::from(self.cursor.used != 0)]
    }

    /// Writes until a group does not suit [`Cursor::write_group`]. Returns the symbols from there on.
    #[inline(always)]
    fn write_groups<'s, S: Symbol>(&mut self, book: &Codebook<'_>, symbols: &'s [S]) -> &'s [S] {
        // A copy of the loop for each order.
        match self.order {
            BitOrder::MsbFirst => self.write_groups_in(BitOrder::MsbFirst, book, symbols),
            BitOrder::LsbFirst => self.write_groups_in(BitOrder::LsbFirst, book, symbols),
        }
    }

    #[inline(always)]
    fn write_groups_in<'s, S: Symbol>(
        &mut self,
        order: BitOrder,
        book: &Codebook<'_>,
        mut symbols: &'s [S],
    ) -> &'s [S] {
        let mut cursor = self.cursor;
        let (bytes, codewords) = (&mut *self.bytes, &*book.codewords);
        while let Some((group, after)) = symbols.split_first_chunk::<GROUP>()
            && cursor.write_group(group, codewords, bytes, order).is_some()
        {
            symbols = after;
        }
        if symbols.len() < GROUP && cursor.write_group(symbols, codewords, bytes, order).is_some() {
            symbols = &[];
        }
        self.cursor = cursor;
        symbols
    }

    /// Writes one symbol with care each time that groups get stuck.
    #[inline(never)]
    fn write_awkward<S: Symbol>(
        &mut self,
        book: &Codebook<'_>,
        mut symbols: &[S],
    ) -> Result<(), CodeError> {
        while let Some((&first, after)) = symbols.split_first() {
            self.write_symbol(book, first.into())?;
            symbols = self.write_groups(book, after);
        }
        Ok(())
    }

    #[inline]
    fn put(&mut self, bits: u64, length: u8) -> Result<(), CodeError> {
        let mut cursor = self.cursor;
        let word = self.order.store(cursor.append(bits, length.into()));
        let room = &mut self.bytes[self.cursor.at..];
        if let Some(slot) = room.first_chunk_mut() {
            *slot = word;
        } else {
            let touched = (self.cursor.used as usize + usize::from(length)).div_ceil(8);
            room.get_mut(..touched)
                .ok_or(CodeError::OutputTooSmall)?
                .copy_from_slice(&word[..touched]);
        }
        self.cursor = cursor;
        Ok(())
    }
}

/// The number of codewords stored at once.
const GROUP: usize = 4;
const _: () =
    assert!(GROUP as u64 * Codebook::NO_CODE < 256, "a group's lengths are added in a byte");

impl Codebook<'_> {
    /// The number of bits that these symbols take.
    pub fn encoded_bits<S: Symbol>(&self, symbols: &[S]) -> Result<u64, CodeError> {
        symbols.iter().map(|&symbol| symbol.into()).try_fold(0, |bits, symbol| {
            Ok(bits + u64::from(self.get(symbol).ok_or(CodeError::NoCode { symbol })?.length()))
        })
    }
}

impl fmt::Debug for BitWriter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut writer = f.debug_struct("BitWriter");
        writer
            .field("order", &self.order)
            .field("position", &self.position())
            .finish_non_exhaustive()
    }
}
