//! Slices of numbers, with no casts.

use crate::block_size;
use huffman_core::numbers::{self, Number};
use huffman_core::{Element, Error, Level, Options, compress_to_vec, decompress_to_vec};
use std::fmt::Debug;

/// Checks that a ramp shrinks even at level 1, and comes back both ways.
fn comes_back<T: Number + Debug + PartialEq>(number: impl Fn(u16) -> T) {
    let ramp: Vec<T> = (0..6000).map(number).collect();
    // Blocks that end within an element.
    let options = Options::from(Level::Fastest).block_size(block_size(8192));
    let frame = numbers::compress_to_vec(&ramp, options).unwrap();
    assert!(frame.len() < size_of_val(&ramp[..]) / 4, "{:?}: {}", ramp[1], frame.len());
    assert_eq!(numbers::decompress_to_vec::<T>(&frame, 6000).as_ref(), Ok(&ramp));
    assert_eq!(numbers::decompress_to_vec::<T>(&frame, 5999), Err(Error::OutputTooSmall));

    let (mut exact, mut back) = (vec![0; frame.len()], vec![ramp[1]; 6001]);
    assert_eq!(numbers::compress(&ramp, &mut exact, options), Ok(frame.len()));
    assert_eq!(numbers::decompress(&exact, &mut back), Ok(6000));
    assert!(back[..6000] == ramp && back[6000] == ramp[1]);
}

#[test]
fn every_type_comes_back() {
    comes_back(|at| at as u8);
    comes_back(|at| at as i8);
    comes_back(|at| at * 7);
    comes_back(|at| -(at as i16));
    comes_back(|at| u32::from(at) * 70_001);
    comes_back(|at| -i32::from(at));
    comes_back(|at| u64::from(at) << 30);
    comes_back(|at| -i64::from(at) * 999);
    comes_back(f32::from);
    comes_back(f64::from);
    comes_back(|at| [f32::from(at), 1.0, -f32::from(at)]);
}

#[test]
fn the_content_is_little_endian_on_every_cpu() {
    let frame = numbers::compress_to_vec(&[[0x0102_u16, 0x0304]], Level::Default).unwrap();
    assert_eq!(decompress_to_vec(&frame, 4), Ok(vec![2, 1, 4, 3]));
    assert_eq!(numbers::decompress_to_vec(&frame, 1), Ok(vec![0x0304_0102_u32]));
}

#[test]
fn the_options_own_hint_is_kept() {
    let walk = crate::data::Source(1).walk(20_000, 1, 2, 2);
    let pairs: Vec<u16> = walk.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair)).collect();
    let options = Options::from(Level::Fastest).element(Element::U8).channels(2);
    assert_eq!(numbers::compress_to_vec(&pairs, options), compress_to_vec(&walk, options));
}

#[test]
fn content_of_another_length_is_refused() {
    let frame = compress_to_vec(&[0; 10], Level::Default).unwrap();
    let refusal = Error::PartialNumber { extra: 2 };
    assert_eq!(numbers::decompress_to_vec::<f32>(&frame, 2), Err(refusal));
    assert_eq!(numbers::decompress(&frame, &mut [0_f64; 2]), Err(refusal));
}
