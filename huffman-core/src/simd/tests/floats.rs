//! Scales, against the language's own floats, and under each setting of the control register.

use super::guarded::Guarded;
use super::{blank, for_each_case};
use crate::simd::number::signed;
use crate::simd::{EXCEPTION, Factor, low_bits};
use fastrand::Rng;
use std::vec::Vec;

fn any_factor(rng: &mut Rng) -> (Factor, f64) {
    let (fives, twos) = if rng.bool() { (0, rng.u8(..=64)) } else { [rng.u8(..=22); 2].into() };
    (Factor { fives, twos }, (5_u128.pow(fives.into()) << twos) as f64)
}

/// The bits of the float that `integer` stands for.
fn quotient(integer: u64, size: usize, factor: f64) -> u64 {
    match size {
        4 => ((f64::from(integer as i32) / factor) as f32).to_bits().into(),
        _ => (((integer << 12) as i64 >> 12) as f64 / factor).to_bits(),
    }
}

/// Floats at and around multiples of half a step, at the ends of the integers' range, and any bits.
fn awkward_float(rng: &mut Rng, size: usize, factor: f64) -> u64 {
    let halves = match rng.u8(..4) {
        0 => return rng.u64(..) >> (rng.u32(..2) * rng.u32(..64)) & low_bits(8 * size),
        1 => (1 << if size == 4 { 32 } else { 52 }) + rng.i64(-3..3),
        _ => rng.i64(0..) >> rng.u32(8..63),
    };
    let float = halves as f64 / 2.0 / factor * if rng.bool() { 1.0 } else { -1.0 };
    let bits = if size == 4 { (float as f32).to_bits().into() } else { float.to_bits() };
    bits.wrapping_add_signed([0, 0, 1, -1, 127, -127, 128, -128][rng.usize(..8)])
        & low_bits(8 * size)
}

fn bytes_of(numbers: impl Iterator<Item = u64>, size: usize) -> Vec<u8> {
    numbers.flat_map(|number| number.to_le_bytes().into_iter().take(size)).collect()
}

#[test]
fn floats_are_scaled_as_ieee_754_has_it_and_come_back() {
    for_each_case(|cpu, rng, count| {
        let (size, (factor, value)) = ([4, 8][count % 2], any_factor(rng));
        let floats = Vec::from_iter((0..count).map(|_| awkward_float(rng, size, value)));
        let (mut integers, mut corrections) = (blank(count * size), blank(count));
        let input = Guarded::new(bytes_of(floats.iter().copied(), size).into_iter());
        cpu.scale(&input, size, factor, &mut integers, &mut corrections);

        let expected = Vec::from_iter(floats.iter().map(|&bits| {
            let float =
                if size == 4 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) };
            let limit = if size == 4 { 1_u64 << 31 } else { 1 << 51 } as f64;
            let product = if (float * value).abs() < limit { float * value } else { 0.0 };
            let integer = product.round_ties_even() as i64 as u64;
            let correction = match signed(bits.wrapping_sub(quotient(integer, size, value)), size) {
                up @ 0..128 => 2 * up as u8,
                down @ -127..0 => (-2 * down - 1) as u8,
                _ => EXCEPTION,
            };
            (integer, correction)
        }));
        let case = std::format!("{cpu:?}, {count} of {size}, {factor:?}");
        assert_eq!(*integers, bytes_of(expected.iter().map(|it| it.0), size), "{case}");
        assert_eq!(*corrections, Vec::from_iter(expected.iter().map(|it| it.1)), "{case}");

        cpu.unscale(&mut integers, size, factor, &corrections);
        for ((back, float), &correction) in
            integers.chunks(size).zip(input.chunks(size)).zip(&*corrections)
        {
            assert!(back == float || correction == EXCEPTION, "{case}");
        }
    });
}

#[test]
fn any_integer_is_divided_as_ieee_754_has_it() {
    for_each_case(|cpu, rng, count| {
        let (size, (factor, value)) = ([4, 8][count % 2], any_factor(rng));
        let integers = Vec::from_iter((0..count).map(|_| (rng.i64(..) >> rng.u32(..64)) as u64));
        let mut numbers = Guarded::new(bytes_of(integers.iter().copied(), size).into_iter());
        cpu.unscale(&mut numbers, size, factor, &[]);
        let expected = bytes_of(integers.iter().map(|&it| quotient(it, size, value)), size);
        assert_eq!(*numbers, expected, "{cpu:?}, {count} of {size}, {factor:?}");
    });
}

#[cfg(any(x86_vectors, arm_vectors))]
#[test]
fn a_frame_owes_nothing_to_the_callers_rounding_mode() {
    use crate::internals::Kernels;
    use crate::simd::floats::control::register;
    use crate::{Level, Map, compress_to_vec, io};

    // Each directed rounding, then flushing to zero, and on x86 every trap.
    #[cfg(x86_vectors)]
    let settings = [0x3f80, 0x5f80, 0x7f80, 0x9fc0, 0];
    #[cfg(arm_vectors)]
    let settings = [1 << 22, 2 << 22, 3 << 22, 1 << 24];

    let rng = &mut Rng::with_seed(1);
    let floats = Vec::from_iter((0..9000).map(|_| match rng.u8(..200) {
        0 => [f64::NAN, f64::INFINITY, 3e-314, 1e-40, -0.0][rng.usize(..5)],
        _ => f64::from(rng.i32(-99_999..99_999)) / 1000.0,
    }));
    let doubles = bytes_of(floats.iter().map(|float| float.to_bits()), 8);
    let singles = bytes_of(floats.iter().map(|&float| (float as f32).to_bits().into()), 4);
    for content in [doubles, singles] {
        let frame = compress_to_vec(&content, Level::Default).unwrap();
        assert!(io::inspect(&frame[..]).unwrap().maps.contains_key(&Map::CorrectedScale));
        for (kernels, setting) in Kernels::available().flat_map(|it| settings.map(|to| (it, to))) {
            register::write(setting);
            let written = kernels.compressor(Level::Default).compress_to_vec(&content);
            let read = kernels.decompressor().decompress_to_vec(&frame, content.len());
            let after = register::read();
            register::write(register::DEFAULT);
            assert_eq!(after, setting, "{}", kernels.name());
            assert!(written.as_ref() == Ok(&frame), "{}, {setting:#x}", kernels.name());
            assert!(read.as_ref() == Ok(&content), "{}, {setting:#x}", kernels.name());
        }
    }
}
