//! The page's conventions: bytes, numbers and strings of bits.

use super::{Refusal, Result, must};

/// The bytes not yet read.
pub struct Input<'a>(pub &'a [u8]);

impl<'a> Input<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or(Refusal::Damaged("nothing ends early"))
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    pub fn varint(&mut self) -> Result<u64> {
        let mut value = 0_u128;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            value |= u128::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                must(byte != 0 || shift == 0, "a varint is as short as possible")?;
                return value.try_into().or(Err(Refusal::Damaged("a varint is below 2^64")));
            }
        }
        Err(Refusal::Damaged("a varint has at most ten bytes"))
    }

    pub fn field(&mut self, m: usize) -> Result<usize> {
        let size = 1 + usize::from(m >= 256) + usize::from(m >= 65_536);
        Ok(little_endian(self.bytes(size)?) as usize)
    }

    pub fn cut(&mut self, m: usize) -> Result<usize> {
        let value = self.field(m)?;
        must((1..m).contains(&value), "a cut leaves something on both sides")?;
        Ok(value)
    }

    /// Lets `read` take a string of high-first bits, then checks and skips its padding.
    pub fn high_first<T>(&mut self, read: impl FnOnce(&mut HighFirst) -> Result<T>) -> Result<T> {
        let mut bits = HighFirst { bytes: self.0, taken: 0 };
        let value = read(&mut bits)?;
        let padding = bits.taken.next_multiple_of(8) - bits.taken;
        must(bits.number(padding)? == 0, "padding is zeros")?;
        self.bytes(bits.taken / 8)?;
        Ok(value)
    }
}

pub struct HighFirst<'a> {
    bytes: &'a [u8],
    taken: usize,
}

impl HighFirst<'_> {
    pub fn bit(&mut self) -> Result<usize> {
        let byte = self.bytes.get(self.taken / 8).ok_or(Refusal::Damaged("no bits are missing"))?;
        let bit = byte >> (7 - self.taken % 8) & 1;
        self.taken += 1;
        Ok(bit.into())
    }

    pub fn number(&mut self, bits: usize) -> Result<usize> {
        (0..bits).try_fold(0, |number, _| Ok(2 * number + self.bit()?))
    }
}

/// Reads `bytes` as `n` low-first numbers of `d` bits each, and padding.
pub fn low_first(bytes: &[u8], n: usize, d: usize) -> Result<Vec<usize>> {
    let bit = |at: usize| usize::from(bytes[at / 8] >> (at % 8) & 1);
    must((n * d..8 * bytes.len()).all(|at| bit(at) == 0), "padding is zeros")?;
    Ok((0..n).map(|i| (0..d).map(|j| bit(i * d + j) << j).sum()).collect())
}

pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}
