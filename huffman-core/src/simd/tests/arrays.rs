//! The kernels for arrays of numbers, against arithmetic on whole numbers.

use super::guarded::Guarded;
use super::{blank, for_each_case, random};
use crate::ByteOrder;
use crate::simd::{MAX_WIDTH, MIN_ROW_LEN, Residual, Shape, low_bits};
use fastrand::Rng;
use std::vec::Vec;

const SIZES: [usize; 5] = [1, 2, 3, 4, 8];

/// A plane for each byte of the `numbers`, the least significant first.
fn planes_of(numbers: &[u64], size: usize) -> Vec<u8> {
    (0..size).flat_map(|k| numbers.iter().map(move |number| (number >> (8 * k)) as u8)).collect()
}

/// Most of their bytes are those at which a carry arises or passes on.
fn awkward_numbers(rng: &mut Rng, count: usize, size: usize) -> Vec<u64> {
    let mut byte = |_| [0, 0, 1, 0x7f, 0x80, 0xff, 0xff, rng.u8(..)][rng.usize(..8)];
    let number = |_| u64::from_le_bytes(core::array::from_fn(&mut byte)) & low_bits(8 * size);
    (0..count).map(number).collect()
}

#[test]
fn planes_hold_each_byte_of_the_numbers_and_join_again() {
    for_each_case(|cpu, rng, count| {
        // Over the lengths, each width meets every remainder that matters.
        for width in (2..=MAX_WIDTH).filter(|width| (width + count) % 7 == 0 || count > 1024) {
            let size =
                rng.choice(Vec::from_iter(SIZES.into_iter().filter(|size| width % size == 0)));
            let (size, order) =
                (size.unwrap(), [ByteOrder::Little, ByteOrder::Big][rng.usize(..2)]);
            let turns: Vec<bool> = (0..width / size).map(|_| size % 2 == 0 && rng.bool()).collect();
            let rotated = (0..width).map(|plane| u32::from(turns[plane / size]) << plane).sum();
            let shape = Shape { width, size, order, rotated };
            let (elements, mut planes) = (random(rng, count * width), blank(count * width));
            cpu.split(&elements, shape, &mut planes);

            let channel = |(index, &turn): (usize, &bool)| {
                let numbers = elements.chunks(size).skip(index).step_by(turns.len()).map(|bytes| {
                    let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
                    let number = match order {
                        ByteOrder::Little => bytes.iter().rfold(0, append),
                        ByteOrder::Big => bytes.iter().fold(0, append),
                    };
                    if turn { number << 1 | number >> (8 * size - 1) } else { number }
                });
                planes_of(&numbers.collect::<Vec<_>>(), size)
            };
            let expected: Vec<u8> = turns.iter().enumerate().flat_map(channel).collect();
            assert_eq!(*planes, expected, "{cpu:?}, {count} of {shape:?}");

            let planes =
                core::array::from_fn(|k| planes.get(k * count..(k + 1) * count).unwrap_or(&[]));
            let mut joined = blank(count * width);
            cpu.join(&planes, shape, &mut joined);
            assert_eq!(*joined, *elements, "{cpu:?}, {count} of {shape:?}");
        }
    });
}

#[test]
fn differences_at_any_distance_accumulate_again() {
    for_each_case(|cpu, rng, count| {
        for (size, distance) in SIZES.map(|size| (size, [1, rng.usize(1..=70)][rng.usize(..2)])) {
            let numbers = awkward_numbers(rng, count, size);
            let mut planes = Guarded::new(planes_of(&numbers, size).into_iter());
            cpu.subtract(&mut planes, size, distance);
            let before = core::iter::repeat_n(&0, distance).chain(&numbers);
            let expected =
                Vec::from_iter(numbers.iter().zip(before).map(|(a, &b)| a.wrapping_sub(b)));
            assert_eq!(
                *planes,
                planes_of(&expected, size),
                "{cpu:?}, {count} of {size}, {distance}"
            );
            cpu.accumulate(&mut planes, size, distance);
            assert_eq!(
                *planes,
                planes_of(&numbers, size),
                "{cpu:?}, {count} of {size}, {distance}"
            );
        }
    });
}

#[test]
fn numbers_are_centred_and_zigzagged_and_come_back() {
    for_each_case(|cpu, rng, count| {
        for (size, zigzag) in SIZES.map(|size| (size, rng.bool())) {
            let (numbers, mask) = (awkward_numbers(rng, count, size), low_bits(8 * size));
            let centre = awkward_numbers(rng, 1, size)[0];
            let mut planes = Guarded::new(planes_of(&numbers, size).into_iter());
            cpu.centre(&mut planes, size, centre, zigzag);
            let expected = numbers.iter().map(|number| match number.wrapping_sub(centre) & mask {
                up if !zigzag => up,
                up if up <= mask / 2 => 2 * up,
                down => 2 * (mask - down) + 1,
            });
            assert_eq!(
                *planes,
                planes_of(&Vec::from_iter(expected), size),
                "{cpu:?}, {count} of {size}"
            );
            cpu.restore(&mut planes, Residual { size, centre, zigzag, rounds: 0 }, None);
            assert_eq!(*planes, planes_of(&numbers, size), "{cpu:?}, {count} of {size}");
        }
    });
}

#[test]
fn every_round_of_differences_is_restored_at_once() {
    for_each_case(|cpu, rng, count| {
        for (size, rounds, zigzag) in SIZES.map(|size| (size, rng.usize(1..=3), rng.bool())) {
            let original = planes_of(&awkward_numbers(rng, count, size), size);
            let (mut planes, centre) = (Guarded::new(original.iter().copied()), rng.u64(..));
            (0..rounds).for_each(|_| cpu.subtract(&mut planes, size, 1));
            cpu.centre(&mut planes, size, centre, zigzag);
            cpu.restore(&mut planes, Residual { size, centre, zigzag, rounds }, None);
            assert_eq!(*planes, original, "{cpu:?}, {count} of {size}, {rounds} rounds");
        }
    });
}

#[test]
fn one_channel_is_restored_into_whole_numbers() {
    for_each_case(|cpu, rng, count| {
        for (size, rounds, zigzag) in [2, 4, 8].map(|size| (size, rng.usize(..=3), rng.bool())) {
            let numbers = awkward_numbers(rng, count, size);
            let mut planes = Guarded::new(planes_of(&numbers, size).into_iter());
            let (row, centre) = (MIN_ROW_LEN / size + rng.usize(..40), rng.u64(..));
            cpu.subtract(&mut planes, size, row);
            (0..rounds).for_each(|_| cpu.subtract(&mut planes, size, 1));
            cpu.centre(&mut planes, size, centre, zigzag);

            let mut joined = blank(count * size);
            cpu.restore(&mut planes, Residual { size, centre, zigzag, rounds }, Some(&mut joined));
            cpu.add_rows(&mut joined, size, row);
            let expected = numbers.iter().flat_map(|it| it.to_le_bytes().into_iter().take(size));
            assert_eq!(*joined, Vec::from_iter(expected), "{cpu:?}, {count} of {size}, {rounds}");
        }
    });
}
