//! Packs bits as DEFLATE does, lowest first.
//!
//! `bits::BitWriter` must check each symbol and allow codewords of any length. Timed on English
//! prose on Zen 4, it took 1.4 times as long over the literals, which are most of gzip's time.

use super::code::{Code, MAX_CODE_LEN};
use crate::Error;

/// The most bits that may be put at once. Up to seven more are waiting.
const MAX_PUT: u32 = u64::BITS - 8;
/// How many literals are joined into one put.
const LITERALS_PER_PUT: usize = 4;

const _: () = assert!(LITERALS_PER_PUT as u32 * MAX_CODE_LEN as u32 <= MAX_PUT);

/// What does not fit the output is dropped but counted, so that one check at the end is enough.
pub(super) struct BitWriter<'o> {
    output: &'o mut [u8],
    /// How many whole bytes have been put.
    len: usize,
    /// The bits of the unfinished byte, with zeros above them.
    bits: u64,
    /// How many those are, from 0 to 7.
    count: u32,
}

impl<'o> BitWriter<'o> {
    pub fn new(output: &'o mut [u8]) -> Self {
        Self { output, len: 0, bits: 0, count: 0 }
    }

    /// How many whole bytes have been put, if they all fit.
    pub fn written(&self) -> Result<usize, Error> {
        if self.len <= self.output.len() { Ok(self.len) } else { Err(Error::OutputTooSmall) }
    }

    pub fn is_aligned(&self) -> bool {
        self.count == 0
    }

    /// Puts the low `count` bits of `bits`, whose others are zero.
    #[inline(always)]
    pub fn put(&mut self, bits: u64, count: u32) {
        let (bits, count) = (self.bits | bits << self.count, self.count + count);
        // Storing the whole word needs no branch on the count. The next store mends the excess.
        match self.output.get_mut(self.len..self.len + 8) {
            Some(word) => word.copy_from_slice(&bits.to_le_bytes()),
            None => store_what_fits(self.output, self.len, &bits.to_le_bytes()),
        }
        self.len += count as usize / 8;
        (self.bits, self.count) = (bits >> (count & !7), count & 7);
    }

    /// Puts the codeword of each byte of `content`.
    #[inline(never)] // Inlined into its large caller, the loop spills registers.
    pub fn put_literals(&mut self, content: &[u8], code: &Code) {
        // A local copy lives in registers, whatever the stores to the output do.
        let mut local = BitWriter { output: &mut *self.output, ..*self };
        let mut put_joined = |literals: &[u8]| {
            let (bits, count) = literals.iter().rfold((0, 0), |(later, count), &literal| {
                let (bits, length) = code.get(literal.into());
                (later << length | bits, count + length)
            });
            local.put(bits, count);
        };
        let (groups, rest) = content.as_chunks::<LITERALS_PER_PUT>();
        groups.iter().for_each(|group| put_joined(group));
        put_joined(rest);
        (self.len, self.bits, self.count) = (local.len, local.bits, local.count);
    }

    /// Fills the unfinished byte with zeros.
    pub fn align(&mut self) {
        self.put(0, (8 - self.count) % 8);
    }

    /// Aligns, then puts `bytes` as they are.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.align();
        store_what_fits(self.output, self.len, bytes);
        self.len += bytes.len();
    }
}

#[inline(never)]
fn store_what_fits(output: &mut [u8], start: usize, bytes: &[u8]) {
    let room = output.get_mut(start..).unwrap_or_default();
    let len = room.len().min(bytes.len());
    room[..len].copy_from_slice(&bytes[..len]);
}
