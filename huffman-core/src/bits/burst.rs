//! A table that decodes several byte-sized symbols with one look-up.
//!
//! The table for k bits is, for each codeword that fits, the table for the bits after it with that
//! symbol put in front of every entry. Building up from k = 0 takes one shift and one addition per
//! entry, in loops that vectorise.

use crate::code::memory::{Buffer, Memory, words};
use crate::code::{CodeError, Codebook, Codeword};

/// The number of bits that index the table.
pub(super) const BITS: u8 = 11;
const LEN: usize = 1 << BITS;

/// The table, and the smaller ones and the codewords that it is built from.
pub(super) const WORKSPACE_LEN: usize = 2 * LEN + words::<u32>(256);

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
        (self.0 >> 8) as usize % 8
    }

    /// The symbols, padded with zeros.
    #[inline(always)]
    pub(super) fn symbols(self) -> [u8; 8] {
        (self.0 >> 16).to_le_bytes()
    }

    /// Puts a symbol in front. There must be room.
    #[inline(always)]
    fn after(self, first: Short) -> u64 {
        let head = u64::from(first.symbol()) << 16 | 1 << 8 | u64::from(first.length());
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

/// A codeword that fits the index and stands for a byte: from the top, its length, bits and symbol.
#[derive(Clone, Copy)]
struct Short(u32);

impl Short {
    fn new(symbol: u32, code: Codeword) -> Option<Self> {
        let packed = u32::from(code.length()) << 24 | (code.bits() as u32) << 8 | symbol;
        (code.length() <= BITS && symbol < 256).then_some(Self(packed))
    }

    fn length(self) -> u8 {
        (self.0 >> 24) as u8
    }

    fn bits(self) -> usize {
        ((self.0 >> 8) as u16).into()
    }

    fn symbol(self) -> u8 {
        self.0 as u8
    }
}

pub(super) fn build<'a>(
    book: &Codebook<'_>,
    memory: &mut Memory<'a>,
) -> Result<Buffer<'a, u64>, CodeError> {
    let mut table = memory.filled(LEN, 0)?;
    let mut scratch = memory.scratch();
    let (shorts, mut count) = (&mut *scratch.filled(256, 0)?, 0);
    for short in book.iter().filter_map(|(symbol, code)| Short::new(symbol, code)) {
        shorts[count] = short.0;
        count += 1;
    }
    let shorts = &mut shorts[..count];
    shorts.sort_unstable();
    let Some(shortest) = shorts.first().map(|&short| Short(short).length()) else {
        return Ok(table);
    };

    // The table for k bits is at 2^k..2^(k + 1).
    let widest = BITS - shortest;
    let smaller = &mut *scratch.filled(2 << widest, 0)?;
    for bits in shortest..=widest {
        let (done, next) = smaller.split_at_mut(1 << bits);
        fill(&mut next[..1 << bits], done, shorts, book);
    }
    fill(&mut table, smaller, shorts, book);
    Ok(table)
}

/// `shorts` is sorted and not empty.
fn fill(table: &mut [u64], smaller: &[u64], shorts: &[u32], book: &Codebook<'_>) {
    let (bits, shortest) = (table.len().ilog2() as u8, Short(shorts[0]).length());
    for short in shorts.iter().map(|&short| Short(short)) {
        let Some(spare) = bits.checked_sub(short.length()) else { return };
        let slots = &mut table[short.bits() << spare..][..1 << spare];
        if spare < shortest {
            slots.fill(Burst(0).after(short));
            continue;
        }
        let slots = slots.iter_mut().zip(&smaller[1 << spare..]);
        if spare < MAX_SYMBOLS * shortest {
            slots.for_each(|(slot, &tail)| *slot = Burst(tail).after(short));
        } else {
            slots.for_each(|(slot, &tail)| *slot = Burst(tail).with_room(book).after(short));
        }
    }
}
