//! Between floats and integers under a scale: the crate's only float arithmetic that reaches a frame.
//!
//! A frame must not depend on the CPU, nor on the rounding mode that the calling program chose.
//! So the portable kernels work in integers ([`exact`]), and the vector kernels use the CPU's
//! floats with its control register set to the IEEE 754 defaults for the call ([`control`]).
//! Both run the same plain loops, which the compiler vectorises for each instruction set.

#[cfg(vectors)]
pub(super) mod control;
mod exact;

use super::number::{get, put, signed};
use super::{Cpu, dispatch, with_const};
#[cfg(vectors)]
use control::with_defaults;

/// The correction of a float that is too far from its integer's, and so is kept aside.
pub(crate) const EXCEPTION: u8 = 255;

/// The factor that turns floats into integers: 5 to the power `fives`, times 2 to the power `twos`.
/// An f64 holds it exactly.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Factor {
    /// At most 22.
    pub fives: u8,
    /// At most 64.
    pub twos: u8,
}

/// The bits of the signed integer that stands for a float of `size` bytes. For an f64, that is as
/// many as adding a constant can convert, on CPUs that have no vector instruction for it.
const fn integer_bits(size: usize) -> u32 {
    if size == 4 { 32 } else { 52 }
}

/// Two operations on the bits of floats of `SIZE` bytes. Each step rounds to the nearest, and a tie
/// to the even.
trait Arithmetic: Copy {
    /// The float times the factor in f64, rounded to an integer. It is 0 where that product is not
    /// a number, or needs more than [`integer_bits`].
    fn multiply<const SIZE: usize>(self, float: u64) -> u64;
    /// The low [`integer_bits`] of `integer` over the factor in f64, narrowed to the float's type.
    fn divide<const SIZE: usize>(self, integer: u64) -> u64;
}

/// The CPU's own arithmetic, with this factor.
#[cfg(vectors)]
#[derive(Clone, Copy)]
struct Native(f64);

#[cfg(vectors)]
impl Native {
    /// The last place of this float is worth 1, for 2^51 to either side. So adding it rounds to an
    /// integer, which then stands in the low bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;

    fn new(Factor { fives, twos }: Factor) -> Self {
        Self(5_u64.pow(fives.into()) as f64 * f64::from_bits((1023 + u64::from(twos)) << 52))
    }
}

#[cfg(vectors)]
impl Arithmetic for Native {
    #[inline(always)]
    fn multiply<const SIZE: usize>(self, float: u64) -> u64 {
        let float =
            if SIZE == 4 { f32::from_bits(float as u32).into() } else { f64::from_bits(float) };
        let product = float * self.0;
        let fits = product.abs() < (1_u64 << (integer_bits(SIZE) - 1)) as f64;
        let rounded = if fits { product } else { 0.0 } + Self::ROUNDER;
        rounded.to_bits().wrapping_sub(Self::ROUNDER.to_bits())
    }

    #[inline(always)]
    fn divide<const SIZE: usize>(self, integer: u64) -> u64 {
        if SIZE == 4 {
            return ((f64::from(integer as i32) / self.0) as f32).to_bits().into();
        }
        let sum = f64::from_bits(Self::ROUNDER.to_bits() ^ (integer & super::low_bits(52)));
        ((sum - Self::ROUNDER) / self.0).to_bits()
    }
}

/// Without vector kernels, no float instruction runs.
#[cfg(not(vectors))]
fn with_defaults(work: impl FnOnce()) {
    work();
}

/// Evaluates `$body` with the CPU's `$arithmetic` for `$factor`, and with the constant `SIZE`.
macro_rules! with_arithmetic {
    ($cpu:expr, $arithmetic:ident = $factor:expr, $name:ident = $size:expr => $body:expr) => {{
        let work = move || {
            dispatch!(
                $cpu,
                |_, set| {
                    let $arithmetic = Native::new($factor);
                    with_const!($name = $size, in [4] or 8 => $body)
                },
                {
                    let $arithmetic = exact::Exact::new($factor);
                    with_const!($name = $size, in [4] or 8 => $body)
                }
            )
        };
        with_defaults(work);
    }};
}

impl Cpu {
    /// Gives each float of `size` bytes an integer of that size, and a correction: the zigzag of
    /// how many last places it lies above that integer's own float, or else [`EXCEPTION`].
    pub fn scale(
        self,
        floats: &[u8],
        size: usize,
        factor: Factor,
        integers: &mut [u8],
        corrections: &mut [u8],
    ) {
        with_arithmetic!(self, arithmetic = factor, SIZE = size => {
            scale_as::<SIZE>(arithmetic, floats, integers, corrections)
        });
    }

    /// Undoes [`Self::scale`] in place, but for the exceptions. No `corrections` are all zeros.
    pub fn unscale(self, numbers: &mut [u8], size: usize, factor: Factor, corrections: &[u8]) {
        with_arithmetic!(self, arithmetic = factor, SIZE = size => {
            unscale_as::<SIZE>(arithmetic, numbers, corrections)
        });
    }
}

#[inline(always)]
fn scale_as<const SIZE: usize>(
    arithmetic: impl Arithmetic,
    floats: &[u8],
    integers: &mut [u8],
    corrections: &mut [u8],
) {
    let outputs = integers.as_chunks_mut::<SIZE>().0.iter_mut().zip(corrections);
    for (float, (place, correction)) in floats.as_chunks::<SIZE>().0.iter().zip(outputs) {
        let integer = arithmetic.multiply::<SIZE>(get(float));
        let places = signed(get(float).wrapping_sub(arithmetic.divide::<SIZE>(integer)), SIZE);
        *place = put(integer);
        *correction = ((places << 1 ^ places >> 63) as u64).min(EXCEPTION.into()) as u8;
    }
}

#[inline(always)]
fn unscale_as<const SIZE: usize>(
    arithmetic: impl Arithmetic,
    numbers: &mut [u8],
    corrections: &[u8],
) {
    let (corrected, others) = numbers.as_chunks_mut::<SIZE>().0.split_at_mut(corrections.len());
    for (number, &correction) in corrected.iter_mut().zip(corrections) {
        let places = (correction >> 1 ^ (correction & 1).wrapping_neg()) as i8;
        *number = put(arithmetic.divide::<SIZE>(get(number)).wrapping_add(places as u64));
    }
    for number in others {
        *number = put(arithmetic.divide::<SIZE>(get(number)));
    }
}
