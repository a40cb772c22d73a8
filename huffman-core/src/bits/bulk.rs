//! Decoding many symbols at once.
//!
//! Work goes in rounds that use at most 56 bits of one word. The word after it is fetched when the
//! round starts and spliced on when it ends, so the only chain from one codeword to the next is a
//! look-up and a shift. Whatever a round cannot do is left to `read_symbol`, the one place that
//! reports errors.

use super::burst::{self, Burst};
use super::{BitReader, Decoder, Symbol};
use crate::code::{CodeError, MAX_CODE_LEN};

const ROUND_BITS: u32 = MAX_CODE_LEN as u32;
const BURSTS_PER_ROUND: u32 = ROUND_BITS / burst::BITS as u32;
/// Few enough that a round seldom runs out of bits, which would cost a mispredicted branch.
const SINGLES_PER_ROUND: u32 = 4;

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
            done += match decoder.bursts() {
                Some(table) if symbols.len() - done >= 8 => {
                    self.read_bursts(table, &mut symbols[done..])
                }
                _ => self.read_singles(decoder, &mut symbols[done..]),
            };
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

    /// Reads until a codeword is not in the table, or either end is near.
    #[inline]
    fn read_bursts<S: Symbol>(&mut self, table: &burst::Table, symbols: &mut [S]) -> usize {
        let (mut position, mut done) = (self.position, 0);
        let mut window = self.window(position);
        let last_slot = symbols.len() - 8;
        let mut stuck = false;
        while !stuck {
            let next = self.window(position + u64::from(ROUND_BITS));
            let (mut used, mut filled) = (0, done);
            for _ in 0..BURSTS_PER_ROUND {
                if filled > last_slot {
                    stuck = true;
                    break;
                }
                // An empty burst consumes nothing, so it repeats harmlessly to the end of the round.
                let burst = Burst(table[(window >> (64 - burst::BITS)) as usize]);
                symbols[filled..filled + 8].copy_from_slice(&burst.symbols().map(S::from));
                window = window.wrapping_shl(burst.0 as u32);
                used += burst.length();
                filled += burst.count();
                stuck = burst.0 == 0;
            }
            if position + u64::from(used) > self.end {
                break;
            }
            (position, done) = (position + u64::from(used), filled);
            window |= next >> (ROUND_BITS - used);
        }
        self.position = position;
        done
    }

    /// Reads until a codeword needs a search or is in error, or either end is near.
    #[inline]
    fn read_singles<S: Symbol>(&mut self, decoder: &Decoder<'_>, symbols: &mut [S]) -> usize {
        let lookup = decoder.lookup();
        let (mut position, mut done) = (self.position, 0);
        let mut window = self.window(position);
        loop {
            let next = self.window(position + u64::from(ROUND_BITS));
            let budget = (self.end - position).min(ROUND_BITS.into()) as u32;
            let mut left = budget;
            for _ in 0..SINGLES_PER_ROUND {
                let Some(slot) = symbols.get_mut(done) else { break };
                let Some((symbol, length)) = lookup.find(window, left) else { break };
                let Ok(symbol) = S::try_from(symbol) else { break };
                *slot = symbol;
                window <<= length;
                left -= u32::from(length);
                done += 1;
            }
            let used = budget - left;
            position += u64::from(used);
            if used == 0 || done == symbols.len() {
                self.position = position;
                return done;
            }
            window |= next >> (ROUND_BITS - used);
        }
    }
}
