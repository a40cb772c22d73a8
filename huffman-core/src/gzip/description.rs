//! How a block describes its own code.

use super::bit_writer::BitWriter;
use super::code::{Code, SYMBOLS};

/// The alphabet of a description: 0 to 15 are code lengths, and the rest are runs.
const TOKENS: usize = 19;
const MAX_TOKEN_LEN: u8 = 7;
const TOKEN_LEN_BITS: u32 = 3;
/// The order in which the tokens' own code lengths are sent. Zeros at its end are left out.
const TOKEN_ORDER: [usize; TOKENS] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const MIN_TOKENS_SENT: usize = 4;
/// No distance is ever coded, but some inflaters refuse a distance code that is not complete.
const DISTANCE_LENGTHS: [u8; 2] = [1, 1];
const MAX_ENTRIES: usize = SYMBOLS + DISTANCE_LENGTHS.len();
/// The widths of the three counts that open a description: of symbols, distances and tokens.
const COUNT_BITS: [u32; 3] = [5, 5, 4];

/// A token that stands for `shortest` or more equal lengths. Extra bits say how many more.
struct Run {
    token: u8,
    shortest: usize,
    extra_bits: u32,
}

const SAME_AGAIN: Run = Run { token: 16, shortest: 3, extra_bits: 2 };
const FEW_ZEROS: Run = Run { token: 17, shortest: 3, extra_bits: 3 };
const MANY_ZEROS: Run = Run { token: 18, shortest: 11, extra_bits: 7 };

#[derive(Clone, Copy, Default)]
struct Entry {
    token: u8,
    extra: u8,
    extra_bits: u8,
}

/// A code's lengths, with runs shortened, under a code of their own.
pub(super) struct Description {
    entries: [Entry; MAX_ENTRIES],
    len: usize,
    code: Code<TOKENS>,
}

impl Description {
    pub fn of(code: &Code) -> Self {
        let mut entries = [Entry::default(); MAX_ENTRIES];
        let mut weights = [0; TOKENS];
        let mut len = 0;
        for lengths in [&code.lengths[..SYMBOLS], &DISTANCE_LENGTHS] {
            for_each_entry(lengths, |entry| {
                weights[usize::from(entry.token)] += 1;
                entries[len] = entry;
                len += 1;
            });
        }
        Self { entries, len, code: Code::optimal(&weights, MAX_TOKEN_LEN) }
    }

    /// How many bits [`Self::write`] puts.
    pub fn bits(&self) -> u32 {
        let mut bits = 0;
        self.for_each_field(|_, count| bits += count);
        bits
    }

    pub fn write(&self, writer: &mut BitWriter<'_>) {
        self.for_each_field(|bits, count| writer.put(bits, count));
    }

    fn for_each_field(&self, mut put: impl FnMut(u64, u32)) {
        let token_lengths = TOKEN_ORDER.map(|token| self.code.lengths[token]);
        let unused = token_lengths.iter().rev().take_while(|&&length| length == 0).count();
        let sent = MIN_TOKENS_SENT.max(TOKENS - unused);
        // Each count is sent as its excess over the least allowed.
        let counts = [0, DISTANCE_LENGTHS.len() - 1, sent - MIN_TOKENS_SENT];
        for (count, width) in counts.into_iter().zip(COUNT_BITS) {
            put(count as u64, width);
        }
        for &length in &token_lengths[..sent] {
            put(length.into(), TOKEN_LEN_BITS);
        }
        for entry in &self.entries[..self.len] {
            let (bits, length) = self.code.get(entry.token.into());
            put(bits | u64::from(entry.extra) << length, length + u32::from(entry.extra_bits));
        }
    }
}

fn for_each_entry(lengths: &[u8], mut visit: impl FnMut(Entry)) {
    for equal in lengths.chunk_by(|a, b| a == b) {
        let mut left = equal.len();
        while left > 0 {
            let run = match equal[0] {
                0 if left >= MANY_ZEROS.shortest => Some(MANY_ZEROS),
                0 => Some(FEW_ZEROS),
                _ => (left < equal.len()).then_some(SAME_AGAIN),
            };
            match run {
                Some(Run { token, shortest, extra_bits }) if left >= shortest => {
                    let extra = (left - shortest).min((1 << extra_bits) - 1);
                    visit(Entry { token, extra: extra as u8, extra_bits: extra_bits as u8 });
                    left -= shortest + extra;
                }
                _ => {
                    visit(Entry { token: equal[0], ..Entry::default() });
                    left -= 1;
                }
            }
        }
    }
}
