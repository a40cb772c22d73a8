//! Decoding many symbols at once.
//!
//! Work goes in rounds that use at most 56 bits of one word. The word after it is fetched when the
//! round starts and spliced on when it ends, so the only chain from one codeword to the next is a
//! look-up and a shift. Whatever a round cannot do is left to a search for one codeword, and only
//! that finds errors.

use super::burst::{self, Burst};
use super::decoder::Lookup;
use super::{BitReader, Decoder, Symbol};
use crate::code::{CodeError, MAX_CODE_LEN};

const ROUND_BITS: u32 = MAX_CODE_LEN as u32;
const BURSTS_PER_ROUND: u32 = ROUND_BITS / burst::BITS as u32;
/// A burst stores a word's worth of symbols, and advances by no more than that.
const BURST_ROUND_ROOM: usize = BURSTS_PER_ROUND as usize * 8;
/// Few enough that a round seldom runs out of bits, which would cost a mispredicted branch.
const SINGLES_PER_ROUND: usize = 4;

impl BitReader<'_> {
    /// Fills `symbols` from the stream, several times faster than one by one.
    pub fn read_symbols<S: Symbol>(
        &mut self,
        decoder: &Decoder<'_>,
        symbols: &mut [S],
    ) -> Result<(), CodeError> {
        if self.read_available(decoder, symbols)? < symbols.len() {
            return Err(CodeError::OutOfBits { position: self.position });
        }
        Ok(())
    }

    /// Decodes until `symbols` is full or no whole codeword is left, and returns how many it read.
    /// The rest of `symbols` may be overwritten. The start of a codeword is not an error: it stays
    /// in the reader, to be checked as padding or carried over to more input.
    ///
    /// ```
    /// # use huffman_core::{bits::*, code::Codebook};
    /// # #[cfg(feature = "alloc")] {
    /// let decoder = Decoder::new(&Codebook::from_lengths(&[1, 1])?)?;
    /// let mut reader = BitReader::new(&[0b01_000000], BitOrder::MsbFirst).take(2);
    /// let mut symbols = [0u8; 8];
    /// let count = reader.read_available(&decoder, &mut symbols)?;
    /// assert_eq!(symbols[..count], [0, 1]);
    /// # }
    /// # Ok::<(), huffman_core::code::CodeError>(())
    /// ```
    pub fn read_available<S: Symbol>(
        &mut self,
        decoder: &Decoder<'_>,
        symbols: &mut [S],
    ) -> Result<usize, CodeError> {
        let mut done = 0;
        loop {
            if let Some(table) = decoder.bursts() {
                done += self.read_bursts(table, &mut symbols[done..]);
            }
            // With bursts, singles only finish off what leaves no room for one.
            if decoder.bursts().is_none() || symbols.len() - done < 8 {
                done += self.read_singles(decoder.lookup(), &mut symbols[done..]);
            }
            let Some(slot) = symbols.get_mut(done) else { return Ok(done) };
            let start = self.position;
            let symbol = match self.read_symbol(decoder) {
                Err(CodeError::OutOfBits { .. }) => return Ok(done),
                other => other?,
            };
            let Ok(narrowed) = S::try_from(symbol) else {
                self.position = start;
                return Err(CodeError::SymbolTooWide { symbol });
            };
            *slot = narrowed;
            done += 1;
        }
    }

    /// Decodes all that is left, which ends in up to seven ones of padding, and returns how many
    /// bytes that gives. The code has only bytes for symbols, and leaves eight ones unused.
    ///
    /// The input is read as if ones followed it for ever. A round then stops at the padding by
    /// itself, so the last needs no more care than the first.
    #[inline]
    pub(crate) fn read_to_padding(
        self,
        decoder: &Decoder<'_>,
        bytes: &mut [u8],
    ) -> Result<usize, CodeError> {
        let (mut done, mut position, bursts) = (0, self.position, decoder.bursts());
        loop {
            let left = self.end.saturating_sub(position);
            let window = self.window(position) | u64::MAX >> left.min(63);
            if window.leading_ones() >= 8 {
                let padded = position <= self.end && left < 8;
                return if padded { Ok(done) } else { Err(CodeError::NotAMessage) };
            }
            let room = &mut bytes[done..];
            let (count, used) = match bursts.map(|it| it.round(&mut { window }, ROUND_BITS, room)) {
                Some(round @ (1.., _)) => round,
                _ => {
                    let found = decoder.find(window).filter(|&(_, length)| left >= length.into());
                    let (symbol, length) = found.ok_or(CodeError::NotAMessage)?;
                    *room.first_mut().ok_or(CodeError::OutputTooSmall)? = symbol as u8;
                    (1, length.into())
                }
            };
            (done, position) = (done + count, position + u64::from(used));
        }
    }

    /// Reads until a codeword is not in the table, or either end is near.
    #[inline(never)]
    fn read_bursts<S: Symbol>(&mut self, table: &burst::Table, symbols: &mut [S]) -> usize {
        self.run_rounds::<S, BURST_ROUND_ROOM>(symbols, table)
    }

    /// Reads until a codeword needs a search or is in error.
    #[inline(never)]
    fn read_singles<S: Symbol>(&mut self, lookup: Lookup<'_>, symbols: &mut [S]) -> usize {
        match lookup.widest() {
            Some(widest) => self.run_rounds::<S, SINGLES_PER_ROUND>(symbols, widest),
            None => self.run_rounds::<S, SINGLES_PER_ROUND>(symbols, lookup),
        }
    }

    /// Runs rounds while they make progress. `ROOM` is the most symbols that one may store.
    #[inline(always)]
    fn run_rounds<S: Symbol, const ROOM: usize>(
        &mut self,
        symbols: &mut [S],
        table: impl Round,
    ) -> usize {
        let (total, mut rest) = (symbols.len(), symbols);
        let mut position = self.position;
        let mut window = self.window(position);

        // Away from both ends, the sizes are constants and the round's checks on them vanish.
        while let Some(room) = rest.first_chunk_mut::<ROOM>()
            && self.end - position >= ROUND_BITS.into()
            && let Some(next) = self.whole_window(position + u64::from(ROUND_BITS))
            && let (count @ 1.., used) = table.round(&mut window, ROUND_BITS, room)
        {
            (rest, position) = (&mut rest[count..], position + u64::from(used));
            window |= next >> (ROUND_BITS - used);
        }
        while let budget @ 1.. = (self.end - position).min(ROUND_BITS.into()) as u32
            && let (count @ 1.., used) = table.round(&mut self.window(position), budget, rest)
        {
            (rest, position) = (&mut rest[count..], position + u64::from(used));
        }
        self.position = position;
        total - rest.len()
    }
}

