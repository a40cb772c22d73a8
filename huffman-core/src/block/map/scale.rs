//! Floats as integers over a power of 10 or of 2.
//!
//! A decimal that was parsed is exactly its integer over the scale. One that was computed may be a
//! few last places off, which a one-byte *correction* makes up. Any other float, such as a NaN, is
//! an *exception*: it is kept aside, so that it does not spoil the rest.

use super::with_float_size;
use crate::simd::{Cpu, EXCEPTION, Factor};

/// A scale, as its byte in the format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale(u8);

impl Scale {
    /// The last power of 10 that an f64 holds exactly.
    const MAX_TENS: u8 = 22;
    const MAX_TWOS: u8 = 64;
    /// Marks a power of 2.
    const BINARY: u8 = 128;

    pub fn power_of_ten(exponent: u8) -> Option<Self> {
        (exponent <= Self::MAX_TENS).then_some(Self(exponent))
    }

    pub fn power_of_two(exponent: u8) -> Option<Self> {
        (exponent <= Self::MAX_TWOS).then(|| Self(Self::BINARY + exponent))
    }

    /// `None` for a reserved value.
    pub fn from_byte(byte: u8) -> Option<Self> {
        byte.checked_sub(Self::BINARY).map_or(Self::power_of_ten(byte), Self::power_of_two)
    }

    /// The next power of the same base.
    pub fn finer(self) -> Option<Self> {
        Self::from_byte(self.0 + 1)
    }

    pub fn to_byte(self) -> u8 {
        self.0
    }

    pub fn factor(self) -> Factor {
        match self.0.checked_sub(Self::BINARY) {
            Some(twos) => Factor { fives: 0, twos },
            None => Factor { fives: self.0, twos: self.0 },
        }
    }
}

/// The most exceptions in one column of them, among `count` floats. They come in several, so that
/// each can be decoded in the room that the corrections leave of a buffer as long as the floats.
pub const fn batch_len(count: usize) -> usize {
    count / 4
}

/// Whether any of the `corrections` is not 0, and how many mark exceptions.
pub fn count_exceptions(cpu: Cpu, corrections: &[u8]) -> (bool, usize) {
    cpu.accelerate(
        #[inline(always)]
        || {
            let (mut any, mut exceptions) = (0, 0);
            // The count of so many fits a byte, of which a vector holds the most.
            for corrections in corrections.chunks(128) {
                let mut count = 0_u8;
                for &correction in corrections {
                    (any, count) = (any | correction, count + u8::from(correction == EXCEPTION));
                }
                exceptions += usize::from(count);
            }
            (any != 0, exceptions)
        },
    )
}

/// The places of the exceptions, in ascending order.
pub struct Places<'c> {
    corrections: &'c [u8],
    /// Where the next [`Self::STEP`] corrections begin.
    next: usize,
    /// A bit for each exception in the step before those that is still to be given.
    marks: u64,
}

impl<'c> Places<'c> {
    const STEP: usize = 64;

    pub fn new(corrections: &'c [u8]) -> Self {
        Self { corrections, next: 0, marks: 0 }
    }

    /// A bit for each of up to [`Self::STEP`] `corrections` that marks an exception.
    #[inline(never)]
    fn marks(corrections: &[u8]) -> u64 {
        const LOW_BITS: u64 = u64::from_ne_bytes([1; 8]);
        const _: () = assert!(EXCEPTION == u8::MAX);
        let (words, rest) = corrections.as_chunks::<8>();
        let marks = rest.iter().rfold(0, |marks, &it| marks << 1 | u64::from(it == EXCEPTION));
        words.iter().rfold(marks, |marks, &word| {
            // Adding 1 to a byte's low 7 bits carries only if all are set. The multiplication
            // gathers one bit from each byte into the top byte.
            let word = u64::from_le_bytes(word);
            let full = (((word & (0x7f * LOW_BITS)) + LOW_BITS) & word) >> 7 & LOW_BITS;
            marks << 8 | full.wrapping_mul(0x0102_0408_1020_4080) >> 56
        })
    }
}

impl Iterator for Places<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.marks == 0 {
            self.marks = Self::marks(self.corrections.get(self.next..)?.chunks(Self::STEP).next()?);
            self.next += Self::STEP;
        }
        let place = self.next - Self::STEP + self.marks.trailing_zeros() as usize;
        self.marks &= self.marks - 1;
        Some(place)
    }
}

/// Gives each exception the integer before it, so that it adds nothing to the differences or to the
/// range. Those at the start take the first that is no exception.
pub fn fill_gaps(integers: &mut [u8], size: usize, corrections: &[u8]) {
    let first = corrections.iter().position(|&it| it != EXCEPTION).unwrap_or(0);
    with_float_size!(SIZE = size => {
        let integers = integers.as_chunks_mut::<SIZE>().0;
        for place in Places::new(corrections) {
            integers[place] = integers[place.checked_sub(1).unwrap_or(first)];
        }
    })
}

/// Fills `exceptions` with the `floats` at the next `places`.
pub fn take_exceptions(floats: &[u8], size: usize, places: &mut Places<'_>, exceptions: &mut [u8]) {
    with_float_size!(SIZE = size => {
        for (exception, place) in exceptions.as_chunks_mut::<SIZE>().0.iter_mut().zip(places) {
            *exception = floats.as_chunks().0[place];
        }
    })
}

/// Undoes [`take_exceptions`].
pub fn put_exceptions(exceptions: &[u8], size: usize, places: &mut Places<'_>, floats: &mut [u8]) {
    with_float_size!(SIZE = size => {
        for (&exception, place) in exceptions.as_chunks::<SIZE>().0.iter().zip(places) {
            floats.as_chunks_mut().0[place] = exception;
        }
    })
}
