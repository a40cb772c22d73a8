//! The float arithmetic of a scale, done in integers.
//!
//! It gives the results of IEEE 754 on any CPU: one with no floats, one that keeps more digits as
//! the x87 does, or one whose control register this crate does not know.

use super::{Arithmetic, Factor, integer_bits};
use crate::simd::low_bits;
use crate::simd::number::float_format;

/// The factor, as `odd` times 2 to the power `twos`.
#[derive(Clone, Copy)]
pub(super) struct Exact {
    odd: u64,
    twos: i32,
}

/// The number `digits` times 2 to the power `exponent`.
#[derive(Clone, Copy)]
struct Binary {
    digits: u128,
    exponent: i32,
}

impl Binary {
    /// Rounds to a multiple of 2 to the power `exponent`: to the nearest, and a tie to the even.
    fn round_at(self, exponent: i32) -> Self {
        let digits = match exponent - self.exponent {
            dropped @ ..=0 => self.digits << -dropped,
            dropped @ ..128 => {
                let is_odd = self.digits >> dropped & 1;
                (self.digits + (1 << (dropped - 1)) - 1 + is_odd) >> dropped
            }
            _ => 0,
        };
        Self { digits, exponent }
    }

    /// The power of 2 of the first digit. The number is not 0.
    fn magnitude(self) -> i32 {
        self.exponent + self.digits.ilog2() as i32
    }

    /// Rounds to the precision of a float of `size` bytes.
    fn round_as(self, size: usize) -> Self {
        self.round_at(self.magnitude() - float_format(size).0 as i32)
    }
}

impl Exact {
    pub fn new(Factor { fives, twos }: Factor) -> Self {
        Self { odd: 5_u64.pow(fives.into()), twos: twos.into() }
    }
}

impl Arithmetic for Exact {
    fn multiply<const SIZE: usize>(self, float: u64) -> u64 {
        let (fraction_bits, bias) = float_format(SIZE);
        // Read as if they were normal, subnormals are still too small, and NaNs too large.
        let digits = float & low_bits(fraction_bits as usize) | 1 << fraction_bits;
        let exponent = (float & low_bits(8 * SIZE - 1)) >> fraction_bits;
        let product = Binary {
            digits: u128::from(digits) * u128::from(self.odd),
            exponent: exponent as i32 - bias as i32 - fraction_bits as i32 + self.twos,
        };
        let product = product.round_as(8);
        if product.magnitude() >= integer_bits(SIZE) as i32 - 1 {
            return 0;
        }
        let integer = product.round_at(0).digits as u64;
        if float >> (8 * SIZE - 1) == 1 { integer.wrapping_neg() } else { integer }
    }

    fn divide<const SIZE: usize>(self, integer: u64) -> u64 {
        let (unused, (fraction_bits, bias)) = (64 - integer_bits(SIZE), float_format(SIZE));
        let integer = (integer << unused) as i64 >> unused;
        if integer == 0 {
            return 0;
        }
        // The quotient has 20 digits or more to spare. Its last records whether any more follow.
        let dividend = u128::from(integer.unsigned_abs());
        let shift = dividend.leading_zeros() - 2;
        let (dividend, odd) = (dividend << shift, u128::from(self.odd));
        let digits = dividend / odd;
        let digits = digits | u128::from(digits * odd != dividend);
        let quotient = Binary { digits, exponent: -(shift as i32) - self.twos };
        let Binary { digits, exponent } = quotient.round_as(8).round_as(SIZE);
        // The first digit adds 1 to the exponent's field, or 2 if rounding has carried.
        let field = (exponent + bias as i32 + fraction_bits as i32 - 1) as u64;
        u64::from(integer < 0) << (8 * SIZE - 1) | ((field << fraction_bits) + digits as u64)
    }
}
