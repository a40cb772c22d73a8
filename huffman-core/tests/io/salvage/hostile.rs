//! Input that is made to waste time, memory or output. Without its limits, none of these would end.

use super::{READING, Stream, noise, salvage, text};
use std::io::{self, Read};

const HEADER: &[u8] = b"\x89HUF\x01\x14";
/// A block of 1 MiB of one byte, whose checksum is wrong.
const BAD_RUN: &[u8] = b"\x80\x80\x40\x02\0\0sum!\x01a";

fn varint(value: u64) -> Vec<u8> {
    let last = (value | 1).ilog2() / 7;
    (0..=last).map(|at| (value >> (7 * at)) as u8 & 0x7f | u8::from(at < last) << 7).collect()
}

#[test]
fn false_blocks_give_bounded_output_and_hide_no_later_frame() {
    let good = Stream::default().whole(256, &text(1, 999));
    let long_stored = b"\x80\x80\x40\x01\0\x10sum!\0";
    for unit in [BAD_RUN, &[HEADER, BAD_RUN].concat(), HEADER, long_stored, b"\x01\x02sum!\0a"] {
        let junk = [HEADER, &unit.repeat(20_000), &vec![0xff; 1 << 20]].concat();
        let mut lost = 0;
        let input = junk.chain(&good.bytes[..]);
        let count = |loss: huffman_core::io::Loss| lost += loss.output.end - loss.output.start;
        let totals = READING.salvage(input, io::sink(), count).unwrap();
        assert!(lost <= (64 << 20) + 1024 * totals.read);
        assert_eq!(totals.written - lost, 999);
    }
}

#[test]
fn a_forged_position_or_total_is_not_filled_up_to() {
    for position in [1 << 30, 1 << 40, (1 << 56) - 2, u64::MAX - 1] {
        let checksum = xxhash_rust::xxh3::xxh3_64_with_seed(b"x", position << 8 | 20) as u32;
        let block = [&[1, 2][..], &checksum.to_le_bytes(), b"\0x"].concat();
        let marker = [vec![0], varint(position + 1)].concat();
        for middle in [&block[..], &noise(1, 20_000)] {
            let salvaged = salvage(&[HEADER, &[0xff; 9], middle, &marker].concat());
            assert!(salvaged.output.len() <= 1 && !salvaged.is_exact());
        }
    }
}

/// Counts how far reading has got ahead of writing.
#[test]
fn reading_stays_a_few_megabytes_ahead_of_writing() {
    use std::cell::Cell;
    struct Counted<'a, T>(T, &'a Cell<usize>);
    impl Read for Counted<'_, &[u8]> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|len| self.1.set(self.1.get() + len))
        }
    }
    let piece = [Stream::default().whole(1 << 17, &noise(1, 200_000)).bytes, vec![0xff; 99]];
    let (input, read, mut losses) = (piece.concat().repeat(80), Cell::new(0), 0);
    let report = |loss: huffman_core::io::Loss| {
        assert!(read.get() as u64 - loss.input.start < 8 << 20);
        losses += 1;
    };
    let totals = READING.salvage(Counted(&input[..], &read), io::sink(), report).unwrap();
    assert_eq!((losses, totals.written), (80, 80 * 200_000));
}
