//! Integers as an offset plus a multiple of a common divisor.
//!
//! Times in whole minutes, or prices in steps of five, waste the same bits in each difference. The
//! *quotients* do not, and they often fit fewer bytes, which leaves fewer planes to code.
//!
//! All arithmetic wraps at the size of the numbers, so signed and unsigned ones need no telling apart.

use super::with_mapped_size;
use crate::simd::number::{get, get_any, put, put_any, signed};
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
/// quotient is never the larger, so those cases get no code. `None` if there are no vectors.
macro_rules! with_sizes {
    ($cpu:expr, $a:ident = $size:expr, $b:ident = $quotient_size:expr => $body:expr) => {
        $cpu.if_vectors(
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
    /// Finds the map of a `column`, and writes its quotients to the start of `quotients`, which is as
    /// long as the column. `None` if a quotient would take more than `most` bytes.
    ///
    /// The divisor is the greatest factor of `likely`, which is not 0, that suits every number.
    pub fn apply(
        cpu: Cpu,
        column: &[u8],
        size: usize,
        likely: u64,
        most: usize,
        quotients: &mut [u8],
    ) -> Option<Self> {
        let (offset, span) = range(cpu, column, size);
        let mut divisor = gcd(likely, span);
        // A sample's divisor is nearly always the column's. If not, the second round has it.
        loop {
            let greatest = span / divisor;
            let quotient_size = [1, 2, 4, 8].into_iter().find(|it| greatest <= low_bits(8 * it));
            let quotient_size = quotient_size.filter(|&it| it <= most)?;
            let division = Division::new(size, offset, divisor, greatest);
            if division.divide_all(cpu, column, quotient_size, quotients) {
                return Some(Self { offset, divisor, quotient_size });
            }
            divisor = true_divisor(column, size, offset, span, divisor);
        }
    }

    /// Fills a `column` from as many `quotients`.
    pub fn undo(self, cpu: Cpu, quotients: &[u8], size: usize, column: &mut [u8]) {
        let in_vectors = with_sizes!(cpu, SIZE = size, NARROW = self.quotient_size => {
            self.undo_as::<SIZE, NARROW>(quotients, column)
        });
        if in_vectors.is_none() {
            for (number, quotient) in
                column.chunks_exact_mut(size).zip(quotients.chunks_exact(self.quotient_size))
            {
                put_any(self.number(get_any(quotient)), number);
            }
        }
    }

    #[inline(always)]
    fn undo_as<const SIZE: usize, const NARROW: usize>(self, quotients: &[u8], column: &mut [u8]) {
        let numbers = column.as_chunks_mut::<SIZE>().0.iter_mut();
        for (number, quotient) in numbers.zip(quotients.as_chunks::<NARROW>().0) {
            *number = put(self.number(get(quotient)));
        }
    }

    #[inline(always)]
    fn number(self, quotient: u64) -> u64 {
        quotient.wrapping_mul(self.divisor).wrapping_add(self.offset)
    }
}

/// The least number, and how far the greatest lies above it. Numbers are compared by their signed
/// distance from the first, which suits signed and unsigned ones alike.
fn range(cpu: Cpu, column: &[u8], size: usize) -> (u64, u64) {
    let first = get_any(&column[..size]);
    let in_vectors = cpu.if_vectors(
        #[inline(always)]
        || with_mapped_size!(SIZE = size => extremes(column.as_chunks::<SIZE>().0.iter().map(get), first, SIZE)),
    );
    let (least, greatest) =
        in_vectors.unwrap_or_else(|| extremes(column.chunks_exact(size).map(get_any), first, size));
    (first.wrapping_add(least as u64), greatest.abs_diff(least))
}

/// The least and the greatest signed distance from `first`, among `numbers` of `size` bytes.
#[inline(always)]
pub fn extremes(numbers: impl Iterator<Item = u64>, first: u64, size: usize) -> (i64, i64) {
    let (mut least, mut greatest) = (0, 0);
    for number in numbers {
        let distance = signed(number.wrapping_sub(first), size);
        (least, greatest) = (distance.min(least), distance.max(greatest));
    }
    (least, greatest)
}

/// The greatest divisor of `divisor` that suits every number.
fn true_divisor(column: &[u8], size: usize, offset: u64, span: u64, mut divisor: u64) -> u64 {
    let mut division = Division::new(size, offset, divisor, span / divisor);
    for number in column.chunks_exact(size).map(get_any) {
        if !division.divide(number, size).1 {
            divisor = gcd(divisor, number.wrapping_sub(offset) & low_bits(8 * size));
            division = Division::new(size, offset, divisor, span / divisor);
        }
    }
    divisor
}

/// Divides by a multiplication and a rotation, which are far faster than a division.
///
/// Multiplying by the inverse of an odd divisor gives the quotient of any multiple. It gives every
/// other number a result that is too large to be a quotient, and so tells those too.
#[derive(Clone, Copy)]
struct Division {
    /// Bytes in a number.
    size: usize,
    offset: u64,
    shift: u32,
    inverse: u64,
    greatest: u64,
}

impl Division {
    fn new(size: usize, offset: u64, divisor: u64, greatest: u64) -> Self {
        let shift = divisor.trailing_zeros();
        let odd = divisor >> shift;
        // An odd number is its own inverse to 3 bits, and each of Newton's steps doubles those.
        let step = |it: u64, _| it.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(it)));
        Self { size, offset, shift, inverse: (0..5).fold(odd, step), greatest }
    }

    /// The quotient of `number`, and whether it is exact. The `size` is passed so as to be a constant.
    #[inline(always)]
    fn divide(self, number: u64, size: usize) -> (u64, bool) {
        let product = number.wrapping_sub(self.offset).wrapping_mul(self.inverse);
        // Low bits that are not zero come round to the top, and make the result too large.
        if size == 8 {
            let quotient = product.rotate_right(self.shift);
            (quotient, quotient <= self.greatest)
        } else {
            let quotient = (product as u32 & low_bits(8 * size) as u32).rotate_right(self.shift);
            (quotient.into(), quotient <= self.greatest as u32)
        }
    }

    /// Writes the quotient of each number of the `column`, and returns whether all were exact.
    fn divide_all(
        self,
        cpu: Cpu,
        column: &[u8],
        quotient_size: usize,
        quotients: &mut [u8],
    ) -> bool {
        // Most scaled floats have no divisor, and need only be narrowed.
        let is_narrowing = (self.shift, self.inverse) == (0, 1) && quotient_size < self.size;
        let narrowed = is_narrowing.then(|| {
            with_sizes!(cpu, SIZE = self.size, NARROW = quotient_size => {
                if const { NARROW < SIZE } {
                    narrow::<SIZE, NARROW>(column, self.offset, quotients)
                }
            })
        });
        narrowed.flatten().is_some()
            || with_mapped_size!(SIZE = self.size => {
                // Each quotient is written as a whole number, whose upper bytes the next ones cover.
                column.as_chunks::<SIZE>().0.iter().enumerate().all(|(index, number)| {
                    let (quotient, is_exact) = self.divide(get(number), SIZE);
                    quotients[index * quotient_size..][..SIZE].copy_from_slice(&put::<SIZE>(quotient));
                    is_exact
                })
            })
    }
}

#[inline(always)]
fn narrow<const SIZE: usize, const NARROW: usize>(
    column: &[u8],
    offset: u64,
    quotients: &mut [u8],
) {
    let places = quotients.as_chunks_mut::<NARROW>().0.iter_mut();
    for (place, number) in places.zip(column.as_chunks::<SIZE>().0) {
        *place = put(get(number).wrapping_sub(offset));
    }
}

/// The greatest common divisor, which is the other number if one is 0.
pub fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
