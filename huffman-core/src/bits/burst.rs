//! A table that decodes several byte-sized symbols with one look-up.
//!
//! The table for k bits is, for each codeword that fits, the table for the bits after it with that
//! symbol put in front of every entry. Building up from k = 0 takes one shift and one addition per
//! entry, in loops that vectorise.

use crate::code::arena::{Arena, Buffer};
use crate::code::{CodeError, Codebook};

/// The number of bits that index the table.
pub(super) const BITS: u8 = 11;
const LEN: usize = 1 << BITS;

/// The table, and the smaller ones that it is built from.
pub(super) const WORKSPACE_LEN: usize = 2 * LEN;

const MAX_SYMBOLS: u8 = 6;

pub(super) type Table = [u64; LEN];

/// From the low byte up: the bits consumed, the number of symbols, and the symbols. All are zero if
/// the first codeword is too long, is unused, or does not stand for a byte.
#[derive(Clone, Copy)]
pub(super) struct Burst(pub(super) u64);

impl Burst {
    #[inline(always)]
    pub(super) fn length(self) -> u32 {
        (self.0 as u8).into()
    }

    #[inline(always)]
    pub(super) fn count(self) -> usize {
        ((self.0 >> 8) as u8).into()
    }

    /// The symbols, padded with zeros.
    #[inline(always)]
    pub(super) fn symbols(self) -> [u8; 8] {
        (self.0 >> 16).to_le_bytes()
    }

    /// Puts a symbol in front. There must be room.
    #[inline(always)]
    fn after(self, symbol: u32, length: u8) -> u64 {
        let head = u64::from(symbol) << 16 | 1 << 8 | u64::from(length);
        ((self.0 & !0xffff) << 8 | self.0 & 0xffff) + head
    }

    /// Drops the last symbol if there is no room for another.
    fn with_room(self, book: &Codebook<'_>) -> Self {
        if self.count() < MAX_SYMBOLS.into() {
            return self;
        }
        let length = book.codewords[(self.0 >> 56) as usize] & 0xff;
        Self((self.0 << 8 >> 8) - (1 << 8) - length)
    }
}

pub(super) fn build<'a>(
    book: &Codebook<'_>,
    arena: &mut Arena<'a>,
) -> Result<Buffer<'a, u64>, CodeError> {
    let mut table = arena.filled(LEN, 0)?;
    let shortest = book.iter().map(|(_, code)| code.length()).min().unwrap_or(BITS);
    let widest = BITS.saturating_sub(shortest);

    // The table for k bits is at 2^k..2^(k + 1).
    let mut scratch = arena.scratch();
    let smaller = &mut *scratch.filled(2 << widest, 0)?;
    for bits in shortest..=widest {
        let (done, next) = smaller.split_at_mut(1 << bits);
        fill(&mut next[..1 << bits], done, book, shortest);
    }
    fill(&mut table, smaller, book, shortest);
    Ok(table)
}

fn fill(table: &mut [u64], smaller: &[u64], book: &Codebook<'_>, shortest: u8) {
    let bits = table.len().ilog2() as u8;
    for (symbol, code) in
        book.iter().filter(|&(symbol, code)| code.length() <= bits && symbol < 256)
    {
        let (length, spare) = (code.length(), bits - code.length());
        let tails = smaller[1 << spare..2 << spare].iter().map(|&tail| Burst(tail));
        let slots = table[(code.bits() as usize) << spare..].iter_mut().zip(tails);
        if spare < MAX_SYMBOLS * shortest {
            slots.for_each(|(slot, tail)| *slot = tail.after(symbol, length));
        } else {
            slots.for_each(|(slot, tail)| *slot = tail.with_room(book).after(symbol, length));
        }
    }
}
