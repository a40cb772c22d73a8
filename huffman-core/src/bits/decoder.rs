//! The tables that turn bits into symbols.
//!
//! The codewords are kept in dictionary order, and a table is indexed by the next few bits. Where
//! those bits settle the length, the entry holds it, with an offset that turns the codeword into its
//! rank. In a canonical code that is nearly always so, even for codewords far longer than the index,
//! since equal lengths are adjacent. The table therefore stays in the first-level cache for any
//! alphabet, and fetching the symbol does not hold up the next codeword. Elsewhere the entry points
//! to a short run of codewords to search.

use core::fmt;

use super::burst;
use crate::code::memory::{Buffer, Memory, words};
use crate::code::{CodeError, Codebook, Codeword, MAX_CODE_LEN, SYMBOL_MASK};

/// How much memory a [`Decoder`] trades for speed, besides 12 bytes for each symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableSize {
    /// 1 KiB. The quickest to build, so it also suits a code that is used for one short message.
    Small,
    /// Up to 20 KiB, and 17 KiB more while it is built, so a workspace needs 37 KiB. With an
    /// alphabet of up to 320, bulk decoding takes several symbols at a step.
    #[default]
    Fast,
}

impl TableSize {
    const fn index_bits(self, symbols: usize) -> u8 {
        match self {
            Self::Small => 8,
            Self::Fast if self.has_bursts(symbols) => 10,
            Self::Fast => MAX_INDEX_BITS,
        }
    }

    /// Bursts hold bytes, and still pay when there are a few other symbols, such as an end mark.
    const fn has_bursts(self, symbols: usize) -> bool {
        matches!(self, Self::Fast) && symbols <= 320
    }
}

const MAX_INDEX_BITS: u8 = 12;

/// In the low byte of an entry, marks a run to search. The rest of that byte is the logarithm of
/// the run's size, rounded up, and the upper bytes are the rank at which it starts. Without the mark
/// the low byte is a length, and the upper bytes are the rank minus the codeword, modulo 2^24.
const SEARCH: u8 = 0x80;

/// A [`Codebook`] prepared for a [`BitReader`](super::BitReader) of either bit order.
///
/// Make it once and use it for any number of messages. It never changes, so threads can share it,
/// and it does not borrow the codebook.
pub struct Decoder<'a> {
    entries: Buffer<'a, u32>,
    /// Packed codewords in dictionary order, and their symbols.
    codewords: Buffer<'a, u64>,
    symbols: Buffer<'a, u32>,
    /// A [`burst::Table`], or nothing.
    bursts: Buffer<'a, u64>,
    index_bits: u8,
}

impl<'a> Decoder<'a> {
    /// The workspace that [`new_in`](Self::new_in) needs, in `u64`s. `alphabet_len` is the largest
    /// symbol plus 1, however few symbols have a codeword.
    pub const fn workspace_len(alphabet_len: usize, size: TableSize) -> usize {
        // The tables are largest for the smallest alphabets, which get bursts.
        let bursts = if size.has_bursts(0) { burst::WORKSPACE_LEN } else { 0 };
        words::<u32>(1 << size.index_bits(0))
            + bursts
            + Codebook::import_workspace_len(alphabet_len)
    }

    /// Builds tables of [`TableSize::Fast`].
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn new(book: &Codebook<'_>) -> Result<Self, CodeError> {
        Self::with_size(book, TableSize::Fast)
    }

    /// Builds tables of this size.
    ///
    /// Needs the feature `alloc`.
    #[cfg(feature = "alloc")]
    pub fn with_size(book: &Codebook<'_>, size: TableSize) -> Result<Self, CodeError> {
        Self::build(book, size, Memory::Allocator)
    }

    /// Builds the tables in a workspace of [`workspace_len`](Self::workspace_len).
    pub fn new_in(
        book: &Codebook<'_>,
        size: TableSize,
        workspace: &'a mut [u64],
    ) -> Result<Self, CodeError> {
        Self::build(
            book,
            size,
            Memory::within(workspace, Self::workspace_len(book.alphabet_len(), size))?,
        )
    }

    pub(crate) fn build(
        book: &Codebook<'_>,
        size: TableSize,
        mut memory: Memory<'a>,
    ) -> Result<Self, CodeError> {
        let mut codewords = memory.filled(book.order.len(), 0)?;
        let mut symbols = memory.filled(book.order.len(), 0)?;
        symbols.copy_from_slice(&book.order);
        let mut max_length = 1;
        for (slot, (_, code)) in codewords.iter_mut().zip(book.iter()) {
            *slot = code.0;
            max_length = max_length.max(code.length());
        }

        let index_bits = size.index_bits(book.alphabet_len()).min(max_length);
        let mut entries = memory.filled(1 << index_bits, SEARCH.into())?;
        fill_entries(&mut entries, index_bits, &codewords);

        let bursts = if size.has_bursts(book.alphabet_len()) {
            burst::build(book, &mut memory)?
        } else {
            memory.filled(0, 0)?
        };
        Ok(Self { entries, codewords, symbols, bursts, index_bits })
    }