trait Round: Copy {
    /// Decodes a few symbols from at most `budget` bits, and shifts those out of `window`. Returns the
    /// numbers of symbols and of bits.
    fn round<S: Symbol>(self, window: &mut u64, budget: u32, symbols: &mut [S]) -> (usize, u32);
}

impl Round for &burst::Table {
    #[inline(always)]
    fn round<S: Symbol>(self, window: &mut u64, budget: u32, symbols: &mut [S]) -> (usize, u32) {
        let (mut count, mut used) = (0, 0);
        // An empty burst consumes nothing, so it repeats harmlessly to the end of the round.
        for _ in 0..BURSTS_PER_ROUND {
            let Some(slots) = symbols.get_mut(count..count + 8) else { break };
            let burst = Burst(self[(*window >> (64 - burst::BITS)) as usize]);
            if budget < ROUND_BITS && used + burst.length() > budget {
                break;
            }
            slots.copy_from_slice(&burst.symbols().map(S::from));
            *window = window.wrapping_shl(burst.length());
            (count, used) = (count + burst.count(), used + burst.length());
        }
        (count, used)
    }
}

impl Round for Lookup<'_> {
    #[inline(always)]
    fn round<S: Symbol>(self, window: &mut u64, budget: u32, symbols: &mut [S]) -> (usize, u32) {
        let (mut count, mut left) = (0, budget);
        while count < SINGLES_PER_ROUND
            && let Some(slot) = symbols.get_mut(count)
            && let Some((symbol, length)) = self.find(*window, left)
            && let Ok(symbol) = S::try_from(symbol)
        {
            *slot = symbol;
            *window <<= length;
            (count, left) = (count + 1, left - u32::from(length));
        }
        (count, budget - left)
    }
}
