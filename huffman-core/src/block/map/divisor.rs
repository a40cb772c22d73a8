//! Integers as an offset plus a multiple of a common divisor.
//!
//! Times in whole minutes, or prices in steps of five, waste the same bits in each difference. The
//! *quotients* do not, and they often fit fewer bytes, which leaves fewer planes to code.
//!
//! All arithmetic wraps at the size of the numbers, so signed and unsigned ones need no telling apart.

use super::with_mapped_size;
use crate::simd::number::{get, put, signed};
use crate::simd::{Cpu, low_bits, with_const};

/// Each number is `offset + divisor * quotient`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Divisor {
    pub offset: u64,
    pub divisor: u64,
    /// Bytes in a quotient: 1, 2, 4 or 8, and no more than in a number.
    pub quotient_size: usize,
}

/// Evaluates `$body` in vectors, with constants for the size of a number and of a quotient. A
/// quotient is never the larger, so those cases get no code.
macro_rules! with_sizes {
    ($cpu:expr, $a:ident = $size:expr, $b:ident = $quotient_size:expr => $body:expr) => {
        $cpu.accelerate(
            #[inline(always)]
            || {
                with_mapped_size!($a = $size => {
                    with_const!($b = $quotient_size, in [1, 2, 4] or 8 => {
                        if const { $b <= $a } { $body } else { Default::default() }
                    })
                })
            },
        )
    };
}

impl Divisor {
    /// Fits the map to a `column`, if its quotients then take at most `most` bytes each, and writes
    /// them to the start of `quotients`. The divisor is the greatest common one of `likely`, which
    /// is not 0, and of the distances between the numbers.
    pub fn apply(
        cpu: Cpu,
        column: &[u8],
        size: usize,
        likely: u64,
        most: usize,
        quotients: &mut [u8],
    ) -> Option<Self> {
        let (offset, span) = cpu.accelerate(
            #[inline(always)]
            || with_mapped_size!(SIZE = size => range::<SIZE>(column)),
        );
        let mut divisor = gcd(likely, span);
        // A sample's divisor is nearly always the column's. If not, the second round has it.
        loop {
            let greatest = span / divisor;
            let quotient_size = [1, 2, 4, 8].into_iter().find(|it| greatest <= low_bits(8 * it));
            let quotient_size = quotient_size.filter(|&it| it <= most)?;
            let division = Division::new(offset, divisor, greatest);
            if with_sizes!(cpu, SIZE = size, NARROW = quotient_size => {
                division.divide_all::<SIZE, NARROW>(column, quotients)
            }) {
                return Some(Self { offset, divisor, quotient_size });
            }
            divisor = with_mapped_size!(SIZE = size => true_divisor::<SIZE>(column, offset, span, divisor));
        }
    }

    /// Fills a `column` from as many `quotients`.
    pub fn undo(self, cpu: Cpu, quotients: &[u8], size: usize, column: &mut [u8]) {
        with_sizes!(cpu, SIZE = size, NARROW = self.quotient_size => {
            self.undo_as::<SIZE, NARROW>(quotients, column)
        })
    }

    #[inline(always)]
    fn undo_as<const SIZE: usize, const NARROW: usize>(self, quotients: &[u8], column: &mut [u8]) {
        let numbers = column.as_chunks_mut::<SIZE>().0.iter_mut();
        for (number, quotient) in numbers.zip(quotients.as_chunks::<NARROW>().0) {
            *number = put(get(quotient).wrapping_mul(self.divisor).wrapping_add(self.offset));
        }
    }
}

/// The least number, and how far the greatest lies above it. Numbers are compared by their signed
/// distance from the first, which suits signed and unsigned ones alike.
#[inline(always)]
fn range<const SIZE: usize>(column: &[u8]) -> (u64, u64) {
    let numbers = column.as_chunks::<SIZE>().0;
    let first = get(&numbers[0]);
    let distances = numbers.iter().map(|number| signed(get(number).wrapping_sub(first), SIZE));
    let (least, greatest) = if SIZE == 8 {
        distances.fold((0, 0), |(least, most), it| (it.min(least), it.max(most)))
    } else {
        // Twice as many fit a vector.
        let distances = distances.map(|distance| distance as i32);
        let (least, most) =
            distances.fold((0, 0), |(least, most), it| (it.min(least), it.max(most)));
        (least.into(), most.into())
    };
    (first.wrapping_add(least as u64), greatest.abs_diff(least))
}

/// The greatest divisor of `divisor` that suits every number.
fn true_divisor<const SIZE: usize>(column: &[u8], offset: u64, span: u64, mut divisor: u64) -> u64 {
    let mut division = Division::new(offset, divisor, span / divisor);
    for number in column.as_chunks::<SIZE>().0.iter().map(get) {
        if !division.divide::<SIZE>(number).1 {
            divisor = gcd(divisor, number.wrapping_sub(offset) & low_bits(8 * SIZE));
            division = Division::new(offset, divisor, span / divisor);
        }
    }
    divisor
}

/// Divides by a shift and a multiplication, which vectors have.
///
/// Multiplying by the inverse of an odd divisor gives the quotient of any multiple. It gives every
/// other number a result that is too large to be a quotient, and so tells those too.
#[derive(Clone, Copy)]
struct Division {
    offset: u64,
    shift: u32,
    inverse: u64,
    greatest: u64,
}

impl Division {
    fn new(offset: u64, divisor: u64, greatest: u64) -> Self {
        let shift = divisor.trailing_zeros();
        let odd = divisor >> shift;
        // An odd number is its own inverse to 3 bits, and each of Newton's steps doubles those.
        let step = |it: u64, _| it.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(it)));
        Self { offset, shift, inverse: (0..5).fold(odd, step), greatest }
    }

    /// The quotient of `number`, and whether it is exact.
    #[inline(always)]
    fn divide<const SIZE: usize>(self, number: u64) -> (u64, bool) {
        let product = number.wrapping_sub(self.offset).wrapping_mul(self.inverse);
        // Low bits that are not zero come round to the top, and make the result too large.
        if SIZE == 8 {
            let quotient = product.rotate_right(self.shift);
            (quotient, quotient <= self.greatest)
        } else {
            let quotient = (product as u32 & low_bits(8 * SIZE) as u32).rotate_right(self.shift);
            (quotient.into(), quotient <= self.greatest as u32)
        }
    }

    /// Returns whether all were exact.
    #[inline(always)]
    fn divide_all<const SIZE: usize, const NARROW: usize>(
        self,
        column: &[u8],
        quotients: &mut [u8],
    ) -> bool {
        let (places, mut all_exact) = (quotients.as_chunks_mut::<NARROW>().0.iter_mut(), true);
        for (place, number) in places.zip(column.as_chunks::<SIZE>().0) {
            let (quotient, is_exact) = self.divide::<SIZE>(get(number));
            *place = put(quotient);
            all_exact &= is_exact;
        }
        all_exact
    }
}

/// The greatest common divisor, which is the other number if one is 0.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