    #[inline(always)]
    pub(super) fn lookup(&self) -> Lookup<'_> {
        Lookup {
            entries: &self.entries,
            symbols: &self.symbols,
            shift: 64 - u32::from(self.index_bits),
        }
    }

    #[inline]
    pub(super) fn bursts(&self) -> Option<&burst::Table> {
        self.bursts.first_chunk()
    }

    /// The symbol and length of the codeword at the top of `window`.
    #[inline]
    pub(super) fn find(&self, window: u64) -> Option<(u32, u8)> {
        self.lookup().find(window, MAX_CODE_LEN.into()).or_else(|| self.search(window))
    }

    /// Whether some codeword starts with the top `available` bits of `window`.
    #[cold]
    pub(super) fn could_continue(&self, window: u64, available: u64) -> bool {
        let after = self.codewords.partition_point(|&code| code <= window | 0xff);
        let mut neighbours = self.codewords[after.saturating_sub(1)..].iter().take(2);
        available == 0
            || neighbours.any(|&code| u64::from(Codeword(code).shared_bits(window)) >= available)
    }

    fn search(&self, window: u64) -> Option<(u32, u8)> {
        let entry = self.lookup().entry(window);
        let start = (entry >> 8) as usize;
        let end = self.codewords.len().min(start + (1 << (entry as u8 - SEARCH)));
        let not_after = self.codewords[start..end].partition_point(|&code| code <= window | 0xff);
        let rank = start + not_after.checked_sub(1)?;
        let code = Codeword(self.codewords[rank]);
        (code.shared_bits(window) == code.length()).then(|| (self.symbols[rank], code.length()))
    }
}

/// The part of a [`Decoder`] that a hot loop keeps in registers.
#[derive(Clone, Copy)]
pub(super) struct Lookup<'d> {
    entries: &'d [u32],
    symbols: &'d [u32],
    shift: u32,
}

impl Lookup<'_> {
    /// The same, if it has the widest index, with that width as a constant: a loop over it then needs
    /// no variable shift and no bounds check.
    #[inline(always)]
    pub(super) fn widest(self) -> Option<Self> {
        let entries = self.entries.get(..1 << MAX_INDEX_BITS)?;
        Some(Self { entries, shift: 64 - u32::from(MAX_INDEX_BITS), ..self })
    }

    #[inline(always)]
    fn entry(self, window: u64) -> u32 {
        self.entries[(window >> self.shift) as usize]
    }

    /// The symbol and length of the codeword at the top of `window`, if it takes no search and has
    /// at most `longest` bits, which is less than [`SEARCH`].
    #[inline(always)]
    pub(super) fn find(self, window: u64, longest: u32) -> Option<(u32, u8)> {
        let entry = self.entry(window);
        let length = entry as u8;
        if u32::from(length) > longest {
            return None;
        }
        let rank = (entry >> 8).wrapping_add((window >> (64 - length)) as u32) & SYMBOL_MASK;
        Some((self.symbols[rank as usize], length))
    }
}

fn fill_entries(entries: &mut [u32], index_bits: u8, codewords: &[u64]) {
    let index_of = |code: u64| (code >> (64 - index_bits)) as usize;
    let mut rank = 0;
    while let Some(&first) = codewords.get(rank) {
        let (first, index) = (Codeword(first), index_of(first));
        let length = first.length();
        let direct = (rank as u32).wrapping_sub(first.bits() as u32) << 8 | u32::from(length);
        if length <= index_bits {
            entries[index..][..1 << (index_bits - length)].fill(direct);
            rank += 1;
            continue;
        }
        let run = codewords[rank..].iter().take_while(|&&code| index_of(code) == index);
        let (count, same_length) = run.fold((0usize, true), |(count, same), &code| {
            (count + 1, same & (Codeword(code).length() == length))
        });
        entries[index] = if same_length && count as u64 == 1 << (length - index_bits) {
            direct
        } else {
            (rank as u32) << 8 | u32::from(SEARCH) | count.next_power_of_two().ilog2()
        };
        rank += count;
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("codewords", &self.codewords.len()).finish_non_exhaustive()
    }
}
